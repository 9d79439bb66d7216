//! From a quantity to an expression.

use std::cmp::Reverse;

use itertools::Itertools;

use super::layout::BookForm;
use super::{Genesis, Quantity, Ring};
use crate::error::Result;
use crate::expr::{Expr, Symbol};
use crate::limits::with_stack;
use crate::multivariate::{Multivariate, PowerProduct, Whole};
use crate::rational::Rational;

/// The terms of all the sums in one value, each of which takes some hundred bytes as an expression.
const TERMS: usize = 300_000;

/// Bases, each with the number and the other terms of its exponent.
#[derive(Default)]
struct Bases(Vec<(Expr, Rational, Vec<Expr>)>);

impl Bases {
    fn multiply(&mut self, base: &Expr, number: Rational, term: Option<Expr>) {
        let at = self.0.iter().position(|(known, ..)| known == base).unwrap_or_else(|| {
            self.0.push((base.clone(), Rational::ZERO, Vec::new()));
            self.0.len() - 1
        });
        self.0[at].1 += &number;
        self.0[at].2.extend(term);
    }

    /// The product with `number`. Like roots of numbers are joined: `Sqrt[6]`.
    #[allow(clippy::result_large_err, reason = "`coalesce` takes the pair back as its error")]
    fn written(self, number: Rational) -> Expr {
        let mut factors = Vec::from_iter((!number.is_one()).then_some(Expr::Number(number)));
        let joined = self.0.into_iter().coalesce(|a, b| match (&a.0, &b.0) {
            (Expr::Number(x), Expr::Number(y))
                if (&a.1, &a.2) == (&b.1, &b.2) && !x.is_negative() && !y.is_negative() =>
            {
                Ok((Expr::Number(x * y), a.1, a.2))
            }
            _ => Err((a, b)),
        });
        for (base, number, mut terms) in joined {
            terms.extend((!number.is_zero()).then_some(Expr::Number(number)));
            match Expr::sum(terms) {
                exponent if exponent.as_integer() == Some(0) => {}
                exponent if exponent.as_integer() == Some(1) => factors.push(base),
                exponent => factors.push(Expr::call(Symbol::POWER, vec![base, exponent])),
            }
        }
        Expr::product(factors)
    }
}

impl Ring<'_> {
    /// In lowest terms, and as a real part plus `I` times an imaginary one.
    pub fn write(&mut self, value: &Quantity) -> Result<Expr> {
        if let Some(number) = value.as_number() {
            return Ok(Expr::Number(number.clone()));
        }
        let mut parts = Vec::new();
        for (part, unit) in self.complex_parts(value)?.iter().zip([None, Some(Symbol::I)]) {
            if !part.is_zero() {
                let mut product = self.layout(part)?;
                self.factor_sums(&mut product)?;
                let expr = with_stack(|| self.write_product(product, unit))?;
                parts.extend_from_slice(expr.operands(Symbol::PLUS));
            }
        }
        Ok(Expr::sum(parts))
    }

    fn write_product(&mut self, product: BookForm, unit: Option<Symbol>) -> Result<Expr> {
        let BookForm { mut number, monomial, mut sums } = product;
        if sums.iter().map(|(sum, _)| sum.len()).sum::<usize>() > TERMS {
            return Err(super::past_limit(format!("{TERMS} terms in a result")));
        }
        let mut bases = Bases::default();
        unit.into_iter().for_each(|unit| bases.multiply(&unit.into(), Rational::ONE, None));
        let powers = monomial.into_iter().sorted_by_key(|&(variable, _)| self.rank(variable));
        self.multiply_generators(&mut bases, powers.collect())?;
        let mut written = Vec::new();
        sums.sort_by_key(|(_, exponent)| *exponent < 0);
        let (mut signs, mut tied) = (Vec::new(), None);
        for (at, (sum, exponent)) in sums.iter().enumerate() {
            let (is_negated, is_tied) = self.orientation(sum);
            let is_odd = exponent % 2 != 0;
            signs.push(is_negated);
            number = if is_negated && is_odd { -&number } else { number };
            tied = tied.or((is_tied && is_odd).then_some(at));
        }
        // Such a sum takes a minus sign in: 1 - k r^2. So does one that stands alone.
        let is_alone = sums.len() == 1 && sums[0].1 == 1 && bases.0.is_empty();
        let taker = tied.or((is_alone && number == Rational::MINUS_ONE).then_some(0));
        if let Some(at) = taker.filter(|_| number.is_negative()) {
            (signs[at], number) = (!signs[at], -&number);
        }
        for ((sum, exponent), is_negated) in sums.iter().zip(signs) {
            written.push((sum.len(), self.write_sum(sum, is_negated)?, *exponent));
        }
        for (_, sum, exponent) in written.into_iter().sorted() {
            bases.multiply(&sum, exponent.into(), None);
        }
        Ok(bases.written(number))
    }

    /// Numbers, parameters, coordinates, functions and exponentials come in this order.
    fn rank(&self, variable: usize) -> (u8, Option<usize>, Option<Symbol>, Vec<i64>, Expr) {
        let generator = &self.generators[variable];
        let coordinate = self.coordinates.iter().position(|own| *own == generator.expr);
        let (class, head, orders) = match &generator.genesis {
            _ if matches!(generator.expr, Expr::Number(_)) => (0, None, Vec::new()),
            _ if coordinate.is_some() => (3, None, Vec::new()),
            Genesis::Symbol if generator.expr == super::angles::pi() => (1, None, Vec::new()),
            Genesis::Symbol | Genesis::ImaginaryUnit => (2, None, Vec::new()),
            Genesis::Call { head, orders, .. } => {
                (5 + u8::from(orders.iter().any(|&n| n > 0)), Some(*head), orders.clone())
            }
            Genesis::Sine(_) => (7, None, Vec::new()),
            Genesis::Cosine(_) | Genesis::Logarithm(_) => (8, None, Vec::new()),
            Genesis::Root { .. } | Genesis::Power { .. } => (4, None, Vec::new()),
        };
        (class, coordinate, head, orders, generator.expr.clone())
    }

    /// The terms of a sum, by falling degree in the coordinates, and then in the other generators.
    fn in_order<'s>(&self, sum: &'s Multivariate) -> Vec<&'s (PowerProduct, Whole)> {
        let degrees = sum.degrees();
        let variables = degrees.iter().map(|(variable, _)| variable).sorted_by_cached_key(|&own| {
            let rank = self.rank(own);
            (rank.0 != 3, rank.0 < 3, rank.1, Reverse(rank.3.iter().sum::<i64>()), rank)
        });
        let variables = variables.collect_vec();
        let key = |monomial: &PowerProduct| {
            variables.iter().map(|&own| monomial.exponent(own)).collect_vec()
        };
        sum.terms().iter().sorted_by_cached_key(|(monomial, _)| Reverse(key(monomial))).collect()
    }

    /// Whether `sum` is written negated, and whether it is as well written the other way.
    fn orientation(&self, sum: &Multivariate) -> (bool, bool) {
        if let Some(radix) = self.as_radix(sum) {
            return (radix.scale.is_negative(), false);
        }
        let terms = self.in_order(sum);
        let minuses = 2 * terms.iter().filter(|(_, number)| number.is_negative()).count();
        let has_number = terms.last().is_some_and(|(monomial, _)| monomial.is_one());
        match minuses == terms.len() || terms.len() <= 3 {
            true => (terms[0].1.is_negative(), minuses == terms.len() && has_number),
            false => (minuses > terms.len(), false),
        }
    }

    fn write_sum(&mut self, sum: &Multivariate, is_negated: bool) -> Result<Expr> {
        if let Some(groups) = self.gathered(sum, if is_negated { -1 } else { 1 })? {
            let terms: Vec<_> =
                groups.into_iter().map(|own| self.write_product(own, None)).try_collect()?;
            return Ok(Expr::sum(
                terms.iter().flat_map(|own| own.operands(Symbol::PLUS)).cloned().collect(),
            ));
        }
        let mut terms = self.in_order(sum);
        if let Some(first) = terms.iter().position(|(_, own)| own.is_negative() == is_negated) {
            terms[..=first].rotate_right(1);
        }
        let degrees = sum.degrees();
        let variables =
            degrees.iter().map(|(own, _)| own).sorted_by_cached_key(|&own| self.rank(own));
        let (variables, mut written) = (variables.collect_vec(), Vec::new());
        for (monomial, number) in terms {
            self.effort.spend(500)?;
            let powers = variables.iter().map(|&own| (own, monomial.exponent(own).into()));
            let mut bases = Bases::default();
            self.multiply_generators(&mut bases, powers.filter(|&(_, n)| n != 0).collect())?;
            let number = if is_negated { number.negated() } else { number.clone() };
            written.push(bases.written(number.to_rational()));
        }
        Ok(Expr::sum(written))
    }

    fn multiply_generators(&mut self, bases: &mut Bases, powers: Vec<(usize, i64)>) -> Result<()> {
        for (variable, count) in powers {
            let (number, term) = match &self.generators[variable].genesis {
                Genesis::Root { degree, .. } => (Rational::new(count, (*degree).into()), None),
                Genesis::Power { exponent, .. } => match exponent.scaled(&count.into()) {
                    own if own.as_number().is_some() => (own.scale, None),
                    own => (Rational::ZERO, Some(self.write(&own)?)),
                },
                _ => (count.into(), None),
            };
            bases.multiply(&self.generators[variable].expr, number, term);
        }
        Ok(())
    }
}

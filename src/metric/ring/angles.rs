//! Circular and hyperbolic functions, through the cosine and the sine of independent angles.
//!
//! The cosine is a free generator, and the sine's square is a polynomial in it. Any other angle is a
//! sum of whole multiples of those, so `Sin[2 x]` beside `Cos[x]` is `2 Sin[x] Cos[x]`.

use itertools::Itertools;

use super::powers::EULER;
use super::{Genesis, Quantity, Ring, Seed};
use crate::error::Result;
use crate::expr::{Expr, Symbol};
use crate::limits;
use crate::multivariate::{Multivariate, PowerProduct, Whole};
use crate::rational::Rational;

#[derive(Clone)]
pub struct Angle {
    pub value: Quantity,
    pub is_hyperbolic: bool,
    /// Its two generators.
    pub cosine: usize,
    pub sine: usize,
}

/// Each inverse function, whether it is hyperbolic, and the cosine and the sine of its value at `x`.
const INVERSES: [(&str, bool, [&str; 2]); 6] = [
    ("ArcCos", false, ["x", "Sqrt[1 - x^2]"]),
    ("ArcSin", false, ["Sqrt[1 - x^2]", "x"]),
    ("ArcTan", false, ["1/Sqrt[1 + x^2]", "x/Sqrt[1 + x^2]"]),
    ("ArcCosh", true, ["x", "Sqrt[x^2 - 1]"]),
    ("ArcSinh", true, ["Sqrt[1 + x^2]", "x"]),
    ("ArcTanh", true, ["1/Sqrt[1 - x^2]", "x/Sqrt[1 - x^2]"]),
];

type CosineAndSine = [Quantity; 2];

fn heads(is_hyperbolic: bool) -> [Symbol; 2] {
    if is_hyperbolic { ["Cosh", "Sinh"] } else { ["Cos", "Sin"] }.map(Symbol::new)
}

impl Ring<'_> {
    pub(super) fn cosine_and_sine(
        &mut self,
        angle: &Quantity,
        is_hyperbolic: bool,
    ) -> Result<CosineAndSine> {
        let has_logarithm = self
            .find_generator(angle, |own| matches!(own.genesis, Genesis::Logarithm(_)))
            .is_some();
        if is_hyperbolic && (has_logarithm || self.seeds.contains(&Seed::Exponentials)) {
            let up = self.power_of_radix(EULER, angle)?;
            let (down, half) = (self.inverse(&up)?, Rational::new(1, 2));
            return Ok(
                [self.sum([&up, &down])?, self.difference(&up, &down)?].map(|x| x.scaled(&half))
            );
        }
        let (mut all, mut rest) = ([self.number(1), self.number(0)], Vec::new());
        for term in self.terms(angle)? {
            match self.known_angle(&term, is_hyperbolic)? {
                Some(own) => all = self.added(&all, &own, is_hyperbolic)?,
                None => rest.push(term),
            }
        }
        let rest = self.sum(&rest)?;
        if rest.is_zero() {
            return Ok(all);
        }
        let rest = self.in_known_angles(&rest, is_hyperbolic)?;
        self.added(&all, &rest, is_hyperbolic)
    }

    /// The addition theorem.
    fn added(
        &self,
        a: &CosineAndSine,
        b: &CosineAndSine,
        is_hyperbolic: bool,
    ) -> Result<CosineAndSine> {
        let (one, sign) = (Rational::ONE, Rational::from(if is_hyperbolic { 1 } else { -1 }));
        Ok([
            self.sum_of_products([(one.clone(), &a[0], &b[0]), (sign, &a[1], &b[1])])?,
            self.sum_of_products([(one.clone(), &a[0], &b[1]), (one, &a[1], &b[0])])?,
        ])
    }

    fn multiple(
        &self,
        of: &CosineAndSine,
        count: &Rational,
        is_hyperbolic: bool,
    ) -> Result<CosineAndSine> {
        let count = limits::exponent(1, count.to_i64().unwrap_or(i64::MAX))?;
        let mut all = [self.number(1), self.number(0)];
        for bit in (0..u64::BITS - count.unsigned_abs().leading_zeros()).rev() {
            all = self.added(&all, &all, is_hyperbolic)?;
            if count.unsigned_abs() >> bit & 1 == 1 {
                all = self.added(&all, of, is_hyperbolic)?;
            }
        }
        all[1] = all[1].scaled(&(if count < 0 { -1 } else { 1 }).into());
        Ok(all)
    }

    /// The generator of which `value` is a multiple.
    pub(super) fn as_multiple(&self, value: &Quantity) -> Option<usize> {
        self.factors[*value.powers().as_single().filter(|_| value.numerator().is_one())?].variable
    }

    /// For a multiple of Pi/12, or of an inverse function.
    fn known_angle(
        &mut self,
        term: &Quantity,
        is_hyperbolic: bool,
    ) -> Result<Option<CosineAndSine>> {
        let Some(generator) = self.as_multiple(term).map(|own| &self.generators[own]) else {
            return Ok(None);
        };
        let (formulas, count, argument) = match &generator.genesis {
            Genesis::Symbol if generator.expr == pi() && !is_hyperbolic => {
                let formulas = match term.scale.denominator().to_i64() {
                    Some(1) => ["-1", "0"],
                    Some(2) => ["0", "1"],
                    Some(3) => ["1/2", "Sqrt[3]/2"],
                    Some(4) => ["Sqrt[2]/2", "Sqrt[2]/2"],
                    Some(6) => ["Sqrt[3]/2", "1/2"],
                    Some(12) => ["(Sqrt[6] + Sqrt[2])/4", "(Sqrt[6] - Sqrt[2])/4"],
                    _ => return Ok(None),
                };
                (formulas, term.scale.numerator(), self.number(0))
            }
            Genesis::Call { head, args, .. } if term.scale.is_integer() && args.len() == 1 => {
                let is_it =
                    |row: &&(_, _, _)| (row.0, row.1) == (head.system_name(), is_hyperbolic);
                let Some(row) = INVERSES.iter().find(is_it) else { return Ok(None) };
                (row.2, term.scale.clone(), args[0].clone())
            }
            _ => return Ok(None),
        };
        let unit = [self.formula(formulas[0], &argument)?, self.formula(formulas[1], &argument)?];
        self.multiple(&unit, &count, is_hyperbolic).map(Some)
    }

    fn in_known_angles(&mut self, angle: &Quantity, is_hyperbolic: bool) -> Result<CosineAndSine> {
        let known = self.angles.iter().filter(|own| own.is_hyperbolic == is_hyperbolic);
        let known = known.cloned().collect_vec();
        let units = known.iter().map(|own| own.value.clone()).collect_vec();
        let Some(weights) = self.combination(angle, &units)? else {
            return self.new_angle(angle, is_hyperbolic, false);
        };
        let seed = |ring: &mut Self, angle: &Quantity| {
            let seed = Expr::call(heads(is_hyperbolic)[0], vec![ring.write(angle)?]);
            ring.start_again(Seed::Value(seed))
        };
        // After x + y and x, the angle y should take the place of x + y.
        let count = self.terms(angle)?.len();
        for (unit, _) in units.iter().zip(&weights).filter(|(_, weight)| !weight.is_zero()) {
            if self.terms(unit)?.len() > count {
                seed(self, angle)?;
            }
        }
        if let Some(at) = weights.iter().position(|weight| !weight.is_integer()) {
            seed(self, &units[at].scaled(&weights[at].denominator().recip()))?;
            return self.new_angle(angle, is_hyperbolic, true);
        }
        known.iter().zip(&weights).try_fold(
            [self.number(1), self.number(0)],
            |all, (own, count)| {
                let own = [own.cosine, own.sine].map(|at| self.generators[at].value.clone());
                self.added(&all, &self.multiple(&own, count, is_hyperbolic)?, is_hyperbolic)
            },
        )
    }

    fn new_angle(
        &mut self,
        angle: &Quantity,
        is_hyperbolic: bool,
        is_finer: bool,
    ) -> Result<CosineAndSine> {
        let sign = Rational::from(if angle.scale.is_negative() { -1 } else { 1 });
        let (value, place) = (angle.scaled(&sign), self.angles.len());
        let mut is_doubtful = is_finer || !self.is_plain(&value);
        if is_hyperbolic {
            self.keep_hyperbolic_apart(&value)?;
        } else if let Some(&pi) = self.symbols.get(&pi()) {
            let circular =
                self.angles.iter().filter(|own| !own.is_hyperbolic).map(|own| &own.value);
            let units = circular.chain([&self.generators[pi].value]).cloned().collect_vec();
            is_doubtful |= self.combination(&value, &units)?.is_some();
        }
        let argument = self.write(&value)?;
        let [first, second] =
            heads(is_hyperbolic).map(|head| Expr::call(head, vec![argument.clone()]));
        let (cosine, sine) = (self.generators.len(), self.generators.len() + 1);
        let of_square = if is_hyperbolic { 1 } else { -1 };
        let square = Multivariate::new(vec![
            (PowerProduct::power(cosine, 2), Whole::Small(of_square)),
            (PowerProduct::default(), Whole::Small(-of_square)),
        ]);
        let both = [
            self.generate(first, Genesis::Cosine(place), None, is_doubtful)?,
            self.generate(second, Genesis::Sine(place), Some((2, square)), is_doubtful)?
                .scaled(&sign),
        ];
        self.angles.push(Angle { value, is_hyperbolic, cosine, sine });
        Ok(both)
    }

    /// `Cosh[x]` and `E^x` cannot both be generators. Then exponentials serve for both.
    pub(super) fn keep_hyperbolic_apart(&mut self, newcomer: &Quantity) -> Result<()> {
        let hyperbolic = self.angles.iter().filter(|own| own.is_hyperbolic).map(|own| &own.value);
        let units = hyperbolic.chain(&self.radices[EULER].exponents).cloned().collect_vec();
        if self.seeds.contains(&Seed::Exponentials) || self.combination(newcomer, &units)?.is_none()
        {
            return Ok(());
        }
        self.start_again(Seed::Exponentials)
    }
}

pub fn pi() -> Expr {
    Symbol::new("Pi").into()
}

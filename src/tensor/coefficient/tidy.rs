//! Writes powers and fractions as people do: x^(3/2), 1/Sqrt[1 - x], Sqrt[6], one numerator.
//! It sees only the merged form, so what it gives is as unique as that.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::radical::constant;
use super::{Algebra, as_power, as_sum, value_of};
use crate::error::Result;
use crate::expr::Expr;
use crate::polynomial::{Atom, Enclosed, Monomial, Polynomial, Term};
use crate::rational::Rational;
use crate::tensor::write::write_terms;

fn numeric_base(atom: &Atom) -> Option<&Rational> {
    match &**as_power(atom)?.0 {
        Expr::Number(base) => Some(base),
        _ => None,
    }
}

/// The least base after `done` that is not a number.
fn next_base(term: &Term, done: Option<&Enclosed>) -> Option<Enclosed> {
    let atoms = term.monomial.scalars.bases().filter(|atom| numeric_base(atom).is_none());
    atoms
        .filter_map(as_power)
        .map(|(base, _)| base)
        .filter(|&base| Some(base) > done)
        .min()
        .cloned()
}

/// The total degrees of the sums in denominators and of the other factors, and between them the
/// number of terms.
fn length(sum: &Polynomial) -> (i64, usize, i64) {
    let (mut below, mut degree) = (0, 0);
    for (monomial, coefficient) in sum.iter() {
        let sums = monomial.scalars.iter().filter_map(|(a, n)| Some(as_sum(a)?.len() as i64 * -n));
        below = below.max(sums.sum());
        degree += monomial.invariants.iter().map(|(_, count)| count.abs()).sum::<i64>()
            + monomial.scalars.iter().map(|(_, count)| count.abs()).sum::<i64>()
            + coefficient.degree() as i64;
    }
    (below, sum.len(), degree)
}

impl Algebra<'_> {
    pub(super) fn tidied(&self, mut sum: Polynomial) -> Result<Polynomial> {
        let mut terms = sum.take_terms(|m| m.scalars.bases().any(|atom| as_power(atom).is_some()));
        let (mut waiting, mut done) = (BTreeMap::<_, Vec<Term>>::new(), None);
        loop {
            for term in terms {
                match next_base(&term, done.as_ref()) {
                    Some(base) => waiting.entry(base).or_default().push(term),
                    None => sum.push(self.with_numbers_joined(term)?)?,
                }
            }
            let Some((base, group)) = waiting.pop_first() else {
                return self.with_numerators_joined(sum);
            };
            terms = self.with_base_absorbed(&base, group)?;
            done = Some(base);
        }
    }

    /// A long denominator is written once for each product of invariants.
    fn with_numerators_joined(&self, mut sum: Polynomial) -> Result<Polynomial> {
        let is_long = |monomial: &Monomial| {
            monomial.scalars.bases().filter_map(as_sum).map(Polynomial::len).sum::<usize>() > 3
        };
        let mut numerators = FxHashMap::<Monomial, Polynomial>::default();
        for Term { mut monomial, coefficient } in sum.take_terms(is_long) {
            let scalars = monomial.scalars.take(|atom| match atom {
                Atom::ImaginaryUnit | Atom::Sign(_) | Atom::Symbol(_) => true,
                Atom::Opaque(_) => as_sum(atom).is_none(),
                _ => false,
            });
            let above = Monomial { scalars, ..Monomial::default() };
            numerators.entry(monomial).or_default().add_term(above, coefficient)?;
        }
        for (monomial, numerator) in numerators {
            let mut term = match numerator.as_term() {
                Some(term) => term,
                None => Atom::opaque(write_terms(self.context, numerator)?).into(),
            };
            term.multiply(&monomial, &1.into());
            sum.push(term)?;
        }
        Ok(sum)
    }

    /// Moves whole powers of `base` into its exponent, for as long as the rest gets shorter.
    fn with_base_absorbed(&self, base: &Enclosed, terms: Vec<Term>) -> Result<Vec<Term>> {
        let value = value_of(base);
        let mut groups = FxHashMap::<Monomial, Polynomial>::default();
        for Term { monomial: mut others, coefficient } in terms {
            let own = Monomial {
                invariants: others.invariants.take(|i| value.invariants().any(|known| known == i)),
                scalars: others.scalars.take(|atom| {
                    as_sum(atom).is_some() || value.atoms().any(|known| known == atom)
                }),
            };
            groups.entry(others).or_default().add_term(own, coefficient)?;
        }
        let mut tidy = Vec::new();
        for (mut others, group) in groups {
            let power = others.scalars.take(|atom| as_power(atom).is_some_and(|p| p.0 == base));
            let parts = match value.len() {
                1 => group.into_terms().map(Polynomial::of).collect(),
                _ => vec![group],
            };
            for part in parts {
                let (rest, mut exponent) = self.shortest(part, value)?;
                for (atom, count) in power.iter() {
                    let own = as_power(atom).expect("taken as a power").1;
                    exponent.add(self.times(own, &constant(count.into()))?)?;
                }
                let mut factor = self.power(base, self.normal(exponent)?)?;
                factor.multiply(&others, &1.into());
                tidy.extend(rest.into_terms().map(|mut term| {
                    term.multiply(&factor.monomial, &factor.coefficient);
                    term
                }));
            }
        }
        Ok(tidy)
    }

    /// A short r, and the integer k for which `sum` is `r base^k`.
    fn shortest(&self, mut sum: Polynomial, base: &Polynomial) -> Result<(Polynomial, Polynomial)> {
        let mut count = 0;
        for step in [-1, 1] {
            while length(&sum) > (0, 1, 0) && (step < 0 || sum.len() >= base.len()) {
                let factor = if step < 0 { base.clone() } else { self.reciprocal(base)? };
                let next = self.normal(self.times(&sum, &factor)?)?;
                if length(&next) >= length(&sum) {
                    break;
                }
                (sum, count) = (next, count + step);
            }
        }
        Ok((sum, constant(count.into())))
    }

    /// A root goes below the line if its prime is there, and primes with one exponent are joined.
    /// `I` joins a root of -1.
    fn with_numbers_joined(&self, mut term: Term) -> Result<Term> {
        let scalars = &mut term.monomial.scalars;
        let is_of_minus_one = |atom: &&Atom| numeric_base(atom) == Some(&Rational::MINUS_ONE);
        let root = scalars.bases().find(is_of_minus_one).cloned();
        if let Some(root) = root
            && let Some((base, exponent)) = as_power(&root)
            && let Some(exponent) = exponent.as_number()
            && [&root, &Atom::ImaginaryUnit].map(|atom| scalars.exponent(atom)) == [1, 1]
        {
            scalars.take(|atom| [&root, &Atom::ImaginaryUnit].contains(&atom));
            let power = self.power(base, constant(&exponent + &Rational::new(1, 2)))?;
            term.multiply(&power.monomial, &power.coefficient);
        }
        let is_prime = |atom: &Atom| numeric_base(atom).is_some_and(|base| !base.is_negative());
        let mut joined: Vec<(Rational, Polynomial)> = Vec::new();
        for (atom, count) in term.monomial.scalars.take(is_prime).iter() {
            let (prime, (_, exponent)) = numeric_base(atom).zip(as_power(atom)).expect("a power");
            let mut exponent = self.times(exponent, &constant(count.into()))?;
            let below = term.coefficient.as_number().map(Rational::denominator);
            if exponent.as_number().is_some() && below.is_some_and(|n| (&n / prime).is_integer()) {
                term.coefficient = term.coefficient.scaled(prime);
                exponent.add(constant(Rational::MINUS_ONE))?;
            }
            match joined.iter_mut().find(|(_, known)| *known == exponent) {
                Some((base, _)) => *base = &*base * prime,
                None => joined.push((prime.clone(), exponent)),
            }
        }
        for (base, exponent) in joined {
            let power = self.power(&self.bracket(constant(base))?, exponent)?;
            term.multiply(&power.monomial, &power.coefficient);
        }
        Ok(term)
    }
}

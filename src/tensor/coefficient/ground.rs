//! The field over which fractions cancel: rational functions of the dimension, with `I` and the
//! roots of primes adjoined.

use num_integer::Integer;

use super::radical::constant;
use super::{Algebra, as_power, no_unique_form};
use crate::error::Result;
use crate::expr::Expr;
use crate::limits::{self, Budget};
use crate::polynomial::{Atom, Ground, Polynomial, Term};
use crate::rational::Rational;

/// The number of which `atom` is a root, and the degree of that root.
fn as_root(atom: &Atom) -> Option<(Rational, i64)> {
    match as_power(atom).map(|(base, exponent)| (&**base, exponent)) {
        Some((Expr::Number(base), exponent)) => {
            Some((base.clone(), exponent.as_number()?.denominator().to_i64()?))
        }
        _ => (*atom == Atom::ImaginaryUnit).then_some((Rational::MINUS_ONE, 2)),
    }
}

impl Ground for Algebra<'_> {
    fn budget(&self) -> &Budget<'_> {
        &self.budget
    }

    fn product(&self, a: &Polynomial, b: &Polynomial) -> Result<Polynomial> {
        self.budget.spend(a.weight() + b.weight())?;
        self.times(a, b)
    }

    /// Removes one root t of degree n at a time, by the recurrence of Faddeev and LeVerrier. It
    /// gives the m for which a m is free of t. The trace that it needs is n times the part without t.
    fn inverse(&self, a: &Polynomial) -> Result<Polynomial> {
        if let Some(term) = a.as_term() {
            return self.with_merged_powers(Polynomial::of(term.recip()?));
        }
        let roots = || a.atoms().filter_map(as_root);
        let (base, _) = roots().min().ok_or_else(no_unique_form)?;
        let mut degrees = roots().filter(|root| root.0 == base);
        let degree =
            degrees.try_fold(1, |all: i64, (_, own)| limits::exponent(all / all.gcd(&own), own))?;
        let has_root = |atom: &Atom| as_root(atom).is_some_and(|root| root.0 == base);
        let mut multiplier = Polynomial::one();
        for step in 1..degree {
            multiplier = self.product(a, &multiplier)?;
            let mut trace = multiplier.clone();
            trace.retain(|monomial, _| !monomial.scalars.bases().any(has_root));
            multiplier.add(self.product(&trace, &constant(Rational::new(-degree, step)))?)?;
        }
        let norm = self.product(a, &multiplier)?;
        if norm.atoms().any(has_root) {
            return Err(no_unique_form());
        }
        self.product(&multiplier, &self.inverse(&norm)?)
    }
}

/// The number that turns the coefficients of a monic polynomial into coprime polynomials in the
/// dimension, with integer coefficients.
pub fn clearing_factor(monic: &Polynomial) -> Term {
    let coefficients = || monic.iter().map(|(_, coefficient)| coefficient);
    let mut factor = Term::one().coefficient;
    for coefficient in coefficients() {
        factor = factor.times(&coefficient.times(&factor).denominator());
    }
    let numbers = coefficients().flat_map(|c| c.times(&factor).parts()).map(|(number, _)| number);
    factor.scaled(&Rational::gcd(numbers.collect::<Vec<_>>().iter()).recip()).into()
}

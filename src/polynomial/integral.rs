//! The gcd of two [`Sparse`] polynomials, by way of polynomials over the integers.
//!
//! By Gauss's lemma, denominators may be cleared first. A symbolic dimension is one more variable.

use super::{Coefficient, Polynomial, Sparse};
use crate::error::Result;
use crate::limits::Budget;
use crate::multivariate::{Effort, GREATEST_EXPONENT, Multivariate, PowerProduct, Whole};
use crate::rational::Rational;

/// The steps of an [`Effort`] that take as long as one of a [`Budget`].
const STEPS: u64 = 500;

/// A multiple of the gcd by a coefficient. `None` if a coefficient holds `I` or a root, or an
/// exponent is too great to be packed.
pub fn gcd(a: &Sparse, b: &Sparse, budget: &Budget) -> Result<Option<Sparse>> {
    let count = a.leading().0.len();
    let (Some(a), Some(b)) = (cleared(a, budget)?, cleared(b, budget)?) else { return Ok(None) };
    let effort = Effort::new(STEPS * budget.left() as u64, budget.monitor());
    let common = a.gcd(&b, &effort);
    budget.spend((effort.spent() / STEPS) as usize)?;
    let mut sparse = Sparse::default();
    for (monomial, number) in common?.terms() {
        let power = Coefficient::variable().pow(monomial.exponent(count).into(), budget)?;
        let exponents = (0..count).map(|variable| monomial.exponent(variable).into()).collect();
        sparse.push(exponents, Polynomial::of(power.scaled(&number.to_rational())))?;
    }
    Ok(Some(sparse))
}

fn cleared(sparse: &Sparse, budget: &Budget) -> Result<Option<Multivariate>> {
    budget.spend(1 + sparse.len() / 4)?;
    let read = |(exponents, value): (&Vec<i64>, &Polynomial)| {
        let term = value.as_term().filter(|term| term.monomial == Default::default())?;
        let monomial =
            exponents.iter().enumerate().try_fold(PowerProduct::default(), |all, (at, &n)| {
                let exponent = u32::try_from(n).ok().filter(|&n| n <= GREATEST_EXPONENT)?;
                Some(all.times(&PowerProduct::power(at, exponent)))
            })?;
        Some((monomial, term.coefficient))
    };
    let Some(terms) = sparse.iter().map(read).collect::<Option<Vec<_>>>() else { return Ok(None) };
    let mut below = Coefficient::from(1);
    for (_, function) in terms.iter().filter(|(_, own)| own.as_number().is_none()) {
        budget.spend(function.weight() + below.weight())?;
        below = below.times(&function.times(&below).denominator());
        below.check_size()?;
    }
    let (dimension, mut numbers) = (sparse.leading().0.len(), Vec::new());
    for (monomial, coefficient) in terms {
        match coefficient.times(&below) {
            Coefficient::Number(number) => numbers.push((monomial, number)),
            function => numbers.extend(function.parts().into_iter().map(|(number, power)| {
                (monomial.times(&PowerProduct::power(dimension, power.degree() as u32)), number)
            })),
        }
    }
    let factor = Rational::common_denominator(numbers.iter().map(|(_, number)| number));
    let whole = |(monomial, number)| (monomial, Whole::above(&(&number * &factor)));
    Ok(Some(Multivariate::new(numbers.into_iter().map(whole).collect())))
}

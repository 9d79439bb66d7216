//! The greatest common divisor.
//!
//! Give all variables but x values modulo a prime. If the leading coefficients in x survive, the
//! gcd of the two images has at least the degree in x of the true one. That proves most pairs
//! coprime. Otherwise the gcd is [interpolated](super::interpolate) from such images, and confirmed
//! by division. So chance affects the time, and never the result.

use itertools::Itertools;

use super::dense::{Dense, random_point};
use super::interpolate::ScaledGcd;
use super::{Effort, Multivariate, PowerProduct, SPARSE_STEPS};
use crate::error::Result;
use crate::limits::with_stack;
use crate::modular::Field;

impl Multivariate {
    /// For two polynomials other than zero. Its leading coefficient is positive.
    pub fn gcd(&self, other: &Self, effort: &Effort) -> Result<Self> {
        effort.spend(SPARSE_STEPS * (self.len() + other.len()))?;
        let lowests = [self.lowest(), other.lowest()];
        let (m, a) = self.clone().lowered(&lowests[0]).primitive();
        let (n, b) = other.clone().lowered(&lowests[1]).primitive();
        let (long, short) = if a.len() < b.len() { (b, a) } else { (a, b) };
        let rest = with_stack(|| primitive_gcd(&long, &short, effort))?;
        rest.scaled(&lowests[0].gcd(&lowests[1]), &m.gcd(&n))
    }

    /// The greatest divisor in which `variable` does not occur.
    pub fn content(&self, variable: usize, effort: &Effort) -> Result<Self> {
        common_content(&[self], variable, effort)
    }
}

fn common_content(all: &[&Multivariate], variable: usize, effort: &Effort) -> Result<Multivariate> {
    effort.spend(all.iter().map(|own| SPARSE_STEPS * own.len()).sum())?;
    let parts = all.iter().flat_map(|own| own.coefficients(variable).into_values());
    let mut parts = parts.sorted_by_key(Multivariate::len);
    let (number, first) = parts.next().expect("not zero").primitive();
    let mut common = first.scaled(&PowerProduct::default(), &number.gcd(&number))?;
    for part in parts {
        if common.is_one() {
            break;
        }
        common = common.gcd(&part, effort)?;
    }
    Ok(common)
}

/// For primitive polynomials that no variable divides. `b` is the shorter.
fn primitive_gcd(a: &Multivariate, b: &Multivariate, effort: &Effort) -> Result<Multivariate> {
    if b.is_constant() || a.exact_quotient(b, effort)?.is_some() {
        return Ok(b.clone());
    }
    let degrees = [a.degrees(), b.degrees()];
    let (all, shared) = (degrees[0].lcm(&degrees[1]), degrees[0].gcd(&degrees[1]));
    let mut random = fastrand::Rng::with_seed(1);
    'prime: for field in Field::descending() {
        let (point, mut bounds) = (random_point(&all, field, &mut random), PowerProduct::default());
        for (variable, _) in shared.iter() {
            let image = |of| Dense::image(of, variable, &point, field, effort);
            let images = [image(a)?, image(b)?];
            if (0..2).any(|at| images[at].degree() != degrees[at].exponent(variable) as usize) {
                continue 'prime;
            }
            let [first, second] = images;
            let degree = first.gcd(second, effort)?.degree();
            bounds = bounds.times(&PowerProduct::power(variable, degree as u32));
        }
        let Some((variable, degree)) = bounds.iter().max_by_key(|&(_, degree)| degree) else {
            return Ok(Multivariate::one());
        };
        if let Some((absent, _)) = all.iter().find(|&(own, _)| bounds.exponent(own) == 0) {
            return common_content(&[a, b], absent, effort);
        }
        let leading = |of: &Multivariate| of.coefficients(variable).pop_last().expect("not zero").1;
        let leading = leading(a).gcd(&leading(b), effort)?;
        let images =
            ScaledGcd { inputs: [a, b, &leading], variable, degree: degree as usize, effort };
        let Some(multiple) = images.interpolated(field, &mut random)? else { continue };
        let common = multiple.over(&multiple.content(variable, effort)?, effort)?.primitive().1;
        if let Some(b) = b.exact_quotient(&common, effort)?
            && let Some(a) = a.exact_quotient(&common, effort)?
        {
            return common.times(&common_content(&[&a, &b], variable, effort)?, effort);
        }
    }
    unreachable!("the effort is spent before the primes are")
}

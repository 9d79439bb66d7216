//! The factors that greatest common divisors find.

use super::dense::{Dense, generic_point};
use super::{Effort, Multivariate};
use crate::error::Result;
use crate::modular::Field;

impl Multivariate {
    /// Powers of coprime polynomials, for a primitive one that no variable divides. No factor has
    /// a repeated divisor, or one that lacks any of its variables.
    pub fn split(self, effort: &Effort) -> Result<Vec<(Self, u32)>> {
        let (mut unsplit, mut powers) = (vec![self], Vec::new());
        'next: while let Some(polynomial) = unsplit.pop() {
            let degrees = polynomial.degrees();
            for (variable, _) in degrees.iter() {
                let content = polynomial.content(variable, effort)?;
                if !content.is_one() {
                    unsplit.extend([polynomial.over(&content, effort)?, content]);
                    continue 'next;
                }
            }
            if let Some((variable, _)) = degrees.iter().min_by_key(|&(_, degree)| degree) {
                powers.extend(polynomial.by_multiplicity(variable, effort)?);
            }
        }
        Ok(powers)
    }

    /// Musser's square-free decomposition. Every factor must hold `variable`.
    fn by_multiplicity(self, variable: usize, effort: &Effort) -> Result<Vec<(Self, u32)>> {
        let (derivative, degrees) = (self.derivative(variable), self.degrees());
        let point = generic_point(&degrees);
        let image = |of| Dense::image(of, variable, &point, Field::GREATEST, effort);
        let own = image(&self)?;
        if own.degree() == degrees.exponent(variable) as usize
            && own.gcd(image(&derivative)?, effort)?.degree() == 0
        {
            return Ok(vec![(self, 1)]);
        }
        let mut repeated = self.gcd(&derivative, effort)?;
        let (mut distinct, mut powers) = (self.over(&repeated, effort)?, Vec::new());
        // `distinct` is the product of the factors that occur at least `count` times.
        for count in 1.. {
            if distinct.is_one() {
                break;
            }
            let further = distinct.gcd(&repeated, effort)?;
            powers.push((distinct.over(&further, effort)?, count));
            (repeated, distinct) = (repeated.over(&further, effort)?, further);
        }
        powers.retain(|(factor, _)| !factor.is_one());
        Ok(powers)
    }
}

//! A power of a sum, a term at a time.

use super::{Polynomial, Term};
use crate::error::Result;
use crate::limits::Budget;
use crate::rational::Rational;

/// Repeated multiplication collects like terms as it goes, which pays when there are more terms
/// than this before collecting. Below the least exponent it costs no more.
const MOST_TERMS: usize = 100_000;
const LEAST_EXPONENT: i64 = 4;

impl Polynomial {
    pub(super) fn is_cheap_to_expand(&self, exponent: i64, budget: &Budget) -> bool {
        let most = MOST_TERMS.min(budget.left() / (8 * self.weight()).max(1));
        let mut counts = (1..self.len()).scan(1, |count, k| {
            *count = *count * (exponent as usize + k) / k;
            Some(*count)
        });
        exponent >= LEAST_EXPONENT && self.len() > 1 && counts.all(|count| count <= most)
    }

    pub(super) fn multinomial(&self, exponent: i64, budget: &Budget) -> Result<Self> {
        let terms: Vec<_> = self.clone().into_terms().collect();
        // The greatest power of each term must be within the limits.
        terms.iter().try_for_each(|term| term.pow(exponent, budget).map(drop))?;
        let mut power = Self::default();
        power.add_power(&terms, exponent, Term::one(), budget)?;
        Ok(power)
    }

    /// Adds `factor` times a power of the sum of `terms`, by the binomial theorem in the first.
    fn add_power(
        &mut self,
        terms: &[Term],
        exponent: i64,
        mut factor: Term,
        budget: &Budget,
    ) -> Result<()> {
        let [first, rest @ ..] = terms else { return Ok(()) };
        if rest.is_empty() || exponent == 0 {
            let power = first.pow(exponent, budget)?;
            factor.multiply(&power.monomial, &power.coefficient);
            return self.push(factor);
        }
        for taken in 0..=exponent {
            budget.spend(4 * factor.coefficient.weight())?;
            factor.coefficient.check_size()?;
            self.add_power(rest, exponent - taken, factor.clone(), budget)?;
            let step = first.coefficient.scaled(&Rational::new(exponent - taken, taken + 1));
            factor.multiply(&first.monomial, &step);
        }
        Ok(())
    }
}

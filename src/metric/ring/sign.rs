//! Signs that show in a quantity's form, and the root of a determinant.

use super::layout::{BookForm, binomial};
use super::{Genesis, Quantity, Ring};
use crate::error::Result;
use crate::multivariate::{Multivariate, PowerProduct};
use crate::rational::Rational;

impl Ring<'_> {
    /// Whether a generator is positive: surely, or else `by_custom`, as r, a(t) and sin θ are.
    fn is_positive(&self, variable: usize, by_custom: bool) -> bool {
        let generator = &self.generators[variable];
        match &generator.genesis {
            Genesis::Root { radix, .. } | Genesis::Power { radix, .. } => {
                !self.radices[*radix].value.as_number().is_some_and(Rational::is_negative)
            }
            Genesis::Cosine(angle) => self.angles[*angle].is_hyperbolic,
            Genesis::Symbol => by_custom || generator.expr == super::angles::pi(),
            Genesis::Sine(_) => by_custom,
            Genesis::Call { head, orders, .. } => {
                by_custom && super::is_unknown_function(*head) && orders.iter().all(|&n| n == 0)
            }
            Genesis::Logarithm(_) | Genesis::ImaginaryUnit => false,
        }
    }

    /// Whether a primitive sum is negative, if that shows.
    fn is_negative_sum(&self, sum: &Multivariate, by_custom: bool) -> Option<bool> {
        for angle in &self.angles {
            if let Some(constant) =
                [-1, 1].into_iter().find(|&c| *sum == binomial(angle.cosine, 1, c))
            {
                return Some(constant < 0 && !angle.is_hyperbolic);
            }
        }
        let is_positive = |monomial: &PowerProduct| {
            monomial.iter().all(|(own, n)| n % 2 == 0 || self.is_positive(own, by_custom))
        };
        let mut terms = sum.terms().iter();
        terms.all(|(monomial, n)| !n.is_negative() && is_positive(monomial)).then_some(false)
    }

    /// Whether a value other than zero is negative, if its form shows that.
    pub fn is_negative(&mut self, value: &Quantity, by_custom: bool) -> Result<Option<bool>> {
        if self.find_generator(value, |own| matches!(own.genesis, Genesis::ImaginaryUnit)).is_some()
        {
            return Ok(None);
        }
        let BookForm { number, monomial, sums } = self.layout(value)?;
        if monomial.iter().any(|(&own, n)| n % 2 != 0 && !self.is_positive(own, by_custom)) {
            return Ok(None);
        }
        let mut odd = sums.iter().filter(|(_, exponent)| exponent % 2 != 0);
        Ok(odd.try_fold(number.is_negative(), |all, (sum, _)| {
            Some(all ^ self.is_negative_sum(sum, by_custom)?)
        }))
    }

    /// The square root of a positive value, as two factors. The first comes out of the root, and
    /// is positive by custom: r² sin θ for r⁴ sin² θ.
    pub fn square_root(&mut self, value: &Quantity) -> Result<[Quantity; 2]> {
        let BookForm { monomial, sums, .. } = self.layout(value)?;
        let is_root =
            |(own, _): (usize, u32)| matches!(self.generators[own].genesis, Genesis::Root { .. });
        let variables = monomial.into_iter().map(|(own, exponent)| {
            (Multivariate::variable(own), exponent, self.is_positive(own, true).then_some(false))
        });
        let sums = sums.into_iter().map(|(sum, exponent)| {
            let is_negative = self.is_negative_sum(&sum, true);
            (sum, exponent, is_negative)
        });
        // A root's generator is not the root that the layout means.
        let parts: Vec<_> =
            variables.chain(sums).filter(|(own, ..)| !own.degrees().iter().any(is_root)).collect();
        let mut outside = self.number(1);
        for (part, exponent, is_negative) in parts {
            let part = self.polynomial(self.reduced(part)?)?;
            let part = if is_negative == Some(true) { part.negated() } else { part };
            let half = if is_negative.is_some() { exponent / 2 } else { exponent / 4 * 2 };
            let power = self.pow(&part, half)?;
            outside = self.product(&outside, &power)?;
        }
        let inverse = self.pow(&outside, -2)?;
        let inside = self.product(value, &inverse)?;
        Ok([outside, self.power(&inside, &self.number(Rational::new(1, 2)))?])
    }
}

//! The elements of the ring.

use std::cell::Cell;
use std::hash::{Hash, Hasher};
use std::rc::Rc;

use super::{HELD_BYTES, Ring, past_limit};
use crate::error::Result;
use crate::limits;
use crate::multivariate::Multivariate;
use crate::polynomial::Powers;
use crate::rational::Rational;

/// A number times a ratio, which its multiples share. Zero has the ratio 1.
#[derive(Clone)]
pub struct Quantity {
    pub scale: Rational,
    pub ratio: Rc<Ratio>,
}

/// A primitive polynomial, times powers of factors by their places in the ring's list.
pub struct Ratio {
    numerator: Multivariate,
    powers: Powers<usize>,
    _lease: Lease,
}

/// Memory that the ring counts until this is dropped.
pub struct Lease {
    bytes: usize,
    held_bytes: Rc<Cell<usize>>,
}

impl Drop for Lease {
    fn drop(&mut self) {
        self.held_bytes.set(self.held_bytes.get() - self.bytes);
    }
}

impl PartialEq for Ratio {
    fn eq(&self, other: &Self) -> bool {
        self.powers == other.powers && self.numerator == other.numerator
    }
}

impl Eq for Ratio {}

impl Hash for Ratio {
    fn hash<H: Hasher>(&self, state: &mut H) {
        let terms = self.numerator.terms();
        (&self.powers, terms.len(), &terms[..terms.len().min(4)]).hash(state);
    }
}

impl Quantity {
    pub(super) fn one(held_bytes: &Rc<Cell<usize>>) -> Self {
        let _lease = Lease { bytes: 0, held_bytes: held_bytes.clone() };
        let ratio = Ratio { numerator: Multivariate::one(), powers: Powers::default(), _lease };
        Self { scale: Rational::ONE, ratio: Rc::new(ratio) }
    }

    pub(super) fn numerator(&self) -> &Multivariate {
        &self.ratio.numerator
    }

    pub(super) fn powers(&self) -> &Powers<usize> {
        &self.ratio.powers
    }

    pub fn is_zero(&self) -> bool {
        self.scale.is_zero()
    }

    pub fn as_number(&self) -> Option<&Rational> {
        let is_number = self.is_zero() || self.numerator().is_one() && self.powers().is_one();
        is_number.then_some(&self.scale)
    }

    /// Whether the two are held alike, which proves them equal.
    pub fn is_like(&self, other: &Self) -> bool {
        self.scale == other.scale && (self.is_zero() || self.ratio == other.ratio)
    }

    /// The product with a number other than zero.
    pub fn scaled(&self, factor: &Rational) -> Self {
        Self { scale: &self.scale * factor, ratio: self.ratio.clone() }
    }

    pub fn negated(&self) -> Self {
        Self { scale: -&self.scale, ratio: self.ratio.clone() }
    }

    /// The ratio alone.
    pub fn unscaled(&self) -> Self {
        Self { scale: Rational::ONE, ratio: self.ratio.clone() }
    }
}

impl Ring<'_> {
    pub fn number(&self, number: impl Into<Rational>) -> Quantity {
        Quantity { scale: number.into(), ratio: self.one.ratio.clone() }
    }

    /// The parts as they are, within the limit on memory.
    pub(super) fn held(
        &self,
        scale: Rational,
        numerator: Multivariate,
        powers: Powers<usize>,
    ) -> Result<Quantity> {
        limits::check_number(&scale)?;
        powers.iter().try_for_each(|(_, exponent)| limits::exponent(1, exponent).map(drop))?;
        if powers.is_one() && numerator.is_one() {
            return Ok(self.number(scale));
        }
        let _lease = self.lease(numerator.bytes() + 2 * size_of::<Ratio>() + 16 * powers.len())?;
        Ok(Quantity { scale, ratio: Rc::new(Ratio { numerator, powers, _lease }) })
    }

    pub fn lease(&self, bytes: usize) -> Result<Lease> {
        if self.held_bytes.get() + bytes > HELD_BYTES {
            return Err(past_limit(format!("{} MiB for components", HELD_BYTES >> 20)));
        }
        self.held_bytes.set(self.held_bytes.get() + bytes);
        Ok(Lease { bytes, held_bytes: self.held_bytes.clone() })
    }

    /// Whether what is kept only to save time should be dropped.
    pub fn is_crowded(&self) -> bool {
        self.held_bytes.get() > HELD_BYTES / 4
    }

    pub(super) fn factor_power(&self, factor: usize, exponent: i64) -> Result<Quantity> {
        let mut powers = Powers::default();
        powers.multiply_by(factor, exponent);
        self.held(1.into(), Multivariate::one(), powers)
    }
}

//! Integers that take a machine word while they fit in one.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive, Zero};

use crate::modular::Field;
use crate::rational::Rational;

/// An integer. It is `Big` only if it must be, and `i64::MIN` is `Big` so that negation is safe.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Whole {
    Small(i64),
    Big(Box<BigInt>),
}

use Whole::{Big, Small};

impl Whole {
    pub const ZERO: Self = Small(0);
    pub const ONE: Self = Small(1);

    /// The numerator of `number`.
    pub fn above(number: &Rational) -> Self {
        match number.to_small() {
            Some((numerator, _)) => i128::from(numerator).into(),
            None => number.to_big().numer().clone().into(),
        }
    }

    pub fn to_rational(&self) -> Rational {
        match self {
            Small(small) => (*small).into(),
            Big(big) => (**big).clone().into(),
        }
    }

    pub fn to_big(&self) -> BigInt {
        match self {
            Small(small) => (*small).into(),
            Big(big) => (**big).clone(),
        }
    }

    #[inline]
    pub fn to_small(&self) -> Option<i64> {
        match self {
            Small(small) => Some(*small),
            Big(_) => None,
        }
    }

    #[inline]
    pub fn is_zero(&self) -> bool {
        matches!(self, Small(0))
    }

    pub fn is_negative(&self) -> bool {
        match self {
            Small(small) => *small < 0,
            Big(big) => big.is_negative(),
        }
    }

    pub fn bits(&self) -> u64 {
        match self {
            Small(small) => (u64::BITS - small.unsigned_abs().leading_zeros()).into(),
            Big(big) => big.bits(),
        }
    }

    pub fn negated(&self) -> Self {
        match self {
            Small(small) => Small(-small),
            Big(big) => Big(Box::new(-&**big)),
        }
    }

    #[inline]
    pub fn times(&self, other: &Self) -> Self {
        match (self, other) {
            (Small(a), Small(b)) => (i128::from(*a) * i128::from(*b)).into(),
            (Small(small), Big(big)) | (Big(big), Small(small)) => (&**big * small).into(),
            (Big(a), Big(b)) => (&**a * &**b).into(),
        }
    }

    #[inline]
    pub fn add(&mut self, other: &Self) {
        *self = match (std::mem::replace(self, Self::ZERO), other) {
            (Small(a), Small(b)) => (i128::from(a) + i128::from(*b)).into(),
            (Small(a), Big(b)) => (&**b + a).into(),
            (Big(a), Small(b)) => (*a + b).into(),
            (Big(a), Big(b)) => (*a + &**b).into(),
        }
    }

    /// The quotient, if there is no remainder. `divisor` is not zero.
    #[inline]
    pub fn exact_quotient(&self, divisor: &Self) -> Option<Self> {
        if let (Small(a), Small(b)) = (self, divisor) {
            return (a % b == 0).then(|| Small(a / b));
        }
        let (quotient, remainder) = self.to_big().div_rem(&divisor.to_big());
        remainder.is_zero().then(|| quotient.into())
    }

    /// It is never negative.
    pub fn gcd(&self, other: &Self) -> Self {
        if let (Small(a), Small(b)) = (self, other) {
            return Small(a.gcd(b));
        }
        // The library's binary algorithm is slow for numbers of unlike length.
        let (mut a, mut b) = (self.to_big(), other.to_big());
        while !b.is_zero() {
            let remainder = &a % &b;
            (a, b) = (b, remainder);
        }
        a.abs().into()
    }

    pub fn residue(&self, field: Field) -> u32 {
        match self {
            Small(small) => field.integer(*small),
            Big(big) => field.big_integer(big),
        }
    }
}

impl From<i128> for Whole {
    #[inline]
    fn from(value: i128) -> Self {
        match i64::try_from(value) {
            Ok(small) if small != i64::MIN => Small(small),
            _ => Big(Box::new(value.into())),
        }
    }
}

impl From<BigInt> for Whole {
    fn from(value: BigInt) -> Self {
        match value.to_i64() {
            Some(small) if small != i64::MIN => Small(small),
            _ => Big(Box::new(value)),
        }
    }
}

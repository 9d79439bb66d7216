//! Exact rational numbers that stay in machine words for as long as they fit.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, AddAssign, Div, Mul, Neg, Sub};

use itertools::Itertools;
use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive};
use serde::{Deserialize, Serialize};

/// A rational number of any size, in lowest terms.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Rational(Repr);

/// `Small` holds every value whose terms are below 2^63 in size, so each value has one form.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
enum Repr {
    Small(i64, i64),
    Big(Box<BigRational>),
}

use Repr::{Big, Small};

impl Rational {
    pub const ZERO: Self = Self(Small(0, 1));
    pub const ONE: Self = Self(Small(1, 1));
    pub const MINUS_ONE: Self = Self(Small(-1, 1));

    /// The quotient of two integers. The denominator must not be zero.
    pub fn new(numerator: i64, denominator: i64) -> Self {
        if denominator == 1 {
            return numerator.into();
        }
        if denominator > 0 && numerator != i64::MIN {
            let common = gcd(numerator, denominator);
            return Self(Small(numerator / common, denominator / common));
        }
        &Self::from(numerator) / &Self::from(denominator)
    }

    /// The greatest number of which all `numbers` are whole multiples; 0 if there are none.
    pub fn gcd<'a>(numbers: impl Iterator<Item = &'a Self>) -> Self {
        let common =
            numbers.filter(|number| !number.is_zero()).fold(Self::ZERO, |common, number| {
                if common.is_zero() {
                    number.clone()
                } else {
                    &common / &(number / &common).denominator()
                }
            });
        if common.is_negative() { -&common } else { common }
    }

    /// The least common multiple of the denominators.
    pub fn common_denominator<'a>(numbers: impl Iterator<Item = &'a Self>) -> Self {
        let denominators = numbers.map(Self::denominator).dedup();
        denominators.fold(Self::ONE, |common, own| &common * &(&common / &own).denominator())
    }

    /// From coprime terms with a positive denominator.
    fn from_coprime(numerator: i128, denominator: i128) -> Self {
        match (i64::try_from(numerator), i64::try_from(denominator)) {
            (Ok(n), Ok(d)) if n != i64::MIN => Self(Small(n, d)),
            _ => Self(Big(Box::new(BigRational::new_raw(numerator.into(), denominator.into())))),
        }
    }

    fn as_big(&self) -> Cow<'_, BigRational> {
        match &self.0 {
            Small(n, d) => Cow::Owned(BigRational::new_raw((*n).into(), (*d).into())),
            Big(big) => Cow::Borrowed(big),
        }
    }

    pub fn to_big(&self) -> BigRational {
        self.as_big().into_owned()
    }

    /// Numerator and denominator, if both fit a machine word.
    pub fn to_small(&self) -> Option<(i64, i64)> {
        match self.0 {
            Small(n, d) => Some((n, d)),
            Big(_) => None,
        }
    }

    pub fn to_i64(&self) -> Option<i64> {
        self.to_small().and_then(|(n, d)| (d == 1).then_some(n))
    }

    pub fn numerator(&self) -> Self {
        match &self.0 {
            Small(n, _) => Self(Small(*n, 1)),
            Big(big) => big.numer().clone().into(),
        }
    }

    pub fn denominator(&self) -> Self {
        match &self.0 {
            Small(_, d) => Self(Small(*d, 1)),
            Big(big) => big.denom().clone().into(),
        }
    }

    pub fn floor(&self) -> Self {
        match &self.0 {
            Small(n, d) => Self(Small(n.div_euclid(*d), 1)),
            Big(big) => big.floor().into(),
        }
    }

    pub fn is_zero(&self) -> bool {
        matches!(self.0, Small(0, _))
    }

    pub fn is_one(&self) -> bool {
        matches!(self.0, Small(1, 1))
    }

    pub fn is_integer(&self) -> bool {
        match &self.0 {
            Small(_, d) => *d == 1,
            Big(big) => big.is_integer(),
        }
    }

    pub fn is_negative(&self) -> bool {
        match &self.0 {
            Small(n, _) => *n < 0,
            Big(big) => big.is_negative(),
        }
    }

    /// The length in bits of the longer term.
    pub fn bits(&self) -> u64 {
        match &self.0 {
            Small(n, d) => u64::from(64 - (n.abs() | d).leading_zeros()),
            Big(big) => big.numer().bits().max(big.denom().bits()),
        }
    }

    /// Roughly the cost of one operation, in operations on small numbers.
    pub fn weight(&self) -> usize {
        match &self.0 {
            Small(..) => 1,
            Big(big) => {
                let words = |integer: &BigInt| integer.bits() as usize / 64;
                let (numerator, denominator) = (words(big.numer()), words(big.denom()));
                6 + numerator / 4 + 5 * denominator + (numerator + denominator) * denominator / 8
            }
        }
    }

    /// The reciprocal of a number other than zero.
    pub fn recip(&self) -> Self {
        assert!(!self.is_zero(), "reciprocal of zero");
        match &self.0 {
            Small(n, d) => Self(Small(d * n.signum(), n.abs())),
            Big(big) => big.recip().into(),
        }
    }

    pub fn pow(&self, exponent: u32) -> Self {
        let big = self.to_big();
        BigRational::new_raw(big.numer().pow(exponent), big.denom().pow(exponent)).into()
    }
}

/// One remainder first, as the binary algorithm is slow on terms of unequal length.
fn gcd(any: i64, positive: i64) -> i64 {
    if positive == 1 { 1 } else { (any % positive).gcd(&positive) }
}

/// Lehmer's algorithm. The library's binary one takes a pass over the numbers for each bit.
fn big_gcd(a: &BigInt, b: &BigInt) -> BigInt {
    let (long, short) = if a.magnitude() < b.magnitude() { (b, a) } else { (a, b) };
    match short.magnitude().to_i64() {
        Some(0) => return long.abs(),
        Some(1) => return BigInt::one(),
        Some(word) => return gcd((long % word).to_i64().expect("a remainder"), word).into(),
        None => {}
    }
    let (mut long, mut short) = (long.abs(), short.abs());
    while short.bits() > 63 {
        // Euclid's steps on the leading bits, for as long as the quotients are sure.
        let leading = |n: &BigInt| (n >> (long.bits() - 62)).to_i64().expect("62 bits");
        let (mut x, mut y, [mut a, mut b, mut c, mut d]) =
            (leading(&long), leading(&short), [1, 0, 0, 1]);
        while y + c != 0 && y + d != 0 && (x + a) / (y + c) == (x + b) / (y + d) {
            let quotient = (x + a) / (y + c);
            (x, y, [a, b, c, d]) =
                (y, x - quotient * y, [c, d, a - quotient * c, b - quotient * d]);
        }
        (long, short) = match b {
            0 => (short.clone(), long % short),
            _ => (&long * a + &short * b, long * c + short * d),
        };
    }
    big_gcd(&long, &short)
}

/// The quotient by a divisor that is most often 1.
fn divided<'a>(number: &'a BigInt, divisor: &BigInt) -> Cow<'a, BigInt> {
    if divisor.is_one() { Cow::Borrowed(number) } else { Cow::Owned(number / divisor) }
}

impl From<i64> for Rational {
    fn from(value: i64) -> Self {
        Self::from_coprime(value.into(), 1)
    }
}

impl From<BigInt> for Rational {
    fn from(value: BigInt) -> Self {
        BigRational::from_integer(value).into()
    }
}

impl From<BigRational> for Rational {
    fn from(value: BigRational) -> Self {
        match (value.numer().to_i64(), value.denom().to_i64()) {
            (Some(n), Some(d)) if n != i64::MIN => Self(Small(n, d)),
            _ => Self(Big(Box::new(value))),
        }
    }
}

impl Add for &Rational {
    type Output = Rational;

    fn add(self, other: Self) -> Rational {
        if let (&Small(a, b), &Small(c, d)) = (&self.0, &other.0) {
            let common = if b == d { b } else { gcd(b, d) };
            let (b_rest, d_rest) = if b == d { (1, 1) } else { (b / common, d / common) };
            let sum = i128::from(a) * i128::from(d_rest) + i128::from(c) * i128::from(b_rest);
            let denominator = i128::from(b_rest) * i128::from(d);
            if common == 1 {
                return Rational::from_coprime(sum, denominator);
            }
            let excess = i128::from(gcd((sum % i128::from(common)) as i64, common));
            return Rational::from_coprime(sum / excess, denominator / excess);
        }
        let (x, y) = (self.as_big(), other.as_big());
        let common = big_gcd(x.denom(), y.denom());
        let x_rest = divided(x.denom(), &common);
        let sum = x.numer() * &*divided(y.denom(), &common) + y.numer() * &*x_rest;
        let excess = big_gcd(&sum, &common);
        let numerator = if excess.is_one() { sum } else { sum / &excess };
        BigRational::new_raw(numerator, &*x_rest * &*divided(y.denom(), &excess)).into()
    }
}

impl Mul for &Rational {
    type Output = Rational;

    fn mul(self, other: Self) -> Rational {
        if let (&Small(a, b), &Small(c, d)) = (&self.0, &other.0) {
            if b == 1 && d == 1 {
                return Rational::from_coprime(i128::from(a) * i128::from(c), 1);
            }
            let (ad, cb) = (gcd(a, d), gcd(c, b));
            return Rational::from_coprime(
                i128::from(a / ad) * i128::from(c / cb),
                i128::from(b / cb) * i128::from(d / ad),
            );
        }
        let (x, y) = (self.as_big(), other.as_big());
        let (ad, cb) = (big_gcd(x.numer(), y.denom()), big_gcd(y.numer(), x.denom()));
        let numerator = &*divided(x.numer(), &ad) * &*divided(y.numer(), &cb);
        BigRational::new_raw(numerator, &*divided(x.denom(), &cb) * &*divided(y.denom(), &ad))
            .into()
    }
}

impl Neg for &Rational {
    type Output = Rational;

    fn neg(self) -> Rational {
        match &self.0 {
            Small(n, d) => Rational(Small(-n, *d)),
            Big(big) => (-&**big).into(),
        }
    }
}

impl Sub for &Rational {
    type Output = Rational;

    fn sub(self, other: Self) -> Rational {
        self + &-other
    }
}

impl Div for &Rational {
    type Output = Rational;

    fn div(self, other: Self) -> Rational {
        Mul::mul(self, &other.recip())
    }
}

impl AddAssign<&Rational> for Rational {
    fn add_assign(&mut self, other: &Rational) {
        *self = &*self + other;
    }
}

impl Ord for Rational {
    fn cmp(&self, other: &Self) -> Ordering {
        match (&self.0, &other.0) {
            (&Small(a, b), &Small(c, d)) => {
                (i128::from(a) * i128::from(d)).cmp(&(i128::from(c) * i128::from(b)))
            }
            _ => self.as_big().cmp(&other.as_big()),
        }
    }
}

impl PartialOrd for Rational {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Rational {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match &self.0 {
            Small(n, 1) => write!(f, "{n}"),
            Small(n, d) => write!(f, "{n}/{d}"),
            Big(big) => write!(f, "{big}"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn arithmetic_agrees_with_big_rationals_across_the_word_boundary() {
        let integers = [0, 1, -1, 6, -35, 1 << 32, i64::MAX, i64::MIN, i64::MIN + 1];
        let mut values = Vec::new();
        for n in integers {
            for d in integers.into_iter().filter(|&d| d != 0) {
                values.push(BigRational::new(n.into(), d.into()));
                values.push(BigRational::new(BigInt::from(n) * n * 3, d.into()));
            }
        }
        for x in &values {
            for y in &values {
                let (a, b) = (Rational::from(x.clone()), Rational::from(y.clone()));
                assert_eq!(&a + &b, (x + y).into(), "{x} + {y}");
                assert_eq!(&a - &b, (x - y).into(), "{x} - {y}");
                assert_eq!(&a * &b, (x * y).into(), "{x} * {y}");
                assert_eq!(a.cmp(&b), x.cmp(y));
            }
        }
    }

    #[test]
    fn long_numbers_have_the_greatest_common_divisor_that_the_library_finds() {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut number = || {
            (0..rng.u32(..7)).fold(BigInt::from(rng.i8(..)), |n, _| n * rng.u64(..) + rng.u8(..))
        };
        for _ in 0..5_000 {
            let common = number();
            let (a, b) = (number() * &common, number() * common);
            assert_eq!(big_gcd(&a, &b), a.gcd(&b), "{a} {b}");
        }
    }
}

//! The integers modulo a prime.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::ToPrimitive;
use once_cell::sync::Lazy;

use crate::rational::Rational;

/// Working primes lie just below 2^28, so that 255 products add up within 64 bits.
pub const PRIME_BITS: u32 = 28;
pub const LAZY_PRODUCTS: usize = 255;

/// The kernel's reduction needs 2^28 - p below this.
const GREATEST_GAP: u32 = 1 << 10;

/// The last primes only ever confirm what the others found.
const CONFIRMING: usize = 2;

static WORKING: Lazy<Vec<Field>> =
    Lazy::new(|| (1..GREATEST_GAP).filter_map(|gap| Field::new((1 << PRIME_BITS) - gap)).collect());

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Field {
    prime: u32,
}

impl Field {
    /// That of the greatest prime below 2^28.
    pub const GREATEST: Self = Self { prime: (1 << PRIME_BITS) - 57 };

    /// The fields of the odd primes, from the greatest down.
    pub fn descending() -> impl Iterator<Item = Self> {
        (1..=Self::GREATEST.prime / 2).rev().filter_map(|half| Self::new(2 * half + 1))
    }

    /// `None` unless `prime` is one.
    pub fn new(prime: u32) -> Option<Self> {
        primal_check::miller_rabin(prime.into()).then_some(Self { prime })
    }

    /// The fields in which relations are found.
    pub fn solving() -> &'static [Self] {
        &WORKING[..WORKING.len() - CONFIRMING]
    }

    /// The fields in which relations are confirmed.
    pub fn confirming() -> &'static [Self] {
        &WORKING[WORKING.len() - CONFIRMING..]
    }

    pub fn prime(self) -> u32 {
        self.prime
    }

    pub fn reduce(self, value: u64) -> u32 {
        (value % u64::from(self.prime)) as u32
    }

    pub fn integer(self, value: i64) -> u32 {
        value.rem_euclid(self.prime.into()) as u32
    }

    pub fn big_integer(self, value: &BigInt) -> u32 {
        value.mod_floor(&self.prime.into()).to_u32().expect("a residue is below the prime")
    }

    /// `None` if the prime divides the denominator.
    pub fn rational(self, value: &Rational) -> Option<u32> {
        let (numerator, denominator) = match value.to_small() {
            Some((numerator, 1)) => return Some(self.integer(numerator)),
            Some((numerator, denominator)) => (self.integer(numerator), self.integer(denominator)),
            None => {
                let big = value.to_big();
                (self.big_integer(big.numer()), self.big_integer(big.denom()))
            }
        };
        (denominator != 0).then(|| self.div(numerator, denominator))
    }

    pub fn add(self, a: u32, b: u32) -> u32 {
        let sum = a + b;
        sum.min(sum.wrapping_sub(self.prime))
    }

    pub fn neg(self, a: u32) -> u32 {
        if a == 0 { 0 } else { self.prime - a }
    }

    pub fn sub(self, a: u32, b: u32) -> u32 {
        self.add(a, self.neg(b))
    }

    pub fn mul(self, a: u32, b: u32) -> u32 {
        self.reduce(u64::from(a) * u64::from(b))
    }

    pub fn div(self, a: u32, b: u32) -> u32 {
        self.mul(a, self.integer(i64::from(b).extended_gcd(&self.prime.into()).x))
    }

    pub fn pow(self, base: u32, exponent: u32) -> u32 {
        (0..u32::BITS - exponent.leading_zeros()).rev().fold(1, |power, bit| {
            let square = self.mul(power, power);
            if exponent >> bit & 1 == 1 { self.mul(square, base) } else { square }
        })
    }
}

//! Numbers modulo a prime that the engine never uses.

use std::iter::Sum;
use std::ops::{Add, Div, Mul, Neg, Sub};

const PRIME: u64 = (1 << 31) - 1;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Residue(u64);

impl Residue {
    pub fn of(value: i64) -> Self {
        Self(value.rem_euclid(PRIME as i64) as u64)
    }

    pub fn random(rng: &mut fastrand::Rng) -> Self {
        Self(rng.u64(1..PRIME))
    }

    /// Reads `-12/5`.
    pub fn parse(text: &str) -> Self {
        match (text.strip_prefix('-'), text.split_once('/')) {
            (Some(rest), _) => -Self::parse(rest),
            (_, Some((top, bottom))) => Self::parse(top) / Self::parse(bottom),
            _ => text
                .bytes()
                .fold(Self(0), |number, digit| number * Self(10) + Self(u64::from(digit - b'0'))),
        }
    }

    pub fn pow(self, exponent: i64) -> Self {
        match exponent {
            ..0 => {
                assert_ne!(self.0, 0, "division by zero");
                self.pow(PRIME as i64 - 2).pow(-exponent)
            }
            0 => Self(1),
            _ => (self * self).pow(exponent / 2) * if exponent % 2 == 1 { self } else { Self(1) },
        }
    }
}

impl Add for Residue {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self((self.0 + other.0) % PRIME)
    }
}

impl Mul for Residue {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        Self(self.0 * other.0 % PRIME)
    }
}

impl Neg for Residue {
    type Output = Self;
    fn neg(self) -> Self {
        Self((PRIME - self.0) % PRIME)
    }
}

impl Sub for Residue {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        self.add(-other)
    }
}

impl Div for Residue {
    type Output = Self;
    fn div(self, other: Self) -> Self {
        self.mul(other.pow(-1))
    }
}

impl Sum for Residue {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self(0), Add::add)
    }
}

/// The number of independent `rows`.
pub fn rank(mut rows: Vec<Vec<Residue>>) -> usize {
    let mut rank = 0;
    while let Some(pivot) = rows.pop() {
        let Some(column) = pivot.iter().position(|entry| entry.0 != 0) else { continue };
        let inverse = pivot[column].pow(-1);
        for row in &mut rows {
            let ratio = row[column] * inverse;
            row.iter_mut().zip(&pivot).for_each(|(own, &other)| *own = *own - ratio * other);
        }
        rank += 1;
    }
    rank
}

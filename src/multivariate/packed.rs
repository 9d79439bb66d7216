//! The exponents of a monomial, eight to a word, so that one addition multiplies two monomials.
//!
//! Each exponent has 15 bits and a guard bit. Variable 0 is the most significant, so words compare
//! as monomials do in the lexicographic order.

use std::hash::{Hash, Hasher};

const LANES: usize = 8;
const GUARDS: u128 = 0x8000_8000_8000_8000_8000_8000_8000_8000;

pub const GREATEST_EXPONENT: u32 = 0x7fff;

#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct PowerProduct {
    first: u128,
    /// The words of the variables from 8 up. The last is not zero.
    rest: Option<Box<[u128]>>,
}

fn shift(variable: usize) -> usize {
    16 * (LANES - 1 - variable % LANES)
}

/// All ones in each lane in which `a` is at least `b`.
#[inline]
fn at_least(a: u128, b: u128) -> u128 {
    let guards = ((a | GUARDS) - b) & GUARDS;
    guards | (guards - (guards >> 15))
}

impl PowerProduct {
    /// `exponent` is at most [`GREATEST_EXPONENT`].
    pub fn power(variable: usize, exponent: u32) -> Self {
        debug_assert!(exponent <= GREATEST_EXPONENT);
        let word = u128::from(exponent) << shift(variable);
        if variable < LANES || exponent == 0 {
            return Self { first: word, rest: None };
        }
        let mut rest = vec![0; variable / LANES];
        rest[variable / LANES - 1] = word;
        Self { first: 0, rest: Some(rest.into()) }
    }

    #[inline]
    fn rest(&self) -> &[u128] {
        self.rest.as_deref().unwrap_or_default()
    }

    pub fn words(&self) -> usize {
        1 + self.rest().len()
    }

    pub fn is_one(&self) -> bool {
        self.first == 0 && self.rest.is_none()
    }

    #[inline]
    pub fn exponent(&self, variable: usize) -> u32 {
        let word = match variable / LANES {
            0 => self.first,
            at => self.rest().get(at - 1).copied().unwrap_or(0),
        };
        u32::from((word >> shift(variable)) as u16)
    }

    /// The variables that occur, in order, with their exponents.
    pub fn iter(&self) -> impl Iterator<Item = (usize, u32)> {
        let (mut word, mut at) = (self.first, 0);
        std::iter::from_fn(move || {
            while word == 0 {
                word = *self.rest().get(at)?;
                at += 1;
            }
            let lane = word.leading_zeros() as usize / 16;
            let exponent = word >> shift(lane);
            word ^= exponent << shift(lane);
            Some((at * LANES + lane, exponent as u32))
        })
    }

    #[inline]
    fn joined(&self, other: &Self, join: impl Fn(u128, u128) -> u128) -> Self {
        let first = join(self.first, other.first);
        if self.rest.is_none() && other.rest.is_none() {
            return Self { first, rest: None };
        }
        let (own, theirs) = (self.rest(), other.rest());
        let word = |words: &[u128], at: usize| words.get(at).copied().unwrap_or(0);
        let joined = |at| join(word(own, at), word(theirs, at));
        let last = (0..own.len().max(theirs.len())).rfind(|&at| joined(at) != 0);
        Self { first, rest: last.map(|last| (0..last + 1).map(joined).collect()) }
    }

    /// The caller must see to it that no product that is kept has [overflowed](Self::overflows).
    #[inline]
    pub fn times(&self, other: &Self) -> Self {
        self.joined(other, |a, b| a + b)
    }

    pub fn overflows(&self) -> bool {
        self.rest().iter().fold(self.first, |all, word| all | word) & GUARDS != 0
    }

    #[inline]
    pub fn divides(&self, other: &Self) -> bool {
        let fits = |own: u128, theirs: u128| ((theirs | GUARDS) - own) & GUARDS == GUARDS;
        fits(self.first, other.first)
            && self.rest().len() <= other.rest().len()
            && self.rest().iter().zip(other.rest()).all(|(&own, &theirs)| fits(own, theirs))
    }

    /// `divisor` must divide this.
    #[inline]
    pub fn over(&self, divisor: &Self) -> Self {
        self.joined(divisor, |a, b| a - b)
    }

    #[inline]
    pub fn gcd(&self, other: &Self) -> Self {
        self.joined(other, |a, b| a ^ ((a ^ b) & at_least(a, b)))
    }

    #[inline]
    pub fn lcm(&self, other: &Self) -> Self {
        self.joined(other, |a, b| b ^ ((a ^ b) & at_least(a, b)))
    }

    pub fn without(&self, variable: usize) -> Self {
        self.over(&Self::power(variable, self.exponent(variable)))
    }
}

impl Hash for PowerProduct {
    /// A word is mostly zeros, with its few bits at the top. A folded product spreads them.
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        let folded = |word: u128| {
            let high = (word >> 64) as u64 ^ 0x9e37_79b9_7f4a_7c15;
            let product = u128::from(high) * u128::from(word as u64 ^ 0xc2b2_ae3d_27d4_eb4f);
            (product >> 64) as u64 ^ product as u64
        };
        state.write_u64(folded(self.first));
        self.rest().iter().for_each(|&word| state.write_u64(folded(word)));
    }
}

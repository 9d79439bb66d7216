//! From residues to rationals: the Chinese remainder theorem, then Monagan's maximal quotient
//! reconstruction. What it returns is a guess, to be confirmed in other fields.

use itertools::iproduct;
use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive, Zero};

use super::{Field, Row};
use crate::rational::Rational;

/// A fraction is believed if it is this many times smaller than the modulus allows.
const MARGIN: u32 = 1 << 9;

/// A residue is believed to be a whole number if it is this many bits shorter than the modulus.
const WHOLE_MARGIN_BITS: u32 = 20;

/// The entries of `unit` times `wholes` that are not zero.
pub fn scaled_row(wholes: Vec<BigInt>, unit: &Rational) -> Row {
    let entries = (0..).zip(wholes).filter(|(_, whole)| !whole.is_zero());
    entries.map(|(at, whole)| (at, unit * &whole.into())).collect()
}

/// A vector known modulo more and more primes, or powers of one.
pub struct Lift {
    modulus: BigInt,
    residues: Vec<BigInt>,
}

impl Lift {
    pub fn new(length: usize) -> Self {
        Self { modulus: 1.into(), residues: vec![BigInt::ZERO; length] }
    }

    pub fn include(&mut self, field: Field, residues: &[u32]) {
        let inverse = field.div(1, field.big_integer(&self.modulus));
        for (known, &residue) in self.residues.iter_mut().zip(residues) {
            if residue != 0 || !known.is_zero() {
                let step = field.mul(field.sub(residue, field.big_integer(known)), inverse);
                *known += &self.modulus * step;
            }
        }
        self.modulus *= field.prime();
    }

    /// Adds the next digit of each entry, in the base of the field's prime.
    pub fn append(&mut self, field: Field, digits: &[u32]) {
        for (known, &digit) in self.residues.iter_mut().zip(digits) {
            *known += &self.modulus * digit;
        }
        self.modulus *= field.prime();
    }

    /// The entries that are not zero, if all look like small fractions.
    pub fn guess(&self) -> Option<Vec<(u32, Rational)>> {
        let over_one = || {
            let (numerators, denominator) = self.over_one_denominator()?;
            Some(scaled_row(numerators, &Rational::from(denominator).recip()))
        };
        over_one().or_else(|| self.each_alone()).or_else(|| self.over_smooth_denominator())
    }

    /// The numerators and their positive denominator. Once a few entries have shown that, the others
    /// need no reconstruction.
    pub fn over_one_denominator(&self) -> Option<(Vec<BigInt>, BigInt)> {
        let (mut denominator, small) = (BigInt::from(1), &self.modulus >> WHOLE_MARGIN_BITS);
        let mut numerators: Vec<BigInt> = Vec::with_capacity(self.residues.len());
        for residue in &self.residues {
            let scaled = (residue * &denominator + &small) % &self.modulus - &small;
            if scaled <= small {
                numerators.push(scaled);
                continue;
            }
            let (numerator, more) = self.fraction(&scaled)?.to_big().into_raw();
            numerators.iter_mut().for_each(|known| *known *= &more);
            numerators.push(numerator);
            denominator *= more;
            if denominator > small {
                return None;
            }
        }
        Some((numerators, denominator))
    }

    fn fraction(&self, residue: &BigInt) -> Option<Rational> {
        match (residue.to_i128(), self.modulus.to_i128()) {
            (Some(residue), Some(modulus)) => reconstruct(residue, modulus),
            _ => reconstruct(residue.clone(), self.modulus.clone()),
        }
    }

    /// Coefficients share a denominator of small primes. Searching for it spends no bits of the
    /// modulus on denominators, which saves about one prime in three.
    fn over_smooth_denominator(&self) -> Option<Vec<(u32, Rational)>> {
        let modulus = self.modulus.to_i64()?;
        let residues = self.residues.iter().map(|residue| residue.to_i128());
        let entries: Vec<_> =
            (0..).zip(residues).filter_map(|(at, r)| Some((at, r.filter(|&r| r != 0)?))).collect();
        let powers = |prime: i64, top| (0..=top).map(move |exponent| prime.pow(exponent));
        let mut denominators =
            iproduct!(powers(5, 2), powers(3, 10), powers(2, 36)).map(|(a, b, c)| a * b * c);
        denominators.find_map(|denominator| {
            let fraction = |&(at, residue): &(u32, i128)| {
                let scaled = (residue * i128::from(denominator) % i128::from(modulus)) as i64;
                let numerator = if scaled > modulus / 2 { scaled - modulus } else { scaled };
                (numerator.abs() < modulus / 4).then_some((at, numerator))
            };
            let numerators: Vec<_> = entries.iter().map(fraction).collect::<Option<_>>()?;
            Some(
                numerators.into_iter().map(|(at, n)| (at, Rational::new(n, denominator))).collect(),
            )
        })
    }

    fn each_alone(&self) -> Option<Vec<(u32, Rational)>> {
        let entries = (0..).zip(&self.residues).filter(|(_, residue)| !residue.is_zero());
        entries.map(|(at, residue)| Some((at, self.fraction(residue)?))).collect()
    }
}

fn reconstruct<T>(residue: T, modulus: T) -> Option<Rational>
where
    T: Integer + Signed + Clone + From<u32> + Into<BigInt>,
{
    // Each remainder r is congruent to t times the residue.
    let (mut previous, mut current) = ((modulus, T::zero()), (residue, T::one()));
    let (mut best, mut greatest) = (None, T::from(MARGIN));
    while !current.0.is_zero() && previous.0 > greatest {
        let (quotient, remainder) = previous.0.div_rem(&current.0);
        let next = (remainder, previous.1 - quotient.clone() * current.1.clone());
        if quotient > greatest {
            (best, greatest) = (Some(current.clone()), quotient);
        }
        (previous, current) = (current, next);
    }
    let (numerator, denominator) = best.filter(|(r, t)| r.gcd(t).is_one())?;
    let numerator = numerator * denominator.signum();
    Some(BigRational::new_raw(numerator.into(), denominator.abs().into()).into())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn planted_fractions_come_back_once_there_are_enough_primes() {
        let huge = &Rational::new(-7, 3).pow(41) + &Rational::ONE;
        let planted = [Rational::new(-49, 384), Rational::ZERO, 5.into(), huge.clone()];
        let mut lift = Lift::new(planted.len());
        for &field in &Field::solving()[..8] {
            lift.include(field, &planted.each_ref().map(|value| field.rational(value).unwrap()));
        }
        assert_eq!(
            lift.guess(),
            Some(vec![(0, Rational::new(-49, 384)), (2, 5.into()), (3, huge)])
        );
    }

    #[test]
    fn a_shared_smooth_denominator_costs_no_bits() {
        let mut rng = fastrand::Rng::with_seed(1);
        let planted: Vec<_> =
            (0..100).map(|at| (at, Rational::new(rng.i64(1..1 << 25), 81 << 16))).collect();
        let (mut lift, field) = (Lift::new(planted.len()), Field::solving()[0]);
        lift.include(
            field,
            &planted.iter().map(|(_, value)| field.rational(value).unwrap()).collect::<Vec<_>>(),
        );
        assert_eq!(lift.guess(), Some(planted));
    }
}

//! Polynomials in numbered variables over the integers: sums of products, exact division, greatest
//! common divisors and factors.

mod dense;
mod divide;
mod effort;
mod factor;
mod gcd;
mod grid;
mod interpolate;
mod multiply;
mod packed;
mod split;
#[cfg(test)]
mod tests;
mod whole;

use std::collections::BTreeMap;

pub use effort::Effort;
use effort::SPARSE_STEPS;
pub use packed::{GREATEST_EXPONENT, PowerProduct};
pub use whole::Whole;

use crate::error::{Error, Result, Stop};
use crate::modular::Field;

/// The terms in falling lexicographic order, so that the first leads. No coefficient is zero.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Multivariate(Vec<(PowerProduct, Whole)>);

pub fn exponent_too_great() -> Error {
    Error::stopped(Stop::FallBack, format!("an exponent is past the limit of {GREATEST_EXPONENT}"))
}

impl Multivariate {
    /// The sum of terms in any order.
    pub fn new(mut terms: Vec<(PowerProduct, Whole)>) -> Self {
        terms.sort_unstable_by(|a, b| b.0.cmp(&a.0));
        terms.dedup_by(|later, first| {
            let are_alike = later.0 == first.0;
            if are_alike {
                first.1.add(&later.1);
            }
            are_alike
        });
        terms.retain(|(_, coefficient)| !coefficient.is_zero());
        Self(terms)
    }

    pub fn term(monomial: PowerProduct, coefficient: Whole) -> Self {
        Self(if coefficient.is_zero() { Vec::new() } else { vec![(monomial, coefficient)] })
    }

    pub fn one() -> Self {
        Self::term(PowerProduct::default(), Whole::ONE)
    }

    pub fn variable(variable: usize) -> Self {
        Self::term(PowerProduct::power(variable, 1), Whole::ONE)
    }

    pub fn terms(&self) -> &[(PowerProduct, Whole)] {
        &self.0
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub fn is_constant(&self) -> bool {
        self.0.first().is_none_or(|(monomial, _)| monomial.is_one())
    }

    pub fn is_one(&self) -> bool {
        matches!(&self.0[..], [(monomial, Whole::Small(1))] if monomial.is_one())
    }

    /// The greatest exponent of each variable.
    pub fn degrees(&self) -> PowerProduct {
        self.0.iter().fold(PowerProduct::default(), |all, (monomial, _)| all.lcm(monomial))
    }

    /// The least exponent of each variable.
    pub fn lowest(&self) -> PowerProduct {
        let last = self.0.last().map(|(monomial, _)| monomial.clone()).unwrap_or_default();
        if last.is_one() { last } else { self.0.iter().fold(last, |all, term| all.gcd(&term.0)) }
    }

    /// The length of the longest coefficient.
    pub fn bits(&self) -> u64 {
        self.0.iter().map(|(_, coefficient)| coefficient.bits()).max().unwrap_or(0)
    }

    /// The memory that it takes, roughly.
    pub fn bytes(&self) -> usize {
        self.0.iter().map(|(monomial, number)| term_bytes(monomial.words(), number.bits())).sum()
    }

    /// The product with one term other than zero.
    pub fn scaled(&self, monomial: &PowerProduct, factor: &Whole) -> Result<Self> {
        let term =
            |(own, number): &(PowerProduct, Whole)| (own.times(monomial), number.times(factor));
        Self(self.0.iter().map(term).collect()).checked()
    }

    fn checked(self) -> Result<Self> {
        let overflows = self.0.iter().any(|(monomial, _)| monomial.overflows());
        if overflows { Err(exponent_too_great()) } else { Ok(self) }
    }

    /// The quotient by a monomial that divides every term.
    pub fn lowered(mut self, monomial: &PowerProduct) -> Self {
        if !monomial.is_one() {
            self.0.iter_mut().for_each(|(own, _)| *own = own.over(monomial));
        }
        self
    }

    /// An integer, and the quotient by it, whose coefficients are coprime and start with a plus.
    pub fn primitive(mut self) -> (Whole, Self) {
        let mut content = Whole::ZERO;
        for (_, coefficient) in &self.0 {
            content = content.gcd(coefficient);
            if content == Whole::ONE {
                break;
            }
        }
        if self.0.first().is_some_and(|(_, leading)| leading.is_negative()) {
            content = content.negated();
        }
        if content != Whole::ONE {
            for (_, coefficient) in &mut self.0 {
                *coefficient = coefficient.exact_quotient(&content).expect("the content divides");
            }
        }
        (content, self)
    }

    pub fn derivative(&self, variable: usize) -> Self {
        let unit = PowerProduct::power(variable, 1);
        let term = |(monomial, number): &(PowerProduct, Whole)| match monomial.exponent(variable) {
            0 => None,
            exponent => Some((monomial.over(&unit), number.times(&Whole::Small(exponent.into())))),
        };
        Self(self.0.iter().filter_map(term).collect())
    }

    /// The coefficients of the powers of `variable`, by exponent. None is zero.
    pub fn coefficients(&self, variable: usize) -> BTreeMap<u32, Self> {
        let mut coefficients = BTreeMap::<_, Self>::new();
        for (monomial, number) in &self.0 {
            let coefficient = coefficients.entry(monomial.exponent(variable)).or_default();
            coefficient.0.push((monomial.without(variable), number.clone()));
        }
        coefficients
    }

    /// The value where each variable has its residue in `point`.
    pub fn residue(&self, point: &[u32], field: Field) -> u32 {
        self.0.iter().fold(0, |sum, (monomial, number)| {
            field.add(sum, field.mul(number.residue(field), value_at(monomial, point, field)))
        })
    }
}

fn term_bytes(words: usize, bits: u64) -> usize {
    let big = if bits < 64 { 0 } else { 64 + bits as usize / 8 };
    size_of::<(PowerProduct, Whole)>() + if words > 1 { 16 * words } else { 0 } + big
}

fn value_at(monomial: &PowerProduct, point: &[u32], field: Field) -> u32 {
    monomial.iter().fold(1, |all, (variable, n)| field.mul(all, field.pow(point[variable], n)))
}

//! Polynomials in connected invariants, with exact coefficients.

mod atom;
mod coefficient;
mod connected;
mod enclosed;
mod factored;
mod integral;
mod invariant;
mod multinomial;
mod powers;
mod rational_function;
mod shared;
mod sparse;
mod state;
mod term;
mod univariate;

use std::borrow::Cow;
use std::hash::BuildHasher;

use indexmap::IndexMap;
use indexmap::map::raw_entry_v1::{RawEntryApiV1, RawEntryMut};
use rustc_hash::FxBuildHasher;

pub use atom::Atom;
pub use coefficient::Coefficient;
pub use connected::Connected;
pub use enclosed::{Enclosed, Structure};
pub use factored::Factored;
pub use invariant::{Invariant, Product, Size};
pub use powers::Powers;
pub use sparse::{Ground, Sparse, is_multiple};
pub use state::{Finished, Twins};
pub use term::{Monomial, Term};

use crate::error::Result;
use crate::limits::{self, Budget};
use crate::rational::Rational;

/// A sum of terms, none of them zero, in no order. They lie side by side, so a pass is quick.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Polynomial(IndexMap<Monomial, Coefficient, FxBuildHasher>);

impl Polynomial {
    pub fn of(term: impl Into<Term>) -> Self {
        let Term { monomial, coefficient } = term.into();
        Self((!coefficient.is_zero()).then_some((monomial, coefficient)).into_iter().collect())
    }

    pub fn with_capacity(terms: usize) -> Self {
        Self(IndexMap::with_capacity_and_hasher(terms, FxBuildHasher))
    }

    pub fn one() -> Self {
        Self::of(Term::one())
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub fn iter(&self) -> impl Iterator<Item = (&Monomial, &Coefficient)> {
        self.0.iter()
    }

    /// The real and imaginary parts, if it holds only numbers, signs and curvature scalars.
    pub fn complex_parts(&self) -> Option<[Self; 2]> {
        let mut parts = [Self::default(), Self::default()];
        for mut term in self.clone().into_terms() {
            let is_imaginary =
                !term.monomial.scalars.take(|atom| *atom == Atom::ImaginaryUnit).is_one();
            if !term.monomial.scalars.bases().all(|atom| matches!(atom, Atom::Sign(_))) {
                return None;
            }
            parts[usize::from(is_imaginary)].0.insert(term.monomial, term.coefficient);
        }
        Some(parts)
    }

    pub fn contains(&self, monomial: &Monomial) -> bool {
        self.0.contains_key(monomial)
    }

    /// The terms of a polynomial that has only invariants and numbers.
    pub fn numeric_terms(&self) -> impl Iterator<Item = (&Product, &Rational)> {
        self.iter().map(|(monomial, coefficient)| {
            (&monomial.invariants, coefficient.as_number().expect("the coefficients are numbers"))
        })
    }

    pub fn into_terms(self) -> impl Iterator<Item = Term> {
        self.0.into_iter().map(|(monomial, coefficient)| Term { monomial, coefficient })
    }

    /// The term, if there is exactly one.
    pub fn as_term(&self) -> Option<Term> {
        let (monomial, coefficient) = self.iter().next().filter(|_| self.len() == 1)?;
        Some(Term { monomial: monomial.clone(), coefficient: coefficient.clone() })
    }

    /// The value, if it is a rational number.
    pub fn as_number(&self) -> Option<Rational> {
        if self.is_zero() {
            return Some(Rational::ZERO);
        }
        self.as_term().filter(|term| term.monomial.is_one())?.coefficient.as_number().cloned()
    }

    /// Every invariant, once for each term that has it.
    pub fn invariants(&self) -> impl Iterator<Item = &Invariant> {
        self.0.keys().flat_map(|monomial| monomial.invariants.bases())
    }

    pub fn atoms(&self) -> impl Iterator<Item = &Atom> {
        self.0.keys().flat_map(|monomial| monomial.scalars.bases())
    }

    pub fn retain(&mut self, mut keep: impl FnMut(&Monomial, &Coefficient) -> bool) {
        self.0.retain(|monomial, coefficient| keep(monomial, coefficient));
    }

    /// Removes the terms whose monomials are `chosen`, and gives them.
    pub fn take_terms(&mut self, chosen: impl Fn(&Monomial) -> bool) -> Vec<Term> {
        // Extraction rebuilds the table, even if it takes nothing.
        let Some(first) = self.0.keys().position(&chosen) else { return Vec::new() };
        let taken = self.0.extract_if(first.., |monomial, _| chosen(monomial));
        taken.map(|(monomial, coefficient)| Term { monomial, coefficient }).collect()
    }

    /// The same, as a polynomial. If all are chosen, none is moved.
    pub fn split_off(&mut self, chosen: impl Fn(&Monomial) -> bool) -> Self {
        if self.0.keys().all(&chosen) {
            return std::mem::take(self);
        }
        Self(self.take_terms(chosen).into_iter().map(|t| (t.monomial, t.coefficient)).collect())
    }

    pub fn add_term(&mut self, monomial: Monomial, coefficient: Coefficient) -> Result<()> {
        self.accumulate(Cow::Owned(monomial), &coefficient)
    }

    /// Copies the term only if its monomial is new.
    pub fn add_borrowed(&mut self, term: &Term) -> Result<()> {
        self.accumulate(Cow::Borrowed(&term.monomial), &term.coefficient)
    }

    #[inline]
    fn accumulate(&mut self, monomial: Cow<Monomial>, coefficient: &Coefficient) -> Result<()> {
        if coefficient.is_zero() {
            return Ok(());
        }
        let hash = FxBuildHasher.hash_one(&*monomial);
        match self.0.raw_entry_mut_v1().from_key_hashed_nocheck(hash, &*monomial) {
            RawEntryMut::Vacant(entry) => {
                entry.insert_hashed_nocheck(hash, monomial.into_owned(), coefficient.clone());
                coefficient.check_size().and(limits::check_terms(self.len()))
            }
            RawEntryMut::Occupied(mut entry) => {
                let sum = entry.get_mut();
                *sum = sum.plus(coefficient);
                if !sum.is_zero() {
                    return sum.check_size();
                }
                entry.swap_remove();
                Ok(())
            }
        }
    }

    pub fn push(&mut self, term: Term) -> Result<()> {
        self.add_term(term.monomial, term.coefficient)
    }

    pub fn negate_terms(&mut self, chosen: impl Fn(&Monomial) -> bool) {
        for (_, coefficient) in self.0.iter_mut().filter(|(monomial, _)| chosen(monomial)) {
            *coefficient = coefficient.negated();
        }
    }

    pub fn add(&mut self, mut other: Self) -> Result<()> {
        if other.len() > self.len() {
            std::mem::swap(self, &mut other);
        }
        other.into_terms().try_for_each(|term| self.push(term))
    }

    /// Adds `factor` times `other`.
    pub fn add_multiple(&mut self, other: &Self, factor: &Term) -> Result<()> {
        other.iter().try_for_each(|(monomial, coefficient)| {
            let mut term = factor.clone();
            term.multiply(monomial, coefficient);
            self.push(term)
        })
    }

    /// The number of distinct factors, summed over the terms.
    pub fn bases(&self) -> usize {
        self.0.keys().map(|monomial| monomial.invariants.len() + monomial.scalars.len()).sum()
    }

    /// The steps that one pass over the terms takes.
    pub fn weight(&self) -> usize {
        self.0.values().map(Coefficient::weight).sum::<usize>() + self.bases() * 2 / 3
    }

    pub fn times(&self, other: &Self, budget: &Budget) -> Result<Self> {
        let (short, long) = if self.len() < other.len() { (self, other) } else { (other, self) };
        // One pass is free: it costs no more than reading the terms did.
        let passes = short.len().saturating_sub(1);
        budget.spend(
            (long.weight() + long.len() * short.weight() / short.len().max(1))
                .saturating_mul(passes)
                / 2,
        )?;
        let mut product = Self::default();
        for (monomial, coefficient) in short.iter() {
            let factor = Term { monomial: monomial.clone(), coefficient: coefficient.clone() };
            product.add_multiple(long, &factor)?;
        }
        Ok(product)
    }

    /// A power that is not negative.
    pub fn pow(&self, exponent: i64, budget: &Budget) -> Result<Self> {
        limits::exponent(1, exponent)?;
        match self.as_term() {
            Some(term) => Ok(Self::of(term.pow(exponent, budget)?)),
            None if self.is_cheap_to_expand(exponent, budget) => self.multinomial(exponent, budget),
            None => (0..exponent).try_fold(Self::one(), |power, _| power.times(self, budget)),
        }
    }
}

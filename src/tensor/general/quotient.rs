//! Scalars modulo the constant multiples of a few sums.
//!
//! No symbol is divided by, since the result would not show it. So m φ + λ φ³ turns m² φ into
//! −m λ φ³, but leaves φ, which is the same only if m is not 0. A sum is unique if it has none of
//! the leading *shapes*, the monomials without their constants: here, φ.

use std::cmp::Reverse;

use super::action::{Coupling, coupling, function_in};
use super::stages::stage_of;
use crate::error::Result;
use crate::limits::Budget;
use crate::polynomial::{Atom, Coefficient, Monomial, Polynomial, Powers, Term};
use crate::tensor::Context;
use crate::tensor::calculus::Calculus;

struct Divisor {
    /// Its leading term is `constants` times `shape`. No constant has a negative exponent.
    sum: Polynomial,
    shape: Monomial,
    constants: Powers<Atom>,
}

#[derive(Default)]
pub struct Quotient(Vec<Divisor>);

/// Parts monomials into their shapes and their constants.
struct Splitter<'a> {
    context: &'a Context<'a>,
    calculus: Calculus<'a>,
}

impl<'a> Splitter<'a> {
    fn new(context: &'a Context<'a>) -> Self {
        Self { context, calculus: Calculus::new(context) }
    }

    fn split(&mut self, monomial: &Monomial) -> Result<(Monomial, Powers<Atom>)> {
        let (mut shape, mut constants) = (monomial.clone(), Powers::default());
        for (atom, count) in monomial.scalars.iter() {
            if coupling(self.context, &atom.clone().into(), &mut self.calculus)?
                == Coupling::Constant
            {
                shape.scalars.multiply_by(atom.clone(), -count);
                constants.multiply_by(atom.clone(), count);
            }
        }
        Ok((shape, constants))
    }

    /// The constant that multiplies `shape` in `sum`.
    fn multiple(&mut self, sum: &Polynomial, shape: &Monomial) -> Result<Polynomial> {
        let mut multiple = Polynomial::default();
        for (monomial, coefficient) in sum.iter() {
            let (own, scalars) = self.split(monomial)?;
            if own == *shape {
                multiple
                    .add_term(Monomial { scalars, ..Monomial::default() }, coefficient.clone())?;
            }
        }
        Ok(multiple)
    }

    /// `sum`, scaled so that it can divide others. `None` for 0. Its leading term is one with a
    /// function if there is any, since those have a notice anyway, and else one of the first stage.
    fn divisor(&mut self, sum: &Polynomial) -> Result<Option<Divisor>> {
        let (mut terms, mut below) = (Vec::new(), Powers::default());
        for (monomial, coefficient) in sum.iter() {
            let (shape, constants) = self.split(monomial)?;
            for (atom, count) in constants.iter() {
                below.multiply_by(atom.clone(), (-count - below.exponent(atom)).max(0));
            }
            let term = Term { monomial: shape.clone(), coefficient: 1.into() };
            let is_polynomial = function_in(self.context, &term)?.monomial.is_one();
            terms.push((
                (is_polynomial, stage_of(self.context, &term)?, shape),
                constants,
                coefficient,
            ));
        }
        // This order of the constants is kept by multiplication, so that division ends.
        let lexicographic = |constants: &Powers<Atom>| -> Vec<_> {
            constants.iter().map(|(atom, count)| (Reverse(atom.clone()), count)).collect()
        };
        terms.iter_mut().for_each(|(_, constants, _)| constants.multiply(&below));
        terms.sort_by_cached_key(|(key, own, _)| (key.clone(), Reverse(lexicographic(own))));
        let Some((key, constants, coefficient)) = terms.first() else { return Ok(None) };
        let (mut scale, mut constants) = (Term::from(coefficient.recip()), constants.clone());
        scale.monomial.scalars = below;
        if terms.get(1).is_none_or(|(next, ..)| next != key) {
            let units = constants.take(|atom| matches!(atom, Atom::Sign(_) | Atom::ImaginaryUnit));
            units.iter().for_each(|(atom, count)| scale.multiply_atom(atom, -count));
        }
        let mut monic = Polynomial::default();
        monic.add_multiple(sum, &scale)?;
        Ok(Some(Divisor { sum: monic, shape: key.2.clone(), constants }))
    }
}

impl Divisor {
    fn leading(&self) -> Term {
        let mut term = Term { monomial: self.shape.clone(), coefficient: 1.into() };
        term.monomial.scalars.multiply(&self.constants);
        term
    }
}

impl Quotient {
    /// Declares that `sum` is dropped. Says whether that did not follow from the earlier ones.
    pub fn insert(&mut self, mut sum: Polynomial, context: &Context) -> Result<bool> {
        self.reduce(&mut sum, context)?;
        let mut splitter = Splitter::new(context);
        let Some(new) = splitter.divisor(&sum)? else { return Ok(false) };
        // From m φ + x and n φ + y follows n x − m y, whose leading shape is another.
        let mut implied = Polynomial::default();
        if let Some(old) = self.0.iter().find(|old| old.shape == new.shape) {
            let budget = Budget::new(context.monitor);
            implied = splitter.multiple(&old.sum, &old.shape)?.times(&new.sum, &budget)?;
            let other = splitter.multiple(&new.sum, &old.shape)?.times(&old.sum, &budget)?;
            implied.add_multiple(&other, &Coefficient::from(-1).into())?;
        }
        self.0.push(new);
        self.insert(implied, context).map(|_| true)
    }

    /// Reduces the lower terms of each sum by all the others. The sums were random combinations,
    /// and this removes the random numbers.
    pub fn reduce_tails(&mut self, context: &Context) -> Result<()> {
        for at in 0..self.0.len() {
            let (leading, mut tail) = (self.0[at].leading(), self.0[at].sum.clone());
            tail.retain(|monomial, _| *monomial != leading.monomial);
            self.reduce(&mut tail, context)?;
            tail.push(leading)?;
            self.0[at].sum = tail;
        }
        Ok(())
    }

    pub fn reduce(&self, sum: &mut Polynomial, context: &Context) -> Result<()> {
        let (mut splitter, budget) = (Splitter::new(context), Budget::new(context.monitor));
        let mut is_due = !self.0.is_empty();
        while std::mem::take(&mut is_due) {
            for divisor in &self.0 {
                let mut multiple = splitter.multiple(sum, &divisor.shape)?;
                multiple.retain(|own, _| {
                    divisor.constants.iter().all(|(atom, n)| own.scalars.exponent(atom) >= n)
                });
                let mut scale = Term::from(Coefficient::from(-1));
                divisor.constants.iter().for_each(|(atom, n)| scale.multiply_atom(atom, -n));
                budget.spend(multiple.len())?;
                sum.add_multiple(&multiple.times(&divisor.sum, &budget)?, &scale)?;
                is_due |= !multiple.is_zero();
            }
        }
        Ok(())
    }

    /// One of the sums, if dividing by its constants would change the reduced `sum`.
    pub fn unapplied(&self, sum: &Polynomial, context: &Context) -> Result<Option<&Polynomial>> {
        let mut splitter = Splitter::new(context);
        for divisor in &self.0 {
            if !splitter.multiple(sum, &divisor.shape)?.is_zero() {
                return Ok(Some(&divisor.sum));
            }
        }
        Ok(None)
    }
}

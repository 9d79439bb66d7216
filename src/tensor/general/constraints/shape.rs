//! Sums whose terms are sorted by the ranking of their tensors.
//!
//! The *shape* of a term is its tensors and its powers of scalar fields. Its other factors, such as
//! constants and functions, are its coefficient.

use std::cmp::{Ordering, Reverse};
use std::collections::BTreeMap;
use std::sync::Arc;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::super::action::{Coupling, coupling};
use super::super::given::{Makeup, Vanishing};
use super::Constraints;
use crate::canonical::Contraction;
use crate::error::Result;
use crate::expr::Index;
use crate::general::{Preference, Session, traced_rank};
use crate::polynomial::{Atom, Monomial, Polynomial, Powers, Term};
use crate::settings::Modulo;
use crate::tensor::Context;
use crate::tensor::calculus::Calculus;
use crate::tensor::terms::{Reach, free_indices, scalar_field, spell};

pub struct RankedShape {
    /// The terms that the cores will reduce rank lowest, so that no relation is spent on them.
    is_ours: bool,
    pub makeup: Makeup,
    /// Among the shapes of one makeup, equations keep the least by these two.
    preference: Option<Preference>,
    merits: Reverse<(usize, [usize; 2], i64)>,
    pub monomial: Monomial,
    pub tensors: Contraction,
    pub free: Vec<Index>,
    /// Whether it has a function of the fields. Only a shape modulo divergences can.
    pub has_function: bool,
}

impl RankedShape {
    fn key(&self) -> impl Ord {
        (self.is_ours, &self.makeup, &self.preference, &self.merits, &self.monomial)
    }
}

impl PartialEq for RankedShape {
    fn eq(&self, other: &Self) -> bool {
        self.monomial == other.monomial
    }
}

impl Eq for RankedShape {}

impl Ord for RankedShape {
    fn cmp(&self, other: &Self) -> Ordering {
        if std::ptr::eq(self, other) { Ordering::Equal } else { self.key().cmp(&other.key()) }
    }
}

impl PartialOrd for RankedShape {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// Makes each shape once.
pub struct Shaper<'a> {
    context: &'a Context<'a>,
    /// The core whose preference among the terms of one makeup is followed, if any.
    guide: Option<Session<'a>>,
    /// Modulo divergences a function of the fields is part of the shape, since f ∇_a v^a is no divergence.
    modulo: Modulo,
    /// If there are any, the terms that they cannot bear on are left to the cores.
    constraints: Option<&'a Constraints>,
    shapes: FxHashMap<Monomial, Arc<RankedShape>>,
}

impl<'a> Shaper<'a> {
    pub fn new(context: &'a Context<'a>) -> Self {
        Self {
            context,
            guide: None,
            modulo: Modulo::Nothing,
            constraints: None,
            shapes: FxHashMap::default(),
        }
    }

    /// One that ranks as the systems of the general core do.
    pub fn guided(
        context: &'a Context<'a>,
        modulo: Modulo,
        constraints: Option<&'a Constraints>,
    ) -> Result<Self> {
        let guide = Some(Session::new(context.core(Modulo::Nothing)?, context.monitor));
        Ok(Self { guide, modulo, constraints, ..Self::new(context) })
    }

    /// The shape of `term`, and its coefficient.
    pub fn split(&mut self, term: Term) -> Result<(Arc<RankedShape>, Term)> {
        let (mut shape, mut scalar) = (Monomial::default(), Term::from(term.coefficient));
        let mut has_function = false;
        for (invariant, exponent) in term.monomial.invariants.iter() {
            let is_shape = exponent > 0 || self.modulo != Modulo::Nothing;
            has_function |= is_shape && exponent < 0;
            let part = if is_shape { &mut shape } else { &mut scalar.monomial };
            part.invariants.multiply_by(invariant.clone(), exponent);
        }
        for (atom, exponent) in term.monomial.scalars.iter() {
            let is_tensor = exponent > 0
                && (atom.component().is_some() || scalar_field(self.context, atom)?.is_some());
            let is_function = !is_tensor && self.modulo != Modulo::Nothing && self.varies(atom)?;
            has_function |= is_function;
            let part = if is_tensor || is_function { &mut shape } else { &mut scalar.monomial };
            part.scalars.multiply_by(atom.clone(), exponent);
        }
        if let Some(known) = self.shapes.get(&shape) {
            return Ok((known.clone(), scalar));
        }
        let new = Arc::new(self.described(shape.clone(), has_function)?);
        self.shapes.insert(shape, new.clone());
        Ok((new, scalar))
    }

    fn varies(&self, atom: &Atom) -> Result<bool> {
        let calculus = &mut Calculus::new(self.context);
        Ok(coupling(self.context, &atom.clone().into(), calculus)? != Coupling::Constant)
    }

    fn described(&mut self, monomial: Monomial, has_function: bool) -> Result<RankedShape> {
        let (free, term) = (free_indices(&monomial), Term { monomial, coefficient: 1.into() });
        let tensors = spell(self.context, &term, &free, Reach::ScalarFields)?.tensors;
        let traces = tensors.iter().map(|(_, names)| names.iter().duplicates().count()).sum();
        let Monomial { invariants, scalars } = &term.monomial;
        let parts = invariants.iter().map(|(_, n)| n).chain(scalars.iter().map(|(_, n)| n)).sum();
        let makeup = Makeup::of(&tensors.factors);
        Ok(RankedShape {
            is_ours: self.constraints.is_none_or(|own| own.may_bear_on(&makeup)),
            makeup,
            preference: self
                .guide
                .as_mut()
                .map(|own| own.preference_of(&tensors))
                .transpose()?
                .flatten(),
            merits: Reverse((traces, traced_rank(&tensors), parts)),
            monomial: term.monomial,
            tensors,
            free,
            has_function,
        })
    }

    pub fn shaped(&mut self, sum: Polynomial, divisor: &Powers<Atom>) -> Result<ShapedSum> {
        let mut shaped = ShapedSum { divisor: divisor.clone(), ..ShapedSum::default() };
        for term in sum.into_terms() {
            let (shape, scalar) = self.split(term)?;
            shaped.terms.entry(shape).or_default().push(scalar)?;
        }
        Ok(shaped)
    }
}

#[derive(Clone, Default)]
pub struct ShapedSum {
    /// Each shape with its coefficient, which is not 0.
    pub terms: BTreeMap<Arc<RankedShape>, Polynomial>,
    /// What was divided by on the way to it. It is right wherever that is not 0.
    pub divisor: Powers<Atom>,
}

impl ShapedSum {
    pub fn is_zero(&self) -> bool {
        self.terms.is_empty()
    }

    pub fn add_term(
        &mut self,
        shape: &Arc<RankedShape>,
        own: &Polynomial,
        factor: &Term,
    ) -> Result<()> {
        let sum = self.terms.entry(shape.clone()).or_default();
        sum.add_multiple(own, factor)?;
        if sum.is_zero() {
            self.terms.remove(shape);
        }
        Ok(())
    }

    /// Adds `multiple` times `other`. If `other` is right only where k is not 0, then k times it is
    /// right everywhere.
    pub fn add_multiple(&mut self, other: &Self, multiple: &Polynomial) -> Result<()> {
        for (monomial, coefficient) in multiple.iter() {
            for (atom, exponent) in other.divisor.iter() {
                let missing = exponent - monomial.scalars.exponent(atom).max(0);
                let more = missing - self.divisor.exponent(atom);
                self.divisor.multiply_by(atom.clone(), more.max(0));
            }
            let factor = Term { monomial: monomial.clone(), coefficient: coefficient.clone() };
            other.terms.iter().try_for_each(|(shape, own)| self.add_term(shape, own, &factor))?;
        }
        Ok(())
    }

    pub fn polynomial(&self) -> Result<Polynomial> {
        let mut sum = Polynomial::default();
        for (shape, coefficient) in &self.terms {
            let shape = Term { monomial: shape.monomial.clone(), coefficient: 1.into() };
            sum.add_multiple(coefficient, &shape)?;
        }
        Ok(sum)
    }

    pub fn vanishing(&self, context: &Context) -> Result<Vanishing> {
        Ok(Vanishing {
            divisor: self.divisor.clone(),
            ..Vanishing::of(self.polynomial()?, context)?
        })
    }
}

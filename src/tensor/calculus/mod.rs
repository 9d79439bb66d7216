//! Derivatives and changes of expanded terms.
//!
//! The Leibniz rule is here, and the chain rule in `differential.rs`. `generators.rs` states the
//! geometry of a second metric, once. `change.rs` multiplies those series out for a perturbation or
//! a conformal change, and `variation.rs` integrates their first order by parts.

mod change;
mod conformal;
mod differential;
mod generators;
mod lie;
mod perturbation;
mod series;
mod variation;

use rustc_hash::FxHashMap;

pub use self::conformal::rescaled;
use self::differential::Differential;
pub use self::lie::lie_derivative;
pub use self::perturbation::perturbed;
pub use self::variation::Variation;
use super::Context;
use super::terms::Spelled;
use crate::canonical::{Contraction, Name};
use crate::error::{Error, ErrorKind, Result};
use crate::limits::{self, Budget};
use crate::polynomial::{Atom, Coefficient, Term};

/// Names from here up belong to no symbol.
pub const FIRST_FRESH_NAME: Name = 1 << 31;

/// One thread's means of computing with expanded terms.
pub struct Calculus<'a> {
    context: &'a Context<'a>,
    pub budget: Budget<'a>,
    /// The first name that no dummy has.
    pub next_name: Name,
    differentials: FxHashMap<Atom, Differential>,
}

impl<'a> Calculus<'a> {
    pub fn new(context: &'a Context<'a>) -> Self {
        let (budget, differentials) = (Budget::new(context.monitor), FxHashMap::default());
        Self { context, budget, next_name: FIRST_FRESH_NAME, differentials }
    }

    /// The first of `count` names that no other dummy has.
    pub fn fresh(&mut self, count: usize) -> Name {
        self.next_name += count as Name;
        self.next_name - count as Name
    }

    /// Gives a contraction with no free index dummies that no other has.
    pub fn with_fresh_names(&mut self, mut scalar: Contraction) -> Contraction {
        let names = scalar.list();
        let first = self.fresh(names.len() / 2);
        scalar.names = names.into_iter().map(|entry| first + Name::from(entry / 2)).collect();
        scalar
    }

    /// Charges for `count` more terms like `term`, and checks its size.
    pub fn allow(&self, term: &Spelled, count: usize) -> Result<()> {
        let Spelled { scalar, tensors } = term;
        limits::check_contraction(tensors.factors.len(), tensors.names.len())?;
        scalar.coefficient.check_size()?;
        self.budget.hold_term()?;
        self.budget
            .spend(count.saturating_mul(scalar.coefficient.weight() + tensors.names.len() / 32))
    }

    /// The covariant derivative of `terms`, with the index `name`.
    pub fn differentiated(&mut self, terms: &[Spelled], name: Name) -> Result<Vec<Spelled>> {
        let mut derivative = Vec::new();
        for term in terms {
            let scalar = &term.scalar;
            let mut push = |calculus: &Self, term: Spelled| {
                let most = term.tensors.factors.iter().map(|factor| factor.derivatives).max();
                limits::check_derivatives(most.unwrap_or(0).into())?;
                calculus.allow(&term, 1).map(|()| derivative.push(term))
            };
            for tensors in term.tensors.derivative(name) {
                push(self, Spelled { scalar: scalar.clone(), tensors })?;
            }
            let parts = self.density_differential(scalar)?.ok_or_else(|| {
                Error::new(ErrorKind::Undefined, "this has no covariant derivative")
            })?;
            for Spelled { scalar, tensors: inner } in parts {
                for mut tensors in self.with_fresh_names(inner).derivative(name) {
                    tensors.append(&term.tensors);
                    push(self, Spelled { scalar: scalar.clone(), tensors })?;
                }
            }
        }
        Ok(derivative)
    }
}

pub fn scaled(mut terms: Vec<Spelled>, factor: &Coefficient) -> Vec<Spelled> {
    for term in &mut terms {
        term.scalar.coefficient = term.scalar.coefficient.times(factor);
    }
    terms
}

fn multiplied(mut terms: Vec<Spelled>, scalar: &Term) -> Vec<Spelled> {
    terms.iter_mut().for_each(|term| term.scalar.multiply(&scalar.monomial, &scalar.coefficient));
    terms
}

//! Writes Weyl tensors and the like in Riemann tensors, and pairs of epsilons in metrics. One
//! factor of each term is rewritten at a time, and like terms are collected in between.

use itertools::Itertools;

use super::gather::Gatherer;
use super::spell::{Reach, Spelled, free_indices, spell};
use crate::canonical::{Contraction, Tensor};
use crate::error::Result;
use crate::identities::antisymmetrise::expand_epsilons;
use crate::limits::Budget;
use crate::polynomial::{Monomial, Polynomial, Term};
use crate::settings::Level;
use crate::tensor::terms::decompose::{closest_pair, pieces};

/// The steps of expansion that each term adds to the budget of its sum.
const STEPS_FOR_A_TERM: usize = 200;

fn is_derived(tensor: Tensor) -> bool {
    tensor.is_curvature() && tensor != Tensor::Riemann
}

fn epsilons(tensors: &Contraction) -> Vec<usize> {
    tensors.factors.iter().positions(|factor| factor.tensor.is_epsilon()).collect()
}

impl Gatherer<'_> {
    /// `with_duals` says that pairs of dual curvature scalars are expanded too.
    pub fn without_derived(&mut self, mut sum: Polynomial, with_duals: bool) -> Result<Polynomial> {
        let (context, budget) = (self.context, Budget::new(self.context.monitor));
        budget.set_left(budget.left() + STEPS_FOR_A_TERM * sum.len());
        let is_paired = context.settings.level == Level::Signature;
        let is_due = |monomial: &Monomial| {
            let (mut all, mut is_general) = (0, with_duals);
            for (atom, copies) in monomial.scalars.iter().filter(|(_, copies)| *copies > 0) {
                let Some(tensors) = atom.component().map(|own| &own.contraction) else { continue };
                let own = epsilons(tensors).len();
                if own > 1 || tensors.factors.iter().any(|factor| is_derived(factor.tensor)) {
                    return true;
                }
                (all, is_general) = (all + own * copies as usize, true);
            }
            is_paired && is_general && all + monomial.invariants.size().duals > 1
        };
        loop {
            let terms = sum.take_terms(is_due);
            if terms.is_empty() {
                return Ok(sum);
            }
            for term in terms {
                self.rewrite_once(&term, is_paired, &budget, &mut sum)?;
            }
        }
    }

    fn rewrite_once(
        &mut self,
        term: &Term,
        is_paired: bool,
        budget: &Budget,
        sum: &mut Polynomial,
    ) -> Result<()> {
        let (context, free) = (self.context, free_indices(&term.monomial));
        let reach = match is_paired && term.monomial.invariants.size().duals > 0 {
            true => Reach::Invariants,
            false => Reach::Components,
        };
        let Spelled { mut scalar, mut tensors } = spell(context, term, &free, reach)?;
        let mut rewritten = Vec::new();
        if let Some(pair) = closest_pair(&tensors, &epsilons(&tensors)) {
            context.geometry.sign.apply(&mut scalar, 1);
            let antisymmetric = &mut |term: &Contraction| self.session.antisymmetric_slots(term);
            expand_epsilons(&tensors, pair, antisymmetric, &mut |term, weight| {
                rewritten.push((term, weight.into()));
                budget.spend(1)
            })?;
        } else if tensors.count(Tensor::Weyl) > 0 && !context.geometry.has_weyl() {
            return Ok(());
        } else if let Some(at) = tensors.factors.iter().position(|factor| is_derived(factor.tensor))
        {
            let (tensor, names) = (tensors.factors[at].tensor, tensors.remove(at));
            let pieces = pieces(tensor, &context.geometry)?.into_iter();
            rewritten
                .extend(pieces.map(|piece| (piece.attached(&tensors, &names), piece.coefficient)));
        }
        for (tensors, weight) in rewritten {
            let scalar = Term { coefficient: scalar.coefficient.times(&weight), ..scalar.clone() };
            budget.spend(2 + tensors.names.len() / 4 + scalar.coefficient.weight() / 4)?;
            self.add(Spelled { scalar, tensors }, &free, sum)?;
        }
        Ok(())
    }
}

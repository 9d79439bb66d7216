//! Given equations modulo divergences. The terms of one order and one number of fields, a *stage*,
//! are finished before the next, so that what the equations bring in cancels before it is reduced.
//!
//! Integration by parts can undo the descent of an equation. With □φ = φ (∇φ)², the term (∇φ)² is
//! −φ □φ, which is −φ² (∇φ)², and so on. Such a series has no unique form.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use itertools::Itertools;

use super::given::GivenRules;
use super::pass::{Pass, Passed, ROUNDS, run_round};
use crate::canonical::{Contraction, Factor, Tensor};
use crate::error::{Error, Result, Stop};
use crate::limits::within_limits;
use crate::polynomial::{Polynomial, Term};
use crate::tensor::Context;
use crate::tensor::terms::{Reach, order, spell};

/// The order of a term, and its number of fields. A step lowers the first, or raises the second.
pub type TermStage = (Reverse<usize>, usize);

fn fields(tensors: &Contraction) -> impl Iterator<Item = Factor> + Clone {
    tensors.factors.iter().copied().filter(|own| matches!(own.tensor, Tensor::Field { .. }))
}

impl GivenRules {
    /// The terms of the right sides that have the order of their left side, each with that side.
    fn level_terms(&self) -> impl Iterator<Item = (Factor, &Contraction)> {
        let terms = self.identities.iter().zip(&self.right).flat_map(|(identity, right)| {
            right.iter().map(|term| (identity.factor, &term.tensors))
        });
        terms.filter(|(left, right)| {
            order(right)
                == usize::from(left.derivatives) + 2 * usize::from(left.tensor.is_curvature())
        })
    }

    /// See [`Theory::bred`](crate::general::Theory::bred). A term breeds if it has more fields than
    /// its left side, and an equation can apply again. Commutators always bring new curvature.
    pub fn bred(&self) -> Vec<Tensor> {
        let is_ruled = |own: &Factor| self.identities.iter().any(|i| i.factor.tensor == own.tensor);
        let breeds = |(left, right): &(Factor, &Contraction)| match left.tensor {
            Tensor::Riemann => true,
            _ => fields(right).count() > 1 && right.factors.iter().any(is_ruled),
        };
        let all = self.level_terms().filter(breeds).flat_map(|(_, right)| fields(right));
        let (bare, derived): (Vec<_>, Vec<_>) = all.partition(|own| own.derivatives == 0);
        let is_never_bare = |tensor: &Tensor| bare.iter().all(|own| own.tensor != *tensor);
        derived.iter().map(|own| own.tensor).filter(is_never_bare).sorted().dedup().collect()
    }

    /// The most fields that a term of this `order` gains in a reduction that ends. A rule can
    /// act once for each derivative. If it acts more often, it has met its own result, and will again.
    fn growth(&self, order: usize) -> usize {
        let bare = |(_, right)| fields(right).filter(|own| own.derivatives == 0).count();
        2 + order * self.level_terms().map(bare).max().unwrap_or(0).max(1)
    }
}

/// The stage of a term with no free index.
pub(super) fn stage_of(context: &Context, term: &Term) -> Result<TermStage> {
    let spelled = within_limits(spell(context, term, &[], Reach::ScalarFields))?;
    let tensors = spelled.map(|own| own.tensors).unwrap_or_default();
    Ok((Reverse(order(&tensors)), fields(&tensors).count()))
}

pub(super) fn pass_by_stages(context: &Context, mut sum: Polynomial, pass: Pass) -> Result<Passed> {
    let (mut passed, mut waiting) = (Passed::default(), BTreeMap::<_, Polynomial>::new());
    let (mut furthest, mut most_fields, mut repeats) = (None::<TermStage>, 0, 0);
    loop {
        for term in sum.into_terms() {
            waiting.entry(stage_of(context, &term)?).or_default().push(term)?;
        }
        waiting.retain(|_, terms| !terms.is_zero());
        let Some((stage @ (order, fields), terms)) = waiting.pop_first() else {
            return Ok(passed);
        };
        if furthest.is_none_or(|(last, _)| last < order) {
            let last = waiting.keys().rfind(|later| later.0 == order).unwrap_or(&stage);
            most_fields = last.1 + context.given.growth(order.0);
        }
        repeats = if Some(stage) > furthest { 0 } else { repeats + 1 };
        furthest = furthest.max(Some(stage));
        if fields > most_fields || repeats > ROUNDS {
            let message = "modulo divergences, the given equations give an endless series";
            return Err(Error::stopped(Stop::NotUnique, message));
        }
        sum = run_round(context, terms, pass, &mut passed)?;
    }
}

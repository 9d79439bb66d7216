//! The Weyl form of general terms.
//!
//! The *twin* of a term has Weyl for each untraced Riemann tensor, and trace-free Ricci for each
//! Ricci tensor. The two differ by terms with more traces. So the terms with fewest traces are
//! replaced by their twins, the difference is reduced, and so on until nothing is left.

use std::cmp::Reverse;

use super::pass::{Pass, run_pass};
use super::polynomial;
use crate::canonical::Tensor;
use crate::error::Result;
use crate::general::{spread, traced_rank};
use crate::limits::{if_unique, within_limits};
use crate::notice::Notice;
use crate::polynomial::{Coefficient, Polynomial, Term};
use crate::settings::Modulo;
use crate::tensor::Context;
use crate::tensor::scalars::finished;
use crate::tensor::terms::{Gatherer, spell};
use crate::tensor::terms::{Reach, Spelled, free_indices, order};
use crate::tensor::weyl::make_twin;

/// Writes a normal form in twins.
pub(super) fn in_twins(context: &Context, mut sum: Polynomial, pass: Pass) -> Result<Polynomial> {
    let (mut twins, mut done) = (Polynomial::default(), None);
    let (mut gatherer, theory) = (Gatherer::new(context)?, &context.core(pass.modulo)?.theory);
    // Below four dimensions the scalar core splits each Riemann tensor of a normal form, and does
    // not reduce the parts again. To get the same form, invariants are left to it, unless
    // divergences or a rule for the curvature have changed their normal form.
    let splits = !context.geometry.has_weyl()
        && pass.modulo == Modulo::Nothing
        && !context.given.constrain_curvature();
    let reach = if splits { Reach::Components } else { pass.reach };
    while !sum.is_zero() {
        let mut staged = Vec::new();
        for (monomial, coefficient) in sum.iter() {
            let term = Term { monomial: monomial.clone(), coefficient: coefficient.clone() };
            let tensors =
                within_limits(spell(context, &term, &free_indices(&term.monomial), pass.reach))?;
            let tensors = tensors.map(|spelled| spelled.tensors).unwrap_or_default();
            let factors = tensors.factors.len() - tensors.count(Tensor::Metric);
            staged.push((
                (
                    Reverse(order(&tensors)),
                    factors,
                    Reverse(theory.bare(tensors.factors.iter().copied())),
                    Reverse(spread(tensors.factors.iter().copied())),
                    traced_rank(&tensors),
                ),
                term,
            ));
        }
        let stage = staged.iter().map(|(stage, _)| stage.clone()).min();
        let terms = staged.into_iter().filter(|(own, _)| Some(own) == stage.as_ref());
        let (mut shown, mut values) = (Polynomial::default(), Polynomial::default());
        for (_, term) in terms {
            let (twin, value) = gatherer.twin(&term, reach)?;
            shown.add(twin)?;
            values.add(value)?;
        }
        let values = match std::mem::replace(&mut done, stage.clone()) < stage {
            true => if_unique(run_pass(context, values, pass))?,
            false => None,
        };
        let Some(values) = values else {
            context.notify(Notice::NotMinimal, None);
            break;
        };
        sum.add_multiple(&values.sum, &Coefficient::from(-1).into())?;
        twins.add(shown)?;
    }
    twins.add(sum)?;
    Ok(twins)
}

impl Gatherer<'_> {
    /// The twin of the factors within `reach`, as a result shows it and as a value.
    pub(super) fn twin(&mut self, term: &Term, reach: Reach) -> Result<(Polynomial, Polynomial)> {
        let (context, free) = (self.context, free_indices(&term.monomial));
        let mut of = |term: &Term, reach| -> Result<Polynomial> {
            let Spelled { mut scalar, tensors } = spell(context, term, &free, reach)?;
            let (mut tensors, negative) = tensors.contract_traces();
            scalar.negate_if(negative);
            match context.geometry.has_weyl() {
                true => make_twin(&mut tensors),
                false => tensors.replace_tensor(Tensor::Ricci, Tensor::TraceFreeRicci),
            }
            polynomial(self.term(Spelled { scalar, tensors }, &free)?.into_iter().collect())
        };
        let shown = of(term, Reach::Components)?;
        // Below four dimensions, an invariant with an untraced Riemann tensor has no twin.
        let mut has_twins = reach > Reach::Components;
        for invariant in term.monomial.invariants.bases().filter(|_| !context.geometry.has_weyl()) {
            let tensors = context.store.contraction(invariant)?;
            has_twins &= tensors.traced_factors(1) == tensors.factors.len();
        }
        if !has_twins {
            return Ok((shown.clone(), shown));
        }
        Ok((finished(shown)?, of(term, Reach::Invariants)?))
    }
}

//! Takes the terms that the scalar core cannot reduce through the general one.
//!
//! Without the identities of a dimension, connected parts are independent, and the curvature
//! scalars in a term stay with the scalar core. With them, or with equations that are given, the
//! general core takes the whole term, and its curvature scalars come back finished.
//!
//! Given equations act here too: `given/` sorts them into rules, which the core applies, and
//! `constraints/`, which act before it.

mod action;
mod conservation;
mod constraints;
mod currents;
mod given;
mod inert;
mod listing;
mod on_shell;
mod pass;
mod quotient;
mod stages;
mod twin;

pub use action::{reduce_action, take_measure};
pub use currents::Currents;
pub use given::GivenRules;
pub use listing::{BasisRequest, basis_of_order};

use self::constraints::take_constrained;
use self::given::notify_unsought;
use self::pass::{Pass, Passed, is_general, run_pass};
use self::twin::in_twins;
use super::Context;
use super::scalars::finished;
use super::scalars::reduce_scalars_at;
use super::terms::{Gatherer, Reach, is_invariant, order};
use crate::catalog::LABELLED;
use crate::error::Result;
use crate::notice::Notice;
use crate::polynomial::{Finished, Invariant, Monomial, Polynomial, Term};
use crate::settings::{Level, Modulo, Output};

fn polynomial(terms: Vec<Term>) -> Result<Polynomial> {
    let mut sum = Polynomial::default();
    terms.into_iter().try_for_each(|term| sum.push(term))?;
    Ok(sum)
}

/// Reduces the terms of `sum` that need the general core. The curvature scalars that are not
/// [finished](crate::polynomial::Atom::Finished) afterwards are left for the scalar core.
pub(super) fn reduce_general(context: &Context, sum: &mut Polynomial) -> Result<()> {
    if sum.invariants().any(|own| matches!(own, Invariant::Form(_))) {
        Gatherer::new(context)?.take_over(sum)?;
    }
    let constrained = take_constrained(context, sum, Modulo::Nothing)?;
    reduce_by_cores(context, sum)?;
    sum.add(constrained)
}

fn reduce_by_cores(context: &Context, sum: &mut Polynomial) -> Result<()> {
    let takes_scalars = context.given.constrain_curvature();
    let is_taken = |m: &Monomial| is_general(m) || takes_scalars && !m.invariants.is_one();
    let terms = sum.split_off(is_taken);
    if terms.is_zero() {
        return Ok(());
    }
    let apart = Pass { reach: Reach::Components, modulo: Modulo::Nothing };
    let mut passed = run_pass(context, terms, apart)?;
    let has_dimension =
        context.geometry.integer.is_some() && context.settings.level >= Level::Dimension;
    if has_dimension || takes_scalars {
        let fits = |m: &Monomial| takes_scalars || is_general(m) && fits_a_system(context, m);
        let whole = Pass { reach: Reach::Invariants, ..apart };
        let terms = passed.sum.split_off(fits);
        let mut together =
            Passed { sum: terms, unsettled: passed.unsettled.clone(), ..Passed::default() };
        passed
            .unsettled
            .extend(passed.sum.iter().map(|(m, _)| m).filter(|m| is_general(m)).cloned());
        if together.sum.invariants().next().is_some() {
            together = run_pass(context, with_reduced_scalars(context, together.sum)?, whole)?;
        }
        sum.add(together.sum.split_off(|monomial| !is_taken(monomial)))?;
        sum.add(shown_pass(context, together, whole)?)?;
    }
    sum.add(shown_pass(context, passed, apart)?)
}

/// Whether a term is worth reducing whole. It is not if its curvature scalars are past the labels,
/// unless the dimension is so high that they have no identities.
fn fits_a_system(context: &Context, monomial: &Monomial) -> bool {
    let components =
        monomial.scalars.iter().filter_map(|(atom, n)| Some((atom.component()?, n.max(0))));
    let large = components.filter(|(own, _)| own.free.is_empty() && is_invariant(&own.contraction));
    let large: usize = large.map(|(own, copies)| order(&own.contraction) * copies as usize).sum();
    let size = monomial.invariants.size();
    large == 0 && size.degree <= LABELLED.degree[0]
        || context.geometry.integer >= Some(large + size.order)
}

/// Reduces the curvature scalars by the scalar core, but does not expand a product of two duals.
fn with_reduced_scalars(context: &Context, sum: Polynomial) -> Result<Polynomial> {
    reduce_scalars_at(context, context.settings.level.min(Level::Dimension), sum)
}

/// The result of the last pass, in the form of the output and with its notices.
fn shown_pass(context: &Context, passed: Passed, pass: Pass) -> Result<Polynomial> {
    let Passed { mut sum, unsettled, .. } = passed;
    let unsettled = unsettled.into_iter().filter(|monomial| sum.contains(monomial));
    if let Some(monomial) = unsettled.min() {
        let mut term = Term { monomial, coefficient: 1.into() };
        term.monomial.scalars.take(|atom| atom.component().is_none());
        context.notify(
            Notice::NotMinimal,
            Some(&context.write(Finished::assume(Polynomial::of(term)))?),
        );
    }
    notify_unsought(context, &sum);
    if context.settings.output == Output::Weyl {
        return in_twins(context, sum, pass);
    }
    Gatherer::new(context)?.hand_back(&mut sum)?;
    if pass.reach == Reach::Components { Ok(sum) } else { finished(sum) }
}

/// The normal form of a curvature scalar by the general core alone, to judge the scalar core.
pub fn by_general_core(context: &Context, sum: Polynomial) -> Result<Polynomial> {
    let pass = Pass { reach: Reach::Invariants, modulo: Modulo::Nothing };
    shown_pass(context, run_pass(context, sum, pass)?, pass)
}

//! The path of a polynomial to its result.

use super::coefficient::{power_of, reciprocal_of, with_normal_coefficients};
use super::context::Context;
use super::general::reduce_action;
use super::normal::{as_shown, reduce_and_impose};
use super::unfinish::{shows_twins, unfinished};
use super::weyl;
use super::write::writer::Writer;
use crate::error::Result;
use crate::expr::{Expr, Symbol};
use crate::notice::Notice;
use crate::polynomial::{Finished, Monomial, Polynomial};
use crate::settings::{Modulo, Output};
use rustc_hash::FxHashSet;

/// [`finish`] for a whole expression, which unlike a part of one is taken as a Lagrangian.
pub fn finish_whole(context: &Context, sum: Polynomial) -> Result<Finished> {
    match context.settings.modulo {
        Modulo::Nothing => finish(context, sum),
        _ => with_normal_coefficients(context, as_shown(context, reduce_action(context, sum)?)?),
    }
}

/// For a sum to which no more identities are to be applied.
pub fn result_of_reduced(context: &Context, sum: Polynomial) -> Result<Expr> {
    context.write(with_normal_coefficients(context, as_shown(context, sum)?)?)
}

/// Whether two results are known to be equal. Their difference may vanish even where
/// coefficients have no unique form.
pub fn agree(context: &Context, left: &Expr, right: &Expr) -> Result<bool> {
    let has_power = left.has_head(Symbol::POWER) || right.has_head(Symbol::POWER);
    if left == right || !has_power && context.settings.output != Output::Shortest {
        return Ok(left == right);
    }
    // It has a context of its own, so that its notices are not the caller's.
    let context = context.variant(context.settings, context.given.clone())?;
    let difference = Expr::sum(vec![left.clone(), Expr::product(vec![(-1).into(), right.clone()])]);
    match context.polynomial(&difference).and_then(|sum| finish_whole(&context, sum)) {
        Ok(difference) => Ok(difference.is_zero()),
        Err(_) => context.monitor.check().map(|()| false),
    }
}

/// Applies every identity, and gives the coefficients their unique form.
pub(super) fn finish(context: &Context, mut sum: Polynomial) -> Result<Finished> {
    let is_direct = |monomial: &Monomial| {
        monomial.scalars.bases().all(|atom| atom.component().is_none())
            && monomial.invariants.bases().all(|own| weyl::converts_directly(context, own))
    };
    let is_direct = shows_twins(context)
        && context.settings.given.is_empty()
        && sum.iter().all(|(m, _)| is_direct(m));
    let given = is_direct.then(|| sum.clone());
    sum = reduce_and_impose(context, sum)?;
    let products: FxHashSet<_> = sum.iter().map(|(monomial, _)| &monomial.invariants).collect();
    if let Some(product) = products.into_iter().filter(|own| !context.reducer.is_settled(own)).min()
    {
        let culprit =
            Writer::new(context, &Polynomial::default()).product(Vec::new(), product, &[])?;
        context.notify(Notice::NotMinimal, Some(&Expr::product(culprit.form)));
    }
    // Twins are reduced once they are found, so they may be found for the shorter sum.
    let sum = given.filter(|given| given.len() < sum.len()).unwrap_or(sum);
    with_normal_coefficients(context, as_shown(context, sum)?)
}

/// One over `value`.
pub(super) fn reciprocal(context: &Context, value: Polynomial) -> Result<Polynomial> {
    unfinished(context, reciprocal_of(context, finish(context, value)?)?)
}

/// A power whose `exponent` is finished, and is no integer.
pub(super) fn raised(
    context: &Context,
    base: Polynomial,
    exponent: &Polynomial,
) -> Result<Polynomial> {
    power_of(context, finish(context, base)?, exponent)
}

//! The short form of a perturbation or a conformal change.
//!
//! Such a result is short as it is expanded: the identities of four dimensions swell the 264 terms
//! of Riemann's fourth perturbation to 1,619. So the normal form is wanted only where it may be
//! shorter, or may be 0. Whether it is 0 can be told from a small part of it: no identity changes the
//! labelled tensors in a term, so the six terms that have `h[LI[4],..]` can cancel with no others.

use itertools::Itertools;

use super::shortest::{KnownInput, shortest_of};
use crate::canonical::Tensor;
use crate::error::Result;
use crate::expr::{Expr, Symbol};
use crate::limits::{if_unique, within_limits};
use crate::notice::Notice;
use crate::polynomial::{Monomial, Polynomial};
use crate::settings::{Level, Modulo, Settings};
use crate::tensor::Context;
use crate::tensor::finish::{finish_whole, result_of_reduced};
use crate::tensor::general::GivenRules;
use crate::tensor::names::fields::Fields;
use crate::tensor::unfinish::unfinished;

/// A result with more terms, which is not 0, is not reduced by the identities of its dimension.
const REDUCED_TERMS: usize = 400;

/// One with more is too long to read, so no time is spent on seeking a shorter form.
const SEARCHED_TERMS: usize = 100;

/// So many kinds of term are tried, before the whole normal form is found.
const PROBES: usize = 3;

/// Whether `expr` holds a perturbation that is carried out, or a conformal change.
pub fn has_change(expr: &Expr) -> bool {
    let is_change =
        |head: Symbol| head.is(Symbol::EXPAND_PERTURBATION) || head.is(Symbol::CONFORMAL_CHANGE);
    expr.any_node(&mut |node| matches!(node, Expr::Call(_)) && node.head().is_some_and(is_change))
}

/// `sum` is the value of `input` as it was read.
pub fn in_short_form(context: &Context, input: &Expr, sum: Polynomial) -> Result<Expr> {
    let mut forms = cheap_forms(context, &sum)?;
    forms.sort_by_key(Polynomial::len);
    let least = forms.first().map_or(usize::MAX, Polynomial::len);
    let is_nonzero = forms.first().map_or(Ok(false), |form| is_surely_nonzero(context, form))?;
    if is_nonzero && least > REDUCED_TERMS {
        return result_of_reduced(context, forms.swap_remove(0));
    }
    let quiet = context.quiet();
    let normal = finish_whole(&quiet, sum)?;
    let result = match (normal.len().min(least) > SEARCHED_TERMS, normal.len() <= least) {
        (false, _) => shortest_of(&quiet, input, normal, KnownInput::Changed(forms)),
        (true, true) => quiet.write(normal),
        (true, false) => result_of_reduced(&quiet, forms.swap_remove(0)),
    }?;
    let mut notices = quiet.into_notices();
    // A short form is never said to be the least. The notice would only mean that it may be 0.
    if is_nonzero {
        notices.remove(Notice::NotMinimal);
    }
    context.merge_notices(notices);
    Ok(result)
}

/// The forms of `sum` that need no identity of a dimension. Each shows the vacuum and the given
/// equations, since those describe the background.
fn cheap_forms(context: &Context, sum: &Polynomial) -> Result<Vec<Polynomial>> {
    let Settings { level, vacuum, modulo, .. } = *context.settings;
    let at_level = |level, modulo| {
        let settings = Settings { level, modulo, ..context.settings.clone() };
        let context = context.variant(&settings, context.given.clone())?;
        if_unique(finish_whole(&context, sum.clone()).and_then(|form| unfinished(&context, form)))
    };
    let mut forms = Vec::new();
    if level > Level::Permutation {
        forms.extend(at_level(level.min(Level::Commutation), modulo)?);
    }
    match (context.settings.given.is_empty(), vacuum) {
        (true, false) => forms.push(sum.clone()),
        (true, true) => forms.extend(at_level(Level::Permutation, Modulo::Nothing)?),
        (false, _) => {}
    }
    Ok(forms)
}

/// The tensors in `monomial` that have labels and indices, sorted.
fn labelled(monomial: &Monomial, fields: &Fields) -> Vec<u8> {
    let mut all = Vec::new();
    for (atom, copies) in monomial.scalars.iter() {
        for factor in atom.component().iter().flat_map(|part| &part.contraction.factors) {
            if let Tensor::Field { id, rank: 1.. } = factor.tensor
                && !fields.name(id).labels.is_empty()
            {
                all.extend((0..copies).map(|_| id));
            }
        }
    }
    all.sort_unstable();
    all
}

/// Whether the terms of one kind, which have the same few labelled tensors, are known not to cancel.
fn is_surely_nonzero(context: &Context, sum: &Polynomial) -> Result<bool> {
    let fields = context.fields()?;
    let kinds =
        |sum: &Polynomial| sum.iter().map(|(monomial, _)| labelled(monomial, fields)).counts();
    // A denominator, a function or a given equation could mix the kinds.
    let hides_labels = |sum: &Polynomial| {
        let has_label = |expr: &Expr| expr.any_node(&mut |node| node.labels().is_some());
        let mut functions = sum.atoms().filter_map(|atom| atom.enclosed());
        functions.any(|expr| fields.read(expr).is_none() && has_label(expr))
    };
    let plain = context.variant(context.settings, GivenRules::default())?;
    for sides in context.settings.given.iter().filter_map(|given| given.args_of(Symbol::EQUAL)) {
        let sides: Vec<_> = sides.iter().map(|side| plain.polynomial(side)).try_collect()?;
        if sides.iter().any(hides_labels)
            || !sides.iter().flat_map(|side| kinds(side).into_keys()).all_equal()
        {
            return Ok(false);
        }
    }
    let kinds = kinds(sum);
    if kinds.len() < 2 || hides_labels(sum) {
        return Ok(false);
    }
    let simplest = kinds.into_iter().map(|(kind, terms)| (kind.len(), terms, kind)).sorted();
    for (.., kind) in simplest.take(PROBES) {
        let (mut part, quiet) = (Polynomial::default(), context.quiet());
        for (monomial, coefficient) in sum.iter().filter(|(own, _)| labelled(own, fields) == kind) {
            part.add_term(monomial.clone(), coefficient.clone())?;
        }
        let normal = within_limits(finish_whole(&quiet, part))?;
        if normal.is_some_and(|normal| !normal.is_zero()) && quiet.into_notices().is_empty() {
            return Ok(true);
        }
    }
    Ok(false)
}

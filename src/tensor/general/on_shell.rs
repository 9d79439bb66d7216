//! A Lagrangian modulo divergences and given equations.
//!
//! The usual basis spreads derivatives out. If the equations [breed](crate::general::Theory::bred)
//! fields, some Lagrangians are endless series in it, and those are written in a second basis, which
//! prefers derivatives. The choice is made from the form in the second basis, so that it is the same
//! for all Lagrangians with one action.

use super::action::{functions_in, integrated, shown_action};
use super::currents::drop_currents;
use super::given::GivenRules;
use super::pass::{Pass, Passed, run_pass};
use crate::error::Result;
use crate::limits::if_unique;
use crate::notice::{Notice, Remark};
use crate::polynomial::Polynomial;
use crate::settings::Modulo;
use crate::tensor::Context;
use crate::tensor::terms::Reach;

/// A Lagrangian in one basis.
struct OnShell {
    all: Passed,
    /// The notice that is due if the form may not be unique.
    doubt: Option<Remark>,
}

const NOT_MINIMAL: Remark = Remark { notice: Notice::NotMinimal, culprit: None };

pub(super) fn reduce_on_shell(context: &Context, sum: Polynomial) -> Result<Polynomial> {
    // The rules could turn a pure divergence into a multiple of a constraint, which they do not remove.
    if context.given.constraints.is_some() && integrated_off_shell(context, &sum)?.sum.is_zero() {
        return Ok(Polynomial::default());
    }
    let Some(second) = context.preferring_derivatives() else {
        return shown_form(context, on_shell_form(context, &sum)?, sum);
    };
    let form = on_shell_form(&second, &sum)?;
    match in_usual_basis(context, &sum, form.as_ref())? {
        Some(result) => Ok(result),
        None => shown_form(&second, form, sum),
    }
}

pub(super) fn integrated_off_shell(context: &Context, sum: &Polynomial) -> Result<Passed> {
    integrated(&context.variant(context.settings, GivenRules::default())?, sum.clone())
}

/// `sum` modulo divergences and the rules, in the basis of `context`. `None` if it is an endless series.
fn on_shell_form(context: &Context, sum: &Polynomial) -> Result<Option<OnShell>> {
    let Some(mut all) = if_unique(integrated(context, sum.clone()))? else { return Ok(None) };
    let doubt = drop_currents(context, &mut all.sum)?;
    Ok(Some(OnShell { all, doubt }))
}

/// The result for `sum` in the usual basis. `None` if it is an endless series there, or is past the
/// range there while its form in the `second` basis is not.
fn in_usual_basis(
    context: &Context,
    sum: &Polynomial,
    second: Option<&OnShell>,
) -> Result<Option<Polynomial>> {
    let second = second.filter(|form| form.all.is_settled());
    let is_no_worse = |form: &OnShell| second.is_none() || form.all.is_settled();
    let mut doubt = second.and_then(|form| form.doubt.clone());
    if let Some(OnShell { all: unique, doubt: None }) = second
        && functions_in(context, &unique.sum)?.is_empty()
    {
        if let Some(OnShell { all, .. }) = on_shell_form(context, &unique.sum)?.filter(is_no_worse)
        {
            // The twins of the Weyl form may still be an endless series.
            let quiet = context.quiet();
            let result = shown_action(&quiet, all, context.settings.modulo)?;
            let notices = quiet.into_notices();
            if notices.contains(Notice::NotMinimal) {
                return Ok(None);
            }
            context.merge_notices(notices);
            return Ok(Some(result));
        }
        doubt = Some(NOT_MINIMAL);
    }
    let Some(form) = on_shell_form(context, sum)?.filter(is_no_worse) else { return Ok(None) };
    let form = OnShell { doubt: form.doubt.or(doubt), ..form };
    shown_form(context, Some(form), sum.clone()).map(Some)
}

/// The result for `sum`, with a notice if its `form` is not unique. If it has none, the given
/// equations are applied after the divergences are dropped.
fn shown_form(context: &Context, form: Option<OnShell>, sum: Polynomial) -> Result<Polynomial> {
    let mut modulo = context.settings.modulo;
    let (together, doubt) = match form {
        Some(OnShell { all, doubt: None }) => return shown_action(context, all, modulo),
        Some(OnShell { all, doubt: Some(doubt) }) => (Some(all), doubt),
        None => (None, NOT_MINIMAL),
    };
    let off_shell = integrated_off_shell(context, &sum)?;
    let all = match together {
        _ if off_shell.sum.is_zero() => off_shell,
        Some(all) => all,
        None => {
            modulo = Modulo::Nothing;
            let pass = Pass { reach: Reach::ScalarFields, modulo };
            let (plain, moved) =
                (run_pass(context, sum, pass)?, run_pass(context, off_shell.sum, pass)?);
            std::cmp::min_by_key(plain, moved, |own| own.sum.len())
        }
    };
    if !all.sum.is_zero() {
        context.notify(doubt.notice, doubt.culprit.as_ref());
    }
    shown_action(context, all, modulo)
}

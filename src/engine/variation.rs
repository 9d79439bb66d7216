//! Field equations.

use super::command::Invocation;
use super::listing::lower_indices;
use super::options::FIELD;
use super::{Outcome, simplify};
use crate::error::Result;
use crate::expr::{Expr, Symbol};
use crate::monitor::{Monitor, Unwatched};
use crate::notice::Notice;
use crate::settings::{Modulo, Settings};
use crate::tensor::{Context, bracket_scalars, metric_head};

/// `VarL[field][lagrangian]`, reduced. A list has one for each item.
pub fn field_equation(call: &Invocation) -> Result<Outcome> {
    let settings = &Settings { modulo: Modulo::Nothing, ..call.settings.clone() };
    let field = call.chosen.get(&FIELD).cloned();
    let field = field.map_or_else(|| lower_metric(call.operand, settings), Ok)?;
    let operator = Expr::call(Symbol::VAR_L, vec![field]);
    let varied = |one: &Expr| Expr::call(operator.clone(), vec![one.clone()]);
    let varied = match call.operand.args_of(Symbol::LIST) {
        Some(each) => Expr::list(each.iter().map(varied).collect()),
        None => varied(call.operand),
    };
    simplify_operator(&varied, settings, call.monitor)
}

/// Reduces the call of an operator that changes the metric. Nobody varies a constant `R`.
pub fn simplify_operator(
    call: &Expr,
    settings: &Settings,
    monitor: &dyn Monitor,
) -> Result<Outcome> {
    let Some((bracketed, name)) = bracket_scalars(call, &settings.vocabulary) else {
        return simplify(call, settings, monitor);
    };
    let mut outcome = simplify(&bracketed, settings, monitor)?;
    outcome.notices.add(Notice::BareScalarCurvature, Some(&name.into()));
    Ok(outcome)
}

fn lower_metric(lagrangian: &Expr, settings: &Settings) -> Result<Expr> {
    let plain = Settings { given: Vec::new(), ..settings.clone() };
    let head = metric_head(&Context::new(Some(lagrangian), &plain, &Unwatched)?);
    let indices = lower_indices(2, &[], settings)?;
    Ok(Expr::call(head, indices.into_iter().map(Expr::from).collect()))
}

//! One command on one expression: reading, the engine, and the notices of both.

use std::sync::Arc;

use super::reading::Reading;
use super::{Expression, Options, Simplified};
use crate::engine::command::{Command, Effect, Invocation, OperandKind};
use crate::engine::guard::guarded;
use crate::engine::interpreter::interpret;
use crate::engine::options::{OUTPUT, STRICT};
use crate::error::{Error, ErrorKind};
use crate::expr::{Expr, Symbol};
use crate::monitor::Monitor;
use crate::notice::{Notice, Remark, Remarks};
use crate::place::Offset;
use crate::settings::{Modulo, Settings};
use crate::text::Statement;
use crate::vocabulary::curvature_name;

/// For one statement of a text that has many. The caller tells of its doubts, at their places.
pub fn answer_statement(
    statement: &Statement,
    command: &Command,
    options: &Options,
    monitor: &dyn Monitor,
) -> Result<Simplified, Error> {
    answer(&Expression::of(statement)?, command, options, monitor)
}

/// A `command` with no operand is given 0.
pub fn answer(
    expression: &Expression,
    command: &Command,
    options: &Options,
    monitor: &dyn Monitor,
) -> Result<Simplified, Error> {
    monitor.check()?;
    guarded(|| unguarded(expression, command, options, monitor))
        .map_err(|error| expression.locate(error))
}

fn unguarded(
    expression: &Expression,
    command: &Command,
    options: &Options,
    monitor: &dyn Monitor,
) -> Result<Simplified, Error> {
    let declaring = command.declared_by.map_or(Ok(None), |option| options.formula(option))?;
    let stand_in = declaring.map(|text| text.with_tree(0.into()));
    let expression = stand_in.as_ref().unwrap_or(expression);
    let mut reading = Reading::new(expression, command, options)?;
    if command.effect == Effect::Reads {
        reading.doubt_fields();
    } else if reading.settings.modulo != Modulo::Nothing && command.effect == Effect::Simplifies {
        reading.doubt_action();
    }
    let Reading { mut expr, chosen, settings, mut notices, has_commands, .. } = reading;
    let is_strict = chosen.is_on(&STRICT);
    // A strict refusal need not wait for the engine.
    spelled_out(&notices, &settings, is_strict)?;
    let is_action = command.effect == Effect::Varies && settings.modulo != Modulo::Nothing;
    if (command.operand == OperandKind::Lagrangian || is_action) && expression.preamble.is_typeset {
        expr = without_label(expr, &mut notices);
    }
    let call = Invocation { operand: &expr, chosen: &chosen, settings: &settings, monitor };
    let outcome = match has_commands && command.effect != Effect::Reads {
        true => interpret(command, &call, chosen.has(&OUTPUT))?,
        false => (command.run)(&call)?,
    };
    notices.merge(outcome.notices);
    let (notices, remarks) = spelled_out(&notices, &settings, is_strict)?;
    // A command that answers with one word prints it with no quotes.
    let expr = match outcome.expr {
        Expr::String(word) if !command.has_operand() => Symbol::new(&word).into(),
        expr => expr,
    };
    let expression = expression.result(expr, Arc::new(settings.vocabulary));
    Ok(Simplified { expression, notices, remarks })
}

/// The items of a result that is a list. Any other is one item.
pub fn items(list: &Expression) -> Vec<Expression> {
    let item = |expr: &Expr| list.with_tree(expr.clone());
    list.expr.items().iter().map(item).collect()
}

/// A paper names its Lagrangian, as in `L = ...`, `L(g) = ...` and `16 π G S = ...`.
fn without_label(formula: Expr, notices: &mut Remarks) -> Expr {
    let Some([labels @ .., lagrangian]) = formula.args_of(Symbol::EQUAL) else { return formula };
    let mut has_geometry = false;
    for label in labels {
        label.for_each_name(&mut |name| {
            has_geometry |= name == Symbol::CD || curvature_name(name).is_some()
        });
    }
    if has_geometry {
        return formula;
    }
    let is_name = |label: &Expr| match label.parts() {
        Some((head, args)) => {
            !args.is_empty() && head.as_symbol().is_some_and(|head| !head.is_structural())
        }
        None => label.as_symbol().is_some(),
    };
    if !labels.iter().all(is_name) {
        notices
            .say(Notice::Assumed, "only the last side of this equation is varied; drop the others");
    }
    lagrangian.clone()
}

/// The notices and their texts, unless one of them is a doubt and the reading `is_strict`.
fn spelled_out(
    notices: &Remarks,
    settings: &Settings,
    is_strict: bool,
) -> Result<(Vec<Notice>, Vec<String>), Error> {
    let text = |remark: &Remark| remark.worded(settings.vocabulary.shown.is_typeset);
    match notices.iter().find(|remark| is_strict && remark.notice.is_doubt()) {
        Some(doubt) => Err(strict_refusal(text(doubt), Offset::NONE)),
        None => Ok(notices.iter().map(|remark| (remark.notice, text(remark))).unzip()),
    }
}

/// The error that a `doubt` is in a strict reading.
pub fn strict_refusal(doubt: String, at: Offset) -> Error {
    Error::new(ErrorKind::Syntax, doubt).at(at).with_help("a strict reading refuses every doubt")
}

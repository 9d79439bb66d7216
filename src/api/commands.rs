//! The paper's commands around a whole expression, so that its listings run as text.

use crate::engine::{self, Outcome};
use crate::error::{Error, ErrorKind, Result};
use crate::expr::Expr;
use crate::limits::with_stack;
use crate::monitor::Monitor;
use crate::settings::{Level, Output, Settings};

#[derive(Clone, Copy)]
enum PaperCommand {
    RiemannSimplify,
    InvSimplify,
    RiemannToInv,
    InvToRiemann,
    RiemannToRicci,
}

/// Carries out the command at the top of `expr`, or else simplifies it.
pub fn evaluate(expr: &Expr, settings: &Settings, monitor: &dyn Monitor) -> Result<Outcome> {
    run(expr, settings, monitor)?.map_or_else(|| engine::simplify(expr, settings, monitor), Ok)
}

/// `None` if `expr` is no command.
fn run(expr: &Expr, settings: &Settings, monitor: &dyn Monitor) -> Result<Option<Outcome>> {
    let Some((head, args)) = expr.parts() else { return Ok(None) };
    let name = head.as_symbol().map_or("", |head| head.name());
    let command = match (name, &args[..]) {
        ("InputForm", [shown]) => {
            return with_stack(|| evaluate(shown, settings, monitor)).map(Some);
        }
        ("RiemannSimplify", _) => PaperCommand::RiemannSimplify,
        ("InvSimplify", _) => PaperCommand::InvSimplify,
        ("RiemannToInv", _) => PaperCommand::RiemannToInv,
        ("InvToRiemann", _) => PaperCommand::InvToRiemann,
        ("RiemannToRicci", _) => PaperCommand::RiemannToRicci,
        _ => return Ok(None),
    };
    let (operand, level) = match (command, &args[..]) {
        (PaperCommand::RiemannSimplify | PaperCommand::InvSimplify, [operand]) => {
            (operand, settings.level)
        }
        (PaperCommand::RiemannSimplify | PaperCommand::InvSimplify, [operand, given]) => {
            (operand, level(given).map_err(|error| error.at(expr.offset()))?)
        }
        (_, [operand]) => (operand, Level::Permutation),
        _ => {
            let message = format!("`{name}` does not take {} arguments in text", args.len());
            let error = Error::new(ErrorKind::Option, message).at(expr.offset());
            return Err(error.with_help("give only the expression, and the rest as options"));
        }
    };
    let output = match (command, settings.output) {
        (PaperCommand::InvSimplify | PaperCommand::RiemannToInv, _) => Output::Inv,
        (PaperCommand::InvToRiemann, Output::Inv) => Output::Ricci,
        (_, output) => output,
    };
    let Outcome { expr: operand, mut notices } = with_stack(|| run(operand, settings, monitor))?
        .unwrap_or_else(|| Outcome { expr: operand.clone(), notices: Default::default() });
    if let PaperCommand::RiemannToRicci = command {
        return Ok(Some(Outcome { expr: engine::traces_to_ricci(&operand, settings)?, notices }));
    }
    let outcome =
        engine::simplify(&operand, &Settings { level, output, ..settings.clone() }, monitor)?;
    notices.merge(outcome.notices);
    Ok(Some(Outcome { expr: outcome.expr, notices }))
}

fn level(given: &Expr) -> Result<Level> {
    match given {
        Expr::String(name) => name.parse(),
        // Maple's name for its default.
        Expr::Symbol(name) if name.name() == "DDI" => Ok(Level::default()),
        _ => given.to_string().parse(),
    }
}

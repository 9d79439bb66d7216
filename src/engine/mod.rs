//! What every way in calls: the table of commands, the table of options, and the guard around a call.
//! It knows nothing of Wolfram or of the terminal, and uses the current thread pool for long work only.

pub mod backslashes;
mod cases;
pub mod changes;
pub mod chosen;
pub mod command;
pub mod commands;
mod euler;
mod evaluation;
pub mod guard;
pub mod interpreter;
mod listing;
pub mod option;
pub mod options;
mod solving;
pub mod spellings;
pub mod transcription;
pub mod values;
mod variation;

pub use cases::*;

use crate::error::{Error, ErrorKind, Result};
use crate::expr::{Expr, Symbol};
use crate::limits::with_stack;
use crate::monitor::{Monitor, Unwatched};
use crate::notice::Remarks;
use crate::settings::Settings;
use crate::tensor::{self, Context, agree, answer, by_general_core, result_of_reduced};

/// From this many items, threads share a list.
const LONG_LIST: usize = 64;

pub struct Outcome {
    pub expr: Expr,
    pub notices: Remarks,
}

impl From<Expr> for Outcome {
    fn from(expr: Expr) -> Self {
        Self { expr, notices: Remarks::default() }
    }
}

/// The normal form of `expr`, under the rules of the `settings`.
pub fn simplify(expr: &Expr, settings: &Settings, monitor: &dyn Monitor) -> Result<Outcome> {
    let (expr, notices) =
        tensor::reduced_with_rules(expr, settings, monitor, &|expr, settings| {
            let context = Context::new(Some(expr), settings, monitor)?;
            Ok((simplify_each(expr, &context)?, context.into_notices()))
        })?;
    Ok(Outcome { expr, notices })
}

/// What [`simplify`] gives for a curvature scalar, but with no relation from the store.
pub fn simplify_by_general_core(expr: &Expr, settings: &Settings) -> Result<Outcome> {
    let context = Context::new(Some(expr), settings, &Unwatched)?;
    let expr = result_of_reduced(&context, by_general_core(&context, context.polynomial(expr)?)?)?;
    Ok(Outcome { expr, notices: context.into_notices() })
}

/// Maps over lists, rules and equations. An equation whose sides agree is `True`.
fn simplify_each(expr: &Expr, context: &Context) -> Result<Expr> {
    let heads = [Symbol::LIST, Symbol::RULE, Symbol::EQUAL];
    let Some((head, items)) = heads.into_iter().find_map(|head| Some((head, expr.args_of(head)?)))
    else {
        return answer(context, expr);
    };
    let each = |item, context: &Context| match head {
        // In `x -> Infinity` it is no coefficient.
        Symbol::RULE if tensor::is_not_finite(item) => Ok(item.clone()),
        _ => with_stack(|| simplify_each(item, context)),
    };
    let items = context.map_shared(items, items.len() >= LONG_LIST, "expressions", each)?;
    if let (Symbol::EQUAL, [first, rest @ ..]) = (head, items.as_slice())
        && !rest.is_empty()
        && rest
            .iter()
            .try_fold(true, |all, side| Ok::<_, Error>(all && agree(context, first, side)?))?
    {
        return Ok(Expr::boolean(true));
    }
    if head == Symbol::EQUAL {
        check_sides(&items, context).map_err(|error| error.at(expr.offset()))?;
    }
    Ok(Expr::call(head, items))
}

/// Refuses simplified sides whose free indices differ. A lone symbol may name any tensor.
fn check_sides(sides: &[Expr], context: &Context) -> Result<()> {
    // The terms of one side agree already.
    let terms = sides.iter().filter(|side| side.as_symbol().is_none());
    let terms: Vec<_> = terms.map(|side| side.operands(Symbol::PLUS)[0].clone()).collect();
    if terms.len() < 2 {
        return Ok(());
    }
    match context.polynomial(&Expr::sum(terms)) {
        Err(error) if error.kind() == ErrorKind::Index => {
            let message = error.to_string().replace("terms of a sum", "sides of an equation");
            let refusal = Error::new(ErrorKind::Index, message.replace("term ", "side "));
            Err(error.help().into_iter().fold(refusal, Error::with_help))
        }
        _ => Ok(()),
    }
}

/// Writes traced Riemann and Ricci tensors as Ricci tensors and scalars, and changes nothing else.
pub fn traces_to_ricci(expr: &Expr, settings: &Settings) -> Result<Expr> {
    Ok(tensor::traces_to_ricci(expr, &Context::new(Some(expr), settings, &Unwatched)?))
}

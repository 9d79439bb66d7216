//! Works out the value of a dimension or a sign, however it is spelt.

use super::Context;
use super::number::is_not_finite;
use crate::error::{Error, ErrorKind, Result};
use crate::expr::{Expr, Symbol};
use crate::limits::with_stack;
use crate::monitor::Unwatched;
use crate::settings::Settings;
use crate::vocabulary::is_among;

/// Names that stand for no unknown number.
const CONSTANTS: &str = "All Automatic Catalan Degree E EulerGamma False Glaisher GoldenAngle \
    GoldenRatio I Khinchin None Null Pi True";

/// The simplified `given`, which is the value of the option `what`.
pub fn worked_out(given: &Expr, what: &str) -> Result<Expr> {
    if matches!(given, Expr::Number(_) | Expr::Symbol(_)) {
        return Ok(given.clone());
    }
    let refusal =
        |why: &str| Error::new(ErrorKind::Option, format!("{what} cannot be `{given}`: {why}"));
    let settings = Settings::default();
    let context = Context::new(Some(given), &settings, &Unwatched)?;
    let value = context.polynomial(given).map_err(|error| refusal(&error.to_string()))?;
    if value.invariants().next().is_some() {
        return Err(refusal("it depends on the curvature"));
    }
    context.result(value).map_err(|error| refusal(&error.to_string()))
}

/// Whether `value` is a scalar that depends on some unknown. `Log[2]` and `Floor[Pi]` do not.
pub fn is_symbolic(value: &Expr) -> bool {
    let is_scalar = [Symbol::LIST, Symbol::RULE, Symbol::EQUAL]
        .iter()
        .all(|&head| value.args_of(head).is_none());
    is_scalar && has_unknown(value)
}

fn has_unknown(expr: &Expr) -> bool {
    match (expr.as_symbol(), expr.parts()) {
        _ if is_not_finite(expr) => false,
        (Some(name), _) => !is_among(CONSTANTS, name.system_name()),
        (_, Some((head, args))) => {
            // Wolfram's own functions have capitalised names, and no other context.
            let is_built_in = head.as_symbol().map(Symbol::system_name).is_some_and(|name| {
                name.starts_with(|c: char| c.is_ascii_uppercase()) && !name.contains('`')
            });
            !is_built_in || with_stack(|| args.iter().any(has_unknown))
        }
        _ => false,
    }
}

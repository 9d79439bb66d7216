//! `Clear` and its kin.

use super::super::syntax_error;
use crate::error::Result;
use crate::expr::{Expr, Symbol};
use crate::text::preamble::{Preamble, Values};

/// The names that `expr` clears, if it is such a statement.
pub fn cleared_names(
    expr: &Expr,
    values: &Values,
    preamble: &Preamble,
    at: usize,
) -> Result<Option<Vec<Symbol>>> {
    let is_clear = |head: Symbol| matches!(head.name(), "Clear" | "ClearAll" | "Remove");
    let Some((_, args)) = expr.head().is_some_and(is_clear).then(|| expr.parts()).flatten() else {
        return Ok(None);
    };
    let mut names = Vec::new();
    for arg in args.iter().flat_map(Expr::items) {
        let pattern = match arg {
            Expr::Symbol(name) => name.name(),
            Expr::String(pattern) => {
                pattern.strip_prefix("Global`").or(pattern.strip_prefix('`')).unwrap_or(pattern)
            }
            _ => "@",
        };
        match pattern.strip_suffix('*').unwrap_or(pattern) {
            start if start.contains(['*', '@']) => {
                return Err(syntax_error(
                    "only names, or a pattern such as \"Global`*\", can be cleared",
                    at,
                ));
            }
            name if name == pattern => names.push(Symbol::new(name)),
            start => {
                let matches = |name: &Symbol| {
                    name.name().strip_prefix(start).is_some_and(|rest| !rest.contains('`'))
                        && !Preamble::is_setting(*name)
                };
                names.extend(values.names().chain(preamble.names()).filter(matches));
            }
        }
    }
    Ok(Some(names))
}

//! The metrics that have names. `data/metrics.wl` has them as a user would write them.

use itertools::Itertools;

use super::values::sides;
use crate::error::{Result, refusal};
use crate::expr::{Expr, Symbol};
use crate::text::parse_metric;

/// Blank lines part the metrics. Each starts with `(* name: what it is *)`.
const TEXT: &str = include_str!("../../data/metrics.wl");

/// The name and the text of each.
fn all() -> impl Iterator<Item = (&'static str, &'static str)> {
    let entry = |text: &'static str| Some((text.strip_prefix("(* ")?.split_once(':')?.0, text));
    TEXT.split("\n\n").skip(1).filter_map(entry)
}

pub fn names() -> impl Iterator<Item = &'static str> {
    all().map(|(name, _)| name)
}

/// `Kerr-Newman`, `kerr_newman` and `KerrNewman` are one name.
fn text_of(name: &str) -> Option<&'static str> {
    let letters = |name: &str| name.to_lowercase().replace('ö', "o").replace(['-', '_', ' '], "");
    all().find(|(known, _)| letters(known) == letters(name)).map(|(_, text)| text)
}

#[cfg(feature = "command")]
pub fn is_name(name: &str) -> bool {
    text_of(name).is_some()
}

/// The statements of a metric that is given by its name. Any other stays as it is.
pub fn looked_up(metric: &Expr) -> Result<Expr> {
    let name = match metric {
        Expr::String(name) => name,
        Expr::Symbol(name) => name.short_name(),
        _ => return Ok(metric.clone()),
    };
    let text = text_of(name).ok_or_else(|| {
        refusal(format!("no metric has the name `{name}`"))
            .with_help(format!("the names are {}", names().join(", ")))
    })?;
    Ok(parse_metric(text, None)?.0)
}

/// The line element of a named metric.
pub fn line_element(name: &Expr) -> Result<Expr> {
    if name.parts().is_some() || matches!(name, Expr::Number(_) | Expr::Real(_)) {
        return Err(refusal(format!("`{}` is no name of a metric", super::quoted(name))));
    }
    let statements = looked_up(name)?;
    let last = statements.operands(Symbol::LIST).last().and_then(sides);
    Ok(last.expect("each ends with its line element").1.clone())
}

//! Writes a result in something other than the normal form: the user's own expressions, or few
//! terms. Both find a combination of candidates whose normal forms add up to the result's.

mod changed;
mod combination;
mod exchange;
mod own_basis;
mod plain;
mod shortest;
mod weyl_length;

use self::changed::{has_change, in_short_form};
use self::own_basis::in_own_basis;
pub use self::plain::in_plain_tensors;
use self::shortest::{KnownInput, shortest_of};
use super::Context;
use super::finish::finish_whole;
use crate::error::Result;
use crate::expr::Expr;
use crate::settings::Output;

/// The result for a whole expression.
pub fn answer(context: &Context, expr: &Expr) -> Result<Expr> {
    let sum = context.polynomial(expr)?;
    if !context.settings.basis.is_empty() {
        return in_own_basis(context, sum);
    }
    match context.settings.output {
        Output::Shortest if has_change(expr) => in_short_form(context, expr, sum),
        Output::Shortest => {
            shortest_of(context, expr, finish_whole(context, sum.clone())?, KnownInput::Read(sum))
        }
        _ => context.write(finish_whole(context, sum)?),
    }
}

//! Writes a result in something other than the normal form: the user's own expressions, or few
//! terms. Both find a combination of candidates whose normal forms add up to the result's.

mod combination;
mod exchange;
mod own_basis;
mod shortest;

use self::own_basis::in_own_basis;
use self::shortest::in_shortest_form;
use super::Context;
use super::finish::finish_whole;
use crate::error::Result;
use crate::expr::Expr;
use crate::settings::Output;

/// Whether a result is the normal form as it stands.
pub fn answers_in_normal_form(context: &Context) -> bool {
    context.settings.basis.is_empty() && context.settings.output != Output::Shortest
}

/// The result for a whole expression.
pub fn answer(context: &Context, expr: &Expr) -> Result<Expr> {
    let sum = context.polynomial(expr)?;
    if !context.settings.basis.is_empty() {
        return in_own_basis(context, sum);
    }
    let normal = finish_whole(context, sum)?;
    match context.settings.output {
        Output::Shortest => in_shortest_form(context, expr, normal),
        _ => context.write(normal),
    }
}

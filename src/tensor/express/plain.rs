//! An expression with its labels and operators carried out, in the form that is cheapest to evaluate.

use super::answer;
use crate::error::Result;
use crate::expr::Expr;
use crate::limits::within_limits;
use crate::monitor::Monitor;
use crate::notice::Remarks;
use crate::settings::{Level, Settings};
use crate::tensor::Context;
use crate::tensor::finish::result_of_reduced;
use crate::tensor::read::Reader;

/// The most indices on one tensor under derivatives.
fn greatest_rank(expr: &Expr) -> usize {
    let mut greatest = 0;
    expr.visit(&mut |mut node| {
        let mut derivatives = 0;
        while let Expr::Call(call) = node
            && let (Expr::Indexed(head), [operand]) = (&call.head, &call.args[..])
        {
            (node, derivatives) = (operand, derivatives + head.indices().len());
        }
        if derivatives > 0 {
            greatest = greatest.max(derivatives + node.parts().map_or(0, |(_, args)| args.len()));
        }
    });
    greatest
}

/// The terms of `expr`, with like ones collected. They are reduced to the level of `settings` only
/// if that lowers their derivatives, as it does for the field equation of Gauss and Bonnet.
pub fn in_plain_tensors(
    expr: &Expr,
    settings: &Settings,
    monitor: &dyn Monitor,
) -> Result<(Expr, Remarks)> {
    let unreduced = Settings { level: Level::Permutation, ..settings.clone() };
    let context = Context::new(Some(expr), &unreduced, monitor)?;
    let mut plain =
        result_of_reduced(&context, Reader::keeping_tensors(&context).polynomial(expr)?)?;
    let mut has_label = false;
    expr.for_each_name(&mut |name| has_label |= name.is_label());
    if greatest_rank(&plain) > 4 && !has_label {
        let reducing = Context::new(Some(expr), settings, monitor)?;
        let reduced = within_limits(answer(&reducing, &plain))?;
        plain = reduced.filter(|own| greatest_rank(own) < greatest_rank(&plain)).unwrap_or(plain);
    }
    Ok((plain, context.into_notices()))
}

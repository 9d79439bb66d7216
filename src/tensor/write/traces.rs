//! Writes traced Riemann and Ricci tensors as Ricci tensors and scalars, wherever they stand.

use crate::canonical::ricci_trace;
use crate::expr::{Expr, Index, Indexed};
use crate::tensor::Context;
use crate::vocabulary::Role;

/// Changes nothing else, so it also serves expressions with free indices.
pub fn traces_to_ricci(expr: &Expr, context: &Context) -> Expr {
    expr.replace_operands(&mut |node| match node {
        Expr::Indexed(tensor) => contracted(tensor, context),
        _ => None,
    })
}

fn contracted(tensor: &Indexed, context: &Context) -> Option<Expr> {
    let (indices, vocabulary) = (tensor.indices(), &context.settings.vocabulary);
    let joined =
        |a: Index, b: Index| a.symbol() == b.symbol() && !(vocabulary.strict_heights && a == b);
    let ricci = |a: Index, b: Index| match joined(a, b) {
        true => Expr::call(context.style.head(Role::RicciScalar, vocabulary), Vec::new()),
        false => Expr::call(context.style.head(Role::Ricci, vocabulary), vec![a.into(), b.into()]),
    };
    match (vocabulary.role(tensor.head, indices.len())?, indices) {
        (Role::Ricci, &[a, b]) => Some(ricci(a, b)),
        (Role::Riemann, &[a, b, c, d]) if joined(a, b) || joined(c, d) => Some(0.into()),
        (Role::Riemann, _) => {
            let ([i, j], negative) = ricci_trace(|i, j| joined(indices[i], indices[j]))?;
            let signs =
                [(if negative { -1 } else { 1 }).into(), context.settings.ricci_sign.clone()];
            let signs = signs.into_iter().filter(|sign: &Expr| sign.as_integer() != Some(1));
            Some(Expr::product(signs.chain([ricci(indices[i], indices[j])]).collect()))
        }
        _ => None,
    }
}

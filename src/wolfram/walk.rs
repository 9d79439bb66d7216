//! Going over every node of an expression, heads included, parents first.

use crate::expr::{Expr, Index, STRUCTURAL, Symbol};
use crate::limits::with_stack;

pub fn visit<'a>(expr: &'a Expr, see: &mut impl FnMut(&'a Expr)) {
    see(expr);
    if let Expr::Call(call) = expr {
        with_stack(|| {
            visit(&call.head, see);
            call.args.iter().for_each(|arg| visit(arg, see));
        });
    }
}

/// Shows each symbol that stands as `a` or `-a` among the arguments of a tensor or a function.
#[inline]
pub fn own_indices(node: &Expr, see: &mut impl FnMut(Symbol)) {
    match node {
        Expr::Indexed(tensor) => tensor.indices().iter().for_each(|index| see(index.symbol())),
        Expr::Call(call) if call.head.as_symbol().is_some_and(|h| !STRUCTURAL.contains(&h)) => {
            call.args.iter().filter_map(Expr::as_index).for_each(|index| see(index.symbol()));
        }
        _ => {}
    }
}

pub fn visit_indices(expr: &Expr, see: &mut impl FnMut(Symbol)) {
    visit(expr, &mut |node| own_indices(node, see));
}

/// Replaces each node for which `rule` has an answer, and looks no further into it.
pub fn replace(expr: &Expr, rule: &mut impl FnMut(&Expr) -> Option<Expr>) -> Expr {
    rule(expr).unwrap_or_else(|| match expr {
        Expr::Call(call) => with_stack(|| {
            let head = replace(&call.head, rule);
            Expr::call_at(head, call.args.iter().map(|arg| replace(arg, rule)).collect(), call.at)
        }),
        _ => expr.clone(),
    })
}

/// Applies `rule` to each index of a tensor or a derivative.
pub fn rename_indices(expr: &Expr, rule: &mut dyn FnMut(Index) -> Index) -> Expr {
    let Some((head, args)) = expr.parts() else { return expr.clone() };
    let takes_indices = head.as_symbol().is_some_and(|head| !STRUCTURAL.contains(&head));
    with_stack(|| {
        let head = rename_indices(&head, rule);
        let args = args.iter().map(|arg| match arg.as_index().filter(|_| takes_indices) {
            Some(index) => rule(index).into(),
            None => rename_indices(arg, rule),
        });
        Expr::call(head, args.collect())
    })
}

/// The head and the number of arguments of a call whose head is a symbol.
pub fn signature(expr: &Expr) -> Option<(Symbol, usize)> {
    match expr {
        Expr::Indexed(tensor) => Some((tensor.head, tensor.indices().len())),
        Expr::Call(call) => Some((call.head.as_symbol()?, call.args.len())),
        _ => None,
    }
}

//! Walks over a tree that has just been read. An index is no part of it.

use crate::expr::{Expr, Symbol};
use crate::limits::with_stack;

/// Shows `expr` and all of its parts to `see`.
pub fn visit(expr: &Expr, see: &mut dyn FnMut(&Expr)) {
    see(expr);
    if let Expr::Call(call) = expr {
        with_stack(|| [&call.head].into_iter().chain(&call.args).for_each(|part| visit(part, see)));
    }
}

/// `expr` with the outermost parts replaced for which `new` has a value.
pub fn replaced(expr: &Expr, new: &mut dyn FnMut(&Expr) -> Option<Expr>) -> Expr {
    match (new(expr), expr) {
        (Some(value), _) => value,
        (None, Expr::Call(call)) => with_stack(|| {
            let args = call.args.iter().map(|arg| replaced(arg, new)).collect();
            Expr::call_at(call.head.clone(), args, call.at)
        }),
        (None, _) => expr.clone(),
    }
}

/// The name of a symbol, a tensor or a call, and the number of its indices or arguments.
pub fn name_of(expr: &Expr) -> Option<(Symbol, usize)> {
    match expr {
        Expr::Symbol(name) => Some((*name, 0)),
        Expr::Indexed(tensor) => Some((tensor.head, tensor.indices().len())),
        Expr::Call(call) => Some((call.head.as_symbol()?, call.args.len())),
        _ => None,
    }
}

//! The indices of a call that is not read.

use super::heads::as_derivative;
use super::labels;
use crate::expr::{Expr, Index, Symbol};
use crate::limits::with_stack;
use crate::vocabulary::Vocabulary;

/// The arguments anywhere in `expr` that may be indices.
pub fn possible_indices(expr: &Expr, vocabulary: &Vocabulary) -> Vec<Index> {
    let Some((head, args)) = expr.parts() else { return Vec::new() };
    let mut found = Vec::new();
    if head.as_symbol() == Some(Symbol::SCALAR) || labels::head(&head).is_some() {
        return found;
    }
    // `Gamma[a,-b,-c]` is a connection.
    if !vocabulary.takes_no_indices(&head) || vocabulary.is_inert(&head, &args) {
        // A basis index is written {a, basis}.
        let first =
            |arg: &Expr| arg.args_of(Symbol::LIST).and_then(<[_]>::first).unwrap_or(arg).as_index();
        found.extend(args.iter().filter_map(first));
    }
    let head = as_derivative(&head).is_none().then_some(&*head);
    for part in head.into_iter().chain(&*args) {
        found.extend(with_stack(|| possible_indices(part, vocabulary)));
    }
    found
}

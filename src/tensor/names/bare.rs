//! The scalar curvature written without its brackets: `RicciScalarCD`, or `R` beside `R[a,b]` or
//! in a variation.

use super::labels;
use crate::declaration::Meaning;
use crate::expr::{Call, Expr, Index, Symbol};
use crate::limits::with_stack;
use crate::vocabulary::Vocabulary;

/// `expr` with brackets after each such name, and the first of them. `None` if it has none.
pub fn bracket_scalars(expr: &Expr, vocabulary: &Vocabulary) -> Option<(Expr, Symbol)> {
    let scalars = vocabulary.heads.iter().filter(|(head, role)| {
        role.rank() == 0
            && !vocabulary.constants.contains(head)
            && (!Vocabulary::is_papers(*head)
                || has_variation(expr)
                || any_call(expr, &|name, _| name == *head))
    });
    let mut bracketed: Option<(Expr, Symbol)> = None;
    for &(name, _) in scalars {
        let has_it = |indices: &[Index], lower| indices.contains(&Index::new(name, lower));
        let is_index = any_call(expr, &|head, indices| {
            is_tensor(head, vocabulary) && (has_it(indices, false) || has_it(indices, true))
                || !vocabulary.is_function(head) && has_it(indices, true)
        });
        let (current, first) = bracketed.as_ref().map_or((expr, name), |(expr, s)| (expr, *s));
        if let Some(rewritten) = rewrite(current, name, is_index) {
            bracketed = Some((rewritten, first));
        }
    }
    bracketed
}

/// `expr` with brackets after `name`, which is declared a scalar field.
pub fn bracket_field(expr: &Expr, name: Symbol) -> Expr {
    rewrite(expr, name, false).unwrap_or_else(|| expr.clone())
}

fn has_variation(expr: &Expr) -> bool {
    let heads = [
        Symbol::VAR_L,
        Symbol::VAR_D,
        Symbol::LIE_D,
        Symbol::EXPAND_PERTURBATION,
        Symbol::CONFORMAL_CHANGE,
    ];
    expr.any_node(&mut |node| {
        matches!(node, Expr::Call(_))
            && node.head().is_some_and(|head| heads.iter().any(|&own| head.is(own)))
    })
}

fn is_tensor(head: Symbol, vocabulary: &Vocabulary) -> bool {
    vocabulary.has_role(head) || matches!(vocabulary.meaning(head), Some(Meaning::Tensor { .. }))
}

/// The head and the arguments of `call`, if there are too many to hold inline and all are indices.
fn long_tensor(call: &Call) -> Option<(Symbol, Vec<Index>)> {
    let head = call.head.as_symbol().filter(|head| !head.is_structural())?;
    Some((head, call.args.iter().map(Expr::as_index).collect::<Option<_>>()?))
}

/// Whether `test` holds for some call whose arguments look like indices.
fn any_call(expr: &Expr, test: &dyn Fn(Symbol, &[Index]) -> bool) -> bool {
    expr.any_node(&mut |node| match node {
        Expr::Indexed(tensor) => test(tensor.head, tensor.indices()),
        Expr::Call(call) => long_tensor(call).is_some_and(|(head, indices)| test(head, &indices)),
        _ => false,
    })
}

/// If `name` is also an index, then `f[name]` is left alone.
fn rewrite(expr: &Expr, name: Symbol, is_index: bool) -> Option<Expr> {
    let is_name = |head: &Expr| {
        labels::head(head).is_some() || head.as_symbol().is_some_and(Symbol::is_named_invariant)
    };
    match expr {
        Expr::Symbol(symbol) => return (*symbol == name).then(|| Expr::call(name, Vec::new())),
        Expr::Indexed(tensor) if tensor.indices().iter().all(|i| i.symbol() != name) => {
            return None;
        }
        _ => {}
    }
    let (head, args) = expr.parts().filter(|(head, _)| !is_name(head))?;
    let holds_indices = is_index && head.as_symbol().is_some_and(|head| !head.is_structural());
    let mut changed: Option<Vec<Expr>> = None;
    for (at, arg) in args.iter().enumerate() {
        if !(holds_indices && arg.as_index().is_some())
            && let Some(arg) = with_stack(|| rewrite(arg, name, is_index))
        {
            changed.get_or_insert_with(|| args.to_vec())[at] = arg;
        }
    }
    Some(Expr::call_at(head.into_owned(), changed?, expr.offset()))
}

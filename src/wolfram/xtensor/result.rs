//! Makes a result valid input for xTensor.
//!
//! The paper's names become the metric's own. Tensors that xTensor does not declare are kept out of
//! its `Scalar`, which would see no indices in them and might split the contraction apart.

use crate::declaration::Meaning;
use crate::expr::{Expr, Symbol};
use crate::settings::Settings;
use crate::wolfram::geometry::{Manifold, dummy_number};
use crate::wolfram::glossary::Glossary;
use crate::wolfram::names::INERT_SCALAR;
use crate::wolfram::request::Request;

pub fn adapt(mut result: Expr, request: &Request, passes: &[Settings]) -> Expr {
    // Only the first geometry has aliases, and only the first can be undeclared.
    let Some(first) = request.geometries.first() else { return result };
    if first.is_declared() {
        let declared = passes.iter().take(1).flat_map(|pass| &pass.vocabulary.declared);
        let inert: Vec<_> =
            declared.filter(|d| d.meaning == Meaning::Inert).map(|d| d.head).collect();
        result = result.replace(&mut |node| match operator(node) {
            Some(head) if inert.contains(&head) => Some(node.clone()),
            _ => unaliased(node, first, &request.options.glossary),
        });
    }
    if !request.names.scalar_is_xtensors() {
        return result;
    }
    result.replace(&mut |node| {
        let contents = node.args_of(Symbol::SCALAR).filter(|_| is_undeclared(node, first))?;
        Some(Expr::call(Symbol::new(INERT_SCALAR), contents.to_vec()))
    })
}

/// The `f` of `f[...]` or of `f[...][...]`.
fn operator(node: &Expr) -> Option<Symbol> {
    let Expr::Call(call) = node else { return None };
    call.head.as_symbol().or(call.head.signature().map(|(head, _)| head))
}

/// A tensor under its declared name, if xTensor will know all of its indices.
fn unaliased(node: &Expr, geometry: &Manifold, glossary: &Glossary) -> Option<Expr> {
    let (alias, rank) = node.signature()?;
    let (head, (_, args)) = (geometry.unaliased(alias, rank)?, node.parts()?);
    let is_known = |index| is_ours(index) || geometry.owns_index(index, glossary);
    let are_known = args.iter().all(|arg| arg.as_index().is_some_and(|i| is_known(i.symbol())));
    are_known.then(|| Expr::call(head, args.into_owned()))
}

/// Whether the engine generated this dummy for the first geometry.
fn is_ours(index: Symbol) -> bool {
    matches!(dummy_number(index), Some((0, _)))
}

/// Whether `scalar` contracts tensors of the first geometry that xTensor does not know.
fn is_undeclared(scalar: &Expr, first: &Manifold) -> bool {
    let mut has_our_dummy = false;
    scalar.for_each_index(&mut |index| has_our_dummy |= is_ours(index));
    has_our_dummy && !first.is_declared()
        || scalar.any_node(&mut |node| {
            node.signature().is_some_and(|(head, rank)| rank > 1 && first.is_undeclared_head(head))
        })
}

//! Keeps undeclared tensors out of xTensor's `Scalar`, which would see no indices in them and
//! might split the contraction apart.

use super::geometry::{Spacetime, dummy_number};
use super::names::{INERT_SCALAR, Names};
use super::walk::{replace, visit};
use crate::expr::{Expr, Indexed, Symbol};

pub fn adapt(result: Expr, geometries: &[Spacetime], names: &Names) -> Expr {
    // Only the first geometry has aliases, and only the first can be undeclared.
    match geometries.first() {
        Some(first) if first.is_declared() => replace(&result, &mut |node| match node {
            Expr::Indexed(tensor) if tensor.indices().iter().all(|i| is_ours(i.symbol())) => {
                let head = first.unaliased(tensor.head, tensor.indices().len())?;
                Indexed::new(head, tensor.indices(), tensor.at).map(Expr::Indexed)
            }
            _ => None,
        }),
        Some(_) if names.scalar_is_xtensors() => replace(&result, &mut |node| {
            let contents = node.args_of(Symbol::SCALAR).filter(|_| has_our_dummy(node))?;
            Some(Expr::call(Symbol::new(INERT_SCALAR), contents.to_vec()))
        }),
        _ => result,
    }
}

/// Whether the engine generated this dummy for the first geometry.
fn is_ours(index: Symbol) -> bool {
    matches!(dummy_number(index), Some((0, _)))
}

fn has_our_dummy(expr: &Expr) -> bool {
    let mut found = false;
    visit(expr, &mut |node| {
        if let Expr::Indexed(tensor) = node {
            found |= tensor.indices().iter().any(|index| is_ours(index.symbol()));
        }
    });
    found
}

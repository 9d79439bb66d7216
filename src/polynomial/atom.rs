//! The factors of a term that the scalar core does not touch.

use std::sync::Arc;

use super::{Connected, Enclosed, Invariant};
use crate::expr::{Expr, Symbol};
use crate::notice::Notice;

/// Atoms are written in this order.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Atom {
    ImaginaryUnit,
    /// A symbolic sign.
    Sign(Enclosed),
    Symbol(Symbol),
    /// Any other scalar, with the curvature inside it already simplified.
    Opaque(Enclosed),
    /// An invariant that is already in the form of the result: one in a denominator, or one that
    /// is written in Weyl tensors.
    Finished(Invariant),
    /// What the general core reduces. Its dummies are its own.
    Tensors(Arc<Connected>),
    /// Factors with indices, left as they are for this reason. Their dummies are unshielded, so
    /// a term has at most one.
    Carried(Notice, Enclosed),
}

impl Atom {
    pub fn opaque(expr: Expr) -> Self {
        match expr {
            Expr::Symbol(symbol) => Atom::Symbol(symbol),
            _ => Atom::Opaque(Enclosed::new(expr)),
        }
    }

    pub fn component(&self) -> Option<&Connected> {
        match self {
            Atom::Tensors(component) => Some(component),
            _ => None,
        }
    }

    pub fn enclosed(&self) -> Option<&Enclosed> {
        match self {
            Atom::Sign(expr) | Atom::Opaque(expr) | Atom::Carried(_, expr) => Some(expr),
            _ => None,
        }
    }

    /// `Some` if the square is 1 or -1.
    pub(super) fn square_is_negative(&self) -> Option<bool> {
        match self {
            Atom::ImaginaryUnit => Some(true),
            Atom::Sign(_) => Some(false),
            _ => None,
        }
    }
}

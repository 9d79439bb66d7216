//! An expression that many terms may share as a factor, and that is never walked again.

use std::cmp::Ordering;
use std::hash::{BuildHasher, Hash, Hasher};
use std::ops::Deref;
use std::sync::Arc;

use rustc_hash::FxBuildHasher;

use super::Polynomial;
use crate::expr::Expr;
use crate::limits::with_stack;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Enclosed(Arc<Measured>);

/// What arithmetic may know of an enclosed expression. Invariants are as the result shows them.
#[derive(Debug)]
pub enum Structure {
    /// The value of a denominator, or of the base of a power.
    Bracket(Polynomial),
    /// A bracket, and its exponent.
    Power(Enclosed, Polynomial),
}

#[derive(Debug)]
struct Measured {
    hash: u64,
    nodes: usize,
    expr: Expr,
    structure: Option<Structure>,
}

/// The structure follows from the expression.
impl PartialEq for Measured {
    fn eq(&self, other: &Self) -> bool {
        self.hash == other.hash && self.expr == other.expr
    }
}

impl Eq for Measured {}

impl Drop for Measured {
    fn drop(&mut self) {
        if let Some(nested) = self.structure.take() {
            with_stack(|| drop(nested));
        }
    }
}

impl Enclosed {
    pub fn new(expr: Expr) -> Self {
        Self::measure(expr, None)
    }

    pub fn with_structure(expr: Expr, structure: Structure) -> Self {
        Self::measure(expr, Some(structure))
    }

    fn measure(expr: Expr, structure: Option<Structure>) -> Self {
        let (hash, nodes) = (FxBuildHasher.hash_one(&expr), expr.size(usize::MAX));
        Self(Arc::new(Measured { hash, nodes, expr, structure }))
    }

    pub fn structure(&self) -> Option<&Structure> {
        self.0.structure.as_ref()
    }

    pub fn nodes(&self) -> usize {
        self.0.nodes
    }
}

impl Deref for Enclosed {
    type Target = Expr;

    fn deref(&self) -> &Expr {
        &self.0.expr
    }
}

impl Hash for Enclosed {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        hasher.write_u64(self.0.hash);
    }
}

impl Ord for Enclosed {
    fn cmp(&self, other: &Self) -> Ordering {
        if self == other { Ordering::Equal } else { self.0.expr.cmp(&other.0.expr) }
    }
}

impl PartialOrd for Enclosed {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

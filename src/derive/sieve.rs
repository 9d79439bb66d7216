//! Keeps, of many relations, those that say something new about the members of one case.
//!
//! Terms with more factors are ignored. A relation that has no others follows from the relations
//! of those cases, since symmetrised derivatives of the curvature are independent at a point.

use rustc_hash::FxHashMap;

use crate::modular::{Field, Span};
use crate::polynomial::{Polynomial, Product};

pub struct Sieve {
    columns: FxHashMap<Product, usize>,
    span: Span,
    field: Field,
}

impl Sieve {
    pub fn new(members: impl IntoIterator<Item = Product>) -> Self {
        let field = Field::solving()[0];
        Self { columns: members.into_iter().zip(0..).collect(), span: Span::new(field), field }
    }

    /// The number of members that the relations so far leave independent.
    pub fn independent(&self) -> usize {
        self.columns.len() - self.span.rank()
    }

    /// Whether `relation` is independent of those admitted before.
    pub fn admit(&mut self, relation: &Polynomial) -> bool {
        let mut vector = vec![0; self.columns.len()];
        for (product, number) in relation.numeric_terms() {
            match (self.columns.get(product), self.field.rational(number)) {
                (Some(&column), Some(residue)) => vector[column] = residue,
                (Some(_), None) => return false,
                (None, _) => {}
            }
        }
        !relation.is_zero() && self.span.insert(&vector)
    }
}

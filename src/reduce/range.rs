//! The range within which every identity is known, so that equal scalars have one normal form.

use std::ops::RangeInclusive;

use super::Reducer;
use crate::catalog::LABELLED;
use crate::identities::cyclic;
use crate::polynomial::{Invariant, Product, Size};
use crate::settings::Level;
use crate::store::Layer;

/// The dimensions whose identities are stored. A scalar of order n has none from dimension n up.
pub const DIMENSIONS: RangeInclusive<usize> = 2..=LABELLED.order[0] - 1;

/// The total degree to which the algebraic identities of a dimension are known.
pub fn top_degree(dimension: usize) -> usize {
    match dimension {
        ..=4 => 12,
        5 | 6 => LABELLED.degree[0],
        _ => LABELLED.order[0] / 2,
    }
}

impl Reducer<'_> {
    /// The layer in whose basis a scalar of this size can be written by evaluating it.
    pub fn evaluating_layer(&self, size: Size) -> Option<Layer> {
        let dimension = self.dimension().filter(|&dimension| dimension <= 4)?;
        let in_range = size.is_algebraic() && size.degree <= top_degree(dimension);
        self.layers().last().filter(|_| in_range)
    }

    /// Whether no identity of the level can be missing for this product of a normal form.
    pub fn is_settled(&self, product: &Product) -> bool {
        let solved = |invariant: &Invariant| match invariant {
            Invariant::Label(_) => true,
            Invariant::Form(_) => {
                let size = invariant.size();
                size.degree <= cyclic::DEGREE
                    && (size.is_algebraic() || self.level == Level::Cyclic)
            }
        };
        let size = product.size();
        match self.dimension() {
            _ if self.level == Level::Permutation => true,
            Some(dimension) if dimension < size.order && size.is_algebraic() => {
                size.degree <= top_degree(dimension)
            }
            Some(dimension) if dimension < size.order => {
                size.order <= LABELLED.order[size.duals % 2]
            }
            _ => product.bases().all(solved),
        }
    }
}

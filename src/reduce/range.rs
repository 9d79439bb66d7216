//! The range within which every identity is known, so that equal scalars have one normal form.

use std::ops::RangeInclusive;

use super::Reducer;
use crate::catalog::LABELLED;
use crate::identities::cyclic;
use crate::polynomial::{Invariant, Product, Size};
use crate::settings::Level;
use crate::store::Layer;

/// The dimensions whose identities are stored. A scalar of order n has none from dimension n up.
pub const DIMENSIONS: RangeInclusive<usize> = 2..=9;

/// The total degree to which the algebraic identities of a dimension are known.
pub fn top_degree(dimension: usize) -> usize {
    match dimension {
        ..=4 => 12,
        5 | 6 => 7,
        _ => 5,
    }
}

/// The order to which the identities of a dimension are known, for scalars with derivatives.
pub fn top_order(dimension: usize, dual: bool) -> usize {
    match dimension {
        _ if dual => 8,
        4 => 12,
        _ => 10,
    }
}

impl Reducer<'_> {
    /// The layer in whose basis a scalar of this size can be written by evaluating it.
    pub fn evaluating_layer(&self, size: Size) -> Option<Layer> {
        let dimension = self.dimension().filter(|&dimension| dimension <= 4)?;
        let in_range = size.is_algebraic() && size.degree <= top_degree(dimension);
        self.layers().last().filter(|_| in_range)
    }

    /// Whether the scalars of this order all have labels, and all their identities are known.
    pub fn covers(&self, order: usize, dual: bool) -> bool {
        order <= LABELLED.order[usize::from(dual)]
            && self.dimension().is_none_or(|d| d >= order || order <= top_order(d, dual))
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
                size.order <= top_order(dimension, size.duals % 2 == 1)
            }
            _ => product.bases().all(solved),
        }
    }
}

//! The ranking by which an equation is solved for its leading terms.
//!
//! Higher order ranks higher. At one order, the highest factor decides, then the next, and so on, so
//! that multiplying two terms by a third keeps their ranking. Thus u^a ∇_c∇_b u_a ranks above
//! ∇_c u^a ∇_b u_a, and u^a u_a above 1. What a commutator leaves ranks below its term.

use std::cmp::Reverse;

use itertools::Itertools;

use crate::canonical::{Factor, Tensor};

/// By order, then fields above curvature, then by rank, then the earlier name.
type FactorRank = (usize, bool, usize, Reverse<Factor>);

/// The factors of a term, without its metrics and its indices.
#[derive(Clone, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Makeup {
    pub order: usize,
    /// The highest first.
    ranks: Vec<FactorRank>,
}

impl Makeup {
    pub fn of(factors: &[Factor]) -> Self {
        let rank = |&factor: &Factor| {
            let Factor { tensor, derivatives } = factor;
            let order = usize::from(derivatives) + 2 * usize::from(tensor.is_curvature());
            (order, matches!(tensor, Tensor::Field { .. }), tensor.rank(), Reverse(factor))
        };
        let ranks = factors.iter().filter(|factor| factor.tensor != Tensor::Metric).map(rank);
        let ranks = ranks.sorted().rev().collect_vec();
        Self { order: ranks.iter().map(|rank| rank.0).sum(), ranks }
    }

    pub fn factors(&self) -> impl Iterator<Item = Factor> + Clone {
        self.ranks.iter().map(|rank| rank.3.0)
    }

    /// Its fields and epsilons, sorted. No commutator changes these.
    pub fn tensors(&self) -> Vec<Tensor> {
        let tensors = self.factors().map(|factor| factor.tensor);
        tensors.filter(|tensor| !tensor.is_curvature()).sorted().collect()
    }

    pub fn fields(&self) -> impl Iterator<Item = Tensor> + Clone {
        let tensors = self.factors().map(|factor| factor.tensor);
        tensors.filter(|tensor| matches!(tensor, Tensor::Field { .. }))
    }

    /// Whether it has no field and no curvature.
    pub fn is_constant(&self) -> bool {
        self.factors().all(|factor| !factor.tensor.varies())
    }

    pub fn divides(&self, other: &Self) -> bool {
        let mut theirs = other.ranks.iter();
        self.ranks.iter().all(|rank| theirs.any(|own| own == rank))
    }
}

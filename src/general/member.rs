//! A product of connected contractions, each from the basis of its multigraph.

use std::cmp::{Ordering, Reverse};
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use itertools::Itertools;
use smallvec::SmallVec;

use super::graph::{FIRST_DUMMY, from_set};
use super::multigraph::{Multigraph, State};
use crate::canonical::{Contraction, Factor, Tensor};

/// A multigraph, with the set of free indices on its legs.
#[derive(Clone)]
pub struct Site {
    pub multigraph: Arc<Multigraph>,
    pub legs: u64,
}

impl Site {
    /// Multiplies `product` by a state.
    pub fn attach(&self, state: &State, product: &mut Contraction) {
        let first_dummy = product.fresh_name().max(FIRST_DUMMY);
        product.append(&self.multigraph.contraction(state, &from_set(self.legs), first_dummy));
    }
}

// A core holds each multigraph once.
impl PartialEq for Site {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.multigraph, &other.multigraph) && self.legs == other.legs
    }
}

impl Eq for Site {}

impl Hash for Site {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        (Arc::as_ptr(&self.multigraph), self.legs).hash(hasher);
    }
}

impl Ord for Site {
    fn cmp(&self, other: &Self) -> Ordering {
        (self.legs, &self.multigraph.graph).cmp(&(other.legs, &other.multigraph.graph))
    }
}

impl PartialOrd for Site {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// Its parts, each with its column, sorted.
#[derive(Clone, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Member(pub(super) SmallVec<[(Site, u32); 2]>);

impl Member {
    pub(super) fn times(&self, site: &Site, column: u32) -> Self {
        let (mut parts, part) = (self.0.clone(), (site.clone(), column));
        parts.insert(parts.partition_point(|known| *known < part), part);
        Self(parts)
    }

    pub fn contraction(&self) -> Contraction {
        let mut product = Contraction::default();
        for (site, column) in &self.0 {
            site.attach(site.multigraph.column(*column), &mut product);
        }
        product
    }

    pub(super) fn factors(&self) -> impl Iterator<Item = Factor> {
        self.0.iter().flat_map(|(site, _)| site.multigraph.graph.factors.iter().copied())
    }

    pub(super) fn free(&self) -> usize {
        self.0.iter().map(|(site, _)| site.legs.count_ones() as usize).sum()
    }
}

/// How many Riemann tensors are traced, and how many twice. A basis takes greater ranks first.
pub fn traced_rank(contraction: &Contraction) -> [usize; 2] {
    [1, 2].map(|least| {
        let factors = contraction.factors.iter().zip(contraction.traces());
        factors
            .filter(|(factor, traces)| factor.tensor == Tensor::Riemann && *traces >= least)
            .count()
    })
}

/// The numbers of derivatives on the factors, greatest first. A basis takes lesser lists first.
pub fn spread(factors: impl Iterator<Item = Factor>) -> Vec<u8> {
    let counts = factors.map(|factor| factor.derivatives).filter(|&count| count > 0);
    counts.sorted_by_key(|&count| Reverse(count)).collect()
}

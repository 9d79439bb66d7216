//! A connected contraction that is no curvature scalar.

use std::hash::{BuildHasher, Hash, Hasher};

use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use crate::canonical::Contraction;
use crate::expr::Index;

/// It is canonical under slot symmetries, and has free indices or other tensors.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Connected {
    /// Sorted. The name of each in the contraction is its place here.
    pub free: SmallVec<[Index; 4]>,
    pub contraction: Contraction,
    hash: u64,
}

impl Connected {
    pub fn new(free: SmallVec<[Index; 4]>, contraction: Contraction) -> Self {
        // A factor's own hash would take several steps.
        let kinds =
            contraction.factors.iter().fold(0u32, |all, own| all.rotate_left(5) ^ own.sort_key());
        Self { hash: FxBuildHasher.hash_one((&free, kinds, &contraction.names)), free, contraction }
    }
}

impl Hash for Connected {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        hasher.write_u64(self.hash);
    }
}

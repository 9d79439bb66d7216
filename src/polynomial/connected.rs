//! A connected contraction that is no curvature scalar.

use std::hash::{BuildHasher, Hash, Hasher};

use rustc_hash::FxBuildHasher;

use crate::canonical::Contraction;
use crate::expr::Index;

/// It is canonical under slot symmetries, and has free indices or other tensors.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Connected {
    /// Sorted. The name of each in the contraction is its place here.
    pub free: Box<[Index]>,
    pub contraction: Contraction,
    hash: u64,
}

impl Connected {
    pub fn new(free: Box<[Index]>, contraction: Contraction) -> Self {
        Self { hash: FxBuildHasher.hash_one((&free, &contraction)), free, contraction }
    }
}

impl Hash for Connected {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        hasher.write_u64(self.hash);
    }
}

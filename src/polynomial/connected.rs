//! A connected contraction that is no curvature scalar.

use crate::canonical::Contraction;
use crate::expr::Index;

/// It is canonical under slot symmetries, and has free indices or other tensors.
#[derive(Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Connected {
    /// Sorted. The name of each in the contraction is its place here.
    pub free: Box<[Index]>,
    pub contraction: Contraction,
}

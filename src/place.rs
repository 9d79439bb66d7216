//! Places in the source text.

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};

/// The byte of the source text at which a node starts. Comparisons ignore it.
#[derive(Clone, Copy, Debug)]
pub struct Offset(u32);

/// Where in the source an error lies: the token at `at`, or an argument of the call there.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Place {
    pub at: Offset,
    pub argument: Option<usize>,
}

impl Offset {
    /// For a node that came from no text.
    pub const NONE: Self = Self(u32::MAX);

    pub fn new(byte: usize) -> Self {
        Self(byte.try_into().unwrap_or(u32::MAX))
    }

    pub fn get(self) -> Option<usize> {
        (self.0 != u32::MAX).then_some(self.0 as usize)
    }
}

impl PartialEq for Offset {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for Offset {}

impl Hash for Offset {
    fn hash<H: Hasher>(&self, _: &mut H) {}
}

impl Ord for Offset {
    fn cmp(&self, _: &Self) -> Ordering {
        Ordering::Equal
    }
}

impl PartialOrd for Offset {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

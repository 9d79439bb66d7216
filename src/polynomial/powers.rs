//! A commutative product.

use serde::{Deserialize, Serialize};

use super::shared::SharedList;

/// Bases in increasing order, each with an exponent that is not zero.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(bound(deserialize = "T: Deserialize<'de> + Clone"))]
pub struct Powers<T>(SharedList<(T, i64)>);

impl<T> Default for Powers<T> {
    fn default() -> Self {
        Self(SharedList::default())
    }
}

impl<T: Ord + Clone> Powers<T> {
    /// The number of distinct bases.
    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn is_one(&self) -> bool {
        self.0.is_empty()
    }

    /// Makes the product 1, and keeps its memory.
    pub fn clear(&mut self) {
        self.0.clear();
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (&T, i64)> {
        self.0.iter().map(|(base, exponent)| (base, *exponent))
    }

    pub fn bases(&self) -> impl Iterator<Item = &T> {
        self.0.iter().map(|(base, _)| base)
    }

    pub fn as_slice(&self) -> &[(T, i64)] {
        &self.0
    }

    /// The base, if the product is just that.
    pub fn as_single(&self) -> Option<&T> {
        match &*self.0 {
            [(base, 1)] => Some(base),
            _ => None,
        }
    }

    fn find(&self, base: &T) -> Result<usize, usize> {
        self.0.binary_search_by(|(known, _)| known.cmp(base))
    }

    pub fn exponent(&self, base: &T) -> i64 {
        self.find(base).map_or(0, |at| self.0[at].1)
    }

    pub fn multiply_by(&mut self, base: T, exponent: i64) {
        match self.find(&base) {
            Ok(at) if self.0[at].1 == -exponent => self.0.remove(at),
            Ok(at) => self.0.items_mut()[at].1 += exponent,
            Err(_) if exponent == 0 => {}
            Err(at) => self.0.insert(at, (base, exponent)),
        }
    }

    pub fn multiply(&mut self, other: &Self) {
        if self.is_one() {
            return self.0.clone_from(&other.0);
        }
        for (base, exponent) in other.iter() {
            self.multiply_by(base.clone(), exponent);
        }
    }

    /// Removes the powers whose bases are `chosen`, and gives them.
    pub fn take(&mut self, mut chosen: impl FnMut(&T) -> bool) -> Self {
        let (taken, kept) = self.0.iter().cloned().partition(|(base, _)| chosen(base));
        self.0 = kept;
        Self(taken)
    }
}

impl<T> From<T> for Powers<T> {
    fn from(base: T) -> Self {
        Self(SharedList::One((base, 1)))
    }
}

impl<T: Ord + Clone> FromIterator<(T, i64)> for Powers<T> {
    fn from_iter<I: IntoIterator<Item = (T, i64)>>(powers: I) -> Self {
        let mut product = Self::default();
        powers.into_iter().for_each(|(base, exponent)| product.multiply_by(base, exponent));
        product
    }
}

/// As in a dictionary, with powers written out: x x, then x y, then y.
impl<T: Ord + Clone> Ord for Powers<T> {
    fn cmp(&self, other: &Self) -> std::cmp::Ordering {
        let (mine, theirs) = (self.iter(), other.iter());
        mine.map(|(base, exponent)| (base, -exponent)).cmp(theirs.map(|(base, e)| (base, -e)))
    }
}

impl<T: Ord + Clone> PartialOrd for Powers<T> {
    fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
        Some(self.cmp(other))
    }
}

//! Remembers an answer about a tensor's head, which a long sum asks for by the million.

use super::{Indexed, Symbol};

const CELLS: usize = 64;

/// The last answer for each head and rank. Two that share a cell only displace each other.
pub struct HeadMemo<T>([Option<(Symbol, u8, T)>; CELLS]);

impl<T: Copy> Default for HeadMemo<T> {
    fn default() -> Self {
        Self([None; CELLS])
    }
}

impl<T: Copy> HeadMemo<T> {
    /// The answer of `find` for this or an earlier tensor of the same head and rank.
    #[inline]
    pub fn get_or(&mut self, tensor: &Indexed, find: impl FnOnce() -> T) -> T {
        let rank = tensor.indices().len();
        match &mut self.0[(tensor.head.id() as usize + 13 * rank) % CELLS] {
            Some((head, known, answer)) if (*head, *known) == (tensor.head, rank as u8) => *answer,
            cell => cell.insert((tensor.head, rank as u8, find())).2,
        }
    }
}

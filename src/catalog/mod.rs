//! Every connected invariant of a case, and its published label.

mod case;
mod enumerate;
mod family;
mod label;
mod order;
pub mod random;

use once_cell::sync::OnceCell;
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

pub use case::Case;
pub use enumerate::families;
pub use family::Family;
pub use label::{CaseId, LABELLED, Label, TABULATED_ORDER};
pub use order::published_order;

use crate::canonical::Canonical;

/// The canonical lists of one case, in the order of their labels.
#[derive(Serialize, Deserialize)]
pub struct Catalog {
    /// Four bits a slot: 0 opens the next index, and `n + 1` closes index `n`.
    #[serde(with = "differences")]
    lists: Vec<u128>,
    #[serde(skip)]
    positions: OnceCell<FxHashMap<u128, u32>>,
}

/// Neighbours share their first slots, so each list is stored as its exclusive or with the last.
mod differences {
    use serde::{Deserialize, Deserializer, Serializer};

    pub fn serialize<S: Serializer>(lists: &[u128], serializer: S) -> Result<S::Ok, S::Error> {
        let mut last = 0;
        serializer.collect_seq(lists.iter().map(|&list| list ^ std::mem::replace(&mut last, list)))
    }

    pub fn deserialize<'a, D: Deserializer<'a>>(deserializer: D) -> Result<Vec<u128>, D::Error> {
        let mut lists = Vec::<u128>::deserialize(deserializer)?;
        (1..lists.len()).for_each(|at| lists[at] ^= lists[at - 1]);
        Ok(lists)
    }
}

fn pack(list: &[u16]) -> u128 {
    let code = |entry: u16| (entry & 1) * (entry / 2 + 1);
    list.iter().fold(0, |packed, &entry| packed << 4 | u128::from(code(entry)))
}

impl Catalog {
    pub fn new(sorted: &[Canonical]) -> Self {
        assert!(sorted.iter().all(|form| form.list().len() <= 30), "too long to pack");
        Self::of_packed(sorted.iter().map(|form| pack(form.list())).collect())
    }

    pub fn of_packed(lists: Vec<u128>) -> Self {
        Self { lists, positions: OnceCell::new() }
    }

    pub fn len(&self) -> usize {
        self.lists.len()
    }

    /// The place, from 0, of a canonical list of this case.
    pub fn position(&self, list: &[u16]) -> Option<u32> {
        let positions =
            self.positions.get_or_init(|| self.lists.iter().copied().zip(0..).collect());
        positions.get(&pack(list)).copied()
    }

    pub fn list(&self, position: u32, slots: usize) -> Vec<u16> {
        let packed = self.lists[position as usize];
        let mut opened = 0;
        let entry = |slot: usize| match (packed >> (4 * slot)) as u16 & 0xf {
            0 => {
                opened += 1;
                2 * (opened - 1)
            }
            code => 2 * code - 1,
        };
        (0..slots).rev().map(entry).collect()
    }
}

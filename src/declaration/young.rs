//! Tensors with the symmetry of a Young tableau.
//!
//! Such a tensor is antisymmetric in the slots of each column. Antisymmetrising a column together
//! with one slot of a later column gives 0: for Riemann's columns ab and cd, that is R_[abc]d = 0.
//! It follows that columns of one length can be exchanged.

use std::fmt;

use itertools::Itertools;

use super::{Kind, SlotSymmetry};
use crate::error::{Error, Result, refusal};
use crate::parity::sort_with_parity;

/// The most boxes in a [`YoungTableau`].
const BOXES: usize = 12;

/// The slots in each column of one tableau, the longest column first.
pub type Columns = Vec<Vec<u8>>;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Young {
    pub rank: u8,
    /// No slot is in two, and a slot that is in none has no symmetry.
    pub tableaux: Vec<Columns>,
    pub is_trace_free: bool,
}

impl Young {
    /// From the rows of each tableau. `None` if a row is longer than the one before it, or a slot is
    /// repeated or past the `rank`.
    pub fn of_rows(rank: usize, tableaux: &[Vec<Vec<u8>>]) -> Option<Self> {
        let rank = u8::try_from(rank).ok()?;
        let slots = || tableaux.iter().flatten().flatten();
        let is_shape = |rows: &Vec<Vec<u8>>| {
            rows.last().is_some_and(|last| !last.is_empty())
                && rows.is_sorted_by(|above, below| above.len() >= below.len())
        };
        let columns = |rows: &Vec<Vec<u8>>| -> Columns {
            let column = |at| rows.iter().filter_map(|row| row.get(at).copied()).collect();
            (0..rows[0].len()).map(column).collect()
        };
        (slots().all_unique() && slots().all(|&slot| slot < rank) && tableaux.iter().all(is_shape))
            .then(|| Self {
                rank,
                tableaux: tableaux.iter().map(columns).collect(),
                is_trace_free: false,
            })
    }

    /// Riemann's slot symmetries and the cyclic identity.
    pub fn riemann(is_trace_free: bool) -> Self {
        Self { rank: 4, tableaux: vec![vec![vec![0, 1], vec![2, 3]]], is_trace_free }
    }

    /// The simplest kind that has its identities.
    pub fn kind(self) -> Kind {
        let is_whole = |slots: usize| slots > 1 && slots == usize::from(self.rank);
        match &self.tableaux[..] {
            [columns] if is_whole(columns[0].len()) => Kind::Antisymmetric,
            [columns] if is_whole(columns.len()) && self.is_trace_free => Kind::TraceFree,
            [columns] if is_whole(columns.len()) => Kind::Symmetric,
            _ if self.is_trace_free && self.rank > 1
                || self.overfull_columns().next().is_some() =>
            {
                Kind::Young(self)
            }
            _ => Kind::Generated(self.generators()),
        }
    }

    /// Its slot symmetries.
    pub fn generators(&self) -> Vec<SlotSymmetry> {
        let exchange = |first: &[u8], second: &[u8], negative| {
            let mut images = (0..self.rank).collect_vec();
            first.iter().zip(second).for_each(|(&a, &b)| images.swap(a.into(), b.into()));
            SlotSymmetry { images, negative }
        };
        let mut generators = Vec::new();
        for columns in &self.tableaux {
            let neighbours = columns.iter().flat_map(|column| column.iter().tuple_windows());
            generators.extend(neighbours.map(|(&a, &b)| exchange(&[a], &[b], true)));
            let like = columns.iter().tuple_windows().filter(|(a, b)| a.len() == b.len());
            generators.extend(like.map(|(a, b)| exchange(a, b, false)));
        }
        generators
    }

    /// Its identities beyond those. Each parts the slots into sets in which it is antisymmetric. The
    /// first is a column with one more slot, over which the tensor antisymmetrises to 0.
    pub fn overfull_columns(&self) -> impl Iterator<Item = Columns> {
        let pairs = self.tableaux.iter().flat_map(|columns| columns.iter().array_combinations());
        pairs.filter(|[long, _]| long.len() > 1).map(|[long, short]| {
            let overfull = [&long[..], &short[..1]].concat();
            let in_tableaux = self.tableaux.iter().flatten();
            let others = in_tableaux.clone().filter(|column| ![long, short].contains(column));
            let loose = (0..self.rank).filter(|slot| !in_tableaux.clone().flatten().contains(slot));
            let sets = [overfull, short[1..].to_vec()].into_iter().chain(others.cloned());
            sets.chain(loose.map(|slot| vec![slot])).collect()
        })
    }

    /// Whether every tensor of this kind has the `symmetry`.
    pub fn implies(&self, SlotSymmetry { images, negative }: &SlotSymmetry) -> bool {
        if images.len() != usize::from(self.rank) {
            return false;
        }
        let (mut is_odd, mut unmoved) = (false, (0..self.rank).collect_vec());
        for columns in &self.tableaux {
            for column in columns {
                unmoved.retain(|slot| !column.contains(slot));
                let places_in = |target: &Vec<u8>| -> Option<Vec<_>> {
                    let place = |&slot: &u8| {
                        target.iter().position(|&own| own == images[usize::from(slot)])
                    };
                    column.iter().map(place).collect()
                };
                let like = columns.iter().filter(|target| target.len() == column.len());
                let Some(mut places) = like.filter_map(places_in).next() else { return false };
                is_odd ^= sort_with_parity(&mut places);
            }
        }
        is_odd == *negative && unmoved.into_iter().all(|slot| images[usize::from(slot)] == slot)
    }
}

/// The symmetry of a Young tableau whose boxes are all the slots of a tensor. The tensor is
/// antisymmetric in each column, and obeys the cyclic identities of the tableau.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct YoungTableau {
    /// The length of each row, and the slots row by row. Both end in zeros.
    lengths: [u8; BOXES],
    slots: [u8; BOXES],
    is_trace_free: bool,
}

fn malformed() -> Error {
    refusal(format!(
        "a Young tableau has each of up to {BOXES} slots once, in rows that get no longer"
    ))
    .with_help(
        "give the lengths of its rows, as in young[2,1], or their slots, as in young[{1,3},{2}]",
    )
}

impl YoungTableau {
    /// From the slots in each row, which count from 1. Riemann's rows are `[1, 3]` and `[2, 4]`.
    pub fn new(rows: &[&[usize]]) -> Result<Self, Error> {
        let slot = |&number: &usize| u8::try_from(number.checked_sub(1)?).ok();
        let rows: Option<Vec<Vec<u8>>> =
            rows.iter().map(|row| row.iter().map(slot).collect()).collect();
        let rows = rows.ok_or_else(malformed)?;
        let slots = rows.concat();
        if slots.len() > BOXES || Young::of_rows(slots.len(), std::slice::from_ref(&rows)).is_none()
        {
            return Err(malformed());
        }
        let mut tableau = Self { lengths: [0; BOXES], slots: [0; BOXES], is_trace_free: false };
        tableau.slots[..slots.len()].copy_from_slice(&slots);
        tableau.lengths.iter_mut().zip(&rows).for_each(|(length, row)| *length = row.len() as u8);
        Ok(tableau)
    }

    /// From the lengths of the rows. The slots run down each column in turn, so `[2, 2]` is Riemann's.
    pub fn of_shape(lengths: &[usize]) -> Result<Self, Error> {
        let (mut rows, mut slots) = (vec![Vec::new(); lengths.len()], 1..);
        if lengths.iter().any(|&length| length > BOXES) {
            return Err(malformed());
        }
        for column in 0..BOXES {
            let reaching = rows.iter_mut().zip(lengths).filter(|(_, length)| column < **length);
            reaching.for_each(|(row, _)| row.extend(slots.next()));
        }
        Self::new(&rows.iter().map(Vec::as_slice).collect_vec())
    }

    /// The same, with no trace.
    pub fn trace_free(self) -> Self {
        Self { is_trace_free: true, ..self }
    }

    fn rows(&self) -> Vec<Vec<u8>> {
        let (mut slots, lengths) = (self.slots.into_iter(), self.lengths.into_iter());
        lengths
            .take_while(|&length| length > 0)
            .map(|n| slots.by_ref().take(n.into()).collect())
            .collect()
    }

    pub(crate) fn kind(self) -> Kind {
        let rows = self.rows();
        let young =
            Young::of_rows(rows.concat().len(), &[rows]).expect("it was checked when it was made");
        let young = Young { is_trace_free: self.is_trace_free && young.rank > 1, ..young };
        // A simpler kind would not say what the rank must be.
        Kind::Young(young)
    }

    /// Reads what follows `young` in `young[2,1]` or `young[{1,3},{2}]`.
    pub(crate) fn read(text: &str) -> Result<Self> {
        let inner = text.strip_prefix(['[', '(']).and_then(|rest| rest.strip_suffix([']', ')']));
        let inner = inner.ok_or_else(malformed)?;
        let numbers = |list: &str| -> Result<Vec<usize>> {
            list.split(',').map(|number| number.parse().map_err(|_| malformed())).collect()
        };
        let Some(rows) = inner.strip_prefix('{').and_then(|rest| rest.strip_suffix('}')) else {
            return Self::of_shape(&numbers(inner)?);
        };
        let rows: Vec<_> = rows.split("},{").map(numbers).try_collect()?;
        Self::new(&rows.iter().map(Vec::as_slice).collect_vec())
    }
}

/// As the option `"Tensors"` spells it.
impl fmt::Display for YoungTableau {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let row = |row: Vec<u8>| format!("{{{}}}", row.iter().map(|slot| slot + 1).join(","));
        let prefix = if self.is_trace_free { "TraceFree" } else { "" };
        write!(f, "{prefix}Young[{}]", self.rows().into_iter().map(row).join(","))
    }
}

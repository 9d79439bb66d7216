//! What the whole text shows of each name.

use crate::expr::Symbol;
use crate::text::{Rulings, letters};

#[derive(Clone, Copy)]
pub enum Seen {
    /// Where no exponent could stand.
    Index = 1,
    /// Differentiated, or with the argument `(x)`.
    Field = 2,
    Tensor = 4,
    Function = 8,
    /// As a factor of its own.
    Factor = 16,
    /// In a superscript of letters, which may be an exponent.
    Raised = 32,
    /// Surely with one index, with two, and with more.
    Vector = 64,
    Matrix = 128,
    HigherRank = 512,
    /// In a subscript that is an index only by default, as in `p_m`.
    Lowered = 256,
}

impl Seen {
    pub fn of_rank(rank: usize) -> Self {
        match rank {
            1 => Self::Vector,
            2 => Self::Matrix,
            _ => Self::HigherRank,
        }
    }
}

#[derive(Default)]
pub struct Evidence {
    /// By the number of a symbol: the uses that were seen, and those that were asked for in vain.
    uses: Vec<(u16, u16)>,
    /// Whether something was seen after it had been asked for, so that the reading may be wrong.
    pub came_late: bool,
    pub rulings: Rulings,
    /// A bit for each alphabet of indices. A letter that may be a coordinate sets them all.
    alphabets: u8,
}

impl Evidence {
    pub fn for_second_reading(self) -> Self {
        Self { rulings: Rulings::default(), ..self }
    }

    #[inline]
    fn entry(&mut self, name: Symbol) -> &mut (u16, u16) {
        let id = name.id() as usize;
        if id >= self.uses.len() {
            self.uses.resize(id + 128, (0, 0));
        }
        &mut self.uses[id]
    }

    #[inline]
    pub fn note(&mut self, name: Symbol, usage: Seen) {
        let (seen, missed) = self.entry(name);
        if *seen & usage as u16 != 0 {
            return;
        }
        *seen |= usage as u16;
        self.came_late |= *missed & usage as u16 != 0;
        if let Seen::Index = usage {
            self.alphabets |= match letters::alphabet(name.name()) {
                _ if letters::is_coordinate(name.name()) => u8::MAX,
                alphabet => alphabet.map_or(0, |alphabet| 1 << alphabet as u8),
            };
        }
    }

    /// Whether the indices so far could give a term of curvature alone any doubt.
    #[inline]
    pub fn has_unusual_indices(&self) -> bool {
        self.alphabets.count_ones() > 1
    }

    /// Whether `name` is read as an index somewhere, surely or not.
    pub fn is_index(&mut self, name: Symbol) -> bool {
        self.shows(name, Seen::Index) || self.shows(name, Seen::Lowered)
    }

    pub fn shows(&mut self, name: Symbol, usage: Seen) -> bool {
        let (seen, missed) = self.entry(name);
        *missed |= usage as u16 & !*seen;
        *seen & usage as u16 != 0
    }
}

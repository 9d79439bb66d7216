//! What the whole text shows of each name.

use crate::expr::Symbol;
use crate::text::Rulings;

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
}

#[derive(Default)]
pub struct Evidence {
    /// By the number of a symbol: the uses that were seen, and those that were asked for in vain.
    uses: Vec<(u8, u8)>,
    /// Whether something was seen after it had been asked for, so that the reading may be wrong.
    pub came_late: bool,
    pub rulings: Rulings,
}

impl Evidence {
    pub fn for_second_reading(self) -> Self {
        Self { rulings: Rulings::default(), ..self }
    }

    #[inline]
    fn entry(&mut self, name: Symbol) -> &mut (u8, u8) {
        let id = name.id() as usize;
        if id >= self.uses.len() {
            self.uses.resize(id + 128, (0, 0));
        }
        &mut self.uses[id]
    }

    #[inline]
    pub fn note(&mut self, name: Symbol, usage: Seen) {
        let (seen, missed) = self.entry(name);
        *seen |= usage as u8;
        self.came_late |= *missed & usage as u8 != 0;
    }

    pub fn shows(&mut self, name: Symbol, usage: Seen) -> bool {
        let (seen, missed) = self.entry(name);
        *missed |= usage as u8 & !*seen;
        *seen & usage as u8 != 0
    }
}

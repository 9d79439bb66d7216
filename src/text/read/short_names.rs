//! Finds a name such as the `a12` of `R[a12,...` again without a loop over its bytes, whose end
//! would be mispredicted at each name. Up to seven bytes and a comma or bracket fit one word.

use crate::expr::Symbol;

const CELL_BITS: u32 = 10;

/// The table is made only after this many names, so that a short text does not pay for it.
const PATIENCE: usize = 64;

#[derive(Default)]
pub struct ShortNames {
    /// Each spelling as a word, with its symbol. Two that share a cell only displace each other.
    cells: Vec<(u64, Symbol)>,
    missed: usize,
}

impl ShortNames {
    /// The name that starts `text`, and its length, if it was noted before.
    #[inline(always)]
    pub fn find(&self, text: &[u8]) -> Option<(Symbol, usize)> {
        let (spelling, length) = up_to_delimiter(text)?;
        let &(known, symbol) = self.cells.get(cell(spelling))?;
        (known == spelling).then_some((symbol, length))
    }

    /// Notes that the first `length` bytes of `text` spell `symbol`.
    pub fn note(&mut self, text: &[u8], length: usize, symbol: Symbol) {
        self.missed += 1;
        if let Some((spelling, found)) = up_to_delimiter(text)
            && found == length
            && self.missed > PATIENCE
        {
            self.cells.resize(1 << CELL_BITS, (0, symbol));
            self.cells[cell(spelling)] = (spelling, symbol);
        }
    }
}

#[inline(always)]
fn cell(spelling: u64) -> usize {
    (spelling.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (u64::BITS - CELL_BITS)) as usize
}

/// The bytes before the first comma or bracket, as a word with a 1 after them, and their number.
#[inline(always)]
fn up_to_delimiter(text: &[u8]) -> Option<(u64, usize)> {
    const ONES: u64 = u64::from_le_bytes([1; 8]);
    let word = u64::from_le_bytes(*text.first_chunk()?);
    // Subtracting 1 sets the top bit of a byte that was zero. Its borrow spoils only later bytes.
    let marks = |delimiter: u8| {
        let difference = word ^ (ONES * u64::from(delimiter));
        difference.wrapping_sub(ONES) & !difference & ONES << 7
    };
    let length = (marks(b',') | marks(b']') | marks(b'[')).trailing_zeros() / u8::BITS;
    let end = 1u64.checked_shl(length * u8::BITS)?;
    Some((word & (end - 1) | end, length as usize))
}

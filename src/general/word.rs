//! The indices on the slots of one factor. A letter that occurs twice is a trace.

use itertools::Itertools;
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use crate::error::Result;
use crate::limits;

pub type Word = SmallVec<[u8; 16]>;

/// Renames the traces, the letters from `first_trace` up, in order of appearance.
pub fn rename_traces(word: &mut [u8], first_trace: u8) {
    let mut seen = Word::new();
    for letter in word.iter_mut().filter(|letter| **letter >= first_trace) {
        let at = seen.iter().position(|known| known == letter).unwrap_or_else(|| {
            seen.push(*letter);
            seen.len() - 1
        });
        *letter = first_trace + at as u8;
    }
}

/// The number of traces among `letters`.
pub fn traces(letters: &[u8]) -> usize {
    (0..letters.len()).filter(|&at| letters[..at].contains(&letters[at])).count()
}

/// Every way to deal `letters` to runs of these `lengths` and a last run of the rest, each sorted.
pub fn deals(letters: &[u8], lengths: &[usize]) -> Result<Vec<Word>> {
    let mut deals: Vec<Word> = vec![letters.iter().copied().sorted().collect()];
    let mut start = 0;
    for &length in lengths {
        let (mut longer, mut seen, mut tried) = (Vec::new(), FxHashSet::default(), 0);
        for deal in &deals {
            for chosen in (start..deal.len()).combinations(length) {
                let rest = (start..deal.len()).filter(|at| !chosen.contains(at));
                let order = (0..start).chain(chosen.iter().copied()).chain(rest);
                let word: Word = order.map(|at| deal[at]).collect();
                longer.extend(seen.insert(word.clone()).then_some(word));
                tried += 1;
                limits::check_slot_orders(longer.len().max(tried / 16))?;
            }
        }
        (deals, start) = (longer, start + length);
    }
    Ok(deals)
}

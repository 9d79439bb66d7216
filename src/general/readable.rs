//! Puts the factors and indices of a result in the order that a reader expects.

use smallvec::SmallVec;

use super::cache::Session;
use super::graph::{FIRST_DUMMY, partners};
use super::slot_group::{Block, Coset, SlotGroup};
use super::theory::Freedom;
use crate::canonical::{Contraction, Factor, Name, Tensor};
use crate::error::Result;

/// Epsilon, then Ricci tensors and the like, then Riemann or Weyl, then fields.
fn place(factor: Factor) -> impl Ord {
    let Factor { tensor, .. } = factor;
    (
        !tensor.is_epsilon(),
        matches!(tensor, Tensor::Field { .. }),
        tensor.is_curvature() && tensor.rank() > 2,
        factor.sort_key(),
    )
}

/// A slot, after the rank of its index: free ones, then those met, then those still to come.
type RankedSlot = (u32, u16);

/// Fills `word` with the slots from `start` on, as `coset` turns them and with each block sorted.
/// Gives whether that changes the sign.
fn turn(
    group: &SlotGroup,
    coset: &Coset,
    start: usize,
    ranks: &[u32],
    word: &mut [RankedSlot],
) -> bool {
    let ranked = |own: u8| {
        let slot = start + usize::from(coset.slots[usize::from(own)]);
        (ranks[slot], slot as u16)
    };
    let mut negative = coset.negative;
    for block in &group.blocks {
        let at = |place: usize| usize::from(block.slots[place]);
        for (end, &own) in block.slots.iter().enumerate() {
            let (new, mut place) = (ranked(own), end);
            while place > 0 && word[at(place - 1)].0 > new.0 {
                word[at(place)] = word[at(place - 1)];
                (place, negative) = (place - 1, negative != block.negative);
            }
            word[at(place)] = new;
        }
    }
    negative
}

impl Session<'_> {
    /// The same term, and whether it is negated. Each factor is turned so that its free indices
    /// come first, and then its dummies in the order in which they were met, or will be.
    pub fn readable(&mut self, term: &Contraction) -> Result<(Contraction, bool)> {
        let mut factors: SmallVec<[_; 32]> = term.iter().collect();
        factors.sort_by_key(|(factor, _)| place(*factor));
        let mut names = SmallVec::<[Name; 64]>::new();
        let mut left = SmallVec::<[(Factor, usize); 32]>::new();
        for &(factor, own) in &factors {
            left.push((factor, names.len()));
            names.extend_from_slice(own);
        }
        let (names, left, partners) = (&names[..], &mut left[..], partners(&names));
        let (mut ranks, unmet) =
            (SmallVec::<[u32; 64]>::from_slice(names), FIRST_DUMMY + names.len() as u32);
        let (ranks, partners) = (&mut ranks[..], &partners[..]);
        for slot in (0..names.len()).filter(|&slot| names[slot] >= FIRST_DUMMY) {
            ranks[slot] = unmet + u32::from(partners[slot].max(slot as u16));
        }
        let (mut result, mut negative, mut done) = (term.clone(), false, 0);
        let mut words: SmallVec<[RankedSlot; 32]> = SmallVec::new();
        for next in 0..left.len() {
            let factor = left[next].0;
            let group = self.borrowed_group(factor, Freedom::Exact)?;
            words.resize(2 * factor.slots(), (0, 0));
            let ((mut least, mut word), mut chosen) = (words.split_at_mut(factor.slots()), None);
            let like = left.iter().enumerate().skip(next).take_while(|(_, own)| own.0 == factor);
            for (at, &(_, start)) in like {
                let first = |block: &Block| {
                    block.slots.iter().map(|&s| ranks[start + usize::from(s)]).min()
                };
                for coset in group.candidates(first).iter() {
                    let is_negated = turn(group, coset, start, ranks, word);
                    if chosen.is_none()
                        || word.iter().map(|own| own.0).lt(least.iter().map(|own| own.0))
                    {
                        std::mem::swap(&mut least, &mut word);
                        chosen = Some((at, is_negated));
                    }
                }
            }
            let (at, is_negated) = chosen.expect("there is a factor");
            left[next..=at].rotate_right(1);
            (result.factors[next], negative) = (factor, negative != is_negated);
            for (name, &(_, slot)) in result.names[done..].iter_mut().zip(&*least) {
                *name = names[usize::from(slot)];
                if let Some(rank) = ranks.get_mut(usize::from(partners[usize::from(slot)])) {
                    *rank = FIRST_DUMMY + done as u32;
                }
                done += 1;
            }
        }
        Ok((result, negative))
    }
}

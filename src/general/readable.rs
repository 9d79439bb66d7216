//! Puts the factors and indices of a result in the order that a reader expects.

use std::mem::replace;

use itertools::Itertools;
use smallvec::{SmallVec, smallvec};

use super::cache::Session;
use super::graph::{FIRST_DUMMY, partners};
use super::slot_group::{Block, Coset, SlotGroup};
use super::theory::Freedom;
use crate::canonical::{Contraction, Factor, Name, Tensor};
use crate::error::Result;

/// Epsilon, then Ricci tensors and the like, then Riemann or Weyl, then fields.
fn place(factor: Factor) -> u64 {
    let class: u64 = match factor.tensor {
        Tensor::Epsilon | Tensor::Volume(_) => 0,
        Tensor::Riemann | Tensor::Weyl => 2,
        Tensor::Field { .. } => 3,
        _ => 1,
    };
    class << 32 | u64::from(factor.sort_key())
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

/// The rank of a slot's index, before any factor is shown. A dummy goes by its later end.
fn first_ranks(
    names: &[Name],
    partners: &[u16],
    factors: &[(Factor, usize)],
) -> SmallVec<[u32; 64]> {
    let mut all = SmallVec::from_slice(names);
    let ranks = &mut all[..];
    let slots = factors.iter().flat_map(|&(factor, start)| start..start + factor.slots());
    slots.fold(FIRST_DUMMY + names.len() as u32, |unmet, slot| {
        if let Some(other) = ranks.get_mut(usize::from(partners[slot])) {
            *other = unmet;
            ranks[slot] = unmet;
        }
        unmet + 1
    });
    all
}

/// The lead of a factor that is shown already.
const SHOWN: u32 = u32::MAX;

impl Session<'_> {
    /// The same term, and whether it is negated. Each factor is turned so that its free indices
    /// come first, and then its dummies in the order in which they were met, or will be.
    ///
    /// The *lead* of a factor is the least rank that it can have in its first slot. Of several like
    /// factors only those with the least lead can come next, so the others are not turned.
    pub fn readable(&mut self, term: &Contraction) -> Result<(Contraction, bool)> {
        let (names, partners) = (&term.names[..], partners(&term.names));
        // Each with its first slot.
        let mut factors: SmallVec<[(Factor, usize); 32]> = term
            .factors
            .iter()
            .scan(0, |end, &factor| Some((factor, replace(end, *end + factor.slots()))))
            .collect();
        factors.sort_unstable_by_key(|&(factor, start)| place(factor) << 16 | start as u64);
        let (factors, partners) = (&factors[..], &partners[..]);
        let ranks = &mut first_ranks(names, partners, factors)[..];
        let widest = factors.iter().map(|(factor, _)| factor.slots()).max().unwrap_or(0);
        let mut words: SmallVec<[RankedSlot; 16]> = smallvec![(0, 0); 2 * widest];
        // The lead of each factor, and the factor whose lead each slot bears on. The last is spare.
        let mut leads: SmallVec<[u32; 32]> = smallvec![SHOWN - 1; factors.len() + 1];
        let mut owners: SmallVec<[u16; 64]> = smallvec![factors.len() as u16; names.len()];
        let (leads, owners) = (&mut leads[..], &mut owners[..]);

        let (mut result, mut negative) = (term.clone(), false);
        let (shown_factors, shown_names) = (&mut result.factors[..], &mut result.names[..]);
        let (mut first, mut done) = (0, 0);
        for like in factors.chunk_by(|a, b| a.0 == b.0) {
            let (factor, all) = (like[0].0, first..first + like.len());
            let group = self.borrowed_group(factor, Freedom::Exact)?;
            let (mut least, mut word) = words[..2 * factor.slots()].split_at_mut(factor.slots());
            for at in all.clone().filter(|_| like.len() > 1) {
                for slot in group.first_orbit.iter().map(|&own| factors[at].1 + usize::from(own)) {
                    (owners[slot], leads[at]) = (at as u16, leads[at].min(ranks[slot]));
                }
            }
            for _ in like {
                let lead = leads[all.clone()].iter().copied().fold(SHOWN, u32::min);
                let mut chosen = None;
                for at in leads[all.clone()].iter().positions(|&own| own == lead) {
                    let start = like[at].1;
                    let least_rank = |block: &Block| {
                        block.slots.iter().map(|&s| ranks[start + usize::from(s)]).min()
                    };
                    for coset in group.candidates(least_rank).iter() {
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
                negative ^= is_negated;
                for slot in least.iter().map(|&(_, slot)| usize::from(slot)) {
                    (shown_names[done], owners[slot]) = (names[slot], factors.len() as u16);
                    let partner = usize::from(partners[slot]);
                    if let Some(rank) = ranks.get_mut(partner) {
                        *rank = FIRST_DUMMY + done as u32;
                        let lead = &mut leads[usize::from(owners[partner])];
                        *lead = (*lead).min(*rank);
                    }
                    done += 1;
                }
                leads[first + at] = SHOWN;
            }
            shown_factors[all].fill(factor);
            first += like.len();
        }
        Ok((result, negative))
    }
}

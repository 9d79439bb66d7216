//! Finds the least list of a contraction factor by factor, keeping every tied choice.
//!
//! Two things keep the ties few. A pair of slots that opens two new indices stays *loose*: which
//! of the two is first is decided only when one of them is closed. And ties that leave the same
//! work to do are merged, or chains such as R_ab^cd R_cd^ef ... would cost 2^n.
//!
//! # Example
//!
//! Take `X[p,q,r,s] Y[p,r,q,s]`, where both are Riemann tensors. Index n is written 2n where it
//! opens and 2n + 1 where it closes. A slot's *tag* is the open index that it would close.
//!
//! | Step | Ties | List |
//! |---|---|---|
//! | Place a factor | `X[p,q,r,s]`, `X[r,s,p,q]`, and the same two of `Y` | 0 2 4 6 |
//! | Place the other | two for each of those, all with sign + | 0 2 4 6 1 5 3 7 |
//!
//! At first no index is open, so every choice gives the same word and all are kept. The orders
//! within the pairs are not tried: in the first tie, p and q are both "0 or 1", and r and s "2 or 3".
//!
//! In that tie `Y` then has the tags 0 2 0 2. Its pairs are alike, so it may be placed either way
//! round. As `Y[p,r,q,s]` it fixes p as 0 and r as 2, the least that they can be, which is how
//! `X` stood. As `Y[q,s,p,r]` it fixes q as 0 and s as 2, which turns both pairs of `X`, for two
//! minus signs. A choice with a greater word is dropped, since nothing later can make up for it.
//!
//! The list reads R_abcd R^acbd. Had two ties ended with opposite signs, the term would be 0.

mod ties;
mod word;

use self::ties::{NEW, PLACED, Prefix, TRACE, Ties};
use self::word::Placement;
use super::wiring::Wiring;
use super::{Factor, Form, Tensor};
use crate::error::Result;

/// The order of the factors in a list. A lone epsilon is always last.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum FactorOrder {
    ByDerivatives,
    /// Among factors with as many derivatives, those of lower rank come first, as in the paper's
    /// tables. The cost is factorial in the number of Ricci tensors.
    RicciFirst,
}

/// Factors of one class compete for the same places in the list.
type Class = u16;
const LONE_EPSILON: Class = Class::MAX - 1;
const DERIVATIVE_SLOT: Class = Class::MAX;

#[derive(Default)]
pub struct Search {
    ties: Ties,
    prefix: Prefix,
    factors: Vec<Factor>,
    /// The members and their classes, sorted by class.
    queue: Vec<(Class, u16)>,
    /// The class of each slot's factor.
    slot_class: Vec<Class>,
    /// The best ways to place the next factor, each with the tie that it extends.
    winners: Vec<(u32, Placement)>,
}

impl Search {
    /// The form of the factors `members`, which are contracted with no others.
    pub fn run(
        &mut self,
        wiring: &Wiring,
        members: &[u16],
        order: FactorOrder,
    ) -> Result<Form<'_>> {
        self.start(wiring, members, order);
        for place in 0..members.len() {
            let (class, member) = self.queue[place];
            if class == LONE_EPSILON {
                self.choose_epsilon(wiring, member);
            } else {
                self.choose_factor(wiring, class);
            }
            let factor = wiring.factors[usize::from(self.winners[0].1.factor)];
            self.factors.push(factor);
            self.ties.advance(&self.winners, wiring, &mut self.prefix)?;
            for slot in factor.tensor.rank()..factor.slots() {
                self.ties.place_derivative(slot, wiring, &mut self.prefix);
            }
            self.ties.merge_if_crowded(&mut self.prefix);
        }
        let sign = if self.prefix.vanishes { 0 } else { self.ties.common_sign() };
        Ok(Form {
            factors: &self.factors,
            list: &self.prefix.list,
            sign,
            steps: self.ties.work >> 9,
        })
    }

    fn start(&mut self, wiring: &Wiring, members: &[u16], order: FactorOrder) {
        let factor = |member: u16| wiring.factors[usize::from(member)];
        let epsilons = members.iter().filter(|&&m| factor(m).tensor == Tensor::Epsilon).count();
        self.factors.clear();
        self.queue.clear();
        self.slot_class.clear();
        self.slot_class.resize(wiring.partner.len(), DERIVATIVE_SLOT);
        self.prefix.reset(wiring.partner.len());
        let tags = self.ties.reset(wiring.partner.len());
        for &member in members {
            let Factor { tensor, derivatives } = factor(member);
            let (start, rank) = (wiring.slots(member).start, tensor.rank());
            // Several epsilons are searched with Riemann's symmetries only. That is valid, and
            // serves to collect terms while they are expanded.
            let class = match order {
                _ if tensor == Tensor::Epsilon && epsilons == 1 => LONE_EPSILON,
                FactorOrder::ByDerivatives => Class::from(derivatives),
                FactorOrder::RicciFirst => Class::from(derivatives) << 3 | rank as Class,
            };
            self.queue.push((class, member));
            self.slot_class[start..start + rank].fill(class);
            let mut trace = TRACE;
            for slot in start..start + rank / 2 {
                let partner = usize::from(wiring.partner[slot]);
                if (start..start + rank).contains(&partner) {
                    (tags[slot], tags[partner]) = (trace, trace);
                    trace += 1;
                }
            }
        }
        self.queue.sort_unstable_by_key(|&(class, _)| class);
    }

    /// Fills `winners` with the least placements of a factor of `class`.
    fn choose_factor(&mut self, wiring: &Wiring, class: Class) {
        let Self { ties, prefix, queue, slot_class, winners, .. } = self;
        winners.clear();
        let mut least = u64::MAX;
        for &id in ties.live() {
            let tie = ties.get(id);
            let mut offer = |factor: u16| {
                let (word, placement, mirrored) = word::least(tie.tags, wiring, factor);
                if word < least {
                    least = word;
                    winners.clear();
                }
                if word == least {
                    winners.push((id, placement));
                    if mirrored {
                        winners.push((id, placement.with_pairs_exchanged()));
                    }
                }
            };
            let closer = |index: usize| {
                let slot = usize::from(tie.closers[index]);
                (slot_class[slot] == class).then(|| wiring.owner[slot])
            };
            // The least word closes the earliest index that this class can close.
            let earliest = prefix.open_indices().find_map(|index| Some((index, closer(index)?)));
            match earliest {
                Some((index, factor)) => {
                    offer(factor);
                    if prefix.is_loose(index)
                        && let Some(other) = closer(index + 1).filter(|&other| other != factor)
                    {
                        offer(other);
                    }
                }
                None => {
                    for &(_, factor) in queue.iter().filter(|entry| entry.0 == class) {
                        let first_slot = wiring.slots(factor).next();
                        if first_slot.is_none_or(|slot| tie.tags[slot] != PLACED) {
                            offer(factor);
                        }
                    }
                }
            }
        }
    }

    /// The last factor closes the four open indices in order, whichever tie it extends.
    fn choose_epsilon(&mut self, wiring: &Wiring, factor: u16) {
        self.winners.clear();
        for &id in self.ties.live() {
            let tags = &self.ties.get(id).tags[wiring.slots(factor)];
            debug_assert!(tags.iter().all(|&tag| tag != NEW));
            self.winners.push((id, word::sorted(tags, factor)));
        }
    }
}

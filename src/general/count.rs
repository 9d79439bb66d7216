//! The number of independent tensors in a sector, by Molien's formula, for fields that obey no
//! equation. To leading order the k-th derivatives of a tensor have these characters, in complete
//! (h) and elementary (e) symmetric functions:
//!
//! | Tensor | Character |
//! |---|---|
//! | slots of character c | h_k c |
//! | Riemann | h_(k+2) h_2 − h_(k+3) h_1 |
//! | closed p-form | Σ_j (−1)^j h_(k−j) e_(p+j) |

use itertools::Itertools;

use super::cache::Session;
use super::sector::Sector;
use super::slot_group::SlotGroup;
use super::theory::Freedom;
use crate::canonical::{Factor, Tensor};
use crate::declaration::Kind;
use crate::error::Result;
use crate::limits;
use crate::modular::Field;
use crate::modular::molien::{self, Traces, symmetric_powers};

fn exterior_powers(field: Field, top: usize, trace: Traces) -> Vec<u32> {
    symmetric_powers(field, top, |k| if k % 2 == 0 { field.neg(trace(k)) } else { trace(k) })
}

/// The mean over the cosets. One that takes a block through a cycle of n blocks acts on that
/// block's tensors as the n-th power of the matrix does.
fn slot_character(field: Field, group: &SlotGroup, trace: Traces) -> u32 {
    let mut total = 0;
    for coset in &group.cosets {
        let (mut product, mut seen) = (1, vec![false; group.blocks.len()]);
        for (first, block) in group.blocks.iter().enumerate() {
            let (mut at, mut length) = (first, 0);
            while !std::mem::replace(&mut seen[at], true) {
                (at, length) = (coset.blocks[at].into(), length + 1);
            }
            if length > 0 {
                let (size, power) = (block.slots.len(), |k| trace(k * length));
                let powers = match block.negative {
                    true => exterior_powers(field, size, &power),
                    false => symmetric_powers(field, size, power),
                };
                product = field.mul(product, powers[size]);
            }
        }
        total = field.add(total, if coset.negative { field.neg(product) } else { product });
    }
    field.div(total, group.cosets.len() as u32)
}

fn character(field: Field, factor: Factor, kind: &Kind, group: &SlotGroup, trace: Traces) -> u32 {
    let (rank, k) = (factor.tensor.rank(), usize::from(factor.derivatives));
    if factor.tensor == Tensor::Riemann {
        return molien::riemann(field, k, trace);
    }
    if *kind != Kind::Closed {
        return slot_character(field, group, trace);
    }
    let (h, e) = (symmetric_powers(field, k, trace), exterior_powers(field, rank + k, trace));
    // Each term is the next one's kernel, so the alternating sum starts from the last.
    (0..=k).rev().fold(0, |later, j| field.sub(field.mul(h[k - j], e[rank + j]), later))
}

impl Sector {
    pub fn count(&self, dimension: usize, session: &mut Session) -> Result<usize> {
        let mut kinds = Vec::new();
        for (copies, &factor) in self.factors.iter().dedup_with_count() {
            let kind = session.core.theory.kind(factor.tensor);
            let group = session.group(factor, Freedom::Leading)?;
            limits::check_cosets(group.coset_count())?;
            kinds.push((copies, factor, kind, group));
        }
        Ok(molien::invariants(self.slots(), dimension, false, &|field, trace| {
            let free = field.pow(trace(1), self.free as u32);
            kinds.iter().fold(free, |product, (copies, factor, kind, group)| {
                let one = |n| character(field, *factor, kind, group, &|k| trace(k * n));
                field.mul(product, symmetric_powers(field, *copies, one)[*copies])
            })
        }))
    }
}

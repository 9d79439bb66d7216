//! Places a factor whose cosets are too many to list, a stage of its stabiliser chain at a time.
//!
//! Each stage chooses the block that takes one position. That block is marked, and the news spreads
//! through the graph before the next choice. So two tensors of eight pairs that are joined in one
//! ring tie for the first pair and for the way round, and not for all 8! orders.

use itertools::Itertools;

use super::surroundings::mix;
use super::{Choice, GraphSearch, SearchInput};
use crate::error::Result;
use crate::general::slot_group::Coset;

impl GraphSearch {
    /// Goes on from a `coset` that the stages before this one chose. Gives the depth at which the
    /// search goes on.
    pub(super) fn turn(
        &mut self,
        subject: SearchInput,
        factor: u16,
        stage: usize,
        coset: &Coset,
    ) -> Result<usize> {
        let group = subject.groups[usize::from(factor)];
        let chain = group.chain.as_ref().expect("only a factor with a chain is turned");
        let Some((position, members)) = chain.stages.get(stage) else {
            self.turned.resize_with(subject.groups.len(), Coset::default);
            self.turned[usize::from(factor)].clone_from(coset);
            // Each step of a path has a merit, and this one leaves no choice.
            self.can_win((0, 0))?;
            self.place(subject, factor, 0);
            return self.descend(subject);
        };
        let (depth, first) = (self.path.len(), self.around.blocks(factor).start);
        let block = |member: &Coset| {
            first + usize::from(coset.blocks[usize::from(member.blocks[*position])])
        };
        let before = self.around.hashes.clone();
        self.refine(subject);
        let refined = self.around.hashes.clone();
        let ties = (0..).zip(members).min_set_by_key(|(_, member)| refined[block(member)]);
        let mut resumed = depth;
        if self.can_win((0, refined[block(ties[0].1)]))? {
            for (at, member) in ties {
                self.around.hashes.clone_from(&refined);
                self.around.hashes[block(member)] = mix(refined[block(member)], depth as u64);
                self.path.push(Choice::Turn { factor, member: at });
                resumed = self.turn(subject, factor, stage + 1, &coset.then(member))?;
                self.retract(subject, depth);
                if resumed < depth {
                    break;
                }
            }
        }
        self.around.hashes = before;
        Ok(resumed.min(depth))
    }

    /// Spreads the hashes until they tell no more blocks apart. They also pass between the blocks of
    /// one factor, by how its group relates them: the two slots of a pair may be separate blocks.
    fn refine(&mut self, subject: SearchInput) {
        let distinct = |hashes: &[u64]| hashes[..hashes.len() - 1].iter().sorted().dedup().count();
        let mut known = distinct(&self.around.hashes);
        loop {
            self.around.spread();
            self.work += 8 * subject.graph.links.len();
            for (factor, group) in (0..).zip(subject.groups) {
                let blocks = self.around.blocks(factor);
                let hashes = &mut self.around.hashes[blocks];
                let before = hashes.to_vec();
                for (at, hash) in hashes.iter_mut().enumerate() {
                    let relations = (0..).map(|other| group.relation(at, other));
                    let all = before.iter().zip(relations).map(|(&far, how)| mix(how.into(), far));
                    *hash = all.fold(*hash, u64::wrapping_add);
                }
                self.work += before.len().pow(2);
            }
            let now = distinct(&self.around.hashes);
            if now <= std::mem::replace(&mut known, now) {
                return;
            }
        }
    }
}

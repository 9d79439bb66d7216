//! The canonical form of a [`Graph`] under any signed groups of slot symmetries.
//!
//! Factors are placed one at a time, each in one of its cosets. The next is the one most tightly
//! joined to those placed; a hash of its surroundings breaks ties, and those that remain are all
//! tried. None of that depends on how the graph was written, so the least result is canonical. Once
//! every block has a place, its slots are sorted by where they lead.
//!
//! Two paths with one result show an automorphism. The second path's branch then mirrors one that
//! is done, and is left. So n like vectors on one tensor cost n² paths, not n!.
//!
//! For example, take `S[a,b] v[b] v[a]`. If `S` is placed first, the two `v` tie. Placing the first
//! `v` next sorts `S` to `S[b,a]`, and placing the other leaves `S[a,b]`. The graphs are the same,
//! so exchanging the `v` is an automorphism. Were `S` antisymmetric, one sort would have changed the
//! sign, and the term would vanish.
//!
//! The hashes decide which form is printed, so they are fixed from release to release.

mod labelling;
mod stages;
mod surroundings;
#[cfg(test)]
mod tests;

use std::cmp::Ordering;

pub use self::labelling::{Automorphism, Labelling};
use self::surroundings::{Surroundings, mix};
use super::graph::Graph;
use super::slot_group::{Coset, SlotGroup};
use crate::error::Result;
use crate::limits;

/// Sorts the candidates for the next step: the priority of the factor, then a hash.
type Merit = (u32, u64);

/// One step of a path.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Choice {
    /// A factor takes the next place, in one of its listed cosets.
    Place { factor: u16, coset: u16 },
    /// A factor whose cosets are not listed is turned by one member of a stage of its chain.
    Turn { factor: u16, member: u16 },
}

/// What one search is about.
#[derive(Clone, Copy)]
struct SearchInput<'a> {
    graph: &'a Graph,
    groups: &'a [&'a SlotGroup],
}

/// Working memory.
#[derive(Default)]
pub struct GraphSearch {
    around: Surroundings,
    unplaced: Vec<u16>,
    /// The coset of each factor whose cosets are not listed.
    turned: Vec<Coset>,
    /// The choices that tie, for each step of the path that has several.
    ties: Vec<Choice>,
    path: Vec<Choice>,
    best_path: Vec<Choice>,
    merits: Vec<Merit>,
    best: Option<Labelling>,
    /// As permutations of the given slots.
    found: Vec<Automorphism>,
    /// By which the slots of one block are sorted.
    keys: Vec<u64>,
    /// Whether some block has two indices that lead to one block.
    has_parallel_edges: bool,
    wants_all: bool,
    work: usize,
}

impl GraphSearch {
    /// `groups` has one for each factor.
    pub fn run(
        &mut self,
        graph: &Graph,
        groups: &[&SlotGroup],
        wants_all: bool,
    ) -> Result<Labelling> {
        let subject = SearchInput { graph, groups };
        self.around.load(subject);
        self.unplaced.clear();
        self.unplaced.extend(0..groups.len() as u16);
        self.ties.clear();
        self.path.clear();
        self.merits.clear();
        self.found.clear();
        (self.best, self.wants_all, self.work) = (None, wants_all, 0);
        self.descend(subject)?;
        let mut best = self.best.take().expect("the first path reaches an end");
        self.add_automorphisms(&mut best, groups);
        Ok(best)
    }

    /// Places the rest, and leaves the path where it ended. Gives the depth at which the search
    /// goes on.
    fn descend(&mut self, subject: SearchInput) -> Result<usize> {
        let first_tie = self.ties.len();
        while !self.unplaced.is_empty() {
            let (depth, merit) = (self.path.len(), self.list_ties(subject));
            if !self.can_win(merit)? {
                self.ties.truncate(first_tie);
                return Ok(depth);
            }
            match self.ties[first_tie..] {
                [Choice::Place { factor, coset }] => {
                    self.ties.pop();
                    self.place(subject, factor, coset);
                }
                _ => return self.try_ties(subject, first_tie),
            }
        }
        Ok(self.finish(subject))
    }

    /// Adds the best choices for the next place to `ties`, and gives their merit.
    fn list_ties(&mut self, SearchInput { groups, .. }: SearchInput) -> Merit {
        let (priorities, first_tie) = (&self.around.priorities[..], self.ties.len());
        let priority_of = |&factor: &u16| priorities[usize::from(factor)];
        let priority = self.unplaced.iter().map(priority_of).fold(u32::MAX, u32::min);
        let mut least = u64::MAX;
        let mut offer = |hash: u64, choice: Choice| {
            if hash < least {
                least = hash;
                self.ties.truncate(first_tie);
            }
            if hash == least {
                self.ties.push(choice);
            }
        };
        self.work += self.unplaced.len();
        for &factor in self.unplaced.iter().filter(|factor| priority_of(factor) == priority) {
            let group = groups[usize::from(factor)];
            let hashes = &self.around.hashes[self.around.blocks(factor)];
            self.work += group.cosets.len() * (1 + hashes.len());
            if group.chain.is_some() {
                let hash = hashes.iter().fold(0u64, |all, &own| all.wrapping_add(mix(0, own)));
                offer(hash, Choice::Turn { factor, member: 0 });
                continue;
            }
            for (at, coset) in group.cosets.iter().enumerate() {
                let hash = coset.blocks.iter().fold(0, |all, &b| mix(all, hashes[usize::from(b)]));
                offer(hash, Choice::Place { factor, coset: at as u16 });
            }
        }
        (priority, least)
    }

    /// Whether a path whose next step has this `merit` is as good as any so far.
    #[inline]
    fn can_win(&mut self, merit: Merit) -> Result<bool> {
        limits::check_ties(0, 4 * self.work)?;
        let depth = self.path.len();
        match self.merits.get(depth).map(|best| merit.cmp(best)) {
            Some(Ordering::Greater) => return Ok(false),
            Some(Ordering::Equal) => return Ok(true),
            Some(Ordering::Less) => {
                self.merits.truncate(depth);
                self.best = None;
            }
            None => {}
        }
        self.merits.push(merit);
        Ok(true)
    }

    fn try_ties(&mut self, subject: SearchInput, first_tie: usize) -> Result<usize> {
        let (depth, mut resumed) = (self.path.len(), self.path.len());
        for at in first_tie..self.ties.len() {
            self.retract(subject, depth);
            resumed = match self.ties[at] {
                Choice::Place { factor, coset } => {
                    self.place(subject, factor, coset);
                    self.descend(subject)?
                }
                start @ Choice::Turn { factor, .. } => {
                    self.path.push(start);
                    self.turn(subject, factor, 0, &subject.groups[usize::from(factor)].cosets[0])?
                }
            };
            if resumed < depth {
                break;
            }
        }
        self.ties.truncate(first_tie);
        Ok(resumed.min(depth))
    }

    #[inline]
    fn place(&mut self, subject: SearchInput, factor: u16, coset: u16) {
        let blocks = &coset_of(subject, &self.turned, factor, coset).blocks;
        self.around.place(factor, blocks);
        self.path.push(Choice::Place { factor, coset });
        let at = self.unplaced.iter().position(|&own| own == factor);
        self.unplaced.swap_remove(at.expect("a factor is placed once"));
    }

    /// Takes back the steps past `depth`. Most searches never branch, and never need to.
    fn retract(&mut self, subject: SearchInput, depth: usize) {
        for choice in self.path.drain(depth..).rev() {
            if let Choice::Place { factor, .. } = choice {
                self.around.take_back(factor, subject.groups[usize::from(factor)].blocks.len());
                self.unplaced.push(factor);
            }
        }
    }

    fn finish(&mut self, subject: SearchInput) -> usize {
        self.work += 4 * subject.graph.links.len();
        let result = self.labelling(subject);
        match self.best.as_ref().map(|best| (result.graph.links.cmp(&best.graph.links), best)) {
            Some((Ordering::Greater, _)) => {}
            Some((Ordering::Equal, best)) => {
                if self.wants_all || best.negative != result.negative && self.found.is_empty() {
                    self.found.push(Automorphism::between(best, &result));
                }
                return self.path.iter().zip(&self.best_path).take_while(|(a, b)| a == b).count();
            }
            _ => {
                self.best = Some(result);
                self.best_path.clone_from(&self.path);
            }
        }
        self.path.len()
    }
}

#[inline]
fn coset_of<'a>(
    subject: SearchInput<'a>,
    turned: &'a [Coset],
    factor: u16,
    coset: u16,
) -> &'a Coset {
    let group = subject.groups[usize::from(factor)];
    match group.chain {
        None => &group.cosets[usize::from(coset)],
        Some(_) => &turned[usize::from(factor)],
    }
}

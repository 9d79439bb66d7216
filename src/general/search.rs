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

use std::cmp::Ordering;

use smallvec::SmallVec;

use super::graph::{Graph, LEG, Slots};
use super::slot_group::SlotGroup;
use crate::error::Result;
use crate::limits;
use crate::parity::sort_with_parity;

/// A canonical form.
#[derive(Clone, Default)]
pub struct Labelling {
    pub graph: Graph,
    /// For each canonical slot, the given one whose index it has.
    pub sources: Slots,
    /// For each canonical factor, the given one.
    pub order: SmallVec<[u16; 8]>,
    pub negative: bool,
    /// Generators of the automorphisms, or if not all are wanted, at most one negative one.
    pub automorphisms: Vec<Automorphism>,
}

/// A permutation of canonical slots that leaves the graph as it is.
#[derive(Clone)]
pub struct Automorphism {
    pub images: Slots,
    pub negative: bool,
}

/// Sorts the candidates for the next place: fewest slots that lead nowhere yet, kind, hash.
type Merit = (u16, u16, u64);

/// Working memory. Blocks are numbered through the whole graph.
#[derive(Default)]
pub struct GraphSearch {
    first_slot: Vec<usize>,
    first_block: Vec<usize>,
    /// Of each slot.
    block: Vec<usize>,
    owner: Vec<usize>,
    /// Of each factor.
    colour: Vec<u16>,
    joined: Vec<u16>,
    is_placed: Vec<bool>,
    /// Of each block.
    hash: Vec<u64>,
    place: Vec<usize>,
    /// Factors and cosets.
    path: Vec<(usize, usize)>,
    best_path: Vec<(usize, usize)>,
    merits: Vec<Merit>,
    best: Option<Labelling>,
    /// As permutations of the given slots.
    found: Vec<Automorphism>,
    wants_all: bool,
    work: usize,
}

fn mix(a: u64, b: u64) -> u64 {
    let x = (a.rotate_left(23) ^ b).wrapping_add(0x9e37_79b9).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    x ^ x >> 29
}

fn inverse(permutation: &[u16]) -> Slots {
    let mut inverse: Slots = smallvec::smallvec![0; permutation.len()];
    (0..).zip(permutation).for_each(|(at, &image)| inverse[usize::from(image)] = at);
    inverse
}

impl GraphSearch {
    /// `groups` has one for each factor.
    pub fn run(
        &mut self,
        graph: &Graph,
        groups: &[&SlotGroup],
        wants_all: bool,
    ) -> Result<Labelling> {
        self.load(graph, groups);
        self.wants_all = wants_all;
        self.descend(graph, groups, 0)?;
        let mut best = self.best.take().expect("the first path reaches an end");
        if !self.found.is_empty() {
            let canonical = inverse(&best.sources);
            best.automorphisms.extend(self.found.drain(..).map(
                |Automorphism { images, negative }| {
                    let image = |&slot: &u16| canonical[usize::from(images[usize::from(slot)])];
                    Automorphism { images: best.sources.iter().map(image).collect(), negative }
                },
            ));
        }
        if wants_all
            || best.automorphisms.is_empty()
                && groups.iter().any(|g| g.blocks.iter().any(|b| b.negative))
        {
            self.exchange_edges(&mut best, groups);
        }
        Ok(best)
    }

    fn load(&mut self, graph: &Graph, groups: &[&SlotGroup]) {
        let Self { first_slot, first_block, block, owner, colour, hash, .. } = self;
        [&mut *first_slot, first_block, block, owner].into_iter().for_each(Vec::clear);
        colour.clear();
        hash.clear();
        for (at, (factor, group)) in graph.factors.iter().zip(groups).enumerate() {
            // Only the order of the factors may matter: the numbers of fields vary between calls.
            colour.push(graph.factors.iter().filter(|other| *other < factor).count() as u16);
            first_slot.push(block.len());
            first_block.push(hash.len());
            block.extend(group.block_of.iter().map(|&own| hash.len() + usize::from(own)));
            owner.resize(block.len(), at);
            hash.extend(group.blocks.iter().map(|own| mix(colour[at].into(), own.orbit.into())));
        }
        for _ in 0..2 {
            let before = SmallVec::<[u64; 32]>::from_slice(hash);
            let mut of_factor: SmallVec<[u64; 16]> = smallvec::smallvec![0; groups.len()];
            for (&block, &owner) in block.iter().zip(&*owner) {
                of_factor[owner] = of_factor[owner].wrapping_add(mix(1, before[block]));
            }
            for (slot, &link) in graph.links.iter().enumerate() {
                let other = usize::from(link);
                let beyond = match block.get(other) {
                    None => mix(2, link.into()),
                    Some(&far) if far == block[slot] => 3,
                    Some(&far) if owner[other] == owner[slot] => mix(4, before[far]),
                    Some(&far) => mix(of_factor[owner[other]], before[far]),
                };
                hash[block[slot]] = hash[block[slot]].wrapping_add(beyond);
            }
        }
        self.joined.clear();
        self.joined.resize(groups.len(), 0);
        self.is_placed.clear();
        self.is_placed.resize(groups.len(), false);
        self.place.resize(self.hash.len(), 0);
        self.path.clear();
        self.merits.clear();
        self.found.clear();
        (self.best, self.work) = (None, 0);
    }

    /// Places the rest, after `blocks` blocks. Gives the depth at which the search goes on.
    fn descend(&mut self, graph: &Graph, groups: &[&SlotGroup], blocks: usize) -> Result<usize> {
        let depth = self.path.len();
        if depth == groups.len() {
            return Ok(self.finish(graph, groups));
        }
        let (mut least, mut ties) = ((u16::MAX, u16::MAX, 0), SmallVec::<[_; 8]>::new());
        for (factor, group) in groups.iter().enumerate().filter(|(at, _)| !self.is_placed[*at]) {
            let (tightness, colour) = (u16::MAX - self.joined[factor], self.colour[factor]);
            self.work += 1;
            if (tightness, colour) > (least.0, least.1) {
                continue;
            }
            let hashes = &self.hash[self.first_block[factor]..];
            self.work += group.cosets.len() * (1 + group.blocks.len());
            for (at, coset) in group.cosets.iter().enumerate() {
                let hash = coset.blocks.iter().fold(0, |all, &b| mix(all, hashes[usize::from(b)]));
                if (tightness, colour, hash) < least {
                    least = (tightness, colour, hash);
                    ties.clear();
                }
                ties.extend(((tightness, colour, hash) == least).then_some((factor, at)));
            }
        }
        limits::check_ties(0, 4 * self.work)?;
        match self.merits.get(depth).map(|best| least.cmp(best)) {
            Some(Ordering::Greater) => return Ok(depth),
            Some(Ordering::Equal) => {}
            _ => {
                self.merits.truncate(depth);
                self.merits.push(least);
                self.best = None;
            }
        }
        for (factor, coset) in ties {
            let group = groups[factor];
            for (at, &own) in group.cosets[coset].blocks.iter().enumerate() {
                self.place[self.first_block[factor] + usize::from(own)] = blocks + at;
            }
            self.path.push((factor, coset));
            self.announce(graph, factor, true);
            let resumed = self.descend(graph, groups, blocks + group.blocks.len())?;
            self.announce(graph, factor, false);
            self.path.pop();
            if resumed < depth {
                return Ok(resumed);
            }
        }
        Ok(depth)
    }

    /// Tells the neighbours of `factor` its place, or takes that back.
    fn announce(&mut self, graph: &Graph, factor: usize, is_placed: bool) {
        self.is_placed[factor] = is_placed;
        let step: i16 = if is_placed { 1 } else { -1 };
        for slot in (self.first_slot[factor]..).take(graph.factors[factor].slots()) {
            let other = usize::from(graph.links[slot]);
            if let Some(&far) = self.block.get(other) {
                let news = mix(5, self.place[self.block[slot]] as u64).wrapping_mul(step as u64);
                self.hash[far] = self.hash[far].wrapping_add(news);
                let joined = &mut self.joined[self.owner[other]];
                *joined = joined.wrapping_add_signed(step);
            }
        }
    }

    /// Sorts the slots of each block: traces, then legs, then by the place of the other end.
    fn labelling(&self, graph: &Graph, groups: &[&SlotGroup]) -> Labelling {
        let mut result = Labelling::default();
        for &(factor, coset) in &self.path {
            let (group, start) = (groups[factor], result.sources.len());
            let coset = &group.cosets[coset];
            result.order.push(factor as u16);
            result.graph.factors.push(graph.factors[factor]);
            result.negative ^= coset.negative;
            result.sources.resize(start + coset.slots.len(), 0);
            for block in &group.blocks {
                let key = |&own: &u8| {
                    let slot = self.first_slot[factor] + usize::from(coset.slots[usize::from(own)]);
                    let other = usize::from(graph.links[slot]);
                    let (class, far) = match self.block.get(other) {
                        Some(&far) => (2 * u64::from(self.owner[other] != factor), self.place[far]),
                        None => (1, other),
                    };
                    // Parallel edges come in the same order at both ends.
                    class << 48 | (far as u64) << 32 | (slot.min(other) as u64) << 16 | slot as u64
                };
                let mut keys: SmallVec<[u64; 16]> = block.slots.iter().map(key).collect();
                result.negative ^= sort_with_parity(&mut keys) && block.negative;
                for (&own, key) in block.slots.iter().zip(keys) {
                    result.sources[start + usize::from(own)] = key as u16;
                }
            }
        }
        let canonical = inverse(&result.sources);
        result.graph.links.extend(result.sources.iter().map(|&source| {
            let link = graph.links[usize::from(source)];
            canonical.get(usize::from(link)).copied().unwrap_or(link)
        }));
        result
    }

    fn finish(&mut self, graph: &Graph, groups: &[&SlotGroup]) -> usize {
        self.work += 4 * graph.links.len();
        let result = self.labelling(graph, groups);
        match &self.best {
            Some(best) if result.graph > best.graph => {}
            Some(best) if result.graph == best.graph => {
                let negative = best.negative != result.negative;
                if self.wants_all || negative && self.found.is_empty() {
                    let image = |at: u16| result.sources[usize::from(at)];
                    let images = inverse(&best.sources).into_iter().map(image).collect();
                    self.found.push(Automorphism { images, negative });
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

    /// Adds the automorphisms that move no block: they turn a loop, or exchange parallel edges.
    fn exchange_edges(&self, best: &mut Labelling, groups: &[&SlotGroup]) {
        let block = |slot: usize| self.block[usize::from(best.sources[slot])];
        let is_negative = |slot: usize| {
            let owner = self.owner[usize::from(best.sources[slot])];
            groups[owner].blocks[block(slot) - self.first_block[owner]].negative
        };
        let links = &best.graph.links;
        for (slots, &factor) in best.graph.ranges().zip(&best.order) {
            let blocks = &groups[usize::from(factor)].blocks;
            for pair in blocks.iter().flat_map(|block| block.slots.windows(2)) {
                let [a, b] = [pair[0], pair[1]].map(|own| slots.start + usize::from(own));
                let [far_a, far_b] = [links[a], links[b]].map(usize::from);
                if (links[a] | links[b]) & LEG != 0
                    || far_a.max(far_b) < a
                    || block(far_a) != block(far_b)
                {
                    continue;
                }
                let is_loop = far_a == b;
                let negative = is_negative(a) != (!is_loop && is_negative(far_a));
                if self.wants_all || negative && best.automorphisms.is_empty() {
                    let mut images: Slots = (0..links.len() as u16).collect();
                    images.swap(a, b);
                    if !is_loop {
                        images.swap(far_a, far_b);
                    }
                    best.automorphisms.push(Automorphism { images, negative });
                }
            }
        }
    }
}

//! A hash of what lies around each block of slots. Blocks that a symmetry of the graph exchanges
//! have one hash, and others seldom do.

use std::ops::Range;

use super::SearchInput;
use crate::canonical::Factor;

/// Two rounds of hashing tell the blocks of a small graph apart. Past this many factors, too many
/// look alike from so near.
const FEW_FACTORS: usize = 24;

/// What each index that leads to a placed factor takes from a priority.
const JOINED: u32 = 1 << 16;

pub fn mix(a: u64, b: u64) -> u64 {
    let x = (a.rotate_left(23) ^ b).wrapping_add(0x9e37_79b9).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    x ^ x >> 29
}

/// The block and the factor of a slot.
#[derive(Clone, Copy, Default)]
pub struct Seat {
    pub block: u16,
    pub factor: u16,
}

#[derive(Clone, Copy)]
struct SeatedBlock {
    factor: u16,
    size: u8,
    /// What its legs and loops add to its hash in each round.
    marks: u64,
}

/// An index between two blocks, as `near` sees it.
#[derive(Clone, Copy)]
struct Sight {
    near: u16,
    far: u16,
    /// The factor of `far`, or the spare one if that is the factor of `near`.
    factor: u16,
}

/// Blocks are numbered through the whole graph. Legs lead to one spare block of one spare factor,
/// which come last, so that no loop has to ask whether a slot is a leg.
#[derive(Default)]
pub struct Surroundings {
    /// Of each factor: its first slot and block, and its turn in the search, the least first.
    starts: Vec<(u16, u16)>,
    pub priorities: Vec<u32>,
    /// Of each slot: where it is, and where its index leads.
    pub seats: Vec<Seat>,
    pub ends: Vec<Seat>,
    /// Of each block.
    pub hashes: Vec<u64>,
    pub places: Vec<u16>,
    placed_blocks: u16,
    sights: Vec<Sight>,
    blocks: Vec<SeatedBlock>,
    before: Vec<u64>,
    of_factor: Vec<u64>,
    kinds: Vec<u32>,
}

impl Surroundings {
    pub fn slots(&self, factor: u16) -> Range<usize> {
        let at = usize::from(factor);
        self.starts[at].0.into()..self.starts[at + 1].0.into()
    }

    pub fn blocks(&self, factor: u16) -> Range<usize> {
        let at = usize::from(factor);
        self.starts[at].1.into()..self.starts[at + 1].1.into()
    }

    pub(super) fn load(&mut self, subject: SearchInput) {
        self.load_factors(subject);
        self.load_links(&subject.graph.links);
        self.spread();
        self.spread();
        if subject.groups.len() > FEW_FACTORS {
            self.look_further();
        }
    }

    fn load_factors(&mut self, SearchInput { graph, groups }: SearchInput) {
        let Self { starts, priorities, seats, hashes, blocks, kinds, .. } = self;
        kinds.clear();
        kinds.extend(graph.factors.iter().copied().map(Factor::sort_key));
        starts.clear();
        priorities.clear();
        hashes.clear();
        blocks.clear();
        seats.resize(graph.links.len() + 1, Seat::default());
        let (seats, mut slot) = (&mut seats[..], 0);
        for (factor, (kind, group)) in (0..).zip(kinds.iter().zip(groups)) {
            // Only the order of the factors may matter: the numbers of fields vary between calls.
            let colour: u32 = kinds.iter().map(|other| u32::from(other < kind)).sum();
            let first_block = hashes.len() as u16;
            priorities.push(u32::from(u16::MAX) * JOINED + colour);
            starts.push((slot as u16, first_block));
            for (seat, &own) in seats[slot..].iter_mut().zip(&group.block_of) {
                *seat = Seat { block: first_block + u16::from(own), factor };
            }
            slot += group.block_of.len();
            for own in &group.blocks {
                hashes.push(mix(colour.into(), own.orbit.into()));
                blocks.push(SeatedBlock { factor, size: own.slots.len() as u8, marks: 0 });
            }
        }
        seats[slot] = Seat { block: hashes.len() as u16, factor: groups.len() as u16 };
        starts.push((slot as u16, hashes.len() as u16));
        priorities.push(0);
        hashes.push(0);
        self.places.resize(hashes.len(), 0);
        self.before.resize(hashes.len(), 0);
        self.of_factor.resize(groups.len() + 1, 0);
        self.placed_blocks = 0;
    }

    fn load_links(&mut self, links: &[u16]) {
        let (seats, spare) = (&self.seats[..], self.seats[links.len()]);
        self.ends.clear();
        self.ends.extend(links.iter().map(|&link| seats[links.len().min(link.into())]));
        self.sights.clear();
        for ((near, far), &link) in seats.iter().zip(&self.ends).zip(links) {
            if far.block == spare.block || far.block == near.block {
                let mark = &mut self.blocks[usize::from(near.block)].marks;
                let own = if far.block == near.block { 3 } else { mix(2, link.into()) };
                *mark = mark.wrapping_add(own);
            } else {
                let factor = if far.factor == near.factor { spare.factor } else { far.factor };
                self.sights.push(Sight { near: near.block, far: far.block, factor });
            }
        }
    }

    /// One round: each block learns of the blocks and factors that its indices lead to.
    pub fn spread(&mut self) {
        std::mem::swap(&mut self.before, &mut self.hashes);
        let before = &self.before[..];
        let (of_factor, hashes) = (&mut self.of_factor[..], &mut self.hashes[..before.len()]);
        of_factor.fill(0);
        for ((hash, &before), own) in hashes.iter_mut().zip(before).zip(&self.blocks) {
            *hash = before.wrapping_add(own.marks);
            let all = &mut of_factor[usize::from(own.factor)];
            *all = all.wrapping_add(mix(1, before).wrapping_mul(own.size.into()));
        }
        of_factor[of_factor.len() - 1] = 4;
        for &Sight { near, far, factor } in &self.sights {
            let beyond = mix(of_factor[usize::from(factor)], before[usize::from(far)]);
            hashes[usize::from(near)] = hashes[usize::from(near)].wrapping_add(beyond);
        }
    }

    /// More rounds, after each of which a block learns how many factors lie within that many steps
    /// of it. Those numbers differ even where every factor has like neighbours.
    fn look_further(&mut self) {
        let factors = self.starts.len() - 1;
        let words = factors.div_ceil(64);
        // A set of factors for each factor, with word w of all the sets side by side.
        let mut balls = vec![0u64; words * (factors + 1)];
        (0..factors).for_each(|at| balls[at / 64 * (factors + 1) + at] = 1 << (at % 64));
        let (mut smaller, mut sizes) = (balls.clone(), vec![0; factors]);
        for _ in 1..factors.ilog2() {
            smaller.copy_from_slice(&balls);
            sizes.fill(0);
            for (balls, smaller) in balls.chunks_mut(factors + 1).zip(smaller.chunks(factors + 1)) {
                for (near, far) in self.seats.iter().zip(&self.ends) {
                    balls[usize::from(near.factor)] |= smaller[usize::from(far.factor)];
                }
                sizes.iter_mut().zip(balls).for_each(|(size, ball)| *size += ball.count_ones());
            }
            for (pair, &size) in self.starts.windows(2).zip(&sizes) {
                let own = &mut self.hashes[pair[0].1.into()..pair[1].1.into()];
                own.iter_mut().for_each(|hash| *hash = mix(*hash, size.into()));
            }
        }
        self.spread();
        self.spread();
    }

    /// Gives the next places to the blocks of `factor`, in this `order`.
    #[inline]
    pub fn place(&mut self, factor: u16, order: &[u8]) {
        let first = self.blocks(factor).start;
        for &own in order {
            self.places[first + usize::from(own)] = self.placed_blocks;
            self.placed_blocks += 1;
        }
        self.announce(factor, 1);
    }

    /// Undoes the last [`Self::place`].
    pub fn take_back(&mut self, factor: u16, blocks: usize) {
        self.placed_blocks -= blocks as u16;
        self.announce(factor, -1);
    }

    /// Tells the neighbours of `factor` its place, or with a `sign` of −1 takes that back.
    #[inline]
    fn announce(&mut self, factor: u16, sign: i32) {
        let slots = self.slots(factor);
        let (hashes, priorities) = (&mut self.hashes[..], &mut self.priorities[..]);
        for (near, far) in self.seats[slots.clone()].iter().zip(&self.ends[slots]) {
            let news = mix(5, self.places[usize::from(near.block)].into());
            let hash = &mut hashes[usize::from(far.block)];
            *hash = hash.wrapping_add(news.wrapping_mul(sign as u64));
            let priority = &mut priorities[usize::from(far.factor)];
            *priority = priority.wrapping_add_signed(-sign * JOINED as i32);
        }
    }
}

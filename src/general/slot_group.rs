//! A signed group of slot symmetries, as blocks and cosets.
//!
//! The transpositions in a group generate a normal subgroup, which permutes each *block* of slots
//! freely. Sorting handles a block of any size, so only the cosets of that subgroup are listed.
//! Where even those are too many, a [`StabiliserChain`] stands for the list.

use std::borrow::Cow;

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::stabiliser_chain::StabiliserChain;
use crate::declaration::{Kind, SlotSymmetry};
use crate::error::{Error, ErrorKind, Result};
use crate::parity::sort_with_parity;

/// Up to this many cosets are listed. The canonical form depends on whether they are.
const LISTED_COSETS: usize = 5_040;

#[derive(Debug, Default)]
pub struct SlotGroup {
    pub blocks: Vec<Block>,
    pub block_of: Vec<u8>,
    /// The slots whose index a symmetry can bring to the first slot.
    pub first_orbit: Vec<u8>,
    /// The identity comes first. If there is a `chain`, it is the only one.
    pub cosets: Vec<Coset>,
    pub chain: Option<StabiliserChain>,
    /// For each ordered pair of blocks, the first pair to which a coset takes it.
    relations: Vec<u16>,
}

/// Slots that are totally symmetric, or totally antisymmetric if `negative`.
#[derive(Debug)]
pub struct Block {
    pub slots: Vec<u8>,
    pub negative: bool,
    /// The first block to which a coset takes this one.
    pub orbit: u8,
}

#[derive(Clone, Debug, Default)]
pub struct Coset {
    /// The slot whose index each slot takes, and the same for blocks.
    pub slots: Vec<u8>,
    pub blocks: Vec<u8>,
    pub negative: bool,
}

pub(super) fn vanishing() -> Error {
    Error::new(ErrorKind::Option, "these slot symmetries make the tensor zero")
}

/// The exchanges of neighbours among `slots`, for a tensor of this `rank`.
pub fn exchanges(rank: usize, slots: std::ops::Range<usize>, negative: bool) -> Vec<SlotSymmetry> {
    let exchange = |(first, second)| {
        let mut images = (0..rank as u8).collect_vec();
        images.swap(first, second);
        SlotSymmetry { images, negative }
    };
    slots.tuple_windows().map(exchange).collect()
}

/// The slot symmetries of a kind of tensor.
pub fn generators(kind: &Kind, rank: usize) -> Vec<SlotSymmetry> {
    match kind {
        Kind::Generated(generators) => generators.clone(),
        Kind::Symmetric | Kind::TraceFree => exchanges(rank, 0..rank, false),
        Kind::Antisymmetric | Kind::Closed => exchanges(rank, 0..rank, true),
        Kind::Young(young) => young.generators(),
        Kind::Riemann => vec![
            SlotSymmetry { images: vec![1, 0, 2, 3], negative: true },
            SlotSymmetry { images: vec![2, 3, 0, 1], negative: false },
        ],
    }
}

/// The orbits of the pairs of blocks.
fn relations(blocks: usize, generators: &[Coset]) -> Vec<u16> {
    let mut relations = vec![u16::MAX; blocks * blocks];
    for first in 0..relations.len() {
        let mut unvisited = vec![first];
        while let Some(pair) = unvisited.pop() {
            if relations[pair] == u16::MAX {
                relations[pair] = first as u16;
                unvisited.extend(generators.iter().map(|generator| {
                    let image = |block: usize| usize::from(generator.blocks[block]);
                    image(pair / blocks) * blocks + image(pair % blocks)
                }));
            }
        }
    }
    relations
}

impl Coset {
    /// Turns a factor by this coset, and the result by `other`. Each keeps the order within each
    /// block, so their product does.
    pub fn then(&self, other: &Self) -> Self {
        let after = |first: &[u8], second: &[u8]| {
            second.iter().map(|&own| first[usize::from(own)]).collect()
        };
        Self {
            slots: after(&self.slots, &other.slots),
            blocks: after(&self.blocks, &other.blocks),
            negative: self.negative != other.negative,
        }
    }

    pub fn inverse(&self) -> Self {
        let inverse = |images: &[u8]| {
            (0..images.len() as u8).sorted_by_key(|&own| images[usize::from(own)]).collect()
        };
        Self { slots: inverse(&self.slots), blocks: inverse(&self.blocks), ..*self }
    }
}

impl SlotGroup {
    pub fn of_kind(kind: &Kind, rank: usize) -> Result<Self> {
        Self::generated(rank, &generators(kind, rank))
    }

    /// Slots past the end of a generator stay in place.
    pub fn generated(rank: usize, generators: &[SlotSymmetry]) -> Result<Self> {
        Self::listing_at_most(LISTED_COSETS, rank, generators)
    }

    pub(super) fn listing_at_most(
        most: usize,
        rank: usize,
        generators: &[SlotSymmetry],
    ) -> Result<Self> {
        let image = |generator: &SlotSymmetry, slot: u8| {
            generator.images.get(usize::from(slot)).copied().unwrap_or(slot)
        };
        let mut transpositions = Vec::new();
        for generator in generators {
            let moved = (0..rank as u8).filter(|&slot| image(generator, slot) != slot);
            transpositions.extend(moved.collect_array().map(|pair| (pair, generator.negative)));
        }
        let (mut leader, mut signs) = ((0..rank as u8).collect_vec(), vec![None; rank]);
        while let Some((pair, negative)) = transpositions.pop() {
            for slot in pair {
                if *signs[usize::from(slot)].get_or_insert(negative) != negative {
                    return Err(vanishing());
                }
            }
            let [a, b] = pair.map(|slot| leader[usize::from(slot)]);
            if a != b {
                leader.iter_mut().filter(|l| **l == a.max(b)).for_each(|l| *l = a.min(b));
                let conjugate = |generator| (pair.map(|slot| image(generator, slot)), negative);
                transpositions.extend(generators.iter().map(conjugate));
            }
        }
        let mut group = Self { block_of: vec![0; rank], ..Self::default() };
        for first in (0..rank).filter(|&slot| usize::from(leader[slot]) == slot) {
            let slots = leader.iter().positions(|&l| usize::from(l) == first).collect_vec();
            slots.iter().for_each(|&slot| group.block_of[slot] = group.blocks.len() as u8);
            let slots = slots.into_iter().map(|slot| slot as u8).collect();
            group.blocks.push(Block { slots, negative: signs[first] == Some(true), orbit: 0 });
        }

        group.cosets.push(group.coset((0..rank as u8).collect(), false));
        let coset = |generator: &SlotSymmetry| {
            let slots = (0..rank as u8).map(|slot| image(generator, slot));
            group.coset(slots.collect(), generator.negative)
        };
        let generators = generators.iter().map(coset).collect_vec();
        let chain = StabiliserChain::generated(&group.cosets[0], &generators)?;
        group.relations = relations(group.blocks.len(), &generators);
        for at in 0..group.blocks.len() {
            let first = usize::from(group.relation(at, at));
            group.blocks[at].orbit = (first % group.blocks.len()) as u8;
        }
        let leading = group.blocks.iter().filter(|block| block.orbit == 0);
        group.first_orbit = leading.flat_map(|block| block.slots.iter().copied()).collect();
        if chain.len() <= most {
            group.cosets = group.closure(&generators);
        } else {
            group.chain = Some(chain);
        }
        Ok(group)
    }

    /// Every coset. Their order breaks the last ties in how a result is printed.
    fn closure(&self, generators: &[Coset]) -> Vec<Coset> {
        let (mut seen, mut cosets) = (FxHashSet::default(), Vec::new());
        let mut unvisited = vec![self.cosets[0].clone()];
        while let Some(coset) = unvisited.pop() {
            if seen.insert(coset.blocks.clone()) {
                unvisited.extend(generators.iter().map(|own| own.then(&coset)));
                cosets.push(coset);
            }
        }
        cosets
    }

    /// A number for how two blocks stand to each other, which no coset changes.
    pub fn relation(&self, first: usize, second: usize) -> u16 {
        self.relations[first * self.blocks.len() + second]
    }

    /// The cosets among which a least one is sought: all that are listed, or else the one that
    /// gives each position in turn the block with the least `key`.
    pub fn candidates<K: Ord>(&self, key: impl Fn(&Block) -> K) -> Cow<'_, [Coset]> {
        let Some(chain) = &self.chain else { return Cow::Borrowed(&self.cosets) };
        let least =
            chain.stages.iter().fold(self.cosets[0].clone(), |coset, (position, members)| {
                let turned = members.iter().map(|member| coset.then(member));
                let least =
                    turned.min_by_key(|own| key(&self.blocks[usize::from(own.blocks[*position])]));
                least.expect("a stage has the identity")
            });
        Cow::Owned(vec![least])
    }

    /// The number of cosets, listed or not, or `usize::MAX` if that is less.
    pub fn coset_count(&self) -> usize {
        self.chain.as_ref().map_or(self.cosets.len(), StabiliserChain::len)
    }

    /// Every coset, listed or not.
    pub fn all_cosets(&self) -> Cow<'_, [Coset]> {
        let stages = self.chain.iter().flat_map(|chain| &chain.stages);
        stages.fold(Cow::Borrowed(&self.cosets), |cosets, (_, members)| {
            cosets.iter().cartesian_product(members).map(|(a, b)| a.then(b)).collect()
        })
    }

    /// The member of a permutation's coset that keeps the order within each block.
    fn coset(&self, mut slots: Vec<u8>, mut negative: bool) -> Coset {
        let mut blocks = Vec::new();
        for block in &self.blocks {
            let mut sources = block.slots.iter().map(|&s| slots[usize::from(s)]).collect_vec();
            negative ^= sort_with_parity(&mut sources) && block.negative;
            block.slots.iter().zip(&sources).for_each(|(&s, &from)| slots[usize::from(s)] = from);
            blocks.push(self.block_of[usize::from(sources[0])]);
        }
        Coset { slots, blocks, negative }
    }

    /// The number of elements, or `usize::MAX` if that is less.
    pub fn len(&self) -> usize {
        let factors = self.blocks.iter().flat_map(|block| 1..=block.slots.len());
        factors.fold(self.coset_count(), usize::saturating_mul)
    }

    /// Each permutation, and whether it is negative.
    pub fn elements(&self) -> Vec<(Vec<u8>, bool)> {
        let mut elements =
            self.all_cosets().iter().map(|c| (c.slots.clone(), c.negative)).collect_vec();
        for Block { slots, negative, .. } in &self.blocks {
            let orders = slots.iter().copied().permutations(slots.len()).collect_vec();
            let pairs = elements.iter().cartesian_product(&orders);
            elements = pairs
                .map(|((element, sign), order)| {
                    let mut moved = element.clone();
                    slots.iter().zip(order).for_each(|(&to, &from)| {
                        moved[usize::from(to)] = element[usize::from(from)]
                    });
                    (moved, *sign != (*negative && sort_with_parity(&mut order.clone())))
                })
                .collect();
        }
        elements
    }

    /// The most slots over which a tensor can be antisymmetrised without vanishing, at a glance.
    pub fn height(&self) -> usize {
        self.blocks.iter().map(|block| if block.negative { block.slots.len() } else { 1 }).sum()
    }
}

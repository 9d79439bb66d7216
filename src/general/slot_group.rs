//! A signed group of slot symmetries, as blocks and cosets.
//!
//! The transpositions in a group generate a normal subgroup, which permutes each *block* of slots
//! freely. Sorting handles a block of any size, so only the cosets of that subgroup are listed.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::declaration::{Kind, SlotSymmetry};
use crate::error::{Error, ErrorKind, Result};
use crate::limits;
use crate::parity::sort_with_parity;

#[derive(Debug)]
pub struct SlotGroup {
    pub blocks: Vec<Block>,
    pub block_of: Vec<u8>,
    /// The identity comes first.
    pub cosets: Vec<Coset>,
}

/// Slots that are totally symmetric, or totally antisymmetric if `negative`.
#[derive(Debug)]
pub struct Block {
    pub slots: Vec<u8>,
    pub negative: bool,
    /// The first block to which a coset takes this one.
    pub orbit: u8,
}

#[derive(Debug)]
pub struct Coset {
    /// The slot whose index each slot takes, and the same for blocks.
    pub slots: Vec<u8>,
    pub blocks: Vec<u8>,
    pub negative: bool,
}

fn vanishing() -> Error {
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
        Kind::Riemann => vec![
            SlotSymmetry { images: vec![1, 0, 2, 3], negative: true },
            SlotSymmetry { images: vec![2, 3, 0, 1], negative: false },
        ],
    }
}

impl SlotGroup {
    pub fn of_kind(kind: &Kind, rank: usize) -> Result<Self> {
        Self::generated(rank, &generators(kind, rank))
    }

    /// Slots past the end of a generator stay in place.
    pub fn generated(rank: usize, generators: &[SlotSymmetry]) -> Result<Self> {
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
        let mut group = Self { blocks: Vec::new(), block_of: vec![0; rank], cosets: Vec::new() };
        for first in (0..rank).filter(|&slot| usize::from(leader[slot]) == slot) {
            let slots = leader.iter().positions(|&l| usize::from(l) == first).collect_vec();
            slots.iter().for_each(|&slot| group.block_of[slot] = group.blocks.len() as u8);
            let slots = slots.into_iter().map(|slot| slot as u8).collect();
            group.blocks.push(Block { slots, negative: signs[first] == Some(true), orbit: 0 });
        }

        let mut seen = FxHashMap::default();
        let mut unvisited = vec![((0..rank as u8).collect_vec(), false)];
        while let Some((slots, negative)) = unvisited.pop() {
            let coset = group.coset(slots, negative);
            match seen.insert(coset.slots.clone(), coset.negative) {
                Some(known) if known != coset.negative => return Err(vanishing()),
                Some(_) => continue,
                None => limits::check_cosets(seen.len())?,
            }
            unvisited.extend(generators.iter().map(|generator| {
                let slots = coset.slots.iter().map(|&slot| image(generator, slot));
                (slots.collect(), coset.negative != generator.negative)
            }));
            group.cosets.push(coset);
        }
        for (at, block) in group.blocks.iter_mut().enumerate() {
            block.orbit = group.cosets.iter().map(|coset| coset.blocks[at]).min().unwrap_or(0);
        }
        Ok(group)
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
        factors.fold(self.cosets.len(), usize::saturating_mul)
    }

    /// Each permutation, and whether it is negative.
    pub fn elements(&self) -> Vec<(Vec<u8>, bool)> {
        let mut elements = self.cosets.iter().map(|c| (c.slots.clone(), c.negative)).collect_vec();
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

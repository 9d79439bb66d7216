//! The form that a finished path gives, and its automorphisms.

use smallvec::{SmallVec, smallvec};

use super::{Choice, GraphSearch, SearchInput, coset_of};
use crate::general::graph::{Graph, LEG, Slots};
use crate::general::slot_group::SlotGroup;
use crate::parity::sort_with_parity;

/// A canonical form.
#[derive(Clone, Default)]
pub struct Labelling {
    pub graph: Graph,
    /// For each canonical slot, the given one whose index it has.
    pub sources: Slots,
    /// For each canonical factor, the given one.
    pub order: SmallVec<[u16; 16]>,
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

fn inverse(permutation: &[u16]) -> Slots {
    let mut inverse: Slots = smallvec![0; permutation.len()];
    let cells = &mut inverse[..];
    (0..).zip(permutation).for_each(|(at, &image)| cells[usize::from(image)] = at);
    inverse
}

impl Automorphism {
    /// The permutation of the given slots that takes one labelling to another with the same graph.
    pub(super) fn between(first: &Labelling, second: &Labelling) -> Self {
        let image = |at: u16| second.sources[usize::from(at)];
        let images = inverse(&first.sources).into_iter().map(image).collect();
        Self { images, negative: first.negative != second.negative }
    }
}

impl GraphSearch {
    /// Sorts the slots of each block: traces, then legs, then by the place of the other end.
    pub(super) fn labelling(&mut self, subject: SearchInput) -> Labelling {
        let (around, links) = (&self.around, &subject.graph.links[..]);
        let (ends, places) = (&around.ends[..links.len()], &around.places[..]);
        let mut result = Labelling {
            graph: Graph {
                factors: SmallVec::from_slice(&subject.graph.factors),
                links: Slots::from_slice(links),
            },
            sources: smallvec![0; links.len()],
            order: smallvec![0; subject.groups.len()],
            ..Labelling::default()
        };
        let (mut unfilled, mut negative, mut is_parallel) = (&mut result.sources[..], false, false);
        let placed = self.path.iter().filter_map(|&choice| match choice {
            Choice::Place { factor, coset } => Some((factor, coset)),
            Choice::Turn { .. } => None,
        });
        let shown = result.order.iter_mut().zip(result.graph.factors.iter_mut());
        for ((factor, coset), (order, shown)) in placed.zip(shown) {
            (*order, *shown) = (factor, subject.graph.factors[usize::from(factor)]);
            let (coset, start) =
                (coset_of(subject, &self.turned, factor, coset), around.slots(factor).start);
            let sources = unfilled.split_off_mut(..coset.slots.len()).expect("one for each slot");
            negative ^= coset.negative;
            let source = |own: u8| start + usize::from(coset.slots[usize::from(own)]);
            let key = |own: u8| {
                let slot = source(own);
                let (link, end) = (links[slot], ends[slot]);
                let block = u64::from(end.factor != factor) << 17
                    | u64::from(places[usize::from(end.block)]);
                let far = if link & LEG == 0 { block } else { 1 << 16 | u64::from(link) };
                // Parallel edges come in the same order at both ends.
                far << 32 | u64::from(link.min(slot as u16)) << 16 | slot as u64
            };
            for block in &subject.groups[usize::from(factor)].blocks {
                match block.slots[..] {
                    [only] => sources[usize::from(only)] = source(only) as u16,
                    [a, b] => {
                        let (first, second) = (key(a), key(b));
                        negative ^= (first > second) & block.negative;
                        is_parallel |= first >> 32 == second >> 32;
                        sources[usize::from(a)] = first.min(second) as u16;
                        sources[usize::from(b)] = first.max(second) as u16;
                    }
                    ref slots => {
                        self.keys.clear();
                        self.keys.extend(slots.iter().map(|&own| key(own)));
                        let keys = &mut self.keys[..];
                        negative ^= sort_with_parity(keys) & block.negative;
                        is_parallel |= keys.windows(2).any(|pair| pair[0] >> 32 == pair[1] >> 32);
                        for (&own, &key) in slots.iter().zip(&*keys) {
                            sources[usize::from(own)] = key as u16;
                        }
                    }
                }
            }
        }
        let canonical = inverse(&result.sources);
        let canonical = &canonical[..];
        for (shown, &source) in result.graph.links.iter_mut().zip(&result.sources) {
            let link = links[usize::from(source)];
            *shown = canonical.get(usize::from(link)).copied().unwrap_or(link);
        }
        (result.negative, self.has_parallel_edges) = (negative, is_parallel);
        result
    }

    pub(super) fn add_automorphisms(&mut self, best: &mut Labelling, groups: &[&SlotGroup]) {
        if !self.found.is_empty() {
            let canonical = inverse(&best.sources);
            best.automorphisms.extend(self.found.drain(..).map(
                |Automorphism { images, negative }| {
                    let image = |&slot: &u16| canonical[usize::from(images[usize::from(slot)])];
                    Automorphism { images: best.sources.iter().map(image).collect(), negative }
                },
            ));
        }
        if self.has_parallel_edges && (self.wants_all || best.automorphisms.is_empty()) {
            self.exchange_edges(best, groups);
        }
    }

    /// Adds the automorphisms that move no block: they turn a loop, or exchange parallel edges.
    fn exchange_edges(&self, best: &mut Labelling, groups: &[&SlotGroup]) {
        let (links, sources) = (&best.graph.links[..], &best.sources[..]);
        let seat = |slot: usize| self.around.seats[usize::from(sources[slot])];
        let is_negative = |slot: usize| {
            let seat = seat(slot);
            let own = usize::from(seat.block) - self.around.blocks(seat.factor).start;
            groups[usize::from(seat.factor)].blocks[own].negative
        };
        for (slots, &factor) in best.graph.ranges().zip(&best.order) {
            let blocks = &groups[usize::from(factor)].blocks;
            for pair in blocks.iter().flat_map(|block| block.slots.windows(2)) {
                let [a, b] = [pair[0], pair[1]].map(|own| slots.start + usize::from(own));
                let [far_a, far_b] = [links[a], links[b]].map(usize::from);
                if (links[a] | links[b]) & LEG != 0
                    || seat(far_a).block != seat(far_b).block
                    || far_a.max(far_b) < a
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

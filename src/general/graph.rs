//! A connected contraction without names: which slot is joined to which.

use smallvec::SmallVec;

use crate::canonical::{Contraction, Factor, Name};

/// Marks a link that is a *leg*, or free index. The other bits count the graph's legs.
pub const LEG: u16 = 1 << 15;

/// Free indices have the names below this, so that a set of them fits a word.
pub const FIRST_DUMMY: Name = 64;

pub type Slots = SmallVec<[u16; 32]>;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Graph {
    pub factors: SmallVec<[Factor; 8]>,
    /// For each slot, the other end of its index, or its leg.
    pub links: Slots,
}

/// The names of a graph's legs, in increasing order.
pub type Legs = SmallVec<[Name; 8]>;

pub fn to_set(legs: &[Name]) -> u64 {
    legs.iter().fold(0, |set, leg| set | 1 << leg)
}

pub fn from_set(set: u64) -> Legs {
    (0..u64::BITS - set.leading_zeros()).filter(|leg| set >> leg & 1 == 1).collect()
}

/// For each slot, the other one with its name, or else [`LEG`].
pub fn partners(names: &[Name]) -> Slots {
    let mut by_name: SmallVec<[u64; 32]> =
        (0..).zip(names).map(|(slot, &name)| u64::from(name) << 16 | slot).collect();
    by_name.sort_unstable();
    let mut partners: Slots = smallvec::smallvec![LEG; names.len()];
    for pair in by_name.windows(2).filter(|pair| pair[0] >> 16 == pair[1] >> 16) {
        let (first, second) = (pair[0] as u16, pair[1] as u16);
        (partners[usize::from(first)], partners[usize::from(second)]) = (second, first);
    }
    partners
}

impl Graph {
    /// The connected parts of `contraction`. Each factor keeps the order of its slots.
    pub fn components(contraction: &Contraction) -> SmallVec<[(Self, Legs); 2]> {
        let Contraction { factors, names } = contraction;
        let partners = partners(names);
        let (mut starts, mut owners) = (Slots::new(), Slots::new());
        for (at, factor) in (0..).zip(factors) {
            starts.push(owners.len() as u16);
            owners.extend(std::iter::repeat_n(at, factor.slots()));
        }
        let mut reached: SmallVec<[bool; 16]> = smallvec::smallvec![false; factors.len()];
        let mut renumbered: Slots = smallvec::smallvec![0; names.len()];
        let mut components = SmallVec::new();
        for root in 0..factors.len() {
            if std::mem::replace(&mut reached[root], true) {
                continue;
            }
            let (mut graph, mut legs) = (Self::default(), Legs::new());
            let mut members: SmallVec<[usize; 16]> = smallvec::smallvec![root];
            while let Some(&factor) = members.get(graph.factors.len()) {
                graph.factors.push(factors[factor]);
                for slot in (usize::from(starts[factor])..).take(factors[factor].slots()) {
                    renumbered[slot] = graph.links.len() as u16;
                    graph.links.push(slot as u16);
                    match owners.get(usize::from(partners[slot])).map(|&owner| usize::from(owner)) {
                        None => legs.push(names[slot]),
                        Some(next) if !reached[next] => {
                            reached[next] = true;
                            members.push(next);
                        }
                        Some(_) => {}
                    }
                }
            }
            legs.sort_unstable();
            for link in &mut graph.links {
                let slot = usize::from(*link);
                *link = match partners[slot] {
                    LEG => LEG | legs.partition_point(|&leg| leg < names[slot]) as u16,
                    partner => renumbered[usize::from(partner)],
                };
            }
            components.push((graph, legs));
        }
        components
    }

    /// Dummies are named from `first_dummy` up, in order of appearance.
    pub fn contraction(&self, legs: &[Name], first_dummy: Name) -> Contraction {
        let mut contraction = Contraction { factors: self.factors.clone(), names: SmallVec::new() };
        let mut dummies = first_dummy..;
        for &link in &self.links {
            contraction.names.push(match contraction.names.get(usize::from(link)) {
                Some(&name) => name,
                None if link & LEG != 0 => legs[usize::from(link ^ LEG)],
                None => dummies.next().expect("names go on"),
            });
        }
        contraction
    }

    /// The slots of each factor.
    pub fn ranges(&self) -> impl Iterator<Item = std::ops::Range<usize>> {
        self.factors.iter().scan(0, |end, factor| {
            *end += factor.slots();
            Some(*end - factor.slots()..*end)
        })
    }
}

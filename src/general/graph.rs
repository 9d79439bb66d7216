//! A connected contraction without names: which slot is joined to which.

use smallvec::{SmallVec, smallvec};

use crate::canonical::{Contraction, Factor, Name};

/// Marks a link that is a *leg*, or free index. The other bits count the graph's legs.
pub const LEG: u16 = 1 << 15;

/// Free indices have the names below this, so that a set of them fits a word.
pub const FIRST_DUMMY: Name = 64;

pub type Slots = SmallVec<[u16; 32]>;

#[derive(Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Graph {
    pub factors: SmallVec<[Factor; 8]>,
    /// For each slot, the other end of its index, or its leg.
    pub links: Slots,
}

/// The derived one would copy an item at a time.
impl Clone for Graph {
    fn clone(&self) -> Self {
        Self { factors: SmallVec::from_slice(&self.factors), links: Slots::from_slice(&self.links) }
    }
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
    // An open hash table from a name to the last slot that has it.
    let bits = (4 * names.len()).next_power_of_two().max(128).ilog2();
    let mut table: SmallVec<[u16; 256]> = smallvec![LEG; 1 << bits];
    let mut partners: Slots = smallvec![LEG; names.len()];
    let (last_slots, ends) = (&mut table[..], &mut partners[..]);
    for (slot, &name) in names.iter().enumerate() {
        let mut cell = (name.wrapping_mul(0x9e37_79b9) >> (Name::BITS - bits)) as usize;
        // An empty cell stands for this very slot, so no branch asks whether the name is new.
        let holder = |last: u16| slot.min(last.into());
        while names[holder(last_slots[cell])] != name {
            cell = (cell + 1) % (1 << bits);
        }
        let last = std::mem::replace(&mut last_slots[cell], slot as u16);
        ends[holder(last)] = slot as u16;
        ends[slot] = last;
    }
    partners
}

impl Graph {
    /// The connected parts of `contraction`. Each factor keeps the order of its slots.
    pub fn components(contraction: &Contraction) -> SmallVec<[(Self, Legs); 2]> {
        let mut components = SmallVec::new();
        let _: Option<()> = Self::each_component(contraction, |graph, legs| {
            components.push((graph.clone(), legs.into()));
            None
        });
        components
    }

    /// Visits the [components](Self::components) until `visit` gives something.
    pub fn each_component<T>(
        contraction: &Contraction,
        mut visit: impl FnMut(&Self, &[Name]) -> Option<T>,
    ) -> Option<T> {
        let (factors, names) = (&contraction.factors[..], &contraction.names[..]);
        let (partners, count) = (partners(names), factors.len());
        let mut memory: SmallVec<[u16; 256]> = smallvec![0; 3 * (count + names.len()) + 4];
        let mut unused = &mut memory[..];
        let mut take = |length| unused.split_off_mut(..length).expect("there is room for all");
        // Legs lead to a spare factor, which counts as reached.
        let (starts, reached, members) = (take(count + 1), take(count + 1), take(count + 1));
        let (owners, renumbered) = (take(names.len() + 1), take(names.len()));
        let (sources, partners) = (take(names.len()), &partners[..]);
        for (at, factor) in factors.iter().enumerate() {
            starts[at + 1] = starts[at] + factor.slots() as u16;
            owners[starts[at].into()..starts[at + 1].into()].fill(at as u16);
        }
        (owners[names.len()], reached[count]) = (count as u16, 1);
        let (mut graph, mut legs) = (Self::default(), Legs::new());
        for root in 0..count {
            if std::mem::replace(&mut reached[root], 1) == 1 {
                continue;
            }
            members[0] = root as u16;
            let (mut visited, mut found, mut slots) = (0, 1, 0);
            legs.clear();
            graph.factors.clear();
            while visited < found {
                let factor = usize::from(members[visited]);
                graph.factors.push(factors[factor]);
                for slot in usize::from(starts[factor])..starts[factor + 1].into() {
                    (renumbered[slot], sources[slots]) = (slots as u16, slot as u16);
                    slots += 1;
                    if partners[slot] == LEG {
                        legs.push(names[slot]);
                    }
                    // Written in any case, but kept only if it is new: a branch would be mispredicted.
                    members[found] = owners[names.len().min(partners[slot].into())];
                    let was_reached = &mut reached[usize::from(members[found])];
                    found += usize::from(1 - std::mem::replace(was_reached, 1));
                }
                visited += 1;
            }
            legs.sort_unstable();
            graph.links = Slots::from_slice(&sources[..slots]);
            for link in &mut graph.links {
                let slot = usize::from(*link);
                *link = match partners[slot] {
                    LEG => LEG | legs.iter().filter(|&&leg| leg < names[slot]).count() as u16,
                    partner => renumbered[usize::from(partner)],
                };
            }
            if let Some(result) = visit(&graph, &legs) {
                return Some(result);
            }
        }
        None
    }

    /// Dummies are named from `first_dummy` up, in order of appearance.
    pub fn contraction(&self, legs: &[Name], first_dummy: Name) -> Contraction {
        self.named(|leg| legs[usize::from(leg)], first_dummy)
    }

    /// The same, with a function from the number of a leg to its name.
    pub fn named(&self, name_of: impl Fn(u16) -> Name, first_dummy: Name) -> Contraction {
        let mut contraction = Contraction {
            factors: SmallVec::from_slice(&self.factors),
            names: smallvec![0; self.links.len()],
        };
        let (names, mut next) = (&mut contraction.names[..], first_dummy);
        for (slot, &link) in self.links.iter().enumerate() {
            if link & LEG != 0 {
                names[slot] = name_of(link ^ LEG);
                continue;
            }
            let (earlier, is_new) = (names[usize::from(link)], usize::from(link) > slot);
            names[slot] = if is_new { next } else { earlier };
            next += Name::from(is_new);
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

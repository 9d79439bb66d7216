//! How the components of a tensor lie in memory. An antisymmetric pair of indices is one axis,
//! which holds only the components with the first index below the second: 6 of 16 in four
//! dimensions.

use itertools::Itertools;

use crate::canonical::Name;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Axis {
    Index(Name),
    Antisymmetric(Name, Name),
}

impl Axis {
    pub fn names(self) -> impl Iterator<Item = Name> {
        let (first, second) = match self {
            Axis::Index(name) => (name, None),
            Axis::Antisymmetric(first, second) => (first, Some(second)),
        };
        [first].into_iter().chain(second)
    }

    /// The values of the indices at each place along the axis.
    fn values(self, dimension: usize) -> Vec<Vec<usize>> {
        (0..dimension).combinations(self.names().count()).collect()
    }
}

/// Where a component of one layout is found in another.
#[derive(Clone, Copy)]
pub enum Origin {
    At(u32),
    NegatedAt(u32),
    Zero,
}

/// The source in `held` of each component of `wanted`. In both, the last axis varies fastest.
pub fn gather(held: &[Axis], wanted: &[Axis], dimension: usize) -> Vec<Origin> {
    // An assignment of values to the indices takes four bits for each.
    let names = held.iter().flat_map(|axis| axis.names()).collect_vec();
    let shift = |name| 4 * names.iter().position(|&known| known == name).expect("the same names");
    let assignments = wanted.iter().fold(vec![0u64], |assignments, axis| {
        let packed = |values: Vec<usize>| {
            axis.names().zip(values).map(|(n, v)| (v as u64) << shift(n)).sum()
        };
        let steps: Vec<u64> = axis.values(dimension).into_iter().map(packed).collect();
        assignments.iter().flat_map(|start| steps.iter().map(move |step| start + step)).collect()
    });
    let source = |mut assignment: u64| {
        let mut next = || {
            let value = assignment as usize & 0xf;
            assignment >>= 4;
            value
        };
        let (mut offset, mut negated) = (0, false);
        for axis in held {
            offset = match (axis, next()) {
                (Axis::Index(_), value) => offset * dimension + value,
                (Axis::Antisymmetric(..), first) => {
                    let second = next();
                    if first == second {
                        return Origin::Zero;
                    }
                    negated ^= first > second;
                    let (low, high) = (first.min(second), first.max(second));
                    let before = |low| low * (2 * dimension - low - 1) / 2;
                    offset * before(dimension - 1) + before(low) + high - low - 1
                }
            };
        }
        if negated { Origin::NegatedAt(offset as u32) } else { Origin::At(offset as u32) }
    };
    assignments.into_iter().map(source).collect()
}

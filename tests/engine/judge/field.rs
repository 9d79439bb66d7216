//! Random fields of each kind.

use std::collections::BTreeSet;

use fastrand::Rng;
use itertools::Itertools;

use super::dense::{Dense, SLOTS, parity};
use super::frame::Frame;
use super::residue::Residue;
use super::series::Ring;

/// The images of the slots, and a sign.
pub type Signed = (Vec<usize>, i64);

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Symmetry {
    Generated(&'static [(&'static [usize], i64)]),
    Symmetric,
    Antisymmetric,
    Riemann,
    /// Of rank 2 or 3.
    TraceFree,
    Closed,
}

impl Symmetry {
    pub const NONE: Self = Self::Generated(&[]);
}

#[derive(Clone, Copy, Debug)]
pub struct Field {
    pub head: &'static str,
    pub rank: usize,
    pub symmetry: Symmetry,
    /// The slots that are upper when the field is held fixed.
    pub upper: &'static [usize],
}

/// Every element of a group.
pub fn generated(generators: &[Signed], rank: usize) -> Vec<Signed> {
    let (mut group, mut pending) = (BTreeSet::new(), vec![((0..rank).collect_vec(), 1)]);
    while let Some((images, sign)) = pending.pop() {
        if group.insert((images.clone(), sign)) {
            let after =
                |(own, more): &Signed| (images.iter().map(|&i| own[i]).collect(), sign * more);
            pending.extend(generators.iter().map(after));
        }
    }
    group.into_iter().collect()
}

impl Field {
    /// In coordinates. The traces of a trace-free field are not yet removed.
    pub(super) fn components(&self, ring: &Ring, rng: &mut Rng) -> Dense {
        let rank = self.rank;
        let of = |generators: &[(&[usize], i64)]| {
            let generators = generators.iter().map(|&(own, sign)| (own.to_vec(), sign));
            let group = generated(&generators.collect_vec(), rank).into_iter();
            group.map(|(images, sign)| (images, Residue::of(sign))).collect_vec()
        };
        let all = (0..rank).permutations(rank);
        let group = match self.symmetry {
            Symmetry::Generated(generators) => of(generators),
            Symmetry::Riemann => of(&[(&[1, 0, 2, 3], -1), (&[2, 3, 0, 1], 1)]),
            Symmetry::Symmetric | Symmetry::TraceFree => all.map(|p| (p, Residue::of(1))).collect(),
            Symmetry::Antisymmetric | Symmetry::Closed => {
                all.map(|p| (p.clone(), parity(&p))).collect()
            }
        };
        let raw = match self.symmetry {
            Symmetry::Closed => Dense::random(rank - 1, ring, rng).gradient(SLOTS[rank - 1], ring),
            _ => Dense::random(rank, ring, rng),
        };
        group.iter().fold(raw.scaled(Residue::of(0)), |sum, (images, sign)| {
            let names = images.iter().map(|&image| SLOTS[image]).collect_vec();
            sum.plus(&raw.scaled(*sign).named(&names), ring)
        })
    }

    pub(super) fn in_frame(&self, mut tensor: Dense, frame: &Frame) -> Dense {
        let (ring, slots) = (&*frame.ring, &SLOTS[..self.rank]);
        for (slot, &name) in slots.iter().enumerate() {
            let change = if self.upper.contains(&slot) { &frame.coframe } else { &frame.vectors };
            tensor = tensor.renamed(name, "%").times(&change.clone().named(&[name, "%"]), ring);
        }
        if self.symmetry != Symmetry::TraceFree {
            return tensor;
        }
        let weight = Residue::of((ring.dimension() + 2 * self.rank - 4) as i64).pow(-1);
        slots.iter().array_combinations().fold(tensor.clone(), |rest, [&a, &b]| {
            let trace = tensor.scaled(weight).renamed(a, b).traced(ring);
            rest.minus(&trace.times(&Dense::metric(ring).named(&[a, b]), ring), ring)
        })
    }
}

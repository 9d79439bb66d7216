//! Random monomials as text, and changes to them whose effect is known.

use std::collections::{HashMap, HashSet};
use std::fmt;

use fastrand::Rng;
use invar::Level;
use itertools::Itertools;

use crate::support::{labels, noticed};

/// Each factor is a head, its rank, and its indices followed by those of its derivatives.
#[derive(Clone, Debug)]
pub struct Monomial(pub Vec<(&'static str, usize, Vec<usize>)>);

impl Monomial {
    /// A uniformly random contraction of `(head, rank, derivatives)`.
    pub fn of(shape: &[(&'static str, usize, usize)], rng: &mut Rng) -> Self {
        Self::open(shape, 0, rng)
    }

    /// One with the free indices `-i0`, `i1`, `-i2`, ...
    pub fn open(shape: &[(&'static str, usize, usize)], free: usize, rng: &mut Rng) -> Self {
        let slots: usize = shape.iter().map(|(_, rank, derivatives)| rank + derivatives).sum();
        let mut names = (0..free).chain((0..slots - free).map(|at| free + at / 2)).collect_vec();
        rng.shuffle(&mut names);
        let factor = |&(head, rank, derivatives)| {
            (head, rank, names.split_off(names.len() - rank - derivatives))
        };
        Self(shape.iter().map(factor).collect())
    }

    pub fn random(case: &[usize], dual: bool, rng: &mut Rng) -> Self {
        let riemanns = case.iter().map(|&derivatives| ("RiemannCD", 4, derivatives));
        Self::of(&riemanns.chain(dual.then_some(("epsilong", 4, 0))).collect_vec(), rng)
    }

    /// One that its slot symmetries do not make zero.
    pub fn nonzero(case: &[usize], dual: bool, rng: &mut Rng) -> Self {
        let options = labels().level(Level::Permutation);
        let mut draws = std::iter::repeat_with(|| Self::random(case, dual, rng));
        draws.find(|monomial| noticed(&monomial.to_string(), &options).0 != "0").unwrap()
    }

    /// Riemann tensors in a ring. Each passes two indices on, from and to these slots.
    pub fn ring(degree: usize, slots: [usize; 4]) -> Self {
        let names = |at: usize| slots.map(|slot| (2 * at + slot) % (2 * degree)).to_vec();
        Self((0..degree).map(|at| ("RiemannCD", 4, names(at))).collect())
    }

    /// Riemann tensors in a ring, each joined to those at distances 1 and `far`.
    pub fn circulant(degree: usize, far: usize) -> Self {
        let names =
            |at: usize| vec![at, degree + at, (at + 1) % degree, degree + (at + far) % degree];
        Self((0..degree).map(|at| ("RiemannCD", 4, names(at))).collect())
    }

    pub fn names(&self) -> Vec<usize> {
        self.0.iter().flat_map(|(_, _, names)| names.clone()).collect()
    }

    fn renamed(&self, mut name: impl FnMut(usize, usize) -> usize) -> Self {
        let mut result = self.clone();
        let slots = result.0.iter_mut().flat_map(|(_, _, names)| names);
        slots.enumerate().for_each(|(slot, own)| *own = name(slot, *own));
        result
    }

    /// The same monomial with other dummies, and its factors in another order.
    pub fn reordered(&self, rng: &mut Rng) -> Self {
        let counts = self.names().into_iter().counts();
        let mut names = (100..100 + counts.len()).collect_vec();
        rng.shuffle(&mut names);
        let fresh: HashMap<_, _> = counts.keys().sorted().zip(names).collect();
        let mut result =
            self.renamed(|_, name| if counts[&name] == 1 { name } else { fresh[&name] });
        rng.shuffle(&mut result.0);
        result
    }

    /// The same monomial under random symmetries, and the sign that they cost.
    pub fn scrambled(&self, rng: &mut Rng) -> (Self, i32) {
        let mut fresh = (0..self.names().len()).collect_vec();
        rng.shuffle(&mut fresh);
        let (mut result, mut sign) = (self.renamed(|_, name| fresh[name]), 1);
        for (head, rank, names) in &mut result.0 {
            for _ in 0..rng.usize(..8) {
                match (*rank, rng.usize(..4)) {
                    (2, _) => names.swap(0, 1),
                    (4, 0) => names[..4].rotate_left(2),
                    (4, choice) if choice != 2 || *head == "epsilong" => {
                        names.swap(choice - 1, choice);
                        sign = -sign;
                    }
                    _ => {}
                }
            }
        }
        rng.shuffle(&mut result.0);
        (result, sign)
    }

    /// The signed sum over the permutations of `count` random indices.
    pub fn antisymmetrised(&self, count: usize, rng: &mut Rng) -> String {
        let names = self.names();
        let mut slots = (0..names.len()).collect_vec();
        rng.shuffle(&mut slots);
        let slots = slots.into_iter().unique_by(|&slot| names[slot]).take(count).collect_vec();
        let term = |order: Vec<usize>| {
            let inversions = order.iter().array_combinations().filter(|[a, b]| a > b).count();
            let moved = |slot, own| {
                slots.iter().position(|&s| s == slot).map_or(own, |at| names[slots[order[at]]])
            };
            format!("{} {}", ["+", "-"][inversions % 2], self.renamed(moved))
        };
        (0..count).permutations(count).map(term).join(" ")
    }
}

impl fmt::Display for Monomial {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let counts = self.names().into_iter().counts();
        let mut seen: HashSet<_> =
            counts.keys().copied().filter(|name| counts[name] == 1 && name % 2 == 0).collect();
        let mut factors = self.0.iter().map(|(head, rank, names)| {
            let indices = names
                .iter()
                .map(|&n| format!("{}i{n}", if seen.insert(n) { "" } else { "-" }))
                .collect_vec();
            let tensor = format!("{head}[{}]", indices[..*rank].join(","));
            indices[*rank..].iter().fold(tensor, |inner, index| format!("CD[{index}][{inner}]"))
        });
        f.write_str(&factors.join(" "))
    }
}

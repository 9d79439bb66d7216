//! Signed sums over the permutations of some indices.

use itertools::Itertools;
use smallvec::SmallVec;

use crate::canonical::{Contraction, Name, Tensor};
use crate::error::Result;
use crate::limits;
use crate::parity::sort_with_parity;
use crate::rational::Rational;

/// For each slot, the first of the slots with which it is antisymmetric. `first` gives the same
/// within one factor.
pub fn antisymmetric_slots(
    term: &Contraction,
    first: impl Fn(usize, usize) -> usize,
) -> Vec<usize> {
    let mut firsts = Vec::new();
    for (at, factor) in term.factors.iter().enumerate() {
        let start = firsts.len();
        firsts.extend((0..factor.slots()).map(|slot| start + first(at, slot)));
    }
    firsts
}

/// The [`antisymmetric_slots`] of Riemann tensors and epsilons.
pub fn curvature_slots(term: &Contraction) -> Result<Vec<usize>> {
    Ok(antisymmetric_slots(term, |factor, slot| match term.factors[factor].tensor {
        Tensor::Epsilon => 0,
        Tensor::Riemann if slot < 4 => slot / 2 * 2,
        _ => slot,
    }))
}

/// Calls `visit` with each arrangement of the names in `slots`, and its weight in the signed sum
/// over all of them. Arrangements that differ within `antisymmetric` slots are visited once.
pub fn antisymmetrise(
    contraction: &Contraction,
    slots: &[usize],
    antisymmetric: &[usize],
    visit: &mut dyn FnMut(&Contraction, i64) -> Result<()>,
) -> Result<()> {
    let slots =
        slots.iter().copied().sorted_by_key(|&slot| (antisymmetric[slot], slot)).collect_vec();
    let follows = |at: usize| at > 0 && antisymmetric[slots[at]] == antisymmetric[slots[at - 1]];
    let follows = (0..slots.len()).map(follows).collect_vec();
    let runs = follows.iter().scan(0, |run, &follows| {
        *run = if follows { *run + 1 } else { 1 };
        Some(*run)
    });
    let all = (1..=slots.len() as i64).try_fold(1, i64::checked_mul);
    let weight = runs.fold(1, i64::saturating_mul);
    limits::check_arrangements(all.map_or(usize::MAX, |all| (all / weight) as usize))?;
    let names = slots.iter().map(|&slot| contraction.names[slot]).collect();
    Arranger { term: contraction.clone(), slots, follows, names, visit }.fill(0, 0, 0, weight)
}

struct Arranger<'a> {
    term: Contraction,
    slots: Vec<usize>,
    /// Whether each slot is antisymmetric with the one before. Its name then comes later.
    follows: Vec<bool>,
    names: SmallVec<[Name; 16]>,
    visit: &'a mut dyn FnMut(&Contraction, i64) -> Result<()>,
}

impl Arranger<'_> {
    /// `used` has a bit for each name that is placed; `last` is the one placed last.
    fn fill(&mut self, at: usize, used: u32, last: usize, weight: i64) -> Result<()> {
        if at == self.slots.len() {
            return (self.visit)(&self.term, weight);
        }
        let first = if self.follows[at] { last + 1 } else { 0 };
        for name in (first..self.names.len()).filter(|name| used >> name & 1 == 0) {
            self.term.names[self.slots[at]] = self.names[name];
            let sign = if (used >> name).count_ones() % 2 == 1 { -1 } else { 1 };
            self.fill(at + 1, used | 1 << name, name, sign * weight)?;
        }
        Ok(())
    }
}

/// Calls `visit` with each term of the determinant that two epsilons equal, for a metric of
/// positive determinant. Neither is traced.
pub fn expand_epsilons(
    contraction: &Contraction,
    [first, second]: [usize; 2],
    antisymmetric: &mut dyn FnMut(&Contraction) -> Result<Vec<usize>>,
    visit: &mut dyn FnMut(Contraction, Rational) -> Result<()>,
) -> Result<()> {
    let mut rest = contraction.clone();
    let both = [rest.remove(first.max(second)), rest.remove(first.min(second))];
    let mut weight = Rational::ONE;
    // The shared indices go last, in one order.
    let [lower, upper] = [0, 1].map(|side| {
        let mut names =
            both[side].iter().map(|name| (both[1 - side].contains(name), *name)).collect_vec();
        if sort_with_parity(&mut names) {
            weight = -&weight;
        }
        names.into_iter().filter(|(is_shared, _)| !is_shared).map(|(_, name)| name).collect_vec()
    });
    for shared in 1..=both[0].len() - lower.len() {
        weight = &weight * &(shared as i64).into();
    }
    let mut slots = Vec::new();
    for (&from, &to) in upper.iter().zip(&lower) {
        let slot = rest.names.iter().position(|&name| name == from).unwrap_or_else(|| {
            rest.push(Tensor::Metric, &[from, from]);
            rest.names.len() - 1
        });
        rest.names[slot] = to;
        slots.push(slot);
    }
    antisymmetrise(&rest, &slots, &antisymmetric(&rest)?, &mut |term, sign| {
        let mut term = term.clone();
        term.absorb_metrics();
        visit(term, &weight * &sign.into())
    })
}

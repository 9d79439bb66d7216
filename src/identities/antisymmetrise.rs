//! Signed sums over the permutations of some indices.

use smallvec::SmallVec;

use crate::canonical::{Contraction, Name, Tensor};
use crate::error::Result;

/// Calls `visit` with each arrangement of the names in `slots`, and its weight in the signed sum
/// over all of them. Arrangements that differ by an antisymmetry of a tensor are visited once.
pub fn antisymmetrise(
    contraction: &Contraction,
    slots: &[usize],
    visit: &mut dyn FnMut(&Contraction, i64) -> Result<()>,
) -> Result<()> {
    let mut slots = slots.to_vec();
    slots.sort_unstable();
    let mut groups = Vec::new();
    for factor in &contraction.factors {
        let start = groups.len();
        groups.extend((0..factor.slots()).map(|slot| match factor.tensor {
            Tensor::Epsilon => start,
            Tensor::Riemann if slot < 4 => start + slot / 2 * 2,
            _ => start + slot,
        }));
    }
    let follows: Vec<bool> =
        (0..slots.len()).map(|at| at > 0 && groups[slots[at]] == groups[slots[at - 1]]).collect();
    let runs = follows.iter().scan(0, |run, &follows| {
        *run = if follows { *run + 1 } else { 1 };
        Some(*run)
    });
    let weight = runs.product();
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
/// positive determinant.
pub fn expand_epsilons(
    contraction: &Contraction,
    [first, second]: [usize; 2],
    visit: &mut dyn FnMut(Contraction, i64) -> Result<()>,
) -> Result<()> {
    let mut with_deltas = contraction.clone();
    let (lower, upper) =
        (with_deltas.remove(first.max(second)), with_deltas.remove(first.min(second)));
    let mut slots = Vec::new();
    for (&a, &b) in upper.iter().zip(&lower) {
        slots.push(with_deltas.names.len());
        with_deltas.push(Tensor::Metric, &[a, b]);
    }
    antisymmetrise(&with_deltas, &slots, &mut |term, sign| {
        let mut term = term.clone();
        let loops = term.absorb_metrics();
        visit(term, sign * 4i64.pow(loops))
    })
}

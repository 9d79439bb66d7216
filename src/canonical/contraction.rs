//! A product of tensors whose slots are joined by index names.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Factor, Tensor};

/// An index, without its height: the metric moves indices freely.
pub type Name = u32;

/// If a Riemann tensor has slots of its two pairs `joined`: the slots that are left as a Ricci
/// tensor, and whether it has a minus sign.
pub fn ricci_trace(joined: impl Fn(usize, usize) -> bool) -> Option<([usize; 2], bool)> {
    let (i, j) = [(0, 2), (0, 3), (1, 2), (1, 3)].into_iter().find(|&(i, j)| joined(i, j))?;
    Some(([i ^ 1, j ^ 1], j - i != 2))
}

/// Factors, and a name for each slot. In a scalar, every name occurs twice.
#[derive(Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Contraction {
    pub factors: SmallVec<[Factor; 8]>,
    pub names: SmallVec<[Name; 32]>,
}

/// The derived one would copy an item at a time.
impl Clone for Contraction {
    fn clone(&self) -> Self {
        Self {
            factors: SmallVec::from_slice(&self.factors),
            names: SmallVec::from_slice(&self.names),
        }
    }
}

impl Contraction {
    /// From a list in which `2 n` and `2 n + 1` are contracted.
    pub fn from_list(factors: &[Factor], list: &[u16]) -> Self {
        Self { factors: factors.into(), names: list.iter().map(|&i| Name::from(i / 2)).collect() }
    }

    /// The `degree`-th power of the scalar curvature, and the slots over which it is antisymmetrised
    /// in the Euler density.
    pub fn euler(degree: usize) -> (Self, Vec<usize>) {
        let mut traces = Self::default();
        for first in (0..2 * degree as Name).step_by(2) {
            traces.push(Tensor::Riemann, &[first, first + 1, first, first + 1]);
        }
        (traces, (0..4 * degree).filter(|slot| slot % 4 < 2).collect())
    }

    /// The list of a scalar as it stands: each index is upper where it first occurs.
    pub fn list(&self) -> Vec<u16> {
        let mut numbers = FxHashMap::default();
        let entry = |&name: &Name| {
            let next = 2 * numbers.len() as u16;
            *numbers.entry(name).and_modify(|entry| *entry += 1).or_insert(next)
        };
        self.names.iter().map(entry).collect()
    }

    /// Appends a factor. `names` beyond the tensor's rank are derivatives.
    pub fn push(&mut self, tensor: Tensor, names: &[Name]) {
        self.factors.push(Factor { tensor, derivatives: (names.len() - tensor.rank()) as u8 });
        self.names.extend_from_slice(names);
    }

    /// Appends the factors of `other`, with its names as they are.
    pub fn append(&mut self, other: &Self) {
        self.factors.extend_from_slice(&other.factors);
        self.names.extend_from_slice(&other.names);
    }

    /// Multiplies by the scalar `other`, keeping its dummies apart.
    pub fn multiply(&mut self, other: &Self) {
        let shift = self.fresh_name();
        self.factors.extend_from_slice(&other.factors);
        self.names.extend(other.names.iter().map(|name| name + shift));
    }

    /// Takes out a factor, and gives its names.
    pub fn remove(&mut self, factor: usize) -> SmallVec<[Name; 16]> {
        let start = self.start(factor);
        let slots = self.factors.remove(factor).slots();
        self.names.drain(start..start + slots).collect()
    }

    /// The first slot of a factor.
    pub fn start(&self, factor: usize) -> usize {
        self.factors[..factor].iter().map(|factor| factor.slots()).sum()
    }

    pub fn iter(&self) -> impl Iterator<Item = (Factor, &[Name])> {
        let mut rest = self.names.as_slice();
        self.factors.iter().map(move |&factor| {
            let names;
            (names, rest) = rest.split_at(factor.slots());
            (factor, names)
        })
    }

    /// A name above all those in use.
    pub fn fresh_name(&self) -> Name {
        self.names.iter().max().map_or(0, |name| name + 1)
    }

    pub fn count(&self, tensor: Tensor) -> usize {
        self.factors.iter().filter(|factor| factor.tensor == tensor).count()
    }

    /// For each factor, the contractions among its tensor's own slots.
    pub fn traces(&self) -> impl Iterator<Item = usize> {
        self.iter().map(|(factor, names)| {
            let own = &names[..factor.tensor.rank()];
            (0..own.len()).filter(|&slot| own[..slot].contains(&own[slot])).count()
        })
    }

    /// The number of factors with at least `least` traces.
    pub fn traced_factors(&self, least: usize) -> usize {
        self.traces().filter(|&traces| traces >= least).count()
    }

    /// The terms of the derivative, by the Leibniz rule.
    pub fn derivative(&self, name: Name) -> impl Iterator<Item = Self> {
        let varying = (0..self.factors.len()).filter(|&at| self.factors[at].tensor.varies());
        varying.map(move |at| {
            let mut term = self.clone();
            term.names.insert(self.start(at + 1), name);
            term.factors[at].derivatives += 1;
            term
        })
    }

    /// Removes the metrics that have a dummy, and counts the closed loops that they formed.
    pub fn absorb_metrics(&mut self) -> u32 {
        let mut loops = 0;
        for at in (0..self.factors.len()).rev() {
            if self.factors[at].tensor != Tensor::Metric {
                continue;
            }
            let ends = self.remove(at);
            match self.names.iter_mut().find(|name| ends.contains(name)) {
                Some(name) => *name = if *name == ends[0] { ends[1] } else { ends[0] },
                None if ends[0] == ends[1] => loops += 1,
                None => self.push(Tensor::Metric, &ends),
            }
        }
        loops
    }

    /// Writes each Ricci tensor and scalar curvature as a traced Riemann tensor.
    pub fn expand_traces(&mut self) {
        let (mut start, mut fresh) = (0, self.fresh_name());
        for factor in &mut self.factors {
            match factor.tensor {
                Tensor::Ricci => {
                    self.names.insert(start + 1, fresh);
                    self.names.insert(start + 3, fresh);
                }
                Tensor::Scalar => {
                    self.names.insert_from_slice(start, &[fresh, fresh + 1, fresh, fresh + 1]);
                }
                _ => {
                    start += factor.slots();
                    continue;
                }
            }
            factor.tensor = Tensor::Riemann;
            start += factor.slots();
            fresh += 2;
        }
    }

    /// The inverse of [`Self::expand_traces`] for a non-zero contraction, and whether that
    /// changes its sign.
    pub fn contract_traces(&self) -> (Self, bool) {
        let (mut result, mut negative, mut start) = (self.clone(), false, 0);
        for ((factor, names), shown) in self.iter().zip(&mut result.factors) {
            if factor.tensor == Tensor::Riemann
                && let Some(([i, j], is_negative)) = ricci_trace(|i, j| names[i] == names[j])
            {
                negative ^= is_negative;
                shown.tensor = if names[i] == names[j] { Tensor::Scalar } else { Tensor::Ricci };
                result.names[start..start + 2].copy_from_slice(&[names[i], names[j]]);
                result.names.drain(start + shown.tensor.rank()..start + 4);
            }
            start += shown.slots();
        }
        (result, negative)
    }

    /// Writes `to` for every tensor `from`, which has the same rank.
    pub fn replace_tensor(&mut self, from: Tensor, to: Tensor) {
        for factor in self.factors.iter_mut().filter(|factor| factor.tensor == from) {
            factor.tensor = to;
        }
    }
}

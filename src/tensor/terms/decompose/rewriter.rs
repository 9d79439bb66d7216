//! Rewrites one factor at a time, and collects like terms in between. That keeps a product of n
//! Weyl tensors far below its 7^n terms.

use super::pieces::Piece;
use crate::canonical::{Canonical, Canonicaliser, Contraction, Name, Tensor};
use crate::error::Result;
use crate::identities::antisymmetrise::{curvature_slots, expand_epsilons};
use crate::limits::Budget;
use crate::polynomial::Coefficient;
use crate::tensor::geometry::Geometry;
use itertools::Itertools;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::collections::BTreeMap;

/// A sum of contractions.
pub type Weighted = Vec<(Contraction, Coefficient)>;

/// Connected parts, sorted.
type Parts = SmallVec<[Canonical; 2]>;

/// A sum of contractions that is being rewritten.
pub struct Rewriter<'a> {
    geometry: &'a Geometry,
    canonicaliser: &'a mut Canonicaliser,
    budget: &'a Budget<'a>,
    rules: &'a [(Tensor, Vec<Piece>)],
    /// Whether Ricci tensors and scalars become traces of Riemann.
    as_riemann: bool,
    /// Terms with fewer untraced Riemann and Weyl tensors are dropped.
    least_untraced: usize,
    /// The terms, by their number of epsilons and of factors that have rules.
    stages: BTreeMap<usize, FxHashMap<Parts, Coefficient>>,
}

impl<'a> Rewriter<'a> {
    pub fn new(
        geometry: &'a Geometry,
        canonicaliser: &'a mut Canonicaliser,
        budget: &'a Budget<'a>,
        rules: &'a [(Tensor, Vec<Piece>)],
    ) -> Self {
        let as_riemann = rules.iter().all(|(tensor, _)| *tensor != Tensor::Riemann);
        Self {
            geometry,
            canonicaliser,
            budget,
            rules,
            as_riemann,
            least_untraced: 0,
            stages: BTreeMap::new(),
        }
    }

    /// One that finds only the terms with at least this many untraced Riemann and Weyl tensors.
    /// No rule raises that number.
    pub fn keeping(self, least_untraced: usize) -> Self {
        Self { least_untraced, ..self }
    }

    fn rule(&self, tensor: Tensor) -> Option<&'a [Piece]> {
        self.rules.iter().find(|(known, _)| *known == tensor).map(|(_, pieces)| pieces.as_slice())
    }

    fn add(
        &mut self,
        mut term: Contraction,
        mut parts: Parts,
        mut coefficient: Coefficient,
    ) -> Result<()> {
        self.budget.spend(1 + term.names.len() / 10 + coefficient.weight() / 8)?;
        for _ in 0..term.absorb_metrics() {
            coefficient = coefficient.times(&self.geometry.dimension);
        }
        if self.least_untraced > 0 {
            let others: usize = parts.iter().map(|part| untraced(&part.contraction())).sum();
            if untraced(&term) + others < self.least_untraced {
                return Ok(());
            }
        }
        if self.as_riemann {
            term.expand_traces();
        }
        let sign = self.canonicaliser.load_scalar(&term)?.split(|form| {
            parts.push(form.to_canonical());
            self.budget.spend(form.steps)
        })?;
        if sign != 0 {
            parts.sort_unstable();
            let tensors = parts.iter().flat_map(Canonical::factors).map(|factor| factor.tensor);
            let stage = tensors.filter(|&t| t == Tensor::Epsilon || self.rule(t).is_some()).count();
            let sum = self.stages.entry(stage).or_default().entry(parts).or_insert(0.into());
            *sum = sum.plus(&coefficient.scaled(&i64::from(sign).into()));
            sum.check_size()?;
        }
        Ok(())
    }

    /// The terms that are left when no rule applies and no part has two epsilons.
    /// Epsilons are expanded as for a positive determinant.
    pub fn run(mut self, sum: Weighted) -> Result<Vec<(Parts, Coefficient)>> {
        sum.into_iter().try_for_each(|(term, weight)| self.add(term, Parts::new(), weight))?;
        let mut finished = Vec::new();
        while let Some((_, terms)) = self.stages.pop_last() {
            for (parts, coefficient) in terms.into_iter().filter(|(_, c)| !c.is_zero()) {
                if !self.rewrite_once(&parts, &coefficient)? {
                    finished.push((parts, coefficient));
                }
            }
        }
        Ok(finished)
    }

    fn rewrite_once(&mut self, parts: &Parts, coefficient: &Coefficient) -> Result<bool> {
        for (at, part) in parts.iter().enumerate() {
            let tensors = || part.factors().iter().map(|factor| factor.tensor);
            let ruled =
                tensors().enumerate().find_map(|(at, tensor)| Some((at, self.rule(tensor)?)));
            let epsilons = tensors().positions(|tensor| tensor == Tensor::Epsilon).collect_vec();
            if ruled.is_none() && epsilons.len() < 2 {
                continue;
            }
            let (mut contraction, mut others) = (part.contraction(), parts.clone());
            others.remove(at);
            if let Some(pair) = closest_pair(&contraction, &epsilons) {
                expand_epsilons(&contraction, pair, &mut curvature_slots, &mut |term, weight| {
                    self.add(term, others.clone(), coefficient.scaled(&weight))
                })?;
            } else if let Some((factor, pieces)) = ruled {
                let names = contraction.remove(factor);
                for piece in pieces {
                    let term = piece.attached(&contraction, &names);
                    self.add(term, others.clone(), coefficient.times(&piece.coefficient))?;
                }
            }
            return Ok(true);
        }
        Ok(false)
    }
}

fn untraced(term: &Contraction) -> usize {
    let factors = term.factors.iter().zip(term.traces()).filter(|(_, traces)| *traces == 0);
    factors.filter(|(own, _)| matches!(own.tensor, Tensor::Riemann | Tensor::Weyl)).count()
}

/// The two epsilons that share most indices, since they expand to fewest terms.
pub fn closest_pair(contraction: &Contraction, epsilons: &[usize]) -> Option<[usize; 2]> {
    let names = epsilons
        .iter()
        .map(|&at| (at, &contraction.names[contraction.start(at)..contraction.start(at + 1)]))
        .collect_vec();
    let shared =
        |[a, b]: &[&(usize, &[Name]); 2]| a.1.iter().filter(|name| b.1.contains(name)).count();
    names.iter().take(16).array_combinations().max_by_key(shared).map(|[a, b]| [a.0, b.0])
}

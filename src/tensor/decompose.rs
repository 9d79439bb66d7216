//! Rewrites a contraction of Weyl tensors, metrics, several epsilons and the like in invariants.
//!
//! One factor is rewritten at a time, and like terms are collected in between. That keeps a
//! product of n Weyl tensors far below its 7^n terms.

use std::collections::BTreeMap;

use itertools::Itertools;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Context;
use super::geometry::Geometry;
use crate::canonical::{Canonical, Canonicaliser, Contraction, Name, Tensor};
use crate::catalog::{Case, CaseId};
use crate::error::{Error, ErrorKind, Result};
use crate::identities::antisymmetrise::{curvature_slots, expand_epsilons};
use crate::limits::Budget;
use crate::polynomial::{Coefficient, Polynomial, Size, Term};
use crate::store::{Frame, Labeller};

/// From this many Weyl tensors up, evaluating a contraction is cheaper than rewriting it.
const EVALUATED_WEYLS: usize = 5;
const EVALUATED_FACTORS: usize = 14;

/// One term of a tensor's decomposition. Its core takes the first of `slots`, and any derivatives;
/// metrics take the rest in pairs.
pub struct Piece {
    pub coefficient: Coefficient,
    core: Tensor,
    slots: &'static [usize],
}

/// A tensor of rank 4, on the same slots.
pub fn whole(core: Tensor) -> Piece {
    Piece { coefficient: 1.into(), core, slots: &[0, 1, 2, 3] }
}

/// `weight` times g_ac T_bd + g_bd T_ac - g_ad T_bc - g_bc T_ad.
pub fn wedge_with_metric(core: Tensor, weight: Coefficient) -> [Piece; 4] {
    let terms: [(i64, &[usize]); 4] =
        [(1, &[1, 3, 0, 2]), (1, &[0, 2, 1, 3]), (-1, &[1, 2, 0, 3]), (-1, &[0, 3, 1, 2])];
    terms.map(|(sign, slots)| Piece { coefficient: weight.scaled(&sign.into()), core, slots })
}

/// `weight` times R (g_ac g_bd - g_ad g_bc).
pub fn constant_curvature(weight: Coefficient) -> [Piece; 2] {
    let piece = |coefficient, slots| Piece { coefficient, core: Tensor::Scalar, slots };
    [piece(weight.clone(), &[0, 2, 1, 3]), piece(weight.negated(), &[0, 3, 1, 2])]
}

/// `tensor` in Riemann and its traces.
pub fn pieces(tensor: Tensor, geometry: &Geometry) -> Result<Vec<Piece>> {
    let over = |offsets: &[i64]| {
        offsets.iter().fold(Coefficient::from(1), |part, &offset| {
            part.times(&geometry.shifted(offset).recip())
        })
    };
    let of_rank_two = |ricci: Coefficient, scalar: Coefficient| {
        let piece = |coefficient, core| Piece { coefficient, core, slots: &[0, 1] };
        vec![piece(ricci, Tensor::Ricci), piece(scalar.negated(), Tensor::Scalar)]
    };
    let half = Coefficient::from(2).recip();
    Ok(match tensor {
        Tensor::Weyl => {
            let ricci = wedge_with_metric(Tensor::Ricci, over(&[-2]).negated());
            [whole(Tensor::Riemann)]
                .into_iter()
                .chain(ricci)
                .chain(constant_curvature(over(&[-1, -2])))
                .collect()
        }
        Tensor::TraceFreeRicci => of_rank_two(1.into(), over(&[0])),
        Tensor::Einstein => of_rank_two(1.into(), half),
        Tensor::Schouten if geometry.integer == Some(2) => {
            return Err(Error::new(
                ErrorKind::Undefined,
                "the Schouten tensor does not exist in two dimensions",
            ));
        }
        Tensor::Schouten => of_rank_two(over(&[-2]), over(&[-1, -2]).times(&half)),
        _ => unreachable!("{tensor:?} is not decomposed"),
    })
}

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
        Self { geometry, canonicaliser, budget, rules, as_riemann, stages: BTreeMap::new() }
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
    pub fn run(mut self, contraction: Contraction) -> Result<Vec<(Parts, Coefficient)>> {
        self.add(contraction, Parts::new(), 1.into())?;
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

impl Piece {
    /// The product of `rest` and this piece of a factor that had these `names`.
    pub fn attached(&self, rest: &Contraction, names: &[Name]) -> Contraction {
        let (own, metrics) = self.slots.split_at(self.core.rank());
        let own =
            own.iter().map(|&slot| names[slot]).chain(names[self.slots.len()..].iter().copied());
        let mut term = rest.clone();
        term.push(self.core, &own.collect::<SmallVec<[Name; 16]>>());
        metrics
            .chunks(2)
            .for_each(|pair| term.push(Tensor::Metric, &[names[pair[0]], names[pair[1]]]));
        term
    }
}

impl Context<'_> {
    /// A scalar contraction of any tensors but metrics, Ricci and its trace, as a polynomial.
    pub(super) fn decompose(
        &self,
        contraction: Contraction,
        labeller: &mut Labeller,
        budget: &Budget,
    ) -> Result<Polynomial> {
        if contraction.count(Tensor::Weyl) > 0 && !self.geometry.has_weyl() {
            return Ok(Polynomial::default());
        }
        let tensors = contraction.factors.iter().map(|factor| factor.tensor);
        let derived = tensors.filter(|t| !matches!(t, Tensor::Riemann | Tensor::Epsilon)).unique();
        let rules =
            derived.map(|t| Ok((t, pieces(t, &self.geometry)?))).collect::<Result<Vec<_>>>()?;
        if let Some(sum) = self.evaluate(&contraction)? {
            return Ok(sum);
        }
        let epsilons = contraction.count(Tensor::Epsilon);
        let rewriter = Rewriter::new(&self.geometry, &mut labeller.canonicaliser, budget, &rules);
        let mut sum = Polynomial::default();
        for (parts, coefficient) in rewriter.run(contraction)? {
            let mut term = Term::from(coefficient);
            for part in &parts {
                term.monomial.invariants.multiply_by(labeller.invariant(part)?, 1);
            }
            let expanded = epsilons - term.monomial.invariants.size().duals;
            self.geometry.sign.apply(&mut term, expanded / 2);
            sum.push(term)?;
        }
        Ok(sum)
    }

    /// The normal form of a connected contraction, if evaluation is the quicker way to it.
    fn evaluate(&self, contraction: &Contraction) -> Result<Option<Polynomial>> {
        let (case, duals) = (Case::of(&contraction.factors), contraction.count(Tensor::Epsilon));
        let size = Size { duals: duals % 2, ..Size::of(&case) };
        let is_quicker =
            contraction.count(Tensor::Weyl) >= EVALUATED_WEYLS || CaseId::of(&case).is_none();
        let is_possible = size.degree > 1 && contraction.factors.len() <= EVALUATED_FACTORS;
        let Some(layer) = self.reducer.evaluating_layer(size).filter(|_| is_quicker && is_possible)
        else {
            return Ok(None);
        };
        let (mut sum, mut signs) = (Polynomial::default(), Term::one());
        self.geometry.convert_term(&mut signs, Size { duals, ..size });
        let frame = Frame::of(layer, size, self.store)?;
        for (product, number) in frame.express(contraction, self.store, self.monitor)? {
            let mut term = signs.clone();
            term.multiply(&product.into(), &number.into());
            sum.push(term)?;
        }
        self.geometry.convert(&mut sum)?;
        Ok(Some(sum))
    }
}

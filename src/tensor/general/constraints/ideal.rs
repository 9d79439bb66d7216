//! Reduces sums by the multiples of some constraints, in any dimension.
//!
//! The multiples that have a term bring in other terms of the same makeup, and those have further
//! multiples. All that are linked in this way are solved together, when the first of them is met.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::super::given::{Makeup, WHOLE, gathered};
use super::super::pass::run_pass;
use super::constraint::Constraint;
use super::echelon::{Insertion, ShapeValues, substituted};
use super::shape::{RankedShape, ShapedSum, Shaper};
use crate::canonical::Contraction;
use crate::error::Result;
use crate::expr::Index;
use crate::general::{KnownMultiples, Session};
use crate::limits::{Allowance, within_limits};
use crate::polynomial::{Atom, Monomial, Polynomial, Powers, Term};
use crate::settings::{Level, Modulo, Settings};
use crate::tensor::Context;
use crate::tensor::terms::{Gatherer, Spelled};

/// Bringing a term into normal form costs as much as this many steps of elimination.
pub const STEPS_FOR_A_TERM: usize = 20;

/// What is known of the terms of one makeup and one set of free indices.
#[derive(Default)]
struct Explored {
    visited: FxHashSet<Monomial>,
    /// By the place of the constraint.
    multiples: FxHashMap<usize, KnownMultiples>,
    values: ShapeValues,
}

pub struct Ideal<'a> {
    /// It has the rules, and no identity of the dimension.
    pub context: &'a Context<'a>,
    pub allowance: &'a Allowance<'a>,
    constraints: Vec<Arc<Constraint>>,
    pub shaper: Shaper<'a>,
    explored: FxHashMap<(Makeup, Vec<Index>), Explored>,
    /// The sums of multiples whose highest terms cancelled, or could not be solved for. If the
    /// constraints are complete, the first kind reduce to 0.
    pub leftovers: Vec<ShapedSum>,
    /// The makeups for which some identities or multiples passed a limit.
    pub unsettled: FxHashSet<Makeup>,
}

impl<'a> Ideal<'a> {
    pub fn new(context: &'a Context<'a>, allowance: &'a Allowance<'a>) -> Self {
        let (constraints, explored, leftovers, unsettled) = Default::default();
        let shaper = Shaper::new(context);
        Self { context, allowance, constraints, shaper, explored, leftovers, unsettled }
    }

    pub fn constraints(&self) -> &[Arc<Constraint>] {
        &self.constraints
    }

    pub fn add(&mut self, constraint: Arc<Constraint>) {
        self.explored.retain(|(makeup, _), _| !constraint.makeup.divides(makeup));
        self.constraints.push(constraint);
    }

    pub fn forget_constraints(&mut self) {
        self.constraints.clear();
        self.explored.clear();
    }

    /// The normal form of `sum` under the identities and the rules, but not the constraints.
    pub fn prepared(&mut self, sum: Polynomial, divisor: &Powers<Atom>) -> Result<ShapedSum> {
        self.allowance.spend(STEPS_FOR_A_TERM * sum.len())?;
        let passed = run_pass(self.context, sum, WHOLE)?;
        self.allowance.spend(STEPS_FOR_A_TERM * passed.sum.len())?;
        for monomial in passed.unsettled {
            let term = Term { monomial, coefficient: 1.into() };
            self.unsettled.insert(self.shaper.split(term)?.0.makeup.clone());
        }
        self.shaper.shaped(passed.sum, divisor)
    }

    /// The same for `terms` that may have two epsilons, whose product is written in metrics.
    pub fn prepared_terms(
        &mut self,
        terms: impl IntoIterator<Item = Spelled>,
        free: &[Index],
        divisor: &Powers<Atom>,
        has_epsilon: bool,
    ) -> Result<ShapedSum> {
        let mut sum = gathered(self.context, terms, free)?;
        if has_epsilon {
            let settings = Settings { level: Level::Signature, ..self.context.settings.clone() };
            let pairing = self.context.variant(&settings, Default::default())?;
            sum = Gatherer::new(&pairing)?.without_derived(sum, true)?;
        }
        self.prepared(sum, divisor)
    }

    /// The normal form of a [prepared](Self::prepared) sum.
    pub fn reduce(&mut self, sum: ShapedSum) -> Result<ShapedSum> {
        substituted(sum, self.allowance, |shape| {
            if !self.constraints.iter().any(|own| own.makeup.divides(&shape.makeup)) {
                return Ok(None);
            }
            let key = (shape.makeup.clone(), shape.free.clone());
            let explored = self.explored.entry(key.clone()).or_default();
            if explored.visited.insert(shape.monomial.clone()) {
                self.explore(&shape.tensors, &shape.free)?;
            }
            Ok(self.explored[&key].values.get(shape))
        })
    }

    /// What is left over of the multiples that are linked to `term`, even if they were met before.
    pub fn leftovers_at(&mut self, term: &Contraction, free: &[Index]) -> Result<Vec<ShapedSum>> {
        let key = (Makeup::of(&term.factors), free.to_vec());
        self.explored.remove(&key);
        self.leftovers.clear();
        self.explore(term, free)?;
        Ok(std::mem::take(&mut self.leftovers))
    }

    /// Solves the multiples that are linked to `term`. Past a limit, those found so far are kept.
    fn explore(&mut self, term: &Contraction, free: &[Index]) -> Result<()> {
        let key = (Makeup::of(&term.factors), free.to_vec());
        let mut explored = self.explored.remove(&key).unwrap_or_default();
        let (mut rows, makeup) = (Vec::new(), &key.0);
        let are_all = within_limits(self.collect(term, free, &mut explored, &mut rows))?;
        let highest = |row: &ShapedSum| row.terms.keys().next_back().cloned();
        rows.sort_by_cached_key(|row| (row.divisor.len(), highest(row), row.terms.len()));
        let budget = self.allowance.part();
        let inserted = rows.into_iter().try_for_each(|row| {
            match explored.values.insert(row, Some(makeup), self.allowance)? {
                Insertion::Taken => {}
                Insertion::Fell(row) | Insertion::Unsolved(row) => self.leftovers.push(row),
            }
            budget()
        });
        if within_limits(inserted)?.is_none() || are_all != Some(true) {
            self.unsettled.insert(makeup.clone());
        }
        self.explored.insert(key, explored);
        Ok(())
    }

    /// Adds to `rows` the new multiples that are linked to `term`, and says whether they are all.
    fn collect(
        &mut self,
        term: &Contraction,
        free: &[Index],
        explored: &mut Explored,
        rows: &mut Vec<ShapedSum>,
    ) -> Result<bool> {
        let (context, makeup) = (self.context, Makeup::of(&term.factors));
        let mut session = Session::new(context.core(Modulo::Nothing)?, context.monitor);
        let constraints = self.constraints.iter().cloned().enumerate();
        let constraints: Vec<_> =
            constraints.filter(|(_, own)| own.makeup.divides(&makeup)).collect();
        let (mut unvisited, mut are_all) = (vec![term.clone()], true);
        let budget = self.allowance.part();
        while let Some(term) = unvisited.pop() {
            for (at, constraint) in &constraints {
                let known = explored.multiples.entry(*at).or_default();
                let (multiples, tried) = session.multiples(&term, &constraint.lead, known)?;
                are_all &= tried.is_some();
                self.allowance.spend(tried.unwrap_or(0))?;
                for multiple in multiples {
                    let equation = &constraint.equation;
                    let terms = equation.times(&multiple.cofactor, &multiple.indices);
                    let row = self.prepared_terms(
                        terms,
                        free,
                        &equation.divisor,
                        constraint.has_epsilon(),
                    )?;
                    let like = row.terms.keys().filter(|shape| shape.makeup == makeup);
                    let is_new =
                        |shape: &&Arc<RankedShape>| explored.visited.insert(shape.monomial.clone());
                    unvisited.extend(like.filter(is_new).map(|shape| shape.tensors.clone()));
                    rows.push(row);
                    budget()?;
                }
            }
        }
        Ok(are_all)
    }
}

//! The normal form under constraints, with the identities of the dimension and with divergences.
//!
//! Those relations come from the general core, for fields that obey no equation. Each is reduced by
//! the constraints, and they are solved for their highest terms. The relations of higher makeups are
//! needed too, since their highest terms may cancel. In four dimensions, antisymmetrising u ∇u ∇u ∇u ∇u
//! and contracting with u leaves only u·u det ∇u, so that for a unit vector the determinant vanishes.

use std::sync::Arc;

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::super::given::Makeup;
use super::Constraints;
use super::completion::Completion;
use super::constraint::Extent;
use super::echelon::{Insertion, ShapeValues, substituted};
use super::ideal::Ideal;
use super::shape::{RankedShape, ShapedSum, Shaper};
use crate::canonical::Tensor;
use crate::error::Result;
use crate::expr::Index;
use crate::general::{Combination, Content, Session};
use crate::limits::{self, Allowance, within_limits};
use crate::polynomial::{Atom, Coefficient, Polynomial, Powers};
use crate::settings::{Level, Modulo};
use crate::tensor::Context;
use crate::tensor::terms::Spelled;

/// The fields and epsilons of a term, sorted, and its order. No identity changes these.
type Grade = (Vec<Tensor>, usize);

/// The relations of a dimension, or those and divergences, as far as they were needed.
struct CoreRelations<'a> {
    modulo: Modulo,
    shaper: Shaper<'a>,
    values: ShapeValues,
    /// The makeups for whose terms all relations are known, with their free indices.
    served: FxHashSet<(Makeup, Vec<Index>)>,
    /// Those whose identities of the dimension were taken in.
    antisymmetrised: FxHashSet<(Makeup, Vec<Index>)>,
    /// The grades whose divergences were.
    integrated: FxHashSet<Grade>,
}

pub struct ConstraintSolver<'a> {
    context: &'a Context<'a>,
    constraints: &'a Constraints,
    allowance: &'a Allowance<'a>,
    /// Whether no term is left to the cores. See [`Constraints::bear_on_all`].
    takes_all: bool,
    pub completion: Arc<Completion>,
    /// What the completion serves.
    extent: Extent,
    pub ideal: Ideal<'a>,
    /// Without divergences, and with them.
    relations: [Option<CoreRelations<'a>>; 2],
    /// The makeups for which some of those passed a limit.
    pub unsettled: FxHashSet<Makeup>,
}

impl<'a> ConstraintSolver<'a> {
    /// `general` is `context` without the constraints and the identities of the dimension.
    pub fn new(
        constraints: &'a Constraints,
        [context, general]: [&'a Context<'a>; 2],
        takes_all: bool,
        allowance: &'a Allowance<'a>,
    ) -> Self {
        let (extent, relations, unsettled) = Default::default();
        let (completion, ideal) = (Arc::default(), Ideal::new(general, allowance));
        let mut solver = Self {
            context,
            constraints,
            allowance,
            takes_all,
            completion,
            extent,
            ideal,
            relations,
            unsettled,
        };
        solver.adopt(constraints.first.clone());
        solver
    }

    fn adopt(&mut self, completion: Arc<Completion>) {
        let same = |(a, b): &(&Arc<_>, &Arc<_>)| Arc::ptr_eq(a, b);
        let known = self.ideal.constraints().len();
        let shared =
            self.ideal.constraints().iter().zip(&completion.constraints).take_while(same).count();
        if shared < known {
            self.ideal.forget_constraints();
        }
        let new = &completion.constraints[self.ideal.constraints().len()..];
        new.iter().for_each(|constraint| self.ideal.add(constraint.clone()));
        self.completion = completion;
    }

    /// Draws the consequences that terms of this `extent` need, and says whether any were not yet.
    fn reach(&mut self, extent: Extent) -> Result<bool> {
        // A search that was cut off would be so again.
        let is_futile =
            self.completion.is_cut_off && extent.order <= self.extent.order && self.extent.room > 0;
        if extent.fits_in(self.extent) || is_futile {
            return Ok(false);
        }
        self.extent = self.extent.joined(extent);
        self.adopt(self.constraints.completed(self.extent, self.ideal.context)?);
        Ok(true)
    }

    fn extent_of(&self, sum: &ShapedSum) -> Extent {
        let shapes = sum.terms.keys().filter(|shape| self.constraints.may_bear_on(&shape.makeup));
        shapes
            .map(|shape| Extent::of(&shape.makeup, shape.free.len()))
            .fold(Extent::default(), Extent::joined)
    }

    /// The normal form in any dimension, of a sum that the ideal has prepared.
    pub fn reduce(&mut self, mut sum: ShapedSum) -> Result<ShapedSum> {
        self.reach(self.extent_of(&sum))?;
        loop {
            sum = self.ideal.reduce(sum)?;
            if !self.reach(self.extent_of(&sum))? {
                return Ok(sum);
            }
        }
    }

    pub fn may_bear_on(&self, makeup: &Makeup) -> bool {
        self.constraints.may_bear_on(makeup)
    }

    /// Whether a constraint can change the relations of the terms of this `makeup`. If not, the
    /// cores know them all.
    pub fn bears_on(&self, makeup: &Makeup) -> bool {
        self.takes_all
            || self.completion.constraints.iter().any(|constraint| {
                let is_shared =
                    |own: Makeup| own.fields().any(|field| makeup.fields().contains(&field));
                constraint.makeup.order <= makeup.order
                    && (constraint.makeup.fields().next().is_none()
                        || constraint.makeups().any(is_shared))
            })
    }

    /// The normal form of the terms that the constraints bear on. The others are reduced only in part.
    pub fn normal_form(
        &mut self,
        sum: Polynomial,
        divisor: &Powers<Atom>,
        modulo: Modulo,
    ) -> Result<ShapedSum> {
        let prepared = self.ideal.prepared(sum, divisor)?;
        self.prepared_normal_form(prepared, modulo)
    }

    pub fn prepared_normal_form(
        &mut self,
        prepared: ShapedSum,
        modulo: Modulo,
    ) -> Result<ShapedSum> {
        let mut sum = self.reduce(prepared)?;
        let has_dimension = self.context.geometry.integer.is_some()
            && self.context.settings.level >= Level::Dimension;
        let steps = [(has_dimension, Modulo::Nothing), (modulo != Modulo::Nothing, modulo)];
        for (at, (_, modulo)) in steps.into_iter().enumerate().filter(|(_, (is_due, _))| *is_due) {
            let mut relations = match self.relations[at].take() {
                Some(relations) => relations,
                None => CoreRelations::new(
                    self.context,
                    modulo,
                    (!self.takes_all).then_some(self.constraints),
                )?,
            };
            let shaped = relations.shaper.shaped(sum.polynomial()?, &sum.divisor)?;
            sum = substituted(shaped, self.allowance, |shape| self.value(shape, &mut relations))?;
            self.relations[at] = Some(relations);
        }
        Ok(sum)
    }

    fn value(
        &mut self,
        shape: &RankedShape,
        relations: &mut CoreRelations,
    ) -> Result<Option<Arc<ShapedSum>>> {
        if shape.has_function || !self.bears_on(&shape.makeup) {
            return Ok(None);
        }
        if relations.served.insert((shape.makeup.clone(), shape.free.clone()))
            && within_limits(self.take_in(shape, relations))? != Some(true)
        {
            self.unsettled.insert(shape.makeup.clone());
        }
        Ok(relations.values.get(shape))
    }

    /// Takes in the relations that can give `shape` a value, and says whether all could be solved.
    fn take_in(&mut self, shape: &RankedShape, relations: &mut CoreRelations) -> Result<bool> {
        let (context, free, modulo) = (self.context, &shape.free, relations.modulo);
        let mut session = Session::new(context.core(modulo)?, context.monitor);
        let mut are_solved = self.antisymmetrise(&shape.makeup, free, &mut session, relations)?;
        let (mut makeups, grades) = (Vec::new(), self.grades_from(&shape.makeup, modulo)?);
        for grade in &grades {
            for content in contents(grade, free.len()) {
                makeups.extend(content.placings()?.iter().map(|factors| Makeup::of(factors)));
            }
        }
        let constraints = &self.completion.constraints;
        makeups.retain(|own| {
            modulo != Modulo::Nothing
                || *own > shape.makeup && constraints.iter().any(|lead| lead.makeup.divides(own))
        });
        let mut size = 0;
        for makeup in &makeups {
            size += session.linked_by_dimension(&makeup.factors().collect_vec(), free.len())?;
            limits::check_system(size)?;
        }
        for makeup in makeups.iter().sorted() {
            are_solved &= self.antisymmetrise(makeup, free, &mut session, relations)?;
        }
        for grade in grades.into_iter().filter(|_| modulo != Modulo::Nothing) {
            if !relations.integrated.contains(&grade) {
                for content in contents(&grade, 0) {
                    are_solved &= self.insert(session.dropped_sums(&content)?, free, relations)?;
                }
                relations.integrated.insert(grade);
            }
        }
        Ok(are_solved)
    }

    fn antisymmetrise(
        &mut self,
        makeup: &Makeup,
        free: &[Index],
        session: &mut Session,
        relations: &mut CoreRelations,
    ) -> Result<bool> {
        let key = (makeup.clone(), free.to_vec());
        if relations.antisymmetrised.contains(&key) {
            return Ok(true);
        }
        let sums = session.antisymmetrised_sums(&makeup.factors().collect_vec(), free.len())?;
        let are_solved = self.insert(sums, free, relations)?;
        relations.antisymmetrised.insert(key);
        Ok(are_solved)
    }

    fn insert(
        &mut self,
        sums: Vec<Combination>,
        free: &[Index],
        relations: &mut CoreRelations,
    ) -> Result<bool> {
        let (mut rows, mut are_solved, budget) = (Vec::new(), true, self.allowance.part());
        for sum in sums {
            let spelled =
                |(tensors, number)| Spelled { scalar: Coefficient::Number(number).into(), tensors };
            let row = self.ideal.prepared_terms(
                sum.into_iter().map(spelled),
                free,
                &Powers::default(),
                false,
            )?;
            let row = self.reduce(row)?;
            rows.push(relations.shaper.shaped(row.polynomial()?, &row.divisor)?);
            budget()?;
        }
        rows.sort_by_cached_key(|row| {
            (row.divisor.len(), row.terms.keys().next_back().cloned(), row.terms.len())
        });
        for row in rows {
            are_solved &=
                matches!(relations.values.insert(row, None, self.allowance)?, Insertion::Taken);
            budget()?;
        }
        Ok(are_solved)
    }

    /// The grade of `makeup`, and those from which the constraints lead to it. An identity of the
    /// dimension has two antisymmetric sets of indices, so each step adds up to two of a tensor.
    fn grades_from(&self, makeup: &Makeup, modulo: Modulo) -> Result<Vec<Grade>> {
        let mut grades = vec![(makeup.tensors(), makeup.order)];
        let is_action = modulo != Modulo::Nothing;
        // Such a form is not unique in any case.
        if is_action && !self.context.given.identities.is_empty() {
            return Ok(grades);
        }
        let mut steps = Vec::new();
        for constraint in &self.completion.constraints {
            let (top, order) = (constraint.makeup.tensors(), constraint.makeup.order);
            for lower in constraint.makeups() {
                let lower_tensors = lower.tensors();
                let step =
                    ([less(&top, &lower_tensors), less(&lower_tensors, &top)], order - lower.order);
                steps.extend((!steps.contains(&step)).then_some(step));
            }
        }
        // A mass term lowers only the order. As for a rule, that matters only to divergences.
        steps.retain(|(changed, _)| is_action || changed.iter().any(|own| !own.is_empty()));
        let highest = makeup.order + self.constraints.margin.order;
        let is_doubled = |([gained, _], _): &&([Vec<Tensor>; 2], usize)| {
            gained.len() > 1
                && gained.iter().all_unique()
                && gained.iter().all(|tensor| tensor.rank() == 1)
        };
        for ([gained, lost], rise) in steps.iter().chain(steps.iter().filter(is_doubled)) {
            for (tensors, order) in grades.clone() {
                let mut raised = [less(&tensors, lost), gained.clone()].concat();
                // Two epsilons are metrics.
                if raised.iter().filter(|tensor| tensor.is_epsilon()).count() == 2 {
                    raised.retain(|tensor| !tensor.is_epsilon());
                }
                let grade = (raised.into_iter().sorted().collect(), order + rise);
                if less(lost, &tensors).is_empty() && grade.1 <= highest && !grades.contains(&grade)
                {
                    grades.push(grade);
                }
            }
            limits::check_grades(grades.len())?;
        }
        Ok(grades)
    }
}

impl<'a> CoreRelations<'a> {
    fn new(
        context: &'a Context<'a>,
        modulo: Modulo,
        constraints: Option<&'a Constraints>,
    ) -> Result<Self> {
        let (values, served, antisymmetrised, integrated) = Default::default();
        let shaper = Shaper::guided(context, modulo, constraints)?;
        Ok(Self { modulo, shaper, values, served, antisymmetrised, integrated })
    }
}

/// The `tensors`, less one copy for each of the `others`.
fn less(tensors: &[Tensor], others: &[Tensor]) -> Vec<Tensor> {
    let mut left = tensors.to_vec();
    for other in others {
        left.iter().position(|own| own == other).map(|at| left.remove(at));
    }
    left
}

/// The contents of a grade, by their number of Riemann tensors.
fn contents((tensors, order): &Grade, free: usize) -> impl Iterator<Item = Content> {
    (0..=order / 2).map(move |riemanns| Content {
        tensors: [&vec![Tensor::Riemann; riemanns][..], tensors].concat(),
        derivatives: order - 2 * riemanns,
        free,
        probe: None,
    })
}

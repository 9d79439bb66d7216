//! The part of a result that constraints bear on.

use fastrand::Rng;
use itertools::Itertools;

use super::super::action::{functions_in, integrated, notify_functions};
use super::super::given::{GivenRules, Makeup, in_any_dimension};
use super::super::on_shell::integrated_off_shell;
use super::super::{polynomial, with_reduced_scalars};
use super::Constraints;
use super::constraint::highest;
use super::shape::{RankedShape, ShapedSum};
use super::solver::ConstraintSolver;
use crate::canonical::Tensor;
use crate::error::Result;
use crate::expr::Expr;
use crate::general::traced_rank;
use crate::limits::{self, Allowance, if_unique, within_limits};
use crate::notice::Notice;
use crate::polynomial::{Atom, Coefficient, Finished, Monomial, Polynomial, Powers, Term};
use crate::settings::{Modulo, Output};
use crate::tensor::Context;
use crate::tensor::scalars::finished;
use crate::tensor::terms::{Gatherer, Reach, free_indices, spell};

/// A random sum misses a consequence with a chance of one in this many.
const MULTIPLES: i64 = 1 << 20;

/// The Weyl form is given up after this many sets of like terms.
const TWIN_ROUNDS: usize = 2_000;

/// Runs `work` with a solver that may take this many steps for each of the `terms`.
fn with_solver<T>(
    context: &Context,
    constraints: &Constraints,
    terms: usize,
    modulo: Modulo,
    work: impl for<'a> FnOnce(&'a Context<'a>, &mut ConstraintSolver<'a>) -> Result<T>,
) -> Result<T> {
    let settings = in_any_dimension(context.settings);
    let rules = context.given.without_constraints();
    let (general, ruled) = (context.variant(&settings, rules.clone())?, context.with_given(rules));
    let (steps, for_each) = limits::CONSTRAINT_STEPS;
    let allowance = Allowance::new(steps + for_each * terms, context.monitor);
    let takes_all = constraints.bear_on_all(modulo, context);
    work(&ruled, &mut ConstraintSolver::new(constraints, [&ruled, &general], takes_all, &allowance))
}

/// Takes the terms that constraints bear on out of `sum`, and gives their part of the result. What
/// they bring in and do not bear on, such as the −R of u·u R, joins `sum`.
pub fn take_constrained(
    context: &Context,
    sum: &mut Polynomial,
    modulo: Modulo,
) -> Result<Polynomial> {
    let Some(constraints) = &context.given.constraints else { return Ok(Polynomial::default()) };
    // A rule may bring in the tensors of a constraint, and so may a commutator through a rule.
    let is_ruled = |tensor| context.given.identities.iter().any(|own| own.factor.tensor == tensor);
    let takes_all = constraints.bear_on_all(modulo, context);
    let is_taken = |monomial: &Monomial| {
        let term = Term { monomial: monomial.clone(), coefficient: 1.into() };
        spell(context, &term, &free_indices(monomial), Reach::ScalarFields).is_ok_and(|own| {
            let makeup = Makeup::of(&own.tensors.factors);
            takes_all
                || constraints.may_bear_on(&makeup)
                || makeup.fields().any(is_ruled)
                || makeup.order >= 2 && is_ruled(Tensor::Riemann)
        })
    };
    let taken = sum.split_off(is_taken);
    if taken.is_zero() {
        return Ok(taken);
    }
    let attempt = with_solver(context, constraints, taken.len(), modulo, |context, solver| {
        within_limits(solved(context, solver, taken.clone(), modulo))
    })?;
    let Some([shown, rest]) = attempt else {
        context.notify(Notice::NotMinimal, None);
        sum.add(taken)?;
        return Ok(Polynomial::default());
    };
    sum.add(rest)?;
    Ok(shown)
}

/// The part of the result, and the terms that no constraint bears on.
fn solved(
    context: &Context,
    solver: &mut ConstraintSolver,
    sum: Polynomial,
    modulo: Modulo,
) -> Result<[Polynomial; 2]> {
    // Beside rules or functions no form is unique, but a pure divergence is still to give 0.
    let has_rules = !context.given.identities.is_empty();
    if modulo != Modulo::Nothing
        && (has_rules || !functions_in(context, &sum)?.is_empty())
        && integrated_off_shell(context, &sum)?.sum.is_zero()
    {
        return Ok(Default::default());
    }
    let mut gatherer = Gatherer::new(context)?;
    let expanded = with_reduced_scalars(context, gatherer.without_derived(sum.clone(), true)?)?;
    let prepared = solver.ideal.prepared(expanded, &Powers::default())?;
    let before = prepared.terms.clone();
    let mut form = solver.prepared_normal_form(prepared, Modulo::Nothing)?;
    let is_bound = |solver: &ConstraintSolver, form: &ShapedSum| {
        form.terms.keys().any(|shape| solver.bears_on(&shape.makeup))
    };
    let mut is_unique = true;
    if modulo != Modulo::Nothing && is_bound(solver, &form) {
        // Derivatives move onto functions, and past rules, only in the cores.
        let mut moved = form.polynomial()?;
        is_unique = !has_rules;
        if has_rules || !functions_in(context, &moved)?.is_empty() {
            moved = if_unique(integrated(context, moved.clone()))?.map_or(moved, |all| all.sum);
        }
        form = solver.normal_form(moved, &form.divisor, modulo)?;
    }
    notify_doubts(context, solver, &form, is_unique)?;
    if form.terms == before && !is_bound(solver, &form) {
        return Ok([Polynomial::default(), sum]);
    }
    let (bound, others) = parted(solver, &form)?;
    if modulo != Modulo::Nothing {
        notify_functions(context, &bound)?;
    }
    if context.settings.output == Output::Weyl {
        return in_twins(context, solver, form, modulo);
    }
    let mut bound = bound;
    gatherer.hand_back(&mut bound)?;
    Ok([finished(bound)?, others])
}

/// The terms that a constraint bears on, and the others.
fn parted(solver: &ConstraintSolver, form: &ShapedSum) -> Result<(Polynomial, Polynomial)> {
    let (bound, others) =
        form.terms.clone().into_iter().partition(|(own, _)| solver.bears_on(&own.makeup));
    let sum = |terms| ShapedSum { terms, ..ShapedSum::default() }.polynomial();
    Ok((sum(bound)?, sum(others)?))
}

/// Writes a normal form in twins, as [`twin`](super::super::twin) does. A twin differs from its term
/// by terms that rank lower.
fn in_twins(
    context: &Context,
    solver: &mut ConstraintSolver,
    mut form: ShapedSum,
    modulo: Modulo,
) -> Result<[Polynomial; 2]> {
    let (mut gatherer, mut twins) = (Gatherer::new(context)?, Polynomial::default());
    let stage = |shape: &RankedShape| {
        (shape.makeup.clone(), std::cmp::Reverse(traced_rank(&shape.tensors)))
    };
    for round in 0..=TWIN_ROUNDS {
        let is_due = |shape: &RankedShape| {
            solver.bears_on(&shape.makeup) && shape.tensors.count(Tensor::Riemann) > 0
        };
        let Some(highest) = form.terms.keys().filter(|own| is_due(own)).map(|own| stage(own)).max()
        else {
            break;
        };
        if round == TWIN_ROUNDS {
            context.notify(Notice::NotMinimal, None);
            break;
        }
        let (mut due, mut rest) = (form.clone(), form.polynomial()?);
        due.terms.retain(|shape, _| stage(shape) == highest);
        for term in due.polynomial()?.into_terms() {
            let (twin, value) = gatherer.twin(&term, Reach::Invariants)?;
            twins.add(twin)?;
            rest.add_multiple(&value, &Coefficient::from(-1).into())?;
        }
        form = solver.normal_form(rest, &form.divisor, modulo)?;
    }
    notify_divisor(context, &form.divisor)?;
    let (bound, others) = parted(solver, &form)?;
    twins.add(finished(bound)?)?;
    Ok([twins, others])
}

fn notify_divisor(context: &Context, divisor: &Powers<Atom>) -> Result<()> {
    for atom in divisor.bases() {
        let written = context.write(Finished::assume(Polynomial::of(atom.clone())))?;
        let words = format!(
            "a consequence of the given equations was divided by `{written}`, which is taken not to be 0"
        );
        context.notify(Notice::Assumed, Some(&Expr::String(words.into())));
    }
    Ok(())
}

/// Says what the normal form `form` assumes, and why it may not be the only one.
fn notify_doubts(
    context: &Context,
    solver: &mut ConstraintSolver,
    form: &ShapedSum,
    is_unique: bool,
) -> Result<()> {
    notify_divisor(context, &form.divisor)?;
    let Some(order) = form.terms.keys().map(|shape| shape.makeup.order).max() else {
        return Ok(());
    };
    let unapplied = solver.completion.unapplied.iter().filter(|own| highest(own).order <= order);
    if let Some(equation) = unapplied.min_by_key(|own| (highest(own), own.terms.len())) {
        context.notify(Notice::HiddenConsequence, Some(&equation.written(context)?));
        return Ok(());
    }
    let unsettled = form.terms.keys().find(|shape| {
        solver.ideal.unsettled.contains(&shape.makeup) || solver.unsettled.contains(&shape.makeup)
    });
    if let Some(shape) = unsettled {
        let term = Term { monomial: shape.monomial.clone(), coefficient: 1.into() };
        context.notify(
            Notice::NotMinimal,
            Some(&context.write(Finished::assume(Polynomial::of(term)))?),
        );
        return Ok(());
    }
    let is_bound = form.terms.keys().any(|shape| solver.bears_on(&shape.makeup));
    let is_cut_off = solver.completion.is_cut_off
        && form.terms.keys().any(|own| solver.may_bear_on(&own.makeup));
    if is_cut_off || is_bound && !is_unique || within_limits(has_no_leftover(solver))? != Some(true)
    {
        context.notify(Notice::NotMinimal, None);
    }
    Ok(())
}

/// Whether the multiples that were met imply nothing that the completion missed.
fn has_no_leftover(solver: &mut ConstraintSolver) -> Result<bool> {
    let (mut sum, mut rng) = (ShapedSum::default(), Rng::with_seed(0));
    for row in std::mem::take(&mut solver.ideal.leftovers) {
        sum.add_multiple(&row, &Polynomial::of(Coefficient::from(rng.i64(1..=MULTIPLES))))?;
    }
    Ok(solver.reduce(sum)?.is_zero())
}

/// For each of the `terms`, which are independent in any dimension without the constraints, whether
/// it is in normal form. `None` for a term that no constraint bears on.
pub fn independent_terms(context: &Context, terms: &[Term]) -> Result<Vec<Option<bool>>> {
    let Some(constraints) = &context.given.constraints else { return Ok(vec![None; terms.len()]) };
    let modulo = context.settings.modulo;
    with_solver(context, constraints, terms.len(), modulo, |context, solver| {
        // The consequences that any of them needs are drawn first.
        let all = solver.ideal.shaper.shaped(polynomial(terms.to_vec())?, &Powers::default())?;
        solver.reduce(all)?;
        let (mut verdicts, mut kept) = (Vec::new(), ShapedSum::default());
        for term in terms {
            let (shape, _) = solver.ideal.shaper.split(term.clone())?;
            if !solver.bears_on(&shape.makeup) {
                verdicts.push(None);
                continue;
            }
            let mut form =
                solver.normal_form(Polynomial::of(term.clone()), &Powers::default(), modulo)?;
            notify_divisor(context, &form.divisor)?;
            let is_kept = form.terms.keys().contains(&shape);
            verdicts.push(Some(is_kept));
            if is_kept {
                kept.terms.append(&mut form.terms);
            }
        }
        let is_unique = modulo == Modulo::Nothing || context.given.identities.is_empty();
        notify_doubts(context, solver, &kept, is_unique)?;
        Ok(verdicts)
    })
}

impl GivenRules {
    fn without_constraints(&self) -> Self {
        let mut rules = self.clone();
        rules.constraints = None;
        rules
    }
}

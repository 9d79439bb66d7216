//! One pass of a polynomial through the general core, which knows only rational numbers: terms go
//! in groups that share every other scalar.

use itertools::Itertools;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::action::{Coupling, coupling};
use super::given::with_right_sides;
use super::inert::without_inert;
use super::stages::pass_by_stages;
use crate::canonical::{Contraction, Tensor};
use crate::error::{Error, ErrorKind, Result};
use crate::expr::Index;
use crate::general::{Combination, Session};
use crate::limits::within_limits;
use crate::polynomial::{Atom, Monomial, Polynomial, Term};
use crate::rational::Rational;
use crate::settings::Modulo;
use crate::tensor::Context;
use crate::tensor::calculus::Calculus;
use crate::tensor::terms::{Gatherer, spell};
use crate::tensor::terms::{Reach, Spelled, free_indices, order};

/// Given equations that are still being applied after this many rounds are taken not to end.
pub const ROUNDS: usize = 48;

/// From this many groups, or terms, the work is shared among threads.
const MANY_GROUPS: usize = 8;
const MANY_TERMS: usize = 1_024;

#[derive(Clone, Copy)]
pub struct Pass {
    pub reach: Reach,
    pub modulo: Modulo,
}

#[derive(Default)]
pub struct Passed {
    pub sum: Polynomial,
    /// The terms for which some identities are not known.
    pub unsettled: Vec<Monomial>,
    /// What given equations brought in. It is not reduced.
    pub brought: Polynomial,
}

impl Passed {
    pub fn is_settled(&self) -> bool {
        !self.unsettled.iter().any(|monomial| self.sum.contains(monomial))
    }

    pub fn merge(mut self, other: Self) -> Result<Self> {
        self.sum.add(other.sum)?;
        self.brought.add(other.brought)?;
        self.unsettled.extend(other.unsettled);
        Ok(self)
    }
}

struct LikeTerms {
    scalar: Term,
    free: Vec<Index>,
    terms: Combination,
}

/// The normal form of the factors within the reach of `pass`.
pub(super) fn run_pass(context: &Context, mut sum: Polynomial, pass: Pass) -> Result<Passed> {
    if pass.modulo != Modulo::Nothing && !context.given.identities.is_empty() {
        return pass_by_stages(context, sum, pass);
    }
    let mut passed = Passed::default();
    for _ in 0..ROUNDS {
        sum = run_round(context, sum, pass, &mut passed)?;
        if sum.is_zero() {
            return Ok(passed);
        }
    }
    let error = Error::new(ErrorKind::Option, "applying the given equations would not end");
    Err(error.with_help("no chain of them may lead from a left side back to itself"))
}

/// Adds the normal form of `sum` to `passed`, and returns the right sides of the rules that were
/// used. Those are not yet reduced.
pub(super) fn run_round(
    context: &Context,
    sum: Polynomial,
    pass: Pass,
    passed: &mut Passed,
) -> Result<Polynomial> {
    let sum = Gatherer::new(context)?.without_derived(sum, pass.reach >= Reach::Invariants)?;
    let sum = without_inert(context, sum, pass, passed)?;
    let batches = in_batches(context, sum, pass.reach, passed)?;
    let reduce = |batch| reduce_batch(context, batch, pass.modulo);
    let reduced = match batches.len() {
        ..MANY_GROUPS => {
            batches.into_iter().try_fold(Passed::default(), |all, b| all.merge(reduce(b)?))
        }
        _ => batches.into_par_iter().map(reduce).try_reduce(Passed::default, Passed::merge),
    };
    *passed = std::mem::take(passed).merge(reduced?)?;
    Ok(std::mem::take(&mut passed.brought))
}

/// Sorts `sum` into groups that the core can reduce apart. Terms that are too large to spell out go
/// straight to `passed`.
fn in_batches(
    context: &Context,
    sum: Polynomial,
    reach: Reach,
    passed: &mut Passed,
) -> Result<Vec<LikeTerms>> {
    let mut batches = FxHashMap::<_, LikeTerms>::default();
    for term in sum.into_terms() {
        let free = free_indices(&term.monomial);
        let Some(Spelled { mut scalar, tensors }) =
            within_limits(spell(context, &term, &free, reach))?
        else {
            passed.unsettled.push(term.monomial.clone());
            passed.sum.push(term)?;
            continue;
        };
        if context.settings.vacuum
            && !context.geometry.has_weyl()
            && tensors.count(Tensor::Riemann) > 0
        {
            continue;
        }
        context.geometry.riemann_sign.apply(&mut scalar, tensors.count(Tensor::Riemann));
        let (number, function) = scalar.coefficient.factors(&context.geometry.variable);
        // No identity of the core changes the order or the fields.
        let fields = tensors.factors.iter().map(|factor| factor.tensor);
        let fields =
            fields.filter(|tensor| matches!(tensor, Tensor::Field { .. })).sorted().collect_vec();
        let key = (scalar.monomial.clone(), function, free.clone(), order(&tensors), fields);
        let batch = batches.entry(key).or_insert_with(|| {
            scalar.coefficient = scalar.coefficient.scaled(&number.recip());
            LikeTerms { scalar, free, terms: Vec::new() }
        });
        batch.terms.push((tensors, number));
    }
    Ok(batches.into_values().collect())
}

fn reduce_batch(
    context: &Context,
    LikeTerms { scalar, free, terms }: LikeTerms,
    modulo: Modulo,
) -> Result<Passed> {
    let mut calculus = Calculus::new(context);
    let is_dropped = modulo != Modulo::Nothing
        && coupling(context, &scalar, &mut calculus)? == Coupling::Constant;
    let modulo = if is_dropped { modulo } else { Modulo::Nothing };
    let spelled = |tensors: Contraction, number: &Rational| {
        let mut scalar = Term { coefficient: scalar.coefficient.scaled(number), ..scalar.clone() };
        context.geometry.riemann_sign.apply(&mut scalar, tensors.count(Tensor::Riemann));
        Spelled { scalar, tensors }
    };
    let gather = |terms: &[(Contraction, Rational, bool)]| {
        let (mut gatherer, mut passed) = (Gatherer::new(context)?, Passed::default());
        for (tensors, number, is_settled) in terms {
            let Some(term) = gatherer.term(spelled(tensors.clone(), number), &free)? else {
                continue;
            };
            passed.unsettled.extend((!is_settled).then(|| term.monomial.clone()));
            passed.sum.push(term)?;
        }
        Ok(passed)
    };
    let mut session = Session::new(context.core(modulo)?, context.monitor);
    let Some(reduced) = within_limits(session.reduce(terms.clone()))? else {
        return gather(
            &terms.into_iter().map(|(tensors, number)| (tensors, number, false)).collect_vec(),
        );
    };
    let mut members = Vec::new();
    for (member, number) in reduced.members {
        members.push((member.contraction(), number, session.is_settled(&member)?));
    }
    let mut passed = match members.len() {
        ..MANY_TERMS => gather(&members),
        _ => members
            .par_chunks(MANY_TERMS / 4)
            .map(gather)
            .try_reduce(Passed::default, Passed::merge),
    }?;
    let sourced = reduced.sourced.into_iter().map(|(tensors, number)| spelled(tensors, &number));
    passed.brought = with_right_sides(context, sourced.collect(), &free)?;
    Ok(passed)
}

/// Whether a term has free indices or other tensors, outside its denominator.
pub fn is_general(monomial: &Monomial) -> bool {
    monomial.scalars.iter().any(|(atom, copies)| copies > 0 && matches!(atom, Atom::Tensors(_)))
}

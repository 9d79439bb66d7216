//! Writes a normal form in the Weyl tensor, the trace-free Ricci tensor and the scalar curvature.
//!
//! The *twin* of an invariant has Weyl for each untraced Riemann tensor, and trace-free Ricci for
//! each Ricci tensor. It differs from the invariant by terms with more traces, which come earlier
//! in the basis. So the twins of a basis are a basis, and the change is triangular.

use std::cmp::Reverse;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::Context;
use super::scalars::{finished, reduce_scalars};
use super::terms::decompose::{
    Rewriter, Weighted, constant_curvature, decompose, wedge_with_metric, whole,
};
use crate::canonical::{Contraction, Tensor};
use crate::catalog::Case;
use crate::error::{Error, ErrorKind, Result};
use crate::limits::{Budget, within_limits};
use crate::polynomial::{Atom, Coefficient, Invariant, Polynomial, Product, Term, Twins};
use crate::reduce::substitute::substitute;
use crate::reduce::substitute_sums;
use crate::settings::Level;
use crate::store::Labeller;

/// This many invariants are expanded together. They share most of their terms.
const BATCH: usize = 128;

/// One with this many untraced factors may pass the limit on expansion, so it goes first and alone.
const HARD_FACTORS: usize = 9;

/// So few start no thread.
const FEW_INVARIANTS: usize = 8;

/// For a contraction whose traces are written as Ricci tensors and scalars.
pub fn make_twin(contraction: &mut Contraction) {
    contraction.replace_tensor(Tensor::Riemann, Tensor::Weyl);
    contraction.replace_tensor(Tensor::Ricci, Tensor::TraceFreeRicci);
}

/// Replaces every invariant of a normal form by twins, as [`Atom::Finished`].
pub fn rewrite(context: &Context, sum: &mut Polynomial) -> Result<()> {
    let mut ranks = FxHashMap::default();
    let mut done: Option<Rank> = None;
    loop {
        for invariant in sum.invariants() {
            if !ranks.contains_key(invariant) {
                ranks.insert(invariant.clone(), rank(context, invariant)?);
            }
        }
        let Some(rank) = sum.invariants().map(|invariant| &ranks[invariant]).max() else {
            return Ok(());
        };
        if done.replace(rank.clone()).is_some_and(|done| done <= *rank) {
            return Err(Error::new(ErrorKind::Store, "the basis has no Weyl form"));
        }
        let is_last = |invariant: &Invariant| ranks[invariant] == *rank;
        let map = |sums: &[Polynomial]| each_in_twins(context, sums);
        substitute_sums(sum, context.monitor, is_last, |_| 1.into(), map)?;
    }
}

/// For sums of invariants of one rank.
fn each_in_twins(context: &Context, sums: &[Polynomial]) -> Result<Vec<Polynomial>> {
    let (mut hard, mut batches) = (Vec::new(), Vec::new());
    for (at, sum) in sums.iter().enumerate() {
        let mut easy = Vec::new();
        for (monomial, weight) in sum.iter().sorted_by_key(|(monomial, _)| *monomial) {
            let invariant = monomial.invariants.as_single().expect("a single invariant");
            let contraction = context.store.contraction(invariant)?;
            let term = (invariant.clone(), weight.clone());
            match contraction.factors.len() - contraction.traced_factors(1) {
                ..HARD_FACTORS => easy.push(term),
                untraced => hard.push((Reverse(untraced), (at, vec![term]))),
            }
        }
        batches.extend(easy.chunks(BATCH).map(|batch| (at, batch.to_vec())));
    }
    hard.sort_by_key(|(untraced, _)| *untraced);
    batches.splice(..0, hard.into_iter().map(|(_, batch)| batch));
    let value = |(_, batch): &(usize, Vec<_>), context: &Context| {
        // The limit on expansion holds for each invariant.
        if batch.len() > 1
            && let Some(value) = within_limits(in_twins(context, batch))?
        {
            return Ok(value);
        }
        batch.chunks(1).try_fold(Polynomial::default(), |mut sum, one| {
            sum.add(in_twins(context, one)?).map(|()| sum)
        })
    };
    let is_long = sums.iter().map(Polynomial::len).sum::<usize>() > FEW_INVARIANTS;
    let values = context.map_shared(&batches, is_long, "the Weyl form", value)?;
    let mut totals = vec![Polynomial::default(); sums.len()];
    for ((at, _), value) in batches.iter().zip(values) {
        totals[*at].add(value)?;
    }
    if !converts_directly(context, &batches[0].1[0].0) {
        return Ok(totals);
    }
    context.map_shared(&totals, is_long, "the Weyl form", |sum, own| {
        finished(reduce_scalars(own, sum.clone())?)
    })
}

/// Writes each twin in Riemann invariants.
pub fn expand_twins(context: &Context, Twins(mut sum): Twins) -> Result<Polynomial> {
    let (mut labeller, budget) = (Labeller::new(context.store), Budget::new(context.monitor));
    let mut values = FxHashMap::default();
    for invariant in sum.invariants().unique() {
        let alone = vec![(context.store.contraction(invariant)?, 1.into())];
        values.insert(invariant.clone(), twin_value(context, alone, &mut labeller, &budget)?);
    }
    substitute(&mut sum, context.monitor, |invariant| values.get(invariant))?;
    Ok(sum)
}

/// The normal form of the twins of some `terms`.
fn twin_value(
    context: &Context,
    terms: Weighted,
    labeller: &mut Labeller,
    budget: &Budget,
) -> Result<Polynomial> {
    let twin = |(term, weight): (Contraction, Coefficient)| {
        let (mut twin, negative) = term.contract_traces();
        make_twin(&mut twin);
        twin.expand_traces();
        (twin, if negative { weight.negated() } else { weight })
    };
    reduce_scalars(
        context,
        decompose(context, terms.into_iter().map(twin).collect(), labeller, budget)?,
    )
}

type Rank = (Case, Reverse<[usize; 2]>);

/// What converts directly leaves nothing of lower rank, so its whole case goes at once.
fn rank(context: &Context, invariant: &Invariant) -> Result<Rank> {
    let contraction = context.store.contraction(invariant)?;
    let traces = match converts_directly(context, invariant) {
        true => [0, 0],
        false => [1, 2].map(|least| contraction.traced_factors(least)),
    };
    Ok((Case::of(&contraction.factors), Reverse(traces)))
}

/// Whether only the cyclic identity bears on `invariant`. Weyl tensors obey that as Riemann tensors
/// do, so each Riemann tensor can simply be split, and the twins reduced as if they were invariants.
pub fn converts_directly(context: &Context, invariant: &Invariant) -> bool {
    let size = invariant.size();
    let is_generic =
        context.settings.level < Level::Dimension || context.geometry.integer.is_none();
    context.geometry.has_weyl() && is_generic && size.is_algebraic()
}

/// Invariants of one rank as twins, and invariants of lower rank. What converts directly is only
/// split, so that batches are reduced together.
fn in_twins(context: &Context, batch: &[(Invariant, Coefficient)]) -> Result<Polynomial> {
    let (mut labeller, budget) = (Labeller::new(context.store), Budget::new(context.monitor));
    let spelled =
        |(own, weight): &(_, Coefficient)| Ok((context.store.contraction(own)?, weight.clone()));
    let terms: Weighted = batch.iter().map(spelled).collect::<Result<_>>()?;
    if converts_directly(context, &batch[0].0) {
        return Ok(split(context, terms, 0, &mut labeller, &budget)?.0);
    }
    if !context.geometry.has_weyl() {
        if context.settings.level >= Level::Dimension {
            return finished(split(context, terms, 0, &mut labeller, &budget)?.0);
        }
        // The twin vanishes if it has a Weyl tensor or, in two dimensions, a trace-free Ricci tensor.
        let (traces, first) =
            (if context.geometry.integer == Some(2) { 2 } else { 1 }, &terms[0].0);
        if first.traced_factors(traces) < first.factors.len() {
            // The level has not yet used that. What it gives must be reduced in its turn.
            let twins = split(context, terms, 0, &mut labeller, &budget)?;
            return reduce_scalars(context, expand_twins(context, twins)?);
        }
    }
    let (twins, mut value) =
        (twin_value(context, terms, &mut labeller, &budget)?, Polynomial::default());
    value.add_multiple(&twins, &Coefficient::from(-1).into())?;
    for (invariant, weight) in batch {
        for term in [Term::from(invariant.clone()), Atom::Finished(invariant.clone()).into()] {
            value.add_term(term.monomial, weight.clone())?;
        }
    }
    Ok(value)
}

/// Splits each Riemann tensor into its irreducible parts. Terms with fewer than `least_weyls` Weyl
/// tensors are left out.
pub fn split(
    context: &Context,
    terms: Weighted,
    least_weyls: usize,
    labeller: &mut Labeller,
    budget: &Budget,
) -> Result<Twins> {
    let geometry = &context.geometry;
    let mut pieces =
        Vec::from(constant_curvature(geometry.dimension.times(&geometry.shifted(-1)).recip()));
    if geometry.integer != Some(2) {
        pieces.extend(wedge_with_metric(Tensor::TraceFreeRicci, geometry.shifted(-2).recip()));
    }
    pieces.extend(geometry.has_weyl().then(|| whole(Tensor::Weyl)));
    let rules = [(Tensor::Riemann, pieces)];
    let terms = Rewriter::new(geometry, &mut labeller.canonicaliser, budget, &rules)
        .keeping(least_weyls)
        .run(terms)?;
    let mut sum = Polynomial::default();
    for (parts, coefficient) in terms {
        let (mut whole, mut twins) = (Contraction::default(), Product::default());
        parts.iter().for_each(|part| whole.multiply(&part.contraction()));
        whole.replace_tensor(Tensor::Weyl, Tensor::Riemann);
        whole.replace_tensor(Tensor::TraceFreeRicci, Tensor::Ricci);
        whole.expand_traces();
        labeller.canonicaliser.load_scalar(&whole)?;
        let sign = labeller.multiply_loaded(&mut twins)?;
        sum.add_term(twins.into(), coefficient.scaled(&i64::from(sign).into()))?;
    }
    Ok(Twins(sum))
}

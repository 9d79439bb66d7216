//! Writes a normal form in the Weyl tensor, the trace-free Ricci tensor and the scalar curvature.
//!
//! The *twin* of an invariant has Weyl for each untraced Riemann tensor, and trace-free Ricci for
//! each Ricci tensor. It differs from the invariant by terms with more traces, which come earlier
//! in the basis. So the twins of a basis are a basis, and the change is triangular.

use std::cmp::Reverse;

use itertools::Itertools;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::Context;
use super::decompose::{Rewriter, constant_curvature, wedge_with_metric, whole};
use super::general::finished;
use crate::canonical::{Contraction, Tensor};
use crate::catalog::Case;
use crate::error::{Error, ErrorKind, Result};
use crate::limits::Budget;
use crate::polynomial::{Atom, Coefficient, Invariant, Polynomial, Product, Term};
use crate::reduce::substitute::substitute;
use crate::settings::Level;
use crate::store::Labeller;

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
                ranks.insert(invariant.clone(), rank(&context.store.contraction(invariant)?));
            }
        }
        let last = sum.invariants().unique().max_set_by_key(|&invariant| &ranks[invariant]);
        let Some(rank) = last.first().map(|&invariant| ranks[invariant].clone()) else {
            return Ok(());
        };
        if done.replace(rank.clone()).is_some_and(|done| done <= rank) {
            return Err(Error::new(ErrorKind::Store, "the basis has no Weyl form"));
        }
        let value =
            |&invariant: &&Invariant| Ok((invariant.clone(), in_twins(context, invariant)?));
        let values: FxHashMap<_, _> = match last.len() {
            ..=8 => last.iter().map(value).collect::<Result<_>>()?,
            _ => last.par_iter().map(value).collect::<Result<_>>()?,
        };
        substitute(sum, context.monitor, |invariant| values.get(invariant))?;
    }
}

/// Takes each invariant of `sum` for its twin, and replaces it by the value of that.
pub fn expand_twins(context: &Context, sum: &mut Polynomial) -> Result<()> {
    let (mut labeller, budget) = (Labeller::new(context.store), Budget::new(context.monitor));
    let mut values = FxHashMap::default();
    for invariant in sum.invariants().unique() {
        let contraction = context.store.contraction(invariant)?;
        values
            .insert(invariant.clone(), twin_value(context, &contraction, &mut labeller, &budget)?);
    }
    substitute(sum, context.monitor, |invariant| values.get(invariant))
}

/// The normal form of the twin of `contraction`.
fn twin_value(
    context: &Context,
    contraction: &Contraction,
    labeller: &mut Labeller,
    budget: &Budget,
) -> Result<Polynomial> {
    let (mut twin, negative) = contraction.contract_traces();
    make_twin(&mut twin);
    twin.expand_traces();
    let (mut value, mut sign) = (Polynomial::default(), Term::one());
    sign.negate_if(negative);
    value.add_multiple(&context.reduce(context.decompose(twin, labeller, budget)?)?, &sign)?;
    Ok(value)
}

type Rank = (Case, Reverse<[usize; 2]>);

fn rank(contraction: &Contraction) -> Rank {
    (Case::of(&contraction.factors), Reverse([1, 2].map(|least| contraction.traced_factors(least))))
}

/// Whether only the cyclic identity bears on `invariant`. Weyl tensors obey that as Riemann tensors
/// do, so each Riemann tensor can simply be split, and the twins reduced as if they were invariants.
pub fn converts_directly(context: &Context, invariant: &Invariant) -> bool {
    let size = invariant.size();
    let is_generic =
        context.settings.level < Level::Dimension || context.geometry.integer.is_none();
    context.geometry.has_weyl() && is_generic && size.is_algebraic()
}

/// An invariant as twins, and invariants of lower rank.
fn in_twins(context: &Context, invariant: &Invariant) -> Result<Polynomial> {
    let (mut labeller, budget) = (Labeller::new(context.store), Budget::new(context.monitor));
    let contraction = context.store.contraction(invariant)?;
    if converts_directly(context, invariant) {
        return finished(context.reduce(split(context, contraction, &mut labeller, &budget)?)?);
    }
    if !context.geometry.has_weyl() {
        if context.settings.level >= Level::Dimension {
            return finished(split(context, contraction, &mut labeller, &budget)?);
        }
        // The twin vanishes if it has a Weyl tensor or, in two dimensions, a trace-free Ricci tensor.
        let traces = if context.geometry.integer == Some(2) { 2 } else { 1 };
        if contraction.traced_factors(traces) < contraction.factors.len() {
            // The level has not yet used that. What it gives must be reduced in its turn.
            let mut value = split(context, contraction, &mut labeller, &budget)?;
            expand_twins(context, &mut value)?;
            return context.reduce(value);
        }
    }
    let mut value = Polynomial::of(invariant.clone());
    let twin = twin_value(context, &contraction, &mut labeller, &budget)?;
    value.add_multiple(&twin, &Coefficient::from(-1).into())?;
    value.push(Atom::Finished(invariant.clone()).into())?;
    Ok(value)
}

/// Splits each Riemann tensor into its irreducible parts. The invariants given stand for twins.
fn split(
    context: &Context,
    contraction: Contraction,
    labeller: &mut Labeller,
    budget: &Budget,
) -> Result<Polynomial> {
    let geometry = &context.geometry;
    let mut pieces =
        Vec::from(constant_curvature(geometry.dimension.times(&geometry.shifted(-1)).recip()));
    if geometry.integer != Some(2) {
        pieces.extend(wedge_with_metric(Tensor::TraceFreeRicci, geometry.shifted(-2).recip()));
    }
    pieces.extend(geometry.has_weyl().then(|| whole(Tensor::Weyl)));
    let rules = [(Tensor::Riemann, pieces)];
    let terms =
        Rewriter::new(geometry, &mut labeller.canonicaliser, budget, &rules).run(contraction)?;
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
    Ok(sum)
}

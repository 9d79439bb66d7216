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
use super::decompose::{Rewriter, constant_curvature, wedge_with_metric};
use crate::canonical::{Contraction, Tensor};
use crate::catalog::Case;
use crate::error::{Error, ErrorKind, Result};
use crate::limits::Budget;
use crate::polynomial::{Atom, Invariant, Polynomial, Product, Term};
use crate::reduce::substitute::substitute;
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

type Rank = (Case, Reverse<[usize; 2]>);

fn rank(contraction: &Contraction) -> Rank {
    (Case::of(&contraction.factors), Reverse([1, 2].map(|least| contraction.traced_factors(least))))
}

/// An invariant as twins, and invariants of lower rank.
fn in_twins(context: &Context, invariant: &Invariant) -> Result<Polynomial> {
    let (mut labeller, budget) = (Labeller::new(context.store), Budget::new(context.monitor));
    let contraction = context.store.contraction(invariant)?;
    if !context.geometry.has_weyl() {
        return without_weyl(context, contraction, &mut labeller, &budget);
    }
    let (mut twin, negative) = contraction.contract_traces();
    make_twin(&mut twin);
    twin.expand_traces();
    let mut minus = Term::one();
    minus.negate_if(!negative);
    let mut value = Polynomial::of(invariant.clone());
    value
        .add_multiple(&context.reduce(context.decompose(twin, &mut labeller, &budget)?)?, &minus)?;
    value.push(Atom::Finished(invariant.clone()).into())?;
    Ok(value)
}

/// Below four dimensions, Riemann is made of its traces alone.
fn without_weyl(
    context: &Context,
    contraction: Contraction,
    labeller: &mut Labeller,
    budget: &Budget,
) -> Result<Polynomial> {
    let geometry = &context.geometry;
    let mut pieces =
        Vec::from(constant_curvature(geometry.dimension.times(&geometry.shifted(-1)).recip()));
    if geometry.integer == Some(3) {
        pieces.extend(wedge_with_metric(Tensor::TraceFreeRicci, 1.into()));
    }
    let rules = [(Tensor::Riemann, pieces)];
    let terms =
        Rewriter::new(geometry, &mut labeller.canonicaliser, budget, &rules).run(contraction)?;
    let mut sum = Polynomial::default();
    for (parts, coefficient) in terms {
        let (mut whole, mut twins) = (Contraction::default(), Product::default());
        parts.iter().for_each(|part| whole.multiply(&part.contraction()));
        whole.replace_tensor(Tensor::TraceFreeRicci, Tensor::Ricci);
        whole.expand_traces();
        labeller.canonicaliser.load_scalar(&whole)?;
        let sign = labeller.multiply_loaded(&mut twins)?;
        let mut term = Term::from(coefficient.scaled(&i64::from(sign).into()));
        twins.iter().for_each(|(twin, exponent)| {
            term.multiply_atom(&Atom::Finished(twin.clone()), exponent)
        });
        sum.push(term)?;
    }
    Ok(sum)
}

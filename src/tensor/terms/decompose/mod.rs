//! Rewrites a contraction of Weyl tensors, metrics, several epsilons and the like in invariants.

mod pieces;
mod rewriter;

pub use pieces::{constant_curvature, pieces, wedge_with_metric, whole};
pub use rewriter::{Rewriter, Weighted, closest_pair};

use itertools::Itertools;

use crate::canonical::{Contraction, Tensor};
use crate::catalog::{Case, CaseId};
use crate::error::Result;
use crate::limits::Budget;
use crate::polynomial::{Polynomial, Size, Term};
use crate::store::{Labeller, SampledBasis};
use crate::tensor::Context;

/// From this many Weyl tensors up, evaluating a contraction is cheaper than rewriting it.
const EVALUATED_WEYLS: usize = 5;
const EVALUATED_FACTORS: usize = 14;

/// Scalar contractions of any tensors but metrics, Ricci and its trace, as a polynomial. All
/// have the same number of epsilons.
pub fn decompose(
    context: &Context,
    mut terms: Weighted,
    labeller: &mut Labeller,
    budget: &Budget,
) -> Result<Polynomial> {
    terms.retain(|(term, _)| context.geometry.has_weyl() || term.count(Tensor::Weyl) == 0);
    let tensors = terms.iter().flat_map(|(term, _)| &term.factors).map(|factor| factor.tensor);
    let derived = tensors.filter(|t| !matches!(t, Tensor::Riemann | Tensor::Epsilon)).unique();
    let rules =
        derived.map(|t| Ok((t, pieces(t, &context.geometry)?))).collect::<Result<Vec<_>>>()?;
    let (mut sum, mut rewritten) = (Polynomial::default(), Weighted::new());
    for (term, weight) in terms {
        match by_evaluation(context, &term)? {
            Some(value) => sum.add_multiple(&value, &weight.into())?,
            None => rewritten.push((term, weight)),
        }
    }
    let epsilons = rewritten.first().map_or(0, |(term, _)| term.count(Tensor::Epsilon));
    let rewriter = Rewriter::new(&context.geometry, &mut labeller.canonicaliser, budget, &rules);
    for (parts, coefficient) in rewriter.run(rewritten)? {
        let mut term = Term::from(coefficient);
        for part in &parts {
            term.monomial.invariants.multiply_by(labeller.invariant(part)?, 1);
        }
        let expanded = epsilons - term.monomial.invariants.size().duals;
        context.geometry.sign.apply(&mut term, expanded / 2);
        sum.push(term)?;
    }
    Ok(sum)
}

/// The normal form of a connected contraction, if evaluation is the quicker way to it.
fn by_evaluation(context: &Context, contraction: &Contraction) -> Result<Option<Polynomial>> {
    let (case, duals) = (Case::of(&contraction.factors), contraction.count(Tensor::Epsilon));
    let size = Size { duals: duals % 2, ..Size::of(&case) };
    let is_quicker =
        contraction.count(Tensor::Weyl) >= EVALUATED_WEYLS || CaseId::of(&case).is_none();
    let is_possible = size.degree > 1 && contraction.factors.len() <= EVALUATED_FACTORS;
    let Some(layer) = context.reducer.evaluating_layer(size).filter(|_| is_quicker && is_possible)
    else {
        return Ok(None);
    };
    let (mut sum, mut signs) = (Polynomial::default(), Term::one());
    context.geometry.convert_term(&mut signs, Size { duals, ..size });
    let basis = SampledBasis::of(layer, size, context.store)?;
    for (product, number) in basis.express(contraction, context.store, context.monitor)? {
        let mut term = signs.clone();
        term.multiply(&product.into(), &number.into());
        sum.push(term)?;
    }
    context.geometry.convert(&mut sum)?;
    Ok(Some(sum))
}

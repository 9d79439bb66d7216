//! Writes the curvature of a term in the tensors that a pattern has, so that a rule for Ricci acts
//! on Einstein's tensor, and one for Weyl on Riemann's.

use super::pattern::TermPattern;
use crate::canonical::{Contraction, Name, Tensor};
use crate::error::Result;
use crate::limits::Budget;
use crate::polynomial::{Coefficient, Term};
use crate::tensor::geometry::Geometry;
use crate::tensor::terms::Spelled;
use crate::tensor::terms::decompose::{pieces, whole};

/// The terms whose sum is `term`. `None` if it has no tensor to rewrite.
pub fn respelled(
    term: &Spelled,
    pattern: &TermPattern,
    geometry: &Geometry,
    budget: &Budget,
) -> Result<Option<Vec<Spelled>>> {
    use Tensor::*;
    let (wanted, _) = pattern.tensors.contract_traces();
    let has = |tensors: &[Tensor]| tensors.iter().any(|&tensor| wanted.count(tensor) > 0);
    let is_plane = geometry.integer == Some(2);
    let shifted = [Einstein, Schouten].into_iter().find(|&tensor| has(&[tensor]) && !is_plane);
    // The tensor in which `tensor` is to be written.
    let goal = |tensor: Tensor| match tensor {
        _ if has(&[tensor]) => None,
        Weyl => (has(&[Riemann]) && geometry.has_weyl()).then_some(Riemann),
        TraceFreeRicci => has(&[Riemann, Ricci, Einstein, Schouten]).then_some(Riemann),
        Einstein | Schouten => {
            has(&[Riemann, Ricci, Scalar, TraceFreeRicci, Einstein, Schouten]).then_some(Riemann)
        }
        Riemann => (has(&[Weyl]) && geometry.has_weyl()).then_some(Weyl),
        Ricci => shifted.or(has(&[TraceFreeRicci]).then_some(TraceFreeRicci)),
        Scalar => shifted,
        _ => None,
    };
    let (mut pending, mut done, mut is_changed) = (vec![term.clone()], Vec::new(), false);
    while let Some(Spelled { mut scalar, mut tensors }) = pending.pop() {
        budget.spend(1 + tensors.names.len() / 4)?;
        for _ in 0..tensors.absorb_metrics() {
            scalar.coefficient = scalar.coefficient.times(&geometry.dimension);
        }
        let is_trace_free =
            tensors.factors.iter().map(|f| matches!(f.tensor, Weyl | TraceFreeRicci));
        if is_trace_free.zip(tensors.traces()).any(|(is_free, traces)| is_free && traces > 0) {
            continue;
        }
        tensors.expand_traces();
        let (mut traced, negative) = tensors.contract_traces();
        let mut factors = traced.factors.iter().enumerate();
        let Some((at, from, to)) =
            factors.find_map(|(at, f)| Some((at, f.tensor, goal(f.tensor)?)))
        else {
            done.push(Spelled { scalar, tensors });
            continue;
        };
        is_changed = true;
        scalar.negate_if(negative);
        let fresh = traced.fresh_name();
        let names = traced.remove(at);
        for (tensors, weight) in rewritten(from, to, &names, fresh, &traced, geometry)? {
            let coefficient = scalar.coefficient.times(&weight);
            pending.push(Spelled { scalar: Term { coefficient, ..scalar.clone() }, tensors });
        }
    }
    Ok(is_changed.then_some(done))
}

/// `rest` times the tensor `from` with these `names`, written in the tensor `to`.
fn rewritten(
    from: Tensor,
    to: Tensor,
    names: &[Name],
    fresh: Name,
    rest: &Contraction,
    geometry: &Geometry,
) -> Result<Vec<(Contraction, Coefficient)>> {
    if to == Tensor::Riemann || to == Tensor::Weyl {
        let mut pieces = pieces(if to == Tensor::Weyl { to } else { from }, geometry)?;
        if to == Tensor::Weyl {
            pieces.iter_mut().for_each(|piece| piece.coefficient = piece.coefficient.negated());
            pieces[0] = whole(Tensor::Weyl);
        }
        let terms =
            pieces.into_iter().map(|piece| (piece.attached(rest, names), piece.coefficient));
        return Ok(terms.collect());
    }
    let (own, derivatives) = names.split_at(from.rank());
    let (mut untraced, mut trace) = (rest.clone(), rest.clone());
    match to {
        Tensor::TraceFreeRicci => trace.push(Tensor::Scalar, derivatives),
        _ => trace.push(to, &[&[fresh, fresh], derivatives].concat()),
    }
    // Ricci is `first` times the tensor, plus `second` times the metric and that trace.
    let (one, less_two) = (Coefficient::from(1), geometry.shifted(-2));
    let (first, second, scalar) = match to {
        Tensor::Einstein => {
            (one, less_two.recip().negated(), less_two.recip().scaled(&(-2).into()))
        }
        Tensor::Schouten => (less_two, one, geometry.shifted(-1).scaled(&2.into())),
        _ => (one.clone(), geometry.dimension.recip(), one),
    };
    if from == Tensor::Scalar {
        return Ok(vec![(trace, scalar)]);
    }
    untraced.push(to, names);
    trace.push(Tensor::Metric, own);
    Ok(vec![(untraced, first), (trace, second)])
}

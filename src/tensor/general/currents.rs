//! The divergences that given equations hide.
//!
//! A reduction knows a divergence by its leading terms. Those of a *current*, a vector that the
//! free equations conserve, cancel: with □φ = m φ, the divergence of ∇φ is just m φ. So random
//! divergences are reduced, and what is left of them is dropped from every result.

use fastrand::Rng;
use itertools::Itertools;

use super::action::integrated;
use super::conservation::Laws;
use super::quotient::Quotient;
use crate::canonical::Tensor;
use crate::declaration::Kind;
use crate::error::Result;
use crate::expr::{Expr, Symbol};
use crate::general::{Content, Session};
use crate::limits::{if_unique, within_limits};
use crate::notice::{Notice, Remark};
use crate::polynomial::{Coefficient, Finished, Monomial, Polynomial, Term};
use crate::rational::Rational;
use crate::tensor::Context;
use crate::tensor::terms::{Gatherer, spell};
use crate::tensor::terms::{Reach, Spelled, order};

/// A random sum misses a current with a chance of one in this many.
const MULTIPLES: i64 = 1 << 16;

#[derive(Default)]
pub struct Currents {
    /// What the rules leave of the divergence of each current, such as m φ.
    quotient: Quotient,
    /// The contents that may have further currents, but are too large to try.
    unsought: Vec<Content>,
    /// Whether currents of any content may have been missed.
    is_partial: bool,
}

fn has_epsilon(monomial: &Monomial) -> bool {
    let components = monomial.scalars.bases().filter_map(|atom| atom.component());
    monomial.invariants.size().duals > 0
        || components.flat_map(|own| &own.contraction.factors).any(|own| own.tensor.is_epsilon())
}

fn closed_fields(context: &Context) -> Result<Vec<Tensor>> {
    let fields = context.fields()?;
    let ids = fields.kinds.iter().positions(|kind| *kind == Kind::Closed).map(|id| id as u8);
    Ok(ids.map(|id| fields.tensor(id)).collect())
}

/// The currents that can bear on `sum`. Those with an epsilon are sought only if it or a rule has one.
fn currents_of<'a>(context: &'a Context, sum: &Polynomial) -> Result<&'a Currents> {
    let mut given = context.given.right.iter().flatten().flat_map(|term| &term.tensors.factors);
    let is_dual = given.any(|factor| factor.tensor.is_epsilon())
        || sum.iter().any(|(monomial, _)| has_epsilon(monomial));
    context.currents[usize::from(context.prefers_derivatives)][usize::from(is_dual)]
        .get_or_try_init(|| {
            let theory = &context.core(context.settings.modulo)?.theory;
            let dimension = theory.dimension.filter(|_| is_dual);
            let epsilon = dimension.and_then(|d| u8::try_from(d).ok()).map(Tensor::epsilon);
            let laws = Laws::new(theory, closed_fields(context)?);
            let has_sources = context.given.right.iter().any(|terms| !terms.is_empty());
            let is_partial = laws.are_unbounded(has_sources);
            let mut currents = Currents { is_partial, ..Currents::default() };
            for epsilon in [None, epsilon].into_iter().dedup() {
                let (small, large) = laws.contents(epsilon);
                currents.unsought.extend(large);
                for content in small {
                    let is_done = if_unique(seek(context, &content, &mut currents.quotient))?;
                    currents.is_partial |= is_done != Some(true);
                }
            }
            currents.quotient.reduce_tails(context)?;
            Ok(Box::new(currents))
        })
}

/// Reduces random divergences with this content until one says nothing new. Gives whether all
/// were within the range.
fn seek(context: &Context, content: &Content, quotient: &mut Quotient) -> Result<bool> {
    let mut session = Session::new(context.core(context.settings.modulo)?, context.monitor);
    let (dropped, mut rng) = (session.dropped_sums(content)?, Rng::with_seed(0));
    let mut gatherer = Gatherer::new(context)?;
    for _ in 0..dropped.len() {
        let mut sum = Polynomial::default();
        for terms in &dropped {
            let multiple = Rational::from(rng.i64(1..=MULTIPLES));
            for (tensors, number) in terms {
                let scalar = Coefficient::from(number * &multiple).into();
                gatherer.add(Spelled { scalar, tensors: tensors.clone() }, &[], &mut sum)?;
            }
        }
        let left = integrated(context, sum)?;
        if !left.is_settled() {
            return Ok(false);
        }
        if !quotient.insert(left.sum, context)? {
            break;
        }
    }
    Ok(true)
}

/// Drops the divergences of currents from a normal form. Gives the reason, if it may still not
/// be unique.
pub(super) fn drop_currents(context: &Context, sum: &mut Polynomial) -> Result<Option<Remark>> {
    if sum.is_zero() || context.given.identities.is_empty() {
        return Ok(None);
    }
    let currents = currents_of(context, sum)?;
    currents.quotient.reduce(sum, context)?;
    if let Some(relation) = currents.quotient.unapplied(sum, context)? {
        let integral = Expr::call(
            Symbol::new("Integral"),
            vec![context.write(Finished::assume(relation.clone()))?],
        );
        let culprit = Some(Expr::call(Symbol::EQUAL, vec![integral, 0.into()]));
        return Ok(Some(Remark { notice: Notice::HiddenConsequence, culprit }));
    }
    for (monomial, _) in sum.iter() {
        if currents.is_partial || may_be_left_by(context, monomial, &currents.unsought)? {
            return Ok(Some(Remark { notice: Notice::NotMinimal, culprit: None }));
        }
    }
    Ok(None)
}

/// Whether the given equations and commutators may turn one of the `contents` into `monomial`.
fn may_be_left_by(context: &Context, monomial: &Monomial, contents: &[Content]) -> Result<bool> {
    if contents.is_empty() {
        return Ok(false);
    }
    let term = Term { monomial: monomial.clone(), coefficient: 1.into() };
    let Some(own) = within_limits(spell(context, &term, &[], Reach::ScalarFields))? else {
        return Ok(false);
    };
    let mut origins = own.tensors.factors.iter().map(|factor| factor.tensor).collect_vec();
    let is_origin = |tensor: Tensor, origins: &[Tensor]| {
        !matches!(tensor, Tensor::Field { .. }) || origins.contains(&tensor)
    };
    while let Some((identity, _)) =
        context.given.identities.iter().zip(&context.given.right).find(|(identity, right)| {
            let fits = |term: &Spelled| {
                term.tensors.factors.iter().all(|factor| is_origin(factor.tensor, &origins))
            };
            !is_origin(identity.factor.tensor, &origins) && right.iter().any(fits)
        })
    {
        origins.push(identity.factor.tensor);
    }
    Ok(contents.iter().any(|Content { tensors, derivatives, .. }| {
        let riemanns = tensors.iter().filter(|tensor| tensor.is_curvature()).count();
        order(&own.tensors) <= derivatives + 2 * riemanns
            && tensors.iter().all(|&tensor| is_origin(tensor, &origins))
    }))
}

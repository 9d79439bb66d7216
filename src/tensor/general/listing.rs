//! Every independent expression of an order, with some free indices and other factors.

use itertools::Itertools;

use super::constraints::independent_terms;
use super::currents::drop_currents;
use super::given::{in_any_dimension, notify_unsought};
use crate::canonical::{Contraction, Name, Tensor};
use crate::declaration::{Declaration, Kind, Meaning};
use crate::error::{Error, ErrorKind, Result, refusal};
use crate::expr::{Expr, Index, Symbol};
use crate::general::{Content, Session};
use crate::limits;
use crate::monitor::Monitor;
use crate::notice::Remarks;
use crate::polynomial::{Finished, Polynomial, Term};
use crate::settings::{Modulo, Output, Settings};
use crate::tensor::Context;
use crate::tensor::scalars::impose_vacuum;
use crate::tensor::terms::Gatherer;
use crate::tensor::terms::{Reach, Spelled};

/// What a basis is asked for.
#[derive(Clone, Debug, Default)]
pub struct BasisRequest {
    /// 2 for each curvature tensor and 1 for each derivative.
    pub order: usize,
    pub free: Vec<Index>,
    /// That of the free indices, [`Kind::Symmetric`] or [`Kind::Antisymmetric`].
    pub symmetry: Option<Kind>,
    /// A product of powers of the other tensors.
    pub with: Option<Expr>,
    /// Whether each expression has one epsilon.
    pub dual: bool,
}

/// The factors of a product, each as often as its power says.
fn copies(product: &Expr) -> Result<Vec<Expr>> {
    let mut all = Vec::new();
    for factor in product.operands(Symbol::TIMES) {
        let (base, count) = match factor.args_of(Symbol::POWER) {
            Some([base, exponent]) if exponent.as_integer() > Some(0) => {
                (base, exponent.as_integer())
            }
            _ => (factor, Some(1)),
        };
        let count = count.unwrap_or(1) as usize;
        limits::check_listed_slots(all.len().saturating_add(count))?;
        all.extend(
            std::iter::repeat_n(base.clone(), count).filter(|base| base.as_integer() != Some(1)),
        );
    }
    Ok(all)
}

pub fn basis_of_order(
    listing: &BasisRequest,
    settings: &Settings,
    monitor: &dyn Monitor,
) -> Result<(Vec<Expr>, Remarks)> {
    let free = listing.free.iter().copied().sorted().collect_vec();
    limits::check_listed_slots(free.len().max(listing.order))?;
    if let Some(index) = free.iter().map(|index| index.symbol()).duplicates().next() {
        return Err(Error::new(
            ErrorKind::Index,
            format!("the free index `{index}` is named twice"),
        ));
    }
    if settings.modulo != Modulo::Nothing && !free.is_empty() {
        return Err(refusal("only scalars are taken modulo divergences, so no index can be free"));
    }
    // Free indices with a symmetry are those of one more tensor, which has that symmetry.
    let (mut settings, mut factors) =
        (settings.clone(), listing.with.as_ref().map_or(Ok(Vec::new()), copies)?);
    let symmetry = listing.symmetry.clone().filter(|_| free.len() > 1);
    let probe =
        Expr::call(Symbol::new("Invar`Private`probe"), free.iter().map(|&i| i.into()).collect());
    factors.extend(symmetry.is_some().then(|| probe.clone()));
    for factor in &factors {
        let vocabulary = &mut settings.vocabulary;
        let head = factor.parts().and_then(|(head, _)| head.as_symbol());
        if let Some(head) = head.filter(|&head| vocabulary.meaning(head).is_none()) {
            let kind = symmetry
                .clone()
                .filter(|_| *factor == probe)
                .unwrap_or(Kind::Generated(Vec::new()));
            vocabulary
                .declared
                .push(Declaration { head, meaning: Meaning::Tensor { kind, lower: None } });
        }
    }
    let context = Context::new(Some(&Expr::list(factors.clone())), &settings, monitor)?;
    let mut tensors = Vec::new();
    for factor in &factors {
        let Some((tensor, _)) = context.fields()?.read(factor) else {
            let error =
                refusal(format!("`{factor}` is not a field, so a basis cannot be listed with it"));
            return Err(error.with_help(
                "write a product such as F[a,b]^2 phi[]; the order counts the curvature",
            ));
        };
        tensors.push(tensor);
    }
    let probe = tensors.last().copied().filter(|_| symmetry.is_some());
    if listing.dual {
        let dimension = context.geometry.integer.ok_or_else(|| {
            Error::new(ErrorKind::Undefined, "duals exist in an integer dimension only")
        })?;
        limits::check_listed_slots(dimension)?;
        tensors.push(Tensor::epsilon(dimension as u8));
    }
    let sums = match scalar_basis(&context, listing, &tensors)? {
        Some(sums) => sums,
        None => general_basis(&context, listing.order, &tensors, probe, &free)?,
    };
    let written = sums.into_iter().map(|sum| {
        notify_unsought(&context, &sum);
        write_member(&context, sum)
    });
    Ok((written.collect::<Result<_>>()?, context.into_notices()))
}

/// The scalar core's basis, if that has the one asked for.
fn scalar_basis(
    context: &Context,
    listing: &BasisRequest,
    tensors: &[Tensor],
) -> Result<Option<Vec<Polynomial>>> {
    let is_scalars = listing.free.is_empty()
        && tensors.iter().all(|&tensor| tensor == Tensor::Epsilon)
        && listing.order > 0
        && context.reducer.covers(listing.order, listing.dual)
        && context.settings.modulo == Modulo::Nothing
        && !context.given.constrain_curvature()
        && context.given.constraints.as_ref().is_none_or(|own| !own.takes_curvature());
    if !is_scalars {
        return Ok(None);
    }
    let mut sums = Vec::new();
    for product in context.reducer.normal_forms(listing.order, listing.dual, true)? {
        let mut sum = Polynomial::of(product);
        impose_vacuum(context, &mut sum)?;
        sums.extend((!sum.is_zero()).then_some(sum));
    }
    Ok(Some(sums))
}

fn general_basis(
    context: &Context,
    order: usize,
    others: &[Tensor],
    probe: Option<Tensor>,
    free: &[Index],
) -> Result<Vec<Polynomial>> {
    let mut session = Session::new(context.core(context.settings.modulo)?, context.monitor);
    let (mut gatherer, mut sums) = (Gatherer::new(context)?, Vec::new());
    let is_flat = context.settings.vacuum && !context.geometry.has_weyl();
    let content = |riemanns| Content {
        tensors: [&vec![Tensor::Riemann; riemanns], others].concat().into_iter().sorted().collect(),
        derivatives: order - 2 * riemanns,
        free: if probe.is_some() { 0 } else { free.len() },
        probe,
    };
    let contents = (0..=if is_flat { 0 } else { order / 2 }).rev().map(content).collect_vec();
    session.check_listable(&contents)?;
    for content in contents {
        let members = match constrained_members(context, &content, free)? {
            Some(members) => members,
            None => free_members(context, &content)?,
        };
        for member in members {
            let mut sum = Polynomial::default();
            for spelled in without_probe(member, probe, &mut session)? {
                let Some(term) = gatherer.term(spelled, free)? else { continue };
                match context.settings.output {
                    Output::Weyl => {
                        let (twin, _) = gatherer.twin(&term, Reach::Components)?;
                        sum.add(twin)?;
                    }
                    _ => sum.push(term)?,
                }
            }
            sums.push(sum);
            limits::check_members(sums.len())?;
        }
    }
    Ok(sums)
}

/// The independent contractions with this `content`, by the cores alone.
fn free_members(context: &Context, content: &Content) -> Result<Vec<Contraction>> {
    let mut session = Session::new(context.core(context.settings.modulo)?, context.monitor);
    let (mut gatherer, mut members) = (Gatherer::new(context)?, Vec::new());
    for member in session.basis(content)? {
        if context.settings.modulo == Modulo::Nothing
            || !is_dropped_by_current(context, member.contraction(), &mut gatherer)?
        {
            members.push(member.contraction());
        }
    }
    Ok(members)
}

/// The same under constraints, or `None` if none bears on them.
fn constrained_members(
    context: &Context,
    content: &Content,
    free: &[Index],
) -> Result<Option<Vec<Contraction>>> {
    if context.given.constraints.is_none() {
        return Ok(None);
    }
    let settings = in_any_dimension(context.settings);
    let general = context.variant(&settings, context.given.clone())?;
    let (mut gatherer, mut members, mut terms) = (Gatherer::new(context)?, Vec::new(), Vec::new());
    for member in Session::new(general.core(Modulo::Nothing)?, context.monitor).basis(content)? {
        let spelled = Spelled { scalar: Term::one(), tensors: member.contraction() };
        if let Some(term) = gatherer.term(spelled, free)? {
            members.push(member.contraction());
            terms.push(term);
        }
    }
    let verdicts: Option<Vec<_>> = independent_terms(context, &terms)?.into_iter().collect();
    let kept = |verdicts: Vec<bool>| {
        members.into_iter().zip(verdicts).filter(|own| own.1).map(|own| own.0)
    };
    Ok(verdicts.map(|verdicts| kept(verdicts).collect()))
}

fn is_dropped_by_current(
    context: &Context,
    tensors: Contraction,
    gatherer: &mut Gatherer,
) -> Result<bool> {
    let mut sum = Polynomial::default();
    gatherer.add(Spelled { scalar: Term::one(), tensors }, &[], &mut sum)?;
    let mut reduced = sum.clone();
    if let Some(remark) = drop_currents(context, &mut reduced)? {
        context.notify(remark.notice, remark.culprit.as_ref());
    }
    Ok(reduced != sum)
}

/// Writes a member of a basis. A single term has no sign or other number.
fn write_member(context: &Context, sum: Polynomial) -> Result<Expr> {
    let expr = context.write(Finished::assume(sum))?;
    let is_sign = |factor: &Expr| {
        matches!(factor, Expr::Number(_)) || context.geometry.as_sign(factor).is_some()
    };
    Ok(match expr.args_of(Symbol::TIMES) {
        Some(factors) => Expr::product(factors.iter().filter(|f| !is_sign(f)).cloned().collect()),
        None => expr,
    })
}

/// The terms of `member`, with the indices of the probe set free and averaged over its symmetries.
fn without_probe(
    mut member: Contraction,
    probe: Option<Tensor>,
    session: &mut Session,
) -> Result<Vec<Spelled>> {
    let Some(at) = member.factors.iter().position(|factor| Some(factor.tensor) == probe) else {
        return Ok(vec![Spelled { scalar: Term::one(), tensors: member }]);
    };
    let (tensor, names) = (member.factors[at].tensor, member.remove(at));
    (0..).zip(names).for_each(|(leg, name): (Name, _)| member.push(Tensor::Metric, &[leg, name]));
    let spelled = [Spelled { scalar: Term::one(), tensors: member }];
    crate::tensor::terms::symmetrised(&spelled, session.core.theory.kind(tensor), tensor.rank())
}

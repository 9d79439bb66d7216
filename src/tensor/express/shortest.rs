//! A short form: the least of the collected input, the normal forms in Ricci and in Weyl tensors,
//! and what exchanging their terms for one another and for their neighbours finds.

use std::sync::{Mutex, PoisonError};

use itertools::Itertools;
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::answer;
use super::combination::{Candidate, Spanned};
use super::exchange::Tableau;
use super::weyl_length::is_weyl_form_longer;
use crate::canonical::{Contraction, Tensor};
use crate::error::{Error, Result, Stop};
use crate::expr::{Expr, Symbol};
use crate::identities::rotation::{self, CYCLIC};
use crate::limits::within_limits;
use crate::modular::Field;
use crate::polynomial::{Finished, Monomial, Polynomial, Term};
use crate::settings::{Output, Settings};
use crate::tensor::Context;
use crate::tensor::finish::{finish_whole, result_of_reduced};
use crate::tensor::read::Reader;
use crate::tensor::terms::{Gatherer, Reach, Spelled, free_indices, order, spell};

/// The most monomials that a search chooses among, and the most that their normal forms may have.
const CANDIDATES: usize = 400;
const ROWS: usize = 8 * CANDIDATES;

/// The search takes a symbolic dimension at this value, and what it finds is then solved exactly.
const SAMPLE_DIMENSION: i64 = 1_000_003;

/// A scalar with this many Weyl tensors and no derivative is reduced more quickly if it is read, as an
/// input would be. That is not so in a vacuum, where the general core drops each trace at once.
const MANY_WEYLS: usize = 5;

/// What is known of the input beside its normal form.
pub enum KnownInput {
    /// Its value as it was read.
    Read(Polynomial),
    /// Forms that take the place of the collected input.
    Changed(Vec<Polynomial>),
}

fn terms(expr: &Expr) -> usize {
    expr.args_of(Symbol::PLUS).map_or(1, <[_]>::len)
}

/// Each candidate needs its normal form, so costly terms get fewer.
fn most_candidates(term: &Contraction) -> usize {
    match (order(term), term.factors.iter().map(|factor| factor.derivatives).max()) {
        (..=10, _) => CANDIDATES,
        (..=18, Some(..=7)) => CANDIDATES / 4,
        _ => CANDIDATES / 16,
    }
}

/// The same term in other tensors, and with the indices of one factor in another order.
fn neighbours(traced: &Contraction, has_weyl: bool) -> Vec<Contraction> {
    let mut all = Vec::new();
    for (four, two) in [
        (Tensor::Riemann, Tensor::Ricci),
        (Tensor::Weyl, Tensor::Ricci),
        (Tensor::Weyl, Tensor::TraceFreeRicci),
        (Tensor::Riemann, Tensor::Einstein),
    ] {
        let mut other = traced.clone();
        for factor in other.factors.iter_mut().filter(|factor| factor.tensor.is_curvature()) {
            match factor.tensor.rank() {
                4 if has_weyl => factor.tensor = four,
                2 => factor.tensor = two,
                _ => {}
            }
        }
        all.push(other);
    }
    for (at, factor) in traced.factors.iter().enumerate() {
        let (start, rank) = (traced.start(at), factor.tensor.rank());
        if factor.tensor.is_curvature() && rank == 4 {
            let turns =
                rotation::terms(traced.names.clone(), start + CYCLIC.start..start + CYCLIC.end);
            all.extend(
                turns
                    .skip(1)
                    .map(|(names, _)| Contraction { names, factors: traced.factors.clone() }),
            );
        }
        for slot in start + rank.max(1)..start + factor.slots() {
            all.push(traced.clone());
            all.last_mut().expect("just pushed").names.swap(slot - 1, slot);
        }
    }
    all
}

pub fn shortest_of(
    context: &Context,
    input: &Expr,
    normal: Finished,
    known: KnownInput,
) -> Result<Expr> {
    let written = context.write(normal.clone())?;
    if normal.len() <= 1 {
        return Ok(written);
    }
    // The notices are those of the normal form.
    let settings =
        [Output::Ricci, Output::Weyl].map(|output| Settings { output, ..context.settings.clone() });
    let (quiet, weyl) = (
        context.variant(&settings[0], context.given.clone())?,
        context.variant(&settings[1], context.given.clone())?,
    );
    let collected = |expr: &Expr| within_limits(Reader::keeping_tensors(&quiet).polynomial(expr));
    let (mut forms, read) = match known {
        KnownInput::Changed(forms) => (forms, None),
        KnownInput::Read(sum) => (Vec::from_iter(collected(input)?), Some(sum)),
    };
    // Nothing is shorter than one term.
    if forms.iter().all(|form| form.len() > 1) {
        let in_weyl =
            || within_limits(answer(&weyl, input))?.map_or(Ok(None), |own| collected(&own));
        // A Weyl form that is too long to win or to give candidates is at most a start for the search.
        let is_put_off = match read.filter(|_| forms.iter().any(|form| form.len() <= CANDIDATES)) {
            Some(sum) => is_weyl_form_longer(&quiet, &sum, CANDIDATES)?,
            None => false,
        };
        forms.extend(collected(&written)?);
        if !is_put_off {
            forms.extend(in_weyl()?);
        }
        let last_start = || if is_put_off { in_weyl() } else { Ok(None) };
        forms.extend(within_limits(search(&quiet, &forms, last_start, &normal))?.flatten());
    }
    let mut results = vec![(normal.len(), written)];
    for form in forms {
        let length = form.len();
        results.extend(within_limits(result_of_reduced(&quiet, form))?.map(|expr| (length, expr)));
    }
    let shortest = results.into_iter().min_by_key(|(length, expr)| (terms(expr), *length));
    Ok(shortest.expect("there is the normal form").1)
}

/// The monomials of the shorter `forms`, and then their neighbours.
fn all_candidates(context: &Context, forms: &[Polynomial]) -> Result<Vec<Monomial>> {
    let spell = |monomial: &Monomial| {
        let term = Term { monomial: monomial.clone(), coefficient: 1.into() };
        spell(context, &term, &free_indices(monomial), Reach::Invariants)
    };
    let (mut candidates, mut most) = (Vec::new(), CANDIDATES);
    for form in forms.iter().sorted_by_key(|form| form.len()) {
        for (monomial, _) in form.iter().take(most) {
            most = most.min(most_candidates(&spell(monomial)?.tensors));
        }
        if candidates.len() + form.len() <= most {
            candidates.extend(form.iter().map(|(monomial, _)| monomial.clone()).sorted());
        }
    }
    let (mut gatherer, mut near) = (Gatherer::new(context)?, Vec::new());
    for monomial in &candidates {
        let (Spelled { scalar, tensors }, free) = (spell(monomial)?, free_indices(monomial));
        for tensors in neighbours(&tensors.contract_traces().0, context.geometry.has_weyl()) {
            let Some(mut term) =
                gatherer.term(Spelled { scalar: scalar.clone(), tensors }, &free)?
            else {
                continue;
            };
            near.push(std::mem::take(&mut term.monomial));
        }
    }
    Ok(candidates.into_iter().chain(near).unique().take(most).collect())
}

/// The `monomials` with their values. It falls back as soon as those have too many terms with the
/// `normal` form, so the costly ones, which have most Weyl tensors, come last.
fn with_values(
    context: &Context,
    monomials: &[Monomial],
    normal: &Polynomial,
) -> Result<Vec<Candidate>> {
    let weyls = |monomial: &Monomial| -> usize {
        let parts = monomial.scalars.bases().filter_map(|atom| atom.component());
        parts.filter(|own| own.free.is_empty()).map(|own| own.contraction.count(Tensor::Weyl)).sum()
    };
    let rows: FxHashSet<_> = normal.iter().map(|(monomial, _)| monomial.clone()).collect();
    let rows = Mutex::new(rows);
    let candidate = |&(at, monomial): &(usize, &Monomial), context: &Context| {
        let name = Polynomial::of(Term { monomial: monomial.clone(), coefficient: 1.into() });
        let parts = monomial.scalars.bases().filter_map(|atom| atom.component());
        let is_algebraic =
            parts.flat_map(|own| &own.contraction.factors).all(|own| own.derivatives == 0);
        let sum = match weyls(monomial) >= MANY_WEYLS && is_algebraic && !context.settings.vacuum {
            true => context.polynomial(&result_of_reduced(context, name.clone())?)?,
            false => name.clone(),
        };
        let value = finish_whole(context, sum)?.into_inner();
        let mut rows = rows.lock().unwrap_or_else(PoisonError::into_inner);
        rows.extend(value.iter().map(|(monomial, _)| monomial.clone()));
        match rows.len() {
            ..=ROWS => Ok((at, Candidate { value, name })),
            _ => Err(Error::stopped(Stop::FallBack, "the candidates have too many terms")),
        }
    };
    let cheap_first =
        monomials.iter().enumerate().sorted_by_key(|(_, own)| weyls(own)).collect_vec();
    let found = context.map_shared(&cheap_first, true, "shorter forms", candidate)?;
    Ok(found.into_iter().sorted_by_key(|(at, _)| *at).map(|(_, candidate)| candidate).collect())
}

/// A sum of few candidates that has this `normal` form. The search starts from each of the `forms`,
/// and then from `last_start`, unless what it has is known to be least.
fn search(
    context: &Context,
    forms: &[Polynomial],
    last_start: impl FnOnce() -> Result<Option<Polynomial>>,
    normal: &Polynomial,
) -> Result<Option<Polynomial>> {
    if normal.len() > ROWS {
        return Ok(None);
    }
    let candidates = with_values(context, &all_candidates(context, forms)?, normal)?;
    let values = || candidates.iter().map(|candidate| &candidate.value).chain([normal]);
    let monomials = values().flat_map(Polynomial::iter).map(|(monomial, _)| monomial).unique();
    let rows: FxHashMap<_, usize> = monomials.sorted().zip(0..).collect();
    let field = Field::solving()[0];
    let residues = |value: &Polynomial| {
        let mut column = vec![0; rows.len()];
        for (monomial, coefficient) in value.iter() {
            column[rows[monomial]] = field.rational(&coefficient.at(&SAMPLE_DIMENSION.into())?)?;
        }
        Some(column)
    };
    let Some(columns) = values().map(residues).collect::<Option<Vec<_>>>() else {
        return Ok(None);
    };
    let from = |form: &Polynomial| {
        let is_own = |candidate: &Candidate| {
            candidate.name.iter().all(|(monomial, _)| form.contains(monomial))
        };
        let tableau = Tableau::new(
            field,
            columns.clone(),
            &candidates.iter().positions(is_own).collect_vec(),
        );
        let Some(tableau) = tableau else { return Ok(None) };
        Ok(Some((tableau.least_support(), tableau.search(context.monitor)?)))
    };
    let supports: Vec<_> = forms.par_iter().map(from).collect::<Result<_>>()?;
    let mut supports = supports.into_iter().flatten().collect_vec();
    if !supports.is_empty()
        && supports.iter().all(|(least, support)| support.len() > *least)
        && let Some(form) = last_start()?
    {
        supports.extend(from(&form)?);
    }
    let mut spanned = Spanned::new(context.monitor);
    for at in supports.into_iter().map(|(_, own)| own).min_by_key(Vec::len).unwrap_or_default() {
        spanned.insert(candidates[at].clone())?;
    }
    let (names, remainder) = spanned.express(normal.clone())?;
    Ok(remainder.is_zero().then_some(names))
}

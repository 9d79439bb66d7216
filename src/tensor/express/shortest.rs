//! A short form: the least of the collected input, the normal forms in Ricci and in Weyl tensors,
//! and what exchanging their terms for one another and for their neighbours finds.

use itertools::Itertools;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::answer;
use super::combination::{Candidate, Spanned};
use super::exchange::Tableau;
use crate::canonical::{Contraction, Tensor};
use crate::error::Result;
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

/// `known` forms take the place of the collected input.
pub fn shortest_of(
    context: &Context,
    input: &Expr,
    normal: Finished,
    known: Option<Vec<Polynomial>>,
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
    let mut forms = match known {
        Some(known) => known,
        None => Vec::from_iter(collected(input)?),
    };
    // Nothing is shorter than one term.
    if forms.iter().all(|form| form.len() > 1) {
        let in_weyl = within_limits(answer(&weyl, input))?;
        for expr in [&written].into_iter().chain(&in_weyl) {
            forms.extend(collected(expr)?);
        }
        forms.extend(within_limits(search(&quiet, &forms, &normal))?.flatten());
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

/// A sum of few candidates that has this `normal` form.
fn search(
    context: &Context,
    forms: &[Polynomial],
    normal: &Polynomial,
) -> Result<Option<Polynomial>> {
    if normal.len() > ROWS {
        return Ok(None);
    }
    let candidate = |monomial: &Monomial, context: &Context| {
        let name = Polynomial::of(Term { monomial: monomial.clone(), coefficient: 1.into() });
        Ok(Candidate { value: finish_whole(context, name.clone())?.into_inner(), name })
    };
    let candidates =
        context.map_shared(&all_candidates(context, forms)?, true, "shorter forms", candidate)?;
    let values = || candidates.iter().map(|candidate| &candidate.value).chain([normal]);
    let monomials = values().flat_map(Polynomial::iter).map(|(monomial, _)| monomial).unique();
    let rows: FxHashMap<_, usize> = monomials.sorted().zip(0..).collect();
    if rows.len() > ROWS {
        return Ok(None);
    }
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
        tableau.map(|tableau| tableau.search(context.monitor)).transpose()
    };
    let supports: Vec<_> = forms.par_iter().map(from).collect::<Result<_>>()?;
    let mut spanned = Spanned::new(context.monitor);
    for at in supports.into_iter().flatten().min_by_key(Vec::len).unwrap_or_default() {
        spanned.insert(candidates[at].clone())?;
    }
    let (names, remainder) = spanned.express(normal.clone())?;
    Ok(remainder.is_zero().then_some(names))
}

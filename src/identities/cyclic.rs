//! The cyclic identity R_abcd + R_acdb + R_adbc = 0 (the paper's step B).
//!
//! It permutes slots within one factor, so it never leaves a contraction's family. Each family is
//! solved alone, for the store or on demand.

use std::sync::Arc;

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::eliminate::Eliminator;
use crate::canonical::{Canonical, Canonicaliser};
use crate::catalog::{Case, CaseId, Catalog, Family, Label, families, published_order};
use crate::error::Result;
use crate::monitor::Monitor;
use crate::polynomial::{Invariant, Product};
use crate::sharing::each;
use crate::store::Equation;

/// The degree to which every family is solved on demand.
pub const DEGREE: usize = 10;

/// From this many states in all, threads share the families.
const MANY_STATES: usize = 5_000;

/// Columns are the family's members.
fn solve(family: &Family, monitor: &dyn Monitor) -> Result<Eliminator> {
    let states = &family.states;
    let mut relations = Vec::new();
    for step in (0..).map(|digit| 3usize.pow(digit)).take_while(|&step| step < states.len()) {
        for first in (0..states.len()).filter(|state| (state / step).is_multiple_of(3)) {
            let term = |(member, sign): (u32, i8)| (sign != 0).then_some((member, sign));
            let mut terms = [0, 1, 2].map(|turn| term(states[first + turn * step]));
            terms.sort_unstable_by(|a, b| b.cmp(a));
            relations.push(terms);
        }
    }
    relations.sort_unstable();
    relations.dedup();
    let mut eliminator = Eliminator::new(family.members.len());
    for terms in relations {
        monitor.check()?;
        eliminator.add(
            terms.into_iter().flatten().map(|(member, sign)| (member, i64::from(sign).into())),
        );
    }
    Ok(eliminator)
}

/// The catalog of a case, and the equations of its dependent labels.
pub fn derive(case: CaseId, monitor: &dyn Monitor) -> Result<(Catalog, Vec<Equation>)> {
    let mut solved = Vec::new();
    families(case.case(), monitor, |family| {
        solved.push((solve(&family, monitor)?, family.members));
        Ok(())
    })?;
    let catalog = Catalog::new(&sorted(solved.iter().flat_map(|(_, members)| members).cloned()));
    let equations = solved.into_iter().flat_map(|(eliminator, members)| {
        eliminator.equations(|member| {
            let position = catalog.position(members[member as usize].list()).expect("catalogued");
            Invariant::Label(Label { case, position }).into()
        })
    });
    let equations = equations.collect();
    Ok((catalog, equations))
}

fn sorted(forms: impl Iterator<Item = Canonical>) -> Vec<Canonical> {
    let mut canonicaliser = Canonicaliser::default();
    forms.sorted_by_cached_key(|form| published_order(form, &mut canonicaliser)).collect()
}

/// The connected forms of a case without labels: all, or those that stay independent.
pub fn enumerate(case: &Case, independent: bool, monitor: &dyn Monitor) -> Result<Vec<Invariant>> {
    let mut forms = Vec::new();
    families(case, monitor, |family| {
        let solved = independent.then(|| solve(&family, monitor)).transpose()?;
        let is_kept = |member| solved.as_ref().is_none_or(|solved| solved.is_free(member));
        forms
            .extend((0..).zip(family.members).filter(|(at, _)| is_kept(*at)).map(|(_, form)| form));
        Ok(())
    })?;
    Ok(sorted(forms.into_iter()).into_iter().map(|form| Invariant::Form(Arc::new(form))).collect())
}

/// The equations of those `forms` that are dependent. A family that is much larger than those of
/// [`DEGREE`] is left unsolved.
pub fn on_demand(forms: &[&Canonical], monitor: &dyn Monitor) -> Result<Vec<Equation>> {
    let (mut alike, mut total) = (FxHashMap::<_, Vec<&Canonical>>::default(), 0);
    for &form in forms {
        let contraction = form.contraction();
        let states = 3usize.saturating_pow(Family::free_factors(&contraction).len() as u32);
        let work = states.saturating_mul(form.factors().len());
        if states > 1 && work <= 2 * DEGREE * 3usize.pow(DEGREE as u32) {
            monitor.check()?;
            alike.entry(Family::fingerprint(&contraction)).or_default().push(form);
            total += states;
        }
    }
    let alike = alike.into_values().collect_vec();
    let of_group = |forms: &Vec<&Canonical>| equations_of(forms, monitor);
    let equations = match total {
        ..MANY_STATES => alike.iter().map(of_group).collect(),
        _ => each(&alike, "cyclic identity", monitor, of_group),
    };
    Ok(equations?.into_iter().flatten().collect())
}

/// Solves each family of the `forms` once.
fn equations_of(forms: &[&Canonical], monitor: &dyn Monitor) -> Result<Vec<Equation>> {
    let mut canonicaliser = Canonicaliser::default();
    let mut pending: FxHashSet<&Canonical> = forms.iter().copied().collect();
    let mut equations = Vec::new();
    for &form in forms {
        if !pending.contains(form) {
            continue;
        }
        let family = Family::of(&form.contraction(), &mut canonicaliser, monitor)?;
        let mut solved = solve(&family, monitor)?;
        let product = |member: u32| {
            Product::from(Invariant::Form(Arc::new(family.members[member as usize].clone())))
        };
        for (member, form) in (0..).zip(&family.members) {
            if pending.remove(form) && !solved.is_free(member) {
                let right = solved.reduce([(member, 1.into())]);
                equations.push((
                    product(member),
                    right.into_iter().map(|(m, n)| (product(m), n)).collect(),
                ));
            }
        }
    }
    Ok(equations)
}

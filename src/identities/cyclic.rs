//! The cyclic identity R_abcd + R_acdb + R_adbc = 0 (the paper's step B).
//!
//! It permutes slots within one factor, so it never leaves a contraction's family. Each family is
//! solved alone, for the store or on demand.

use std::sync::{Arc, Mutex, PoisonError};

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

/// Families are kept until they have this many members in all, which take about 100 MiB.
const KEPT_MEMBERS: usize = 300_000;

struct SolvedFamily {
    members: Vec<Canonical>,
    eliminator: Eliminator,
}

impl SolvedFamily {
    /// `None` if `member` is independent.
    fn equation(&self, member: u32) -> Option<Equation> {
        let product =
            |at: u32| Product::from(Invariant::Form(Arc::new(self.members[at as usize].clone())));
        (!self.eliminator.is_free(member)).then(|| {
            let right = self.eliminator.reduce_noting([(member, 1.into())], |_, _, _| {});
            (product(member), right.into_iter().map(|(at, n)| (product(at), n)).collect())
        })
    }
}

type ByFingerprint = FxHashMap<[u64; 6], Vec<Arc<SolvedFamily>>>;

/// Families that were solved on demand, and the number of their members.
#[derive(Default)]
pub struct SolvedFamilies(Mutex<(ByFingerprint, usize)>);

impl SolvedFamilies {
    fn with(&self, fingerprint: [u64; 6]) -> Vec<Arc<SolvedFamily>> {
        let kept = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        kept.0.get(&fingerprint).cloned().unwrap_or_default()
    }

    fn keep(&self, fingerprint: [u64; 6], family: &Arc<SolvedFamily>) {
        let (kept, members) = &mut *self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if *members < KEPT_MEMBERS {
            *members += family.members.len();
            kept.entry(fingerprint).or_default().push(family.clone());
        }
    }
}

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
pub fn on_demand(
    forms: &[&Canonical],
    kept: Option<&SolvedFamilies>,
    monitor: &dyn Monitor,
) -> Result<Vec<Equation>> {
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
    let alike = alike.into_iter().collect_vec();
    let of_group = |(fingerprint, forms): &(_, Vec<&Canonical>)| {
        equations_of(*fingerprint, forms, kept, monitor)
    };
    let equations = match total {
        ..MANY_STATES => alike.iter().map(of_group).collect(),
        _ => each(&alike, "cyclic identity", monitor, of_group),
    };
    Ok(equations?.into_iter().flatten().collect())
}

/// Solves each family of the `forms` once. They all have this `fingerprint`.
fn equations_of(
    fingerprint: [u64; 6],
    forms: &[&Canonical],
    kept: Option<&SolvedFamilies>,
    monitor: &dyn Monitor,
) -> Result<Vec<Equation>> {
    let mut canonicaliser = Canonicaliser::default();
    let mut known = kept.map_or_else(Vec::new, |kept| kept.with(fingerprint));
    let (mut pending, mut equations) = (forms.to_vec(), Vec::new());
    while let Some(&first) = pending.first() {
        let is_own = known.is_empty();
        let family = match known.pop() {
            Some(family) => family,
            None => {
                let family = Family::of(&first.contraction(), &mut canonicaliser, monitor)?;
                let (eliminator, members) = (solve(&family, monitor)?, family.members);
                let family = Arc::new(SolvedFamily { members, eliminator });
                kept.inspect(|kept| kept.keep(fingerprint, &family));
                family
            }
        };
        let wanted: FxHashSet<&Canonical> = pending.iter().copied().collect();
        let found = family.members.iter().positions(|form| wanted.contains(form)).collect_vec();
        let done: FxHashSet<_> = found.iter().map(|&at| &family.members[at]).collect();
        pending.retain(|form| !(done.contains(form) || is_own && *form == first));
        equations.extend(found.into_iter().filter_map(|member| family.equation(member as u32)));
    }
    Ok(equations)
}

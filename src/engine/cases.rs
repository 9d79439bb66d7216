//! The invariants and labels of one case.

use crate::catalog::{Case, Label, random};
use crate::error::{Error, ErrorKind, Result};
use crate::expr::Expr;
use crate::monitor::{Monitor, Unwatched};
use crate::polynomial::{Invariant, Polynomial};
use crate::settings::{Modulo, Settings};
use crate::store::Store;
use crate::tensor::{
    Context, labelled, vanishes_in_vacuum, write_contraction, write_invariants, write_label,
};
use fastrand::Rng;
use rayon::prelude::*;

/// The highest order whose cases are listed.
const LISTED_ORDER: usize = 40;

/// The context in which to list the invariants of `case`.
fn listing<'a>(
    case: &Case,
    settings: &'a Settings,
    monitor: &'a dyn Monitor,
) -> Result<Context<'a>> {
    let context = Context::new(None, settings, monitor)?;
    if settings.modulo != Modulo::Nothing || !settings.given.is_empty() {
        let message = "given equations and total derivatives link one case to others";
        return Err(Error::new(ErrorKind::Option, message).with_help("list a whole order instead"));
    }
    if case.is_dual() && !context.has_duals() {
        return Err(Error::new(
            ErrorKind::Undefined,
            "dual invariants exist in four dimensions only",
        ));
    }
    Ok(context)
}

/// The connected invariants of `case` that are independent at the level of `settings`.
pub fn basis(case: &Case, settings: &Settings, monitor: &dyn Monitor) -> Result<Vec<Expr>> {
    let context = listing(case, settings, monitor)?;
    let mut members = Vec::new();
    for invariant in context.reducer.independent(case)? {
        if !context.reducer.is_settled(&invariant.clone().into()) {
            let message = format!(
                "the identities of {case} are not known in dimension {}",
                settings.dimension
            );
            return Err(
                Error::new(ErrorKind::Limit, message).with_help("list it at level `commutation`")
            );
        }
        if !(settings.vacuum && vanishes_in_vacuum(&context, &invariant)?) {
            members.push(invariant);
        }
    }
    write_invariants(&context, &members)
}

/// `label -> value` for each label of `case` that is dependent at the level of `settings`.
pub fn rules(case: &Case, settings: &Settings, monitor: &dyn Monitor) -> Result<Vec<Expr>> {
    let (context, id) = (listing(case, settings, monitor)?, labelled(case)?);
    let independent = context.reducer.independent(case)?;
    let labels = (0..max_index(case)? as u32).into_par_iter().with_min_len(64);
    let labels = labels.map(|position| Label { case: id, position });
    let rule = |label| {
        let value = context.result(Polynomial::of(Invariant::Label(label)))?;
        Ok(Expr::rule(write_label(&context, label), value))
    };
    labels
        .filter(|&label| independent.binary_search(&Invariant::Label(label)).is_err())
        .map(rule)
        .collect()
}

/// The number of labels of `case`.
pub fn max_index(case: &Case) -> Result<usize> {
    Ok(Store::shipped()?.catalog(labelled(case)?)?.len())
}

/// The cases of one order, those with more factors first.
pub fn cases(order: usize, dual: bool) -> Result<Vec<Case>> {
    if order > LISTED_ORDER {
        return Err(Error::new(
            ErrorKind::Limit,
            format!("cases are listed to order {LISTED_ORDER}"),
        ));
    }
    Ok(Case::all(order, dual))
}

/// A uniformly random contraction of the factors of `case`. It may vanish, or be a product.
pub fn random_monomial(case: &Case, seed: u64, settings: &Settings) -> Result<Expr> {
    let contraction = random::contraction(&case.factors(), &mut Rng::with_seed(seed));
    Ok(write_contraction(&listing(case, settings, &Unwatched)?, &contraction))
}

/// The number of independent scalars of an algebraic `case`, products included.
pub fn count_normal_forms(
    case: &Case,
    settings: &Settings,
    monitor: &dyn Monitor,
) -> Result<usize> {
    let reducer = listing(case, settings, monitor)?.reducer;
    Ok(reducer.normal_forms(case.order(), case.is_dual(), false)?.len())
}

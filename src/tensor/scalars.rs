//! The way to the scalar core, under the signs and the vacuum of this call.

use rustc_hash::FxHashSet;

use super::Context;
use crate::error::Result;
use crate::polynomial::{Atom, Invariant, Polynomial};
use crate::settings::Level;

/// The normal form under this call's signs.
pub fn reduce_scalars(context: &Context, sum: Polynomial) -> Result<Polynomial> {
    reduce_scalars_at(context, context.settings.level, sum)
}

pub fn reduce_scalars_at(
    context: &Context,
    level: Level,
    mut sum: Polynomial,
) -> Result<Polynomial> {
    context.geometry.convert(&mut sum)?;
    let mut reduced =
        context.reducer.at(level).remembering(context.findings.as_deref()).reduce(sum)?;
    context.geometry.convert(&mut reduced)?;
    Ok(reduced)
}

/// Drops the terms that have a Ricci tensor. A basis takes traced invariants first, so what
/// vanishes in a vacuum has a normal form of such terms only.
pub fn impose_vacuum(context: &Context, sum: &mut Polynomial) -> Result<()> {
    if !context.settings.vacuum {
        return Ok(());
    }
    let mut vanishing = FxHashSet::default();
    for invariant in sum.invariants() {
        if vanishes_in_vacuum(context, invariant)? {
            vanishing.insert(invariant.clone());
        }
    }
    sum.retain(|monomial, _| !monomial.invariants.bases().any(|i| vanishing.contains(i)));
    Ok(())
}

pub fn vanishes_in_vacuum(context: &Context, invariant: &Invariant) -> Result<bool> {
    Ok(!context.geometry.has_weyl() || context.store.contraction(invariant)?.traced_factors(1) > 0)
}

/// Makes each invariant of `sum` an [`Atom::Finished`], which the scalar core leaves alone.
pub fn finished(sum: Polynomial) -> Result<Polynomial> {
    let mut finished = Polynomial::with_capacity(sum.len());
    for mut term in sum.into_terms() {
        for (invariant, copies) in std::mem::take(&mut term.monomial.invariants).iter() {
            term.multiply_atom(&Atom::Finished(invariant.clone()), copies);
        }
        finished.push(term)?;
    }
    Ok(finished)
}

//! Applies the identities of both cores, and writes the invariants as the output has them.

use super::Context;
use super::general::reduce_general;
use super::scalars::{impose_vacuum, reduce_scalars};
use super::unfinish::{shows_twins, unfinished};
use super::weyl;
use crate::error::Result;
use crate::expr::{Expr, Symbol};
use crate::polynomial::{Atom, Finished, Polynomial, Term};
use crate::reduce::{is_ansatz, map_ansatz};

/// Applies the identities to a product of finished polynomials.
pub fn reduced_again(context: &Context, sum: Finished) -> Result<Finished> {
    as_shown(context, reduce_and_impose(context, unfinished(context, sum)?)?)
}

/// The normal form, with the vacuum and the given equations imposed.
pub fn reduce_and_impose(context: &Context, mut sum: Polynomial) -> Result<Polynomial> {
    reduce_general(context, &mut sum)?;
    if sum.invariants().next().is_some() {
        impose_vacuum(context, &mut sum)?;
        sum = reduce_scalars(context, sum)?;
        impose_vacuum(context, &mut sum)?;
    }
    Ok(sum)
}

/// A normal form in the invariants of the output.
pub fn as_shown(context: &Context, sum: Polynomial) -> Result<Finished> {
    let shown = match shows_twins(context) && is_ansatz(&sum) {
        true => map_ansatz(sum, context.monitor, |sum| each_as_shown(context, sum)),
        false => each_as_shown(context, sum),
    };
    shown.map(Finished::assume)
}

fn each_as_shown(context: &Context, mut sum: Polynomial) -> Result<Polynomial> {
    if shows_twins(context) {
        weyl::rewrite(context, &mut sum)?;
    }
    spell_out_dimension(context, &mut sum)?;
    let is_finished = |atom: &Atom| matches!(atom, Atom::Finished(_));
    for mut term in sum.take_terms(|monomial| monomial.scalars.bases().any(is_finished)) {
        for (atom, exponent) in term.monomial.scalars.take(is_finished).iter() {
            if let Atom::Finished(invariant) = atom {
                term.monomial.invariants.multiply_by(invariant.clone(), exponent);
            }
        }
        sum.push(term)?;
    }
    Ok(sum)
}

/// Writes a dimension such as `p + q` out in the coefficients, so that it cancels against the
/// input's own p and q.
fn spell_out_dimension(context: &Context, sum: &mut Polynomial) -> Result<()> {
    let variable = &context.geometry.variable;
    if !variable.head().is_some_and(Symbol::is_structural) {
        return Ok(());
    }
    for Term { monomial, coefficient } in std::mem::take(sum).into_terms() {
        let (number, factors) = coefficient.factors(variable);
        let term = Term { monomial, coefficient: number.into() };
        sum.add_multiple(&context.polynomial(&Expr::product(factors))?, &term)?;
    }
    Ok(())
}

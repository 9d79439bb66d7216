//! The way back from a finished polynomial to one that can be computed with.

use super::Context;
use super::weyl;
use crate::error::Result;
use crate::polynomial::{Atom, Finished, Polynomial, Twins};
use crate::settings::Output;

/// Undoes `finish`: Weyl invariants go back to Riemann ones, and 1/R to an atom.
pub fn unfinished(context: &Context, sum: Finished) -> Result<Polynomial> {
    let mut sum = sum.into_inner();
    for mut term in sum.take_terms(|monomial| monomial.invariants.iter().any(|(_, n)| n < 0)) {
        for (invariant, exponent) in std::mem::take(&mut term.monomial.invariants).iter() {
            match exponent {
                ..0 => term.multiply_atom(&Atom::Finished(invariant.clone()), exponent),
                _ => term.monomial.invariants.multiply_by(invariant.clone(), exponent),
            }
        }
        sum.push(term)?;
    }
    if shows_twins(context) { weyl::expand_twins(context, Twins(sum)) } else { Ok(sum) }
}

/// Whether the invariants of a result stand for their twins. In a vacuum Weyl is Riemann, so the
/// two need no converting.
pub fn shows_twins(context: &Context) -> bool {
    context.settings.output == Output::Weyl && !context.settings.vacuum
}

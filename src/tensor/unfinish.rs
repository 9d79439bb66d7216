//! The way back from a finished polynomial to one that can be computed with.

use super::Context;
use super::weyl;
use crate::error::Result;
use crate::polynomial::{Atom, Polynomial};
use crate::settings::Output;

/// A finished polynomial, as reading it would give it.
pub fn unfinished(context: &Context, mut sum: Polynomial) -> Result<Polynomial> {
    for mut term in sum.take_terms(|monomial| monomial.invariants.iter().any(|(_, n)| n < 0)) {
        for (invariant, exponent) in std::mem::take(&mut term.monomial.invariants).iter() {
            match exponent {
                ..0 => term.multiply_atom(&Atom::Finished(invariant.clone()), exponent),
                _ => term.monomial.invariants.multiply_by(invariant.clone(), exponent),
            }
        }
        sum.push(term)?;
    }
    if shows_twins(context) {
        weyl::expand_twins(context, &mut sum)?;
    }
    Ok(sum)
}

/// In a vacuum each invariant is its twin.
pub fn shows_twins(context: &Context) -> bool {
    context.settings.output == Output::Weyl && !context.settings.vacuum
}

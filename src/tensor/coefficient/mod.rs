//! One form for the scalars that multiply invariants: fractions, roots and other powers.
//!
//! A sum in a denominator, and a power that is not whole, are atoms that remember their
//! [`Structure`]. Reading only multiplies them. Their relations are applied here, to a polynomial
//! whose invariants are already those of the result.

mod fraction;
mod ground;
mod radical;
mod tidy;
mod variables;

use std::collections::BTreeSet;

use super::Context;
use super::normal::reduced_again;
use super::write::{repeated_nodes, write_terms};
use crate::error::{Error, ErrorKind, Result, Stop};
use crate::expr::Expr;
use crate::limits::{self, Budget, if_unique};
use crate::notice::Notice;
use crate::polynomial::{Atom, Enclosed, Finished, Polynomial, Structure, Term};

/// Arithmetic on finished polynomials, within one budget.
struct Algebra<'a> {
    context: &'a Context<'a>,
    budget: Budget<'a>,
}

/// The sum that `atom` stands for.
fn as_sum(atom: &Atom) -> Option<&Polynomial> {
    match atom.enclosed()?.structure()? {
        Structure::Bracket(value) => Some(value),
        Structure::Power(..) => None,
    }
}

/// The base and the exponent of `atom`.
pub(super) fn as_power(atom: &Atom) -> Option<(&Enclosed, &Polynomial)> {
    match atom.enclosed()?.structure()? {
        Structure::Power(base, exponent) => Some((base, exponent)),
        Structure::Bracket(_) => None,
    }
}

fn value_of(bracket: &Enclosed) -> &Polynomial {
    match bracket.structure() {
        Some(Structure::Bracket(value)) => value,
        _ => unreachable!("a base is a bracket"),
    }
}

fn has_structure(sum: &Polynomial) -> bool {
    sum.atoms().filter_map(Atom::enclosed).any(|expr| expr.structure().is_some())
}

/// Whether the arithmetic of `atom` can bring invariants into a term.
fn holds_curvature(atom: &Atom) -> bool {
    let inside = as_sum(atom).or_else(|| Some(value_of(as_power(atom)?.0)));
    inside.is_some_and(|inside| {
        inside.invariants().next().is_some()
            || limits::with_stack(|| inside.atoms().any(holds_curvature))
    })
}

fn no_unique_form() -> Error {
    Error::stopped(Stop::NotUnique, "a coefficient has no unique form")
}

impl<'a> Algebra<'a> {
    fn new(context: &'a Context<'a>, terms: usize) -> Self {
        Self { context, budget: Budget::for_coefficients(context.monitor, terms) }
    }

    fn write(&self, value: Polynomial) -> Result<Expr> {
        self.budget.spend(value.len())?;
        let tidy = if_unique(limits::with_stack(|| self.tidied(value.clone())))?;
        write_terms(self.context, tidy.unwrap_or(value))
    }

    fn bracket(&self, value: Polynomial) -> Result<Enclosed> {
        let expr = self.write(value.clone())?;
        let bracket = Enclosed::with_structure(expr, Structure::Bracket(value));
        self.budget.spend(bracket.nodes() / 16)?;
        Ok(bracket)
    }

    fn times(&self, a: &Polynomial, b: &Polynomial) -> Result<Polynomial> {
        self.budget.spend(a.len().max(b.len()))?;
        self.with_merged_powers(a.times(b, &self.budget)?)
    }

    /// Applies the identities to a product of finished polynomials.
    fn reduced(&self, sum: Polynomial) -> Result<Polynomial> {
        reduced_again(self.context, Finished::assume(sum)).map(Finished::into_inner)
    }

    /// The unique form, if invariants are taken as independent.
    fn normal(&self, sum: Polynomial) -> Result<Polynomial> {
        limits::with_stack(|| self.in_lowest_terms(self.with_merged_powers(sum)?))
    }

    /// Whether `sum` vanishes by the identities that products of invariants obey.
    fn vanishes(&self, sum: &Polynomial) -> Result<bool> {
        Ok(sum.len() > 1 && self.cleared(sum)?.0.is_zero())
    }

    /// Whether no identity applies to `sum` or to its denominators.
    fn is_reduced(&self, sum: &Polynomial) -> Result<bool> {
        let atoms: BTreeSet<_> = sum.atoms().collect();
        for part in atoms.into_iter().filter_map(as_sum).chain([sum]) {
            if self.reduced(part.clone())? != *part {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

/// Gives the coefficients of a sum of finished invariants their unique form. Where that fails,
/// it says so and keeps the value.
pub(super) fn with_normal_coefficients(context: &Context, sum: Finished) -> Result<Finished> {
    let divides_by_invariant = |sum: &Polynomial| {
        sum.iter().any(|(monomial, _)| monomial.invariants.iter().any(|(_, n)| n < 0))
    };
    if !has_structure(&sum) && !divides_by_invariant(&sum) {
        return Ok(sum);
    }
    let mut sum = sum.into_inner();
    let algebra = || Algebra::new(context, sum.len());
    let (for_powers, for_fractions, for_zero) = (algebra(), algebra(), algebra());
    let is_curved = sum.atoms().any(holds_curvature);
    let mut is_unique = false;
    if let Some(merged) = if_unique(for_powers.with_merged_powers(sum.clone()))? {
        sum = if is_curved && merged != sum { for_powers.reduced(merged)? } else { merged };
        let attempt = for_fractions.in_lowest_terms(sum.clone()).and_then(|lowest| {
            limits::check_repetition(repeated_nodes(&lowest))?;
            let is_reduced = !is_curved || lowest == sum || for_fractions.is_reduced(&lowest)?;
            if is_reduced { Ok(lowest) } else { Err(no_unique_form()) }
        });
        if let Some(lowest) = if_unique(attempt)? {
            (sum, is_unique) = (lowest, true);
        }
    }
    if (is_curved || divides_by_invariant(&sum))
        && if_unique(for_zero.vanishes(&sum))? == Some(true)
    {
        return Ok(Finished::default());
    }
    if !is_unique {
        let culprit = sum.atoms().filter_map(Atom::enclosed).filter(|e| e.structure().is_some());
        context.notify(Notice::CoefficientNotReduced, culprit.min().map(|expr| &**expr));
    }
    Ok(Finished::assume(sum))
}

/// A finished sum, with its powers and fractions as people write them. It can only be written.
pub(super) fn with_tidy_coefficients(context: &Context, sum: Finished) -> Result<Polynomial> {
    let sum = sum.into_inner();
    if !has_structure(&sum) {
        return Ok(sum);
    }
    Ok(if_unique(Algebra::new(context, sum.len()).tidied(sum.clone()))?.unwrap_or(sum))
}

/// `value` times its denominators. It vanishes just if `value` does.
pub(super) fn numerator_of(context: &Context, value: Finished) -> Result<Finished> {
    Ok(Finished::assume(Algebra::new(context, value.len()).cleared(&value)?.0))
}

/// One over `value`.
pub(super) fn reciprocal_of(context: &Context, value: Finished) -> Result<Finished> {
    if value.is_zero() {
        let message = "division by zero: this denominator simplifies to 0";
        return Err(Error::new(ErrorKind::Undefined, message));
    }
    let reciprocal = if_unique(Algebra::new(context, value.len()).reciprocal(&value))?;
    Ok(Finished::assume(match (reciprocal, value.as_term()) {
        (Some(reciprocal), _) => reciprocal,
        (None, Some(term)) => Polynomial::of(term.recip()?),
        (None, None) => {
            let expr = context.write(value.clone())?;
            let whole = Enclosed::with_structure(expr, Structure::Bracket(value.into_inner()));
            Polynomial::of(Term::from(Atom::Opaque(whole)).recip()?)
        }
    }))
}

/// A power whose exponent is no integer, in the form that reading gives.
pub(super) fn power_of(
    context: &Context,
    base: Finished,
    exponent: &Polynomial,
) -> Result<Polynomial> {
    let algebra = Algebra { context, budget: Budget::new(context.monitor) };
    algebra.raised(base.into_inner(), exponent)
}

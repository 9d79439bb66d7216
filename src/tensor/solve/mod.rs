//! The constants for which tensor equations hold.
//!
//! The terms of a normal form are independent, so a sum vanishes just if the constant coefficient of
//! each does. In `(c1/2 + c2) ∇R == 0` the one term is ∇R, and gives the condition `c1/2 + c2 == 0`.

mod conditions;
mod eliminate;
mod terms;

use self::conditions::Conditions;
use self::eliminate::{Eliminated, eliminate};
use super::Context;
use super::finish::finish_whole;
use crate::error::{Error, ErrorKind, Result, refusal};
use crate::expr::{Expr, Symbol};
use crate::notice::Notice;
use crate::polynomial::{Atom, Finished, Polynomial, Term};

/// What is asked of one expression.
pub enum Demand {
    Vanishes(Expr),
    /// No term has more than this many derivatives on one field. Curvature has two on the metric.
    HasFewDerivatives(Expr, usize),
}

/// After one of these, terms that were taken as independent may not be.
const DOUBTS: [Notice; 7] = [
    Notice::NotCurvatureScalar,
    Notice::NotMinimal,
    Notice::OtherGeometry,
    Notice::FunctionInAction,
    Notice::HiddenConsequence,
    Notice::CoefficientNotReduced,
    Notice::MoreSolutions,
];

/// A list of rules for those of the `unknowns` that the `demands` fix, or `False`. The later unknowns are
/// given in terms of the earlier.
pub fn solve(context: &Context, demands: &[Demand], unknowns: &[Expr]) -> Result<Expr> {
    let atoms = unknowns.iter().map(|unknown| atom_of(context, unknown)).collect::<Result<_>>()?;
    let mut conditions = Conditions::new(context, atoms);
    for demand in demands {
        let (expr, most) = match demand {
            Demand::Vanishes(expr) => (expr, None),
            Demand::HasFewDerivatives(expr, most) => (expr, Some(*most)),
        };
        let sum = finish_whole(context, context.polynomial(expr)?)?;
        conditions.add(sum, most).map_err(|error| error.or_at(expr.offset()))?;
    }
    let doubt = DOUBTS.into_iter().find(|&notice| context.has_notice(notice));
    let (rows, atoms) = conditions.into_rows();
    let Eliminated { values, obstacle, divisors } = eliminate(context, rows, atoms.len())?;
    if !divisors.is_empty() {
        context.notify(Notice::SpecialValues, Some(&Expr::list(divisors)));
    }
    if let Some(obstacle) = obstacle {
        if let Some(doubt) = doubt {
            let message = format!("no solution was found, but one cannot be ruled out: {doubt}");
            return Err(Error::new(ErrorKind::Limit, message));
        }
        let side =
            if obstacle.as_number().is_some() { 1.into() } else { context.write(obstacle)? };
        context.notify(Notice::NoSolution, Some(&Expr::call(Symbol::EQUAL, vec![side, 0.into()])));
        return Ok(Symbol::new("False").into());
    }
    if doubt.is_some() && !values.is_empty() {
        context.notify(Notice::MoreSolutions, None);
    }
    let rule = |(column, row): (usize, conditions::Condition)| {
        let mut value = Polynomial::default();
        for (other, entry) in row.into_iter().filter(|(other, _)| *other != column) {
            let mut factor = atoms.get(other).cloned().map_or_else(Term::one, Term::from);
            factor.negate_if(true);
            value.add_multiple(&entry, &factor)?;
        }
        let value = super::coefficient::with_normal_coefficients(context, Finished::assume(value))?;
        Ok(Expr::call(Symbol::RULE, vec![unknowns[column].clone(), context.write(value)?]))
    };
    values.into_iter().map(rule).collect::<Result<_>>().map(Expr::list)
}

/// `c1`, or a constant such as `c[1]`.
fn atom_of(context: &Context, unknown: &Expr) -> Result<Atom> {
    let term = context.quiet().polynomial(unknown).ok().and_then(|value| value.as_term());
    let is_bare = |term: &Term| term.coefficient == 1.into() && term.monomial.invariants.is_one();
    let atom = term.filter(is_bare).and_then(|term| term.monomial.scalars.as_single().cloned());
    match atom {
        Some(atom) if terms::can_be_unknown(context, &atom) => Ok(atom),
        _ => Err(refusal(format!("`{unknown}` cannot be solved for")).with_help(
            "an unknown is a constant such as `c1` or `c[1]`, and no dimension or sign",
        )),
    }
}

//! The public interface, a thin layer over the engine.

pub(crate) mod commands;
mod expression;
mod inventory;
mod naming;
mod options;
mod reading;

use std::sync::Arc;

pub use expression::Expression;
pub use options::{Options, TensorKind};

use self::reading::Reading;
use crate::catalog::Case;
use crate::engine;
use crate::error::Error;
use crate::monitor::{Monitor, Unwatched};
use crate::notice::Notice;
use crate::text::Statement;

/// What [`simplify`] returns.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Simplified {
    /// The reduced form, equal in value to the input.
    pub expression: Expression,
    /// Why the form may not be final. Each notice occurs at most once.
    pub notices: Vec<Notice>,
    /// The text of each notice, with the part of the expression that gave rise to it.
    pub remarks: Vec<String>,
}

/// Reduces every curvature scalar in `expression`, and leaves the rest as it is.
///
/// Long sums use the current [rayon](https://docs.rs/rayon) thread pool.
///
/// ```
/// use invar::{Level, Options, Output};
///
/// let square = "R[a,b,c,d] R[-a,-c,-b,-d]".parse()?;
/// let options = Options::new().level(Level::Cyclic).output(Output::Inv);
/// let result = invar::simplify(&square, &options)?;
/// assert_eq!(result.expression.to_string(), "RInv[2,2]/2");
/// assert!(result.notices.is_empty());
/// # Ok::<(), invar::Error>(())
/// ```
///
/// # Errors
///
/// If indices are used wrongly, a label does not exist, the expression divides by zero, an option
/// has a value that it cannot take, or a limit is passed. See [`ErrorKind`](crate::ErrorKind).
pub fn simplify(expression: &Expression, options: &Options) -> Result<Simplified, Error> {
    simplify_watched(expression, options, &Unwatched)
}

/// [`simplify`] for one statement of a text that has many.
pub fn simplify_statement(
    statement: &Statement,
    options: &Options,
    monitor: &dyn Monitor,
) -> Result<Simplified, Error> {
    simplify_watched(&Expression::of(statement)?, options, monitor)
}

fn simplify_watched(
    expression: &Expression,
    options: &Options,
    monitor: &dyn Monitor,
) -> Result<Simplified, Error> {
    let Reading { expr, settings, mut notices, has_commands } = Reading::new(expression, options)?;
    let evaluate = if has_commands { commands::evaluate } else { engine::simplify };
    let outcome = evaluate(&expr, &settings, monitor)?;
    notices.merge(outcome.notices);
    let (notices, remarks) =
        notices.iter().map(|remark| (remark.notice, remark.to_string())).unzip();
    let expression = expression.result(outcome.expr, Arc::new(settings.vocabulary));
    Ok(Simplified { expression, notices, remarks })
}

/// The independent invariants of one case, at the level and in the output form of `options`.
///
/// `derivatives` counts the derivatives on each Riemann tensor, so degree 3 is `&[0, 0, 0]`.
/// A `dual` invariant has one epsilon.
///
/// ```
/// use invar::{Options, Output};
///
/// let duals = invar::basis(&[0, 0, 0], true, &Options::new().output(Output::Inv))?;
/// assert_eq!(duals, ["DualRInv[3,2]".parse()?, "DualRInv[3,13]".parse()?]);
/// # Ok::<(), invar::Error>(())
/// ```
///
/// # Errors
///
/// If the case does not exist or is out of range, or an option has a value that it cannot take.
pub fn basis(
    derivatives: &[usize],
    dual: bool,
    options: &Options,
) -> Result<Vec<Expression>, Error> {
    basis_of_case(&Case::new(derivatives, dual)?, options, &Unwatched)
}

/// [`basis`] with progress.
pub fn basis_of_case(
    case: &Case,
    options: &Options,
    monitor: &dyn Monitor,
) -> Result<Vec<Expression>, Error> {
    let nothing = Expression::from(0);
    let settings = Reading::new(&nothing, options)?.settings;
    let invariants = engine::basis(case, &settings, monitor)?;
    let vocabulary = Arc::new(settings.vocabulary);
    Ok(invariants.into_iter().map(|expr| nothing.result(expr, vocabulary.clone())).collect())
}

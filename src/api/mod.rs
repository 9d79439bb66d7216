//! The public interface, a thin layer over the engine.

pub(crate) mod commands;
mod expression;
mod options;

pub use expression::Expression;
pub use options::Options;

use crate::catalog::Case;
use crate::engine;
use crate::error::Error;
use crate::monitor::Unwatched;
use crate::notice::Notice;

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
    let outcome = commands::evaluate(&expression.0, &options.0, &Unwatched)?;
    let each = outcome.notices.iter().map(|remark| (remark.notice, remark.to_string()));
    let (notices, remarks) = each.unzip();
    Ok(Simplified { expression: Expression(outcome.expr), notices, remarks })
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
    let invariants = engine::basis(&Case::new(derivatives, dual)?, &options.0, &Unwatched)?;
    Ok(invariants.into_iter().map(Expression).collect())
}

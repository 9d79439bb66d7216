//! The public interface, a thin layer over the engine.

pub(crate) mod commands;
mod expression;
mod listing;
mod naming;
mod options;
mod reading;
mod roles;
mod together;

use std::sync::Arc;

pub use crate::declaration::TensorKind;
pub use expression::{Expression, source};
pub use listing::{Listed, Listing};
pub use options::{Options, with_role};
pub use roles::names;

use self::reading::Reading;
use crate::catalog::Case;
use crate::engine;
use crate::error::{Error, ErrorKind};
use crate::expr::{Expr, Symbol};
use crate::monitor::{Monitor, Unwatched};
use crate::notice::{Notice, Remark, Remarks};
use crate::place::Offset;
use crate::settings::{Modulo, Settings};
use crate::tensor::bracket_scalars;
use crate::text::Statement;
use crate::vocabulary::curvature_name;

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

/// The normal form of `expression`. What is not a tensor of its connection is left as it is.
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
    answer(expression, Task::Simplify, options, &Unwatched)
}

/// The field equation (1/√g) δ(√g L)/δ field of a `lagrangian`, reduced.
///
/// The `field` is written with indices, and the result has them at the other height. `None` is the
/// metric, `g[-a,-b]`.
///
/// ```
/// let equation = invar::vary(&"R[]".parse()?, None, &invar::Options::new())?;
/// assert_eq!(equation.expression.to_string(), "-R[a,b] + R[] g[a,b]/2");
/// # Ok::<(), invar::Error>(())
/// ```
///
/// # Errors
///
/// As for [`simplify`], and if the Lagrangian is no scalar or the field cannot be varied.
pub fn vary(
    lagrangian: &Expression,
    field: Option<&Expression>,
    options: &Options,
) -> Result<Simplified, Error> {
    answer(lagrangian, Task::Vary(field), options, &Unwatched)
}

/// What is done with an expression.
#[derive(Clone, Copy)]
pub enum Task<'a> {
    /// Nothing, to show how it was read.
    Read,
    Simplify,
    /// By this field, or else the metric.
    Vary(Option<&'a Expression>),
}

/// For one statement of a text that has many. The caller tells of its doubts, at their places.
pub fn answer_statement(
    statement: &Statement,
    task: Task,
    options: &Options,
    monitor: &dyn Monitor,
) -> Result<Simplified, Error> {
    answer(&Expression::of(statement)?, task, options, monitor)
}

fn answer(
    expression: &Expression,
    task: Task,
    options: &Options,
    monitor: &dyn Monitor,
) -> Result<Simplified, Error> {
    let field = if let Task::Vary(field) = task { field.map(Expression::as_field) } else { None };
    let mut reading = Reading::with_roles(expression, field.as_ref(), options)?;
    match task {
        Task::Read => reading.doubt_fields(),
        Task::Simplify if options.modulo != Modulo::Nothing => reading.doubt_action(),
        _ => {}
    }
    let Reading { mut expr, companion, mut settings, mut notices, has_commands } = reading;
    // A strict refusal need not wait for the engine.
    spelled_out(&notices, &settings, options)?;
    if let Task::Vary(_) = task {
        settings.modulo = Modulo::Nothing;
        if expression.preamble.is_typeset {
            expr = without_label(expr, &mut notices);
        }
        expr = engine::variation(&expr, companion, &settings)?;
        if let Some((bracketed, name)) = bracket_scalars(&expr, &settings.vocabulary) {
            notices.add(Notice::BareScalarCurvature, Some(&name.into()));
            expr = bracketed;
        }
    }
    if !matches!(task, Task::Read) {
        let evaluate = if has_commands { commands::evaluate } else { engine::simplify };
        let outcome = evaluate(&expr, &settings, monitor)?;
        notices.merge(outcome.notices);
        expr = outcome.expr;
    }
    let (notices, remarks) = spelled_out(&notices, &settings, options)?;
    let expression = expression.result(expr, Arc::new(settings.vocabulary));
    Ok(Simplified { expression, notices, remarks })
}

/// A paper names its Lagrangian, as in `L = ...`, `L(g) = ...` and `16 π G S = ...`.
fn without_label(formula: Expr, notices: &mut Remarks) -> Expr {
    let Some([labels @ .., lagrangian]) = formula.args_of(Symbol::EQUAL) else { return formula };
    let mut has_geometry = false;
    for label in labels {
        label.for_each_name(&mut |name| {
            has_geometry |= name == Symbol::CD || curvature_name(name).is_some()
        });
    }
    if has_geometry {
        return formula;
    }
    let is_name = |label: &Expr| match label.parts() {
        Some((head, args)) => {
            !args.is_empty() && head.as_symbol().is_some_and(|head| !head.is_structural())
        }
        None => label.as_symbol().is_some(),
    };
    if !labels.iter().all(is_name) {
        notices
            .say(Notice::Assumed, "only the last side of this equation is varied; drop the others");
    }
    lagrangian.clone()
}

/// The notices and their texts, unless the `options` are strict and one of them is a doubt.
fn spelled_out(
    notices: &Remarks,
    settings: &Settings,
    options: &Options,
) -> Result<(Vec<Notice>, Vec<String>), Error> {
    let text = |remark: &Remark| match remark.notice {
        Notice::SymbolsTakenAsConstant if settings.vocabulary.shown.is_typeset => {
            remark.to_string().replacen("`phi[]`", "`X(x)`, or underline a constant", 1)
        }
        _ => remark.to_string(),
    };
    match notices.iter().find(|remark| options.strict && remark.notice.is_doubt()) {
        Some(doubt) => Err(strict_refusal(text(doubt), Offset::NONE)),
        None => Ok(notices.iter().map(|remark| (remark.notice, text(remark))).unzip()),
    }
}

/// The error that a `doubt` is in a strict reading.
pub fn strict_refusal(doubt: String, at: Offset) -> Error {
    Error::new(ErrorKind::Syntax, doubt).at(at).with_help("a strict reading refuses every doubt")
}

/// Every independent expression that `listing` describes, products included.
///
/// ```
/// use invar::{Listing, Options};
///
/// let tensors = invar::basis_of_order(&Listing::order(2).free(2), &Options::new())?;
/// let lines: Vec<_> = tensors.expressions.iter().map(ToString::to_string).collect();
/// assert_eq!(lines, ["RicciScalarCD[] g[-a,-b]", "RicciCD[-a,-b]"]);
/// # Ok::<(), invar::Error>(())
/// ```
///
/// # Errors
///
/// If the basis is past a limit, or an option has a value that it cannot take.
pub fn basis_of_order(listing: &Listing, options: &Options) -> Result<Listed, Error> {
    basis_of_listing(listing, options, &Unwatched)
}

/// [`basis_of_order`] with progress.
pub fn basis_of_listing(
    listing: &Listing,
    options: &Options,
    monitor: &dyn Monitor,
) -> Result<Listed, Error> {
    let nothing = Expression::from(0);
    let with = listing.with.as_ref().unwrap_or(&nothing);
    let Reading { expr, settings, mut notices, .. } = Reading::with_roles(with, None, options)?;
    spelled_out(&notices, &settings, options)?;
    let request = listing.request(listing.with.is_some().then_some(expr))?;
    let (members, remarks) = engine::basis_of_order(&request, &settings, monitor)?;
    notices.merge(remarks);
    let (notices, remarks) = spelled_out(&notices, &settings, options)?;
    let vocabulary = Arc::new(settings.vocabulary);
    let expressions =
        members.into_iter().map(|expr| with.result(expr, vocabulary.clone())).collect();
    Ok(Listed { expressions, notices, remarks })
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
    let Reading { settings, notices, .. } = Reading::with_roles(&nothing, None, options)?;
    spelled_out(&notices, &settings, options)?;
    let invariants = engine::basis(case, &settings, monitor)?;
    let vocabulary = Arc::new(settings.vocabulary);
    Ok(invariants.into_iter().map(|expr| nothing.result(expr, vocabulary.clone())).collect())
}

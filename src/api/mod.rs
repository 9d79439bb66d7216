//! The public interface, a thin layer over the engine.

mod answer;
mod expression;
mod listing;
mod naming;
mod options;
mod reading;
mod roles;
pub mod standalone;
mod supplied;
mod together;
mod watcher;

pub use crate::declaration::TensorKind;
pub use answer::{answer, answer_statement, items, strict_refusal};
pub use expression::{Expression, source};
pub use listing::{Listed, Listing};
pub use options::Options;
pub use roles::names;
pub use supplied::{Supplied, read_members, with_read_values, with_speller, with_supplied};

use crate::engine::command::Command;
use crate::engine::commands::{COMMANDS, LIST_BASIS, SIMPLIFY, VARY};
use crate::engine::option::alternatives;
use crate::engine::options::{BASIS, CASE, DUAL, FIELD, OUTPUT, WITH};
use crate::error::{Error, refusal};
use crate::expr::Expr;
use crate::notice::Notice;
use crate::settings::Output;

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
    perform(&SIMPLIFY, expression, options)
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
    let field = field.cloned().map(Supplied::Formula);
    let options = field.into_iter().fold(options.clone(), |all, one| all.supply(FIELD.flag, one));
    perform(&VARY, lagrangian, &options)
}

/// Runs any subcommand of `invar` that computes, by its name. [`Options::set`] gives its flags.
///
/// The `input` is `None` for one that reads no expression. What it would print in several lines comes
/// as a list.
///
/// ```
/// let listed = invar::run("basis", None, &invar::Options::new().set("order", "2"))?;
/// assert_eq!(listed.expression.to_string(), "{RicciScalarCD[]}");
/// # Ok::<(), invar::Error>(())
/// ```
///
/// # Errors
///
/// As for [`simplify`], and if there is no such command, or it has no option that is set.
pub fn run(
    command: &str,
    input: Option<&Expression>,
    options: &Options,
) -> Result<Simplified, Error> {
    let commands = COMMANDS.iter().filter(|known| !known.word.is_empty());
    let Some(known) = commands.clone().find(|known| known.word == command) else {
        let words: Vec<_> = commands.map(|known| known.word).collect();
        return Err(refusal(format!("a command is {}, not `{command}`", alternatives(&words))));
    };
    match (input, known.has_operand()) {
        (Some(input), true) => perform(known, input, options),
        (None, false) => perform(known, &0.into(), options),
        (None, true) => Err(refusal(format!("`{command}` needs an expression"))),
        (Some(_), false) => Err(refusal(format!("`{command}` takes no expression"))),
    }
}

fn perform(command: &Command, input: &Expression, options: &Options) -> Result<Simplified, Error> {
    answer(input, command, options, &options.watcher)
}

/// The options of a listing. One set of options may serve it and [`simplify`], so a basis is dropped.
fn for_listing(options: &Options) -> Options {
    let mut options = options.clone();
    options.supplied.retain(|(flag, _)| **flag != *BASIS.flag);
    options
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
    let with = listing.with.clone().map(Supplied::Formula).into_iter();
    let options = with.fold(for_listing(options), |all, one| all.supply(WITH.flag, one));
    let listed = perform(&LIST_BASIS, &0.into(), &listing.asked_by(options))?;
    let Simplified { expression, notices, remarks } = listed;
    Ok(Listed { expressions: items(&expression), notices, remarks })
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
    let count = |&count: &usize| Expr::from(i64::try_from(count).unwrap_or(i64::MAX));
    let case = Expr::list(derivatives.iter().map(count).collect());
    let mut options =
        for_listing(options).with_value(&CASE, case).with_value(&DUAL, Expr::boolean(dual));
    if options.supplied.iter().all(|(flag, _)| **flag != *OUTPUT.flag) {
        options = options.output(Output::default());
    }
    perform(&LIST_BASIS, &0.into(), &options).map(|listed| items(&listed.expression))
}

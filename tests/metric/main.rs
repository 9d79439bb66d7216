//! Values on a metric, through the public library.

mod catalogue;
mod functions;
mod judge;
mod random;
mod reading;
mod refusals;
mod results;

use invar::{Error, Expression, Options, Simplified};

/// Each flag is `name=value`.
fn attempt(
    command: &str,
    input: Option<&str>,
    metric: &str,
    flags: &[&str],
) -> Result<Simplified, Error> {
    let pairs = flags.iter().map(|flag| flag.split_once('=').unwrap());
    let options =
        pairs.fold(Options::new().set("metric", metric), |all, (name, value)| all.set(name, value));
    let input = input.map(|text| Expression::read(text, &options)).transpose()?;
    invar::run(command, input.as_ref(), &options)
}

/// The result, and its remarks.
#[track_caller]
fn noticed(input: &str, metric: &str, flags: &[&str]) -> (String, String) {
    match attempt("evaluate", Some(input), metric, flags) {
        Ok(result) => (result.expression.to_string(), result.remarks.join("\n")),
        Err(error) => panic!("{input} on {metric} with {flags:?}: {error}"),
    }
}

/// The result, which must come with no notice.
#[track_caller]
fn value(input: &str, metric: &str, flags: &[&str]) -> String {
    let (result, remarks) = noticed(input, metric, flags);
    assert_eq!(remarks, "", "{input} on {metric}");
    result
}

#[track_caller]
fn holds(equation: &str, metric: &str, flags: &[&str]) {
    assert_eq!(value(equation, metric, flags), "True", "{equation} on {metric} with {flags:?}");
}

#[track_caller]
fn petrov(metric: &str, flags: &[&str]) -> String {
    let result = attempt("petrov", None, metric, flags).unwrap();
    assert_eq!(result.notices, [], "{metric}");
    result.expression.to_string()
}

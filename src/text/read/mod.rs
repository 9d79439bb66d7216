//! Reading Wolfram Language text, and the paper's Maple spelling. `docs/text.md` lists the syntax.
//! The notations of print are read by [`typeset`], into the same tree.
//!
//! A [`Source`] gives the text its plain spelling, and a recursive descent over its bytes builds
//! the tree with no tokens in between.

mod assignment;
mod build;
mod declarations;
mod definitions;
mod dummies;
mod grammar;
mod line_element;
mod literal;
mod locate;
mod long_sum;
mod maple_derivative;
mod name;
mod parser;
mod patterns;
mod physics;
mod recognise;
mod recovery;
mod script;
mod short_names;
mod source;
mod statement;
mod substitution;
mod templates;
mod tensor;
#[cfg(test)]
mod tests;
mod trivia;
mod typeset;
mod unexpected;
mod words;

pub use definitions::{defined_value, expand_templates};
pub use dummies::{free_names, replace_indices};
pub use line_element::{parse_metric, parse_values};
pub use source::Source;
pub use statement::Statement;
pub use trivia::LINE_ENDS;
pub use words::needs_star;

use crate::error::{Error, ErrorKind, Result};
use crate::expr::Expr;
use crate::place::Offset;
use crate::text::Hints;

/// Reads a text that holds one expression, and drops its declarations.
pub fn parse(text: &str) -> Result<Expr> {
    parse_statement(&Source::new(text, Hints::default()))?.expr
}

/// Reads a text that holds one expression, after any declarations and assignments that it uses.
pub fn parse_statement(source: &Source) -> Result<Statement> {
    let mut statements = source.statements();
    if let Some(error) = statements.iter().find_map(|statement| statement.expr.as_ref().err()) {
        return Err(error.clone());
    }
    match statements.len() {
        1 => Ok(statements.remove(0)),
        0 => Err(Error::new(ErrorKind::Syntax, "the text holds no expression")),
        count => {
            Err(Error::new(ErrorKind::Syntax, format!("expected one expression, not {count}"))
                .with_help("to go on to the next line, end this one with the operator"))
        }
    }
}

fn syntax_error(message: impl Into<String>, at: usize) -> Error {
    Error::new(ErrorKind::Syntax, message).at(Offset::new(at))
}

/// The start of `text`, short enough to quote in a message.
fn abridged(text: &str) -> String {
    match text.char_indices().nth(40) {
        Some((end, _)) => format!("{}...", &text[..end]),
        None => text.to_owned(),
    }
}

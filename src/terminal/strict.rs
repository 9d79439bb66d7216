//! `--strict`, for the doubts that have a place in the text. The library refuses the others.

use crate::api::strict_refusal;
use crate::error::Error;
use crate::place::Offset;
use crate::text::Statement;

pub const SEPARATE_LINE: &str = "this line was read as a new expression; \
    to continue the one before, end that line with the operator";

pub fn is_typeset(statements: &[Statement]) -> bool {
    statements.iter().any(|statement| statement.preamble.is_typeset)
}

pub struct Strictness {
    /// The first doubt in a definition or a declaration, on which other statements may depend.
    shared: Option<Offset>,
    /// Whether a definition also holds before its place, as it does in print.
    reaches_back: bool,
}

impl Strictness {
    /// The doubts of a definition come with the next statement, or else with the last.
    pub fn of(statements: &[Statement], text: &str) -> Self {
        let reaches_back =
            is_typeset(statements) && [":=", "coloneq", "≔"].iter().any(|sign| text.contains(sign));
        let earlier = statements.iter().find_map(|statement| {
            statement.doubts.iter().find(|doubt| doubt.at.get() < statement.at.get())
        });
        let later = statements.last().and_then(|last| last.doubts.last()).filter(|_| reaches_back);
        Self { shared: earlier.or(later).map(|doubt| doubt.at), reaches_back }
    }

    pub fn check(&self, statement: &Statement) -> Result<(), Error> {
        let shared = self.shared.filter(|at| self.reaches_back || at.get() < statement.at.get());
        let (doubt, at) = match (statement.doubts.first(), shared) {
            _ if statement.expr.is_err() => return Ok(()),
            (Some(doubt), _) => (format!("ambiguous spelling: {}", doubt.reading), doubt.at),
            _ if statement.may_continue_previous => (SEPARATE_LINE.into(), statement.at),
            (_, Some(at)) => ("this expression may depend on a spelling in doubt".into(), at),
            _ => return Ok(()),
        };
        Err(strict_refusal(doubt, at))
    }
}

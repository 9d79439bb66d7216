//! A text as a sequence of statements, separated as in a `.wl` file.

use super::build::Parsed;
use super::definitions::Definitions;
use super::parser::{Dialect, Parser, Surroundings};
use super::{recovery, syntax_error, trivia, unexpected};
use crate::error::{Error, ErrorKind, Result};
use crate::expr::{Expr, Symbol};
use crate::place::Offset;

/// An expression to answer, or the reason why it could not be read.
pub struct Statement {
    pub at: Offset,
    pub expr: Result<Expr>,
    /// Whether it may have been meant as more terms of the line before.
    pub may_continue_previous: bool,
}

/// Reads every statement. An assignment is answered only if nothing uses its value.
pub fn read_all(text: &str) -> Vec<Statement> {
    let mut parser = Parser::new(text, 0, Surroundings::START);
    let mut definitions = Definitions::new(text);
    let mut statements = Vec::new();
    // Each unclosed bracket costs a search to the end of the text.
    let mut search_allowance = (1 << 26) + 8 * text.len();
    let mut previous_is_open = false;
    while let Some(start) = parser.next_statement() {
        let name = parser.assigned_name();
        let signed = matches!(parser.rest(), [b'+' | b'-', ..]) && name.is_none();
        let mut value = parser.value();
        let terminated = matches!(parser.rest(), [b';' | b':', ..]);
        if let Err(error) = &mut value {
            let skipped = recovery::skip_statement(text, start, parser.at);
            if let Some(open) = skipped.unclosed.filter(|_| parser.at >= skipped.end) {
                *error = unexpected::never_closed(text, open);
            }
            search_allowance = search_allowance.saturating_sub(skipped.searched - skipped.end);
            parser.at = skipped.end;
        }
        let added = definitions.added;
        let value = value.and_then(|node| definitions.expand(node, start));
        if let Some(name) = name {
            let length = parser.at - start + definitions.added - added;
            definitions.define(name, value.as_ref().ok().cloned(), length, statements.len());
        }
        let may_continue_previous =
            previous_is_open && signed && (terminated || !starts_a_result(text, start));
        previous_is_open = !terminated;
        let expr = value.map(|node| node.expr);
        statements.push(Some(Statement { at: Offset::new(start), expr, may_continue_previous }));
        if search_allowance == 0 {
            statements.push(Some(abandoned(parser.at)));
            break;
        }
    }
    for used in definitions.used {
        statements[used].take_if(|assignment| assignment.expr.is_ok());
    }
    let answered = |statement: &Statement| !statement.expr.as_ref().is_ok_and(loads_a_package);
    statements.into_iter().flatten().filter(answered).collect()
}

/// A result may start its line with `-x`, but not with `+x`, `- x` or an indent.
fn starts_a_result(text: &str, at: usize) -> bool {
    let (before, after) = text.as_bytes().split_at(at);
    after.starts_with(b"-") && !after.starts_with(b"- ") && !matches!(before, [.., b' ' | b'\t'])
}

fn abandoned(at: usize) -> Statement {
    let message = "too many brackets are not closed, so the text was not read from here on";
    let error = Error::new(ErrorKind::Limit, message).at(Offset::new(at));
    Statement { at: Offset::new(at), expr: Err(error), may_continue_previous: false }
}

/// ``Needs["Invar`"]``, and Maple's `with(Invar)` and `restart`.
fn loads_a_package(expr: &Expr) -> bool {
    match expr {
        Expr::Symbol(symbol) => symbol.name() == "restart",
        Expr::Indexed(call) => call.head.name() == "Needs",
        Expr::Call(call) => call.head.as_symbol().is_some_and(|head| head.name() == "Needs"),
        _ => false,
    }
}

impl Parser<'_> {
    /// Moves past terminators and prompts to the start of a statement, if there is one.
    fn next_statement(&mut self) -> Option<usize> {
        self.context = Surroundings::START;
        self.factors.clear();
        loop {
            self.at += match self.operand_ahead() {
                [] => return None,
                [b';' | b':', ..] | [b'>', b' ', ..] => 1,
                _ => match notebook_prompt(&self.text[self.at..]) {
                    Some(length) => length,
                    None => return Some(self.at),
                },
            };
        }
    }

    /// Takes `name =` or `name :=` if it comes next.
    fn assigned_name(&mut self) -> Option<Symbol> {
        let (name, end) = self.name_at(self.at)?;
        let operator = trivia::skip(self.text, end, false);
        self.at = match self.text.as_bytes()[operator..] {
            [b'=', b'=' | b'!', ..] => return None,
            [b'=', ..] => operator + 1,
            [b':', b'=', ..] => {
                self.context.dialect = Dialect::Either;
                operator + 2
            }
            _ => return None,
        };
        Some(name.symbol)
    }

    /// An expression that runs to the end of its statement.
    fn value(&mut self) -> Result<Parsed> {
        let node = self.expression()?;
        let after_colon = || trivia::skip(self.text, self.at + 1, false);
        match self.rest() {
            [] | [b';' | b'\n' | b'\r', ..] => Ok(node),
            [b':', b'=' | b'>', ..] => Err(self.unexpected()),
            [b':', next, ..] if after_colon() == self.at + 1 && !trivia::is_line_end(*next) => {
                Err(syntax_error("unexpected `:`", self.at)
                    .with_help("write a quotient with `/`, and end a statement with `;`"))
            }
            [b':', ..] => Ok(node),
            _ => Err(self.unexpected()),
        }
    }
}

/// The length of the `In[1]:=`, `Out[1]=` or `Out[1]//InputForm=` that starts `text`.
fn notebook_prompt(text: &str) -> Option<usize> {
    let number = text.strip_prefix("In[").or(text.strip_prefix("Out["))?;
    let rest = number.trim_start_matches(|c: char| c.is_ascii_digit());
    let marks = ["]:=", "]=", "]//InputForm=", "]//FullForm="];
    let rest = marks.iter().find_map(|mark| rest.strip_prefix(mark))?;
    (!rest.starts_with('=')).then_some(text.len() - rest.len())
}

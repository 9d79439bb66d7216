//! A text as a sequence of statements, separated as in a `.wl` file.

use std::sync::Arc;

use super::build::Parsed;
use super::declarations::Declarations;
use super::definitions::Definitions;
use super::parser::{Dialect, Parser, Surroundings};
use super::{physics, recovery, syntax_error, templates, trivia, unexpected};
use crate::error::{Error, ErrorKind, Result};
use crate::expr::{Expr, Symbol};
use crate::place::Offset;
use crate::text::Doubt;
use crate::text::preamble::{Preamble, SIGNS, Template};

/// An expression to answer, or the reason why it could not be read.
pub struct Statement {
    pub at: Offset,
    pub expr: Result<Expr>,
    /// The declarations before it.
    pub preamble: Arc<Preamble>,
    /// The `f` of an `f(...)` that was read as a product.
    pub maybe_called: Option<Symbol>,
    /// Whether it may have been meant as more terms of the line before.
    pub may_continue_previous: bool,
    /// How its ambiguous spellings were read.
    pub doubts: Vec<Doubt>,
    /// The name that it assigns, and whether a later statement uses that.
    pub name: Option<Symbol>,
    pub is_used: bool,
}

/// Reads every statement.
pub fn read_all(text: &str) -> Vec<Statement> {
    let is_physics = physics::is_used(text);
    let surroundings = Surroundings { is_physics, shortcuts: !is_physics, ..Surroundings::START };
    let mut parser = Parser::new(text, 0, surroundings);
    let mut definitions = Definitions::new(text);
    let mut declarations = Declarations::default();
    let mut statements = Vec::new();
    // Each unclosed bracket costs a search to the end of the text.
    let mut search_allowance = (1 << 26) + 8 * text.len();
    let mut previous_is_open = false;
    while let Some(start) = parser.next_statement(surroundings) {
        let pattern = parser.pattern();
        let names = if pattern.is_some() { Vec::new() } else { parser.assigned_names() };
        let signed = matches!(parser.rest(), [b'+' | b'-', ..]) && names.is_empty();
        let mut value = parser.value(&names);
        let terminated = matches!(parser.rest(), [b';' | b':', ..]);
        if let Err(error) = &mut value {
            let skipped = recovery::skip_statement(text, start, parser.at);
            if let Some(open) = skipped.unclosed.filter(|_| parser.at >= skipped.end) {
                *error = unexpected::never_closed(text, open);
            }
            search_allowance = search_allowance.saturating_sub(skipped.searched - skipped.end);
            parser.at = skipped.end;
        }
        if let Some((head, parameters)) = pattern {
            let body = value.and_then(|node| templates::body(node.expr, &parameters, start));
            statements.push(body.as_ref().err().map(|error| refused(error.clone(), start)));
            let (body, length) = (body.ok(), parser.at - start);
            let template = Template { head, parameters, takes_only_indices: false, body, length };
            Arc::make_mut(&mut declarations.preamble).define(template);
            // A line that starts with a sign may have been meant for the definition.
            previous_is_open = !terminated;
            if search_allowance > 0 {
                continue;
            }
            statements.push(Some(abandoned(parser.at)));
            break;
        }
        let (added, used) = (definitions.added, definitions.used.len());
        let value = value.and_then(|node| {
            declarations.refuse_nested(&node.expr)?;
            if names.len() == 1
                && node.expr.as_symbol() == names.first().copied()
                && SIGNS.contains(&names[0].name())
            {
                return Ok(node);
            }
            definitions.expand(node, start, &declarations.preamble)
        });
        if value.is_err() {
            declarations.skip(&text[start..parser.at]);
        }
        let is_factor = |name: &Symbol| {
            matches!(name.name(), "I" | "Pi")
                || definitions.defines(*name)
                || declarations.preamble.constants.contains(name)
        };
        let own = parser.maybe_called.drain().filter(|name| !is_factor(name));
        let inherited = definitions.used[used..].iter().filter_map(|&assignment| {
            Option::as_ref(&statements[assignment]).and_then(|s: &Statement| s.maybe_called)
        });
        let maybe_called = own.chain(inherited).min();
        let mut is_setting = false;
        for &name in &names {
            let length = parser.at - start + definitions.added - added;
            definitions.define(name, value.as_ref().ok().cloned(), length, statements.len());
            if let (true, Ok(node)) = (Preamble::is_setting(name), &value) {
                Arc::make_mut(&mut declarations.preamble).set(name, &node.expr);
                is_setting = true;
            }
        }
        let may_continue_previous =
            previous_is_open && signed && (terminated || !starts_a_result(text, start));
        previous_is_open = !terminated;
        let answered = value.and_then(|Parsed { expr, .. }| {
            if is_setting || declarations.take(&expr)? {
                return Ok(None);
            }
            declarations.obstacle().map_or(Ok(Some(expr)), Err)
        });
        statements.push(answered.transpose().map(|expr| Statement {
            at: Offset::new(start),
            expr,
            preamble: declarations.preamble.clone(),
            maybe_called,
            may_continue_previous,
            name: names.first().copied(),
            is_used: false,
            doubts: Vec::new(),
        }));
        if search_allowance == 0 {
            statements.push(Some(abandoned(parser.at)));
            break;
        }
    }
    definitions.marked(statements)
}

/// A result may start its line with `-x`, but not with `+x`, `- x` or an indent.
pub fn starts_a_result(text: &str, at: usize) -> bool {
    let (before, after) = text.as_bytes().split_at(at);
    after.starts_with(b"-") && !after.starts_with(b"- ") && !matches!(before, [.., b' ' | b'\t'])
}

fn abandoned(at: usize) -> Statement {
    let message = "too many brackets are not closed, so the text was not read from here on";
    refused(Error::new(ErrorKind::Limit, message).at(Offset::new(at)), at)
}

fn refused(error: Error, at: usize) -> Statement {
    Statement {
        at: Offset::new(at),
        expr: Err(error),
        preamble: Arc::default(),
        maybe_called: None,
        may_continue_previous: false,
        name: None,
        is_used: false,
        doubts: Vec::new(),
    }
}

impl Parser<'_> {
    /// Moves past terminators and prompts to the start of a statement, if there is one.
    fn next_statement(&mut self, surroundings: Surroundings) -> Option<usize> {
        self.context = surroundings;
        self.factors.clear();
        loop {
            let length = match self.operand_ahead() {
                [] => return None,
                [b';' | b':', ..] | [b'>', b' ', ..] => 1,
                _ => match notebook_prompt(&self.text[self.at..]) {
                    Some(length) => length,
                    None if self.skip_idle_statement() => 0,
                    None => return Some(self.at),
                },
            };
            self.at += length;
        }
    }

    /// Takes `name =`, or the chain `$RiemannSign = $RicciSign =`.
    fn assigned_names(&mut self) -> Vec<Symbol> {
        let mut names = Vec::from_iter(self.assigned_name());
        while names.last().is_some_and(|&name| Preamble::is_setting(name)) {
            self.operand_ahead();
            let Some(name) = self.assigned_name() else { break };
            names.push(name);
        }
        names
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
    fn value(&mut self, assigned: &[Symbol]) -> Result<Parsed> {
        let start = self.at;
        let mut node = match (assigned, self.rest()) {
            // A sign that is cleared stands for itself.
            ([sign], [b'.'] | [b'.', b';' | ..=b' ', ..]) if SIGNS.contains(&sign.name()) => {
                self.at += 1;
                self.operator_ahead();
                Parsed::leaf(*sign)
            }
            _ => self.expression()?,
        };
        // The declarations that are mapped over a list also take that list.
        if node.expr.as_symbol().is_some_and(|name| name.name().starts_with("Def"))
            && self.eat("/@")
        {
            node = Parsed::call(node, vec![self.expression()?], start)?;
        }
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

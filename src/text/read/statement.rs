//! A text as a sequence of statements, separated as in a `.wl` file.

use std::sync::Arc;

use super::assignment::as_equation;
use super::build::Parsed;
use super::parser::{Dialect, Parser, ParserMode};
use super::script::{Language, Opening, Runner};
use super::{physics, recovery, syntax_error, trivia, unexpected};
use crate::error::{Error, ErrorKind, Result};
use crate::expr::{Expr, Symbol};
use crate::place::Offset;
use crate::text::preamble::Preamble;
use crate::text::{Doubt, Hints};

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

impl Statement {
    /// One with no declarations, name or doubts.
    pub(in crate::text::read) fn plain(expr: Result<Expr>, at: usize) -> Self {
        Self {
            at: Offset::new(at),
            expr,
            preamble: Arc::default(),
            maybe_called: None,
            may_continue_previous: false,
            name: None,
            is_used: false,
            doubts: Vec::new(),
        }
    }
}

/// Reads every statement.
pub fn read_all(text: &str, &Hints { is_metric, speller, .. }: &Hints) -> Vec<Statement> {
    let is_physics = !is_metric && physics::is_used(text);
    let surroundings =
        ParserMode { is_physics, is_metric, speller, shortcuts: !is_physics, ..ParserMode::START };
    let mut parser = Parser::new(text, 0, surroundings);
    let mut runner = Runner::new(text, speller);
    if is_physics {
        runner.shows(Language::Maple);
    }
    // Each unclosed bracket costs a search to the end of the text.
    let mut search_allowance = (1 << 26) + 8 * text.len();
    let mut previous_is_open = false;
    while let Some(start) = parser.next_statement(surroundings, &mut runner) {
        let signed = matches!(parser.rest(), [b'+' | b'-', ..]);
        parser.context.is_wolfram = runner.is_wolfram();
        parser.context.is_maple = runner.is_maple();
        let (form, value) = parser.statement();
        let mut value = parser.check_patterns(value);
        let terminated = matches!(parser.rest(), [b';' | b':', ..]);
        if let Err(error) = &mut value {
            let skipped = recovery::skip_statement(text, start, parser.at);
            if let Some(open) = skipped.unclosed.filter(|_| parser.at >= skipped.end) {
                *error = unexpected::never_closed(text, open);
            } else if parser.rest().starts_with(b";")
                && skipped.unclosed.is_none()
                && parser.at + 1 < skipped.end
            {
                *error = unexpected::idle_step(parser.at);
            }
            search_allowance = search_allowance.saturating_sub(skipped.searched - skipped.end);
            parser.at = skipped.end;
        } else if parser.rest().starts_with(b":") {
            runner.shows(Language::Maple);
        }
        let may_continue =
            previous_is_open && signed && (terminated || !starts_a_result(text, start));
        previous_is_open = !terminated;
        runner.run(form, value, start, &mut parser, may_continue);
        if search_allowance == 0 {
            let message = "too many brackets are not closed, so the text was not read from here on";
            runner.abandon(
                Error::new(ErrorKind::Limit, message).at(Offset::new(parser.at)),
                parser.at,
            );
            break;
        }
    }
    runner.statements()
}

/// A result may start its line with `-x`, but not with `+x`, `- x` or an indent.
pub fn starts_a_result(text: &str, at: usize) -> bool {
    let (before, after) = text.as_bytes().split_at(at);
    after.starts_with(b"-") && !after.starts_with(b"- ") && !matches!(before, [.., b' ' | b'\t'])
}

impl Parser<'_> {
    /// Moves past terminators, prompts and what is skipped, to the start of a statement if there is one.
    fn next_statement(&mut self, surroundings: ParserMode, runner: &mut Runner) -> Option<usize> {
        self.context = surroundings;
        self.factors.clear();
        let (mut end, mut prompt) = (self.at, None);
        loop {
            let ahead = self.operand_ahead();
            let start = self.at;
            let follows_line_end = || {
                let gap = self.text[..start].trim_end_matches([' ', '\t']);
                gap.ends_with(trivia::LINE_ENDS)
                    || self.text[end..start].contains(trivia::LINE_ENDS)
            };
            match ahead {
                [] => return None,
                [b';' | b':', ..] => self.at += 1,
                [b'>', b' ', ..] => {
                    runner.shows(Language::Maple);
                    self.at += 1;
                }
                _ => {
                    if let Some((length, number, is_out)) = notebook_prompt(&self.text[start..]) {
                        runner.shows(Language::Wolfram);
                        (self.at, prompt) = (start + length, number.map(|number| (number, is_out)));
                        continue;
                    }
                    runner.start(follows_line_end(), prompt.take());
                    match self.skip_package() {
                        Some(package) => runner.load(package, start),
                        None if self.skip_idle_statement() => {}
                        None => return Some(start),
                    }
                    end = self.at;
                }
            }
        }
    }

    /// The form of the statement that comes next, and its expression or the value that it defines.
    fn statement(&mut self) -> (Opening, Result<Parsed>) {
        let start = self.at;
        if let Some(pattern) = self.pattern() {
            let (body, bracket) = (self.at, pattern.bracket);
            return (
                Opening::Definition(pattern, body),
                self.body(bracket).and_then(|node| self.end(node)),
            );
        }
        if let Some((name, end)) = self.name_at(start) {
            let operator = trivia::skip(self.text, end, false);
            if self.text[operator..].starts_with(":=") {
                (self.at, self.context.dialect) = (operator + 2, Dialect::Either);
                return (Opening::Delayed(name.symbol), self.value());
            }
        }
        let is_enclosed = self.rest().starts_with(b"(");
        match self.expression().map(|node| if is_enclosed { as_equation(node) } else { node }) {
            Ok(left) if left.expr.head().is_some() && self.eat(":=") => {
                self.context.dialect = Dialect::Either;
                (Opening::DelayedCall(left.expr), self.value())
            }
            node => (
                Opening::Expression,
                node.and_then(|node| self.mapped(node, start)).and_then(|node| self.end(node)),
            ),
        }
    }

    /// The right side of a definition, and the `]` that closes a `bracket` around it.
    fn body(&mut self, bracket: Option<usize>) -> Result<Parsed> {
        self.context.bracketed = bracket.is_some();
        let body = self.expression()?;
        if let Some(open) = bracket.filter(|_| !self.eat("]")) {
            return Err(self.unclosed(open));
        }
        self.context.bracketed = false;
        self.operator_ahead();
        Ok(body)
    }

    fn value(&mut self) -> Result<Parsed> {
        let node = self.expression()?;
        self.end(node)
    }

    /// The declarations that are mapped over a list also take that list.
    fn mapped(&mut self, node: Parsed, start: usize) -> Result<Parsed> {
        let takes_lists = |name: Symbol| {
            ["Def", "Undef", "Clear"].iter().any(|verb| name.name().starts_with(verb))
        };
        if node.expr.as_symbol().is_some_and(takes_lists) && self.eat("/@") {
            return Parsed::call(node, vec![self.expression()?], start);
        }
        Ok(node)
    }

    /// `node`, if its statement ends here.
    fn end(&mut self, node: Parsed) -> Result<Parsed> {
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

/// The length of the `In[1]:=`, `Out[1]=` or `Out[1]//InputForm=` that starts `text`, its number,
/// and whether it is an `Out`.
fn notebook_prompt(text: &str) -> Option<(usize, Option<i64>, bool)> {
    let number = text.strip_prefix("In[").or(text.strip_prefix("Out["))?;
    let after = number.trim_start_matches(|c: char| c.is_ascii_digit());
    let marks = ["]:=", "]=", "]//InputForm=", "]//FullForm="];
    let rest = marks.iter().find_map(|mark| after.strip_prefix(mark))?;
    let number = number[..number.len() - after.len()].parse().ok();
    (!rest.starts_with('=')).then_some((text.len() - rest.len(), number, text.starts_with('O')))
}

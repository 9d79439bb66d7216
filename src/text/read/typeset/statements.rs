//! A text as a sequence of formulas and definitions.

use std::sync::Arc;

use super::super::build::Parsed;
use super::super::definitions::Definitions;
use super::super::statement::Statement;
use super::super::syntax_error;
use super::super::templates;
use super::brackets::IndexBrackets;
use super::evidence::Evidence;
use super::scanner::Scanner;
use super::{command, nearby};
use crate::error::Result;
use crate::expr::{Expr, Index, Symbol};
use crate::place::Offset;
use crate::text::preamble::Template;
use crate::text::{Hints, Notation};

/// What a statement gives a value, if anything.
enum Subject {
    Nothing,
    Name(Symbol),
    Tensor(Symbol, Vec<Index>),
}

pub fn read_all(text: &str, notation: Notation, hints: &Hints) -> Vec<Statement> {
    let mut scanner = Scanner::new(text, notation, hints, Evidence::default());
    let mut statements = scanner.statements();
    if scanner.evidence.came_late {
        drop(statements);
        scanner = Scanner::new(text, notation, hints, scanner.evidence.for_second_reading());
        statements = scanner.statements();
    }
    scanner.preamble.rulings.get_or_init(|| scanner.evidence.rulings);
    statements
}

impl Scanner<'_> {
    pub fn statements(&mut self) -> Vec<Statement> {
        let mut definitions = Definitions::new(self.text);
        let mut statements: Vec<Option<Statement>> = Vec::new();
        let mut obstacle = None;
        Arc::make_mut(&mut self.preamble).is_typeset = true;
        while let Some((start, may_continue_previous)) = self.next_statement(statements.is_empty())
        {
            let added = self.added + definitions.added;
            let mut name = None;
            let declared = if self.notation == Notation::Cadabra {
                self.cadabra_statement()
            } else {
                Ok(false)
            };
            let value = match declared {
                Ok(true) => continue,
                Ok(false) => {
                    self.statement(start, &mut definitions, statements.len(), added, &mut name)
                }
                Err(error) => {
                    obstacle = Some(syntax_error(
                        "this expression depends on a statement that was refused",
                        start,
                    ));
                    Err(error)
                }
            };
            if value.is_err() {
                self.doubts.clear();
                self.recover(start);
            }
            let value = value.and_then(|expr| obstacle.clone().map_or(Ok(expr), Err));
            let mut preamble = self.preamble.clone();
            if let Some(dimension) = self.measure.take() {
                Arc::make_mut(&mut preamble).measured_dimension = Some(dimension);
            }
            // The doubts of a definition are told with the next answer.
            statements.push(value.transpose().map(|expr| Statement {
                at: Offset::new(start),
                expr,
                preamble,
                maybe_called: None,
                may_continue_previous,
                name,
                is_used: false,
                doubts: std::mem::take(&mut self.doubts),
            }));
        }
        definitions.marked(statements)
    }

    /// The start of the next statement, and whether only a line break parts it from the last.
    fn next_statement(&mut self, is_first: bool) -> Option<(usize, bool)> {
        (self.depth, self.holes, self.integral) = (0, 0, None);
        self.factors.clear();
        self.brackets = IndexBrackets::default();
        let mut is_ended = is_first;
        while self.terminator() {
            is_ended = true;
        }
        let line = nearby(self.rest()).split(['\n', '\r']).next().unwrap_or("");
        let is_equation = line.split(r"\\").next().is_some_and(|row| row.contains('='));
        let is_doubtful = self.gap.row || self.gap.line_ends == 1 && line.starts_with(['-', '(']);
        (!self.ahead().is_empty()).then_some((self.at, !is_ended && is_doubtful && !is_equation))
    }

    /// Takes the punctuation that ends a formula.
    fn terminator(&mut self) -> bool {
        match self.ahead() {
            [b':', b'=', ..] => false,
            [b'.', next, ..] if !next.is_ascii_whitespace() && !b"\\&~".contains(next) => false,
            [b';' | b',' | b'.', ..] => {
                self.at += 1;
                true
            }
            [b':', ..] => self.notation == Notation::Cadabra && self.eat(":"),
            _ => self.eat(r"\par"),
        }
    }

    fn statement(
        &mut self,
        start: usize,
        definitions: &mut Definitions,
        number: usize,
        added: usize,
        assigned: &mut Option<Symbol>,
    ) -> Result<Option<Expr>> {
        let subject = self.subject()?;
        let value = self.formula(start);
        let value = match subject {
            Subject::Tensor(..) => value,
            _ => value.and_then(|node| definitions.expand(node, start, &self.preamble)),
        };
        let length = self.at - start + self.added + definitions.added - added;
        match subject {
            Subject::Nothing => {}
            Subject::Name(name) => {
                *assigned = Some(name);
                definitions.define(name, value.as_ref().ok().cloned(), length, number)
            }
            Subject::Tensor(head, parameters) => {
                let value = value.and_then(|node| templates::body(node.expr, &parameters, start));
                let body = value.as_ref().ok().cloned();
                self.hints.tensors.push(head);
                Arc::make_mut(&mut self.preamble).define(Template {
                    head,
                    parameters,
                    takes_only_indices: true,
                    body,
                    length,
                });
                return value.map(|_| None);
            }
        }
        value.map(|node| Some(node.expr))
    }

    fn formula(&mut self, start: usize) -> Result<Parsed> {
        let mut node = self.expression()?;
        let (end, gap) = (self.at, self.gap);
        if !self.ahead().is_empty() && !self.is_broken() && !self.terminator() {
            return Err(self.unexpected());
        }
        (self.at, self.gap) = (end, gap);
        if self.holes > 0 {
            return Err(super::operators::no_operand(start));
        }
        if let Some(at) = self.integral {
            // The name of an action is not equal to its integrand.
            if let Some([Expr::Symbol(_), action]) = node.expr.args_of(Symbol::EQUAL) {
                node.expr = action.clone();
            }
            self.doubt(
                at,
                "the integral stands for its integrand; `--modulo divergences` integrates by parts",
            );
        }
        Ok(node)
    }

    /// Takes `name :=`, `S_{ab} :=` or the `S[g] =` of an action, if that comes next.
    fn subject(&mut self) -> Result<Subject> {
        let (start, gap, near) = (self.at, self.gap, nearby(self.rest()));
        let is_marked = near.contains(":=") || near.contains(r"\coloneqq") || near.contains(']');
        let doubts = self.doubts.len();
        if is_marked && let Some(base) = self.base()? {
            let name = base.symbol();
            let is_functional = self.ahead().starts_with(b"[")
                && nearby(self.rest()).split_once(']').is_some_and(|(inside, rest)| {
                    !inside.contains(['+', '-'])
                        && rest.trim_start_matches([' ', '&']).starts_with('=')
                });
            if is_functional {
                self.at += self.rest().find('=').map_or(0, |at| at + 1);
                return Ok(Subject::Nothing);
            }
            if let Ok(scripts) = self.scripts(0)
                && (self.eat(":=") || self.eat(r"\coloneqq"))
            {
                let suffix = scripts
                    .suffix
                    .as_ref()
                    .map(|(at, text)| self.name_suffix(*at, text))
                    .transpose()?;
                let name =
                    suffix.map_or(name, |suffix| Symbol::new(&format!("{}{suffix}", base.name)));
                let (indices, _) = self.indices(&scripts.rows)?;
                if !scripts.powers.is_empty()
                    || scripts.primes + scripts.labels.len() > 0
                    || !scripts.rows.iter().all(|row| row.has_only_letters())
                {
                    return Err(syntax_error(
                        "only a name, with or without indices, can be defined",
                        start,
                    ));
                }
                return Ok(match indices.is_empty() && self.notation == Notation::Cadabra {
                    true => Subject::Name(name),
                    false => {
                        Subject::Tensor(name, indices.iter().map(|placed| placed.index).collect())
                    }
                });
            }
        }
        (self.at, self.gap, self.depth) = (start, gap, 0);
        self.doubts.truncate(doubts);
        Ok(Subject::Nothing)
    }

    /// Moves past the statement at `start`, which could not be read.
    fn recover(&mut self, start: usize) {
        let (bytes, failure) = (self.text.as_bytes(), self.at.max(start + 1));
        let (mut at, mut braces, mut last) = (start, 0_usize, b' ');
        while let Some(&byte) = bytes.get(at) {
            let ends = match byte {
                b'\\' => {
                    let name = command(&self.text[at..]);
                    at += name.len();
                    name == "par"
                }
                b';' => braces == 0 && !bytes.get(at + 1).is_some_and(u8::is_ascii_alphabetic),
                b'\n' | b'\r' if self.notation == Notation::Cadabra => matches!(last, b'.' | b')'),
                b'\n' | b'\r' => {
                    let next = bytes[at..].iter().take(64).find(|byte| !byte.is_ascii_whitespace());
                    !b"+-*/=([{\\&".contains(&last)
                        && !next.is_some_and(|next| b"+-*/=&)]}".contains(next))
                }
                _ => false,
            };
            braces = (braces + usize::from(byte == b'{')).saturating_sub(usize::from(byte == b'}'));
            last = if byte.is_ascii_whitespace() { last } else { bytes[at] };
            at += 1;
            if ends && at >= failure {
                break;
            }
        }
        self.at = at;
    }
}

//! A text as a sequence of formulas and definitions.

use std::sync::Arc;

use super::super::build::Parsed;
use super::super::definitions::Definitions;
use super::super::statement::Statement;
use super::super::syntax_error;
use super::brackets::IndexBrackets;
use super::cadabra::Notebook;
use super::evidence::Evidence;
use super::outline::{Outline, doubt_labels};
use super::scanner::Scanner;
use super::subjects::Defined;
use super::{command, nearby};
use crate::error::{Error, Result};
use crate::expr::{Expr, Symbol};
use crate::place::Offset;
use crate::text::{Hints, Notation};

/// What one reading of a text has found so far.
pub struct Progress<'a> {
    pub definitions: Definitions<'a>,
    /// A definition or a declaration has no answer, and leaves a gap.
    pub statements: Vec<Option<Statement>>,
    /// Why no further expression can be answered.
    pub obstacle: Option<Error>,
    /// The name that the statement assigns.
    pub name: Option<Symbol>,
    outline: Outline,
    has_colon: bool,
}

/// A definition holds for the whole text. In a text that has only definitions, those that no other
/// uses are answered, as equations.
pub fn read_all(text: &str, notation: Notation, hints: &Hints) -> Vec<Statement> {
    let (mut statements, outline) = read(text, notation, hints, &[]);
    let (colons, mut hints) = (outline.idle_colons(), hints.clone());
    if notation == Notation::Cadabra {
        return statements;
    }
    if !colons.is_empty() || outline.has_late_definition {
        let mut bytes = text.as_bytes().to_vec();
        colons.iter().for_each(|&colon| bytes[colon] = b' ');
        let text = String::from_utf8(bytes).expect("a space replaced a colon");
        // The name of a scalar stays a label, where its definition became an equation.
        let tensors = outline.definitions().into_iter().filter(|it| !it.parameters.is_empty());
        hints.tensors.extend(tensors.filter(Defined::takes_letter).map(|defined| defined.head));
        let names = read(&text, notation, &hints, &[]).1.definitions();
        // The bodies are right only once every name is known.
        let definitions = read(&text, notation, &hints, &names).1.definitions();
        let again = read(&text, notation, &hints, &definitions).0;
        // What follows a definition that was refused may hide a formula that uses it.
        if colons.is_empty() || again.len() <= colons.len() {
            statements = again;
        }
    }
    if statements.len() > 1 {
        doubt_labels(&mut statements);
    }
    statements
}

fn read(
    text: &str,
    notation: Notation,
    hints: &Hints,
    known: &[Defined],
) -> (Vec<Statement>, Outline) {
    let mut scanner = Scanner::new(text, notation, hints, Evidence::default());
    let mut read = scanner.statements(known);
    if scanner.evidence.came_late {
        drop(read);
        scanner = Scanner::new(text, notation, hints, scanner.evidence.for_second_reading());
        read = scanner.statements(known);
    }
    scanner.preamble.rulings.get_or_init(|| scanner.evidence.rulings);
    read
}

impl Scanner<'_> {
    pub fn statements(&mut self, known: &[Defined]) -> (Vec<Statement>, Outline) {
        let mut progress = Progress {
            definitions: Definitions::new(self.text),
            statements: Vec::new(),
            obstacle: None,
            name: None,
            outline: Outline::default(),
            has_colon: self.text.contains(':'),
        };
        let mut notebook = (self.notation == Notation::Cadabra).then(|| Notebook::new(self.text));
        Arc::make_mut(&mut self.preamble).is_typeset = true;
        known.iter().for_each(|defined| self.define(defined));
        let mut dimension = None;
        while let Some((start, may_continue_previous)) =
            self.next_statement(progress.statements.is_empty())
        {
            let obstacle = progress.obstacle.clone();
            let value = match &mut notebook {
                Some(notebook) => notebook.statement(self, &mut progress),
                None => self.statement(&mut progress).inspect_err(|_| {
                    let failure = self.at;
                    self.recover(start);
                    let skipped = self.text.as_bytes().get(failure..self.at).unwrap_or_default();
                    if skipped.windows(2).any(|pair| pair == b":=") {
                        progress.obstruct();
                    }
                }),
            };
            let value = value.and_then(|value| {
                let varied = value.as_ref().filter(|_| self.has_variation);
                varied.map_or(Ok(()), |formula| self.note_varied_fields(formula)).map(|()| value)
            });
            let value = match (value.transpose(), obstacle) {
                (Some(Ok(_)), Some(obstacle)) => Some(Err(obstacle.at(Offset::new(start)))),
                (value, _) => value,
            };
            if let Some(Err(_)) = value {
                self.doubts.clear();
            }
            // The doubts and the measure of a definition go with the next answer.
            dimension = self.measure.take().or(dimension);
            let statement = value.map(|expr| {
                let mut preamble = self.preamble.clone();
                if let Some(dimension) = dimension.take() {
                    Arc::make_mut(&mut preamble).measured_dimension = Some(dimension);
                }
                Statement {
                    at: Offset::new(start),
                    expr,
                    preamble,
                    maybe_called: None,
                    may_continue_previous: may_continue_previous && notebook.is_none(),
                    name: progress.name.take(),
                    is_used: false,
                    doubts: std::mem::take(&mut self.doubts),
                }
            });
            progress.statements.push(statement);
        }
        let mut statements = progress.definitions.marked(progress.statements);
        // In print a definition also holds before its place.
        if let Some(obstacle) = progress.obstacle.filter(|_| notebook.is_none()) {
            for statement in statements.iter_mut().filter(|statement| statement.expr.is_ok()) {
                statement.expr = Err(obstacle.clone().at(statement.at));
                statement.doubts.clear();
            }
        }
        statements.last_mut().into_iter().for_each(|last| last.doubts.append(&mut self.doubts));
        (statements, progress.outline)
    }

    /// Forgets what was open in the last formula.
    pub fn start_formula(&mut self) {
        (self.depth, self.holes, self.integral) = (0, 0, None);
        self.factors.clear();
        self.brackets = IndexBrackets::default();
    }

    /// The start of the next statement, and whether only a line break parts it from the last.
    fn next_statement(&mut self, is_first: bool) -> Option<(usize, bool)> {
        self.start_formula();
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
    pub fn terminator(&mut self) -> bool {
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

    /// Reads a definition, which has no answer, or a formula.
    fn statement(&mut self, progress: &mut Progress) -> Result<Option<Expr>> {
        let start = self.at;
        if self.definition(progress, |scanner, _| scanner.formula(start))? {
            return Ok(None);
        }
        self.skip_label();
        // A formula that goes on from an earlier one.
        if !self.rest().starts_with("==") {
            self.eat("=");
        }
        let node = self.formula(start).inspect_err(|_| {
            let (at, gap) = (self.at, self.gap);
            match self.definition_sign() {
                Some((colon, _)) => {
                    progress.outline.note_stray_colon(colon);
                    progress.obstruct();
                }
                None => progress.outline.note_formula(),
            }
            (self.at, self.gap) = (at, gap);
        })?;
        progress.outline.note_formula();
        if progress.has_colon {
            progress.outline.note_use(&node.expr);
        }
        if let Some([Expr::Symbol(_), ..]) = node.expr.args_of(Symbol::EQUAL) {
            // It makes no difference what else a label could mean.
            let end = start + nearby(&self.text[start..]).find('=').unwrap_or(0);
            self.doubts
                .retain(|doubt| !doubt.at.get().is_some_and(|at| (start..end).contains(&at)));
        }
        Ok(Some(progress.definitions.expand(node, start, &self.preamble)?.expr))
    }

    /// Reads the definition that comes next, and says whether there was one.
    pub fn definition(
        &mut self,
        progress: &mut Progress,
        read_body: impl FnOnce(&mut Self, &mut Progress) -> Result<Parsed>,
    ) -> Result<bool> {
        let (start, added) = (self.at, self.added);
        let Some(subject) = progress.has_colon.then(|| self.subject()).flatten() else {
            return Ok(false);
        };
        let body = read_body(self, progress).map(|node| node.expr);
        let Some(mut defined) = self.defined(&subject, body.clone().ok()) else {
            progress.obstruct();
            return Err(body.err().unwrap_or_else(|| cannot_define(start)));
        };
        defined.length = self.at - start + self.added - added;
        let checked = Self::checked(&mut defined, start);
        // `f(x) := x^2` also defines the field `f(x)`.
        if defined.is_function && subject.is_field {
            let field = Defined { parameters: Vec::new(), ..defined.clone() };
            self.define(&field);
            progress.outline.note_definition(field, subject.colon);
        }
        self.define(&defined);
        progress.outline.note_definition(defined, subject.colon);
        body.and(checked).map(|()| true)
    }

    fn define(&mut self, defined: &Defined) {
        if defined.takes_letter() {
            self.hints.tensors.push(defined.head);
        } else if defined.is_function {
            self.hints.roles.push((defined.head, crate::text::NameRole::Function));
        }
        Arc::make_mut(&mut self.preamble).define(defined.template());
    }

    pub fn formula(&mut self, start: usize) -> Result<Parsed> {
        let mut node = self.expression()?;
        let (end, gap) = (self.at, self.gap);
        let is_colon = self.ahead().starts_with(b":") && self.notation != Notation::Cadabra;
        if is_colon && nearby(self.rest()).contains('=') || self.rest().starts_with(":=") {
            return Err(cannot_define(start));
        }
        if !self.ahead().is_empty() && !self.is_broken() && !self.terminator() {
            return Err(self.unexpected());
        }
        (self.at, self.gap) = (end, gap);
        if self.holes > 0 {
            return Err(super::operators::no_operand(start));
        }
        if let Some(at) = self.integral {
            node.expr = self.integrand(node.expr, at)?;
            // The name of an action is not equal to its integrand.
            if let Some([Expr::Symbol(_), action]) = node.expr.args_of(Symbol::EQUAL) {
                node.expr = action.clone();
            }
        }
        Ok(node)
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
                    name == "par" || name.ends_with("quad") && braces == 0 && last == b','
                }
                b';' => braces == 0 && !bytes.get(at + 1).is_some_and(u8::is_ascii_alphabetic),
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

impl Progress<'_> {
    /// Refuses every later expression.
    pub fn obstruct(&mut self) {
        let message = "this expression may depend on a statement that was refused";
        self.obstacle = Some(Error::new(crate::error::ErrorKind::Syntax, message));
    }
}

fn cannot_define(at: usize) -> Error {
    syntax_error("only a name, with indices or with arguments, can be defined", at)
}

//! One statement after another: what each assigns, defines or asks.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::super::abridged;
use super::super::build::Parsed;
use super::super::declarations::{self, Declarations, refuse_changes};
use super::super::definitions::Definitions;
use super::super::parser::Parser;
use super::super::statement::Statement;
use super::super::templates::{self, Pattern};
use super::{Language, RANDOM, assigned_name, is_assignment};
use crate::error::{Error, Result};
use crate::expr::{Expr, Symbol};
use crate::spelling::Speller;
use crate::text::preamble::{Directive, Preamble, Template};

/// What stands before a statement's expression.
pub enum Opening {
    Expression,
    /// `x :=`
    Delayed(Symbol),
    /// `c[1] :=`
    DelayedCall(Expr),
    /// `S[a_,b_] :=`, and where its right side starts.
    Definition(Pattern, usize),
}

pub struct Runner<'a> {
    text: &'a str,
    pub(super) definitions: Definitions<'a>,
    pub(super) declarations: Declarations,
    /// `None` for one that has no answer.
    statements: Vec<Option<Statement>>,
    /// The statements `x := ...` that are worked out at the end, if nothing uses them.
    postponed: Vec<usize>,
    /// The `f` of an `f(...)` that was read as a product, in a statement with no answer.
    maybe_called: Option<Symbol>,
    /// What the statement worked out to before it was refused.
    pub(super) refused_result: Option<Expr>,
}

impl<'a> Runner<'a> {
    pub fn new(text: &'a str, speller: Speller) -> Self {
        let mut definitions = Definitions::new(text);
        definitions.program.speller = speller;
        definitions.program.keeps_draws = text.contains(RANDOM) && text.contains(['=', '%']);
        let declarations = Declarations::default();
        Self {
            text,
            definitions,
            declarations,
            statements: Vec::new(),
            postponed: Vec::new(),
            maybe_called: None,
            refused_result: None,
        }
    }

    pub fn statements(mut self) -> Vec<Statement> {
        let mut used: FxHashSet<_> = self.definitions.used.iter().copied().collect();
        for number in self.postponed.into_iter().rev() {
            let Some(statement) = &mut self.statements[number] else { continue };
            let (Ok(written), false) = (&statement.expr, used.contains(&number)) else { continue };
            let (definitions, at) = (&mut self.definitions, statement.at.get().unwrap_or(0));
            let known = definitions.used.len();
            definitions.program.start(Some(number));
            definitions.values = statement.preamble.values.clone();
            let value = definitions.expand(Parsed::of(written.clone()), at, &statement.preamble);
            statement.expr = value.and_then(|node| {
                refuse_changes(&node.expr, &statement.preamble).map(|()| node.expr)
            });
            statement.doubts.append(&mut definitions.doubts);
            used.extend(&definitions.used[known..]);
        }
        self.definitions.marked(self.statements)
    }

    pub fn shows(&mut self, language: Language) {
        self.definitions.program.shows(language);
    }

    pub fn is_wolfram(&self) -> bool {
        self.definitions.program.language == Language::Wolfram
    }

    pub fn is_maple(&self) -> bool {
        self.definitions.program.language == Language::Maple
    }

    /// Comes before each statement, even one that is skipped.
    pub fn start(&mut self, starts_line: bool, prompt: Option<(i64, bool)>) {
        self.definitions.program.history.start(starts_line, prompt);
    }

    pub fn load(&mut self, package: &str, at: usize) {
        self.shows(Language::Wolfram);
        if !declarations::is_familiar(package) {
            let reading =
                "was not loaded, so what it defines and any sign that it sets are unknown";
            self.definitions.doubt(at, format!("the package {} {reading}", abridged(package)));
        }
    }

    pub fn abandon(&mut self, error: Error, at: usize) {
        self.statements.push(Some(Statement::plain(Err(error), at)));
    }

    pub(super) fn preamble(&mut self) -> &mut Preamble {
        Arc::make_mut(&mut self.declarations.preamble)
    }

    /// Carries out the statement from `start` to where the `parser` stands.
    pub fn run(
        &mut self,
        form: Opening,
        value: Result<Parsed>,
        start: usize,
        parser: &mut Parser,
        may_continue_previous: bool,
    ) {
        let (text, number) = (&self.text[start..parser.at], self.statements.len());
        let (name, assigns) = match (&form, &value) {
            (Opening::Delayed(name), _) => (Some(*name), true),
            (Opening::Expression, Ok(node)) => {
                (assigned_name(&node.expr), is_assignment(&node.expr))
            }
            _ => (None, false),
        };
        if let Some(at) = parser.starred_power.take().filter(|_| !self.is_maple()) {
            let reading = "`**` is a power, and no non-commutative product; write a power with `^`";
            self.definitions.doubt(at, reading.into());
        }
        self.definitions.program.is_on |= parser.is_program;
        self.definitions.program.start(assigns.then_some(number));
        let (before, used) = (self.definitions.values.clone(), self.definitions.used.len());
        let is_factor = |name: &Symbol| {
            matches!(name.name(), "I" | "Pi")
                || before.own(*name).is_some()
                || self.declarations.preamble.constants.contains(name)
        };
        let maybe_called = parser.maybe_called.drain().filter(|name| !is_factor(name)).min();
        let (mut result, mut effects) = (None, text);
        let answer = match form {
            Opening::Expression => value.and_then(|node| self.expression(node, start, &mut result)),
            Opening::Delayed(name) => {
                value.and_then(|node| self.delayed(name, node, start, text, &mut result))
            }
            Opening::DelayedCall(target) => value
                .and_then(|node| self.definitions.delay_literal(&target, node, start))
                .map(|()| None),
            Opening::Definition(pattern, body) => {
                effects = &self.text[body..parser.at];
                self.define(pattern, value, start, text.len()).map(|()| None)
            }
        };
        if answer.is_err() {
            self.lose(effects, before);
        }
        let result = result.map(|node| self.definitions.immediate(&node, false));
        self.definitions.program.history.record(result);
        let inherited = self.definitions.used[used..].iter().filter_map(|&assignment| {
            Option::as_ref(&self.statements[assignment])
                .and_then(|own: &Statement| own.maybe_called)
        });
        self.maybe_called = inherited.chain(maybe_called).chain(self.maybe_called).min();
        let statement = answer.transpose().map(|expr| {
            let expr = expr.and_then(|expr| self.declarations.obstacle().map_or(Ok(expr), Err));
            Statement {
                preamble: self.declarations.preamble.clone(),
                maybe_called: self.maybe_called.take(),
                may_continue_previous,
                name,
                doubts: if expr.is_ok() {
                    std::mem::take(&mut self.definitions.doubts)
                } else {
                    Vec::new()
                },
                ..Statement::plain(expr, start)
            }
        });
        self.statements.push(statement);
        self.share_values();
    }

    /// Lets the options of later statements see the values.
    fn share_values(&mut self) {
        let values = &self.definitions.values;
        if values.changes != self.declarations.preamble.values.changes {
            let mut values = values.clone();
            values.unused_number = Some(self.definitions.dummies.next_number());
            self.definitions.dummies.skip_to(values.unused_number);
            self.preamble().values = values;
        }
    }

    /// The expression to answer, if any. `result` becomes what `%` will stand for.
    fn expression(
        &mut self,
        node: Parsed,
        at: usize,
        result: &mut Option<Parsed>,
    ) -> Result<Option<Expr>> {
        if self.clear(&node.expr, at)? {
            return Ok(None);
        }
        let (only_assigns, doubts) =
            (self.definitions.program.statement.is_some(), self.definitions.doubts.len());
        let equates = only_assigns && assigned_name(&node.expr).is_none();
        let names: Option<Vec<_>> = node
            .expr
            .args_of(Symbol::LIST)
            .and_then(|items| items.iter().map(assigned_name).collect());
        let node = self.definitions.expand(node, at, &self.declarations.preamble)?;
        if let Some(package) = declarations::package(&node.expr) {
            self.load(&package, at);
            return Ok(None);
        }
        if self.apply_settings(only_assigns)? || declarations::is_idle(&node.expr) {
            return Ok(None);
        }
        self.refused_result = Some(node.expr.clone());
        if self.install_rules(&node.expr)? {
            self.refused_result = None;
            return Ok(None);
        }
        if let Some(directive) = Directive::read(&node.expr) {
            self.definitions.doubts.truncate(doubts);
            self.declare(&directive, at)?;
            self.refused_result = None;
            return Ok(None);
        }
        if self.definitions.program.is_on {
            refuse_changes(&node.expr, &self.declarations.preamble)?;
        }
        self.refused_result = None;
        let shown = declarations::printed(node.expr.clone());
        // The result of `c[1] = 2` is 2, though its answer is the equation.
        let value = node.expr.args_of(Symbol::EQUAL).and_then(<[_]>::last).filter(|_| equates);
        // `Print` has no result.
        *result = (shown.head() == node.expr.head())
            .then(|| value.map_or(node.clone(), |value| Parsed::of(value.clone())));
        // `{x = 1, y = 2}` is answered as equations, which is how a basis may name its members.
        if let (Some(names), Some(values)) = (names, shown.args_of(Symbol::LIST)) {
            let equation = |(name, value): (Symbol, &Expr)| {
                Expr::call(Symbol::EQUAL, vec![name.into(), value.clone()])
            };
            return Ok(Some(Expr::list(names.into_iter().zip(values).map(equation).collect())));
        }
        Ok((!super::is_null(&shown)).then_some(shown))
    }

    fn delayed(
        &mut self,
        name: Symbol,
        node: Parsed,
        at: usize,
        text: &str,
        result: &mut Option<Parsed>,
    ) -> Result<Option<Expr>> {
        if has_unmarked_product(text) {
            self.shows(Language::Wolfram);
        }
        // In Mathematica `x := 2 x` would never end.
        let is_update = self.definitions.defines(name)
            && node.expr.any(&mut |part| part.as_symbol() == Some(name));
        if self.is_wolfram()
            && !is_update
            && node.expr.as_symbol() != Some(name)
            && !Preamble::is_setting(name)
        {
            self.postponed.push(self.statements.len());
            self.definitions.delay(name, &node);
            return Ok(Some(node.expr));
        }
        let value = self.definitions.assign_either(name, node, at, &self.declarations.preamble)?;
        if self.apply_settings(true)? {
            return Ok(None);
        }
        refuse_changes(&value.expr, &self.declarations.preamble)?;
        Ok(Some(result.insert(value).expr.clone()))
    }

    fn define(
        &mut self,
        pattern: Pattern,
        value: Result<Parsed>,
        at: usize,
        length: usize,
    ) -> Result<()> {
        let Pattern { head, parameters, takes_symbols, is_delayed, .. } = pattern;
        if !parameters.is_empty() {
            self.shows(Language::Wolfram);
        }
        let added = self.definitions.added;
        let body =
            value.and_then(|node| templates::body(node.expr, &parameters, at)).and_then(|body| {
                if is_delayed {
                    return Ok(body);
                }
                let body =
                    self.definitions.dummies.renamed_throughout(&body, &parameters, &|_, _| false);
                let body = self
                    .definitions
                    .expand(Parsed::of(body), at, &self.declarations.preamble)?
                    .expr;
                self.apply_settings(false)?;
                refuse_changes(&body, &self.declarations.preamble).map(|()| body)
            });
        let dummies = &mut self.definitions.dummies;
        match body.as_ref().is_ok_and(|body| dummies.is_function(body, &parameters)) {
            true => dummies.functions.insert(head),
            false => dummies.functions.remove(&head),
        };
        let length = length + self.definitions.added - added;
        let template = Template {
            head,
            parameters,
            takes_only_indices: false,
            takes_symbols,
            body: body.clone().ok(),
            length,
        };
        let replaces_literal = template.parameters.is_empty();
        self.preamble().define(template);
        self.definitions.values.change(head, |binding| {
            _ = replaces_literal && binding.literals.remove_mut(&Vec::new())
        });
        body.map(drop)
    }
}

/// Whether `text` has a product with no `*`, which Maple would refuse.
fn has_unmarked_product(text: &str) -> bool {
    let is_product = |three: &[u8]| matches!(three, [before, b' ', after] if (before.is_ascii_alphanumeric() || b"])".contains(before)) && after.is_ascii_alphabetic());
    !text.contains('#') && text.as_bytes().windows(3).any(is_product)
}

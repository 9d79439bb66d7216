//! Cadabra's text: declarations, named expressions, and Python. `docs/cadabra.md` states the rules.

mod algorithms;
mod conventions;
mod objects;
mod properties;
mod python;
mod ranges;
mod symmetries;

use rustc_hash::{FxHashMap, FxHashSet};

use self::properties::Properties;
use self::python::Consequence;
use super::super::build::Parsed;
use super::super::{abridged, syntax_error};
use super::scanner::Scanner;
use super::statements::Progress;
use crate::error::Result;
use crate::expr::{Expr, Symbol};
use crate::place::Offset;

/// What `ex := ...` left.
struct NamedExpression {
    /// The number of its statement.
    number: usize,
    /// Whether we still know its value.
    is_known: bool,
    dimension: Option<Expr>,
    /// A tensor that it differentiates, and that has no `Depends`.
    undeclared_field: Option<Symbol>,
}

pub struct Notebook<'a> {
    properties: Properties<'a>,
    named: FxHashMap<&'a str, NamedExpression>,
    /// The expressions that `_` may stand for.
    latest: Vec<&'a str>,
    /// The values of the statements before this one are no longer known.
    first_known: usize,
    /// The number of the last declaration that can change an answer.
    last_declaration: usize,
    /// The names that Python has given a value, and its functions that keep a value.
    variables: FxHashSet<&'a str>,
    idle_functions: FxHashSet<&'a str>,
    /// Whether the text shows that its author follows Cadabra's rules for names.
    is_strict: bool,
    /// The end of the last expression. Commas may part it into several.
    end: usize,
}

/// The symbol for `@(name)`. No text has it.
fn reference(name: &str) -> Symbol {
    Symbol::new(&format!("@({name})"))
}

impl Scanner<'_> {
    /// Takes the `name)` after `@(`.
    pub fn cadabra_reference(&mut self) -> Result<Parsed> {
        self.ahead();
        let name = python::identifier(self.rest());
        self.at += name.len();
        if name.is_empty() || !self.eat(")") {
            return Err(self.unexpected());
        }
        Ok(Parsed::leaf(reference(name)))
    }
}

impl<'a> Notebook<'a> {
    pub fn new(text: &str) -> Self {
        Self {
            properties: Properties::default(),
            named: FxHashMap::default(),
            latest: Vec::new(),
            first_known: 0,
            last_declaration: 0,
            variables: FxHashSet::default(),
            idle_functions: FxHashSet::default(),
            is_strict: text.contains("::") || text.contains("@("),
            end: 0,
        }
    }

    /// Reads the next statement, and moves past it even if it is refused.
    pub fn statement(
        &mut self,
        scanner: &mut Scanner<'a>,
        progress: &mut Progress,
    ) -> Result<Option<Expr>> {
        let (start, rest) = (scanner.at, scanner.rest());
        let name = python::identifier(rest);
        // `v_a := ...` defines a tensor.
        let is_assigned = rest[name.len()..].trim_start().starts_with(":=")
            && !name.is_empty()
            && name.find('_') != Some(1);
        if start >= self.end && !is_assigned {
            let line = &rest[..python::line_length(rest)];
            if let Some(length) = python::length(scanner.text, start, line, &self.variables) {
                if let Some(call) = self.algorithm_call(&rest[..length], start) {
                    let value = self.changed(&call, scanner, progress);
                    scanner.at = start + length;
                    let length =
                        value.as_ref().map_or(0, |node| progress.definitions.length(&node.expr));
                    return self
                        .assign(call.target, value, (start, length), scanner, progress)
                        .map(Some);
                }
                scanner.at = start + length.max(1);
                return self.python(&rest[..length], start, scanner, progress).map(|()| None);
            }
            if line.contains("::") {
                let declared = self.declaration(line, scanner, progress);
                scanner.at = start + line.len();
                return declared.map(|()| None);
            }
        }
        if start >= self.end {
            self.end = start + expression_length(rest);
        }
        let value = self.expression(Some(name).filter(|_| is_assigned), scanner, progress);
        if value.is_err() {
            scanner.at = self.end.max(start + rest.chars().next().map_or(0, char::len_utf8));
        }
        value
    }

    fn declaration(
        &mut self,
        line: &'a str,
        scanner: &mut Scanner<'a>,
        progress: &mut Progress,
    ) -> Result<()> {
        let number = progress.statements.len();
        match self.properties.declare(line, scanner) {
            Ok(matters) => {
                self.last_declaration = if matters { number } else { self.last_declaration }
            }
            Err(error) => {
                self.first_known = number;
                if !self.properties.withhold(line) {
                    progress.obstruct();
                }
                return Err(error);
            }
        }
        Ok(())
    }

    fn python(
        &mut self,
        statement: &'a str,
        start: usize,
        scanner: &mut Scanner,
        progress: &mut Progress,
    ) -> Result<()> {
        let consequence = python::consequence(statement, &self.idle_functions);
        let names = || python::names(statement).map(|(name, _)| name);
        let mut targets: Vec<_> = names().filter(|name| self.named.contains_key(name)).collect();
        self.latest.extend(&targets);
        if statement.contains("(%)") || names().any(|name| name == "_") {
            match consequence {
                Consequence::Nothing | Consequence::IdleFunction(_) => {
                    targets.extend(self.latest.last())
                }
                _ => targets.append(&mut self.latest),
            }
        }
        let is_aliased = names().any(|name| self.variables.contains(name));
        let given = scanner.hints.speller.option("given", "");
        let refusal = |what: String| {
            syntax_error(format!("{what} is not carried out"), start).with_help(format!(
                "name an expression with `:=`, and state an equation with {given}"
            ))
        };
        let what = match consequence {
            Consequence::IdleFunction(name) => {
                self.idle_functions.insert(name);
                return Ok(());
            }
            Consequence::Nothing if statement.starts_with("def ") => {
                self.variables.extend(python::names(statement).nth(1).map(|(name, _)| name));
                return Ok(());
            }
            Consequence::Nothing => {
                self.doubt_algorithm(statement, &targets, start, scanner);
                return Ok(());
            }
            Consequence::Anything => {
                progress.obstruct();
                "this Python".into()
            }
            Consequence::Changes(algorithm) => format!("Cadabra's `{}`", abridged(algorithm)),
            Consequence::Assigns(name) => {
                self.variables.insert(name);
                "this assignment of Python".into()
            }
        };
        if is_aliased {
            self.first_known = progress.statements.len();
        }
        for name in targets {
            self.named.entry(name).and_modify(|named| named.is_known = false);
        }
        Err(refusal(what))
    }

    /// Says so where an algorithm that is skipped would give more than our answer does.
    fn doubt_algorithm(&self, statement: &str, targets: &[&str], at: usize, scanner: &mut Scanner) {
        let is_shown = ["print", "display", "assert"].contains(&python::identifier(statement));
        for (name, named) in targets.iter().map(|name| (name, &self.named[name])) {
            if named.number < self.last_declaration && !is_shown {
                let reading =
                    format!("`{name}` is answered without the properties declared after it");
                scanner.doubt(at, reading);
            }
            if let Some(field) = named.undeclared_field.filter(|_| statement.contains("unwrap")) {
                let reading = format!("`{field}` is not constant, though it has no `Depends`");
                scanner.doubt(at, reading);
            }
        }
    }

    fn expression(
        &mut self,
        name: Option<&'a str>,
        scanner: &mut Scanner<'a>,
        progress: &mut Progress,
    ) -> Result<Option<Expr>> {
        let (start, added) = (scanner.at, scanner.added + progress.definitions.added);
        if name.is_some() {
            scanner.at += scanner.rest().find(":=").map_or(0, |at| at + 2);
        } else if scanner
            .definition(progress, |scanner, progress| self.value(true, scanner, progress))?
        {
            return Ok(None);
        }
        let value = self.value(name.is_some(), scanner, progress);
        let Some(name) = name else {
            let node = value?;
            return self.properties.check(&node.expr, start, scanner).map(|_| Some(node.expr));
        };
        let length = scanner.at - start + scanner.added + progress.definitions.added - added;
        self.assign(name, value, (start, length), scanner, progress).map(Some)
    }

    /// Gives `name` the `value` of the statement at `start`, which is this long when written out.
    fn assign(
        &mut self,
        name: &'a str,
        value: Result<Parsed>,
        (start, length): (usize, usize),
        scanner: &mut Scanner<'a>,
        progress: &mut Progress,
    ) -> Result<Expr> {
        let (number, mut undeclared_field) = (progress.statements.len(), None);
        let value = value.and_then(|node| {
            undeclared_field = self.properties.check(&node.expr, start, scanner)?;
            Ok(node)
        });
        progress.definitions.define(reference(name), value.as_ref().ok().cloned(), length, number);
        progress.name = Some(Symbol::new(name));
        let (is_known, dimension) = (value.is_ok(), scanner.measure.clone());
        self.named.insert(name, NamedExpression { number, is_known, dimension, undeclared_field });
        self.variables.remove(name);
        self.latest = vec![name];
        value.map(|node| node.expr)
    }

    /// Reads a formula, with the values of the names that it refers to.
    fn value(
        &mut self,
        is_named: bool,
        scanner: &mut Scanner<'a>,
        progress: &mut Progress,
    ) -> Result<Parsed> {
        scanner.ahead();
        let start = scanner.at;
        let formula = match python::identifier(scanner.rest()) {
            name if !is_named
                && self.named.contains_key(name)
                && start + name.len() == self.end =>
            {
                scanner.at = self.end;
                Ok(Parsed::leaf(reference(name)))
            }
            _ => scanner.formula(start),
        };
        // What a refused property would have allowed is not called a fault of its own.
        let text =
            &scanner.text[start..if formula.is_ok() { scanner.at } else { self.end.max(start) }];
        self.resolved(formula, text, start, is_named, scanner, progress)
    }

    /// The `formula` that was read from `text`, with the values of the names that it refers to.
    fn resolved(
        &mut self,
        formula: Result<Parsed>,
        text: &'a str,
        start: usize,
        is_named: bool,
        scanner: &mut Scanner<'a>,
        progress: &mut Progress,
    ) -> Result<Parsed> {
        self.properties.check_withheld(text, start)?;
        if let Some(obstacle) = &progress.obstacle {
            return Err(obstacle.clone().at(Offset::new(start)));
        }
        let (formula, mut dimensions, mut lost) = (formula?, Vec::new(), None);
        let expr = formula.expr.replace_operands(&mut |part| {
            let written = part.as_symbol()?.name();
            let referred = written.strip_prefix("@(").and_then(|rest| rest.strip_suffix(')'));
            let name = referred.unwrap_or(written);
            let named = self.named.get(name);
            // Within `:=`, Cadabra takes a bare name for a symbol.
            if referred.is_none() && is_named && self.is_strict {
                let reading = format!("`{name}` is a symbol; its expression is `@({name})`");
                named.into_iter().for_each(|_| scanner.doubt(start, &reading));
                return None;
            }
            (referred.is_some() || named.is_some() || self.variables.contains(name))
                .then_some(())?;
            match named.filter(|named| named.is_known && named.number >= self.first_known) {
                Some(named) => dimensions.extend(named.dimension.clone()),
                None => lost = Some(name),
            }
            Some(reference(name).into())
        });
        if let Some(name) = lost {
            let message = match self.named.contains_key(name) || self.variables.contains(name) {
                true => format!("`{}` may depend on a statement that was refused", abridged(name)),
                false => format!("no expression is named `{}`", abridged(name)),
            };
            return Err(syntax_error(message, start));
        }
        let dimension = self.properties.ranges.dimension(text, start, dimensions, scanner)?;
        scanner.measure = dimension.or(scanner.measure.take());
        let expr = self.properties.translated(&expr, text, start, scanner);
        progress.definitions.expand(Parsed::of(expr), start, &scanner.preamble)
    }
}

/// An expression ends at a `;` outside braces, or at a `;`, `.` or `:` that ends a line.
fn expression_length(text: &str) -> usize {
    let (bytes, mut depth) = (text.as_bytes(), 0);
    let end = bytes.iter().enumerate().position(|(at, byte)| {
        depth += i32::from(*byte == b'{') - i32::from(*byte == b'}');
        let mut after = bytes[at + 1..].iter().filter(|byte| !b" \t".contains(byte));
        let is_spaced = bytes.get(at + 1).is_none_or(u8::is_ascii_whitespace);
        b";.:".contains(byte)
            && bytes[..at].last() != Some(&b'\\')
            && (depth <= 0 && (*byte == b';' || is_spaced)
                || after.next().is_none_or(|next| b"\n\r".contains(next)))
    });
    end.unwrap_or(text.len())
}

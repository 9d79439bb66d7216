//! Wolfram's input form and Maple's, which differ in details. Both read back to the same value.

use std::borrow::Borrow;
use std::fmt::{self, Write};

use itertools::Itertools;
use rayon::prelude::*;

use super::shape::{Fraction, Precedence, Shape, signed_terms, split_real};
use super::tensor::differentiated;
use crate::expr::{Expr, Index, Indexed, Symbol};
use crate::limits::with_stack;
use crate::text::maple_names;
use crate::text::maple_names::keyword;
use crate::text::read::needs_star;
use crate::vocabulary::names_a_derivative;

/// Threads write the terms of a longer sum this many at a time.
const CHUNK: usize = 2_048;

impl fmt::Display for Expr {
    /// Wolfram's input form, on one line. It starts no thread, so any message may use it.
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        Linear { out, maple: false, shares: false }.expr(self, Precedence::Rule)
    }
}

/// In Wolfram's syntax or Maple's. Tensors keep their names.
pub fn render(expr: &Expr, maple: bool) -> String {
    // A bare `x = ...` would read back as an assignment.
    let assigns = maple && matches!(expr.args_of(Symbol::EQUAL), Some([Expr::Symbol(_), ..]));
    let least = if assigns { Precedence::Sum } else { Precedence::Rule };
    written(maple, |linear| linear.expr(expr, least))
}

fn written(maple: bool, write: impl FnOnce(&mut Linear<String>) -> fmt::Result) -> String {
    let mut text = String::new();
    write(&mut Linear { out: &mut text, maple, shares: true }).expect("a string takes any text");
    text
}

struct Linear<'a, W> {
    out: &'a mut W,
    maple: bool,
    /// Whether threads share a long sum.
    shares: bool,
}

impl<W: Write> Linear<'_, W> {
    #[inline]
    fn put(&mut self, text: &str) -> fmt::Result {
        if text.is_empty() { Ok(()) } else { self.out.write_str(text) }
    }

    /// Writes `expr`, in parentheses if it binds less tightly than `least`.
    fn expr(&mut self, expr: &Expr, least: Precedence) -> fmt::Result {
        if let (Some(index), false) = (expr.as_index(), self.maple)
            && (least <= Precedence::Product || !index.is_lower())
        {
            return self.index(index);
        }
        let shape = Shape::of(expr);
        if let Shape::Indexed(indexed) = shape {
            return self.indexed(indexed);
        }
        let (open, close) = if shape.precedence() < least { ("(", ")") } else { ("", "") };
        self.put(open)?;
        with_stack(|| self.shape(shape))?;
        self.put(close)
    }

    fn shape(&mut self, shape: Shape) -> fmt::Result {
        match shape {
            Shape::Natural(number) => write!(self.out, "{number}"),
            Shape::Real(digits) if self.maple => self.maple_real(digits),
            Shape::Real(digits) => self.put(digits),
            Shape::String(string) => self.string(string),
            Shape::Symbol(symbol) if self.maple && symbol.name() == "E" => self.put("exp(1)"),
            Shape::Symbol(symbol) => self.name(symbol),
            Shape::Indexed(indexed) => self.indexed(indexed),
            Shape::Call(head, args) => self.call(head, args),
            Shape::List(items) if self.maple => self.bracketed("[", items, "]"),
            Shape::List(items) => self.bracketed("{", items, "}"),
            Shape::Root(base) if self.maple => self.bracketed("sqrt(", &[base], ")"),
            Shape::Root(base) => self.bracketed("Sqrt[", &[base], "]"),
            Shape::Power(base, exponent) => self.joined(&[base, exponent], "^", Precedence::Atom),
            Shape::Fraction(term) => self.term(if term.negative { "-" } else { "" }, &term),
            Shape::Sum(terms) if self.shares && terms.len() > CHUNK => {
                let maple = self.maple;
                let piece = |(at, chunk)| written(maple, |linear| linear.terms(chunk, at * CHUNK));
                let pieces: Vec<_> = terms.par_chunks(CHUNK).enumerate().map(piece).collect();
                pieces.iter().try_for_each(|piece| self.put(piece))
            }
            Shape::Sum(terms) => self.terms(terms, 0),
            Shape::Comparison(comparison, sides) => {
                let operator = if self.maple { comparison.maple } else { comparison.wolfram };
                self.joined(&sides, &format!(" {operator} "), Precedence::Sum)
            }
            // Maple's arrow makes a procedure.
            Shape::Rule(left, right) if self.maple => {
                self.call(&Symbol::RULE.into(), &[left.clone(), right.clone()])
            }
            Shape::Rule(left, right) => self.joined(&[left, right], " -> ", Precedence::Comparison),
        }
    }

    fn terms(&mut self, terms: &[Expr], start: usize) -> fmt::Result {
        signed_terms(terms, start).try_for_each(|(sign, term)| self.term(sign, &term))
    }

    fn term(&mut self, sign: &str, term: &Fraction) -> fmt::Result {
        self.put(sign)?;
        self.product(&term.above)?;
        let (open, close) = match term.below.len() {
            0 => return Ok(()),
            1 => ("/", ""),
            _ => ("/(", ")"),
        };
        self.put(open)?;
        self.product(&term.below)?;
        self.put(close)
    }

    fn product(&mut self, factors: &[impl Borrow<Expr>]) -> fmt::Result {
        let mut before: Option<&Expr> = None;
        factors.iter().map(Borrow::borrow).try_for_each(|factor| {
            if let Some(before) = before.replace(factor) {
                let has_star = self.maple || before.as_symbol().is_some_and(needs_star);
                self.out.write_char(if has_star { '*' } else { ' ' })?;
            }
            match factor {
                // No operator has a name of one letter.
                Expr::Indexed(tensor) if tensor.head.as_letter().is_some() => self.indexed(tensor),
                _ => self.expr(factor, Precedence::Power),
            }
        })
    }

    fn joined(&mut self, items: &[impl Borrow<Expr>], by: &str, least: Precedence) -> fmt::Result {
        items.iter().enumerate().try_for_each(|(position, item)| {
            self.put(if position == 0 { "" } else { by })?;
            self.expr(item.borrow(), least)
        })
    }

    fn bracketed(&mut self, open: &str, items: &[impl Borrow<Expr>], close: &str) -> fmt::Result {
        self.put(open)?;
        self.joined(items, ",", Precedence::Rule)?;
        self.put(close)
    }

    fn call(&mut self, head: &Expr, args: &[Expr]) -> fmt::Result {
        if !self.maple {
            self.expr(head, Precedence::Atom)?;
            return self.bracketed("[", args, "]");
        }
        if let Some((operator, function)) = maple_derivative(head, args.len()) {
            write!(self.out, "{operator}({function})")?;
            return self.bracketed("(", args, ")");
        }
        if let (Some(function), [_]) = (maple_function(head), args) {
            self.put(function)?;
            return self.bracketed("(", args, ")");
        }
        self.expr(head, Precedence::Atom)?;
        // Any other function is an indexed name, as `f(x)` would read back as ambiguous.
        let symbol =
            if let Expr::Indexed(head) = head { Some(head.head) } else { head.as_symbol() };
        match symbol {
            Some(name) if names_a_derivative(name) && head.as_symbol().is_none() => {
                self.bracketed("(", args, ")")
            }
            Some(Symbol::RINV | Symbol::DUAL_RINV | Symbol::RPERM | Symbol::CYCLES) => {
                self.bracketed("[", args, "]")
            }
            // The space keeps `f[ [1,2]]` from reading as a part.
            _ if args.first().is_some_and(starts_with_list) => self.bracketed("[ ", args, "]"),
            _ => self.bracketed("[", args, "]"),
        }
    }

    fn indexed(&mut self, indexed: &Indexed) -> fmt::Result {
        if let (&[argument], true) = (indexed.indices(), self.maple) {
            return self.call(&indexed.head.into(), &[argument.into()]);
        }
        self.name(indexed.head)?;
        self.out.write_char('[')?;
        for (slot, index) in indexed.indices().iter().enumerate() {
            if slot > 0 {
                self.out.write_char(',')?;
            }
            self.index(*index)?;
        }
        self.out.write_char(']')
    }

    #[inline(always)]
    fn index(&mut self, index: Index) -> fmt::Result {
        if index.is_lower() {
            self.out.write_char('-')?;
        }
        self.name(index.symbol())
    }

    #[inline(always)]
    fn name(&mut self, symbol: Symbol) -> fmt::Result {
        match symbol.as_letter() {
            Some(letter) if !self.maple => self.out.write_char(letter),
            _ => self.long_name(symbol),
        }
    }

    fn long_name(&mut self, symbol: Symbol) -> fmt::Result {
        let name = symbol.name();
        if self.maple && needs_backquotes(name) {
            write!(self.out, "`{}`", name.replace('`', "``").replace('\\', r"\\"))
        } else if !self.maple && name.bytes().any(|byte| byte == b'_') {
            // To Wolfram an underscore makes a pattern, but its look-alike is a letter.
            self.put(&name.replace('_', r"\[UnderBracket]"))
        } else {
            self.put(name)
        }
    }

    fn maple_real(&mut self, digits: &str) -> fmt::Result {
        let (mantissa, exponent) = split_real(digits);
        let point = if mantissa.contains('.') { "" } else { "." };
        let mark = if exponent.is_empty() { "" } else { "e" };
        write!(self.out, "{mantissa}{point}{mark}{exponent}")
    }

    fn string(&mut self, string: &str) -> fmt::Result {
        self.put("\"")?;
        string.chars().try_for_each(|character| match character {
            '"' | '\\' => write!(self.out, "\\{character}"),
            '\n' => self.put(r"\n"),
            '\r' => self.put(r"\r"),
            '\t' => self.put(r"\t"),
            _ => self.out.write_char(character),
        })?;
        self.put("\"")
    }
}

fn maple_function(head: &Expr) -> Option<&'static str> {
    maple_names::from_wolfram(head.as_symbol()?.name())
}

/// `D`, `(D@@2)` or `D[1,2]`, and the function, for `Derivative[...][f]` with `arity` arguments.
fn maple_derivative(head: &Expr, arity: usize) -> Option<(String, Symbol)> {
    const HIGHEST_ORDER: i64 = 100;
    let (orders, function) = differentiated(head).filter(|(orders, _)| orders.len() == arity)?;
    let function = function.as_symbol().filter(|name| !needs_backquotes(name.name()))?;
    let order = |n: &Expr| n.as_integer().filter(|n| (0..=HIGHEST_ORDER).contains(n));
    let orders: Vec<_> = orders.iter().map(order).collect::<Option<_>>()?;
    let operator = match orders[..] {
        _ if orders.iter().all(|&order| order == 0) => return None,
        [1] => "D".to_owned(),
        [order] => format!("(D@@{order})"),
        _ => {
            let slots = (1..).zip(orders).flat_map(|(slot, order)| (0..order).map(move |_| slot));
            format!("D[{}]", slots.map(|slot: usize| slot.to_string()).join(","))
        }
    };
    Some((operator, function))
}

/// Whether Maple's spelling of `expr` may start with a bracket.
fn starts_with_list(mut expr: &Expr) -> bool {
    while let Expr::Call(call) = expr {
        expr = match (call.head.as_symbol(), &call.args[..]) {
            (Some(Symbol::LIST), _) => return true,
            (Some(Symbol::TIMES), factors) => return factors.iter().any(|f| f.parts().is_some()),
            (Some(_), [first, ..]) => first,
            _ => &call.head,
        };
    }
    false
}

fn needs_backquotes(name: &str) -> bool {
    !name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
        || keyword(name).is_some()
}

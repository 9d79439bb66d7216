//! Expressions as flat lists of tokens, which need no text reader and no recursion. They serve pickles, and
//! the way to and from other computer algebra.

use std::sync::Arc;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Zero;

use super::Standalone;
use crate::engine::interpreter::is_command;
use crate::error::{Error, ErrorKind, Result, refusal};
use crate::expr::{Expr, Symbol};
use crate::limits::{self, with_stack};
use crate::text::parse;
use crate::text::preamble::Facts;
use crate::vocabulary::{is_geometric, is_operator, is_wolfram_function};

/// A call comes after its head and its arguments: `f[x, 2]` is `f`, `x`, `2`, `Call(2)`.
pub enum Postfix {
    Symbol(Symbol),
    /// A numerator and a denominator.
    Number(BigInt, BigInt),
    Real(Arc<str>),
    String(Arc<str>),
    Call(usize),
}

fn write(expr: &Expr, tokens: &mut Vec<Postfix>) {
    let token = match expr {
        Expr::Symbol(name) => Postfix::Symbol(*name),
        Expr::Number(number) => {
            let (numerator, denominator) = number.to_big().into_raw();
            Postfix::Number(numerator, denominator)
        }
        Expr::Real(digits) => Postfix::Real(digits.clone()),
        Expr::String(text) => Postfix::String(text.clone()),
        Expr::Indexed(_) | Expr::Call(_) => {
            let (head, args) = expr.parts().expect("it is a call");
            with_stack(|| [&*head].into_iter().chain(&*args).for_each(|part| write(part, tokens)));
            Postfix::Call(args.len())
        }
    };
    tokens.push(token);
}

fn read(tokens: Vec<Postfix>) -> Result<Expr> {
    let damaged = || Error::new(ErrorKind::Syntax, "these tokens make no expression");
    // Each tree with its depth.
    let mut stack: Vec<(Expr, usize)> = Vec::new();
    for token in tokens {
        let tree = match token {
            Postfix::Symbol(name) => (name.into(), 0),
            Postfix::Number(_, denominator) if denominator.is_zero() => return Err(damaged()),
            Postfix::Number(numerator, denominator) => {
                let number = BigRational::new(numerator, denominator).into();
                limits::check_number(&number)?;
                (Expr::Number(number), 0)
            }
            Postfix::Real(digits) => (Expr::Real(digits), 0),
            Postfix::String(text) => (Expr::String(text), 0),
            Postfix::Call(count) => {
                let start = stack.len().checked_sub(count.saturating_add(1)).ok_or_else(damaged)?;
                let depth = stack[start..].iter().map(|(_, depth)| depth + 1).max().unwrap_or(0);
                // The tokens of a tensor's index are two levels deeper than its tree.
                if depth > limits::DEPTH + 2 {
                    let message = format!("this is past the limit of {} levels", limits::DEPTH);
                    return Err(Error::new(ErrorKind::Limit, message));
                }
                let args = stack.drain(start + 1..).map(|(arg, _)| arg).collect();
                (Expr::call(stack.swap_remove(start).0, args), depth)
            }
        };
        stack.push(tree);
    }
    stack.pop().filter(|_| stack.is_empty()).map(|(expr, _)| expr).ok_or_else(damaged)
}

impl Standalone {
    /// The tokens of its tree, and those of its facts.
    pub fn tokens(&self) -> [Vec<Postfix>; 2] {
        [&self.expr, &self.facts.to_expr()].map(|expr| {
            let mut tokens = Vec::new();
            write(expr, &mut tokens);
            tokens
        })
    }

    pub fn from_tokens(tree: Vec<Postfix>, facts: Vec<Postfix>) -> Result<Self> {
        Ok(Self::new(read(tree)?, Arc::new(Facts::from_expr(&read(facts)?)?)))
    }

    /// A tree from another system, whose `functions` are unknown ones, and whose symbols are no tensors.
    pub fn from_foreign(tree: Vec<Postfix>, functions: &[Symbol]) -> Result<Self> {
        let (expr, mut facts) = (read(tree)?, Facts::default());
        expr.visit(&mut |node| match node {
            Expr::Symbol(name) if is_geometric(*name) => facts.set_role(*name, "constant"),
            _ => {}
        });
        functions.iter().for_each(|&name| facts.set_role(name, "function"));
        Ok(Self::new(expr, Arc::new(facts)))
    }
}

/// What another system's symbol or unknown function is called here: ``Global`E`` for a symbol `E`, which
/// is no number. `Err` if the name has a meaning that cannot be taken from it.
pub fn foreign_name(name: &str, is_function: bool) -> Result<Symbol> {
    let own = Symbol::new(name);
    if let Ok(Expr::Symbol(escaped)) = parse(&format!("Global`{name}"))
        && escaped.name().starts_with("Global`")
        && (!is_function || matches!(name, "E" | "I" | "Pi"))
    {
        return Ok(escaped);
    }
    const VALUES: [&str; 9] = [
        "π",
        "Infinity",
        "ComplexInfinity",
        "Indeterminate",
        "True",
        "False",
        "Null",
        "None",
        "Automatic",
    ];
    let is_called = is_wolfram_function(own) || is_command(own) || is_operator(own);
    if VALUES.contains(&name) || own.built_in().is_some() || is_function && is_called {
        return Err(refusal(format!("`{name}` has a meaning of its own in Invar"))
            .with_help("choose another name"));
    }
    Ok(own)
}

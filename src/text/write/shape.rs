//! How an expression is laid out, whatever the notation: its operator, its sign, its fraction.

use std::borrow::Cow::{self, Borrowed, Owned};

use smallvec::SmallVec;

use crate::expr::{Expr, Indexed, Symbol};
use crate::rational::Rational;

/// How tightly a shape binds, loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Precedence {
    Rule,
    Comparison,
    Sum,
    Product,
    Power,
    Atom,
}

pub struct Comparison {
    head: &'static str,
    pub wolfram: &'static str,
    pub maple: &'static str,
    pub tex: &'static str,
}

const COMPARISONS: [Comparison; 6] = [
    Comparison { head: "Equal", wolfram: "==", maple: "=", tex: "=" },
    Comparison { head: "Unequal", wolfram: "!=", maple: "<>", tex: r"\neq" },
    Comparison { head: "Less", wolfram: "<", maple: "<", tex: "<" },
    Comparison { head: "LessEqual", wolfram: "<=", maple: "<=", tex: r"\leq" },
    Comparison { head: "Greater", wolfram: ">", maple: ">", tex: ">" },
    Comparison { head: "GreaterEqual", wolfram: ">=", maple: ">=", tex: r"\geq" },
];

pub enum Shape<'a> {
    /// An integer that is not negative.
    Natural(&'a Rational),
    Real(&'a str),
    String(&'a str),
    Symbol(Symbol),
    Indexed(&'a Indexed),
    Call(&'a Expr, &'a [Expr]),
    List(&'a [Expr]),
    Root(&'a Expr),
    Power(&'a Expr, &'a Expr),
    Fraction(Fraction<'a>),
    Sum(&'a [Expr]),
    Comparison(&'static Comparison, Vec<Expr>),
    Rule(&'a Expr, &'a Expr),
}

impl<'a> Shape<'a> {
    pub fn of(expr: &'a Expr) -> Self {
        let comparison = |head: Symbol| COMPARISONS.iter().find(|known| known.head == head.name());
        let call = match expr {
            Expr::Number(n) if n.is_integer() && !n.is_negative() => return Self::Natural(n),
            Expr::Number(_) => return Self::Fraction(Fraction::of(expr)),
            Expr::Real(digits) => return Self::Real(digits),
            Expr::String(string) => return Self::String(string),
            Expr::Symbol(symbol) => return Self::Symbol(*symbol),
            Expr::Indexed(indexed) => {
                return match (comparison(indexed.head), indexed.indices()) {
                    (Some(operator), sides @ [_, _, ..]) => {
                        Self::Comparison(operator, sides.iter().map(|&side| side.into()).collect())
                    }
                    _ => Self::Indexed(indexed),
                };
            }
            Expr::Call(call) => call,
        };
        match (call.head.as_symbol(), &call.args[..]) {
            (Some(Symbol::PLUS), terms @ [_, _, ..]) => Self::Sum(terms),
            (Some(Symbol::TIMES), [_, _, ..]) => Self::Fraction(Fraction::of(expr)),
            (Some(Symbol::POWER), [base, exponent]) => match exponent {
                Expr::Number(n) if n.is_negative() => Self::Fraction(Fraction::of(expr)),
                Expr::Number(n) if n.to_small() == Some((1, 2)) => Self::Root(base),
                _ => Self::Power(base, exponent),
            },
            (Some(Symbol::LIST), items) => Self::List(items),
            (Some(Symbol::RULE), [left, right]) => Self::Rule(left, right),
            (head, args) => match head.and_then(comparison) {
                Some(operator) if args.len() >= 2 => Self::Comparison(operator, args.to_vec()),
                _ => Self::Call(&call.head, args),
            },
        }
    }

    pub fn precedence(&self) -> Precedence {
        match self {
            Self::Rule(..) => Precedence::Rule,
            Self::Comparison(..) => Precedence::Comparison,
            Self::Sum(_) => Precedence::Sum,
            Self::Fraction(_) => Precedence::Product,
            Self::Real(digits) if digits.starts_with('-') => Precedence::Product,
            Self::Power(..) => Precedence::Power,
            _ => Precedence::Atom,
        }
    }
}

/// A term as a sign, the factors above the line and those below it. Numbers come first.
pub struct Fraction<'a> {
    pub negative: bool,
    pub above: SmallVec<[Cow<'a, Expr>; 2]>,
    pub below: SmallVec<[Cow<'a, Expr>; 2]>,
}

impl<'a> Fraction<'a> {
    pub fn of(term: &'a Expr) -> Self {
        let factors = term.operands(Symbol::TIMES);
        let above = SmallVec::with_capacity(factors.len());
        let mut fraction = Self { negative: false, above, below: SmallVec::new() };
        for (position, factor) in factors.iter().enumerate() {
            match (factor, factor.args_of(Symbol::POWER)) {
                (Expr::Number(number), _) if position == 0 => {
                    fraction.negative = number.is_negative();
                    let size = if fraction.negative { -number } else { number.clone() };
                    let sides = [&mut fraction.above, &mut fraction.below];
                    for (side, n) in sides.into_iter().zip([size.numerator(), size.denominator()]) {
                        if !n.is_one() {
                            side.push(Owned(Expr::Number(n)));
                        }
                    }
                }
                (Expr::Real(digits), _) if position == 0 && digits.starts_with('-') => {
                    fraction.negative = true;
                    fraction.above.push(Owned(Expr::Real(digits[1..].into())));
                }
                (_, Some([base, exponent])) if exponent.as_integer() == Some(-1) => {
                    fraction.below.push(Borrowed(base));
                }
                (_, Some([base, Expr::Number(exponent)])) if exponent.is_negative() => {
                    let args = vec![base.clone(), Expr::Number(-exponent)];
                    fraction.below.push(Owned(Expr::call(Symbol::POWER, args)));
                }
                _ => fraction.above.push(Borrowed(factor)),
            }
        }
        fraction.above.sort_by_key(|factor| !matches!(**factor, Expr::Number(_) | Expr::Real(_)));
        if fraction.above.is_empty() {
            fraction.above.push(Owned(1.into()));
        }
        fraction
    }
}

/// Each term of a sum from position `start` on, with the sign that goes before it.
pub fn signed_terms(
    terms: &[Expr],
    start: usize,
) -> impl Iterator<Item = (&'static str, Fraction<'_>)> {
    (start..).zip(terms.iter().map(Fraction::of)).map(|(position, term)| {
        let signs = if position == 0 { ["", "-"] } else { [" + ", " - "] };
        (signs[usize::from(term.negative)], term)
    })
}

/// The digits of an inexact number without their precision mark, and its power of ten, if any.
pub fn split_real(real: &str) -> (&str, &str) {
    let (mantissa, exponent) = real.split_once("*^").unwrap_or((real, ""));
    (mantissa.split_once('`').map_or(mantissa, |(digits, _)| digits), exponent)
}

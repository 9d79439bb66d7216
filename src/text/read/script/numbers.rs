//! The arithmetic that lets `c[n - 1]` find `c[2]`, and keeps a counter one number.

use super::super::build::Parsed;
use crate::expr::{Expr, Symbol};
use crate::limits::{NUMBER_BITS, with_stack};
use crate::rational::Rational;

/// `None` if `expr` is not arithmetic on numbers, or its value is too long.
pub fn number(expr: &Expr) -> Option<Rational> {
    let call = match expr {
        Expr::Number(number) => return Some(number.clone()),
        Expr::Call(call) => call,
        _ => return None,
    };
    let fits = |number: Rational| (number.bits() <= NUMBER_BITS).then_some(number);
    let mut args = call.args.iter().map(|arg| with_stack(|| number(arg)));
    match (call.head.as_symbol()?, call.args.len()) {
        (Symbol::PLUS, _) => args.try_fold(Rational::from(0), |sum, term| fits(&sum + &term?)),
        (Symbol::TIMES, _) => args.try_fold(Rational::ONE, |all, factor| fits(&all * &factor?)),
        (Symbol::POWER, 2) => {
            let (base, exponent) = (args.next()??, args.next()??.to_i64()?);
            let is_short =
                base.bits().max(1).saturating_mul(exponent.unsigned_abs()) <= NUMBER_BITS;
            let power =
                (is_short && !base.is_zero()).then(|| base.pow(exponent.unsigned_abs() as u32))?;
            Some(if exponent < 0 { power.recip() } else { power })
        }
        _ => None,
    }
}

pub fn with_numbers(args: Vec<Expr>) -> Vec<Expr> {
    args.into_iter().map(|arg| number(&arg).map_or(arg, Expr::Number)).collect()
}

/// One number for a sum of numbers.
pub fn with_numbers_added(node: Parsed) -> Parsed {
    let terms = node.expr.args_of(Symbol::PLUS);
    let is_numbers =
        terms.is_some_and(|terms| terms.iter().all(|term| matches!(term, Expr::Number(_))));
    is_numbers
        .then(|| number(&node.expr))
        .flatten()
        .map_or(node, |sum| Parsed::leaf(Expr::Number(sum)))
}

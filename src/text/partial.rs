//! The partial derivatives of functions, for `D` and for the covariant chain rule.

use itertools::Itertools;

use super::parse;
use crate::error::Result;
use crate::expr::{Expr, Symbol};

/// The derivative of each elementary function at `x`.
const DERIVATIVES: &[(&str, &str)] = &[
    ("ArcCos", "-1/Sqrt[1 - x^2]"),
    ("ArcCosh", "1/(Sqrt[x - 1] Sqrt[x + 1])"),
    ("ArcSin", "1/Sqrt[1 - x^2]"),
    ("ArcSinh", "1/Sqrt[1 + x^2]"),
    ("ArcTan", "1/(1 + x^2)"),
    ("ArcTanh", "1/(1 - x^2)"),
    ("Cos", "-Sin[x]"),
    ("Cosh", "Sinh[x]"),
    ("Cot", "-Csc[x]^2"),
    ("Coth", "-Csch[x]^2"),
    ("Csc", "-Cot[x] Csc[x]"),
    ("Csch", "-Coth[x] Csch[x]"),
    ("Exp", "Exp[x]"),
    ("Log", "1/x"),
    ("Sec", "Sec[x] Tan[x]"),
    ("Sech", "-Sech[x] Tanh[x]"),
    ("Sin", "Cos[x]"),
    ("Sinh", "Cosh[x]"),
    ("Sqrt", "1/(2 Sqrt[x])"),
    ("Tan", "Sec[x]^2"),
    ("Tanh", "Sech[x]^2"),
];

/// Heads to which the chain rule does not apply.
const NOT_ANALYTIC: &str = "Abs Arg Conjugate Equal If Im List Max Min Piecewise Re Rule Sign";

fn at(template: &Expr, value: &Expr) -> Expr {
    template.replace_names(&mut |name| (name == Symbol::letter(b'x')).then(|| value.clone()))
}

/// The partial derivative of `head[args]` by one argument.
pub fn partial(head: &Expr, args: &[Expr], which: usize) -> Result<Option<Expr>> {
    let name = head.as_symbol().map_or("", |head| head.name());
    let known = DERIVATIVES.iter().find(|(known, _)| *known == name);
    let power = |exponent| Expr::call(Symbol::POWER, vec![args[0].clone(), exponent]);
    Ok(Some(match (name, args, known) {
        (_, [value], Some((_, derivative))) => at(&parse(derivative)?, value),
        ("Power", [_, exponent], _) if which == 0 => Expr::product(vec![
            exponent.clone(),
            power(Expr::sum(vec![exponent.clone(), (-1).into()])),
        ]),
        ("Power", [base, exponent], _) if base.as_symbol() == Some(Symbol::letter(b'E')) => {
            power(exponent.clone())
        }
        ("Power", [base, exponent], _) => Expr::product(vec![
            Expr::call(Symbol::new("Log"), vec![base.clone()]),
            power(exponent.clone()),
        ]),
        _ if NOT_ANALYTIC.split(' ').contains(&name) => return Ok(None),
        _ => {
            let (mut orders, function) =
                head.as_derivative().unwrap_or((vec![0; args.len()], head.clone()));
            let Some(order) = orders.get_mut(which) else { return Ok(None) };
            *order = order.saturating_add(1);
            let operator =
                Expr::call(Symbol::DERIVATIVE, orders.into_iter().map(Expr::from).collect());
            Expr::call(Expr::call(operator, vec![function]), args.to_vec())
        }
    }))
}

//! Powers, and the `Scalar` wrapper that makes them safe.

use super::open::{Node, Open};
use super::product::{Factors, index_error};
use super::{Reader, Value};
use crate::error::{Error, ErrorKind, Result};
use crate::expr::{Expr, Symbol};
use crate::limits::{self, if_unique};
use crate::notice::Notice;
use crate::polynomial::{Atom, Monomial, Polynomial};
use crate::rational::Rational;
use crate::tensor::finish::{finish, raised, reciprocal};
use crate::tensor::names::indices::possible_indices;
use crate::tensor::write::write_scalars;

/// The steps charged for reading a power twice, which doubles at each level of nesting.
const REREADING: usize = 50;

pub fn undefined(message: &str) -> Error {
    Error::new(ErrorKind::Undefined, message)
}

impl Reader<'_> {
    pub(super) fn power(&mut self, expr: &Expr, base: &Expr, exponent: &Expr) -> Result<Value> {
        let count = match exponent {
            Expr::Number(count) if count.is_integer() => count.clone(),
            _ => {
                if let Some(sign) = self.context.geometry.as_sign(expr) {
                    return Ok(Value::of(sign));
                }
                let Value::Scalar(exponent) = self.value(exponent)? else {
                    return self.power_as_function(expr);
                };
                let exponent = finish(self.context, exponent)?;
                match exponent.as_number().filter(Rational::is_integer) {
                    Some(count) => count,
                    None => return self.raised(expr, base, &exponent),
                }
            }
        };
        let count = limits::exponent(1, count.to_i64().unwrap_or(i64::MAX))?;
        let factors = self.factors(base)?;
        if count < 0 && factors.opens.is_empty() {
            let power =
                |scalar| reciprocal(self.context, scalar)?.pow(-count, &self.calculus.budget);
            let scalars = factors.scalars.into_iter().map(power).collect::<Result<_>>()?;
            return self.multiplied(Factors { scalars, opens: Vec::new() });
        }
        match self.multiplied(factors)? {
            value if count == 1 => Ok(value),
            Value::Scalar(value) if count <= 0 && value.is_zero() => {
                Err(undefined(&format!("0^{count} has no value")))
            }
            Value::Scalar(value) => value.pow(count, &self.calculus.budget).map(Value::Scalar),
            Value::Open(open) if open.held.is_none() && count == 2 => self.square(base, open),
            Value::Open(open) if open.held.is_none() && count == -2 => {
                match self.square(base, open)? {
                    Value::Scalar(square) => reciprocal(self.context, square).map(Value::Scalar),
                    Value::Open(_) => self.power_as_function(expr),
                }
            }
            Value::Open(open) if open.held.is_none() && count > 2 => {
                let free = open.free();
                let message = format!(
                    "index `{}` appears {count} times in this power",
                    free[0].index.symbol()
                );
                Err(index_error(
                    message,
                    "write the factors out, with a name for each index",
                    &free[..1],
                ))
            }
            Value::Open(open) => {
                let reason = open.held.unwrap_or(Notice::NotCurvatureScalar);
                Ok(Value::Open(Open::foreign(
                    expr.clone(),
                    open.uses.iter().map(|used| used.index),
                    reason,
                )))
            }
        }
    }

    /// A tensor times itself, which is how the Wolfram Language writes `R[a,b] R[a,b]`.
    fn square(&mut self, source: &Expr, open: Open) -> Result<Value> {
        let uses = open.free();
        let shielded = |open| Open {
            node: Node::Sum(vec![open], source.clone()),
            uses: uses.clone(),
            held: None,
        };
        let factors = self.contract(Vec::new(), vec![shielded(open.clone()), shielded(open)])?;
        self.multiplied(factors)
    }

    /// A power whose finished exponent is no integer.
    fn raised(&mut self, expr: &Expr, base: &Expr, exponent: &Polynomial) -> Result<Value> {
        let attempt = self.value(base).and_then(|base| match base {
            Value::Scalar(base) => raised(self.context, base, exponent).map(Some),
            Value::Open(_) => Ok(None),
        });
        match if_unique(attempt)? {
            Some(Some(power)) => return self.without_logarithms(power).map(Value::Scalar),
            Some(None) => {}
            None => self.context.notify(Notice::CoefficientNotReduced, Some(expr)),
        }
        self.power_as_function(expr)
    }

    /// For a power with indices in its base or exponent, or with a base too large to expand.
    fn power_as_function(&mut self, expr: &Expr) -> Result<Value> {
        self.calculus.budget.spend(REREADING)?;
        let (head, args) = expr.parts().expect("a call");
        self.function(expr, &head, &args)
    }

    /// `Scalar[inner]`. Factors whose dummies Invar cannot rename keep the wrapper.
    pub(super) fn shielded(&mut self, inner: &Expr) -> Result<Value> {
        let value = self.value(inner)?;
        if let Value::Open(open) = &value
            && let free @ [_, ..] = open.certainly_free().as_slice()
        {
            let message = format!("index `{}` is free inside Scalar[...]", free[0].index.symbol());
            return Err(index_error(message, "contract it, or remove the wrapper", &free[..1]));
        }
        let mut sum = self.carry_value(value)?;
        // A lone f[x] has no dummies.
        let indexed_factors = |atom: &Atom, exponent: i64| match atom {
            Atom::Carried(..) => 2,
            Atom::Opaque(expr) if !possible_indices(expr, self.vocabulary).is_empty() => {
                exponent.abs()
            }
            _ => 0,
        };
        let has_dummies =
            |m: &Monomial| m.scalars.iter().map(|(a, n)| indexed_factors(a, n)).sum::<i64>() > 1;
        for mut term in sum.take_terms(has_dummies) {
            let wrapped = term.monomial.scalars.take(|atom| indexed_factors(atom, 1) > 0);
            let product = Expr::product(write_scalars(self.context, &wrapped));
            term.multiply_atom(&Atom::opaque(Expr::call(Symbol::SCALAR, vec![product])), 1);
            sum.push(term)?;
        }
        Ok(Value::Scalar(sum))
    }
}

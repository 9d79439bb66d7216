//! From a scalar expression to a quantity.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::powers::EULER;
use super::{Genesis, Quantity, Ring, undefined};
use crate::error::{Error, Result};
use crate::expr::{Expr, Symbol};
use crate::limits::with_stack;
use crate::tensor::{decimal, is_not_finite};
use crate::vocabulary::{is_among, is_wolfram_function};

/// Wolfram's heads to which the chain rule does not apply.
const NO_FUNCTIONS: &str = "If Which Switch Piecewise Boole Condition ConditionalExpression \
    Function Table Set SetDelayed CompoundExpression ReplaceAll Less LessEqual Greater GreaterEqual \
    Unequal Inequality NIntegrate SeriesData O Root InverseFunction InterpolatingFunction Pattern \
    Blank Subscript Simplify FullSimplify Dot Det Inverse Transpose";

/// Whether `head` is a function of which nothing is known.
pub fn is_unknown_function(head: Symbol) -> bool {
    !is_wolfram_function(head) && is_function(head)
}

fn is_function(head: Symbol) -> bool {
    head.class().is_none() && (head.name() == "O" || !is_among(NO_FUNCTIONS, head.system_name()))
}

fn not_a_value(expr: &Expr) -> Error {
    undefined(format!("`{}` is not a function that can be evaluated", crate::metric::quoted(expr)))
}

impl Ring<'_> {
    pub fn read(&mut self, expr: &Expr) -> Result<Quantity> {
        self.read_with(expr, &mut FxHashMap::default())
    }

    /// `known` has the values of some parts, and gains more.
    pub(super) fn read_with(
        &mut self,
        expr: &Expr,
        known: &mut FxHashMap<Expr, Quantity>,
    ) -> Result<Quantity> {
        if let Expr::Number(number) = expr {
            return Ok(self.number(number.clone()));
        }
        if let Some(value) = known.get(expr) {
            return Ok(value.clone());
        }
        let value = with_stack(|| self.read_anew(expr, known))?;
        if expr.args_of(Symbol::PLUS).is_some() {
            known.insert(expr.clone(), value.clone());
        }
        Ok(value)
    }

    fn read_anew(
        &mut self,
        expr: &Expr,
        known: &mut FxHashMap<Expr, Quantity>,
    ) -> Result<Quantity> {
        if is_not_finite(expr) {
            return Err(undefined(format!("`{expr}` is not a finite number")));
        }
        let Some((head, args)) = expr.parts().filter(|(_, args)| !args.is_empty()) else {
            return match expr {
                Expr::Real(text) => {
                    Ok(self.number(decimal(text)?.ok_or_else(|| not_a_value(expr))?))
                }
                Expr::String(_) => Err(not_a_value(expr)),
                _ => self.symbol(expr),
            };
        };
        let args: Vec<_> = args.iter().map(|arg| self.read_with(arg, known)).try_collect()?;
        // Maple's `(r -> 1/r)(x)`
        if let Some([parameters, body]) = head.args_of(Symbol::RULE)
            && parameters.operands(Symbol::LIST).len() == args.len()
        {
            let mut bound = parameters.operands(Symbol::LIST).iter().cloned().zip(args).collect();
            return self.read_with(body, &mut bound);
        }
        self.apply(expr, &head, &args)
    }

    /// A symbol, or a coordinate that is written `r[]`.
    fn symbol(&mut self, expr: &Expr) -> Result<Quantity> {
        match (expr.as_symbol().map(Symbol::system_name), self.symbols.get(expr)) {
            (_, Some(&variable)) => Ok(self.generators[variable].value.clone()),
            (Some("E"), _) => self.power_of_radix(EULER, &self.number(1)),
            (Some("I"), _) => self.imaginary_unit(),
            (Some("Pi"), _) if *expr != super::angles::pi() => self.symbol(&super::angles::pi()),
            (Some("Degree"), _) => self.formula("Pi/180", &self.number(0)),
            _ => {
                self.symbols.insert(expr.clone(), self.generators.len());
                self.generate(expr.clone(), Genesis::Symbol, None, false)
            }
        }
    }

    /// The value of `expr`, which is a call of `head`, from those of its arguments.
    pub fn apply(&mut self, expr: &Expr, head: &Expr, args: &[Quantity]) -> Result<Quantity> {
        let (orders, name) = match head.as_derivative() {
            Some((orders, function)) => (orders, function.as_symbol()),
            None => (vec![0; args.len()], head.as_symbol()),
        };
        let is_derivative = orders.iter().any(|&order| order != 0);
        match (name.ok_or_else(|| not_a_value(expr))?, args) {
            _ if orders.len() != args.len() || orders.iter().any(|n| !(0..1_000).contains(n)) => {
                Err(not_a_value(expr))
            }
            (name, _) if is_derivative && !is_unknown_function(name) => {
                self.formal(name, &orders, args)
            }
            (Symbol::PLUS, _) => self.sum(args),
            (Symbol::TIMES, _) => {
                args.iter().try_fold(self.number(1), |all, x| self.product(&all, x))
            }
            (Symbol::POWER, [base, exponent]) if base.is_zero() && exponent.scale.is_negative() => {
                let base = expr.args_of(Symbol::POWER).map_or(expr, |args| &args[0]);
                Err(undefined(format!("division by zero: `{}` is 0", crate::metric::quoted(base))))
            }
            (Symbol::POWER, [base, exponent]) => self.power(base, exponent),
            (Symbol::SCALAR, [only]) => Ok(only.clone()),
            (name, [real, imaginary]) if name.is(Symbol::COMPLEX) => {
                let imaginary = self.formula("I x", imaginary)?;
                self.sum([real, &imaginary])
            }
            (name, [above, below]) if name.is(Symbol::RATIONAL) => self.quotient(above, below),
            (name, [value, _, ..]) if matches!(name.system_name(), "D" | "diff") => {
                let symbols = &expr.parts().expect("it is a call").1[1..];
                symbols.iter().try_fold(value.clone(), |value, symbol| {
                    match self.symbols.contains_key(symbol) {
                        true => self.derivative(&value, symbol),
                        false => Err(not_a_value(expr)),
                    }
                })
            }
            (name, _) if is_function(name) => self.call(name, orders, args),
            _ => Err(not_a_value(expr)),
        }
    }

    /// A derivative of one of Wolfram's functions, as `Sin'[x]`.
    fn formal(&mut self, name: Symbol, orders: &[i64], args: &[Quantity]) -> Result<Quantity> {
        let slots =
            (0..args.len()).map(|at| Symbol::new(&format!("slot${at}")).into()).collect_vec();
        let call = Expr::call(name, slots.clone());
        let derivative = Self::differentiated(&call, &slots, orders, self.effort.monitor)?;
        match derivative.parts().is_some_and(|(head, _)| head.as_derivative().is_some()) {
            true => self.call(name, orders.to_vec(), args),
            false => {
                self.read_with(&derivative, &mut slots.into_iter().zip(args.to_vec()).collect())
            }
        }
    }

    /// A derivative of `expr` by symbols, worked out in a ring of its own.
    pub fn differentiated(
        expr: &Expr,
        symbols: &[Expr],
        orders: &[i64],
        monitor: &dyn crate::monitor::Monitor,
    ) -> Result<Expr> {
        Ring::run(monitor, |ring| {
            let mut value = ring.read(expr)?;
            for (symbol, &order) in symbols.iter().zip(orders) {
                for _ in 0..order {
                    value = ring.derivative(&value, symbol)?;
                }
            }
            ring.write(&value)
        })
    }
}

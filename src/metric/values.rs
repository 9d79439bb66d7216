//! The values that names are given: by a metric's abbreviations, by `--set` and by `--at`.

use indexmap::IndexMap;
use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::quoted;
use super::ring::{Ring, is_unknown_function, past_limit};
use crate::error::{Result, refusal};
use crate::expr::{Expr, Symbol};
use crate::limits::{self, with_stack};
use crate::monitor::Monitor;
use crate::rational::Rational;

/// The nodes of an expression once its names have their values.
const NODES: usize = 1_000_000;

/// The two sides of `x == y` or `x -> y`.
pub fn sides(statement: &Expr) -> Option<(&Expr, &Expr)> {
    let is_pair =
        |head: Symbol| matches!(head.system_name(), "Equal" | "Rule" | "RuleDelayed" | "Set");
    match statement {
        Expr::Call(call) if call.head.as_symbol().is_some_and(is_pair) => {
            call.args.iter().collect_tuple()
        }
        _ => None,
    }
}

pub fn is_number(expr: &Expr) -> bool {
    expr.as_symbol().is_some_and(|name| matches!(name.system_name(), "E" | "I" | "Pi"))
}

/// Replaces the outermost operands that have a value. Unlike a walk of the tree, it takes the `r`
/// of `f[r]` for an argument.
pub fn substituted(expr: &Expr, value: &mut impl FnMut(&Expr) -> Option<Expr>) -> Expr {
    value(expr).unwrap_or_else(|| match expr.parts() {
        Some((head, args)) => with_stack(|| {
            Expr::call(head.into_owned(), args.iter().map(|arg| substituted(arg, value)).collect())
        }),
        None => expr.clone(),
    })
}

/// Shows the whole, and the arguments at every depth, as [`substituted`] sees them.
pub fn for_each_operand(expr: &Expr, see: &mut impl FnMut(&Expr)) {
    see(expr);
    if let Some((_, args)) = expr.parts() {
        with_stack(|| args.iter().for_each(|arg| for_each_operand(arg, see)));
    }
}

pub fn has_operand(expr: &Expr, test: impl Fn(&Expr) -> bool) -> bool {
    let mut found = false;
    for_each_operand(expr, &mut |operand| found |= test(operand));
    found
}

/// The values of scalars and functions. Each may use the others, in any order.
#[derive(Default)]
pub struct Abbreviations {
    /// By the symbol or the differential. The value is that of its square if the flag is set.
    scalars: IndexMap<Expr, (Expr, bool)>,
    /// The parameters and the body.
    functions: IndexMap<Symbol, (Vec<Expr>, Expr)>,
    /// Values in which no name has a value.
    finished: FxHashMap<Expr, Expr>,
    /// The names whose values are being finished.
    open: Vec<Expr>,
}

impl Abbreviations {
    pub fn add(&mut self, target: &Expr, value: &Expr) -> Result<()> {
        let (base, is_square) = match target.args_of(Symbol::POWER) {
            Some([base, two]) if two.as_integer() == Some(2) => (base, true),
            _ => (target, false),
        };
        let is_name =
            base.as_symbol().is_some() && !is_number(base) || base.head() == Some(Symbol::DT);
        let is_new = match (target.head().filter(|&head| is_unknown_function(head)), target.parts())
        {
            _ if is_name => self.scalars.insert(base.clone(), (value.clone(), is_square)).is_none(),
            (Some(head), Some((_, args)))
                if args.iter().all(is_parameter) && args.iter().all_unique() =>
            {
                let parameters = args.iter().map(|arg| parameter(arg).clone()).collect();
                self.functions.insert(head, (parameters, value.clone())).is_none()
            }
            _ => {
                return Err(refusal(format!("`{}` cannot be given a value", quoted(target)))
                    .with_help(
                        "name a parameter, a function such as `f[r]`, or a field such as `A[-a]`",
                    ));
            }
        };
        if is_new { Ok(()) } else { Err(refusal(format!("`{target}` is given two values"))) }
    }

    pub fn defines(&self, name: &Expr) -> bool {
        self.scalars.contains_key(name)
            || name.as_symbol().is_some_and(|f| self.functions.contains_key(&f))
    }

    pub fn defines_function(&self, name: Symbol) -> bool {
        self.functions.contains_key(&name)
    }

    /// `expr`, in which no name is left that has a value.
    pub fn applied(&mut self, expr: &Expr, monitor: &dyn Monitor) -> Result<Expr> {
        if self.scalars.is_empty() && self.functions.is_empty() {
            return Ok(expr.clone());
        }
        within_size(self.applied_but(expr, &[], monitor)?)
    }

    fn applied_but(&mut self, expr: &Expr, bound: &[Expr], monitor: &dyn Monitor) -> Result<Expr> {
        if bound.contains(expr) {
            return Ok(expr.clone());
        }
        let (base, exponent) = match expr.args_of(Symbol::POWER) {
            Some([base, Expr::Number(exponent)]) if !bound.contains(base) => {
                (base, exponent.clone())
            }
            _ => (expr, Rational::ONE),
        };
        let may_be_named = base.as_symbol().is_some() || base.head() == Some(Symbol::DT);
        if let Some((value, is_square)) =
            may_be_named.then(|| self.scalars.get(base).cloned()).flatten()
        {
            let value = self.finish(base, &value, &[], monitor)?;
            let exponent = if is_square { &exponent / &2.into() } else { exponent };
            return Ok(match exponent.is_one() {
                true => value,
                false => Expr::call(Symbol::POWER, vec![value, Expr::Number(exponent)]),
            });
        }
        // After `f[r] = ...`, a bare `f` is `f[r]`.
        let own =
            expr.as_symbol().and_then(|name| Some((name, self.functions.get(&name)?.0.clone())));
        if let Some((name, parameters)) = own {
            return self.applied_but(&Expr::call(name, parameters), bound, monitor);
        }
        let Some((head, args)) = expr.parts() else { return Ok(expr.clone()) };
        let each = |arg| self.applied_but(arg, bound, monitor);
        let args = with_stack(|| args.iter().map(each).collect::<Result<Vec<_>>>())?;
        let (orders, name) = head
            .as_derivative()
            .unwrap_or_else(|| (vec![0; args.len()], head.clone().into_owned()));
        let Some((parameters, body)) =
            name.as_symbol().and_then(|f| self.functions.get(&f)).cloned()
        else {
            return Ok(Expr::call(head.into_owned(), args));
        };
        if parameters.len() != args.len() || orders.len() != args.len() {
            let count = parameters.len();
            return Err(refusal(format!(
                "`{name}` has a value for {count} arguments, but `{}` is used",
                quoted(expr)
            )));
        }
        let mut body =
            self.finish(&Expr::call(name, parameters.clone()), &body, &parameters, monitor)?;
        if orders.iter().any(|&order| order != 0) {
            body = Ring::differentiated(&body, &parameters, &orders, monitor)?;
        }
        let mut argument =
            |part: &Expr| Some(args[parameters.iter().position(|own| own == part)?].clone());
        within_size(substituted(&body, &mut argument))
    }

    fn finish(
        &mut self,
        name: &Expr,
        value: &Expr,
        bound: &[Expr],
        monitor: &dyn Monitor,
    ) -> Result<Expr> {
        if let Some(known) = self.finished.get(name) {
            return Ok(known.clone());
        }
        if self.open.contains(name) {
            return Err(refusal(format!("the value of `{name}` depends on itself")));
        }
        monitor.check()?;
        self.open.push(name.clone());
        let value = with_stack(|| self.applied_but(value, bound, monitor)).and_then(within_size);
        self.open.pop();
        self.finished.insert(name.clone(), value.clone()?);
        value
    }
}

/// The `r` of `r` or of `r_`.
fn parameter(arg: &Expr) -> &Expr {
    match arg {
        Expr::Call(call) if arg.head().is_some_and(|head| head.system_name() == "Pattern") => {
            call.args.first().unwrap_or(arg)
        }
        _ => arg,
    }
}

/// A symbol, or a coordinate that is written `r[]`.
pub fn is_parameter(arg: &Expr) -> bool {
    match parameter(arg) {
        Expr::Symbol(_) => !is_number(arg),
        other => matches!(other, Expr::Indexed(call) if call.indices().is_empty()),
    }
}

fn within_size(expr: Expr) -> Result<Expr> {
    if expr.size(NODES) == NODES || expr.depth() > limits::DEPTH {
        return Err(past_limit(format!(
            "{NODES} nodes or {} levels, once names have their values",
            limits::DEPTH
        )));
    }
    Ok(expr)
}

/// What is put in after differentiating, all at once.
#[derive(Default)]
pub struct Point(Vec<(Expr, Expr)>);

impl Point {
    /// A value may use the others, as in `r = 2 m` with `m = 1`.
    pub fn new(
        statements: &[Expr],
        names: &mut Abbreviations,
        monitor: &dyn Monitor,
    ) -> Result<Self> {
        let mut pairs = Vec::<(Expr, Expr)>::new();
        for statement in statements {
            let is_target = |target: &Expr| match target.parts() {
                Some((head, _)) => head.as_symbol().is_none_or(|head| !head.is_structural()),
                None => is_parameter(target),
            };
            let Some((target, value)) = sides(statement).filter(|(target, _)| is_target(target))
            else {
                return Err(refusal(format!(
                    "`{}` gives no coordinate or parameter a value",
                    quoted(statement)
                ))
                .with_help("write it as `r = 2 m`"));
            };
            if names.applied(target, monitor)? != *target
                || pairs.iter().any(|own| own.0 == *target)
            {
                return Err(refusal(format!("`{target}` is given two values")));
            }
            pairs.push((target.clone(), names.applied(value, monitor)?));
        }
        for at in 0..pairs.len() {
            let (target, value) = pairs[at].clone();
            if has_operand(&value, |operand| *operand == target) {
                return Err(refusal(format!("the value of `{target}` depends on itself")));
            }
            for (_, other) in &mut pairs {
                *other = within_size(substituted(other, &mut |own| {
                    (*own == target).then(|| value.clone())
                }))?;
            }
        }
        Ok(Self(pairs))
    }

    pub fn is_generic(&self) -> bool {
        self.0.is_empty()
    }

    pub fn value(
        &self,
        ring: &mut Ring,
        of: &super::ring::Quantity,
    ) -> Result<super::ring::Quantity> {
        if self.is_generic() || of.as_number().is_some() {
            return Ok(of.clone());
        }
        let expr = ring.write(of)?;
        let mut value = |part: &Expr| Some(self.0.iter().find(|own| own.0 == *part)?.1.clone());
        ring.read(&substituted(&expr, &mut value)).map_err(|error| {
            let mut factors =
                expr.operands(Symbol::TIMES).iter().filter_map(|own| own.args_of(Symbol::POWER));
            let point =
                self.0.iter().map(|(target, value)| format!("{target} = {value}")).join(", ");
            let is_pole = |power: &&[Expr]| {
                matches!(&power[1], Expr::Number(exponent) if exponent.is_negative())
                    && ring
                        .read(&substituted(&power[0], &mut value))
                        .is_ok_and(|base| base.is_zero())
            };
            match factors.find(is_pole) {
                Some(power) => super::ring::undefined(format!(
                    "division by zero at {point}: the denominator `{}` vanishes there",
                    quoted(&power[0])
                )),
                None => error,
            }
        })
    }
}

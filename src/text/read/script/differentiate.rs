//! `D[f, x]`, and `f'[x]` for an `f` that is defined.
//!
//! As in Mathematica, whatever does not show the variable is constant.

use super::super::build::Parsed;
use super::super::definitions::{Definitions, Spot};
use super::super::syntax_error;
use super::super::templates::filled;
use super::numbers::number;
use crate::declaration::Meaning;
use crate::error::Result;
use crate::expr::{Expr, Symbol};
use crate::limits::with_stack;
use crate::text::partial;
use crate::vocabulary::{
    is_geometric, is_operator, is_wolfram_function, names_a_derivative, sounds_like_a_command,
    wrapped,
};

fn is_zero(expr: &Expr) -> bool {
    expr.as_integer() == Some(0)
}

fn has_lower_index(call: &Expr) -> bool {
    matches!(call, Expr::Indexed(tensor)
        if !is_wolfram_function(tensor.head) && tensor.indices().iter().any(|index| index.is_lower()))
}

/// Whether the parts of `expr` that do not show `variable` are surely independent of it.
fn is_independent(variable: &Expr, expr: &Expr) -> bool {
    let is_other_geometry = |part: &Expr| part != variable && part.head().is_some_and(is_geometric);
    match variable {
        Expr::Symbol(name) => !matches!(name.name(), "Pi" | "E" | "I"),
        Expr::Indexed(field) if field.indices().is_empty() => {
            !is_geometric(field.head) || !expr.any(&mut |part| is_other_geometry(part))
        }
        // `a[t]` and `a'[t]`, but no tensor.
        Expr::Indexed(_) => {
            !variable.head().is_some_and(is_geometric)
                && !has_lower_index(variable)
                && !expr.any(&mut has_lower_index)
        }
        Expr::Call(call) => call.head.as_derivative().is_some(),
        _ => false,
    }
}

impl Definitions<'_> {
    /// `D[args]`. `None` if it is to be left alone.
    pub fn differentiate(&mut self, args: &[Expr], spot: Spot) -> Result<Option<Parsed>> {
        let name = Symbol::letter(b'D');
        let is_derivative = spot.preamble.metric.as_ref().is_some_and(|g| g.derivative == name);
        let [expr, variables @ ..] = args else { return Ok(None) };
        if variables.is_empty() || is_derivative || spot.preamble.declares(name) {
            return Ok(None);
        }
        let mut result = expr.clone();
        for variable in variables {
            let (variable, order) = match variable.args_of(Symbol::LIST) {
                Some([variable, order]) => (variable, number(order).and_then(|n| n.to_i64())),
                _ => (variable, Some(1)),
            };
            let Some(order @ 0..) = order.filter(|_| is_independent(variable, &result)) else {
                return Ok(None);
            };
            let Some(next) = self.repeated_derivative(&result, variable, order, spot)? else {
                return Ok(None);
            };
            result = next;
            let mut is_tensor = |part: &Expr| {
                matches!(part, Expr::Indexed(own) if own.indices().is_empty() || is_geometric(own.head))
                    || has_lower_index(part)
            };
            if variable.as_symbol().is_some()
                && !expr.any(&mut |part| part == variable)
                && expr.any(&mut is_tensor)
            {
                let reading = format!(
                    "`D` takes tensors and fields as independent of `{variable}`, and gives 0"
                );
                self.doubt(spot.at, reading);
            }
        }
        filled(&result, &mut |_| None, spot.at).map(Some)
    }

    /// The value of `f'[x]`, if `f` is defined or elementary.
    pub fn derivative_of_definition(&mut self, expr: &Expr, spot: Spot) -> Result<Option<Parsed>> {
        let Expr::Call(call) = expr else { return Ok(None) };
        let Some((orders, Expr::Symbol(function))) = call.head.as_derivative() else {
            return Ok(None);
        };
        let is_defined = spot.preamble.templates(function, call.args.len()).next().is_some();
        if !is_defined && !is_wolfram_function(function) || orders.len() != call.args.len() {
            return Ok(None);
        }
        let variables: Vec<Expr> = orders.iter().map(|_| self.dummies.fresh().into()).collect();
        let mut result = Some(self.evaluated(&Expr::call(function, variables.clone()), spot)?.expr);
        for (variable, &order) in variables.iter().zip(&orders) {
            result = match result.filter(|_| order >= 0) {
                Some(so_far) => self.repeated_derivative(&so_far, variable, order, spot)?,
                None => None,
            };
        }
        let result = match result {
            Some(result) => result,
            None if !is_defined => return Ok(None),
            None => {
                let message = format!("the definition of `{function}` cannot be differentiated");
                return Err(syntax_error(message, spot.at).with_help("write its derivative out"));
            }
        };
        let mut argument = |part: &Expr| {
            let place = variables.iter().position(|variable| variable == part)?;
            Some(Parsed::of(self.dummies.renamed(&call.args[place])))
        };
        let result = filled(&result, &mut argument, spot.at)?;
        self.charge_for(&result.expr, spot.at)?;
        if is_defined {
            self.evaluated_again(&result.expr, spot).map(Some)
        } else {
            Ok(Some(result))
        }
    }

    fn repeated_derivative(
        &mut self,
        expr: &Expr,
        variable: &Expr,
        order: i64,
        spot: Spot,
    ) -> Result<Option<Expr>> {
        let mut result = expr.clone();
        for _ in 0..order {
            let Some(next) = self.derivative(&result, variable, spot)? else { return Ok(None) };
            self.charge_for(&next, spot.at)?;
            // This bounds the depth, and multiplies the numbers out.
            result = filled(&next, &mut |_| None, spot.at)?.expr;
            if is_zero(&result) {
                break;
            }
        }
        Ok(Some(result))
    }

    /// `None` if `variable` stands where the rules of calculus are not known.
    fn derivative(&mut self, expr: &Expr, variable: &Expr, spot: Spot) -> Result<Option<Expr>> {
        let Some((head, args)) = expr.parts().filter(|_| expr != variable) else {
            return Ok(Some(i64::from(expr == variable).into()));
        };
        if let Some(operand) = wrapped(expr) {
            return with_stack(|| self.derivative(&operand, variable, spot));
        }
        let mut inner = Vec::new();
        let name = head.as_symbol();
        for arg in args.iter() {
            if arg.head() == Some(Symbol::LIST) && name != Some(Symbol::LIST) {
                inner.push(0.into());
                if arg.any(&mut |part| part == variable) {
                    return Ok(None);
                }
                continue;
            }
            let Some(derivative) = with_stack(|| self.derivative(arg, variable, spot))? else {
                return Ok(None);
            };
            inner.push(derivative);
        }
        if matches!(name, Some(Symbol::LIST | Symbol::EQUAL)) {
            return Ok(Some(Expr::call(head.into_owned(), inner)));
        }
        let is_in_head = head.any(&mut |part| part == variable);
        if !is_in_head && inner.iter().all(is_zero) {
            return Ok(Some(0.into()));
        }
        let declared = spot.preamble.metric.as_ref().map(|metric| metric.derivative);
        let commutes = |operator: Symbol| {
            names_a_derivative(operator) || Some(operator) == declared || operator == Symbol::VAR_L
        };
        let is_linear = name == Some(Symbol::SCALAR)
            || variable.as_symbol().is_some() && head.head().is_some_and(commutes);
        let mut terms = Vec::new();
        match name {
            _ if is_in_head => return Ok(None),
            Some(Symbol::PLUS) => terms.extend(inner.into_iter().filter(|term| !is_zero(term))),
            _ if is_linear && args.len() == 1 => terms.push(Expr::call(head.into_owned(), inner)),
            _ if !self.is_function(expr, spot) => return Ok(None),
            _ => {
                for (which, inner) in inner.into_iter().enumerate().filter(|(_, own)| !is_zero(own))
                {
                    let Some(term) = self.chain(&head, &args, which, inner)? else {
                        return Ok(None);
                    };
                    self.charge_for(&term, spot.at)?;
                    terms.push(term);
                }
            }
        }
        Ok(Some(Expr::sum(terms)))
    }

    /// The term of the derivative of `head[args]` that comes from the derivative `inner` of one argument.
    fn chain(
        &mut self,
        head: &Expr,
        args: &[Expr],
        which: usize,
        inner: Expr,
    ) -> Result<Option<Expr>> {
        let outer = match (head.as_symbol(), args) {
            (Some(Symbol::TIMES), _) => {
                let mut factors = args.to_vec();
                factors[which] = inner;
                let flat = factors.iter().flat_map(|factor| factor.operands(Symbol::TIMES));
                return Ok(Some(Expr::product(flat.cloned().collect())));
            }
            (Some(Symbol::POWER), [base, Expr::Number(exponent)]) => {
                let lowered = exponent + &(-1).into();
                let power = match lowered.to_i64() {
                    _ if exponent.is_zero() => 0.into(),
                    Some(0) => 1.into(),
                    Some(1) => self.dummies.renamed(base),
                    _ => Expr::call(Symbol::POWER, vec![base.clone(), Expr::Number(lowered)]),
                };
                Some(Expr::product(vec![args[1].clone(), power]))
            }
            _ => partial(head, args, which)?,
        };
        Ok(outer.map(|outer| {
            let factors = [outer, self.dummies.renamed(&inner)];
            Expr::product(
                factors.iter().flat_map(|own| own.operands(Symbol::TIMES)).cloned().collect(),
            )
        }))
    }

    /// Whether the chain rule applies to `call`.
    fn is_function(&self, call: &Expr, spot: Spot) -> bool {
        let Some(head) = call.head() else {
            return call.parts().is_some_and(|(head, _)| head.as_derivative().is_some());
        };
        match spot.preamble.declaration(head) {
            Some(declared) => declared.meaning == Meaning::Function,
            None => {
                !is_operator(head)
                    && !sounds_like_a_command(head)
                    && !is_geometric(head)
                    && !has_lower_index(call)
            }
        }
    }
}

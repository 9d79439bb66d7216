//! The operators that are carried out. Each has a row in `expr/heads.rs`, and a function here.

use itertools::Itertools;

use super::open::{Node, Open};
use super::product::index_error;
use super::{Reader, Value};
use crate::declaration::Kind;
use crate::error::Result;
use crate::expr::{Expr, Symbol};
use crate::notice::Notice;
use crate::polynomial::{Atom, Polynomial, Term};
use crate::rational::Rational;
use crate::tensor::calculus::{lie_derivative, perturbed, rescaled};
use crate::tensor::names::motion::as_perturbation;
use crate::tensor::terms::Expanded;
use crate::vocabulary::Role;

/// Puts `ExpandPerturbation` around each outermost `Perturbation` and `Perturbed` in `expr`.
fn expanding(expr: &Expr) -> Result<Expr> {
    expr.try_replace(&mut |node| {
        let wrapped =
            || Expr::call_at(Symbol::EXPAND_PERTURBATION.into(), vec![node.clone()], node.offset());
        let is_wrapped = node.head().is_some_and(|head| head.is(Symbol::EXPAND_PERTURBATION));
        Ok(if is_wrapped { Some(node.clone()) } else { as_perturbation(node)?.map(|_| wrapped()) })
    })
}

impl Reader<'_> {
    /// `None` if `expr` is no such operator, or must be left as it is.
    pub(super) fn operator(&mut self, expr: &Expr) -> Result<Option<Value>> {
        let Some(call) = expr.built_in_call() else { return Ok(None) };
        let args = call.arguments.into_iter().map(|(_, arg)| arg).collect_vec();
        let name = expr.head().or_else(|| expr.parts()?.0.head());
        let is_users = name.is_none_or(|name| self.vocabulary.is_function(name));
        let is_ours = |derivative: &[Expr]| {
            let role = |name: &Expr| self.vocabulary.role(name.as_symbol()?, 1);
            derivative.iter().all(|name| role(name) == Some(Role::Derivative))
        };
        match (call.symbol, &args[..]) {
            (Symbol::SYMMETRIZE, _) => self.averaged(expr, &args, Kind::Symmetric),
            (Symbol::ANTISYMMETRIZE, _) => self.averaged(expr, &args, Kind::Antisymmetric),
            (Symbol::VAR_L, [field, derivative @ .., lagrangian]) if is_ours(derivative) => {
                self.variation(expr, field, lagrangian, true)
            }
            _ if is_users => Ok(None),
            (Symbol::VAR_D, [field, derivative @ .., lagrangian]) if is_ours(derivative) => {
                if derivative.is_empty() {
                    self.assume("`VarD` integrates by parts with the covariant derivative; name it, as in VarD[phi[], CD]");
                }
                self.variation(expr, field, lagrangian, false)
            }
            (Symbol::LIE_D, [vector, derivative @ .., operand]) if is_ours(derivative) => {
                self.lie_derivative(expr, vector, operand)
            }
            (Symbol::LIE_D_TO_COV_D, [operand, derivative @ ..]) if is_ours(derivative) => {
                self.shielding(expr, operand).map(Some)
            }
            (Symbol::EXPAND_PERTURBATION, [operand]) => match as_perturbation(operand)? {
                Some((head, operand, order)) => {
                    self.perturbation(expr, &expanding(&operand)?, head, order)
                }
                None => self.shielding(expr, &expanding(operand)?).map(Some),
            },
            (Symbol::CONFORMAL_CHANGE, [operand, factor]) => {
                self.conformal_change(expr, operand, factor)
            }
            _ => Ok(None),
        }
    }

    /// The mean over the orders of the listed indices, which must be free, or else of all that are.
    fn averaged(&mut self, expr: &Expr, args: &[Expr], kind: Kind) -> Result<Option<Value>> {
        let operand = match self.value(&args[0])? {
            Value::Open(operand) if operand.held.is_none() => operand,
            Value::Scalar(value) if value.is_zero() => return Ok(Some(Value::Scalar(value))),
            _ => return Ok(None),
        };
        let uses = operand.free();
        let free = || uses.iter().map(|used| used.index);
        let listed = match args.get(1).map(Expr::parts) {
            None => Some(free().collect_vec()),
            Some(Some((head, items)))
                if matches!(
                    head.as_symbol().map(Symbol::short_name),
                    Some("List" | "IndexList")
                ) =>
            {
                items.iter().map(Expr::as_index).collect()
            }
            Some(_) => None,
        };
        let listed = listed.filter(|listed| {
            listed.iter().all_unique() && listed.iter().all(|i| free().contains(i))
        });
        Ok(listed.map(|listed| {
            let node = Node::Averaged(expr.clone(), listed, kind, Box::new(operand));
            Value::Open(Open { node, uses, held: None })
        }))
    }

    /// The value of `operand`, with its dummies hidden, for an operator that only changes its form.
    fn shielding(&mut self, expr: &Expr, operand: &Expr) -> Result<Value> {
        Ok(match self.value(operand)? {
            Value::Open(open) => {
                let (uses, held) = (open.free(), open.held);
                Value::Open(Open { node: Node::Sum(vec![open], expr.clone()), uses, held })
            }
            scalar => scalar,
        })
    }

    fn lie_derivative(
        &mut self,
        expr: &Expr,
        vector: &Expr,
        operand: &Expr,
    ) -> Result<Option<Value>> {
        self.off_shell(expr, |reader| {
            let Some(along) = reader.operand(vector)? else { return Ok(None) };
            if along.free.len() != 1 && !along.sum.is_zero() {
                let message = format!(
                    "a Lie derivative is along a vector, but `{vector}` has {} free indices",
                    along.free.len()
                );
                return Err(index_error(message, "write it as in LieD[v[c]][T[-a,-b]]", &[])
                    .at(expr.offset()));
            }
            let Some(operand) = reader.operand(operand)? else { return Ok(None) };
            for (monomial, _) in operand.sum.iter().chain(along.sum.iter()) {
                if let Some(symbol) = reader.calculus.assumed_constant(monomial) {
                    reader.context.notify(Notice::SymbolsTakenAsConstant, Some(&symbol));
                }
            }
            let free = operand.free.clone();
            Ok(lie_derivative(reader.context, along, operand)?.map(|sum| Expanded { sum, free }))
        })
    }

    /// The derivative by ε of this `order`, or for the `head` `Perturbed` the series up to it.
    fn perturbation(
        &mut self,
        expr: &Expr,
        operand: &Expr,
        head: Symbol,
        order: usize,
    ) -> Result<Option<Value>> {
        if order == 0 {
            return self.shielding(expr, operand).map(Some);
        }
        let (settings, is_series) = (self.context.settings, head == Symbol::PERTURBED);
        let lone_field =
            self.context.fields()?.read(operand).and(operand.head()).map(Symbol::short_name);
        self.off_shell(expr, |reader| {
            let Some(operand) = reader.operand_in_riemann(operand)? else { return Ok(None) };
            let (free, least) = (operand.free.clone(), if is_series { 0 } else { order });
            let Some(coefficients) = perturbed(reader.context, operand, least, order)? else {
                return Ok(None);
            };
            if let (Some(name), true) = (lone_field, coefficients.iter().all(Polynomial::is_zero)) {
                let help = settings.speller.option("perturbation", &format!("{name}:d{name}"));
                reader.assume(&format!(
                    "`{name}` has no perturbation, so it is held fixed; give {help}"
                ));
            }
            let factorial =
                (1..=order as i64).fold(Rational::ONE, |product, k| &product * &k.into());
            let (mut sum, mut weight) = (Polynomial::default(), Term::one());
            weight.coefficient = if is_series { 1.into() } else { factorial.into() };
            for coefficient in coefficients {
                sum.add_multiple(&coefficient, &weight)?;
                weight.multiply_atom(&Atom::Symbol(settings.changes.parameter), 1);
            }
            Ok(Some(Expanded { sum, free }))
        })
    }

    fn conformal_change(
        &mut self,
        expr: &Expr,
        operand: &Expr,
        factor: &Expr,
    ) -> Result<Option<Value>> {
        self.off_shell(expr, |reader| {
            let Some(operand) = reader.operand_in_riemann(operand)? else { return Ok(None) };
            let free = operand.free.clone();
            Ok(rescaled(reader.context, operand, factor)?.map(|sum| Expanded { sum, free }))
        })
    }

    pub(super) fn assume(&self, words: &str) {
        self.context.notify(Notice::Assumed, Some(&Expr::String(words.into())));
    }
}

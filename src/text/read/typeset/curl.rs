//! Partial derivatives of tensors, which are read where the connection cancels.
//!
//! ∂_a A_b is ∇_a A_b + Γ^e_ab A_e, and Γ is symmetric in a and b. So each index of each operand
//! adds one term in Γ to a sum. If like terms cancel, as in ∂_a A_b − ∂_b A_a, every ∂ is ∇. A term
//! vanishes by itself where an antisymmetric factor has both a and b.

use std::cell::Cell;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::super::build::Parsed;
use super::super::dummies::replace_indices;
use super::super::syntax_error;
use super::operators::HOLE;
use super::scanner::Scanner;
use crate::error::{Error, Result};
use crate::expr::{Expr, Index, Indexed, Symbol};
use crate::limits::with_stack;
use crate::parity::sort_with_parity;
use crate::rational::Rational;
use crate::vocabulary::{Role, Vocabulary};

/// The head of a partial derivative until its sum is read. No text has this name.
const PARTIAL: &str = "∂";

/// The lower indices of Γ, the operand with a hole for its index, and the other factors.
type ConnectionTerm = ([Index; 2], Expr, Vec<Expr>);

pub fn partial_of_tensor(at: usize) -> Error {
    syntax_error("the partial derivative of a tensor is not a tensor", at).with_help(
        r"write the covariant derivative, with `\nabla` or `;`. Only a curl may have `\partial`",
    )
}

/// The operator and the operand, if `expr` is a partial derivative.
fn as_partial(expr: &Expr) -> Option<(&Indexed, &Expr)> {
    let Expr::Call(call) = expr else { return None };
    let (Expr::Indexed(operator), [operand]) = (&call.head, &call.args[..]) else { return None };
    (operator.head.name() == PARTIAL).then_some((operator, operand))
}

fn first_partial(expr: &Expr) -> Option<usize> {
    expr.find_operand(&mut |node| Some(as_partial(node)?.0.at.get().unwrap_or(0)))
}

/// `expr` with ∇ for the partial derivatives that are factors of its terms.
fn covariant(expr: &Expr) -> Expr {
    expr.replace_operands(&mut |node| match (as_partial(node), node.head()) {
        (Some((&(mut operator), operand)), _) => {
            operator.head = Symbol::CD;
            Some(Expr::call_at(Expr::Indexed(operator), vec![operand.clone()], node.offset()))
        }
        (None, Some(Symbol::PLUS | Symbol::TIMES)) => None,
        _ => Some(node.clone()),
    })
}

impl Scanner<'_> {
    /// A partial derivative of `operand`. That of a scalar is covariant.
    pub fn partial(&mut self, index: Index, operand: Parsed, at: usize) -> Result<Parsed> {
        let mut is_density = false;
        operand.expr.for_each_name(&mut |name| is_density |= name.name() == "Detg");
        if is_density || super::operators::has_hole(&operand.expr) {
            return Err(partial_of_tensor(at));
        }
        let is_scalar = self.free_indices(&operand.expr).is_empty();
        self.partials += usize::from(!is_scalar);
        let head = Parsed::leaf(if is_scalar { Symbol::CD } else { Symbol::new(PARTIAL) });
        Parsed::call(Parsed::call(head, vec![Parsed::leaf(index)], at)?, vec![operand], at)
    }

    /// Makes the curls of `sum` covariant. In the outermost sum, any other `∂` is refused.
    pub fn curls(&mut self, mut sum: Parsed, start: usize) -> Result<Parsed> {
        let mut terms = FxHashMap::default();
        if self.add_connections(vec![sum.expr.clone()], Rational::ONE, &mut terms, start)?
            && terms.values().all(Rational::is_zero)
        {
            sum.expr = covariant(&sum.expr);
        }
        match first_partial(&sum.expr).filter(|_| self.depth == 0) {
            Some(at) => Err(partial_of_tensor(at)),
            None => Ok(sum),
        }
    }

    /// Adds the terms in Γ of `weight` times the product `unread`. `false` if it is too intricate.
    fn add_connections(
        &mut self,
        mut unread: Vec<Expr>,
        mut weight: Rational,
        terms: &mut FxHashMap<ConnectionTerm, Rational>,
        start: usize,
    ) -> Result<bool> {
        let (mut factors, mut sums) = (Vec::new(), Vec::new());
        while let Some(next) = unread.pop() {
            match (&next, next.args_of(Symbol::TIMES), next.args_of(Symbol::PLUS)) {
                (Expr::Number(number), ..) => weight = &weight * number,
                (_, Some(inner), _) => unread.extend_from_slice(inner),
                (.., Some(inner)) if first_partial(&next).is_some() => sums.push(inner.to_vec()),
                _ => factors.push(next),
            }
        }
        self.charge(factors.len().saturating_pow(2), start)?;
        match &sums[..] {
            [] => {}
            [sum] => {
                return sum.iter().try_fold(true, |is_done, term| {
                    let product = factors.iter().chain([term]).cloned().collect();
                    Ok(is_done
                        && with_stack(|| {
                            self.add_connections(product, weight.clone(), terms, start)
                        })?)
                });
            }
            _ => return Ok(false),
        }
        factors.sort();
        for (position, factor) in factors.iter().enumerate() {
            let Some((operator, operand)) = as_partial(factor) else { continue };
            let (outer, mut others) = (operator.indices()[0], factors.clone());
            others.remove(position);
            for name in self.free_indices(operand) {
                let has_both = |tensor: &Indexed| {
                    let names = tensor.indices().iter().map(|index| index.symbol()).collect_vec();
                    name != outer.symbol()
                        && names.contains(&name)
                        && names.contains(&outer.symbol())
                };
                if others.iter().filter_map(|x| self.as_form(x)).any(has_both) {
                    continue;
                }
                let (inner, holed, is_negative) = self.with_hole(operand, name);
                let mut pair = [outer, inner];
                pair.sort();
                let sum = terms.entry((pair, holed, others.clone())).or_insert(0.into());
                *sum += &if is_negative { -&weight } else { weight.clone() };
            }
        }
        Ok(true)
    }

    fn as_form<'e>(&self, expr: &'e Expr) -> Option<&'e Indexed> {
        let Expr::Indexed(tensor) = expr else { return None };
        let is_epsilon = tensor.head == Vocabulary::usual_head(Role::Epsilon);
        (is_epsilon || self.hints.antisymmetric.contains(&tensor.head)).then_some(tensor)
    }

    /// The index `name` of `operand`, the operand without it, and whether sorting changed its sign.
    fn with_hole(&self, operand: &Expr, name: Symbol) -> (Index, Expr, bool) {
        let found = Cell::new(Index::new(name, true));
        let holed = replace_indices(operand, &|index| {
            (index.symbol() == name).then(|| {
                found.set(index);
                Index::new(HOLE, true)
            })
        });
        let Some(form) = self.as_form(&holed) else { return (found.get(), holed, false) };
        let mut indices = form.indices().to_vec();
        let is_negative = sort_with_parity(&mut indices);
        (
            found.get(),
            Expr::call(form.head, indices.into_iter().map(Expr::from).collect()),
            is_negative,
        )
    }
}

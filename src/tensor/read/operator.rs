//! The operators that are carried out: `Symmetrize`, `Antisymmetrize` and `VarL`.

use itertools::Itertools;

use super::open::{Node, Open, Use};
use super::{Reader, Value};
use crate::declaration::Kind;
use crate::error::Result;
use crate::expr::{Expr, Index, Symbol};
use crate::place::Place;
use crate::vocabulary::Role;

impl Reader<'_> {
    /// `None` if `expr` is no such operator, or must be left as it is.
    pub(super) fn operator(
        &mut self,
        expr: &Expr,
        head: &Expr,
        args: &[Expr],
    ) -> Result<Option<Value>> {
        if let Some((name, parameters)) = head.parts() {
            let is_ours = |cd: &Expr| {
                cd.as_symbol().and_then(|cd| self.vocabulary.role(cd, 1)) == Some(Role::Derivative)
            };
            return match (name.as_symbol().map(Symbol::short_name), &parameters[..], args) {
                (Some("VarL"), [field, rest @ ..], [lagrangian])
                    if rest.len() < 2 && rest.iter().all(is_ours) =>
                {
                    let Some((equation, free)) = self.variation(field, lagrangian)? else {
                        return Ok(None);
                    };
                    self.with_own_dummies(&equation, &free, expr).map(Some)
                }
                _ => Ok(None),
            };
        }
        match (head.as_symbol().map(Symbol::short_name), args) {
            (Some("Symmetrize"), [_] | [_, _]) => self.averaged(expr, args, Kind::Symmetric),
            (Some("Antisymmetrize"), [_] | [_, _]) => {
                self.averaged(expr, args, Kind::Antisymmetric)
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

    /// The value of `result`, which `source` gave, with its dummies hidden.
    fn with_own_dummies(&mut self, result: &Expr, free: &[Index], source: &Expr) -> Result<Value> {
        let terms = match self.value(result)? {
            Value::Scalar(value) if free.is_empty() => return Ok(Value::Scalar(value)),
            Value::Scalar(_) => Vec::new(),
            Value::Open(open) => vec![open],
        };
        let place = Some(Place { at: source.offset(), argument: None });
        let uses =
            free.iter().map(|&index| Use { index, place, has_both_heights: false }).collect();
        let held = terms.first().and_then(|term| term.held);
        Ok(Value::Open(Open { node: Node::Sum(terms, source.clone()), uses, held }))
    }
}

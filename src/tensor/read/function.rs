//! Calls that are not tensors: scalar functions, and what must be left as it is.

use itertools::Itertools;

use super::open::Open;
use super::{Reader, Value};
use crate::error::{Error, ErrorKind, Result};
use crate::expr::{Expr, Symbol};
use crate::notice::Notice;
use crate::tensor::names::indices::possible_indices;
use crate::tensor::names::labels;
use crate::vocabulary::Role;

/// Whether `name` is an argument anywhere in `expr`.
pub fn has_argument(expr: &Expr, name: Symbol) -> bool {
    let is_argument = |node: &Expr| match node {
        Expr::Indexed(call) => call.indices().iter().any(|index| index.symbol() == name),
        Expr::Call(call) => call.args.iter().any(|arg| arg.as_symbol() == Some(name)),
        _ => false,
    };
    expr.any_operand(&mut |node| is_argument(node))
}

impl Reader<'_> {
    pub(super) fn mentions_tensors(&self, expr: &Expr) -> bool {
        let is_known = |head: Symbol| self.vocabulary.has_role(head) || head.is_named_invariant();
        expr.any_operand(&mut |node| {
            node.parts().is_some_and(|(head, _)| {
                labels::head(&head).is_some()
                    || head.as_symbol().is_some_and(is_known)
                    || self.context.fields().is_ok_and(|fields| fields.read(node).is_some())
            })
        })
    }

    /// Why a known head that is not used as a curvature tensor is left alone, if it is a tensor.
    fn misused(&self, head: Symbol, args: &[Expr]) -> Result<Option<Notice>> {
        let roles = self.vocabulary.roles(head).collect_vec();
        if roles.contains(&Role::Epsilon) && !self.context.has_duals() {
            return Ok(Some(Notice::NotMinimal));
        }
        if self.vocabulary.role(head, args.len()).is_some() {
            return Ok(Some(Notice::NotCurvatureScalar));
        }
        if roles.is_empty() || !args.iter().all(|arg| arg.as_index().is_some()) {
            return Ok(None);
        }
        let ranks = roles.iter().map(|role| role.rank()).join(" or ");
        let message = format!("`{head}` takes {ranks} indices, not {}", args.len());
        Err(Error::new(ErrorKind::Index, message).with_help(format!(
            "check the indices; if this is something else, give it a name other than `{head}`"
        )))
    }

    /// Simplifies the scalars among the arguments where they stand.
    pub(super) fn function(&mut self, expr: &Expr, head: &Expr, args: &[Expr]) -> Result<Value> {
        let foreign = |reason| {
            Ok(Value::Open(Open::foreign(
                expr.clone(),
                possible_indices(expr, self.vocabulary),
                reason,
            )))
        };
        if let Some(reason) =
            head.as_symbol().map(|head| self.misused(head, args)).transpose()?.flatten()
        {
            return foreign(reason);
        }
        // An operator is not a function: what vanishes, or is equal, need not be so inside it.
        if self.vocabulary.is_inert(head, args) {
            let has_tensors = args.iter().any(|arg| self.mentions_tensors(arg));
            if !possible_indices(expr, self.vocabulary).is_empty() {
                return foreign(Notice::NotCurvatureScalar);
            }
            if has_tensors {
                self.context.notify(Notice::NotCurvatureScalar, Some(expr));
            }
            return Ok(Value::of(self.context.geometry.constant(expr)?));
        }
        let mut simplified = None;
        for (at, arg) in args.iter().enumerate() {
            if self.mentions_tensors(arg) {
                match self.value(arg)? {
                    Value::Open(open) => {
                        return foreign(open.held.unwrap_or(Notice::NotCurvatureScalar));
                    }
                    Value::Scalar(value) => {
                        simplified.get_or_insert_with(|| args.to_vec())[at] =
                            self.context.result(value)?
                    }
                }
            }
        }
        let call = simplified.map_or_else(|| expr.clone(), |args| Expr::call(head.clone(), args));
        if let Some([base, Expr::Number(exponent)]) = call.args_of(Symbol::POWER)
            && base.as_integer() == Some(0)
            && exponent.is_negative()
        {
            return Err(Error::new(
                ErrorKind::Undefined,
                "division by zero: this base simplifies to 0",
            ));
        }
        let indices = possible_indices(&call, self.vocabulary);
        Ok(match indices.iter().any(|index| index.is_lower()) {
            true => Value::Open(Open::foreign(call, indices, Notice::NotCurvatureScalar)),
            false => Value::of(self.context.geometry.constant(&call)?),
        })
    }
}

//! Calls that are not curvature: scalar functions, and other people's tensors.

use itertools::Itertools;

use super::open::Open;
use super::{Reader, Value};
use crate::error::{Error, ErrorKind, Result};
use crate::expr::{Expr, Index, STRUCTURAL, Symbol};
use crate::limits::with_stack;
use crate::notice::Notice;
use crate::polynomial::Atom;
use crate::tensor::{labels, named};
use crate::vocabulary::Role;

/// Functions that are known not to be tensors, so that `Exp[-x]` has no index.
const ELEMENTARY: &[&str] = &[
    "Abs",
    "ArcCos",
    "ArcCosh",
    "ArcSin",
    "ArcSinh",
    "ArcTan",
    "ArcTanh",
    "Conjugate",
    "Cos",
    "Cosh",
    "Cot",
    "Coth",
    "Csc",
    "Exp",
    "Factorial",
    "Gamma",
    "Im",
    "Log",
    "Re",
    "Sec",
    "Sign",
    "Sin",
    "Sinh",
    "Sqrt",
    "Tan",
    "Tanh",
    "Zeta",
];

fn takes_no_indices(head: &Expr) -> bool {
    head.as_symbol().is_some_and(|head| {
        STRUCTURAL.contains(&head)
            || ELEMENTARY.contains(&head.name().trim_start_matches("System`"))
    })
}

/// The arguments anywhere in `expr` that may be indices.
pub fn possible_indices(expr: &Expr) -> Vec<Index> {
    fn collect(expr: &Expr, found: &mut Vec<Index>) {
        let Some((head, args)) = expr.parts() else { return };
        if head.as_symbol() == Some(Symbol::SCALAR) || labels::head(&head).is_some() {
            return;
        }
        if !takes_no_indices(&head) {
            // A basis index is written {a, basis}.
            let first = |arg: &Expr| {
                arg.args_of(Symbol::LIST).and_then(<[_]>::first).unwrap_or(arg).as_index()
            };
            found.extend(args.iter().filter_map(first));
        }
        with_stack(|| [&*head].into_iter().chain(&*args).for_each(|part| collect(part, found)));
    }
    let mut found = Vec::new();
    collect(expr, &mut found);
    found
}

/// Whether a derivative passes through `atom`, if symbols are constants.
pub fn is_constant(atom: &Atom) -> bool {
    fn is_elementary(expr: &Expr) -> bool {
        expr.parts().is_none_or(|(head, args)| {
            takes_no_indices(&head) && with_stack(|| args.iter().all(is_elementary))
        })
    }
    match atom {
        Atom::ImaginaryUnit | Atom::Sign(_) | Atom::Symbol(_) => true,
        Atom::Opaque(expr) => is_elementary(expr),
        Atom::Finished(_) | Atom::Carried(..) => false,
    }
}

impl Reader<'_> {
    fn mentions_curvature(&self, expr: &Expr) -> bool {
        let is_known = |head: Symbol| {
            self.vocabulary.roles(head).next().is_some() || named::HEADS.contains(&head)
        };
        match expr {
            Expr::Indexed(tensor) => is_known(tensor.head),
            Expr::Call(call) => {
                labels::head(&call.head).is_some()
                    || call.head.as_symbol().is_some_and(is_known)
                    || with_stack(|| call.args.iter().any(|arg| self.mentions_curvature(arg)))
            }
            _ => false,
        }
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
        let mut held = head.as_symbol().map(|head| self.misused(head, args)).transpose()?.flatten();
        let mut simplified = None;
        for (at, arg) in args.iter().enumerate() {
            if self.mentions_curvature(arg) {
                let value = self.polynomial(arg)?;
                let reasons = value.atoms().filter_map(|atom| match atom {
                    Atom::Carried(reason, _) => Some(*reason),
                    _ => None,
                });
                held = reasons.chain(held).min();
                simplified.get_or_insert_with(|| args.to_vec())[at] = self.context.result(value)?;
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
        let indices = possible_indices(&call);
        let has_lower = indices.iter().any(|index| index.is_lower());
        Ok(match held.or(has_lower.then_some(Notice::NotCurvatureScalar)) {
            Some(reason) => Value::Open(Open::foreign(call, indices, reason)),
            None => Value::of(self.context.geometry.constant(&call)?),
        })
    }
}

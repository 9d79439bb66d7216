//! What a head means when it is no curvature: a function, an operator, or perhaps a tensor.

use super::labels;
use crate::declaration::Meaning;
use crate::expr::{Expr, Symbol};
use crate::vocabulary::{Role, Vocabulary, is_operator, names_a_command, sounds_like_a_command};

/// The orders and the function of `Derivative[1,0][f]`.
pub fn as_derivative(head: &Expr) -> Option<(Vec<i64>, Expr)> {
    head.as_derivative()
}

pub fn has_determinant(expr: &Expr, vocabulary: &Vocabulary) -> bool {
    expr.any_node(&mut |node| node.head().is_some_and(|head| vocabulary.is_determinant(head)))
}

impl Vocabulary {
    pub(in crate::tensor) fn takes_no_indices(&self, head: &Expr) -> bool {
        let head =
            as_derivative(head).map_or(head.as_symbol(), |(_, function)| function.as_symbol());
        head.is_some_and(|head| head.is_structural() || self.is_function(head))
    }

    /// Whether `head` is `Detg`, a density.
    pub(in crate::tensor) fn is_determinant(&self, head: Symbol) -> bool {
        head.short_name().strip_prefix("Det").is_some_and(|name| {
            self.heads
                .iter()
                .any(|&(metric, role)| role == Role::Metric && metric.short_name() == name)
        })
    }

    /// Whether `expr` holds curvature, a field, or something with a lower index.
    fn has_tensor(&self, expr: &Expr) -> bool {
        expr.any(&mut |part| {
            let Some((head, args)) = part.parts() else { return false };
            let is_lower = |arg: &Expr| arg.as_index().is_some_and(|index| index.is_lower());
            labels::head(&head).is_some()
                || head.as_symbol().is_some_and(|name| {
                    self.has_role(name)
                        || name.is_named_invariant()
                        || matches!(self.meaning(name), Some(Meaning::Tensor { .. }))
                        || !self.takes_no_indices(&head)
                            && (args.is_empty() || args.iter().any(is_lower))
                })
        })
    }

    /// Whether the undeclared `head[args]` acts on tensors or on the geometry, by the look of it.
    fn is_command(&self, head: Symbol, args: &[Expr]) -> bool {
        let is_known = |name| self.has_role(name);
        let names = |arg: &Expr, role| {
            arg.as_symbol().is_some_and(|name| self.roles(name).any(|own| own == role))
        };
        let is_ours = head.is_structural() || head.is_invariant();
        if is_ours || is_known(head) {
            return false;
        }
        // `EulerDensity[CD]` is no constant.
        if args.iter().any(|arg| names(arg, Role::Derivative)) {
            return true;
        }
        if args.iter().all(|arg| arg.as_index().is_some()) {
            return matches!(args, [only] if names(only, Role::Metric))
                && sounds_like_a_command(head);
        }
        // `MassSquared[phi[]]` is a function, and `FirstOrder[phi[]]` is not.
        let is_field = |arg: &&Expr| matches!(arg, Expr::Indexed(own) if own.indices().is_empty() && !is_known(own.head));
        let mut operands =
            args.iter().filter(|arg| names(arg, Role::Metric) || self.has_tensor(arg));
        sounds_like_a_command(head) && operands.any(|arg| !is_field(&arg) || names_a_command(head))
    }

    /// Whether `head[args]` is an operator, or has indices and yet is no tensor.
    pub(in crate::tensor) fn is_inert(&self, head: &Expr, args: &[Expr]) -> bool {
        let Some(head) = head.as_symbol() else { return as_derivative(head).is_none() };
        if let Some(meaning) = self.meaning(head) {
            return *meaning == Meaning::Inert;
        }
        if self.is_command(head, args) {
            return true;
        }
        if !args.iter().all(|arg| arg.as_index().is_some()) {
            return is_operator(head);
        }
        let name = head.short_name();
        match args.len() {
            0 => self.is_determinant(head),
            // A tensor that was typed in a notebook.
            3.. if matches!(name, "Subscript" | "Superscript" | "Subsuperscript") => {
                args[0].as_symbol().is_some_and(|base| self.has_role(base))
            }
            3 if matches!(name, "Gamma" | "Γ") => true,
            _ => name.starts_with("Christoffel") || matches!(name, "Basis" | "PD"),
        }
    }
}

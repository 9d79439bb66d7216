//! What a head means when it is no curvature: a function, an operator, or perhaps a tensor.

use crate::declaration::Meaning;
use crate::expr::{Expr, STRUCTURAL, Symbol};
use crate::vocabulary::{Role, Vocabulary};

/// Operators of xAct and of the Wolfram Language. Any head with brackets of its own is one too.
const OPERATORS: &str = "Antisymmetrize Box Bracket D Defer Dt ExpandPerturbation Hold HoldForm \
    Inactive Integrate LieD Limit OverDot ParamD PD Perturbation Perturbed Product Series Sum \
    Symmetrize VarD VarL";

fn is_operator(head: Symbol) -> bool {
    let (head, short) = (head.name(), head.short_name());
    let is_users =
        head.contains('`') && !["System`", "xAct`", "Invar`"].iter().any(|c| head.starts_with(c));
    !is_users && OPERATORS.split(' ').any(|name| name == short)
}

/// The orders and the function of `Derivative[1,0][f]`.
pub fn as_derivative(head: &Expr) -> Option<(Vec<i64>, Expr)> {
    let (operator, function) = head.parts()?;
    let (name, orders) = operator.parts()?;
    let orders = orders.iter().map(Expr::as_integer).collect::<Option<_>>()?;
    (name.as_symbol()?.short_name() == "Derivative" && function.len() == 1)
        .then(|| (orders, function[0].clone()))
}

impl Vocabulary {
    pub(super) fn takes_no_indices(&self, head: &Expr) -> bool {
        let head =
            as_derivative(head).map_or(head.as_symbol(), |(_, function)| function.as_symbol());
        head.is_some_and(|head| STRUCTURAL.contains(&head) || self.is_function(head))
    }

    /// Whether `head` is `Detg`, a density.
    pub(super) fn is_determinant(&self, head: Symbol) -> bool {
        head.short_name().strip_prefix("Det").is_some_and(|name| {
            self.heads
                .iter()
                .any(|&(metric, role)| role == Role::Metric && metric.short_name() == name)
        })
    }

    /// Whether `head[args]` is an operator, or has indices and yet is no tensor.
    pub(super) fn is_inert(&self, head: &Expr, args: &[Expr]) -> bool {
        let Some(head) = head.as_symbol() else { return as_derivative(head).is_none() };
        if let Some(meaning) = self.meaning(head) {
            return *meaning == Meaning::Inert;
        }
        if !args.iter().all(|arg| arg.as_index().is_some()) {
            return is_operator(head);
        }
        let name = head.short_name();
        match args.len() {
            0 => self.is_determinant(head),
            3 if matches!(name, "Gamma" | "Γ") => true,
            _ => name.starts_with("Christoffel") || matches!(name, "Basis" | "PD"),
        }
    }
}

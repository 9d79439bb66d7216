//! Hides from the engine what it would otherwise read with a meaning that the user did not give it.

use super::geometry::Spacetime;
use super::names::PRIVATE;
use super::survey::Survey;
use super::walk::{replace, signature};
use crate::expr::{Expr, Symbol};

/// Heads whose arguments are code, which no simplifier rewrites.
const HOLDING: [&str; 7] =
    ["Defer", "Function", "Hold", "HoldComplete", "HoldForm", "HoldPattern", "Unevaluated"];

/// The hidden parts of one expression. Each goes by a foreign head: `hidden0`, `hidden1`, ...
#[derive(Default)]
pub struct Shield(Vec<Hidden>);

enum Hidden {
    /// Shown as a scalar field, which the engine neither changes nor takes for a constant.
    Held(Expr),
    /// The head of a `CD[-a,-b]`, which has no meaning unless xTras gives it one.
    Derivative(Symbol),
}

impl Shield {
    pub fn hide(&mut self, expr: &Expr, survey: &Survey, geometries: &[Spacetime]) -> Expr {
        let holding: Vec<_> =
            HOLDING.into_iter().map(Symbol::new).filter(|&head| survey.has_head(head)).collect();
        let derivatives = geometries.iter().filter_map(Spacetime::unsymmetrised_derivative);
        let undefined: Vec<_> = derivatives
            .filter(|&head| survey.has_call_with_several_arguments(head))
            .map(|head| (head, self.add(Hidden::Derivative(head))))
            .collect();
        if holding.is_empty() && undefined.is_empty() {
            return expr.clone();
        }
        replace(expr, &mut |node| {
            let (head, arguments) = signature(node)?;
            if holding.contains(&head) {
                let inside = Survey::of(node);
                if !geometries.iter().any(|geometry| geometry.occurs_in(&inside)) {
                    return Some(node.clone());
                }
                return Some(Expr::call(self.add(Hidden::Held(node.clone())), Vec::new()));
            }
            let &(_, foreign) = undefined.iter().find(|pair| pair.0 == head && arguments > 1)?;
            with_head(node, foreign)
        })
    }

    fn add(&mut self, part: Hidden) -> Symbol {
        self.0.push(part);
        Symbol::new(&format!("{PRIVATE}hidden{}", self.0.len() - 1))
    }

    pub fn restore(&self, expr: Expr) -> Expr {
        if self.0.is_empty() {
            return expr;
        }
        replace(&expr, &mut |node| {
            let number = signature(node)?.0.name().strip_prefix(PRIVATE)?.strip_prefix("hidden")?;
            match self.0.get(number.parse::<usize>().ok()?)? {
                Hidden::Held(held) => Some(held.clone()),
                Hidden::Derivative(head) => with_head(node, *head),
            }
        })
    }
}

fn with_head(call: &Expr, head: Symbol) -> Option<Expr> {
    Some(Expr::call(head, call.parts()?.1.into_owned()))
}

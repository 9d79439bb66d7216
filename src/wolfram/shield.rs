//! Hides from the engine what it would otherwise read with a meaning that the user did not give it.

use rustc_hash::FxHashMap;

use super::geometry::Manifold;
use super::names::PRIVATE;
use crate::declaration::{Declaration, Meaning};
use crate::expr::{Expr, Symbol};
use crate::settings::Settings;
use crate::vocabulary::Inventory;

/// Heads whose arguments are code, which no simplifier rewrites.
const HOLDING: [&str; 7] =
    ["Defer", "Function", "Hold", "HoldComplete", "HoldForm", "HoldPattern", "Unevaluated"];

/// The hidden parts of one expression. Each goes by a foreign head: `hidden0`, `hidden1`, ...
#[derive(Default)]
pub struct Shield {
    parts: Vec<Hidden>,
    numbers: FxHashMap<Hidden, usize>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Hidden {
    /// Shown as a scalar field, which the engine neither changes nor takes for a constant.
    Held(Expr),
    /// The head of a `CD[-a,-b]`, which has no meaning unless xTras gives it one.
    Derivative(Symbol),
}

impl Shield {
    pub fn hide(&mut self, expr: &Expr, inventory: &Inventory, geometries: &[Manifold]) -> Expr {
        let holding: Vec<_> =
            HOLDING.into_iter().map(Symbol::new).filter(|&head| inventory.has_head(head)).collect();
        let derivatives = geometries.iter().filter_map(Manifold::unsymmetrised_derivative);
        let undefined: Vec<_> = derivatives
            .filter(|&head| inventory.has_call_with_several_arguments(head))
            .map(|head| (head, self.add(Hidden::Derivative(head))))
            .collect();
        if holding.is_empty() && undefined.is_empty() {
            return expr.clone();
        }
        expr.replace(&mut |node| {
            let (head, arguments) = node.signature()?;
            if holding.contains(&head) {
                return Some(Expr::call(self.add(Hidden::Held(node.clone())), Vec::new()));
            }
            let &(_, foreign) = undefined.iter().find(|pair| pair.0 == head && arguments > 1)?;
            with_head(node, foreign)
        })
    }

    /// Equal parts get one name, so that they cancel.
    fn add(&mut self, part: Hidden) -> Symbol {
        name(*self.numbers.entry(part).or_insert_with_key(|part| {
            self.parts.push(part.clone());
            self.parts.len() - 1
        }))
    }

    /// The first piece of code that was hidden.
    pub fn held(&self) -> Option<&Expr> {
        self.parts.iter().find_map(|part| match part {
            Hidden::Held(held) => Some(held),
            Hidden::Derivative(_) => None,
        })
    }

    /// Tells each pass that the hidden derivatives are operators.
    pub fn declare(&self, passes: &mut [Settings]) {
        let hidden = self.parts.iter().enumerate();
        for (number, _) in hidden.filter(|(_, part)| matches!(part, Hidden::Derivative(_))) {
            let operator = Declaration { head: name(number), meaning: Meaning::Inert };
            passes.iter_mut().for_each(|pass| pass.vocabulary.declared.push(operator.clone()));
        }
    }

    pub fn restore(&self, expr: Expr) -> Expr {
        if self.parts.is_empty() {
            return expr;
        }
        expr.replace(&mut |node| {
            let number =
                node.signature()?.0.name().strip_prefix(PRIVATE)?.strip_prefix("hidden")?;
            match self.parts.get(number.parse::<usize>().ok()?)? {
                Hidden::Held(held) => Some(held.clone()),
                Hidden::Derivative(head) => with_head(node, *head),
            }
        })
    }

    pub fn restore_in_text(&self, text: &str) -> String {
        // Backwards, since `hidden1` is the start of `hidden10`.
        self.parts.iter().enumerate().rev().fold(text.to_owned(), |text, (number, part)| match part
        {
            Hidden::Held(held) => text.replace(&format!("{}[]", name(number)), &held.to_string()),
            Hidden::Derivative(head) => text.replace(name(number).name(), head.name()),
        })
    }
}

fn name(number: usize) -> Symbol {
    Symbol::new(&format!("{PRIVATE}hidden{number}"))
}

fn with_head(call: &Expr, head: Symbol) -> Option<Expr> {
    Some(Expr::call_at(head.into(), call.parts()?.1.into_owned(), call.offset()))
}

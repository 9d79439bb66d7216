//! Which heads an expression uses.

use rustc_hash::FxHashSet;

use super::walk::{signature, visit};
use crate::expr::{Expr, Symbol};
use crate::tensor::{LABELS, NAMED_INVARIANTS};

#[derive(Default)]
pub struct Survey {
    heads: FxHashSet<Symbol>,
    /// Each head with each number of arguments that it was given.
    signatures: FxHashSet<(Symbol, usize)>,
    /// The `g` of each `RInv[g]`.
    metrics: FxHashSet<Symbol>,
    first_metric: Option<Symbol>,
}

impl Survey {
    pub fn of(expr: &Expr) -> Self {
        let mut survey = Self::default();
        let mut last = None;
        visit(expr, &mut |node| {
            let Some(signature) = signature(node) else { return };
            if last.replace(signature) != Some(signature) && survey.signatures.insert(signature) {
                survey.heads.insert(signature.0);
            }
            if let Expr::Indexed(call) = node
                && let [metric] = call.indices()
                && LABELS.contains(&call.head)
            {
                survey.metrics.insert(metric.symbol());
                survey.first_metric.get_or_insert(metric.symbol());
            }
        });
        survey
    }

    pub fn has_head(&self, head: Symbol) -> bool {
        self.heads.contains(&head)
    }

    pub fn has_call(&self, head: Symbol, arguments: usize) -> bool {
        self.signatures.contains(&(head, arguments))
    }

    pub fn has_call_with_several_arguments(&self, head: Symbol) -> bool {
        self.signatures.iter().any(|&(other, arguments)| other == head && arguments > 1)
    }

    pub fn has_label_of(&self, metric: Symbol) -> bool {
        self.metrics.contains(&metric)
    }

    pub fn first_metric(&self) -> Option<Symbol> {
        self.first_metric
    }

    /// Whether there is a label or a named invariant that names no metric.
    pub fn has_plain_label(&self) -> bool {
        LABELS.iter().any(|&label| self.has_call_with_several_arguments(label))
            || NAMED_INVARIANTS.iter().any(|&name| self.has_head(name))
    }
}

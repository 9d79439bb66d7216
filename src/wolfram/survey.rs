//! Which heads and indices an expression uses.

use rustc_hash::FxHashSet;

use super::walk::{own_indices, signature, visit};
use crate::expr::{Expr, STRUCTURAL, Symbol};
use crate::tensor::{LABELS, NAMED_INVARIANTS};

#[derive(Default)]
pub struct Survey {
    expr: Option<Expr>,
    heads: FxHashSet<Symbol>,
    /// Each head with each number of arguments that it was given.
    signatures: FxHashSet<(Symbol, usize)>,
    /// The `g` of each `RInv[g]`.
    metrics: FxHashSet<Symbol>,
    first_metric: Option<Symbol>,
    /// The heads that have an argument that is neither a leading label nor an abstract index.
    with_components: FxHashSet<Symbol>,
    /// Whether each symbol, by its id, stands where an index may. A set would slow a long sum.
    indices: Vec<bool>,
    /// The symbols that stand alone, as a term, a factor or another argument.
    symbols: FxHashSet<Symbol>,
}

impl Survey {
    pub fn of(expr: &Expr) -> Self {
        let mut survey = Self { expr: Some(expr.clone()), ..Self::default() };
        let mut last = None;
        visit(expr, &mut |node| {
            if let Expr::Call(call) = node {
                survey.symbols.extend(call.args.iter().filter_map(Expr::as_symbol));
            }
            let Some(signature) = signature(node) else { return };
            if last.replace(signature) != Some(signature) && survey.signatures.insert(signature) {
                survey.heads.insert(signature.0);
            }
            own_indices(node, &mut |index| survey.add_index(index));
            if let Expr::Call(call) = node
                && !STRUCTURAL.contains(&signature.0)
                && call.args.iter().skip_while(|arg| is_label(arg)).any(|a| a.as_index().is_none())
            {
                survey.with_components.insert(signature.0);
            }
            if let Expr::Indexed(call) = node
                && let [metric] = call.indices()
                && LABELS.contains(&call.head)
            {
                survey.metrics.insert(metric.symbol());
                survey.first_metric.get_or_insert(metric.symbol());
            }
        });
        survey.symbols.extend(expr.as_symbol());
        survey
    }

    fn add_index(&mut self, index: Symbol) {
        let id = index.id() as usize;
        if id >= self.indices.len() {
            self.indices.resize(id + 1, false);
        }
        self.indices[id] = true;
    }

    pub fn heads(&self) -> impl Iterator<Item = Symbol> {
        self.heads.iter().copied()
    }

    /// Those of `heads` whose calls are all like `c[1]` or `f[t]`, and so hold no tensor or index.
    pub fn coefficients_among(
        &self,
        mut heads: FxHashSet<Symbol>,
        is_index: impl Fn(Symbol) -> bool,
    ) -> FxHashSet<Symbol> {
        let Some(expr) = self.expr.as_ref().filter(|_| !heads.is_empty()) else { return heads };
        let is_plain = |arg: &Expr| match arg {
            Expr::Symbol(symbol) => !is_index(*symbol),
            _ => !matches!(arg, Expr::Indexed(_) | Expr::Call(_)),
        };
        let are_plain = |args: &[Expr]| !args.is_empty() && args.iter().all(is_plain);
        visit(expr, &mut |node| match (signature(node), node) {
            (Some((head, _)), _)
                if heads.contains(&head)
                    && !node.parts().is_some_and(|call| are_plain(&call.1)) =>
            {
                heads.remove(&head);
            }
            (None, Expr::Call(call)) => _ = signature(&call.head).map(|(h, _)| heads.remove(&h)),
            _ => {}
        });
        heads
    }

    pub fn has_components(&self, head: Symbol) -> bool {
        self.with_components.contains(&head)
    }

    pub fn has_index(&self, index: Symbol) -> bool {
        self.indices.get(index.id() as usize) == Some(&true)
    }

    /// Whether `symbol` stands anywhere but as a head.
    pub fn has_bare(&self, symbol: Symbol) -> bool {
        self.has_index(symbol) || self.symbols.contains(&symbol)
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

/// Whether `argument` is a label such as the `LI[1]` of xPert's `h[LI[1],-a,-b]`.
fn is_label(argument: &Expr) -> bool {
    signature(argument).is_some_and(|(head, _)| head.name().ends_with("`LI"))
}

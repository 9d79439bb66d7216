//! The names in an expression and how each is used, found in one pass that copies nothing.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Vocabulary, curvature_name};
use crate::expr::{Call, Expr, HeadMemo, Indexed, Symbol};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Usage {
    /// `x[a,-b]`, with its rank.
    Tensor(usize),
    /// `x[-a][...]`
    Operator,
    /// The head of any other call.
    Function,
    /// A symbol, which may be the argument of a function.
    Bare,
    /// `RInv[3,2]`, which names no metric.
    PlainLabel,
    /// The metric in `RInv[x][3,2]`.
    LabelMetric,
    /// The metric that a command is given.
    CommandMetric,
}

/// The first use of a name in one way.
pub struct Mention {
    pub name: Symbol,
    pub usage: Usage,
    pub within: Expr,
}

/// How much is known of a symbol in the place of an index.
#[derive(Clone, Copy, Default, PartialEq, PartialOrd)]
enum Noted {
    #[default]
    Nothing,
    /// It is among the `indices`.
    Index,
    /// It is also mentioned as [`Usage::Bare`].
    BareIndex,
}

#[derive(Default)]
pub struct Inventory {
    /// In order of appearance.
    pub mentions: Vec<Mention>,
    /// The symbols that stand where an index may, in order of appearance.
    pub indices: Vec<Symbol>,
    /// Whether each name is curvature, whose arguments are surely indices.
    seen: FxHashMap<(Symbol, Usage), bool>,
    /// What has been noted of each symbol, by its id. A set would slow a long sum.
    noted: Vec<Noted>,
    /// Each head that is not structural, with each number of arguments that it was given.
    signatures: FxHashSet<(Symbol, usize)>,
    /// The heads that have an argument that is neither a leading label nor an abstract index.
    with_components: FxHashSet<Symbol>,
    expr: Option<Expr>,
}

impl Inventory {
    pub fn of(expr: &Expr) -> Self {
        Self::with_commands(expr, |_, _| [])
    }

    /// `metrics_given` has the metrics that a command names among its arguments.
    pub fn with_commands<M: IntoIterator<Item = Symbol>>(
        expr: &Expr,
        metrics_given: impl Fn(Symbol, &[Expr]) -> M,
    ) -> Self {
        let mut inventory = Self { expr: Some(expr.clone()), ..Self::default() };
        // The head of a call comes right after it, and is noted with it.
        let (mut is_noted_head, mut heads) = (false, HeadMemo::default());
        expr.visit(&mut |node| match node {
            _ if std::mem::take(&mut is_noted_head) => {}
            Expr::Symbol(name) => drop(inventory.note(*name, Usage::Bare, node)),
            Expr::Indexed(tensor) => inventory.note_tensor(tensor, node, &mut heads),
            Expr::Call(call) => {
                is_noted_head = matches!(call.head, Expr::Symbol(_) | Expr::Indexed(_));
                inventory.note_call(call, node, &metrics_given);
            }
            _ => {}
        });
        inventory
    }

    /// Returns whether `name` is curvature.
    #[inline]
    fn note(&mut self, name: Symbol, usage: Usage, within: &Expr) -> bool {
        *self.seen.entry((name, usage)).or_insert_with(|| {
            self.mentions.push(Mention { name, usage, within: within.clone() });
            if let Usage::Tensor(rank) = usage {
                self.signatures.insert((name, rank));
            }
            Vocabulary::is_papers(name) || curvature_name(name).is_some()
        })
    }

    #[inline]
    fn noted(&self, symbol: Symbol) -> Noted {
        self.noted.get(symbol.id() as usize).copied().unwrap_or_default()
    }

    #[inline]
    fn note_index(&mut self, index: Symbol) {
        if self.noted(index) == Noted::Nothing {
            let id = index.id() as usize;
            self.noted.resize(self.noted.len().max(id + 1), Noted::Nothing);
            self.noted[id] = Noted::Index;
            self.indices.push(index);
        }
    }

    /// `heads` has whether each head that was noted is curvature.
    #[inline]
    fn note_tensor(&mut self, tensor: &Indexed, node: &Expr, heads: &mut HeadMemo<bool>) {
        let usage = Usage::Tensor(tensor.indices().len());
        let is_curvature = heads.get_or(tensor, || self.note(tensor.head, usage, node));
        let needed = if is_curvature { Noted::Index } else { Noted::BareIndex };
        for symbol in tensor.indices().iter().map(|index| index.symbol()) {
            if self.noted(symbol) < needed {
                self.note_index(symbol);
                if !is_curvature {
                    self.note(symbol, Usage::Bare, node);
                    self.noted[symbol.id() as usize] = needed;
                }
            }
        }
    }

    #[inline]
    fn note_call<M: IntoIterator<Item = Symbol>>(
        &mut self,
        call: &Call,
        node: &Expr,
        metrics_given: &impl Fn(Symbol, &[Expr]) -> M,
    ) {
        let (name, usage) = match &call.head {
            Expr::Symbol(head) if !head.is_structural() => {
                let args = &call.args[..];
                self.signatures.insert((*head, args.len()));
                args.iter().filter_map(Expr::as_index).for_each(|i| self.note_index(i.symbol()));
                let labels = args.iter().take_while(|arg| arg.labels().is_some()).count();
                let has_components = args[labels..].iter().any(|arg| arg.as_index().is_none());
                self.with_components.extend(has_components.then_some(*head));
                if head.is_invariant() {
                    (*head, Usage::PlainLabel)
                } else if labels == 0 && !has_components {
                    (*head, Usage::Tensor(args.len()))
                } else {
                    for metric in metrics_given(*head, args) {
                        self.note(metric, Usage::CommandMetric, node);
                    }
                    (*head, Usage::Function)
                }
            }
            Expr::Indexed(head) => {
                self.signatures.insert((head.head, head.indices().len()));
                head.indices().iter().for_each(|index| self.note_index(index.symbol()));
                match head.indices() {
                    [metric] if head.head.is_label() => (metric.symbol(), Usage::LabelMetric),
                    _ => (head.head, Usage::Operator),
                }
            }
            _ => return,
        };
        self.note(name, usage, node);
    }

    /// Whether `name` stands alone somewhere outside the nodes that `is_skipped`.
    pub fn has_symbol_outside(&self, name: Symbol, is_skipped: impl Fn(&Expr) -> bool) -> bool {
        let mut found = false;
        self.expr.iter().for_each(|expr| {
            expr.visit_while(&mut |node| {
                found |= node.as_symbol() == Some(name);
                !is_skipped(node)
            })
        });
        found
    }

    pub fn has(&self, name: Symbol, usage: Usage) -> bool {
        self.seen.contains_key(&(name, usage))
    }
}

#[cfg_attr(not(feature = "wstp"), allow(dead_code, reason = "only the paclet asks these"))]
impl Inventory {
    /// The heads that are not structural, some more than once.
    pub fn heads(&self) -> impl Iterator<Item = Symbol> {
        self.signatures.iter().map(|&(head, _)| head)
    }

    pub fn has_head(&self, head: Symbol) -> bool {
        self.heads().any(|other| other == head)
    }

    pub fn has_call(&self, head: Symbol, arguments: usize) -> bool {
        self.signatures.contains(&(head, arguments))
    }

    pub fn has_call_with_several_arguments(&self, head: Symbol) -> bool {
        self.signatures.iter().any(|&(other, arguments)| other == head && arguments > 1)
    }

    pub fn has_components(&self, head: Symbol) -> bool {
        self.with_components.contains(&head)
    }

    pub fn has_index(&self, index: Symbol) -> bool {
        self.noted(index) >= Noted::Index
    }

    /// Whether `symbol` stands anywhere but as a head.
    pub fn has_bare(&self, symbol: Symbol) -> bool {
        self.has_index(symbol) || self.has(symbol, Usage::Bare)
    }

    pub fn has_label_of(&self, metric: Symbol) -> bool {
        self.has(metric, Usage::LabelMetric)
    }

    /// The `g` of the first `RInv[g][...]`.
    pub fn first_metric(&self) -> Option<Symbol> {
        self.mentions.iter().find(|seen| seen.usage == Usage::LabelMetric).map(|seen| seen.name)
    }

    /// Whether there is a label or a named invariant that names no metric.
    pub fn has_plain_label(&self) -> bool {
        let mut calls = self.signatures.iter();
        calls
            .any(|&(head, arguments)| head.is_label() && arguments > 1 || head.is_named_invariant())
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
        expr.visit(&mut |node| match (node.head(), node) {
            (Some(head), _)
                if heads.contains(&head)
                    && !node.parts().is_some_and(|call| are_plain(&call.1)) =>
            {
                heads.remove(&head);
            }
            (None, Expr::Call(call)) => _ = call.head.head().map(|head| heads.remove(&head)),
            _ => {}
        });
        heads
    }
}

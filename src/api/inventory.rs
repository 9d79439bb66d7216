//! The names in an expression and how each is used, found in one pass that copies nothing.

use rustc_hash::FxHashMap;

use super::commands;
use crate::expr::{Call, Expr, Index, STRUCTURAL, Symbol};
use crate::limits::with_stack;
use crate::tensor::{LABELS, NAMED_INVARIANTS};
use crate::vocabulary::{Vocabulary, curvature_name};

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
    /// The index of a curvature tensor or an operator.
    Index,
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

#[derive(Default)]
pub struct Inventory {
    /// In order of appearance.
    pub mentions: Vec<Mention>,
    /// Whether each is curvature, whose arguments are surely indices.
    seen: FxHashMap<(Symbol, Usage), bool>,
    lists_indices: bool,
}

impl Inventory {
    /// [`Usage::Index`] is costly, and is listed only on request.
    pub fn of(expr: &Expr, lists_indices: bool) -> Self {
        let mut inventory = Self { lists_indices, ..Self::default() };
        inventory.visit(expr);
        inventory
    }

    pub fn has(&self, name: Symbol, usage: Usage) -> bool {
        self.seen.contains_key(&(name, usage))
    }

    /// Returns whether `name` is curvature.
    #[inline]
    fn note(&mut self, name: Symbol, usage: Usage, within: &Expr) -> bool {
        *self.seen.entry((name, usage)).or_insert_with(|| {
            self.mentions.push(Mention { name, usage, within: within.clone() });
            Vocabulary::is_papers(name) || curvature_name(name).is_some()
        })
    }

    fn note_indices(&mut self, indices: &[Index], within: &Expr) {
        if self.lists_indices {
            for index in indices {
                self.note(index.symbol(), Usage::Index, within);
            }
        }
    }

    #[inline]
    fn visit(&mut self, expr: &Expr) {
        match expr {
            Expr::Symbol(name) => drop(self.note(*name, Usage::Bare, expr)),
            Expr::Indexed(tensor) => {
                let indices = tensor.indices();
                if self.note(tensor.head, Usage::Tensor(indices.len()), expr) {
                    return self.note_indices(indices, expr);
                }
                for index in indices {
                    self.note(index.symbol(), Usage::Bare, expr);
                }
            }
            Expr::Call(call) => with_stack(|| {
                self.visit_head(call, expr);
                call.args.iter().for_each(|arg| self.visit(arg));
            }),
            _ => {}
        }
    }

    fn visit_head(&mut self, call: &Call, expr: &Expr) {
        let (name, usage) = match &call.head {
            Expr::Symbol(head) if STRUCTURAL.contains(head) => return,
            Expr::Symbol(head) if LABELS.contains(head) || NAMED_INVARIANTS.contains(head) => {
                (*head, Usage::PlainLabel)
            }
            Expr::Symbol(head) if call.args.iter().all(|arg| arg.as_index().is_some()) => {
                (*head, Usage::Tensor(call.args.len()))
            }
            Expr::Symbol(head) => {
                for metric in commands::metrics_given(*head, &call.args) {
                    self.note(metric, Usage::CommandMetric, expr);
                }
                (*head, Usage::Function)
            }
            Expr::Indexed(head) => match head.indices() {
                [metric] if LABELS.contains(&head.head) => (metric.symbol(), Usage::LabelMetric),
                indices => {
                    self.note_indices(indices, expr);
                    (head.head, Usage::Operator)
                }
            },
            head => return self.visit(head),
        };
        self.note(name, usage, expr);
    }
}

//! The names that a result uses: those of the input, or else the vocabulary's first.

use super::labels;
use crate::expr::{Expr, Symbol};
use crate::vocabulary::{Role, Vocabulary};

/// Only the start of a long input is looked at.
const NODES: usize = 4_096;

#[derive(Clone)]
pub struct Style {
    /// The curvature heads of the input, in order of appearance.
    heads: Vec<Symbol>,
    /// The `g` of the labels `RInv[g][...]` that are read.
    pub metric: Symbol,
    pub labels_name_metric: bool,
    /// Whether an algebraic case is written `{0,0,0}` rather than `3`.
    pub long_cases: bool,
}

impl Style {
    pub fn new(input: Option<&Expr>, vocabulary: &Vocabulary) -> Self {
        let (mut heads, mut first_label, mut first_metric) = (Vec::new(), None, vocabulary.metric);
        let mut unvisited = vec![input.map_or(&[][..], std::slice::from_ref).iter()];
        let is_ours = |head| vocabulary.has_role(head);
        let mut nodes = 0;
        while let Some(siblings) = unvisited.last_mut().filter(|_| nodes < NODES) {
            let Some(expr) = siblings.next() else {
                unvisited.pop();
                continue;
            };
            nodes += 1;
            match expr {
                Expr::Indexed(tensor) if is_ours(tensor.head) => {
                    heads.extend((!heads.contains(&tensor.head)).then_some(tensor.head));
                }
                Expr::Call(call) => match labels::head(&call.head) {
                    Some((_, metric)) => {
                        first_metric = first_metric.or(metric);
                        let is_ours = metric
                            .map_or(vocabulary.owns_plain_labels, |g| Some(g) == first_metric);
                        let case = call.args.first().and_then(|case| case.args_of(Symbol::LIST));
                        let is_zero = |count: &Expr| count.as_integer() == Some(0);
                        let long =
                            case.is_some_and(|case| metric.is_some() || case.iter().all(is_zero));
                        first_label = first_label.or(is_ours.then_some((metric.is_some(), long)));
                    }
                    None => {
                        let head = call.head.as_symbol().filter(|&head| is_ours(head));
                        heads.extend(head.filter(|head| !heads.contains(head)));
                        unvisited.push(call.args.iter());
                    }
                },
                _ => {}
            }
        }
        let default = vocabulary.labels_name_metric;
        let (labels_name_metric, long_cases) = first_label.unwrap_or((default, default));
        Self {
            heads,
            metric: first_metric.unwrap_or(Symbol::letter(b'g')),
            labels_name_metric,
            long_cases,
        }
    }

    pub fn head(&self, role: Role, vocabulary: &Vocabulary) -> Symbol {
        let in_papers_names = self.heads.iter().any(|&head| Vocabulary::is_papers(head));
        let has_role = |head: &Symbol| vocabulary.roles(*head).any(|known| known == role);
        let known = || vocabulary.heads.iter().map(|&(head, _)| head).filter(has_role);
        let papers = known().find(|&head| in_papers_names && Vocabulary::is_papers(head));
        let given = self.heads.iter().copied().find(has_role);
        given.or(papers).or(known().next()).unwrap_or_else(|| Vocabulary::usual_head(role))
    }
}

//! Tensors that the user defines in terms of others.

use std::sync::Arc;

use super::Preamble;
use crate::expr::{Expr, Index, Symbol};

/// `S[a_,b_] := ...`, or `S_{ab} := ...`
#[derive(Debug)]
pub struct Template {
    pub head: Symbol,
    pub parameters: Vec<Index>,
    /// Whether a parameter stands only for an index, and not for any expression.
    pub takes_only_indices: bool,
    /// The places of the parameters that are written `x_Symbol`.
    pub takes_symbols: Vec<usize>,
    /// `None` if the definition was refused.
    pub body: Option<Expr>,
    /// The length of the body in the text.
    pub length: usize,
}

impl Template {
    fn heights(&self) -> impl Iterator<Item = bool> {
        self.parameters.iter().map(|parameter| parameter.is_lower())
    }
}

impl Preamble {
    /// In Wolfram text, `S[-a_] :=` stands beside `S[a_] :=`. A typeset one replaces it.
    pub fn define(&mut self, new: Template) {
        let mut all = self.templates.get(&new.head).cloned().unwrap_or_default();
        all.retain(|old| match new.takes_only_indices {
            true => old.parameters.len() != new.parameters.len(),
            false => !old.heights().eq(new.heights()) || old.takes_symbols != new.takes_symbols,
        });
        let head = new.head;
        all.push(Arc::new(new));
        self.templates.insert_mut(head, all);
    }

    /// The definitions of `head` with this many arguments, oldest first.
    pub fn templates(&self, head: Symbol, rank: usize) -> impl Iterator<Item = &Template> {
        let all = self.templates.get(&head).into_iter().flatten();
        all.map(Arc::as_ref).filter(move |template| template.parameters.len() == rank)
    }

    pub fn has_template(&self, head: Symbol) -> bool {
        self.templates.contains_key(&head)
    }

    pub fn has_templates(&self) -> bool {
        !self.templates.is_empty()
    }
}

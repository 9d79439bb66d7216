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
    /// `None` if the definition was refused.
    pub body: Option<Expr>,
    /// The length of the body in the text.
    pub length: usize,
}

impl Preamble {
    pub fn define(&mut self, template: Template) {
        self.templates.insert((template.head, template.parameters.len()), Arc::new(template));
    }

    pub fn template(&self, head: Symbol, rank: usize) -> Option<&Template> {
        self.templates.get(&(head, rank)).map(Arc::as_ref)
    }

    pub fn has_templates(&self) -> bool {
        !self.templates.is_empty()
    }
}

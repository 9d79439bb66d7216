//! An expression that lives on apart from its text, as Python's do. It keeps what was declared of it,
//! by text or by options, as [`Facts`].

mod arithmetic;
mod order;
mod terms;
mod tokens;

use std::sync::Arc;

use once_cell::race::OnceBox;

pub use self::arithmetic::Compound;
pub use self::order::{Ingredient, Order, Rejection};
pub use self::tokens::{Postfix, foreign_name};
use super::Expression;
use crate::error::Result;
use crate::expr::Expr;
use crate::text::preamble::{Facts, Preamble};
use crate::text::{Format, broken};
use crate::vocabulary::Vocabulary;

#[derive(Clone)]
pub struct Standalone {
    expr: Expr,
    facts: Arc<Facts>,
    /// For a result, the meaning of its names.
    vocabulary: Option<Arc<Vocabulary>>,
    extent: OnceBox<arithmetic::TreeSize>,
}

impl Standalone {
    fn new(expr: Expr, facts: Arc<Facts>) -> Self {
        Self { expr, facts, vocabulary: None, extent: OnceBox::new() }
    }

    /// Another tree with the same names.
    fn with_tree(&self, expr: Expr) -> Self {
        Self { vocabulary: self.vocabulary.clone(), ..Self::new(expr, self.facts.clone()) }
    }

    fn expression(&self) -> Result<Expression> {
        let mut expression = Expression::from_tree(self.expr.clone());
        expression.preamble = Arc::new(Preamble::default().with_facts(&self.facts)?);
        Ok(expression)
    }

    pub fn tree(&self) -> &Expr {
        &self.expr
    }

    /// Its text, in one line or in lines of about `width` characters.
    pub fn render(&self, format: Format, width: Option<usize>) -> Result<String> {
        let line = match &self.vocabulary {
            _ if format == Format::Wolfram => self.expr.to_string(),
            Some(vocabulary) => self.expr.render(format, vocabulary),
            None => self.expression()?.render(format),
        };
        Ok(match width {
            Some(width) => broken(line, format, width),
            None => line,
        })
    }
}

impl From<Expr> for Standalone {
    fn from(expr: Expr) -> Self {
        Self::new(expr, Arc::default())
    }
}

//! The expression tree.

mod symbol;
mod tree;

pub use symbol::{Index, Symbol};
pub use tree::{Call, Expr, Indexed, STRUCTURAL};

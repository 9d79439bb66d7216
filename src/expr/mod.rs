//! The expression tree, its walks, and the table of built-in heads.

mod heads;
mod memo;
mod scope;
mod symbol;
mod tree;
mod walk;

pub use heads::{Argument, BuiltInCall, HeadClass};
pub use memo::HeadMemo;
pub use scope::{Binding, HasIndices, Scope, SlotTest};
pub use symbol::{Index, Symbol};
pub use tree::{Call, Expr, Indexed};

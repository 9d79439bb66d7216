//! From an expression to a polynomial in invariants, and back.

mod context;
mod decompose;
mod geometry;
mod labels;
mod named;
mod read;
mod style;
mod traces;
mod weyl;
mod write;

pub use context::Context;
pub use labels::{HEADS as LABELS, labelled};
pub use named::HEADS as NAMED_INVARIANTS;
pub use traces::traces_to_ricci;

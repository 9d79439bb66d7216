//! From an expression to a polynomial in invariants, and back.

mod bare;
mod census;
mod coefficient;
mod context;
mod decompose;
mod express;
mod fields;
mod finish;
mod general;
mod geometry;
mod heads;
mod labels;
mod named;
mod option;
mod read;
mod style;
mod traces;
mod weyl;
mod write;
mod writer;

pub use bare::bracket_scalars;
pub use coefficient::number::is_not_finite;
pub use context::Context;
#[cfg(any(feature = "wstp", test, fuzzing))]
pub use fields::Fields;
pub use general::{BasisRequest, basis_of_order};
pub use labels::labelled;
pub use traces::traces_to_ricci;
pub use {labels::HEADS as LABELS, named::HEADS as NAMED_INVARIANTS};

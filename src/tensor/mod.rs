//! From an expression to a polynomial in invariants, and back.

mod assumptions;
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
mod roles;
mod style;
mod traces;
mod weyl;
mod write;
mod writer;

pub use assumptions::held_constant;
pub use bare::{bracket_field, bracket_scalars};
pub use coefficient::number::is_not_finite;
pub use context::Context;
pub use fields::Fields;
pub use general::{BasisRequest, basis_of_order};
pub use labels::labelled;
pub use roles::{Casting, roles};
pub use traces::traces_to_ricci;
pub use {labels::HEADS as LABELS, named::HEADS as NAMED_INVARIANTS};

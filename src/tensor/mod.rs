//! From an expression to a polynomial in invariants, and back.

mod coefficient;
mod context;
mod express;
mod finish;
mod general;
mod geometry;
mod names;
mod option;
mod read;
mod terms;
mod weyl;
mod write;

pub use coefficient::number::is_not_finite;
pub use context::Context;
pub use general::{BasisRequest, basis_of_order};
pub use names::assumptions::held_constant;
pub use names::bare::{bracket_field, bracket_scalars};
pub use names::fields::Fields;
pub use names::labels::labelled;
pub use names::roles::{Casting, roles};
pub use write::traces::traces_to_ricci;

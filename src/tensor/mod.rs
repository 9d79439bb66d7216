//! From an expression to a polynomial in invariants, and back.

mod calculus;
mod coefficient;
mod context;
mod express;
mod finish;
mod general;
mod geometry;
mod names;
mod normal;
mod number;
mod option;
mod read;
mod rules;
mod scalars;
mod terms;
mod unfinish;
mod weyl;
mod write;

pub use context::Context;
pub use express::{answer, answers_in_normal_form, in_plain_tensors};
pub use finish::{agree, finish_whole, result_of_reduced};
pub use general::{BasisRequest, basis_of_order, by_general_core};
pub use names::assumptions::held_constant;
pub use names::bare::{bracket_field, bracket_scalars};
pub use names::fields::Fields;
pub use names::heads::has_determinant;
pub use names::labels::labelled;
pub use names::roles::{Casting, roles};
pub use number::{decimal, is_not_finite, prime_powers};
pub use read::named_definition;
pub use rules::{checked_rules, is_rule, reduced_with_rules, replaced};
pub use scalars::vanishes_in_vacuum;
pub use write::traces::traces_to_ricci;
pub use write::write_contraction;
pub use write::{metric_head, write_invariants, write_label};

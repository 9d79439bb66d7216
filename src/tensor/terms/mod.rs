//! Expanded terms: a scalar times one contraction of tensors. `spell` makes one of a polynomial's
//! term, and `gather` goes back.

pub mod decompose;
mod derived;
mod gather;
mod spell;

pub use gather::Gatherer;
pub use spell::{
    Expanded, Reach, Spelled, free_indices, is_invariant, order, permuted, scalar_field, spell,
    symmetrised,
};

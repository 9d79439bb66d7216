//! The identities that are applied on demand, and the exact solving of relations.
//!
//! A *relation* is a sum that vanishes. Solving relations gives *equations*, each of which
//! eliminates its last member in the order of the basis.

pub mod antisymmetrise;
pub mod commutator;
pub mod cyclic;
pub mod eliminate;
pub mod elimination;
pub mod rotation;

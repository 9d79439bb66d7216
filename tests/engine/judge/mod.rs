//! Slow, plain algorithms that share no code with the engine, other than its text reader.

mod dense;
mod evaluator;
mod field;
mod frame;
mod least_list;
mod residue;
mod series;

pub use evaluator::changed::{METRIC, perturbation_of};
pub use evaluator::{Conventions, Spacetime};
pub use field::{Field, Signed, Symmetry, generated};
pub use frame::Special;
pub use least_list::least_list;
pub use residue::{Residue, rank};

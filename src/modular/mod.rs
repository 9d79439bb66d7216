//! Arithmetic and linear algebra modulo primes, and the values of invariants there.

mod field;
mod kernel;
mod layout;
mod lift;
pub mod molien;
mod padic;
mod plan;
mod points;
mod span;

pub use field::Field;
pub use kernel::{Kernel, LANES};
pub use lift::{Lift, scaled_row};
pub use padic::PadicSolver;
pub use plan::Plan;
pub use points::Points;
pub use span::{Span, combine, confirms};

/// A sparse vector: the columns that are not zero, each with its entry.
pub type Row = Vec<(u32, crate::rational::Rational)>;

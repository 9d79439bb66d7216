//! The canonical form and sign of a contraction (the paper's step A).
//!
//! Write the indices a, -a, b, -b, ... as 0, 1, 2, 3, ... The canonical form is the least list
//! of them under slot symmetries, exchange of like factors and renaming. A contraction is zero if
//! that list is reached with both signs.

mod canonicaliser;
mod contraction;
mod factor;
mod search;
mod wiring;

use serde::{Deserialize, Serialize};

pub use canonicaliser::{Canonicaliser, Form};
pub use contraction::{Contraction, Name, ricci_trace};
pub use factor::{Factor, Tensor};
pub use search::FactorOrder;

/// A contraction in canonical form. It stands for that form with a plus sign.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Canonical {
    factors: Box<[Factor]>,
    list: Box<[u16]>,
}

impl Canonical {
    pub fn factors(&self) -> &[Factor] {
        &self.factors
    }

    pub fn list(&self) -> &[u16] {
        &self.list
    }

    pub fn contraction(&self) -> Contraction {
        Contraction::from_list(&self.factors, &self.list)
    }
}

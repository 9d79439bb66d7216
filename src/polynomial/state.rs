//! The states of a polynomial. A plain [`Polynomial`] is as reading gives it: each invariant stands
//! for itself, and has a positive exponent.

use std::ops::Deref;

use super::Polynomial;

/// A polynomial as its result shows it. An invariant may have a negative exponent, and in Weyl form
/// it stands for its twin. So no identity may be applied to it: `tensor::unfinish` goes back first.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Finished(Polynomial);

impl Finished {
    /// Takes `sum` to be in the invariants of the result, as a linear combination of such is.
    pub fn assume(sum: Polynomial) -> Self {
        Self(sum)
    }

    pub fn into_inner(self) -> Polynomial {
        self.0
    }
}

impl Deref for Finished {
    type Target = Polynomial;

    fn deref(&self) -> &Polynomial {
        &self.0
    }
}

/// A polynomial whose invariants stand for their *twins*: the same contractions, with Weyl for each
/// untraced Riemann tensor and trace-free Ricci for each Ricci tensor.
pub struct Twins(pub Polynomial);

//! What the user says of a head that is not curvature.

use crate::expr::Symbol;

#[derive(Clone, Debug, PartialEq)]
pub struct Declaration {
    pub head: Symbol,
    pub meaning: Meaning,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Meaning {
    /// A tensor of this connection. `lower` has the declared height of each index, labels such as
    /// `LI[1]` aside. Without it, the tensor's use gives its rank.
    Tensor { kind: Kind, lower: Option<Vec<bool>> },
    /// A function of scalars, whose arguments are never indices.
    Function,
    /// An operator, or an object of another geometry. Nothing inside it is touched.
    Inert,
}

/// The identities of a tensor.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    /// The slot symmetries that these generate. With none, the tensor has no symmetry.
    Generated(Vec<SlotSymmetry>),
    Symmetric,
    Antisymmetric,
    /// The slot symmetries of Riemann, and no other identity.
    Riemann,
    /// Symmetric, with no trace.
    TraceFree,
    /// A form with dF = 0.
    Closed,
}

/// A tensor is itself, or its negative, with the index of each slot `i` moved to `images[i]`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct SlotSymmetry {
    /// A permutation of all the slots, which count from 0.
    pub images: Vec<u8>,
    pub negative: bool,
}

//! One factor of a contraction: a tensor under some covariant derivatives.

use serde::{Deserialize, Serialize};

/// Invariants hold only `Riemann` and `Epsilon`; the rest occur on the way in and out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Tensor {
    Riemann,
    Epsilon,
    Weyl,
    Ricci,
    TraceFreeRicci,
    Einstein,
    Schouten,
    Metric,
    Scalar,
    /// The epsilon of a dimension other than four.
    Volume(u8),
    /// Any other tensor. Only the general core takes these two.
    Field {
        id: u8,
        rank: u8,
    },
}

impl Tensor {
    pub fn epsilon(dimension: u8) -> Self {
        if dimension == 4 { Tensor::Epsilon } else { Tensor::Volume(dimension) }
    }

    /// Curvature of rank 4 has the slot symmetries of Riemann; that of rank 2 is symmetric.
    pub const fn rank(self) -> usize {
        match self {
            Tensor::Riemann | Tensor::Weyl | Tensor::Epsilon => 4,
            Tensor::Scalar => 0,
            Tensor::Volume(rank) | Tensor::Field { rank, .. } => rank as usize,
            _ => 2,
        }
    }

    /// Whether the tensor is linear in the curvature.
    pub fn is_curvature(self) -> bool {
        self.varies() && !matches!(self, Tensor::Field { .. })
    }

    /// A number that sorts the tensors of the scalar core as they are listed.
    pub const fn code(self) -> u8 {
        match self {
            Tensor::Riemann => 0,
            Tensor::Epsilon => 1,
            Tensor::Weyl => 2,
            Tensor::Ricci => 3,
            Tensor::TraceFreeRicci => 4,
            Tensor::Einstein => 5,
            Tensor::Schouten => 6,
            Tensor::Metric => 7,
            Tensor::Scalar | Tensor::Volume(_) | Tensor::Field { .. } => 8,
        }
    }

    pub fn is_epsilon(self) -> bool {
        matches!(self, Tensor::Epsilon | Tensor::Volume(_))
    }

    /// Whether the tensor has a derivative.
    pub fn varies(self) -> bool {
        !self.is_epsilon() && self != Tensor::Metric
    }
}

/// A factor's slots are its tensor's, then those of its derivatives, innermost first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Factor {
    pub tensor: Tensor,
    pub derivatives: u8,
}

impl Factor {
    pub const fn plain(tensor: Tensor) -> Self {
        Self { tensor, derivatives: 0 }
    }

    /// A number that sorts factors as [`Ord`] does, and is quicker to compare.
    #[inline]
    pub fn sort_key(self) -> u32 {
        let [code, id, rank] = match self.tensor {
            Tensor::Volume(rank) => [9, 0, rank],
            Tensor::Field { id, rank } => [10, id, rank],
            tensor => [tensor.code(), 0, 0],
        };
        u32::from_be_bytes([code, id, rank, self.derivatives])
    }

    #[inline]
    pub fn slots(self) -> usize {
        self.tensor.rank() + usize::from(self.derivatives)
    }
}

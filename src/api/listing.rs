//! What a basis is asked for.

use super::{Expression, Options, TensorKind};
use crate::engine::options::{DUAL, FREE, ORDER, SYMMETRY};
use crate::expr::Expr;
use crate::notice::Notice;

/// The expressions of which [`basis_of_order`](super::basis_of_order) lists a basis.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Listing {
    order: usize,
    free: usize,
    symmetry: Option<TensorKind>,
    pub(super) with: Option<Expression>,
    dual: bool,
}

/// What [`basis_of_order`](super::basis_of_order) returns.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Listed {
    /// The members of the basis.
    pub expressions: Vec<Expression>,
    /// Why they may not be independent.
    pub notices: Vec<Notice>,
    /// The text of each notice.
    pub remarks: Vec<String>,
}

impl Listing {
    /// Curvature scalars of an order, which counts 2 for each curvature tensor and 1 for each
    /// derivative.
    pub fn order(order: usize) -> Self {
        Self { order, ..Self::default() }
    }

    /// With this many free indices, which are lower and named `a`, `b`, ...
    pub fn free(self, free: usize) -> Self {
        Self { free, ..self }
    }

    /// That of the free indices: [`TensorKind::Symmetric`] or [`TensorKind::Antisymmetric`].
    pub fn symmetry(self, symmetry: TensorKind) -> Self {
        Self { symmetry: Some(symmetry), ..self }
    }

    /// With exactly these other factors, such as `F[a,b]^2 phi[]`. Their indices only give the rank.
    pub fn with(self, factors: Expression) -> Self {
        Self { with: Some(factors), ..self }
    }

    /// Whether each expression has one epsilon. By default it has none.
    pub fn dual(self, dual: bool) -> Self {
        Self { dual, ..self }
    }

    /// `options` with those that ask for this listing.
    pub(super) fn asked_by(&self, mut options: Options) -> Options {
        if let Some(symmetry) = self.symmetry {
            options = options.set(SYMMETRY.flag, &format!("{symmetry:?}"));
        }
        let count = |count: usize| Expr::from(i64::try_from(count).unwrap_or(i64::MAX));
        let options = options.with_value(&ORDER, count(self.order));
        options.with_value(&FREE, count(self.free)).with_value(&DUAL, Expr::boolean(self.dual))
    }
}

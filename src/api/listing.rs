//! What a basis is asked for.

use super::{Expression, TensorKind};
use crate::declaration::Kind;
use crate::engine;
use crate::error::{Error, ErrorKind, Result};
use crate::expr::{Expr, Index, Symbol};
use crate::limits;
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

    pub(super) fn request(&self, with: Option<Expr>) -> Result<engine::BasisRequest> {
        limits::check_listed_slots(self.free)?;
        let symmetry = self.symmetry.map(|symmetry| match symmetry.identities() {
            Some(kind @ (Kind::Symmetric | Kind::Antisymmetric)) => Ok(kind),
            _ => Err(Error::new(ErrorKind::Option, "free indices are symmetric or antisymmetric")),
        });
        let factors = with.iter().flat_map(|all| all.operands(Symbol::TIMES));
        let bases = factors
            .map(|factor| factor.args_of(Symbol::POWER).and_then(<[_]>::first).unwrap_or(factor));
        let heads: Vec<_> = bases.filter_map(|base| base.parts()?.0.as_symbol()).collect();
        let letters = (b'a'..=b'z').filter(|&letter| letter != b'g').map(Symbol::letter);
        let names = letters.chain((1..).map(|number| Symbol::new(&format!("z{number}"))));
        let free = names.filter(|name| !heads.contains(name)).take(self.free);
        Ok(engine::BasisRequest {
            order: self.order,
            free: free.map(|name| Index::new(name, true)).collect(),
            symmetry: symmetry.transpose()?,
            with,
            dual: self.dual,
        })
    }
}

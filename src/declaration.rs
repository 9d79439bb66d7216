//! What the user says of a head that is not curvature.

mod young;

use std::str::FromStr;

pub use self::young::{Young, YoungTableau};
use crate::error::{Error, ErrorKind};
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
    Young(Young),
}

/// An equation that comes with the declaration of a tensor. It acts as a given one does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DeclaredEquation {
    /// ∇_a v_b + ∇_b v_a = 0.
    Killing(Symbol),
    /// The contraction of one slot, counted among the indices from 0, with a vector is 0.
    Orthogonal { tensor: Symbol, slot: usize, vector: Symbol },
}

impl Kind {
    pub fn is_trace_free(&self) -> bool {
        matches!(self, Kind::TraceFree | Kind::Young(Young { is_trace_free: true, .. }))
    }

    /// Whether this has the slot symmetries of `old`, and perhaps further identities.
    pub fn refines(&self, old: &Self, rank: Option<usize>) -> bool {
        match (self, old) {
            (Kind::Closed, Kind::Antisymmetric) | (Kind::TraceFree, Kind::Symmetric) => true,
            (Kind::Closed, _) => rank.is_some_and(|rank| rank < 2),
            (Kind::Young(new), _) if rank.is_some_and(|rank| rank != new.rank.into()) => false,
            (Kind::Young(new), Kind::Generated(old)) => old.iter().all(|own| new.implies(own)),
            (Kind::Young(new), Kind::Riemann) => {
                Young::riemann(false).generators().iter().all(|own| new.implies(own))
            }
            (Kind::Young(new), Kind::Young(old)) => {
                new.tableaux == old.tableaux && new.is_trace_free >= old.is_trace_free
            }
            (Kind::Young(new), _) => new.clone().kind().refines(old, rank),
            _ => self == old,
        }
    }

    /// Whether exchanging any two indices changes the sign. `None` if it does more than that.
    pub fn swap_changes_sign(&self) -> Option<bool> {
        match self {
            Kind::Symmetric | Kind::TraceFree => Some(false),
            Kind::Antisymmetric | Kind::Closed => Some(true),
            Kind::Generated(all) => all.iter().find(|s| s.images == [1, 0]).map(|s| s.negative),
            Kind::Young(young) => match young.clone().kind() {
                Kind::Young(_) => None,
                simpler => simpler.swap_changes_sign(),
            },
            Kind::Riemann => None,
        }
    }
}

/// A tensor is itself, or its negative, with the index of each slot `i` moved to `images[i]`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct SlotSymmetry {
    /// A permutation of all the slots, which count from 0.
    pub images: Vec<u8>,
    pub negative: bool,
}

/// What [`Options::tensor`](crate::Options::tensor) says of a tensor.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TensorKind {
    /// Symmetric in all its indices.
    Symmetric,
    /// Antisymmetric in all its indices.
    Antisymmetric,
    /// The slot symmetries of Riemann, and no other identity.
    Riemann,
    /// Symmetric, with no trace.
    TraceFree,
    /// A form with dF = 0.
    Closed,
    /// A name for the metric.
    Metric,
    /// No symmetry, and none was meant.
    General,
    /// The slot symmetries of Riemann, and the cyclic identity.
    RiemannCyclic,
    /// The same, with no trace.
    Weyl,
}

impl TensorKind {
    /// The names in Wolfram's spelling. The command's are the same in any case, or with a hyphen.
    pub(crate) const NAMES: [(&str, Self); 9] = [
        ("Symmetric", Self::Symmetric),
        ("Antisymmetric", Self::Antisymmetric),
        ("Riemann", Self::Riemann),
        ("TraceFree", Self::TraceFree),
        ("Closed", Self::Closed),
        ("Metric", Self::Metric),
        ("General", Self::General),
        ("RiemannCyclic", Self::RiemannCyclic),
        ("Weyl", Self::Weyl),
    ];

    /// `None` for the metric.
    pub(crate) fn identities(self) -> Option<Kind> {
        match self {
            Self::Symmetric => Some(Kind::Symmetric),
            Self::Antisymmetric => Some(Kind::Antisymmetric),
            Self::Riemann => Some(Kind::Riemann),
            Self::TraceFree => Some(Kind::TraceFree),
            Self::Closed => Some(Kind::Closed),
            Self::General => Some(Kind::Generated(Vec::new())),
            Self::RiemannCyclic => Some(Kind::Young(Young::riemann(false))),
            Self::Weyl => Some(Kind::Young(Young::riemann(true))),
            Self::Metric => None,
        }
    }
}

impl FromStr for TensorKind {
    type Err = Error;

    /// Reads a kind as the command's `--tensor` spells it, in either case. A Young tableau is given
    /// by [`Options::set`](crate::Options::set) instead.
    fn from_str(text: &str) -> Result<Self, Error> {
        let name = text.to_ascii_lowercase().replace(['-', ' '], "");
        let known = Self::NAMES.iter().find(|known| known.0.eq_ignore_ascii_case(&name));
        known.map(|known| known.1).ok_or_else(|| {
            Error::new(
                ErrorKind::Option,
                "a kind is symmetric, antisymmetric, riemann, trace-free, closed, riemann-cyclic, \
                 weyl, young[2,1], trace-free-young[2,1], general or metric",
            )
        })
    }
}

/// What the option `"Tensors"` says of a head. A tableau is no [`TensorKind`], since a program may
/// cast those to integers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum KindSpec {
    Named(TensorKind),
    Young(YoungTableau),
}

impl KindSpec {
    pub const METRIC: Self = Self::Named(TensorKind::Metric);

    /// As that option spells it.
    pub fn name(self) -> String {
        match self {
            Self::Named(kind) => format!("{kind:?}"),
            Self::Young(tableau) => tableau.to_string(),
        }
    }

    /// `None` for the metric.
    pub fn identities(self) -> Option<Kind> {
        match self {
            Self::Named(kind) => kind.identities(),
            Self::Young(tableau) => Some(tableau.kind()),
        }
    }
}

impl FromStr for KindSpec {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let name = text.to_ascii_lowercase().replace(['-', ' '], "");
        let Some((prefix @ ("" | "tracefree"), rows)) = name.split_once("young") else {
            return text.parse().map(Self::Named);
        };
        let tableau = YoungTableau::read(rows)?;
        Ok(Self::Young(if prefix.is_empty() { tableau } else { tableau.trace_free() }))
    }
}

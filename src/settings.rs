//! What a caller chooses: the identities to apply, the geometry, and the form of the result.

use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::error::{Error, ErrorKind};
use crate::expr::{Expr, Symbol};
use crate::spelling::Speller;
use crate::vocabulary::Vocabulary;

/// Which identities are applied. Each level includes those before it.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize,
)]
pub enum Level {
    /// Slot symmetries and the renaming of dummies.
    Permutation,
    /// The cyclic identity.
    Cyclic,
    /// The second Bianchi identity.
    Bianchi,
    /// The commutation of derivatives.
    Commutation,
    /// The identities of the given dimension; none for a symbolic one.
    Dimension,
    /// The expansion of a product of two duals.
    #[default]
    Signature,
}

/// The objects in which a result is written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Output {
    /// Riemann tensors, with traces written as Ricci tensor and scalar curvature.
    #[default]
    Ricci,
    /// Riemann tensors alone.
    Riemann,
    /// Weyl tensor, trace-free Ricci tensor and scalar curvature.
    Weyl,
    /// `RInv` and `DualRInv` labels, and `RPerm` for an invariant that has none.
    Inv,
    /// Few terms, in any tensors. It is not proved to be the least, and it is not unique.
    Shortest,
    /// `RPerm` for every invariant.
    #[doc(hidden)]
    Perm,
}

/// What is dropped from a Lagrangian. Each choice includes those before it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Modulo {
    /// Nothing: the result has the value of the input.
    #[default]
    Nothing,
    /// The divergence of any covariant vector.
    Divergences,
    /// Also the densities that have no variation, such as Euler's and Pontryagin's.
    Topological,
}

/// The values of the options, by their names in the Wolfram Language.
pub const OUTPUTS: [(&str, Output); 6] = [
    ("Ricci", Output::Ricci),
    ("Riemann", Output::Riemann),
    ("Weyl", Output::Weyl),
    ("Inv", Output::Inv),
    ("Shortest", Output::Shortest),
    ("Perm", Output::Perm),
];

pub const MODULI: [(&str, Modulo); 3] = [
    ("None", Modulo::Nothing),
    ("Divergences", Modulo::Divergences),
    ("Topological", Modulo::Topological),
];

/// What a perturbation or a conformal change does to the fields.
#[derive(Clone, Debug, PartialEq)]
pub struct Changes {
    /// Each field that moves, by its name or with its indices, and the name of its perturbation. The
    /// last entry for a field holds.
    pub perturbations: Vec<(Expr, Symbol)>,
    /// The metric's perturbation, if it has no such entry.
    pub usual: Symbol,
    /// Whether the metric is g + ε h exactly, and likewise each field that moves.
    pub linear: bool,
    /// The ε of `Perturbed`.
    pub parameter: Symbol,
    /// The head `LI` of a label, in the host's context.
    pub label: Symbol,
    /// The perturbations that keep the label `LI[1]` when they are linear, since the host demands one.
    pub labelled: Vec<Symbol>,
    /// A field of weight w becomes Ω^w times itself.
    pub weights: Vec<(Symbol, Expr)>,
}

impl Default for Changes {
    fn default() -> Self {
        Self {
            perturbations: Vec::new(),
            usual: Symbol::letter(b'h'),
            linear: false,
            parameter: Symbol::new("eps"),
            label: Symbol::LI,
            labelled: Vec::new(),
            weights: Vec::new(),
        }
    }
}

/// The settings of one call of the engine.
#[derive(Clone, Debug, PartialEq)]
pub struct Settings {
    pub level: Level,
    /// An integer from 2 up, or anything symbolic, such as `dim` or `n + 1`.
    pub dimension: Expr,
    /// The sign of the metric's determinant. Each sign is 1, -1 or something whose square is 1.
    pub sign: Expr,
    /// xTensor's `$RiemannSign`.
    pub riemann_sign: Expr,
    /// xTensor's `$RicciSign`.
    pub ricci_sign: Expr,
    pub output: Output,
    /// Whether the Ricci tensor is zero.
    pub vacuum: bool,
    /// Equations that hold everywhere.
    pub given: Vec<Expr>,
    pub modulo: Modulo,
    /// The expressions in which results are written, if any. One with a name is `name -> value`.
    pub basis: Vec<Expr>,
    /// Rules, which are applied until no left side is left.
    pub rules: Vec<Expr>,
    /// The names that results keep, each as `name -> value`.
    pub kept: Vec<Expr>,
    /// The rules of an enclosing call. Only those that define a name are applied.
    pub definitions: Vec<Expr>,
    pub changes: Changes,
    pub vocabulary: Vocabulary,
    pub speller: Speller,
}

impl Settings {
    /// Takes from `other` what holds of a whole result, and not of a part that an operator acts on.
    pub fn with_assumptions_of(mut self, other: &Self) -> Self {
        self.vocabulary.equations.clone_from(&other.vocabulary.equations);
        let (given, basis) = (other.given.clone(), other.basis.clone());
        let (rules, kept) = (other.rules.clone(), other.kept.clone());
        Self { vacuum: other.vacuum, given, modulo: other.modulo, basis, rules, kept, ..self }
    }

    /// Those for a part that an operator may act on. No equation holds there, but a definition does.
    pub fn for_a_part(&self) -> Self {
        let definitions = [&self.definitions[..], &self.kept, &self.rules].concat();
        Self { definitions, ..self.clone() }.with_assumptions_of(&Self::default())
    }

    /// The dimension and the three signs.
    pub fn geometry(&self) -> [&Expr; 4] {
        [&self.dimension, &self.sign, &self.riemann_sign, &self.ricci_sign]
    }

    pub fn has_rules(&self) -> bool {
        [&self.rules, &self.kept, &self.definitions].iter().any(|rules| !rules.is_empty())
    }
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            level: Level::default(),
            dimension: 4.into(),
            sign: (-1).into(),
            riemann_sign: 1.into(),
            ricci_sign: 1.into(),
            output: Output::default(),
            vacuum: false,
            given: Vec::new(),
            modulo: Modulo::Nothing,
            basis: Vec::new(),
            rules: Vec::new(),
            kept: Vec::new(),
            definitions: Vec::new(),
            changes: Changes::default(),
            vocabulary: Vocabulary::default(),
            speller: Speller::default(),
        }
    }
}

impl FromStr for Level {
    type Err = Error;

    /// Reads a level's name in either case, or the paper's 1 to 4. 5 and 6 are Invar 2's last two.
    fn from_str(text: &str) -> Result<Self, Error> {
        match text.to_ascii_lowercase().as_str() {
            "permutation" | "1" => Ok(Self::Permutation),
            "cyclic" => Ok(Self::Cyclic),
            "bianchi" => Ok(Self::Bianchi),
            "commutation" | "2" => Ok(Self::Commutation),
            "dimension" | "3" | "5" => Ok(Self::Dimension),
            "signature" | "4" | "6" => Ok(Self::Signature),
            _ => Err(Error::new(
                ErrorKind::Option,
                "a level is permutation, cyclic, bianchi, commutation, dimension, signature, \
                 or an integer from 1 to 6",
            )),
        }
    }
}

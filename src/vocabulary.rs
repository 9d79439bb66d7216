//! The names under which one metric's tensors are read and written.

use crate::declaration::Declaration;
use crate::expr::Symbol;

/// What a head means.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Role {
    Riemann,
    Ricci,
    RicciScalar,
    Weyl,
    TraceFreeRicci,
    Einstein,
    Schouten,
    Kretschmann,
    /// The metric or a Kronecker delta.
    Metric,
    Epsilon,
    Derivative,
}

impl Role {
    /// The number of indices. A derivative takes one or more.
    pub fn rank(self) -> usize {
        match self {
            Role::Riemann | Role::Weyl | Role::Epsilon => 4,
            Role::Ricci | Role::TraceFreeRicci | Role::Einstein | Role::Schouten | Role::Metric => {
                2
            }
            Role::Derivative => 1,
            Role::RicciScalar | Role::Kretschmann => 0,
        }
    }
}

/// The heads of one metric, as a host such as xTensor declares them. All others are foreign.
#[derive(Clone, Debug, PartialEq)]
pub struct Vocabulary {
    /// Results use the first head of each role. A head may have several roles of different rank.
    pub heads: Vec<(Symbol, Role)>,
    /// The `g` of `RInv[g][...]`. Labels of another metric are left alone.
    pub metric: Option<Symbol>,
    /// Whether `RInv[3,2]`, which names no metric, and the named invariants belong to this one.
    pub owns_plain_labels: bool,
    /// The form of the labels in a result when the input has none: `RInv[g][{0,0,0},2]` if set.
    pub labels_name_metric: bool,
    /// Whether a dummy must be once upper and once lower.
    pub strict_heights: bool,
    /// The dummies of a result are this name followed by 1, 2, 3, ...; letters if `None`.
    pub dummy_prefix: Option<String>,
    /// Other tensors, functions and operators.
    pub declared: Vec<Declaration>,
    /// The symbols that are declared to be constants.
    pub constants: Vec<Symbol>,
    /// Indices of other bundles. A tensor or derivative that has one is left alone.
    pub other_indices: Vec<Symbol>,
}

const XTENSOR_HEADS: [(&str, Role); 12] = [
    ("RiemannCD", Role::Riemann),
    ("RicciCD", Role::Ricci),
    ("RicciScalarCD", Role::RicciScalar),
    ("WeylCD", Role::Weyl),
    ("TFRicciCD", Role::TraceFreeRicci),
    ("EinsteinCD", Role::Einstein),
    ("SchoutenCD", Role::Schouten),
    ("KretschmannCD", Role::Kretschmann),
    ("epsilong", Role::Epsilon),
    ("g", Role::Metric),
    ("delta", Role::Metric),
    ("CD", Role::Derivative),
];

const PAPER_HEADS: [(&str, Role); 7] = [
    ("R", Role::Riemann),
    ("R", Role::Ricci),
    ("R", Role::RicciScalar),
    ("Riemann", Role::Riemann),
    ("W", Role::Weyl),
    ("C", Role::Weyl),
    ("epsilon", Role::Epsilon),
];

impl Default for Vocabulary {
    /// xTensor's usual names, then the paper's.
    fn default() -> Self {
        let heads = XTENSOR_HEADS.iter().chain(&PAPER_HEADS);
        Self {
            heads: heads.map(|&(name, role)| (Symbol::new(name), role)).collect(),
            metric: None,
            owns_plain_labels: true,
            labels_name_metric: false,
            strict_heights: false,
            dummy_prefix: None,
            declared: Vec::new(),
            constants: Vec::new(),
            other_indices: Vec::new(),
        }
    }
}

impl Vocabulary {
    /// Whether `head` is one of the paper's names.
    pub fn is_papers(head: Symbol) -> bool {
        PAPER_HEADS.iter().any(|(name, _)| *name == head.name())
    }

    /// The name that xTensor gives for a metric `g` with derivative `CD`.
    pub fn usual_head(role: Role) -> Symbol {
        let head = XTENSOR_HEADS.iter().find(|(_, known)| *known == role);
        Symbol::new(head.expect("every role has a head").0)
    }

    /// The meaning of `head` with `rank` indices.
    pub fn role(&self, head: Symbol, rank: usize) -> Option<Role> {
        self.roles(head).find(|&role| role.rank() == rank || role == Role::Derivative && rank > 0)
    }

    pub fn roles(&self, head: Symbol) -> impl Iterator<Item = Role> {
        self.heads.iter().filter(move |(name, _)| *name == head).map(|&(_, role)| role)
    }
}

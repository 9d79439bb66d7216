//! The names under which one metric's tensors are read and written.

mod commands;
mod inventory;

use once_cell::sync::Lazy;
use rustc_hash::FxHashSet;

pub use self::commands::{
    is_among, is_operator, is_wrapper, names_a_command, sounds_like_a_command, unwrapped, wrapped,
};
pub use self::inventory::{Inventory, Mention, Usage};
use crate::declaration::{Declaration, DeclaredEquation, Meaning};
use crate::expr::{Expr, Symbol};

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
    pub equations: Vec<DeclaredEquation>,
    /// The symbols that are declared to be constants.
    pub constants: Vec<Symbol>,
    /// Indices of other bundles. A tensor or derivative that has one is left alone.
    pub other_indices: Vec<Symbol>,
    pub shown: ShownRoles,
}

/// What a typeset text shows and its tree does not: `v^a` and `f(x)` differ, but not `v[a]` and `f[x]`.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct ShownRoles {
    pub is_typeset: bool,
    pub tensors: FxHashSet<Symbol>,
    pub functions: FxHashSet<Symbol>,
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

/// xTensor names a curvature tensor by a stem and its derivative. A longer stem comes first.
pub const STEMS: [(&str, Role); 9] = [
    ("RiemannDown", Role::Riemann),
    ("Riemann", Role::Riemann),
    ("RicciScalar", Role::RicciScalar),
    ("Ricci", Role::Ricci),
    ("Weyl", Role::Weyl),
    ("TFRicci", Role::TraceFreeRicci),
    ("Einstein", Role::Einstein),
    ("Schouten", Role::Schouten),
    ("Kretschmann", Role::Kretschmann),
];

/// Wolfram's functions of numbers, so that `Exp[-x]` has no index. `Beta` is more often a tensor.
const FUNCTIONS: &str = "Abs AiryAi AiryAiPrime AiryBi AiryBiPrime AppellF1 ArcCos ArcCosh ArcCot \
    ArcCoth ArcCsc ArcCsch ArcSec ArcSech ArcSin ArcSinh ArcTan ArcTanh Arg BarnesG BernoulliB \
    BesselI BesselJ BesselK BesselY BetaRegularized Binomial Ceiling ChebyshevT ChebyshevU \
    Conjugate Cos Cosh CoshIntegral CosIntegral Cot Coth Csc Csch CubeRoot DawsonF DiracDelta \
    EllipticE EllipticF EllipticK EllipticPi EllipticTheta Erf Erfc Erfi EulerE Exp ExpIntegralE \
    ExpIntegralEi Factorial Factorial2 Fibonacci Floor FractionalPart FresnelC FresnelS Gamma \
    GammaRegularized GCD GegenbauerC Gudermannian HankelH1 HankelH2 HarmonicNumber Haversine \
    HeavisideTheta HermiteH HeunC HeunG HurwitzZeta Hypergeometric0F1 Hypergeometric1F1 \
    Hypergeometric2F1 HypergeometricPFQ HypergeometricU Im IntegerPart InverseErf InverseErfc \
    JacobiCN JacobiDN JacobiP JacobiSN LaguerreL LambertW LCM LegendreP LegendreQ LerchPhi Log \
    Log10 Log2 LogGamma LogIntegral LogisticSigmoid MathieuC MathieuS Max MeijerG Min \
    MittagLefflerE Mod Multinomial ParabolicCylinderD Pochhammer PolyGamma PolyLog ProductLog \
    Quotient Re RealAbs RealSign Round Sec Sech Sign Sin Sinc Sinh SinhIntegral SinIntegral \
    SphericalBesselJ SphericalBesselY SphericalHankelH1 SphericalHankelH2 SphericalHarmonicY Sqrt \
    StruveH StruveL Surd Tan Tanh UnitBox UnitStep WeierstrassP WhittakerM WhittakerW Zeta";

pub fn is_wolfram_function(head: Symbol) -> bool {
    static ALL: Lazy<FxHashSet<&str>> = Lazy::new(|| FUNCTIONS.split(' ').collect());
    let name = head.system_name();
    name.len() > 1 && ALL.contains(name)
}

/// Whether `name` is one that the metric, its derivative or its curvature has, or may be given.
pub fn is_geometric(name: Symbol) -> bool {
    let short = split_context(name).1;
    Vocabulary::is_papers(name)
        || curvature_name(name).is_some()
        || names_a_derivative(name)
        || names_a_metric(name)
        || short == "delta"
        || owner("epsilon", name).is_some()
        || short.trim_start_matches("metric") == "g"
        || short.trim_start_matches("LC") == "CD"
}

/// The context of a name, with its last backquote, and the rest.
fn split_context(symbol: Symbol) -> (&'static str, &'static str) {
    let name = symbol.name();
    name.split_at(name.rfind('`').map_or(0, |mark| mark + 1))
}

/// `Riemanncd` from `Riemann` and `cd`, in the context of `owner`.
pub fn glue(stem: &str, owner: Symbol) -> Symbol {
    let (context, name) = split_context(owner);
    Symbol::new(&[context, stem, name].concat())
}

/// The inverse of [`glue`].
pub fn owner(stem: &str, head: Symbol) -> Option<Symbol> {
    let (context, name) = split_context(head);
    let owner = name.strip_prefix(stem)?;
    let is_name = owner.starts_with(|first: char| first.is_alphabetic() || first == '\\');
    is_name.then(|| Symbol::new(&[context, owner].concat()))
}

/// The meaning of `head` by xTensor's rule, and its derivative unless it is a stem alone.
pub fn curvature_name(head: Symbol) -> Option<(Role, Option<Symbol>)> {
    let (context, name) = split_context(head);
    let mut stems = STEMS.iter().filter(|(stem, _)| name.starts_with(stem));
    stems.find_map(|&(stem, role)| match context.is_empty() && name == stem {
        true => Some((role, None)),
        false => Some((role, Some(owner(stem, head)?))),
    })
}

/// Whether `name` alone shows that `name[-a][x]` is a covariant derivative.
pub fn names_a_derivative(name: Symbol) -> bool {
    let name = split_context(name).1;
    ["cd", "covd", "nabla"].iter().any(|known| name.eq_ignore_ascii_case(known))
}

/// Whether `name` alone shows that `name[-a,-b]` is a metric.
pub fn names_a_metric(name: Symbol) -> bool {
    matches!(split_context(name).1, "g" | "met" | "metric" | "metricg" | "Metric")
}

pub fn first_head(heads: &[(Symbol, Role)], role: Role) -> Option<Symbol> {
    heads.iter().find(|&&(_, own)| own == role).map(|&(head, _)| head)
}

impl Default for Vocabulary {
    /// xTensor's usual names, then the paper's.
    fn default() -> Self {
        Self::of(Symbol::letter(b'g'), Symbol::CD)
    }
}

impl Vocabulary {
    /// The names that xTensor gives for this metric and derivative, then the paper's.
    pub fn of(metric: Symbol, derivative: Symbol) -> Self {
        const USUAL_NAMES: (Symbol, Symbol) = (Symbol::letter(b'g'), Symbol::CD);
        static USUAL: Lazy<Vocabulary> =
            Lazy::new(|| Vocabulary::glued(USUAL_NAMES.0, USUAL_NAMES.1));
        if (metric, derivative) == USUAL_NAMES {
            USUAL.clone()
        } else {
            Self::glued(metric, derivative)
        }
    }

    fn glued(metric: Symbol, derivative: Symbol) -> Self {
        let renamed = XTENSOR_HEADS.iter().map(|&(name, role)| match (name, role) {
            ("g", _) => (metric, role),
            (_, Role::Metric) => (Symbol::new(name), role),
            (_, Role::Epsilon) => (glue("epsilon", metric), role),
            _ => (glue(name.trim_end_matches("CD"), derivative), role),
        });
        let papers = PAPER_HEADS.iter().map(|&(name, role)| (Symbol::new(name), role));
        Self {
            heads: renamed.chain(papers).collect(),
            metric: None,
            owns_plain_labels: true,
            labels_name_metric: false,
            strict_heights: false,
            dummy_prefix: None,
            declared: Vec::new(),
            equations: Vec::new(),
            constants: Vec::new(),
            other_indices: Vec::new(),
            shown: ShownRoles::default(),
        }
    }

    /// What the user has declared of `head`.
    pub fn meaning(&self, head: Symbol) -> Option<&Meaning> {
        self.declared.iter().find(|known| known.head == head).map(|known| &known.meaning)
    }

    /// Whether the arguments of `head` are surely not indices.
    pub fn is_function(&self, head: Symbol) -> bool {
        match self.meaning(head) {
            Some(meaning) => *meaning == Meaning::Function,
            None => is_wolfram_function(head) || self.shown.functions.contains(&head),
        }
    }

    /// Whether `head` is one of the paper's names, in any context.
    pub fn is_papers(head: Symbol) -> bool {
        let head = split_context(head).1;
        PAPER_HEADS.iter().any(|(name, _)| *name == head)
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

    /// The meaning of a call such as `R[a,b]`.
    pub fn role_of_call(&self, call: &Expr) -> Option<Role> {
        call.signature().and_then(|(head, rank)| self.role(head, rank))
    }

    /// Whether `operator` is the `CD[-a]` of `CD[-a][x]`.
    pub fn is_derivative(&self, operator: &Expr) -> bool {
        operator.head().and_then(|name| self.role(name, 1)) == Some(Role::Derivative)
    }

    pub fn has_role(&self, head: Symbol) -> bool {
        self.roles(head).next().is_some()
    }

    /// The head that results use for `role`.
    pub fn head(&self, role: Role) -> Option<Symbol> {
        first_head(&self.heads, role)
    }

    pub fn roles(&self, head: Symbol) -> impl Iterator<Item = Role> {
        self.heads.iter().filter(move |(name, _)| *name == head).map(|&(_, role)| role)
    }
}

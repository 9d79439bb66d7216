//! What the declarations in a text say of the expressions after them.
//!
//! Each statement keeps the preamble as it then stood. The tables are persistent, so those copies
//! share their memory.

mod facts;
mod geometry;
mod options;
mod symmetry;
mod template;
mod tensors;
mod values;

use std::sync::Arc;

use rpds::{HashTrieMapSync, HashTrieSetSync, VectorSync};
use rustc_hash::FxHashSet;

pub use self::facts::{Facts, Topic};
use self::geometry::{Bundle, DeclaredMetric};
pub use self::options::is_idle_option;
pub use self::template::Template;
use self::tensors::DeclaredHead;
pub use self::tensors::declared_twice;
pub use self::values::{Assigned, Timing, Values};
use crate::declaration::Meaning;
use crate::error::{Error, Result, refusal};
use crate::expr::{Expr, Symbol};
use crate::vocabulary::is_among;

/// Global variables that change no value.
const IDLE_SETTINGS: &str = "$PrePrint $DefInfoQ $UndefInfoQ $CovDFormat $CommuteCovDsOnScalars \
    $CVVerbose $xCobaCacheVerbose $TorsionSign $epsilonSign $ExtrinsicKSign $AccelerationSign \
    $RecursionLimit $IterationLimit $HistoryLength $MaxExtraPrecision";

/// The declarations without which later expressions would be misread.
pub const ESSENTIAL: [&str; 6] =
    ["DefManifold", "DefMetric", "DefCovD", "DefVBundle", "DefProductMetric", "DefTensor"];
pub const SIGNS: [&str; 2] = ["$RiemannSign", "$RicciSign"];

#[derive(Clone, Debug, Default)]
pub struct Preamble {
    bundles: Arc<Vec<Bundle>>,
    heads: HashTrieMapSync<Symbol, DeclaredHead>,
    /// Those of the `heads` that take a name which a result could otherwise have.
    reserved: HashTrieSetSync<Symbol>,
    pub metric: Option<DeclaredMetric>,
    /// The heads that an earlier call was told are names for the metric.
    pub metric_names: Vec<Symbol>,
    /// The derivatives that are not the metric's.
    pub connections: HashTrieSetSync<Symbol>,
    pub constants: HashTrieSetSync<Symbol>,
    /// Each field that moves with the metric, and the name of its perturbation.
    pub perturbations: Vec<(Expr, Symbol)>,
    /// The ε of `DefMetricPerturbation`.
    pub parameter: Option<Symbol>,
    pub riemann_sign: Option<Expr>,
    pub ricci_sign: Option<Expr>,
    /// `$InvSimplifyLevel`
    pub level: Option<Expr>,
    /// `$CurvatureRelations`
    pub curvature_relations: Option<Expr>,
    templates: HashTrieMapSync<Symbol, Vec<Arc<Template>>>,
    pub values: Values,
    /// What `AutomaticRules` has installed, each with the name whose clearing removes it.
    pub rules: VectorSync<(Option<Symbol>, Expr)>,
    /// The dimension of a measure `d^4x`, or of Cadabra's range of indices.
    pub measured_dimension: Option<Expr>,
    /// The sign of the determinant of Cadabra's metric.
    pub signature: Option<Expr>,
    /// The letters of a typeset text that were taken for curvature, `R` first.
    pub curvature_letters: Vec<Symbol>,
    /// Whether the text is typeset, and so does not mark its scalar fields.
    pub is_typeset: bool,
    /// The roles that a typeset text gives its names, known once all of it is read.
    pub rulings: Arc<std::sync::OnceLock<crate::text::Rulings>>,
}

/// A statement that declares something.
pub struct Directive {
    pub name: &'static str,
    /// The arguments before the options.
    args: Vec<Expr>,
    options: Vec<(String, Expr)>,
}

impl Directive {
    pub fn read(expr: &Expr) -> Option<Self> {
        const OTHERS: &str = "TensorPerturbation MetricPerturbation ConstantSymbol \
            ScalarFunction InertHead Parameter Basis Chart Spinor SpinStructure Mapping";
        let (head, args) = expr.parts()?;
        let name = head.as_symbol()?.name();
        if name == "TensorDefine" {
            return Some(Self { name, args: Vec::new(), options: Vec::new() });
        }
        let object = name.strip_prefix("Def").or(name.strip_prefix("Undef"))?;
        let mut known = OTHERS.split(' ').chain(ESSENTIAL.iter().map(|name| &name[3..]));
        known.find(|known| *known == object)?;
        let option = |arg: &Expr| match arg.args_of(Symbol::RULE)? {
            [Expr::String(key), value] => Some((key.to_string(), value.clone())),
            [key, value] => Some((key.as_symbol()?.to_string(), value.clone())),
            _ => None,
        };
        let options = args.iter().filter_map(option).collect();
        let args = args.iter().filter(|arg| option(arg).is_none()).cloned().collect();
        Some(Self { name, args, options })
    }

    fn malformed(&self, example: &str) -> Error {
        refusal(format!("the arguments of `{}` cannot be read", self.name))
            .with_help(format!("write it as in `{}[{example}]`", self.name))
    }

    /// The name, or the list of names, that comes first.
    pub fn names(&self) -> Result<Vec<Symbol>> {
        let names = self.args.first().map(|first| first.items().iter().map(Expr::as_symbol));
        names.and_then(Iterator::collect).ok_or_else(|| self.malformed("x"))
    }
}

impl Preamble {
    pub fn declare(&mut self, directive: &Directive) -> Result<()> {
        let mut each = |meaning: Meaning| {
            let mut names = directive.names()?.into_iter();
            names.try_for_each(|name| self.add_head(DeclaredHead::new(name, meaning.clone())))
        };
        match directive.name {
            "DefScalarFunction" => each(Meaning::Function),
            "DefInertHead" | "DefParameter" => each(Meaning::Inert),
            "DefConstantSymbol" => directive.names()?.into_iter().try_for_each(|name| {
                self.check_is_no_head(name)?;
                self.constants.insert_mut(name);
                Ok(())
            }),
            "DefManifold" => self.define_manifold(directive),
            "DefVBundle" => self.define_bundle(directive),
            "DefMetric" => self.define_metric(directive),
            "DefCovD" => self.define_connection(directive),
            "DefTensor" => self.define_tensors(directive),
            "DefTensorPerturbation" => self.define_tensor_perturbation(directive),
            "DefMetricPerturbation" => self.define_metric_perturbation(directive),
            name if name.starts_with("Undef") => {
                directive.names()?.into_iter().for_each(|name| self.forget(name));
                Ok(())
            }
            "TensorDefine" => Err(refusal("Maple's `TensorDefine` is not supported")
                .with_help("declare the tensor with `DefTensor`, or by an option")),
            name => Err(refusal(format!("`{name}` is not supported"))),
        }
    }

    fn forget(&mut self, name: Symbol) {
        if self.bundles.iter().any(|bundle| bundle.name == name) {
            Arc::make_mut(&mut self.bundles).retain(|bundle| bundle.name != name);
        }
        if self.rules.iter().any(|(owner, _)| *owner == Some(name)) {
            self.rules =
                self.rules.iter().filter(|(owner, _)| *owner != Some(name)).cloned().collect();
        }
        self.heads.remove_mut(&name);
        self.reserved.remove_mut(&name);
        self.metric.take_if(|metric| metric.name == name);
        self.connections.remove_mut(&name);
        self.constants.remove_mut(&name);
    }

    /// Wolfram's `Clear`, which takes xTensor's declarations with it.
    pub fn clear(&mut self, name: Symbol) {
        self.forget(name);
        self.templates.remove_mut(&name);
    }

    /// Every name that is declared, or defined with patterns.
    pub fn names(&self) -> impl Iterator<Item = Symbol> {
        let listed = self.heads.keys().chain(self.templates.keys());
        let listed = listed.chain(&self.constants).chain(&self.connections).copied();
        let bundles = self.bundles.iter().map(|bundle| bundle.name);
        let listed = listed.chain(self.rules.iter().filter_map(|(owner, _)| *owner));
        listed.chain(bundles).chain(self.metric.iter().map(|metric| metric.name))
    }

    /// A copy with only the heads and constants that bear on `exprs`. A long script has many more.
    pub fn restricted_to<'a>(&'a self, exprs: impl Iterator<Item = &'a Expr>) -> Self {
        let mut names: FxHashSet<_> = self.reserved.iter().copied().collect();
        names.extend(self.perturbations.iter().map(|(_, name)| *name));
        if !self.heads.is_empty() || !self.constants.is_empty() {
            for expr in exprs.chain(self.dimension()) {
                expr.for_each_name(&mut |name| names.extend([name]));
            }
        }
        let heads = names.iter().filter_map(|name| Some((*name, self.heads.get(name)?.clone())));
        let constants = names.iter().copied().filter(|name| self.constants.contains(name));
        Self { heads: heads.collect(), constants: constants.collect(), ..self.clone() }
    }

    /// Whether `name` is a global variable of xAct or Invar.
    pub fn is_setting(name: Symbol) -> bool {
        let mut carried_out = SIGNS.into_iter().chain(["$InvSimplifyLevel", "$CurvatureRelations"]);
        carried_out.any(|known| known == name.name()) || Self::is_idle_setting(name)
    }

    pub fn is_idle_setting(name: Symbol) -> bool {
        name.name().starts_with('$') && is_among(IDLE_SETTINGS, name.name())
    }

    /// A sign that is cleared stands for itself, and any other setting has its default.
    pub fn set(&mut self, name: Symbol, value: Option<Expr>) {
        let setting = match name.name() {
            "$RiemannSign" => &mut self.riemann_sign,
            "$RicciSign" => &mut self.ricci_sign,
            "$InvSimplifyLevel" => &mut self.level,
            "$CurvatureRelations" => &mut self.curvature_relations,
            _ => return,
        };
        *setting = value.or_else(|| SIGNS.contains(&name.name()).then(|| name.into()));
    }
}

/// The name and the arguments of `name[...]`.
fn named_call(expr: &Expr) -> Option<(Symbol, Vec<Expr>)> {
    let (head, args) = expr.parts()?;
    Some((head.as_symbol()?, args.into_owned()))
}

//! One metric as the package describes it, and the engine's settings for it.

use super::glossary::{Glossary, refuse};
use super::meanings::Viewpoint;
use super::names::{Names, PRIVATE};
use super::request::{CallOptions, RequestParts};
use super::token::Unread;
use super::xtensor::DerivedTensors;
use crate::declaration::KindSpec;
use crate::expr::{Expr, Symbol};
use crate::settings::Settings;
use crate::vocabulary::{Inventory, Role, Vocabulary, first_head};

/// The roles under their names in `Kernel/`.
pub const ROLES: [(&str, Role); 11] = [
    ("Riemann", Role::Riemann),
    ("Ricci", Role::Ricci),
    ("RicciScalar", Role::RicciScalar),
    ("Weyl", Role::Weyl),
    ("TFRicci", Role::TraceFreeRicci),
    ("Einstein", Role::Einstein),
    ("Schouten", Role::Schouten),
    ("Kretschmann", Role::Kretschmann),
    ("Metric", Role::Metric),
    ("Epsilon", Role::Epsilon),
    ("Derivative", Role::Derivative),
];

const DUMMY: &str = "Invar`Private`dummy$";

pub struct Manifold {
    /// Its place in the request. The first geometry owns the labels that name no metric.
    position: usize,
    /// Whether xTensor declares it. If not, options do.
    declared: bool,
    /// The `g` of its `RInv[g]`. The symbol `None` if its labels name no metric.
    metric: Option<Symbol>,
    /// xTensor's tangent bundle, if there is one.
    bundle: Option<Symbol>,
    heads: Vec<(Symbol, Role)>,
    /// Names that xTensor does not declare, such as the paper's `R`.
    aliases: Vec<(Symbol, Role)>,
    pub derived: DerivedTensors,
    /// Whether `CD[-a,-b]` has a meaning.
    symmetrises: bool,
    dimension: Expr,
    sign: Expr,
    riemann_sign: Expr,
    ricci_sign: Expr,
}

impl Manifold {
    pub fn read(position: usize, rules: &Expr, names: &mut Names) -> Result<Self, Unread> {
        let fields = RequestParts::new(rules)?;
        let heads = read_heads(fields.list("Heads")?, names)?;
        Ok(Self {
            position,
            declared: fields.flag("Declared")?,
            metric: fields.list("Metric")?.first().and_then(Expr::as_symbol),
            bundle: fields.get("Bundle").ok().and_then(Expr::as_symbol),
            derived: DerivedTensors::read(&fields, &heads),
            heads,
            aliases: read_heads(fields.list("Aliases")?, names)?,
            symmetrises: fields.flag("Symmetrises")?,
            dimension: fields.get("Dimension")?.clone(),
            sign: fields.get("Sign")?.clone(),
            riemann_sign: fields.get("RiemannSign")?.clone(),
            ricci_sign: fields.get("RicciSign")?.clone(),
        })
    }

    /// Refuses what the option `"Tensors"` cannot say where this is the first geometry.
    pub fn check_stated(&self, glossary: &Glossary) -> Result<(), Unread> {
        glossary.stated.iter().try_for_each(|&(head, stated)| match stated {
            KindSpec::METRIC if self.metric == Some(head) => Ok(()),
            KindSpec::METRIC if self.declared || glossary.tensor(head).is_some() => {
                refuse(head, "is not xTensor's first metric")
            }
            _ if glossary.inert.contains(&head) => refuse(head, "is not a tensor field of its own"),
            _ if self.declared && glossary.tensor(head).is_none() => {
                refuse(head, "is not a tensor that xTensor has defined")
            }
            _ => Ok(()),
        })
    }

    /// Whether the input holds tensors or labels of this geometry.
    pub fn occurs_in(&self, input: &Inventory, glossary: &Glossary) -> bool {
        let occurs = |&(head, role): &(Symbol, Role)| match role {
            // The delta belongs to every geometry.
            Role::Metric => self.metric == Some(head) && input.has_head(head),
            _ => input.has_head(head) || role.rank() == 0 && input.has_bare(head),
        };
        let mut tensors = glossary.tensors.iter().filter(|tensor| input.has_head(tensor.head));
        self.heads.iter().any(occurs)
            || self.declared && tensors.any(|t| t.bundle.is_some() && t.bundle == self.bundle)
            || !self.declared
                && glossary
                    .stated
                    .iter()
                    .any(|&(head, _)| input.has_head(head) && glossary.tensor(head).is_none())
            || self.aliases_in(input).next().is_some()
            || self.position == 0 && input.has_plain_label()
            || self.metric.or(input.first_metric()).is_some_and(|g| input.has_label_of(g))
    }

    /// The aliases that the input uses as tensors: its `R[t]` or `C[1]` is something else.
    fn aliases_in(&self, input: &Inventory) -> impl Iterator<Item = (Symbol, Role)> {
        self.aliases.iter().copied().filter(|&(head, _)| {
            self.aliases
                .iter()
                .any(|&(other, role)| other == head && input.has_call(head, self.rank(role)))
        })
    }

    fn rank(&self, role: Role) -> usize {
        let dimension = self.dimension.as_integer().and_then(|n| n.try_into().ok());
        dimension.filter(|_| role == Role::Epsilon).unwrap_or(role.rank())
    }

    /// Whether xTensor takes `index` for one of this geometry's.
    pub fn owns_index(&self, index: Symbol, glossary: &Glossary) -> bool {
        self.bundle.is_some_and(|bundle| glossary.indices.contains(&(index, bundle)))
    }

    pub fn is_declared(&self) -> bool {
        self.declared
    }

    /// Whether `head` means curvature here, and nothing to xTensor.
    pub fn is_undeclared_head(&self, head: Symbol) -> bool {
        let names = if self.declared { &self.aliases } else { &self.heads };
        names.iter().any(|known| known.0 == head)
    }

    /// The declared head for which `alias` stands with `rank` indices.
    pub fn unaliased(&self, alias: Symbol, rank: usize) -> Option<Symbol> {
        let &(_, role) =
            self.aliases.iter().find(|&&(head, role)| head == alias && self.rank(role) == rank)?;
        first_head(&self.heads, role)
    }

    /// The derivative, if it has no meaning with several indices.
    pub fn unsymmetrised_derivative(&self) -> Option<Symbol> {
        first_head(&self.heads, Role::Derivative).filter(|_| !self.symmetrises)
    }

    /// The heads that no declaration fixes, as the input uses them.
    fn heads_for(&self, input: &Inventory, glossary: &Glossary) -> Vec<(Symbol, Role)> {
        // `g[x]`, `R[t]` and `C[k]` are functions, unless the input has such tensors too.
        let is_function = |head: Symbol| {
            let as_tensor = |&(other, role): &(Symbol, Role)| {
                other == head && input.has_call(head, role.rank())
            };
            input.has_call(head, 1)
                && head.short_name().len() == 1
                && !self.heads.iter().any(as_tensor)
        };
        let mut heads: Vec<_> =
            self.heads.iter().copied().filter(|head| !is_function(head.0)).collect();
        heads.retain(|head| glossary.stated_for(head.0).is_none());
        if let Some(metric) = glossary.stated_metric() {
            // `g` is then another tensor.
            heads.retain(|&(head, role)| role != Role::Metric || head.short_name() == "delta");
            heads.insert(0, (metric, Role::Metric));
        }
        // Results use the first head of each role.
        let is_papers = Vocabulary::is_papers;
        if heads.iter().any(|&(head, _)| is_papers(head) && input.has_head(head)) {
            heads.sort_by_key(|&(head, _)| !is_papers(head));
        }
        heads
    }

    pub fn settings(&self, options: &CallOptions, input: &Inventory) -> Settings {
        let Self { declared, bundle, .. } = *self;
        let glossary = &options.glossary;
        let mut heads = if declared { self.heads.clone() } else { self.heads_for(input, glossary) };
        for (name, role) in ROLES {
            if first_head(&heads, role).is_none() {
                heads.push((unnamed(name), role));
            }
        }
        heads.extend(self.aliases_in(input));
        let usual = self.heads.iter().map(|head| head.0);
        let functions = &usual.filter(|&head| input.has_call(head, 1)).collect::<Vec<_>>();
        let viewpoint = Viewpoint { glossary, input, bundle, declared, heads: &heads, functions };
        Settings {
            dimension: self.dimension.clone(),
            sign: self.sign.clone(),
            riemann_sign: self.riemann_sign.clone(),
            ricci_sign: self.ricci_sign.clone(),
            vocabulary: Vocabulary {
                declared: viewpoint.declarations(),
                equations: viewpoint.equations(),
                constants: glossary.constants.clone(),
                other_indices: viewpoint.other_indices(),
                heads,
                metric: self.metric.or(input.first_metric()),
                owns_plain_labels: self.position == 0,
                labels_name_metric: options.labels_name_metric
                    && self.metric.is_some_and(|metric| metric.name() != "None"),
                strict_heights: self.declared,
                dummy_prefix: Some(format!("{DUMMY}{}$", self.position)),
                shown: Default::default(),
            },
            ..options.settings.clone()
        }
    }
}

/// The positions of the geometries that occur in the input.
pub fn occurring(all: &[Manifold], glossary: &Glossary, input: &Inventory) -> Vec<usize> {
    (0..all.len()).filter(|&i| all[i].occurs_in(input, glossary)).collect()
}

/// The settings of a pass for each of `positions`. With none, the first geometry makes the only pass.
pub fn passes(
    all: &[Manifold],
    positions: &[usize],
    options: &CallOptions,
    input: &Inventory,
) -> Vec<Settings> {
    let settings = |geometry: &Manifold| geometry.settings(options, input);
    match positions {
        [] => all.iter().take(1).map(settings).collect(),
        _ => positions.iter().map(|&i| settings(&all[i])).collect(),
    }
}

/// Reads rules from a role to a head, which is a symbol or the full name of one.
fn read_heads(rules: &[Expr], names: &mut Names) -> Result<Vec<(Symbol, Role)>, Unread> {
    let mut read = |rule: &Expr| {
        let [Expr::String(role), head] = rule.args_of(Symbol::RULE)? else { return None };
        let &(_, role) = ROLES.iter().find(|(name, _)| *name == &**role)?;
        match head {
            Expr::String(name) => Some((names.read(name.as_bytes()).ok()?, role)),
            _ => Some((head.as_symbol()?, role)),
        }
    };
    rules.iter().map(|rule| read(rule).ok_or_else(|| Unread::expected("a tensor's head"))).collect()
}

/// Stands in for a tensor that has no usable name. No result that holds it is returned.
pub fn unnamed(role: &str) -> Symbol {
    Symbol::new(&format!("{PRIVATE}unnamed{role}"))
}

/// The index that the package names as the dummy of this `number`, from 1, in this pass.
pub fn generated_index(pass: &Settings, number: usize) -> Symbol {
    let prefix = pass.vocabulary.dummy_prefix.as_deref().expect("every pass has a prefix");
    Symbol::new(&format!("{prefix}{number}"))
}

/// The geometry and the number, from 1, of a dummy that the engine generated.
pub fn dummy_number(symbol: Symbol) -> Option<(usize, usize)> {
    let (geometry, number) = symbol.name().strip_prefix(DUMMY)?.split_once('$')?;
    Some((geometry.parse().ok()?, number.parse::<u16>().ok()?.into()))
}

//! What a preamble declares, as plain data that can be compared, joined and stored.
//!
//! A fact is a topic, perhaps the name that it is about, and a value: `("kind", F) -> "Closed"`. Two
//! preambles contradict each other where one subject has two values. Definitions are no facts, since
//! reading writes them out. Pickles hold facts, so `docs/python.md` lists the topics.

use std::collections::BTreeMap;
use std::sync::Arc;

use itertools::Itertools;

use super::geometry::{Bundle, DeclaredMetric};
use super::{DeclaredHead, Preamble, declared_twice};
use crate::declaration::{Declaration, DeclaredEquation, Kind, Meaning, SlotSymmetry, Young};
use crate::error::{Error, Result, refusal};
use crate::expr::{Expr, Symbol};
use crate::text::{Hints, NameRole, Reason, Rulings};

macro_rules! topics {
    ($($(#[$about:meta])* $topic:ident $name:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub enum Topic { $($(#[$about])* $topic),* }

        const TOPICS: &[(Topic, &str)] = &[$((Topic::$topic, $name)),*];
    };
}

topics! {
    Dimension "dim",
    Sign "sign",
    RiemannSign "riemann_sign",
    RicciSign "ricci_sign",
    Level "level",
    CurvatureRelations "curvature_relations",
    Bundles "bundles",
    Metric "metric",
    /// What a name is: a constant, a function, a tensor with its identities, and so on.
    Kind "kind",
    /// Which indices of a tensor were declared lower.
    Heights "heights",
    /// Those that were declared with a tensor.
    Equations "equations",
    /// How a field moves with the metric: the field, and the name of its perturbation.
    Perturbation "perturbation",
    Parameter "parameter",
    /// Those that `AutomaticRules` has tied to a name, or to none.
    Rules "rules",
    Typeset "typeset",
    /// The role that print gave a name, and that the tree does not show.
    Shown "shown",
}

impl Topic {
    pub fn name(self) -> &'static str {
        TOPICS[self as usize].1
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Facts(BTreeMap<(Topic, Option<Symbol>), Expr>);

const KINDS: [(&str, Kind); 6] = [
    ("general", Kind::Generated(Vec::new())),
    ("symmetric", Kind::Symmetric),
    ("antisymmetric", Kind::Antisymmetric),
    ("riemann", Kind::Riemann),
    ("trace-free", Kind::TraceFree),
    ("closed", Kind::Closed),
];

fn text_of(value: &Expr) -> &str {
    if let Expr::String(text) = value { text } else { "" }
}

fn list<T: Into<Expr>>(items: impl IntoIterator<Item = T>) -> Expr {
    Expr::list(items.into_iter().map(Into::into).collect())
}

fn slots(all: &[u8]) -> Expr {
    list(all.iter().map(|&slot| i64::from(slot)))
}

fn slot(given: &Expr) -> Option<u8> {
    u8::try_from(given.as_integer()?).ok()
}

fn each<T>(list: &Expr, read: impl Fn(&Expr) -> Option<T>) -> Option<Vec<T>> {
    list.items().iter().map(read).collect()
}

/// The name of a kind; or its generators, each `{sign, {images}}`; or `{"young", rank, tableaux}`, where
/// a tableau is a list of rows.
fn written_kind(kind: &Kind) -> Expr {
    let generator =
        |it: &SlotSymmetry| list([(1 - 2 * i64::from(it.negative)).into(), slots(&it.images)]);
    let rows = |columns: &Vec<Vec<u8>>| {
        let row = |at| slots(&columns.iter().filter_map(|it| it.get(at).copied()).collect_vec());
        list((0..columns.first().map_or(0, Vec::len)).map(row))
    };
    match kind {
        Kind::Generated(all) if !all.is_empty() => list(all.iter().map(generator)),
        Kind::Young(Young { rank, tableaux, is_trace_free }) => {
            let name = Expr::string(if *is_trace_free { "trace-free-young" } else { "young" });
            list([name, i64::from(*rank).into(), list(tableaux.iter().map(rows))])
        }
        Kind::Generated(_)
        | Kind::Symmetric
        | Kind::Antisymmetric
        | Kind::Riemann
        | Kind::TraceFree
        | Kind::Closed => {
            Expr::string(KINDS.iter().find(|(_, known)| known == kind).expect("these have names").0)
        }
    }
}

fn read_kind(value: &Expr) -> Option<Kind> {
    let generator = |given: &Expr| {
        let [sign, images] = given.items() else { return None };
        Some(SlotSymmetry { images: each(images, slot)?, negative: sign.as_integer()? < 0 })
    };
    match value.args_of(Symbol::LIST) {
        Some([name @ Expr::String(_), rank, tableaux]) => {
            let tableaux = each(tableaux, |rows| each(rows, |row| each(row, slot)))?;
            let young = Young::of_rows(slot(rank)?.into(), &tableaux)?;
            Some(Kind::Young(Young { is_trace_free: text_of(name) != "young", ..young }))
        }
        Some(_) => each(value, generator).map(Kind::Generated),
        None => KINDS.into_iter().find(|(name, _)| *name == text_of(value)).map(|(_, kind)| kind),
    }
}

/// `"killing"`, or the slot and the vector that are orthogonal.
fn written_equation(equation: DeclaredEquation) -> (Symbol, Expr) {
    match equation {
        DeclaredEquation::Killing(vector) => (vector, Expr::string("killing")),
        DeclaredEquation::Orthogonal { tensor, slot, vector } => {
            (tensor, list([Expr::from(slot as i64), vector.into()]))
        }
    }
}

fn read_equation(tensor: Symbol, given: &Expr) -> Option<DeclaredEquation> {
    match given.items() {
        [own, Expr::Symbol(vector)] => {
            Some(DeclaredEquation::Orthogonal { tensor, slot: slot(own)?.into(), vector: *vector })
        }
        _ => (text_of(given) == "killing").then_some(DeclaredEquation::Killing(tensor)),
    }
}

fn unreadable(topic: &str) -> Error {
    refusal(format!("the stored declaration of `{topic}` cannot be read"))
}

impl Facts {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn iter(&self) -> impl Iterator<Item = (Topic, Option<Symbol>, &Expr)> {
        self.0.iter().map(|(&(topic, name), value)| (topic, name, value))
    }

    pub fn get(&self, topic: Topic, name: Option<Symbol>) -> Option<&Expr> {
        self.0.get(&(topic, name))
    }

    /// States a fact, in place of any on that subject.
    pub fn set(&mut self, topic: Topic, name: Option<Symbol>, value: Expr) {
        self.0.insert((topic, name), value);
    }

    pub fn forget(&mut self, topic: Topic) {
        self.0.remove(&(topic, None));
    }

    /// Says what `name` is: "constant", "function", "inert", "connection" or "metric".
    pub fn set_role(&mut self, name: Symbol, role: &str) {
        self.set(Topic::Kind, Some(name), Expr::string(role));
    }

    pub fn declare(&mut self, Declaration { head, meaning }: &Declaration) {
        match meaning {
            Meaning::Function => self.set_role(*head, "function"),
            Meaning::Inert => self.set_role(*head, "inert"),
            Meaning::Tensor { kind, lower } => {
                self.set(Topic::Kind, Some(*head), written_kind(kind));
                if let Some(lower) = lower {
                    let heights = lower.iter().map(|&is_lower| if is_lower { -1 } else { 1 });
                    self.set(Topic::Heights, Some(*head), list(heights));
                }
            }
        }
    }

    /// Adds the facts of `other`, unless one contradicts ours. A kind may refine another.
    pub fn join(&mut self, other: &Self) -> Result<()> {
        for (&(topic, name), new) in &other.0 {
            let rank = |facts: &Self| Some(facts.get(Topic::Heights, name)?.items().len());
            let refines = |new: &Expr, old: &Expr| {
                let kinds = read_kind(new).zip(read_kind(old)).filter(|_| topic == Topic::Kind);
                kinds.is_some_and(|(new, old)| new.refines(&old, rank(self).or(rank(other))))
            };
            match self.get(topic, name) {
                Some(old) if old == new || refines(old, new) => {}
                Some(old) if !refines(new, old) => {
                    let subject = name.map_or(topic.name(), Symbol::name);
                    let message =
                        format!("`{subject}` is {old} in one expression, but {new} in another");
                    return Err(refusal(message).with_help("give both the same declarations"));
                }
                _ => self.set(topic, name, new.clone()),
            }
        }
        Ok(())
    }

    /// What the reader of another text should know.
    pub fn hints(&self) -> Hints {
        let mut hints = Hints::default();
        for (_, name, value) in self.iter().filter(|(topic, ..)| *topic == Topic::Kind) {
            match (name, read_kind(value), text_of(value)) {
                (Some(name), Some(kind), _) => hints.add_tensor(name, kind.swap_changes_sign()),
                (Some(name), _, "metric") => hints.add_tensor(name, Some(false)),
                (Some(name), _, role) => hints.roles.extend(role.parse().map(|role| (name, role))),
                (None, ..) => {}
            }
        }
        hints
    }

    /// A list of `{topic, value}` and `{topic, name, value}`.
    pub fn to_expr(&self) -> Expr {
        list(self.iter().map(|(topic, name, value)| {
            let subject = [Expr::string(topic.name())].into_iter().chain(name.map(Expr::from));
            list(subject.chain([value.clone()]))
        }))
    }

    pub fn from_expr(all: &Expr) -> Result<Self> {
        let fact = |fact: &Expr| {
            let (topic, name, value) = match fact.items() {
                [topic, value] => (text_of(topic), None, value),
                [topic, Expr::Symbol(name), value] => (text_of(topic), Some(*name), value),
                _ => return Err(unreadable(&fact.to_string())),
            };
            let known = TOPICS.iter().find(|known| known.1 == topic);
            Ok(((known.ok_or_else(|| unreadable(topic))?.0, name), value.clone()))
        };
        let facts = Self(all.items().iter().map(fact).collect::<Result<_>>()?);
        Preamble::default().with_facts(&facts).map(|_| facts)
    }
}

impl Preamble {
    pub fn facts(&self) -> Facts {
        // A new field must be a fact, or be left out here.
        let Self {
            bundles,
            heads: _,
            reserved: _,
            metric,
            connections,
            constants,
            riemann_sign,
            ricci_sign,
            level,
            curvature_relations,
            templates: _,
            values: _,
            measured_dimension: _,
            signature,
            curvature_letters: _,
            is_typeset,
            rulings,
            metric_names,
            perturbations,
            parameter,
            rules,
        } = self;
        let bundle = |Bundle { name, dimension, indices }: &Bundle| {
            list([(*name).into(), list(indices.clone())].into_iter().chain(dimension.clone()))
        };
        let mut facts = Facts::default();
        for (topic, value) in [
            (Topic::Dimension, self.dimension().cloned()),
            (Topic::Sign, metric.as_ref().map(|it| &it.sign).or(signature.as_ref()).cloned()),
            (Topic::RiemannSign, riemann_sign.clone()),
            (Topic::RicciSign, ricci_sign.clone()),
            (Topic::Level, level.clone()),
            (Topic::CurvatureRelations, curvature_relations.clone()),
            (Topic::Bundles, (!bundles.is_empty()).then(|| list(bundles.iter().map(bundle)))),
            (Topic::Metric, metric.as_ref().map(|it| list([it.name, it.derivative, it.index]))),
            (Topic::Parameter, parameter.map(Expr::from)),
            (Topic::Typeset, is_typeset.then(|| 1.into())),
        ] {
            facts.0.extend(value.map(|value| ((topic, None), value)));
        }
        self.declarations().iter().for_each(|declaration| facts.declare(declaration));
        constants.iter().for_each(|&name| facts.set_role(name, "constant"));
        connections.iter().for_each(|&name| facts.set_role(name, "connection"));
        metric_names.iter().for_each(|&name| facts.set_role(name, "metric"));
        for (field, name) in perturbations {
            let head = field.as_symbol().or(field.head());
            facts.set(Topic::Perturbation, head, list([field.clone(), (*name).into()]));
        }
        for (head, own) in
            self.declared_equations().into_iter().map(written_equation).into_group_map()
        {
            facts.set(Topic::Equations, Some(head), list(own));
        }
        for (owner, own) in rules.iter().cloned().into_group_map() {
            facts.set(Topic::Rules, owner, list(own));
        }
        if let Some(rulings) = rulings.get() {
            for (&(name, role), reason) in rulings {
                let has = |role| rulings.contains_key(&(name, role));
                let is_shown = match role {
                    NameRole::Tensor => !has(NameRole::Function),
                    NameRole::Function => !has(NameRole::Tensor) && !has(NameRole::Field),
                    NameRole::Constant => {
                        matches!(reason, Reason::Declared | Reason::Usual)
                            && !has(NameRole::Tensor)
                            && !has(NameRole::Function)
                    }
                    _ => false,
                };
                if is_shown {
                    facts.set(Topic::Shown, Some(name), Expr::string(&role.to_string()));
                }
            }
        }
        facts
    }

    /// These definitions, with `facts` in place of the declarations.
    pub fn with_facts(&self, facts: &Facts) -> Result<Self> {
        let whole = |topic| facts.get(topic, None).cloned();
        let mut new = Self {
            riemann_sign: whole(Topic::RiemannSign),
            ricci_sign: whole(Topic::RicciSign),
            level: whole(Topic::Level),
            curvature_relations: whole(Topic::CurvatureRelations),
            parameter: whole(Topic::Parameter).and_then(|name| name.as_symbol()),
            templates: self.templates.clone(),
            values: self.values.clone(),
            measured_dimension: whole(Topic::Dimension),
            signature: whole(Topic::Sign),
            curvature_letters: self.curvature_letters.clone(),
            is_typeset: whole(Topic::Typeset).is_some(),
            ..Self::default()
        };
        let mut rulings = Rulings::default();
        for (topic, name, value) in facts.iter() {
            let unreadable = || unreadable(topic.name());
            match (topic, name) {
                (Topic::Bundles, _) => {
                    let bundles = value.items().iter().map(read_bundle).collect::<Option<_>>();
                    new.bundles = Arc::new(bundles.ok_or_else(unreadable)?);
                }
                (Topic::Metric, _) => {
                    let [name, derivative, index] = symbols(value)
                        .and_then(|all| all.try_into().ok())
                        .ok_or_else(unreadable)?;
                    let sign = whole(Topic::Sign).ok_or_else(unreadable)?;
                    new.metric = Some(DeclaredMetric { name, derivative, sign, index });
                }
                (Topic::Kind, Some(name)) => new.add_name(name, value, facts)?,
                (Topic::Perturbation, _) => match value.items() {
                    [field, Expr::Symbol(name)] => new.perturbations.push((field.clone(), *name)),
                    _ => return Err(unreadable()),
                },
                (Topic::Rules, _) => {
                    new.rules.extend(value.items().iter().map(|it| (name, it.clone())))
                }
                (Topic::Shown, Some(name)) => {
                    let role = text_of(value).parse().unwrap_or(NameRole::Tensor);
                    rulings.insert((name, role), Reason::Declared);
                }
                _ => {}
            }
        }
        // An option may have overridden the manifold's dimension.
        if let Some((manifold, dimension)) =
            new.manifold().map(|it| it.name).zip(whole(Topic::Dimension))
        {
            let own = Arc::make_mut(&mut new.bundles).iter_mut().filter(|it| it.name == manifold);
            own.for_each(|manifold| manifold.dimension = Some(dimension.clone()));
        }
        new.rulings = Arc::new(rulings.into());
        Ok(new)
    }

    fn add_name(&mut self, name: Symbol, kind: &Expr, facts: &Facts) -> Result<()> {
        let [heights, equations] =
            [Topic::Heights, Topic::Equations].map(|topic| facts.get(topic, Some(name)));
        let meaning = match text_of(kind) {
            "function" => Meaning::Function,
            "inert" => Meaning::Inert,
            "constant" => {
                self.constants.insert_mut(name);
                return Ok(());
            }
            "metric" => {
                self.metric_names.push(name);
                return Ok(());
            }
            "connection" if self.metric.as_ref().is_some_and(|it| it.derivative == name) => {
                return Err(declared_twice(name));
            }
            "connection" => {
                self.connections.insert_mut(name);
                return Ok(());
            }
            _ => Meaning::Tensor {
                kind: read_kind(kind).ok_or_else(|| unreadable(name.name()))?,
                lower: heights.map(|all| all.items().iter().map(|it| *it == (-1).into()).collect()),
            },
        };
        let mut head = DeclaredHead::new(name, meaning);
        if let Some(all) = equations {
            head.equations =
                each(all, |it| read_equation(name, it)).ok_or_else(|| unreadable(name.name()))?;
        }
        self.add_head(head)
    }
}

fn symbols(list: &Expr) -> Option<Vec<Symbol>> {
    each(list, Expr::as_symbol)
}

/// `{name, {indices}}`, and lastly the dimension if it is a manifold.
fn read_bundle(given: &Expr) -> Option<Bundle> {
    let [name, indices, dimension @ ..] = given.items() else { return None };
    let dimension = dimension.first().cloned();
    Some(Bundle { name: name.as_symbol()?, dimension, indices: symbols(indices)? })
}

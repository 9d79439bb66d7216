//! Which names in a text belong to its one metric and connection.
//!
//! A declaration decides it. Otherwise `g` and `CD` are taken if they occur, and else the names
//! that xTensor's rule reveals: `Riemanncd` belongs to `cd`, and `epsilonmet` to `met`. The objects
//! of any further metric or connection are inert, so that two are never merged.

use itertools::Itertools;

use crate::declaration::{Declaration, Meaning};
use crate::engine::option::word;
use crate::engine::options::{PERTURBATIONS, WEIGHTS};
use crate::error::{Error, ErrorKind, Result, refusal};
use crate::expr::{Expr, Symbol};
use crate::notice::{Notice, Remarks};
use crate::text::preamble::Preamble;
use crate::vocabulary::{
    Inventory, Mention, Role, STEMS, Usage, Vocabulary, curvature_name, glue, names_a_derivative,
    names_a_metric, owner,
};

const G: Symbol = Symbol::letter(b'g');
const R: Symbol = Symbol::letter(b'R');

/// What is known before the expression is looked at.
pub struct Naming<'a> {
    pub preamble: &'a Preamble,
    pub declared: Vec<Declaration>,
    /// The heads that the options call metrics.
    pub metrics: Vec<Symbol>,
    pub dimension: Option<i64>,
}

/// A use of a name, and the derivative or metric to which it belongs.
type Owned<'a> = (&'a Mention, Symbol);

impl Naming<'_> {
    pub fn vocabulary(self, inventory: &Inventory, notices: &mut Remarks) -> Result<Vocabulary> {
        let free = inventory.mentions.iter().filter(|seen| !self.is_taken(seen)).collect_vec();
        let of_connections = self.of_connections(&free);
        let derivative = self.derivative(&free, &of_connections);
        let is_curved = !of_connections.is_empty() || free.iter().any(|seen| is_unowned(seen));
        let of_metrics = self.of_metrics(&free);
        let metric = self.metric(&of_metrics, is_curved);
        refuse_torsion(&free, &of_connections, derivative)?;

        let mut vocabulary = self.heads(&free, metric, derivative)?;
        let other_metrics =
            of_metrics.iter().filter(|(_, its)| *its != metric && !self.metrics.contains(its));
        let other_connections = of_connections.iter().filter(|(_, its)| *its != derivative);
        for (seen, _) in other_metrics.chain(other_connections) {
            if seen.usage == Usage::CommandMetric {
                continue;
            }
            notices.add(Notice::OtherGeometry, Some(&seen.within));
            if vocabulary.meaning(seen.name).is_none() {
                vocabulary.declared.push(Declaration { head: seen.name, meaning: Meaning::Inert });
            }
        }
        if self.preamble.metric.is_none() && !inventory.has(derivative, Usage::Operator) {
            doubt_derivative(&of_connections, derivative, notices);
        }
        let has_stems = free.iter().any(|seen| matches!(curvature(seen), Some((_, None))));
        let has_r = free.iter().any(|seen| seen.name == R && seen.usage != Usage::Bare);
        if has_stems && !has_r && free.iter().any(|seen| seen.name == R) {
            doubt("`R` is a constant; write the scalar curvature as `R[]`".into(), notices);
        }
        self.doubt_bare_fields(inventory, &vocabulary, notices);
        self.add_other_indices(inventory, &mut vocabulary);
        Ok(vocabulary)
    }

    /// A `phi` beside `phi[]` has more likely lost its brackets than is another thing.
    fn doubt_bare_fields(
        &self,
        inventory: &Inventory,
        vocabulary: &Vocabulary,
        notices: &mut Remarks,
    ) {
        let bare = inventory.mentions.iter().filter(|seen| {
            seen.within.as_symbol() == Some(seen.name)
                && !self.preamble.is_typeset
                && inventory.has(seen.name, Usage::Tensor(0))
                && !self.preamble.constants.contains(&seen.name)
                && !vocabulary.has_role(seen.name)
                && inventory.has_symbol_outside(seen.name, names_fields)
        });
        for Mention { name, .. } in bare {
            doubt(
                format!(
                    "`{name}` is a constant beside the field `{name}[]`; add the brackets, or rename it"
                ),
                notices,
            );
        }
    }

    fn is_declared(&self, name: Symbol) -> bool {
        self.declared.iter().any(|known| known.head == name)
    }

    fn is_taken(&self, seen: &Mention) -> bool {
        self.is_declared(seen.name)
            || seen.usage == Usage::Bare && self.preamble.constants.contains(&seen.name)
    }

    /// Curvature and torsion, then derivatives.
    fn of_connections<'a>(&self, free: &[&'a Mention]) -> Vec<Owned<'a>> {
        let of_tensor =
            |seen: &Mention| curvature(seen).map_or_else(|| torsion(seen), |(_, of)| of);
        let mut owned =
            free.iter().filter_map(|&seen| Some((seen, of_tensor(seen)?))).collect_vec();
        for &seen in free.iter().filter(|seen| seen.usage == Usage::Operator) {
            if names_a_derivative(seen.name)
                || owned.iter().any(|(_, derivative)| *derivative == seen.name)
                || self.preamble.connections.contains(&seen.name)
                || self.preamble.metric.as_ref().is_some_and(|g| g.derivative == seen.name)
            {
                owned.push((seen, seen.name));
            }
        }
        owned
    }

    fn derivative(&self, free: &[&Mention], owned: &[Owned]) -> Symbol {
        if let Some(metric) = &self.preamble.metric {
            return metric.derivative;
        }
        // `R[]` and `RicciScalarcd[]` in one expression are two things.
        let has_unowned = free.iter().any(|s| is_unowned(s) && s.usage != Usage::PlainLabel);
        let rivals_unowned = |derivative| {
            let roles = owned.iter().filter(|(_, its)| *its == derivative);
            let mut roles = roles.filter_map(|(seen, _)| curvature(seen));
            has_unowned
                && roles.any(|(role, _)| {
                    matches!(role, Role::Riemann | Role::Ricci | Role::RicciScalar | Role::Weyl)
                })
        };
        let is_metrics = |d: &Symbol| !self.preamble.connections.contains(d) && d.name() != "PD";
        let found = || owned.iter().map(|(_, derivative)| *derivative).filter(is_metrics);
        let unused = std::iter::successors(Some(Symbol::CD), |&name| Some(glue("LC", name)));
        let usual = found().find(|&derivative| derivative == Symbol::CD);
        let other = found().find(|&derivative| !rivals_unowned(derivative));
        usual.or(other).into_iter().chain(unused).find(is_metrics).expect("the names are endless")
    }

    fn of_metrics<'a>(&self, free: &[&'a Mention]) -> Vec<Owned<'a>> {
        let evident = |seen: &Mention| match seen.usage {
            Usage::LabelMetric | Usage::CommandMetric => Some(seen.name),
            Usage::Tensor(2) if names_a_metric(seen.name) => Some(seen.name),
            Usage::Tensor(rank) => owner("epsilon", seen.name).filter(|&metric| {
                names_a_metric(metric) || self.dimension.map_or(rank > 2, |d| d == rank as i64)
            }),
            _ => None,
        };
        let metrics = free.iter().filter_map(|seen| evident(seen)).collect_vec();
        let has_epsilon = free.iter().any(|s| evident(s).is_some_and(|metric| metric != s.name));
        let of = |seen: &Mention| match seen.usage {
            Usage::Tensor(2) if metrics.contains(&seen.name) => Some(seen.name),
            // The paper's `epsilon` and `epsilonh` in one expression are two things.
            Usage::Tensor(_) if seen.name.name() == "epsilon" => {
                Some(self.preamble.metric.as_ref().map_or(G, |metric| metric.name))
                    .filter(|_| has_epsilon && self.metrics.is_empty() && !self.is_declared(G))
            }
            _ => evident(seen),
        };
        free.iter().filter_map(|&seen| Some((seen, of(seen)?))).collect()
    }

    /// `is_curved` says whether there are tensors, of which a label's metric may not be the metric.
    fn metric(&self, owned: &[Owned], is_curved: bool) -> Symbol {
        let found = owned.iter().filter(|(seen, metric)| {
            !self.is_declared(*metric)
                && (seen.usage != Usage::LabelMetric || !is_curved || names_a_metric(*metric))
        });
        let has_only_labels = owned.iter().all(|(seen, _)| seen.usage == Usage::LabelMetric);
        // A tensor that only a label shows to be a metric is no further evidence.
        let is_evidence = |(seen, metric): &&Owned| {
            seen.usage != Usage::Tensor(2) || seen.name != *metric || names_a_metric(*metric)
        };
        let found = found.filter(is_evidence).map(|(_, metric)| *metric).unique().collect_vec();
        let declared = self.preamble.metric.as_ref().map(|metric| metric.name);
        let usual = found.iter().find(|&&metric| metric == G);
        let evident = found.first().filter(|_| found.len() == 1 || has_only_labels && !is_curved);
        let unused = std::iter::successors(Some(G), |&name| Some(glue("metric", name)));
        let mut unused = unused.filter(|&name| {
            !self.is_declared(name) && owned.iter().all(|(_, metric)| *metric != name)
        });
        let known = declared.or(usual.or(self.metrics.first()).or(evident).copied());
        known.or_else(|| unused.next()).expect("the names are endless")
    }

    fn heads(&self, free: &[&Mention], metric: Symbol, derivative: Symbol) -> Result<Vocabulary> {
        let mut vocabulary = Vocabulary::of(metric, derivative);
        // A result may need any of xTensor's names, but can do without the paper's.
        let is_needed = |head: Symbol| !Vocabulary::is_papers(head) && head.name() != "delta";
        let heads = &mut vocabulary.heads;
        if let Some((head, _)) = heads.iter().find(|(h, _)| self.is_declared(*h) && is_needed(*h)) {
            return Err(refusal(format!(
                "`{head}` cannot be declared: it belongs to the metric `{metric}` and its \
                 derivative `{derivative}`"
            ))
            .with_help("choose another name"));
        }
        // A metric or derivative may itself be called `C` or `W`.
        let own = [(metric, Role::Metric), (derivative, Role::Derivative)];
        heads.retain(|entry| {
            let is_own = own.iter().any(|(head, _)| *head == entry.0);
            own.contains(entry) || !is_own && !self.metrics.contains(&entry.0)
        });
        for &alias in self.metrics.iter().filter(|&&alias| alias != metric) {
            heads.extend([(alias, Role::Metric), (glue("epsilon", alias), Role::Epsilon)]);
        }
        let mut has_stems = false;
        for seen in free {
            match curvature(seen) {
                Some((_, None)) => has_stems |= !Vocabulary::is_papers(seen.name),
                Some((role, Some(its))) if its == derivative => heads.push((seen.name, role)),
                _ => {}
            }
        }
        let stems = STEMS.iter().rev().filter(|_| has_stems);
        let stems = stems.map(|&(stem, role)| (Symbol::new(stem), role));
        let heads = stems.chain(heads.iter().copied()).unique();
        Ok(Vocabulary {
            heads: heads.filter(|&(head, _)| !self.is_declared(head)).collect(),
            metric: Some(metric),
            declared: self.declared.clone(),
            equations: self.preamble.declared_equations(),
            constants: self.preamble.constants.iter().copied().collect(),
            ..vocabulary
        })
    }

    fn add_other_indices(&self, inventory: &Inventory, vocabulary: &mut Vocabulary) {
        let bare = inventory.mentions.iter().filter(|seen| seen.usage == Usage::Bare);
        let names = inventory.indices.iter().copied().chain(bare.map(|seen| seen.name));
        let used = names.filter(|&name| self.preamble.is_other_index(name));
        let others = self.preamble.other_indices().chain(used);
        vocabulary.other_indices = others.unique().collect();
        // The dummies of a result must not look like them.
        let is_letter = |index: &Symbol| matches!(index.name().as_bytes(), [b'a'..=b'z']);
        if vocabulary.other_indices.iter().any(is_letter) {
            vocabulary.dummy_prefix = self.preamble.first_index().map(|index| index.to_string());
        }
    }
}

/// Whether `node` is an option of a command whose rules name fields without their brackets.
fn names_fields(node: &Expr) -> bool {
    let name = node.args_of(Symbol::RULE).and_then(<[_]>::first).map_or("", word);
    [&PERTURBATIONS, &WEIGHTS].iter().any(|option| option.name == name)
}

/// The role and the derivative of a name that follows xTensor's rule and is used accordingly.
fn curvature(seen: &Mention) -> Option<(Role, Option<Symbol>)> {
    let rank = match seen.usage {
        Usage::Tensor(rank) => rank,
        Usage::Bare => 0,
        _ => return None,
    };
    curvature_name(seen.name).filter(|(role, _)| role.rank() == rank)
}

fn torsion(seen: &Mention) -> Option<Symbol> {
    (seen.usage == Usage::Tensor(3)).then(|| owner("Torsion", seen.name))?
}

/// Whether this is curvature whose name shows no connection, as `R[a,b]` and `RInv[3,2]`.
fn is_unowned(seen: &Mention) -> bool {
    match seen.usage {
        Usage::PlainLabel => true,
        Usage::Tensor(_) if Vocabulary::is_papers(seen.name) => seen.name.name() != "epsilon",
        _ => matches!(curvature(seen), Some((_, None))),
    }
}

/// With torsion, Riemann loses symmetries and derivatives commute otherwise.
fn refuse_torsion(free: &[&Mention], owned: &[Owned], derivative: Symbol) -> Result<()> {
    let is_torsion = |seen: &Mention| {
        torsion(seen) == Some(derivative)
            || seen.usage == Usage::Tensor(3) && seen.name.name() == "Torsion"
    };
    let Some(torsion) = free.iter().find(|seen| is_torsion(seen)) else { return Ok(()) };
    if owned.iter().any(|(seen, its)| *its == derivative && !is_torsion(seen))
        || free.iter().any(|seen| is_unowned(seen) || seen.usage == Usage::LabelMetric)
    {
        let name = torsion.name;
        let message = format!("`{name}` shows a connection with torsion, which is not supported");
        return Err(Error::new(ErrorKind::Undefined, message).at(torsion.within.offset()).with_help(
            "write the curvature and derivatives of the connection without torsion, and give the \
             torsion another name",
        ));
    }
    Ok(())
}

/// `WeylDual` follows xTensor's rule, but `Dual` is hardly a derivative.
fn doubt_derivative(owned: &[Owned], derivative: Symbol, notices: &mut Remarks) {
    let name = derivative.name().to_lowercase();
    let is_likely = name.chars().count() <= 2
        || ["cd", "cov", "nabla", "del"].iter().any(|part| name.contains(part));
    let tensors =
        owned.iter().filter(|(seen, its)| *its == derivative && curvature(seen).is_some());
    if let (false, Some(head)) = (is_likely, tensors.map(|(seen, _)| seen.name).next()) {
        let text = format!(
            "`{head}` is curvature of a derivative `{derivative}`; declare the metric or the tensor"
        );
        doubt(text, notices);
    }
}

/// Says how an ambiguous spelling was read.
pub fn doubt(reading: String, notices: &mut Remarks) {
    notices.say(Notice::Ambiguous, &reading);
}

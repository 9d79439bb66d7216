//! Cadabra's property declarations. One that we cannot honour withholds the names that it is about.

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::super::super::{abridged, syntax_error};
use super::super::evidence::Seen;
use super::super::layout::is_among;
use super::super::scanner::Scanner;
use super::objects::{Object, items, list, words};
use super::ranges::{self, Ranges};
use crate::declaration::Kind;
use crate::error::Result;
use crate::expr::{Expr, Symbol};
use crate::text::{NameRole, characters};

/// These change only how Cadabra prints, sorts or counts, or restate what every tensor does.
const IDLE: &str = "LaTeXForm SortOrder Commuting SelfCommuting CommutingAsProduct Weight \
    WeightInherit";

#[derive(Default)]
pub struct Properties<'a> {
    pub ranges: Ranges<'a>,
    pub has_any: bool,
    /// The symmetry of each tensor, and the number of indices with which it was declared.
    pub tensors: FxHashMap<Symbol, (Kind, Option<usize>)>,
    /// The tensors that are `Traceless`, and so far have no symmetry.
    pub only_traceless: FxHashSet<Symbol>,
    /// The names that have a `Depends`.
    pub fields: FxHashSet<Symbol>,
    /// The scalars that stand for something else, as an `ImaginaryI` does.
    pub scalars: FxHashMap<Symbol, Expr>,
    /// The name of the one `Metric`, `RiemannTensor` and so on.
    pub holders: FxHashMap<&'a str, Symbol>,
    pub has_delta: bool,
    /// Whether `EpsilonTensor` has the argument `metric`.
    pub epsilon_has_metric: bool,
    pub signature: Option<i64>,
    /// The commands and words that have a property that was refused.
    withheld: FxHashMap<&'a str, &'a str>,
}

/// The arguments of a property, each with its key.
pub type KeyedArguments<'a> = [(&'a str, &'a str)];

fn parts(declaration: &str) -> (&str, &str, Vec<(&str, &str)>) {
    let (objects, property) = declaration.split_once("::").unwrap_or_default();
    let property = property.trim().trim_end_matches(':');
    let (name, arguments) = property.split_once('(').unwrap_or((property, ""));
    let arguments = items(arguments.strip_suffix(')').unwrap_or(arguments));
    let keyed = arguments.map(|item| item.split_once('=').unwrap_or(("", item)));
    (objects, name.trim(), keyed.map(|(key, value)| (key.trim(), value.trim())).collect())
}

impl<'a> Properties<'a> {
    /// Carries out a declaration, and says whether it can change an answer.
    pub fn declare(&mut self, declaration: &'a str, scanner: &mut Scanner<'a>) -> Result<bool> {
        let (start, (objects, property, arguments)) = (scanner.at, parts(declaration));
        self.has_any = true;
        if is_among(property, IDLE) || property == "Integer" && arguments.is_empty() {
            return Ok(false);
        }
        let objects = list(objects).collect_vec();
        for &written in &objects {
            let declared = match property {
                "Indices" | "Integer" => {
                    self.index(written, property, &arguments, objects.len() > 1, scanner)
                }
                _ => scanner.object(written).and_then(|object| match property {
                    "Depends" => self.field(&object, scanner),
                    "SatisfiesBianchi" => self.bianchi(&object, scanner),
                    _ if object.operand.is_some() => None,
                    "Symmetric" | "AntiSymmetric" | "DAntiSymmetric" | "Traceless"
                    | "TableauSymmetry" => self.symmetry(&object, property, &arguments, scanner),
                    // The first is the metric's. A later one only has its symmetries.
                    "RiemannTensor" | "WeylTensor"
                        if self
                            .holders
                            .get(property)
                            .is_some_and(|first| *first != object.name) =>
                    {
                        self.symmetry(&object, property, &arguments, scanner)
                    }
                    _ => self.geometry(&object, property, &arguments, start, scanner),
                }),
            };
            if declared.is_some() {
                continue;
            }
            let (_, whole) = declaration.split_once("::").unwrap_or_default();
            let what =
                format!("the property `{}` of `{}`", abridged(whole.trim()), abridged(written));
            // Without a further identity, an answer is longer but has the same value.
            if is_among(property, "SatisfiesBianchi Depends")
                || (property, written.split(['_', '^']).next()) == ("Traceless", Some("R"))
            {
                scanner.doubt(start, format!("{what} is not used"));
                continue;
            }
            return Err(syntax_error(format!("{what} is not supported"), start)
                .with_help("Invar knows commuting tensors of one metric, on one manifold"));
        }
        Ok(!is_among(property, "Indices Depends Coordinate Symbol Derivative PartialDerivative"))
    }

    /// Notes a declaration that was refused. Says whether it is only about the names that it has.
    pub fn withhold(&mut self, declaration: &'a str) -> bool {
        let (objects, property, _) = parts(declaration);
        list(objects).all(|object| {
            // `\nabla_{a}{v_{b}}::Symmetric` is about `v`, and `\bar{#}::Accent` about `\bar`.
            let names = words(object).filter(|&(at, _)| !object[..at].contains(['_', '^']));
            let inner = object.rsplit_once("}{").and_then(|(_, inner)| words(inner).next());
            let name = inner.or(names.last());
            let is_named = name.is_some_and(|(_, name)| !object.contains(&format!("{name}?")));
            self.withheld.extend(name.map(|(_, name)| (name, property)));
            is_named
        })
    }

    /// Refuses an expression that has a name whose property was refused.
    pub fn check_withheld(&self, text: &str, start: usize) -> Result<()> {
        let mut words = words(if self.withheld.is_empty() { "" } else { text });
        let found = words.find_map(|(at, word)| {
            // In a script, `ab` is two indices.
            let is_script = text[..at].ends_with("_{") || text[..at].ends_with("^{");
            let letters = (0..word.len()).filter(|_| is_script).filter_map(|at| word.get(at..=at));
            Some((
                at,
                [word].into_iter().chain(letters).find_map(|w| self.withheld.get_key_value(w))?,
            ))
        });
        found.map_or(Ok(()), |(at, (name, property))| {
            let (name, property) = (abridged(name), abridged(property));
            Err(syntax_error(
                format!("the property `{property}` of `{name}` was refused"),
                start + at,
            ))
        })
    }

    fn index(
        &mut self,
        written: &'a str,
        property: &str,
        arguments: &KeyedArguments<'a>,
        is_listed: bool,
        scanner: &mut Scanner<'a>,
    ) -> Option<()> {
        let (_, word) = words(written).next()?;
        let letter = match characters::tex_letter(word) {
            Some(letter) => Symbol::new(&letter.to_string()),
            // Our scripts hold letters, so an index such as `aa` would be read as two.
            None if word.len() > 1 && word.is_ascii() && !word.starts_with('\\') => return None,
            None => scanner.index_letter(written)?.0,
        };
        let (mut set, mut range) = ("", None);
        for &(key, value) in arguments {
            match (property, key) {
                ("Indices", "" | "name") => set = value.trim_matches('"'),
                ("Indices", "position") => {}
                ("Indices", "parent") => scanner.doubt(
                    scanner.at,
                    format!("a subspace of `{value}` is taken as a manifold of its own"),
                ),
                ("Indices", "values") if value.contains("..") => {
                    range = Some(ranges::length(list(value).exactly_one().ok()?)?)
                }
                ("Indices", "values") => {
                    let values = list(value).filter_map(|value| scanner.object(value));
                    self.ranges.values.extend(values.map(|value| value.name));
                    range = Some((list(value).count() as i64).into());
                }
                ("Integer", "" | "range") => range = Some(ranges::length(value)?),
                _ => return None,
            }
        }
        if property == "Indices" {
            self.ranges.add_index(letter, set);
            scanner.evidence.note(letter, Seen::Index);
            if !scanner.hints.roles.contains(&(letter, NameRole::Index)) {
                scanner.hints.roles.push((letter, NameRole::Index));
            }
        }
        range.into_iter().for_each(|range| self.ranges.add_range(letter, range, is_listed));
        Some(())
    }

    fn field(&mut self, object: &Object, scanner: &mut Scanner) -> Option<()> {
        let is_new = self.fields.insert(object.name);
        if object.rank.is_none_or(|rank| rank == 0) && object.name.name() != "g" {
            scanner.evidence.note(object.name, Seen::Field);
        }
        if is_new && object.rank == Some(0) && !is_among(object.name.name(), "R g") {
            scanner.hints.roles.push((object.name, NameRole::Field));
        }
        Some(())
    }

    /// The objects of the one metric, and the scalars that are not constants.
    fn geometry(
        &mut self,
        &Object { name, rank, .. }: &Object,
        property: &'a str,
        arguments: &KeyedArguments,
        start: usize,
        scanner: &mut Scanner,
    ) -> Option<()> {
        for &(key, value) in arguments {
            match (property, key) {
                ("Metric" | "InverseMetric", "signature") => {
                    let sign = value.replace(' ', "").parse().ok();
                    self.signature = Some(sign.filter(|sign: &i64| matches!(sign, 1 | -1))?);
                }
                ("Metric" | "InverseMetric", "") => {
                    scanner.doubt(start, "this argument is not used; write `signature=-1`")
                }
                ("EpsilonTensor", "metric") => self.epsilon_has_metric = true,
                ("EpsilonTensor", "delta") | ("Determinant", "") => {}
                _ => return None,
            }
        }
        (!self.tensors.contains_key(&name)).then_some(())?;
        let role = if property == "InverseMetric" { "Metric" } else { property };
        let mut is_only = || *self.holders.entry(role).or_insert(name) == name;
        let alias = match (role, name.name(), rank) {
            ("Metric", _, None | Some(2)) if is_only() => "g",
            ("KroneckerDelta", ..) => {
                self.has_delta = true;
                if scanner.aliases.contains_key(&name) || name.name() == "g" && rank == Some(2) {
                    return Some(());
                }
                "δ"
            }
            ("EpsilonTensor", ..) if is_only() => {
                self.ranges.of_epsilon = rank.map(|rank| (rank as i64).into());
                "ϵ"
            }
            ("WeylTensor", _, None | Some(4)) if is_only() => "Weyl",
            ("RiemannTensor", "R", None | Some(4)) if is_only() => return Some(()),
            // Cadabra gives such a tensor the cyclic identity too, but does not tie it to the metric.
            ("RiemannTensor", _, None | Some(4)) if is_only() => {
                scanner.doubt(start, format!("`{name}` is the Riemann tensor of the metric"));
                "Riem"
            }
            ("Derivative", "nabla", _) | ("Derivative" | "PartialDerivative", "partial", _) => {
                return Some(());
            }
            ("Derivative", ..) if is_only() && !scanner.text.contains(r"\nabla") => {
                scanner.doubt(start, format!("`{name}` is the covariant derivative of the metric"));
                "CD"
            }
            ("Coordinate" | "Symbol", ..) => {
                self.ranges.values.extend((rank == Some(0)).then_some(name));
                return Some(());
            }
            ("ImaginaryI", _, Some(0)) => {
                self.scalars.insert(name, Symbol::I.into());
                return Some(());
            }
            ("Determinant", _, Some(0)) => {
                let [(_, matrix)] = arguments else { return None };
                let (metric, indices) = matrix.split_once('_')?;
                let own = self.holders.get("Metric").map_or("g", |metric| metric.name());
                (metric == own && !indices.contains('^')).then_some(())?;
                self.scalars.insert(name, Expr::call(Symbol::new("Detg"), Vec::new()));
                return Some(());
            }
            _ => return None,
        };
        scanner.aliases.insert(name, Symbol::new(alias));
        Some(())
    }
}

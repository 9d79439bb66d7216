//! Cadabra's property declarations, and its algorithms that keep the value.

use std::sync::Arc;

use itertools::Itertools;

use super::super::{abridged, syntax_error};
use super::evidence::Seen;
use super::scanner::Scanner;
use crate::declaration::{Kind, SlotSymmetry};
use crate::error::Result;
use crate::expr::{Expr, Symbol};
use crate::text::parse;

const IDLE_ALGORITHMS: &str = "canonicalise sort_product sort_sum rename_dummies distribute \
    collect_terms collect_factors meld young_project_product young_project_tensor product_rule \
    eliminate_metric eliminate_kronecker expand_power unwrap simplify factor_in factor_out \
    expand_delta epsilon_to_delta display print";

/// A declared object: its name, and the number of its indices.
type Object = (Symbol, usize);

impl Scanner<'_> {
    /// Carries out the declaration or algorithm that comes next, and says whether there was one.
    pub fn cadabra_statement(&mut self) -> Result<bool> {
        let (start, rest) = (self.at, self.rest());
        let end = statement_end(rest);
        let statement = &rest[..end];
        let word = statement.trim_start_matches('@');
        let (word, after) = word.split_at(
            word.find(|c: char| !c.is_ascii_alphabetic() && c != '_').unwrap_or(word.len()),
        );
        if let Some((objects, property)) = statement.split_once("::") {
            let objects = self.objects(start + objects.len())?;
            let (name, arguments) = property.split_once('(').unwrap_or((property, ""));
            let arguments = arguments.trim_end().strip_suffix(')').unwrap_or(arguments);
            self.declare(&objects, name.trim(), arguments, start)?;
        } else if !after.starts_with(['(', '!']) || word.len() < 5 && word != "meld" {
            return Ok(false);
        } else if !IDLE_ALGORITHMS.split(' ').any(|idle| idle == word) {
            return Err(syntax_error(
                format!("Cadabra's `{}` is not carried out", abridged(word)),
                start,
            )
            .with_help("state an equation with `--given`, or define a tensor with `:=`"));
        }
        self.at = start + end;
        Ok(true)
    }

    /// The objects before the `::` at `end`.
    fn objects(&mut self, end: usize) -> Result<Vec<Object>> {
        let mut objects = Vec::new();
        while self.at < end {
            if let [b'{' | b'}' | b',' | b'#' | b'(' | b')' | b'?' | b'0'..=b'9', ..] = self.ahead()
            {
                self.at += 1;
                continue;
            }
            let name = match self.command() {
                _ if self.at >= end => break,
                name @ ("nabla" | "partial") => {
                    self.at += 1 + name.len();
                    Symbol::new(name)
                }
                _ => self.base()?.ok_or_else(|| self.unexpected())?.symbol(),
            };
            let is_any = self.eat("_{#}") || self.eat("^{#}");
            let rows = if is_any { Vec::new() } else { self.scripts(0)?.rows };
            objects.push((name, rows.iter().map(|row| row.letters().count()).sum()));
        }
        Ok(objects)
    }

    fn declare(
        &mut self,
        objects: &[Object],
        property: &str,
        arguments: &str,
        start: usize,
    ) -> Result<()> {
        let unsupported = |what: String| {
            syntax_error(format!("{what} is not supported"), start)
                .with_help("Invar knows commuting tensors of one metric, on one manifold")
        };
        if property == "Indices" && std::mem::replace(&mut self.has_index_set, true) {
            self.doubt(start, "all sets of indices are taken to be of one manifold");
        }
        for &(name, rank) in objects {
            let mut alias = |to: &str| self.aliases.extend([(name, Symbol::new(to))]);
            match (property, rank) {
                ("Indices", _) => self.evidence.note(name, Seen::Index),
                ("Integer", _) => {
                    let dimension = range_length(arguments).ok_or_else(|| {
                        unsupported(format!("the range `{}`", abridged(arguments)))
                    })?;
                    if self
                        .preamble
                        .measured_dimension
                        .as_ref()
                        .is_some_and(|known| *known != dimension)
                    {
                        return Err(unsupported("a second range of indices".into()));
                    }
                    Arc::make_mut(&mut self.preamble).measured_dimension = Some(dimension);
                }
                ("Metric" | "InverseMetric", _) => {
                    let metric = *self.metric.get_or_insert(name);
                    if name != metric && name.name() != "g" {
                        return Err(unsupported("a second metric".into()));
                    }
                    alias("g");
                    if let Some((_, sign)) = arguments.split_once("signature") {
                        let sign = if sign.trim_start_matches([' ', '=']).starts_with('-') {
                            -1
                        } else {
                            1
                        };
                        Arc::make_mut(&mut self.preamble).signature = Some(sign.into());
                    }
                }
                ("KroneckerDelta", _) => alias("δ"),
                ("EpsilonTensor", _) => alias("ϵ"),
                ("WeylTensor", _) => alias("Weyl"),
                ("RiemannTensor", _) if name.name() == "R" => {}
                // Cadabra gives such a tensor the cyclic identity too, but does not tie it to the metric.
                ("RiemannTensor", _) => {
                    self.doubt(start, format!("`{name}` is the Riemann tensor of the metric"));
                    self.aliases.insert(name, Symbol::new("Riem"));
                }
                ("Derivative", _) if name.name() == "nabla" => {}
                ("Derivative", _)
                    if name.name() != "partial" && !self.aliases.values().contains(&Symbol::CD) =>
                {
                    self.doubt(
                        start,
                        format!("`{name}` is the covariant derivative of the metric"),
                    );
                    self.aliases.insert(name, Symbol::CD);
                }
                ("PartialDerivative" | "Derivative", _) if name.name() == "partial" => {}
                ("Depends", 0) => self.evidence.note(name, Seen::Field),
                (
                    "Depends" | "SatisfiesBianchi" | "LaTeXForm" | "SortOrder" | "Commuting"
                    | "Symbol" | "Coordinate",
                    _,
                ) => {}
                // These only restate what the curvature has.
                ("Symmetric" | "TableauSymmetry" | "Traceless", _)
                    if name.name() == "R" || name.name() == "g" => {}
                _ => {
                    let kind = match property {
                        "Symmetric" => Some(Kind::Symmetric),
                        "AntiSymmetric" => Some(Kind::Antisymmetric),
                        "Traceless" if self.hints.symmetric.contains(&name) => {
                            Some(Kind::TraceFree)
                        }
                        "TableauSymmetry" => tableau(arguments, rank),
                        _ => None,
                    };
                    let kind = kind.ok_or_else(|| {
                        unsupported(format!("the property `{}` of `{name}`", abridged(property)))
                    })?;
                    if kind == Kind::Symmetric {
                        self.hints.symmetric.push(name);
                    }
                    self.hints.tensors.push(name);
                    Arc::make_mut(&mut self.preamble).set_kind(name, kind);
                }
            }
        }
        Ok(())
    }
}

/// A declaration ends with `;`, a full stop or its line.
fn statement_end(text: &str) -> usize {
    let mut depth = 0;
    let end = text.bytes().position(|byte| {
        depth += i32::from(b"({".contains(&byte)) - i32::from(b")}".contains(&byte));
        depth <= 0 && b";.\n\r".contains(&byte)
    });
    end.unwrap_or(text.len())
}

/// The number of values in `0..3` or `0..d-1`.
fn range_length(range: &str) -> Option<Expr> {
    let (first, last) = range.trim_start_matches("range=").split_once("..")?;
    let first: i64 = first.trim().parse::<i32>().ok()?.into();
    let last = parse(last).ok()?;
    let (terms, mut offset) = (last.operands(Symbol::PLUS), 1 - first);
    let mut rest = Vec::new();
    for term in terms {
        match term.as_integer() {
            Some(number) => offset = offset.checked_add(number)?,
            None => rest.push(term.clone()),
        }
    }
    rest.extend((offset != 0).then(|| offset.into()));
    Some(Expr::sum(rest))
}

/// The symmetry of a tableau of one row or one column. Any other has identities of more terms.
fn tableau(arguments: &str, rank: usize) -> Option<Kind> {
    let list = |key: &str| -> Option<Vec<u8>> {
        let (_, rest) = arguments.split(key).collect_tuple()?;
        let (list, _) = rest.split_once('{')?.1.split_once('}')?;
        list.split(',').map(|number| number.trim().parse().ok()).collect()
    };
    let (shape, slots) = (list("shape")?, list("indices")?);
    let negative = shape.len() > 1;
    let rank = u8::try_from(rank).ok()?;
    if negative && shape.iter().any(|&row| row != 1)
        || !slots.iter().all_unique()
        || slots.iter().any(|&slot| slot >= rank)
    {
        return None;
    }
    let swap = |(&a, &b): (&u8, &u8)| {
        let mut images = (0..rank).collect_vec();
        images.swap(a.into(), b.into());
        SlotSymmetry { images, negative }
    };
    Some(Kind::Generated(slots.iter().tuple_windows().map(swap).collect()))
}

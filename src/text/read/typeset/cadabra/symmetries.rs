//! The properties that give a tensor its identities.

use std::sync::Arc;

use itertools::Itertools;

use super::super::scanner::Scanner;
use super::objects::{Object, list};
use super::properties::{KeyedArguments, Properties};
use crate::declaration::{Kind, Young};
use crate::expr::Symbol;

impl<'a> Properties<'a> {
    /// Riemann has the identity anyway, and a form that has it is closed.
    pub fn bianchi(&mut self, derivative: &Object<'a>, scanner: &mut Scanner<'a>) -> Option<()> {
        let Object { name, rank, operand } = scanner.object(derivative.operand?)?;
        operand.is_none().then_some(())?;
        match self.tensors.get(&name) {
            Some((Kind::Antisymmetric | Kind::Closed, _)) => {
                self.set(name, Kind::Closed, rank, scanner)
            }
            Some(_) => return None,
            None => {
                let is_riemann =
                    name.name() == "R" || self.holders.get("RiemannTensor") == Some(&name);
                (is_riemann && rank == Some(4)).then_some(())?
            }
        }
        Some(())
    }

    fn set(&mut self, name: Symbol, kind: Kind, rank: Option<usize>, scanner: &mut Scanner) {
        match kind {
            Kind::Symmetric | Kind::TraceFree => scanner.hints.symmetric.push(name),
            Kind::Antisymmetric => scanner.hints.antisymmetric.push(name),
            _ => {}
        }
        scanner.hints.tensors.push(name);
        Arc::make_mut(&mut scanner.preamble).set_kind(name, kind.clone());
        self.tensors.insert(name, (kind, rank));
    }

    pub fn symmetry(
        &mut self,
        &Object { name, rank, .. }: &Object,
        property: &str,
        arguments: &KeyedArguments,
        scanner: &mut Scanner,
    ) -> Option<()> {
        let kind = match (property, arguments) {
            ("TableauSymmetry", [own @ .., ("", dual @ ("selfdual" | "antiselfdual"))]) => {
                scanner.doubt(scanner.at, format!("that `{name}` is {dual} is not used"));
                Some(tableaux(own, rank?)?)
            }
            ("TableauSymmetry", _) => Some(tableaux(arguments, rank?)?),
            ("Symmetric", []) => Some(Kind::Symmetric),
            ("AntiSymmetric", []) => Some(Kind::Antisymmetric),
            ("DAntiSymmetric", []) => Some(derivative_of_form(rank?)?),
            ("RiemannTensor" | "WeylTensor", []) if rank.is_none_or(|rank| rank == 4) => {
                Some(Kind::Young(Young::riemann(property == "WeylTensor")))
            }
            ("Traceless", []) => None,
            _ => return None,
        };
        let holds = |property| self.holders.get(property) == Some(&name);
        let is_riemann = name.name() == "R" || holds("RiemannTensor");
        let is_metric = name.name() == "g" || holds("Metric");
        // These only restate what the geometry has.
        match (&kind, rank) {
            (Some(Kind::Symmetric), Some(2)) if is_riemann || is_metric => return Some(()),
            (Some(Kind::Young(young)), _)
                if *young == Young::riemann(false) && (is_riemann || holds("WeylTensor")) =>
            {
                return (property == "TableauSymmetry").then_some(());
            }
            (Some(Kind::Antisymmetric), _) if holds("EpsilonTensor") => return Some(()),
            (None, Some(4)) if holds("WeylTensor") => return Some(()),
            (None, _) if is_riemann || is_metric => return None,
            _ if self.holders.values().contains(&name) || scanner.aliases.contains_key(&name) => {
                return None;
            }
            _ => {}
        }
        let kind = match (self.tensors.get(&name), kind) {
            (Some((_, old)), _) if *old != rank => return None,
            (Some((old, _)), None) => without_traces(old)?,
            (Some((old, _)), Some(kind)) => return old.refines(&kind, None).then_some(()),
            (None, None) => {
                self.only_traceless.insert(name);
                return Some(());
            }
            (None, Some(kind)) => {
                let trace_free = without_traces(&kind);
                trace_free.filter(|_| self.only_traceless.remove(&name)).unwrap_or(kind)
            }
        };
        self.set(name, kind, rank, scanner);
        Some(())
    }
}

/// The symmetry of one or more tableaux, each a `shape` and the `indices` that fill it row by row.
fn tableaux(arguments: &KeyedArguments, rank: usize) -> Option<Kind> {
    let numbers =
        |text: &str| list(text).map(|number| number.parse::<u8>().ok()).collect::<Option<Vec<_>>>();
    let rows = |pair: &KeyedArguments| {
        let ([("shape", shape), ("indices", slots)] | [("indices", slots), ("shape", shape)]) =
            pair
        else {
            return None;
        };
        let (shape, slots) = (numbers(shape)?, numbers(slots)?);
        let mut rest = &slots[..];
        let rows = shape.iter().map(|&length| Some(rest.split_off(..length.into())?.to_vec()));
        rows.collect::<Option<Vec<_>>>().filter(|rows| rows.concat() == slots)
    };
    let tableaux: Vec<_> = arguments.chunks(2).map(rows).collect::<Option<_>>()?;
    Young::of_rows(rank, &tableaux).filter(|_| !tableaux.is_empty()).map(Young::kind)
}

/// That of the derivative of a closed form, whose first slot is the derivative's.
fn derivative_of_form(rank: usize) -> Option<Kind> {
    let others = (2..u8::try_from(rank).ok()?).map(|slot| vec![slot]);
    Young::of_rows(rank, &[[vec![1, 0]].into_iter().chain(others).collect()]).map(Young::kind)
}

/// `kind`, with no trace. `None` if no kind says that.
fn without_traces(kind: &Kind) -> Option<Kind> {
    match kind {
        Kind::Antisymmetric | Kind::Closed => Some(kind.clone()),
        Kind::Symmetric | Kind::TraceFree => Some(Kind::TraceFree),
        Kind::Young(young) => Some(Kind::Young(Young { is_trace_free: true, ..young.clone() })),
        _ => None,
    }
}

//! The properties that give a tensor its identities.

use std::sync::Arc;

use itertools::Itertools;

use super::super::scanner::Scanner;
use super::objects::{Object, list};
use super::properties::{KeyedArguments, Properties};
use crate::declaration::{Kind, SlotSymmetry};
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
                Some(tableau(own, rank?)?)
            }
            ("TableauSymmetry", _) => Some(tableau(arguments, rank?)?),
            ("Symmetric", []) => Some(Kind::Symmetric),
            ("AntiSymmetric", []) => Some(Kind::Antisymmetric),
            ("Traceless", []) => None,
            _ => return None,
        };
        let holds = |property| self.holders.get(property) == Some(&name);
        let is_riemann = name.name() == "R" || holds("RiemannTensor");
        let is_metric = name.name() == "g" || holds("Metric");
        // These only restate what the geometry has.
        match (&kind, rank) {
            (Some(Kind::Symmetric), Some(2)) if is_riemann || is_metric => return Some(()),
            (Some(Kind::Riemann), _) if is_riemann || holds("WeylTensor") => return Some(()),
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
            (Some((Kind::Antisymmetric | Kind::Closed | Kind::TraceFree, _)), None)
            | (Some((Kind::TraceFree, _)), Some(Kind::Symmetric))
            | (Some((Kind::Closed, _)), Some(Kind::Antisymmetric)) => return Some(()),
            (Some((Kind::Symmetric, _)), None) => Kind::TraceFree,
            (Some((old, _)), kind) => return (Some(old) == kind.as_ref()).then_some(()),
            (None, None) => {
                self.only_traceless.insert(name);
                return Some(());
            }
            (None, Some(Kind::Symmetric)) if self.only_traceless.remove(&name) => Kind::TraceFree,
            (None, Some(kind)) => {
                if kind == Kind::Antisymmetric {
                    self.only_traceless.remove(&name);
                }
                kind
            }
        };
        self.set(name, kind, rank, scanner);
        Some(())
    }
}

/// The symmetry of a tableau of one row, of one column, or of Riemann's shape.
fn tableau(arguments: &KeyedArguments, rank: usize) -> Option<Kind> {
    let [("shape", shape), ("indices", slots)] = arguments else { return None };
    let numbers = |text| list(text).map(|number| number.parse().ok()).collect::<Option<Vec<u8>>>();
    let (shape, slots) = (numbers(shape)?, numbers(slots)?);
    if (&shape[..], &slots[..], rank) == (&[2, 2], &[0, 2, 1, 3], 4) {
        return Some(Kind::Riemann);
    }
    let negative = shape.len() > 1;
    let rank = u8::try_from(rank).ok()?;
    if negative && shape.iter().any(|&row| row != 1)
        || shape.iter().map(|&row| usize::from(row)).sum::<usize>() != slots.len()
        || !slots.iter().all_unique()
        || slots.iter().any(|&slot| slot >= rank)
    {
        return None;
    }
    if slots.len() == usize::from(rank) {
        return Some(if negative { Kind::Antisymmetric } else { Kind::Symmetric });
    }
    let swap = |(&a, &b): (&u8, &u8)| {
        let mut images = (0..rank).collect_vec();
        images.swap(a.into(), b.into());
        SlotSymmetry { images, negative }
    };
    Some(Kind::Generated(slots.iter().tuple_windows().map(swap).collect()))
}

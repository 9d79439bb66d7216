//! Results with free indices that the input lacks: field equations, bases, and consequences.
//!
//! An index that the user has not named goes as a dummy, to which the package gives a valid name.

use std::slice;

use itertools::Itertools;

use super::geometry::{dummy_number, generated_index};
use super::glossary::DefinedTensor;
use super::metrics;
use super::problem::{Done, Problem};
use super::request::{Request, arguments, count, is_true};
use crate::declaration::Kind;
use crate::engine::{self, BasisRequest, Outcome};
use crate::error::{Error, ErrorKind, Result};
use crate::expr::{Expr, Index, Symbol};
use crate::limits;
use crate::monitor::Monitor;
use crate::notice::{Notice, Remark, Remarks};
use crate::settings::Settings;
use crate::vocabulary::{Inventory, Role};

pub fn variation(request: &Request, monitor: &dyn Monitor) -> Result<Done> {
    let [_, field] = arguments(&request.input)?;
    solve_for_one(Problem::new(request, &indices_of(field))?, |problem, pass| {
        let [lagrangian, field] = arguments(&problem.input)?;
        // The engine would take it for a field that does not depend on any other.
        if let Some(held) = problem.shield.held() {
            return Err(unvaried(Some(held)));
        }
        let field = match field.as_symbol() {
            Some(name) if name.name() == "Automatic" => lower_metric(pass),
            _ => field.clone(),
        };
        check_held_fixed(&request.options.glossary.tensors, lagrangian, &field, pass)?;
        let varied = engine::variation(lagrangian, Some(field), pass)?;
        let outcome = metrics::simplify(&varied, slice::from_ref(pass), monitor)?;
        match outcome.expr.has_head(Symbol::VAR_L) {
            true => Err(unvaried(None)),
            false => Ok(outcome),
        }
    })
}

/// Refuses a tensor that the engine would hold fixed, although it may change with the `field`.
///
/// What is derived from another metric may change with any field, such as a conformal factor.
fn check_held_fixed(
    tensors: &[DefinedTensor],
    lagrangian: &Expr,
    field: &Expr,
    Settings { vocabulary, .. }: &Settings,
) -> Result<()> {
    let role = field.signature().and_then(|(head, rank)| vocabulary.role(head, rank));
    let inventory = Inventory::of(lagrangian);
    for DefinedTensor { head, source, .. } in tensors {
        if let Some(source) = *source
            && inventory.has_head(*head)
            && vocabulary.roles(*head).next().is_none()
            && (role == Some(Role::Metric) || vocabulary.metric != Some(source))
        {
            let message =
                format!("`{head}` is derived from `{source}`, and its variation is not known");
            return Err(Error::new(ErrorKind::Undefined, message)
                .with_help("write it out, or define a tensor of your own with no Master"));
        }
    }
    Ok(())
}

pub fn basis_of_order(request: &Request, monitor: &dyn Monitor) -> Result<Done> {
    let named = indices_of(&arguments::<5>(&request.input)?[1]);
    solve_for_one(Problem::new(request, &named)?, |problem, pass| {
        let [order, free, symmetry, with, dual] = arguments(&problem.input)?;
        let listing = BasisRequest {
            order: count(order)?,
            free: match free {
                Expr::Number(_) => lower_indices(pass, count(free)?)?,
                _ => named.clone(),
            },
            symmetry: match symmetry {
                Expr::String(name) if &**name == "Symmetric" => Some(Kind::Symmetric),
                Expr::String(name) if &**name == "Antisymmetric" => Some(Kind::Antisymmetric),
                _ => None,
            },
            with: Some(with.clone()),
            dual: is_true(dual),
        };
        let (members, notices) = engine::basis_of_order(&listing, pass, monitor)?;
        Ok(Outcome { expr: Expr::list(members), notices: with_named_indices(&notices, pass) })
    })
}

/// The geometry counts as used even if the input does not show it, since the result will.
fn solve_for_one(
    mut problem: Problem,
    work: impl FnOnce(&Problem, &Settings) -> Result<Outcome>,
) -> Result<Done> {
    if problem.positions.is_empty() {
        problem.positions.push(0);
    }
    problem.solve(|problem| work(problem, problem.only_pass()?))
}

fn indices_of(call: &Expr) -> Vec<Index> {
    let args = call.parts().map(|(_, args)| args).unwrap_or_default();
    args.iter().filter_map(Expr::as_index).collect()
}

fn lower_indices(pass: &Settings, count: usize) -> Result<Vec<Index>> {
    limits::check_listed_slots(count)?;
    Ok((1..=count).map(|number| Index::new(generated_index(pass, number), true)).collect())
}

fn lower_metric(pass: &Settings) -> Expr {
    let metric = pass.vocabulary.heads.iter().find(|head| head.1 == Role::Metric);
    let indices = [1, 2].map(|number| Index::new(generated_index(pass, number), true).into());
    Expr::call(metric.expect("every role has a head").0, indices.into())
}

fn unvaried(part: Option<&Expr>) -> Error {
    let part = part.map_or("something".into(), |part| format!("`{part}`, something"));
    let message = format!("the Lagrangian holds {part} that cannot be varied");
    Error::new(ErrorKind::Undefined, message).with_help(
        "use tensors of one metric and smooth functions of them; beside xTensor, define each first",
    )
}

/// The engine writes a consequence of the given equations with letters for its free indices.
pub fn with_named_indices(notices: &Remarks, pass: &Settings) -> Remarks {
    let name = |equation: &Expr| {
        let mut indices = Vec::new();
        equation.for_each_index(&mut |index| indices.push(index));
        let last = indices.iter().filter_map(|&index| Some(dummy_number(index)?.1)).max();
        let is_letter = |index: &Symbol| {
            !index.name().contains('`') && index.name().starts_with(char::is_lowercase)
        };
        let letters = indices.into_iter().filter(is_letter).sorted().dedup().collect_vec();
        equation.map_indices(&mut |index| match letters.binary_search(&index.symbol()) {
            Ok(at) => {
                Index::new(generated_index(pass, last.unwrap_or(0) + at + 1), index.is_lower())
            }
            Err(_) => index,
        })
    };
    let mut named = Remarks::default();
    for Remark { notice, culprit } in notices.iter() {
        let renamed = culprit.as_ref().filter(|_| *notice == Notice::HiddenConsequence).map(name);
        named.add(*notice, renamed.as_ref().or(culprit.as_ref()));
    }
    named
}

//! Runs a request on the engine.

use std::time::Duration;

use super::evaluation;
use super::geometry::ROLES;
use super::perturbation::check_perturbations;
use super::problem::{Done, Problem};
use super::request::{Request, Service};
use super::{metrics, typeset, varied};
use crate::engine::Outcome;
use crate::engine::chosen::count;
use crate::engine::command::{Command, Effect, Invocation, OperandKind};
use crate::engine::options::CASE;
use crate::error::Result;
use crate::expr::{Expr, Symbol};
use crate::monitor::Monitor;
use crate::settings::{Modulo, Settings};
use crate::vocabulary::Vocabulary;

pub fn run(request: &Request, monitor: &dyn Monitor) -> Result<Done> {
    let outcome = match request.command {
        Service::Describe => describe().into(),
        Service::Panic => panic!("a test asked for this panic"),
        Service::Run(command) if command.operand == OperandKind::Text => {
            typeset::transcribe(request)?
        }
        Service::Run(command) if command.is_on_a_metric => {
            return evaluation::run(Problem::new(request)?, command, monitor);
        }
        Service::Run(command) if command.keeps_value() => {
            return rewrite(Problem::new(request)?, command, monitor);
        }
        Service::Run(command) => return derive(Problem::new(request)?, command, monitor),
    };
    Ok(Done { outcome, geometries: vec![0], engine_time: Duration::ZERO })
}

/// Runs `command` once for each metric.
fn rewrite(problem: Problem, command: &Command, monitor: &dyn Monitor) -> Result<Done> {
    if problem.passes.iter().any(|pass| pass.modulo != Modulo::Nothing || !pass.basis.is_empty()) {
        problem.only_pass()?;
    }
    problem.solve(|problem| run_passes(problem, command, &problem.passes, monitor))
}

/// Runs a `command` that has a meaning for one metric only.
fn derive(mut problem: Problem, command: &Command, monitor: &dyn Monitor) -> Result<Done> {
    command.check_arguments(&problem.chosen, command.required_in_paclet)?;
    // The geometry counts as used even if the input does not show it, since the result will.
    if problem.positions.is_empty() {
        problem.positions.push(0);
    }
    problem.solve(|problem| {
        let pass = problem.only_pass()?;
        if command.effect == Effect::Varies {
            varied::check_operand(problem, pass)?;
        }
        let mut outcome = run_passes(problem, command, std::slice::from_ref(pass), monitor)?;
        if command.effect == Effect::Varies {
            varied::check_result(&outcome.expr)?;
            check_perturbations(&outcome.expr, &problem.request.options.glossary)?;
        }
        if problem.chosen.get(&CASE).is_some_and(|case| case.args_of(Symbol::LIST).is_some()) {
            outcome.expr = with_cases_as_lists(&outcome.expr);
        }
        Ok(outcome)
    })
}

fn run_passes(
    problem: &Problem,
    command: &Command,
    passes: &[Settings],
    monitor: &dyn Monitor,
) -> Result<Outcome> {
    metrics::in_turn(&problem.input, passes, monitor, |operand, settings| {
        (command.run)(&Invocation { operand, chosen: &problem.chosen, settings, monitor })
    })
}

/// `{version, {role -> name, ...}}`.
fn describe() -> Expr {
    let heads = Vocabulary::default().heads.into_iter().filter_map(|(head, role)| {
        let (role, _) = ROLES.iter().find(|named| named.1 == role)?;
        Some(Expr::rule(Expr::string(role), Expr::string(head.name())))
    });
    Expr::list(vec![Expr::string(env!("CARGO_PKG_VERSION")), Expr::list(heads.collect())])
}

/// Writes `RInv[3,2]` as `RInv[{0,0,0},2]`.
fn with_cases_as_lists(expr: &Expr) -> Expr {
    expr.replace(&mut |node| {
        let (head @ (Symbol::RINV | Symbol::DUAL_RINV), 2) = node.signature()? else { return None };
        let [degree, index] = node.args_of(head)? else { return None };
        let case = Expr::list(vec![0.into(); count(degree).ok()?]);
        Some(Expr::call(head, vec![case, index.clone()]))
    })
}

//! Runs a request on the engine.

use std::time::Instant;

use super::geometry::ROLES;
use super::problem::{Done, Problem};
use super::request::{Request, Service, arguments, count, is_true};
use super::{free, metrics, typeset};
use crate::catalog::{Case, CaseId};
use crate::engine::{self, HeadStart, Outcome};
use crate::error::{Error, ErrorKind, Result};
use crate::expr::{Expr, Symbol};
use crate::monitor::Monitor;
use crate::settings::{Modulo, Settings};
use crate::vocabulary::{Inventory, Vocabulary};

pub fn run(
    request: &Request,
    head_start: Option<HeadStart>,
    monitor: &dyn Monitor,
) -> Result<Done> {
    let geometry = || request.geometries.first().ok_or_else(|| bad("a geometry is missing"));
    let settings =
        || geometry().map(|first| first.settings(&request.options, &Inventory::default()));
    let started = Instant::now();
    let expr = match request.command {
        Service::Describe => describe(),
        Service::Panic => panic!("a test asked for this panic"),
        Service::Simplify => return simplify(request, head_start, monitor),
        Service::TracesToRicci => {
            return Problem::new(request, &[])?.solve(|it| traces_to_ricci(&it.input, &it.passes));
        }
        Service::Variation => return free::variation(request, monitor),
        Service::BasisOfOrder => return free::basis_of_order(request, monitor),
        Service::Transcribe => {
            let outcome = typeset::transcribe(request, geometry()?)?;
            return Ok(Done { outcome, geometries: vec![0], engine_time: started.elapsed() });
        }
        Service::Basis | Service::Rules => {
            let [given, dual] = arguments(&request.input)?;
            let list = match request.command {
                Service::Basis => engine::basis,
                _ => engine::rules,
            };
            let list = Expr::list(list(&case(given, is_true(dual))?, &settings()?, monitor)?);
            if given.as_integer().is_some() { list } else { with_cases_as_lists(&list) }
        }
        Service::MaxIndex => {
            let [given, dual] = arguments(&request.input)?;
            (engine::max_index(&case(given, is_true(dual))?)? as i64).into()
        }
        Service::Cases => {
            let [order, dual] = arguments(&request.input)?;
            cases(order, is_true(dual))?
        }
        Service::RandomMonomial => {
            let [given, seed] = arguments(&request.input)?;
            engine::random_monomial(&case(given, false)?, count(seed)? as u64, &settings()?)?
        }
    };
    let outcome = Outcome { expr, notices: Default::default() };
    Ok(Done { outcome, geometries: vec![0], engine_time: started.elapsed() })
}

fn simplify(request: &Request, start: Option<HeadStart>, monitor: &dyn Monitor) -> Result<Done> {
    let problem = Problem::new(request, &[])?;
    if request.options.modulo != Modulo::Nothing || !request.options.basis.is_empty() {
        problem.only_pass()?;
    }
    // The first terms may have been read with the scalar curvature for a constant.
    let start = start.filter(|_| problem.notices.is_empty() && request.options.given.is_empty());
    problem.solve(|problem| match (start, &problem.passes[..]) {
        (Some(start), [only]) => start.simplify(&problem.input, only, monitor),
        (_, passes) => metrics::simplify(&problem.input, passes, monitor),
    })
}

fn traces_to_ricci(expr: &Expr, metrics: &[Settings]) -> Result<Outcome> {
    let expr = metrics.iter().try_fold(expr.clone(), |e, s| engine::traces_to_ricci(&e, s))?;
    Ok(Outcome { expr, notices: Default::default() })
}

/// `{version, {role -> name, ...}}`.
fn describe() -> Expr {
    let text = |text: &str| Expr::String(text.into());
    let heads = Vocabulary::default().heads.into_iter().filter_map(|(head, role)| {
        let (role, _) = ROLES.iter().find(|named| named.1 == role)?;
        Some(Expr::call(Symbol::RULE, vec![text(role), text(head.name())]))
    });
    Expr::list(vec![text(env!("CARGO_PKG_VERSION")), Expr::list(heads.collect())])
}

/// The cases of one order, or with `All` every case that has labels.
fn cases(order: &Expr, dual: bool) -> Result<Expr> {
    let cases = match order {
        Expr::Symbol(_) => {
            CaseId::all().map(CaseId::case).filter(|case| case.is_dual() == dual).cloned().collect()
        }
        _ => engine::cases(count(order)?, dual)?,
    };
    let as_list = |case: &Case| case.derivatives().iter().map(|&n| i64::from(n).into()).collect();
    Ok(Expr::list(cases.iter().map(|case| Expr::list(as_list(case))).collect()))
}

/// Reads a degree or a list of derivative counts.
fn case(given: &Expr, dual: bool) -> Result<Case> {
    match given.args_of(Symbol::LIST) {
        Some(counts) => Case::new(&counts.iter().map(count).collect::<Result<Vec<_>>>()?, dual),
        None => Case::algebraic(count(given)?, dual),
    }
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

fn bad(message: &str) -> Error {
    Error::new(ErrorKind::Label, message)
}

//! The commands that list or count invariants.

use super::rewriting::{bad_value, level, take_options};
use crate::catalog::{Case, CaseId, LABELLED};
use crate::engine;
use crate::error::{Result, refusal};
use crate::expr::{Expr, Symbol};
use crate::monitor::Monitor;
use crate::settings::{Level, Output, Settings};
use crate::vocabulary::SEED;

/// Each command, its twin for dual invariants, and the arguments of both.
const LISTERS: [(&str, &str, &str); 6] = [
    ("Invs", "DualInvs", "level, case"),
    ("RInvs", "DualRInvs", "level, case"),
    ("RInvRules", "DualRInvRules", "level, case"),
    ("MaxIndex", "MaxDualIndex", "case"),
    ("InvarCases", "InvarDualCases", "order, degree"),
    ("RandomRiemannMonomial", "", "case"),
];

fn lister(name: Symbol) -> Option<(&'static str, &'static str, &'static str)> {
    let name = name.name();
    LISTERS.into_iter().find(|&(plain, dual, _)| name == plain || name == dual)
}

pub fn is_lister(name: Symbol) -> bool {
    lister(name).is_some()
}

/// The result of `expr`, and settings that keep its form. `None` if it is no such command.
pub fn run(
    expr: &Expr,
    settings: &Settings,
    monitor: &dyn Monitor,
) -> Result<Option<(Expr, Settings)>> {
    let Some((head, args)) = expr.parts() else { return Ok(None) };
    let (name, metric) = match &*head {
        Expr::Symbol(name) => (*name, None),
        Expr::Indexed(tagged) => (tagged.head, tagged.indices().first()),
        _ => return Ok(None),
    };
    let Some((command, _, form)) = lister(name) else { return Ok(None) };
    let dual = name.name() != command;
    let mut settings = Settings { output: Output::Inv, ..settings.clone() };
    if let Some(metric) = metric {
        settings.vocabulary.metric = Some(metric.symbol());
        settings.vocabulary.labels_name_metric = true;
    }
    settings.basis.clear();
    // A script gives each draw a seed, so that a name keeps one monomial.
    let seed = args.last().and_then(|last| last.args_of(Symbol::new(SEED))?.first()?.as_integer());
    let args = &args[..args.len() - usize::from(seed.is_some())];
    let positional = take_options(args, &mut settings)?;
    if !settings.basis.is_empty() {
        return Err(refusal(format!("`{name}` has no option \"Basis\"")));
    }
    let result = match (command, positional) {
        ("Invs" | "RInvs" | "RInvRules", [last, given, dimension @ ..]) if dimension.len() < 2 => {
            settings.level = level(last)?;
            settings.dimension = dimension.first().cloned().unwrap_or(settings.dimension);
            let list = if command == "RInvRules" { engine::rules } else { engine::basis };
            Expr::list(list(&case(given, dual)?, &settings, monitor)?)
        }
        ("MaxIndex", [given]) => (engine::max_index(&case(given, dual)?)? as i64).into(),
        ("InvarCases", given @ ([] | [_] | [_, _])) => cases(given, dual)?,
        ("RandomRiemannMonomial", [given] | [given, Expr::Symbol(_)]) => {
            settings.output = Output::Riemann;
            let seed = seed.map_or_else(|| fastrand::u64(..), i64::unsigned_abs);
            engine::random_monomial(&case(given, false)?, seed, &settings)?
        }
        _ => return Err(refusal(format!("`{name}` is called as `{name}[{form}]`"))),
    };
    Ok(Some((result, Settings { level: Level::Permutation, ..settings })))
}

fn natural(given: &Expr) -> Result<usize> {
    let number = given.as_integer().and_then(|number| number.try_into().ok());
    number.ok_or_else(|| bad_value(given, "an integer from 0 up"))
}

fn case(given: &Expr, dual: bool) -> Result<Case> {
    match given.args_of(Symbol::LIST) {
        Some(counts) => Case::new(&counts.iter().map(natural).collect::<Result<Vec<_>>>()?, dual),
        None => Case::algebraic(natural(given)?, dual),
    }
}

/// The cases of an order and perhaps a degree, or with neither those that have labels.
fn cases(given: &[Expr], dual: bool) -> Result<Expr> {
    let mut cases = match given.first() {
        Some(order) => engine::cases(natural(order)?, dual)?,
        None => {
            let orders = 2..=2 * LABELLED.degree[usize::from(dual)];
            let all = orders.flat_map(|order| Case::all(order, dual));
            all.filter(|case| CaseId::of(case).is_some()).collect()
        }
    };
    if let Some(degree) = given.get(1).map(natural).transpose()? {
        cases.retain(|case| case.degree() == degree);
    }
    let counts = |case: &Case| case.derivatives().iter().map(|&n| i64::from(n).into()).collect();
    Ok(Expr::list(cases.iter().map(|case| Expr::list(counts(case))).collect()))
}

//! Runs a request on the engine.

use std::time::{Duration, Instant};

use super::geometry::{self, ROLES};
use super::names::bare;
use super::request::{Request, Service, is_true};
use super::shield::Shield;
use super::survey::Survey;
use super::walk::{replace, signature};
use super::{metrics, xtensor};
use crate::catalog::{Case, CaseId};
use crate::engine::{self, HeadStart, Outcome};
use crate::error::{Error, ErrorKind, Result};
use crate::expr::{Expr, Symbol};
use crate::monitor::Monitor;
use crate::notice::{Notice, Remarks};
use crate::settings::Settings;
use crate::tensor::bracket_scalars;
use crate::vocabulary::{Role, Vocabulary};

pub struct Done {
    pub outcome: Outcome,
    /// The positions of the geometries that were used.
    pub geometries: Vec<usize>,
    /// The time that the engine took, against which the benchmark measures the link.
    pub engine_time: Duration,
}

pub fn run(
    request: &Request,
    head_start: Option<HeadStart>,
    monitor: &dyn Monitor,
) -> Result<Done> {
    let settings = || {
        let geometry = request.geometries.first().ok_or_else(|| bad("a geometry is missing"))?;
        Ok::<_, Error>(geometry.settings(&request.options, &Survey::default()))
    };
    let pair = || match request.input.args_of(Symbol::LIST) {
        Some([first, second]) => Ok((first, second)),
        _ => Err(bad("two arguments are needed")),
    };
    let started = Instant::now();
    let expr = match request.command {
        Service::Describe => describe(),
        Service::Simplify => {
            return rewrite(request, head_start, |expr, metrics, head_start| {
                match (head_start, metrics) {
                    (Some(head_start), [only]) => head_start.simplify(expr, only, monitor),
                    _ => metrics::simplify(expr, metrics, monitor),
                }
            });
        }
        Service::TracesToRicci => {
            return rewrite(request, None, |expr, metrics, _| traces_to_ricci(expr, metrics));
        }
        Service::Basis | Service::Rules => {
            let (given, dual) = pair()?;
            let list = match request.command {
                Service::Basis => engine::basis,
                _ => engine::rules,
            };
            let list = Expr::list(list(&case(given, is_true(dual))?, &settings()?, monitor)?);
            if given.as_integer().is_some() { list } else { with_cases_as_lists(&list) }
        }
        Service::MaxIndex => {
            let (given, dual) = pair()?;
            (engine::max_index(&case(given, is_true(dual))?)? as i64).into()
        }
        Service::Cases => {
            let (order, dual) = pair()?;
            cases(order, is_true(dual))?
        }
        Service::RandomMonomial => {
            let (given, seed) = pair()?;
            engine::random_monomial(&case(given, false)?, count(seed)? as u64, &settings()?)?
        }
    };
    let outcome = Outcome { expr, notices: Default::default() };
    Ok(Done { outcome, geometries: vec![0], engine_time: started.elapsed() })
}

/// Applies `work` to the input, with the settings of each geometry that occurs in it.
fn rewrite(
    request: &Request,
    mut head_start: Option<HeadStart>,
    work: impl FnOnce(&Expr, &[Settings], Option<HeadStart>) -> Result<Outcome>,
) -> Result<Done> {
    let Request { input, geometries: all, options, .. } = request;
    let survey = Survey::of(input);
    let (geometries, mut metrics) = geometry::occurring(all, options, &survey);
    let mut shield = Shield::default();
    let mut visible = shield.hide(input, &survey, all);
    shield.declare(&mut metrics);
    let mut notices = Remarks::default();
    for pass in &metrics {
        if let Some((bracketed, name)) = with_brackets(&visible, &survey, &pass.vocabulary) {
            notices.add(Notice::BareScalarCurvature, Some(&name.into()));
            // The first terms were read with that name for a constant.
            (visible, head_start) = (bracketed, None);
        }
    }

    let started = Instant::now();
    let outcome =
        work(&visible, &metrics, head_start).map_err(|error| shield.restore_in_error(error))?;
    let engine_time = started.elapsed();
    let expr = shield.restore(xtensor::adapt(outcome.expr, request, &metrics));
    for remark in outcome.notices.iter() {
        notices
            .add(remark.notice, remark.culprit.clone().map(|part| shield.restore(part)).as_ref());
    }
    Ok(Done { outcome: Outcome { expr, notices }, geometries, engine_time })
}

/// `expr` with brackets after each bare name of a scalar curvature, and the first such name.
fn with_brackets(expr: &Expr, survey: &Survey, vocabulary: &Vocabulary) -> Option<(Expr, Symbol)> {
    // The paper's `R` is curvature only beside tensors of that name.
    let is_curvature = |head| survey.has_head(head) || !Vocabulary::is_papers(bare(head));
    let mut vocabulary = vocabulary.clone();
    vocabulary.heads.retain(|&(head, _)| is_curvature(head));
    let is_bare = |&(head, role): &(Symbol, Role)| role.rank() == 0 && survey.has_bare(head);
    vocabulary.heads.iter().any(is_bare).then(|| bracket_scalars(expr, &vocabulary))?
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

fn count(expr: &Expr) -> Result<usize> {
    let count = expr.as_integer().and_then(|n| n.try_into().ok());
    count.ok_or_else(|| bad("a degree, an order or a number of derivatives is out of range"))
}

/// Writes `RInv[3,2]` as `RInv[{0,0,0},2]`.
fn with_cases_as_lists(expr: &Expr) -> Expr {
    replace(expr, &mut |node| {
        let (head @ (Symbol::RINV | Symbol::DUAL_RINV), 2) = signature(node)? else { return None };
        let [degree, index] = node.args_of(head)? else { return None };
        let case = Expr::list(vec![0.into(); count(degree).ok()?]);
        Some(Expr::call(head, vec![case, index.clone()]))
    })
}

fn bad(message: &str) -> Error {
    Error::new(ErrorKind::Label, message)
}

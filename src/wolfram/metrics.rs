//! Rewrites the curvature of several metrics, one after another.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::geometry::{dummy_number, generated_index};
use super::names::PRIVATE;
use crate::engine::{self, Outcome};
use crate::error::Result;
use crate::expr::{Expr, Index, Symbol};
use crate::monitor::Monitor;
use crate::notice::{Notice, Remark, Remarks};
use crate::settings::{Level, Settings};
use crate::vocabulary::Role;

const FOREIGN: [Notice; 2] = [Notice::NotCurvatureScalar, Notice::OtherGeometry];

/// What `run` makes of `expr` under each of the `metrics` in turn.
pub fn in_turn(
    expr: &Expr,
    metrics: &[Settings],
    monitor: &dyn Monitor,
    run: impl Fn(&Expr, &Settings) -> Result<Outcome>,
) -> Result<Outcome> {
    let mut outcome = Outcome { expr: expr.clone(), notices: Default::default() };
    for settings in metrics {
        let pass = run(&outcome.expr, settings)?;
        outcome.expr = pass.expr;
        outcome.notices.merge(with_named_indices(&pass.notices, settings));
    }
    // Each pass takes the tensors of the other metrics for foreign ones.
    if metrics.len() > 1 && FOREIGN.iter().any(|&notice| outcome.notices.contains(notice)) {
        FOREIGN.iter().for_each(|&notice| outcome.notices.remove(notice));
        outcome.notices.merge(leftovers(&outcome.expr, metrics, monitor)?);
    }
    Ok(outcome)
}

/// What the first pass calls foreign when every reduced scalar is a mere symbol, unless some pass
/// finds nothing foreign.
fn leftovers(result: &Expr, metrics: &[Settings], monitor: &dyn Monitor) -> Result<Remarks> {
    let mut reduced = FxHashMap::default();
    let rest = result.replace(&mut |node| {
        is_reduced(node, metrics).then(|| {
            // Distinct symbols, so that nothing cancels.
            let symbol = Symbol::new(&format!("{PRIVATE}reduced{}", reduced.len()));
            reduced.insert(symbol, node.clone());
            symbol.into()
        })
    });
    let restore = |part: &Expr| part.replace(&mut |node| reduced.get(&node.as_symbol()?).cloned());
    let mut foreign = Remarks::default();
    for settings in metrics.iter().rev() {
        let (level, given) = (Level::Permutation, Vec::new());
        let settings = Settings { level, given, ..settings.clone() };
        let notices = engine::simplify(&rest, &settings, monitor)?.notices;
        foreign = Remarks::default();
        for remark in notices.iter().filter(|remark| FOREIGN.contains(&remark.notice)) {
            foreign.add(remark.notice, remark.culprit.as_ref().map(restore).as_ref());
        }
        if foreign.is_empty() {
            break;
        }
    }
    Ok(foreign)
}

/// Whether one of the passes wrote `node` as an invariant.
fn is_reduced(node: &Expr, metrics: &[Settings]) -> bool {
    let mut vocabularies = metrics.iter().map(|settings| &settings.vocabulary);
    match (node, node.signature()) {
        (_, Some((Symbol::SCALAR, 1))) => has_only_generated_dummies(node),
        (_, Some((head, 0))) => vocabularies.any(|v| v.role(head, 0) == Some(Role::RicciScalar)),
        (_, Some((head, 2))) => head.is_label(),
        (Expr::Call(call), None) => matches!(&call.head, Expr::Indexed(label)
            if label.head.is_label()
                && label.indices().iter().all(|g| vocabularies.any(|v| v.metric == Some(g.symbol())))),
        _ => false,
    }
}

/// Whether all the indices in `scalar`, of which there are some, came from the engine.
fn has_only_generated_dummies(scalar: &Expr) -> bool {
    let (mut generated, mut others) = (false, false);
    scalar.for_each_index(&mut |index| match dummy_number(index) {
        Some(_) => generated = true,
        None => others = true,
    });
    generated && !others
}

/// The engine writes a consequence of the given equations with letters for its free indices.
/// They go as dummies, to which the package gives valid names.
fn with_named_indices(notices: &Remarks, pass: &Settings) -> Remarks {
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

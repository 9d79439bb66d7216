//! Simplifies the curvature of several metrics, one after another.

use rustc_hash::FxHashMap;

use super::free::with_named_indices;
use super::geometry::dummy_number;
use super::names::PRIVATE;
use crate::engine::{self, Outcome};
use crate::error::Result;
use crate::expr::{Expr, Symbol};
use crate::monitor::Monitor;
use crate::notice::{Notice, Remarks};
use crate::settings::{Level, Settings};
use crate::vocabulary::Role;

const FOREIGN: [Notice; 2] = [Notice::NotCurvatureScalar, Notice::OtherGeometry];

pub fn simplify(expr: &Expr, metrics: &[Settings], monitor: &dyn Monitor) -> Result<Outcome> {
    let mut outcome = Outcome { expr: expr.clone(), notices: Default::default() };
    for settings in metrics {
        let pass = engine::simplify(&outcome.expr, settings, monitor)?;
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

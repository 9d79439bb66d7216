//! Simplifies the curvature of several metrics, one after another.

use super::geometry::dummy_number;
use super::names::PRIVATE;
use super::walk::{replace, signature, visit};
use crate::engine::{self, Outcome};
use crate::error::Result;
use crate::expr::{Expr, Symbol};
use crate::monitor::Monitor;
use crate::notice::Notice;
use crate::settings::{Level, Settings};
use crate::tensor::LABELS;
use crate::vocabulary::Role;

pub fn simplify(expr: &Expr, metrics: &[Settings], monitor: &dyn Monitor) -> Result<Outcome> {
    let mut outcome = Outcome { expr: expr.clone(), notices: Default::default() };
    for settings in metrics {
        let pass = engine::simplify(&outcome.expr, settings, monitor)?;
        outcome.expr = pass.expr;
        outcome.notices.merge(pass.notices);
    }
    // Each pass takes the curvature of the other metrics for foreign tensors.
    if metrics.len() > 1
        && outcome.notices.contains(Notice::NotCurvatureScalar)
        && !has_leftovers(&outcome.expr, metrics, monitor)?
    {
        outcome.notices.remove(Notice::NotCurvatureScalar);
    }
    Ok(outcome)
}

/// Whether the engine still finds foreign factors when every reduced scalar is a mere symbol.
fn has_leftovers(result: &Expr, metrics: &[Settings], monitor: &dyn Monitor) -> Result<bool> {
    let mut count = 0;
    let rest = replace(result, &mut |node| {
        is_reduced(node, metrics).then(|| {
            // Distinct symbols, so that nothing cancels.
            count += 1;
            Symbol::new(&format!("{PRIVATE}reduced{count}")).into()
        })
    });
    let settings = Settings { level: Level::Permutation, ..metrics[0].clone() };
    Ok(engine::simplify(&rest, &settings, monitor)?.notices.contains(Notice::NotCurvatureScalar))
}

/// Whether one of the passes wrote `node` as an invariant.
fn is_reduced(node: &Expr, metrics: &[Settings]) -> bool {
    let mut vocabularies = metrics.iter().map(|settings| &settings.vocabulary);
    match (node, signature(node)) {
        (_, Some((Symbol::SCALAR, 1))) => has_only_generated_dummies(node),
        (_, Some((head, 0))) => vocabularies.any(|v| v.role(head, 0) == Some(Role::RicciScalar)),
        (_, Some((head, 2))) => LABELS.contains(&head),
        (Expr::Call(call), None) => matches!(&call.head, Expr::Indexed(label)
            if LABELS.contains(&label.head)
                && label.indices().iter().all(|g| vocabularies.any(|v| v.metric == Some(g.symbol())))),
        _ => false,
    }
}

/// Whether all the indices in `scalar`, of which there are some, came from the engine.
fn has_only_generated_dummies(scalar: &Expr) -> bool {
    let (mut generated, mut others) = (false, false);
    visit(scalar, &mut |node| {
        if let Expr::Indexed(tensor) = node {
            for index in tensor.indices() {
                *(if dummy_number(index.symbol()).is_some() {
                    &mut generated
                } else {
                    &mut others
                }) = true;
            }
        }
    });
    generated && !others
}

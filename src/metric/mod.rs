//! Values on a metric. `docs/metrics.md` is the manual.
//!
//! | Step | In |
//! |---|---|
//! | The metric, its coordinates and all values are read as expressions | `scene`, `chart`, `values` |
//! | The entries become exact quantities | `entries`, `ring/` |
//! | Curvature is found when it is needed | `spacetime`, `array` |
//! | The expression is evaluated as it stands, and written | `evaluate/` |

mod array;
pub mod catalogue;
mod chart;
mod entries;
mod evaluate;
mod minors;
mod petrov;
mod ring;
mod scene;
mod spacetime;
mod spelling;
mod values;

use self::evaluate::Evaluator;
use self::petrov::WeylData;
use self::ring::{Ring, undefined};
use self::scene::Scene;
use self::spacetime::Curvature;
use crate::error::Result;
use crate::expr::Expr;
use crate::monitor::Monitor;
use crate::notice::{Notice, Remarks};
use crate::settings::Settings;

/// A metric, and all else that values are found under.
#[derive(Clone, Debug, PartialEq)]
pub struct Backdrop {
    /// A name, a line element, a matrix, or a list of one with the equations that define its
    /// abbreviations and its `coordinates`.
    pub metric: Expr,
    /// Whether its terms are in the order in which they were typed. A computer algebra system sorts them.
    pub is_as_typed: bool,
    pub coordinates: Option<Vec<Expr>>,
    /// Equations or rules that hold before differentiating, and those that hold after.
    pub values: Vec<Expr>,
    pub at: Vec<Expr>,
    /// The dimension and the sign of the determinant, if they were given.
    pub dimension: Option<Expr>,
    pub sign: Option<Expr>,
    /// Whether a tensor is written as an array, and not as rules.
    pub as_arrays: bool,
}

/// The start of `expr`, short enough for a message.
fn quoted(expr: &Expr) -> String {
    let text = expr.to_string();
    text.char_indices().nth(80).map_or(text.clone(), |(end, _)| format!("{}...", &text[..end]))
}

/// The value of `expr`.
pub fn evaluate(
    expr: &Expr,
    backdrop: &Backdrop,
    settings: &Settings,
    monitor: &dyn Monitor,
) -> Result<(Expr, Remarks)> {
    Ring::run(monitor, |ring| {
        let mut scene = Scene::new(backdrop, expr, &settings.vocabulary, monitor)?;
        let value =
            Evaluator::new(ring, &mut scene, settings, expr)?.answer(expr, backdrop.as_arrays)?;
        Ok((value, scene.notices))
    })
}

/// `expr` and `settings` as the commands within `expr` must have them, which know no metric.
pub fn for_commands(
    expr: &Expr,
    backdrop: &Backdrop,
    settings: &Settings,
    monitor: &dyn Monitor,
) -> Result<(Expr, Settings)> {
    Ring::run(monitor, |ring| {
        let mut scene = Scene::new(backdrop, expr, &settings.vocabulary, monitor)?;
        let mut evaluator = Evaluator::new(ring, &mut scene, settings, expr)?;
        let plain = evaluator.plain_settings(expr)?;
        let Settings { dimension, sign, vocabulary, .. } = plain;
        Ok((
            evaluator.prepared(expr)?,
            Settings { dimension, sign, vocabulary, ..settings.clone() },
        ))
    })
}

/// `I`, `II`, `D`, `III`, `N` or `O`.
pub fn petrov_type(
    backdrop: &Backdrop,
    settings: &Settings,
    monitor: &dyn Monitor,
) -> Result<(&'static str, Remarks)> {
    Ring::run(monitor, |ring| {
        let mut scene = Scene::new(backdrop, &0.into(), &settings.vocabulary, monitor)?;
        let mut spacetime = scene.spacetime(ring)?;
        if spacetime.dimension() != 4 {
            return Err(undefined(format!(
                "a Petrov type needs four dimensions, and the metric has {}",
                spacetime.dimension()
            )));
        } else if scene.sign(ring, &spacetime.determinant)? == Some(1) {
            return Err(undefined(
                "a Petrov type needs a Lorentzian metric, and this one has a positive determinant",
            ));
        }
        let weyl = spacetime.get(ring, Curvature::Weyl)?;
        let mut at_point = |array: &array::Array| {
            array.mapped(ring, "putting in values", |ring, own| scene.point.value(ring, own))
        };
        let (weyl, inverse) = (at_point(&weyl)?, at_point(&spacetime.inverse)?);
        let determinant = scene.point.value(ring, &spacetime.determinant)?;
        if determinant.is_zero() {
            return Err(undefined("the metric is degenerate at this point: its determinant is 0"));
        }
        for (_, value) in
            weyl.entries.iter().chain(&inverse.entries).filter(|_| !weyl.entries.is_empty())
        {
            if let Some(part) = ring.doubtful_part(value)? {
                scene.notices.add(Notice::ZeroNotDecided, Some(&part));
                break;
            }
        }
        Ok((WeylData { weyl, inverse, determinant }.petrov_type(ring)?, scene.notices))
    })
}

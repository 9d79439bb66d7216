//! Values on a metric: the commands, and the reading of their options.
//!
//! A metric or a value that is text stays a string until here, so that its doubts become notices.

use super::Outcome;
use super::chosen::Chosen;
use super::command::Invocation;
use super::option::{bad_value, name_in};
use super::options::{ARRAYS, AT, COORDINATES, DIMENSION, METRIC, METRIC_NAME, SIGN, VALUES};
use crate::error::{Error, Result};
use crate::expr::Expr;
use crate::metric::{self, Backdrop, catalogue};
use crate::notice::{Notice, Remarks};
use crate::settings::Settings;
use crate::text::{Hints, parse_metric, parse_values};

pub fn evaluate(call: &Invocation) -> Result<Outcome> {
    let (backdrop, mut notices) = backdrop(call.chosen, call.settings)?;
    let (expr, own) = metric::evaluate(call.operand, &backdrop, call.settings, call.monitor)?;
    notices.merge(own);
    Ok(Outcome { expr, notices })
}

pub fn petrov_type(call: &Invocation) -> Result<Outcome> {
    let (backdrop, mut notices) = backdrop(call.chosen, call.settings)?;
    let (name, own) = metric::petrov_type(&backdrop, call.settings, call.monitor)?;
    notices.merge(own);
    Ok(Outcome { expr: Expr::string(name), notices })
}

pub fn catalogue(call: &Invocation) -> Result<Outcome> {
    let names = || Ok(Expr::list(catalogue::names().map(Expr::string).collect()));
    call.chosen.get(&METRIC_NAME).map_or_else(names, catalogue::line_element).map(Outcome::from)
}

/// The commands within an operand take the dimension and the sign of the metric, and its
/// coordinates as fields.
pub fn prepare(call: &Invocation) -> Result<(Expr, Settings)> {
    let (backdrop, _) = backdrop(call.chosen, call.settings)?;
    metric::for_commands(call.operand, &backdrop, call.settings, call.monitor)
}

pub fn read_coordinates(text: &str) -> Result<Expr> {
    let names = text
        .trim()
        .trim_matches(['{', '}', '[', ']', '(', ')'])
        .split([',', ' '])
        .filter(|name| !name.is_empty());
    let coordinate = |name: &str| {
        let read =
            parse_metric(name, None).ok().and_then(|(list, _)| list.items().first()?.as_symbol());
        read.or_else(|| name_in(name))
            .map(Expr::from)
            .ok_or_else(|| bad_value(&Expr::string(name), "the name of a coordinate"))
    };
    Ok(Expr::list(names.map(coordinate).collect::<Result<_>>()?))
}

fn backdrop(chosen: &Chosen, settings: &Settings) -> Result<(Backdrop, Remarks)> {
    let mut notices = Remarks::default();
    let mut doubt = |doubts: Vec<String>, place: &str| {
        doubts.iter().for_each(|own| notices.say(Notice::Ambiguous, &format!("in {place} {own}")))
    };
    let within = |place: &str, error: Error| error.caused(|cause| format!("in {place} {cause}"));
    let metric = match chosen.get(&METRIC).expect("it is required") {
        Expr::String(text) if text.contains(['^', '{', '[', '(', '*', '=', '²']) => {
            let (metric, doubts) =
                parse_metric(text, None).map_err(|error| within("the metric", error))?;
            doubt(doubts, "the metric");
            metric
        }
        other => other.clone(),
    };
    let declared = settings.vocabulary.declared.iter().map(|own| own.head);
    let hints =
        Hints { tensors: declared.collect(), speller: settings.speller, ..Hints::default() };
    let mut equations = |option| {
        let mut all = Vec::new();
        for value in chosen.all(option) {
            let Expr::String(text) = value else {
                all.push(value.clone());
                continue;
            };
            let (equations, doubts) =
                parse_values(text, &hints).map_err(|error| within("a value,", error))?;
            doubt(doubts, "a value");
            all.extend(equations);
        }
        Ok::<_, Error>(all)
    };
    let (values, at) = (equations(&VALUES)?, equations(&AT)?);
    let coordinates = match chosen.get(&COORDINATES) {
        Some(Expr::String(text)) => Some(read_coordinates(text)?),
        other => other.cloned(),
    };
    // A declaration counts as given, unless it repeats the default.
    let usual = Settings::default();
    let given = |option, own: &Expr, usual: &Expr| {
        (chosen.has(option) || own != usual).then(|| own.clone())
    };
    let backdrop = Backdrop {
        metric,
        is_as_typed: matches!(chosen.get(&METRIC), Some(Expr::String(_))),
        coordinates: coordinates.map(|list| list.items().to_vec()),
        values,
        at,
        dimension: given(&DIMENSION, &settings.dimension, &usual.dimension),
        sign: given(&SIGN, &settings.sign, &usual.sign),
        as_arrays: chosen.is_on(&ARRAYS),
    };
    Ok((backdrop, notices))
}

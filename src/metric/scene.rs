//! All that a call is told beside its expression, read once, before any arithmetic.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::chart::{Chart, name_of, without_d};
use super::entries::is_array;
use super::ring::{Quantity, Ring};
use super::spacetime::Spacetime;
use super::spelling::{Spellings, plain};
use super::values::{Abbreviations, Point, for_each_operand, sides};
use super::{Backdrop, catalogue, quoted};
use crate::error::{Result, refusal};
use crate::expr::{Expr, Symbol};
use crate::monitor::Monitor;
use crate::notice::{Notice, Remarks};
use crate::text::is_elementary;
use crate::vocabulary::{Vocabulary, is_among};

pub struct Scene {
    pub chart: Chart,
    pub names: Abbreviations,
    /// Each field with its indices, and its components or an expression for it.
    pub fields: Vec<(Expr, Expr)>,
    pub point: Point,
    pub spellings: Spellings,
    /// The heads that the metric, or the value of a field, has as functions.
    pub functions: Vec<Symbol>,
    /// The sign of the determinant, if it was given.
    sign: Option<i64>,
    pub notices: Remarks,
}

fn statements(list: &[Expr]) -> Vec<Expr> {
    list.iter().flat_map(|own| own.operands(Symbol::LIST)).cloned().collect()
}

/// 1 or -1, for a sign that is named `what`.
pub fn definite(sign: &Expr, what: &str) -> Result<i64> {
    let number = sign.as_integer().filter(|number| matches!(number, 1 | -1));
    number.ok_or_else(|| {
        refusal(format!("on a metric, the sign of {what} must be 1 or -1, not `{sign}`"))
    })
}

impl Scene {
    pub fn new(
        backdrop: &Backdrop,
        expr: &Expr,
        vocabulary: &Vocabulary,
        monitor: &dyn Monitor,
    ) -> Result<Self> {
        let metric = catalogue::looked_up(&backdrop.metric)?;
        let (mut spellings, mut notices) = (Spellings::default(), Remarks::default());
        let mut shown = vec![metric.clone()];
        metric.for_each_name(&mut |name| shown.extend(without_d(name).map(Expr::from)));
        spellings.adopted(&Expr::list(shown));
        let mut adopted =
            |list: &[Expr]| statements(list).iter().map(|own| spellings.adopted(own)).collect_vec();
        let coordinates = backdrop.coordinates.as_deref().map(&mut adopted);
        let (values, at) = (adopted(&backdrop.values), adopted(&backdrop.at));

        let mut pairs = Vec::new();
        for statement in &values {
            let (target, value) = sides(statement).ok_or_else(|| {
                refusal(format!("`{}` gives nothing a value", quoted(statement)))
                    .with_help("write it as `a = 0` or `A[-a] = {q/r,0,0,0}`")
            })?;
            pairs.push(as_definition(target, value));
        }
        let targets = field_targets(&pairs, vocabulary);
        let (fields, mut scalars): (Vec<_>, Vec<_>) =
            pairs.iter().cloned().partition(|own| targets.contains(&own.0));
        let mut names = Abbreviations::default();
        let mut chart =
            Chart::new(&metric, coordinates, &scalars, &mut names, &mut notices, monitor)?;
        chart.has_doubtful_order |= !backdrop.is_as_typed && chart.is_inferred;
        check_names(&chart, &fields, &at)?;
        let dimension = chart.coordinates.len() as i64;
        match &backdrop.dimension {
            Some(symbol @ Expr::Symbol(_)) => names.add(symbol, &dimension.into())?,
            Some(other) if other.as_integer() != Some(dimension) => {
                return Err(refusal(format!("the metric has {dimension} dimensions, not {other}")));
            }
            _ => {}
        }
        let point = Point::new(&at, &mut names, monitor)?;

        scalars.extend(at.iter().filter_map(sides).map(|(a, b)| (a.clone(), b.clone())));
        let texts = [&metric, expr].into_iter().chain(&chart.coordinates);
        let texts =
            texts.chain(scalars.iter().chain(&fields).map(|(_, value)| value)).collect_vec();
        if let Some((idle, _)) = scalars.iter().find(|own| !is_used(&own.0, &texts)) {
            notices.add(Notice::ValueNotUsed, Some(idle));
        }
        let mut functions = Vec::new();
        let lists = fields.iter().map(|(_, value)| value).filter(|own| is_array(own));
        for text in lists.chain([&chart.body]) {
            for_each_operand(text, &mut |part| functions.extend(part.head()));
        }
        let functions = functions.into_iter().unique().collect();
        let sign =
            backdrop.sign.as_ref().map(|sign| definite(sign, "the determinant")).transpose()?;
        Ok(Self { chart, names, fields, point, spellings, functions, sign, notices })
    }

    pub fn spacetime(&mut self, ring: &mut Ring) -> Result<Spacetime> {
        ring.coordinates = self.chart.coordinates.clone();
        let entries = self.chart.entries(ring)?;
        let spacetime = Spacetime::new(ring, self.chart.coordinates.clone(), &entries)?;
        if let Some(sign) = self.sign
            && ring.is_negative(&spacetime.determinant, false)? == Some(sign > 0)
        {
            let determinant = quoted(&ring.write(&spacetime.determinant)?);
            return Err(refusal(format!(
                "the sign of the determinant is not {sign}: it is `{determinant}`"
            )));
        }
        Ok(spacetime)
    }

    /// The sign of the determinant, if it was given or shows.
    pub fn sign(&self, ring: &mut Ring, determinant: &Quantity) -> Result<Option<i64>> {
        if self.sign.is_some() {
            return Ok(self.sign);
        }
        Ok(ring.is_negative(determinant, true)?.map(|is_negative| if is_negative { -1 } else { 1 }))
    }

    /// Says which order of the coordinates a result rests on, unless that is evident.
    pub fn rely_on_order(&mut self) {
        if self.chart.has_doubtful_order {
            let order = self.chart.coordinates.iter().join(",");
            self.notices.say(
                Notice::Assumed,
                &format!("the coordinates are in the order {order}; list them to choose another"),
            );
        }
    }
}

/// `f -> Function[r, body]` is `f[r] = body`.
fn as_definition(target: &Expr, value: &Expr) -> (Expr, Expr) {
    let function =
        value.parts().filter(|_| value.head().is_some_and(|own| own.system_name() == "Function"));
    match (target, function.as_ref().map(|(_, args)| &args[..])) {
        (Expr::Symbol(name), Some([parameters, body])) => {
            (Expr::call(*name, parameters.operands(Symbol::LIST).to_vec()), body.clone())
        }
        _ => (target.clone(), value.clone()),
    }
}

/// The targets that are fields. `v[a] = x` is a function unless x has indices.
fn field_targets(pairs: &[(Expr, Expr)], vocabulary: &Vocabulary) -> Vec<Expr> {
    let has_slots = |part: &Expr| {
        let is_lower = |arg: &Expr| arg.as_index().is_some_and(|index| index.is_lower());
        part.head().is_some_and(|head| head.class().is_none() && !vocabulary.is_function(head))
            && part.parts().is_some_and(|(_, args)| args.iter().any(is_lower))
    };
    let mut fields = Vec::<Expr>::new();
    loop {
        let is_field = |(target, value): &&(Expr, Expr)| {
            let Some((_, args)) = target.parts() else { return false };
            let is_tensor = |part: &Expr| {
                part.head().is_some_and(|own| {
                    fields.iter().any(|field| field.head() == Some(own)) || vocabulary.has_role(own)
                }) && part.parts().is_some_and(|(_, own)| own.iter().any(|arg| args.contains(arg)))
            };
            args.is_empty()
                || has_slots(target)
                || is_array(value)
                || value.any_node(&mut |part| has_slots(part) || is_tensor(part))
        };
        let found = pairs.iter().filter(is_field).map(|own| own.0.clone()).collect_vec();
        if found.len() == fields.len() {
            return fields;
        }
        fields = found;
    }
}

/// Refuses the names that would silently be constants.
fn check_names(chart: &Chart, fields: &[(Expr, Expr)], at: &[Expr]) -> Result<()> {
    let mut fault = None;
    for_each_operand(&chart.body, &mut |part| match part {
        Expr::Indexed(field) if field.indices().is_empty() && !chart.coordinates.contains(part) => {
            fault = Some(format!(
                "the metric has the field `{part}`; write it as a function of the coordinates"
            ))
        }
        Expr::Symbol(name)
            if is_elementary(name.name()) || is_among("Sin Cos Tan Exp Log Sqrt", name.name()) =>
        {
            fault = Some(format!("the function `{name}` has no argument in the metric"))
        }
        _ if part.head().is_some_and(|head| is_elementary(head.name())) => {
            fault = Some(format!(
                "`{}` is no function of Wolfram's; write `Sin[x]` or `sin(x)`",
                quoted(part)
            ))
        }
        _ => {}
    });
    for (target, _) in fields.iter().filter(|own| chart.coordinates.contains(&own.0)) {
        fault = Some(format!(
            "`{target}` is a coordinate, and cannot have a value before differentiating"
        ));
    }
    for name in at.iter().filter_map(|own| sides(own)?.0.as_symbol()) {
        if chart.coordinates.contains(&Expr::call(name, Vec::new())) {
            fault = Some(format!("the coordinate is `{name}[]`, not `{name}`"));
        }
    }
    fault.map_or(Ok(()), |message| Err(refusal(message)))
}

/// Whether one of the `texts` has the name of `target`, perhaps in a differential.
fn is_used(target: &Expr, texts: &[&Expr]) -> bool {
    let Some(name) = name_of(target).filter(|name| name.class().is_none()) else { return true };
    let spellings = |name| [name].into_iter().chain(without_d(name)).map(plain);
    let mut names = FxHashSet::default();
    texts.iter().for_each(|text| text.for_each_name(&mut |name| names.extend([name])));
    names.into_iter().flat_map(spellings).any(|own| spellings(name).contains(&own))
}

//! From a metric as it was given to its coordinates, and to one expression with no abbreviation.

use indexmap::IndexSet;
use itertools::Itertools;

use super::minors::GREATEST_DIMENSION;
use super::quoted;
use super::ring::past_limit;
use super::spelling::plain;
use super::values::{
    Abbreviations, for_each_operand, has_operand, is_parameter, sides, substituted,
};
use crate::error::{Error, Result, refusal};
use crate::expr::{Expr, Symbol};
use crate::limits::with_stack;
use crate::monitor::Monitor;
use crate::notice::{Notice, Remarks};
use crate::vocabulary::is_among;

const ASK_FOR_COORDINATES: &str = "list all the coordinates, as in `t,r,theta,phi`";

pub struct Chart {
    pub coordinates: Vec<Expr>,
    /// Whether only the order in which their differentials first stand decided their order, and
    /// that in which they last stand is another.
    pub has_doubtful_order: bool,
    /// Whether they were not listed.
    pub is_inferred: bool,
    /// A matrix, or a line element in which each differential is `Dt[...]`.
    pub body: Expr,
}

pub fn differential(of: Expr) -> Expr {
    Expr::call(Symbol::DT, vec![of])
}

/// The `x` of `Dt[x]`.
pub fn differentiated(expr: &Expr) -> Option<Expr> {
    expr.parts().filter(|_| expr.head() == Some(Symbol::DT))?.1.iter().cloned().exactly_one().ok()
}

pub fn has_differential(expr: &Expr) -> bool {
    expr.has_head(Symbol::DT)
}

/// The `x` of a symbol `dx`, in its context.
pub fn without_d(name: Symbol) -> Option<Symbol> {
    let (context, short) = name.name().split_at(name.name().len() - name.short_name().len());
    let rest = short.strip_prefix('d').filter(|_| !is_among("delta digamma dim", short))?;
    let is_name = rest.starts_with(|first: char| first.is_alphabetic() || first == '\\');
    is_name.then(|| Symbol::new(&[context, rest].concat()))
}

/// The rows of a matrix, which may be diagonal, have Maple's head, or have factors before it.
pub fn rows(expr: &Expr) -> Option<Vec<Vec<Expr>>> {
    let (head, args) = expr.parts()?;
    let diagonal = |items: &[Expr]| {
        let row = |(at, item): (usize, &Expr)| {
            (0..items.len()).map(|own| if own == at { item.clone() } else { 0.into() }).collect()
        };
        (items.len() <= GREATEST_DIMENSION).then(|| items.iter().enumerate().map(row).collect())
    };
    match (head.as_symbol()?.system_name(), &args[..]) {
        ("List", rows)
            if rows.iter().all(|row| {
                row.operands(Symbol::LIST).iter().all(|own| own.args_of(Symbol::LIST).is_none())
            }) =>
        {
            rows.iter().map(|row| Some(row.args_of(Symbol::LIST)?.to_vec())).collect()
        }
        ("DiagonalMatrix" | "diag", [list]) => diagonal(list.args_of(Symbol::LIST)?),
        ("diag", items) => diagonal(items),
        (
            "Matrix" | "MatrixForm",
            [list] | [Expr::Number(_), list] | [Expr::Number(_), Expr::Number(_), list],
        ) => with_stack(|| rows(list)),
        ("Times", factors) => {
            let (at, rows) = factors
                .iter()
                .enumerate()
                .find_map(|(at, own)| Some((at, with_stack(|| rows(own))?)))?;
            let scaled =
                |item| Expr::product([&factors[..at], &[item], &factors[at + 1..]].concat());
            Some(rows.into_iter().map(|row| row.into_iter().map(scaled).collect()).collect())
        }
        _ => None,
    }
}

pub fn is_matrix(expr: &Expr) -> bool {
    rows(expr).is_some()
}

/// The name of a coordinate, which may be written `r[]`.
pub fn name_of(coordinate: &Expr) -> Option<Symbol> {
    coordinate.as_symbol().or(coordinate.head())
}

impl Chart {
    /// `names` gains the abbreviations of the `metric`, and the `values` that were set.
    pub fn new(
        metric: &Expr,
        coordinates: Option<Vec<Expr>>,
        values: &[(Expr, Expr)],
        names: &mut Abbreviations,
        notices: &mut Remarks,
        monitor: &dyn Monitor,
    ) -> Result<Self> {
        let whole = std::slice::from_ref(metric);
        let statements =
            metric.args_of(Symbol::LIST).filter(|_| !is_matrix(metric)).unwrap_or(whole);
        let is_list = |statement: &&Expr| {
            let name = sides(statement).and_then(|(name, _)| name.as_symbol());
            name.is_some_and(|name| {
                is_among("coordinates coords", &name.short_name().to_lowercase())
            })
        };
        let (lists, statements): (Vec<_>, Vec<_>) = statements.iter().partition(is_list);
        let listed = lists
            .last()
            .and_then(|list| sides(list))
            .map(|own| own.1.operands(Symbol::LIST).to_vec());
        let given = coordinates.or(listed);
        given.as_deref().map_or(Ok(()), check_coordinates)?;

        let targets = statements.iter().filter_map(|own| Some(sides(own)?.0));
        let targets = targets.chain(values.iter().map(|(target, _)| target)).cloned().collect_vec();
        let mark = |expr: &Expr| with_differentials(expr, given.as_deref(), &targets);
        let (body, abbreviations) = parted(statements.into_iter().map(mark).collect())?;
        for (target, value) in abbreviations {
            names.add(&target, &value)?;
        }
        for (target, value) in values {
            names.add(
                &mark(target),
                &if has_differential(&mark(target)) { mark(value) } else { value.clone() },
            )?;
        }
        if let Some(set) = given.iter().flatten().find(|&coordinate| names.defines(coordinate)) {
            return Err(sets_coordinate(set));
        }
        let body = with_spheres(names.applied(&body, monitor)?, given.as_deref())?;
        let mut shown = Vec::new();
        for_each_operand(&body, &mut |operand| shown.extend(differentiated(operand)));
        let has_doubtful_order = given.is_none() && {
            let last = shown.iter().rev().unique().collect_vec();
            !shown.iter().unique().eq(last.into_iter().rev())
        };
        let is_inferred = given.is_none();
        let coordinates = match given {
            Some(given) => given,
            None if is_matrix(&body) => {
                return Err(refusal("a matrix does not show its coordinates")
                    .with_help(ASK_FOR_COORDINATES));
            }
            None => {
                if let Some(set) = targets
                    .iter()
                    .find(|&own| has_operand(&mark(metric), |x| *x == differential(own.clone())))
                {
                    return Err(sets_coordinate(set));
                }
                inferred(shown, &body, notices)?
            }
        };
        Ok(Self { coordinates, has_doubtful_order, is_inferred, body })
    }
}

fn sets_coordinate(name: &Expr) -> Error {
    refusal(format!("`{name}` is a coordinate, and cannot have a value before differentiating")).with_help(format!(
        "give a point instead; write a field as `{name}[]`; for a change of coordinates, list the new ones"
    ))
}

fn check_coordinates(coordinates: &[Expr]) -> Result<()> {
    if let Some(other) = coordinates.iter().find(|own| !is_parameter(own)) {
        return Err(refusal(format!("a coordinate must be a name, not `{}`", quoted(other))));
    }
    if let Some(twice) = coordinates.iter().duplicates().next() {
        return Err(refusal(format!("the coordinate `{twice}` is listed twice")));
    }
    match coordinates.len() {
        ..2 => Err(refusal("a metric needs at least two coordinates")),
        2..=GREATEST_DIMENSION => Ok(()),
        _ => Err(past_limit(format!("{GREATEST_DIMENSION} coordinates"))),
    }
}

/// The coordinates of a line element, from the arguments of its differentials.
fn inferred(shown: Vec<Expr>, body: &Expr, notices: &mut Remarks) -> Result<Vec<Expr>> {
    if shown.is_empty() {
        let message = format!("`{}` is no line element, matrix or name of a metric", quoted(body));
        return Err(refusal(message).with_help("write a line element as `-dt^2 + a[t]^2 dx^2`"));
    }
    if let Some(other) = shown.iter().find(|own| !is_parameter(own)) {
        let message =
            format!("the differential of `{}` does not show the coordinates", quoted(other));
        return Err(refusal(message).with_help(ASK_FOR_COORDINATES));
    }
    let coordinates = shown.into_iter().unique().collect_vec();
    check_coordinates(&coordinates)?;
    for coordinate in &coordinates {
        let name = name_of(coordinate).map(plain).unwrap_or_default();
        if name.starts_with("Sigma")
            || name.strip_prefix('s').is_some_and(|n| n.parse::<u8>().is_ok())
        {
            notices.say(Notice::Assumed, &format!("`{coordinate}` is one coordinate; if `d{coordinate}^2` is a line element, define it"));
        }
    }
    for_each_operand(body, &mut |operand| {
        if operand.as_symbol().is_some_and(|name| is_among("t r x y z theta phi", &plain(name)))
            && !coordinates.contains(operand)
        {
            let words =
                format!("`{operand}` is a parameter, since the metric lacks its differential");
            notices.say(Notice::Assumed, &words);
        }
    });
    Ok(coordinates)
}

/// Writes `Dt[x]` for `dx`, `d[x]` and `DifferentialD[x]`. With the coordinates `given`, any other
/// symbol that starts with `d` is a parameter.
fn with_differentials(expr: &Expr, given: Option<&[Expr]>, targets: &[Expr]) -> Expr {
    substituted(expr, &mut |part| {
        if let Some((head, args)) = part.parts() {
            let is_differential = is_among("Dt d DifferentialD", head.as_symbol()?.short_name());
            let only = args.iter().exactly_one().ok().filter(|_| is_differential)?;
            return (!targets
                .iter()
                .any(|own| own.head() == part.head() && own.head() != Some(Symbol::DT)))
            .then(|| differential(only.clone()));
        }
        let name = without_d(part.as_symbol().filter(|_| !targets.contains(part))?)?;
        let Some(given) = given else { return Some(differential(name.into())) };
        let is_it = |own: &&Expr| {
            is_parameter(own) && name_of(own).is_some_and(|own| plain(own) == plain(name))
        };
        let known = given
            .iter()
            .find(|own| name_of(own) == Some(name))
            .or(given.iter().chain(targets).find(is_it));
        let is_named = sphere_dimension(name).is_some() || targets.contains(&part.clone().power(2));
        known.cloned().or(is_named.then(|| name.into())).map(differential)
    })
}

/// The metric itself, and the abbreviations beside it.
fn parted(statements: Vec<Expr>) -> Result<(Expr, Vec<(Expr, Expr)>)> {
    let is_range = |own: &Expr| {
        own.head().is_some_and(|head| {
            is_among("Less LessEqual Greater GreaterEqual Inequality Unequal", head.system_name())
        })
    };
    let (mut bodies, mut pairs) = (Vec::new(), Vec::new());
    for statement in statements.into_iter().filter(|own| !is_range(own)) {
        match (sides(&statement), statement.args_of(Symbol::EQUAL)) {
            (Some((target, value)), _) => pairs.push((target.clone(), value.clone())),
            (_, Some(_)) => {
                return Err(refusal(format!("`{}` has more than two sides", quoted(&statement))));
            }
            _ => bodies.push(statement),
        }
    }
    let base =
        |target: &Expr| target.args_of(Symbol::POWER).map_or(target, |power| &power[0]).clone();
    let is_used = |target: &Expr| {
        let is_it = |part: &Expr| {
            *part == base(target) || part.head().is_some_and(|own| is_function(target, own))
        };
        pairs.iter().any(|(_, value)| value.any(&mut |part| is_it(part)))
    };
    let is_metric = |(target, value): &(Expr, Expr)| {
        let uses_form =
            |part: &Expr| pairs.iter().any(|own| base(&own.0) == *part && has_differential(&own.1));
        (is_matrix(value) || has_differential(value) || has_operand(value, uses_form))
            && !is_used(target)
    };
    let labelled = pairs.iter().positions(is_metric).filter(|_| bodies.is_empty()).collect_vec();
    for at in labelled.into_iter().rev() {
        let (label, body) = pairs.remove(at);
        check_label(&label)?;
        bodies.push(body);
    }
    match <[Expr; 1]>::try_from(bodies) {
        Ok([body]) => Ok((body, pairs)),
        Err(bodies) if bodies.is_empty() => {
            Err(refusal("the metric has no line element and no matrix"))
        }
        Err(bodies) => {
            Err(refusal(format!("the metric has {} line elements or matrices", bodies.len()))
                .with_help("to go on to the next line, end this one with the operator"))
        }
    }
}

fn is_function(target: &Expr, head: Symbol) -> bool {
    target.head() == Some(head) && head.class().is_none()
}

/// `ds^2`, `c^2 dtau^2`, `g` and `g[-a,-b]` name a metric. `-dtau^2` and `g[a,b]` are other things.
fn check_label(label: &Expr) -> Result<()> {
    let is_square = |factor: &Expr| {
        matches!(factor.args_of(Symbol::POWER), Some([base, two])
            if two.as_integer() == Some(2) && (is_parameter(base) || differentiated(base).is_some()))
    };
    let is_name = match label {
        Expr::Indexed(tensor) => {
            tensor.indices().iter().all(|index| index.is_lower()) || has_differential(label)
        }
        _ => label.as_symbol().is_some() || label.operands(Symbol::TIMES).iter().all(is_square),
    };
    match is_name {
        true => Ok(()),
        false => Err(refusal(format!("`{}` is no name of a metric", quoted(label)))
            .with_help("write `ds^2 = ...`")),
    }
}

/// The n of `Omega3`, or `Some(None)` for a plain `Omega`.
fn sphere_dimension(name: Symbol) -> Option<Option<usize>> {
    match plain(name).strip_prefix("Omega")? {
        "" => Some(None),
        digits => digits.parse().ok().filter(|n| (1..=GREATEST_DIMENSION).contains(n)).map(Some),
    }
}

/// Writes the unit sphere for dΩ². Its angles are the given coordinates that have no differential.
fn with_spheres(body: Expr, given: Option<&[Expr]>) -> Result<Expr> {
    let mut shown = IndexSet::new();
    for_each_operand(&body, &mut |operand| shown.extend(differentiated(operand)));
    let is_given = |own: &Expr| given.is_some_and(|given| given.contains(own));
    let sphere = |own: &Expr| {
        Some((own.as_symbol()?, sphere_dimension(own.as_symbol()?)?)).filter(|_| !is_given(own))
    };
    let (name, count) = match shown.iter().filter_map(sphere).at_most_one() {
        Ok(Some(only)) => only,
        Ok(None) => return Ok(body),
        Err(_) => {
            return Err(refusal("the metric has two spheres").with_help("write one of them out"));
        }
    };
    let square = differential(name.into()).power(2);
    let rest = substituted(&body, &mut |part| (*part == square).then(|| 0.into()));
    let angles = match given {
        Some(given) => {
            let is_absent =
                |own: &&Expr| !shown.iter().any(|of| has_operand(of, |part| part == *own));
            given.iter().filter(is_absent).cloned().collect_vec()
        }
        None if has_operand(&rest, |part| part.as_symbol() == Some(name)) => {
            return Err(refusal(format!(
                "`d{name}` may be a sphere, or the differential of `{name}`"
            ))
            .with_help(ASK_FOR_COORDINATES));
        }
        None => usual_angles(name, count.unwrap_or(2)),
    };
    if angles.is_empty()
        || count.is_some_and(|count| count != angles.len())
        || angles.iter().any(|own| shown.contains(own))
    {
        return Err(refusal(format!(
            "the angles of the sphere `d{name}` are not among the coordinates"
        ))
        .with_help(ASK_FOR_COORDINATES));
    }
    let sphere = angles.into_iter().rev().fold(None, |inner: Option<Expr>, angle| {
        let sine = Expr::call(Symbol::new("Sin"), vec![angle.clone()]).power(2);
        let inner = inner.map(|inner| Expr::product(vec![sine, inner]));
        Some(Expr::sum([differential(angle).power(2)].into_iter().chain(inner).collect()))
    });
    Ok(substituted(&body, &mut |part| sphere.clone().filter(|_| *part == square)))
}

/// In the alphabet and the context of the sphere's `name`.
fn usual_angles(name: Symbol, count: usize) -> Vec<Expr> {
    let context = &name.name()[..name.name().len() - name.short_name().len()];
    let [chi, theta, phi] =
        if name.short_name().is_ascii() { ["chi", "theta", "phi"] } else { ["χ", "θ", "ϕ"] };
    let names = match count {
        ..=3 => [chi, theta, phi][3 - count..].iter().map(|&own| own.into()).collect_vec(),
        _ => (1..count).map(|at| format!("{theta}{at}")).chain([phi.into()]).collect_vec(),
    };
    names.iter().map(|own| Symbol::new(&[context, own].concat()).into()).collect()
}

//! Checks a store against its derivation, against Molien's counts, and by the paper's method.

use super::audit;
use super::build::{StoreExtent, derive};
use crate::catalog::Case;
use crate::error::{Error, ErrorKind, Result};
use crate::modular::molien;
use crate::monitor::Monitor;
use crate::reduce::{DIMENSIONS, Reducer, top_degree};
use crate::settings::Level;
use crate::sharing::each;
use crate::store::{Store, format, shipped};

/// The degree to which the scalars of a symbolic dimension are counted.
const SYMBOLIC_DEGREE: usize = 8;

fn failure(message: String) -> Error {
    Error::new(ErrorKind::Store, message)
}

/// Verifies `file`, or else the shipped store, and gives a line for each check that passed.
pub fn verify(file: Option<&[u8]>, monitor: &dyn Monitor) -> Result<Vec<String>> {
    let file = match file {
        Some(file) => file,
        None => shipped::bytes()?,
    };
    let (version, sections) = format::read(file)?;
    sections.iter().try_for_each(|(&key, section)| format::check(key, section))?;
    let mut report = vec![format!("checksums: all {} sections are sound", sections.len())];

    let extent = StoreExtent::of(version);
    let rebuilt = derive(extent, monitor)?.to_bytes();
    let (_, derived) = format::read(&rebuilt)?;
    let differs =
        |key: &&_| sections.get(key).map(|s| &s.bytes) != derived.get(key).map(|s| &s.bytes);
    if let Some(&key) = derived.keys().chain(sections.keys()).find(differs) {
        return Err(failure(format!("{} differs from its derivation", format::describe(key))));
    }
    report.push(format!("derivation: every section is the same, for format version {version}"));

    let store = Store::open(file)?;
    let mut spaces = vec![(None, false), (Some(4), true)];
    spaces.extend(DIMENSIONS.map(|dimension| (Some(dimension), false)));
    spaces.sort();
    report.extend(each(&spaces, "counting normal forms", monitor, |&(dimension, dual)| {
        let reducer = Reducer::new(&store, Level::Signature, dimension, monitor);
        check_counts(&reducer, extent, dimension, dual)
    })?);
    report.extend(each(&spaces[1..], "antisymmetrising", monitor, |&(dimension, dual)| {
        let dimension = dimension.expect("an integer");
        let count = audit::antisymmetrised(&store, extent, dimension, dual, monitor)?;
        Ok(format!(
            "{}: {count} antisymmetrised relations reduce to 0",
            space(Some(dimension), dual)
        ))
    })?);
    let count = audit::products_of_duals(&store, extent, monitor)?;
    report.push(format!("signature: {count} two-epsilon relations reduce to 0"));
    Ok(report)
}

fn space(dimension: Option<usize>, dual: bool) -> String {
    let parity = if dual { ", dual" } else { "" };
    dimension.map_or("symbolic dimension".into(), |d| format!("dimension {d}{parity}"))
}

fn check_counts(
    reducer: &Reducer,
    extent: StoreExtent,
    dimension: Option<usize>,
    dual: bool,
) -> Result<String> {
    let checked = |order: usize, with_derivatives: bool| {
        let cases = Case::all(order, dual);
        let cases = cases.iter().filter(|case| with_derivatives || case.is_algebraic());
        let expected: usize =
            cases.map(|case| molien::count(case, dimension.unwrap_or(order))).sum();
        let found = reducer.normal_forms(order, dual, with_derivatives)?.len();
        if found != expected {
            let space = space(dimension, dual);
            return Err(failure(format!(
                "{space}, order {order}: {found} normal forms, not {expected}"
            )));
        }
        Ok(found.to_string())
    };
    let degrees = 1..=dimension.map_or(SYMBOLIC_DEGREE, top_degree);
    let algebraic = degrees.map(|degree| checked(2 * degree, false)).collect::<Result<Vec<_>>>()?;
    let orders = extent.orders(dimension, dual);
    let all = orders.map(|order| checked(order, true)).collect::<Result<Vec<_>>>()?;
    Ok(format!(
        "{}: normal forms agree with Molien's formula: {} by degree; {} from order 4 with derivatives",
        space(dimension, dual),
        algebraic.join(" "),
        all.join(" ")
    ))
}

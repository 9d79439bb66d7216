//! The paper's method as a check: each relation that it produces must reduce to exactly 0.
//!
//! Up to four dimensions the algebraic rules come from evaluation, so this is a second derivation.
//! Elsewhere it draws relations that the derivation did not use.

use fastrand::Rng;
use itertools::Itertools;
use rayon::prelude::*;

use super::build::StoreExtent;
use super::dimension;
use super::signature;
use crate::catalog::{Case, CaseId};
use crate::error::{Error, ErrorKind, Result};
use crate::monitor::Monitor;
use crate::polynomial::{Polynomial, Product};
use crate::reduce::{Reducer, top_degree};
use crate::settings::Level;
use crate::store::Store;

/// The highest degree of the relations that are reduced by evaluation, and their number a case.
const EVALUATED_DEGREE: usize = 9;
const EVALUATED_DRAWS: u64 = 4;

/// The number of relations for each case whose derivatives are commuted on demand.
const UNTABULATED_DRAWS: u64 = 40;

/// Gives 1 if there was anything to reduce.
fn must_vanish(
    relation: Polynomial,
    reducer: &Reducer,
    what: impl Fn() -> String,
) -> Result<usize> {
    let informative = !relation.is_zero();
    if reducer.reduce(relation)?.is_zero() {
        return Ok(informative.into());
    }
    Err(Error::new(ErrorKind::Store, format!("{} does not reduce to 0", what())))
}

/// Checks random antisymmetrised relations of every case, and counts them.
pub fn antisymmetrised(
    store: &Store,
    extent: StoreExtent,
    dimension: usize,
    dual: bool,
    monitor: &dyn Monitor,
) -> Result<usize> {
    let reducer = Reducer::new(store, Level::Signature, Some(dimension), monitor);
    let degrees = 1..=top_degree(dimension).min(EVALUATED_DEGREE);
    let mut cases =
        degrees.map(|degree| Case::algebraic(degree, dual)).collect::<Result<Vec<_>>>()?;
    let labelled = extent.orders(Some(dimension), dual).flat_map(CaseId::with_derivatives);
    cases.extend(labelled.filter(|case| case.is_dual() == dual).cloned());
    let mut draws = Vec::new();
    for case in &cases {
        // The paper draws about four relations for each unknown; high dimensions cost too much.
        let count = match CaseId::of(case) {
            Some(id) if !id.is_tabulated() => UNTABULATED_DRAWS,
            Some(_) if dimension <= 4 => {
                4 * reducer.at(Level::Cyclic).independent(case)?.len() as u64 + 4
            }
            Some(_) if dimension <= 7 => 40,
            _ => EVALUATED_DRAWS,
        };
        draws.extend((0..count).map(|draw| (case, u64::MAX - draw)));
    }
    let checked = draws.into_par_iter().map(|(case, seed)| {
        let relation =
            dimension::random_relation(case, dimension, store, &mut Rng::with_seed(seed))?;
        must_vanish(relation, &reducer, || format!("a relation of {case} in dimension {dimension}"))
    });
    checked.sum()
}

/// Checks the products of two labelled duals that are in range, and counts them.
pub fn products_of_duals(
    store: &Store,
    extent: StoreExtent,
    monitor: &dyn Monitor,
) -> Result<usize> {
    let reducer = Reducer::new(store, Level::Signature, Some(4), monitor);
    let duals = signature::labelled_duals(&reducer.at(Level::Commutation))?;
    let pairs = duals.iter().array_combinations_with_replacement().filter(|[a, b]| {
        let mut product = Product::from((*a).clone());
        product.multiply_by((*b).clone(), 1);
        let size = product.size();
        let is_held =
            if size.is_algebraic() { size.degree <= 7 } else { size.order <= extent.order };
        is_held && reducer.is_settled(&product)
    });
    let checked = pairs.collect_vec().into_par_iter().map(|pair| {
        let what = || format!("a product of {} and {}", pair[0].case(), pair[1].case());
        must_vanish(signature::relation(pair, store)?, &reducer, what)
    });
    checked.sum()
}

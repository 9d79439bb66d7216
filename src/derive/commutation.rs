//! Commuting derivatives: w_c;ba - w_c;ab = R_abc^e w_e, with a term for each index of w.

use itertools::Itertools;
use rayon::prelude::*;

use super::sieve::Sieve;
use crate::catalog::{Case, CaseId};
use crate::error::Result;
use crate::identities::eliminate::{self, Eliminator};
use crate::monitor::Monitor;
use crate::polynomial::{Invariant, Polynomial, Product};
use crate::rational::Rational;
use crate::reduce::{Exchange, Exchanges, Reducer, row_on};
use crate::settings::Level;
use crate::store::{Equation, Labeller, Store};

/// The equations of one order. The store has those of all lower ones.
pub fn derive(order: usize, store: &Store, monitor: &dyn Monitor) -> Result<Vec<Equation>> {
    let reducer = Reducer::new(store, Level::Commutation, None, monitor);
    let cases: Vec<_> = CaseId::with_derivatives(order).collect();
    let relations = cases.par_iter().with_max_len(1).map(|case| relations(case, store, &reducer));
    Ok(eliminate::solve(&relations.collect::<Result<Vec<_>>>()?.concat()))
}

fn relations(case: &Case, store: &Store, reducer: &Reducer) -> Result<Vec<Polynomial>> {
    let (id, mut labeller) = (CaseId::of(case).expect("it has labels"), Labeller::new(store));
    let mut sieve = Sieve::new(reducer.independent(case)?.into_iter().map(Product::from));
    let mut relations = Vec::new();
    for exchange in all_exchanges(case, reducer)? {
        let mut relation = exchange.difference(id, store, &mut labeller)?;
        if sieve.admit(&reducer.reduce(relation.clone())?) {
            exchange.add_commutator(
                id,
                &Rational::MINUS_ONE,
                store,
                &mut labeller,
                &mut relation,
            )?;
            relations.push(reducer.reduce(relation)?);
        }
    }
    Ok(relations)
}

/// Independent exchanges from which all others of `case` follow.
pub fn choose(case: CaseId, store: &Store, monitor: &dyn Monitor) -> Result<Exchanges> {
    let reducer = Reducer::new(store, Level::Bianchi, None, monitor);
    let columns = reducer.independent(case.case())?;
    let (mut labeller, mut eliminator) = (Labeller::new(store), Eliminator::new(columns.len()));
    let mut chosen = Vec::new();
    for exchange in all_exchanges(case.case(), &reducer)? {
        let difference = reducer.reduce(exchange.difference(case, store, &mut labeller)?)?;
        if eliminator.add_noting(row_on(&columns, &difference), |_, _, _| {}).is_some() {
            chosen.push(exchange);
        }
    }
    chosen.sort();
    let free = (0..).zip(&columns).filter(|(column, _)| eliminator.is_free(*column));
    Ok(Exchanges::new(free.map(|(_, label)| position(label)).collect(), chosen))
}

fn position(invariant: &Invariant) -> u32 {
    match invariant {
        Invariant::Label(label) => label.position,
        Invariant::Form(_) => unreachable!("the case has labels"),
    }
}

/// Those of the labels that the cyclic identity leaves, the shortest commutators first.
fn all_exchanges(case: &Case, reducer: &Reducer) -> Result<Vec<Exchange>> {
    let labels = reducer.at(Level::Cyclic).independent(case)?;
    let places = (0..).zip(case.derivatives()).flat_map(|(factor, &derivatives)| {
        let last = derivatives + 3;
        (4..last).map(move |inner| (u32::from(inner) << (last - inner), factor, inner))
    });
    let exchanges = places.sorted().cartesian_product(&labels);
    let exchange =
        |((_, factor, inner), label)| Exchange { position: position(label), factor, inner };
    Ok(exchanges.map(exchange).collect())
}

//! Commuting derivatives: w_c;ba - w_c;ab = R_abc^e w_e, with a term for each index of w.

use rayon::prelude::*;

use super::sieve::Sieve;
use crate::catalog::{Case, CaseId};
use crate::error::Result;
use crate::identities::commutator::commutator;
use crate::identities::eliminate;
use crate::monitor::Monitor;
use crate::polynomial::{Polynomial, Product};
use crate::reduce::Reducer;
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
    let mut labeller = Labeller::new(store);
    let mut sieve = Sieve::new(reducer.independent(case)?.into_iter().map(Product::from));
    let mut relations = Vec::new();
    for invariant in reducer.at(Level::Cyclic).independent(case)? {
        let contraction = store.contraction(&invariant)?;
        for (at, factor) in contraction.factors.iter().enumerate() {
            let start = contraction.start(at);
            for inner in 4..factor.slots() - 1 {
                let mut commuted = contraction.clone();
                commuted.names.swap(start + inner, start + inner + 1);
                let mut relation = Polynomial::default();
                labeller.add(&contraction, 1, &mut relation)?;
                labeller.add(&commuted, -1, &mut relation)?;
                if sieve.admit(&reducer.reduce(relation.clone())?) {
                    for term in commutator(&contraction, at, inner) {
                        labeller.add(&term, -1, &mut relation)?;
                    }
                    relations.push(reducer.reduce(relation)?);
                }
            }
        }
    }
    Ok(relations)
}

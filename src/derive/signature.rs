//! Products of two duals (the paper's step D): two epsilons are a determinant of metrics.

use itertools::Itertools;

use crate::canonical::Tensor;
use crate::catalog::CaseId;
use crate::error::Result;
use crate::identities::antisymmetrise::{curvature_slots, expand_epsilons};
use crate::identities::eliminate;
use crate::monitor::Monitor;
use crate::polynomial::{Invariant, Polynomial};
use crate::reduce::Reducer;
use crate::settings::Level;
use crate::store::{Equation, Labeller, Store};

/// The equations of one order that have derivatives. The store has all others up to that order.
pub fn derive(order: usize, store: &Store, monitor: &dyn Monitor) -> Result<Vec<Equation>> {
    let reducer = Reducer::new(store, Level::Signature, Some(4), monitor);
    let duals = labelled_duals(&reducer.at(Level::Dimension))?;
    let relations = duals
        .iter()
        .array_combinations_with_replacement()
        .filter(|[a, b]| a.size().order + b.size().order == order)
        .filter(|[a, b]| !(a.size().is_algebraic() && b.size().is_algebraic()))
        .map(|pair| reducer.reduce(relation(pair, store)?));
    Ok(eliminate::solve(&relations.collect::<Result<Vec<_>>>()?))
}

/// The duals with labels that `reducer` leaves independent.
pub fn labelled_duals(reducer: &Reducer) -> Result<Vec<Invariant>> {
    let cases = CaseId::all().map(CaseId::case).filter(|case| case.is_dual());
    cases.map(|case| reducer.independent(case)).flatten_ok().collect()
}

/// The product of two duals less its expansion, for a positive determinant.
pub fn relation([a, b]: [&Invariant; 2], store: &Store) -> Result<Polynomial> {
    let mut product = store.contraction(a)?;
    product.multiply(&store.contraction(b)?);
    let epsilons = product.factors.iter().positions(|factor| factor.tensor == Tensor::Epsilon);
    let epsilons = epsilons.collect_array().expect("each dual has one epsilon");
    let (mut labeller, mut relation) = (Labeller::new(store), Polynomial::default());
    labeller.add(&product, 1, &mut relation)?;
    expand_epsilons(&product, epsilons, &mut curvature_slots, &mut |term, weight| {
        labeller.add(&term, -&weight, &mut relation)
    })?;
    Ok(relation)
}

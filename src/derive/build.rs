//! Derives the whole store, layer by layer. Nothing here reads the embedded one.

use std::sync::atomic::{AtomicUsize, Ordering};

use itertools::Itertools;
use rayon::prelude::*;

use super::{bianchi, commutation, dimension, generators, signature};
use crate::catalog::{CaseId, LABELLED};
use crate::error::Result;
use crate::identities::cyclic;
use crate::monitor::Monitor;
use crate::polynomial::Invariant;
use crate::reduce::{DIMENSIONS, top_degree};
use crate::store::{Basis, Equation, Key, Layer, Rules, Store};

/// The bytes of `data/invar.store`. They are the same on every run.
pub fn build(monitor: &dyn Monitor) -> Result<Vec<u8>> {
    let mut store = Store::default();
    let cases = CaseId::all().collect_vec();
    let catalogs = each(&cases, "cyclic identity", monitor, |&case| cyclic::derive(case, monitor))?;
    for (&case, (catalog, equations)) in cases.iter().zip(catalogs) {
        store.insert(Key::Catalog(case), catalog);
        store.insert_equations(Layer::Cyclic, equations);
    }
    for equations in
        each(&cases, "Bianchi identity", monitor, |&case| bianchi::derive(case, &store, monitor))?
    {
        store.insert_equations(Layer::Bianchi, equations);
    }
    for order in orders() {
        monitor.progress("commuting derivatives", order, LABELLED.order[0]);
        store.insert_equations(Layer::Commutation, commutation::derive(order, &store, monitor)?);
    }
    for layer in DIMENSIONS.map(|d| Layer::Dimension(d as u8)).chain([Layer::Signature]) {
        store.derive_layer(layer, monitor)?;
    }
    Ok(store.to_bytes())
}

/// The orders at which invariants with derivatives have labels.
pub fn orders() -> impl Iterator<Item = usize> {
    (4..=LABELLED.order[0]).step_by(2)
}

/// Runs `work` on all cores, and reports each item that is done.
pub fn each<T: Sync, U: Send>(
    items: &[T],
    task: &str,
    monitor: &dyn Monitor,
    work: impl Fn(&T) -> Result<U> + Sync,
) -> Result<Vec<U>> {
    let done = AtomicUsize::new(0);
    let results = items.par_iter().with_max_len(1).map(|item| {
        let result = work(item);
        monitor.progress(task, done.fetch_add(1, Ordering::Relaxed) + 1, items.len());
        result
    });
    results.collect()
}

impl Store {
    /// The identities of one dimension, or those of the signature.
    fn derive_layer(&mut self, layer: Layer, monitor: &dyn Monitor) -> Result<()> {
        let d = layer.dimension().expect("a layer that depends on the dimension");
        let task = match layer {
            Layer::Signature => "products of duals".into(),
            _ => format!("identities of dimension {d}"),
        };
        let steps = top_degree(d) + orders().count();
        for degree in 1..=top_degree(d) {
            // Evaluation costs a power of the dimension, and antisymmetrising its factorial.
            let equations = if d <= 4 {
                let members = generators::basis(layer, degree, self, monitor)?;
                self.insert(Key::Basis(layer, degree), Basis::new(members));
                generators::equations(layer, degree, self, monitor)?
            } else {
                dimension::derive_algebraic(d, degree, self, monitor)?
            };
            self.insert_equations(layer, equations);
            monitor.progress(&task, degree, steps);
        }
        for (done, order) in (top_degree(d) + 1..).zip(orders()) {
            let equations = match layer {
                Layer::Signature => signature::derive(order, self, monitor)?,
                _ => dimension::derive_with_derivatives(d, order, self, monitor)?,
            };
            self.insert_equations(layer, equations);
            monitor.progress(&task, done, steps);
        }
        Ok(())
    }

    fn insert_equations(&mut self, layer: Layer, equations: Vec<Equation>) {
        let key = |(left, _): &Equation| match left.as_single() {
            Some(Invariant::Label(label)) => Key::Connected(layer, label.case),
            _ => Key::Products(layer, left.size().order),
        };
        let sorted = equations.into_iter().sorted_by_cached_key(key);
        for (key, equations) in &sorted.chunk_by(key) {
            self.insert(key, Rules::new(equations.collect()));
        }
    }
}

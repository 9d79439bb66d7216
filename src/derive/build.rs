//! Derives the whole store, layer by layer. Nothing here reads the shipped one.

use itertools::Itertools;

use super::{bianchi, commutation, dimension, generators, signature};
use crate::catalog::{Case, CaseId, LABELLED, TABULATED_ORDER};
use crate::error::Result;
use crate::identities::cyclic;
use crate::monitor::Monitor;
use crate::polynomial::Invariant;
use crate::reduce::{DIMENSIONS, top_degree, top_order};
use crate::sharing::each;
use crate::store::{Basis, Equation, Key, Layer, Packed, Rules, Store, format};

/// What a store of one format version holds.
#[derive(Clone, Copy)]
pub struct StoreExtent {
    /// The highest order of its labels with derivatives.
    pub order: usize,
    /// The dimensions and degrees at which it has relations in place of their longer solution.
    unsolved: &'static [(usize, usize)],
}

impl StoreExtent {
    pub fn of(version: u32) -> Self {
        match version {
            1 => Self { order: TABULATED_ORDER, unsolved: &[] },
            _ => Self { order: LABELLED.order[0], unsolved: &[(6, 7)] },
        }
    }

    /// The orders with derivatives whose identities it has, in a dimension or in a symbolic one.
    pub fn orders(self, dimension: Option<usize>, dual: bool) -> impl Iterator<Item = usize> {
        let top = dimension.map_or(self.order, |d| top_order(d, dual).min(self.order));
        (4..=top).step_by(2)
    }
}

/// The bytes of `data/invar.store`. They are the same on every run.
pub fn build(monitor: &dyn Monitor) -> Result<Vec<u8>> {
    Ok(derive(StoreExtent::of(format::VERSION), monitor)?.to_bytes())
}

pub fn derive(extent: StoreExtent, monitor: &dyn Monitor) -> Result<Store> {
    let mut store = Store::default();
    let is_held = |case: &CaseId| case.is_tabulated() || case.case().order() <= extent.order;
    let mut cases = CaseId::all().filter(is_held).collect_vec();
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
    for order in (4..=TABULATED_ORDER).step_by(2) {
        monitor.progress("commuting derivatives", order, TABULATED_ORDER);
        store.insert_equations(Layer::Commutation, commutation::derive(order, &store, monitor)?);
    }
    cases.retain(|case| !case.is_tabulated());
    let choose = |&case: &CaseId| commutation::choose(case, &store, monitor);
    for (&case, exchanges) in cases.iter().zip(each(&cases, "exchanges", monitor, choose)?) {
        store.insert(Key::Exchanges(case), exchanges);
    }
    for layer in DIMENSIONS.map(|d| Layer::Dimension(d as u8)).chain([Layer::Signature]) {
        store.derive_layer(layer, extent, monitor)?;
    }
    Ok(store)
}

impl Store {
    /// The identities of one dimension, or those of the signature.
    fn derive_layer(
        &mut self,
        layer: Layer,
        extent: StoreExtent,
        monitor: &dyn Monitor,
    ) -> Result<()> {
        let d = layer.dimension().expect("a layer that depends on the dimension");
        let task = match layer {
            Layer::Signature => "products of duals".into(),
            _ => format!("identities of dimension {d}"),
        };
        let orders = || extent.orders(Some(d), false);
        let steps = top_degree(d) + orders().count();
        for degree in 1..=top_degree(d) {
            // Evaluation costs a power of the dimension, and antisymmetrising its factorial.
            let equations = if d <= 4 {
                let members = generators::basis(layer, degree, self, monitor)?;
                self.insert(Key::Basis(layer, degree), Basis::new(members));
                generators::equations(layer, degree, self, monitor)?
            } else {
                let case = Case::algebraic(degree, false)?;
                let id = CaseId::of(&case).expect("relations are drawn among labels");
                let relations = dimension::derive(&[case], d, self, monitor)?;
                let is_kept = extent.unsolved.contains(&(d, degree));
                let wanted = relations.eliminated().filter(|p| !is_kept || p.as_single().is_none());
                let equations = relations.equations(wanted.cloned(), monitor)?;
                if is_kept {
                    self.insert(Key::Relations(layer, id), relations);
                }
                equations
            };
            self.insert_equations(layer, equations);
            monitor.progress(&task, degree, steps);
        }
        for (done, order) in (top_degree(d) + 1..).zip(orders()) {
            let equations = if layer == Layer::Signature {
                signature::derive(order, self, monitor)?
            } else {
                let cases = CaseId::with_derivatives(order).filter(|c| d == 4 || !c.is_dual());
                let cases = cases.cloned().collect_vec();
                let relations = dimension::derive(&cases, d, self, monitor)?;
                relations.equations(relations.eliminated().cloned(), monitor)?
            };
            self.insert_equations(layer, equations);
            monitor.progress(&task, done, steps);
        }
        Ok(())
    }

    fn insert_equations(&mut self, layer: Layer, equations: Vec<Equation>) {
        let key = |(left, _): &Equation| match left.as_single() {
            Some(Invariant::Label(label)) => Key::of_rules(layer, label.case),
            _ => Key::Products(layer, left.size().order),
        };
        let sorted = equations.into_iter().sorted_by_cached_key(key);
        for (key, equations) in &sorted.chunk_by(key) {
            let rules = Rules::new(equations.collect());
            match key {
                Key::Packed(..) => self.insert(key, Packed(rules)),
                _ => self.insert(key, rules),
            }
        }
    }
}

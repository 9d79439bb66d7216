//! Applies the identities of a level to a polynomial in invariants, one layer at a time. Terms
//! are collected between layers, so a long sum costs one look-up for each distinct term.
//!
//! Everything here has a positive determinant and Wald's sign of Riemann; `tensor` converts.

mod ansatz;
mod basis;
mod exchanges;
mod findings;
mod linear;
mod range;
pub mod substitute;
mod tally;

use itertools::Itertools;

pub use ansatz::{is_ansatz, map_ansatz};
pub use exchanges::{Exchange, Exchanges, row_on};
pub use findings::Findings;
pub use linear::substitute_sums;
pub use range::{DIMENSIONS, top_degree, top_order};

use self::substitute::{Replacement, substitute};
use self::tally::tally;
use crate::catalog::CaseId;
use crate::error::Result;
use crate::identities::cyclic;
use crate::monitor::Monitor;
use crate::polynomial::{Coefficient, Invariant, Polynomial, Product};
use crate::settings::Level;
use crate::sharing::each_after_the_first;
use crate::store::{Layer, Relations, Rules, SampledBasis, Store};

/// From this many terms, a sum is worth a tally.
const LONG_SUM: usize = 200;

#[derive(Clone, Copy)]
pub struct Reducer<'a> {
    store: &'a Store,
    level: Level,
    /// `None` if symbolic.
    dimension: Option<usize>,
    monitor: &'a dyn Monitor,
    leading_only: bool,
    findings: Option<&'a Findings>,
}

impl<'a> Reducer<'a> {
    pub fn new(
        store: &'a Store,
        level: Level,
        dimension: Option<usize>,
        monitor: &'a dyn Monitor,
    ) -> Self {
        Self { store, level, dimension, monitor, leading_only: false, findings: None }
    }

    /// One that is quicker, but whose results are right only in their terms with fewest factors.
    pub fn to_leading_order(self) -> Self {
        Self { leading_only: true, ..self }
    }

    pub fn watched_by(self, monitor: &'a dyn Monitor) -> Self {
        Self { monitor, ..self }
    }

    /// One that keeps what it derives on demand in `findings`, and looks there first.
    pub fn remembering(self, findings: Option<&'a Findings>) -> Self {
        Self { findings, ..self }
    }

    pub fn at(self, level: Level) -> Self {
        Self { level, ..self }
    }

    /// The dimension whose identities apply.
    fn dimension(&self) -> Option<usize> {
        self.dimension.filter(|_| self.level >= Level::Dimension)
    }

    fn layers(&self) -> impl Iterator<Item = Layer> + use<> {
        let from = |level, layer| (self.level >= level).then_some(layer);
        let dimension = self.dimension().filter(|dimension| DIMENSIONS.contains(dimension));
        let layers = [
            from(Level::Cyclic, Layer::Cyclic),
            from(Level::Bianchi, Layer::Bianchi),
            from(Level::Commutation, Layer::Commutation),
            dimension.map(|dimension| Layer::Dimension(dimension as u8)),
            from(Level::Signature, Layer::Signature).filter(|_| dimension == Some(4)),
        ];
        layers.into_iter().flatten()
    }

    /// The normal form.
    pub fn reduce(&self, sum: Polynomial) -> Result<Polynomial> {
        if self.dimension().is_none() || !is_ansatz(&sum) {
            return self.by_layers(sum);
        }
        // The earlier layers leave far fewer labels, and have short rules.
        let sum = self.at(Level::Commutation).by_layers(sum)?;
        map_ansatz(sum, self.monitor, |sum| self.by_layers(sum))
    }

    fn by_layers(&self, mut sum: Polynomial) -> Result<Polynomial> {
        if sum.is_zero() {
            return Ok(sum);
        }
        for layer in self.layers() {
            if layer == Layer::Commutation {
                self.commute_on_demand(&mut sum)?;
            }
            self.reduce_connected(layer, &mut sum)?;
            if layer.dimension().is_some() {
                self.reduce_products(layer, &mut sum)?;
            }
        }
        Ok(sum)
    }

    fn reduce_connected(&self, layer: Layer, sum: &mut Polynomial) -> Result<()> {
        if layer.dimension().is_some() {
            self.apply_relations(layer, sum)?;
        }
        let mut present = vec![false; CaseId::all().len()];
        let mut unlabelled = Vec::new();
        for invariant in sum.invariants() {
            match invariant {
                Invariant::Label(label) => present[label.case.index()] = true,
                Invariant::Form(_) => unlabelled.push(invariant),
            }
        }
        let mut tables = vec![None; present.len()];
        for case in CaseId::all().filter(|case| present[case.index()]) {
            tables[case.index()] = self.store.connected_rules(layer, case)?;
        }
        if unlabelled.is_empty() && tables.iter().all(Option::is_none) {
            return Ok(());
        }
        let on_demand = self.rules_on_demand(layer, unlabelled)?;
        let tallied =
            if sum.len() < LONG_SUM { Polynomial::default() } else { tally(sum, &tables)? };
        substitute(sum, self.monitor, |invariant| match invariant {
            Invariant::Label(label) => tables[label.case.index()]?.of_label(*label),
            Invariant::Form(_) => on_demand.get(&invariant.clone().into()),
        })?;
        sum.add(tallied)
    }

    /// Reduces the labels whose relations the store holds unsolved.
    fn apply_relations(&self, layer: Layer, sum: &mut Polynomial) -> Result<()> {
        let label = |invariant: &Invariant| match invariant {
            Invariant::Label(label) => Some(label.case),
            Invariant::Form(_) => None,
        };
        let mut present = vec![false; CaseId::all().len()];
        sum.invariants().filter_map(label).for_each(|case| present[case.index()] = true);
        for case in CaseId::all().filter(|case| present[case.index()]) {
            let Some(relations) = self.store.relations(layer, case)? else { continue };
            let is_eliminated = |own: &Invariant| {
                label(own) == Some(case) && relations.eliminates(&own.clone().into())
            };
            let unit = |coefficient: &Coefficient| match coefficient.as_number() {
                Some(number) if number.to_small().is_some() => 1.into(),
                _ => coefficient.clone(),
            };
            let map = |sums: &[Polynomial]| self.values(relations, sums);
            substitute_sums(sum, self.monitor, is_eliminated, unit, map)?;
        }
        Ok(())
    }

    /// For numeric `sums` of labels that `relations` eliminate.
    fn values(&self, relations: &Relations, sums: &[Polynomial]) -> Result<Vec<Polynomial>> {
        if let Some(values) = relations.lifted_values(sums, self.monitor)? {
            return Ok(values);
        }
        let wanted = sums.iter().flat_map(Polynomial::invariants).unique();
        let rules =
            Rules::new(relations.equations(wanted.map(|own| own.clone().into()), self.monitor)?);
        let value = |sum: &Polynomial| {
            let mut value = sum.clone();
            substitute(&mut value, self.monitor, |own| rules.get(&own.clone().into()))
                .map(|()| value)
        };
        sums.iter().map(value).collect()
    }

    /// Invariants without labels are evaluated if they can be, or else reduced cyclically.
    fn rules_on_demand(&self, layer: Layer, unlabelled: Vec<&Invariant>) -> Result<Rules> {
        let distinct = unlabelled.into_iter().unique();
        if layer != Layer::Cyclic {
            return self.evaluate(layer, distinct.map(|invariant| invariant.clone().into()));
        }
        let forms = distinct.filter_map(|invariant| match invariant {
            Invariant::Form(form) if self.evaluating_layer(invariant.size()).is_none() => {
                Some(&**form)
            }
            _ => None,
        });
        let kept = self.findings.map(|findings| &findings.families);
        Ok(Rules::new(cyclic::on_demand(&forms.collect_vec(), kept, self.monitor)?))
    }

    /// Products of generators have syzygies of their own.
    fn reduce_products(&self, layer: Layer, sum: &mut Polynomial) -> Result<()> {
        let products = sum.iter().map(|(monomial, _)| &monomial.invariants);
        let products =
            products.filter(|product| !product.is_one() && product.as_single().is_none());
        let products = products.unique().collect_vec();
        let evaluated = self.evaluate(layer, products.iter().map(|&product| product.clone()))?;
        let orders = products.iter().map(|product| product.size().order).unique();
        let tables = orders.map(|order| self.store.product_rules(layer, order)).flatten_ok();
        let tables = tables.chain([Ok(&evaluated)]).collect::<Result<Vec<_>>>()?;
        let rule = |product: &Product| tables.iter().find_map(|rules| rules.get(product));
        for mut term in sum.take_terms(|monomial| rule(&monomial.invariants).is_some()) {
            let product = std::mem::take(&mut term.monomial.invariants);
            rule(&product).expect("chosen for its rule").add_to(sum, &term)?;
        }
        Ok(())
    }

    /// Rules for those `products` that `layer` reduces by evaluation.
    fn evaluate(&self, layer: Layer, products: impl Iterator<Item = Product>) -> Result<Rules> {
        let mut dependent = Vec::new();
        for product in products {
            let size = product.size();
            if self.evaluating_layer(size) == Some(layer)
                && self
                    .store
                    .basis(layer, size.degree)?
                    .is_some_and(|basis| !basis.contains(&product))
            {
                dependent.push(product);
            }
        }
        let evaluate = |product: &Product| {
            SampledBasis::of(layer, product.size(), self.store)?.equation(
                product,
                self.store,
                self.monitor,
            )
        };
        let equation = |product: &Product| match self.findings {
            Some(findings) => findings.equation(layer, product, || evaluate(product)),
            None => evaluate(product),
        };
        let task = "reducing by evaluation";
        each_after_the_first(&dependent, task, self.monitor, equation).map(Rules::new)
    }
}

//! The invariants and products that a level leaves independent.

use itertools::Itertools;

use super::Reducer;
use crate::catalog::{Case, CaseId, Label};
use crate::error::{Error, ErrorKind, Result};
use crate::identities::cyclic;
use crate::polynomial::{Invariant, Product, Size};
use crate::settings::Level;
use crate::store::{Layer, class};

/// The slots of the largest cases without labels that are listed: degree 8, and dual degree 7.
const LISTED_SLOTS: usize = 32;

impl Reducer<'_> {
    /// The connected invariants of `case` that no identity eliminates, in order.
    pub fn independent(&self, case: &Case) -> Result<Vec<Invariant>> {
        let Some(id) = CaseId::of(case) else { return self.independent_unlabelled(case) };
        let tables = self.layers().map(|layer| self.store.connected_rules(layer, id)).flatten_ok();
        let tables = tables.collect::<Result<Vec<_>>>()?;
        let positions = 0..self.store.catalog(id)?.len() as u32;
        let labels = positions.map(|position| Label { case: id, position });
        let relations = self.layers().map(|layer| self.store.relations(layer, id)).flatten_ok();
        let (relations, exchanges) = (relations.collect::<Result<Vec<_>>>()?, self.exchanges(id)?);
        let is_free = |&label: &Label| {
            exchanges.is_none_or(|exchanges| exchanges.leaves(label))
                && tables.iter().all(|table| table.of_label(label).is_none())
                && !relations.iter().any(|known| known.eliminates(&Invariant::Label(label).into()))
        };
        Ok(labels.filter(is_free).map(Invariant::Label).collect())
    }

    fn independent_unlabelled(&self, case: &Case) -> Result<Vec<Invariant>> {
        let size = Size::of(case);
        if let Some(layer) = self.evaluating_layer(size) {
            let generators =
                self.store.basis(layer, size.degree)?.into_iter().flat_map(|b| b.generators());
            return Ok(generators.filter(|generator| generator.size() == size).cloned().collect());
        }
        let identities_known = self.dimension().is_none_or(|dimension| dimension >= size.order);
        if case.is_algebraic() && case.slots() <= LISTED_SLOTS && identities_known {
            return cyclic::enumerate(case, self.level > Level::Permutation, self.monitor);
        }
        let message = format!("the basis of {case} is past the range that can be listed here");
        Err(Error::new(ErrorKind::Limit, message).with_help(
            "bases go to degree 12 in dimensions 2 to 4, to degree 8 without the identities of a \
             dimension, and to order 12 with derivatives",
        ))
    }

    /// The independent products of one order that have no dual, or one. At the signature level,
    /// that is an even or an odd number of duals.
    pub fn normal_forms(
        &self,
        order: usize,
        dual: bool,
        with_derivatives: bool,
    ) -> Result<Vec<Product>> {
        let last = self.layers().last().unwrap_or(Layer::Cyclic);
        let paired = last == Layer::Signature;
        let parities: &[bool] = if dual || paired { &[false, true] } else { &[false] };
        let mut generators = Vec::new();
        for (lower, &parity) in (2..=order).cartesian_product(parities) {
            let is_listed =
                |case: &Case| case.is_algebraic() || with_derivatives && CaseId::of(case).is_some();
            for case in Case::all(lower, parity).into_iter().filter(is_listed) {
                generators.extend(self.independent(&case)?);
            }
        }
        let mut forms = Vec::new();
        for product in Product::all(&generators, order) {
            let size = product.size();
            let mut is_free = class(last, size.duals) == usize::from(dual);
            for layer in self.layers() {
                let rules = self.store.product_rules(layer, order)?;
                is_free &= rules.is_none_or(|rules| rules.get(&product).is_none());
            }
            if let Some(layer) = self.evaluating_layer(size) {
                is_free &=
                    self.store.basis(layer, size.degree)?.is_some_and(|b| b.contains(&product));
            }
            forms.extend(is_free.then_some(product));
        }
        Ok(forms)
    }
}

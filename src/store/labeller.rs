//! From a contraction of Riemann tensors to a signed product of invariants.

use std::sync::Arc;

use crate::canonical::{Canonical, Canonicaliser, Contraction, Factor};
use crate::catalog::{CaseId, Catalog, Label};
use crate::error::Result;
use crate::polynomial::{Invariant, Polynomial, Product};
use crate::rational::Rational;
use crate::store::{self, Store};

pub struct Labeller<'a> {
    pub canonicaliser: Canonicaliser,
    catalogs: Catalogs<'a>,
}

/// The catalogs met so far, by case.
struct Catalogs<'a> {
    store: &'a Store,
    loaded: Vec<Option<&'a Catalog>>,
}

impl Catalogs<'_> {
    fn label(&mut self, factors: &[Factor], list: &[u16]) -> Result<Option<Label>> {
        let Some(case) = CaseId::of_factors(factors) else { return Ok(None) };
        if self.loaded.len() <= case.index() {
            self.loaded.resize(case.index() + 1, None);
        }
        let catalog = match &mut self.loaded[case.index()] {
            Some(catalog) => *catalog,
            empty => empty.insert(self.store.catalog(case)?),
        };
        let position = catalog.position(list);
        let missing = || store::damaged(format!("an invariant of {} is missing", case.case()));
        Ok(Some(Label { case, position: position.ok_or_else(missing)? }))
    }
}

impl<'a> Labeller<'a> {
    pub fn new(store: &'a Store) -> Self {
        let catalogs = Catalogs { store, loaded: Vec::new() };
        Self { canonicaliser: Canonicaliser::default(), catalogs }
    }

    /// The invariant that a connected, non-zero form is.
    pub fn invariant(&mut self, form: &Canonical) -> Result<Invariant> {
        let label = self.catalogs.label(form.factors(), form.list())?;
        Ok(label.map_or_else(|| Invariant::Form(Arc::new(form.clone())), Invariant::Label))
    }

    /// Multiplies `product` by the loaded contraction, whose parts have at most one epsilon each.
    /// Gives the sign.
    pub fn multiply_loaded(&mut self, product: &mut Product) -> Result<i8> {
        self.canonicaliser.split(|form| {
            let invariant = match self.catalogs.label(form.factors, form.list)? {
                Some(label) => Invariant::Label(label),
                None => Invariant::Form(Arc::new(form.to_canonical())),
            };
            product.multiply_by(invariant, 1);
            Ok(())
        })
    }

    /// Adds `weight` times a scalar contraction to `sum`.
    pub fn add(
        &mut self,
        contraction: &Contraction,
        weight: impl Into<Rational>,
        sum: &mut Polynomial,
    ) -> Result<()> {
        self.canonicaliser.load_scalar(contraction)?;
        let mut product = Product::default();
        match self.multiply_loaded(&mut product)? {
            0 => Ok(()),
            sign => sum.add_term(product.into(), (&weight.into() * &i64::from(sign).into()).into()),
        }
    }
}

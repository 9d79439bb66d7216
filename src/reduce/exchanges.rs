//! Commutes derivatives on demand, in the cases whose rules would be too long to store.
//!
//! Exchanging two derivatives changes a contraction by a commutator, which has more factors. The
//! store lists, for each case, just enough exchanges to eliminate all its dependent labels. A sum is
//! reduced from few factors to many: the exchanges are solved to leading order, and the commutators
//! of those that the sum needs join the later cases.

use itertools::Itertools;
use once_cell::race::OnceBox;
use rayon::prelude::*;
use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

use super::{Reducer, substitute_sums};
use crate::catalog::{CaseId, Label};
use crate::error::Result;
use crate::identities::commutator::commutator;
use crate::identities::elimination::Elimination;
use crate::modular::Row;
use crate::polynomial::{Coefficient, Invariant, Monomial, Polynomial, Product};
use crate::rational::Rational;
use crate::settings::Level;
use crate::sharing::each_after_the_first;
use crate::store::{Key, Labeller, Store};

/// Threads take exchanges this many at a time.
const CHUNK: usize = 256;

/// Of a label's derivative at slot `inner` of a factor, with the next one outside it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Exchange {
    pub position: u32,
    pub factor: u8,
    pub inner: u8,
}

impl Exchange {
    fn label(self, case: CaseId) -> Invariant {
        Invariant::Label(Label { case, position: self.position })
    }

    /// The label, less itself with the derivatives exchanged.
    pub fn difference(
        self,
        case: CaseId,
        store: &Store,
        labeller: &mut Labeller,
    ) -> Result<Polynomial> {
        let mut exchanged = store.contraction(&self.label(case))?;
        let slot = exchanged.start(self.factor.into()) + usize::from(self.inner);
        exchanged.names.swap(slot, slot + 1);
        let mut difference = Polynomial::of(self.label(case));
        labeller.add(&exchanged, -1, &mut difference).map(|()| difference)
    }

    /// Adds to `sum` a multiple of the commutator, which the difference equals.
    pub fn add_commutator(
        self,
        case: CaseId,
        multiple: &Rational,
        store: &Store,
        labeller: &mut Labeller,
        sum: &mut Polynomial,
    ) -> Result<()> {
        let contraction = store.contraction(&self.label(case))?;
        let terms = commutator(&contraction, self.factor.into(), self.inner.into());
        terms.iter().try_for_each(|term| labeller.add(term, multiple.clone(), sum))
    }
}

/// What the store has in place of a case's rules of commutation.
#[derive(Serialize, Deserialize)]
pub struct Exchanges {
    /// The positions of the labels that they leave independent, in order.
    independent: Vec<u32>,
    chosen: Vec<Exchange>,
    #[serde(skip)]
    solved: OnceBox<SolvedExchanges>,
}

struct SolvedExchanges {
    /// The labels that the Bianchi identity leaves independent.
    columns: Vec<Invariant>,
    elimination: Elimination,
}

impl Exchanges {
    pub fn new(independent: Vec<u32>, chosen: Vec<Exchange>) -> Self {
        Self { independent, chosen, solved: OnceBox::new() }
    }

    pub fn leaves(&self, label: Label) -> bool {
        self.independent.binary_search(&label.position).is_ok()
    }
}

/// A sum of the `columns`, which are sorted.
pub fn row_on(columns: &[Invariant], sum: &Polynomial) -> Row {
    let column = |product: &Product| columns.binary_search(product.as_single()?).ok();
    let entry = |(product, number): (_, &Rational)| {
        (column(product).expect("an independent label") as u32, number.clone())
    };
    sum.numeric_terms().map(entry).collect()
}

impl Reducer<'_> {
    pub(super) fn exchanges(&self, case: CaseId) -> Result<Option<&Exchanges>> {
        if case.is_tabulated() || self.level < Level::Commutation {
            return Ok(None);
        }
        self.store.get(Key::Exchanges(case))
    }

    /// For a sum that is reduced through `bianchi`, as it will be again.
    pub(super) fn commute_on_demand(&self, sum: &mut Polynomial) -> Result<()> {
        let mut commutable = FxHashSet::default();
        for invariant in sum.invariants() {
            if let Invariant::Label(label) = *invariant
                && self.exchanges(label.case)?.is_some_and(|known| !known.leaves(label))
            {
                commutable.insert(invariant.clone());
            }
        }
        if commutable.is_empty() {
            return Ok(());
        }
        let commuted = |labels: &Polynomial| {
            let mut value = labels.clone();
            self.commute(&mut value).map(|()| value)
        };
        let map = |sums: &[_]| each_after_the_first(sums, "commuting sums", self.monitor, commuted);
        substitute_sums(sum, self.monitor, |own| commutable.contains(own), Coefficient::monic, map)
    }

    /// For a numeric sum of single labels.
    fn commute(&self, sum: &mut Polynomial) -> Result<()> {
        let cases = CaseId::all().filter(|case| !case.is_tabulated()).collect_vec();
        for (done, &case) in cases.iter().rev().enumerate() {
            let mut labels = Polynomial::default();
            let is_of_case = |monomial: &Monomial| match monomial.invariants.as_single() {
                Some(Invariant::Label(label)) => label.case == case,
                _ => false,
            };
            sum.take_terms(is_of_case).into_iter().try_for_each(|term| labels.push(term))?;
            let Some(exchanges) = self.exchanges(case)?.filter(|_| !labels.is_zero()) else {
                sum.add(labels)?;
                continue;
            };
            self.monitor.progress("commuting derivatives", done, cases.len());
            let solved = exchanges.solved.get_or_try_init(|| self.solve(case, exchanges))?;
            let row = row_on(&solved.columns, &labels);
            for (column, number) in solved.elimination.reduce(row.clone()) {
                let label = Product::from(solved.columns[column as usize].clone());
                sum.add_term(label.into(), number.into())?;
            }
            if self.leading_only {
                continue;
            }
            let used = solved.elimination.relations_used(row);
            let commutators =
                used.par_chunks(CHUNK).try_fold(Polynomial::default, |mut sum, chunk| {
                    let mut labeller = Labeller::new(self.store);
                    for (at, multiple) in chunk {
                        self.monitor.check()?;
                        let exchange = exchanges.chosen[*at as usize];
                        exchange.add_commutator(
                            case,
                            multiple,
                            self.store,
                            &mut labeller,
                            &mut sum,
                        )?;
                    }
                    Ok(sum)
                });
            let added = |mut a: Polynomial, b| a.add(b).map(|()| a);
            let commutators = commutators.try_reduce(Polynomial::default, added)?;
            sum.add(self.at(Level::Bianchi).reduce(commutators)?)?;
        }
        Ok(())
    }

    fn solve(&self, case: CaseId, exchanges: &Exchanges) -> Result<Box<SolvedExchanges>> {
        let before = self.at(Level::Bianchi);
        let columns = before.independent(case.case())?;
        let rows = exchanges.chosen.par_iter().with_min_len(CHUNK).map_init(
            || Labeller::new(self.store),
            |labeller, exchange| {
                let difference = exchange.difference(case, self.store, labeller)?;
                Ok(row_on(&columns, &before.reduce(difference)?))
            },
        );
        let elimination =
            Elimination::of(columns.len(), rows.collect::<Result<_>>()?, self.monitor)?;
        Ok(Box::new(SolvedExchanges { columns, elimination }))
    }
}

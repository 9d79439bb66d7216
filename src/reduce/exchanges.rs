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
use crate::sharing::{each, each_after_the_first};
use crate::store::{Key, Labeller, Store};

/// Threads take exchanges this many at a time.
const CHUNK: usize = 256;

/// So many sums share the work of finding their commutators.
const SUMS_TOGETHER: usize = 24;

const TASK: &str = "commuting derivatives";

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
        let map = |sums: &[Polynomial]| {
            let mut values = sums.to_vec();
            values.chunks_mut(SUMS_TOGETHER).try_for_each(|sums| self.commute(sums))?;
            Ok(values)
        };
        substitute_sums(sum, self.monitor, |own| commutable.contains(own), Coefficient::monic, map)
    }

    /// For numeric sums of single labels.
    fn commute(&self, sums: &mut [Polynomial]) -> Result<()> {
        let cases = CaseId::all().filter(|case| !case.is_tabulated()).collect_vec();
        for (done, &case) in cases.iter().rev().enumerate() {
            let is_of_case = |monomial: &Monomial| match monomial.invariants.as_single() {
                Some(Invariant::Label(label)) => label.case == case,
                _ => false,
            };
            let is_present = sums.iter().flat_map(Polynomial::iter).any(|(own, _)| is_of_case(own));
            let Some(exchanges) = self.exchanges(case)?.filter(|_| is_present) else { continue };
            self.monitor.progress(TASK, done, cases.len());
            let solved = exchanges.solved.get_or_try_init(|| self.solve(case, exchanges))?;
            let mut rows = Vec::new();
            for sum in &mut *sums {
                let labels = sum.split_off(is_of_case);
                rows.push(row_on(&solved.columns, &labels));
            }
            let solve = |row: &Row| {
                let wanted = if self.leading_only { Row::new() } else { row.clone() };
                Ok([
                    solved.elimination.reduce(row.clone()),
                    solved.elimination.relations_used(wanted),
                ])
            };
            let mut uses = Vec::new();
            for (at, [reduced, used]) in
                each(&rows, TASK, self.monitor, solve)?.into_iter().enumerate()
            {
                for (column, number) in reduced {
                    let label = Product::from(solved.columns[column as usize].clone());
                    sums[at].add_term(label.into(), number.into())?;
                }
                let exchange = |relation: u32| exchanges.chosen[relation as usize];
                uses.extend(used.into_iter().map(|(relation, n)| (exchange(relation), at, n)));
            }
            let commutators = self.commutators(case, uses, sums.len())?;
            let reduce = |sum: &Polynomial| self.at(Level::Bianchi).reduce(sum.clone());
            let reduced = each_after_the_first(&commutators, TASK, self.monitor, reduce)?;
            sums.iter_mut().zip(reduced).try_for_each(|(sum, more)| sum.add(more))?;
        }
        Ok(())
    }

    /// The commutators that `count` sums need. Each use is an exchange, a sum and a multiple.
    fn commutators(
        &self,
        case: CaseId,
        mut uses: Vec<(Exchange, usize, Rational)>,
        count: usize,
    ) -> Result<Vec<Polynomial>> {
        uses.sort_by_key(|(exchange, ..)| *exchange);
        let by_exchange = uses.chunk_by(|a, b| a.0 == b.0).collect_vec();
        let zeros = || vec![Polynomial::default(); count];
        let totals = by_exchange.par_chunks(CHUNK).try_fold(zeros, |mut totals, chunk| {
            let labeller = &mut Labeller::new(self.store);
            for &uses in chunk {
                self.monitor.check()?;
                let mut add = |multiple: &Rational, sum: &mut Polynomial| {
                    uses[0].0.add_commutator(case, multiple, self.store, labeller, sum)
                };
                if let [(_, at, multiple)] = uses {
                    add(multiple, &mut totals[*at])?;
                    continue;
                }
                let mut commutator = Polynomial::default();
                add(&Rational::ONE, &mut commutator)?;
                for (_, at, multiple) in uses {
                    totals[*at]
                        .add_multiple(&commutator, &Coefficient::from(multiple.clone()).into())?;
                }
            }
            Ok(totals)
        });
        totals.try_reduce(zeros, |mut totals, more| {
            totals
                .iter_mut()
                .zip(more)
                .try_for_each(|(total, more)| total.add(more))
                .map(|()| totals)
        })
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

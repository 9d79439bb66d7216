//! The fast path of an ansatz, a long sum of labels with a symbol each. The dimension's identities
//! are applied once to each label that is left, and then each symbol's terms are tallied.

use itertools::Itertools;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::tally::tally;
use super::{LONG_SUM, Reducer};
use crate::catalog::CaseId;
use crate::error::Result;
use crate::limits;
use crate::polynomial::{Coefficient, Invariant, Monomial, Polynomial, Product, Term};
use crate::settings::Level;
use crate::store::Rules;

/// Threads take the terms of this many symbols between reports of progress.
const BATCH: usize = 1_024;

fn is_member(monomial: &Monomial, coefficient: &Coefficient) -> bool {
    let is_label = matches!(monomial.invariants.as_single(), Some(Invariant::Label(_)));
    is_label && !monomial.scalars.is_one() && coefficient.as_number().is_some()
}

impl Reducer<'_> {
    pub(super) fn is_ansatz(&self, sum: &Polynomial) -> bool {
        self.dimension().is_some()
            && sum.iter().filter(|(m, c)| is_member(m, c)).nth(LONG_SUM).is_some()
    }

    pub(super) fn reduce_ansatz(&self, sum: Polynomial) -> Result<Polynomial> {
        let mut rest = Polynomial::default();
        let (mut groups, mut labels) = (FxHashMap::<_, Polynomial>::default(), Vec::new());
        for Term { monomial, coefficient } in
            self.at(Level::Commutation).by_layers(sum)?.into_terms()
        {
            if is_member(&monomial, &coefficient) {
                labels.push(monomial.invariants.clone());
                groups
                    .entry(monomial.scalars)
                    .or_default()
                    .add_term(monomial.invariants.into(), coefficient)?;
            } else {
                rest.add_term(monomial, coefficient)?;
            }
        }
        let tables = self.normal_rules(labels.into_iter().unique().collect())?;
        let tables = tables.iter().map(Some).collect_vec();
        let (groups, mut terms) = (groups.into_iter().collect_vec(), Vec::new());
        for (done, batch) in groups.chunks(BATCH).enumerate() {
            self.monitor.check()?;
            self.monitor.progress("reducing each coefficient", done * BATCH, groups.len());
            let values = batch.par_iter().map(|(scalars, group)| {
                let mut too_long = group.clone();
                let mut value = tally(&mut too_long, &tables)?;
                value.add(self.by_layers(too_long)?)?;
                let with_scalars = |mut term: Term| {
                    term.monomial.scalars.clone_from(scalars);
                    term
                };
                Ok(value.into_terms().map(with_scalars).collect_vec())
            });
            terms.extend(values.collect::<Result<Vec<_>>>()?);
            limits::check_terms(terms.iter().map(Vec::len).sum())?;
        }
        let mut reduced = Polynomial::with_capacity(terms.iter().map(Vec::len).sum());
        terms.into_iter().flatten().try_for_each(|term| reduced.push(term))?;
        reduced.add(self.by_layers(rest)?)?;
        Ok(reduced)
    }

    /// For each case, the normal forms of those `labels` that it has.
    fn normal_rules(&self, labels: Vec<Product>) -> Result<Vec<Rules>> {
        let equation = |label: Product| {
            let value = self.by_layers(Polynomial::of(label.clone()))?;
            Ok((label, value.numeric_terms().map(|(p, n)| (p.clone(), n.clone())).collect_vec()))
        };
        let equations: Vec<_> = labels.into_par_iter().map(equation).collect::<Result<_>>()?;
        let mut by_case =
            equations.into_iter().into_group_map_by(|(label, _)| match label.as_single() {
                Some(Invariant::Label(label)) => Some(label.case),
                _ => None,
            });
        Ok(CaseId::all()
            .map(|case| Rules::new(by_case.remove(&Some(case)).unwrap_or_default()))
            .collect())
    }
}

//! Linear dependence over the rationals, which decides whether an exponent or an angle is new.

use std::collections::{BTreeMap, BTreeSet};

use itertools::Itertools;

use super::{Quantity, Ring};
use crate::error::Result;
use crate::multivariate::Multivariate;
use crate::polynomial::Powers;
use crate::rational::Rational;

/// The weights that combine the other `vectors`, which are independent, into the last.
pub fn weights<K: Ord>(vectors: &[BTreeMap<K, Rational>]) -> Option<Vec<Rational>> {
    let keys: BTreeSet<_> = vectors.iter().flat_map(BTreeMap::keys).collect();
    let row = |key| {
        vectors.iter().map(|own| own.get(key).cloned().unwrap_or(Rational::ZERO)).collect_vec()
    };
    let (mut rows, last) = (keys.into_iter().map(row).collect_vec(), vectors.len() - 1);
    let (mut rank, mut pivots) = (0, Vec::new());
    for column in 0..=last {
        let Some(found) = (rank..rows.len()).find(|&at| !rows[at][column].is_zero()) else {
            continue;
        };
        if column == last {
            return None;
        }
        rows.swap(rank, found);
        let pivot = rows[rank].iter().map(|entry| entry / &rows[rank][column]).collect_vec();
        for row in rows.iter_mut().filter(|row| !row[column].is_zero()) {
            let factor = -&row[column];
            row.iter_mut().zip(&pivot).for_each(|(entry, own)| *entry += &(own * &factor));
        }
        rows[rank] = pivot;
        pivots.push(column);
        rank += 1;
    }
    let mut weights = vec![Rational::ZERO; last];
    pivots.into_iter().zip(&rows).for_each(|(column, row)| weights[column] = row[last].clone());
    Some(weights)
}

impl Ring<'_> {
    /// The weights that combine independent `units` into `value`.
    pub(super) fn combination(
        &self,
        value: &Quantity,
        units: &[Quantity],
    ) -> Result<Option<Vec<Rational>>> {
        let all = || units.iter().chain([value]);
        let mut below = Powers::default();
        for (&factor, exponent) in all().flat_map(|own| own.powers().iter()) {
            below.multiply_by(factor, (-exponent - below.exponent(&factor)).max(0));
        }
        let vector = |own: &Quantity| {
            let mut powers = below.clone();
            powers.multiply(own.powers());
            let above = own.numerator().times(self.expansion(powers)?.numerator(), self.effort)?;
            self.effort.spend(50 * above.len() * units.len().pow(2))?;
            let terms = above.terms().iter();
            Ok(terms.map(|(key, n)| (key.clone(), &n.to_rational() * &own.scale)).collect())
        };
        Ok(weights(&all().map(vector).collect::<Result<Vec<_>>>()?))
    }

    /// The terms of `value` if it has no sum in its denominator, and else the whole.
    pub(super) fn terms(&self, value: &Quantity) -> Result<Vec<Quantity>> {
        let mut variables = value.powers().clone();
        let sums = variables.take(|&factor| self.factors[factor].variable.is_none());
        if value.is_zero() || sums.iter().any(|(_, exponent)| exponent < 0) {
            return Ok(Vec::from_iter((!value.is_zero()).then(|| value.clone())));
        }
        let above = value.numerator().times(self.expansion(sums)?.numerator(), self.effort)?;
        let term = |(monomial, number): &(_, _)| {
            let term = Multivariate::term(Clone::clone(monomial), Clone::clone(number));
            self.normal(value.scale.clone(), term, variables.clone())
        };
        above.terms().iter().map(term).collect()
    }
}

//! Applies a map that is linear in some invariants. A sum of them often costs little more than one,
//! so those with like factors go through it together.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::substitute::substitute;
use crate::error::Result;
use crate::monitor::Monitor;
use crate::polynomial::{Coefficient, Invariant, Monomial, Polynomial, Term};

/// Replaces the invariants that are `chosen`. `map` is given sums of them, and gives their values.
/// `unit` says which factor of a coefficient stays outside those sums.
pub fn substitute_sums(
    sum: &mut Polynomial,
    monitor: &dyn Monitor,
    chosen: impl Fn(&Invariant) -> bool,
    unit: impl Fn(&Coefficient) -> Coefficient,
    map: impl FnOnce(&[Polynomial]) -> Result<Vec<Polynomial>>,
) -> Result<()> {
    let is_linear = |monomial: &Monomial| {
        let powers = monomial.invariants.iter().filter(|(base, _)| chosen(base));
        powers.map(|(_, exponent)| exponent).eq([1])
    };
    let distinct = |sum: &Polynomial| {
        sum.invariants().filter(|&own| chosen(own)).unique().cloned().sorted().collect_vec()
    };
    let all = distinct(sum);
    let mut groups = FxHashMap::<(Monomial, Coefficient), Polynomial>::default();
    for (monomial, coefficient) in sum.iter().filter(|(monomial, _)| is_linear(monomial)) {
        let (mut others, unit) = (monomial.clone(), unit(coefficient));
        let (own, inside) = (others.invariants.take(&chosen), coefficient.times(&unit.recip()));
        groups.entry((others, unit)).or_default().add_term(own.into(), inside)?;
        // Each invariant is then better taken alone.
        if groups.len() >= all.len() {
            groups.clear();
            break;
        }
    }
    if !groups.is_empty() {
        sum.retain(|monomial, _| !is_linear(monomial));
    }
    let alone = if groups.is_empty() { all } else { distinct(sum) };
    let (factors, mut sums): (Vec<_>, Vec<_>) = groups.into_iter().unzip();
    sums.extend(alone.iter().map(|invariant| Polynomial::of(invariant.clone())));
    let values = map(&sums)?;
    let rules: FxHashMap<_, _> = alone.iter().zip(&values[factors.len()..]).collect();
    substitute(sum, monitor, |invariant| rules.get(invariant).copied())?;
    factors.into_iter().zip(&values).try_for_each(|((monomial, coefficient), value)| {
        sum.add_multiple(value, &Term { monomial, coefficient })
    })
}

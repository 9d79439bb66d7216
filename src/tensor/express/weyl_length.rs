//! Shows that a Weyl form is long, without finding all of it.
//!
//! Where only the cyclic identity applies, it keeps each term within its family. So the part of the
//! Weyl form that lies in one family comes from that family's terms alone, and the parts' lengths add
//! up. The terms with most Weyl tensors are the cheapest: nine Riemann tensors give one term with nine
//! Weyl tensors, and at most 54 with eight, of the 7⁹ in all.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use crate::canonical::Contraction;
use crate::catalog::Family;
use crate::error::Result;
use crate::limits::{Budget, within_limits};
use crate::polynomial::{Atom, Invariant, Monomial, Polynomial, Product};
use crate::settings::Modulo;
use crate::store::Labeller;
use crate::tensor::Context;
use crate::tensor::scalars::reduce_scalars;
use crate::tensor::weyl::{converts_directly, split};

/// The steps of expansion after which nothing is claimed.
const STEPS: usize = 400_000;

/// With fewer untraced factors in each term, the whole Weyl form is cheap.
const UNTRACED_FACTORS: usize = 6;

/// A higher power is not spelled out.
const MOST_COPIES: i64 = 16;

/// Whether the Weyl form of `sum` is known to have more than `count` products of invariants.
pub fn is_weyl_form_longer(context: &Context, sum: &Polynomial, count: usize) -> Result<bool> {
    // A denominator could gather several products into one term.
    let is_plain = |monomial: &Monomial| {
        monomial.scalars.iter().all(|(atom, n)| n > 0 && matches!(atom, Atom::Symbol(_)))
            && monomial
                .invariants
                .iter()
                .all(|(own, n)| (1..=MOST_COPIES).contains(&n) && converts_directly(context, own))
    };
    let settings = context.settings;
    let applies = settings.modulo == Modulo::Nothing
        && !settings.vacuum
        && settings.given.is_empty()
        && settings.vocabulary.equations.is_empty()
        && context.geometry.variable.head().is_none_or(|head| !head.is_structural())
        && sum.invariants().any(|own| matches!(own, Invariant::Form(_)))
        && sum.iter().all(|(monomial, _)| is_plain(monomial));
    Ok(applies && within_limits(passes_count(context, sum, count))? == Some(true))
}

fn contraction(context: &Context, product: &Product) -> Result<Contraction> {
    let mut whole = Contraction::default();
    for (invariant, copies) in product.iter() {
        let own = context.store.contraction(invariant)?;
        (0..copies).for_each(|_| whole.multiply(&own));
    }
    Ok(whole)
}

fn passes_count(context: &Context, sum: &Polynomial, count: usize) -> Result<bool> {
    let untraced = |term: &Contraction| Family::free_factors(term).len();
    let mut terms = Vec::new();
    for (monomial, coefficient) in sum.iter() {
        let term = (contraction(context, &monomial.invariants)?, coefficient.clone());
        terms.push((&monomial.scalars, term));
    }
    let most = terms.iter().map(|(_, (term, _))| untraced(term)).max().unwrap_or(0);
    if most < UNTRACED_FACTORS {
        return Ok(false);
    }
    let (mut labeller, budget) = (Labeller::new(context.store), Budget::new(context.monitor));
    let (by_symbols, mut found) = (terms.into_iter().into_group_map(), FxHashSet::default());
    budget.set_left(STEPS);
    for (weyls, terms) in (0..=most).rev().cartesian_product(by_symbols.values().collect_vec()) {
        let mut twins = Vec::new();
        for term in split(context, terms.clone(), weyls, &mut labeller, &budget)?.0.into_terms() {
            let tensors = contraction(context, &term.monomial.invariants)?;
            if untraced(&tensors) == weyls {
                twins.push((Family::fingerprint(&tensors), term));
            }
        }
        for family in twins.into_iter().into_group_map().into_values() {
            let mut part = Polynomial::default();
            family.into_iter().try_for_each(|term| part.push(term))?;
            let part = reduce_scalars(context, part)?;
            found.extend(part.into_terms().map(|term| term.monomial.invariants));
            if found.len() > count {
                return Ok(true);
            }
        }
    }
    Ok(false)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::canonical::{Factor, Tensor};
    use crate::catalog::random;
    use crate::expr::Symbol;
    use crate::monitor::Unwatched;
    use crate::settings::{Level, Output, Settings};
    use crate::tensor::finish::finish_whole;

    #[test]
    fn the_parts_add_up_to_the_length_of_the_weyl_form() {
        let rng = &mut fastrand::Rng::with_seed(1);
        for (dimension, level) in
            [(Symbol::new("d").into(), Level::Signature), (5.into(), Level::Cyclic)]
        {
            let settings =
                Settings { dimension, level, output: Output::Weyl, ..Settings::default() };
            let context = Context::new(None, &settings, &Unwatched).unwrap();
            let (mut labeller, mut sum) = (Labeller::new(context.store), Polynomial::default());
            while sum.len() < 3 {
                let term = random::contraction(&[Factor::plain(Tensor::Riemann); 6], rng);
                if term.traced_factors(1) <= sum.len() {
                    labeller.add(&term, rng.i64(1..4), &mut sum).unwrap();
                }
            }
            let length = finish_whole(&context, sum.clone()).unwrap().len();
            assert!(passes_count(&context, &sum, length - 1).unwrap());
            assert!(!passes_count(&context, &sum, length).unwrap());
        }
    }
}

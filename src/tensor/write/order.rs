//! The order of the terms of a result.
//!
//! Terms go by what they carry, then by order, then as in a dictionary of their components, and
//! then of their invariants. A component lies behind several pointers, so to compare components
//! directly would miss the cache each time. They are first spelled as bytes that sort alike.

use std::cmp::Ordering;
use std::ops::Range;

use crate::polynomial::{Atom, Coefficient, Connected, Monomial, Polynomial, Powers, Product};
use crate::tensor::terms::order;

/// Comes before each item of a list, and is greater than its [`END`], so a shorter list is less.
const ITEM: u8 = 1;
const END: u8 = 0;

/// A term, with its scalars in three parts. All but the first make its *body*.
pub struct Parted<'a> {
    pub coefficient: &'a Coefficient,
    pub scalars: &'a [(Atom, i64)],
    pub components: &'a [(Atom, i64)],
    pub carried: Powers<Atom>,
    pub invariants: &'a Product,
    order: i64,
    /// Where the components are spelled.
    key: Range<usize>,
}

pub struct SortedTerms<'a> {
    terms: Vec<Parted<'a>>,
    keys: Vec<u8>,
}

impl<'a> SortedTerms<'a> {
    pub fn of(sum: &'a Polynomial) -> Self {
        let mut keys = Vec::new();
        let terms = sum.iter().map(|(monomial, own)| Parted::new(monomial, own, &mut keys));
        Self { terms: terms.collect(), keys }
    }

    /// The terms in order.
    pub fn sorted(&self) -> Vec<&Parted<'a>> {
        let mut sorted: Vec<_> = self.terms.iter().collect();
        sorted.sort_unstable_by(|a, b| self.compare(a, b));
        sorted
    }

    /// Compares the bodies of two terms.
    pub fn compare(&self, a: &Parted, b: &Parted) -> Ordering {
        let key = |term: &Parted| &self.keys[term.key.clone()];
        (&a.carried, a.order, key(a), a.invariants).cmp(&(
            &b.carried,
            b.order,
            key(b),
            b.invariants,
        ))
    }
}

impl<'a> Parted<'a> {
    fn new(monomial: &'a Monomial, coefficient: &'a Coefficient, keys: &mut Vec<u8>) -> Self {
        let Monomial { invariants, scalars } = monomial;
        let scalars = scalars.as_slice();
        let before = |is_later: fn(&Atom) -> bool, atoms: &'a [(Atom, i64)]| {
            atoms.split_at(atoms.partition_point(|(atom, _)| !is_later(atom)))
        };
        let (scalars, carried) = before(|atom| matches!(atom, Atom::Carried(..)), scalars);
        let (scalars, components) = before(|atom| atom.component().is_some(), scalars);
        let mut total = invariants.iter().map(|(own, n)| own.size().order as i64 * n).sum();
        let start = keys.len();
        for (atom, copies) in components {
            let component = atom.component().expect("atoms are sorted by their kind");
            total += order(&component.contraction) as i64 * copies;
            spell(component, *copies, keys);
        }
        let (carried, key) = (carried.iter().cloned().collect(), start..keys.len());
        Self { coefficient, scalars, components, carried, invariants, order: total, key }
    }
}

/// Adds bytes that sort as the power of this component does within [`Powers`].
fn spell(Connected { free, contraction, .. }: &Connected, copies: i64, key: &mut Vec<u8>) {
    for index in free {
        key.push(ITEM);
        key.extend(index.symbol().name().bytes());
        key.extend([END, index.is_lower().into()]);
    }
    key.push(END);
    for factor in &contraction.factors {
        key.extend((factor.sort_key() + (u32::from(ITEM) << 24)).to_be_bytes());
    }
    key.push(END);
    // Like factors have as many names, and the limit on indices keeps each within two bytes.
    key.extend(contraction.names.iter().flat_map(|&name| (name as u16).to_be_bytes()));
    key.extend((-copies ^ i64::MIN).to_be_bytes());
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use itertools::Itertools;

    use super::*;
    use crate::canonical::{Contraction, Tensor};
    use crate::expr::{Index, Symbol};

    fn random_component(random: &mut fastrand::Rng) -> Atom {
        let names = ["a", "a1", "ab", "μ"].map(Symbol::new);
        let tensors = [Tensor::Ricci, Tensor::Volume(2), Tensor::Field { id: 1, rank: 2 }];
        let free = (0..random.usize(..3))
            .map(|_| Index::new(names[random.usize(..names.len())], random.bool()))
            .collect();
        let mut contraction = Contraction::default();
        for _ in 0..random.usize(1..3) {
            let names = (0..random.usize(2..4)).map(|_| [0, 64, 300][random.usize(..3)]);
            let names = names.collect_vec();
            contraction.push(tensors[random.usize(..tensors.len())], &names);
        }
        Atom::Tensors(Arc::new(Connected::new(free, contraction)))
    }

    #[test]
    fn the_bytes_sort_as_the_components_do() {
        let random = &mut fastrand::Rng::with_seed(1);
        let components = (0..40).map(|_| random_component(random)).collect_vec();
        let product = |_| {
            let mut powers = Powers::default();
            for _ in 0..random.usize(..3) {
                powers.multiply_by(components[random.usize(..40)].clone(), random.i64(-2..3));
            }
            let mut key = Vec::new();
            powers.iter().for_each(|(atom, n)| spell(atom.component().unwrap(), n, &mut key));
            (powers, key)
        };
        let products = (0..300).map(product).collect_vec();
        for [(a, a_key), (b, b_key)] in products.iter().array_combinations() {
            assert_eq!(a.cmp(b), a_key.cmp(b_key), "{a:?} and {b:?}");
        }
    }
}

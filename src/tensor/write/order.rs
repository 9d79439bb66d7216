//! The order of the terms of a result.
//!
//! The *body* of a term is what is no coefficient: its components, what it carries, and its
//! invariants. Bodies go by what they carry, then by order, then as in a dictionary of their
//! components, and then of their invariants. A component lies behind several pointers, so to compare
//! components directly would miss the cache each time. They are first spelled as bytes that sort alike.

use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::polynomial::{Atom, Coefficient, Connected, Polynomial, Powers, Product};
use crate::tensor::terms::order;

/// Comes before each item of a list, and is greater than its [`END`], so a shorter list is less.
const ITEM: u8 = 1;
const END: u8 = 0;

type Atoms = [(Atom, i64)];

/// These atoms sort after all others.
pub fn is_in_body(atom: &Atom) -> bool {
    matches!(atom, Atom::Tensors(_) | Atom::Carried(..))
}

#[derive(Clone)]
pub struct Body<'a> {
    pub components: &'a Atoms,
    pub carried: Powers<Atom>,
    pub invariants: &'a Product,
    /// How many terms have it, and what multiplies it in the first.
    pub terms: usize,
    pub first: (&'a Coefficient, &'a Atoms),
    order: i64,
    /// Where the components are spelled.
    key: Range<usize>,
}

/// The distinct bodies of `sum` in order, and for each of its terms the place of its body.
pub fn bodies(sum: &Polynomial) -> (Vec<Body<'_>>, Vec<u32>) {
    let (mut numbers, mut keys) = (FxHashMap::default(), Vec::new());
    let mut bodies = Vec::<Body>::new();
    let numbered = sum.iter().map(|(monomial, coefficient)| {
        let atoms = monomial.scalars.as_slice();
        let (scalars, rest) = atoms.split_at(atoms.partition_point(|(own, _)| !is_in_body(own)));
        let number = *numbers.entry((rest, &monomial.invariants)).or_insert_with(|| {
            bodies.push(Body::new(rest, &monomial.invariants, (coefficient, scalars), &mut keys));
            bodies.len() as u32 - 1
        });
        bodies[number as usize].terms += 1;
        number
    });
    let mut of_terms: Vec<_> = numbered.collect();
    let mut sorted: Vec<_> = (0..bodies.len()).collect();
    sorted.sort_unstable_by_key(|&at| {
        let Body { carried, order, key, invariants, .. } = &bodies[at];
        // Comparing empty slices is slow on some processors.
        (carried, order, (!key.is_empty()).then(|| &keys[key.clone()]), invariants)
    });
    let mut places = vec![0; bodies.len()];
    (0..).zip(&sorted).for_each(|(place, &at)| places[at] = place);
    of_terms.iter_mut().for_each(|number| *number = places[*number as usize]);
    (sorted.iter().map(|&at| bodies[at].clone()).collect(), of_terms)
}

impl<'a> Body<'a> {
    fn new(
        atoms: &'a Atoms,
        invariants: &'a Product,
        first: (&'a Coefficient, &'a Atoms),
        keys: &mut Vec<u8>,
    ) -> Self {
        let (components, carried) =
            atoms.split_at(atoms.partition_point(|(atom, _)| atom.component().is_some()));
        let mut total = invariants.iter().map(|(own, n)| own.size().order as i64 * n).sum();
        let start = keys.len();
        for (atom, copies) in components {
            let component = atom.component().expect("atoms are sorted by their kind");
            total += order(&component.contraction) as i64 * copies;
            spell(component, *copies, keys);
        }
        let (carried, key) = (carried.iter().cloned().collect(), start..keys.len());
        Self { components, carried, invariants, terms: 0, first, order: total, key }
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

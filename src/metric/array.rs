//! The components of a tensor that are not zero.
//!
//! No symmetry is tracked. Components that are equal up to a number share one [`Ratio`], and a sum
//! of products of the same ratios is worked out once. So R_abcd R^abcd costs 21 products, not 256.

use std::cell::OnceCell;
use std::collections::hash_map::Entry;
use std::rc::Rc;

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::ring::{Lease, Quantity, Ratio, Ring, past_limit};
use crate::error::Result;
use crate::rational::Rational;

pub const GREATEST_RANK: usize = 16;

/// The products of components in one step, which are listed before they are added.
const PRODUCTS: usize = 3_000_000;

/// From this many steps of arithmetic, a call shows its progress.
const SLOW: u64 = 1 << 26;

/// The number of a coordinate in each slot, a byte each. These sort as in a dictionary.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Component(u128);

impl Component {
    pub fn new(coordinates: impl IntoIterator<Item = usize>) -> Self {
        (0..).zip(coordinates).fold(Self(0), |all, (slot, own)| all.with(slot, own))
    }

    fn shift(slot: usize) -> usize {
        8 * (GREATEST_RANK - 1 - slot)
    }

    pub fn get(self, slot: usize) -> usize {
        usize::from((self.0 >> Self::shift(slot)) as u8)
    }

    pub fn with(self, slot: usize, coordinate: usize) -> Self {
        Self(self.0 ^ ((self.get(slot) ^ coordinate) as u128) << Self::shift(slot))
    }

    /// The coordinates in these slots.
    pub fn picked(self, slots: &[usize]) -> Self {
        Self::new(slots.iter().map(|&slot| self.get(slot)))
    }

    /// These first `count` slots, and then those of `rest`.
    pub fn followed_by(self, count: usize, rest: Self) -> Self {
        Self(self.0 | rest.0.checked_shr(8 * count as u32).unwrap_or(0))
    }
}

pub struct Array {
    /// Whether each slot is lower.
    pub lower: Vec<bool>,
    /// In order.
    pub entries: Vec<(Component, Quantity)>,
    /// The same tensor with one slot at the other height, and its covariant derivative.
    pub moved: Vec<OnceCell<Rc<Array>>>,
    pub derivative: OnceCell<Rc<Array>>,
    _lease: Lease,
}

pub fn check_rank(rank: usize) -> Result<()> {
    match rank <= GREATEST_RANK {
        true => Ok(()),
        false => Err(past_limit(format!("{GREATEST_RANK} indices on one part of an expression"))),
    }
}

impl Array {
    /// The `entries` may be in any order, and may be zero.
    pub fn new(
        ring: &Ring,
        lower: Vec<bool>,
        mut entries: Vec<(Component, Quantity)>,
    ) -> Result<Rc<Self>> {
        entries.retain(|(_, value)| !value.is_zero());
        entries.sort_by_key(|(component, _)| *component);
        let mut distinct = FxHashSet::<Rc<Ratio>>::default();
        for (_, value) in &mut entries {
            match distinct.get(&value.ratio) {
                Some(known) => value.ratio = known.clone(),
                None => drop(distinct.insert(value.ratio.clone())),
            }
        }
        entries.shrink_to_fit();
        let _lease = ring.lease(size_of_val(&entries[..]))?;
        let moved = lower.iter().map(|_| OnceCell::new()).collect();
        Ok(Rc::new(Self { lower, entries, moved, derivative: OnceCell::new(), _lease }))
    }

    pub fn scalar(ring: &Ring, value: Quantity) -> Result<Rc<Self>> {
        Self::new(ring, Vec::new(), vec![(Component::default(), value)])
    }

    pub fn rank(&self) -> usize {
        self.lower.len()
    }

    pub fn get(&self, component: Component) -> Option<&Quantity> {
        let found = self.entries.binary_search_by_key(&component, |(own, _)| *own);
        Some(&self.entries[found.ok()?].1)
    }

    pub fn at(&self, coordinates: &[usize]) -> Option<&Quantity> {
        self.get(Component::new(coordinates.iter().copied()))
    }

    /// Slot `i` of the result is slot `slots[i]` of this.
    pub fn transposed(self: &Rc<Self>, ring: &Ring, slots: &[usize]) -> Result<Rc<Self>> {
        if slots.is_sorted() {
            return Ok(self.clone());
        }
        let entries = self.entries.iter().map(|(own, value)| (own.picked(slots), value.clone()));
        Self::new(ring, slots.iter().map(|&slot| self.lower[slot]).collect(), entries.collect())
    }

    /// Applies a linear map to each component.
    pub fn mapped(
        &self,
        ring: &mut Ring,
        task: &str,
        mut map: impl FnMut(&mut Ring, &Quantity) -> Result<Quantity>,
    ) -> Result<Rc<Self>> {
        let (mut known, mut entries) = (FxHashMap::<*const Ratio, Quantity>::default(), Vec::new());
        for (done, (component, value)) in self.entries.iter().enumerate() {
            let mapped = match known.entry(Rc::as_ptr(&value.ratio)) {
                Entry::Occupied(place) => place.into_mut(),
                Entry::Vacant(place) => {
                    report(ring, task, done, self.entries.len());
                    place.insert(map(ring, &value.unscaled())?)
                }
            };
            entries.push((*component, mapped.scaled(&value.scale)));
        }
        report(ring, task, entries.len(), entries.len());
        Self::new(ring, self.lower.clone(), entries)
    }

    /// The sum over each pair of a slot of this and a slot of `other`, whatever their heights.
    /// The slots that are left keep their order.
    pub fn contracted(
        &self,
        other: &Self,
        pairs: &[(usize, usize)],
        ring: &Ring,
    ) -> Result<Rc<Self>> {
        let (own, theirs): (Vec<_>, Vec<_>) = pairs.iter().copied().unzip();
        let left = |of: &Self, taken: &[usize]| {
            (0..of.rank()).filter(|slot| !taken.contains(slot)).collect_vec()
        };
        let (own_left, their_left) = (left(self, &own), left(other, &theirs));
        check_rank(own_left.len() + their_left.len())?;
        let mut partners = FxHashMap::<_, Vec<_>>::default();
        for (component, value) in &other.entries {
            let partner = (component.picked(&their_left), value);
            partners.entry(component.picked(&theirs)).or_default().push(partner);
        }
        let mut sums = Sums::default();
        for (component, value) in &self.entries {
            let start = component.picked(&own_left);
            for (end, partner) in partners.get(&component.picked(&own)).into_iter().flatten() {
                sums.add(start.followed_by(own_left.len(), *end), 1, value, partner)?;
            }
        }
        let lower = own_left.iter().map(|&slot| self.lower[slot]);
        let lower = lower.chain(their_left.iter().map(|&slot| other.lower[slot]));
        sums.into_array(ring, lower.collect(), "contracting")
    }
}

pub fn report(ring: &Ring, task: &str, done: usize, total: usize) {
    if ring.effort.spent() > SLOW {
        ring.effort.monitor.progress(task, done, total);
    }
}

/// The products that make up each component of an array.
#[derive(Default)]
pub struct Sums<'a>(Vec<(Component, i32, &'a Quantity, &'a Quantity)>);

impl<'a> Sums<'a> {
    pub fn add(
        &mut self,
        to: Component,
        weight: i32,
        a: &'a Quantity,
        b: &'a Quantity,
    ) -> Result<()> {
        if self.0.len() == PRODUCTS {
            return Err(past_limit(format!("{PRODUCTS} products of components in one step")));
        }
        self.0.push((to, weight, a, b));
        Ok(())
    }

    /// As [`Self::add`], for components that may be zero.
    pub fn add_some(
        &mut self,
        to: Component,
        weight: i32,
        a: Option<&'a Quantity>,
        b: Option<&'a Quantity>,
    ) -> Result<()> {
        a.zip(b).map_or(Ok(()), |(a, b)| self.add(to, weight, a, b))
    }

    pub fn into_array(mut self, ring: &Ring, lower: Vec<bool>, task: &str) -> Result<Rc<Array>> {
        ring.effort.spend(100 * self.0.len())?;
        let _lease = ring.lease(2 * size_of_val(&self.0[..]))?;
        let address = |of: &Quantity| Rc::as_ptr(&of.ratio);
        for (_, _, a, b) in self.0.iter_mut().filter(|term| address(term.2) > address(term.3)) {
            std::mem::swap(a, b);
        }
        self.0.sort_unstable_by_key(|&(component, _, a, b)| (component, address(a), address(b)));
        let (mut known, mut entries, mut done) = (FxHashMap::default(), Vec::new(), 0);
        for products in self.0.chunk_by(|a, b| a.0 == b.0) {
            done += products.len();
            let mut terms = Vec::new();
            for like in products
                .chunk_by(|x, y| (address(x.2), address(x.3)) == (address(y.2), address(y.3)))
            {
                let mut number = Rational::ZERO;
                for (_, weight, a, b) in like {
                    number += &(&(&a.scale * &b.scale) * &i64::from(*weight).into());
                }
                terms.extend((!number.is_zero()).then_some((number, like[0].2, like[0].3)));
            }
            let Some(scale) = terms.first().map(|(number, ..)| number.clone()) else { continue };
            let key =
                terms.iter().map(|(n, a, b)| (n / &scale, address(a), address(b))).collect_vec();
            let value: &Quantity = match known.entry(key) {
                std::collections::hash_map::Entry::Occupied(found) => found.into_mut(),
                std::collections::hash_map::Entry::Vacant(place) => {
                    report(ring, task, done - products.len(), self.0.len());
                    let terms = terms
                        .iter()
                        .map(|&(ref n, a, b)| (&(n / &scale) / &(&a.scale * &b.scale), a, b));
                    place.insert(ring.sum_of_products(terms)?)
                }
            };
            entries.push((products[0].0, value.scaled(&scale)));
        }
        report(ring, task, done, done);
        Array::new(ring, lower, entries)
    }
}

//! The values of some products of invariants at random curvature tensors.

use itertools::Itertools;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::error::Result;
use crate::modular::{Field, Kernel, LANES, Plan, Points, confirms};
use crate::monitor::Monitor;
use crate::polynomial::{Invariant, Product};
use crate::rational::Rational;
use crate::store::Store;

pub struct Sample {
    pub points: Points,
    /// The values of the products that the sample was made for.
    pub members: Vec<Vec<u32>>,
    factors: FxHashMap<Invariant, Vec<u32>>,
}

impl Sample {
    pub fn new(
        points: Points,
        members: &[Product],
        store: &Store,
        monitor: &dyn Monitor,
    ) -> Result<Self> {
        let mut sample = Self { points, members: Vec::new(), factors: FxHashMap::default() };
        let factors = members.iter().flat_map(Product::bases).unique().collect_vec();
        let values =
            |&factor: &&Invariant| Ok((factor.clone(), sample.evaluate(factor, store, monitor)?));
        sample.factors = factors.par_iter().map(values).collect::<Result<_>>()?;
        let members = members.par_iter().map(|member| sample.product(member, store, monitor));
        sample.members = members.collect::<Result<_>>()?;
        Ok(sample)
    }

    /// A few points in each field that is kept for confirming.
    pub fn confirming(
        dimension: usize,
        members: &[Product],
        store: &Store,
        monitor: &dyn Monitor,
    ) -> Result<Vec<Self>> {
        let sample =
            |&field| Self::new(Points::new(field, dimension, LANES), members, store, monitor);
        Field::confirming().iter().map(sample).collect()
    }

    fn evaluate(
        &self,
        invariant: &Invariant,
        store: &Store,
        monitor: &dyn Monitor,
    ) -> Result<Vec<u32>> {
        let plan = Plan::new(&store.contraction(invariant)?, self.points.dimension);
        self.points.values(&plan, Kernel::Vector, monitor)
    }

    pub fn product(
        &self,
        product: &Product,
        store: &Store,
        monitor: &dyn Monitor,
    ) -> Result<Vec<u32>> {
        let field = self.points.field;
        let mut values = vec![1; self.points.len()];
        for (invariant, exponent) in product.iter() {
            let factor = match self.factors.get(invariant) {
                Some(known) => known,
                None => &self.evaluate(invariant, store, monitor)?,
            };
            for _ in 0..exponent {
                values
                    .iter_mut()
                    .zip(factor)
                    .for_each(|(value, &by)| *value = field.mul(*value, by));
            }
        }
        Ok(values)
    }

    /// Whether a combination of the members has these `values`.
    pub fn confirms(&self, row: &[(u32, Rational)], values: &[u32]) -> bool {
        confirms(self.points.field, row, &self.members, values)
    }
}

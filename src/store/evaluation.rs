//! Reduction by evaluation. Two algebraic scalars are equal in d dimensions if they agree at
//! enough random curvature tensors, so a scalar's coefficients on a basis solve a linear system.
//! It is solved modulo primes, lifted to the rationals, and confirmed with other primes and points.

use std::sync::{Arc, Mutex, PoisonError};

use once_cell::race::OnceBox;
use rustc_hash::FxHashMap;

use super::incomplete;
use super::rules::terms;
use super::sample::Sample;
use crate::canonical::Contraction;
use crate::error::Result;
use crate::modular::{Field, Kernel, Lift, Plan, Points, Row, Span};
use crate::monitor::Monitor;
use crate::polynomial::{Product, Size};
use crate::rational::Rational;
use crate::store::{self, Equation, Layer, Store};

/// The bases made so far, by layer, degree and [`class`].
#[derive(Default)]
pub struct SampledBases(Mutex<FxHashMap<(Layer, usize, usize), Arc<SampledBasis>>>);

/// Scalars are related only if their numbers of duals are of one class: the same number, or at the
/// signature layer the same parity.
pub fn class(layer: Layer, duals: usize) -> usize {
    if layer == Layer::Signature { duals % 2 } else { duals }
}

/// The basis of one degree and class, with its factored matrices.
///
/// A matrix is made on first use. Threads may race to do so; none waits for another, as a waiting
/// thread of the pool could be the one that holds the work.
pub struct SampledBasis {
    dimension: usize,
    members: Vec<Product>,
    /// One for each solving field; `None` if the members are dependent at its points.
    solvers: Vec<OnceBox<Option<(Sample, Span)>>>,
    checks: OnceBox<Vec<Sample>>,
}

impl SampledBasis {
    pub fn of(layer: Layer, size: Size, store: &Store) -> Result<Arc<Self>> {
        let key = (layer, size.degree, class(layer, size.duals));
        let mut bases = store.sampled_bases.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(sampled) = bases.get(&key) {
            return Ok(sampled.clone());
        }
        let basis =
            store.basis(layer, size.degree)?.ok_or_else(|| store::damaged("it lacks a basis"))?;
        let members = basis.members().iter().filter(|m| class(layer, m.size().duals) == key.2);
        let sampled = Arc::new(Self {
            dimension: layer.dimension().expect("a layer with a basis has a dimension"),
            members: members.cloned().collect(),
            solvers: Field::solving().iter().map(|_| OnceBox::new()).collect(),
            checks: OnceBox::new(),
        });
        bases.insert(key, sampled.clone());
        Ok(sampled)
    }

    /// Writes a product of this basis's degree and class in the basis.
    pub fn equation(
        &self,
        product: &Product,
        store: &Store,
        monitor: &dyn Monitor,
    ) -> Result<Equation> {
        let right = match product.as_single() {
            Some(invariant) => self.express(&store.contraction(invariant)?, store, monitor)?,
            None => {
                self.solve(&|sample| sample.product(product, store, monitor), store, monitor)?
            }
        };
        Ok((product.clone(), right))
    }

    /// Writes a contraction of any tensors without derivatives in the basis.
    pub fn express(
        &self,
        contraction: &Contraction,
        store: &Store,
        monitor: &dyn Monitor,
    ) -> Result<Vec<(Product, Rational)>> {
        let plan = Plan::new(contraction, self.dimension);
        self.solve(&|sample| sample.points.values(&plan, Kernel::Vector, monitor), store, monitor)
    }

    fn solve(
        &self,
        values: &dyn Fn(&Sample) -> Result<Vec<u32>>,
        store: &Store,
        monitor: &dyn Monitor,
    ) -> Result<Vec<(Product, Rational)>> {
        let confirming =
            || Sample::confirming(self.dimension, &self.members, store, monitor).map(Box::new);
        let checks = self.checks.get_or_try_init(confirming)?;
        let expected = checks.iter().map(values).collect::<Result<Vec<_>>>()?;
        let confirmed = |row: &Row| {
            checks.iter().zip(&expected).all(|(check, values)| check.confirms(row, values))
        };
        let mut lift = Lift::new(self.members.len());
        for (&field, solver) in Field::solving().iter().zip(&self.solvers) {
            let solver =
                solver.get_or_try_init(|| self.factor(field, store, monitor).map(Box::new))?;
            let Some((sample, span)) = solver else { continue };
            let Some(residues) = span.express(&values(sample)?) else { break };
            lift.include(field, &residues);
            if let Some(row) = lift.guess().filter(confirmed) {
                return Ok(terms(row, &self.members));
            }
        }
        Err(incomplete("the coefficients of a scalar on its basis"))
    }

    fn factor(
        &self,
        field: Field,
        store: &Store,
        monitor: &dyn Monitor,
    ) -> Result<Option<(Sample, Span)>> {
        // The spare point shows a scalar that is outside the span.
        let points = Points::new(field, self.dimension, self.members.len() + 1);
        let mut sample = Sample::new(points, &self.members, store, monitor)?;
        let span = Span::of(field, std::mem::take(&mut sample.members), monitor)?;
        Ok(span.map(|span| (sample, span)))
    }
}

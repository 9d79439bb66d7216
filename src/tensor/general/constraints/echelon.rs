//! Sums that vanish, each solved for its highest shape.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::super::given::{Makeup, is_never_zero};
use super::shape::{RankedShape, ShapedSum};
use crate::error::Result;
use crate::limits::Allowance;
use crate::polynomial::{Monomial, Polynomial, Term};

/// The value of each shape that is eliminated, in lower ones.
#[derive(Default)]
pub struct ShapeValues(FxHashMap<Monomial, Arc<ShapedSum>>);

/// What became of a sum that vanishes.
pub enum Insertion {
    /// It gave the value of a shape, or said nothing new.
    Taken,
    /// Its terms of the makeup cancelled, and these are left.
    Fell(ShapedSum),
    /// The coefficient of its highest shape is a sum, which may or may not be 0.
    Unsolved(ShapedSum),
}

impl ShapeValues {
    pub fn get(&self, shape: &RankedShape) -> Option<Arc<ShapedSum>> {
        self.0.get(&shape.monomial).cloned()
    }

    /// Solves `row` for its highest shape that has no value yet, of this `makeup` if there is one.
    pub fn insert(
        &mut self,
        mut row: ShapedSum,
        makeup: Option<&Makeup>,
        allowance: &Allowance,
    ) -> Result<Insertion> {
        loop {
            let fits = |shape: &&Arc<RankedShape>| makeup.is_none_or(|own| *own == shape.makeup);
            let Some(shape) = row.terms.keys().rev().find(fits).cloned() else {
                return Ok(if row.is_zero() { Insertion::Taken } else { Insertion::Fell(row) });
            };
            if let Some(value) = self.get(&shape) {
                let coefficient = row.terms.remove(&shape).expect("it was found there");
                allowance.spend(value.terms.len() * coefficient.weight())?;
                row.add_multiple(&value, &coefficient)?;
                continue;
            }
            let Some(pivot) = row.terms[&shape].as_term() else {
                return Ok(Insertion::Unsolved(row));
            };
            row.terms.remove(&shape);
            let mut divisor = std::mem::take(&mut row.divisor);
            for (atom, exponent) in
                pivot.monomial.scalars.iter().filter(|own| !is_never_zero(own.0))
            {
                divisor.multiply_by(atom.clone(), exponent.max(-divisor.exponent(atom)));
            }
            let (mut value, mut scale) =
                (ShapedSum { divisor, ..ShapedSum::default() }, pivot.recip()?);
            scale.negate_if(true);
            value.add_multiple(&row, &Polynomial::of(scale))?;
            self.0.insert(shape.monomial.clone(), Arc::new(value));
            return Ok(Insertion::Taken);
        }
    }
}

/// Replaces the shapes of `sum` that have a `value`, from the highest down.
pub fn substituted(
    mut sum: ShapedSum,
    allowance: &Allowance,
    mut value: impl FnMut(&Arc<RankedShape>) -> Result<Option<Arc<ShapedSum>>>,
) -> Result<ShapedSum> {
    let mut kept = ShapedSum::default();
    while let Some((shape, coefficient)) = sum.terms.pop_last() {
        match value(&shape)? {
            Some(value) => {
                allowance.spend(value.terms.len() * coefficient.weight())?;
                sum.add_multiple(&value, &coefficient)?;
            }
            None => kept.add_term(&shape, &coefficient, &Term::one())?,
        }
    }
    Ok(ShapedSum { divisor: sum.divisor, ..kept })
}

//! Values at one point modulo a prime. One that is not 0 proves that a quantity is not.

use num_integer::Integer;

use super::{Quantity, Ring};
use crate::modular::Field;

/// The points that are tried. Each root exists at about one in two.
const POINTS: usize = 64;

impl Ring<'_> {
    /// `None` if no point was found at which the generators obey their relations.
    pub fn residues(&self, values: &[&Quantity]) -> Option<(Field, Vec<u32>)> {
        let mut random = fastrand::Rng::with_seed(2);
        Field::descending().take(POINTS).find_map(|field| {
            let mut point = Vec::new();
            for generator in &self.generators {
                point.push(match &generator.relation {
                    Some((degree, power)) => root(power.residue(&point, field), *degree, field)?,
                    None => random.u32(1..field.prime()),
                });
            }
            let residue = |value: &&Quantity| {
                let above = field
                    .mul(field.rational(&value.scale)?, value.numerator().residue(&point, field));
                value.powers().iter().try_fold(above, |all, (&factor, exponent)| {
                    let factor = self.factors[factor].polynomial.residue(&point, field);
                    let power = field.pow(factor, exponent.unsigned_abs() as u32);
                    (factor != 0).then(|| {
                        if exponent < 0 { field.div(all, power) } else { field.mul(all, power) }
                    })
                })
            };
            Some((field, values.iter().map(residue).collect::<Option<_>>()?))
        })
    }
}

/// A root of `power`, if its order is coprime to the degree.
fn root(power: u32, degree: u32, field: Field) -> Option<u32> {
    let (mut order, degree) = (i64::from(field.prime() - 1), i64::from(degree));
    while order.gcd(&degree) > 1 {
        order /= order.gcd(&degree);
    }
    let root = field.pow(power, degree.extended_gcd(&order).x.rem_euclid(order) as u32);
    (field.pow(root, degree as u32) == power).then_some(root)
}

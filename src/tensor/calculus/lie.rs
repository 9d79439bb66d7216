//! The Lie derivative, in the covariant one:
//!
//! ```text
//! L_v T_a^b = v^c ∇_c T_a^b + T_c^b ∇_a v^c − T_a^c ∇_c v^b,    L_v ln √|g| = ∇_c v^c.
//! ```

use itertools::Itertools;

use super::change::connection_term;
use super::series::{Expander, Series, legs};
use crate::canonical::Name;
use crate::error::Result;
use crate::polynomial::Polynomial;
use crate::tensor::Context;
use crate::tensor::terms::{Expanded, Reach, Spelled, spell};

/// The derivative of `operand` along `vector`. `None` if a factor of either is not understood.
pub fn lie_derivative(
    context: &Context,
    vector: Expanded,
    operand: Expanded,
) -> Result<Option<Polynomial>> {
    let spelled = |Expanded { sum, free }: Expanded| {
        let terms = sum.into_terms().map(|term| spell(context, &term, &free, Reach::FreeIndices));
        terms.try_collect().map(Series::constant)
    };
    let (free, mut expander) = (operand.free.clone(), Expander::new(context)?);
    let (vector, operand, rank) = (spelled(vector)?, spelled(operand)?, free.len());
    for term in vector.at(0) {
        if expander.calculus.differential(&term.scalar)?.is_none() {
            return Ok(None);
        }
    }
    let mut density = Vec::new();
    for Spelled { scalar, tensors } in operand.at(0) {
        let Some(parts) = expander.calculus.density_differential(scalar)? else { return Ok(None) };
        let in_volume = parts.into_iter().filter(|part| part.tensors.factors.is_empty());
        density.extend(in_volume.map(|part| Spelled { tensors: tensors.clone(), ..part }));
    }
    // A derivative has fresh names, which only collecting makes small again.
    let mut derivative = |series, rank| {
        let derivative = expander.derivative(series, rank)?;
        expander.collected(derivative)
    };
    let (gradient, moved) = (derivative(&vector, 1)?, derivative(&operand, rank)?);
    let (dummy, density) = (rank as Name, Series::constant(density));
    let mut product =
        |factors: &[(&Series, &[Name])]| expander.product(factors, &legs(rank), 0..=0);
    let mut all = product(&[(&vector, &[dummy]), (&moved, &legs(rank + 1))])?;
    all.add(product(&[(&gradient, &[dummy, dummy]), (&density, &legs(rank))])?);
    for (own, index) in (0..).zip(&free) {
        // −∇_b v^a acts on each slot as v^c C^a_cb would.
        let (sign, [upper, _, lower]) = connection_term(!index.is_lower(), own, dummy, dummy);
        let mut slots = legs(rank);
        slots[own as usize] = dummy;
        all.add(product(&[(&gradient, &[upper, lower]), (&operand, &slots)])?.scaled(-sign));
    }
    let mut sum = Polynomial::default();
    expander.gather(all.orders.into_iter().concat(), &free, &mut sum).map(|()| Some(sum))
}

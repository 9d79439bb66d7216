//! Contradictions that only the dimension shows.
//!
//! In d dimensions, a determinant of d + 1 rows vanishes. Algebraic constraints can give it a value
//! that is not 0: that of the products of five orthonormal vectors is ±1, and J² = −1 fixes the
//! characteristic polynomial of an antisymmetric J, whose degree must then be even.

use itertools::Itertools;

use super::super::given::Vanishing;
use super::Constraints;
use super::completion::is_known_not_to_vanish;
use super::constraint::Extent;
use super::ideal::Ideal;
use crate::canonical::{Contraction, Name, Tensor};
use crate::error::{Result, refusal};
use crate::general::{FIRST_DUMMY, Session};
use crate::limits::{self, Allowance, within_limits};
use crate::polynomial::Coefficient;
use crate::settings::Modulo;
use crate::tensor::Context;
use crate::tensor::terms::Spelled;

/// Above this, a determinant has too many terms.
const HIGHEST_DIMENSION: usize = 6;

/// Of the sets of d + 1 vectors, so many are tried.
const VECTOR_SETS: usize = 16;

impl Constraints {
    /// Refuses constraints that give a determinant of d + 1 rows a value other than 0.
    pub fn check_dimension(&self, context: &Context) -> Result<()> {
        let Some(dimension) = context.geometry.integer.filter(|&own| own <= HIGHEST_DIMENSION)
        else {
            return Ok(());
        };
        let constraints = self.first.constraints.iter();
        let fixing = constraints
            .filter(|own| own.makeup.order == 0 && own.makeups().any(|term| term.is_constant()));
        let fields = fixing.flat_map(|own| own.makeup.fields()).sorted().dedup().collect_vec();
        let of_rank = |rank| fields.iter().copied().filter(move |field| field.rank() == rank);
        let powers = of_rank(2).map(|matrix| vec![matrix; dimension + 1]);
        for rows in powers.chain(of_rank(1).combinations(dimension + 1).take(VECTOR_SETS)) {
            if within_limits(self.has_determinant(&rows, context))? == Some(true) {
                let fields = context.fields()?;
                let head = |tensor: &Tensor| match tensor {
                    Tensor::Field { id, .. } => Some(format!("`{}`", fields.head(*id))),
                    _ => None,
                };
                let heads = rows.iter().dedup().filter_map(head).join(", ");
                return Err(refusal(format!(
                    "the given equations for {heads} contradict the dimension, {dimension}"
                )));
            }
        }
        Ok(())
    }

    /// Whether antisymmetrising the product of the traces of some matrices, or of the squares of
    /// some vectors, gives a number other than 0.
    fn has_determinant(&self, rows: &[Tensor], context: &Context) -> Result<bool> {
        let mut product = Contraction::default();
        for (&tensor, name) in rows.iter().zip(FIRST_DUMMY..) {
            let names: [Name; 2] = [name; 2];
            names.chunks(tensor.rank()).for_each(|names| product.push(tensor, names));
        }
        let mut session = Session::new(context.core(Modulo::Nothing)?, context.monitor);
        let terms =
            session.antisymmetrised(&product, &(0..2 * rows.len()).step_by(2).collect_vec())?;
        let spelled =
            |(tensors, number)| Spelled { scalar: Coefficient::Number(number).into(), tensors };
        let sum =
            Vanishing { terms: terms.into_iter().map(spelled).collect(), ..Vanishing::default() };
        let allowance = Allowance::new(limits::CONSEQUENCE_STEPS[1], context.monitor);
        let mut ideal = Ideal::new(context, &allowance);
        let completion = self.completed(Extent { order: 0, room: 2 * rows.len() }, context)?;
        completion.constraints.iter().for_each(|constraint| ideal.add(constraint.clone()));
        let sum = ideal.prepared(sum.sum(context)?, &sum.divisor)?;
        let left = ideal.reduce(sum)?;
        Ok(left.divisor.is_one()
            && left.terms.iter().exactly_one().is_ok_and(|(shape, coefficient)| {
                shape.makeup.is_constant() && is_known_not_to_vanish(coefficient)
            }))
    }
}

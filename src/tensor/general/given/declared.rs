//! The equations that come with declarations: Killing vectors and orthogonality.

use itertools::{Itertools, iproduct};

use super::vanishing::Vanishing;
use crate::canonical::{Contraction, Name, Tensor};
use crate::declaration::DeclaredEquation;
use crate::error::Result;
use crate::general::FIRST_DUMMY;
use crate::polynomial::Term;
use crate::tensor::Context;
use crate::tensor::terms::Spelled;

/// Those whose tensors the call has.
pub fn declared_equations(context: &Context) -> Result<Vec<Vanishing>> {
    let (fields, mut equations) = (context.fields()?, Vec::new());
    let vectors =
        |head| fields.tensors_of(head).into_iter().filter(|own| own.rank() == 1).collect_vec();
    for &declared in &context.settings.vocabulary.equations {
        match declared {
            DeclaredEquation::Killing(head) => {
                equations.extend(vectors(head).into_iter().map(|vector| {
                    let terms = [[0, 1], [1, 0]].map(|names| product(&[(vector, &names)])).into();
                    Vanishing { terms, free: 2, ..Vanishing::default() }
                }))
            }
            DeclaredEquation::Orthogonal { tensor, slot, vector } => {
                let tensors = fields.tensors_of(tensor).into_iter().filter(|own| slot < own.rank());
                equations.extend(iproduct!(tensors, vectors(vector)).map(|(tensor, vector)| {
                    let free = tensor.rank() - 1;
                    let mut names = (0..free as Name).collect_vec();
                    names.insert(slot, FIRST_DUMMY);
                    let terms = vec![product(&[(tensor, &names), (vector, &[FIRST_DUMMY])])];
                    Vanishing { terms, free, ..Vanishing::default() }
                }));
            }
        }
    }
    Ok(equations)
}

fn product(factors: &[(Tensor, &[Name])]) -> Spelled {
    let mut tensors = Contraction::default();
    factors.iter().for_each(|(tensor, names)| tensors.push(*tensor, names));
    Spelled { scalar: Term::one(), tensors }
}

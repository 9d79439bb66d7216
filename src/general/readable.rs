//! Puts the factors and indices of a result in the order that a reader expects.

use itertools::Itertools;

use super::cache::Session;
use super::graph::FIRST_DUMMY;
use super::theory::Freedom;
use crate::canonical::{Contraction, Factor, Name, Tensor};
use crate::error::Result;
use crate::parity::sort_with_parity;

/// Epsilon, then Ricci tensors and the like, then Riemann or Weyl, then fields.
fn place(factor: Factor) -> impl Ord {
    let Factor { tensor, .. } = factor;
    (
        !tensor.is_epsilon(),
        matches!(tensor, Tensor::Field { .. }),
        tensor.is_curvature() && tensor.rank() > 2,
        factor,
    )
}

impl Session<'_> {
    /// The same term, and whether it is negated. Each factor is turned so that its free indices
    /// come first, and then its dummies in the order in which they were met, or will be.
    pub fn readable(&mut self, term: &Contraction) -> Result<(Contraction, bool)> {
        let mut left = term.iter().sorted_by_key(|(factor, _)| place(*factor)).collect_vec();
        let (mut result, mut negative) = (Contraction::default(), false);
        while let Some(&(factor, _)) = left.first() {
            let group = self.group(factor, Freedom::Exact)?;
            let rank = |name: Name| match result.names.iter().position(|&met| met == name) {
                _ if name < FIRST_DUMMY => name as usize,
                Some(at) => FIRST_DUMMY as usize + at,
                None => {
                    let later = left.iter().flat_map(|(_, names)| *names);
                    FIRST_DUMMY as usize
                        + term.names.len()
                        + later.positions(|&other| other == name).last().unwrap_or(0)
                }
            };
            let like = left.iter().take_while(|(other, _)| *other == factor).enumerate();
            let turns = like.cartesian_product(&group.cosets).map(|((at, (_, given)), coset)| {
                let mut names =
                    coset.slots.iter().map(|&slot| given[usize::from(slot)]).collect_vec();
                let mut negative = coset.negative;
                for block in &group.blocks {
                    let own = block.slots.iter().map(|&slot| names[usize::from(slot)]).enumerate();
                    let mut own = own.map(|(at, name)| (rank(name), at, name)).collect_vec();
                    negative ^= sort_with_parity(&mut own) && block.negative;
                    block
                        .slots
                        .iter()
                        .zip(own)
                        .for_each(|(&slot, (.., name))| names[usize::from(slot)] = name);
                }
                (at, names, negative)
            });
            let least = turns
                .min_by_key(|(_, names, _)| names.iter().map(|&name| rank(name)).collect_vec());
            let (at, names, turned) = least.expect("there is a factor");
            left.remove(at);
            result.push(factor.tensor, &names);
            negative ^= turned;
        }
        Ok((result, negative))
    }
}

//! Each curvature tensor in terms of others and the metric.

use crate::canonical::{Contraction, Name, Tensor};
use crate::error::{Error, ErrorKind, Result};
use crate::polynomial::Coefficient;
use crate::tensor::geometry::Geometry;
use smallvec::SmallVec;

/// One term of a tensor's decomposition. Its core takes the first of `slots`, and any derivatives;
/// metrics take the rest in pairs.
pub struct Piece {
    pub coefficient: Coefficient,
    core: Tensor,
    slots: &'static [usize],
}

/// A tensor of rank 4, on the same slots.
pub fn whole(core: Tensor) -> Piece {
    Piece { coefficient: 1.into(), core, slots: &[0, 1, 2, 3] }
}

/// `weight` times g_ac T_bd + g_bd T_ac - g_ad T_bc - g_bc T_ad.
pub fn wedge_with_metric(core: Tensor, weight: Coefficient) -> [Piece; 4] {
    let terms: [(i64, &[usize]); 4] =
        [(1, &[1, 3, 0, 2]), (1, &[0, 2, 1, 3]), (-1, &[1, 2, 0, 3]), (-1, &[0, 3, 1, 2])];
    terms.map(|(sign, slots)| Piece { coefficient: weight.scaled(&sign.into()), core, slots })
}

/// `weight` times R (g_ac g_bd - g_ad g_bc).
pub fn constant_curvature(weight: Coefficient) -> [Piece; 2] {
    let piece = |coefficient, slots| Piece { coefficient, core: Tensor::Scalar, slots };
    [piece(weight.clone(), &[0, 2, 1, 3]), piece(weight.negated(), &[0, 3, 1, 2])]
}

/// `tensor` in Riemann and its traces.
pub fn pieces(tensor: Tensor, geometry: &Geometry) -> Result<Vec<Piece>> {
    let over = |offsets: &[i64]| {
        offsets.iter().fold(Coefficient::from(1), |part, &offset| {
            part.times(&geometry.shifted(offset).recip())
        })
    };
    let of_rank_two = |ricci: Coefficient, scalar: Coefficient| {
        let piece = |coefficient, core| Piece { coefficient, core, slots: &[0, 1] };
        vec![piece(ricci, Tensor::Ricci), piece(scalar.negated(), Tensor::Scalar)]
    };
    let half = Coefficient::from(2).recip();
    Ok(match tensor {
        Tensor::Weyl => {
            let ricci = wedge_with_metric(Tensor::Ricci, over(&[-2]).negated());
            [whole(Tensor::Riemann)]
                .into_iter()
                .chain(ricci)
                .chain(constant_curvature(over(&[-1, -2])))
                .collect()
        }
        Tensor::TraceFreeRicci => of_rank_two(1.into(), over(&[0])),
        Tensor::Einstein => of_rank_two(1.into(), half),
        Tensor::Schouten if geometry.integer == Some(2) => {
            return Err(Error::new(
                ErrorKind::Undefined,
                "the Schouten tensor does not exist in two dimensions",
            ));
        }
        Tensor::Schouten => of_rank_two(over(&[-2]), over(&[-1, -2]).times(&half)),
        _ => unreachable!("{tensor:?} is not decomposed"),
    })
}

impl Piece {
    /// The product of `rest` and this piece of a factor that had these `names`.
    pub fn attached(&self, rest: &Contraction, names: &[Name]) -> Contraction {
        let (own, metrics) = self.slots.split_at(self.core.rank());
        let own =
            own.iter().map(|&slot| names[slot]).chain(names[self.slots.len()..].iter().copied());
        let mut term = rest.clone();
        term.push(self.core, &own.collect::<SmallVec<[Name; 16]>>());
        metrics
            .chunks(2)
            .for_each(|pair| term.push(Tensor::Metric, &[names[pair[0]], names[pair[1]]]));
        term
    }
}

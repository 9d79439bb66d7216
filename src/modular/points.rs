//! Random curvature tensors modulo a prime, in an orthonormal Euclidean frame.

use fastrand::Rng;
use itertools::{Itertools, iproduct};
use once_cell::sync::OnceCell;
use rayon::prelude::*;

use super::kernel::Lanes;
use super::{Field, Kernel, LANES, Plan};
use crate::canonical::Tensor;
use crate::error::Result;
use crate::monitor::Monitor;

/// A sequence of points that depends only on the field and the dimension.
pub struct Points {
    pub field: Field,
    pub dimension: usize,
    batches: Vec<Batch>,
}

impl Points {
    /// At least `count` points.
    pub fn new(field: Field, dimension: usize, count: usize) -> Self {
        let mut rng = Rng::with_seed(u64::from(field.prime()) << 8 | dimension as u64);
        let batches = (0..count.div_ceil(LANES)).map(|_| Batch::new(field, dimension, &mut rng));
        Self { field, dimension, batches: batches.collect() }
    }

    pub(crate) fn len(&self) -> usize {
        self.batches.len() * LANES
    }

    /// The value of a contraction at each point.
    pub fn values(&self, plan: &Plan, kernel: Kernel, monitor: &dyn Monitor) -> Result<Vec<u32>> {
        const WORTH_A_TASK: usize = 1 << 16;
        let mut values = vec![0; self.len()];
        let batches = values.par_chunks_mut(LANES).zip(&self.batches);
        batches.with_min_len(WORTH_A_TASK / plan.cost() + 1).try_for_each_init(
            Vec::new,
            |buffers, (values, batch)| {
                let lanes = plan.evaluate(batch, kernel, buffers);
                values.iter_mut().enumerate().for_each(|(lane, value)| *value = lanes.get(lane));
                monitor.check()
            },
        )?;
        Ok(values)
    }
}

/// The tensors of [`LANES`] points, each with its last index varying fastest.
pub struct Batch {
    pub field: Field,
    dimension: usize,
    riemann: Vec<Lanes>,
    /// The others, made when first needed.
    derived: [OnceCell<Vec<Lanes>>; Tensor::Scalar.code() as usize + 1],
}

impl Batch {
    fn new(field: Field, dimension: usize, rng: &mut Rng) -> Self {
        let mut riemann = vec![Lanes::default(); dimension.pow(4)];
        let at = |indices: [usize; 4]| offset(indices, dimension);
        let pairs = (0..dimension).array_combinations().collect_vec();
        for (&[a, b], &[c, d]) in
            iproduct!(&pairs, &pairs).filter(|(first, second)| first <= second)
        {
            // The cyclic identity fixes the last of each three: R_abcd = R_adcb - R_acdb.
            let value = if a < c && d < b {
                let (x, y) = (riemann[at([a, d, c, b])], riemann[at([a, c, d, b])]);
                Lanes::from_fn(|lane| field.sub(x.get(lane), y.get(lane)))
            } else {
                Lanes::from_fn(|_| rng.u32(..field.prime()))
            };
            let negated = Lanes::from_fn(|lane| field.neg(value.get(lane)));
            for [a, b, c, d] in [[a, b, c, d], [c, d, a, b]] {
                (riemann[at([a, b, c, d])], riemann[at([b, a, d, c])]) = (value, value);
                (riemann[at([b, a, c, d])], riemann[at([a, b, d, c])]) = (negated, negated);
            }
        }
        Self { field, dimension, riemann, derived: Default::default() }
    }

    pub fn tensor(&self, tensor: Tensor) -> &[Lanes] {
        if tensor == Tensor::Riemann {
            return &self.riemann;
        }
        self.derived[usize::from(tensor.code())].get_or_init(|| {
            let d = self.dimension;
            let indices = |at: usize| [at / (d * d * d), at / (d * d) % d, at / d % d, at % d];
            (0..d.pow(tensor.rank() as u32)).map(|at| self.component(tensor, indices(at))).collect()
        })
    }

    /// A tensor of lower rank uses the last of the indices.
    fn component(&self, tensor: Tensor, [a, b, c, d]: [usize; 4]) -> Lanes {
        let (field, n) = (self.field, self.dimension);
        let rank_two = |tensor, i, j| self.tensor(tensor)[i * n + j];
        let combine = |terms: &mut dyn Iterator<Item = (u32, Lanes)>| {
            terms.filter(|(weight, _)| *weight != 0).fold(
                Lanes::default(),
                |sum, (weight, term)| {
                    Lanes::from_fn(|lane| {
                        field.add(sum.get(lane), field.mul(weight, term.get(lane)))
                    })
                },
            )
        };
        let delta = |i, j| u32::from(i == j);
        let ricci_less_scalar = |denominator: usize, scale: u32| {
            let weight = field.mul(field.neg(delta(c, d)), field.div(scale, denominator as u32));
            let scalar = (weight, self.tensor(Tensor::Scalar)[0]);
            combine(&mut [(scale, rank_two(Tensor::Ricci, c, d)), scalar].into_iter())
        };
        match tensor {
            Tensor::Riemann => self.riemann[offset([a, b, c, d], n)],
            Tensor::Metric => Lanes::from_fn(|_| delta(c, d)),
            Tensor::Ricci => {
                combine(&mut (0..n).map(|e| (1, self.riemann[offset([c, e, d, e], n)])))
            }
            Tensor::Scalar => combine(&mut (0..n).map(|e| (1, rank_two(Tensor::Ricci, e, e)))),
            Tensor::TraceFreeRicci => ricci_less_scalar(n, 1),
            Tensor::Einstein => ricci_less_scalar(2, 1),
            Tensor::Schouten => ricci_less_scalar(2 * (n - 1), field.div(1, n as u32 - 2)),
            Tensor::Weyl => {
                let schouten = |i, j| rank_two(Tensor::Schouten, i, j);
                let terms = [
                    (1, self.component(Tensor::Riemann, [a, b, c, d])),
                    (field.neg(delta(a, c)), schouten(b, d)),
                    (field.neg(delta(b, d)), schouten(a, c)),
                    (delta(a, d), schouten(b, c)),
                    (delta(b, c), schouten(a, d)),
                ];
                combine(&mut terms.into_iter())
            }
            Tensor::Volume(_) | Tensor::Field { .. } => unreachable!("only curvature is evaluated"),
            Tensor::Epsilon => {
                let pairs = [a, b, c, d].into_iter().array_combinations();
                let sign: i64 = pairs.map(|[i, j]| j.cmp(&i) as i64).product();
                Lanes::from_fn(|_| field.integer(sign))
            }
        }
    }
}

fn offset(indices: [usize; 4], dimension: usize) -> usize {
    indices.iter().fold(0, |offset, index| offset * dimension + index)
}

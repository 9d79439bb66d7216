//! The cheapest order in which to contract the factors of an invariant, two at a time.

use itertools::Itertools;

use super::Kernel;
use super::kernel::Lanes;
use super::layout::{Axis, Origin, gather};
use super::points::Batch;
use crate::canonical::{Contraction, Name, Tensor};

/// What a component of a result costs, in products: its reduction, and moving it into place.
const COMPONENT_COST: u64 = 8;

/// A program that evaluates one contraction.
pub struct Plan {
    root: Operation,
    negative: bool,
    cost: usize,
}

enum Operation {
    Tensor(Tensor),
    /// A matrix product. The operands are laid out with their `row` shared components last.
    Product {
        operands: Box<[Operand; 2]>,
        row: usize,
    },
}

struct Operand {
    node: Operation,
    /// Where each component comes from, unless they are in order already.
    gather: Option<Vec<Origin>>,
}

/// Finds the best split of every subset of the factors.
struct Planner {
    factors: Vec<(Tensor, Vec<Name>)>,
    dimension: usize,
    /// For each subset, its cost and one of the halves that achieve it.
    best: Vec<(u64, usize)>,
}

impl Plan {
    /// For a scalar without derivatives, in which only Riemann tensors have traces. The work of
    /// planning is 3^n for n factors.
    pub fn new(contraction: &Contraction, dimension: usize) -> Self {
        let (contraction, negative) = contraction.contract_traces();
        let factors = contraction.iter().map(|(f, names)| (f.tensor, names.to_vec())).collect_vec();
        let names = contraction.names.iter().unique().collect_vec();
        let bit =
            |name: &Name| 1u64 << names.iter().position(|&known| known == name).expect("listed");
        let powers = (0..=names.len()).map(|rank| (dimension as u64).saturating_pow(rank as u32));
        let powers = powers.map(|size| size.min(1 << 24)).collect_vec();
        let pairs = factors.iter().enumerate().flat_map(|(at, factor)| {
            antisymmetric_pairs(factor).map(move |[a, b]| (1usize << at, bit(&a) | bit(&b)))
        });
        let pairs = pairs.collect_vec();

        let all = (1usize << factors.len()) - 1;
        let (mut free, mut best) = (vec![0u64; all + 1], vec![(0, 0); all + 1]);
        for set in 1..=all {
            let (first, others) = (set.trailing_zeros() as usize, set & (set - 1));
            free[set] = factors[first].1.iter().fold(free[others], |free, name| free ^ bit(name));
            if others == 0 {
                continue;
            }
            let whole = pairs
                .iter()
                .filter(|&(factor, pair)| set & factor != 0 && free[set] & pair == *pair);
            let full = powers[free[set].count_ones() as usize];
            let size = whole.fold(full, |size, _| {
                (size * (dimension as u64 - 1)).div_ceil(2 * dimension as u64)
            });
            let (mut least, mut half) = ((u64::MAX, 0), others);
            while half != 0 {
                let parts = best[half].0 + best[set ^ half].0;
                if parts < least.0 {
                    let row = powers[(free[half] & free[set ^ half]).count_ones() as usize];
                    least = least.min((parts + size * row, half));
                }
                half = (half - 1) & others;
            }
            best[set] = (least.0 + COMPONENT_COST * size + full, least.1);
        }
        let cost = best[all].0 as usize + 1;
        Self { root: Planner { factors, dimension, best }.part(all).node, negative, cost }
    }

    /// Roughly the number of products at each point.
    pub fn cost(&self) -> usize {
        self.cost
    }

    /// `buffers` holds memory from one call to the next.
    pub(super) fn evaluate(
        &self,
        batch: &Batch,
        kernel: Kernel,
        buffers: &mut Vec<Vec<Lanes>>,
    ) -> Lanes {
        let result = self.root.evaluate(None, batch, kernel, buffers);
        let value = result[0];
        buffers.push(result);
        if self.negative { Lanes::from_fn(|lane| batch.field.neg(value.get(lane))) } else { value }
    }
}

fn antisymmetric_pairs((tensor, names): &(Tensor, Vec<Name>)) -> impl Iterator<Item = [Name; 2]> {
    names.chunks(2).filter(|_| tensor.rank() == 4).map(|pair| [pair[0], pair[1]])
}

/// A program, the layout of its result, and the antisymmetric pairs among its indices.
struct Part {
    node: Operation,
    held: Vec<Axis>,
    pairs: Vec<[Name; 2]>,
}

impl Part {
    fn names(&self) -> impl Iterator<Item = Name> {
        self.held.iter().flat_map(|axis| axis.names())
    }

    /// Its antisymmetric pairs and other indices that are not `shared`.
    fn own_axes(&self, shared: &[Name]) -> Vec<Axis> {
        let pairs = self.pairs.iter().filter(|pair| !pair.iter().any(|name| shared.contains(name)));
        let axis = |name: Name| match pairs.clone().find(|pair| pair.contains(&name)) {
            Some(&[first, second]) => (name == first).then_some(Axis::Antisymmetric(first, second)),
            None => (!shared.contains(&name)).then_some(Axis::Index(name)),
        };
        self.names().filter_map(axis).collect()
    }
}

impl Planner {
    fn part(&self, set: usize) -> Part {
        if set.is_power_of_two() {
            let factor = &self.factors[set.trailing_zeros() as usize];
            let held = factor.1.iter().copied().map(Axis::Index).collect();
            return Part {
                node: Operation::Tensor(factor.0),
                held,
                pairs: antisymmetric_pairs(factor).collect(),
            };
        }
        let half = self.best[set].1;
        let mut parts = [self.part(half), self.part(set ^ half)];
        // The larger part is read once, and decides the order of the shared indices.
        parts.sort_by_key(|part| std::cmp::Reverse(part.names().count()));
        let shared =
            parts[0].names().filter(|&name| parts[1].names().contains(&name)).collect_vec();
        let mut held = Vec::new();
        let operands = parts.map(|part| {
            let mut wanted = part.own_axes(&shared);
            held.extend(&wanted);
            wanted.extend(shared.iter().copied().map(Axis::Index));
            let gather = (wanted != part.held).then(|| gather(&part.held, &wanted, self.dimension));
            Operand { node: part.node, gather }
        });
        let pairs = held.iter().filter_map(|axis: &Axis| axis.names().collect_array()).collect();
        let row = self.dimension.pow(shared.len() as u32);
        Part { node: Operation::Product { operands: Box::new(operands), row }, held, pairs }
    }
}

impl Operation {
    fn evaluate(
        &self,
        gather: Option<&[Origin]>,
        batch: &Batch,
        kernel: Kernel,
        buffers: &mut Vec<Vec<Lanes>>,
    ) -> Vec<Lanes> {
        let empty = |buffers: &mut Vec<Vec<Lanes>>| {
            let mut buffer = buffers.pop().unwrap_or_default();
            buffer.clear();
            buffer
        };
        let arranged = |source: &[Lanes], mut buffer: Vec<Lanes>| {
            match gather {
                Some(sources) => buffer.extend(sources.iter().map(|&from| match from {
                    Origin::At(at) => source[at as usize],
                    Origin::NegatedAt(at) => source[at as usize].negated(batch.field),
                    Origin::Zero => Lanes::default(),
                })),
                None => buffer.extend_from_slice(source),
            }
            buffer
        };
        match self {
            Operation::Tensor(tensor) => arranged(batch.tensor(*tensor), empty(buffers)),
            Operation::Product { operands, row } => {
                let [left, right] = operands.each_ref().map(|operand| {
                    operand.node.evaluate(operand.gather.as_deref(), batch, kernel, buffers)
                });
                let mut product = empty(buffers);
                kernel.multiply(batch.field, &left, &right, *row, &mut product);
                buffers.extend([right, left]);
                if gather.is_none() {
                    return product;
                }
                let result = arranged(&product, empty(buffers));
                buffers.push(product);
                result
            }
        }
    }
}

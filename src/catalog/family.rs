//! All contractions that have one multigraph of factors.
//!
//! A Riemann tensor can pair its four indices in three ways, R_abcd, R_acdb and R_adbc, so a
//! multigraph with m untraced factors has 3^m *states*. A traced factor has one, up to sign.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::published_order;
use crate::canonical::{Canonical, Canonicaliser, Contraction, FactorOrder, Tensor};
use crate::error::Result;
use crate::monitor::Monitor;

pub struct Family {
    /// The canonical forms that are not zero, in the published order.
    pub members: Vec<Canonical>,
    /// Those that are zero.
    pub vanishing: Vec<Canonical>,
    /// For each state, its member and sign. Digit i, in base 3, is the pairing of factor i.
    pub states: Vec<(u32, i8)>,
}

/// Two indices that join the same two tensors can trade names. That changes no contraction, but it
/// exchanges two pairings of each tensor, and so takes a state to one that need not be searched again.
struct ParallelEdges {
    /// For each untraced Riemann tensor of the two: the value of its digit, and where each pairing goes.
    digits: Vec<(usize, [usize; 3])>,
    sign: i8,
}

impl ParallelEdges {
    /// `starts` are the first slots of the free factors.
    fn all(contraction: &Contraction, starts: &[usize]) -> Vec<Self> {
        let factors = contraction.iter().zip(contraction.traces()).enumerate();
        let tensors = factors
            .filter(|(_, ((factor, _), _))| {
                matches!(factor.tensor, Tensor::Riemann | Tensor::Epsilon)
            })
            .map(|(at, ((_, names), traces))| (contraction.start(at), &names[..4], traces));
        let mut all = Vec::new();
        for ends in tensors.collect_vec().into_iter().array_combinations::<2>() {
            let shared = ends[0].1.iter().filter(|name| ends[1].1.contains(name));
            for [x, y] in shared.array_combinations() {
                let mut edges = Self { digits: Vec::new(), sign: 1 };
                // A Ricci tensor is symmetric. To the others the trade is an odd permutation.
                for (start, names, _) in ends.into_iter().filter(|(.., traces)| *traces == 0) {
                    edges.sign = -edges.sign;
                    let slot = |name| names.iter().position(|own| own == name).expect("shared");
                    let mut traded = [0, 1, 2, 3];
                    traded.swap(slot(x), slot(y));
                    // Pairing p joins each slot s to the slot s XOR (p + 1).
                    let images = [1, 2, 3].map(|partner| (traded[0] ^ traded[partner]) - 1);
                    let digit = starts.iter().position(|&own| own == start);
                    edges.digits.extend(digit.map(|digit| (3usize.pow(digit as u32), images)));
                }
                all.push(edges);
            }
        }
        all
    }

    fn image(&self, state: usize) -> usize {
        self.digits.iter().fold(state, |image, &(value, images)| {
            let pairing = state / value % 3;
            image - pairing * value + images[pairing] * value
        })
    }
}

impl Family {
    /// The first slots of the factors that have three pairings.
    pub fn free_factors(contraction: &Contraction) -> Vec<usize> {
        let traces = contraction.traces().zip(&contraction.factors).enumerate();
        traces
            .filter(|(_, (traces, factor))| *traces == 0 && factor.tensor == Tensor::Riemann)
            .map(|(at, _)| contraction.start(at))
            .collect()
    }

    /// The numbers of closed walks of each length in the multigraph. They are the same for all of a
    /// family, and seldom for two families.
    pub fn fingerprint(contraction: &Contraction) -> [u64; 6] {
        let owners = contraction.factors.iter().enumerate();
        let owners = owners.flat_map(|(at, factor)| std::iter::repeat_n(at, factor.slots()));
        let ends = contraction.names.iter().zip(owners).sorted().map(|(_, owner)| owner);
        let (edges, mut closed) = (ends.tuples::<(_, _)>().collect_vec(), [0; 6]);
        for start in 0..contraction.factors.len() {
            let mut walks = vec![0; contraction.factors.len()];
            walks[start] = 1;
            for total in &mut closed {
                let mut longer = vec![0; walks.len()];
                for &(a, b) in &edges {
                    longer[a] += walks[b];
                    longer[b] += walks[a];
                }
                walks = longer;
                *total += walks[start];
            }
        }
        closed
    }

    /// The family of a contraction that has no vanishing trace.
    pub fn of(
        contraction: &Contraction,
        canonicaliser: &mut Canonicaliser,
        monitor: &dyn Monitor,
    ) -> Result<Self> {
        let starts = Self::free_factors(contraction);
        let parallel = ParallelEdges::all(contraction, &starts);
        Self::searched(contraction, &starts, &parallel, canonicaliser, monitor)
    }

    fn searched(
        contraction: &Contraction,
        starts: &[usize],
        parallel: &[ParallelEdges],
        canonicaliser: &mut Canonicaliser,
        monitor: &dyn Monitor,
    ) -> Result<Self> {
        let mut state = contraction.clone();
        let mut ids: FxHashMap<Box<[u16]>, u32> = FxHashMap::default();
        let (mut found, mut vanishing) = (Vec::new(), Vec::new());
        let mut states: Vec<(u32, i8)> = Vec::new();
        for number in 1..=3usize.pow(starts.len() as u32) {
            let known = parallel.iter().find_map(|edges| {
                states.get(edges.image(number - 1)).map(|&(id, sign)| (id, sign * edges.sign))
            });
            if let Some(known) = known {
                states.push(known);
            } else {
                monitor.check()?;
                let form = canonicaliser.load_scalar(&state)?.whole(FactorOrder::ByDerivatives)?;
                let form = form.expect("a new pairing makes no trace");
                let id = ids.get(form.list).copied().unwrap_or_else(|| {
                    let id = found.len() as u32;
                    ids.insert(form.list.into(), id);
                    match form.sign {
                        0 => vanishing.push(form.to_canonical()),
                        _ => found.push((form.to_canonical(), id)),
                    }
                    id
                });
                states.push((id, form.sign));
            }
            // Count in base 3: three turns bring a factor back, and carry to the next.
            let mut digits = number;
            for &start in starts {
                state.names[start + 1..start + 4].rotate_left(1);
                if !digits.is_multiple_of(3) {
                    break;
                }
                digits /= 3;
            }
        }
        found.sort_by_cached_key(|(form, _)| published_order(form, canonicaliser));
        let mut rank = vec![0; found.len() + 1];
        for (place, (_, id)) in found.iter().enumerate() {
            rank[*id as usize] = place as u32;
        }
        for (id, _) in &mut states {
            *id = rank[*id as usize];
        }
        Ok(Self { members: found.into_iter().map(|(form, _)| form).collect(), vanishing, states })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::canonical::Factor;
    use crate::catalog::random;
    use crate::monitor::Unwatched;

    #[test]
    fn parallel_edges_spare_searches_and_change_nothing() {
        let (rng, mut spared) = (&mut fastrand::Rng::with_seed(1), 0);
        let canonicaliser = &mut Canonicaliser::default();
        for _ in 0..1_500 {
            let riemann = |derivatives| Factor { tensor: Tensor::Riemann, derivatives };
            let mut factors = vec![riemann(0); rng.usize(1..5)];
            factors
                .extend(rng.choice([&[][..], &[1, 1], &[2]]).unwrap().iter().map(|&n| riemann(n)));
            factors.extend(rng.bool().then_some(Factor::plain(Tensor::Epsilon)));
            let term = random::contraction(&factors, rng);
            let mut parts = 0;
            let count = |_: crate::canonical::Form| {
                parts += 1;
                Ok(())
            };
            if canonicaliser.load_scalar(&term).unwrap().split(count).unwrap() == 0 || parts > 1 {
                continue;
            }
            let starts = Family::free_factors(&term);
            spared += ParallelEdges::all(&term, &starts).len();
            let fast = Family::of(&term, canonicaliser, &Unwatched).unwrap();
            let slow = Family::searched(&term, &starts, &[], canonicaliser, &Unwatched).unwrap();
            assert_eq!(
                (fast.members, fast.vanishing, fast.states),
                (slow.members, slow.vanishing, slow.states),
                "{term:?}"
            );
        }
        assert!(spared > 300);
    }
}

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
        let mut state = contraction.clone();
        let mut ids: FxHashMap<Box<[u16]>, u32> = FxHashMap::default();
        let (mut found, mut vanishing, mut states) = (Vec::new(), Vec::new(), Vec::new());
        for number in 1..=3usize.pow(starts.len() as u32) {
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
            // Count in base 3: three turns bring a factor back, and carry to the next.
            let mut digits = number;
            for &start in &starts {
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

//! Finds the multigraph and the state of each connected part of a term.
//!
//! A multigraph does not depend on the order of the slots that identities mix. The terms of a
//! remainder often differ in nothing else, as R_abcd ∇^e R^abcd and R_acbd ∇^d R^aebc do. So they
//! share one search, made with those slots sorted. It tells the letter of each index on each factor,
//! and a state is those letters in the term's own order.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::canonical::Contraction;
use crate::error::Result;
use crate::general::cache::Session;
use crate::general::graph::{Graph, partners, to_set};
use crate::general::member::Site;
use crate::general::multigraph::State;
use crate::general::search::Labelling;
use crate::general::theory::Freedom;

pub type PlacedParts = SmallVec<[(Site, State); 2]>;

/// Past this many searches, they are forgotten.
const REMEMBERED_SEARCHES: usize = 1 << 15;

struct SearchedPart {
    site: Site,
    state: State,
    /// For each factor of the multigraph, its first slot in the term.
    starts: SmallVec<[u16; 8]>,
}

/// The searches made so far, by their sorted terms.
#[derive(Default)]
pub struct Placements {
    known: FxHashMap<Contraction, Vec<SearchedPart>>,
    pooled_slots: FxHashMap<u32, usize>,
}

impl Session<'_> {
    /// By a search for this very term.
    pub(super) fn placed_parts(&mut self, term: &Contraction) -> Result<PlacedParts> {
        let placed = |(graph, legs): (Graph, SmallVec<_>)| {
            let (site, form) = self.site(&graph, &legs)?;
            let state = site.multigraph.state(&form);
            Ok((site, state))
        };
        Graph::components(term).into_iter().map(placed).collect()
    }

    fn site(&mut self, part: &Graph, legs: &[u32]) -> Result<(Site, Labelling)> {
        let form = self.label(part, Freedom::Pooled, false)?;
        Ok((Site { multigraph: self.multigraph(&form.graph)?, legs: to_set(legs) }, form))
    }

    fn placements(&mut self, term: &Contraction) -> Result<Vec<SearchedPart>> {
        let (partners, mut is_placed) = (partners(&term.names), vec![false; term.names.len()]);
        let mut placements = Vec::new();
        for (graph, legs) in Graph::components(term) {
            // The term's slot for each of the part's. A part starts with the first factor that is
            // left, and each of its other factors is joined to an earlier one.
            let mut origins = SmallVec::<[usize; 32]>::new();
            for slots in graph.ranges() {
                let joined =
                    graph.links[slots.clone()].iter().enumerate().find_map(|(at, link)| {
                        Some(usize::from(partners[*origins.get(usize::from(*link))?]) - at)
                    });
                let start = joined.or_else(|| is_placed.iter().position(|is| !is)).unwrap_or(0);
                is_placed[start..start + slots.len()].fill(true);
                origins.extend(start..start + slots.len());
            }
            let (site, form) = self.site(&graph, &legs)?;
            let start = |slots: std::ops::Range<usize>| {
                form.sources[slots].iter().min().map_or(0, |&at| origins[usize::from(at)] as u16)
            };
            let starts = form.graph.ranges().map(start).collect();
            placements.push(SearchedPart { state: site.multigraph.state(&form), site, starts });
        }
        Ok(placements)
    }
}

impl Placements {
    /// What [`Session::placed_parts`] gives, up to automorphisms.
    pub fn parts(&mut self, term: &Contraction, session: &mut Session) -> Result<PlacedParts> {
        if self.known.len() == REMEMBERED_SEARCHES {
            self.known.clear();
        }
        let (mut sorted, mut start) = (term.clone(), 0);
        for &factor in &term.factors {
            let pooled = self.pooled_slots.entry(factor.sort_key());
            let pooled = *pooled.or_insert_with(|| session.core.theory.pooled_slots(factor));
            sorted.names[start..start + pooled].sort_unstable();
            start += factor.slots();
        }
        let known = match self.known.entry(sorted) {
            Entry::Occupied(known) => known,
            Entry::Vacant(place) => {
                let placements = session.placements(place.key())?;
                place.insert_entry(placements)
            }
        };
        let (sorted, own) = (&known.key().names[..], &term.names[..]);
        let placed = |SearchedPart { site, state, starts }: &SearchedPart| {
            let mut moved = State::from_slice(state);
            for (slots, &start) in site.multigraph.graph.ranges().zip(starts) {
                let names = usize::from(start)..usize::from(start) + slots.len();
                let (letters, sorted) = (&state[slots.clone()], &sorted[names.clone()]);
                for (letter, name) in moved[slots].iter_mut().zip(&own[names]) {
                    *letter = letters[sorted.iter().position(|own| own == name).expect("sorted")];
                }
            }
            site.multigraph.rename_traces(&mut moved);
            (site.clone(), moved)
        };
        Ok(known.get().iter().map(placed).collect())
    }
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;

    use super::*;
    use crate::canonical::{Factor, Tensor};
    use crate::catalog::random;
    use crate::declaration::Kind;
    use crate::general::{Core, FIRST_DUMMY, Theory};
    use crate::monitor::Unwatched;
    use crate::settings::Level;

    #[test]
    fn a_shared_search_gives_the_same_contractions_as_a_term_s_own() {
        let rng = &mut fastrand::Rng::with_seed(1);
        let field = |id, rank| Tensor::Field { id, rank };
        let tensors = [Tensor::Riemann, Tensor::Riemann, field(0, 2), field(1, 2), field(2, 0)];
        for level in [Level::Cyclic, Level::Bianchi, Level::Commutation] {
            let fields = vec![Kind::Closed, Kind::Antisymmetric, Kind::Symmetric];
            let core = Core::of(Theory { level, ..Theory::of_slot_symmetries(fields) });
            let (session, mut shared) =
                (&mut Session::new(&core, &Unwatched), Placements::default());
            for _ in 0..60 {
                let factor =
                    |_| Factor { tensor: tensors[rng.usize(..5)], derivatives: rng.u8(..3) };
                let mut term = random::contraction(&(0..3).map(factor).collect_vec(), rng);
                let free = term.names.len() as u32 / 2;
                term.names
                    .iter_mut()
                    .for_each(|n| *n = if *n == free { 0 } else { *n + FIRST_DUMMY });
                for _ in 0..4 {
                    let at = rng.usize(..3);
                    let slots = term.start(at)..term.start(at + 1);
                    random::shuffle(&mut term.names[slots], rng);
                    let mut product = Contraction::default();
                    for (site, state) in shared.parts(&term, session).unwrap() {
                        site.attach(&state, &mut product);
                    }
                    let [found, given] = [product, term.clone()]
                        .map(|own| session.collect(vec![(own, 1.into())], FIRST_DUMMY).unwrap());
                    assert_eq!(found, given, "{term:?}");
                }
            }
        }
    }
}

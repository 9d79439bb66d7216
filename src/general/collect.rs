//! Canonical forms under slot symmetries alone, which collect like terms.

use super::cache::Session;
use super::graph::{FIRST_DUMMY, Graph, Legs};
use super::reduce::{Combination, add_to};
use super::theory::Freedom;
use crate::canonical::{Contraction, Factor, Name};
use crate::error::Result;
use crate::limits;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

/// Connected parts with their legs, and whether their product is negated. `None` for 0.
type SignedParts = Option<(SmallVec<[(Contraction, Legs); 2]>, bool)>;

#[inline]
fn has_repeat(names: &[Name]) -> bool {
    match *names {
        [] | [_] => false,
        [a, b] => a == b,
        [a, b, c] => (a == b) | (a == c) | (b == c),
        [a, b, c, d] => (a == b) | (a == c) | (a == d) | (b == c) | (b == d) | (c == d),
        _ => (1..names.len()).any(|at| names[..at].contains(&names[at])),
    }
}

impl Session<'_> {
    /// Whether a trace within some factor makes `term` vanish. Refuses one that is too large.
    pub fn vanishes_at_sight(&mut self, term: &Contraction) -> Result<bool> {
        limits::check_contraction(term.factors.len(), term.names.len())?;
        for (factor, names) in term.iter() {
            let own = &names[..factor.tensor.rank()];
            if has_repeat(own) && self.has_vanishing_trace(factor, own)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// `names` are those of the tensor's own slots, and some occur twice.
    fn has_vanishing_trace(&mut self, factor: Factor, names: &[Name]) -> Result<bool> {
        if self.core.theory.is_trace_free(factor.tensor) {
            return Ok(true);
        }
        let group = self.borrowed_group(factor, Freedom::Exact)?;
        let vanishes = |first: usize, second: usize| {
            let block = group.block_of[first];
            block == group.block_of[second] && group.blocks[usize::from(block)].negative
        };
        Ok((1..names.len()).any(|b| (0..b).any(|a| names[a] == names[b] && vanishes(a, b))))
    }

    /// The canonical form of a connected part, and whether `part` is its negative. `None` if it
    /// vanishes.
    pub fn canonical_part(&mut self, part: &Graph) -> Result<Option<(Graph, bool)>> {
        let form = self.label(part, Freedom::Exact, false)?;
        Ok(form.automorphisms.is_empty().then_some((form.graph, form.negative)))
    }

    /// Visits the canonical form under slot symmetries of each connected part of `term`, with its
    /// legs. Gives whether `term` is the negative of their product, or `None` if it vanishes.
    fn each_canonical(
        &mut self,
        term: &Contraction,
        mut visit: impl FnMut(Graph, &[Name]),
    ) -> Result<Option<bool>> {
        if self.vanishes_at_sight(term)? {
            return Ok(None);
        }
        let mut negative = false;
        let stopped = Graph::each_component(term, |graph, legs| match self.canonical_part(graph) {
            Ok(Some((form, is_negated))) => {
                negative ^= is_negated;
                visit(form, legs);
                None
            }
            other => Some(other.map(|_| None)),
        });
        stopped.unwrap_or(Ok(Some(negative)))
    }

    /// The canonical form of each connected part of `term` under slot symmetries, with the names of
    /// its free indices, and whether `term` is their negative. `None` if it vanishes.
    ///
    /// In each form those names are replaced by 0, 1, 2, ..., in order.
    pub fn canonical(&mut self, term: &Contraction) -> Result<SignedParts> {
        let mut parts = SmallVec::new();
        let negative = self.each_canonical(term, |graph, legs| {
            parts.push((graph.named(Name::from, FIRST_DUMMY), Legs::from_slice(legs)));
        })?;
        Ok(negative.map(|negative| (parts, negative)))
    }

    /// Collects the terms that slot symmetries make alike. Dummies are named from `first_dummy`.
    pub fn collect(&mut self, terms: Combination, first_dummy: Name) -> Result<Combination> {
        let mut sum = FxHashMap::default();
        for (term, number) in terms {
            self.monitor.check()?;
            let mut parts = SmallVec::<[(Graph, Legs); 2]>::new();
            let keep = |graph, legs: &[Name]| parts.push((graph, Legs::from_slice(legs)));
            if let Some(negative) = self.each_canonical(&term, keep)? {
                parts.sort_unstable();
                add_to(&mut sum, parts, if negative { -&number } else { number });
            }
        }
        let product = |parts: &[(Graph, Legs)]| {
            parts.iter().fold(Contraction::default(), |mut product, (graph, legs)| {
                product.append(&graph.contraction(legs, product.fresh_name().max(first_dummy)));
                product
            })
        };
        Ok(sum.into_iter().map(|(parts, number)| (product(&parts), number)).collect())
    }
}

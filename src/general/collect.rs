//! Canonical forms under slot symmetries alone, which collect like terms.

use super::cache::Session;
use super::graph::{FIRST_DUMMY, Graph, Legs};
use super::reduce::{Combination, add_to};
use super::theory::Freedom;
use crate::canonical::{Contraction, Name};
use crate::error::Result;
use crate::limits;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

/// Connected parts with their legs, and whether their product is negated. `None` for 0.
type SignedParts = Option<(SmallVec<[(Contraction, Legs); 2]>, bool)>;

impl Session<'_> {
    /// Whether some factor has a trace that vanishes.
    fn has_vanishing_trace(&mut self, term: &Contraction) -> Result<bool> {
        let theory = &self.core.theory;
        for (factor, names) in term.iter().filter(|(_, names)| names.len() > 1) {
            let is_trace_free = theory.is_trace_free(factor.tensor);
            let (group, rank) =
                (self.borrowed_group(factor, Freedom::Exact)?, factor.tensor.rank());
            let vanishes = |first: usize, second: usize| {
                let block = group.block_of[first];
                is_trace_free
                    || block == group.block_of[second] && group.blocks[usize::from(block)].negative
            };
            if (1..rank).any(|b| (0..b).any(|a| names[a] == names[b] && vanishes(a, b))) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Visits the canonical form under slot symmetries of each connected part of `term`, with its
    /// legs. Gives whether `term` is the negative of their product, or `None` if it vanishes.
    fn each_canonical(
        &mut self,
        term: &Contraction,
        mut visit: impl FnMut(Graph, &[Name]),
    ) -> Result<Option<bool>> {
        limits::check_contraction(term.factors.len(), term.names.len())?;
        if self.has_vanishing_trace(term)? {
            return Ok(None);
        }
        let mut negative = false;
        let stopped = Graph::each_component(term, |graph, legs| {
            match self.label(graph, Freedom::Exact, false) {
                Ok(form) if form.automorphisms.is_empty() => {
                    negative ^= form.negative;
                    visit(form.graph, legs);
                    None
                }
                other => Some(other.map(|_| None)),
            }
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

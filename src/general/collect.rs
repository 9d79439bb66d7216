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
type SignedParts<T> = Option<(SmallVec<[(T, Legs); 2]>, bool)>;

impl Session<'_> {
    /// The connected parts of `term` in their canonical forms under slot symmetries, sorted, and
    /// whether it is their negative. `None` if it vanishes.
    fn canonical_graphs(&mut self, term: &Contraction) -> Result<SignedParts<Graph>> {
        limits::check_contraction(term.factors.len(), term.names.len())?;
        let theory = &self.core.theory;
        if term
            .factors
            .iter()
            .zip(term.traces())
            .any(|(f, n)| n > 0 && theory.is_trace_free(f.tensor))
        {
            return Ok(None);
        }
        let (mut parts, mut negative) = (Graph::components(term), false);
        for (graph, _) in &mut parts {
            let form = self.label(graph, Freedom::Exact, false)?;
            if !form.automorphisms.is_empty() {
                return Ok(None);
            }
            (*graph, negative) = (form.graph, negative != form.negative);
        }
        parts.sort_unstable();
        Ok(Some((parts, negative)))
    }

    /// The canonical form of each connected part of `term` under slot symmetries, with the names of
    /// its free indices, and whether `term` is their negative. `None` if it vanishes.
    ///
    /// In each form those names are replaced by 0, 1, 2, ..., in order.
    pub fn canonical(&mut self, term: &Contraction) -> Result<SignedParts<Contraction>> {
        let part = |(graph, legs): (Graph, Legs)| {
            let numbers: Legs = (0..legs.len() as Name).collect();
            (graph.contraction(&numbers, FIRST_DUMMY), legs)
        };
        let form = self.canonical_graphs(term)?;
        Ok(form.map(|(parts, negative)| (parts.into_iter().map(part).collect(), negative)))
    }

    /// Collects the terms that slot symmetries make alike. Dummies are named from `first_dummy`.
    pub fn collect(&mut self, terms: Combination, first_dummy: Name) -> Result<Combination> {
        let mut sum = FxHashMap::default();
        for (term, number) in terms {
            self.monitor.check()?;
            if let Some((parts, negative)) = self.canonical_graphs(&term)? {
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

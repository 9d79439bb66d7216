//! The Lagrangians that add nothing to an action: divergences, and topological densities.

use itertools::Itertools;

use super::cache::Session;
use super::graph::FIRST_DUMMY;
use super::reduce::Combination;
use super::sector::Content;
use super::system::Relation;
use crate::canonical::{Contraction, Name, Tensor};
use crate::declaration::Kind;
use crate::error::Result;
use crate::limits;
use crate::settings::Modulo;

impl Session<'_> {
    /// What the theory drops among the scalars with this content.
    pub(super) fn dropped(&mut self, content: &Content) -> Result<Vec<Relation>> {
        Ok(match self.core.theory.modulo {
            Modulo::Nothing => Vec::new(),
            Modulo::Divergences => self.divergences(content)?,
            Modulo::Topological => {
                [self.divergences(content)?, self.topological_densities(content)].concat()
            }
        })
    }

    /// The same, written out and not reduced.
    pub fn dropped_sums(&mut self, content: &Content) -> Result<Vec<Combination>> {
        self.dropped(content)?.iter().map(|relation| self.relation_terms(relation)).collect()
    }

    /// The divergence of each vector with one derivative less than `content`.
    fn divergences(&mut self, content: &Content) -> Result<Vec<Relation>> {
        let Some(derivatives) = content.derivatives.checked_sub(1) else { return Ok(Vec::new()) };
        let mut relations = Vec::new();
        for sector in (Content { derivatives, free: 1, ..content.clone() }).sectors()? {
            let vectors = sector.members(self)?;
            relations
                .extend(vectors.iter().map(|vector| Relation::Divergence(vector.contraction())));
            limits::check_system(relations.len() / 4)?;
        }
        Ok(relations)
    }

    /// The closed forms of top degree with this content: the Euler density, and the wedge products
    /// of closed fields and of traces of even powers of the curvature form.
    fn topological_densities(&self, content: &Content) -> Vec<Relation> {
        let theory = &self.core.theory;
        let (Some(dimension), 0) = (theory.dimension, content.derivatives) else {
            return Vec::new();
        };
        let (epsilons, forms): (Vec<Tensor>, Vec<_>) =
            content.tensors.iter().partition(|t| t.is_epsilon());
        let (riemanns, fields): (Vec<Tensor>, Vec<_>) =
            forms.iter().partition(|t| t.is_curvature());
        let degree = 2 * riemanns.len() + fields.iter().map(|field| field.rank()).sum::<usize>();
        if degree != dimension || fields.iter().any(|&field| *theory.kind(field) != Kind::Closed) {
            return Vec::new();
        }
        let indices = (FIRST_DUMMY..).take(dimension).collect_vec();
        match epsilons[..] {
            [] if fields.is_empty() => {
                let (traces, upper) = Contraction::euler(riemanns.len());
                vec![Relation::Antisymmetrised(traces, upper)]
            }
            [epsilon] if riemanns.len() % 2 == 0 => {
                let density = |half_lengths: Vec<usize>| {
                    let (mut term, mut rest) = (Contraction::default(), &indices[..]);
                    term.push(epsilon, &indices);
                    let mut take = |count| rest.split_off(..count).expect("the degrees add up");
                    fields.iter().for_each(|&field| term.push(field, take(field.rank())));
                    for length in half_lengths.into_iter().map(|half| 2 * half as Name) {
                        let first = term.fresh_name();
                        for at in 0..length {
                            let matrix = [first + at, first + (at + 1) % length];
                            term.push(Tensor::Riemann, &[take(2), &matrix].concat());
                        }
                    }
                    Relation::Antisymmetrised(term, Vec::new())
                };
                partitions(riemanns.len() / 2, riemanns.len()).into_iter().map(density).collect()
            }
            _ => Vec::new(),
        }
    }
}

/// The partitions of `total` into parts of at most `most`.
fn partitions(total: usize, most: usize) -> Vec<Vec<usize>> {
    if total == 0 {
        return vec![Vec::new()];
    }
    let with_greatest = |part| {
        partitions(total - part, part).into_iter().map(move |rest| [rest, vec![part]].concat())
    };
    (1..=most.min(total)).flat_map(with_greatest).collect()
}

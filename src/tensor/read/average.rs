//! Refuses the sum that a bracket on nine indices stands for, before it fills the memory.
//!
//! That happens only if no terms are alike. A symmetry of the tensors pairs off all n of them, so
//! that a sample of 8 √n has 32 such pairs on average, and none with a chance of 10^-14.

use fastrand::Rng;
use itertools::Itertools;

use super::Reader;
use crate::error::Result;
use crate::expr::{Expr, Symbol};
use crate::limits::{self, LONG_AVERAGE};
use crate::polynomial::{Enclosed, Polynomial};

impl Reader<'_> {
    /// For the `terms` of a whole expression.
    pub(super) fn check_average(&self, terms: &[Expr]) -> Result<()> {
        let (most_terms, most_nodes) = LONG_AVERAGE;
        let terms = terms.iter().flat_map(|term| term.operands(Symbol::PLUS));
        if terms.clone().count() <= most_terms {
            return Ok(());
        }
        let terms = terms.collect_vec();
        // The terms of one bracket start at the same place in the text.
        let place = |term: &Expr| term.offset().get();
        let nodes = |&term: &&Expr| Enclosed::new(term.clone()).nodes();
        let is_long = |run: &&[&Expr]| {
            run.len() > most_terms && run.iter().map(nodes).sum::<usize>() > most_nodes
        };
        let mut runs = terms.chunk_by(|a, b| place(a).is_some() && place(a) == place(b));
        let Some(average) = runs.find(is_long) else { return Ok(()) };
        let sample = Rng::with_seed(0).choose_multiple(&terms, 8 * terms.len().isqrt());
        let mut reader = Reader::new(self.context, self.vocabulary);
        let (mut sum, budget) = (Polynomial::default(), reader.calculus.budget.left());
        for term in sample {
            reader.calculus.budget.set_left(budget);
            let value = reader.polynomial(term)?;
            let expected = sum.len() + value.len().max(1);
            sum.add(value)?;
            reader.calculus.budget.release();
            if sum.len() < expected {
                return Ok(());
            }
        }
        Err(limits::too_long_an_average().or_at(average[0].offset()))
    }
}

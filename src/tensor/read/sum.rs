//! Sums. A long one is read on all cores.

use std::sync::{Mutex, PoisonError};

use itertools::Itertools;

use super::carry::check_heights;
use super::open::{Node, Open, Use, possible_uses};
use super::shape::Shapes;
use super::{Reader, Value};
use crate::error::Result;
use crate::expr::Expr;
use crate::limits::Budget;
use crate::polynomial::{Polynomial, Term};
use crate::sharing::share;

/// Threads take terms this many at a time.
const CHUNK: usize = 256;

/// A thread hands in its terms when it has this many, so that the limit on terms holds for all.
const HELD_TERMS: usize = 50_000;

/// The terms that one thread has read.
struct Partial {
    scalar: Polynomial,
    /// With their places in the sum.
    opens: Vec<(usize, Open)>,
    /// The least budget that a term left.
    budget: usize,
    shapes: Shapes,
}

impl Reader<'_> {
    /// `outermost` says that no product can contract the terms, so open ones are carried at once.
    pub(super) fn sum(&mut self, expr: &Expr, terms: &[Expr], outermost: bool) -> Result<Value> {
        if outermost {
            self.check_average(terms)?;
        }
        let budget = self.calculus.budget.left();
        let empty = || Partial {
            scalar: Polynomial::default(),
            opens: Vec::new(),
            budget,
            shapes: Shapes::default(),
        };
        let mut total = empty();
        if terms.len() <= 2 * CHUNK {
            self.add_terms(terms, 0, budget, outermost, None, &mut total)?;
        } else {
            let Self { context, vocabulary, keeps_tensors, .. } = *self;
            let (shared, chunks) = (Mutex::default(), terms.chunks(CHUNK).collect_vec());
            let partials = share(chunks.len(), "reading terms", context.monitor, |claims| {
                let mut reader = Reader { keeps_tensors, ..Reader::new(context, vocabulary) };
                reader.calculus.budget = Budget::new(claims);
                let (mut partial, shared) = (empty(), Some(&shared));
                while let Some(at) = claims.next() {
                    let start = at * CHUNK;
                    reader.add_terms(chunks[at], start, budget, outermost, shared, &mut partial)?;
                }
                Ok(partial)
            })?;
            total.scalar = shared.into_inner().unwrap_or_else(PoisonError::into_inner);
            let mut shapes = Vec::new();
            for partial in partials {
                total.scalar.add(partial.scalar)?;
                shapes.push(partial.shapes);
                total.opens.extend(partial.opens);
                total.budget = total.budget.min(partial.budget);
            }
            total.shapes = Shapes::merge(shapes.into_iter());
            total.opens.sort_by_key(|(place, _)| *place);
        }
        self.calculus.budget.set_left(total.budget);
        let free = total.shapes.free()?;
        if outermost {
            check_heights(&free)?;
        }
        if total.opens.is_empty() {
            return Ok(Value::Scalar(total.scalar));
        }
        let scalar = (!total.scalar.is_zero()).then(|| Open::scalar(total.scalar));
        Ok(Value::Open(open_sum(
            expr,
            free,
            total.opens.into_iter().map(|(_, open)| open).chain(scalar).collect(),
        )))
    }

    /// Each term may spend `budget`, so that the cost of a sum is linear in its length.
    fn add_terms(
        &mut self,
        terms: &[Expr],
        start: usize,
        budget: usize,
        outermost: bool,
        shared: Option<&Mutex<Polynomial>>,
        partial: &mut Partial,
    ) -> Result<()> {
        self.calculus.budget.monitor().check()?;
        // The general reader finds the free indices of a first term, and the fast path takes its like.
        let (mut plain, mut free) = (Term::one(), Vec::new());
        for (place, term) in (start..).zip(terms) {
            self.calculus.budget.set_left(budget);
            let added = match self.plain_term_with(&free, term, &mut plain) {
                Ok(true) => {
                    if free.is_empty() && !plain.coefficient.is_zero() {
                        partial.shapes.add_scalar(place, term);
                    }
                    partial.scalar.add_borrowed(&plain)
                }
                Ok(false) => self.product(term).and_then(|value| {
                    partial.shapes.add(place, term, &value);
                    if outermost && free.is_empty() {
                        free = partial.shapes.settled();
                    }
                    match value {
                        Value::Open(open) if !outermost => partial.opens.push((place, open)),
                        value => partial.scalar.add(self.carry_value(value)?)?,
                    }
                    Ok(())
                }),
                Err(error) => Err(error),
            };
            added.map_err(|error| error.or_at(term.offset()))?;
            self.calculus.budget.release();
            partial.budget = partial.budget.min(self.calculus.budget.left());
            if let Some(shared) = shared.filter(|_| partial.scalar.len() > HELD_TERMS) {
                shared
                    .lock()
                    .unwrap_or_else(PoisonError::into_inner)
                    .add(std::mem::take(&mut partial.scalar))?;
            }
        }
        Ok(())
    }
}

fn open_sum(source: &Expr, free: Vec<Use>, terms: Vec<Open>) -> Open {
    let held = terms.iter().filter_map(|term| term.held).min();
    let uses = match held {
        None => free,
        Some(_) => possible_uses(terms.iter().flat_map(Open::free).map(|used| used.index)),
    };
    Open { node: Node::Sum(terms, source.clone()), uses, held }
}

//! Sums. A long one is read on all cores.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};

use rayon::prelude::*;

use super::carry::check_heights;
use super::open::{Node, Open, Use, possible_uses};
use super::shape::Shapes;
use super::{Reader, Value};
use crate::error::{Error, Result};
use crate::expr::Expr;
use crate::limits::Budget;
use crate::monitor::Monitor;
use crate::polynomial::{Polynomial, Term};

/// Threads take terms this many at a time.
const CHUNK: usize = 256;

/// A thread hands in its terms when it has this many, so that the limit on terms holds for all.
const HELD_TERMS: usize = 50_000;

/// Stops a thread that is reading past a fault which another has found.
struct Overtaken<'a> {
    monitor: &'a dyn Monitor,
    start: AtomicUsize,
    end: &'a AtomicUsize,
}

impl Monitor for Overtaken<'_> {
    fn aborted(&self) -> bool {
        self.start.load(Relaxed) > self.end.load(Relaxed) || self.monitor.aborted()
    }
}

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
        let budget = self.budget.left();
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
            let (next, end) = (AtomicUsize::new(0), AtomicUsize::new(terms.len()));
            let shared = Mutex::new(Polynomial::default());
            let partials = (0..rayon::current_num_threads()).into_par_iter().map(|_| {
                let monitor =
                    Overtaken { monitor: context.monitor, start: AtomicUsize::new(0), end: &end };
                let mut reader = Reader {
                    keeps_tensors,
                    budget: Budget::new(&monitor),
                    ..Reader::new(context, vocabulary)
                };
                let mut partial = empty();
                loop {
                    let start = next.fetch_add(CHUNK, Relaxed);
                    if start >= end.load(Relaxed) {
                        return Ok(partial);
                    }
                    monitor.start.store(start, Relaxed);
                    context.monitor.progress("reading terms", start, terms.len());
                    let chunk = &terms[start..terms.len().min(start + CHUNK)];
                    if let Err(error) = reader.add_terms(
                        chunk,
                        start,
                        budget,
                        outermost,
                        Some(&shared),
                        &mut partial,
                    ) {
                        end.fetch_min(start, Relaxed);
                        return Err((start, error));
                    }
                }
            });
            let mut partials: Vec<Result<Partial, (usize, Error)>> = partials.collect();
            // The first fault in the sum is the one reported, whichever thread met it.
            partials.sort_by_key(|partial| {
                partial.as_ref().err().map_or(usize::MAX, |(start, _)| *start)
            });
            total.scalar = shared.into_inner().unwrap_or_else(PoisonError::into_inner);
            let mut shapes = Vec::new();
            for partial in partials {
                let partial = partial.map_err(|(_, error)| error)?;
                total.scalar.add(partial.scalar)?;
                shapes.push(partial.shapes);
                total.opens.extend(partial.opens);
                total.budget = total.budget.min(partial.budget);
            }
            total.shapes = Shapes::merge(shapes.into_iter());
            total.opens.sort_by_key(|(place, _)| *place);
            context.monitor.progress("reading terms", terms.len(), terms.len());
        }
        self.budget.set_left(total.budget);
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
        self.context.monitor.check()?;
        let mut plain = Term::one();
        for (place, term) in (start..).zip(terms) {
            self.budget.set_left(budget);
            let added = match self.plain_term(term, &mut plain) {
                Ok(true) => {
                    if !plain.coefficient.is_zero() {
                        partial.shapes.add_scalar(place, term);
                    }
                    partial.scalar.add_borrowed(&plain)
                }
                Ok(false) => self.product(term).and_then(|value| {
                    partial.shapes.add(place, term, &value);
                    match value {
                        Value::Open(open) if !outermost => partial.opens.push((place, open)),
                        value => partial.scalar.add(self.carry_value(value)?)?,
                    }
                    self.headroom.release();
                    Ok(())
                }),
                Err(error) => Err(error),
            };
            added.map_err(|error| error.or_at(term.offset()))?;
            partial.budget = partial.budget.min(self.budget.left());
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

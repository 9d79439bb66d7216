//! From one contraction of all its tensors to a term of a polynomial.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::spell::{Spelled, is_invariant, is_past_the_store};
use crate::canonical::{Contraction, Name, Tensor};
use crate::catalog::Case;
use crate::error::Result;
use crate::expr::Index;
use crate::general::{FIRST_DUMMY, Graph, Session};
use crate::limits::Budget;
use crate::polynomial::{Atom, Coefficient, Connected, Invariant, Polynomial, Term};
use crate::settings::Modulo;
use crate::store::Labeller;
use crate::tensor::Context;

/// Parts with up to this many slots, such as `v[a]`, recur from term to term. This many are
/// remembered, and the terms share them.
const SMALL_PART: usize = 6;
const REMEMBERED_PARTS: usize = 4_096;

type FreeIndices = SmallVec<[Index; 4]>;

/// One thread's means of turning contractions into terms.
pub struct Gatherer<'a> {
    pub(in crate::tensor) context: &'a Context<'a>,
    pub session: Session<'a>,
    labeller: Labeller<'a>,
    /// The value of each small part, as it was written. `None` if it vanishes.
    small_parts: FxHashMap<(Graph, FreeIndices), Option<Term>>,
}

impl<'a> Gatherer<'a> {
    pub fn new(context: &'a Context<'a>) -> Result<Self> {
        let session = Session::new(context.core(Modulo::Nothing)?, context.monitor);
        let (labeller, small_parts) = (Labeller::new(context.store), FxHashMap::default());
        Ok(Self { context, session, labeller, small_parts })
    }

    /// The inverse of [`Context::spell`], for any tensors. `None` if the term vanishes.
    pub fn term(&mut self, spelled: Spelled, free: &[Index]) -> Result<Option<Term>> {
        let Spelled { mut scalar, mut tensors } = spelled;
        for _ in 0..tensors.absorb_metrics() {
            scalar.coefficient = scalar.coefficient.times(&self.context.geometry.dimension);
        }
        tensors.expand_traces();
        Ok(self.multiply(&mut scalar, &tensors, free)?.then_some(scalar))
    }

    /// Multiplies `term` by `tensors`, which have no Ricci tensor and no metric with a dummy. False
    /// if they vanish, and `term` is then spoilt.
    pub fn multiply(
        &mut self,
        term: &mut Term,
        tensors: &Contraction,
        free: &[Index],
    ) -> Result<bool> {
        if self.session.vanishes_at_sight(tensors)? {
            return Ok(false);
        }
        let stopped = Graph::each_component(tensors, |part, legs| {
            let free = legs.iter().map(|&leg| free[leg as usize]).collect();
            let outcome = match part.links.len() {
                ..=SMALL_PART => self.multiply_by_small(term, part, free),
                _ => self.multiply_by_part(term, part, free),
            };
            (!matches!(outcome, Ok(true))).then_some(outcome)
        });
        stopped.unwrap_or(Ok(true))
    }

    fn multiply_by_small(
        &mut self,
        term: &mut Term,
        part: &Graph,
        free: FreeIndices,
    ) -> Result<bool> {
        let mut multiply = |value: &Option<Term>| {
            value.iter().for_each(|own| term.multiply(&own.monomial, &own.coefficient));
            Ok(value.is_some())
        };
        let key = (part.clone(), free);
        if let Some(known) = self.small_parts.get(&key) {
            return multiply(known);
        }
        if self.small_parts.len() == REMEMBERED_PARTS {
            self.small_parts.clear();
        }
        let mut value = Term::one();
        let value = self.multiply_by_part(&mut value, part, key.1.clone())?.then_some(value);
        multiply(self.small_parts.entry(key).or_insert(value))
    }

    fn multiply_by_part(
        &mut self,
        term: &mut Term,
        part: &Graph,
        free: FreeIndices,
    ) -> Result<bool> {
        let Some((form, negative)) = self.session.canonical_part(part)? else { return Ok(false) };
        let contraction = form.named(Name::from, FIRST_DUMMY);
        term.negate_if(negative);
        if free.is_empty()
            && is_invariant(&contraction)
            && !is_past_the_store(self.context, &Case::of(&contraction.factors))
        {
            self.multiply_invariant(term, &contraction)?;
        } else if let (Tensor::Field { id, .. }, []) =
            (contraction.factors[0].tensor, &contraction.names[..])
        {
            term.multiply_atom(&Atom::opaque(self.context.fields()?.write(id, &[])), 1);
        } else {
            let component = Arc::new(Connected::new(free, contraction));
            term.monomial.scalars.multiply_by(Atom::Tensors(component), 1);
        }
        Ok(true)
    }

    fn multiply_invariant(&mut self, term: &mut Term, invariant: &Contraction) -> Result<()> {
        self.labeller.canonicaliser.load_scalar(invariant)?;
        let sign = self.labeller.multiply_loaded(&mut term.monomial.invariants)?;
        assert!(sign != 0, "the two cores agree on what vanishes");
        term.negate_if(sign < 0);
        Ok(())
    }

    /// Makes components of the invariants that the scalar core cannot reduce.
    pub fn take_over(&mut self, sum: &mut Polynomial) -> Result<()> {
        let context = self.context;
        let is_past = |invariant: &Invariant| is_past_the_store(context, &invariant.case());
        for mut term in sum.take_terms(|monomial| monomial.invariants.bases().any(is_past)) {
            for (invariant, copies) in term.monomial.invariants.take(is_past).iter() {
                let spelled =
                    Spelled { scalar: Term::one(), tensors: context.store.contraction(invariant)? };
                let own = self.term(spelled, &[])?.unwrap_or_else(|| Coefficient::from(0).into());
                let power = own.pow(copies, &Budget::new(context.monitor))?;
                term.multiply(&power.monomial, &power.coefficient);
            }
            sum.push(term)?;
        }
        Ok(())
    }

    /// The inverse of [`Self::take_over`]. The invariants come back finished.
    pub fn hand_back(&mut self, sum: &mut Polynomial) -> Result<()> {
        let is_scalar = |atom: &Atom| {
            atom.component()
                .is_some_and(|own| own.free.is_empty() && is_invariant(&own.contraction))
        };
        for mut term in sum.take_terms(|monomial| monomial.scalars.bases().any(is_scalar)) {
            for (atom, copies) in term.monomial.scalars.take(is_scalar).iter() {
                let mut own = Term::one();
                self.multiply_invariant(
                    &mut own,
                    &atom.component().expect("taken as one").contraction,
                )?;
                term.negate_if(own.coefficient != 1.into() && copies % 2 != 0);
                own.monomial
                    .invariants
                    .bases()
                    .for_each(|own| term.multiply_atom(&Atom::Finished(own.clone()), copies));
            }
            sum.push(term)?;
        }
        Ok(())
    }

    pub fn add(&mut self, spelled: Spelled, free: &[Index], sum: &mut Polynomial) -> Result<()> {
        self.term(spelled, free)?.map_or(Ok(()), |term| sum.push(term))
    }
}

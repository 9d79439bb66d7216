//! From one contraction of all its tensors to a term of a polynomial.

use super::spell::{Spelled, is_invariant, is_past_the_store};
use crate::canonical::{Contraction, Tensor};
use crate::catalog::Case;
use crate::error::Result;
use crate::expr::Index;
use crate::general::Session;
use crate::limits::Budget;
use crate::polynomial::{Atom, Coefficient, Connected, Invariant, Polynomial, Term};
use crate::settings::Modulo;
use crate::store::Labeller;
use crate::tensor::Context;
use std::sync::Arc;

/// One thread's means of turning contractions into terms.
pub struct Gatherer<'a> {
    pub(in crate::tensor) context: &'a Context<'a>,
    pub session: Session<'a>,
    labeller: Labeller<'a>,
}

impl<'a> Gatherer<'a> {
    pub fn new(context: &'a Context<'a>) -> Result<Self> {
        let session = Session::new(context.core(Modulo::Nothing)?, context.monitor);
        Ok(Self { context, session, labeller: Labeller::new(context.store) })
    }

    /// The inverse of [`Context::spell`], for any tensors. `None` if the term vanishes.
    pub fn term(&mut self, spelled: Spelled, free: &[Index]) -> Result<Option<Term>> {
        let Spelled { mut scalar, mut tensors } = spelled;
        for _ in 0..tensors.absorb_metrics() {
            scalar.coefficient = scalar.coefficient.times(&self.context.geometry.dimension);
        }
        tensors.expand_traces();
        let Some((parts, negative)) = self.session.canonical(&tensors)? else { return Ok(None) };
        scalar.negate_if(negative);
        for (contraction, legs) in parts {
            if legs.is_empty()
                && is_invariant(&contraction)
                && !is_past_the_store(self.context, &Case::of(&contraction.factors))
            {
                self.multiply_invariant(&mut scalar, &contraction)?;
            } else if let (Tensor::Field { id, .. }, []) =
                (contraction.factors[0].tensor, &contraction.names[..])
            {
                scalar.multiply_atom(&Atom::opaque(self.context.fields()?.write(id, &[])), 1);
            } else {
                let free = legs.iter().map(|&leg| free[leg as usize]).collect();
                scalar
                    .multiply_atom(&Atom::Tensors(Arc::new(Connected::new(free, contraction))), 1);
            }
        }
        Ok(Some(scalar))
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

//! Between a term of a polynomial and one contraction of all its tensors.

use std::sync::Arc;

use itertools::Itertools;

use crate::canonical::{Contraction, Name, Tensor};
use crate::catalog::{Case, CaseId};
use crate::declaration::Kind;
use crate::error::Result;
use crate::expr::Index;
use crate::general::{FIRST_DUMMY, Session, SlotGroup};
use crate::limits::{self, Budget};
use crate::polynomial::{Atom, Coefficient, Component, Invariant, Monomial, Polynomial, Term};
use crate::rational::Rational;
use crate::settings::{Level, Modulo};
use crate::store::Labeller;
use crate::tensor::Context;

/// A scalar times tensors.
#[derive(Clone)]
pub struct Spelled {
    pub scalar: Term,
    pub tensors: Contraction,
}

/// The factors of a term that are spelled out. Each choice includes those before it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Reach {
    Components,
    Invariants,
    ScalarFields,
}

/// The free indices of a term, sorted.
pub fn free_indices(monomial: &Monomial) -> Vec<Index> {
    let components = monomial.scalars.bases().filter_map(Atom::component);
    components.flat_map(|component| component.free.iter().copied()).sorted().collect()
}

/// 2 for each curvature tensor and 1 for each derivative.
pub fn order(tensors: &Contraction) -> usize {
    let factors = tensors.factors.iter();
    factors.map(|f| usize::from(f.derivatives) + 2 * usize::from(f.tensor.is_curvature())).sum()
}

impl Spelled {
    /// Multiplies by a power of `part`, whose first names stand for these `legs`.
    fn include(&mut self, part: &Contraction, legs: &[Name], copies: i64) -> Result<()> {
        for _ in 0..copies {
            let fresh = self.tensors.fresh_name().max(FIRST_DUMMY);
            let rename = |&name: &Name| legs.get(name as usize).copied().unwrap_or(fresh + name);
            self.tensors.factors.extend_from_slice(&part.factors);
            self.tensors.names.extend(part.names.iter().map(rename));
            limits::check_contraction(self.tensors.factors.len(), self.tensors.names.len())?;
        }
        Ok(())
    }
}

/// Whether there are only Riemann tensors, and at most one epsilon of four dimensions.
pub fn is_invariant(tensors: &Contraction) -> bool {
    let epsilons = tensors.count(Tensor::Epsilon);
    epsilons <= 1 && tensors.count(Tensor::Riemann) + epsilons == tensors.factors.len()
}

impl Context<'_> {
    /// Whether the scalar core lacks the identities that derivatives bring to `case`.
    pub(super) fn is_past_the_store(&self, case: &Case) -> bool {
        self.settings.level >= Level::Bianchi && !case.is_algebraic() && CaseId::of(case).is_none()
    }

    /// The scalar field that `atom` is.
    pub(in crate::tensor) fn scalar_field(&self, atom: &Atom) -> Result<Option<Tensor>> {
        let Atom::Opaque(expr) = atom else { return Ok(None) };
        Ok(self.fields()?.read(expr).map(|(tensor, _)| tensor).filter(|tensor| tensor.rank() == 0))
    }

    /// Each free index gets its place in `free` as its name. Denominators stay in the scalar.
    pub(in crate::tensor) fn spell(
        &self,
        term: &Term,
        free: &[Index],
        reach: Reach,
    ) -> Result<Spelled> {
        let mut spelled =
            Spelled { scalar: term.coefficient.clone().into(), tensors: Contraction::default() };
        for (invariant, copies) in term.monomial.invariants.iter() {
            match reach >= Reach::Invariants && copies > 0 {
                true => spelled.include(&self.store.contraction(invariant)?, &[], copies)?,
                false => spelled.scalar.monomial.invariants.multiply_by(invariant.clone(), copies),
            }
        }
        for (atom, copies) in term.monomial.scalars.iter() {
            let field = if reach == Reach::ScalarFields { self.scalar_field(atom)? } else { None };
            match (atom.component(), field) {
                (Some(component), _) if copies > 0 => {
                    let leg = |index| free.partition_point(|known| known < index) as Name;
                    let legs = component.free.iter().map(leg).collect_vec();
                    spelled.include(&component.contraction, &legs, copies)?;
                }
                (_, Some(field)) if copies > 0 => {
                    let mut bare = Contraction::default();
                    bare.push(field, &[]);
                    spelled.include(&bare, &[], copies)?;
                }
                _ => spelled.scalar.multiply_atom(atom, copies),
            }
        }
        Ok(spelled)
    }
}

/// One thread's means of turning contractions into terms.
pub struct Gatherer<'a> {
    pub(super) context: &'a Context<'a>,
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
                && !self.context.is_past_the_store(&Case::of(&contraction.factors))
            {
                self.multiply_invariant(&mut scalar, &contraction)?;
            } else if let (Tensor::Field { id, .. }, []) =
                (contraction.factors[0].tensor, &contraction.names[..])
            {
                scalar.multiply_atom(&Atom::opaque(self.context.fields()?.write(id, &[])), 1);
            } else {
                let free = legs.iter().map(|&leg| free[leg as usize]).collect();
                scalar.multiply_atom(&Atom::Tensors(Arc::new(Component { free, contraction })), 1);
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
        let is_past = |invariant: &Invariant| context.is_past_the_store(&invariant.case());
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

/// The mean of `terms` over the slot symmetries of a `kind`, acting on the first `rank` names.
pub fn symmetrised(terms: &[Spelled], kind: &Kind, rank: usize) -> Result<Vec<Spelled>> {
    let names = (0..rank as Name).collect_vec();
    permuted(terms, &names, &SlotGroup::of_kind(kind, rank)?)
}

/// The mean of `terms` over a `group` that permutes these `names`.
pub fn permuted(terms: &[Spelled], names: &[Name], group: &SlotGroup) -> Result<Vec<Spelled>> {
    limits::check_arrangements(group.len().saturating_mul(terms.len().max(1)))?;
    let mut all = Vec::new();
    for (images, negative) in group.elements() {
        let weight = Rational::new(if negative { -1 } else { 1 }, group.len() as i64);
        all.extend(terms.iter().cloned().map(|mut term| {
            for name in &mut term.tensors.names {
                if let Some(at) = names.iter().position(|own| own == name) {
                    *name = names[usize::from(images[at])];
                }
            }
            term.scalar.coefficient = term.scalar.coefficient.scaled(&weight);
            term
        }));
    }
    Ok(all)
}

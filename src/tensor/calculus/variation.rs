//! The functional derivative δ/δfield of a scalar: its first perturbation, with every derivative
//! moved off the perturbation.
//!
//! The chain rule leaves closed contractions to vary. For each factor, its derivatives are moved
//! one by one onto the rest of the term, its *cofactor*. Varying the metric also gives a term for
//! each contraction, epsilon, connection and Riemann tensor, from the first order of its generator.
//! Going from the outside in, no derivative is first spread over the perturbation and then taken back.

use itertools::Itertools;

use super::change::connection_term;
use super::generators::{Generator, Generators};
use super::perturbation::taylor;
use super::series::{Expander, Series};
use super::{Calculus, multiplied, scaled};
use crate::canonical::{Name, Tensor};
use crate::declaration::Kind;
use crate::error::Result;
use crate::polynomial::Term;
use crate::rational::Rational;
use crate::tensor::Context;
use crate::tensor::names::motion::{Motions, upper_slots};
use crate::tensor::terms::{Spelled, symmetrised};

/// The perturbation of the metric. No result has it.
const PROBE: Tensor = Tensor::Field { id: u8::MAX, rank: 2 };

/// Gives each term one more factor.
fn times(mut terms: Vec<Spelled>, tensor: Tensor, names: &[Name]) -> Vec<Spelled> {
    terms.iter_mut().for_each(|term| term.tensors.push(tensor, names));
    terms
}

/// Makes these `names` the free indices 0, 1, 2, ...
fn freed(terms: Vec<Spelled>, names: &[Name]) -> Vec<Spelled> {
    (0..).zip(names).fold(terms, |terms, (leg, &name)| times(terms, Tensor::Metric, &[leg, name]))
}

/// The part of `terms` that obeys the cyclic identity, if they have Riemann's slot symmetries:
/// (2 P_abcd − P_acdb − P_adbc)/3.
fn cyclic_part(terms: Vec<Spelled>) -> Vec<Spelled> {
    let mut all = Vec::new();
    for (weight, images) in [(2, [0, 1, 2, 3]), (-1, [0, 2, 3, 1]), (-1, [0, 3, 1, 2])] {
        for mut term in scaled(terms.clone(), &Rational::new(weight, 3).into()) {
            for name in &mut term.tensors.names {
                *name = images.get(*name as usize).copied().unwrap_or(*name);
            }
            all.push(term);
        }
    }
    all
}

/// Varies by the metric with lower indices, by a field, or by Riemann at a fixed metric.
pub struct Variation<'a> {
    pub calculus: Calculus<'a>,
    field: Tensor,
    generators: Generators<'a>,
    /// The terms of the variation so far, with the free indices 0, 1, 2, ...
    terms: Vec<Spelled>,
}

impl<'a> Variation<'a> {
    pub fn new(context: &'a Context<'a>, field: Tensor) -> Self {
        let metric = taylor(Tensor::Metric, vec![PROBE]);
        let generators =
            Generators::new(Expander::uncollecting(context), 1, metric, Series::default());
        Self { calculus: Calculus::new(context), field, generators, terms: Vec::new() }
    }

    /// The variation of `term`, or with `has_measure` that of √|g| `term` over √|g|. Its free
    /// indices are 0, 1, 2, ... `None` if a factor is not understood.
    pub fn of(&mut self, term: &Term, has_measure: bool) -> Result<Option<Vec<Spelled>>> {
        let parts = match has_measure {
            true => self.calculus.differential(term)?,
            false => self.calculus.density_differential(term)?,
        };
        let (Some(parts), field) = (parts, self.field) else { return Ok(None) };
        for Spelled { scalar, tensors } in
            parts.into_iter().chain(has_measure.then(|| term.clone().into()))
        {
            let part = Spelled { scalar, tensors: self.calculus.with_fresh_names(tensors) };
            if field == Tensor::Metric {
                self.vary_contractions(&part)?;
            }
            for at in part
                .tensors
                .factors
                .iter()
                .positions(|f| field == Tensor::Metric || f.tensor == field)
            {
                self.vary_factor(&part, at)?;
            }
        }
        self.projected().map(Some)
    }

    /// Takes the terms, and gives them the identities of the field.
    fn projected(&mut self) -> Result<Vec<Spelled>> {
        let (mut terms, context) = (std::mem::take(&mut self.terms), self.calculus.context);
        let kind = match self.field {
            Tensor::Field { id, .. } => &context.fields()?.kinds[usize::from(id)],
            Tensor::Riemann => return symmetrised(&terms, &Kind::Riemann, 4).map(cyclic_part),
            _ => &Kind::Symmetric,
        };
        if kind.is_trace_free() {
            let mut traces = scaled(terms.clone(), &context.geometry.dimension.recip().negated());
            let (dummy, names) = (
                self.calculus.fresh(1),
                traces.iter_mut().flat_map(|term| &mut term.tensors.names),
            );
            names.filter(|name| **name < 2).for_each(|name| *name = dummy);
            terms.extend(times(traces, Tensor::Metric, &[0, 1]));
        }
        symmetrised(&terms, kind, self.field.rank())
    }

    /// Whether each slot of `tensor` under some derivatives is upper as it is held fixed, or varied.
    fn is_upper(&self, tensor: Tensor, slots: usize) -> Result<Vec<bool>> {
        let context = self.calculus.context;
        let mut is_upper = match tensor {
            Tensor::Field { id, .. } => {
                let (fields, motions) = (context.fields()?, Motions::new(context.settings));
                let name = fields.name(id);
                upper_slots(name, &fields.kinds[usize::from(id)], motions.declared_heights(name))?
            }
            _ => vec![false, false, false, tensor == Tensor::Riemann],
        };
        is_upper.resize(slots, false);
        Ok(is_upper)
    }

    /// The metrics that join two slots of one height, and the volume element.
    fn vary_contractions(&mut self, part: &Spelled) -> Result<()> {
        let (names, factors) = (&part.tensors.names, &part.tensors.factors);
        if factors.is_empty() {
            return self.vary(Generator::Volume, std::slice::from_ref(part), &[]);
        }
        let is_upper = factors.iter().map(|factor| self.is_upper(factor.tensor, factor.slots()));
        let is_upper: Vec<_> = is_upper.flatten_ok().try_collect()?;
        for [first, second] in (0..names.len()).array_combinations() {
            if names[first] == names[second] && is_upper[first] == is_upper[second] {
                let (mut term, other) = (part.clone(), self.calculus.fresh(1));
                term.tensors.names[second] = other;
                self.calculus.allow(&term, 1)?;
                let metric = if is_upper[first] { Generator::Metric } else { Generator::Inverse };
                self.vary(metric, &[term], &[names[first], other])?;
            }
        }
        Ok(())
    }

    fn vary_factor(&mut self, part: &Spelled, at: usize) -> Result<()> {
        let (tensor, mut rest) = (part.tensors.factors[at].tensor, part.clone());
        if tensor.is_epsilon() {
            return self.vary(Generator::Volume, &[rest], &[]);
        }
        let ends = rest.tensors.remove(at);
        let mut slots = (self.calculus.fresh(ends.len())..).take(ends.len()).collect_vec();
        for (&end, &slot) in ends.iter().zip(&slots) {
            rest.tensors.push(Tensor::Metric, &[end, slot]);
        }
        let mut cofactor = vec![rest];
        while slots.len() > tensor.rank() {
            let outer = slots.remove(slots.len() - 1);
            if self.field == Tensor::Metric {
                for (slot, is_upper) in self.is_upper(tensor, slots.len())?.into_iter().enumerate()
                {
                    let (mut operand, dummy) = (slots.clone(), self.calculus.fresh(1));
                    let own = std::mem::replace(&mut operand[slot], dummy);
                    let (sign, indices) = connection_term(is_upper, own, outer, dummy);
                    let whole = scaled(times(cofactor.clone(), tensor, &operand), &sign.into());
                    self.vary(Generator::Connection, &whole, &indices)?;
                }
            }
            cofactor = self.by_parts(&cofactor, outer)?;
        }
        if tensor == self.field {
            self.terms.extend(freed(cofactor, &slots));
        } else if tensor == Tensor::Riemann {
            self.vary(Generator::Riemann, &cofactor, &slots)?;
        }
        Ok(())
    }

    /// The cofactor of X, given that of ∇X with the index `name`.
    fn by_parts(&mut self, cofactor: &[Spelled], name: Name) -> Result<Vec<Spelled>> {
        Ok(scaled(self.calculus.differentiated(cofactor, name)?, &(-1).into()))
    }

    /// Adds the variation of a `generator` that has these `indices` and this `cofactor`.
    fn vary(&mut self, generator: Generator, cofactor: &[Spelled], indices: &[Name]) -> Result<()> {
        let series = self.generators.get(generator)?;
        for Spelled { scalar, tensors } in series.at(1) {
            // Only the probe is left, on the legs or else traced.
            let mut probe = tensors.clone();
            probe.absorb_metrics();
            let trace = self.calculus.fresh(1);
            let names =
                probe.names.iter().map(|&leg| indices.get(leg as usize).copied().unwrap_or(trace));
            let names = names.collect_vec();
            let mut moved = multiplied(cofactor.to_vec(), scalar);
            for &name in names[2..].iter().rev() {
                moved = self.by_parts(&moved, name)?;
            }
            self.terms.extend(freed(moved, &names[..2]));
        }
        Ok(())
    }
}

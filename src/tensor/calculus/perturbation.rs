//! The Taylor series of an expression at the metric g + ε h1 + ε² h2/2 + ...
//!
//! A scalar F with the differential Σ F_i dx_i has dF/dε = Σ F_i dx_i/dε. So its series to order n
//! is the integral of products that need each F_i only to order n − 1.

use std::rc::Rc;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::change::{Change, FieldSeries};
use super::generators::{Generator, Generators};
use super::series::{Expander, Series, legs, lone};
use crate::canonical::{Contraction, Tensor};
use crate::error::{Error, ErrorKind, Result};
use crate::limits::with_stack;
use crate::polynomial::{Monomial, Polynomial, Term};
use crate::rational::Rational;
use crate::tensor::Context;
use crate::tensor::names::motion::{Motions, upper_slots};
use crate::tensor::terms::{Expanded, Spelled};

/// The series of a tensor that has these `derivatives` by ε, from the first up.
pub fn taylor(tensor: Tensor, derivatives: Vec<Tensor>) -> Series {
    let (mut series, mut weight) = (Series::default(), Rational::ONE);
    for (next, tensor) in (1..).zip([tensor].into_iter().chain(derivatives)) {
        let mut term = lone(tensor, &legs(tensor.rank()));
        term.scalar.coefficient = weight.clone().into();
        series.orders.push(vec![term]);
        weight = &weight * &Rational::new(1, next);
    }
    series
}

/// The series of the scalars that were met, by the highest order that each was needed to.
#[derive(Default)]
struct ScalarSeries {
    powers: FxHashMap<(Monomial, usize), Rc<Series>>,
    rates: FxHashMap<Contraction, Rc<Series>>,
}

/// The coefficients of ε^`least` to ε^`order` in `operand`. `None` if a factor is not understood.
pub fn perturbed(
    context: &Context,
    operand: Expanded,
    least: usize,
    order: usize,
) -> Result<Option<Vec<Polynomial>>> {
    let (fields, motions) = (context.fields()?, Motions::new(context.settings));
    let field = move |id: u8| {
        let name = fields.name(id);
        let is_upper = upper_slots(name, &fields.kinds[usize::from(id)], motions.heights(name))?;
        let series = taylor(fields.tensor(id), fields.find_all(motions.derivatives(name, order))?);
        Ok(FieldSeries { series, is_upper })
    };
    let metric = taylor(Tensor::Metric, fields.find_all(motions.of_metric(order))?);
    let generators = Generators::new(Expander::new(context)?, order, metric, Series::default());
    let (mut change, mut scalars) =
        (Change::new(generators, Box::new(field)), ScalarSeries::default());
    let mut coefficients = vec![Polynomial::default(); order + 1 - least];
    for term in operand.sum.into_terms() {
        let scalar = |change: &mut Change, scalar: &Term| {
            let differential = change.generators.expander.calculus.density_differential(scalar)?;
            differential.map(|_| scalars.of(change, scalar, order)).transpose()
        };
        let Some(series) = change.term(&term, &operand.free, least, scalar)? else {
            return Ok(None);
        };
        for (terms, sum) in series.orders.into_iter().skip(least).zip(&mut coefficients) {
            change.generators.expander.gather(terms, &operand.free, sum)?;
        }
    }
    Ok(Some(coefficients))
}

impl ScalarSeries {
    fn of(&mut self, change: &mut Change, scalar: &Term, order: usize) -> Result<Series> {
        let (mut constant, mut powers) = (Term::from(scalar.coefficient.clone()), Vec::new());
        for power in scalar.monomial.powers() {
            let series = with_stack(|| self.power(change, power.clone(), order))?;
            match series.orders.iter().skip(1).all(Vec::is_empty) {
                true => constant.multiply(&power, &1.into()),
                false => powers.push(series),
            }
        }
        let (expander, mut product) = (&mut change.generators.expander, Series::scalar(constant));
        for power in powers {
            product = expander.product(&[(&product, &[]), (&power, &[])], &[], 0..=order)?;
            product = expander.collected(product)?;
        }
        Ok(product)
    }

    /// The series of a power of one invariant or atom.
    fn power(&mut self, change: &mut Change, power: Monomial, order: usize) -> Result<Rc<Series>> {
        let (whole, key) =
            (Term { monomial: power.clone(), coefficient: 1.into() }, (power, order));
        if let Some(known) = self.powers.get(&key) {
            return Ok(known.clone());
        }
        let mut rate = Series::default();
        if let Some(below) = order.checked_sub(1) {
            let parts = change.generators.expander.calculus.density_differential(&whole)?;
            let unknown = || Error::new(ErrorKind::Undefined, "this function has no Taylor series");
            let parts =
                parts.ok_or_else(unknown)?.into_iter().map(|part| (part.tensors, part.scalar));
            for (tensors, scalars) in
                parts.sorted_by(|a, b| a.0.cmp(&b.0)).chunk_by(|part| part.0.clone()).into_iter()
            {
                let inner = self.rate(change, tensors)?;
                if inner.orders.iter().all(Vec::is_empty) {
                    continue;
                }
                let mut outer = Series::default();
                for (_, scalar) in scalars {
                    outer.add(self.of(change, &scalar, below)?);
                }
                let expander = &mut change.generators.expander;
                let outer = expander.collected(outer)?;
                rate.add(expander.product(&[(&outer, &[]), (&inner, &[])], &[], 0..=below)?);
            }
        }
        let series =
            change.generators.expander.collected(rate.integral(vec![Spelled::from(whole)]))?;
        Ok(self.powers.entry(key).or_insert(Rc::new(series)).clone())
    }

    /// The derivative by ε of a closed contraction, or of ln √|g| if it is empty.
    fn rate(&mut self, change: &mut Change, tensors: Contraction) -> Result<Rc<Series>> {
        if tensors.factors.is_empty() {
            return change.generators.get(Generator::VolumeRate);
        }
        if !self.rates.contains_key(&tensors) {
            self.rates.insert(tensors.clone(), Rc::new(change.closed(&tensors)?.rate()));
        }
        Ok(self.rates[&tensors].clone())
    }
}

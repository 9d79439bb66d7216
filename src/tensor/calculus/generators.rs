//! The geometry of a second metric g′ = Ω² (g + ε h1 + ε² h2/2 + ...), in that of the first.
//!
//! With G the inverse of g′, ∇′ = ∇ + C, and the default signs,
//!
//! ```text
//! Γ_eab = (∇_a g′_eb + ∇_b g′_ea − ∇_e g′_ab)/2,    C^e_ab = G^ef Γ_fab,
//! R′_abc^d = R_abc^d + G^de (B_abce − B_bace),      B_abce = ∇_b Γ_eac − Γ_fbe C^f_ac.
//! ```
//!
//! G is never differentiated here, so hardly any terms cancel. Perturbations, conformal changes and
//! the variation all take their formulas from this file.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::series::{Expander, Series, legs, lone};
use crate::canonical::{Name, Tensor};
use crate::error::Result;
use crate::polynomial::{Polynomial, Term};
use crate::rational::Rational;
use crate::tensor::terms::Spelled;

/// A tensor of the second metric, with its legs in the order of its indices.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Generator {
    /// g′_ab
    Metric,
    /// G^ab
    Inverse,
    /// Γ_eab
    Christoffel,
    /// C^e_ab
    Connection,
    /// B_abce − B_bace, with the sign of Riemann.
    Bracket,
    /// R′_abc^d
    Riemann,
    /// R′_acb^c
    Ricci,
    /// The derivative of ln √|g′| by ε.
    VolumeRate,
    /// √|g′/g|
    Volume,
    /// √|g/g′|
    InverseVolume,
}

pub struct Generators<'a> {
    pub expander: Expander<'a>,
    /// The highest power of ε that is kept.
    pub order: usize,
    /// ∇_a ln Ω.
    gradient: Series,
    known: FxHashMap<Generator, Rc<Series>>,
}

impl<'a> Generators<'a> {
    pub fn new(expander: Expander<'a>, order: usize, metric: Series, gradient: Series) -> Self {
        let known = [(Generator::Metric, Rc::new(metric))].into_iter().collect();
        Self { expander, order, gradient, known }
    }

    pub fn get(&mut self, generator: Generator) -> Result<Rc<Series>> {
        if !self.known.contains_key(&generator) {
            let series = self.expand(generator, 0)?;
            self.known.insert(generator, Rc::new(self.expander.collected(series)?));
        }
        Ok(self.known[&generator].clone())
    }

    /// Every order of a product, not collected.
    pub fn product(&mut self, factors: &[(&Series, &[Name])], rank: usize) -> Result<Series> {
        self.expander.product(factors, &legs(rank), 0..=self.order)
    }

    /// The background's derivative of a series and of its power of Ω, as the new last leg.
    pub fn derivative(&mut self, series: &Series, rank: usize) -> Result<Series> {
        let mut derivative = self.expander.derivative(series, rank)?;
        if !series.weight.is_zero() {
            let weight =
                Series::constant(series.weight.clone().into_terms().map(Spelled::from).collect());
            let gradient = self.gradient.clone();
            let factors: [(_, &[_]); 3] =
                [(&weight, &[]), (&gradient, &[rank as Name]), (series, &legs(rank))];
            derivative.add(self.product(&factors, rank + 1)?);
        }
        self.expander.collected(derivative)
    }

    /// The orders from `least` up, and perhaps others. They are not collected.
    pub fn expand(&mut self, generator: Generator, least: usize) -> Result<Series> {
        use Generator::*;
        let (metric, orders) = (self.known[&Metric].clone(), least..=self.order);
        Ok(match generator {
            Metric => (*metric).clone(),
            Inverse => self.inverse(&metric)?,
            Christoffel => {
                let derivative = self.derivative(&metric, 2)?;
                let mut sum = self.product(&[(&derivative, &[1, 2, 0])], 3)?.scaled(-1);
                sum.add(self.product(&[(&derivative, &[0, 2, 1])], 3)?);
                sum.add(self.product(&[(&derivative, &[0, 1, 2])], 3)?);
                sum.scaled(Rational::new(1, 2))
            }
            Connection => {
                let (inverse, christoffel) = (self.get(Inverse)?, self.get(Christoffel)?);
                self.product(&[(&inverse, &[0, 3]), (&christoffel, &[3, 1, 2])], 3)?
            }
            Bracket => self.bracket()?,
            Riemann | Ricci => {
                let (inverse, bracket) = (self.get(Inverse)?, self.get(Bracket)?);
                let (tensor, ends, slots) = match generator {
                    Riemann => (Tensor::Riemann, [3, 4], [0, 1, 2, 4]),
                    _ => (Tensor::Ricci, [2, 3], [0, 2, 1, 3]),
                };
                let (factors, legs) =
                    ([(&*inverse, &ends[..]), (&bracket, &slots)], legs(tensor.rank()));
                let mut sum = self.expander.product(&factors, &legs, orders)?;
                sum.orders[0].push(lone(tensor, &legs));
                sum
            }
            VolumeRate => {
                let (inverse, rate) = (self.get(Inverse)?, metric.rate());
                let below = 0..=self.order.saturating_sub(1);
                let trace =
                    self.expander.product(&[(&inverse, &[0, 1]), (&rate, &[0, 1])], &[], below)?;
                trace.scaled(Rational::new(1, 2))
            }
            Volume => self.volume(1, &metric.weight)?,
            InverseVolume => self.volume(-1, &metric.weight)?,
        })
    }

    /// Each order of G follows from the lower ones, since g′ G is constant.
    fn inverse(&mut self, metric: &Series) -> Result<Series> {
        let mut inverse = Series::constant(vec![lone(Tensor::Metric, &[0, 1])]);
        for order in 1..=self.order {
            let factors: [(_, &[_]); 2] = [(metric, &[0, 2]), (&inverse, &[2, 1])];
            let next = self.expander.product(&factors, &[0, 1], order..=order)?;
            inverse.add(self.expander.collected(next.scaled(-1))?);
        }
        inverse.weight.add_multiple(&metric.weight, &Term::from(-1))?;
        Ok(inverse)
    }

    fn bracket(&mut self) -> Result<Series> {
        let (christoffel, connection) =
            (self.get(Generator::Christoffel)?, self.get(Generator::Connection)?);
        let derivative = self.derivative(&christoffel, 3)?;
        let mut sign = Term::one();
        self.expander.calculus.context.geometry.riemann_sign.apply(&mut sign, 1);
        let mut half = self.product(&[(&derivative, &[3, 0, 2, 1])], 4)?;
        half.add(
            self.product(&[(&christoffel, &[4, 1, 3]), (&connection, &[4, 0, 2])], 4)?.scaled(-1),
        );
        let sign = Series::scalar(sign);
        let mut bracket = self.product(&[(&sign, &[]), (&half, &[1, 0, 2, 3])], 4)?.scaled(-1);
        bracket.add(self.product(&[(&sign, &[]), (&half, &[0, 1, 2, 3])], 4)?);
        Ok(bracket)
    }

    /// V = √|g′/g|^`exponent`, from dV/dε = `exponent` V d(ln √|g′|)/dε. `weight` is the metric's.
    fn volume(&mut self, exponent: i64, weight: &Polynomial) -> Result<Series> {
        let (mut volume, rate) = (Series::scalar(Term::one()), self.get(Generator::VolumeRate)?);
        for order in 0..self.order {
            let next =
                self.expander.product(&[(&volume, &[]), (&rate, &[])], &[], order..=order)?;
            volume.add(self.expander.collected(next.scaled(exponent).integral(Vec::new()))?);
        }
        let dimension = &self.expander.calculus.context.geometry.dimension;
        volume
            .weight
            .add_multiple(weight, &dimension.scaled(&Rational::new(exponent, 2)).into())?;
        Ok(volume)
    }
}

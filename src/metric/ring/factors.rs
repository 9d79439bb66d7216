//! The list of factors, which grows only by division.
//!
//! Its members are square-free and coprime. They need not be irreducible: one that shares a divisor
//! with a newcomer is split, and stands for its two parts from then on.

use super::{Quantity, Ring, undefined};
use crate::error::Result;
use crate::multivariate::{Multivariate, PowerProduct};
use crate::polynomial::Powers;
use crate::rational::Rational;

pub struct ListedFactor {
    pub polynomial: Multivariate,
    pub degrees: PowerProduct,
    /// The generator that it is, if it is one.
    pub variable: Option<usize>,
    parts: Option<[usize; 2]>,
}

impl ListedFactor {
    fn new(polynomial: Multivariate) -> Self {
        Self { degrees: polynomial.degrees(), polynomial, variable: None, parts: None }
    }

    pub fn of_variable(variable: usize) -> Self {
        Self { variable: Some(variable), ..Self::new(Multivariate::variable(variable)) }
    }
}

impl Ring<'_> {
    /// The factors that are no variable and were not split, with their places.
    pub(super) fn sums(&self) -> impl Iterator<Item = (usize, &ListedFactor)> {
        let all = self.factors.iter().enumerate();
        all.filter(|(_, factor)| factor.variable.is_none() && factor.parts.is_none())
    }

    pub(super) fn in_current_factors(&self, mut powers: Powers<usize>) -> Powers<usize> {
        let is_split = |&factor: &usize| self.factors[factor].parts.is_some();
        while self.has_split_factors && powers.bases().any(is_split) {
            for (&factor, exponent) in powers.take(is_split).iter() {
                let parts = self.factors[factor].parts.into_iter().flatten();
                parts.for_each(|part| powers.multiply_by(part, exponent));
            }
        }
        powers
    }

    /// The same value, with the factors that the list has gained taken out of its numerator.
    pub fn refreshed(&self, value: &Quantity) -> Result<Quantity> {
        self.normal(value.scale.clone(), value.numerator().clone(), value.powers().clone())
    }

    /// Splits a factor by its gcd with `other`, unless that is 1 or the factor. Gives the gcd.
    fn split_by(&mut self, place: usize, other: &Multivariate) -> Result<Multivariate> {
        let factor = &self.factors[place].polynomial;
        let common = factor.gcd(other, self.effort)?;
        if !common.is_one() && common != *factor {
            let (rest, next) = (factor.over(&common, self.effort)?, self.factors.len());
            self.factors.extend([common.clone(), rest].map(ListedFactor::new));
            (self.factors[place].parts, self.has_split_factors) = (Some([next, next + 1]), true);
        }
        Ok(common)
    }

    /// The same value, whose numerator has no divisor left that could be a factor.
    pub(super) fn factored(&mut self, value: &Quantity) -> Result<Quantity> {
        let value = self.refreshed(value)?;
        let mut rational = value.numerator().clone();
        while let Some(variable) = self.latest_algebraic(&rational) {
            rational = rational.content(variable, self.effort)?;
        }
        if rational.is_one() {
            return Ok(value);
        }
        for (mut newcomer, _) in rational.split(self.effort)? {
            for place in self.sums().map(|(place, _)| place).collect::<Vec<_>>() {
                newcomer = newcomer.over(&self.split_by(place, &newcomer)?, self.effort)?;
            }
            if !newcomer.is_one() {
                self.factors.push(ListedFactor::new(newcomer));
            }
        }
        self.refreshed(&value)
    }

    /// The same value, whose numerator shares no divisor with its denominator.
    pub(super) fn in_lowest_terms(&mut self, value: &Quantity) -> Result<Quantity> {
        let mut value = self.refreshed(value)?;
        loop {
            let count = self.factors.len();
            for (&place, _) in value.powers().iter().filter(|&(_, exponent)| exponent < 0) {
                // With no content, a factor that is linear in some variable is irreducible.
                if self.factors[place].degrees.iter().all(|(_, degree)| degree > 1) {
                    self.split_by(place, value.numerator())?;
                }
            }
            if self.factors.len() == count {
                return Ok(value);
            }
            value = self.refreshed(&value)?;
        }
    }

    fn latest_algebraic(&self, polynomial: &Multivariate) -> Option<usize> {
        let degrees = polynomial.degrees();
        let variables = degrees.iter().map(|(variable, _)| variable);
        variables.filter(|&variable| self.generators[variable].relation.is_some()).last()
    }

    pub fn inverse(&mut self, value: &Quantity) -> Result<Quantity> {
        if value.is_zero() {
            return Err(undefined("division by zero"));
        }
        let (mut below, mut above) = (self.factored(value)?, self.number(1));
        if below.numerator().len() > 1 {
            let sum = below.numerator().clone().lowered(&below.numerator().lowest());
            for (part, _) in sum.split(self.effort)? {
                let part = self.held(1.into(), part, Powers::default())?;
                if !self.irrationals.iter().any(|known| known.is_like(&part)) {
                    self.irrationals.push(part);
                }
            }
        }
        while let Some(variable) = self.latest_algebraic(below.numerator()) {
            let numerator = self.held(1.into(), below.numerator().clone(), Powers::default())?;
            let conjugate = self.conjugate(&numerator, variable)?;
            let norm = self.product(&below, &conjugate)?;
            if norm.is_zero() {
                let divisor = self.write(value)?;
                return Err(undefined(format!("division by `{divisor}`, which may be zero"))
                    .with_help("its roots depend on one another; write it without them"));
            }
            (below, above) = (self.factored(&norm)?, self.product(&above, &conjugate)?);
        }
        let mut powers = Powers::default();
        below.powers().iter().for_each(|(&factor, exponent)| powers.multiply_by(factor, -exponent));
        self.product(&above, &self.held(below.scale.recip(), Multivariate::one(), powers)?)
    }

    /// What multiplies `value` into something free of an algebraic generator t of degree n. It comes
    /// from the recurrence of Faddeev and LeVerrier, whose trace is n times the part without t.
    fn conjugate(&mut self, value: &Quantity, variable: usize) -> Result<Quantity> {
        let generator = &self.generators[variable];
        let degree = i64::from(generator.relation.as_ref().expect("it is algebraic").0);
        let least = value.numerator().lowest().exponent(variable);
        if least == value.numerator().degrees().exponent(variable) {
            return self.pow(&generator.value.clone(), degree - i64::from(least));
        }
        let mut conjugate = self.number(1);
        for step in 1..degree {
            let product = self.product(value, &conjugate)?;
            let trace = self.coefficient(&product, variable, 0)?;
            conjugate = self.sum([&product, &trace.scaled(&Rational::new(-degree, step))])?;
        }
        Ok(conjugate)
    }
}

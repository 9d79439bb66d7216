//! Partial derivatives. That of N f^e is (N′ + e N f′/f) f^e, which brings no new factor.

use itertools::Itertools;

use super::{Genesis, Quantity, Ring};
use crate::error::Result;
use crate::expr::Expr;
use crate::limits::with_stack;
use crate::rational::Rational;

impl Ring<'_> {
    pub fn derivative(&mut self, value: &Quantity, symbol: &Expr) -> Result<Quantity> {
        match self.symbols.get(symbol) {
            Some(&by) => self.derivative_by(value, by),
            None => Ok(self.number(0)),
        }
    }

    /// `by` is the generator of a symbol.
    fn derivative_by(&mut self, value: &Quantity, by: usize) -> Result<Quantity> {
        let mut terms = Vec::new();
        for (variable, _) in value.numerator().degrees().iter() {
            let inner = self.of_generator(variable, by)?;
            if !inner.is_zero() {
                let outer = value.numerator().derivative(variable);
                let outer = self.held(value.scale.clone(), outer, value.powers().clone())?;
                terms.push((Rational::ONE, outer, inner));
            }
        }
        for (&factor, exponent) in value.powers().iter() {
            terms.push((exponent.into(), value.clone(), self.of_logarithm(factor, by)?));
        }
        self.sum_of_products(terms.iter().map(|(number, a, b)| (number.clone(), a, b)))
    }

    /// f′/f for a factor f.
    fn of_logarithm(&mut self, factor: usize, by: usize) -> Result<Quantity> {
        if let Some(known) = self.logarithmic_derivatives.get(&(factor, by)) {
            return Ok(known.clone());
        }
        let own =
            self.held(1.into(), self.factors[factor].polynomial.clone(), Default::default())?;
        let derivative = self.derivative_by(&own, by)?;
        let ratio = self.product(&derivative, &self.factor_power(factor, -1)?)?;
        self.logarithmic_derivatives.insert((factor, by), ratio.clone());
        Ok(ratio)
    }

    fn of_generator(&mut self, variable: usize, by: usize) -> Result<Quantity> {
        if let Some(known) = self.derivatives.get(&(variable, by)) {
            return Ok(known.clone());
        }
        let derivative = with_stack(|| self.by_chain_rule(variable, by))?;
        self.derivatives.insert((variable, by), derivative.clone());
        Ok(derivative)
    }

    fn by_chain_rule(&mut self, variable: usize, by: usize) -> Result<Quantity> {
        let own = self.generators[variable].value.clone();
        match self.generators[variable].genesis.clone() {
            Genesis::Symbol | Genesis::ImaginaryUnit => Ok(self.number(i64::from(variable == by))),
            Genesis::Root { radix, degree, multiplier } => {
                let of_root = self.rate(&self.radices[radix].value.clone(), by)?;
                let of_multiplier = self.rate(&multiplier, by)?;
                let share = Rational::new(1, degree.into());
                self.sum_of_products([(share, &own, &of_root), (1.into(), &own, &of_multiplier)])
            }
            Genesis::Power { radix, exponent } => {
                let of_base = self.rate(&self.radices[radix].value.clone(), by)?;
                let mut terms = vec![self.product(&exponent, &of_base)?];
                let of_exponent = self.derivative_by(&exponent, by)?;
                if !of_exponent.is_zero() {
                    let logarithm = self.logarithm_of_radix(radix)?;
                    terms.push(self.product(&of_exponent, &logarithm)?);
                }
                self.product(&own, &self.sum(&terms)?)
            }
            Genesis::Logarithm(radix) => self.rate(&self.radices[radix].value.clone(), by),
            Genesis::Cosine(angle) | Genesis::Sine(angle) => {
                let angle = self.angles[angle].clone();
                let outer = match (variable == angle.cosine, angle.is_hyperbolic) {
                    (true, false) => self.generators[angle.sine].value.negated(),
                    (true, true) => self.generators[angle.sine].value.clone(),
                    (false, _) => self.generators[angle.cosine].value.clone(),
                };
                let inner = self.derivative_by(&angle.value, by)?;
                self.product(&outer, &inner)
            }
            Genesis::Call { head, orders, args } => {
                let mut terms = Vec::new();
                for (slot, arg) in args.iter().enumerate() {
                    let inner = self.derivative_by(arg, by)?;
                    if !inner.is_zero() {
                        let raised = (0..).zip(&orders).map(|(at, n)| n + i64::from(at == slot));
                        terms.push((self.call(head, raised.collect_vec(), &args)?, inner));
                    }
                }
                self.sum_of_products(terms.iter().map(|(a, b)| (Rational::ONE, a, b)))
            }
        }
    }

    /// The derivative of the logarithm of `value`.
    fn rate(&mut self, value: &Quantity, by: usize) -> Result<Quantity> {
        let derivative = self.derivative_by(value, by)?;
        if derivative.is_zero() { Ok(derivative) } else { self.quotient(&derivative, value) }
    }
}

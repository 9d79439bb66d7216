//! Polynomials in numbered variables over a field, for division and common factors.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::{Coefficient, Polynomial, integral};
use crate::error::Result;
use crate::limits::Budget;

/// The field of a [`Sparse`]'s coefficients. Each operation is charged to a budget.
pub trait Ground {
    fn budget(&self) -> &Budget<'_>;
    fn product(&self, a: &Polynomial, b: &Polynomial) -> Result<Polynomial>;
    fn inverse(&self, a: &Polynomial) -> Result<Polynomial>;
}

pub type Exponents = Vec<i64>;

/// The terms in lexicographic order, so that the last leads. No coefficient is zero.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Sparse(BTreeMap<Exponents, Polynomial>);

fn combined(a: &[i64], b: &[i64], join: impl Fn(i64, i64) -> i64) -> Exponents {
    a.iter().zip(b).map(|(&a, &b)| join(a, b)).collect()
}

/// Whether `exponents` reach `leading` in each variable that it has.
pub fn is_multiple(exponents: &[i64], leading: &[i64]) -> bool {
    exponents.iter().zip(leading).all(|(own, &least)| least == 0 || *own >= least)
}

impl Sparse {
    pub fn monomial(exponents: Exponents) -> Self {
        Self([(exponents, Polynomial::one())].into())
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub fn iter(&self) -> impl Iterator<Item = (&Exponents, &Polynomial)> {
        self.0.iter()
    }

    pub fn leading(&self) -> (&Exponents, &Polynomial) {
        self.0.last_key_value().expect("not zero")
    }

    /// The polynomial 1, in the same variables.
    pub fn one(&self) -> Self {
        Self::monomial(vec![0; self.leading().0.len()])
    }

    pub fn degree(&self, variable: usize) -> i64 {
        self.0.keys().map(|exponents| exponents[variable]).max().unwrap_or(0)
    }

    /// The variables that occur.
    pub fn variables(&self) -> Vec<usize> {
        (0..self.leading().0.len()).filter(|&variable| self.degree(variable) > 0).collect()
    }

    pub fn is_constant(&self) -> bool {
        self.0.keys().flatten().all(|&exponent| exponent == 0)
    }

    /// The least exponent of each variable.
    pub fn lowest(&self) -> Exponents {
        self.0.keys().fold(self.leading().0.clone(), |low, own| combined(&low, own, i64::min))
    }

    /// Multiplies by a monomial's power.
    pub fn shifted(&self, by: &[i64], power: i64) -> Self {
        let shift = |own| combined(own, by, |own, by| own + power * by);
        Self(self.0.iter().map(|(own, value)| (shift(own), value.clone())).collect())
    }

    pub fn push(&mut self, exponents: Exponents, value: Polynomial) -> Result<()> {
        let mut sum = self.0.remove(&exponents).unwrap_or_default();
        sum.add(value)?;
        if !sum.is_zero() {
            self.0.insert(exponents, sum);
        }
        Ok(())
    }

    /// Adds `other` times one term.
    fn add_multiple(
        &mut self,
        other: &Self,
        (by, factor): (&Exponents, &Polynomial),
        ground: &dyn Ground,
    ) -> Result<()> {
        other.iter().try_for_each(|(own, value)| {
            self.push(combined(own, by, |a, b| a + b), ground.product(value, factor)?)
        })
    }

    pub fn times(&self, other: &Self, ground: &dyn Ground) -> Result<Self> {
        let mut product = Self::default();
        other.iter().try_for_each(|term| product.add_multiple(self, term, ground))?;
        Ok(product)
    }

    pub fn scaled(&self, factor: &Polynomial, ground: &dyn Ground) -> Result<Self> {
        let term =
            |(own, value): (&Exponents, _)| Ok((own.clone(), ground.product(value, factor)?));
        self.iter().map(term).collect::<Result<_>>().map(Self)
    }

    pub fn monic(&self, ground: &dyn Ground) -> Result<Self> {
        self.scaled(&ground.inverse(self.leading().1)?, ground)
    }

    /// Quotient and remainder by a monic polynomial, unless the quotient has over `most` terms.
    pub fn divided(
        &self,
        monic: &Self,
        most: usize,
        ground: &dyn Ground,
    ) -> Result<Option<(Self, Self)>> {
        let (mut rest, mut quotient, mut remainder) =
            (self.clone(), Self::default(), Self::default());
        let mut tail = monic.scaled(&Polynomial::of(Coefficient::from(-1)), ground)?;
        let (leading, _) = tail.0.pop_last().expect("not zero");
        while let Some((own, value)) = rest.0.pop_last() {
            if !is_multiple(&own, &leading) {
                remainder.0.insert(own, value);
            } else if quotient.len() == most {
                return Ok(None);
            } else {
                let by = combined(&own, &leading, |a, b| a - b);
                rest.add_multiple(&tail, (&by, &value), ground)?;
                quotient.0.insert(by, value);
            }
        }
        Ok(Some((quotient, remainder)))
    }

    /// The quotient by a monic divisor.
    pub fn over(&self, monic: &Self, ground: &dyn Ground) -> Result<Self> {
        Ok(self.divided(monic, usize::MAX, ground)?.expect("no bound was set").0)
    }

    pub fn derivative(&self, variable: usize, ground: &dyn Ground) -> Result<Self> {
        let mut derivative = Self::default();
        for (own, value) in self.iter().filter(|(own, _)| own[variable] > 0) {
            let (mut lower, factor) = (own.clone(), Coefficient::from(own[variable]));
            lower[variable] -= 1;
            derivative.push(lower, ground.product(value, &Polynomial::of(factor))?)?;
        }
        Ok(derivative)
    }

    /// The coefficients of the powers of `variable`.
    fn coefficients(&self, variable: usize) -> BTreeMap<i64, Self> {
        let mut coefficients = BTreeMap::<_, Self>::new();
        for (own, value) in self.iter() {
            let mut rest = own.clone();
            let power = std::mem::take(&mut rest[variable]);
            coefficients.entry(power).or_default().0.insert(rest, value.clone());
        }
        coefficients
    }

    /// The monic greatest divisor in which `variable` does not occur.
    pub fn content(&self, variable: usize, ground: &dyn Ground) -> Result<Self> {
        let mut parts = self.coefficients(variable).into_values().sorted_by_key(Self::len);
        let first = parts.next().expect("not zero").monic(ground)?;
        parts.try_fold(first, |common, part| common.gcd(&part, ground))
    }

    /// The monic greatest common divisor of two polynomials other than zero. Only where `I` or a
    /// root is among the coefficients does it take Euclid's algorithm, on the primitive parts in
    /// one variable.
    pub fn gcd(&self, other: &Self, ground: &dyn Ground) -> Result<Self> {
        if self.len() == 1 || other.len() == 1 {
            return Ok(Self::monomial(combined(&self.lowest(), &other.lowest(), i64::min)));
        }
        if let Some(common) = integral::gcd(self, other, ground.budget())? {
            return common.monic(ground);
        }
        for (a, b) in [(self, other), (other, self)] {
            if let Some(lone) = a.variables().into_iter().find(|&v| b.degree(v) == 0) {
                let mut parts = a.coefficients(lone).into_values().sorted_by_key(Self::len);
                return crate::limits::with_stack(|| {
                    parts.try_fold(b.clone(), |common, part| common.gcd(&part, ground))
                });
            }
        }
        let least_degree = |&v: &usize| self.degree(v).min(other.degree(v));
        let variable = self.variables().into_iter().min_by_key(least_degree).expect("two terms");
        let (mut a, mut b) = (self.clone(), other.clone());
        if a.degree(variable) < b.degree(variable) {
            (a, b) = (b, a);
        }
        let mut content = b.content(variable, ground)?;
        let common =
            a.coefficients(variable).values().try_fold(content.clone(), |c, a| c.gcd(a, ground))?;
        loop {
            b = b.over(&content, ground)?.monic(ground)?;
            let remainder = a.pseudo_remainder(&b, variable, ground)?;
            if remainder.is_zero() {
                return b.times(&common, ground);
            }
            if remainder.degree(variable) == 0 {
                return Ok(common);
            }
            content = remainder.content(variable, ground)?;
            (a, b) = (b, remainder);
        }
    }

    /// The remainder in `variable` of a multiple by the leading coefficient of `divisor`.
    fn pseudo_remainder(
        mut self,
        divisor: &Self,
        variable: usize,
        ground: &dyn Ground,
    ) -> Result<Self> {
        let (degree, leading) = divisor.coefficients(variable).pop_last().expect("not zero");
        let negated = divisor.scaled(&Polynomial::of(Coefficient::from(-1)), ground)?;
        while let Some((own, top)) =
            self.coefficients(variable).pop_last().filter(|c| c.0 >= degree)
        {
            self = self.times(&leading, ground)?;
            for (mut by, value) in top.0 {
                by[variable] = own - degree;
                self.add_multiple(&negated, (&by, &value), ground)?;
            }
        }
        Ok(self)
    }
}

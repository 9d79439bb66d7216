//! A quantity as the product that a book would print.
//!
//! The ring's own form suits arithmetic, and here its devices are undone: 1 - cos² is sin² again,
//! r Sqrt[m/r] is no longer one generator, and a conjugate may leave the numerator.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use itertools::Itertools;

use super::{Genesis, Quantity, Ring};
use crate::error::Result;
use crate::multivariate::{Multivariate, PowerProduct, Whole};
use crate::rational::Rational;

/// The steps that the search for factors of one numerator may take.
const SPLITTING: u64 = 200_000_000;

/// The terms of a numerator in which any factors are sought. With fewer, no factors are shorter.
const SHORTENED: RangeInclusive<usize> = 6..=40;

/// The nodes from which a function is worth writing only once in a sum.
const LONG_CALL: usize = 12;

/// A number, powers of generators, and powers of sums. Here a root's generator is the root alone.
pub struct BookForm {
    pub number: Rational,
    pub monomial: BTreeMap<usize, i64>,
    pub sums: Vec<(Multivariate, i64)>,
}

impl BookForm {
    /// Multiplies by a power of a polynomial, whose number and monomial come out.
    fn multiply(&mut self, polynomial: Multivariate, exponent: i64) {
        let lowest = polynomial.lowest();
        let (number, sum) = polynomial.lowered(&lowest).primitive();
        let number = number.to_rational().pow(exponent.unsigned_abs() as u32);
        self.number = if exponent < 0 { &self.number / &number } else { &self.number * &number };
        for (variable, own) in lowest.iter() {
            *self.monomial.entry(variable).or_default() += i64::from(own) * exponent;
        }
        match self.sums.iter_mut().find(|(known, _)| *known == sum) {
            Some((_, own)) => *own += exponent,
            None => self.sums.push((sum, exponent)),
        }
        self.sums.retain(|(sum, exponent)| *exponent != 0 && !sum.is_one());
        self.monomial.retain(|_, exponent| *exponent != 0);
    }

    fn exponent(&self, sum: &Multivariate) -> i64 {
        self.sums.iter().find(|(known, _)| known == sum).map_or(0, |(_, exponent)| *exponent)
    }
}

/// `variable^degree + constant`
pub fn binomial(variable: usize, degree: u32, constant: i64) -> Multivariate {
    let power = (PowerProduct::power(variable, degree), Whole::ONE);
    Multivariate::new(vec![power, (PowerProduct::default(), Whole::Small(constant))])
}

impl Ring<'_> {
    /// For a value other than zero.
    pub(super) fn layout(&mut self, value: &Quantity) -> Result<BookForm> {
        let value = self.in_lowest_terms(value)?;
        let (value, divisors) = self.over_irrationals(value)?;
        let value = self.with_bare_roots(&value)?;
        let value = self.in_lowest_terms(&value)?;
        let (monomial, sums) = Default::default();
        let mut product = BookForm { number: value.scale.clone(), monomial, sums };
        for (&factor, exponent) in value.powers().iter() {
            product.multiply(self.factors[factor].polynomial.clone(), exponent);
        }
        self.multiply_split(&mut product, value.numerator(), 1)?;
        for (divisor, exponent) in divisors {
            let divisor = self.with_bare_roots(&divisor)?;
            product.multiply(
                Multivariate::term(PowerProduct::default(), Whole::above(&divisor.scale)),
                -exponent,
            );
            for (&factor, own) in divisor.powers().iter() {
                product.multiply(self.factors[factor].polynomial.clone(), -own * exponent);
            }
            product.multiply(divisor.numerator().clone(), -exponent);
        }
        for angle in 0..self.angles.len() {
            self.restore_sines(&mut product, angle)?;
        }
        Ok(product)
    }

    /// Factors each denominator, and each short numerator that this shortens. What
    /// stands under a root stays whole, so that the two can join.
    pub(super) fn factor_sums(&self, product: &mut BookForm) -> Result<()> {
        for (sum, exponent) in product.sums.clone() {
            if (exponent < 0 || SHORTENED.contains(&sum.len())) && self.as_radix(&sum).is_none() {
                let factors = self.effort.attempt(SPLITTING / 8, || sum.factors(self.effort))?;
                let is_shorter =
                    |own: &Vec<_>| own.iter().map(Multivariate::len).sum::<usize>() < sum.len();
                if let Some(factors) =
                    factors.filter(|own| own.len() > 1 && (exponent < 0 || is_shorter(own)))
                {
                    product.multiply(sum, -exponent);
                    factors.into_iter().for_each(|factor| product.multiply(factor, exponent));
                }
            }
        }
        Ok(())
    }

    /// The radix that is `sum` or its negative.
    pub(super) fn as_radix(&self, sum: &Multivariate) -> Option<&Quantity> {
        self.radices.iter().map(|radix| &radix.value).find(|own| {
            let factor = own.powers().as_single().filter(|_| own.numerator().is_one());
            factor.is_some_and(|&factor| self.factors[factor].polynomial == *sum)
        })
    }

    /// The terms of `sum`, gathered by their long functions, such as the f′(R) of a long R. `None`
    /// if none of those is repeated.
    pub(super) fn gathered(&self, sum: &Multivariate, sign: i64) -> Result<Option<Vec<BookForm>>> {
        let is_long = |&(own, _): &(usize, u32)| {
            let generator = &self.generators[own];
            matches!(generator.genesis, Genesis::Call { .. })
                && generator.expr.size(LONG_CALL) == LONG_CALL
        };
        let long = sum
            .degrees()
            .iter()
            .filter(is_long)
            .fold(PowerProduct::default(), |all, (own, degree)| {
                all.times(&PowerProduct::power(own, degree))
            });
        let mut groups = BTreeMap::<_, Vec<_>>::new();
        sum.terms()
            .iter()
            .for_each(|term| groups.entry(term.0.gcd(&long)).or_default().push(term.clone()));
        if groups.len() == 1 || groups.iter().all(|(key, terms)| key.is_one() || terms.len() == 1) {
            return Ok(None);
        }
        let product = |terms| {
            let mut product =
                BookForm { number: sign.into(), monomial: BTreeMap::new(), sums: Vec::new() };
            self.multiply_split(&mut product, &Multivariate::new(terms), 1).map(|()| product)
        };
        groups.into_values().map(product).collect::<Result<_>>().map(Some)
    }

    fn multiply_split(&self, product: &mut BookForm, sum: &Multivariate, count: i64) -> Result<()> {
        let lowest = sum.lowest();
        let (number, sum) = sum.clone().lowered(&lowest).primitive();
        product.multiply(Multivariate::term(lowest, number), count);
        let parts = self.effort.attempt(SPLITTING, || sum.clone().split(self.effort))?;
        for (part, own) in parts.unwrap_or_else(|| vec![(sum, 1)]) {
            product.multiply(part, count * i64::from(own));
        }
        Ok(())
    }

    /// (1 - Sin[x])/Cos[x]^2 is 1/(1 + Sin[x]). Gives a numerator, and the powers that it is over.
    fn over_irrationals(
        &mut self,
        mut value: Quantity,
    ) -> Result<(Quantity, Vec<(Quantity, i64)>)> {
        let poles = |ring: &Self, value: &Quantity| {
            let degree =
                |&at: &usize| ring.factors[at].degrees.iter().map(|own| own.1).sum::<u32>();
            value.powers().iter().map(|(at, n)| (-n).max(0) * i64::from(degree(at))).sum::<i64>()
        };
        let length = |ring: &Self, value: &Quantity| {
            let factors = value.powers().bases().map(|&at| ring.factors[at].polynomial.len());
            value.numerator().len() + factors.sum::<usize>()
        };
        let mut divisors = Vec::new();
        for divisor in self.irrationals.clone() {
            let (mut above, mut count) = (value.clone(), 0);
            while above.numerator().len() > 1 {
                let next = self.in_lowest_terms(&self.product(&above, &divisor)?)?;
                if poles(self, &next) >= poles(self, &above) {
                    break;
                }
                (above, count) = (next, count + 1);
            }
            if count > 0
                && length(self, &above) + length(self, &divisor) <= length(self, &value) + 1
            {
                value = above;
                divisors.push((divisor, count));
            }
        }
        Ok((value, divisors))
    }

    /// What `value` is if each root's generator stands for the root alone.
    fn with_bare_roots(&mut self, value: &Quantity) -> Result<Quantity> {
        let mut value = value.clone();
        for (variable, _) in value.numerator().degrees().iter() {
            let generator = &self.generators[variable];
            if let Genesis::Root { multiplier, .. } = &generator.genesis
                && multiplier.as_number().is_none()
            {
                let (old, mut terms) = (self.product(multiplier, &generator.value)?, Vec::new());
                for (exponent, part) in value.numerator().coefficients(variable) {
                    let part = self.held(value.scale.clone(), part, value.powers().clone())?;
                    terms.push((part, self.pow(&old, exponent.into())?));
                }
                value = self.sum_of_products(terms.iter().map(|(a, b)| (Rational::ONE, a, b)))?;
            }
        }
        Ok(value)
    }

    /// Writes sin² for 1 - cos², as a factor and in each sum that this shortens.
    fn restore_sines(&self, product: &mut BookForm, angle: usize) -> Result<()> {
        let angle = &self.angles[angle];
        let (cosine, sign) = (angle.cosine, if angle.is_hyperbolic { 1 } else { -1 });
        let halves = [-1, 1].map(|constant| binomial(cosine, 1, constant));
        let [first, second] = halves.each_ref().map(|half| product.exponent(half));
        if first * second > 0 {
            let pairs = if first.abs() < second.abs() { first } else { second };
            halves.into_iter().for_each(|half| product.multiply(half, -pairs));
            product.multiply(binomial(cosine, 2, -1), pairs);
        }
        let square =
            binomial(angle.sine, 2, sign).scaled(&PowerProduct::default(), &Whole::Small(sign))?;
        for (sum, exponent) in product.sums.clone() {
            let parts = sum.coefficients(cosine);
            if parts.last_key_value().is_none_or(|(&degree, _)| !(2..=64).contains(&degree)) {
                continue;
            }
            let power = |&n: &u32| {
                square
                    .pow(n / 2, self.effort)?
                    .scaled(&PowerProduct::power(cosine, n % 2), &Whole::ONE)
            };
            let powers: Vec<_> = parts.keys().map(power).try_collect()?;
            let pairs = parts.values().zip(&powers).collect_vec();
            let other = Multivariate::sum_of_products(&pairs, self.effort)?;
            if other.len() < sum.len() {
                product.multiply(sum, -exponent);
                self.multiply_split(product, &other, exponent)?;
            }
        }
        Ok(())
    }
}

//! The one operation that does the work: a sum of products.
//!
//! Take a/Σ · b/Σ + c/Σ · d/Δ + e/Σ · f/Σ. The products are grouped by their factors, and each group
//! is added up: (a b + e f)/Σ² and c d/(Σ Δ). The groups go over their common denominator:
//! ((a b + e f) Δ + c d Σ)/(Σ² Δ). Only then is the numerator divided by Σ and Δ, while that is exact.

use std::borrow::Cow;

use itertools::Itertools;
use smallvec::SmallVec;

use super::{Quantity, Ring};
use crate::error::Result;
use crate::limits;
use crate::multivariate::{
    GREATEST_EXPONENT, Multivariate, PowerProduct, Whole, exponent_too_great,
};
use crate::polynomial::Powers;
use crate::rational::Rational;

/// The steps that a product costs beside its terms.
const PRODUCT_STEPS: usize = 250;

const EXPANSIONS: usize = 512;

/// The exponent of each factor in some list.
type FactorPowers = SmallVec<[i64; 12]>;

type Operands<'a> = (Cow<'a, Multivariate>, &'a Multivariate);

impl Ring<'_> {
    pub fn product(&self, a: &Quantity, b: &Quantity) -> Result<Quantity> {
        match (a.as_number(), b.as_number()) {
            _ if a.is_zero() || b.is_zero() => Ok(self.number(0)),
            (Some(number), _) => limits::check_number(number).map(|()| b.scaled(number)),
            (_, Some(number)) => limits::check_number(number).map(|()| a.scaled(number)),
            _ => self.sum_of_products([(Rational::ONE, a, b)]),
        }
    }

    pub fn sum<'q>(&self, terms: impl IntoIterator<Item = &'q Quantity>) -> Result<Quantity> {
        let terms = terms.into_iter().collect_vec();
        match terms[..] {
            [only] => Ok(only.clone()),
            _ => self.sum_of_products(terms.iter().map(|&term| (Rational::ONE, term, &self.one))),
        }
    }

    pub fn difference(&self, a: &Quantity, b: &Quantity) -> Result<Quantity> {
        if a.is_like(b) { Ok(self.number(0)) } else { self.sum([a, &b.negated()]) }
    }

    pub fn quotient(&mut self, a: &Quantity, b: &Quantity) -> Result<Quantity> {
        let inverse = self.inverse(b)?;
        self.product(a, &inverse)
    }

    pub fn pow(&mut self, base: &Quantity, exponent: i64) -> Result<Quantity> {
        limits::exponent(1, exponent)?;
        let base = if exponent < 0 { self.inverse(base)? } else { base.clone() };
        let (exponent, mut power) = (exponent.unsigned_abs(), self.number(1));
        for bit in (0..u64::BITS - exponent.leading_zeros()).rev() {
            power = self.product(&power, &power)?;
            if exponent >> bit & 1 == 1 {
                power = self.product(&power, &base)?;
            }
        }
        Ok(power)
    }

    /// The sum of a number times two quantities, over all `terms`.
    pub fn sum_of_products<'q>(
        &self,
        terms: impl IntoIterator<Item = (Rational, &'q Quantity, &'q Quantity)>,
    ) -> Result<Quantity> {
        let terms =
            terms.into_iter().map(|(number, a, b)| (&(&number * &a.scale) * &b.scale, a, b));
        let terms = terms.filter(|(number, ..)| !number.is_zero()).collect_vec();
        if terms.is_empty() {
            return Ok(self.number(0));
        }
        self.effort.spend(terms.iter().map(|term| PRODUCT_STEPS * term.0.weight()).sum())?;
        let all = terms.iter().flat_map(|(_, a, b)| a.powers().bases().chain(b.powers().bases()));
        let mut factors: SmallVec<[usize; 32]> = all.copied().collect();
        factors.sort_unstable();
        factors.dedup();
        let row = |(_, a, b): &(_, &Quantity, &Quantity)| {
            let mut row = FactorPowers::from_elem(0, factors.len());
            for (factor, exponent) in a.powers().iter().chain(b.powers().iter()) {
                row[factors.partition_point(|own| own < factor)] += exponent;
            }
            row
        };
        self.effort.spend(terms.len() * factors.len())?;
        let rows = terms.iter().map(row).collect_vec();
        let least = |at: usize| rows.iter().map(|row| row[at]).min().unwrap_or(0);
        let common: FactorPowers = (0..factors.len()).map(least).collect();
        let scale = Rational::gcd(terms.iter().map(|(number, ..)| number));

        // A variable or a number joins the shorter operand, and other factors name the group.
        let mut products = Vec::<(FactorPowers, Operands)>::with_capacity(terms.len());
        for ((number, a, b), mut row) in terms.iter().zip(rows) {
            let mut monomial = PowerProduct::default();
            for (at, exponent) in row.iter_mut().enumerate() {
                *exponent -= common[at];
                if let Some(variable) = self.factors[factors[at]].variable {
                    monomial = monomial.times(&packed(variable, std::mem::take(exponent))?);
                }
            }
            let (a, b, number) = (a.numerator(), b.numerator(), Whole::above(&(number / &scale)));
            let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
            let short = match monomial.is_one() && number == Whole::ONE {
                true => Cow::Borrowed(short),
                false => Cow::Owned(short.scaled(&monomial, &number)?),
            };
            products.push((row, (short, long)));
        }
        products.sort_by(|a, b| a.0.cmp(&b.0));
        let as_powers = |row: &FactorPowers| {
            let mut powers = Powers::default();
            factors.iter().zip(row).for_each(|(&factor, &n)| powers.multiply_by(factor, n));
            powers
        };
        let mut groups = Vec::new();
        for group in products.chunk_by(|a, b| a.0 == b.0) {
            let pairs = group.iter().map(|(_, (a, b))| (&**a, *b)).collect_vec();
            let sum = self.reduced(Multivariate::sum_of_products(&pairs, self.effort)?)?;
            if !sum.is_zero() {
                let multiplier = self.expansion(as_powers(&group[0].0))?;
                groups.push((self.held(1.into(), sum, Powers::default())?, multiplier));
            }
        }
        let pairs = groups.iter().map(|(a, b)| (a.numerator(), b.numerator())).collect_vec();
        self.normal(scale, Multivariate::sum_of_products(&pairs, self.effort)?, as_powers(&common))
    }

    /// Positive powers of factors, as a numerator.
    pub(super) fn expansion(&self, powers: Powers<usize>) -> Result<Quantity> {
        if powers.is_one() {
            return Ok(self.one.clone());
        }
        if let Some(known) = self.expansions.borrow().get(&powers) {
            return Ok(known.clone());
        }
        let mut product = Multivariate::one();
        for (&factor, exponent) in powers.iter() {
            let factor = &self.factors[factor];
            match factor.variable {
                Some(own) => product = product.scaled(&packed(own, exponent)?, &Whole::ONE)?,
                None => {
                    for _ in 0..exponent {
                        product = product.times(&factor.polynomial, self.effort)?;
                    }
                }
            }
        }
        let product = self.held(1.into(), product, Powers::default())?;
        let mut expansions = self.expansions.borrow_mut();
        if expansions.len() == EXPANSIONS || self.is_crowded() {
            expansions.clear();
        }
        expansions.insert(powers, product.clone());
        Ok(product)
    }

    /// Applies the relations of the algebraic generators, the latest first.
    pub(super) fn reduced(&self, mut polynomial: Multivariate) -> Result<Multivariate> {
        let mut degrees = polynomial.degrees();
        loop {
            let excess = degrees.iter().filter_map(|(variable, own)| {
                let (degree, value) = self.generators[variable].relation.as_ref()?;
                (own >= *degree).then_some((variable, *degree, value, own / degree))
            });
            let Some((variable, degree, value, most)) = excess.last() else {
                return Ok(polynomial);
            };
            let mut parts = vec![Vec::new(); most as usize + 1];
            for (monomial, number) in polynomial.terms() {
                let count = monomial.exponent(variable) / degree;
                let rest = monomial.over(&PowerProduct::power(variable, count * degree));
                parts[count as usize].push((rest, number.clone()));
            }
            let mut powers = vec![Multivariate::one()];
            for count in 0..most as usize {
                powers.push(powers[count].times(value, self.effort)?);
            }
            let parts = parts.into_iter().map(Multivariate::new).collect_vec();
            let pairs = powers.iter().zip(&parts).collect_vec();
            polynomial = Multivariate::sum_of_products(&pairs, self.effort)?;
            degrees = polynomial.degrees();
        }
    }

    /// Takes numbers and all factors of the list out of a reduced numerator.
    pub(super) fn normal(
        &self,
        scale: Rational,
        numerator: Multivariate,
        powers: Powers<usize>,
    ) -> Result<Quantity> {
        if numerator.is_zero() || scale.is_zero() {
            return Ok(self.number(0));
        }
        let (mut powers, mut free) = (self.in_current_factors(powers), PowerProduct::default());
        let (content, numerator) = numerator.primitive();
        for (variable, exponent) in numerator.lowest().iter() {
            if let Some(factor) = self.generators[variable].factor {
                powers.multiply_by(factor, exponent.into());
                free = free.times(&PowerProduct::power(variable, exponent));
            }
        }
        let mut numerator = numerator.lowered(&free);
        let degrees = numerator.degrees();
        self.effort.spend(self.factors.len())?;
        for (place, factor) in self.sums().filter(|(_, factor)| factor.degrees.divides(&degrees)) {
            while let Some(quotient) = numerator.exact_quotient(&factor.polynomial, self.effort)? {
                numerator = quotient;
                powers.multiply_by(place, 1);
            }
        }
        self.held(&scale * &content.to_rational(), numerator, powers)
    }

    /// A reduced polynomial as a quantity.
    pub(super) fn polynomial(&self, polynomial: Multivariate) -> Result<Quantity> {
        self.normal(1.into(), polynomial, Powers::default())
    }

    /// The coefficient of a power of a generator in the numerator, with the factors of `value`.
    pub(super) fn coefficient(
        &self,
        value: &Quantity,
        variable: usize,
        exponent: u32,
    ) -> Result<Quantity> {
        let part = value.numerator().coefficients(variable).remove(&exponent).unwrap_or_default();
        self.normal(value.scale.clone(), part, value.powers().clone())
    }
}

fn packed(variable: usize, exponent: i64) -> Result<PowerProduct> {
    let exponent = u32::try_from(exponent).ok().filter(|&own| own <= GREATEST_EXPONENT);
    Ok(PowerProduct::power(variable, exponent.ok_or_else(exponent_too_great)?))
}

//! Roots, symbolic powers, exponentials and logarithms.
//!
//! Where a metric is real, whatever it has under a root, a symbolic power or a logarithm is
//! positive. Each such base is written as a product of powers of *radices*: E, primes, and bases met
//! before. So `Sqrt[2 m/r]` is `Sqrt[2] Sqrt[m/r]`, and a later `Sqrt[r/m]` is the inverse of the
//! second. A radix has one root, one logarithm, and one power for each independent exponent.

use std::collections::BTreeMap;

use itertools::Itertools;
use num_integer::Integer;

use super::span::weights;
use super::{Genesis, Quantity, Ring, RingGenerator, Seed, past_limit, undefined};
use crate::error::Result;
use crate::expr::{Expr, Symbol};
use crate::limits::{self, Budget};
use crate::multivariate::Multivariate;
use crate::polynomial::Powers;
use crate::rational::Rational;
use crate::tensor::prime_powers;

/// The place of E among the radices. Its `value` is 1, since only that value's derivative is used.
pub const EULER: usize = 0;

const ROOT_DEGREE: i64 = 1_000;

pub struct Radix {
    pub value: Quantity,
    pub expr: Expr,
    /// The degree of its root, and that root.
    root: Option<(i64, Quantity)>,
    logarithm: Option<Quantity>,
    /// Independent exponents, and the generator that is each of those powers.
    pub exponents: Vec<Quantity>,
    powers: Vec<Quantity>,
    /// Whether it may be a product of powers of the others.
    is_doubtful: bool,
}

impl Radix {
    pub fn new(value: Quantity, expr: Expr) -> Self {
        let (root, logarithm, exponents, powers, is_doubtful) = Default::default();
        Self { value, expr, root, logarithm, exponents, powers, is_doubtful }
    }
}

impl Ring<'_> {
    pub fn power(&mut self, base: &Quantity, exponent: &Quantity) -> Result<Quantity> {
        if base.is_zero() && exponent.as_number().is_none_or(Rational::is_zero) {
            let exponent = self.write(exponent)?;
            return Err(undefined(format!("0 to the power `{exponent}` has no one value")));
        }
        match exponent.as_number() {
            Some(whole) if whole.is_integer() => self.pow(base, whole.to_i64().unwrap_or(i64::MAX)),
            Some(number) if base.is_zero() => {
                self.pow(base, 1 - 2 * i64::from(number.is_negative()))
            }
            _ => self.as_powers(base)?.iter().try_fold(self.number(1), |all, (radix, own)| {
                let power = self.power_of_radix(*radix, &self.product(own, exponent)?)?;
                self.product(&all, &power)
            }),
        }
    }

    pub(super) fn logarithm(&mut self, value: &Quantity) -> Result<Quantity> {
        if value.is_zero() {
            return Err(undefined("the logarithm of zero is infinite"));
        }
        let mut terms = Vec::new();
        for (radix, exponent) in self.as_powers(value)? {
            terms.push((self.logarithm_of_radix(radix)?, exponent));
        }
        self.sum_of_products(terms.iter().map(|(a, b)| (Rational::ONE, a, b)))
    }

    pub(super) fn logarithm_of_radix(&mut self, radix: usize) -> Result<Quantity> {
        let Radix { logarithm, expr, is_doubtful, .. } = &self.radices[radix];
        if let Some(known) = logarithm.as_ref().or((radix == EULER).then_some(&self.one)) {
            return Ok(known.clone());
        }
        let expr = Expr::call(Symbol::new("Log"), vec![expr.clone()]);
        let is_doubtful = *is_doubtful || self.has_inverse_function();
        let logarithm = self.generate(expr, Genesis::Logarithm(radix), None, is_doubtful)?;
        Ok(self.radices[radix].logarithm.insert(logarithm).clone())
    }

    /// A positive value as powers of radices.
    pub(super) fn as_powers(&mut self, value: &Quantity) -> Result<Vec<(usize, Quantity)>> {
        let (mut rest, mut powers) = (value.clone(), Vec::new());
        for (variable, count) in value.numerator().lowest().iter() {
            if let Genesis::Root { radix, degree, .. } = self.generators[variable].genesis {
                let root = self.radices[radix].root.clone().expect("it has this root").1;
                let inverse = self.pow(&root, -i64::from(count))?;
                rest = self.product(&rest, &inverse)?;
                powers.push((radix, self.number(Rational::new(count.into(), degree.into()))));
            }
        }
        let rest = self.factored(&rest)?;
        let mut others = Powers::default();
        for (&factor, count) in rest.powers().iter() {
            match self.factors[factor].variable.map(|own| &self.generators[own].genesis) {
                Some(Genesis::Power { radix, exponent }) => {
                    powers.push((*radix, exponent.scaled(&count.into())))
                }
                _ => others.multiply_by(factor, count),
            }
        }
        for (prime, count) in prime_powers(&rest.scale, &Budget::new(self.effort.monitor))? {
            powers.push((self.radix(self.number(prime), false)?, self.number(count)));
        }
        let sign = if rest.scale.is_negative() { -1 } else { 1 };
        let rest = self.held(sign.into(), rest.numerator().clone(), others)?;
        match rest.as_number() {
            Some(number) if number.is_one() => {}
            Some(_) => powers.push((self.radix(rest, true)?, self.number(1))),
            None => powers.extend(self.in_known_radices(rest)?),
        }
        Ok(powers)
    }

    /// The place of `value` among the radices, which it may join.
    fn radix(&mut self, value: Quantity, is_doubtful: bool) -> Result<usize> {
        if let Some(known) = self.radices.iter().rposition(|known| known.value.is_like(&value)) {
            return Ok(known);
        }
        let is_doubtful =
            is_doubtful || self.find_generator(&value, |own| own.is_doubtful).is_some();
        self.radices.push(Radix { is_doubtful, ..Radix::new(value.clone(), 0.into()) });
        let last = self.radices.len() - 1;
        self.radices[last].expr = self.write(&value)?;
        Ok(last)
    }

    /// The exponents of the factors of `value`.
    fn vector(&self, value: &Quantity) -> BTreeMap<usize, Rational> {
        let powers = self.in_current_factors(value.powers().clone());
        powers.iter().map(|(&factor, exponent)| (factor, exponent.into())).collect()
    }

    /// For a factored value with no number but its sign.
    fn in_known_radices(&mut self, value: Quantity) -> Result<Vec<(usize, Quantity)>> {
        let general = |&at: &usize| self.radices[at].value.as_number().is_none();
        let (rational, irrational): (Vec<_>, Vec<_>) = (0..self.radices.len())
            .filter(general)
            .partition(|&at| self.radices[at].value.numerator().is_one());
        if !value.numerator().is_one() {
            let is_doubtful = !irrational.is_empty() || !rational.is_empty();
            return Ok(vec![(self.radix(value, is_doubtful)?, self.number(1))]);
        }
        // An odd power has the sign of its base, so 1/x^3 is a power of x.
        let common = value.powers().iter().fold(0, |all: i64, (_, own)| all.gcd(&own));
        let is_below = value.powers().iter().all(|(_, exponent)| exponent < 0);
        let count = (common >> common.trailing_zeros()) * if is_below { -1 } else { 1 };
        let mut powers = Powers::default();
        value.powers().iter().for_each(|(&factor, own)| powers.multiply_by(factor, own / count));
        let value = self.held(value.scale.clone(), Multivariate::one(), powers)?;

        let known = rational.iter().map(|&at| &self.radices[at].value);
        let vectors = known.clone().chain([&value]).map(|own| self.vector(own)).collect_vec();
        let mut is_doubtful = !irrational.is_empty();
        if let Some(weights) = weights(&vectors) {
            let is_odd = |weight: &Rational| !(weight / &2.into()).is_integer();
            let minuses =
                known.zip(&weights).filter(|(own, w)| own.scale.is_negative() && is_odd(w));
            if !weights.iter().all(Rational::is_integer) {
                let seed = Seed::Radix(self.write(&value)?);
                self.start_again(seed)?;
            } else if (minuses.count() % 2 == 1) == value.scale.is_negative() {
                let exponents = weights.iter().map(|weight| self.number(weight * &count.into()));
                return Ok(rational
                    .into_iter()
                    .zip(exponents)
                    .filter(|p| !p.1.is_zero())
                    .collect());
            }
            is_doubtful = true;
        }
        Ok(vec![(self.radix(value, is_doubtful)?, self.number(count))])
    }

    pub(super) fn power_of_radix(&mut self, radix: usize, exponent: &Quantity) -> Result<Quantity> {
        self.terms(exponent)?.iter().try_fold(self.number(1), |all, term| {
            let power = limits::with_stack(|| self.power_by_term(radix, term))?;
            self.product(&all, &power)
        })
    }

    fn power_by_term(&mut self, radix: usize, exponent: &Quantity) -> Result<Quantity> {
        if radix == EULER
            && let Some(power) = self.undone_exponential(exponent)?
        {
            return Ok(power);
        }
        let mut units = self.radices[radix].exponents.clone();
        let count = units.len();
        units.extend((radix != EULER).then(|| self.number(1)));
        let Some(weights) = self.combination(exponent, &units)? else {
            return self.new_power(radix, exponent, false);
        };
        if let Some(at) = weights[..count].iter().position(|weight| !weight.is_integer()) {
            let finer = self.write(&units[at].scaled(&weights[at].denominator().recip()))?;
            let seed = Expr::call(Symbol::POWER, vec![self.radices[radix].expr.clone(), finer]);
            self.start_again(Seed::Value(seed))?;
            return self.new_power(radix, exponent, true);
        }
        let root = weights.get(count).map_or(Ok(self.number(1)), |own| self.root(radix, own))?;
        self.radices[radix].powers.clone().iter().zip(&weights).try_fold(root, |all, (own, n)| {
            let power = self.pow(own, n.to_i64().unwrap_or(i64::MAX))?;
            self.product(&all, &power)
        })
    }

    /// E^(p Log[w]) is w^p, E^ProductLog[x] is x/ProductLog[x], and E^(I x) is Cos[x] + I Sin[x].
    fn undone_exponential(&mut self, exponent: &Quantity) -> Result<Option<Quantity>> {
        if let Some(generator) = self.as_multiple(exponent).map(|own| &self.generators[own])
            && let Genesis::Call { head, args, .. } = &generator.genesis
            && let ("ProductLog", [x], Some(count)) =
                (head.system_name(), &args[..], exponent.scale.to_i64())
        {
            let power = self.formula("x/ProductLog[x]", &x.clone())?;
            return self.pow(&power, count).map(Some);
        }
        let special = |own: &RingGenerator| {
            matches!(own.genesis, Genesis::Logarithm(_) | Genesis::ImaginaryUnit)
        };
        let Some(found) = self.find_generator(exponent, special) else { return Ok(None) };
        let (factor, genesis) = (found.value.clone(), found.genesis.clone());
        let rest = self.quotient(exponent, &factor)?;
        if self.find_generator(&rest, special).is_some() {
            return Ok(None);
        }
        if let Genesis::Logarithm(radix) = genesis {
            return self.power_of_radix(radix, &rest).map(Some);
        }
        let [cosine, sine] = self.cosine_and_sine(&rest, false)?;
        self.sum([&cosine, &self.product(&factor, &sine)?]).map(Some)
    }

    fn new_power(&mut self, radix: usize, exponent: &Quantity, is_finer: bool) -> Result<Quantity> {
        let sign = if exponent.scale.is_negative() { -1 } else { 1 };
        let exponent = exponent.scaled(&sign.into());
        if radix == EULER {
            self.keep_hyperbolic_apart(&exponent)?;
        }
        let is_doubtful = is_finer || self.radices[radix].is_doubtful || !self.is_plain(&exponent);
        let genesis = Genesis::Power { radix, exponent: exponent.clone() };
        let power = self.generate(self.radices[radix].expr.clone(), genesis, None, is_doubtful)?;
        self.radices[radix].exponents.push(exponent);
        self.radices[radix].powers.push(power.clone());
        self.pow(&power, sign)
    }

    /// A rational power of a radix other than E.
    fn root(&mut self, radix: usize, exponent: &Rational) -> Result<Quantity> {
        let value = self.radices[radix].value.clone();
        let (above, below) = exponent.to_small().unwrap_or((i64::MAX, i64::MAX));
        let degree = self.radices[radix].root.as_ref().map_or(1, |(degree, _)| *degree);
        if below > ROOT_DEGREE || degree.lcm(&below) > ROOT_DEGREE {
            return Err(past_limit(format!("{ROOT_DEGREE} for the degree of a root")));
        }
        let (degree, root) = match self.radices[radix].root.clone() {
            _ if below == 1 => return self.pow(&value, above),
            _ if below == 2 && value.as_number() == Some(&Rational::MINUS_ONE) => {
                (2, self.imaginary_unit()?)
            }
            Some((degree, root)) if degree % below == 0 => (degree, root),
            Some(_) => {
                let finer = Expr::Number(Rational::new(1, degree.lcm(&below)));
                let seed = Expr::call(Symbol::POWER, vec![self.radices[radix].expr.clone(), finer]);
                self.start_again(Seed::Value(seed))?;
                return self.new_power(radix, &self.number(exponent.clone()), true);
            }
            None => (below, self.new_root(radix, below)?),
        };
        let whole = self.pow(&value, above.div_euclid(below))?;
        let rest = self.pow(&root, above.rem_euclid(below) * (degree / below))?;
        self.product(&whole, &rest)
    }

    /// The generator is the root times what makes its power a polynomial: r Sqrt[m/r], not Sqrt[m/r].
    fn new_root(&mut self, radix: usize, degree: i64) -> Result<Quantity> {
        let value = self.refreshed(&self.radices[radix].value)?;
        let (mut clearing, mut left) = (Powers::default(), Powers::default());
        for (&factor, exponent) in value.powers().iter() {
            clearing.multiply_by(factor, -exponent.div_euclid(degree));
            left.multiply_by(factor, exponent.rem_euclid(degree));
        }
        let power = value.numerator().times(self.expansion(left)?.numerator(), self.effort)?;
        let power =
            power.scaled(&Default::default(), &crate::multivariate::Whole::above(&value.scale))?;
        let multiplier = self.held(1.into(), Multivariate::one(), clearing)?;
        let is_doubtful = self.radices[radix].is_doubtful || !self.is_new_root(&value, degree)?;
        let genesis =
            Genesis::Root { radix, degree: degree as u32, multiplier: multiplier.clone() };
        let (expr, relation) = (self.radices[radix].expr.clone(), Some((degree as u32, power)));
        let generator = self.generate(expr, genesis, relation, is_doubtful)?;
        let root = self.quotient(&generator, &multiplier)?;
        self.radices[radix].root = Some((degree, root.clone()));
        Ok(root)
    }

    /// Kummer's criterion: for each prime p that divides the degree, no product of `value` with the
    /// radices that have a p-th root is a p-th power. A sine is such a root, of 1 - cos².
    fn is_new_root(&self, value: &Quantity, degree: i64) -> Result<bool> {
        if value.as_number().is_some() || !value.numerator().is_one() {
            return Ok(value.as_number().is_some());
        }
        let mut factors = Vec::new();
        for (place, factor) in self.factors.iter().enumerate() {
            let mut squares = self.angles.iter().flat_map(|it| &self.generators[it.sine].relation);
            let divides = |(_, square): &(_, Multivariate)| {
                matches!(square.exact_quotient(&factor.polynomial, self.effort), Ok(Some(_)))
            };
            factors.extend((!squares.any(divides)).then_some(place));
        }
        let is_prime = |number: &i64| (2..*number).all(|divisor| number % divisor != 0);
        Ok((2..=degree).filter(|prime| degree % prime == 0).filter(is_prime).all(|prime| {
            let has_root = |own: &&Radix| own.root.as_ref().is_some_and(|root| root.0 % prime == 0);
            let others = self.radices.iter().filter(has_root).map(|own| &own.value);
            let mut rows = Vec::<Vec<i64>>::new();
            for own in others.chain([value]) {
                let powers = self.in_current_factors(own.powers().clone());
                let mut row = factors.iter().map(|at| powers.exponent(at) % prime).collect_vec();
                for earlier in &rows {
                    let Some(pivot) = earlier.iter().position(|&entry| entry != 0) else {
                        continue;
                    };
                    let (a, b) = (earlier[pivot], row[pivot]);
                    row.iter_mut().zip(earlier).for_each(|(x, y)| *x = (*x * a - y * b) % prime);
                }
                rows.push(row);
            }
            rows.last().is_some_and(|row| row.iter().any(|&entry| entry != 0))
        }))
    }
}

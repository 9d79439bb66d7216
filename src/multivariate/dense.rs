//! Polynomials in one variable modulo a prime: the images of those in many.

use num_bigint::BigUint;

use super::{Effort, Multivariate, PowerProduct};
use crate::error::Result;
use crate::modular::Field;

/// The steps of one product modulo a prime.
pub const RESIDUE_STEPS: usize = 3;

/// Coefficients from the constant one up. The last is not zero.
#[derive(Clone, PartialEq)]
pub struct Dense {
    pub coefficients: Vec<u32>,
    pub field: Field,
}

/// A residue other than zero for each variable up to the last of `degrees`.
pub fn random_point(degrees: &PowerProduct, field: Field, random: &mut fastrand::Rng) -> Vec<u32> {
    let count = degrees.iter().last().map_or(0, |(variable, _)| variable + 1);
    (0..count).map(|_| random.u32(1..field.prime())).collect()
}

/// The same point each time, for a test whose failure costs only time.
pub fn generic_point(degrees: &PowerProduct) -> Vec<u32> {
    random_point(degrees, Field::GREATEST, &mut fastrand::Rng::with_seed(0))
}

impl Dense {
    pub fn new(mut coefficients: Vec<u32>, field: Field) -> Self {
        coefficients.truncate(coefficients.iter().rposition(|&c| c != 0).map_or(0, |at| at + 1));
        Self { coefficients, field }
    }

    /// What is left of `of` when all variables but one take their values at `point`.
    pub fn image(
        of: &Multivariate,
        variable: usize,
        point: &[u32],
        field: Field,
        effort: &Effort,
    ) -> Result<Self> {
        let (degrees, mut powers) = (of.degrees(), vec![Vec::new(); point.len()]);
        for (own, degree) in degrees.iter() {
            effort.spend(RESIDUE_STEPS * (of.len() + degree as usize))?;
            let next = |power: &u32| Some(field.mul(*power, point[own]));
            powers[own] = std::iter::successors(Some(1), next).take(degree as usize + 1).collect();
        }
        let mut coefficients = vec![0; degrees.exponent(variable) as usize + 1];
        for (monomial, number) in of.terms() {
            let others = monomial.iter().filter(|&(own, _)| own != variable);
            let value = others.fold(number.residue(field), |all, (own, n)| {
                field.mul(all, powers[own][n as usize])
            });
            let sum = &mut coefficients[monomial.exponent(variable) as usize];
            *sum = field.add(*sum, value);
        }
        Ok(Self::new(coefficients, field))
    }

    pub fn is_zero(&self) -> bool {
        self.coefficients.is_empty()
    }

    pub fn degree(&self) -> usize {
        self.coefficients.len().saturating_sub(1)
    }

    pub fn at(&self, point: u32) -> u32 {
        let field = self.field;
        self.coefficients.iter().rev().fold(0, |sum, &own| field.add(field.mul(sum, point), own))
    }

    pub fn scaled(mut self, factor: u32) -> Self {
        self.coefficients.iter_mut().for_each(|own| *own = self.field.mul(*own, factor));
        self
    }

    /// Adds a multiple of `other`.
    pub fn add_multiple(&mut self, other: &Self, factor: u32) {
        let (field, mut sum) = (self.field, std::mem::take(&mut self.coefficients));
        sum.resize(sum.len().max(other.coefficients.len()), 0);
        for (own, &theirs) in sum.iter_mut().zip(&other.coefficients) {
            *own = field.add(*own, field.mul(theirs, factor));
        }
        *self = Self::new(sum, field);
    }

    /// The product with the variable minus `root`.
    pub fn with_root(&self, root: u32) -> Self {
        let mut product = Self::new([&[0], &self.coefficients[..]].concat(), self.field);
        product.add_multiple(self, self.field.neg(root));
        product
    }

    pub fn times(&self, other: &Self) -> Self {
        let (field, mut product) = (self.field, vec![0; self.coefficients.len() + other.degree()]);
        for (at, &own) in self.coefficients.iter().enumerate() {
            for (sum, &theirs) in product[at..].iter_mut().zip(&other.coefficients) {
                *sum = field.add(*sum, field.mul(own, theirs));
            }
        }
        Self::new(product, field)
    }

    /// The remainder of a power by `modulus`.
    pub fn pow(&self, exponent: &BigUint, modulus: &Self, effort: &Effort) -> Result<Self> {
        (0..exponent.bits()).rev().try_fold(Self::new(vec![1], self.field), |power, bit| {
            let square = power.times(&power);
            let next = if exponent.bit(bit) { square.times(self) } else { square };
            Ok(next.divided(modulus, effort)?.1)
        })
    }

    pub fn derivative(&self) -> Self {
        let terms = self.coefficients.iter().zip(0..).skip(1);
        Self::new(terms.map(|(&own, power)| self.field.mul(own, power)).collect(), self.field)
    }

    pub fn monic(self) -> Self {
        let inverse = self.coefficients.last().map_or(1, |&leading| self.field.div(1, leading));
        self.scaled(inverse)
    }

    /// Quotient and remainder by a polynomial other than zero.
    pub fn divided(self, divisor: &Self, effort: &Effort) -> Result<(Self, Self)> {
        let (field, degree, mut digits) = (self.field, divisor.degree(), self.coefficients);
        effort.spend(RESIDUE_STEPS * (16 + digits.len().saturating_sub(degree) * degree))?;
        let leading = divisor.coefficients[degree];
        let inverse = if leading == 1 { 1 } else { field.div(1, leading) };
        for top in (degree..digits.len()).rev() {
            digits[top] = field.mul(digits[top], inverse);
            let multiple = field.neg(digits[top]);
            for (digit, &own) in digits[top - degree..top].iter_mut().zip(&divisor.coefficients) {
                *digit = field.add(*digit, field.mul(multiple, own));
            }
        }
        let quotient = digits.split_off(degree.min(digits.len()));
        Ok((Self::new(quotient, field), Self::new(digits, field)))
    }

    /// It is monic.
    pub fn gcd(mut self, mut other: Self, effort: &Effort) -> Result<Self> {
        while !other.is_zero() {
            let remainder = self.divided(&other, effort)?.1;
            (self, other) = (other, remainder);
        }
        Ok(self.monic())
    }
}

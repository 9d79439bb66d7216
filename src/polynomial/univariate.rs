//! Polynomials in one variable over the rationals.

use itertools::{EitherOrBoth, Itertools};

use crate::expr::Expr;
use crate::rational::Rational;

/// Coefficients from the constant one up. The last is not zero.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Univariate(Vec<Rational>);

impl Univariate {
    pub fn new(mut coefficients: Vec<Rational>) -> Self {
        while coefficients.last().is_some_and(Rational::is_zero) {
            coefficients.pop();
        }
        Self(coefficients)
    }

    pub fn one() -> Self {
        Self(vec![Rational::ONE])
    }

    /// The variable minus `root`.
    pub fn linear(root: i64) -> Self {
        Self(vec![(-root).into(), Rational::ONE])
    }

    pub fn coefficients(&self) -> &[Rational] {
        &self.0
    }

    pub fn is_constant(&self) -> bool {
        self.0.len() <= 1
    }

    pub fn leading(&self) -> Rational {
        self.0.last().cloned().unwrap_or(Rational::ZERO)
    }

    pub fn at(&self, value: &Rational) -> Rational {
        self.0.iter().rev().fold(Rational::ZERO, |sum, own| &(&sum * value) + own)
    }

    pub fn plus(&self, other: &Self) -> Self {
        let sum = self.0.iter().zip_longest(&other.0).map(|pair| match pair {
            EitherOrBoth::Both(a, b) => a + b,
            EitherOrBoth::Left(only) | EitherOrBoth::Right(only) => only.clone(),
        });
        Self::new(sum.collect())
    }

    pub fn scaled(&self, factor: &Rational) -> Self {
        Self::new(self.0.iter().map(|coefficient| coefficient * factor).collect())
    }

    pub fn times(&self, other: &Self) -> Self {
        if let ([number], any) | (any, [number]) = (&self.0[..], &other.0[..])
            && number.is_one()
        {
            return Self(any.to_vec());
        }
        let mut product = vec![Rational::ZERO; self.0.len() + other.0.len()];
        for (i, a) in self.0.iter().enumerate() {
            for (j, b) in other.0.iter().enumerate() {
                product[i + j] += &(a * b);
            }
        }
        Self::new(product)
    }

    /// Quotient and remainder by a monic polynomial.
    pub fn divided(&self, monic: &Self) -> (Self, Self) {
        let degree = monic.0.len() - 1;
        let mut digits = self.0.clone();
        for top in (degree..digits.len()).rev() {
            let multiple = -&digits[top];
            for (digit, coefficient) in digits[top - degree..top].iter_mut().zip(&monic.0) {
                *digit += &(&multiple * coefficient);
            }
        }
        let quotient = digits.split_off(degree.min(digits.len()));
        (Self::new(quotient), Self::new(digits))
    }

    /// Divides by the variable minus `root` while that is exact, at most `most` times.
    /// Gives the number of times.
    pub fn remove_root(&mut self, root: i64, most: u32) -> u32 {
        let value = Rational::from(root);
        for count in 0..most {
            if !self.at(&value).is_zero() {
                return count;
            }
            *self = self.divided(&Self::linear(root)).0;
        }
        most
    }

    pub fn monic(&self) -> Self {
        self.scaled(&self.leading().recip())
    }

    /// The monic greatest common divisor with a monic polynomial.
    pub fn gcd(&self, monic: &Self) -> Self {
        let (mut divisor, mut remainder) = (monic.clone(), self.divided(monic).1);
        while !remainder.0.is_empty() {
            let next = remainder.monic();
            remainder = divisor.divided(&next).1;
            divisor = next;
        }
        divisor
    }

    /// The number that leaves coprime integer coefficients, the leading one positive.
    pub fn content(&self) -> Rational {
        &self.leading() * &Rational::gcd(self.monic().0.iter())
    }

    /// The terms, from the highest power down.
    pub fn to_expr(&self, variable: &Expr) -> Expr {
        let terms = self.0.iter().enumerate().rev().filter(|(_, number)| !number.is_zero());
        let terms = terms.map(|(exponent, number)| {
            let number = (!number.is_one()).then(|| Expr::Number(number.clone()));
            let power = (exponent > 0).then(|| variable.clone().power(exponent as i64));
            Expr::product(number.into_iter().chain(power).collect())
        });
        Expr::sum(terms.collect())
    }
}

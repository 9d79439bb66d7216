//! The field of coefficients: rational numbers, and rational functions of a symbolic dimension.

use std::borrow::Cow;
use std::sync::Arc;

use super::rational_function::RationalFunction;
use crate::error::Result;
use crate::expr::Expr;
use crate::limits::{self, Budget};
use crate::rational::Rational;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Coefficient {
    Number(Rational),
    /// Never a constant.
    Function(Arc<RationalFunction>),
}

use Coefficient::{Function, Number};

impl Coefficient {
    /// The variable of the rational functions.
    pub fn variable() -> Self {
        RationalFunction::variable().into()
    }

    pub fn as_number(&self) -> Option<&Rational> {
        match self {
            Number(number) => Some(number),
            Function(_) => None,
        }
    }

    pub fn is_zero(&self) -> bool {
        self.as_number().is_some_and(Rational::is_zero)
    }

    fn as_function(&self) -> Cow<'_, RationalFunction> {
        match self {
            Number(number) => Cow::Owned(RationalFunction::constant(number.clone())),
            Function(function) => Cow::Borrowed(function),
        }
    }

    pub fn plus(&self, other: &Self) -> Self {
        match (self, other) {
            (Number(a), Number(b)) => Number(a + b),
            (any, zero) | (zero, any) if zero.is_zero() => any.clone(),
            _ => self.as_function().plus(&other.as_function()).into(),
        }
    }

    pub fn times(&self, other: &Self) -> Self {
        match (self, other) {
            (any, Number(number)) | (Number(number), any) => any.scaled(number),
            (Function(a), Function(b)) => a.times(b).into(),
        }
    }

    pub fn scaled(&self, factor: &Rational) -> Self {
        match self {
            _ if factor.is_one() => self.clone(),
            Number(number) => Number(number * factor),
            Function(function) => function.scaled(factor).into(),
        }
    }

    pub fn negated(&self) -> Self {
        self.scaled(&Rational::MINUS_ONE)
    }

    /// The reciprocal of a coefficient other than zero.
    pub fn recip(&self) -> Self {
        match self {
            Number(number) => Number(number.recip()),
            Function(function) => function.recip().into(),
        }
    }

    /// A power that is not negative.
    pub fn pow(&self, exponent: i64, budget: &Budget) -> Result<Self> {
        if exponent == 0 {
            return Ok(1.into());
        }
        let half = self.pow(exponent / 2, budget)?;
        budget.spend(half.weight())?;
        let square = half.times(&half);
        let power = if exponent % 2 == 1 { square.times(self) } else { square };
        power.check_size()?;
        Ok(power)
    }

    /// Roughly the cost of one operation, in operations on small numbers.
    pub fn weight(&self) -> usize {
        match self {
            Number(number) => number.weight(),
            Function(function) => function.weight(),
        }
    }

    pub fn check_size(&self) -> Result<()> {
        match self {
            Number(number) => limits::check_number(number),
            Function(function) => function.check_size(),
        }
    }

    /// The value at one value of the variable, unless that is a pole.
    pub fn at(&self, value: &Rational) -> Option<Rational> {
        match self {
            Number(number) => Some(number.clone()),
            Function(function) => function.at(value),
        }
    }

    /// The same for all multiples of it by a number.
    pub fn monic(&self) -> Self {
        match self {
            Number(_) => 1.into(),
            Function(function) => function.monic().into(),
        }
    }

    /// The monic denominator, as a polynomial in the variable.
    pub fn denominator(&self) -> Self {
        self.as_function().denominator().into()
    }

    /// The degrees of numerator and denominator, added.
    pub fn degree(&self) -> usize {
        self.as_function().degree()
    }

    /// Numbers, and what they multiply: powers of the variable, and at most one proper fraction.
    pub fn parts(&self) -> Vec<(Rational, Self)> {
        match self {
            Number(number) => vec![(number.clone(), 1.into())],
            Function(function) => function.parts().map(|(n, unit)| (n, unit.into())).collect(),
        }
    }

    /// A number, and the other factors written in `variable`.
    pub fn factors(&self, variable: &Expr) -> (Rational, Vec<Expr>) {
        match self {
            Number(number) => (number.clone(), Vec::new()),
            Function(function) => function.factors(variable),
        }
    }
}

impl From<i64> for Coefficient {
    fn from(value: i64) -> Self {
        Number(value.into())
    }
}

impl From<Rational> for Coefficient {
    fn from(value: Rational) -> Self {
        Number(value)
    }
}

impl From<RationalFunction> for Coefficient {
    fn from(function: RationalFunction) -> Self {
        function.as_constant().map_or_else(|| Function(Arc::new(function)), Number)
    }
}

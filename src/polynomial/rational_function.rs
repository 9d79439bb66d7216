//! Rational functions of a symbolic dimension, in lowest terms.
//!
//! Denominators are nearly always powers of d, d - 1 and d - 2. Keeping small integer roots apart
//! avoids Euclid's algorithm, and lets results show those factors.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use super::univariate::Univariate;
use crate::error::Result;
use crate::expr::Expr;
use crate::limits;
use crate::rational::Rational;

pub const SMALL_ROOTS: RangeInclusive<i64> = -16..=16;

/// The order of the zero at each small root.
type Roots = BTreeMap<i64, u32>;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct RationalFunction {
    numerator: Univariate,
    poles: Roots,
    /// The rest of the denominator: monic, and without small roots.
    rest: Univariate,
}

fn remove_small_roots(polynomial: &mut Univariate) -> Roots {
    let orders = SMALL_ROOTS.map(|root| (root, polynomial.remove_root(root, u32::MAX)));
    orders.filter(|&(_, order)| order > 0).collect()
}

fn with_roots(polynomial: Univariate, roots: impl Iterator<Item = (i64, u32)>) -> Univariate {
    let each = roots.flat_map(|(root, order)| (0..order).map(move |_| root));
    each.fold(polynomial, |product, root| product.times(&Univariate::linear(root)))
}

impl RationalFunction {
    fn reduced(mut numerator: Univariate, mut poles: Roots, mut rest: Univariate) -> Self {
        poles.retain(|&root, order| {
            *order -= numerator.remove_root(root, *order);
            *order > 0
        });
        if !rest.is_constant() {
            let common = numerator.gcd(&rest);
            (numerator, rest) = (numerator.divided(&common).0, rest.divided(&common).0);
        }
        Self { numerator, poles, rest }
    }

    pub fn constant(number: Rational) -> Self {
        Self::reduced(Univariate::new(vec![number]), Roots::new(), Univariate::one())
    }

    pub fn variable() -> Self {
        Self::reduced(Univariate::linear(0), Roots::new(), Univariate::one())
    }

    pub fn as_constant(&self) -> Option<Rational> {
        let whole = self.poles.is_empty() && self.rest.is_constant();
        let zero = self.numerator.coefficients().is_empty();
        (zero || whole && self.numerator.is_constant()).then(|| self.numerator.leading())
    }

    pub fn plus(&self, other: &Self) -> Self {
        let mut poles = self.poles.clone();
        for (&root, &order) in &other.poles {
            poles.entry(root).and_modify(|own| *own = order.max(*own)).or_insert(order);
        }
        let raised = |term: &Self, by: &Self| {
            let missing = |(&root, order)| (root, order - term.poles.get(&root).unwrap_or(&0));
            with_roots(term.numerator.times(&by.rest), poles.iter().map(missing))
        };
        let numerator = raised(self, other).plus(&raised(other, self));
        Self::reduced(numerator, poles, self.rest.times(&other.rest))
    }

    pub fn times(&self, other: &Self) -> Self {
        let mut poles = self.poles.clone();
        for (&root, &order) in &other.poles {
            *poles.entry(root).or_default() += order;
        }
        Self::reduced(self.numerator.times(&other.numerator), poles, self.rest.times(&other.rest))
    }

    pub fn scaled(&self, factor: &Rational) -> Self {
        Self { numerator: self.numerator.scaled(factor), ..self.clone() }
    }

    pub fn monic(&self) -> Self {
        Self { numerator: self.numerator.monic(), ..self.clone() }
    }

    pub fn recip(&self) -> Self {
        let scaled = self.rest.scaled(&self.numerator.leading().recip());
        let numerator = with_roots(scaled, self.poles.iter().map(|(&root, &order)| (root, order)));
        let mut rest = self.numerator.monic();
        Self { numerator, poles: remove_small_roots(&mut rest), rest }
    }

    fn below(&self) -> Univariate {
        with_roots(self.rest.clone(), self.poles.iter().map(|(&root, &order)| (root, order)))
    }

    fn polynomial(numerator: Univariate) -> Self {
        Self { numerator, poles: Roots::new(), rest: Univariate::one() }
    }

    pub fn denominator(&self) -> Self {
        Self::polynomial(self.below())
    }

    pub fn degree(&self) -> usize {
        (self.numerator.coefficients().len() + self.below().coefficients().len()).saturating_sub(2)
    }

    /// The terms of the polynomial part, and the rest, each as a number times something monic.
    pub fn parts(&self) -> impl Iterator<Item = (Rational, Self)> {
        let (whole, rest) = self.numerator.divided(&self.below());
        let power = |(degree, number): (usize, &Rational)| {
            let power = with_roots(Univariate::one(), [(0, degree as u32)].into_iter());
            (number.clone(), Self::polynomial(power))
        };
        let mut parts: Vec<_> = whole.coefficients().iter().enumerate().map(power).collect();
        if !rest.coefficients().is_empty() {
            parts.push((rest.leading(), Self { numerator: rest.monic(), ..self.clone() }));
        }
        parts.into_iter().filter(|(number, _)| !number.is_zero())
    }

    pub fn at(&self, value: &Rational) -> Option<Rational> {
        let poles = self.poles.iter().map(|(&root, &order)| (value - &root.into()).pow(order));
        let below = poles.fold(self.rest.at(value), |product, factor| &product * &factor);
        (!below.is_zero()).then(|| &self.numerator.at(value) / &below)
    }

    fn numbers(&self) -> impl Iterator<Item = &Rational> {
        self.numerator.coefficients().iter().chain(self.rest.coefficients())
    }

    pub fn weight(&self) -> usize {
        self.numbers().map(Rational::weight).sum::<usize>() * self.rest.coefficients().len()
    }

    pub fn check_size(&self) -> Result<()> {
        let degree = |polynomial: &Univariate| polynomial.coefficients().len() - 1;
        let denominator = self.poles.values().sum::<u32>() as usize + degree(&self.rest);
        let bits = self.numbers().map(Rational::bits).max().unwrap_or(0);
        limits::check_dimension_function(
            degree(&self.numerator).max(denominator),
            degree(&self.rest),
            bits,
        )
    }

    /// A number, and powers of polynomials with integer coefficients.
    pub fn factors(&self, variable: &Expr) -> (Rational, Vec<Expr>) {
        let mut numerator = self.numerator.clone();
        let zeros = remove_small_roots(&mut numerator);
        let mut number = Rational::ONE;
        let mut factors = Vec::new();
        for (roots, rest, sign) in [(&zeros, &numerator, 1), (&self.poles, &self.rest, -1)] {
            factors.extend(roots.iter().map(|(&root, &order)| {
                Univariate::linear(root).to_expr(variable).power(sign * i64::from(order))
            }));
            let content = rest.content();
            if !rest.is_constant() {
                factors.push(rest.scaled(&content.recip()).to_expr(variable).power(sign));
            }
            number = if sign == 1 { &number * &content } else { &number / &content };
        }
        (number, factors)
    }
}

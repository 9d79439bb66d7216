//! One term of a polynomial.

use super::{Atom, Coefficient, Invariant, Powers, Product};
use crate::error::Result;
use crate::limits::{self, Budget};

/// A product of invariants, and of the other scalars that multiply them.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Monomial {
    pub invariants: Product,
    pub scalars: Powers<Atom>,
}

impl Monomial {
    pub fn is_one(&self) -> bool {
        self.invariants.is_one() && self.scalars.is_one()
    }

    /// The power of each invariant and of each atom, alone.
    pub fn powers(&self) -> impl Iterator<Item = Self> {
        let invariants = self.invariants.iter().map(|(invariant, exponent)| {
            let mut power = Self::default();
            power.invariants.multiply_by(invariant.clone(), exponent);
            power
        });
        invariants.chain(self.scalars.iter().map(|(atom, exponent)| {
            let mut power = Self::default();
            power.scalars.multiply_by(atom.clone(), exponent);
            power
        }))
    }
}

impl From<Product> for Monomial {
    fn from(invariants: Product) -> Self {
        Self { invariants, scalars: Powers::default() }
    }
}

/// A monomial with its coefficient.
#[derive(Clone, Debug)]
pub struct Term {
    pub monomial: Monomial,
    pub coefficient: Coefficient,
}

impl Term {
    pub fn one() -> Self {
        Coefficient::from(1).into()
    }

    pub fn negate_if(&mut self, negative: bool) {
        if negative {
            self.coefficient = self.coefficient.negated();
        }
    }

    pub fn multiply_atom(&mut self, atom: &Atom, exponent: i64) {
        let scalars = &mut self.monomial.scalars;
        scalars.multiply_by(atom.clone(), exponent);
        if let Some(square_is_negative) = atom.square_is_negative() {
            let squares = scalars.exponent(atom).div_euclid(2);
            scalars.multiply_by(atom.clone(), -2 * squares);
            self.negate_if(square_is_negative && squares % 2 != 0);
        }
    }

    pub fn multiply(&mut self, monomial: &Monomial, coefficient: &Coefficient) {
        self.coefficient = self.coefficient.times(coefficient);
        self.monomial.invariants.multiply(&monomial.invariants);
        for (atom, exponent) in monomial.scalars.iter() {
            self.multiply_atom(atom, exponent);
        }
    }

    /// The reciprocal of a term other than zero. Its invariants get negative exponents.
    pub fn recip(&self) -> Result<Self> {
        let mut reciprocal = Term::from(self.coefficient.recip());
        for (invariant, exponent) in self.monomial.invariants.iter() {
            reciprocal.monomial.invariants.multiply_by(invariant.clone(), -exponent);
        }
        for (atom, exponent) in self.monomial.scalars.iter() {
            reciprocal.multiply_atom(atom, -exponent);
        }
        reciprocal.coefficient.check_size().map(|()| reciprocal)
    }

    /// A power that is not negative.
    pub fn pow(&self, exponent: i64, budget: &Budget) -> Result<Self> {
        let mut power = Term::from(self.coefficient.pow(exponent, budget)?);
        for (invariant, own) in self.monomial.invariants.iter() {
            power
                .monomial
                .invariants
                .multiply_by(invariant.clone(), limits::exponent(own, exponent)?);
        }
        for (atom, own) in self.monomial.scalars.iter() {
            power.multiply_atom(atom, limits::exponent(own, exponent)?);
        }
        Ok(power)
    }
}

impl From<Coefficient> for Term {
    fn from(coefficient: Coefficient) -> Self {
        Self { monomial: Monomial::default(), coefficient }
    }
}

impl From<i64> for Term {
    fn from(number: i64) -> Self {
        Coefficient::from(number).into()
    }
}

impl From<Product> for Term {
    fn from(product: Product) -> Self {
        Self { monomial: product.into(), coefficient: 1.into() }
    }
}

impl From<Invariant> for Term {
    fn from(invariant: Invariant) -> Self {
        Product::from(invariant).into()
    }
}

impl From<Atom> for Term {
    fn from(atom: Atom) -> Self {
        let mut term = Self::one();
        term.multiply_atom(&atom, 1);
        term
    }
}

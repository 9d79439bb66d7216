//! Powers whose exponents are not integers, by the laws that hold for all complex values:
//! b^p b^q = b^(p + q); (c b)^p = c^p b^p if c is positive; and (b^q)^p = b^(q p) if p is an
//! integer, if 0 < q < 1, or if b is positive and q is real.
//!
//! A *merged* term has one such power of each base, and the constant part of its exponent lies in
//! [0, 1). So (1 + x)^(3/2) is Sqrt[1 + x] + x Sqrt[1 + x], and 1/Sqrt[2] is Sqrt[2]/2. For the base -1
//! it lies in [0, 1/2), since `I` takes the rest.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::{Algebra, as_power, as_sum, value_of};
use crate::error::{Error, ErrorKind, Result};
use crate::expr::{Expr, Symbol};
use crate::limits;
use crate::polynomial::{Atom, Coefficient, Enclosed, Monomial, Polynomial, Structure, Term};
use crate::rational::Rational;
use crate::tensor::number::prime_powers;

pub fn constant(number: Rational) -> Polynomial {
    Polynomial::of(Coefficient::from(number))
}

fn constant_part(exponent: &Polynomial) -> Rational {
    let plain = exponent.iter().filter(|(monomial, _)| monomial.is_one());
    let mut parts = plain.flat_map(|(_, coefficient)| coefficient.parts());
    parts.find(|(_, unit)| unit.as_number().is_some()).map_or(Rational::ZERO, |(number, _)| number)
}

fn is_positive(base: &Expr) -> bool {
    match base {
        Expr::Number(number) => !number.is_negative(),
        _ => base.as_symbol().is_some_and(|name| matches!(name.system_name(), "Pi" | "E")),
    }
}

/// Whether the power has `I` as a factor.
fn is_imaginary(base: &Expr, fraction: &Rational) -> bool {
    base.as_integer() == Some(-1) && *fraction >= Rational::new(1, 2)
}

fn is_merged(monomial: &Monomial) -> bool {
    let is_proper = |(atom, count)| match as_power(atom) {
        Some((base, exponent)) => {
            let part = constant_part(exponent);
            count == 1 && part.floor().is_zero() && !is_imaginary(base, &part)
        }
        None => count < 0 || as_sum(atom).is_none(),
    };
    monomial.scalars.iter().all(is_proper)
        && monomial.scalars.bases().filter_map(as_power).map(|(base, _)| base).all_unique()
}

impl Algebra<'_> {
    /// `base^exponent` just as it stands.
    pub(super) fn power(&self, base: &Enclosed, exponent: Polynomial) -> Result<Term> {
        if exponent.is_zero() {
            return Ok(Term::one());
        }
        let written = self.write(exponent.clone())?;
        let expr = if base.as_symbol().map(Symbol::system_name) == Some("E")
            && self.context.spells_exp()
        {
            Expr::call(Symbol::new("Exp"), vec![written])
        } else {
            Expr::call(Symbol::POWER, vec![(**base).clone(), written])
        };
        let power = Enclosed::with_structure(expr, Structure::Power(base.clone(), exponent));
        self.budget.spend(power.nodes() / 16)?;
        Ok(Atom::Opaque(power).into())
    }

    /// `base^exponent`, with the positive factors of the base apart.
    pub(super) fn raised(&self, base: Polynomial, exponent: &Polynomial) -> Result<Polynomial> {
        if base.is_zero() {
            return match exponent.as_number() {
                Some(number) if number.is_negative() => Err(Error::new(
                    ErrorKind::Undefined,
                    "division by zero: this base simplifies to 0",
                )),
                Some(_) => Ok(base),
                None => {
                    let args = vec![0.into(), self.write(exponent.clone())?];
                    Ok(Polynomial::of(Atom::opaque(Expr::call(Symbol::POWER, args))))
                }
            };
        }
        let mut product = Term::one();
        for (base, multiple) in self.bases(base)? {
            let power = self.power(&base, exponent.times(&constant(multiple), &self.budget)?)?;
            product.multiply(&power.monomial, &power.coefficient);
        }
        Ok(Polynomial::of(product))
    }

    /// Brackets b and numbers q such that `base^p` is the product of the `b^(q p)`, for every p.
    fn bases(&self, base: Polynomial) -> Result<Vec<(Enclosed, Rational)>> {
        let Some(Term { mut monomial, mut coefficient }) = base.as_term() else {
            return Ok(vec![(self.bracket(base)?, Rational::ONE)]);
        };
        let mut bases = Vec::new();
        if let Some(number) = coefficient.as_number() {
            for (prime, count) in prime_powers(number, &self.budget)? {
                bases.push((self.bracket(constant(prime))?, count.into()));
            }
            coefficient = if number.is_negative() { -1 } else { 1 }.into();
        }
        let as_root = |atom: &Atom| {
            as_power(atom).and_then(|(base, exponent)| Some((base.clone(), exponent.as_number()?)))
        };
        let positive = monomial.scalars.take(|atom| match atom {
            Atom::Symbol(symbol) => is_positive(&(*symbol).into()),
            _ => as_root(atom).is_some_and(|(base, _)| is_positive(&base)),
        });
        for (atom, count) in positive.iter() {
            bases.push(match as_root(atom) {
                Some((base, exponent)) => (base, &exponent * &count.into()),
                None => (self.bracket(Polynomial::of(atom.clone()))?, count.into()),
            });
        }
        let is_bare = coefficient == 1.into() && monomial.invariants.is_one();
        let lone = monomial.scalars.as_single().filter(|_| is_bare);
        if let Some(root) = lone.and_then(as_root).filter(|(_, q)| q.floor().is_zero()) {
            bases.push(root);
        } else if lone == Some(&Atom::ImaginaryUnit) {
            bases.push((self.bracket(constant(Rational::MINUS_ONE))?, Rational::new(1, 2)));
        } else if !(is_bare && monomial.is_one()) {
            let rest = Polynomial::of(Term { monomial, coefficient });
            bases.push((self.bracket(rest)?, Rational::ONE));
        }
        Ok(bases)
    }

    /// Merges the powers of every term, and expands the sums that have come up from a denominator.
    pub(super) fn with_merged_powers(&self, mut sum: Polynomial) -> Result<Polynomial> {
        loop {
            let unmerged = sum.take_terms(|monomial| !is_merged(monomial));
            if unmerged.is_empty() {
                return Ok(sum);
            }
            for term in unmerged {
                sum.add(limits::with_stack(|| self.merge_outermost(term))?)?;
            }
        }
    }

    /// What comes out of a base may itself be unmerged.
    fn merge_outermost(&self, mut term: Term) -> Result<Polynomial> {
        let (mut exponents, mut factors) = (BTreeMap::<_, Polynomial>::new(), Vec::new());
        let scalars = std::mem::take(&mut term.monomial.scalars);
        for (atom, count) in scalars.iter() {
            if let Some((base, exponent)) = as_power(atom) {
                let count = Coefficient::from(count).into();
                exponents.entry(base).or_default().add_multiple(exponent, &count)?;
            } else if let Some(sum) = as_sum(atom).filter(|_| count > 0) {
                factors.push(sum.pow(count, &self.budget)?);
            } else {
                term.multiply_atom(atom, count);
            }
        }
        for (base, exponent) in exponents {
            let mut exponent = self.normal(exponent)?;
            let part = constant_part(&exponent);
            let whole = part.floor();
            let count = limits::exponent(1, whole.to_i64().unwrap_or(i64::MAX))?;
            let is_imaginary = is_imaginary(base, &(&part - &whole));
            let removed = if is_imaginary { &whole + &Rational::new(1, 2) } else { whole };
            exponent.add(constant(-&removed))?;
            term.multiply_atom(&Atom::ImaginaryUnit, is_imaginary.into());
            factors.push(Polynomial::of(self.power(base, exponent)?));
            factors.push(match count {
                ..0 => self.reciprocal(value_of(base))?.pow(-count, &self.budget)?,
                _ => value_of(base).pow(count, &self.budget)?,
            });
        }
        factors.iter().try_fold(Polynomial::of(term), |product, factor| {
            self.budget.spend(product.len().max(factor.len()))?;
            product.times(factor, &self.budget)
        })
    }
}

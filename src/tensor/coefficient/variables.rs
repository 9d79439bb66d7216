//! Numbers the unknowns of some terms, so that their sums become polynomials in variables.
//!
//! Beside `Sqrt[x]`, x is the square of a variable. `E^(2 x - y)` is a monomial in `E^x` and `E^y`.

use std::collections::{BTreeMap, BTreeSet};

use num_integer::Integer;

use super::radical::constant;
use super::{Algebra, as_power, as_sum, no_unique_form, value_of};
use crate::error::Result;
use crate::expr::Expr;
use crate::limits;
use crate::polynomial::{Atom, Enclosed, Invariant, Monomial, Polynomial, Sparse, Term};
use crate::rational::Rational;

/// A factor that arithmetic takes as independent of the others.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Unknown {
    Invariant(Invariant),
    Atom(Atom),
    /// A base, and one term of an exponent without its number.
    Power(Enclosed, Enclosed),
}

impl Unknown {
    /// The unknown that `value` is, if it is one.
    fn of(value: &Polynomial) -> Option<Self> {
        let Monomial { invariants, scalars } =
            value.as_term().filter(|term| term.coefficient == 1.into())?.monomial;
        match (invariants.as_single(), scalars.as_single()) {
            (Some(invariant), _) if scalars.is_one() => Some(Self::Invariant(invariant.clone())),
            (_, Some(atom)) if invariants.is_one() && as_power(atom).is_none() => {
                Some(Self::Atom(atom.clone()))
            }
            _ => None,
        }
    }
}

pub type Unknowns = BTreeMap<Unknown, Rational>;

impl Algebra<'_> {
    /// A monomial as powers of unknowns, and a factor of the ground field. Sums in its denominator
    /// are left out.
    pub(super) fn unknowns(&self, monomial: &Monomial) -> Result<(Unknowns, Term)> {
        let (mut unknowns, mut ground) = (Unknowns::new(), Term::one());
        let mut add = |unknown, exponent: Rational| {
            *unknowns.entry(unknown).or_insert(Rational::ZERO) += &exponent;
        };
        for (invariant, count) in monomial.invariants.iter() {
            add(Unknown::Invariant(invariant.clone()), count.into());
        }
        for (atom, count) in monomial.scalars.iter().filter(|(atom, _)| as_sum(atom).is_none()) {
            let Some((base, exponent)) = as_power(atom) else {
                match atom {
                    Atom::ImaginaryUnit => ground.multiply_atom(atom, count),
                    _ => add(Unknown::Atom(atom.clone()), count.into()),
                }
                continue;
            };
            for (monomial, coefficient) in exponent.iter() {
                for (number, coefficient) in coefficient.parts() {
                    let unit = Polynomial::of(Term { monomial: monomial.clone(), coefficient });
                    let (is_root, number) = (unit.as_number().is_some(), &number * &count.into());
                    if is_root && matches!(&**base, Expr::Number(base) if !base.is_negative()) {
                        let root = self.power(base, constant(number))?;
                        ground.multiply(&root.monomial, &root.coefficient);
                    } else if let Some(unknown) = Unknown::of(value_of(base)).filter(|_| is_root) {
                        add(unknown, number);
                    } else {
                        add(Unknown::Power(base.clone(), self.bracket(unit)?), number);
                    }
                }
            }
        }
        Ok((unknowns, ground))
    }

    /// Adds the unknowns of `sum` to `found`, and those that its roots give when multiplied.
    pub(super) fn gather(&self, sum: &Polynomial, found: &mut BTreeSet<Unknown>) -> Result<()> {
        for (monomial, _) in sum.iter() {
            for unknown in self.unknowns(monomial)?.0.into_keys() {
                if found.insert(unknown.clone())
                    && let Unknown::Power(base, unit) = &unknown
                    && unit.as_integer().is_some()
                {
                    limits::with_stack(|| self.gather(value_of(base), found))?;
                }
            }
        }
        Ok(())
    }
}

/// Each variable is a root of an unknown, of this degree.
pub struct Variables<'a> {
    algebra: &'a Algebra<'a>,
    variables: Vec<(Unknown, i64)>,
}

impl<'a> Variables<'a> {
    pub fn new<'b>(
        algebra: &'a Algebra<'a>,
        sums: impl Iterator<Item = &'b Polynomial>,
    ) -> Result<Self> {
        let mut degrees = BTreeMap::new();
        for (monomial, _) in sums.flat_map(Polynomial::iter) {
            for (unknown, exponent) in algebra.unknowns(monomial)?.0 {
                let own = exponent.denominator().to_i64().ok_or_else(no_unique_form)?;
                let degree: &mut i64 = degrees.entry(unknown).or_insert(1);
                *degree = limits::exponent(*degree / degree.gcd(&own), own)?;
            }
        }
        Ok(Self { algebra, variables: degrees.into_iter().collect() })
    }

    /// Whether a variable is no power of something else.
    pub fn is_plain(&self, variable: usize) -> bool {
        matches!(self.variables[variable], (Unknown::Atom(_) | Unknown::Invariant(_), 1))
    }

    /// Exponents may be negative.
    pub fn sparse(&self, sum: &Polynomial) -> Result<Sparse> {
        let (mut sparse, count) = (Sparse::default(), self.variables.len());
        self.algebra.budget.spend(sum.len() * (1 + count * count / 64))?;
        for (monomial, coefficient) in sum.iter() {
            let (unknowns, mut ground) = self.algebra.unknowns(monomial)?;
            let exponent = |(unknown, degree): &(Unknown, i64)| {
                let exponent = unknowns.get(unknown).unwrap_or(&Rational::ZERO) * &(*degree).into();
                limits::exponent(1, exponent.to_i64().unwrap_or(i64::MAX))
            };
            ground.coefficient = ground.coefficient.times(coefficient);
            let exponents = self.variables.iter().map(exponent).collect::<Result<_>>()?;
            sparse.push(exponents, Polynomial::of(ground))?;
        }
        Ok(sparse)
    }

    pub fn polynomial(&self, sparse: &Sparse) -> Result<Polynomial> {
        let mut sum = Polynomial::default();
        for (exponents, ground) in sparse.iter() {
            let mut term = Term::one();
            for ((unknown, degree), &exponent) in self.variables.iter().zip(exponents) {
                if exponent != 0 {
                    let power = self.power(unknown, Rational::new(exponent, *degree))?;
                    term.multiply(&power.monomial, &power.coefficient);
                }
            }
            sum.add_multiple(ground, &term)?;
        }
        self.algebra.with_merged_powers(sum)
    }

    fn power(&self, unknown: &Unknown, exponent: Rational) -> Result<Term> {
        let algebra = self.algebra;
        let base = match unknown {
            Unknown::Invariant(invariant) => Term::from(invariant.clone()),
            Unknown::Atom(atom) => Term::from(atom.clone()),
            Unknown::Power(base, unit) => {
                return algebra.power(base, algebra.times(value_of(unit), &constant(exponent))?);
            }
        };
        match exponent.to_i64() {
            Some(count @ ..0) => base.recip()?.pow(-count, &algebra.budget),
            Some(count) => base.pow(count, &algebra.budget),
            None => algebra.power(&algebra.bracket(Polynomial::of(base))?, constant(exponent)),
        }
    }
}

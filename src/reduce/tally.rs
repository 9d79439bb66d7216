//! The fast path of a long sum: adds up multiples of one table's rules as whole numbers over a
//! common denominator, with no hashing and no greatest common divisors.

use num_bigint::BigInt;
use num_integer::Integer;

use crate::error::Result;
use crate::polynomial::{Coefficient, Invariant, Monomial, Polynomial};
use crate::rational::Rational;
use crate::store::{Coefficients, Rules};

/// Takes from `sum` the numeric multiples of single labels that have rules, and gives their value.
/// `tables` has an entry for each case.
pub fn tally(sum: &mut Polynomial, tables: &[Option<&Rules>]) -> Result<Polynomial> {
    let mut tallies: Vec<Option<Tally>> = tables.iter().map(|_| None).collect();
    let mut add = |monomial: &Monomial, coefficient: &Coefficient| {
        let single = monomial.invariants.as_single().filter(|_| monomial.scalars.is_one())?;
        let &Invariant::Label(label) = single else { return None };
        let rules = tables[label.case.index()]?;
        let empty = || Tally::new(rules.members().len());
        let tally = tallies[label.case.index()].get_or_insert_with(empty);
        tally.add(rules.of_label(label)?.row, coefficient.as_number()?)
    };
    sum.retain(|monomial, coefficient| add(monomial, coefficient).is_none());
    let mut value = Polynomial::default();
    for (tally, rules) in tallies.into_iter().zip(tables).filter_map(|(t, r)| t.zip(*r)) {
        for (member, number) in tally.totals() {
            value.add_term(rules.members()[member].clone().into(), number.into())?;
        }
    }
    Ok(value)
}

pub struct Tally {
    numerators: Vec<i128>,
    denominator: i64,
    /// The sum of the sizes of the multipliers. While it fits a word, no numerator overflows.
    weight: i64,
}

impl Tally {
    pub fn new(members: usize) -> Self {
        Self { numerators: vec![0; members], denominator: 1, weight: 0 }
    }

    /// Adds `number` times a row, unless the numbers are too long.
    pub fn add(&mut self, row: &Coefficients, number: &Rational) -> Option<()> {
        let ((numerator, denominator), (scale, entries)) = (number.to_small()?, row.scaled()?);
        let denominator = denominator.checked_mul(scale)?;
        let missing = self.denominator % denominator;
        let growth = if missing == 0 { 1 } else { denominator / missing.gcd(&denominator) };
        let common = self.denominator.checked_mul(growth)?;
        let multiplier = numerator.checked_mul(common / denominator)?;
        self.weight = self.weight.checked_mul(growth)?.checked_add(multiplier.checked_abs()?)?;
        if growth > 1 {
            self.numerators.iter_mut().for_each(|sum| *sum *= i128::from(growth));
            self.denominator = common;
        }
        for (member, entry) in entries {
            self.numerators[member as usize] += i128::from(multiplier) * i128::from(entry);
        }
        Some(())
    }

    /// Each member whose total is not zero, with that total.
    pub fn totals(self) -> impl Iterator<Item = (usize, Rational)> {
        let total = move |numerator: i128| match i64::try_from(numerator) {
            Ok(numerator) => Rational::new(numerator, self.denominator),
            Err(_) => &Rational::from(BigInt::from(numerator)) / &self.denominator.into(),
        };
        let numerators = self.numerators.into_iter().enumerate().filter(|(_, n)| *n != 0);
        numerators.map(move |(member, numerator)| (member, total(numerator)))
    }
}

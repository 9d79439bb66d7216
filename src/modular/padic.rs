//! Finds the multiples of some relations that clear a vector's eliminated columns, by Dixon's
//! method. It serves where those multiples are long, so that exact elimination would be slow.
//!
//! The eliminated columns make a square matrix, which is factorised modulo one prime p. Solving
//! there gives the last digit of the multiples in base p. What is then left of the vector is
//! divisible by p, and its quotient gives the next digit. Fractions are guessed from the digits,
//! until a guess clears those columns exactly.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::Zero;

use super::lift::scaled_row;
use super::{Field, Lift, Row, Span};
use crate::error::Result;
use crate::limits;
use crate::monitor::Monitor;
use crate::rational::Rational;

pub struct PadicSolver {
    field: Field,
    /// In order.
    eliminated: Vec<u32>,
    columns: usize,
    relations: Vec<WholeRow>,
    square: Span,
}

/// A row, as `unit` times whole numbers.
struct WholeRow {
    unit: Rational,
    entries: Vec<(u32, BigInt)>,
}

impl WholeRow {
    fn new(row: &Row) -> Self {
        let unit = Rational::gcd(row.iter().map(|(_, number)| number));
        let whole = |(column, number): &(u32, Rational)| {
            (!number.is_zero()).then(|| (*column, (number / &unit).to_big().to_integer()))
        };
        Self { entries: row.iter().filter_map(whole).collect(), unit }
    }

    fn dense(&self, columns: usize) -> Vec<BigInt> {
        let mut dense = vec![BigInt::ZERO; columns];
        self.entries.iter().for_each(|(column, number)| dense[*column as usize] += number);
        dense
    }
}

fn residues(field: Field, dense: &[BigInt], columns: &[u32]) -> Vec<u32> {
    columns.iter().map(|&at| field.big_integer(&dense[at as usize])).collect()
}

impl PadicSolver {
    /// `None` unless the `rows` are independent on the `eliminated` columns, modulo the prime.
    pub fn new(
        field: Field,
        columns: usize,
        rows: &[Row],
        mut eliminated: Vec<u32>,
        monitor: &dyn Monitor,
    ) -> Result<Option<Self>> {
        eliminated.sort_unstable();
        let relations: Vec<_> = rows.iter().map(WholeRow::new).collect();
        let square = relations.iter().map(|row| residues(field, &row.dense(columns), &eliminated));
        let square = Span::of(field, square.collect(), monitor)?;
        Ok(square.map(|square| Self { field, eliminated, columns, relations, square }))
    }

    /// Takes these `multiples` of the relations from `rest`.
    fn subtract(&self, rest: &mut [BigInt], multiples: impl Iterator<Item = BigInt>) {
        for (multiple, row) in multiples.zip(&self.relations).filter(|(m, _)| !m.is_zero()) {
            row.entries.iter().for_each(|(column, n)| rest[*column as usize] -= &multiple * n);
        }
    }

    /// The multiples of the relations, and what `row` is once they are taken from it.
    pub fn reduce(&self, row: &Row, monitor: &dyn Monitor) -> Result<[Row; 2]> {
        let (target, prime) = (WholeRow::new(row), BigInt::from(self.field.prime()));
        let (mut rest, mut lift) = (target.dense(self.columns), Lift::new(self.relations.len()));
        let (mut digits, mut next_guess) = (0, 1);
        loop {
            monitor.check()?;
            let last = residues(self.field, &rest, &self.eliminated);
            let digit = self.square.express(&last).expect("a regular matrix");
            lift.append(self.field, &digit);
            self.subtract(&mut rest, digit.into_iter().map(BigInt::from));
            rest.iter_mut().for_each(|entry| *entry = entry.div_floor(&prime));
            digits += 1;
            limits::check_digits(digits)?;
            if digits == next_guess {
                next_guess += digits.div_ceil(4);
                if let Some(found) = self.proved(&target, &lift) {
                    return Ok(found);
                }
            }
        }
    }

    fn proved(&self, target: &WholeRow, lift: &Lift) -> Option<[Row; 2]> {
        let (numerators, denominator) = lift.over_one_denominator()?;
        let mut rest = target.dense(self.columns);
        rest.iter_mut().for_each(|entry| *entry *= &denominator);
        self.subtract(&mut rest, numerators.iter().cloned());
        if self.eliminated.iter().any(|&column| !rest[column as usize].is_zero()) {
            return None;
        }
        let unit = &target.unit / &denominator.into();
        let mut multiples = scaled_row(numerators, &unit);
        multiples.iter_mut().for_each(|(at, n)| *n = &*n / &self.relations[*at as usize].unit);
        Some([multiples, scaled_row(rest, &unit)])
    }
}

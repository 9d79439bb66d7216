//! The value of a whole sum under unsolved [`Relations`], from one factorisation.
//!
//! Some multiples y of the relations cancel the sum's eliminated members, and leave its value on the
//! free ones. Solving modulo a prime p gives the last digit of y in base p, and so that of the value.
//! What is then left is divisible by p, and its quotient gives the next digit (Dixon's method). The
//! multiples have hundreds of digits, but the value needs only a few, so y is never put together.

use itertools::Itertools;
use num_bigint::BigInt;
use num_integer::Integer;

use super::Relations;
use crate::error::Result;
use crate::limits;
use crate::modular::{Field, Lift, Row, Span, scaled_row};
use crate::monitor::Monitor;
use crate::rational::Rational;
use crate::store::{Coefficients, incomplete};

/// A guess must stand when this many more digits are known.
const CONFIRMING_DIGITS: usize = 2;

impl<Member> Relations<Member> {
    /// The relations on the eliminated columns. `None` unless their entries fit machine words.
    pub(super) fn square(&self, monitor: &dyn Monitor) -> Result<Option<&Span>> {
        let field = Field::solving()[0];
        let on_eliminated = |row: &Coefficients| {
            let mut dense = vec![0; self.members.len()];
            row.scaled()?.1.for_each(|(column, entry)| dense[column as usize] = entry);
            Some(self.eliminated.iter().map(|&at| field.integer(dense[at as usize])).collect())
        };
        let factorise = || match self.rows.iter().map(on_eliminated).collect() {
            Some(square) => Span::of(field, square, monitor).map(Box::new),
            None => Ok(Box::new(None)),
        };
        Ok(self.square.get_or_try_init(factorise)?.as_ref())
    }

    /// What `sum` equals on the free members.
    pub(super) fn lifted(&self, sum: &Row, square: &Span, monitor: &dyn Monitor) -> Result<Row> {
        let (field, columns) = (Field::solving()[0], self.members.len());
        let prime = i128::from(field.prime());
        let unit = Rational::gcd(sum.iter().map(|(_, number)| number));
        // The digits of the sum that are still to come, and what the earlier digits carried over.
        let whole = |(at, number): &(u32, Rational)| (*at, (number / &unit).to_big().to_integer());
        let (mut unread, mut carried) = (sum.iter().map(whole).collect_vec(), vec![0i128; columns]);
        let (mut lift, mut guess, mut next_guess) = (Lift::new(columns), None, CONFIRMING_DIGITS);
        // Until the sum has been read to its end, a guess could stand and yet be wrong.
        let longest = unread.iter().map(|(_, number)| number.bits()).max().unwrap_or(0);
        next_guess += longest.div_ceil(prime.ilog2().into()) as usize;
        for digits in 1..=limits::NUMBER_BITS as usize {
            monitor.check()?;
            for (column, number) in &mut unread {
                carried[*column as usize] += i128::from(field.big_integer(number));
                *number = number.div_floor(&BigInt::from(prime));
            }
            let last =
                self.eliminated.iter().map(|&at| carried[at as usize].rem_euclid(prime) as u32);
            let multiples = square.express(&last.collect_vec()).expect("a regular matrix");
            for (multiple, row) in
                multiples.into_iter().zip(&self.rows).filter(|(own, _)| *own != 0)
            {
                row.scaled().expect("there is a square").1.for_each(|(column, entry)| {
                    carried[column as usize] -= i128::from(multiple) * i128::from(entry);
                });
            }
            let digit = carried.iter().map(|entry| entry.rem_euclid(prime) as u32).collect_vec();
            carried.iter_mut().for_each(|entry| *entry = entry.div_euclid(prime));
            lift.append(field, &digit);
            if digits == next_guess {
                next_guess += CONFIRMING_DIGITS.max(digits / 4);
                match (lift.over_one_denominator(), guess) {
                    (Some(new), Some(old)) if new == old => {
                        return Ok(scaled_row(new.0, &(&unit / &new.1.into())));
                    }
                    (new, _) => guess = new,
                }
            }
        }
        Err(incomplete("the rational coefficients of a sum"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::monitor::Unwatched;

    #[test]
    fn a_sum_has_the_value_that_its_equations_give() {
        let rng = &mut fastrand::Rng::with_seed(1);
        let mut row = |_| (0..24).map(|at| (at, Rational::from(rng.i64(-9..=9) | 1))).collect();
        let rows = (0..12).map(&mut row).collect();
        let relations = Relations::new(vec![(); 24], rows, &Unwatched).unwrap();
        let equations = relations.all_equations(&Unwatched).unwrap();
        let square = relations.square(&Unwatched).unwrap().unwrap();
        // A power of the prime shows only in late digits.
        let hidden = Rational::from(i64::from(Field::solving()[0].prime())).pow(40);
        for weights in [[1.into(), hidden], [Rational::new(-5, 7), Rational::new(3, 11).pow(30)]] {
            let (mut sum, mut expected) = (Row::new(), vec![Rational::ZERO; 24]);
            for ((left, right), weight) in equations.iter().step_by(7).zip(weights) {
                right.iter().for_each(|(at, n)| expected[*at as usize] += &(n * &weight));
                sum.push((*left, weight));
            }
            let expected: Row = (0..).zip(expected).filter(|(_, n)| !n.is_zero()).collect();
            assert_eq!(relations.lifted(&sum, square, &Unwatched).unwrap(), expected);
        }
    }
}

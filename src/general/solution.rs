//! Solves independent relations, by whichever method keeps their numbers short.

use rayon::prelude::*;

use crate::error::Result;
use crate::identities::elimination::Elimination;
use crate::limits::{self, within_limits};
use crate::modular::{Field, PadicSolver, Row};
use crate::monitor::Monitor;
use crate::rational::Rational;
use crate::store::Relations;

/// From this many relations, it is quicker to solve them modulo primes and check the result.
const MANY_RELATIONS: usize = 150;

pub enum Solution {
    Eliminated(Elimination),
    /// Each sum is solved for anew.
    Padic(PadicSolver),
}

impl Solution {
    /// `is_traced` says that a reduction must tell which multiples of the `rows` it used. Those are
    /// long even where the reduced sum is short.
    pub fn new(
        columns: usize,
        rows: Vec<Row>,
        eliminated: Vec<u32>,
        is_traced: bool,
        monitor: &dyn Monitor,
    ) -> Result<Self> {
        if is_traced {
            let quick = Elimination::within(limits::ELIMINATION[0], columns, rows.clone(), monitor);
            if let Some(solved) = within_limits(quick)? {
                return Ok(Self::Eliminated(solved));
            }
            let field = Field::solving()[0];
            if let Some(solver) = PadicSolver::new(field, columns, &rows, eliminated, monitor)? {
                return Ok(Self::Padic(solver));
            }
        } else if rows.len() >= MANY_RELATIONS {
            let relations = Relations::new(vec![(); columns], rows.clone(), monitor)?;
            let relation =
                |(left, right): (u32, Row)| [right, vec![(left, Rational::MINUS_ONE)]].concat();
            let equations = relations.all_equations(monitor)?.into_iter().map(relation).collect();
            let solved = Elimination::of(columns, equations, monitor)?;
            // As many equations as relations, which imply them all, are equivalent to them.
            if rows.par_iter().all(|row| solved.reduce(row.clone()).is_empty()) {
                return Ok(Self::Eliminated(solved));
            }
        }
        Elimination::of(columns, rows, monitor).map(Self::Eliminated)
    }

    /// The multiples of the relations, and what `row` is without them. Either may be left empty
    /// unless it is `wanted`.
    pub fn reduce(&self, row: Row, wanted: [bool; 2], monitor: &dyn Monitor) -> Result<[Row; 2]> {
        match self {
            Self::Eliminated(solved) => {
                let [wants_used, wants_rest] = wanted;
                let used = wants_used.then(|| solved.relations_used(row.clone()));
                Ok([used, wants_rest.then(|| solved.reduce(row))].map(Option::unwrap_or_default))
            }
            Self::Padic(solver) => solver.reduce(&row, monitor),
        }
    }
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;

    use super::*;
    use crate::monitor::Unwatched;

    #[test]
    fn digits_in_one_prime_give_what_exact_elimination_gives() {
        let mut rng = fastrand::Rng::with_seed(1);
        let field = Field::solving()[0];
        for (count, columns) in [(1, 1), (3, 7), (20, 20), (40, 55)] {
            let mut row = |scale: &Rational| -> Row {
                let mut number = || scale * &Rational::new(2 * rng.i64(-99..99) + 1, rng.i64(1..9));
                (0..columns as u32).map(|column| (column, number())).collect()
            };
            let rows = (0..count).map(|_| row(&Rational::ONE)).collect_vec();
            let last = (columns - count..columns).map(|column| column as u32).collect();
            let padic = PadicSolver::new(field, columns, &rows, last, &Unwatched).unwrap().unwrap();
            let exact = Elimination::of(columns, rows.clone(), &Unwatched).unwrap();
            let solutions = [Solution::Padic(padic), Solution::Eliminated(exact)];
            // The first digits of the last one are those of a relation.
            let power = Rational::from(i64::from(field.prime())).pow(9);
            let near = rows[0].iter().zip(row(&power)).map(|((at, a), (_, b))| (*at, a + &b));
            let near = near.collect();
            for target in [Row::new(), rows[0].clone(), row(&Rational::new(2, 3).pow(200)), near] {
                let [padic, exact] = solutions.each_ref().map(|solution| {
                    let found = solution.reduce(target.clone(), [true; 2], &Unwatched).unwrap();
                    found.map(|row| row.into_iter().sorted().collect_vec())
                });
                assert_eq!(padic, exact);
            }
        }
    }
}

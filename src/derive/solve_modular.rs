//! Solves a large system of algebraic relations modulo primes, where exact elimination would
//! pass through numbers of hundreds of digits.

use itertools::Itertools;
use rayon::prelude::*;

use crate::error::Result;
use crate::identities::eliminate::matrix;
use crate::modular::{Field, Lift, Span};
use crate::monitor::Monitor;
use crate::polynomial::Polynomial;
use crate::store::incomplete;
use crate::store::{Equation, Sample, Store, terms};

/// The equations of independent `relations`, each confirmed at fresh points of `dimension`.
pub fn solve(
    relations: &[Polynomial],
    dimension: usize,
    store: &Store,
    monitor: &dyn Monitor,
) -> Result<Vec<Equation>> {
    let (members, rows) = matrix(relations);
    let checks = Sample::confirming(dimension, &members, store, monitor)?;
    let mut known: Option<(Vec<usize>, Vec<Lift>)> = None;
    for &field in Field::solving() {
        let mut columns = vec![vec![0; rows.len()]; members.len()];
        for (at, row) in rows.iter().enumerate() {
            for (column, number) in row {
                let residue = field.rational(number).ok_or_else(|| incomplete("a residue"))?;
                columns[*column as usize][at] = residue;
            }
        }
        // The last independent columns are the members that the relations eliminate.
        let mut span = Span::new(field);
        let (eliminated, free): (Vec<_>, Vec<_>) = (0..members.len())
            .rev()
            .partition(|&c| span.rank() < rows.len() && span.insert(&columns[c]));
        let fresh =
            || (eliminated.clone(), eliminated.iter().map(|_| Lift::new(free.len())).collect());
        let (expected, lifts) = known.get_or_insert_with(fresh);
        if *expected != eliminated {
            continue;
        }
        let parts: Vec<_> =
            free.par_iter().map(|&c| span.express(&columns[c]).expect("spanned")).collect();
        lifts.par_iter_mut().enumerate().for_each(|(at, lift)| {
            lift.include(field, &parts.iter().map(|parts| field.neg(parts[at])).collect_vec());
        });
        monitor.check()?;
        let equations = lifts.par_iter().zip(&eliminated).map(|(lift, &left)| {
            let mut row = lift.guess()?;
            row.iter_mut().for_each(|(column, _)| *column = free[*column as usize] as u32);
            let holds = checks.iter().all(|check| check.confirms(&row, &check.members[left]));
            holds.then(|| (members[left].clone(), terms(row, &members)))
        });
        if let Some(equations) = equations.collect() {
            return Ok(equations);
        }
    }
    Err(incomplete(format!("rational coefficients in dimension {dimension}")))
}

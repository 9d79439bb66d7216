//! Solved relations that remember how they were combined.

use itertools::Itertools;

use super::eliminate::Eliminator;
use crate::error::Result;
use crate::limits;
use crate::modular::Row;
use crate::monitor::Monitor;
use crate::rational::Rational;

/// Long fractions cost this many times their weight, since each step reduces them to lowest terms.
const LONG_NUMBER: usize = 16;

pub struct Elimination {
    eliminator: Eliminator,
    /// In the order in which they were taken.
    steps: Vec<Pivoting>,
    free: Vec<u32>,
}

/// The equation of `column` is `relation`, less `multiples` of earlier equations, over `pivot`.
struct Pivoting {
    relation: u32,
    column: u32,
    pivot: Rational,
    multiples: Row,
}

impl Elimination {
    /// With no relations.
    pub fn new(columns: usize) -> Self {
        let free = (0..columns as u32).collect();
        Self { eliminator: Eliminator::new(columns), steps: Vec::new(), free }
    }

    pub fn of(columns: usize, rows: Vec<Row>, monitor: &dyn Monitor) -> Result<Self> {
        Self::within(limits::ELIMINATION[1], columns, rows, monitor)
    }

    pub fn within(
        steps: usize,
        columns: usize,
        rows: Vec<Row>,
        monitor: &dyn Monitor,
    ) -> Result<Self> {
        let (mut solved, mut work) = (Self::new(columns), 0);
        // In this order most rows meet only columns whose values are final.
        let last = |row: &Row| (row.iter().map(|(column, _)| *column).max(), row.len());
        for (relation, row) in (0..).zip(rows).sorted_by_cached_key(|(_, row)| last(row)) {
            let mut multiples = Row::new();
            let added = solved.eliminator.add_noting(row, |column, multiple, length| {
                work += length * (1 + LONG_NUMBER * (multiple.weight() - 1));
                multiples.push((column, multiple.clone()));
            });
            if let Some((column, pivot)) = added {
                solved.steps.push(Pivoting { relation, column, pivot, multiples });
            }
            limits::check_elimination(work, steps)?;
            monitor.check()?;
        }
        solved.free.retain(|&column| solved.eliminator.is_free(column));
        Ok(solved)
    }

    /// The columns that no relation eliminates.
    pub fn free(&self) -> impl Iterator<Item = u32> {
        self.free.iter().copied()
    }

    pub fn rank_among_free(&self, column: u32) -> u32 {
        self.free.partition_point(|&free| free < column) as u32
    }

    /// A combination of columns, written in those that are free.
    pub fn reduce(&self, terms: impl IntoIterator<Item = (u32, Rational)>) -> Row {
        self.eliminator.reduce_noting(terms, |_, _, _| {})
    }

    /// The multiples of the relations by which `terms` differ from what they reduce to.
    pub fn relations_used(&self, terms: impl IntoIterator<Item = (u32, Rational)>) -> Row {
        let mut equations = vec![Rational::ZERO; self.free.len() + self.steps.len()];
        self.eliminator.reduce_noting(terms, |column, n, _| equations[column as usize] = n.clone());
        let mut used = Row::new();
        for Pivoting { relation, column, pivot, multiples } in self.steps.iter().rev() {
            if !equations[*column as usize].is_zero() {
                let share = &equations[*column as usize] / pivot;
                for (earlier, multiple) in multiples {
                    equations[*earlier as usize] += &-&(&share * multiple);
                }
                used.push((*relation, share));
            }
        }
        used
    }
}

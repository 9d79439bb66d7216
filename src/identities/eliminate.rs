//! Exact Gaussian elimination on sparse relations. Each eliminates its last column.

use std::cell::Cell;
use std::collections::BinaryHeap;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::modular::Row;
use crate::polynomial::{Polynomial, Product};
use crate::rational::Rational;
use crate::store::Equation;

pub struct Eliminator {
    /// For each eliminated column, its value in earlier ones.
    rows: Vec<Option<Row>>,
    /// Zero between calls.
    sums: Vec<Rational>,
}

impl Eliminator {
    pub fn new(columns: usize) -> Self {
        Self { rows: vec![None; columns], sums: vec![Rational::ZERO; columns] }
    }

    pub fn is_free(&self, column: u32) -> bool {
        self.rows[column as usize].is_none()
    }

    /// A combination of columns, written in those that are free.
    pub fn reduce(&mut self, terms: impl IntoIterator<Item = (u32, Rational)>) -> Row {
        Self::substitute(&self.rows, &mut self.sums, terms, |_, _, _| {})
    }

    /// Tells `note` of each equation that it uses: its column, its multiple and its length.
    pub fn reduce_noting(
        &self,
        terms: impl IntoIterator<Item = (u32, Rational)>,
        note: impl FnMut(u32, &Rational, usize),
    ) -> Row {
        thread_local! {
            /// Zero between calls.
            static SUMS: Cell<Vec<Rational>> = Cell::default();
        }
        let mut sums = SUMS.take();
        sums.resize(sums.len().max(self.rows.len()), Rational::ZERO);
        let row = Self::substitute(&self.rows, &mut sums, terms, note);
        SUMS.set(sums);
        row
    }

    fn substitute(
        rows: &[Option<Row>],
        sums: &mut [Rational],
        terms: impl IntoIterator<Item = (u32, Rational)>,
        mut note: impl FnMut(u32, &Rational, usize),
    ) -> Row {
        let (mut eliminated, mut free) = (BinaryHeap::new(), Vec::new());
        let mut add =
            |sums: &mut [Rational], eliminated: &mut BinaryHeap<u32>, column: u32, number| {
                let sum = &mut sums[column as usize];
                if sum.is_zero() {
                    *sum = number;
                    if rows[column as usize].is_some() {
                        eliminated.push(column)
                    } else {
                        free.push(column)
                    }
                } else {
                    *sum += &number;
                }
            };
        for (column, number) in terms {
            add(sums, &mut eliminated, column, number);
        }
        // A row holds only earlier columns, so each column is substituted once.
        while let Some(column) = eliminated.pop() {
            let factor = std::mem::replace(&mut sums[column as usize], Rational::ZERO);
            if !factor.is_zero() {
                let row = rows[column as usize].as_deref().unwrap_or_default();
                note(column, &factor, row.len());
                for (earlier, number) in row {
                    add(sums, &mut eliminated, *earlier, &factor * number);
                }
            }
        }
        let take = |column| (column, std::mem::replace(&mut sums[column as usize], Rational::ZERO));
        free.into_iter().map(take).filter(|(_, number)| !number.is_zero()).collect()
    }

    pub fn add(&mut self, relation: impl IntoIterator<Item = (u32, Rational)>) {
        self.add_noting(relation, |_, _, _| {});
    }

    /// Gives the column that the relation eliminates, if any, and its coefficient.
    pub fn add_noting(
        &mut self,
        relation: impl IntoIterator<Item = (u32, Rational)>,
        note: impl FnMut(u32, &Rational, usize),
    ) -> Option<(u32, Rational)> {
        let mut row = Self::substitute(&self.rows, &mut self.sums, relation, note);
        let last = row.iter().position_max_by_key(|(column, _)| *column)?;
        let (column, pivot) = row.swap_remove(last);
        let scale = -&pivot.recip();
        row.iter_mut().for_each(|(_, number)| *number = &*number * &scale);
        self.rows[column as usize] = Some(row);
        Some((column, pivot))
    }

    /// An equation for each eliminated column, where `member` gives the product of a column.
    pub fn equations(mut self, member: impl Fn(u32) -> Product) -> Vec<Equation> {
        let mut equations = Vec::new();
        for column in 0..self.rows.len() {
            if let Some(row) = self.rows[column].take() {
                let row = self.reduce(row);
                let right = row.iter().map(|(free, number)| (member(*free), number.clone()));
                equations.push((member(column as u32), right.collect()));
                self.rows[column] = Some(row);
            }
        }
        equations
    }
}

/// The members of `relations` in the order of the basis, and each relation as a row over them.
pub fn matrix(relations: &[Polynomial]) -> (Vec<Product>, Vec<Row>) {
    let products = relations.iter().flat_map(Polynomial::iter).map(|(m, _)| &m.invariants);
    let members = products.unique().cloned().sorted_by(Product::basis_order).collect_vec();
    let columns: FxHashMap<_, u32> = members.iter().zip(0..).collect();
    let row = |relation: &Polynomial| {
        relation
            .numeric_terms()
            .map(|(product, number)| (columns[product], number.clone()))
            .collect()
    };
    let rows = relations.iter().map(row).collect();
    (members, rows)
}

pub fn solve(relations: &[Polynomial]) -> Vec<Equation> {
    let (members, mut rows) = matrix(relations);
    // In this order most rows meet only columns whose values are final.
    rows.sort_by_cached_key(|row| row.iter().map(|(column, _)| *column).max());
    let mut eliminator = Eliminator::new(members.len());
    rows.into_iter().for_each(|row| eliminator.add(row));
    eliminator.equations(|column| members[column as usize].clone())
}

//! The determinant and the inverse by minors. Elimination would divide by pivots, and so add
//! factors that no result has.

use std::rc::Rc;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::array::{Array, Component, report};
use super::ring::{Lease, Quantity, Ring};
use crate::error::Result;
use crate::rational::Rational;

/// The rows and the columns of a minor are the bits of a word.
pub const GREATEST_DIMENSION: usize = 32;

pub struct Minors<'a> {
    matrix: &'a Array,
    all: u64,
    known: FxHashMap<(u64, u64), (Quantity, Lease)>,
}

fn members(set: u64) -> impl Iterator<Item = usize> + Clone {
    (0..GREATEST_DIMENSION).filter(move |at| set >> at & 1 == 1)
}

impl<'a> Minors<'a> {
    pub fn new(matrix: &'a Array, dimension: usize) -> Self {
        Self { matrix, all: (1 << dimension) - 1, known: FxHashMap::default() }
    }

    pub fn determinant(&mut self, ring: &Ring) -> Result<Quantity> {
        self.minor(ring, self.all, self.all)
    }

    /// For a symmetric matrix.
    pub fn inverse(&mut self, ring: &Ring, over_determinant: &Quantity) -> Result<Rc<Array>> {
        let mut entries = Vec::new();
        for row in members(self.all) {
            report(ring, "inverting the metric", row, self.all.count_ones() as usize);
            for column in 0..=row {
                let minor = self.minor(ring, self.all ^ 1 << row, self.all ^ 1 << column)?;
                let value = ring.product(&minor, over_determinant)?;
                let value = if (row + column) % 2 == 1 { value.negated() } else { value };
                let places = [[row, column], [column, row]].into_iter().dedup();
                entries.extend(places.map(|place| (Component::new(place), value.clone())));
            }
        }
        Array::new(ring, vec![false; 2], entries)
    }

    /// Laplace's expansion, along the row that has the fewest entries.
    fn minor(&mut self, ring: &Ring, rows: u64, columns: u64) -> Result<Quantity> {
        if let Some((known, _)) = self.known.get(&(rows, columns)) {
            return Ok(known.clone());
        }
        let matrix = self.matrix;
        ring.effort.spend(4 * matrix.entries.len())?;
        let entries = matrix
            .entries
            .iter()
            .filter(|(at, _)| (rows >> at.get(0)) & (columns >> at.get(1)) & 1 == 1);
        let mut counts = [0; GREATEST_DIMENSION];
        entries.clone().for_each(|(at, _)| counts[at.get(0)] += 1);
        let Some(row) = members(rows).min_by_key(|&row| counts[row]) else {
            return Ok(ring.number(1));
        };
        let mut terms = Vec::new();
        for (at, value) in entries.filter(|(at, _)| at.get(0) == row) {
            let before = |set: u64, member: usize| (set & ((1 << member) - 1)).count_ones();
            let is_odd = (before(rows, row) + before(columns, at.get(1))) % 2 == 1;
            let rest = self.minor(ring, rows ^ 1 << row, columns ^ 1 << at.get(1))?;
            terms.push((Rational::from(if is_odd { -1 } else { 1 }), value, rest));
        }
        let minor = ring.sum_of_products(terms.iter().map(|(n, a, b)| (n.clone(), *a, b)))?;
        self.known.insert((rows, columns), (minor.clone(), ring.lease(200)?));
        Ok(minor)
    }
}

//! The span of some vectors modulo a prime, kept as an LU factorisation that grows by rows.

use multiversion::multiversion;
use rayon::prelude::*;

use super::Field;
use super::field::LAZY_PRODUCTS;
use crate::error::Result;
use crate::monitor::Monitor;
use crate::rational::Rational;

/// Vectors are added in batches. A few of them fit the nearest cache together, and threads share
/// a batch once there are many rows.
const BATCH: usize = 32;
const TOGETHER: usize = 4;
const MANY_ROWS: usize = 256;

pub struct Span {
    field: Field,
    rows: Vec<Echelon>,
}

/// One vector, less its parts along the rows before it, and scaled to start with 1.
struct Echelon {
    pivot: usize,
    /// The entries from the pivot to the last that is not zero.
    entries: Vec<u32>,
    /// The multiples of the earlier rows that were taken away.
    multipliers: Vec<u32>,
    scale: u32,
}

/// A vector whose entries are reduced only when they might overflow.
struct Accumulator {
    field: Field,
    entries: Vec<u64>,
    products: usize,
}

/// A vector, less its parts along the first rows.
struct Decomposing {
    rest: Accumulator,
    multipliers: Vec<u32>,
}

#[multiversion(targets("x86_64+avx2"))]
fn add_multiple(sums: &mut [u64], factor: u32, entries: &[u32]) {
    for (sum, &entry) in sums.iter_mut().zip(entries) {
        *sum = sum.wrapping_add(u64::from(factor).wrapping_mul(entry.into()));
    }
}

impl Accumulator {
    fn new(field: Field, entries: &[u32]) -> Self {
        Self { field, entries: entries.iter().map(|&entry| entry.into()).collect(), products: 0 }
    }

    fn get(&self, at: usize) -> u32 {
        self.field.reduce(self.entries[at])
    }

    fn residues(&self) -> Vec<u32> {
        self.entries.iter().map(|&entry| self.field.reduce(entry)).collect()
    }

    fn subtract(&mut self, factor: u32, start: usize, entries: &[u32]) {
        if factor == 0 {
            return;
        }
        if self.products == LAZY_PRODUCTS {
            self.entries.iter_mut().for_each(|entry| *entry = self.field.reduce(*entry).into());
            self.products = 0;
        }
        self.products += 1;
        add_multiple(&mut self.entries[start..], self.field.neg(factor), entries);
    }
}

/// The sum of these multiples of vectors. One shorter than `length` goes on with zeros.
pub fn combine<'a>(
    field: Field,
    length: usize,
    terms: impl IntoIterator<Item = (u32, &'a [u32])>,
) -> Vec<u32> {
    let mut sum = Accumulator { field, entries: vec![0; length], products: 0 };
    terms.into_iter().for_each(|(factor, vector)| sum.subtract(field.neg(factor), 0, vector));
    sum.residues()
}

/// Whether the combination `row` of some `vectors` is `expected`.
pub fn confirms(
    field: Field,
    row: &[(u32, Rational)],
    vectors: &[Vec<u32>],
    expected: &[u32],
) -> bool {
    let term =
        |(at, number): &(u32, _)| Some((field.rational(number)?, &vectors[*at as usize][..]));
    let terms: Option<Vec<_>> = row.iter().map(term).collect();
    terms.is_some_and(|terms| combine(field, expected.len(), terms) == expected)
}

impl Span {
    pub fn new(field: Field) -> Self {
        Self { field, rows: Vec::new() }
    }

    pub fn rank(&self) -> usize {
        self.rows.len()
    }

    /// The places at which a vector of the span can have its first entry.
    pub fn pivots(&self) -> impl Iterator<Item = usize> {
        self.rows.iter().map(|row| row.pivot)
    }

    /// Takes from each vector its parts along the rows that it has not met yet. Each row serves all
    /// the vectors while it is in the cache.
    fn decompose(&self, vectors: &mut [Decomposing]) {
        for row in &self.rows[vectors[0].multipliers.len()..] {
            for Decomposing { rest, multipliers } in &mut *vectors {
                let multiplier = rest.get(row.pivot);
                rest.subtract(multiplier, row.pivot, &row.entries);
                multipliers.push(multiplier);
            }
        }
    }

    fn start(&self, vector: &[u32]) -> Decomposing {
        Decomposing { rest: Accumulator::new(self.field, vector), multipliers: Vec::new() }
    }

    /// The part of a vector along each row, and what is left.
    fn finish(&self, mut vector: Decomposing) -> (Vec<u32>, Vec<u32>) {
        self.decompose(std::slice::from_mut(&mut vector));
        (vector.multipliers, vector.rest.residues())
    }

    /// The span of `vectors`, if they are independent.
    pub fn of(field: Field, vectors: Vec<Vec<u32>>, monitor: &dyn Monitor) -> Result<Option<Self>> {
        let mut span = Self::new(field);
        for batch in vectors.chunks(BATCH) {
            monitor.check()?;
            monitor.progress("factorising a matrix", span.rank(), vectors.len());
            let mut batch: Vec<_> = batch.iter().map(|vector| span.start(vector)).collect();
            match span.rank() {
                ..MANY_ROWS => span.decompose(&mut batch),
                _ => batch.par_chunks_mut(TOGETHER).for_each(|chunk| span.decompose(chunk)),
            }
            if !batch.into_iter().all(|vector| span.push(vector)) {
                return Ok(None);
            }
        }
        Ok(Some(span))
    }

    /// Adds `vector` if it is independent of those before, and says whether it was.
    pub fn insert(&mut self, vector: &[u32]) -> bool {
        self.push(self.start(vector))
    }

    fn push(&mut self, vector: Decomposing) -> bool {
        let (multipliers, rest) = self.finish(vector);
        let Some(pivot) = rest.iter().position(|&entry| entry != 0) else { return false };
        let scale = self.field.div(1, rest[pivot]);
        let last = rest.iter().rposition(|&entry| entry != 0).unwrap_or(pivot);
        let entries =
            rest[pivot..=last].iter().map(|&entry| self.field.mul(entry, scale)).collect();
        self.rows.push(Echelon { pivot, entries, multipliers, scale });
        true
    }

    /// The coefficients of `vector` on the vectors that were added, if it lies in their span.
    pub fn express(&self, vector: &[u32]) -> Option<Vec<u32>> {
        let (mut coefficients, rest) = self.finish(self.start(vector));
        if rest.iter().any(|&entry| entry != 0) {
            return None;
        }
        let mut along_rows = Accumulator::new(self.field, &coefficients);
        for (at, row) in self.rows.iter().enumerate().rev() {
            coefficients[at] = self.field.mul(along_rows.get(at), row.scale);
            along_rows.subtract(coefficients[at], 0, &row.multipliers);
        }
        Some(coefficients)
    }
}

//! Sums of products, which are added up in one table and sorted once.

use rustc_hash::FxHashMap;

use super::effort::check_bytes;
use super::grid::Grid;
use super::{
    Effort, Multivariate, PowerProduct, SPARSE_STEPS, Whole, exponent_too_great, term_bytes,
};
use crate::error::Result;

/// Up to this many products of terms are listed and sorted.
const FEW: usize = 48;

/// An array pays while it has at most this many cells for each product of terms.
const CELLS_PER_PRODUCT: usize = 16;

type Multiplicands<'a> = (&'a Multivariate, &'a Multivariate);

impl Multivariate {
    pub fn times(&self, other: &Self, effort: &Effort) -> Result<Self> {
        Self::sum_of_products(&[(self, other)], effort)
    }

    pub fn pow(&self, exponent: u32, effort: &Effort) -> Result<Self> {
        (0..exponent).try_fold(Self::one(), |power, _| power.times(self, effort))
    }

    pub fn sum_of_products(pairs: &[Multiplicands], effort: &Effort) -> Result<Self> {
        let work: usize = pairs.iter().map(|(a, b)| a.len() * b.len()).sum();
        let bits = pairs.iter().map(|(a, b)| a.bits() + b.bits()).max().unwrap_or(0);
        let long_steps = if bits < 64 { 0 } else { 40 + (bits as usize / 128).pow(2) };
        if let [(a, b)] = pairs
            && let ([(monomial, number)], many, ..) | (_, _, [(monomial, number)], many) =
                (a.terms(), b, b.terms(), a)
        {
            effort.spend(work * (SPARSE_STEPS * monomial.words() + long_steps))?;
            check_bytes(work * term_bytes(monomial.words(), bits))?;
            return many.scaled(monomial, number);
        }
        if work <= FEW {
            effort.spend((work + 4) * (SPARSE_STEPS + long_steps))?;
            let mut terms = Vec::with_capacity(work);
            for (a, b) in pairs {
                for (x, m) in a.terms() {
                    terms.extend(b.terms().iter().map(|(y, n)| (x.times(y), m.times(n))));
                }
            }
            return Self::new(terms).checked();
        }
        let pairs: Vec<_> = pairs.iter().filter(|(a, b)| a.len() * b.len() > 0).copied().collect();
        let bounds: Vec<_> = pairs.iter().map(|(a, b)| a.degrees().times(&b.degrees())).collect();
        if bounds.iter().any(PowerProduct::overflows) {
            return Err(exponent_too_great());
        }
        let degrees = bounds.iter().fold(PowerProduct::default(), |all, own| all.lcm(own));
        let fits = bits + u64::from(work.ilog2()) < 126
            && pairs.iter().all(|(a, b)| a.bits().max(b.bits()) < 64);
        if fits && let Some(sum) = in_array(&pairs, &degrees, work, effort)? {
            return Ok(sum);
        }
        let (words, mut sum) = (degrees.words(), FxHashMap::<PowerProduct, Whole>::default());
        sum.reserve((work / 4).min(1 << 12));
        for (a, b) in pairs {
            for (x, m) in a.terms() {
                // A table that has outgrown the cache is slower.
                let steps = SPARSE_STEPS * (2 * words - 1 + 3 * usize::from(sum.len() > 1 << 16));
                effort.spend(b.len() * (steps + long_steps))?;
                for (y, n) in b.terms() {
                    sum.entry(x.times(y)).or_insert(Whole::ZERO).add(&m.times(n));
                }
                check_bytes(sum.len() * term_bytes(words, bits))?;
            }
        }
        effort.spend(sum.len() * 4 * SPARSE_STEPS)?;
        Ok(Self::new(sum.into_iter().collect()))
    }
}

/// `None` if the array would be too empty. No cell may overflow.
fn in_array(
    pairs: &[Multiplicands],
    degrees: &PowerProduct,
    work: usize,
    effort: &Effort,
) -> Result<Option<Multivariate>> {
    let lowests: Vec<_> = pairs.iter().map(|(a, b)| (a.lowest(), b.lowest())).collect();
    let lowest = lowests.iter().fold(degrees.clone(), |all, (a, b)| all.gcd(&a.times(b)));
    let Some(grid) = Grid::new(&degrees.over(&lowest), CELLS_PER_PRODUCT * work) else {
        return Ok(None);
    };
    let small = |number: &Whole| number.to_small().expect("the caller has checked");
    let (mut cells, mut row) = (vec![0i128; grid.cells], Vec::new());
    effort.spend(grid.cells / 2)?;
    for ((a, b), (_, b_lowest)) in pairs.iter().zip(&lowests) {
        row.clear();
        row.extend(b.terms().iter().map(|(y, n)| (grid.cell(&y.over(b_lowest)), small(n))));
        for (x, m) in a.terms() {
            effort.spend(row.len() + SPARSE_STEPS)?;
            let cells = &mut cells[grid.cell(&x.times(b_lowest).over(&lowest))..];
            let m = i128::from(small(m));
            for &(cell, n) in &row {
                cells[cell] += m * i128::from(n);
            }
        }
    }
    let filled = cells.iter().enumerate().rev().filter(|(_, number)| **number != 0);
    let term =
        |(cell, &number): (usize, &i128)| (grid.monomial(cell).times(&lowest), number.into());
    let sum = Multivariate(filled.map(term).collect());
    effort.spend(sum.len() * SPARSE_STEPS)?;
    check_bytes(sum.bytes())?;
    Ok(Some(sum))
}

//! Division that gives up at the first remainder.

use std::collections::BinaryHeap;

use super::dense::{Dense, generic_point};
use super::effort::check_bytes;
use super::grid::Grid;
use super::{Effort, Multivariate, PowerProduct, SPARSE_STEPS, Whole, term_bytes};
use crate::error::Result;
use crate::modular::Field;

/// From this many products of terms, a division is first tried modulo a prime, then in an array.
const LONG: usize = 1_000;

impl Multivariate {
    /// The quotient by a polynomial other than zero, if there is no remainder.
    pub fn exact_quotient(&self, divisor: &Self, effort: &Effort) -> Result<Option<Self>> {
        let (Some(first), Some(last)) = (self.0.first(), self.0.last()) else {
            return Ok(Some(Self::default()));
        };
        let divides = |by: &(PowerProduct, Whole), term: &(PowerProduct, Whole)| {
            by.0.divides(&term.0) && term.1.exact_quotient(&by.1).is_some()
        };
        if !divides(&divisor.0[0], first) || !divides(&divisor.0[divisor.len() - 1], last) {
            return Ok(None);
        }
        effort.spend(4 * (self.len() + divisor.len()))?;
        // The value where every variable is 1.
        let [above, below] = [self, divisor].map(|polynomial| {
            let mut sum = Whole::ZERO;
            polynomial.0.iter().for_each(|(_, number)| sum.add(number));
            sum
        });
        if !above.is_zero() && (below.is_zero() || above.exact_quotient(&below).is_none()) {
            return Ok(None);
        }
        let (degrees, least) = (self.degrees(), divisor.degrees());
        if !least.divides(&degrees) {
            return Ok(None);
        }
        let (bound, work) = (degrees.over(&least), self.len() * divisor.len());
        if work >= LONG {
            if let Some((variable, _)) = least.iter().next() {
                let (field, point) = (Field::GREATEST, generic_point(&degrees));
                let image = |of| Dense::image(of, variable, &point, field, effort);
                let (above, below) = (image(self)?, image(divisor)?);
                if !below.is_zero() && !above.divided(&below, effort)?.1.is_zero() {
                    return Ok(None);
                }
            }
            if self.bits() < 64
                && divisor.bits() + u64::from(divisor.len().ilog2()) < 60
                && let Some(grid) = Grid::new(&degrees, 32 * work)
                && let Some(quotient) = self.quotient_in_array(divisor, &grid, &bound, effort)?
            {
                return Ok(Some(quotient));
            }
        }
        self.quotient_by_heap(divisor, &bound, effort)
    }

    /// The quotient by a divisor.
    pub fn over(&self, divisor: &Self, effort: &Effort) -> Result<Self> {
        Ok(self.exact_quotient(divisor, effort)?.expect("it is a divisor"))
    }

    /// `None` also if a coefficient of the quotient is long. Its monomials must divide `bound`.
    fn quotient_in_array(
        &self,
        divisor: &Self,
        grid: &Grid,
        bound: &PowerProduct,
        effort: &Effort,
    ) -> Result<Option<Self>> {
        let entry = |(monomial, number): &(PowerProduct, Whole)| {
            (grid.cell(monomial), number.to_small().expect("the caller has checked"))
        };
        effort.spend(grid.cells / 2 + SPARSE_STEPS * self.len())?;
        let (mut cells, mut quotient) = (vec![0i128; grid.cells], Vec::new());
        self.0.iter().map(entry).for_each(|(cell, number)| cells[cell] = number.into());
        let row: Vec<_> = divisor.0.iter().map(entry).collect();
        let (top, leading) = row[0];
        let mut end = grid.cells;
        while let Some(cell) = cells[..end].iter().rposition(|&number| number != 0) {
            let (Some(start), Whole::Small(number)) = (cell.checked_sub(top), cells[cell].into())
            else {
                return Ok(None);
            };
            let (monomial, multiple) = (grid.monomial(start), number / leading);
            if multiple * leading != number || !monomial.divides(bound) {
                return Ok(None);
            }
            effort.spend(row.len() + SPARSE_STEPS)?;
            for &(offset, number) in &row {
                cells[start + offset] -= i128::from(multiple) * i128::from(number);
            }
            quotient.push((monomial, Whole::Small(multiple)));
            end = cell;
        }
        Ok(Some(Self(quotient)))
    }

    /// The heap merges the products of the quotient with each later term of the divisor, so the
    /// terms of the remainder come in falling order and none is stored.
    fn quotient_by_heap(
        &self,
        divisor: &Self,
        bound: &PowerProduct,
        effort: &Effort,
    ) -> Result<Option<Self>> {
        let (top, leading) = &divisor.0[0];
        let mut quotient: Vec<(PowerProduct, Whole)> = Vec::new();
        // A product, and the places of its factors in the divisor and in the quotient.
        let mut heap = BinaryHeap::<(PowerProduct, usize, usize)>::new();
        // The terms of the divisor that wait for the next term of the quotient.
        let mut waiting: Vec<_> = (1..divisor.len()).collect();
        let (mut terms, mut bytes) = (self.0.iter().peekable(), 0);
        while let Some(monomial) =
            terms.peek().map(|term| &term.0).max(heap.peek().map(|next| &next.0)).cloned()
        {
            let own = terms.next_if(|term| term.0 == monomial);
            let mut negative = own.map_or(Whole::ZERO, |term| term.1.negated());
            while heap.peek().is_some_and(|next| next.0 == monomial) {
                let (_, row, column) = heap.pop().expect("it was seen");
                negative.add(&divisor.0[row].1.times(&quotient[column].1));
                match quotient.get(column + 1) {
                    Some(next) => heap.push((divisor.0[row].0.times(&next.0), row, column + 1)),
                    None => waiting.push(row),
                }
            }
            if negative.is_zero() {
                continue;
            }
            let monomial = top.divides(&monomial).then(|| monomial.over(top));
            let (Some(monomial), Some(multiple)) =
                (monomial.filter(|own| own.divides(bound)), negative.exact_quotient(leading))
            else {
                return Ok(None);
            };
            let size = term_bytes(monomial.words(), multiple.bits());
            effort.spend(divisor.len() * size)?;
            bytes += size;
            check_bytes(bytes)?;
            for row in waiting.drain(..) {
                heap.push((divisor.0[row].0.times(&monomial), row, quotient.len()));
            }
            quotient.push((monomial, multiple.negated()));
        }
        Ok(Some(Self(quotient)))
    }
}

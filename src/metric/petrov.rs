//! The Petrov type, with no tetrad and no root.
//!
//! Let C be the Weyl tensor and * the dual, as matrices on pairs of indices. Q = (C + i *C)/2 has
//! A = tr Q² and B = tr Q³. The first test that holds decides:
//!
//! | Q = 0 | Q² = 0 | A = B = 0 | A³ ≠ 6 B² | 3 A Q³ − 3 B Q² − A² Q = 0 | Else |
//! |---|---|---|---|---|---|
//! | O | N | III | I | D | II |
//!
//! With j = i √−g, the matrix i * is j S for a rational S, and j² = g. So A and B are pairs x + j y.
//! On the space that Q acts on, j S is 1, and such a pair acts as the real matrix x + y g S.

use std::rc::Rc;

use itertools::{Itertools, iproduct};

use super::array::{Array, Component, Sums};
use super::ring::{Quantity, Ring};
use crate::error::Result;
use crate::rational::Rational;

/// In this order, the pair at place 5 − i is the dual of that at place i.
const PAIRS: [[usize; 2]; 6] = [[0, 1], [0, 2], [0, 3], [1, 2], [3, 1], [2, 3]];

/// x + j y
type Dyad = [Quantity; 2];

/// The Weyl tensor with lower slots, the inverse metric, and the determinant.
pub struct WeylData {
    pub weyl: Rc<Array>,
    pub inverse: Rc<Array>,
    pub determinant: Quantity,
}

fn times(ring: &Ring, a: &Array, b: &Array) -> Result<Rc<Array>> {
    a.contracted(b, &[(1, 0)], ring)
}

impl WeylData {
    pub fn petrov_type(&self, ring: &Ring) -> Result<&'static str> {
        if self.weyl.entries.is_empty() {
            return Ok("O");
        }
        if self.is_general_at_a_point(ring)? {
            return Ok("I");
        }
        let (powers, dual) = self.matrices(ring)?;
        if powers[1].entries.is_empty() {
            return Ok("N");
        }
        let [a, b] = [trace(ring, &powers[1], &dual)?, trace(ring, &powers[2], &dual)?];
        if a.iter().chain(&b).all(Quantity::is_zero) {
            return Ok("III");
        }
        if !self.discriminant(ring, &a, &b)?.iter().all(Quantity::is_zero) {
            return Ok("I");
        }
        let mut terms = Vec::new();
        for ([x, y], weight, power) in [(self.product(ring, &a, &a)?, -1, 0), (b, -3, 1), (a, 3, 2)]
        {
            terms.push((x, weight, powers[power].clone()));
            terms.push((
                ring.product(&y, &self.determinant)?,
                weight,
                times(ring, &powers[power], &dual)?,
            ));
        }
        let mut sums = Sums::default();
        for (factor, weight, matrix) in terms.iter().filter(|(factor, ..)| !factor.is_zero()) {
            matrix
                .entries
                .iter()
                .try_for_each(|(at, value)| sums.add(*at, *weight, factor, value))?;
        }
        let rest = sums.into_array(ring, vec![true; 2], "the Petrov type")?;
        Ok(if rest.entries.is_empty() { "D" } else { "II" })
    }

    /// C, C² and C³, and then S.
    fn matrices(&self, ring: &Ring) -> Result<([Rc<Array>; 3], Rc<Array>)> {
        let (mut weyl, mut inverse) = (Vec::new(), Sums::default());
        for (row, column) in iproduct!(0..6, 0..6) {
            let (at, [a, b], [c, d]) = (Component::new([row, column]), PAIRS[row], PAIRS[column]);
            weyl.extend(self.weyl.at(&[a, b, c, d]).map(|value| (at, value.clone())));
            inverse.add_some(at, 1, self.inverse.at(&[a, c]), self.inverse.at(&[b, d]))?;
            inverse.add_some(at, -1, self.inverse.at(&[a, d]), self.inverse.at(&[b, c]))?;
        }
        let inverse = inverse.into_array(ring, vec![false; 2], "the Petrov type")?;
        let epsilon = (0..6).map(|row| (Component::new([row, 5 - row]), ring.number(1)));
        let dual = times(ring, &*Array::new(ring, vec![true; 2], epsilon.collect())?, &inverse)?;
        let first = times(ring, &*Array::new(ring, vec![true; 2], weyl)?, &inverse)?;
        let second = times(ring, &first, &first)?;
        let third = times(ring, &second, &first)?;
        Ok(([first, second, third], dual))
    }

    fn product(&self, ring: &Ring, a: &Dyad, b: &Dyad) -> Result<Dyad> {
        let (scaled, one) = (ring.product(&a[1], &self.determinant)?, || Rational::ONE);
        Ok([
            ring.sum_of_products([(one(), &a[0], &b[0]), (one(), &scaled, &b[1])])?,
            ring.sum_of_products([(one(), &a[0], &b[1]), (one(), &a[1], &b[0])])?,
        ])
    }

    /// A³ − 6 B²
    fn discriminant(&self, ring: &Ring, a: &Dyad, b: &Dyad) -> Result<Dyad> {
        let cube = self.product(ring, a, &self.product(ring, a, a)?)?;
        let square = self.product(ring, b, b)?.map(|part| part.scaled(&6.into()));
        Ok([ring.difference(&cube[0], &square[0])?, ring.difference(&cube[1], &square[1])?])
    }

    /// Whether the discriminant is seen not to vanish at one point modulo a prime.
    fn is_general_at_a_point(&self, ring: &Ring) -> Result<bool> {
        let entries = self.weyl.entries.iter().chain(&self.inverse.entries);
        let values = entries.map(|(_, value)| value).chain([&self.determinant]).collect_vec();
        let Some((field, residues)) = ring.residues(&values) else { return Ok(false) };
        let mut numbers = residues.into_iter().map(|residue| ring.number(i64::from(residue)));
        let mut image = |of: &Array| {
            let entries = of.entries.iter().map(|(at, _)| *at).zip(numbers.by_ref());
            Array::new(ring, of.lower.clone(), entries.collect())
        };
        let (weyl, inverse) = (image(&self.weyl)?, image(&self.inverse)?);
        let point = Self { weyl, inverse, determinant: numbers.next().expect("it comes last") };
        let (powers, dual) = point.matrices(ring)?;
        let [a, b] = [trace(ring, &powers[1], &dual)?, trace(ring, &powers[2], &dual)?];
        let discriminant = point.discriminant(ring, &a, &b)?;
        Ok(discriminant.iter().any(|part| field.rational(&part.scale).is_some_and(|own| own != 0)))
    }
}

/// The trace of a power of Q, from that power of C.
fn trace(ring: &Ring, power: &Array, dual: &Array) -> Result<Dyad> {
    let plain = ring.sum((0..6).filter_map(|at| power.at(&[at, at])))?;
    let twisted = power.contracted(dual, &[(0, 1), (1, 0)], ring)?;
    Ok([plain, ring.sum(twisted.at(&[]))?].map(|part| part.scaled(&Rational::new(1, 2))))
}

//! An array with one cell for each monomial between two bounds.
//!
//! Exponents are the digits of a cell's number, so multiplying monomials adds their numbers.

use super::PowerProduct;

/// 64 MiB of 128-bit cells.
const MOST_CELLS: usize = 1 << 22;

pub struct Grid {
    /// Each variable and the weight of its digit, the most significant first.
    strides: Vec<(usize, usize)>,
    pub cells: usize,
}

impl Grid {
    /// For the divisors of `degrees`, unless they are more than `most`.
    pub fn new(degrees: &PowerProduct, most: usize) -> Option<Self> {
        let digits: Vec<_> = degrees.iter().collect();
        let (mut strides, mut cells) = (Vec::new(), 1);
        for &(variable, degree) in digits.iter().rev() {
            strides.push((variable, cells));
            cells *= degree as usize + 1;
            if cells > most.min(MOST_CELLS) {
                return None;
            }
        }
        strides.reverse();
        Some(Self { strides, cells })
    }

    pub fn cell(&self, monomial: &PowerProduct) -> usize {
        self.strides.iter().map(|&(v, stride)| monomial.exponent(v) as usize * stride).sum()
    }

    pub fn monomial(&self, cell: usize) -> PowerProduct {
        let mut rest = cell as u32;
        self.strides.iter().fold(PowerProduct::default(), |monomial, &(variable, stride)| {
            let exponent = rest / stride as u32;
            rest %= stride as u32;
            monomial.times(&PowerProduct::power(variable, exponent))
        })
    }
}

//! Zippel's sparse interpolation of a greatest common divisor.
//!
//! An image in x gives the gcd only up to a number. So each is scaled to have the value of γ, the
//! gcd of the two leading coefficients, as its own. They are then images of one multiple H.
//!
//! Variables come in one at a time. Take H = y z x² + (y³ + z) x, and the point y = 2, z = 5.
//!
//! | Step | Finds | From |
//! |---|---|---|
//! | x | 10 x² + 13 x | One image |
//! | y | 5 y x² + (y³ + 5) x | Images at further y, until Newton's formula stops changing |
//! | z | H | For each further z, the coefficients of y x², y³ x and x, by two images |
//!
//! The last step assumes that a term which vanished at z = 5 is absent, as is almost sure for a
//! random value. One more image checks it. Further primes need only the coefficients.

use itertools::Itertools;
use num_bigint::BigInt;

use super::dense::{Dense, RESIDUE_STEPS, random_point};
use super::effort::check_bytes;
use super::{Effort, Multivariate, PowerProduct, value_at};
use crate::error::Result;
use crate::modular::Field;

pub struct ScaledGcd<'a> {
    /// The two polynomials, and γ.
    pub inputs: [&'a Multivariate; 3],
    /// x, and the degree of the gcd in it.
    pub variable: usize,
    pub degree: usize,
    pub effort: &'a Effort<'a>,
}

impl ScaledGcd<'_> {
    fn degrees(&self) -> PowerProduct {
        self.inputs[0].degrees().lcm(&self.inputs[1].degrees())
    }

    /// H, or very rarely something else. `None` if a point or a prime was unlucky.
    pub fn interpolated(
        &self,
        first: Field,
        random: &mut fastrand::Rng,
    ) -> Result<Option<Multivariate>> {
        let Some(terms) = self.modulo(first, random)? else { return Ok(None) };
        let (support, mut residues): (Vec<_>, Vec<_>) = terms.into_iter().unzip();
        let (mut numbers, mut modulus) = (vec![BigInt::ZERO; support.len()], BigInt::from(1));
        let mut fields = Field::descending().filter(|&other| other != first);
        let (mut field, degrees) = (first, self.degrees());
        loop {
            // The Chinese remainder theorem, with the least absolute values.
            self.effort.spend(numbers.len() * (64 + modulus.bits() as usize / 16))?;
            let (inverse, prime) = (field.div(1, field.big_integer(&modulus)), field.prime());
            let mut is_stable = true;
            for (number, &residue) in numbers.iter_mut().zip(&residues) {
                let digit = field.mul(field.sub(residue, field.big_integer(number)), inverse);
                let digit = i64::from(digit) - i64::from(if digit > prime / 2 { prime } else { 0 });
                is_stable &= digit == 0;
                *number += &modulus * digit;
            }
            if is_stable {
                let numbers = numbers.into_iter().map(Into::into);
                return Ok(Some(Multivariate::new(support.into_iter().zip(numbers).collect())));
            }
            modulus *= prime;
            field = fields.next().expect("the effort is spent before the primes are");
            let ratios = random_point(&degrees, field, random);
            let Some(next) = self.on_support(&support, &vec![1; ratios.len()], ratios, field)?
            else {
                return Ok(None);
            };
            residues = next;
        }
    }

    /// The terms of H modulo one prime.
    fn modulo(
        &self,
        field: Field,
        random: &mut fastrand::Rng,
    ) -> Result<Option<Vec<(PowerProduct, u32)>>> {
        let degrees = self.degrees();
        let mut fixed = random_point(&degrees, field, random);
        fixed[self.variable] = 1;
        let mut support =
            (0..=self.degree as u32).map(|n| PowerProduct::power(self.variable, n)).collect_vec();
        let mut ratios = vec![1; fixed.len()];
        let Some(mut residues) = self.on_support(&support, &fixed, ratios.clone(), field)? else {
            return Ok(None);
        };
        for (next, degree) in degrees.iter().filter(|&(own, _)| own != self.variable) {
            let mut known = residues.iter().map(|&r| Dense::new(vec![r], field)).collect_vec();
            let mut roots = Dense::new(vec![1], field).with_root(fixed[next]);
            // H divides γ times an input, over its leading coefficient, so this degree bounds H's.
            for _ in 0..degree {
                fixed[next] = random.u32(1..field.prime());
                let weight = roots.at(fixed[next]);
                let values = self.on_support(&support, &fixed, ratios.clone(), field)?;
                let Some(values) = values.filter(|_| weight != 0) else { return Ok(None) };
                self.effort.spend(2 * RESIDUE_STEPS * known.len() * roots.degree())?;
                check_bytes(size_of::<(PowerProduct, u32)>() * known.len() * roots.degree())?;
                let (inverse, mut is_stable) = (field.div(1, weight), true);
                for (own, value) in known.iter_mut().zip(values) {
                    let error = field.sub(value, own.at(fixed[next]));
                    is_stable &= error == 0;
                    own.add_multiple(&roots, field.mul(error, inverse));
                }
                if is_stable {
                    break;
                }
                roots = roots.with_root(fixed[next]);
            }
            let terms = support.iter().zip(known).flat_map(|(monomial, own)| {
                let present = own.coefficients.into_iter().zip(0..).filter(|&(r, _)| r != 0);
                present.map(move |(r, n)| (monomial.times(&PowerProduct::power(next, n)), r))
            });
            (support, residues) = terms.unzip();
            (fixed[next], ratios[next]) = (1, random.u32(1..field.prime()));
        }
        Ok(Some(support.into_iter().zip(residues).collect()))
    }

    /// The coefficients of the monomials of `support`. The k-th image is taken at `fixed` times
    /// the k-th power of `ratios`. `fixed` is 1 for the variables of the support.
    fn on_support(
        &self,
        support: &[PowerProduct],
        fixed: &[u32],
        mut ratios: Vec<u32>,
        field: Field,
    ) -> Result<Option<Vec<u32>>> {
        ratios[self.variable] = 1;
        let power = |monomial: &PowerProduct| monomial.exponent(self.variable) as usize;
        let mut rows = vec![Vec::new(); self.degree + 1];
        support.iter().enumerate().for_each(|(at, monomial)| rows[power(monomial)].push(at));
        let length: usize = self.inputs.iter().map(|input| input.len()).sum();
        self.effort.spend(4 * RESIDUE_STEPS * length * fixed.len())?;
        // The power of x of each term, its value, and the ratio of its next value to that.
        let mut inputs = self.inputs.map(|input| {
            let terms = input.terms().iter().map(|(monomial, number)| {
                let value = field.mul(number.residue(field), value_at(monomial, fixed, field));
                (power(monomial), value, value_at(monomial, &ratios, field))
            });
            (terms.collect_vec(), power(&input.degrees()))
        });
        let mut values = vec![Vec::new(); rows.len()];
        for _ in 0..=rows.iter().map(Vec::len).max().unwrap_or(0) {
            self.effort.spend(RESIDUE_STEPS * (length + inputs[0].1 + inputs[1].1))?;
            let [a, b, leading] = inputs.each_mut().map(|(terms, degree)| {
                let mut sums = vec![0; *degree + 1];
                for (power, value, ratio) in terms {
                    *value = field.mul(*value, *ratio);
                    sums[*power] = field.add(sums[*power], *value);
                }
                Dense::new(sums, field)
            });
            let image = a.gcd(b, self.effort)?.scaled(leading.at(0));
            if leading.is_zero() || image.degree() != self.degree {
                return Ok(None);
            }
            values.iter_mut().zip(image.coefficients).for_each(|(row, value)| row.push(value));
        }
        let mut residues = vec![0; support.len()];
        for (row, values) in rows.iter().zip(values) {
            self.effort.spend(4 * RESIDUE_STEPS * row.len().pow(2))?;
            let nodes = row.iter().map(|&at| value_at(&support[at], &ratios, field)).collect_vec();
            let Some(solution) = weights(&nodes, &values, field) else { return Ok(None) };
            row.iter().zip(solution).for_each(|(&at, residue)| residues[at] = residue);
        }
        Ok(Some(residues))
    }
}

/// The c for which `values[k]` is the sum of `c[i] nodes[i]^(k + 1)`, if one more value agrees.
fn weights(nodes: &[u32], values: &[u32], field: Field) -> Option<Vec<u32>> {
    let dot = |a: &[u32], b: &[u32]| {
        a.iter().zip(b).fold(0, |sum, (&a, &b)| field.add(sum, field.mul(a, b)))
    };
    let master = nodes.iter().fold(Dense::new(vec![1], field), |all, &node| all.with_root(node));
    if dot(&master.coefficients, values) != 0 {
        return None;
    }
    let weight = |&node: &u32| {
        // The product of the other nodes' linear factors picks this node out.
        let mut others = master.coefficients[1..].to_vec();
        for at in (1..others.len()).rev() {
            others[at - 1] = field.add(others[at - 1], field.mul(others[at], node));
        }
        let above = dot(&others, values);
        let below = field.mul(Dense::new(others, field).at(node), node);
        (below != 0).then(|| field.div(above, below))
    };
    nodes.iter().map(weight).collect()
}

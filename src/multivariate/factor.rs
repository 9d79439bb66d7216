//! Irreducible factors, by way of one variable.
//!
//! Keep the variable x of least degree, and give the others values B, B^(d + 1), ... so large that
//! each monomial has its own digit in base B. Zassenhaus's method factors what is left: split it
//! modulo a prime, lift the factors to a high power of that prime, and try their products. The
//! digits of such a product are the coefficients of a factor in all variables, which division confirms.
//!
//! For x² − y² and B = 100, the image x² − 10000 has the factor x − 100, whose digits spell x − y.

use itertools::Itertools;
use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::Zero;

use super::dense::Dense;
use super::grid::Grid;
use super::{Effort, Multivariate, PowerProduct};
use crate::error::Result;
use crate::modular::Field;

/// A polynomial stays whole past this degree in every variable, or these bits in its image.
const DEGREE: u32 = 24;
const BITS: usize = 1 << 14;

/// The primes that are tried, for the one that gives the fewest factors.
const PRIMES: usize = 3;

/// Coefficients from the constant one up.
type Lifted = Vec<BigInt>;

fn product<'a>(leading: &BigInt, factors: impl IntoIterator<Item = &'a Lifted>) -> Lifted {
    factors.into_iter().fold(vec![leading.clone()], |all, factor| {
        let mut next = vec![BigInt::ZERO; all.len() + factor.len() - 1];
        for ((i, a), (j, b)) in all.iter().enumerate().cartesian_product(factor.iter().enumerate())
        {
            next[i + j] += a * b;
        }
        next
    })
}

/// The remainder of least absolute value.
fn balanced(number: &BigInt, modulus: &BigInt) -> BigInt {
    let half = modulus >> 1;
    Integer::mod_floor(&(number + &half), modulus) - half
}

impl Multivariate {
    /// The factors of one that [`Self::split`] gave. One that is too large stays whole.
    pub fn factors(&self, effort: &Effort) -> Result<Vec<Self>> {
        let (degrees, width) = (self.degrees(), self.bits() as usize + 12);
        let least = degrees.iter().min_by_key(|&(_, degree)| degree);
        let Some((x, degree)) = least.filter(|(_, degree)| (2..=DEGREE).contains(degree)) else {
            return Ok(vec![self.clone()]);
        };
        let Some(grid) = Grid::new(&degrees.without(x), BITS / width) else {
            return Ok(vec![self.clone()]);
        };
        let mut image = vec![BigInt::ZERO; degree as usize + 1];
        for (monomial, number) in self.terms() {
            image[monomial.exponent(x) as usize] +=
                number.to_big() << (width * grid.cell(monomial));
        }
        let Some(residues) = fewest_factors(&image, effort)?.filter(|own| own.len() > 1) else {
            return Ok(vec![self.clone()]);
        };
        let (mut lifted, modulus) = lift(&image, &residues, width * grid.cells + 1, effort)?;

        let (base, leading) = (BigInt::from(1) << width, &image[degree as usize]);
        let from_digits = |numbers: Lifted| {
            let mut terms = Vec::new();
            for (exponent, number) in (0..).zip(numbers) {
                let mut rest = balanced(&number, &modulus);
                for cell in 0..grid.cells {
                    let digit = balanced(&rest, &base);
                    rest = (rest - &digit) >> width;
                    terms.push((
                        grid.monomial(cell).times(&PowerProduct::power(x, exponent)),
                        digit.into(),
                    ));
                    if rest.is_zero() {
                        break;
                    }
                }
            }
            Self::new(terms)
        };
        // A factor comes with the leading coefficient of the whole, so it divides this multiple.
        let multiple = self.times(&self.coefficients(x)[&degree], effort)?;
        let (mut rest, mut factors, mut size) = (self.clone(), Vec::new(), 1);
        'sizes: while 2 * size <= lifted.len() {
            for chosen in (0..lifted.len()).combinations(size) {
                effort.spend(degree as usize * grid.cells * (200 + width * grid.cells / 16))?;
                let candidate = from_digits(product(leading, chosen.iter().map(|&at| &lifted[at])));
                if candidate.is_zero() || multiple.exact_quotient(&candidate, effort)?.is_none() {
                    continue;
                }
                let factor = candidate.over(&candidate.content(x, effort)?, effort)?.primitive().1;
                if let Some(quotient) = rest.exact_quotient(&factor, effort)? {
                    chosen.into_iter().rev().for_each(|at| drop(lifted.remove(at)));
                    factors.push(factor);
                    rest = quotient;
                    continue 'sizes;
                }
            }
            size += 1;
        }
        factors.push(rest);
        Ok(factors)
    }
}

fn modulo(numbers: &[BigInt], field: Field) -> Dense {
    Dense::new(numbers.iter().map(|number| field.big_integer(number)).collect(), field)
}

/// The monic irreducible factors modulo the best of some primes. `None` if none keeps the degree
/// and leaves the factors distinct.
fn fewest_factors(image: &[BigInt], effort: &Effort) -> Result<Option<Vec<Dense>>> {
    let mut best: Option<(usize, Vec<(Dense, usize)>)> = None;
    for field in Field::descending().take(PRIMES) {
        let own = modulo(image, field).monic();
        if own.degree() + 1 < image.len() || own.clone().gcd(own.derivative(), effort)?.degree() > 0
        {
            continue;
        }
        let parts = by_degree(own, effort)?;
        let count = parts.iter().map(|(part, degree)| part.degree() / degree).sum();
        best = best.filter(|known| known.0 <= count).or(Some((count, parts)));
        if count <= 2 {
            break;
        }
    }
    let Some((_, mut unsplit)) = best else { return Ok(None) };
    // Cantor and Zassenhaus: a random residue is a square modulo about half of the factors.
    let (mut factors, mut random) = (Vec::new(), fastrand::Rng::with_seed(3));
    while let Some((part, degree)) = unsplit.pop() {
        if part.degree() == degree {
            factors.push(part);
            continue;
        }
        let field = part.field;
        let residue =
            Dense::new((0..part.degree()).map(|_| random.u32(..field.prime())).collect(), field);
        let mut power =
            residue.pow(&(BigUint::from(field.prime()).pow(degree as u32) >> 1), &part, effort)?;
        power.add_multiple(&Dense::new(vec![1], field), 1);
        let half = part.clone().gcd(power, effort)?;
        let other = part.divided(&half, effort)?.0;
        unsplit.extend(
            [half, other].into_iter().filter(|own| own.degree() > 0).map(|own| (own, degree)),
        );
    }
    Ok(Some(factors))
}

/// The product of the irreducible factors of each degree d, which are those that divide x^(p^d) − x.
fn by_degree(mut rest: Dense, effort: &Effort) -> Result<Vec<(Dense, usize)>> {
    let (field, mut parts) = (rest.field, Vec::new());
    let x = Dense::new(vec![0, 1], field);
    let (mut power, mut degree) = (x.clone(), 1);
    while 2 * degree <= rest.degree() {
        power = power.pow(&field.prime().into(), &rest, effort)?;
        let mut difference = power.clone();
        difference.add_multiple(&x, field.neg(1));
        let part = rest.clone().gcd(difference, effort)?;
        rest = rest.divided(&part, effort)?.0;
        parts.push((part, degree));
        degree += 1;
    }
    parts.push((rest.clone(), rest.degree()));
    parts.retain(|(part, _)| part.degree() > 0);
    Ok(parts)
}

/// The monic factors modulo a power of the prime that has over this many `bits`, and that power.
fn lift(
    image: &[BigInt],
    residues: &[Dense],
    bits: usize,
    effort: &Effort,
) -> Result<(Vec<Lifted>, BigInt)> {
    let prime = BigInt::from(residues[0].field.prime());
    let modulus = prime.pow((bits as u64 / (prime.bits() - 1) + 1) as u32);
    let inverse = inverse_of(&image[image.len() - 1], residues[0].field, &modulus);
    let mut rest = image.iter().map(|own| (own * &inverse).mod_floor(&modulus)).collect_vec();
    let mut lifted = Vec::new();
    for residue in &residues[..residues.len() - 1] {
        let [factor, cofactor] = lift_pair(&rest, residue, &modulus, effort)?;
        lifted.push(factor);
        rest = cofactor;
    }
    lifted.push(rest);
    Ok((lifted, modulus))
}

/// One over `unit` modulo a power of the prime, by Newton's method: each step doubles the digits.
/// Euclid's algorithm takes far longer on numbers of this length.
fn inverse_of(unit: &BigInt, field: Field, modulus: &BigInt) -> BigInt {
    let mut inverse = BigInt::from(field.div(1, field.big_integer(unit)));
    let mut reached = BigInt::from(field.prime());
    while reached < *modulus {
        reached = &reached * &reached;
        let correction: BigInt = 2 - unit * &inverse;
        inverse = (inverse * correction).mod_floor(&reached);
    }
    inverse
}

/// Hensel's lemma, one digit at a time: the f and g with `whole` = f g modulo `modulus`, for the f
/// that starts as `residue`. All are monic.
///
/// With m the power reached, `error` is (whole − f g)/m. It is kept up to date by products with
/// single digits, so no step multiplies two long numbers.
fn lift_pair(
    whole: &[BigInt],
    residue: &Dense,
    modulus: &BigInt,
    effort: &Effort,
) -> Result<[Lifted; 2]> {
    let field = residue.field;
    let other = modulo(whole, field).divided(residue, effort)?.0;
    let order = BigUint::from(field.prime()).pow(residue.degree() as u32) - 2u32;
    let inverse = other.clone().pow(&order, residue, effort)?;
    let widened = |own: &Dense| own.coefficients.iter().map(|&c| BigInt::from(c)).collect_vec();
    let mut pair = [widened(residue), widened(&other)];
    let found = product(&1.into(), &pair);
    let mut error = whole.iter().zip(found).map(|(wanted, found)| wanted - found).collect_vec();
    let mut reached = BigInt::from(field.prime());
    while reached < *modulus {
        effort.spend(whole.len().pow(2) * (100 + modulus.bits() as usize / 32))?;
        error.iter_mut().for_each(|own| *own /= field.prime());
        let mut wanted = modulo(&error, field);
        let first = wanted.times(&inverse).divided(residue, effort)?.1;
        wanted.add_multiple(&first.times(&other), field.neg(1));
        for (side, digits) in [first, wanted.divided(residue, effort)?.0].into_iter().enumerate() {
            for (power, digit) in digits.coefficients.into_iter().enumerate() {
                error[power..]
                    .iter_mut()
                    .zip(&pair[1 - side])
                    .for_each(|(own, c)| *own -= c * digit);
                pair[side][power] += &reached * digit;
            }
        }
        reached *= field.prime();
    }
    Ok(pair)
}

//! Counts independent scalars by Molien's formula, which tells a derivation when it is complete.
//!
//! Up to terms with more factors, the k-th derivative of Riemann is the representation (k + 2, 2)
//! of GL(d). The number of scalars of a case is the average of its character over O(d). By Weyl's
//! formula that is the mean of a trigonometric polynomial, which a sum over roots of unity gives
//! exactly; the sum is taken modulo a prime greater than any count.

use itertools::Itertools;

use super::Field;
use crate::catalog::Case;

/// The number of independent scalars, products included, with the factors of `case`.
/// A dual case needs four dimensions.
pub fn count(case: &Case, dimension: usize) -> usize {
    // From twice the degree up, the count no longer depends on the dimension.
    let dimension = if case.is_dual() { dimension } else { dimension.min(2 * case.degree()) };
    invariants(case.order(), dimension, case.is_dual(), &|field, trace| {
        case.derivatives().iter().dedup_with_count().fold(1, |product, (copies, &derivatives)| {
            let one = |power| riemann(field, derivatives.into(), &|k| trace(k * power));
            field.mul(product, symmetric_powers(field, copies, one)[copies])
        })
    })
}

/// The traces of the powers of a matrix.
pub type Traces<'a> = &'a dyn Fn(usize) -> u32;

type Character<'a> = &'a dyn Fn(Field, Traces) -> u32;

/// The number of invariants of a representation, times the determinant if `dual`. Its `character`
/// has at most this `degree` in any one eigenvalue.
pub fn invariants(degree: usize, dimension: usize, dual: bool, character: Character) -> usize {
    let circle = Circle::new(degree + dimension);
    let (field, angles) = (circle.field, dimension / 2);
    if dimension % 2 == 1 {
        return circle.average(character, angles, &[1]) as usize;
    }
    let rotations = circle.average(character, angles, &[]);
    let reflections = circle.average(character, angles - 1, &[1, -1]);
    let reflections = if dual { field.neg(reflections) } else { reflections };
    field.div(field.add(rotations, reflections), 2) as usize
}

/// Equally spaced angles, a prime number of them.
struct Circle {
    field: Field,
    /// Twice the cosine of each.
    cosines: Vec<u32>,
}

impl Circle {
    /// With enough angles to average polynomials of `degree`.
    fn new(degree: usize) -> Self {
        let steps = (degree as u32 + 1..).find_map(Field::new).expect("primes go on").prime();
        let field =
            ((1 << 30) / steps..).find_map(|k| Field::new(k * steps + 1)).expect("Dirichlet");
        let roots = (2..).map(|base| field.pow(base, (field.prime() - 1) / steps));
        let root = roots.into_iter().find(|&root| root != 1).expect("the group is cyclic");
        let cosine = |k| field.add(field.pow(root, k), field.pow(root, steps - k));
        Self { field, cosines: (0..steps).map(cosine).collect() }
    }

    /// The mean character over the orthogonal matrices with `angles` rotations and these `fixed`
    /// eigenvalues.
    fn average(&self, character: Character, angles: usize, fixed: &[i64]) -> u32 {
        let (field, cosines) = (self.field, &self.cosines);
        let (mut total, mut volume) = (0, 0);
        for chosen in (0..=cosines.len() / 2).combinations(angles) {
            let gaps = chosen
                .iter()
                .array_combinations()
                .map(|[&i, &j]| field.sub(cosines[i], cosines[j]));
            let mut density = gaps.fold(1, |product, gap| field.mul(product, field.mul(gap, gap)));
            for &angle in &chosen {
                let with_its_negative = if angle == 0 { 1 } else { 2 };
                density = field.mul(density, with_its_negative);
                for &eigenvalue in fixed {
                    density = field
                        .mul(density, field.sub(field.integer(2 * eigenvalue), cosines[angle]));
                }
            }
            let trace = |power: usize| {
                let fixed = field.integer(fixed.iter().map(|value| value.pow(power as u32)).sum());
                let turning = chosen.iter().map(|angle| cosines[angle * power % cosines.len()]);
                turning.fold(fixed, |sum, cosine| field.add(sum, cosine))
            };
            total = field.add(total, field.mul(density, character(field, &trace)));
            volume = field.add(volume, density);
        }
        field.div(total, volume)
    }
}

/// The character of the Riemann tensor under some derivatives.
pub fn riemann(field: Field, derivatives: usize, trace: Traces) -> u32 {
    let h = symmetric_powers(field, derivatives + 3, trace);
    field.sub(field.mul(h[derivatives + 2], h[2]), field.mul(h[derivatives + 3], h[1]))
}

/// The characters of the symmetric powers up to `top`, by Newton's identities.
pub fn symmetric_powers(field: Field, top: usize, trace: impl Fn(usize) -> u32) -> Vec<u32> {
    let traces = (1..=top).map(trace).collect_vec();
    let mut powers = vec![1];
    for n in 1..=top {
        let terms = powers.iter().rev().zip(&traces).map(|(&h, &p)| field.mul(h, p));
        powers.push(field.div(terms.fold(0, |sum, term| field.add(sum, term)), n as u32));
    }
    powers
}

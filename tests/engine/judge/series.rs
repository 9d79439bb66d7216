//! Taylor series at the origin, with a first-order perturbation that has poles there.
//!
//! Of the perturbation only the terms x^(-α-1) are kept, which have a pole in every variable. No
//! product or derivative of the others has a residue.

use std::collections::HashMap;

use itertools::Itertools;

use super::residue::Residue;

/// How many coefficients a series has of x^α, and after them of x^(-α-1), by degree of α.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Shape {
    pub regular: usize,
    pub polar: usize,
}

impl Shape {
    pub fn width(self) -> usize {
        self.regular + self.polar
    }

    /// That of a sum or a product.
    pub fn with(self, other: Self) -> Self {
        Self { regular: self.regular.min(other.regular), polar: self.polar.max(other.polar) }
    }
}

pub struct Ring {
    /// The diagonal of the metric in an orthonormal frame.
    pub signs: Vec<Residue>,
    /// The highest degree.
    pub top: usize,
    /// The variables of each monomial.
    pub monomials: Vec<Vec<usize>>,
    degrees: Vec<usize>,
    /// For each monomial, the pairs whose product it is.
    factors: Vec<Vec<(usize, usize)>>,
    /// For each monomial and variable, their product and the variable's exponent in it.
    raised: Vec<Vec<(usize, Residue)>>,
}

impl Ring {
    pub fn new(dimension: usize, sign: i64, top: usize) -> Self {
        let of_degree = |degree| (0..dimension).combinations_with_replacement(degree);
        let monomials = (0..=top).flat_map(of_degree).collect_vec();
        let places: HashMap<_, _> = monomials.iter().cloned().zip(0..).collect();
        let product = |a: &[usize], b: &[usize]| places[&a.iter().merge(b).copied().collect_vec()];
        let (mut factors, mut raised) = (vec![Vec::new(); monomials.len()], Vec::new());
        for (i, a) in monomials.iter().enumerate() {
            for (j, b) in monomials.iter().take_while(|b| a.len() + b.len() <= top).enumerate() {
                factors[product(a, b)].push((i, j));
            }
            let exponent = |v| Residue::of(1 + a.iter().filter(|&&own| own == v).count() as i64);
            let variables = (0..dimension).filter(|_| a.len() < top);
            raised.push(variables.map(|v| (product(a, &[v]), exponent(v))).collect());
        }
        let signs = (0..dimension).map(|at| Residue::of(if at == 0 { sign } else { 1 })).collect();
        let degrees = monomials.iter().map(Vec::len).collect();
        Self { signs, top, monomials, degrees, factors, raised }
    }

    /// The same with a parameter ε, up to ε^`order`. It has no derivative, and adds to no degree.
    pub fn with_parameter(&self, order: usize) -> Self {
        let all = || (0..self.degrees.len()).cartesian_product(0..=order);
        let place = move |monomial: usize, power: usize| monomial * (order + 1) + power;
        let factors = all().map(|(at, power)| {
            let pairs = self.factors[at].iter().cartesian_product(0..=power);
            pairs.map(|(&(i, j), own)| (place(i, own), place(j, power - own))).collect()
        });
        let raised = all().map(|(at, power)| {
            self.raised[at].iter().map(|&(next, exponent)| (place(next, power), exponent)).collect()
        });
        Self {
            signs: self.signs.clone(),
            top: self.top,
            monomials: all().map(|(at, _)| self.monomials[at].clone()).collect(),
            degrees: all().map(|(at, _)| self.degrees[at]).collect(),
            factors: factors.collect(),
            raised: raised.collect(),
        }
    }

    /// Each step of Newton's iteration doubles the number of correct degrees.
    pub fn newton_steps(&self) -> u32 {
        (self.top + self.length(0)).ilog2() + 1
    }

    pub fn dimension(&self) -> usize {
        self.signs.len()
    }

    /// The number of monomials up to `degree`.
    pub fn length(&self, degree: usize) -> usize {
        self.degrees.partition_point(|&own| own <= degree)
    }

    /// Adds `weight` times a product to `sum`, which has the shape of that product.
    #[inline]
    pub fn add_product(
        &self,
        sum: &mut [Residue],
        weight: Residue,
        [a, b]: [(&[Residue], Shape); 2],
    ) {
        let (regular, polar) = sum.split_at_mut(a.1.with(b.1).regular);
        for (total, factors) in regular.iter_mut().zip(&self.factors) {
            *total = *total + weight * factors.iter().map(|&(i, j)| a.0[i] * b.0[j]).sum();
        }
        for ((pole, shape), (other, other_shape)) in [(a, b), (b, a)] {
            assert!(shape.polar <= other_shape.regular, "the series are too short");
            for (&coefficient, factors) in pole[shape.regular..].iter().zip(&self.factors) {
                let coefficient = weight * coefficient;
                factors.iter().for_each(|&(i, j)| polar[i] = polar[i] + coefficient * other[j]);
            }
        }
    }

    pub fn shape_of_partial(&self, Shape { regular, polar }: Shape) -> Shape {
        assert!(regular > 1, "the series are too short");
        Shape {
            regular: self.length(self.degrees[regular - 1] - 1),
            polar: if polar == 0 { 0 } else { self.length(self.degrees[polar - 1] + 1) },
        }
    }

    pub fn write_partial(
        &self,
        out: &mut [Residue],
        own: Shape,
        (series, shape): (&[Residue], Shape),
        variable: usize,
    ) {
        for (at, raised) in self.raised[..own.regular].iter().enumerate() {
            out[at] = series[raised[variable].0] * raised[variable].1;
        }
        for (&coefficient, raised) in series[shape.regular..].iter().zip(&self.raised) {
            out[own.regular + raised[variable].0] = -coefficient * raised[variable].1;
        }
    }
}

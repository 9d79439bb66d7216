//! Dense tensors of series, in an orthonormal frame.

use fastrand::Rng;
use itertools::Itertools;

use super::residue::Residue;
use super::series::{Ring, Shape};

/// Names for the slots of a tensor, sorted.
pub const SLOTS: [&str; 14] =
    ["#a", "#b", "#c", "#d", "#e", "#f", "#g", "#h", "#i", "#j", "#k", "#l", "#m", "#n"];

/// Components with all indices lower, the last index varying fastest.
#[derive(Clone, Debug)]
pub struct Dense {
    pub names: Vec<&'static str>,
    shape: Shape,
    coefficients: Vec<Residue>,
}

impl Dense {
    fn zero(names: Vec<&'static str>, shape: Shape, ring: &Ring) -> Self {
        let size = ring.dimension().pow(names.len() as u32) * shape.width();
        Self { names, shape, coefficients: vec![Residue::of(0); size] }
    }

    pub fn constant(value: Residue, length: usize) -> Self {
        let mut coefficients = vec![Residue::of(0); length];
        coefficients[0] = value;
        Self { names: Vec::new(), shape: Shape { regular: length, polar: 0 }, coefficients }
    }

    fn of_constants(rank: usize, ring: &Ring, value: impl Fn(&[usize]) -> Residue) -> Self {
        let shape = Shape { regular: ring.length(ring.top), polar: 0 };
        let mut tensor = Self::zero(SLOTS[..rank].to_vec(), shape, ring);
        let tuples = (0..rank).map(|_| 0..ring.dimension()).multi_cartesian_product();
        tensor.series_mut().zip(tuples).for_each(|(series, tuple)| series[0] = value(&tuple));
        tensor
    }

    pub fn metric(ring: &Ring) -> Self {
        Self::of_constants(2, ring, |i| ring.signs[i[0]] * Residue::of((i[0] == i[1]).into()))
    }

    pub fn epsilon(ring: &Ring) -> Self {
        Self::of_constants(ring.dimension(), ring, parity)
    }

    /// The covector whose one component, 1, is at `place`.
    pub fn unit(place: usize, ring: &Ring) -> Self {
        Self::of_constants(1, ring, |i| Residue::of((i[0] == place).into()))
    }

    /// Keeps the terms whose indices and variables are `wanted`.
    pub fn masked(mut self, ring: &Ring, wanted: impl Fn(&[usize], &[usize]) -> bool) -> Self {
        let tuples = (0..self.names.len()).map(|_| 0..ring.dimension()).multi_cartesian_product();
        for (series, tuple) in self.series_mut().zip(tuples) {
            let terms = series.iter_mut().zip(&ring.monomials);
            terms
                .filter(|(_, own)| !wanted(&tuple, own))
                .for_each(|(term, _)| *term = Residue::of(0));
        }
        self
    }

    pub fn random(rank: usize, ring: &Ring, rng: &mut Rng) -> Self {
        let mut tensor = Self::of_constants(rank, ring, |_| Residue::of(0));
        tensor.coefficients.fill_with(|| Residue::random(rng));
        tensor
    }

    fn series(&self, at: usize) -> (&[Residue], Shape) {
        (&self.coefficients[at * self.shape.width()..][..self.shape.width()], self.shape)
    }

    fn series_mut(&mut self) -> impl Iterator<Item = &mut [Residue]> {
        self.coefficients.chunks_mut(self.shape.width())
    }

    /// A scalar.
    pub fn component(&self, at: usize) -> Self {
        Self { names: Vec::new(), shape: self.shape, coefficients: self.series(at).0.to_vec() }
    }

    pub fn at_origin(&self) -> Vec<Residue> {
        self.coefficients_at(0)
    }

    /// The coefficients of ε^`power` at the origin.
    pub fn coefficients_at(&self, power: usize) -> Vec<Residue> {
        self.coefficients.iter().skip(power).step_by(self.shape.width()).copied().collect()
    }

    /// This tensor times ε^`power`, in a `ring` that has ε as well.
    pub fn times_parameter(&self, power: usize, ring: &Ring) -> Self {
        let powers = ring.length(0);
        let shape = Shape { regular: powers * self.shape.regular, polar: 0 };
        let mut product = Self::zero(self.names.clone(), shape, ring);
        let places = product.coefficients.iter_mut().skip(power).step_by(powers);
        places.zip(&self.coefficients).for_each(|(place, &own)| *place = own);
        product
    }

    pub fn without_origin(mut self) -> Self {
        self.series_mut().for_each(|series| series[0] = Residue::of(0));
        self
    }

    /// The coefficient of 1 / (x1 ⋯ xd) in a scalar.
    pub fn residue(&self) -> Residue {
        assert!(self.names.is_empty(), "a scalar");
        self.coefficients.get(self.shape.regular).copied().unwrap_or_default()
    }

    /// Its value at the origin, over x1 ⋯ xd.
    pub fn as_pole(&self, ring: &Ring) -> Self {
        let regular = ring.length(ring.top);
        let mut pole = Self::zero(self.names.clone(), Shape { regular, polar: 1 }, ring);
        pole.series_mut().zip(self.at_origin()).for_each(|(series, value)| series[regular] = value);
        pole
    }

    /// Below the highest degree, this drops the poles too.
    pub fn cut(&self, degree: usize, ring: &Ring) -> Self {
        if degree >= ring.top {
            return self.clone();
        }
        let shape = Shape { regular: self.shape.regular.min(ring.length(degree)), polar: 0 };
        let each = self.coefficients.chunks(self.shape.width());
        let coefficients = each.flat_map(|series| &series[..shape.regular]).copied().collect();
        Self { names: self.names.clone(), shape, coefficients }
    }

    /// Drops the terms that a sum with `other` would lose. Poles need them all.
    pub fn no_longer_than(&self, other: &Self, ring: &Ring) -> Self {
        let is_long = |&degree: &usize| ring.length(degree) >= other.shape.regular;
        let degree = (0..ring.top).find(is_long).filter(|_| other.shape.polar == 0);
        self.cut(degree.unwrap_or(ring.top), ring)
    }

    pub fn named(self, names: &[&'static str]) -> Self {
        assert_eq!(self.names.len(), names.len(), "the rank of {names:?}");
        Self { names: names.to_vec(), ..self }
    }

    pub fn renamed(mut self, old: &str, new: &'static str) -> Self {
        self.names.iter_mut().filter(|name| **name == old).for_each(|name| *name = new);
        self
    }

    pub fn scaled(&self, factor: Residue) -> Self {
        let coefficients = self.coefficients.iter().map(|&own| own * factor).collect();
        Self { names: self.names.clone(), shape: self.shape, coefficients }
    }

    /// Where the components lie as the indices `names` run through their values.
    fn offsets(&self, names: &[&str], dimension: usize) -> Vec<usize> {
        names.iter().fold(vec![0], |offsets, name| {
            let places = self.names.iter().rev().positions(|own| own == name);
            let stride: usize = places.map(|place| dimension.pow(place as u32)).sum();
            offsets
                .iter()
                .flat_map(|offset| (0..dimension).map(move |i| offset + i * stride))
                .collect()
        })
    }

    /// The product, summed over each name that occurs twice. Its names are sorted.
    pub fn times(&self, other: &Self, ring: &Ring) -> Self {
        let all = || self.names.iter().chain(&other.names).copied();
        let summed = all().duplicates().collect_vec();
        let names = all().filter(|name| !summed.contains(name)).sorted().collect_vec();
        let weights = summed.iter().fold(vec![Residue::of(1)], |weights, _| {
            weights.iter().cartesian_product(&ring.signs).map(|(&own, &sign)| own * sign).collect()
        });
        let offsets = |names| [self, other].map(|tensor| tensor.offsets(names, ring.dimension()));
        let ([free_a, free_b], [inner_a, inner_b]) = (offsets(&names), offsets(&summed));
        let mut product = Self::zero(names, self.shape.with(other.shape), ring);
        for ((sum, a), b) in product.series_mut().zip(free_a).zip(free_b) {
            let pair = |k: usize| [self.series(a + inner_a[k]), other.series(b + inner_b[k])];
            if let [sum] = sum {
                let term = |(k, &weight)| weight * pair(k)[0].0[0] * pair(k)[1].0[0];
                *sum = weights.iter().enumerate().map(term).sum();
            } else {
                (0..weights.len()).for_each(|k| ring.add_product(sum, weights[k], pair(k)));
            }
        }
        product
    }

    /// Sums over each name that occurs twice, and sorts the others.
    pub fn traced(self, ring: &Ring) -> Self {
        match self.names.iter().all_unique() {
            true => Self::zero(self.names.iter().copied().sorted().collect(), self.shape, ring)
                .plus(&self, ring),
            false => self.times(&Self::constant(Residue::of(1), ring.length(ring.top)), ring),
        }
    }

    pub fn plus(&self, other: &Self, ring: &Ring) -> Self {
        let is_alike = self.names.iter().sorted().eq(other.names.iter().sorted());
        assert!(is_alike, "terms with the free indices {:?} and {:?}", self.names, other.names);
        let shape = self.shape.with(other.shape);
        let mut sum = Self::zero(self.names.clone(), shape, ring);
        for term in [self, other] {
            for (sum, at) in sum.series_mut().zip(term.offsets(&self.names, ring.dimension())) {
                let (regular, polar) = term.series(at).0.split_at(term.shape.regular);
                let more = regular[..shape.regular].iter().chain(polar);
                sum.iter_mut().zip(more).for_each(|(own, &more)| *own = *own + more);
            }
        }
        sum
    }

    pub fn minus(&self, other: &Self, ring: &Ring) -> Self {
        self.plus(&other.scaled(Residue::of(-1)), ring)
    }

    /// The partial derivatives, as a last index.
    pub fn gradient(&self, name: &'static str, ring: &Ring) -> Self {
        let (shape, dimension) = (ring.shape_of_partial(self.shape), ring.dimension());
        let mut gradient = Self::zero([&self.names[..], &[name]].concat(), shape, ring);
        for (at, out) in gradient.series_mut().enumerate() {
            ring.write_partial(out, shape, self.series(at / dimension), at % dimension);
        }
        gradient
    }

    /// The inverse of a scalar. Newton's step x <- 2 x - x a x doubles the correct terms.
    fn inverse(&self, ring: &Ring) -> Self {
        let start = Self::constant(self.coefficients[0].pow(-1), self.shape.regular);
        (0..ring.newton_steps()).fold(start, |x, _| {
            x.scaled(Residue::of(2)).minus(&x.times(self, ring).times(&x, ring), ring)
        })
    }

    pub fn power(&self, exponent: i64, ring: &Ring) -> Self {
        match exponent {
            ..0 => self.inverse(ring).power(-exponent, ring),
            0 => Self::constant(Residue::of(1), self.shape.regular),
            _ => (1..exponent).fold(self.clone(), |power, _| power.times(self, ring)),
        }
    }
}

/// The sign of the permutation that sorts `values`, or 0 if one repeats.
pub fn parity(values: &[usize]) -> Residue {
    Residue::of(values.iter().array_combinations().map(|[a, b]| b.cmp(a) as i64).product())
}

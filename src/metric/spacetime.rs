//! A metric in a chart: its inverse, its connection and its curvature, in Wald's signs.

use std::rc::Rc;

use itertools::{Itertools, iproduct};
use rustc_hash::FxHashMap;

use super::array::{Array, Component, Sums, check_rank};
use super::minors::Minors;
use super::ring::{Quantity, Ring, undefined};
use crate::error::Result;
use crate::expr::Expr;
use crate::rational::Rational;

/// The tensors that are found when they are first needed. Their slots are lower, but for the first
/// of `Christoffel`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Curvature {
    FirstChristoffel,
    Christoffel,
    Riemann,
    Ricci,
    Scalar,
    TraceFreeRicci,
    Einstein,
    Schouten,
    Weyl,
}

pub struct Spacetime {
    pub coordinates: Vec<Expr>,
    pub metric: Rc<Array>,
    pub inverse: Rc<Array>,
    pub delta: Rc<Array>,
    pub determinant: Quantity,
    known: FxHashMap<Curvature, Rc<Array>>,
}

impl Spacetime {
    /// `metric` is symmetric.
    pub fn new(ring: &mut Ring, coordinates: Vec<Expr>, metric: &Array) -> Result<Self> {
        let mut minors = Minors::new(metric, coordinates.len());
        let determinant = minors.determinant(ring)?;
        if determinant.is_zero() {
            return Err(undefined("the metric is degenerate: its determinant is 0"));
        }
        let over_determinant = ring.inverse(&determinant)?;
        let diagonal = (0..coordinates.len()).map(|at| (Component::new([at, at]), ring.number(1)));
        Ok(Self {
            delta: Array::new(ring, vec![false, true], diagonal.collect())?,
            inverse: minors.inverse(ring, &over_determinant)?,
            metric: metric.mapped(ring, "factors", |ring, value| ring.refreshed(value))?,
            determinant: ring.refreshed(&determinant)?,
            coordinates,
            known: FxHashMap::default(),
        })
    }

    pub fn dimension(&self) -> usize {
        self.coordinates.len()
    }

    /// The array that contracts two slots of these heights.
    pub fn joining(&self, lower: [bool; 2]) -> &Rc<Array> {
        match lower {
            [true, true] => &self.inverse,
            [false, false] => &self.metric,
            _ => &self.delta,
        }
    }

    /// The same tensor, with slots of these heights.
    pub fn with_heights(
        &self,
        ring: &Ring,
        array: &Rc<Array>,
        lower: &[bool],
    ) -> Result<Rc<Array>> {
        let mut array = array.clone();
        for slot in (0..lower.len()).filter(|&slot| array.lower[slot] != lower[slot]).collect_vec()
        {
            if array.moved[slot].get().is_none() {
                let metric = &self.joining([array.lower[slot]; 2]).entries;
                let mut sums = Sums::default();
                for (component, value) in &array.entries {
                    for (at, factor) in row(metric, component.get(slot)) {
                        sums.add(component.with(slot, at.get(1)), 1, value, factor)?;
                    }
                }
                let mut heights = array.lower.clone();
                heights[slot] = lower[slot];
                let moved = sums.into_array(ring, heights, "moving an index")?;
                array.moved[slot].get_or_init(|| moved);
            }
            array = array.moved[slot].get().expect("it was just found").clone();
        }
        Ok(array)
    }

    /// The partial derivatives of the components. The new slot comes first.
    pub fn partial(&self, ring: &mut Ring, array: &Array) -> Result<Rc<Array>> {
        check_rank(array.rank() + 1)?;
        let mut entries = Vec::new();
        for (at, coordinate) in self.coordinates.iter().enumerate() {
            let own =
                array.mapped(ring, "differentiating", |ring, x| ring.derivative(x, coordinate))?;
            let entry = |(rest, value): &(Component, Quantity)| {
                (Component::new([at]).followed_by(1, *rest), value.clone())
            };
            ring.lease(
                (entries.len() + own.entries.len()) * 2 * size_of::<(Component, Quantity)>(),
            )?;
            entries.extend(own.entries.iter().map(entry));
        }
        Array::new(ring, [&[true], &array.lower[..]].concat(), entries)
    }

    /// The covariant derivative. The new slot comes first.
    pub fn derivative(&mut self, ring: &mut Ring, array: &Array) -> Result<Rc<Array>> {
        if let Some(known) = array.derivative.get() {
            return Ok(known.clone());
        }
        let partial = self.partial(ring, array)?;
        if array.rank() == 0 || array.entries.is_empty() {
            return Ok(array.derivative.get_or_init(|| partial).clone());
        }
        // A lower slot meets the first slot of Γ^a_bc, and an upper one meets the last.
        let for_lower = self.get(ring, Curvature::Christoffel)?;
        let for_upper = for_lower.transposed(ring, &[2, 1, 0])?;
        let (one, mut sums) = (ring.number(1), Sums::default());
        partial.entries.iter().try_for_each(|(at, value)| sums.add(*at, 1, value, &one))?;
        for ((component, value), slot) in iproduct!(&array.entries, 0..array.rank()) {
            let (symbols, sign) =
                if array.lower[slot] { (&for_lower, -1) } else { (&for_upper, 1) };
            for (at, symbol) in row(&symbols.entries, component.get(slot)) {
                let to =
                    Component::new([at.get(1)]).followed_by(1, component.with(slot, at.get(2)));
                sums.add(to, sign, symbol, value)?;
            }
        }
        let derivative = sums.into_array(ring, partial.lower.clone(), "a covariant derivative")?;
        Ok(array.derivative.get_or_init(|| derivative).clone())
    }

    pub fn get(&mut self, ring: &mut Ring, which: Curvature) -> Result<Rc<Array>> {
        if let Some(known) = self.known.get(&which) {
            return Ok(known.clone());
        }
        let d = self.dimension() as i64;
        let array = match which {
            Curvature::FirstChristoffel => self.first_christoffel(ring)?,
            Curvature::Christoffel => {
                let first = self.get(ring, Curvature::FirstChristoffel)?;
                self.with_heights(ring, &first, &[false, true, true])?
            }
            Curvature::Riemann => self.riemann(ring)?,
            Curvature::Ricci => self.ricci(ring)?,
            Curvature::Scalar => self.get(ring, Curvature::Ricci)?.contracted(
                &self.inverse,
                &[(0, 0), (1, 1)],
                ring,
            )?,
            Curvature::TraceFreeRicci => self.shifted_ricci(ring, d, 1)?,
            Curvature::Einstein => self.shifted_ricci(ring, 2, 1)?,
            Curvature::Schouten if d == 2 => {
                return Err(undefined("the Schouten tensor does not exist in two dimensions"));
            }
            Curvature::Schouten => self.shifted_ricci(ring, 2 * (d - 1), d - 2)?,
            Curvature::Weyl if d < 4 => Array::new(ring, vec![true; 4], Vec::new())?,
            Curvature::Weyl => self.weyl(ring)?,
        };
        self.known.insert(which, array.clone());
        Ok(array)
    }

    /// Γ_abc = (∂_b g_ac + ∂_c g_ab − ∂_a g_bc)/2
    fn first_christoffel(&self, ring: &mut Ring) -> Result<Rc<Array>> {
        let partial = self.partial(ring, &self.metric)?;
        let (half, mut sums) = (ring.number(Rational::new(1, 2)), Sums::default());
        for (at, value) in &partial.entries {
            for (slots, sign) in [([1, 0, 2], 1), ([1, 2, 0], 1), ([0, 1, 2], -1)] {
                sums.add(at.picked(&slots), sign, value, &half)?;
            }
        }
        sums.into_array(ring, vec![true; 3], "Christoffel symbols")
    }

    /// R_abcd = ∂_c Γ_abd + Γ_ead Γ^e_bc − (c ↔ d)
    fn riemann(&mut self, ring: &mut Ring) -> Result<Rc<Array>> {
        let first = self.get(ring, Curvature::FirstChristoffel)?;
        let second = self.get(ring, Curvature::Christoffel)?;
        let (partial, one, mut sums) =
            (self.partial(ring, &first)?, ring.number(1), Sums::default());
        let mut add = |[a, b, c, d]: [usize; 4], x, y| {
            let (sign, c, d) = if c < d { (1, c, d) } else { (-1, d, c) };
            let is_independent = a < b && c < d && (a, b) <= (c, d);
            if is_independent { sums.add(Component::new([a, b, c, d]), sign, x, y) } else { Ok(()) }
        };
        for (at, value) in &partial.entries {
            add([1, 2, 0, 3].map(|slot| at.get(slot)), value, &one)?;
        }
        for (x, lower) in &first.entries {
            for (y, upper) in row(&second.entries, x.get(0)) {
                add([x.get(1), y.get(1), y.get(2), x.get(2)], lower, upper)?;
            }
        }
        let independent = sums.into_array(ring, vec![true; 4], "the Riemann tensor")?;
        let mut entries = Vec::new();
        for (at, value) in &independent.entries {
            for (pairs, first, second) in iproduct!([0, 2], 0..2, 0..2) {
                let slots =
                    [pairs + first, pairs + 1 - first, 2 - pairs + second, 3 - pairs - second];
                entries.push((
                    at.picked(&slots),
                    if first == second { value.clone() } else { value.negated() },
                ));
            }
        }
        Array::new(ring, vec![true; 4], entries.into_iter().unique_by(|(at, _)| *at).collect())
    }

    /// R_bc = ∂_a Γ^a_bc − ∂_b Γ_c + Γ_a Γ^a_bc − Γ^a_be Γ^e_ac, where Γ_a = Γ^e_ea.
    fn ricci(&mut self, ring: &mut Ring) -> Result<Rc<Array>> {
        let symbols = self.get(ring, Curvature::Christoffel)?;
        let trace = symbols.contracted(&self.delta, &[(0, 0), (1, 1)], ring)?;
        let (hessian, one) = (self.partial(ring, &trace)?, ring.number(1));
        let upper_half = || symbols.entries.iter().filter(|(at, _)| at.get(1) <= at.get(2));
        let divergence =
            |(at, value): &(Component, _)| ring.derivative(value, &self.coordinates[at.get(0)]);
        let derivatives: Vec<_> = upper_half().map(divergence).try_collect()?;
        let mut sums = Sums::default();
        for ((at, symbol), derivative) in upper_half().zip(&derivatives) {
            sums.add_some(
                at.picked(&[1, 2]),
                1,
                Some(derivative).filter(|x| !x.is_zero()),
                Some(&one),
            )?;
            sums.add_some(at.picked(&[1, 2]), 1, trace.at(&[at.get(0)]), Some(symbol))?;
        }
        for (at, value) in hessian.entries.iter().filter(|(at, _)| at.get(0) <= at.get(1)) {
            sums.add(*at, -1, value, &one)?;
        }
        for (at, symbol) in &symbols.entries {
            for c in at.get(1)..self.dimension() {
                let other = symbols.at(&[at.get(2), at.get(0), c]);
                sums.add_some(Component::new([at.get(1), c]), -1, Some(symbol), other)?;
            }
        }
        let half = sums.into_array(ring, vec![true; 2], "the Ricci tensor")?;
        let both = half
            .entries
            .iter()
            .flat_map(|(at, x)| [*at, at.picked(&[1, 0])].map(|at| (at, x.clone())));
        Array::new(ring, vec![true; 2], both.dedup_by(|a, b| a.0 == b.0).collect())
    }

    /// (R_ab − R g_ab/`share`)/`divisor`
    fn shifted_ricci(&mut self, ring: &mut Ring, share: i64, divisor: i64) -> Result<Rc<Array>> {
        let (ricci, scalar) =
            (self.get(ring, Curvature::Ricci)?, self.get(ring, Curvature::Scalar)?);
        let factor = ring.number(Rational::new(1, divisor));
        let shift = scalar.at(&[]).map(|scalar| scalar.scaled(&Rational::new(-1, share * divisor)));
        let mut sums = Sums::default();
        ricci.entries.iter().try_for_each(|(at, value)| sums.add(*at, 1, value, &factor))?;
        for (at, value) in &self.metric.entries {
            sums.add_some(*at, 1, Some(value), shift.as_ref())?;
        }
        sums.into_array(ring, vec![true; 2], "the Ricci tensor")
    }

    /// W_abcd = R_abcd − (g_ac P_bd + g_bd P_ac − g_ad P_bc − g_bc P_ad)
    fn weyl(&mut self, ring: &mut Ring) -> Result<Rc<Array>> {
        let (riemann, schouten) =
            (self.get(ring, Curvature::Riemann)?, self.get(ring, Curvature::Schouten)?);
        if schouten.entries.is_empty() {
            return Ok(riemann);
        }
        let (one, mut sums) = (ring.number(1), Sums::default());
        riemann.entries.iter().try_for_each(|(at, value)| sums.add(*at, 1, value, &one))?;
        for ((x, g), (y, p)) in iproduct!(&self.metric.entries, &schouten.entries) {
            let placings =
                [([0, 2, 1, 3], -1), ([2, 0, 3, 1], -1), ([0, 2, 3, 1], 1), ([2, 0, 1, 3], 1)];
            for (slots, sign) in placings {
                sums.add(x.followed_by(2, *y).picked(&slots), sign, g, p)?;
            }
        }
        sums.into_array(ring, vec![true; 4], "the Weyl tensor")
    }
}

/// The entries that have this coordinate in their first slot.
fn row(entries: &[(Component, Quantity)], first: usize) -> &[(Component, Quantity)] {
    let [start, end] =
        [first, first + 1].map(|own| entries.partition_point(|(at, _)| at.get(0) < own));
    &entries[start..end]
}

//! Writes a term of a second metric in the tensors of the first: a perturbation or a conformal change.
//!
//! Each factor has *natural* heights, at which its series is known. A metric g′ or its inverse G
//! then stands wherever two indices of one height meet, or a free index has the other height. So
//! `v[a] CD[-a][w[b]]`, with `v` and `w` fixed as covectors, is the product of the series
//!
//! ```text
//! v_p,    G^pa,    ∇′_a w_q = ∇_a w_q − C^e_aq w_e,    G^qb.
//! ```
//!
//! Since ∇′ g′ = 0, a trace within one factor is taken before the derivatives outside it. So the series
//! of □□□φ never has more than two legs, where that of ∇∇∇∇∇∇φ would have six.

use std::rc::Rc;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::generators::{Generator, Generators};
use super::series::{Series, legs, lone};
use crate::canonical::{Contraction, Factor, Name, Tensor};
use crate::error::Result;
use crate::expr::Index;
use crate::polynomial::{Polynomial, Term};
use crate::tensor::Context;
use crate::tensor::terms::{Reach, spell};

/// How a field changes.
pub struct FieldSeries {
    pub series: Series,
    /// Which of its indices are upper in that series.
    pub is_upper: Vec<bool>,
}

type FieldRule<'a> = Box<dyn Fn(u8) -> Result<FieldSeries> + 'a>;

/// A factor, with its slots in the order in which its series is known.
struct AtHeights {
    factor: Factor,
    names: Vec<Name>,
    is_upper: Vec<bool>,
}

/// Pairs of a factor's slots that are contracted, in the order of their later slots.
type TracedPairs = Vec<[usize; 2]>;

pub struct Change<'a> {
    pub context: &'a Context<'a>,
    pub generators: Generators<'a>,
    field: FieldRule<'a>,
    factors: FxHashMap<(Factor, Vec<bool>, TracedPairs), Rc<Series>>,
}

/// The term that a connection adds to the derivative of a tensor, for one of its slots: whether it
/// is negative, and the indices of C. In the tensor, `dummy` takes the place of `own`.
pub fn connection_term(is_upper: bool, own: Name, outer: Name, dummy: Name) -> (i64, [Name; 3]) {
    if is_upper { (1, [own, outer, dummy]) } else { (-1, [dummy, outer, own]) }
}

impl<'a> Change<'a> {
    pub fn new(generators: Generators<'a>, field: FieldRule<'a>) -> Self {
        let context = generators.expander.calculus.context;
        Self { context, generators, field, factors: FxHashMap::default() }
    }

    /// The orders from `least` up of one term, not collected. `scalar` gives the series of its
    /// factors that have no free index, or `None` if they have none.
    pub fn term(
        &mut self,
        term: &Term,
        free: &[Index],
        least: usize,
        scalar: impl FnOnce(&mut Self, &Term) -> Result<Option<Series>>,
    ) -> Result<Option<Series>> {
        let spelled = spell(self.context, term, free, Reach::FreeIndices)?;
        let Some(scalar) = scalar(self, &spelled.scalar)? else { return Ok(None) };
        let is_upper = free.iter().map(|index| !index.is_lower()).collect_vec();
        let is_plain =
            scalar.orders.iter().map(Vec::len).sum::<usize>() == 1 && scalar.at(0).len() == 1;
        let mut tensors =
            self.contraction(&spelled.tensors, &is_upper, if is_plain { least } else { 0 })?;
        let Generators { expander, order, .. } = &mut self.generators;
        if !is_plain {
            tensors = expander.collected(tensors)?;
        }
        let legs = legs(free.len());
        expander.product(&[(&scalar, &[]), (&tensors, &legs)], &legs, least..=*order).map(Some)
    }

    /// The series of a contraction with no free index.
    pub fn closed(&mut self, tensors: &Contraction) -> Result<Series> {
        let series = self.contraction(tensors, &[], 0)?;
        self.generators.expander.collected(series)
    }

    /// The value of a series that has no legs and no ε.
    pub fn polynomial(&mut self, series: Series) -> Result<Polynomial> {
        let (mut sum, terms) = (Polynomial::default(), series.orders.into_iter().concat());
        self.generators.expander.gather(terms, &[], &mut sum).map(|()| sum)
    }

    /// The orders from `least` up, not collected. `legs_are_upper` has the heights of the legs.
    fn contraction(
        &mut self,
        tensors: &Contraction,
        legs_are_upper: &[bool],
        least: usize,
    ) -> Result<Series> {
        let (placed, negative) = self.placed(tensors, legs_are_upper)?;
        let last = placed.iter().flat_map(|own| own.names.iter().copied()).max();
        let mut unused = last.unwrap_or(0) + 1..;
        // The height of the slot that has taken each name, where a free index counts as the other.
        let mut taken: FxHashMap<Name, bool> =
            (0..).zip(legs_are_upper).map(|(leg, up)| (leg, !up)).collect();
        let (mut factors, alone) = (Vec::new(), placed.len() == 1);
        for AtHeights { factor, names, is_upper } in placed {
            let traces = inner_traces(factor, &names);
            let (mut names, mut metrics) = (untraced(&names, &traces), Vec::new());
            for (name, is_upper) in names.iter_mut().zip(untraced(&is_upper, &traces)) {
                if taken.insert(*name, is_upper) == Some(is_upper) {
                    let metric = if is_upper { Generator::Metric } else { Generator::Inverse };
                    let own = unused.next().expect("names go on");
                    metrics.push((
                        self.generators.get(metric)?,
                        vec![std::mem::replace(name, own), own],
                    ));
                }
            }
            // The lower orders of a lone curvature tensor are half of the work, and are not needed.
            let series =
                match curvature(factor).filter(|_| alone && metrics.is_empty() && least > 0) {
                    Some(generator) => Rc::new(self.generators.expand(generator, least)?),
                    None => self.factor(factor, &is_upper, &traces)?,
                };
            factors.push((series, names));
            factors.append(&mut metrics);
        }
        let factors = factors.iter().map(|(series, names)| (&**series, &names[..])).collect_vec();
        let Generators { expander, order, .. } = &mut self.generators;
        let product = expander.product(&factors, &legs(legs_are_upper.len()), least..=*order)?;
        Ok(if negative { product.scaled(-1) } else { product })
    }

    /// The factors at their natural heights, and whether their product is the negative of `tensors`.
    /// Where there is a choice, it is the one that needs the fewest metrics.
    fn placed(
        &self,
        tensors: &Contraction,
        legs_are_upper: &[bool],
    ) -> Result<(Vec<AtHeights>, bool)> {
        let (tensors, mut negative) = tensors.contract_traces();
        let mut unused = tensors.fresh_name().max(legs_are_upper.len() as Name)..;
        let mut placed = Vec::new();
        for (factor, names) in tensors.iter() {
            let mut own =
                AtHeights { factor, names: names.to_vec(), is_upper: vec![false; names.len()] };
            match factor.tensor {
                Tensor::Field { id, rank } => {
                    own.is_upper[..rank.into()].copy_from_slice(&(self.field)(id)?.is_upper);
                }
                // The scalar curvature is the trace of Ricci.
                Tensor::Scalar => {
                    own.factor.tensor = Tensor::Ricci;
                    own.names.splice(..0, [unused.next().expect("names go on"); 2]);
                    own.is_upper.extend([false; 2]);
                }
                _ => {}
            }
            placed.push(own);
        }
        for at in 0..placed.len() {
            let meets_upper = |name: &Name| {
                let mut slots = placed.iter().flat_map(|own| own.names.iter().zip(&own.is_upper));
                slots.any(|(own, &is_upper)| own == name && is_upper)
            };
            // A free upper index is the best place for an upper slot, and then a dummy.
            let merit = |name: &Name| match legs_are_upper.get(*name as usize) {
                Some(&is_upper) => 2 * usize::from(is_upper),
                None => usize::from(!meets_upper(name)),
            };
            let merits = placed[at].names.iter().map(merit).collect_vec();
            let AtHeights { factor, names, is_upper } = &mut placed[at];
            match factor.tensor {
                Tensor::Metric => *is_upper = merits.iter().map(|&merit| merit > 0).collect(),
                Tensor::Riemann => {
                    let best = merits[..4].iter().position_max().expect("there are four");
                    names[..4].rotate_left(if best < 2 { 2 } else { 0 });
                    if best % 2 == 0 {
                        names.swap(2, 3);
                        negative ^= true;
                    }
                    is_upper[3] = true;
                }
                tensor if tensor.is_epsilon() => {
                    is_upper
                        .fill(2 * merits.iter().filter(|&&merit| merit > 0).count() > merits.len());
                }
                _ => {}
            }
        }
        Ok((placed, negative))
    }

    /// The series of one factor, whose slots have these natural heights. Its legs are the slots that
    /// are in none of the `traces`.
    fn factor(
        &mut self,
        factor: Factor,
        is_upper: &[bool],
        traces: &[[usize; 2]],
    ) -> Result<Rc<Series>> {
        let key = (factor, is_upper.to_vec(), traces.to_vec());
        if let Some(known) = self.factors.get(&key) {
            return Ok(known.clone());
        }
        let rank = is_upper.len();
        let is_last = |[_, end]: &[usize; 2]| factor.derivatives == 0 || end + 1 == rank;
        if let Some((pair, earlier)) = traces.split_last().filter(|(pair, _)| is_last(pair)) {
            let (open, slots) =
                (self.factor(factor, is_upper, earlier)?, untraced(&legs(rank), earlier));
            let series =
                self.traced(&open, slots, pair.map(|slot| (slot as Name, is_upper[slot])))?;
            return Ok(self.factors.entry(key).or_insert(Rc::new(series)).clone());
        }
        let generators = &mut self.generators;
        let alone = || Series::constant(vec![lone(factor.tensor, &legs(rank))]);
        let series = match (factor.tensor, is_upper) {
            _ if factor.derivatives > 0 => {
                let (inner, is_upper) = (
                    Factor { derivatives: factor.derivatives - 1, ..factor },
                    &is_upper[..rank - 1],
                );
                let inner = self.factor(inner, is_upper, traces)?;
                Rc::new(self.covariant_derivative(&inner, &untraced(is_upper, traces))?)
            }
            (Tensor::Field { id, .. }, _) => Rc::new((self.field)(id)?.series),
            (Tensor::Metric, [false, false]) => generators.get(Generator::Metric)?,
            (Tensor::Metric, [true, true]) => generators.get(Generator::Inverse)?,
            (Tensor::Metric, _) => Rc::new(alone()),
            (Tensor::Epsilon | Tensor::Volume(_), _) => {
                let volume = if is_upper[0] { Generator::InverseVolume } else { Generator::Volume };
                let volume = generators.get(volume)?;
                Rc::new(generators.product(&[(&volume, &[]), (&alone(), &legs(rank))], rank)?)
            }
            _ => generators.get(curvature(factor).expect("derived tensors were expanded"))?,
        };
        self.factors.insert(key, series.clone());
        Ok(series)
    }

    /// Contracts a `pair` of legs of `series`, each with its height. Its legs have these `labels`.
    fn traced(
        &mut self,
        series: &Series,
        mut labels: Vec<Name>,
        [(first, is_upper), (second, also_upper)]: [(Name, bool); 2],
    ) -> Result<Series> {
        let others =
            labels.iter().copied().filter(|own| ![first, second].contains(own)).collect_vec();
        let (generators, ends) = (&mut self.generators, [first, second]);
        let metric = match (is_upper, also_upper) {
            (true, true) => Some(generators.get(Generator::Metric)?),
            (false, false) => Some(generators.get(Generator::Inverse)?),
            _ => {
                labels.iter_mut().filter(|own| **own == second).for_each(|own| *own = first);
                None
            }
        };
        let mut factors = vec![(series, &labels[..])];
        factors.extend(metric.as_deref().map(|metric| (metric, &ends[..])));
        let product = generators.expander.product(&factors, &others, 0..=generators.order)?;
        generators.expander.collected(product)
    }

    /// ∇′ of a series whose legs have these heights, as the new last leg.
    fn covariant_derivative(&mut self, series: &Series, is_upper: &[bool]) -> Result<Series> {
        let (generators, rank) = (&mut self.generators, is_upper.len());
        let (mut derivative, outer, dummy) =
            (generators.derivative(series, rank)?, rank as Name, rank as Name + 1);
        for (own, &is_upper) in (0..).zip(is_upper) {
            let ((sign, indices), mut slots) =
                (connection_term(is_upper, own, outer, dummy), legs(rank));
            slots[own as usize] = dummy;
            let connection = generators.get(Generator::Connection)?;
            derivative.add(
                generators
                    .product(&[(&connection, &indices), (series, &slots)], rank + 1)?
                    .scaled(sign),
            );
        }
        generators.expander.collected(derivative)
    }
}

/// The traces among the `names` of `factor` that have a derivative outside them.
fn inner_traces(factor: Factor, names: &[Name]) -> TracedPairs {
    let inner = if factor.derivatives == 0 { 0 } else { names.len() - 1 };
    let trace = |end: usize| Some([names[..end].iter().position(|&own| own == names[end])?, end]);
    (0..inner).filter_map(trace).collect()
}

/// Those of the `slots` that are in none of the `traces`.
fn untraced<T: Copy>(slots: &[T], traces: &[[usize; 2]]) -> Vec<T> {
    let open = (0..slots.len()).filter(|slot| !traces.as_flattened().contains(slot));
    open.map(|slot| slots[slot]).collect()
}

/// The generator that `factor` is, if it is curvature with no derivative.
fn curvature(factor: Factor) -> Option<Generator> {
    match (factor.tensor, factor.derivatives) {
        (Tensor::Riemann, 0) => Some(Generator::Riemann),
        (Tensor::Ricci, 0) => Some(Generator::Ricci),
        _ => None,
    }
}

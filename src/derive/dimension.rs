//! The identities of a dimension by the paper's method (step C): in d dimensions, whatever is
//! antisymmetrised over d + 1 indices vanishes. Random such relations are drawn until as few
//! scalars stay independent as Molien's formula says there are.

use fastrand::Rng;
use itertools::Itertools;
use rayon::prelude::*;

use super::sieve::Sieve;
use crate::canonical::{Contraction, Name, Tensor};
use crate::catalog::Case;
use crate::catalog::random::shuffle;
use crate::error::Result;
use crate::identities::antisymmetrise::{antisymmetrise, curvature_slots};
use crate::identities::eliminate::matrix;
use crate::modular::molien;
use crate::monitor::Monitor;
use crate::polynomial::{Polynomial, Product};
use crate::reduce::Reducer;
use crate::settings::Level;
use crate::sharing::each;
use crate::store::{Labeller, Relations, Sample, Store, incomplete};

/// Relations are drawn in rounds that grow to this size. Which are kept does not depend on it.
const ROUND: u64 = 64;
const MOST_DRAWS: u64 = 1_000_000;

/// A complete, independent set of relations for some `cases` of one order. The store has the
/// equations of all lower orders, and of the cases with more factors.
pub fn derive(
    cases: &[Case],
    dimension: usize,
    store: &Store,
    monitor: &dyn Monitor,
) -> Result<Relations> {
    let reducer = Reducer::new(store, Level::Dimension, Some(dimension), monitor);
    let mut drawn = Vec::new();
    for case in cases {
        drawn.extend(draw(case, dimension, store, &reducer)?);
    }
    let task = format!("relations of dimension {dimension}");
    let (members, rows) =
        matrix(&each(&drawn, &task, monitor, |relation| reducer.reduce(relation.clone()))?);
    if cases.iter().all(Case::is_algebraic) {
        for check in Sample::confirming(dimension, &members, store, monitor)? {
            let zeros = vec![0; check.points.len()];
            if !rows.iter().all(|row| check.confirms(row, &zeros)) {
                return Err(incomplete(format!("relations that hold in dimension {dimension}")));
            }
        }
    }
    Relations::new(members, rows, monitor)
}

/// Relations that are complete and independent among the scalars with the factors of `case`.
fn draw(
    case: &Case,
    dimension: usize,
    store: &Store,
    reducer: &Reducer,
) -> Result<Vec<Polynomial>> {
    let has_case = |product: &Product| {
        let cases =
            product.iter().flat_map(|(invariant, copies)| vec![invariant.case(); copies as usize]);
        cases
            .flat_map(|case| case.derivatives().to_vec())
            .sorted()
            .eq(case.derivatives().iter().copied())
    };
    let members = reducer.normal_forms(case.order(), case.is_dual(), !case.is_algebraic())?;
    let mut sieve = Sieve::new(members.into_iter().filter(has_case));
    let independent = molien::count(case, dimension);
    let mut relations = Vec::new();
    let mut seeds = 0..2;
    while seeds.start < MOST_DRAWS {
        if sieve.independent() == independent {
            return Ok(relations);
        }
        let drawn = seeds.clone().into_par_iter().map(|seed| {
            let relation = random_relation(case, dimension, store, &mut Rng::with_seed(seed))?;
            Ok((reducer.to_leading_order().reduce(relation.clone())?, relation))
        });
        let drawn = drawn.collect::<Result<Vec<_>>>()?.into_iter();
        relations.extend(drawn.filter(|(reduced, _)| sieve.admit(reduced)).map(|(_, whole)| whole));
        seeds = seeds.end..seeds.end + seeds.end.min(ROUND);
    }
    Err(incomplete(format!("every identity of {case} in dimension {dimension}")))
}

/// A random scalar with the factors of `case`, antisymmetrised over `dimension + 1` indices.
/// It is zero if the factors cannot hold that many antisymmetric indices.
pub fn random_relation(
    case: &Case,
    dimension: usize,
    store: &Store,
    rng: &mut Rng,
) -> Result<Polynomial> {
    let mut relation = Polynomial::default();
    if let Some((contraction, slots)) = random_wiring(case, dimension + 1, rng) {
        let mut labeller = Labeller::new(store);
        antisymmetrise(
            &contraction,
            &slots,
            &curvature_slots(&contraction)?,
            &mut |term, weight| labeller.add(term, weight, &mut relation),
        )?;
    }
    Ok(relation)
}

/// A contraction, and `count` slots whose indices close on `count` others.
///
/// Each of the two sets is antisymmetric, so it takes at most two slots of a Riemann tensor and
/// its derivatives. Two can always be taken to be one of its pairs.
fn random_wiring(case: &Case, count: usize, rng: &mut Rng) -> Option<(Contraction, Vec<usize>)> {
    let factors = case.factors();
    let is_epsilon = |factor: usize| factors[factor].tensor == Tensor::Epsilon;
    let mut taken = vec![[0; 2]; factors.len()];
    for side in 0..2 {
        let room = |f: usize| if is_epsilon(f) { 4 - taken[f][0] } else { 2 };
        let mut places = (0..factors.len()).flat_map(|f| vec![f; room(f)]).collect_vec();
        shuffle(&mut places, rng);
        places.get(..count)?.iter().for_each(|&factor| taken[factor][side] += 1);
    }
    let (mut sides, mut others, mut start) = ([Vec::new(), Vec::new()], Vec::new(), 0);
    for (at, factor) in factors.iter().enumerate() {
        let mut free = (start..start + factor.slots()).collect_vec();
        for side in (0..2).filter(|&side| taken[at][side] > 1) {
            sides[side].extend(free.drain(..taken[at][side]));
        }
        shuffle(&mut free, rng);
        for side in (0..2).filter(|&side| taken[at][side] == 1) {
            sides[side].extend(free.pop());
        }
        others.extend(free);
        start += factor.slots();
    }
    shuffle(&mut others, rng);
    let joined = sides[0].iter().zip(&sides[1]).chain(others.iter().tuples());
    let mut names = vec![0; start];
    for (name, (&a, &b)) in joined.enumerate() {
        (names[a], names[b]) = (name as Name, name as Name);
    }
    let contraction = Contraction { factors: factors.into(), names: names.into() };
    // Permuting the side that has more pairs takes fewer terms.
    let pairs = |side: usize| taken.iter().filter(|taken| taken[side] > 1).count();
    let [upper, lower] = sides;
    Some((contraction, if pairs(0) >= pairs(1) { upper } else { lower }))
}

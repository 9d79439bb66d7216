//! Chooses the algebraic basis of a degree greedily, by evaluation: products of earlier generators
//! first, then connected invariants until Molien's count is reached.

use fastrand::Rng;
use itertools::Itertools;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::canonical::{Contraction, Factor, Tensor};
use crate::catalog::{Case, CaseId, random};
use crate::error::Result;
use crate::modular::{Field, Points, Span, molien};
use crate::monitor::Monitor;
use crate::polynomial::{Invariant, Product};
use crate::reduce::Reducer;
use crate::settings::Level;
use crate::store::incomplete;
use crate::store::{Equation, Labeller, Layer, Sample, SampledBasis, Store, class};

/// Where a case has no labels, this many candidates are drawn for each number of traced factors.
const CANDIDATES: usize = 40;
const DRAWS: usize = 20_000;

/// The members of the basis. The store has the bases of all lower degrees.
pub fn basis(
    layer: Layer,
    degree: usize,
    store: &Store,
    monitor: &dyn Monitor,
) -> Result<Vec<Product>> {
    let mut untraced = FxHashMap::default();
    for lower in 1..degree {
        for generator in store.basis(layer, lower)?.into_iter().flat_map(|basis| basis.generators())
        {
            let traced = store.contraction(generator)?.traced_factors(1);
            untraced.insert(generator.clone(), (lower - traced) as i64);
        }
    }
    let mut products = Product::all(&untraced.keys().cloned().sorted().collect_vec(), 2 * degree);
    // Products with more Ricci tensors come first, so that a vacuum has a normal form too.
    products.sort_by_cached_key(|p| {
        p.iter().map(|(generator, n)| n * untraced[generator]).sum::<i64>()
    });
    let with_generators = if layer.dimension() == Some(4) { 0..=1 } else { 0..=0 };
    let classes = products.iter().map(|p| class(layer, p.size().duals)).chain(with_generators);
    let chosen =
        classes.sorted().dedup().collect_vec().into_par_iter().with_max_len(1).map(|wanted| {
            let products = products.iter().filter(|p| class(layer, p.size().duals) == wanted);
            choose(layer, degree, wanted, products.cloned().collect(), store, monitor)
        });
    Ok(chosen.collect::<Result<Vec<_>>>()?.concat())
}

fn choose(
    layer: Layer,
    degree: usize,
    class: usize,
    products: Vec<Product>,
    store: &Store,
    monitor: &dyn Monitor,
) -> Result<Vec<Product>> {
    let (dimension, field) = (layer.dimension().expect("an integer"), Field::solving()[0]);
    let case = Case::algebraic(degree, class % 2 == 1)?;
    let rank = molien::count(&case, dimension);
    let most = if class < 2 { rank } else { rank.min(products.len()) };
    let sample = Sample::new(Points::new(field, dimension, most + 1), &products, store, monitor)?;
    let mut span = Span::new(field);
    let independent =
        |(_, values): &(Product, &Vec<u32>)| span.rank() < rank && span.insert(values);
    let mut members =
        products.into_iter().zip(&sample.members).filter(independent).map(|(p, _)| p).collect_vec();
    // Products of two or more duals need not span their degree.
    if class >= 2 || span.rank() == rank {
        return Ok(members);
    }
    let candidates = match CaseId::of(&case) {
        Some(_) => before(layer, store, monitor).independent(&case)?,
        None => random_candidates(&case, store)?,
    };
    for candidate in candidates.into_iter().map(Product::from) {
        if span.insert(&sample.product(&candidate, store, monitor)?) {
            members.push(candidate);
        }
        if span.rank() == rank {
            return Ok(members);
        }
    }
    Err(incomplete(format!("a basis of {case} in dimension {dimension}")))
}

/// Reduces by the layers that precede `layer`.
fn before<'a>(layer: Layer, store: &'a Store, monitor: &'a dyn Monitor) -> Reducer<'a> {
    let level = if layer == Layer::Signature { Level::Dimension } else { Level::Cyclic };
    Reducer::new(store, level, layer.dimension(), monitor)
}

/// Seeded random invariants of a case, in the published order: more traced factors first.
fn random_candidates(case: &Case, store: &Store) -> Result<Vec<Invariant>> {
    let (mut labeller, mut rng) = (Labeller::new(store), Rng::with_seed(case.degree() as u64));
    let mut candidates = Vec::new();
    for traced in (0..=case.degree()).rev() {
        let mut factors = case.factors();
        factors[..traced].fill(Factor::plain(Tensor::Ricci));
        let mut found = std::collections::BTreeSet::new();
        for _ in 0..DRAWS {
            let mut contraction: Contraction = random::contraction(&factors, &mut rng);
            contraction.expand_traces();
            let mut product = Product::default();
            labeller.canonicaliser.load_scalar(&contraction)?;
            if labeller.multiply_loaded(&mut product)? != 0
                && contraction.traced_factors(1) == traced
            {
                found.extend(product.as_single().cloned());
            }
        }
        // An even spread: neighbours in the order are often related by the cyclic identity.
        let step = found.len().div_ceil(CANDIDATES).max(1);
        candidates.extend(found.into_iter().step_by(step));
    }
    Ok(candidates)
}

/// The equations of the labels of one degree that `layer` eliminates.
pub fn equations(
    layer: Layer,
    degree: usize,
    store: &Store,
    monitor: &dyn Monitor,
) -> Result<Vec<Equation>> {
    let basis = store.basis(layer, degree)?.expect("the basis comes first");
    let mut equations = Vec::new();
    let cases = CaseId::all()
        .map(CaseId::case)
        .filter(|case| case.is_algebraic() && case.degree() == degree);
    for case in cases.filter(|case| layer.dimension() == Some(4) || !case.is_dual()) {
        let labels =
            before(layer, store, monitor).independent(case)?.into_iter().map(Product::from);
        let dependent = labels.filter(|label| !basis.contains(label)).collect_vec();
        let equation = |label: &Product| {
            SampledBasis::of(layer, label.size(), store)?.equation(label, store, monitor)
        };
        equations.extend(dependent.par_iter().map(equation).collect::<Result<Vec<_>>>()?);
    }
    Ok(equations)
}

//! Reduces a sum, a stage at a time: terms with fewest factors first, whose remainders join the
//! later stages.

mod placement;

use std::collections::BTreeMap;
use std::collections::hash_map::Entry;
use std::hash::Hash;

use itertools::Itertools;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use self::placement::{PlacedParts, Placements};
use super::cache::Session;
use super::graph::{FIRST_DUMMY, LEG, from_set, partners};
use super::member::{Member, Site};
use super::multigraph::State;
use crate::canonical::{Contraction, Factor, Tensor};
use crate::error::Result;
use crate::limits;
use crate::rational::Rational;

/// A sum of contractions.
pub type Combination = Vec<(Contraction, Rational)>;

pub type Members = FxHashMap<Member, Rational>;

/// Threads take at least this many terms at a time.
const CHUNK: usize = 512;

/// Remainders are found for this many sums of states at a time, by threads unless they are few.
const BATCH: usize = 32;
const FEW: usize = 8;

/// The bits from which a denominator is cleared, since the numbers over it will not fit a word.
const LONG_DENOMINATOR: u64 = 40;

/// How many terms the remainders of `term` may have in all. More are allowed within the range that
/// `docs/tensors.md` promises, so that what lies past it is given up in seconds.
fn most_remainders(term: &Contraction) -> usize {
    let total = |count: fn(Factor) -> usize| term.factors.iter().copied().map(count).sum::<usize>();
    let derivatives = total(|factor| factor.derivatives.into());
    let order = derivatives + 2 * term.count(Tensor::Riemann);
    let ranks =
        total(|factor| if factor.tensor == Tensor::Riemann { 0 } else { factor.tensor.rank() });
    let free = partners(&term.names).into_iter().filter(|&link| link == LEG).count();
    let is_small =
        order + ranks + free <= 14 || term.factors.iter().all(|factor| factor.slots() <= 8);
    limits::REMAINDERS[usize::from(derivatives <= 8 && order <= 14 && is_small)]
}

#[derive(Default)]
pub struct Reduced {
    pub members: Members,
    /// The terms that have the source of a given equation. They are not reduced.
    pub sourced: Combination,
    /// The vector whose divergence was dropped.
    pub potential: Combination,
}

impl Reduced {
    fn numbers(&mut self) -> impl Iterator<Item = &mut Rational> {
        let others = self.sourced.iter_mut().chain(&mut self.potential).map(|(_, number)| number);
        self.members.values_mut().chain(others)
    }
}

/// For a sum of states of one site: the parts that are reduced already, the site, and the rest.
type Surrounding = (Member, Site, Vec<(Site, State)>);

type Inexact = FxHashMap<Surrounding, FxHashMap<State, Rational>>;

/// The leading terms of a sum, and the states whose remainders make up the rest of it.
#[derive(Default)]
struct InMembers {
    members: Members,
    inexact: Inexact,
}

pub fn add_to<K: Eq + Hash>(sum: &mut FxHashMap<K, Rational>, key: K, number: Rational) {
    match sum.entry(key) {
        Entry::Occupied(mut known) => {
            *known.get_mut() += &number;
            if known.get().is_zero() {
                known.remove();
            }
        }
        Entry::Vacant(_) if number.is_zero() => {}
        Entry::Vacant(place) => drop(place.insert(number)),
    }
}

/// What is wanted of some terms, and where they come from.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Wanted {
    Leading,
    Exact,
    /// The same for the terms of a remainder, which share their [`Placements`].
    Remainder,
}

/// The terms that wait for their stage, by their number of factors.
#[derive(Default)]
struct Pending {
    stages: BTreeMap<usize, InMembers>,
    sourced: Combination,
    /// How many there were, before like ones were collected.
    count: usize,
}

impl Pending {
    fn merge(mut self, mut other: Self) -> Self {
        for (stage, sum) in other.stages {
            let known = self.stages.remove(&stage).unwrap_or_default();
            self.stages.insert(stage, known.merge(sum));
        }
        self.sourced.append(&mut other.sourced);
        Self { count: self.count + other.count, ..self }
    }
}

impl InMembers {
    fn numbers(&mut self) -> impl Iterator<Item = &mut Rational> {
        self.members.values_mut().chain(self.inexact.values_mut().flat_map(FxHashMap::values_mut))
    }

    fn merge(mut self, mut other: Self) -> Self {
        if other.members.len() + other.inexact.len() > self.members.len() + self.inexact.len() {
            std::mem::swap(&mut self, &mut other);
        }
        other.members.into_iter().for_each(|(member, n)| add_to(&mut self.members, member, n));
        for (surrounding, states) in other.inexact {
            let known = self.inexact.entry(surrounding).or_default();
            states.into_iter().for_each(|(state, number)| add_to(known, state, number));
        }
        self
    }
}

impl Session<'_> {
    /// The normal form. A metric in a term has two free indices.
    pub fn reduce(&mut self, terms: Combination) -> Result<Reduced> {
        let most = terms.iter().map(|(term, _)| most_remainders(term)).min().unwrap_or(0);
        let (mut reduced, mut pending) = (Reduced::default(), self.pending(terms, Wanted::Exact)?);
        pending.count = 0;
        // Every number is this many times its value.
        let mut scale = Rational::ONE;
        while let Some((_, sum)) = pending.stages.pop_first() {
            let mut sum = self.with_last_parts(sum)?;
            let mut relations = self.apply_systems(&mut sum.members, &mut reduced.potential)?;
            // Long whole numbers add far more quickly than long fractions.
            let denominator = Rational::common_denominator(relations.iter().map(|(_, n)| n));
            if denominator.bits() > LONG_DENOMINATOR {
                let stages = pending.stages.values_mut().chain([&mut sum]);
                let others = relations.iter_mut().chain(&mut pending.sourced).map(|(_, n)| n);
                let all =
                    stages.flat_map(InMembers::numbers).chain(others).chain(reduced.numbers());
                all.chain([&mut scale]).for_each(|number| *number = &*number * &denominator);
            }
            let relations = self.in_members(&relations, Wanted::Exact)?;
            let InMembers { members, inexact } = sum.merge(self.with_last_parts(relations)?);
            reduced.members.extend(members);
            self.check_worth_commuting(&inexact, &reduced.members)?;
            let (total, mut inexact) = (inexact.len(), inexact.into_iter());
            while inexact.len() > 0 {
                let batch = inexact.by_ref().take(BATCH).collect_vec();
                let later = match batch.len() {
                    ..FEW => batch.into_iter().try_fold(Pending::default(), |all, one| {
                        Ok(all.merge(self.remainder(one)?))
                    }),
                    _ => batch
                        .into_par_iter()
                        .map_init(|| self.fork(), Self::remainder)
                        .try_reduce(Pending::default, |a, b| Ok(a.merge(b))),
                };
                pending = pending.merge(later?);
                limits::check_remainders(pending.count, most)?;
                self.monitor.progress("commuting derivatives", total - inexact.len(), total);
            }
        }
        reduced.sourced = self.collect(pending.sourced, FIRST_DUMMY)?;
        if !scale.is_one() {
            reduced.numbers().for_each(|number| *number = &*number / &scale);
        }
        Ok(reduced)
    }

    /// Gives up on commutators that would fill the memory, if the `leading` terms show that the
    /// result cannot be unique. Sorting n derivatives leaves about 2^n terms.
    fn check_worth_commuting(&mut self, inexact: &Inexact, leading: &Members) -> Result<()> {
        let held = inexact.iter().map(|((_, site, _), states)| {
            let derivatives = site.multigraph.graph.factors.iter().map(|own| own.derivatives);
            states.len() << derivatives.max().unwrap_or(0).min(8)
        });
        let held = held.max().unwrap_or(0);
        for member in leading.keys().take_while(|_| held > limits::HELD_REMAINDERS) {
            if !self.is_settled(member)? {
                return limits::check_remainders(held, limits::HELD_REMAINDERS);
            }
        }
        Ok(())
    }

    fn pending(&mut self, terms: Combination, wanted: Wanted) -> Result<Pending> {
        let theory = &self.core.theory;
        let mut pending = Pending { count: terms.len(), ..Pending::default() };
        let stages = terms.into_iter().into_group_map_by(|(term, _)| {
            let has_source = term.factors.iter().any(|factor| theory.is_source(factor.tensor));
            (!has_source).then(|| term.factors.len() - term.count(Tensor::Metric))
        });
        for (stage, terms) in stages {
            match stage {
                Some(stage) => drop(pending.stages.insert(stage, self.in_members(&terms, wanted)?)),
                None => pending.sourced = terms,
            }
        }
        Ok(pending)
    }

    /// The terms of a sum that have no more factors than it has, on the bases of their multigraphs.
    pub(super) fn leading(&mut self, terms: &[(Contraction, Rational)]) -> Result<Members> {
        Ok(self.in_members(terms, Wanted::Leading)?.members)
    }

    fn in_members(
        &mut self,
        terms: &[(Contraction, Rational)],
        wanted: Wanted,
    ) -> Result<InMembers> {
        if terms.len() <= 2 * CHUNK {
            return self.chunk_in_members(terms, wanted);
        }
        let length = match wanted {
            Wanted::Remainder => CHUNK.max(terms.len().div_ceil(rayon::current_num_threads())),
            _ => CHUNK,
        };
        let chunks =
            terms.par_chunks(length).map(|chunk| self.fork().chunk_in_members(chunk, wanted));
        chunks.try_reduce(InMembers::default, |a, b| Ok(a.merge(b)))
    }

    fn chunk_in_members(
        &mut self,
        terms: &[(Contraction, Rational)],
        wanted: Wanted,
    ) -> Result<InMembers> {
        let (mut sum, mut placements) = (InMembers::default(), Placements::default());
        for (done, (term, number)) in terms.iter().enumerate() {
            if done.is_multiple_of(CHUNK) {
                self.monitor.check()?;
            }
            limits::check_contraction(term.factors.len(), term.names.len())?;
            let parts = match wanted {
                Wanted::Remainder => placements.parts(term, self)?,
                _ => self.placed_parts(term)?,
            };
            self.add_in_members(parts, number, wanted != Wanted::Leading, &mut sum)?;
        }
        Ok(sum)
    }

    /// The last part of each term waits until like ones are collected. This adds their leading terms.
    fn with_last_parts(
        &mut self,
        InMembers { mut members, mut inexact }: InMembers,
    ) -> Result<InMembers> {
        let last = inexact.iter().filter(|((.., after), _)| after.is_empty()).collect_vec();
        let leading = |session: &mut Self, &((_, site, _), states): &(&Surrounding, _)| {
            session.monitor.check()?;
            site.multigraph.sum_leading(states, session)
        };
        let rows: Vec<_> = match last.len() {
            ..CHUNK => last.iter().map(|one| leading(self, one)).try_collect()?,
            _ => last.par_iter().map_init(|| self.fork(), leading).collect::<Result<_>>()?,
        };
        for (((before, site, _), _), row) in last.into_iter().zip(rows) {
            row.into_iter()
                .for_each(|(column, n)| add_to(&mut members, before.times(site, column), n));
        }
        inexact.retain(|(_, site, _), states| site.multigraph.has_remainder && !states.is_empty());
        Ok(InMembers { members, inexact })
    }

    fn add_in_members(
        &mut self,
        mut parts: PlacedParts,
        number: &Rational,
        exactly: bool,
        sum: &mut InMembers,
    ) -> Result<()> {
        parts.sort_unstable_by(|a, b| {
            (a.0.multigraph.has_remainder, a).cmp(&(b.0.multigraph.has_remainder, b))
        });
        let mut products = vec![(Member::default(), number.clone())];
        for (at, (site, state)) in parts.iter().enumerate() {
            let is_last = at + 1 == parts.len();
            if exactly && (is_last || site.multigraph.has_remainder) {
                for (before, number) in &products {
                    let surrounding = (before.clone(), site.clone(), parts[at + 1..].to_vec());
                    add_to(
                        sum.inexact.entry(surrounding).or_default(),
                        state.clone(),
                        number.clone(),
                    );
                }
            }
            if exactly && is_last {
                return Ok(());
            }
            let leading = site.multigraph.leading(state, self)?;
            limits::check_remainder(products.len() * leading.len())?;
            let pairs = products.iter().cartesian_product(&*leading);
            products = pairs
                .map(|((member, a), (column, b))| (member.times(site, *column), a * b))
                .collect();
        }
        products.into_iter().for_each(|(member, n)| add_to(&mut sum.members, member, n));
        Ok(())
    }

    fn remainder(
        &mut self,
        ((before, site, after), states): (Surrounding, FxHashMap<State, Rational>),
    ) -> Result<Pending> {
        let mut terms = site.multigraph.remainder(states, &from_set(site.legs), self)?;
        for (term, _) in &mut terms {
            before
                .0
                .iter()
                .for_each(|(site, column)| site.attach(site.multigraph.column(*column), term));
            after.iter().for_each(|(site, state)| site.attach(state, term));
        }
        self.pending(terms, Wanted::Remainder)
    }
}

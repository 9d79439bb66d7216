//! The identities of a dimension: whatever is antisymmetrised over d + 1 indices vanishes.
//!
//! To leading order they keep a sector. Random ones are drawn until as few members stay independent
//! as Molien's formula says there are, which proves that none is missing.

use std::collections::BTreeMap;

use fastrand::Rng;
use itertools::Itertools;
use rayon::prelude::*;

use super::cache::{Core, Session};
use super::graph::{LEG, partners};
use super::reduce::Combination;
use super::sector::{Content, Sector};
use super::system::{Relation, System};
use super::theory::Freedom;
use crate::canonical::{Contraction, Factor, Tensor};
use crate::catalog::random::shuffle;
use crate::declaration::Kind;
use crate::error::Result;
use crate::identities::antisymmetrise::{antisymmetric_slots, antisymmetrise};
use crate::limits;
use crate::modular::Row;
use crate::settings::Level;

/// Relations are drawn in rounds that grow to this size. Which are kept does not depend on it.
const ROUND: u64 = 64;

/// This many are drawn before any thread is started.
const SERIAL_DRAWS: u64 = 24;

/// In this dimension Molien's formula is quick, and near its value in any higher one.
const GAUGING_DIMENSION: usize = 6;

/// Fewer slots have too few pairings to pass the limit on a basis.
const MANY_SLOTS: usize = 14;

impl Session<'_> {
    /// The most indices of `factor` over which it can be antisymmetrised, to leading order.
    fn height(&mut self, factor: Factor) -> Result<usize> {
        Ok(match factor.tensor {
            Tensor::Riemann => 2,
            tensor if *self.core.theory.kind(tensor) == Kind::Closed => tensor.rank(),
            _ => self.group(factor, Freedom::Leading)?.height(),
        })
    }

    /// The dimension, if it may have identities in `sector`.
    pub(super) fn constraining_dimension(&mut self, sector: &Sector) -> Result<Option<usize>> {
        let theory = &self.core.theory;
        let Some(dimension) = theory.dimension.filter(|_| theory.level >= Level::Dimension) else {
            return Ok(None);
        };
        let mut room = sector.free;
        for &factor in &sector.factors {
            room += factor.slots().min(2 * self.height(factor)?);
        }
        Ok((room / 2 > dimension).then_some(dimension))
    }

    /// About the number of members of `sector`, and no more than that.
    fn gauge(&mut self, sector: &Sector, dimension: usize) -> Result<usize> {
        limits::check_listed_slots(sector.slots())?;
        limits::check_identity_dimension(dimension)?;
        self.core.gauges.get_or_try(sector, || sector.count(dimension.max(GAUGING_DIMENSION), self))
    }

    /// Refuses a sector that has too many contractions, with those that its remainders reach. The
    /// numbers grow at each stage, and one sector that is not solved spoils them all.
    pub(super) fn check_reach(&mut self, sector: &Sector, dimension: usize) -> Result<()> {
        let (mut content, mut total) = (sector.content(), self.gauge(sector, dimension)?);
        let is_commuted = sector.factors.iter().any(|factor| factor.derivatives > 1);
        while is_commuted && content.derivatives >= 2 {
            content.tensors.insert(0, Tensor::Riemann);
            content.derivatives -= 2;
            for later in content.sectors()? {
                limits::check_sector(total)?;
                total += self.gauge(&later, dimension)?;
            }
        }
        limits::check_sector(total)
    }

    /// Refuses at once a basis that Molien's formula shows to have too many members.
    pub fn check_listable(&mut self, contents: &[Content]) -> Result<()> {
        let theory = &self.core.theory;
        if *theory != theory.unconstrained() {
            return Ok(());
        }
        let (dimension, mut total) = (theory.dimension.unwrap_or(usize::MAX), 0);
        for content in contents {
            let counts =
                |sector: &&Sector| sector.slots().is_multiple_of(2) && sector.slots() >= MANY_SLOTS;
            for sector in content.sectors()?.iter().filter(counts) {
                limits::check_listed_slots(sector.slots())?;
                total += sector.count(dimension.min(GAUGING_DIMENSION), self)?;
                limits::check_members(total)?;
            }
        }
        Ok(())
    }

    /// A complete set of the dimension's relations in `sector`.
    pub(super) fn dimension_relations(&mut self, sector: &Sector) -> Result<Vec<Relation>> {
        if self.constraining_dimension(sector)?.is_none() {
            return Ok(Vec::new());
        }
        // What is complete for free fields is complete under any equation.
        let free = Core::of(self.core.theory.unconstrained());
        let system = Session::new(&free, self.monitor).system(vec![sector.clone()])?;
        Ok(system.ok_or_else(limits::too_many_relations)?.relations().cloned().collect())
    }

    /// About how many contractions of these `factors` the identities of the dimension link.
    pub fn linked_by_dimension(&mut self, factors: &[Factor], free: usize) -> Result<usize> {
        let sector = Sector { factors: factors.iter().copied().sorted().collect(), free };
        // Of the copies of one vector, one can be antisymmetrised, and one contracted with that set.
        let mut telling = sector.clone();
        let copies = sector.factors.iter().dedup_with_count();
        let useful = |(count, &own): (usize, &Factor)| {
            vec![own; if own.slots() == 1 { count.min(2) } else { count }]
        };
        telling.factors = copies.flat_map(useful).collect();
        match self.constraining_dimension(&telling)? {
            Some(dimension) if sector.slots().is_multiple_of(2) => self.gauge(&sector, dimension),
            _ => Ok(0),
        }
    }

    /// A complete set of those identities, written out and not reduced.
    pub fn antisymmetrised_sums(
        &mut self,
        factors: &[Factor],
        free: usize,
    ) -> Result<Vec<Combination>> {
        let linked = self.linked_by_dimension(factors, free)?;
        limits::check_sector(linked)?;
        if linked == 0 {
            return Ok(Vec::new());
        }
        let sector = Sector { factors: factors.iter().copied().sorted().collect(), free };
        self.dimension_relations(&sector)?.iter().map(|own| self.relation_terms(own)).collect()
    }

    /// For fields that obey no equation.
    pub(super) fn draw_system(&mut self, sector: &Sector, dimension: usize) -> Result<System> {
        limits::check_system(self.gauge(sector, dimension)?)?;
        let independent = sector.count(dimension, self)?;
        let mut system = System::new(sector.members(self)?, self)?;
        let needed = system.independent().count() - independent;
        let (mut seeds, mut work) = (0..2, 0);
        let mut shortest = BTreeMap::<u32, (Relation, Row)>::new();
        while system.rank() < needed {
            self.monitor.progress("identities of the dimension", system.rank(), needed);
            let draw = |session: &mut Self, seed| {
                let Some(relation) = session.draw(&system, dimension + 1, seed)? else {
                    return Ok(None);
                };
                let terms = session.relation_terms(&relation)?;
                Ok(Some((system.row(&terms, session)?, relation, terms.len())))
            };
            let drawn: Vec<_> = match seeds.end {
                ..SERIAL_DRAWS => {
                    seeds.clone().map(|seed| draw(self, seed)).collect::<Result<_>>()?
                }
                _ => seeds
                    .clone()
                    .into_par_iter()
                    .map_init(|| self.fork(), draw)
                    .collect::<Result<_>>()?,
            };
            work += drawn.len();
            for (row, relation, terms) in drawn.into_iter().flatten() {
                work += terms;
                if let Some(last) = row.iter().map(|(column, _)| *column).max()
                    && shortest.get(&last).is_none_or(|(_, known)| row.len() < known.len())
                {
                    shortest.insert(last, (relation.clone(), row.clone()));
                }
                system.offer(relation, row);
            }
            if system.rank() < needed {
                limits::check_draws(work)?;
            }
            seeds = seeds.end..seeds.end + seeds.end.div_ceil(4).min(ROUND);
        }
        self.monitor.progress("identities of the dimension", needed, needed);
        // Relations that end in different columns need no elimination, so numbers stay short.
        system.prefer(shortest.into_values());
        Ok(system)
    }

    /// Takes a member, and one end of each of `count` of its indices. The other ends are then
    /// antisymmetric too, so neither set may exceed a factor's height.
    fn draw(&mut self, system: &System, count: usize, seed: u64) -> Result<Option<Relation>> {
        let mut rng = Rng::with_seed(seed);
        let mut term = with_legs_on_metrics(
            system.members[rng.u32(..system.members.len() as u32) as usize].contraction(),
        );
        let (mut room, mut owners) = (Vec::new(), Vec::new());
        for (at, &factor) in term.factors.iter().enumerate() {
            room.push([self.height(factor)?; 2]);
            owners.extend(std::iter::repeat_n(at, factor.slots()));
        }
        let links = partners(&term.names);
        let ends = links.iter().enumerate().filter(|(_, link)| **link != LEG);
        let mut ends = ends.map(|(slot, &link)| [slot, usize::from(link)]).collect_vec();
        shuffle(&mut ends, &mut rng);
        let mut chosen: Vec<[usize; 2]> = Vec::new();
        for [upper, lower] in ends {
            let fits = room[owners[upper]][0] > 0 && room[owners[lower]][1] > 0;
            if fits && chosen.len() < count && !chosen.contains(&[lower, upper]) {
                room[owners[upper]][0] -= 1;
                room[owners[lower]][1] -= 1;
                chosen.push([upper, lower]);
            }
        }
        if chosen.len() < count {
            return Ok(None);
        }
        // Where any order of a factor's slots will do, its antisymmetric ones take the chosen
        // indices, which leaves fewer terms.
        let mut slots = Vec::new();
        for at in 0..term.factors.len() {
            let own = term.start(at)..term.start(at + 1);
            let (taken, mut rest): (Vec<_>, Vec<_>) =
                own.clone().partition(|&slot| chosen.iter().any(|ends| ends[0] == slot));
            if taken.len() > 1 && self.core.theory.pooled_slots(term.factors[at]) > 0 {
                shuffle(&mut rest, &mut rng);
                let names = taken.iter().chain(&rest).map(|&slot| term.names[slot]).collect_vec();
                term.names[own.clone()].copy_from_slice(&names);
                slots.extend(own.take(taken.len()));
            } else {
                slots.extend(taken);
            }
        }
        Ok(Some(Relation::Antisymmetrised(term, slots)))
    }

    /// For each slot, the first of the slots with which it is antisymmetric.
    pub fn antisymmetric_slots(&mut self, term: &Contraction) -> Result<Vec<usize>> {
        let groups = term.factors.iter().map(|&factor| self.group(factor, Freedom::Exact));
        let groups = groups.collect::<Result<Vec<_>>>()?;
        Ok(antisymmetric_slots(term, |factor, slot| {
            let block = &groups[factor].blocks[usize::from(groups[factor].block_of[slot])];
            if block.negative { block.slots[0].into() } else { slot }
        }))
    }

    pub fn antisymmetrised(&mut self, term: &Contraction, slots: &[usize]) -> Result<Combination> {
        let mut terms = Combination::new();
        antisymmetrise(term, slots, &self.antisymmetric_slots(term)?, &mut |term, weight| {
            let mut term = term.clone();
            term.absorb_metrics();
            terms.push((term, weight.signum().into()));
            Ok(())
        })?;
        Ok(terms)
    }
}

/// Gives each free index a metric of its own, so that it has two ends like any other.
fn with_legs_on_metrics(mut term: Contraction) -> Contraction {
    let mut fresh = term.fresh_name();
    let (links, mut at) = (partners(&term.names), 0);
    for factor in term.factors.clone() {
        // A metric already serves its first index.
        for slot in (at..at + factor.slots()).skip((factor.tensor == Tensor::Metric).into()) {
            if links[slot] == LEG {
                let leg = std::mem::replace(&mut term.names[slot], fresh);
                term.push(Tensor::Metric, &[leg, fresh]);
                fresh += 1;
            }
        }
        at += factor.slots();
    }
    term
}

//! The relations that link multigraphs: those of the dimension, and divergences.
//!
//! Independent ones are picked modulo a prime, which is enough to list a basis. They are solved
//! exactly only when a sum needs them.

use std::cmp::Reverse;
use std::sync::Arc;

use itertools::Itertools;
use once_cell::race::OnceBox;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::cache::Session;
use super::member::{Member, spread, traced_rank};
use super::reduce::{Combination, Members, add_to};
use super::sector::{Content, Sector};
use super::solution::Solution;
use super::theory::Theory;
use crate::canonical::{Contraction, Factor, Tensor};
use crate::error::Result;
use crate::limits::{self, within_limits};
use crate::modular::{Field, Row, Span};
use crate::rational::Rational;
use crate::settings::Modulo;

/// A sum that vanishes, or is dropped.
#[derive(Clone)]
pub enum Relation {
    /// A term, antisymmetrised over the indices in these slots.
    Antisymmetrised(Contraction, Vec<usize>),
    /// The divergence of a vector.
    Divergence(Contraction),
}

/// A basis takes the least first: those with few [bare](Theory::bare) fields, then with derivatives
/// that are spread out, then with more traces, reduced scalars and more parts.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct Preference {
    bare: usize,
    spread: Vec<u8>,
    merits: Reverse<([usize; 2], bool, usize)>,
    member: Member,
}

pub struct System {
    /// The preferred ones first.
    pub members: Vec<Member>,
    columns: FxHashMap<Member, u32>,
    /// Independent relations, with their leading terms.
    relations: Vec<(Relation, Row)>,
    /// Their span modulo a prime, with the last column first.
    span: Span,
    /// `None` if that is too much work.
    solved: OnceBox<Option<Solution>>,
}

impl System {
    pub fn new(members: Vec<Member>, session: &Session) -> Result<Self> {
        limits::check_system(members.len())?;
        let ranked: Vec<_> =
            members.into_iter().map(|own| session.preference(own)).try_collect()?;
        let members = ranked.into_iter().sorted().map(|own| own.member).collect_vec();
        Ok(Self {
            columns: members.iter().cloned().zip(0..).collect(),
            members,
            relations: Vec::new(),
            span: Span::new(Field::solving()[0]),
            solved: OnceBox::new(),
        })
    }

    pub fn row(&self, terms: &Combination, session: &mut Session) -> Result<Row> {
        let leading = session.leading(terms)?.into_iter();
        Ok(leading.map(|(member, number)| (self.columns[&member], number)).collect())
    }

    /// Keeps `relation` if its leading terms, `row`, say something new.
    pub fn offer(&mut self, relation: Relation, row: Row) {
        let mut residues = vec![0; self.members.len()];
        for (column, number) in &row {
            let Some(residue) = Field::solving()[0].rational(number) else { return };
            residues[self.members.len() - 1 - *column as usize] = residue;
        }
        if !row.is_empty() && self.span.insert(&residues) {
            self.relations.push((relation, row));
        }
    }

    /// Picks the relations again, from `better` first.
    pub fn prefer(&mut self, better: impl Iterator<Item = (Relation, Row)>) {
        let known = std::mem::take(&mut self.relations);
        let (rank, known) = (known.len(), known.into_iter().sorted_by_key(|(_, row)| row.len()));
        self.span = Span::new(Field::solving()[0]);
        for (relation, row) in better.chain(known) {
            if self.rank() < rank {
                self.offer(relation, row);
            }
        }
    }

    pub fn rank(&self) -> usize {
        self.relations.len()
    }

    pub fn relations(&self) -> impl Iterator<Item = &Relation> {
        self.relations.iter().map(|(relation, _)| relation)
    }

    pub fn independent(&self) -> impl Iterator<Item = &Member> {
        let mut is_free = vec![true; self.members.len()];
        self.span.pivots().for_each(|pivot| is_free[self.members.len() - 1 - pivot] = false);
        self.members.iter().zip(is_free).filter_map(|(member, is_free)| is_free.then_some(member))
    }

    /// Whether a reduction needs to know which relations it used.
    fn is_traced(&self, theory: &Theory) -> bool {
        self.relations().any(|relation| matches!(relation, Relation::Divergence(_)))
            || self
                .members
                .iter()
                .flat_map(Member::factors)
                .any(|factor| theory.has_remainder(factor))
    }

    fn solved(&self, session: &Session) -> Result<Option<&Solution>> {
        let solve = || {
            let rows = self.relations.iter().map(|(_, row)| row.clone()).collect();
            let eliminated = self.span.pivots().map(|at| (self.members.len() - 1 - at) as u32);
            let (columns, is_traced) = (self.members.len(), self.is_traced(&session.core.theory));
            Solution::new(columns, rows, eliminated.collect(), is_traced, session.monitor)
        };
        Ok(self.solved.get_or_try_init(|| within_limits(solve()).map(Box::new))?.as_ref())
    }
}

impl Session<'_> {
    fn preference(&self, member: Member) -> Result<Preference> {
        let traces = traced_rank(&member.contraction());
        let merits = Reverse((traces, self.has_reduced_scalars(&member)?, member.0.len()));
        let (bare, spread) = (self.core.theory.bare(member.factors()), spread(member.factors()));
        Ok(Preference { bare, spread, merits, member })
    }

    /// That of `term`, if it is in the basis of its multigraphs.
    pub fn preference_of(&mut self, term: &Contraction) -> Result<Option<Preference>> {
        let members = within_limits(self.leading(&[(term.clone(), Rational::ONE)]))?;
        let member = members.and_then(|members| members.into_keys().exactly_one().ok());
        member.map(|member| self.preference(member)).transpose()
    }

    pub(super) fn relation_terms(&mut self, relation: &Relation) -> Result<Combination> {
        match relation {
            Relation::Antisymmetrised(term, slots) => self.antisymmetrised(term, slots),
            Relation::Divergence(vector) => {
                Ok(vector.derivative(0).map(|term| (term, Rational::ONE)).collect())
            }
        }
    }

    /// The sectors that relations link to `sector`, itself included. None if it has no relation.
    fn linked(&mut self, sector: Sector) -> Result<Vec<Sector>> {
        if self.core.theory.modulo != Modulo::Nothing {
            return sector.content().sectors();
        }
        Ok(self.constraining_dimension(&sector)?.map(|_| sector).into_iter().collect())
    }

    /// The same, if a sum is to be reduced by those relations.
    fn solvable(&mut self, sector: Sector) -> Result<Option<Vec<Sector>>> {
        let linked =
            self.linked(sector).and_then(|sectors| match (&self.core.theory, &sectors[..]) {
                (&Theory { modulo: Modulo::Nothing, dimension: Some(dimension), .. }, [sector]) => {
                    self.check_reach(sector, dimension).map(|()| sectors)
                }
                _ => Ok(sectors),
            });
        within_limits(linked)
    }

    /// `None` if it is too large.
    pub(super) fn system(&mut self, sectors: Vec<Sector>) -> Result<Option<Arc<System>>> {
        let core = self.core;
        core.systems
            .get_or_try(&sectors, || Ok(within_limits(self.derive_system(&sectors))?.map(Arc::new)))
    }

    fn derive_system(&mut self, sectors: &[Sector]) -> Result<System> {
        let (theory, content) = (&self.core.theory, sectors[0].content());
        // Their relations would join two epsilons, which no result does.
        if content.tensors.iter().filter(|tensor| tensor.is_epsilon()).count() > 1 {
            return Err(limits::too_many_relations());
        }
        if *theory == theory.unconstrained()
            && let Some(dimension) = theory.dimension
        {
            return self.draw_system(&sectors[0], dimension);
        }
        let (mut members, mut relations) = (Vec::new(), Vec::new());
        for sector in sectors {
            relations.extend(self.dimension_relations(sector)?);
            members.extend(sector.members(self)?);
            limits::check_system(members.len())?;
        }
        let mut system = System::new(members, self)?;
        if !system.members.is_empty() {
            relations.extend(self.dropped(&content)?);
        }
        let row =
            |session: &mut Self, relation| system.row(&session.relation_terms(relation)?, session);
        let rows: Vec<Row> = match relations.len() {
            ..64 => relations.iter().map(|relation| row(self, relation)).collect::<Result<_>>()?,
            _ => relations.par_iter().map_init(|| self.fork(), row).collect::<Result<_>>()?,
        };
        let total = rows.len();
        // A remainder has the bare fields of its relation.
        let cost = |(relation, row): &(Relation, Row)| match relation {
            Relation::Divergence(vector) => {
                (theory.bare(vector.factors.iter().copied()), row.len())
            }
            Relation::Antisymmetrised(..) => (0, row.len()),
        };
        let cheap_first = relations.into_iter().zip(rows).sorted_by_cached_key(cost);
        for (done, (relation, row)) in (1..).zip(cheap_first) {
            self.monitor.check()?;
            self.monitor.progress("picking relations", done, total);
            system.offer(relation, row);
        }
        Ok(system)
    }

    /// Reduces `members` by their systems. Where that leaves remainders, they stay as they are, and
    /// the relations that must be added to them are returned. The vectors whose divergences
    /// are dropped join `potential`.
    pub(super) fn apply_systems(
        &mut self,
        members: &mut Members,
        potential: &mut Combination,
    ) -> Result<Combination> {
        let theory = &self.core.theory;
        let mut linked = FxHashMap::<_, Vec<Member>>::default();
        for (sector, members) in members.keys().cloned().into_group_map_by(Sector::of) {
            let sectors = self.solvable(sector)?.unwrap_or_default();
            linked.entry(sectors).or_default().extend(members);
        }
        let mut added = Combination::new();
        for (sectors, present) in linked.into_iter().filter(|(sectors, _)| !sectors.is_empty()) {
            let is_exact =
                !sectors.iter().flat_map(|s| &s.factors).any(|&f| theory.has_remainder(f));
            let Some(system) = self.system(sectors)? else { continue };
            let Some(solved) = system.solved(self)? else { continue };
            let row = present.iter().map(|m| (system.columns[m], members[m].clone())).collect_vec();
            let is_traced = system.is_traced(theory);
            let is_final = is_exact || !is_traced;
            let [used, reduced] = solved.reduce(row, [is_traced, is_final], self.monitor)?;
            for (relation, multiple) in &used {
                if let Relation::Divergence(vector) = &system.relations[*relation as usize].0 {
                    potential.push((vector.clone(), multiple.clone()));
                }
            }
            if is_final {
                present.iter().for_each(|member| drop(members.remove(member)));
                for (column, number) in reduced {
                    add_to(members, system.members[column as usize].clone(), number);
                }
                continue;
            }
            for (relation, multiple) in used {
                let terms = self.relation_terms(&system.relations[relation as usize].0)?;
                added.extend(terms.into_iter().map(|(term, n)| (term, -&(&n * &multiple))));
                limits::check_remainder(added.len())?;
            }
        }
        Ok(added)
    }

    /// [`Self::is_settled`] for the terms with these sorted `factors` and this many `free` indices,
    /// unless a system has to be solved for them.
    pub fn is_settled_at_sight(&mut self, factors: &[Factor], free: usize) -> Result<Option<bool>> {
        let factors = factors.iter().copied().filter(|own| own.tensor != Tensor::Metric).collect();
        Ok(match self.solvable(Sector { factors, free })? {
            Some(sectors) => sectors.is_empty().then_some(true),
            None => Some(false),
        })
    }

    /// Whether every identity is known for the terms that have the factors of `member`.
    pub fn is_settled(&mut self, member: &Member) -> Result<bool> {
        let Some(sectors) = self.solvable(Sector::of(member))? else {
            return Ok(false);
        };
        if sectors.is_empty() {
            return Ok(true);
        }
        Ok(match self.system(sectors)? {
            Some(system) => system.solved(self)?.is_some(),
            None => false,
        })
    }

    /// The independent contractions with this content.
    pub fn basis(&mut self, content: &Content) -> Result<Vec<Member>> {
        let (mut basis, mut done) = (Vec::new(), Vec::new());
        for sector in content.sectors()?.into_iter().filter(|sector| sector.slots() % 2 == 0) {
            let sectors = self.linked(sector.clone())?;
            if sectors.is_empty() {
                basis.extend(sector.members(self)?);
            } else if sectors != done {
                let system =
                    self.system(sectors.clone())?.ok_or_else(limits::too_many_relations)?;
                basis.extend(system.independent().cloned());
                done = sectors;
            }
            limits::check_members(basis.len())?;
        }
        Ok(basis)
    }
}

//! A basis for the slot orders of one factor, and each order in it with its exact remainder.
//!
//! The 45 orders of the six indices of ∇∇R span only 9 dimensions. Rewriting each factor first
//! leaves a multigraph few wirings. Orders with more traces of the tensor itself are preferred.

use std::cmp::Reverse;
use std::sync::Arc;

use itertools::Itertools;
use once_cell::race::OnceBox;
use rustc_hash::{FxHashMap, FxHashSet};

use super::cache::{Memo, Session};
use super::graph::Graph;
use super::reduce::{Combination, add_to};
use super::slot_group::Coset;
use super::theory::{Freedom, Identity};
use super::word::{self, Word, rename_traces};
use crate::canonical::{Contraction, Factor, Name};
use crate::error::Result;
use crate::identities::commutator::commutator;
use crate::identities::elimination::Elimination;
use crate::limits;
use crate::modular::Row;
use crate::rational::Rational;

pub struct FactorSpace {
    factor: Factor,
    /// The number of letters that are not traces.
    pub ends: u8,
    /// The words that slot symmetries and sorting derivatives leave, the preferred ones first.
    columns: Vec<Word>,
    positions: FxHashMap<Word, u32>,
    relations: Vec<Instance>,
    solved: Elimination,
    pub basis: Vec<Word>,
    rewritten: Memo<Word, Arc<Rewritten>>,
    commutators: Memo<Word, Arc<Combination>>,
}

/// An identity with letters for its indices.
struct Instance {
    left: Vec<(Word, Rational)>,
    right: Option<Contraction>,
}

pub struct Rewritten {
    /// Coefficients on the basis.
    pub leading: Row,
    excess: OnceBox<Excess>,
}

struct Excess {
    /// These cancel once they are sorted, so they equal what sorting leaves behind.
    words: Vec<(Word, Rational)>,
    sources: Combination,
}

/// A word that is `column` to leading order, or 0.
struct Sorted {
    column: Word,
    sign: i64,
    /// The orders of its slots that show this. If it vanishes there are two, of opposite sign.
    orders: Vec<Vec<usize>>,
}

fn contraction(factor: Factor, word: &[u8]) -> Contraction {
    let names = word.iter().map(|&letter| Name::from(letter)).collect();
    Contraction { factors: [factor][..].into(), names }
}

impl FactorSpace {
    /// The space of the orders that the factor's identities reach from `seed`.
    pub fn new(factor: Factor, seed: &Word, session: &mut Session) -> Result<Self> {
        let mut space = Self {
            factor,
            ends: (seed.len() - 2 * word::traces(seed)) as u8,
            columns: Vec::new(),
            positions: FxHashMap::default(),
            relations: Vec::new(),
            solved: Elimination::new(0),
            basis: Vec::new(),
            rewritten: Memo::default(),
            commutators: Memo::default(),
        };
        let (theory, rank) = (&session.core.theory, factor.tensor.rank());
        let (pooled, fixed) = seed.split_at(theory.pooled_slots(factor));
        let mut sorted = FxHashMap::default();
        let identities = theory.identities(factor);
        let mut relations = Vec::new();
        for identity in &identities {
            relations.extend(space.instances(identity, pooled, fixed)?);
        }
        for word in space
            .words(pooled, fixed, session)?
            .iter()
            .chain(relations.iter().flat_map(|r| r.left.iter().map(|(word, _)| word)))
        {
            if !sorted.contains_key(word) {
                session.monitor.check()?;
                sorted.insert(word.clone(), space.sort(word, session)?);
            }
        }
        let columns = sorted.values().filter(|word| word.sign != 0).map(|word| word.column.clone());
        let group = session.group(factor, Freedom::Leading)?;
        let preference = |word: &Word| {
            let turned = |coset: &Coset| -> Word {
                coset.slots.iter().map(|&slot| word[usize::from(slot)]).collect()
            };
            let least = group.cosets.iter().map(turned).min();
            let (own, derivatives) = word.split_at(rank);
            (Reverse(word::traces(own)), Reverse(word::traces(derivatives)), least, word.clone())
        };
        space.columns = columns.unique().sorted_by_cached_key(preference).collect();
        space.positions = space.columns.iter().cloned().zip(0..).collect();

        let row = |relation: &Instance| -> Row {
            let terms = relation.left.iter().map(|(word, number)| (&sorted[word], number));
            terms.filter_map(|(word, number)| space.entry(word, number)).collect()
        };
        let rows = relations.iter().map(row).collect_vec();
        space.solved = Elimination::of(space.columns.len(), rows, session.monitor)?;
        space.relations = relations;
        space.basis = space.solved.free().map(|c| space.columns[c as usize].clone()).collect();
        Ok(space)
    }

    /// Enough words to reach every column.
    fn words(&self, pooled: &[u8], fixed: &[u8], session: &mut Session) -> Result<Vec<Word>> {
        let group = session.group(self.factor, Freedom::Leading)?;
        let blocks = group.blocks.iter().filter(|block| usize::from(block.slots[0]) < pooled.len());
        let (lengths, slots): (Vec<_>, Vec<_>) = blocks.map(|b| (b.slots.len(), &b.slots)).unzip();
        let word = |deal: Word| {
            let mut word: Word = pooled.iter().chain(fixed).copied().collect();
            slots.iter().copied().flatten().zip(deal).for_each(|(&s, l)| word[usize::from(s)] = l);
            rename_traces(&mut word, self.ends);
            word
        };
        Ok(word::deals(pooled, &lengths)?.into_iter().map(word).collect())
    }

    /// The identity and its derivatives, with the `pooled` letters in every order.
    fn instances(&self, identity: &Identity, pooled: &[u8], fixed: &[u8]) -> Result<Vec<Instance>> {
        let free: usize = identity.runs.iter().sum();
        // The identity's own traces take the last letters.
        let own = (identity.factor.slots() - free) / 2;
        let Some(kept) = word::traces(pooled).checked_sub(own) else { return Ok(Vec::new()) };
        let first_own = self.ends + kept as u8;
        let dealt: Word = pooled.iter().copied().filter(|&l| own == 0 || l < first_own).collect();
        let (mut instances, mut seen) = (Vec::new(), FxHashSet::default());
        for mut deal in word::deals(&dealt, &identity.runs)? {
            deal.extend_from_slice(fixed);
            rename_traces(&mut deal, self.ends);
            if !seen.insert(deal.clone()) {
                continue;
            }
            let letter = |&l: &u8| {
                if usize::from(l) < free {
                    deal[usize::from(l)]
                } else {
                    first_own + l - free as u8
                }
            };
            let term = |(word, number): &(Word, Rational)| {
                let mut word: Word =
                    word.iter().map(letter).chain(deal[free..].iter().copied()).collect();
                rename_traces(&mut word, self.ends);
                (word, number.clone())
            };
            let derivatives = (deal.len() - free) as u8;
            let right =
                identity.source.map(|tensor| contraction(Factor { tensor, derivatives }, &deal));
            instances.push(Instance { left: identity.terms.iter().map(term).collect(), right });
        }
        Ok(instances)
    }

    fn sort(&self, word: &Word, session: &mut Session) -> Result<Sorted> {
        let tensor = self.factor.tensor;
        if session.core.theory.is_trace_free(tensor) && word::traces(&word[..tensor.rank()]) > 0 {
            return Ok(Sorted { column: word.clone(), sign: 0, orders: Vec::new() });
        }
        let (graph, _) = Graph::components(&contraction(self.factor, word)).remove(0);
        let form = session.label(&graph, Freedom::Leading, false)?;
        let source = |slot: u16| usize::from(form.sources[usize::from(slot)]);
        let mut orders = vec![(0..word.len() as u16).map(source).collect_vec()];
        orders.extend(
            form.automorphisms.iter().map(|a| a.images.iter().map(|&s| source(s)).collect()),
        );
        let mut column: Word = orders[0].iter().map(|&slot| word[slot]).collect();
        rename_traces(&mut column, self.ends);
        let sign = if orders.len() > 1 {
            0
        } else if form.negative {
            -1
        } else {
            1
        };
        Ok(Sorted { column, sign, orders })
    }

    fn entry(&self, word: &Sorted, number: &Rational) -> Option<(u32, Rational)> {
        (word.sign != 0).then(|| (self.positions[&word.column], number * &word.sign.into()))
    }

    pub fn rewrite(&self, word: &Word, session: &mut Session) -> Result<Arc<Rewritten>> {
        self.rewritten.get_or_try(word, || {
            let entry = self.entry(&self.sort(word, session)?, &Rational::ONE);
            let on_basis =
                |(column, number): (u32, Rational)| (self.solved.rank_among_free(column), number);
            let leading = self.solved.reduce(entry).into_iter().map(on_basis).collect();
            Ok(Arc::new(Rewritten { leading, excess: OnceBox::new() }))
        })
    }

    /// What `word` is beyond its leading terms.
    fn excess<'a>(
        &self,
        word: &Word,
        rewritten: &'a Rewritten,
        session: &mut Session,
    ) -> Result<&'a Excess> {
        rewritten.excess.get_or_try_init(|| {
            let mut words = FxHashMap::from_iter([(word.clone(), Rational::ONE)]);
            let mut sources = Combination::new();
            for (member, number) in &rewritten.leading {
                add_to(&mut words, self.basis[*member as usize].clone(), -number);
            }
            let entry = self.entry(&self.sort(word, session)?, &Rational::ONE);
            for (relation, multiple) in self.solved.relations_used(entry) {
                let Instance { left, right } = &self.relations[relation as usize];
                for (word, number) in left {
                    add_to(&mut words, word.clone(), -&(number * &multiple));
                }
                sources.extend(right.clone().map(|right| (right, multiple)));
            }
            Ok(Box::new(Excess { words: words.into_iter().collect(), sources }))
        })
    }

    /// What a sum of words is beyond its leading terms. Names from [`Self::ends`] up are dummies.
    pub fn remainder(
        &self,
        sum: &[(Word, Rational)],
        session: &mut Session,
    ) -> Result<Combination> {
        let (mut words, mut terms) = (FxHashMap::default(), FxHashMap::default());
        for (word, number) in sum {
            let rewritten = self.rewrite(word, session)?;
            let excess = self.excess(word, &rewritten, session)?;
            excess.words.iter().for_each(|(word, n)| add_to(&mut words, word.clone(), n * number));
            excess
                .sources
                .iter()
                .for_each(|(term, n)| add_to(&mut terms, term.clone(), n * number));
        }
        let mut commutators = Vec::new();
        for (word, number) in words {
            commutators.push((self.commutators(&word, session)?, number));
        }
        let mut collected = FxHashMap::default();
        for (own, number) in &commutators {
            own.iter().for_each(|(term, n)| add_to(&mut collected, term, n * number));
            limits::check_remainder(collected.len())?;
        }
        Ok(collected.into_iter().map(|(term, n)| (term.clone(), n)).chain(terms).collect())
    }

    /// What sorting the derivatives of `word` leaves behind.
    fn commutators(&self, word: &Word, session: &mut Session) -> Result<Arc<Combination>> {
        self.commutators.get_or_try(word, || {
            let (orders, mut terms) = (self.sort(word, session)?.orders, Combination::new());
            for order in &orders {
                self.commute(word, order, &Rational::new(1, orders.len() as i64), &mut terms)?;
            }
            session.collect(terms, self.ends.into()).map(Arc::new)
        })
    }

    /// Adds the commutators that arise when the derivatives of `word` are put in this `order`.
    fn commute(
        &self,
        word: &Word,
        order: &[usize],
        number: &Rational,
        terms: &mut Combination,
    ) -> Result<()> {
        let (mut term, mut slots) = (contraction(self.factor, word), (0..word.len()).collect_vec());
        for (target, wanted) in order.iter().enumerate().skip(self.factor.tensor.rank()) {
            let from = slots.iter().position(|slot| slot == wanted).expect("a permutation");
            for inner in (target..from).rev() {
                if term.names[inner] != term.names[inner + 1] {
                    limits::check_commuted(self.factor.derivatives.into())?;
                    let outer = (word.len() - inner - 2) as u32;
                    let more = inner.saturating_mul(2usize.saturating_pow(outer));
                    limits::check_remainder(terms.len().saturating_add(more))?;
                    terms.extend(
                        commutator(&term, 0, inner).into_iter().map(|t| (t, number.clone())),
                    );
                }
                term.names.swap(inner, inner + 1);
                slots.swap(inner, inner + 1);
            }
        }
        Ok(())
    }
}

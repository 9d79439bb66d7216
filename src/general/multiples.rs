//! The multiples of an equation in which a term can occur.
//!
//! A *multiple* is the equation, contracted with other factors. To find those of a term, the
//! leading factors of the equation are cut out of it, and the indices of the equation are joined to
//! the loose ends in every order.
//!
//! Take the equation u^a ∇_b u_a = 0, with the index b, and the term u^c ∇_d u_c v^d. The cut leaves
//! v^d with the loose end d, so the one multiple is v^d times the equation with b = d.

use std::sync::Arc;

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::cache::Session;
use super::graph::{FIRST_DUMMY, LEG, Legs, partners};
use super::slot_group::SlotGroup;
use super::theory::Freedom;
use super::word::{self, Word};
use crate::canonical::{Contraction, Factor, Name, Tensor};
use crate::error::Result;
use crate::limits;

/// No field has this number. It stands for an equation while its multiples are compared.
const STAND_IN: u8 = u8::MAX;

/// One end of an index, as far as no identity changes it: a factor, and a class of its slots.
type IndexEnd = (Factor, u8);

/// The ends of an index, sorted, and whether they are on one factor.
type Edge = ([IndexEnd; 2], bool);

/// The terms of an equation that have its leading factors.
pub struct LeadingPart {
    /// Sorted, without metrics.
    pub factors: Vec<Factor>,
    /// The symmetries of its free indices.
    pub group: Arc<SlotGroup>,
    /// One term for each way in which the factors are joined, with its edges, sorted.
    outlines: Vec<(Vec<Edge>, Contraction)>,
}

pub struct Multiple {
    pub cofactor: Contraction,
    /// The name that each free index of the equation gets.
    pub indices: Vec<Name>,
}

/// The canonical forms of the multiples of one equation that were found before.
#[derive(Default)]
pub struct KnownMultiples(FxHashSet<Vec<(Contraction, Legs)>>);

fn without_metrics(term: &Contraction) -> impl Iterator<Item = usize> + Clone {
    (0..term.factors.len()).filter(|&at| term.factors[at].tensor != Tensor::Metric)
}

/// The `chosen` factors of `term`, and the others.
fn parted(term: &Contraction, chosen: &[usize]) -> [Contraction; 2] {
    let mut parts = [Contraction::default(), Contraction::default()];
    for (at, (factor, names)) in term.iter().enumerate() {
        parts[usize::from(!chosen.contains(&at))].push(factor.tensor, names);
    }
    parts
}

/// The names that occur once.
fn loose_ends(names: &[Name]) -> Vec<Name> {
    let links = partners(names).into_iter();
    links.zip(names).filter(|(link, _)| *link == LEG).map(|(_, &name)| name).collect()
}

/// For each slot, its factor.
fn owners(term: &Contraction) -> Vec<usize> {
    let factors = term.factors.iter().enumerate();
    factors.flat_map(|(at, factor)| std::iter::repeat_n(at, factor.slots())).collect()
}

/// The factors that a chain of indices joins to one of the `ends`.
fn joined_to(term: &Contraction, ends: &[Name]) -> Vec<usize> {
    let (mut reached, mut joined) = (ends.to_vec(), Vec::new());
    while let Some((at, (_, names))) = term.iter().enumerate().find(|(at, (_, names))| {
        !joined.contains(at) && names.iter().any(|name| reached.contains(name))
    }) {
        joined.push(at);
        reached.extend(names);
    }
    joined
}

impl Session<'_> {
    /// The `terms` have the same factors but for metrics, and their free indices have the `group`.
    pub fn leading_part(&mut self, terms: &[Contraction], group: SlotGroup) -> Result<LeadingPart> {
        let factors =
            without_metrics(&terms[0]).map(|at| terms[0].factors[at]).sorted().collect_vec();
        // In a linear equation, a term with a metric has more traces than one without. It is
        // never the one that a multiple eliminates.
        let has_metric = |term: &Contraction| term.count(Tensor::Metric) > 0;
        let skips_metrics = factors.len() == 1 && !terms.iter().all(has_metric);
        let mut outlines: Vec<(Vec<Edge>, Contraction)> = Vec::new();
        for term in terms.iter().filter(|term| !(skips_metrics && has_metric(term))) {
            let edges = self.edges(term)?;
            if outlines.iter().all(|(known, _)| *known != edges) {
                outlines.push((edges, term.clone()));
            }
        }
        Ok(LeadingPart { factors, group: Arc::new(group), outlines })
    }

    fn index_ends(&mut self, term: &Contraction) -> Result<Vec<IndexEnd>> {
        let mut ends = Vec::new();
        for &factor in &term.factors {
            let group = self.group(factor, Freedom::Pooled)?;
            let orbit = |&block: &u8| (factor, group.blocks[usize::from(block)].orbit);
            ends.extend(group.block_of.iter().map(orbit));
        }
        Ok(ends)
    }

    fn edges(&mut self, term: &Contraction) -> Result<Vec<Edge>> {
        let (ends, owners) = (self.index_ends(term)?, owners(term));
        let pairs = partners(&term.names).into_iter().map(usize::from).enumerate();
        let edges = pairs
            .filter(|(slot, partner)| partner < slot)
            .map(|(a, b)| ([ends[a].min(ends[b]), ends[a].max(ends[b])], owners[a] == owners[b]));
        Ok(edges.sorted().collect())
    }

    /// The sets of factors of `term` that are joined as those of a term of `lead` are.
    fn cuts(&mut self, term: &Contraction, lead: &LeadingPart) -> Result<Vec<Vec<usize>>> {
        let mut choices = vec![Vec::new()];
        for (copies, factor) in lead.factors.iter().dedup_with_count() {
            let like = term.factors.iter().positions(|own| own == factor).combinations(copies);
            let mut longer = Vec::new();
            for more in like {
                longer.extend(choices.iter().map(|chosen: &Vec<_>| [&chosen[..], &more].concat()));
                limits::check_slot_orders(longer.len())?;
            }
            choices = longer;
        }
        let mut cuts = Vec::new();
        for chosen in choices {
            let edges = self.edges(&parted(term, &chosen)[0])?;
            cuts.extend(lead.outlines.iter().any(|(own, _)| *own == edges).then_some(chosen));
        }
        Ok(cuts)
    }

    /// The multiples of an equation whose leading terms can have `term`, but for the `known` ones.
    /// They come with the number that were tried, or with `None` if the other factors have too many
    /// wirings, so that only their own was taken.
    pub fn multiples(
        &mut self,
        term: &Contraction,
        lead: &LeadingPart,
        known: &mut KnownMultiples,
    ) -> Result<(Vec<Multiple>, Option<usize>)> {
        let (rank, mut multiples, mut tried) = (lead.group.block_of.len(), Vec::new(), Some(0));
        let stand_in = Tensor::Field { id: STAND_IN, rank: rank as u8 };
        self.set_group(Factor::plain(stand_in), lead.group.clone());
        let mut orders = None;
        for chosen in self.cuts(term, lead)? {
            let orders = match &mut orders {
                Some(orders) => orders,
                None => orders.insert(lead.group.arrangements(&(0..rank as u8).collect_vec())?),
            };
            let [cut, rest] = parted(term, &chosen);
            for (rest, ends) in
                with_more_ends(rest, loose_ends(&cut.names), rank, term.fresh_name())
            {
                let wirings = limits::within_limits(self.wirings(&rest, &ends))?;
                tried = tried.zip(wirings.as_ref()).map(|(n, own)| n + own.len() * orders.len());
                for cofactor in wirings.unwrap_or_else(|| vec![rest]) {
                    self.monitor.check()?;
                    for order in orders.iter() {
                        let indices = order.iter().map(|&at| ends[usize::from(at)]).collect_vec();
                        let mut whole = cofactor.clone();
                        whole.push(stand_in, &indices);
                        whole.absorb_metrics();
                        // The traces of an equation are equations of their own.
                        let is_trace = whole
                            .traces()
                            .zip(&whole.factors)
                            .any(|(n, own)| n > 0 && own.tensor == stand_in);
                        if !is_trace && self.is_new(&whole, known)? {
                            multiples.push(Multiple { cofactor: cofactor.clone(), indices });
                        }
                    }
                    limits::check_multiples(multiples.len())?;
                }
            }
        }
        Ok((multiples, tried))
    }

    /// Whether slot symmetries neither make `multiple` vanish nor turn it into a `known` one.
    fn is_new(&mut self, multiple: &Contraction, known: &mut KnownMultiples) -> Result<bool> {
        let form = self.canonical(multiple)?;
        Ok(form.is_some_and(|(parts, _)| known.0.insert(parts.into_iter().sorted().collect())))
    }

    /// `term`, with the factors that are joined to the `ends` in each of their independent orders.
    fn wirings(&mut self, term: &Contraction, ends: &[Name]) -> Result<Vec<Contraction>> {
        let mut wirings = vec![term.clone()];
        for at in joined_to(term, ends) {
            let (factor, start) = (term.factors[at], term.start(at));
            if self.core.theory.pooled_slots(factor) < factor.slots().max(1) {
                continue;
            }
            let own = &term.names[start..start + factor.slots()];
            let loose = loose_ends(own);
            let names = loose.iter().chain(own.iter().duplicates()).copied().collect_vec();
            let traces = (loose.len()..names.len()).flat_map(|letter| [letter; 2]);
            let seed: Word = (0..loose.len()).chain(traces).map(|letter| letter as u8).collect();
            let space = self.factor_space(factor, seed)?;
            limits::check_wirings(wirings.len() * space.basis.len())?;
            let rewired = |(wiring, word): (&Contraction, &Word)| {
                let mut wiring = wiring.clone();
                let slots = wiring.names[start..].iter_mut().zip(word);
                slots.for_each(|(name, &letter)| *name = names[usize::from(letter)]);
                wiring
            };
            wirings = wirings.iter().cartesian_product(&space.basis).map(rewired).collect();
        }
        Ok(wirings)
    }

    /// The terms in which multiples of two equations meet: a leading term of the `first` times the
    /// `extra` factors of the `second`, with as few indices contracted as will do. Each comes with
    /// the number of its free indices.
    pub fn overlaps(
        &mut self,
        first: &LeadingPart,
        second: &LeadingPart,
        extra: &[Factor],
    ) -> Result<Vec<(Contraction, usize)>> {
        let mut found = Vec::new();
        for (_, term) in &first.outlines {
            let (mut term, mut legs) = (term.clone(), first.group.block_of.len() as Name..);
            for factor in extra {
                term.push(factor.tensor, &legs.by_ref().take(factor.slots()).collect_vec());
            }
            limits::check_free(legs.start as usize)?;
            for (edges, _) in &second.outlines {
                let first_extra = term.factors.len() - extra.len();
                self.join_extra(term.clone(), first_extra, edges, second, &mut found)?;
            }
        }
        let with_legs_in_order = |mut term: Contraction| {
            let legs = loose_ends(&term.names);
            for name in &mut term.names {
                *name = legs.iter().position(|leg| leg == name).map_or(*name, |at| at as Name);
            }
            (term, legs.len())
        };
        Ok(found.into_iter().map(with_legs_in_order).unique().collect())
    }

    /// Gives `term` some of the `edges`, each with an end on a factor from `first_extra` up, and
    /// keeps the results in which those factors are all part of a cut for `lead`.
    fn join_extra(
        &mut self,
        term: Contraction,
        first_extra: usize,
        edges: &[Edge],
        lead: &LeadingPart,
        found: &mut Vec<Contraction>,
    ) -> Result<()> {
        self.monitor.check()?;
        let Some((edge, later)) = edges.split_first() else {
            let has_extra =
                |cut: &Vec<usize>| (first_extra..term.factors.len()).all(|at| cut.contains(&at));
            if self.cuts(&term, lead)?.iter().any(has_extra) {
                found.push(term);
            }
            return limits::check_multiples(found.len());
        };
        let (ends, owners) = (self.index_ends(&term)?, owners(&term));
        let mut blocks = Vec::new();
        for &factor in &term.factors {
            blocks.extend_from_slice(&self.group(factor, Freedom::Pooled)?.block_of);
        }
        let open = (0..term.names.len()).filter(|&slot| term.names[slot] < FIRST_DUMMY);
        let fits = |&[a, b]: &[usize; 2]| {
            owners[b] >= first_extra
                && ([ends[a].min(ends[b]), ends[a].max(ends[b])], owners[a] == owners[b]) == *edge
        };
        let pairs = open.array_combinations().filter(fits);
        for pair in pairs.unique_by(|pair| pair.map(|slot| (owners[slot], blocks[slot]))) {
            let (mut joined, name) = (term.clone(), term.fresh_name().max(FIRST_DUMMY));
            pair.into_iter().for_each(|slot| joined.names[slot] = name);
            self.join_extra(joined, first_extra, later, lead, found)?;
        }
        self.join_extra(term, first_extra, later, lead, found)
    }
}

/// Each way to get `count` ends. Those that are missing belong to metrics of the equation, which a
/// term has absorbed: two come from opening an index of `rest`. Names from `fresh` up are unused.
fn with_more_ends(
    rest: Contraction,
    ends: Vec<Name>,
    count: usize,
    fresh: Name,
) -> Vec<(Contraction, Vec<Name>)> {
    let slots = (0..rest.names.len()).filter(|&slot| !ends.contains(&rest.names[slot]));
    let slots = slots.unique_by(|&slot| rest.names[slot]).collect_vec();
    let opened = |chosen: Vec<usize>| {
        let (mut rest, mut ends) = (rest.clone(), ends.clone());
        for (slot, name) in chosen.into_iter().zip(fresh.max(FIRST_DUMMY)..) {
            ends.extend([std::mem::replace(&mut rest.names[slot], name), name]);
        }
        (rest, ends)
    };
    slots.into_iter().combinations((count - ends.len()) / 2).map(opened).collect()
}

impl SlotGroup {
    /// The orders of `letters` on the slots, but for those that differ only within blocks.
    pub fn arrangements(&self, letters: &[u8]) -> Result<Vec<Word>> {
        let lengths = self.blocks.iter().map(|block| block.slots.len()).collect_vec();
        let slots = self.blocks.iter().flat_map(|block| &block.slots).collect_vec();
        let arranged = |deal: Word| {
            let mut word = deal.clone();
            slots.iter().zip(deal).for_each(|(&&slot, letter)| word[usize::from(slot)] = letter);
            word
        };
        Ok(word::deals(letters, &lengths)?.into_iter().map(arranged).collect())
    }
}

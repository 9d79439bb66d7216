//! The cosets of a group of slot symmetries without a list of them, by the Schreier–Sims method.
//!
//! Stage k holds one coset for each block that can take position k while the positions before k
//! keep theirs. Every coset is one product of a member of each stage. The 8! orders of eight pairs
//! need only 8 + 7 + ... + 2 members.

use super::slot_group::{Coset, vanishing};
use crate::error::Result;
use crate::limits;

#[derive(Debug)]
pub struct StabiliserChain {
    /// Each position that has a choice, with its members. The identity comes first.
    pub stages: Vec<(usize, Vec<Coset>)>,
}

/// A chain that grows, a generator at a time.
struct GrowingChain {
    /// By position and then by block: a coset that puts the block there, and its inverse.
    members: Vec<Vec<Option<[Coset; 2]>>>,
    /// Those of each position generate the cosets that fix the earlier ones.
    generators: Vec<Vec<Coset>>,
    steps: usize,
}

impl GrowingChain {
    /// Whether the stages from `position` on already give `coset`.
    fn contains(&mut self, position: usize, mut coset: Coset) -> Result<bool> {
        for (at, members) in self.members.iter().enumerate().skip(position) {
            let block = usize::from(coset.blocks[at]);
            match &members[block] {
                None => return Ok(false),
                Some(_) if block == at => {}
                Some([_, inverse]) => {
                    self.steps += coset.slots.len();
                    coset = inverse.then(&coset);
                }
            }
        }
        if coset.negative { Err(vanishing()) } else { Ok(true) }
    }

    /// Adds a coset that fixes the positions before `position`.
    fn add(&mut self, position: usize, generator: Coset) -> Result<()> {
        self.steps += generator.slots.len();
        limits::check_chain(self.steps)?;
        if self.contains(position, generator.clone())? {
            return Ok(());
        }
        let known = self.members[position].iter().flatten();
        let mut unvisited: Vec<_> = known.map(|[member, _]| generator.then(member)).collect();
        self.generators[position].push(generator);
        while let Some(coset) = unvisited.pop() {
            match &mut self.members[position][usize::from(coset.blocks[position])] {
                Some([_, inverse]) => {
                    let rest = inverse.then(&coset);
                    self.add(position + 1, rest)?;
                }
                empty => {
                    let generators = self.generators[position].iter();
                    unvisited.extend(generators.map(|own| own.then(&coset)));
                    let inverse = coset.inverse();
                    *empty = Some([coset, inverse]);
                }
            }
        }
        Ok(())
    }
}

impl StabiliserChain {
    pub fn generated(identity: &Coset, generators: &[Coset]) -> Result<Self> {
        let blocks = identity.blocks.len();
        let mut members = vec![vec![None; blocks]; blocks];
        (0..blocks).for_each(|at| members[at][at] = Some([identity.clone(), identity.clone()]));
        let mut chain = GrowingChain { members, generators: vec![Vec::new(); blocks], steps: 0 };
        generators.iter().try_for_each(|generator| chain.add(0, generator.clone()))?;
        let stages = chain.members.into_iter().map(|own| own.into_iter().flatten());
        let stages = stages.map(|own| own.map(|[member, _]| member).collect::<Vec<_>>());
        Ok(Self { stages: stages.enumerate().filter(|(_, members)| members.len() > 1).collect() })
    }

    /// The number of cosets, or `usize::MAX` if that is less.
    pub fn len(&self) -> usize {
        self.stages.iter().map(|(_, members)| members.len()).fold(1, usize::saturating_mul)
    }
}

//! The consequences of a rule that are not its derivatives.
//!
//! A factor obeys the identities of the geometry as well as the rule. So each derivative of the
//! equation is reduced by those identities first, and then by the rules. With G_ab = T_ab, the
//! Bianchi identity removes ∇^a G_ab from the divergence, and no rule removes the ∇^a T_ab that is left.

use fastrand::Rng;
use itertools::Itertools;

use super::vanishing::Vanishing;
use crate::canonical::{Name, Tensor};
use crate::catalog::random::shuffle;
use crate::declaration::SlotSymmetry;
use crate::error::Result;
use crate::general::{FIRST_DUMMY, Identity, SlotGroup, exchanges};
use crate::limits::{self, within_limits};
use crate::polynomial::Coefficient;
use crate::tensor::Context;

/// The identities of the geometry meet a rule within this many of its derivatives.
const DERIVATIVES: usize = 2;

/// Of more orders of the indices than this, so many are drawn at random.
const MOST_ORDERS: usize = 200;

/// A random sum misses a consequence with a chance of one in this many.
const MULTIPLES: i64 = 1 << 20;

/// Tries the derivatives of one equation against all the rules.
pub struct Integrability<'a> {
    derived: Vanishing,
    /// Those of the equation, before it was differentiated.
    symmetries: Vec<SlotSymmetry>,
    rank: usize,
    rule: &'a Identity,
    /// It has no rules.
    plain: &'a Context<'a>,
}

impl<'a> Integrability<'a> {
    /// The `equation` is that of the `rule`.
    pub fn new(equation: Vanishing, rule: &'a Identity, plain: &'a Context<'a>) -> Result<Self> {
        let symmetries = equation.symmetries(|rest| Ok(rest.passed(plain)?.sum.is_zero()))?;
        Ok(Self { rank: equation.free, derived: equation, symmetries, rule, plain })
    }

    pub fn derivatives(&self) -> usize {
        self.derived.free - self.rank
    }

    /// Takes one more derivative, unless the search is over. That goes on until the rule has met
    /// each other one for its tensor. An equation like Killing's for a tensor of rank r, which has
    /// more indices than that, has its first consequence after r + 1.
    pub fn differentiate(&mut self, has_found: bool, context: &Context) -> Result<bool> {
        let tensor = self.rule.factor.tensor;
        let factors = context.given.identities.iter().map(|identity| identity.factor);
        let others = factors.filter(|own| own.tensor == tensor && *own != self.rule.factor);
        let is_like_killing = tensor != Tensor::Riemann && self.rank > tensor.rank() && !has_found;
        let most = others.map(|own| usize::from(own.derivatives)).fold(DERIVATIVES, usize::max);
        if self.derivatives() >= most.max(if is_like_killing { tensor.rank() + 1 } else { 0 }) {
            return Ok(false);
        }
        self.derived = self.derived.derivative(context)?;
        Ok(true)
    }

    /// What the rules leave of this derivative and its traces, in all orders of its indices. The
    /// shortest come first.
    pub fn consequences(&self, context: &Context) -> Result<Vec<Vanishing>> {
        let (slots, mut rng, mut found) = (self.derived.free, Rng::with_seed(0), Vec::new());
        let commuting = exchanges(slots, self.rank..slots, false);
        let group = SlotGroup::generated(slots, &[&self.symmetries[..], &commuting].concat())?;
        for traces in (0..=slots / 2).rev() {
            let free = slots - 2 * traces;
            let name = |&letter: &u8| match usize::from(letter) < free {
                true => Name::from(letter),
                false => FIRST_DUMMY + Name::from(letter),
            };
            let letters = (0..free).chain((free..free + traces).flat_map(|trace| [trace; 2]));
            let letters = letters.map(|letter| letter as u8).collect_vec();
            let orders = match within_limits(group.arrangements(&letters))? {
                Some(orders) if orders.len() <= MOST_ORDERS => orders,
                _ => (0..MOST_ORDERS).map(|_| shuffled(&letters, &mut rng).into()).collect(),
            };
            let probes = orders.iter().map(|order| order.iter().map(name).collect_vec());
            let probes = probes.map(|names| self.derived.renamed(&names)).collect_vec();
            let mut all = Vanishing { free, ..Vanishing::default() };
            for mut probe in probes.iter().cloned() {
                probe.scale(&Coefficient::from(rng.i64(1..=MULTIPLES)).into());
                all.terms.append(&mut probe.terms);
            }
            let left = all.reduced(self.plain)?.passed(context)?;
            if !left.is_settled() {
                return Err(limits::too_many_relations());
            }
            for probe in probes.iter().filter(|_| !left.sum.is_zero()) {
                found.extend(
                    Some(probe.reduced(self.plain)?.reduced(context)?)
                        .filter(|left| !left.terms.is_empty()),
                );
            }
        }
        found.sort_by_key(|left| (left.free, left.terms.len()));
        Ok(found)
    }
}

fn shuffled(letters: &[u8], rng: &mut Rng) -> Vec<u8> {
    let mut letters = letters.to_vec();
    shuffle(&mut letters, rng);
    letters
}

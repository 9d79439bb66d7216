//! A term to which no identity applies is in its normal form once it is canonical, as every term of
//! a polynomial is. It need not pass through the general core.

use rustc_hash::FxHashMap;

use super::pass::{Pass, Passed};
use crate::canonical::Factor;
use crate::error::Result;
use crate::general::Session;
use crate::polynomial::{Monomial, Polynomial};
use crate::settings::Modulo;
use crate::tensor::Context;
use crate::tensor::terms::Reach;

/// A higher power of one component is left to the core, which has limits for it.
const MOST_COPIES: i64 = 16;

struct InertTerms<'a> {
    session: Session<'a>,
    /// By the key of a factor.
    is_inert: FxHashMap<u32, bool>,
    /// The last factors and number of free indices, with their verdict. Like terms come together.
    last: Option<(Vec<Factor>, usize, Option<bool>)>,
}

impl InertTerms<'_> {
    /// If no identity applies, whether that is because there is none.
    fn verdict(&mut self, monomial: &Monomial) -> Result<Option<bool>> {
        let theory = &self.session.core.theory;
        let (mut factors, mut free) = (Vec::new(), 0);
        for (atom, copies) in monomial.scalars.iter().filter(|(_, copies)| *copies > 0) {
            let Some(component) = atom.component() else { continue };
            let is_inert = |&factor: &Factor| {
                *self.is_inert.entry(factor.sort_key()).or_insert_with(|| theory.is_inert(factor))
            };
            if copies > MOST_COPIES || !component.contraction.factors.iter().all(is_inert) {
                return Ok(None);
            }
            if theory.has_dimension() {
                (0..copies).for_each(|_| factors.extend_from_slice(&component.contraction.factors));
                free += component.free.len();
            }
        }
        factors.sort_unstable_by_key(|factor| factor.sort_key());
        match &self.last {
            Some((known, own, verdict)) if (known, *own) == (&factors, free) => Ok(*verdict),
            _ => {
                let verdict = self.session.is_settled_at_sight(&factors, free)?;
                self.last = Some((factors, free, verdict));
                Ok(verdict)
            }
        }
    }
}

/// Moves those terms of `sum` to `passed`, and gives the others.
pub fn without_inert(
    context: &Context,
    mut sum: Polynomial,
    pass: Pass,
    passed: &mut Passed,
) -> Result<Polynomial> {
    let core = context.core(Modulo::Nothing)?;
    if pass.modulo != Modulo::Nothing || core.theory.vacuum || !core.theory.given.is_empty() {
        return Ok(sum);
    }
    let session = Session::new(core, context.monitor);
    let mut judge = InertTerms { session, is_inert: FxHashMap::default(), last: None };
    let mut verdicts = Vec::with_capacity(sum.len());
    for (monomial, _) in sum.iter() {
        let has_only_components = pass.reach == Reach::Components
            || pass.reach == Reach::Invariants && monomial.invariants.is_one();
        let verdict = if has_only_components { judge.verdict(monomial)? } else { None };
        passed.unsettled.extend((verdict == Some(false)).then(|| monomial.clone()));
        verdicts.push(verdict.is_some());
    }
    if !verdicts.contains(&true) {
        return Ok(sum);
    }
    let mut others = Polynomial::default();
    if verdicts.contains(&false) {
        let terms = std::mem::take(&mut sum).into_terms().zip(verdicts);
        for (term, is_inert) in terms {
            if is_inert { &mut sum } else { &mut others }.push(term)?;
        }
    }
    passed.sum.add(sum).map(|()| others)
}

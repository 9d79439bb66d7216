//! Equations that are linear in their leading factor, as rules.
//!
//! The terms of highest order, and among them of fewest factors, become a relation of that factor
//! in the general core. A *source* stands there for the other terms, and is replaced afterwards.

use std::cmp::Reverse;

use itertools::Itertools;

use super::GivenRules;
use super::makeup::Makeup;
use super::vanishing::{Vanishing, is_constant, is_never_zero};
use crate::canonical::{Factor, Name, Tensor};
use crate::error::{Result, refusal};
use crate::expr::Index;
use crate::general::{FIRST_DUMMY, Identity};
use crate::limits::{self, within_limits};
use crate::polynomial::Polynomial;
use crate::tensor::Context;
use crate::tensor::calculus::Calculus;
use crate::tensor::terms::{Gatherer, Spelled, order};

/// An equation, parted into the terms that a rule would replace and the others.
pub struct RuleSides {
    pub left: Vec<Spelled>,
    pub right: Vec<Spelled>,
    /// Whether several tensors led, of which the one that ranks highest was taken.
    is_chosen: bool,
}

impl RuleSides {
    /// A function of a field counts as a factor.
    pub fn of(equation: &Vanishing, context: &Context) -> Result<Self> {
        let (mut calculus, mut staged) = (Calculus::new(context), Vec::new());
        for term in &equation.terms {
            let factors = term.tensors.factors.len() - term.tensors.count(Tensor::Metric);
            let factors = factors + usize::from(!is_constant(&term.scalar, &mut calculus)?);
            staged.push(((Reverse(order(&term.tensors)), factors == 0, factors), term.clone()));
        }
        // The first term sets the scale, so it must not depend on the order of a table.
        staged.sort_by(|a, b| (a.0, &a.1.tensors).cmp(&(b.0, &b.1.tensors)));
        let count = staged.iter().take_while(|(stage, _)| *stage == staged[0].0).count();
        let mut left = staged.into_iter().map(|(_, term)| term).collect_vec();
        let mut right = left.split_off(count);
        let makeup = |term: &Spelled| Makeup::of(&term.tensors.factors);
        let highest = left.iter().map(makeup).max();
        let (left, lower): (Vec<_>, Vec<_>) =
            left.into_iter().partition(|term| Some(makeup(term)) == highest);
        let is_chosen = !lower.is_empty();
        right.extend(lower);
        Ok(Self { left, right, is_chosen })
    }

    pub fn lead_has_metric(&self) -> bool {
        self.left.iter().any(|term| term.tensors.count(Tensor::Metric) > 0)
    }

    /// The one factor of each leading term.
    fn factor(&self) -> Option<Factor> {
        let [factor] = self.left.first()?.tensors.factors[..] else { return None };
        let is_linear = self.left.iter().all(|term| term.tensors.factors[..] == [factor]);
        (is_linear && factor.tensor.varies() && factor.slots() > 0).then_some(factor)
    }
}

fn descends(left: Factor, right: &[Spelled]) -> bool {
    right.iter().all(|term| Makeup::of(&term.tensors.factors) < Makeup::of(&[left]))
}

impl GivenRules {
    /// Adds the rule of an equation with this many `free` indices, and says whether it has one.
    /// Only an equation that `is_given` is divided by a constant that may be 0.
    pub(super) fn add_rule(
        &mut self,
        sides: RuleSides,
        free: usize,
        is_given: bool,
        context: &Context,
    ) -> Result<bool> {
        let Some(factor) = sides.factor() else { return Ok(false) };
        let RuleSides { left, mut right, is_chosen } = sides;
        let mut calculus = Calculus::new(context);
        let mut scale = left[0].scalar.recip()?;
        let mut terms = Vec::new();
        for Spelled { scalar, tensors } in &left {
            let mut ratio = scale.clone();
            ratio.multiply(&scalar.monomial, &scalar.coefficient);
            let is_number = is_constant(scalar, &mut calculus)? && ratio.monomial.is_one();
            let Some(number) = ratio.coefficient.as_number().filter(|_| is_number) else {
                return Ok(false);
            };
            let traces =
                tensors.names.iter().filter(|&&name| name >= FIRST_DUMMY).unique().collect_vec();
            let letter = |name: &Name| {
                traces.iter().position(|t| *t == name).map_or(*name as usize, |t| free + t) as u8
            };
            terms.push((tensors.names.iter().map(letter).collect(), number.clone()));
        }
        let assumes = |(atom, exponent)| exponent < 0 && !is_never_zero(atom);
        if !is_given && scale.monomial.scalars.iter().any(assumes) {
            return Ok(false);
        }
        // Rules that all lead to lower terms cannot undo each other.
        let earlier = self.identities.iter().map(|identity| identity.factor).zip(&self.right);
        let all_descend =
            earlier.chain([(factor, &right)]).all(|(left, right)| descends(left, right));
        if (is_chosen || !is_given) && !all_descend {
            return Ok(false);
        }
        scale.negate_if(true);
        context.geometry.riemann_sign.apply(&mut scale, (factor.tensor == Tensor::Riemann).into());
        for term in &mut right {
            let inside = calculus.differential(&term.scalar)?;
            let inside = inside
                .ok_or_else(|| refusal("it holds something that cannot be differentiated"))?;
            let recurs =
                |own: &Factor| own.tensor == factor.tensor && own.derivatives >= factor.derivatives;
            if inside.iter().chain([&*term]).flat_map(|part| &part.tensors.factors).any(recurs) {
                return Ok(false);
            }
            term.scalar.multiply(&scale.monomial, &scale.coefficient);
        }
        if within_limits(limits::check_given(self.identities.len() + 1))?.is_none() {
            return Ok(false);
        }
        let id = context.fields()?.kinds.len() + self.identities.len();
        let source =
            (!right.is_empty()).then_some(Tensor::Field { id: id as u8, rank: free as u8 });
        terms.sort();
        self.identities.push(Identity { factor, terms, runs: vec![1; free], source });
        self.right.push(right);
        Ok(true)
    }
}

/// Replaces a source in each term by the right side that it stands for.
pub fn with_right_sides(
    context: &Context,
    terms: Vec<Spelled>,
    free: &[Index],
) -> Result<Polynomial> {
    let (mut sum, mut gatherer) = (Polynomial::default(), Gatherer::new(context)?);
    let mut calculus = Calculus::new(context);
    for Spelled { scalar, mut tensors } in terms {
        let rule =
            |tensor| context.given.identities.iter().position(|own| own.source == Some(tensor));
        let mut factors = tensors.factors.iter().enumerate();
        let (at, rule) =
            factors.find_map(|(at, f)| Some((at, rule(f.tensor)?))).expect("it has a source");
        let (rank, fresh) =
            (tensors.factors[at].tensor.rank(), tensors.fresh_name().max(FIRST_DUMMY));
        let names = tensors.remove(at);
        let mut right = context.given.right[rule].clone();
        for name in right.iter_mut().flat_map(|term| &mut term.tensors.names) {
            *name = names[..rank].get(*name as usize).copied().unwrap_or(fresh + *name);
        }
        for &name in &names[rank..] {
            right = calculus.differentiated(&right, name)?;
        }
        for mut term in right {
            term.scalar.multiply(&scalar.monomial, &scalar.coefficient);
            term.tensors.append(&tensors);
            gatherer.add(term, free, &mut sum)?;
        }
    }
    Ok(sum)
}

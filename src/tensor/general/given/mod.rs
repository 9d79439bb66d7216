//! Equations that hold everywhere.
//!
//! One that is linear in its leading factor becomes a [rule](rule) of the general core, and so do
//! such [consequences](integrability) of the rules. The others are
//! [constraints](super::constraints), which act on what the rules leave.

mod declared;
mod integrability;
mod makeup;
mod rule;
mod vanishing;

use std::collections::BTreeSet;
use std::sync::Arc;

use itertools::Itertools;

use self::declared::declared_equations;
use self::integrability::Integrability;
pub use self::makeup::Makeup;
use self::rule::RuleSides;
pub use self::rule::with_right_sides;
pub use self::vanishing::{
    Vanishing, WHOLE, gathered, indices, is_constant, is_never_zero, trace_pairs,
};
use super::constraints::Constraints;
use crate::canonical::Tensor;
use crate::error::{Error, Result, refusal};
use crate::expr::Expr;
use crate::general::Identity;
use crate::limits::within_limits;
use crate::notice::Notice;
use crate::polynomial::{Monomial, Polynomial};
use crate::settings::{Level, Modulo, Output, Settings};
use crate::tensor::Context;
use crate::tensor::calculus::Calculus;
use crate::tensor::terms::{Spelled, order};

#[derive(Clone, Default)]
pub struct GivenRules {
    pub identities: Vec<Identity>,
    /// The right side of each. Its free indices are 0, 1, 2, ...
    pub(super) right: Vec<Vec<Spelled>>,
    /// The equations that are no rules, if there are any.
    pub(super) constraints: Option<Arc<Constraints>>,
    /// The least order at which the search for the consequences of the rules passed a limit.
    unsought: Option<usize>,
}

/// The settings under which equations are reduced: with no identity of the dimension.
pub fn in_any_dimension(settings: &Settings) -> Settings {
    let (level, output, modulo) = (Level::Commutation, Output::Ricci, Modulo::Nothing);
    Settings { level, output, modulo, ..settings.clone() }
}

/// Sorts equations into rules and constraints.
struct RuleFinder<'a> {
    /// It has no rules.
    plain: &'a Context<'a>,
    rules: GivenRules,
    /// The equation of each rule.
    equations: Vec<Vanishing>,
    /// The rules whose consequences are still to be sought.
    unexamined: BTreeSet<usize>,
    /// The equations that are no rules so far. Only one that was given has an expression.
    others: Vec<(Vanishing, Option<&'a Expr>)>,
}

impl GivenRules {
    pub fn constrain_curvature(&self) -> bool {
        self.identities.iter().any(|identity| identity.factor.tensor == Tensor::Riemann)
    }

    /// The rules of the equations of `context`, which has none yet.
    pub fn of(context: &Context) -> Result<Self> {
        let settings = in_any_dimension(context.settings);
        let plain = &context.variant(&settings, Self::default())?;
        let (equations, unexamined, others) = Default::default();
        let mut finder =
            RuleFinder { plain, rules: Self::default(), equations, unexamined, others };
        for given in &context.settings.given {
            let equation = Vanishing::read(given, plain).map_err(|error| blamed(error, given))?;
            finder.offer(&equation, Some(given))?;
        }
        for equation in declared_equations(plain)? {
            finder.offer(&equation, None)?;
        }
        finder.complete()?;
        let RuleFinder { mut rules, equations, others, .. } = finder;
        if !others.is_empty() {
            let ruled = plain.with_given(rules.clone());
            let (mut stated, mut derived) = (Vec::new(), Vec::new());
            for (equation, given) in others {
                match given {
                    Some(given) => {
                        stated.push(monic(equation, &ruled).map_err(|e| blamed(e, given))?)
                    }
                    None => derived.push(equation),
                }
            }
            let constraints = Constraints::new(stated, derived, &equations, &ruled)?;
            constraints.check_dimension(&ruled)?;
            rules.constraints = Some(Arc::new(constraints));
        }
        Ok(rules)
    }
}

fn blamed(error: Error, given: &Expr) -> Error {
    let message = format!("the given equation `{given}` cannot be used: {error}");
    error.help().into_iter().fold(Error::stopped(error.stop(), message), Error::with_help)
}

impl<'a> RuleFinder<'a> {
    fn ruled(&self) -> Context<'a> {
        self.plain.with_given(self.rules.clone())
    }

    /// Takes an equation that is `given`, or else a consequence.
    fn offer(&mut self, equation: &Vanishing, given: Option<&'a Expr>) -> Result<()> {
        self.sort(equation, given).map_err(|error| given.into_iter().fold(error, blamed))
    }

    fn sort(&mut self, equation: &Vanishing, given: Option<&'a Expr>) -> Result<()> {
        let mut reduced = equation.reduced(&self.ruled())?;
        let mut sides = RuleSides::of(&reduced, self.plain)?;
        // The traces of G_ab == T_ab say what R is, which leaves a rule for R_ab.
        if sides.lead_has_metric() {
            for pair in (0..equation.free).array_combinations() {
                self.sort(&equation.trace(pair), given)?;
            }
            reduced = equation.reduced(&self.ruled())?;
            sides = RuleSides::of(&reduced, self.plain)?;
        }
        if reduced.terms.is_empty() {
            return Ok(());
        }
        if !self.rules.add_rule(sides, reduced.free, given.is_some(), self.plain)? {
            self.others.push((reduced, given));
            return Ok(());
        }
        self.equations.push(reduced);
        let tensors = self.rules.identities.iter().map(|identity| identity.factor.tensor);
        let new = tensors.clone().next_back();
        self.unexamined.extend(tensors.positions(|tensor| Some(tensor) == new));
        Ok(())
    }

    /// Draws consequences until there is no new rule.
    fn complete(&mut self) -> Result<()> {
        let mut known = 0;
        loop {
            if std::mem::replace(&mut known, self.equations.len()) < known {
                for (equation, given) in std::mem::take(&mut self.others) {
                    self.offer(&equation, given)?;
                }
                continue;
            }
            let Some(at) = self.unexamined.pop_first() else { return Ok(()) };
            self.examine(at)?;
        }
    }

    /// Offers the consequences of one rule. A new rule for its tensor ends this, for a fresh start.
    fn examine(&mut self, at: usize) -> Result<()> {
        let (rule, mut has_found) = (self.rules.identities[at].clone(), false);
        let mut trial = Integrability::new(self.equations[at].clone(), &rule, self.plain)?;
        loop {
            let Some(consequences) = within_limits(trial.consequences(&self.ruled()))? else {
                let order = Makeup::of(&[rule.factor]).order + trial.derivatives();
                self.rules.unsought = self.rules.unsought.into_iter().chain([order]).min();
                return Ok(());
            };
            has_found |= !consequences.is_empty();
            consequences.iter().try_for_each(|consequence| self.offer(consequence, None))?;
            if self.unexamined.contains(&at) || !trial.differentiate(has_found, &self.ruled())? {
                return Ok(());
            }
        }
    }
}

/// A given `equation` that is no rule, divided by the constants of its leading term.
fn monic(mut equation: Vanishing, context: &Context) -> Result<Vanishing> {
    let mut calculus = Calculus::new(context);
    let makeup = |term: &&Spelled| Makeup::of(&term.tensors.factors);
    let leading = equation.terms.iter().max_set_by_key(makeup);
    let (highest, mut are_others_constant) = (makeup(&leading[0]), true);
    for term in &equation.terms {
        let inside = calculus.differential(&term.scalar)?;
        let inside =
            inside.ok_or_else(|| refusal("it holds something that cannot be differentiated"))?;
        let own = makeup(&term);
        are_others_constant &= own == highest || own.is_constant() && inside.is_empty();
    }
    if highest.is_constant() {
        return Err(refusal("it holds no tensor, or contradicts the other equations"));
    }
    if are_others_constant && highest.factors().exactly_one().is_ok_and(|own| own.slots() == 0) {
        return Err(refusal("it fixes a scalar field").with_help("write its value in its place"));
    }
    if leading.iter().map(|term| &term.tensors).counts().values().all(|&count| count > 1) {
        return Err(refusal("the coefficient of its leading term is a sum")
            .with_help("divide by it, or give it a name"));
    }
    let mut constants = leading[0].scalar.clone();
    for (atom, exponent) in leading[0].scalar.monomial.scalars.iter() {
        let is_shared =
            leading.iter().all(|own| own.scalar.monomial.scalars.exponent(atom) == exponent);
        if !is_shared || !is_constant(&atom.clone().into(), &mut calculus)? {
            constants.monomial.scalars.multiply_by(atom.clone(), -exponent);
        }
    }
    equation.scale(&constants.recip()?);
    Ok(equation)
}

/// Says so if a consequence of the rules that was not sought could bear on `sum`.
pub(super) fn notify_unsought(context: &Context, sum: &Polynomial) {
    let Some(least) = context.given.unsought else { return };
    let reaches = |monomial: &Monomial| {
        let parts = monomial.scalars.iter().filter_map(|(atom, n)| Some((atom.component()?, n)));
        let own: i64 = parts.map(|(own, copies)| copies * order(&own.contraction) as i64).sum();
        own + monomial.invariants.size().order as i64 >= least as i64
    };
    if sum.iter().any(|(monomial, _)| reaches(monomial)) {
        context.notify(Notice::NotMinimal, None);
    }
}

//! Equations that hold everywhere, as rules.
//!
//! The leading terms of an equation, those of highest order and then fewest factors, must be linear
//! in one factor. They become a relation of that factor, with a *source* that stands for the rest.

use std::cmp::Reverse;

use fastrand::Rng;
use itertools::Itertools;

use super::pass::{Pass, run_pass};
use crate::canonical::{Name, Tensor};
use crate::catalog::random::shuffle;
use crate::error::{Error, Result, refusal};
use crate::expr::{Expr, Index, Symbol};
use crate::general::{FIRST_DUMMY, Identity};
use crate::limits::{self, within_limits};
use crate::notice::Notice;
use crate::polynomial::{Atom, Coefficient, Finished, Monomial, Polynomial};
use crate::settings::{Level, Modulo, Output, Settings};
use crate::tensor::Context;
use crate::tensor::calculus::Calculus;
use crate::tensor::terms::{Gatherer, spell};
use crate::tensor::terms::{Reach, Spelled, free_indices, order};

const WHOLE: Pass = Pass { reach: Reach::Invariants, modulo: Modulo::Nothing };

/// Consequences are sought among this many derivatives of an equation, in this many index orders.
const PROBED_DERIVATIVES: usize = 2;
const PROBED_ORDERS: usize = 4;

#[derive(Clone, Default)]
pub struct GivenRules {
    pub identities: Vec<Identity>,
    /// The right side of each. Its free indices are 0, 1, 2, ...
    pub(super) right: Vec<Vec<Spelled>>,
    /// The order of a consequence that the rules do not reduce, and that consequence.
    pub(super) hidden: Option<(usize, Expr)>,
}

/// A sum that vanishes, and the number of its free indices.
#[derive(Clone)]
struct Vanishing {
    terms: Vec<Spelled>,
    free: usize,
}

fn indices(count: usize) -> Vec<Index> {
    let name = |at: usize| match at {
        ..6 => Symbol::letter(b'a' + at as u8),
        _ => Symbol::new(&format!("f{at:02}")),
    };
    (0..count).map(|at| Index::new(name(at), true)).collect()
}

impl Vanishing {
    /// Gives the free indices these `names`. Two with one name are contracted.
    fn renamed(&self, names: &[Name]) -> Self {
        let mut terms = self.terms.clone();
        for name in terms.iter_mut().flat_map(|term| &mut term.tensors.names) {
            *name = names.get(*name as usize).copied().unwrap_or(*name + FIRST_DUMMY);
        }
        Self { terms, free: names.iter().filter(|&&name| name < FIRST_DUMMY).count() }
    }

    fn trace(&self, pair: [usize; 2]) -> Self {
        let mut others = 0..;
        let name = |at| if pair.contains(&at) { Some(FIRST_DUMMY) } else { others.next() };
        self.renamed(&(0..self.free).filter_map(name).collect_vec())
    }
}

impl GivenRules {
    pub fn constrain_curvature(&self) -> bool {
        self.identities.iter().any(|identity| identity.factor.tensor == Tensor::Riemann)
    }

    /// The rules of the equations of `context`, which has none yet.
    pub fn of(context: &Context) -> Result<Self> {
        let (level, output) = (Level::Commutation, Output::Ricci);
        let settings = Settings { level, output, ..context.settings.clone() };
        let (mut rules, mut equations) = (Self::default(), Vec::new());
        for given in &context.settings.given {
            let blame = |error: Error| {
                let blamed = Error::new(
                    error.kind(),
                    format!("the given equation `{given}` cannot be used: {error}"),
                );
                error.help().into_iter().fold(blamed, Error::with_help)
            };
            let equation =
                read(given, &context.variant(&settings, Self::default())?).map_err(blame)?;
            rules.add(&equation, context, &settings).map_err(blame)?;
            equations.push(equation);
        }
        let plain = context.variant(&settings, Self::default())?;
        let ruled = context.variant(&settings, rules.clone())?;
        rules.hidden = hidden_consequence(&equations, &plain, &ruled)?;
        Ok(rules)
    }

    fn add(&mut self, equation: &Vanishing, context: &Context, settings: &Settings) -> Result<()> {
        let has_metric = |term: &Spelled| term.tensors.count(Tensor::Metric) > 0;
        let mut reduced = reduced_equation(&context.variant(settings, self.clone())?, equation)?;
        // The traces of G_ab == T_ab say what R is, which leaves a rule for R_ab.
        if leading(&reduced.terms, context)?.0.iter().any(has_metric) {
            for pair in (0..equation.free).array_combinations() {
                self.add(&equation.trace(pair), context, settings)?;
            }
            reduced = reduced_equation(&context.variant(settings, self.clone())?, equation)?;
        }
        let (left, mut right) = leading(&reduced.terms, context)?;
        let Some(first) = left.first() else { return Ok(()) };
        let factor = match first.tensors.factors[..] {
            [factor] if factor.slots() == 0 => {
                return Err(
                    refusal("it fixes a scalar field").with_help("write its value in its place")
                );
            }
            [factor]
                if factor.tensor.varies()
                    && left.iter().all(|term| term.tensors.factors[..] == [factor]) =>
            {
                factor
            }
            [] => {
                return Err(refusal("it holds no tensor, or contradicts the equations before it"));
            }
            _ if left.iter().any(has_metric) => {
                return Err(refusal("its leading terms hold a trace that it leaves free")
                    .with_help("give the trace a name, as in RicciCD[-a,-b] == L g[-a,-b]"));
            }
            _ => {
                let reason =
                    "its terms of highest order and fewest factors are not linear in one tensor";
                return Err(refusal(reason)
                    .with_help("every other term needs a lower order, or more factors"));
            }
        };
        let mut calculus = Calculus::new(context);
        let mut scale = first.scalar.recip()?;
        let mut terms = Vec::new();
        for Spelled { scalar, tensors } in &left {
            let mut ratio = scale.clone();
            ratio.multiply(&scalar.monomial, &scalar.coefficient);
            let is_constant = calculus.differential(scalar)?.is_some_and(|parts| parts.is_empty());
            let number =
                ratio.coefficient.as_number().filter(|_| is_constant && ratio.monomial.is_one());
            let number =
                number.ok_or_else(|| refusal("its leading terms need one constant coefficient"))?;
            let traces =
                tensors.names.iter().filter(|&&name| name >= FIRST_DUMMY).unique().collect_vec();
            let letter = |name: &Name| {
                traces.iter().position(|t| *t == name).map_or(*name as usize, |t| reduced.free + t)
                    as u8
            };
            terms.push((tensors.names.iter().map(letter).collect(), number.clone()));
        }
        scale.negate_if(true);
        context.geometry.riemann_sign.apply(&mut scale, (factor.tensor == Tensor::Riemann).into());
        for term in &mut right {
            let inside = calculus.differential(&term.scalar)?;
            let inside = inside
                .ok_or_else(|| refusal("it holds something that cannot be differentiated"))?;
            if inside
                .iter()
                .chain([&*term])
                .flat_map(|part| &part.tensors.factors)
                .any(|own| own.tensor == factor.tensor && own.derivatives >= factor.derivatives)
            {
                return Err(refusal(
                    "its leading tensor recurs in another term, so applying it would not end",
                ));
            }
            term.scalar.multiply(&scale.monomial, &scale.coefficient);
        }
        let id = context.fields()?.kinds.len() + self.identities.len();
        limits::check_given(self.identities.len() + 1)?;
        let source =
            (!right.is_empty()).then_some(Tensor::Field { id: id as u8, rank: reduced.free as u8 });
        terms.sort();
        self.identities.push(Identity { factor, terms, runs: vec![1; reduced.free], source });
        self.right.push(right);
        Ok(())
    }
}

fn read(given: &Expr, context: &Context) -> Result<Vanishing> {
    let Some([left, right]) = given.args_of(Symbol::EQUAL) else {
        return Err(refusal("it is not of the form LEFT == RIGHT"));
    };
    let difference = Expr::sum(vec![left.clone(), Expr::product(vec![(-1).into(), right.clone()])]);
    let mut equation = Vanishing { terms: Vec::new(), free: 0 };
    for term in context.polynomial(&difference)?.into_terms() {
        if term.monomial.scalars.bases().any(|atom| matches!(atom, Atom::Carried(..))) {
            return Err(refusal("it holds something that is not a tensor of this connection"));
        }
        let free = free_indices(&term.monomial);
        equation.free = free.len();
        equation.terms.push(spell(context, &term, &free, Reach::ScalarFields)?);
    }
    limits::check_given_indices(equation.free)?;
    Ok(equation)
}

/// The leading terms, and the others. A function of a field counts as a factor.
fn leading(terms: &[Spelled], context: &Context) -> Result<(Vec<Spelled>, Vec<Spelled>)> {
    let (mut calculus, mut staged) = (Calculus::new(context), Vec::new());
    for term in terms {
        let varies = calculus.differential(&term.scalar)?.is_none_or(|parts| !parts.is_empty());
        let factors = term.tensors.factors.iter().filter(|factor| factor.tensor != Tensor::Metric);
        let factors = factors.count() + usize::from(varies);
        staged.push(((Reverse(order(&term.tensors)), factors == 0, factors), term.clone()));
    }
    // The first term sets the scale, so it must not depend on the order of a table.
    staged.sort_by(|a, b| (a.0, &a.1.tensors).cmp(&(b.0, &b.1.tensors)));
    let count = staged.iter().take_while(|(stage, _)| *stage == staged[0].0).count();
    let mut left = staged.into_iter().map(|(_, term)| term).collect_vec();
    let right = left.split_off(count);
    Ok((left, right))
}

/// A derivative of an equation that the rules do not reduce to 0, of the least order found.
/// Each is also tried in the normal form of `plain`, which has no rules: that is how the Bianchi
/// identity shows that the source of G_ab is conserved.
fn hidden_consequence(
    equations: &[Vanishing],
    plain: &Context,
    context: &Context,
) -> Result<Option<(usize, Expr)>> {
    let (mut rng, mut found) = (Rng::with_seed(0), Vec::new());
    for equation in equations {
        let (mut calculus, mut derived) = (Calculus::new(context), equation.clone());
        let mut probes = Vec::new();
        for derivatives in 0..=PROBED_DERIVATIVES {
            if derivatives > 0 {
                derived.terms = calculus.differentiated(&derived.terms, derived.free as Name)?;
                derived.free += 1;
            }
            probes.extend((0..derived.free).array_combinations().map(|pair| derived.trace(pair)));
            for _ in 0..PROBED_ORDERS.min(derived.free) {
                let mut names = (0..derived.free as Name).collect_vec();
                shuffle(&mut names, &mut rng);
                probes.push(derived.renamed(&names));
            }
        }
        for at in 0..probes.len() {
            probes.extend(within_limits(reduced_equation(&plain, &probes[at]))?);
        }
        for probe in probes {
            let Some(left) = within_limits(reduced_equation(context, &probe))? else { continue };
            if let Some(order) = left.terms.iter().map(|term| order(&term.tensors)).max() {
                found.push((order, left.terms.len(), left));
            }
        }
    }
    let Some((order, _, least)) =
        found.into_iter().min_by_key(|(order, terms, _)| (*order, *terms))
    else {
        return Ok(None);
    };
    let consequence = context.write(Finished::assume(gathered(context, &least)?))?;
    Ok(Some((order, Expr::call(Symbol::EQUAL, vec![consequence, 0.into()]))))
}

fn gathered(context: &Context, equation: &Vanishing) -> Result<Polynomial> {
    let (mut gatherer, mut sum, free) =
        (Gatherer::new(context)?, Polynomial::default(), indices(equation.free));
    equation.terms.iter().try_for_each(|term| gatherer.add(term.clone(), &free, &mut sum))?;
    Ok(sum)
}

fn reduced_equation(context: &Context, equation: &Vanishing) -> Result<Vanishing> {
    let (sum, free) =
        (run_pass(context, gathered(context, equation)?, WHOLE)?.sum, indices(equation.free));
    let terms = sum.into_terms().map(|term| spell(context, &term, &free, Reach::ScalarFields));
    Ok(Vanishing { terms: terms.collect::<Result<_>>()?, free: equation.free })
}

/// Replaces a source in each term by the right side that it stands for.
pub(super) fn with_right_sides(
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

/// Says so if a consequence of the given equations that is not applied could bear on `sum`.
pub(super) fn notify_hidden_consequence(context: &Context, sum: &Polynomial) -> Result<()> {
    let Some((least, consequence)) = &context.given.hidden else { return Ok(()) };
    let reaches = |(monomial, _): (&Monomial, &Coefficient)| {
        let components =
            monomial.scalars.iter().filter_map(|(atom, n)| Some((atom.component()?, n)));
        let own: i64 =
            components.map(|(own, copies)| copies * order(&own.contraction) as i64).sum();
        own + monomial.invariants.size().order as i64 >= *least as i64
    };
    if sum.iter().any(reaches) {
        context.notify(Notice::HiddenConsequence, Some(consequence));
    }
    Ok(())
}

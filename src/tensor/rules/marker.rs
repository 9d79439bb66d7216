//! Marks the products that rules have on their left sides.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::check::is_carried;
use super::pattern::{Embedding, Fit, SlotSymmetries, TermPattern};
use super::replacer::{LeftSide, ReadyRule, Replacer, difference, each_value, expanded, tensor};
use super::respell::respelled;
use crate::canonical::{Name, Tensor};
use crate::error::{Result, refusal};
use crate::expr::{Argument, Binding, Expr, Symbol};
use crate::general::FIRST_DUMMY;
use crate::identities::commutator::commutator;
use crate::limits::{Budget, with_stack};
use crate::polynomial::{Atom, Polynomial, Term};
use crate::tensor::Context;
use crate::tensor::geometry::Geometry;
use crate::tensor::terms::{Gatherer, Reach, Spelled, free_indices, spell};
use crate::vocabulary::Role;

/// A higher power has its base marked first, since it may be too large for one contraction.
const SPELT_POWER: i64 = 8;

/// The left side of the rule with this `number`, and what takes its place.
struct Sought {
    number: usize,
    pattern: TermPattern,
    mark: Tensor,
    /// The mark, if it has no legs.
    atom: Atom,
}

pub struct Marker<'a> {
    replacer: &'a Replacer<'a>,
    context: &'a Context<'a>,
    sought: Vec<Sought>,
    symmetries: SlotSymmetries<'a>,
    /// An expression that has none of these names has no match.
    names: FxHashSet<Symbol>,
    reach: Reach,
    /// The numbers of the rules that have matched.
    pub matched: Vec<usize>,
}

impl<'a> Marker<'a> {
    pub fn new(replacer: &'a Replacer<'a>, context: &'a Context<'a>) -> Result<Self> {
        let (mut sought, mut names) = (Vec::new(), FxHashSet::default());
        for (number, rule) in replacer.rules.iter().enumerate() {
            let LeftSide::Product { mark, legs } = &rule.side else { continue };
            let term = expanded(&context.quiet(), &rule.written.left)?.as_term();
            let (Some(term), Some((field, _))) =
                (term, context.fields()?.read(&tensor(*mark, legs)))
            else {
                return Err(refusal("there are too many rules and tensors for one call"));
            };
            let (pattern, atom) =
                (TermPattern::of(context, &term)?, Atom::opaque(tensor(*mark, &[])));
            sought.push(Sought { number, pattern, mark: field, atom });
            let indices = replacer.scope(&rule.written.left).names;
            rule.written.left.for_each_name(&mut |name| {
                names
                    .extend((!name.is_structural() && !indices.contains_key(&name)).then_some(name))
            });
        }
        let vocabulary = &context.settings.vocabulary;
        names.retain(|&name| vocabulary.role(name, 1) != Some(Role::Derivative));
        let mut factors = sought.iter().flat_map(|own| &own.pattern.tensors.factors);
        let is_curved = factors.any(|factor| !matches!(factor.tensor, Tensor::Field { .. }));
        if is_curved {
            let curvature = vocabulary
                .heads
                .iter()
                .filter(|(_, role)| !matches!(role, Role::Metric | Role::Derivative));
            names.extend(curvature.map(|&(head, _)| head));
        }
        let reach = if is_curved { Reach::Invariants } else { Reach::Components };
        let symmetries = SlotSymmetries::new(context);
        Ok(Self { replacer, context, sought, symmetries, names, reach, matched: Vec::new() })
    }

    fn may_match(&self, expr: &Expr) -> bool {
        let mut found = false;
        expr.for_each_name(&mut |name| {
            found |=
                self.names.contains(&name) || self.reach == Reach::Invariants && name.is_invariant()
        });
        found
    }

    /// `expr` with marks. It keeps its form where nothing matches.
    pub fn marked(&mut self, expr: &Expr) -> Result<Expr> {
        each_value(expr, &mut |value| {
            if !self.may_match(value) {
                return Ok(value.clone());
            }
            let mut inner = self.marked_within(value, false)?;
            let mut sum = expanded(self.context, &inner)?;
            if is_carried(&sum)
                && matches!(value.binding(), Binding::Factors(_) | Binding::Terms(..))
            {
                inner = self.marked_within(&inner, true)?;
                sum = expanded(self.context, &inner)?;
            }
            let before = self.replacer.matches.get();
            let sum = self.marked_sum(sum)?;
            match self.replacer.matches.get() > before {
                true => self.replacer.written(self.context, sum),
                false => Ok(inner),
            }
        })
    }

    /// Marks what expanding `expr` would hide or tear apart: arguments, denominators, and products
    /// under a derivative. Where a term is left as it is, `each_factor` is marked alone.
    fn marked_within(&mut self, expr: &Expr, each_factor: bool) -> Result<Expr> {
        if let Some(marked) = self.marked_power(expr)? {
            return Ok(marked);
        }
        with_stack(|| match expr.binding() {
            Binding::Leaf => Ok(expr.clone()),
            Binding::Factors(_) | Binding::Terms(..) => {
                expr.try_map_args(|part| self.marked_within(part, each_factor))
            }
            _ if each_factor => self.marked(expr),
            Binding::Power(base, exponent) => match exponent.as_integer() {
                Some(1..=SPELT_POWER) => expr.try_map_args(|part| self.marked_within(part, false)),
                Some(count @ ..-1) if count >= -SPELT_POWER => {
                    Ok(self.marked(&base.clone().power(-count))?.power(-1))
                }
                _ => expr.try_map_args(|part| self.marked(part)),
            },
            Binding::Applied { head, .. } => {
                let is_derivative = self.context.settings.vocabulary.is_derivative(head);
                expr.try_map_args(|operand| match operand.binding() {
                    Binding::Applied { .. } | Binding::Named(..) if is_derivative => {
                        self.marked_within(operand, false)
                    }
                    _ => self.marked(operand),
                })
            }
            Binding::BuiltIn(call) => {
                let arguments = call.arguments.iter().map(|(kind, arg)| match kind {
                    _ if call.symbol == Symbol::SCALAR => self.marked_within(arg, false),
                    Argument::Operand | Argument::Closed => self.marked(arg),
                    _ => Ok(arg.clone()),
                });
                Ok(expr.with_arguments(arguments.try_collect()?))
            }
            Binding::Named(head, _) if self.replacer.has_slots(head) || head.is_invariant() => {
                Ok(expr.clone())
            }
            Binding::Named(..) => expr.try_map_args(|arg| self.marked(arg)),
        })
    }

    /// Marks a power of a left side that is a root or an exponential: `Exp[4 w + v]` is
    /// `Exp[2 w]^2 Exp[v]`.
    fn marked_power(&mut self, expr: &Expr) -> Result<Option<Expr>> {
        let Some((base, exponent)) = as_root_or_exponential(expr) else { return Ok(None) };
        let (context, rules) = (self.context, &self.replacer.rules);
        for Sought { number, .. } in &self.sought {
            let ReadyRule { written, side: LeftSide::Product { mark, .. } } = &rules[*number]
            else {
                continue;
            };
            let Some((own_base, own_exponent)) = as_root_or_exponential(&written.left) else {
                continue;
            };
            let Some(unit) = expanded(context, &own_exponent)?.as_term() else { continue };
            let mut multiples = Polynomial::default();
            multiples.add_multiple(&expanded(context, &exponent)?, &unit.recip()?)?;
            multiples.retain(|monomial, _| monomial.is_one());
            let is_exponential = base.as_symbol().is_some_and(|name| name.system_name() == "E");
            let count = multiples
                .as_number()
                .filter(|count| !count.is_zero() && (is_exponential || count.is_integer()));
            let Some(count) = count else { continue };
            if expanded(context, &difference(&base, &own_base))?.is_zero() {
                self.replacer.count_match();
                self.matched.push(*number);
                let taken = Expr::product(vec![Expr::Number(count.clone()), own_exponent]);
                let rest = self
                    .replacer
                    .written(context, expanded(context, &difference(&exponent, &taken))?)?;
                let power = |base, exponent| Expr::call(Symbol::POWER, vec![base, exponent]);
                let rest = match rest.as_integer() {
                    Some(0) => 1.into(),
                    _ if expr.head().is_some_and(|head| head.system_name() == "Exp") => {
                        Expr::call(Symbol::new("Exp"), vec![rest])
                    }
                    _ => power(base, rest),
                };
                let factors = vec![
                    power(tensor(*mark, &[]), Expr::Number(count)),
                    self.marked_within(&rest, false)?,
                ];
                return Ok(Some(Expr::product(factors)));
            }
        }
        Ok(None)
    }

    fn marked_sum(&mut self, sum: Polynomial) -> Result<Polynomial> {
        let (mut gatherer, mut marked) = (Gatherer::new(self.context)?, Polynomial::default());
        for term in sum.into_terms() {
            let free = free_indices(&term.monomial);
            let Some(terms) = self.marked_term(spell(self.context, &term, &free, self.reach)?)?
            else {
                marked.push(term)?;
                continue;
            };
            for mut term in terms {
                // A dummy that was added may have the name of a leg.
                let dummies =
                    term.tensors.names.iter_mut().filter(|name| **name >= free.len() as Name);
                dummies.for_each(|name| *name += FIRST_DUMMY);
                gatherer.add(term, &free, &mut marked)?;
            }
        }
        Ok(marked)
    }

    /// `None` if nothing matches.
    fn marked_term(&mut self, term: Spelled) -> Result<Option<Vec<Spelled>>> {
        let (budget, before) = (&Budget::new(self.context.monitor), self.replacer.matches.get());
        // Each has the first pattern for which it may still be respelled, so that two do not alternate.
        let (mut pending, mut done) = (vec![(term, 0)], Vec::new());
        while let Some((term, first)) = pending.pop() {
            budget.spend(1)?;
            if let Some((at, found)) =
                self.first_match(&term, 0..self.sought.len(), Fit::Exact, budget)?
            {
                pending.push((self.with_mark(term, at, &found, budget)?, first));
            } else if let Some((_, found)) =
                self.first_match(&term, 0..self.sought.len(), Fit::Commuted, budget)?
            {
                pending.extend(
                    commuted(term, &found, &self.context.geometry)
                        .into_iter()
                        .map(|term| (term, first)),
                );
            } else if let Some(terms) = self.respelled(&term, first, budget)? {
                pending.extend(terms);
            } else {
                if let Some((at, _)) =
                    self.first_match(&term, 0..self.sought.len(), Fit::Partial, budget)?
                {
                    let rule = &self.replacer.rules[self.sought[at].number].written;
                    let cause = "does not act on a part of its derivative; a given equation would";
                    self.replacer.note_miss(&rule.refusal(cause).to_string());
                }
                done.push(term);
            }
        }
        Ok((self.replacer.matches.get() > before).then_some(done))
    }

    fn first_match(
        &self,
        term: &Spelled,
        among: std::ops::Range<usize>,
        fit: Fit,
        budget: &Budget,
    ) -> Result<Option<(usize, Embedding)>> {
        for at in among {
            let (pattern, mut found) = (&self.sought[at].pattern, None);
            if pattern.copies_in(&term.scalar) != 0 {
                pattern.search(&term.tensors, fit, &self.symmetries, budget, &mut |embedding| {
                    found = Some(embedding.clone());
                    true
                })?;
            }
            if let Some(found) = found {
                return Ok(Some((at, found)));
            }
        }
        Ok(None)
    }

    /// `term` in the curvature tensors of the first pattern that then matches.
    fn respelled(
        &self,
        term: &Spelled,
        first: usize,
        budget: &Budget,
    ) -> Result<Option<Vec<(Spelled, usize)>>> {
        for at in (first..self.sought.len()).filter(|_| self.reach == Reach::Invariants) {
            let (pattern, geometry) = (&self.sought[at].pattern, &self.context.geometry);
            let terms = respelled(term, pattern, geometry, budget)?.unwrap_or_default();
            for term in &terms {
                if self.first_match(term, at..at + 1, Fit::Commuted, budget)?.is_some() {
                    return Ok(Some(terms.into_iter().map(|term| (term, at + 1)).collect()));
                }
            }
        }
        Ok(None)
    }

    fn with_mark(
        &mut self,
        mut term: Spelled,
        at: usize,
        found: &Embedding,
        budget: &Budget,
    ) -> Result<Spelled> {
        let Sought { number, pattern, mark, atom } = &self.sought[at];
        self.replacer.count_match();
        self.matched.push(*number);
        let copies = if found.factors.is_empty() { pattern.copies_in(&term.scalar) } else { 1 };
        let power = pattern.scalar.pow(copies.abs(), budget)?;
        let Term { monomial, coefficient } = if copies > 0 { power.recip()? } else { power };
        term.scalar.multiply(&monomial, &coefficient);
        term.scalar.negate_if(found.negative);
        let mut names = found.legs(pattern.legs);
        for (factor, order) in found.factors.iter().sorted().rev() {
            let matched = term.tensors.factors[*factor].tensor.rank() + order.len();
            names.extend_from_slice(&term.tensors.remove(*factor)[matched..]);
        }
        match names.is_empty() {
            true => term.scalar.multiply_atom(atom, copies),
            false => term.tensors.push(*mark, &names),
        }
        Ok(term)
    }
}

/// The base and the exponent of `Exp[p]`, or of a power whose exponent is no integer.
fn as_root_or_exponential(expr: &Expr) -> Option<(Expr, Expr)> {
    let is_exp = || expr.head().is_some_and(|head| head.system_name() == "Exp");
    expr.as_power().filter(|(_, exponent)| exponent.as_integer().is_none() || is_exp())
}

/// The terms whose sum is `term`. The last has the derivatives that were `found` innermost.
fn commuted(mut term: Spelled, found: &Embedding, geometry: &Geometry) -> Vec<Spelled> {
    let (mut terms, mut signed) = (Vec::new(), term.scalar.clone());
    geometry.riemann_sign.apply(&mut signed, 1);
    for (factor, wanted) in &found.factors {
        let own = term.tensors.factors[*factor];
        let (rank, start) = (own.tensor.rank(), term.tensors.start(*factor));
        let mut order = (0..usize::from(own.derivatives)).collect_vec();
        for (place, derivative) in wanted.iter().enumerate() {
            let now =
                order.iter().position(|other| other == derivative).expect("it is one of them");
            for inner in (place..now).rev() {
                let corrections = commutator(&term.tensors, *factor, rank + inner).into_iter();
                terms
                    .extend(corrections.map(|tensors| Spelled { scalar: signed.clone(), tensors }));
                term.tensors.names.swap(start + rank + inner, start + rank + inner + 1);
                order.swap(inner, inner + 1);
            }
        }
    }
    terms.push(term);
    terms
}

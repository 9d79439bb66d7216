//! Draws the consequences of constraints, as Buchberger's algorithm does for polynomials.
//!
//! A sum of multiples can have its highest terms cancel, and the rest is then an equation that no
//! multiple shows. With u·u = −1 and u·v = 0 there is none. With u·u = −1 and u_a v_b = u_b v_a, the
//! term u·u v_b is a multiple of both, which gives v_b = −(u·v) u_b.
//!
//! So each equation is reduced by the others, and if something is left, that is a new constraint.
//! Its traces, its derivatives and its overlaps with the others are then due. Only those that fit in
//! a given [`Extent`] are taken up, since there are infinitely many.

use std::collections::BTreeMap;
use std::sync::Arc;

use itertools::Itertools;

use super::super::given::{Makeup, Vanishing, indices, is_never_zero, trace_pairs};
use super::constraint::{Constraint, Extent};
use super::ideal::{Ideal, STEPS_FOR_A_TERM};
use crate::canonical::{Contraction, Factor, Name, Tensor};
use crate::error::{Result, refusal};
use crate::general::{FIRST_DUMMY, Session};
use crate::limits::{self, Allowance, within_limits};
use crate::polynomial::Polynomial;
use crate::settings::Modulo;
use crate::tensor::Context;

/// Constraints are named by their places.
#[derive(Clone)]
enum Due {
    Equation(Vanishing),
    Divergences(usize),
    Gradient(usize),
    /// Its product with epsilon, which removes the epsilon that it has.
    Dual(usize),
    /// Two constraints, and the leading factors of the second that it does not share with the first.
    Pair([usize; 2], Vec<Factor>),
    /// A term in which their multiples meet, and the number of its free indices.
    Overlap(Contraction, usize),
}

#[derive(Clone, Default)]
pub struct Completion {
    pub constraints: Vec<Arc<Constraint>>,
    /// By extent, and then in the order in which they became due.
    due: BTreeMap<(Extent, usize), Due>,
    count: usize,
    /// The consequences that cannot be solved for their highest term.
    pub unapplied: Vec<Vanishing>,
    /// Whether something that was due passed a limit.
    has_lost: bool,
    /// Whether that happened, or something within the extent is still due.
    pub is_cut_off: bool,
}

impl Completion {
    /// The `stated` equations are taken up whatever their extent.
    pub fn of(stated: Vec<Vanishing>, derived: Vec<Vanishing>) -> Self {
        let mut completion = Self::default();
        for equation in stated {
            completion.add(Extent::default(), Due::Equation(equation));
        }
        for equation in derived {
            completion.add(Extent::of_equation(&equation), Due::Equation(equation));
        }
        completion
    }

    fn add(&mut self, extent: Extent, due: Due) {
        self.due.insert((extent, self.count), due);
        self.count += 1;
    }

    /// The equations that are known, whether or not they have been taken up.
    pub fn equations(&self) -> impl Iterator<Item = &Vanishing> {
        let due = self.due.values().filter_map(|due| match due {
            Due::Equation(equation) => Some(equation),
            _ => None,
        });
        self.constraints.iter().map(|own| &own.equation).chain(&self.unapplied).chain(due)
    }

    /// With all that fits in `extent` taken up, or as much as takes these `steps`. The `context` has
    /// no identity of the dimension.
    pub fn extended(mut self, extent: Extent, steps: usize, context: &Context) -> Result<Self> {
        // What is begun may be finished.
        let allowance = Allowance::new(steps + limits::CONSEQUENCE_STEPS[1], context.monitor);
        let mut ideal = Ideal::new(context, &allowance);
        self.constraints.iter().for_each(|constraint| ideal.add(constraint.clone()));
        loop {
            // Overlaps are many, and matter less than derivatives.
            let is_affordable = |(own, _): &(Extent, usize), due: &Due| match due {
                Due::Equation(_) if *own == Extent::default() => true,
                Due::Pair(..) | Due::Overlap(..) => allowance.spent() < steps / 3,
                _ => allowance.spent() < steps,
            };
            let mut fitting = self.due.iter().filter(|((own, _), _)| own.fits_in(extent));
            let Some((&key, _)) = fitting.find(|(key, due)| is_affordable(key, due)) else { break };
            let due = self.due.remove(&key).expect("it was found there");
            self.has_lost |= within_limits(self.take_up(due, &mut ideal))?.is_none();
        }
        self.has_lost |= !ideal.unsettled.is_empty();
        self.is_cut_off = self.has_lost || self.due.keys().any(|(own, _)| own.fits_in(extent));
        Ok(self)
    }

    fn take_up(&mut self, due: Due, ideal: &mut Ideal) -> Result<()> {
        let context = ideal.context;
        match due {
            Due::Equation(equation) => self.consider(&equation, ideal),
            Due::Gradient(at) => {
                self.consider(&self.constraints[at].equation.derivative(context)?, ideal)
            }
            Due::Divergences(at) => {
                let constraint = self.constraints[at].clone();
                let (gradient, last) =
                    (constraint.equation.derivative(context)?, constraint.equation.free);
                let mut slots =
                    constraint.lead.group.blocks.iter().map(|block| block.slots[0].into());
                slots.try_for_each(|slot| self.consider(&gradient.trace([slot, last]), ideal))
            }
            Due::Dual(at) => self.consider(&dual(&self.constraints[at].equation, context), ideal),
            Due::Pair(pair, extra) => {
                let [first, second] = pair.map(|at| &self.constraints[at].lead);
                let mut session = Session::new(context.core(Modulo::Nothing)?, context.monitor);
                let overlaps = session.overlaps(first, second, &extra)?;
                ideal.allowance.spend(STEPS_FOR_A_TERM * (1 + overlaps.len()))?;
                for (term, free) in overlaps {
                    self.add(
                        Extent::of(&Makeup::of(&term.factors), free),
                        Due::Overlap(term, free),
                    );
                }
                Ok(())
            }
            Due::Overlap(term, free) => {
                for row in ideal.leftovers_at(&term, &indices(free))? {
                    let left = ideal.reduce(row)?;
                    if !left.is_zero() {
                        self.consider(&left.vanishing(context)?, ideal)?;
                    }
                }
                Ok(())
            }
        }
    }

    /// Makes a constraint of what the others leave of `equation`. Its traces go first, so that a
    /// multiple never needs to contract two of its indices.
    fn consider(&mut self, equation: &Vanishing, ideal: &mut Ideal) -> Result<()> {
        let context = ideal.context;
        let reduced = |equation: &Vanishing, ideal: &mut Ideal| {
            let (terms, free) = (equation.terms.iter().cloned(), indices(equation.free));
            let is_paired = terms.clone().any(|term| epsilons(&term.tensors) > 1);
            let sum = ideal.prepared_terms(terms, &free, &equation.divisor, is_paired)?;
            ideal.reduce(sum)
        };
        let mut left = reduced(equation, ideal)?;
        if left.is_zero() {
            return Ok(());
        }
        let (mut constraint, known) =
            (Constraint::new(left.vanishing(context)?, ideal)?, self.constraints.len());
        for pair in trace_pairs(&constraint.lead.group) {
            self.consider(&constraint.equation.trace(pair), ideal)?;
        }
        if self.constraints.len() > known {
            let again = reduced(&constraint.equation, ideal)?;
            if again.is_zero() {
                return Ok(());
            }
            if again.terms != left.terms {
                constraint = Constraint::new(again.vanishing(context)?, ideal)?;
                left = again;
            }
        }
        let (_, coefficient) = left.terms.last_key_value().expect("it is not 0");
        if constraint.makeup.is_constant()
            && is_known_not_to_vanish(coefficient)
            && left.divisor.is_one()
        {
            let written = constraint.equation.written(context)?;
            return Err(refusal(format!(
                "the given equations contradict each other: they imply `{written}`"
            )));
        }
        if constraint.makeup.is_constant() || coefficient.len() > 1 {
            limits::check_constraints(self.unapplied.len())?;
            self.unapplied.push(constraint.equation);
            return Ok(());
        }
        limits::check_constraints(self.constraints.len())?;
        self.keep(Arc::new(constraint), ideal);
        Ok(())
    }

    fn keep(&mut self, constraint: Arc<Constraint>, ideal: &mut Ideal) {
        let (at, extent) = (self.constraints.len(), Extent::of_equation(&constraint.equation));
        self.constraints.push(constraint.clone());
        ideal.add(constraint.clone());
        for symmetry in &constraint.symmetries {
            self.add(extent, Due::Equation(constraint.equation.asymmetry(symmetry)));
        }
        if constraint.has_epsilon() {
            self.add(Extent { room: 0, ..extent }, Due::Dual(at));
        }
        self.add(extent.plus(Extent { order: 1, room: 1 }), Due::Divergences(at));
        self.add(extent.plus(Extent { order: 1, room: 3 }), Due::Gradient(at));
        for other in 0..=at {
            let theirs = self.constraints[other].lead.factors.clone();
            for extra in unshared(&theirs, &constraint.lead.factors) {
                let all = Makeup::of(&[&constraint.lead.factors[..], &extra].concat());
                self.add(Extent::of(&all, 0), Due::Pair([at, other], extra));
            }
        }
    }
}

fn epsilons(tensors: &Contraction) -> usize {
    tensors.factors.iter().filter(|factor| factor.tensor.is_epsilon()).count()
}

pub fn is_known_not_to_vanish(constant: &Polynomial) -> bool {
    constant.len() == 1 && constant.atoms().all(is_never_zero)
}

/// `equation` times epsilon, with as many indices contracted as both have.
fn dual(equation: &Vanishing, context: &Context) -> Vanishing {
    let dimension = context.geometry.integer.expect("an epsilon has a dimension");
    let shared = dimension.min(equation.free);
    let names = |count: usize| {
        (FIRST_DUMMY..).take(shared).chain(0..(count - shared) as Name).collect_vec()
    };
    let mut epsilon = Contraction::default();
    epsilon.push(Tensor::epsilon(dimension as u8), &names(dimension));
    let terms = equation.times(&epsilon, &names(equation.free)).collect();
    Vanishing { terms, free: dimension.abs_diff(equation.free), divisor: equation.divisor.clone() }
}

/// What is left of the sorted `factors` for each way of sharing some of them with `others`.
fn unshared(factors: &[Factor], others: &[Factor]) -> Vec<Vec<Factor>> {
    let choices = factors.iter().dedup_with_count().map(|(copies, &factor)| {
        let most = others.iter().filter(|&&other| other == factor).count().min(copies);
        (0..=most).map(move |shared| vec![factor; copies - shared])
    });
    let left = choices.multi_cartesian_product().map(|parts| parts.concat());
    left.filter(|extra| extra.len() < factors.len()).collect()
}

//! One equation that is applied through its multiples. Its derivatives and traces are others.

use itertools::Itertools;

use super::super::given::{Makeup, Vanishing};
use super::ideal::Ideal;
use crate::declaration::SlotSymmetry;
use crate::error::Result;
use crate::general::{LeadingPart, Session, SlotGroup};
use crate::settings::Modulo;
use crate::tensor::terms::Spelled;

pub struct Constraint {
    pub equation: Vanishing,
    /// That of its highest terms.
    pub makeup: Makeup,
    pub lead: LeadingPart,
    /// Those of its highest terms. That the others have them too is a further equation.
    pub symmetries: Vec<SlotSymmetry>,
}

fn makeup(term: &Spelled) -> Makeup {
    Makeup::of(&term.tensors.factors)
}

/// That of the highest terms of `equation`.
pub fn highest(equation: &Vanishing) -> Makeup {
    equation.terms.iter().map(makeup).max().unwrap_or_default()
}

impl Constraint {
    /// The `equation` is in normal form, and is not 0.
    pub fn new(equation: Vanishing, ideal: &mut Ideal) -> Result<Self> {
        let (context, own) = (ideal.context, highest(&equation));
        let terms = equation.terms.iter().filter(|term| makeup(term) == own).cloned().collect_vec();
        let tensors = terms.iter().map(|term| term.tensors.clone()).collect_vec();
        let leading = Vanishing { terms, free: equation.free, ..Vanishing::default() };
        let symmetries = leading.symmetries(|rest| {
            let rest = ideal.prepared(rest.sum(context)?, &rest.divisor)?;
            Ok(rest.terms.keys().all(|shape| shape.makeup != own))
        })?;
        let group = SlotGroup::generated(equation.free, &symmetries)?;
        let mut session = Session::new(context.core(Modulo::Nothing)?, context.monitor);
        Ok(Self { lead: session.leading_part(&tensors, group)?, equation, makeup: own, symmetries })
    }

    pub fn makeups(&self) -> impl Iterator<Item = Makeup> {
        self.equation.terms.iter().map(makeup)
    }

    pub fn has_epsilon(&self) -> bool {
        let mut factors = self.equation.terms.iter().flat_map(|term| &term.tensors.factors);
        factors.any(|factor| factor.tensor.is_epsilon())
    }
}

/// How large a term is. An equation has a multiple among some terms only if it is no larger.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Extent {
    pub order: usize,
    /// Its free indices, the ranks of its fields, and twice its order. That bounds the indices that
    /// it can contract with an equation, whatever commutators do to it.
    pub room: usize,
}

impl Extent {
    pub fn of(makeup: &Makeup, free: usize) -> Self {
        let ranks: usize = makeup.tensors().iter().map(|tensor| tensor.rank()).sum();
        Self { order: makeup.order, room: free + ranks + 2 * makeup.order }
    }

    pub fn of_equation(equation: &Vanishing) -> Self {
        Self::of(&highest(equation), equation.free)
    }

    /// The most by which the lower terms of `equation` are smaller than its highest.
    pub fn drop_in(equation: &Vanishing) -> Self {
        let top = Self::of_equation(equation);
        equation.terms.iter().fold(Self::default(), |most, term| {
            let Self { order, room } = Self::of(&makeup(term), equation.free);
            most.joined(Self {
                order: top.order.saturating_sub(order),
                room: top.room.saturating_sub(room),
            })
        })
    }

    /// The least that both fit in.
    pub fn joined(self, other: Self) -> Self {
        Self { order: self.order.max(other.order), room: self.room.max(other.room) }
    }

    pub fn plus(self, other: Self) -> Self {
        Self { order: self.order + other.order, room: self.room + other.room }
    }

    pub fn fits_in(self, other: Self) -> bool {
        self.joined(other) == other
    }
}

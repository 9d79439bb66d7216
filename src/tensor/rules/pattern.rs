//! Finding a product of tensors within a term.
//!
//! A dummy of the pattern must go to both ends of one dummy of the term. A *leg*, which is a free
//! index of the pattern, may go to any slot. So a pattern also matches its own traces.

use std::cell::RefCell;
use std::rc::Rc;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::canonical::{Contraction, Name, Tensor};
use crate::declaration::{Kind, SlotSymmetry};
use crate::error::Result;
use crate::general::SlotGroup;
use crate::limits::{self, Budget};
use crate::polynomial::{Atom, Term};
use crate::tensor::Context;
use crate::tensor::terms::{Reach, Spelled, free_indices, spell};

/// A left side that is a product. Its legs are the names from 0 up.
pub struct TermPattern {
    pub scalar: Term,
    pub tensors: Contraction,
    pub legs: usize,
    /// Whether just one factor has a derivative, so that further derivatives act on the whole.
    pub takes_derivatives: bool,
}

/// How closely the derivatives of a term must agree with those of a pattern.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fit {
    /// The pattern's are the innermost, in order.
    Exact,
    /// They would be after commuting.
    Commuted,
    /// One factor may have more, though the pattern has others that vary too.
    Partial,
}

/// Where a pattern lies in a term.
#[derive(Clone, Default)]
pub struct Embedding {
    /// For each factor of the pattern, that of the term, and which of its derivatives are matched.
    pub factors: Vec<(usize, Vec<usize>)>,
    /// The names of the pattern, each with that of the term.
    names: Vec<(Name, Name)>,
    pub negative: bool,
    /// The factors that have more derivatives than the pattern's.
    longer: usize,
}

impl Embedding {
    /// The names in the term of the first `count` names of the pattern.
    pub fn legs(&self, count: usize) -> Vec<Name> {
        let legs = self.names.iter().filter(|(own, _)| (*own as usize) < count);
        legs.sorted().map(|&(_, name)| name).collect()
    }

    fn bind(&mut self, own: Name, name: Name) -> bool {
        let known = self.names.iter().find(|known| known.0 == own).map(|known| known.1);
        self.names.extend(known.is_none().then_some((own, name)));
        known.is_none_or(|known| known == name)
    }
}

type SignedPermutations = Rc<Vec<(Vec<u8>, bool)>>;

/// All the slot symmetries of each tensor, listed when they are first needed.
pub struct SlotSymmetries<'a> {
    context: &'a Context<'a>,
    known: RefCell<FxHashMap<Tensor, SignedPermutations>>,
}

impl<'a> SlotSymmetries<'a> {
    pub fn new(context: &'a Context<'a>) -> Self {
        Self { context, known: RefCell::default() }
    }

    fn of(&self, tensor: Tensor) -> Result<SignedPermutations> {
        if let Some(known) = self.known.borrow().get(&tensor) {
            return Ok(known.clone());
        }
        let kind = match tensor {
            Tensor::Field { id, .. } => self.context.fields()?.kinds[usize::from(id)].clone(),
            Tensor::Riemann | Tensor::Weyl => Kind::Riemann,
            _ if tensor.is_epsilon() => Kind::Antisymmetric,
            _ => Kind::Symmetric,
        };
        let group = SlotGroup::of_kind(&kind, tensor.rank())?;
        limits::check_arrangements(group.len())?;
        Ok(self.known.borrow_mut().entry(tensor).or_insert(Rc::new(group.elements())).clone())
    }
}

impl TermPattern {
    pub fn of(context: &Context, term: &Term) -> Result<Self> {
        let free = free_indices(&term.monomial);
        let Spelled { scalar, tensors } = spell(context, term, &free, Reach::Invariants)?;
        let mut pattern = Self { scalar, tensors, legs: free.len(), takes_derivatives: false };
        let varying = pattern.tensors.factors.iter().filter(|factor| factor.tensor.varies());
        pattern.takes_derivatives = varying.count() == 1
            && pattern.atoms().all(|(atom, _)| matches!(atom, Atom::Symbol(_)));
        Ok(pattern)
    }

    /// The scalars that a term must have. A sign or `I` need not occur: the term is divided by it.
    pub fn atoms(&self) -> impl Iterator<Item = (&Atom, i64)> {
        let atoms = self.scalar.monomial.scalars.iter();
        atoms.filter(|(atom, _)| !matches!(atom, Atom::Sign(_) | Atom::ImaginaryUnit))
    }

    /// How many times `scalar` holds the product of the [atoms](Self::atoms). For `m^2` in `1/m^4` that is -2.
    pub fn copies_in(&self, scalar: &Term) -> i64 {
        let copies = self.atoms().map(|(atom, own)| scalar.monomial.scalars.exponent(atom) / own);
        let may_divide = self.tensors.factors.is_empty() && self.atoms().all(|(_, own)| own > 0);
        match copies.minmax().into_option() {
            None => 1,
            Some((_, most @ ..0)) if may_divide => most,
            Some((least, _)) => least.max(0),
        }
    }

    /// The exchange of the first two derivatives of each scalar, where both are legs.
    pub fn scalar_exchanges(&self) -> Vec<SlotSymmetry> {
        let (tensors, _) = self.tensors.contract_traces();
        let exchanges = tensors.iter().filter_map(|(factor, names)| {
            let (0, &[first, second, ..]) = (factor.tensor.rank(), names) else { return None };
            let mut images = (0..self.legs as u8).collect_vec();
            (first.max(second) < self.legs as Name).then(|| {
                images.swap(first as usize, second as usize);
                SlotSymmetry { images, negative: false }
            })
        });
        exchanges.collect()
    }

    /// Shows each way of lying in `term` to `accept`, until that gives `true`.
    pub fn search(
        &self,
        term: &Contraction,
        fit: Fit,
        symmetries: &SlotSymmetries,
        budget: &Budget,
        accept: &mut dyn FnMut(&Embedding) -> bool,
    ) -> Result<()> {
        let (own, theirs) = (self.tensors.iter().collect_vec(), term.iter().collect_vec());
        if own
            .iter()
            .any(|(factor, _)| self.tensors.count(factor.tensor) > term.count(factor.tensor))
        {
            return Ok(());
        }
        let most_longer = usize::from(self.takes_derivatives || fit == Fit::Partial);
        let mut unfinished = vec![Embedding::default()];
        while let Some(partial) = unfinished.pop() {
            let Some(&(factor, names)) = own.get(partial.factors.len()) else {
                if accept(&partial) {
                    return Ok(());
                }
                continue;
            };
            let (rank, wanted) = (factor.tensor.rank(), usize::from(factor.derivatives));
            let start = unfinished.len();
            for (at, &(other, other_names)) in theirs.iter().enumerate() {
                let held = usize::from(other.derivatives);
                let longer = partial.longer + usize::from(held > wanted);
                if other.tensor != factor.tensor
                    || held < wanted
                    || longer > most_longer
                    || partial.factors.iter().any(|(taken, _)| *taken == at)
                {
                    continue;
                }
                for (images, negative) in symmetries.of(factor.tensor)?.iter() {
                    budget.spend(1)?;
                    let mut next = Embedding { longer, ..partial.clone() };
                    let slots = images.iter().map(|&slot| other_names[usize::from(slot)]);
                    if !names.iter().zip(slots).all(|(&own, name)| next.bind(own, name)) {
                        continue;
                    }
                    next.negative ^= negative;
                    let choices = if fit == Fit::Exact { wanted } else { held };
                    let orders = (0..choices).permutations(wanted);
                    for order in orders.take(if fit == Fit::Exact { 1 } else { usize::MAX }) {
                        budget.spend(1)?;
                        let mut next = next.clone();
                        let slots = order.iter().map(|&slot| other_names[rank + slot]);
                        if names[rank..].iter().zip(slots).all(|(&own, name)| next.bind(own, name))
                        {
                            next.factors.push((at, order));
                            unfinished.push(next);
                        }
                    }
                }
            }
            unfinished[start..].reverse();
        }
        Ok(())
    }
}

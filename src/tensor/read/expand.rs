//! Multiplies out a group of open factors.

use itertools::Itertools;
use smallvec::SmallVec;

use super::Reader;
use super::open::{Node, Open};
use crate::canonical::{Canonical, Contraction, Factor, Name, Tensor};
use crate::error::Result;
use crate::expr::Index;
use crate::general::SlotGroup;
use crate::identities::antisymmetrise::antisymmetrise;
use crate::limits::with_stack;
use crate::notice::Notice;
use crate::polynomial::{Coefficient, Polynomial, Term};
use crate::rational::Rational;
use crate::tensor::calculus::scaled;
use crate::tensor::terms::decompose::decompose;
use crate::tensor::terms::{Expanded, Reach, Spelled, permuted, spell};

impl Reader<'_> {
    pub(super) fn close(&mut self, group: &Open) -> Result<Polynomial> {
        let mut sum = Polynomial::default();
        for term in self.expanded(group)? {
            let is_general =
                |factor: &Factor| matches!(factor.tensor, Tensor::Field { .. } | Tensor::Volume(_));
            if self.keeps_tensors || term.tensors.factors.iter().any(is_general) {
                self.calculus.budget.spend(term.tensors.names.len() / 8)?;
                self.gatherer()?.add(term, &[], &mut sum)?;
                continue;
            }
            let Spelled { mut scalar, mut tensors } = term;
            for _ in 0..tensors.absorb_metrics() {
                scalar.coefficient = scalar.coefficient.times(&self.context.geometry.dimension);
            }
            tensors.expand_traces();
            let mut parts = Vec::new();
            let sign = self.labeller.canonicaliser.load_scalar(&tensors)?.split(|form| {
                parts.push(form.to_canonical());
                self.calculus.budget.spend(form.steps)
            })?;
            if sign == 0 {
                continue;
            }
            scalar.negate_if(sign < 0);
            let mut value = Polynomial::of(scalar);
            for part in parts {
                value = self.connected_value(part)?.times(&value, &self.calculus.budget)?;
            }
            sum.add(value)?;
        }
        Ok(sum)
    }

    fn connected_value(&mut self, form: Canonical) -> Result<Polynomial> {
        let count = |tensor| form.factors().iter().filter(|factor| factor.tensor == tensor).count();
        let (riemanns, epsilons) = (count(Tensor::Riemann), count(Tensor::Epsilon));
        if epsilons <= 1 && riemanns + epsilons == form.factors().len() {
            return Ok(Polynomial::of(self.labeller.invariant(&form)?));
        }
        // A known value is charged again, so that limits do not depend on the order of reading.
        if let Some((value, cost)) = self.decomposed.get(&form) {
            self.calculus.budget.spend(*cost)?;
            return Ok(value.clone());
        }
        let before = self.calculus.budget.left();
        let alone = vec![(form.contraction(), 1.into())];
        let value = decompose(self.context, alone, &mut self.labeller, &self.calculus.budget)?;
        self.decomposed.insert(form, (value.clone(), before - self.calculus.budget.left()));
        Ok(value)
    }

    /// A free index has its symbol's id as its name.
    pub(super) fn expanded(&mut self, open: &Open) -> Result<Vec<Spelled>> {
        let first = self.calculus.next_name;
        let terms = self.expand(open);
        self.calculus.next_name = first;
        terms
    }

    fn expand(&mut self, open: &Open) -> Result<Vec<Spelled>> {
        let names = |indices: &[Index]| {
            indices.iter().map(|i| i.symbol().id()).collect::<SmallVec<[Name; 8]>>()
        };
        let bare = |scalar| Spelled { scalar, tensors: Contraction::default() };
        let mut terms = with_stack(|| match &open.node {
            Node::Tensor(_, tensor, indices) => {
                let mut term = bare(Term::one());
                term.tensors.push(*tensor, &names(indices));
                let is_trace = tensor.is_curvature() && tensor.rank() < 4;
                self.context.geometry.ricci_sign.apply(&mut term.scalar, is_trace.into());
                Ok(vec![term])
            }
            Node::Determinant(_, indices) => self.determinant(&names(indices)),
            Node::Averaged(_, indices, kind, operand) => {
                let (operand, group) =
                    (self.expand(operand)?, SlotGroup::of_kind(kind, indices.len())?);
                self.calculus.budget.spend(group.len().saturating_mul(operand.len()))?;
                permuted(&operand, &names(indices), &group)
            }
            Node::Sum(terms, _) => {
                terms.iter().map(|term| self.expand(term)).flatten_ok().collect()
            }
            Node::Product(scalar, factors) => {
                let scalars = scalar.clone().into_terms().map(bare).collect_vec();
                factors.iter().try_fold(scalars, |terms, factor| {
                    let factor = self.expand(factor)?;
                    self.multiply(terms, &factor)
                })
            }
            Node::Derivative(_, indices, operand) => {
                let operand = self.expand(operand)?;
                self.symmetrised_derivative(operand, &names(indices))
            }
            Node::Expanded(_, result) => self.spelled(result),
            Node::Foreign(_) => unreachable!("a foreign factor is held"),
        })?;
        let dummies = open.dummies();
        let first = self.calculus.fresh(dummies.len());
        for name in terms.iter_mut().flat_map(|term| &mut term.tensors.names) {
            if let Ok(at) = dummies.binary_search_by_key(name, |dummy| dummy.id()) {
                *name = first + at as Name;
            }
        }
        Ok(terms)
    }

    /// The terms of an operator's result, with dummies of their own.
    fn spelled(&mut self, Expanded { sum, free }: &Expanded) -> Result<Vec<Spelled>> {
        let mut terms = Vec::new();
        for term in sum.clone().into_terms() {
            terms.push(spell(self.context, &term, free, Reach::FreeIndices)?);
            self.calculus.allow(&terms[terms.len() - 1], 1)?;
        }
        let names = terms.iter().map(|term| term.tensors.fresh_name()).max();
        let first = self.calculus.fresh(names.unwrap_or(0) as usize);
        for name in terms.iter_mut().flat_map(|term| &mut term.tensors.names) {
            *name = free.get(*name as usize).map_or(first + *name, |index| index.symbol().id());
        }
        Ok(terms)
    }

    fn determinant(&mut self, names: &[Name]) -> Result<Vec<Spelled>> {
        let (upper, lower) = names.split_at(names.len() / 2);
        let (mut metrics, mut terms) = (Contraction::default(), Vec::new());
        upper.iter().zip(lower).for_each(|(&a, &b)| metrics.push(Tensor::Metric, &[a, b]));
        let slots = (0..names.len()).collect_vec();
        let first_slots = slots.iter().copied().step_by(2).collect_vec();
        antisymmetrise(&metrics, &first_slots, &slots, &mut |tensors, sign| {
            terms
                .push(Spelled { scalar: Coefficient::from(sign).into(), tensors: tensors.clone() });
            self.calculus.budget.spend(names.len() / 4)
        })?;
        Ok(terms)
    }

    fn multiply(&self, mut left: Vec<Spelled>, right: &[Spelled]) -> Result<Vec<Spelled>> {
        let multiply = |product: &mut Spelled, by: &Spelled, cost| {
            product.scalar.multiply(&by.scalar.monomial, &by.scalar.coefficient);
            product.tensors.append(&by.tensors);
            self.calculus.allow(product, cost)
        };
        if let [only] = right {
            left.iter_mut().try_for_each(|product| multiply(product, only, 0))?;
            return Ok(left);
        }
        let products = left.iter().cartesian_product(right).map(|(a, b)| {
            let mut product = a.clone();
            multiply(&mut product, b, usize::from(left.len() > 1)).map(|()| product)
        });
        products.collect()
    }

    /// The average over all orders of the derivatives.
    fn symmetrised_derivative(
        &mut self,
        operand: Vec<Spelled>,
        names: &[Name],
    ) -> Result<Vec<Spelled>> {
        let orders = (1..=names.len()).fold(1usize, usize::saturating_mul);
        self.calculus.budget.spend((orders - 1).saturating_mul(operand.len().max(1)))?;
        for symbol in
            operand.iter().filter_map(|term| self.calculus.assumed_constant(&term.scalar.monomial))
        {
            self.context.notify(Notice::SymbolsTakenAsConstant, Some(&symbol));
        }
        let operand = scaled(operand, &Rational::new(1, orders as i64).into());
        let in_order = |order: Vec<&Name>| {
            order.iter().try_fold(operand.clone(), |terms, &&name| {
                self.calculus.differentiated(&terms, name)
            })
        };
        names.iter().permutations(names.len()).map(in_order).flatten_ok().collect()
    }
}

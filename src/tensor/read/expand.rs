//! Multiplies out a group of open factors that has no free index, by the Leibniz rule where
//! there are derivatives.

use itertools::Itertools;

use super::open::{Node, Open};
use super::{FIRST_FRESH_NAME, Reader};
use crate::canonical::{Canonical, Contraction, Name, Tensor};
use crate::error::Result;
use crate::expr::{Expr, Index, Indexed};
use crate::limits::{self, with_stack};
use crate::notice::Notice;
use crate::polynomial::{Atom, Polynomial, Term};
use crate::rational::Rational;
use crate::vocabulary::Role;

/// A scalar times tensors. A free index has its symbol's id as its name.
#[derive(Clone)]
struct Expanded {
    scalar: Term,
    tensors: Contraction,
}

/// Hands out names that no other dummy has.
struct Fresh(Name);

impl Fresh {
    fn take(&mut self, count: usize) -> Name {
        self.0 += count as Name;
        self.0 - count as Name
    }
}

impl Reader<'_> {
    pub(super) fn close(&mut self, group: &Open) -> Result<Polynomial> {
        let mut sum = Polynomial::default();
        for Expanded { mut scalar, mut tensors } in
            self.expand(group, &mut Fresh(FIRST_FRESH_NAME))?
        {
            for _ in 0..tensors.absorb_metrics() {
                scalar.coefficient = scalar.coefficient.times(&self.context.geometry.dimension);
            }
            tensors.expand_traces();
            let mut parts = Vec::new();
            let sign = self.labeller.canonicaliser.load_scalar(&tensors)?.split(|form| {
                parts.push(form.to_canonical());
                self.budget.spend(form.steps)
            })?;
            if sign == 0 {
                continue;
            }
            scalar.negate_if(sign < 0);
            let mut value = Polynomial::of(scalar);
            for part in parts {
                value = self.connected_value(part)?.times(&value, &self.budget)?;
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
            self.budget.spend(*cost)?;
            return Ok(value.clone());
        }
        let before = self.budget.left();
        let value = self.context.decompose(form.contraction(), &mut self.labeller, &self.budget)?;
        self.decomposed.insert(form, (value.clone(), before - self.budget.left()));
        Ok(value)
    }

    fn expand(&self, open: &Open, fresh: &mut Fresh) -> Result<Vec<Expanded>> {
        let mut terms = with_stack(|| match &open.node {
            Node::Tensor(tensor, role) => Ok(vec![self.expand_tensor(tensor, *role, fresh)]),
            Node::Sum(terms, _) => {
                terms.iter().map(|term| self.expand(term, fresh)).flatten_ok().collect()
            }
            Node::Product(scalar, factors) => {
                let bare = |scalar| Expanded { scalar, tensors: Contraction::default() };
                let scalars = scalar.clone().into_terms().map(bare).collect_vec();
                factors.iter().try_fold(scalars, |terms, factor| {
                    self.multiply(&terms, &self.expand(factor, fresh)?)
                })
            }
            Node::Derivative(_, indices, operand) => {
                let operand = self.expand(operand, fresh)?;
                self.symmetrised_derivative(operand, indices, fresh)
            }
            Node::Foreign(_) => unreachable!("a foreign factor is held"),
        })?;
        let dummies = open.dummies();
        let first = fresh.take(dummies.len());
        for name in terms.iter_mut().flat_map(|term| &mut term.tensors.names) {
            if let Ok(at) = dummies.binary_search_by_key(name, |dummy| dummy.id()) {
                *name = first + at as Name;
            }
        }
        Ok(terms)
    }

    fn expand_tensor(&self, given: &Indexed, role: Role, fresh: &mut Fresh) -> Expanded {
        let (mut scalar, mut tensors) = (Term::one(), Contraction::default());
        let names = given.indices().iter().map(|index| index.symbol().id()).collect_vec();
        let tensor = match role {
            Role::Kretschmann => {
                let first = fresh.take(4);
                (0..2).for_each(|_| {
                    tensors.push(Tensor::Riemann, &[0, 1, 2, 3].map(|at| first + at))
                });
                return Expanded { scalar, tensors };
            }
            Role::Riemann => Tensor::Riemann,
            Role::Ricci => Tensor::Ricci,
            Role::RicciScalar => Tensor::Scalar,
            Role::Weyl => Tensor::Weyl,
            Role::TraceFreeRicci => Tensor::TraceFreeRicci,
            Role::Einstein => Tensor::Einstein,
            Role::Schouten => Tensor::Schouten,
            Role::Metric => Tensor::Metric,
            Role::Epsilon => Tensor::Epsilon,
            Role::Derivative => unreachable!("a derivative is not a tensor"),
        };
        tensors.push(tensor, &names);
        let is_trace = tensor.is_curvature() && tensor.rank() < 4;
        self.context.geometry.ricci_sign.apply(&mut scalar, is_trace.into());
        Expanded { scalar, tensors }
    }

    /// Charges for `count` more terms like `term`, and checks its size.
    fn allow(&self, term: &Expanded, count: usize) -> Result<()> {
        let Expanded { scalar, tensors } = term;
        limits::check_contraction(tensors.factors.len(), tensors.names.len())?;
        scalar.coefficient.check_size()?;
        self.budget
            .spend(count.saturating_mul(scalar.coefficient.weight() + tensors.names.len() / 32))
    }

    fn multiply(&self, left: &[Expanded], right: &[Expanded]) -> Result<Vec<Expanded>> {
        let products = left.iter().cartesian_product(right).map(|(a, b)| {
            let mut product = a.clone();
            product.scalar.multiply(&b.scalar.monomial, &b.scalar.coefficient);
            product.tensors.append(&b.tensors);
            self.allow(&product, usize::from(left.len() > 1 && right.len() > 1))?;
            Ok(product)
        });
        products.collect()
    }

    /// The average over all orders of the derivatives.
    fn symmetrised_derivative(
        &self,
        mut operand: Vec<Expanded>,
        indices: &[Index],
        fresh: &mut Fresh,
    ) -> Result<Vec<Expanded>> {
        let orders = (1..=indices.len()).fold(1usize, usize::saturating_mul);
        self.budget.spend((orders - 1).saturating_mul(operand.len().max(1)))?;
        for term in &mut operand {
            self.spell_out(term, fresh)?;
            term.scalar.coefficient =
                term.scalar.coefficient.scaled(&Rational::new(1, orders as i64));
        }
        let in_order = |order: Vec<&Index>| {
            order
                .iter()
                .try_fold(operand.clone(), |terms, index| self.leibniz(&terms, index.symbol().id()))
        };
        indices.iter().permutations(indices.len()).map(in_order).flatten_ok().collect()
    }

    /// Writes a term's invariants as tensors, for a derivative to act on.
    fn spell_out(&self, term: &mut Expanded, fresh: &mut Fresh) -> Result<()> {
        let is_number = |atom: &Atom| match atom {
            Atom::Symbol(symbol) => {
                matches!(symbol.name().trim_start_matches("System`"), "Pi" | "E")
            }
            Atom::Opaque(expr) => matches!(**expr, Expr::Real(_)),
            _ => true,
        };
        if !term.scalar.monomial.scalars.bases().all(is_number) {
            self.context.notify(Notice::SymbolsTakenAsConstant, None);
        }
        for (invariant, copies) in std::mem::take(&mut term.scalar.monomial.invariants).iter() {
            let tensors = self.context.store.contraction(invariant)?;
            for _ in 0..copies {
                let (mut copy, first) = (tensors.clone(), fresh.take(tensors.names.len()));
                copy.names.iter_mut().for_each(|name| *name += first);
                term.tensors.append(&copy);
                self.allow(term, 0)?;
            }
        }
        Ok(())
    }

    fn leibniz(&self, terms: &[Expanded], name: Name) -> Result<Vec<Expanded>> {
        let mut derivative = Vec::new();
        for term in terms {
            let most = term.tensors.factors.iter().map(|factor| factor.derivatives).max();
            limits::check_derivatives(usize::from(most.unwrap_or(0)) + 1)?;
            self.allow(term, term.tensors.factors.len())?;
            let scalar = &term.scalar;
            derivative.extend(
                term.tensors
                    .derivative(name)
                    .map(|tensors| Expanded { scalar: scalar.clone(), tensors }),
            );
        }
        Ok(derivative)
    }
}

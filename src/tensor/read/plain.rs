//! The fast path: a term that is only numbers, symbols, labels, and contracted Riemann tensors,
//! Ricci tensors and fields with their derivatives. It allocates nothing for the usual monomial. On anything
//! irregular it gives up, and the general reader finds the value or the error.

use smallvec::SmallVec;

use super::Reader;
use crate::canonical::{Contraction, Factor, Name, Tensor};
use crate::catalog::Label;
use crate::error::Result;
use crate::expr::{Expr, Index, Indexed, Symbol};
use crate::polynomial::{Coefficient, Invariant, Term};
use crate::tensor::calculus::FIRST_FRESH_NAME;
use crate::tensor::names::labels::{self, Named};
use crate::tensor::terms::Spelled;
use crate::vocabulary::Role;

/// The deepest nesting that is followed, so that giving up wastes little.
const DEPTH: u32 = 16;

/// The tensors of one product, whose dummies are shared.
#[derive(Default)]
struct PlainProduct {
    contraction: Contraction,
    /// The slots with lower indices, if heights are checked.
    lower: SmallVec<[u16; 16]>,
    riccis: usize,
    has_epsilon: bool,
    has_field: bool,
}

impl Reader<'_> {
    /// Overwrites `term` with the value of `expr`, if that is plain.
    pub fn plain_term(&mut self, expr: &Expr, term: &mut Term) -> Result<bool> {
        term.monomial.invariants.clear();
        term.monomial.scalars.clear();
        term.coefficient = 1.into();
        Ok(self.vocabulary.other_indices.is_empty() && self.plain_scalar(expr, term, DEPTH)?)
    }

    fn plain_scalar(&mut self, expr: &Expr, term: &mut Term, depth: u32) -> Result<bool> {
        let mut scope = PlainProduct::default();
        if !self.plain_factor(expr, &mut scope, term, depth)? {
            return Ok(false);
        }
        if scope.contraction.factors.is_empty() {
            return Ok(true);
        }
        if !matches!(self.labeller.canonicaliser.load(&scope.contraction), Ok(true)) {
            return Ok(false);
        }
        if self.vocabulary.strict_heights {
            let partners = self.labeller.canonicaliser.partners();
            let is_lower = |slot: u16| scope.lower.binary_search(&slot).is_ok();
            if 2 * scope.lower.len() != partners.len()
                || scope.lower.iter().any(|&s| is_lower(partners[usize::from(s)]))
            {
                return Ok(false);
            }
        }
        if scope.has_field {
            let spelled = Spelled {
                scalar: std::mem::replace(term, Term::one()),
                tensors: scope.contraction,
            };
            *term =
                self.gatherer()?.term(spelled, &[])?.unwrap_or_else(|| Coefficient::from(0).into());
            self.context.geometry.ricci_sign.apply(term, scope.riccis);
            return Ok(true);
        }
        match self.labeller.multiply_loaded(&mut term.monomial.invariants)? {
            0 => term.coefficient = 0.into(),
            sign => term.negate_if(sign < 0),
        }
        self.context.geometry.ricci_sign.apply(term, scope.riccis);
        Ok(true)
    }

    fn plain_factor(
        &mut self,
        expr: &Expr,
        scope: &mut PlainProduct,
        term: &mut Term,
        depth: u32,
    ) -> Result<bool> {
        let call = match expr {
            Expr::Indexed(tensor) => return Ok(self.plain_tensor(tensor, scope)),
            Expr::Number(number) => {
                term.coefficient = term.coefficient.scaled(number);
                return term.coefficient.check_size().map(|()| true);
            }
            Expr::Symbol(_) if term.monomial.scalars.len() < DEPTH as usize => {
                let constant = self.context.geometry.constant(expr)?;
                term.multiply(&constant.monomial, &constant.coefficient);
                return Ok(matches!(constant.coefficient, Coefficient::Number(_)));
            }
            Expr::Call(call) if depth > 0 => call,
            _ => return Ok(false),
        };
        match (&call.head, call.args.as_slice()) {
            (&Expr::Symbol(Symbol::TIMES), factors) => {
                for factor in factors {
                    let is_plain = match factor {
                        Expr::Indexed(tensor) => self.plain_tensor(tensor, scope),
                        _ => self.plain_factor(factor, scope, term, depth - 1)?,
                    };
                    if !is_plain {
                        return Ok(false);
                    }
                }
                Ok(true)
            }
            (&Expr::Symbol(Symbol::SCALAR), [inner]) => self.plain_scalar(inner, term, depth - 1),
            (Expr::Indexed(_), [_]) => Ok(self.plain_derivative(expr, scope, depth)),
            (head, args) => Ok(self.plain_label(head, args).is_some_and(|label| {
                term.monomial.invariants.multiply_by(Invariant::Label(label), 1);
                true
            })),
        }
    }

    fn plain_label(&self, head: &Expr, args: &[Expr]) -> Option<Label> {
        let (head, _) = labels::head(head).filter(|&(_, metric)| self.owns_label(metric))?;
        match labels::read(head, args, self.context.store).ok()?? {
            (Named::Label(label), _)
                if self.context.has_duals() || !label.case.case().is_dual() =>
            {
                Some(label)
            }
            _ => None,
        }
    }

    #[inline]
    fn plain_tensor(&self, tensor: &Indexed, scope: &mut PlainProduct) -> bool {
        let fresh =
            |scope: &PlainProduct, extra: Name| FIRST_FRESH_NAME + 2 * scope.riccis as Name + extra;
        let named = |index: Index| (index.symbol().id(), index.is_lower());
        let role = self.vocabulary.role(tensor.head, tensor.indices().len());
        let slots = match (role, tensor.indices()) {
            (Some(Role::Riemann), &[a, b, c, d]) => [a, b, c, d].map(named),
            (Some(Role::Epsilon), &[a, b, c, d])
                if self.context.has_duals() && !scope.has_epsilon =>
            {
                scope.has_epsilon = true;
                [a, b, c, d].map(named)
            }
            (Some(Role::Ricci), &[a, c]) => {
                scope.riccis += 1;
                [named(a), (fresh(scope, 0), false), named(c), (fresh(scope, 0), true)]
            }
            (Some(Role::RicciScalar), _) => {
                scope.riccis += 1;
                [(0, false), (1, false), (0, true), (1, true)]
                    .map(|(extra, lower)| (fresh(scope, extra), lower))
            }
            (None, [_, ..]) => return self.plain_field(tensor, scope),
            _ => return false,
        };
        let tensor = if role == Some(Role::Epsilon) { Tensor::Epsilon } else { Tensor::Riemann };
        scope.contraction.factors.push(Factor::plain(tensor));
        self.push_slots(slots, scope);
        true
    }

    #[cold]
    fn plain_field(&self, tensor: &Indexed, scope: &mut PlainProduct) -> bool {
        let Some(field) = self.context.fields().ok().and_then(|fields| fields.read_plain(tensor))
        else {
            return false;
        };
        scope.has_field = true;
        scope.contraction.factors.push(Factor::plain(field));
        tensor
            .indices()
            .iter()
            .for_each(|i| self.push_slots([(i.symbol().id(), i.is_lower())], scope));
        true
    }

    #[inline]
    fn push_slots<const N: usize>(&self, slots: [(Name, bool); N], scope: &mut PlainProduct) {
        if self.vocabulary.strict_heights {
            let places = (scope.contraction.names.len()..).zip(slots);
            scope
                .lower
                .extend(places.filter(|(_, (_, lower))| *lower).map(|(place, _)| place as u16));
        }
        scope.contraction.names.extend_from_slice(&slots.map(|(name, _)| name));
    }

    /// A tensor under any number of plain derivatives.
    fn plain_derivative(&self, expr: &Expr, scope: &mut PlainProduct, depth: u32) -> bool {
        match expr {
            Expr::Indexed(tensor) => {
                self.plain_tensor(tensor, scope)
                    && scope.contraction.factors.last().is_some_and(|factor| factor.tensor.varies())
            }
            Expr::Call(call) if depth > 0 => match (&call.head, call.args.as_slice()) {
                (Expr::Indexed(head), [inner])
                    if head.indices().len() == 1
                        && self.vocabulary.role(head.head, 1) == Some(Role::Derivative)
                        && self.plain_derivative(inner, scope, depth - 1) =>
                {
                    let index = head.indices()[0];
                    self.push_slots([(index.symbol().id(), index.is_lower())], scope);
                    scope.contraction.factors.last_mut().expect("just pushed").derivatives += 1;
                    true
                }
                _ => false,
            },
            _ => false,
        }
    }
}

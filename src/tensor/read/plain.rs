//! The fast path: a term that is only numbers, symbols, labels, and Riemann tensors, Ricci tensors
//! and fields with their derivatives. It allocates nothing for the usual curvature scalar. On
//! anything irregular it gives up, and the general reader finds the value or the error.

use super::Reader;
use crate::canonical::{Contraction, Factor, Name, Tensor};
use crate::catalog::Label;
use crate::error::Result;
use crate::expr::{Call, Expr, Index, Indexed, Symbol};
use crate::general::{FIRST_DUMMY, partners};
use crate::limits;
use crate::polynomial::{Coefficient, Invariant, Term};
use crate::tensor::Context;
use crate::tensor::calculus::FIRST_FRESH_NAME;
use crate::tensor::names::labels::{self, Named};
use crate::vocabulary::{Role, Vocabulary};

/// The deepest nesting that is followed, so that giving up wastes little.
const DEPTH: u32 = 16;

/// The tensors of one product, whose dummies are shared. Its memory serves again for the next.
#[derive(Default)]
pub(super) struct PlainProduct {
    factors: Vec<Factor>,
    /// For each slot its index, and whether that is lower.
    names: Vec<Name>,
    lower: Vec<bool>,
    /// The same factors and names, once they are complete.
    contraction: Contraction,
    riccis: usize,
    has_epsilon: bool,
    has_field: bool,
}

impl PlainProduct {
    fn clear(&mut self) {
        self.factors.clear();
        self.names.clear();
        self.lower.clear();
        (self.riccis, self.has_epsilon, self.has_field) = (0, false, false);
    }

    #[inline]
    fn push_slots<const N: usize>(&mut self, slots: [(Name, bool); N]) {
        self.lower.extend(slots.map(|(_, is_lower)| is_lower));
        self.names.extend(slots.map(|(name, _)| name));
    }

    #[inline]
    fn push_indices(&mut self, indices: impl Iterator<Item = Index> + Clone) {
        self.lower.extend(indices.clone().map(Index::is_lower));
        self.names.extend(indices.map(|index| index.symbol().id()));
    }

    fn complete(&mut self) {
        let Contraction { factors, names } = &mut self.contraction;
        factors.clear();
        factors.extend_from_slice(&self.factors);
        names.clear();
        names.extend_from_slice(&self.names);
    }

    /// Whether each dummy is once upper and once lower.
    fn has_opposite_heights(&self, partners: &[u16]) -> bool {
        let lower = &self.lower;
        lower.iter().zip(partners).all(|(own, &other)| lower.get(usize::from(other)) != Some(own))
    }

    /// Names the `free` indices by their places in that list. False unless those are just the
    /// indices that occur once, and every other occurs twice.
    fn name_free_indices(&mut self, free: &[Index], partners: &[u16]) -> bool {
        let (lower, mut found) = (&self.lower, 0);
        for (slot, name) in self.contraction.names.iter_mut().enumerate() {
            let is_it =
                |index: &Index| index.symbol().id() == *name && index.is_lower() == lower[slot];
            *name = match partners.get(usize::from(partners[slot])) {
                Some(&back) if usize::from(back) == slot => *name + FIRST_DUMMY,
                Some(_) => return false,
                None => {
                    let Some(at) = free.iter().position(is_it) else { return false };
                    found += 1;
                    at as Name
                }
            };
        }
        found == free.len()
    }
}

/// The tensor that has this head and rank, if the fast path takes it.
#[inline(never)]
fn plain_kind(context: &Context, vocabulary: &Vocabulary, tensor: &Indexed) -> Option<Tensor> {
    let rank = tensor.indices().len();
    match vocabulary.role(tensor.head, rank) {
        Some(Role::Riemann) => Some(Tensor::Riemann),
        Some(Role::Epsilon) => Some(Tensor::Epsilon),
        Some(Role::Ricci) => Some(Tensor::Ricci),
        Some(Role::RicciScalar) => Some(Tensor::Scalar),
        None if rank > 0 => context.fields().ok()?.find(tensor.head, &[], rank),
        _ => None,
    }
}

impl Reader<'_> {
    /// Overwrites `term` with the value of `expr`, if that is plain.
    pub fn plain_term(&mut self, expr: &Expr, term: &mut Term) -> Result<bool> {
        self.plain_term_with(&[], expr, term)
    }

    /// The same for a term that has just these `free` indices, which are sorted.
    pub(super) fn plain_term_with(
        &mut self,
        free: &[Index],
        expr: &Expr,
        term: &mut Term,
    ) -> Result<bool> {
        term.monomial.invariants.clear();
        term.monomial.scalars.clear();
        term.coefficient = 1.into();
        Ok(self.vocabulary.other_indices.is_empty()
            && self.plain_product(expr, free, term, DEPTH)?)
    }

    fn plain_product(
        &mut self,
        expr: &Expr,
        free: &[Index],
        term: &mut Term,
        depth: u32,
    ) -> Result<bool> {
        let mut scope = self.spare_products.pop().unwrap_or_default();
        scope.clear();
        let is_plain = self.plain_factor(expr, &mut scope, term, depth)?
            && self.multiply_by_tensors(&mut scope, free, term)?;
        self.spare_products.push(scope);
        Ok(is_plain)
    }

    /// False unless the tensors of `scope` have just these `free` indices.
    fn multiply_by_tensors(
        &mut self,
        scope: &mut PlainProduct,
        free: &[Index],
        term: &mut Term,
    ) -> Result<bool> {
        if scope.factors.is_empty() {
            return Ok(free.is_empty());
        }
        scope.complete();
        if scope.has_field || !free.is_empty() {
            return self.plain_general(scope, free, term);
        }
        let canonicaliser = &mut self.labeller.canonicaliser;
        if !matches!(canonicaliser.load(&scope.contraction), Ok(true))
            || self.vocabulary.strict_heights
                && !scope.has_opposite_heights(canonicaliser.partners())
        {
            return Ok(false);
        }
        match self.labeller.multiply_loaded(&mut term.monomial.invariants)? {
            0 => term.coefficient = 0.into(),
            sign => term.negate_if(sign < 0),
        }
        self.context.geometry.ricci_sign.apply(term, scope.riccis);
        Ok(true)
    }

    /// Multiplies `term` by a product that the scalar core does not take.
    #[inline(never)]
    fn plain_general(
        &mut self,
        scope: &mut PlainProduct,
        free: &[Index],
        term: &mut Term,
    ) -> Result<bool> {
        let Contraction { factors, names } = &scope.contraction;
        if limits::check_contraction(factors.len(), names.len()).is_err() {
            return Ok(false);
        }
        let partners = partners(names);
        if self.vocabulary.strict_heights && !scope.has_opposite_heights(&partners)
            || !scope.name_free_indices(free, &partners)
        {
            return Ok(false);
        }
        if !self.gatherer()?.multiply(term, &scope.contraction, free)? {
            term.coefficient = 0.into();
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
            (&Expr::Symbol(Symbol::SCALAR), [inner]) => {
                self.plain_product(inner, &[], term, depth - 1)
            }
            (Expr::Indexed(_), [_]) => Ok(self.plain_derivative(expr, scope, depth)),
            (head, args) => Ok(match self.plain_label(head, args) {
                Some(label) => {
                    term.monomial.invariants.multiply_by(Invariant::Label(label), 1);
                    true
                }
                None => self.plain_long_field(call, scope),
            }),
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
    fn plain_tensor(&mut self, tensor: &Indexed, scope: &mut PlainProduct) -> bool {
        let fresh =
            |scope: &PlainProduct, extra: Name| FIRST_FRESH_NAME + 2 * scope.riccis as Name + extra;
        let named = |index: Index| (index.symbol().id(), index.is_lower());
        let (context, vocabulary) = (self.context, self.vocabulary);
        let Some(kind) =
            self.plain_heads.get_or(tensor, || plain_kind(context, vocabulary, tensor))
        else {
            return false;
        };
        let slots = match (kind, tensor.indices()) {
            (Tensor::Riemann, &[a, b, c, d]) => [a, b, c, d].map(named),
            (Tensor::Field { .. }, indices) => {
                scope.has_field = true;
                scope.factors.push(Factor::plain(kind));
                scope.push_indices(indices.iter().copied());
                return true;
            }
            (Tensor::Epsilon, &[a, b, c, d]) if self.context.has_duals() && !scope.has_epsilon => {
                scope.has_epsilon = true;
                [a, b, c, d].map(named)
            }
            (Tensor::Ricci, &[a, c]) => {
                scope.riccis += 1;
                [named(a), (fresh(scope, 0), false), named(c), (fresh(scope, 0), true)]
            }
            (Tensor::Scalar, _) => {
                scope.riccis += 1;
                [(0, false), (1, false), (0, true), (1, true)]
                    .map(|(extra, lower)| (fresh(scope, extra), lower))
            }
            _ => return false,
        };
        let tensor = if kind == Tensor::Epsilon { kind } else { Tensor::Riemann };
        scope.factors.push(Factor::plain(tensor));
        scope.push_slots(slots);
        true
    }

    /// A field with labels or with many indices, such as `h[LI[1],-a,-b]`.
    #[inline(never)]
    fn plain_long_field(&self, call: &Call, scope: &mut PlainProduct) -> bool {
        let labels = call
            .args
            .iter()
            .take_while(|arg| arg.head().is_some_and(|head| head.is(Symbol::LI)))
            .count();
        let (labels, indices) = call.args.split_at(labels);
        let head = call.head.as_symbol().filter(|&head| !self.vocabulary.has_role(head));
        let may_be_field =
            !indices.is_empty() && indices.iter().all(|arg| arg.as_index().is_some());
        let find = |head| self.context.fields().ok()?.find(head, labels, indices.len());
        let Some(field) = head.filter(|_| may_be_field).and_then(find) else { return false };
        scope.has_field = true;
        scope.factors.push(Factor::plain(field));
        scope.push_indices(indices.iter().filter_map(Expr::as_index));
        true
    }

    /// A tensor under any number of plain derivatives.
    fn plain_derivative(&mut self, expr: &Expr, scope: &mut PlainProduct, depth: u32) -> bool {
        match expr {
            Expr::Indexed(tensor) => {
                self.plain_tensor(tensor, scope)
                    && scope.factors.last().is_some_and(|factor| factor.tensor.varies())
            }
            Expr::Call(call) if depth > 0 => match (&call.head, call.args.as_slice()) {
                (Expr::Indexed(head), [inner])
                    if head.indices().len() == 1
                        && self.vocabulary.role(head.head, 1) == Some(Role::Derivative)
                        && self.plain_derivative(inner, scope, depth - 1) =>
                {
                    scope.push_indices(head.indices().iter().copied());
                    scope.factors.last_mut().expect("just pushed").derivatives += 1;
                    true
                }
                _ => self.plain_long_field(call, scope),
            },
            _ => false,
        }
    }
}

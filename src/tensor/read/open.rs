//! A part of an expression that is not yet a scalar.

use std::sync::Arc;

use itertools::Itertools;
use smallvec::SmallVec;

use crate::canonical::Tensor;
use crate::declaration::Kind;
use crate::expr::{Expr, Index, Symbol};
use crate::limits::with_stack;
use crate::notice::Notice;
use crate::place::Place;
use crate::polynomial::{Atom, Polynomial};
use crate::tensor::terms::Expanded;

#[derive(Clone)]
pub struct Open {
    pub node: Node,
    /// The indices that the enclosing product sees. Sums and scalars hide their dummies.
    pub uses: Vec<Use>,
    /// Why this must be left as it is, if it must.
    pub held: Option<Notice>,
}

#[derive(Clone)]
pub enum Node {
    /// Each but a product has the expression that it was read from.
    Tensor(Expr, Tensor, SmallVec<[Index; 4]>),
    /// `Gdelta`, the determinant of metrics between the first half of its indices and the second.
    Determinant(Expr, Vec<Index>),
    /// The mean over the symmetries that a kind gives these free indices.
    Averaged(Expr, Vec<Index>, Kind, Box<Open>),
    /// The result of an operator.
    Expanded(Expr, Arc<Expanded>),
    Foreign(Expr),
    Product(Polynomial, Vec<Open>),
    Sum(Vec<Open>, Expr),
    Derivative(Expr, Vec<Index>, Box<Open>),
}

#[derive(Clone, Copy)]
pub struct Use {
    pub index: Index,
    /// `None` for an argument of an unknown head, which may be no index at all.
    pub place: Option<Place>,
    /// Whether it is upper in one term of a sum, and lower in another.
    pub has_both_heights: bool,
}

impl Open {
    pub fn foreign(expr: Expr, indices: impl IntoIterator<Item = Index>, reason: Notice) -> Self {
        Self { node: Node::Foreign(expr), uses: possible_uses(indices), held: Some(reason) }
    }

    /// A scalar, as a term of an open sum or the operand of a derivative.
    pub fn scalar(value: Polynomial) -> Self {
        Self { node: Node::Product(value, Vec::new()), uses: Vec::new(), held: None }
    }

    pub fn product(scalar: Polynomial, factors: Vec<Open>) -> Self {
        let uses = factors.iter().flat_map(|factor| &factor.uses).copied().collect();
        let held = factors.iter().filter_map(|factor| factor.held).min();
        Self { node: Node::Product(scalar, factors), uses, held }
    }

    /// One factor of a product, as it was written.
    pub fn source(&self) -> Expr {
        match &self.node {
            Node::Tensor(source, ..)
            | Node::Determinant(source, _)
            | Node::Averaged(source, ..)
            | Node::Expanded(source, _)
            | Node::Foreign(source)
            | Node::Sum(_, source)
            | Node::Derivative(source, ..) => source.clone(),
            Node::Product(..) => unreachable!("a factor is no product"),
        }
    }

    /// The uses of each symbol, in order of its id.
    fn by_symbol(&self) -> Vec<Use> {
        self.uses.iter().copied().sorted_by_key(|used| used.index.symbol().id()).collect()
    }

    fn used_times(&self, times: usize) -> Vec<Use> {
        let sorted = self.by_symbol();
        let groups = sorted.chunk_by(|a, b| a.index.symbol() == b.index.symbol());
        groups.filter(|group| group.len() == times).map(|group| group[0]).collect()
    }

    /// In order of their symbols' ids.
    pub fn free(&self) -> Vec<Use> {
        self.used_times(1)
    }

    /// The free indices of the first term that has only curvature tensors, and has some.
    pub fn certainly_free(&self) -> Vec<Use> {
        let in_any = |terms: &[Open]| {
            let mut each = terms.iter().map(Open::certainly_free);
            with_stack(|| each.find(|free| !free.is_empty())).unwrap_or_default()
        };
        match &self.node {
            _ if self.held.is_none() => self.free(),
            Node::Sum(terms, _) => in_any(terms),
            Node::Product(_, factors) if factors.len() == 1 && !self.has_functions() => {
                in_any(factors)
            }
            _ => Vec::new(),
        }
    }

    /// Whether a scalar factor may really be a tensor, as `v[a]` may.
    fn has_functions(&self) -> bool {
        self.any_scalar(&mut |scalar| scalar.atoms().any(|atom| matches!(atom, Atom::Opaque(_))))
    }

    pub fn dummies(&self) -> Vec<Symbol> {
        self.used_times(2).iter().map(|used| used.index.symbol()).collect()
    }

    /// Whether a scalar factor that stands anywhere inside passes `test`.
    pub fn any_scalar(&self, test: &mut impl FnMut(&Polynomial) -> bool) -> bool {
        with_stack(|| match &self.node {
            Node::Tensor(..) | Node::Determinant(..) | Node::Foreign(_) => false,
            Node::Expanded(_, result) => test(&result.sum),
            Node::Product(scalar, factors) => {
                test(scalar) || factors.iter().any(|f| f.any_scalar(test))
            }
            Node::Sum(terms, _) => terms.iter().any(|term| term.any_scalar(test)),
            Node::Derivative(_, _, operand) | Node::Averaged(.., operand) => {
                operand.any_scalar(test)
            }
        })
    }
}

pub fn possible_uses(indices: impl IntoIterator<Item = Index>) -> Vec<Use> {
    indices
        .into_iter()
        .unique_by(|index| index.symbol())
        .map(|index| Use { index, place: None, has_both_heights: false })
        .collect()
}

/// The uses of the arguments of `call`, which end with these `indices`.
pub fn uses_in(call: &Expr, indices: &[Index]) -> impl Iterator<Item = Use> {
    let labels = call.parts().map_or(0, |(_, args)| args.len() - indices.len());
    let place = move |at: usize| Some(Place { at: call.offset(), argument: Some(labels + at) });
    indices.iter().enumerate().map(move |(argument, &index)| Use {
        index,
        place: place(argument),
        has_both_heights: false,
    })
}

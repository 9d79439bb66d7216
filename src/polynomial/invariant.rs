//! Connected invariants, and their products.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::Powers;
use crate::canonical::Canonical;
use crate::catalog::{Case, Label};

/// A connected, non-zero contraction of Riemann tensors and at most one epsilon.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Invariant {
    Label(Label),
    /// One whose case has no labels.
    Form(Arc<Canonical>),
}

impl Invariant {
    pub fn case(&self) -> Cow<'static, Case> {
        match self {
            Invariant::Label(label) => Cow::Borrowed(label.case.case()),
            Invariant::Form(form) => Cow::Owned(Case::of(form.factors())),
        }
    }

    pub fn size(&self) -> Size {
        Size::of(&self.case())
    }
}

impl Ord for Invariant {
    fn cmp(&self, other: &Self) -> Ordering {
        match (self, other) {
            (Invariant::Label(a), Invariant::Label(b)) => a.cmp(b),
            (Invariant::Form(a), Invariant::Form(b)) if a.factors() == b.factors() => a.cmp(b),
            _ => self.case().cmp(&other.case()),
        }
    }
}

impl PartialOrd for Invariant {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

pub type Product = Powers<Invariant>;

/// What adds up when invariants are multiplied.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Size {
    pub order: usize,
    pub degree: usize,
    /// The number of epsilons.
    pub duals: usize,
}

impl Size {
    pub fn of(case: &Case) -> Self {
        Self { order: case.order(), degree: case.degree(), duals: case.is_dual().into() }
    }

    pub fn is_algebraic(self) -> bool {
        self.order == 2 * self.degree
    }
}

impl Product {
    pub fn size(&self) -> Size {
        self.iter().fold(Size::default(), |total, (invariant, exponent)| {
            let (size, copies) = (invariant.size(), exponent as usize);
            Size {
                order: total.order + copies * size.order,
                degree: total.degree + copies * size.degree,
                duals: total.duals + copies * size.duals,
            }
        })
    }

    /// Within one order, products come before connected invariants. A relation eliminates its
    /// last member.
    pub fn basis_order(&self, other: &Self) -> Ordering {
        (self.as_single().is_some(), self).cmp(&(other.as_single().is_some(), other))
    }

    /// All products of `generators` that have this order, sorted.
    pub fn all(generators: &[Invariant], order: usize) -> Vec<Self> {
        let mut by_order = vec![Vec::new(); order + 1];
        by_order[0].push(Self::default());
        for generator in generators {
            let step = generator.size().order;
            for total in step..=order {
                let mut longer = by_order[total - step].clone();
                longer.iter_mut().for_each(|product| product.multiply_by(generator.clone(), 1));
                by_order[total].append(&mut longer);
            }
        }
        let mut products = by_order.swap_remove(order);
        products.sort_by(Self::basis_order);
        products
    }
}

//! Tensors as power series in ε, times a power of a conformal factor Ω.
//!
//! The free indices of a series are its *legs*, named 0, 1, 2, ... A product says which legs meet
//! by giving each factor labels: `[(A, [0, 2]), (B, [2, 1])]` with the legs `[0, 1]` is A_ac B^c_b.

use std::ops::RangeInclusive;

use itertools::Itertools;
use once_cell::sync::Lazy;

use super::{Calculus, scaled};
use crate::canonical::{Contraction, Name, Tensor};
use crate::error::Result;
use crate::expr::{Index, Symbol};
use crate::general::FIRST_DUMMY;
use crate::limits;
use crate::polynomial::{Coefficient, Polynomial, Term};
use crate::rational::Rational;
use crate::tensor::Context;
use crate::tensor::terms::{Gatherer, Reach, Spelled, spell};

/// What the legs are called in a polynomial, in order.
static LEGS: Lazy<Vec<Index>> = Lazy::new(|| {
    let legs = (0..FIRST_DUMMY).map(|leg| Index::new(Symbol::new(&format!("leg${leg}")), false));
    legs.sorted().collect()
});

#[derive(Clone, Default)]
pub struct Series {
    /// The coefficient of each power of ε. Those that are missing are zero, or not wanted.
    pub orders: Vec<Vec<Spelled>>,
    /// The exponent of Ω, a constant.
    pub weight: Polynomial,
}

/// One tensor on these `names`.
pub fn lone(tensor: Tensor, names: &[Name]) -> Spelled {
    let mut tensors = Contraction::default();
    tensors.push(tensor, names);
    Spelled { scalar: Term::one(), tensors }
}

/// The names 0, 1, 2, ...
pub fn legs(count: usize) -> Vec<Name> {
    (0..count as Name).collect()
}

impl Series {
    /// What does not depend on ε.
    pub fn constant(terms: Vec<Spelled>) -> Self {
        Self { orders: vec![terms], weight: Polynomial::default() }
    }

    pub fn scalar(scalar: Term) -> Self {
        Self::constant(vec![Spelled::from(scalar)])
    }

    pub fn at(&self, order: usize) -> &[Spelled] {
        self.orders.get(order).map_or(&[], Vec::as_slice)
    }

    pub fn scaled(mut self, factor: impl Into<Coefficient>) -> Self {
        let factor = factor.into();
        self.orders = self.orders.into_iter().map(|terms| scaled(terms, &factor)).collect();
        self
    }

    /// Adds a series of the same weight.
    pub fn add(&mut self, other: Self) {
        self.orders.resize(self.orders.len().max(other.orders.len()), Vec::new());
        self.orders.iter_mut().zip(other.orders).for_each(|(terms, more)| terms.extend(more));
    }

    /// The derivative by ε.
    pub fn rate(&self) -> Self {
        let orders = (0..).zip(&self.orders).skip(1);
        let orders = orders.map(|(order, terms)| scaled(terms.clone(), &i64::into(order)));
        Self { orders: orders.collect(), weight: self.weight.clone() }
    }

    /// The integral over ε, which starts with `start`.
    pub fn integral(self, start: Vec<Spelled>) -> Self {
        let orders = (1..).zip(self.orders);
        let orders = orders.map(|(order, terms)| scaled(terms, &Rational::new(1, order).into()));
        Self { orders: [start].into_iter().chain(orders).collect(), weight: self.weight }
    }
}

/// Multiplies series, and collects their terms.
pub struct Expander<'a> {
    pub calculus: Calculus<'a>,
    /// `None` if like terms are left apart.
    gatherer: Option<Gatherer<'a>>,
    /// The [`size`] of all the terms made so far.
    made: usize,
}

/// What the time and the memory for `terms` grow with: their tensors, indices and other factors.
fn size(terms: &[Spelled]) -> usize {
    let one = |Spelled { scalar, tensors }: &Spelled| {
        let scalars = scalar.monomial.scalars.len() + scalar.coefficient.weight();
        tensors.names.len() + tensors.factors.len() + 4 * scalars
    };
    terms.iter().map(one).sum()
}

impl<'a> Expander<'a> {
    pub fn new(context: &'a Context<'a>) -> Result<Self> {
        Ok(Self { gatherer: Some(Gatherer::new(context)?), ..Self::uncollecting(context) })
    }

    /// One for tensors that the call does not know.
    pub fn uncollecting(context: &'a Context<'a>) -> Self {
        Self { calculus: Calculus::new(context), gatherer: None, made: 0 }
    }

    /// Adds `terms`, whose legs are these `free` indices, to `sum`.
    pub fn gather(
        &mut self,
        terms: Vec<Spelled>,
        free: &[Index],
        sum: &mut Polynomial,
    ) -> Result<()> {
        let gatherer = self.gatherer.as_mut().expect("only known tensors are gathered");
        terms.into_iter().try_for_each(|term| {
            self.calculus.context.monitor.check()?;
            gatherer.add(term, free, sum)
        })
    }

    /// Adds up the terms that slot symmetries make alike. Closed parts go into the scalars.
    pub fn collected(&mut self, mut series: Series) -> Result<Series> {
        let context = self.calculus.context;
        for terms in series.orders.iter_mut().filter(|_| self.gatherer.is_some()).collect_vec() {
            let mut sum = Polynomial::default();
            self.gather(std::mem::take(terms), &LEGS, &mut sum)?;
            let spelled = |term| spell(context, &term, &LEGS, Reach::FreeIndices);
            *terms = sum.into_terms().map(spelled).try_collect()?;
        }
        Ok(series)
    }

    /// These `orders` of the product of `factors`, not collected. Two slots with one label are
    /// contracted, and the labels that occur once are the `legs`.
    pub fn product(
        &mut self,
        factors: &[(&Series, &[Name])],
        legs: &[Name],
        orders: RangeInclusive<usize>,
    ) -> Result<Series> {
        let (mut product, mut open) = (Series::scalar(Term::one()), Vec::new());
        for (done, &(factor, labels)) in (1..).zip(factors) {
            let all = [&open, labels].concat();
            let is_single = |label: &Name| all.iter().filter(|own| *own == label).count() == 1;
            let (left_open, wanted) = match done == factors.len() {
                true => (legs.to_vec(), orders.clone()),
                false => (all.iter().copied().filter(is_single).collect(), 0..=*orders.end()),
            };
            limits::check_free(left_open.len().max(labels.len()))?;
            let place = |labels: &[Name], label| labels.iter().position(|own| own == label);
            let names = all.iter().map(|label| match place(&left_open, label) {
                Some(leg) => leg as Name,
                None => FIRST_DUMMY + place(&all, label).expect("it is one of them") as Name,
            });
            let names = names.collect_vec();
            let (own, theirs) = names.split_at(open.len());
            if done > 2 {
                product = self.collected(product)?;
            }
            product = self.times((&product, own), (factor, theirs), wanted)?;
            open = left_open;
        }
        Ok(product)
    }

    /// The product of two series, whose legs get these names.
    fn times(
        &mut self,
        (left, left_names): (&Series, &[Name]),
        (right, right_names): (&Series, &[Name]),
        orders: RangeInclusive<usize>,
    ) -> Result<Series> {
        let pairs = |order: usize| (0..=order).map(move |k| (left.at(k), right.at(order - k)));
        // The whole is charged first, so that what is too large is refused before it is made.
        for (a, b) in orders.clone().flat_map(pairs).filter(|(a, b)| a.len().min(b.len()) > 0) {
            self.made += a.len() * size(b) + b.len() * size(a);
            limits::check_series(self.made)?;
        }
        let left_shift = (left_names.len() + right_names.len()) as Name;
        let dummies = left.orders.iter().flatten().map(|term| term.tensors.fresh_name());
        let right_shift = left_shift + dummies.max().unwrap_or(0);
        let append = |to: &mut Contraction, from: &Contraction, legs: &[Name], shift: Name| {
            let renamed = |&name: &Name| legs.get(name as usize).copied().unwrap_or(name + shift);
            to.factors.extend_from_slice(&from.factors);
            to.names.extend(from.names.iter().map(renamed));
        };
        let mut product =
            Series { orders: vec![Vec::new(); orders.end() + 1], weight: left.weight.clone() };
        product.weight.add(right.weight.clone())?;
        for order in orders {
            self.calculus.context.monitor.check()?;
            for (a, b) in pairs(order).flat_map(|(a, b)| a.iter().cartesian_product(b)) {
                let mut term = Spelled::from(a.scalar.clone());
                term.scalar.multiply(&b.scalar.monomial, &b.scalar.coefficient);
                append(&mut term.tensors, &a.tensors, left_names, left_shift);
                append(&mut term.tensors, &b.tensors, right_names, right_shift);
                product.orders[order].push(term);
            }
        }
        Ok(product)
    }

    /// The background's derivative of each order, as the new last leg. Ω is not differentiated.
    pub fn derivative(&mut self, series: &Series, rank: usize) -> Result<Series> {
        limits::check_free(rank + 1)?;
        let mut derivative = Series { orders: Vec::new(), weight: series.weight.clone() };
        for terms in &series.orders {
            let mut all = Vec::new();
            // The limit on a series takes the place of that on one term.
            for term in terms.chunks(1) {
                let steps = self.calculus.budget.left();
                let own = self.calculus.differentiated(term, rank as Name)?;
                self.calculus.budget.set_left(steps);
                self.made += size(&own);
                limits::check_series(self.made)?;
                all.extend(own);
            }
            derivative.orders.push(all);
        }
        Ok(derivative)
    }
}

//! Sums and products of arrays whose slots have the names of indices.
//!
//! An array keeps the heights with which it was found. A slot moves only to meet another, or at the
//! end, to take the height that its index was written with.

use std::rc::Rc;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::{Evaluator, index_error};
use crate::error::Result;
use crate::expr::{Expr, Index, Symbol};
use crate::metric::array::{Array, Component, Sums};
use crate::metric::ring::Quantity;

#[derive(Clone, Copy)]
pub struct FreeIndex {
    pub symbol: Symbol,
    /// As it was written. `None` if the terms of a sum differ, which a contraction makes good.
    pub is_lower: Option<bool>,
}

#[derive(Clone)]
pub struct Valued {
    pub array: Rc<Array>,
    /// One for each slot.
    pub free: Vec<FreeIndex>,
    /// The contracted indices that the enclosing product may not use again.
    dummies: Vec<Symbol>,
}

/// By two arrays and the pairs of their slots. Each result keeps its operands, and so their addresses.
pub type Contractions =
    FxHashMap<(*const Array, *const Array, Vec<(usize, usize)>), [Rc<Array>; 3]>;

impl Valued {
    pub fn hiding_dummies(self) -> Self {
        Self { dummies: Vec::new(), ..self }
    }

    pub fn slot(&self, symbol: Symbol) -> Option<usize> {
        self.free.iter().position(|own| own.symbol == symbol)
    }

    /// The slots of this and of `other` that have one index.
    fn pairs(&self, other: &Self) -> Vec<(usize, usize)> {
        (0..)
            .zip(&self.free)
            .filter_map(|(slot, own)| Some((slot, other.slot(own.symbol)?)))
            .collect()
    }

    /// The number 0 fits any indices.
    pub fn is_bare_zero(&self) -> bool {
        self.free.is_empty() && self.array.entries.is_empty()
    }

    fn names(&self) -> String {
        let written =
            |own: &FreeIndex| Expr::from(Index::new(own.symbol, own.is_lower == Some(true)));
        match self.free.iter().map(written).join(", ") {
            names if names.is_empty() => "none".into(),
            names => format!("{{{names}}}"),
        }
    }
}

impl Evaluator<'_, '_> {
    pub(super) fn of_scalar(&self, value: Quantity) -> Result<Valued> {
        Ok(Valued {
            array: Array::scalar(self.ring, value)?,
            free: Vec::new(),
            dummies: Vec::new(),
        })
    }

    pub(super) fn labelled(&mut self, array: Rc<Array>, indices: &[Index]) -> Result<Valued> {
        self.traced(Valued {
            array,
            free: indices.iter().map(|&own| free(own)).collect(),
            dummies: Vec::new(),
        })
    }

    /// `array` is the derivative of `operand`.
    pub(super) fn under_derivative(
        &mut self,
        array: Rc<Array>,
        index: Index,
        operand: Valued,
    ) -> Result<Valued> {
        self.traced(Valued { array, free: [&[free(index)], &operand.free[..]].concat(), ..operand })
    }

    fn check_uses(&self, factors: &[Valued]) -> Result<()> {
        let free = factors.iter().flat_map(|own| &own.free);
        let dummies = factors.iter().flat_map(|own| own.dummies.iter().chain(&own.dummies));
        let uses = free.clone().map(|own| &own.symbol).chain(dummies).sorted().dedup_with_count();
        if let Some((count, symbol)) = uses.into_iter().find(|(count, _)| *count > 2) {
            return Err(index_error(format!("index `{symbol}` appears {count} times in one term"))
                .with_help("wrap each scalar factor in Scalar[...], or rename the index"));
        }
        let mut alike = free.map(|own| (own.symbol, own.is_lower)).duplicates();
        match alike.next().filter(|_| self.vocabulary.strict_heights) {
            Some((symbol, _)) => {
                Err(index_error(format!("index `{symbol}` appears twice at one height")))
            }
            None => Ok(()),
        }
    }

    /// Contracts the indices that stand in two slots.
    fn traced(&mut self, mut value: Valued) -> Result<Valued> {
        self.check_uses(std::slice::from_ref(&value))?;
        let is_pair = |free: &[FreeIndex], (a, b): (usize, usize)| free[a].symbol == free[b].symbol;
        while let Some((a, b)) = (0..value.free.len())
            .array_combinations()
            .map(|[a, b]| (a, b))
            .find(|&own| is_pair(&value.free, own))
        {
            let joining =
                self.spacetime.joining([a, b].map(|slot| value.array.lower[slot])).clone();
            value.array = self.contracted(&value.array, &joining, vec![(a, 0), (b, 1)])?;
            value.dummies.push(value.free.remove(b).symbol);
            value.free.remove(a);
        }
        Ok(value)
    }

    fn contracted(
        &mut self,
        a: &Rc<Array>,
        b: &Rc<Array>,
        pairs: Vec<(usize, usize)>,
    ) -> Result<Rc<Array>> {
        let key = (Rc::as_ptr(a), Rc::as_ptr(b), pairs);
        if let Some([.., known]) = self.contractions.get(&key) {
            return Ok(known.clone());
        }
        if self.ring.is_crowded() || self.contractions.len() > 10_000 {
            self.contractions.clear();
        }
        let result = a.contracted(b, &key.2, self.ring)?;
        self.contractions.insert(key, [a.clone(), b.clone(), result.clone()]);
        Ok(result)
    }

    /// Each step joins the two factors that leave the fewest slots.
    pub(super) fn product(&mut self, factors: Vec<Valued>) -> Result<Valued> {
        self.check_uses(&factors)?;
        let order = factors.iter().flat_map(|own| &own.free).map(|own| own.symbol).collect_vec();
        let mut dummies = factors.iter().flat_map(|own| &own.dummies).copied().collect_vec();
        dummies.extend(order.iter().duplicates());
        let (mut scalars, mut open): (Vec<_>, Vec<_>) =
            factors.into_iter().partition(|own| own.free.is_empty());
        while let Some((a, b)) = (0..open.len())
            .array_combinations()
            .map(|[a, b]| (a, b))
            .min_by_key(|&(a, b): &(usize, usize)| {
                let (a, b): (&Valued, &Valued) = (&open[a], &open[b]);
                let shared = a.pairs(b).len();
                (
                    shared == 0,
                    a.free.len() + b.free.len() - 2 * shared,
                    a.array.entries.len() * b.array.entries.len(),
                )
            })
        {
            self.ring.effort.spend(20 * open.len().pow(2))?;
            let (second, first) = (open.remove(b), open.remove(a));
            let joined = self.joined(first, second)?;
            if joined.free.is_empty() { scalars.push(joined) } else { open.insert(a, joined) }
        }
        let scalar = scalars.iter().try_fold(self.ring.number(1), |all, own| {
            self.ring.product(&all, &self.ring.sum(own.array.at(&[]))?)
        })?;
        let Some(Valued { mut array, free, .. }) = open.pop() else {
            return Ok(Valued { dummies, ..self.of_scalar(scalar)? });
        };
        if !scalar.as_number().is_some_and(|number| number.is_one()) {
            array =
                array.mapped(self.ring, "multiplying", |ring, own| ring.product(own, &scalar))?;
        }
        // The free indices come in the order in which they were written.
        let slots = (0..free.len())
            .sorted_by_key(|&at| order.iter().position(|&own| own == free[at].symbol))
            .collect_vec();
        Ok(Valued {
            array: array.transposed(self.ring, &slots)?,
            free: slots.iter().map(|&at| free[at]).collect(),
            dummies,
        })
    }

    /// Of two slots at one height, that of the array with fewer components moves.
    fn joined(&mut self, a: Valued, b: Valued) -> Result<Valued> {
        let pairs = a.pairs(&b);
        if let Some(square) = self.square_by_pairs(&a.array, &b.array, &pairs)? {
            return Ok(Valued { array: square, free: Vec::new(), dummies: Vec::new() });
        }
        let (mut own, mut theirs) = (a.array.lower.clone(), b.array.lower.clone());
        for &(x, y) in pairs.iter().filter(|&&(x, y)| a.array.lower[x] == b.array.lower[y]) {
            if a.array.entries.len() <= b.array.entries.len() {
                own[x] ^= true
            } else {
                theirs[y] ^= true
            }
        }
        let free = a.free.iter().filter(|x| b.slot(x.symbol).is_none());
        let free =
            free.chain(b.free.iter().filter(|y| a.slot(y.symbol).is_none())).copied().collect_vec();
        let first = self.spacetime.with_heights(self.ring, &a.array, &own)?;
        let second = self.spacetime.with_heights(self.ring, &b.array, &theirs)?;
        Ok(Valued { array: self.contracted(&first, &second, pairs)?, free, dummies: Vec::new() })
    }

    /// R_abcd R^abcd is R^ab_cd R^cd_ab, which moves two indices and not four.
    fn square_by_pairs(
        &mut self,
        a: &Rc<Array>,
        b: &Rc<Array>,
        pairs: &[(usize, usize)],
    ) -> Result<Option<Rc<Array>>> {
        let is_symmetric = |(at, value): &(Component, Quantity)| {
            a.get(at.picked(&[2, 3, 0, 1])).is_some_and(|own| own.is_like(value))
        };
        let is_square =
            Rc::ptr_eq(a, b) && a.lower == [true; 4] && pairs == [(0, 0), (1, 1), (2, 2), (3, 3)];
        if !is_square || !a.entries.iter().all(is_symmetric) {
            return Ok(None);
        }
        let mixed = self.spacetime.with_heights(self.ring, a, &[false, false, true, true])?;
        self.contracted(&mixed, &mixed, vec![(0, 2), (1, 3), (2, 0), (3, 1)]).map(Some)
    }

    /// The `terms` with the slots and heights of the first. `what` names them in an error.
    pub(super) fn aligned(
        &mut self,
        terms: &[Valued],
        what: &str,
    ) -> Result<(Vec<FreeIndex>, Vec<Rc<Array>>)> {
        let Some(first) = terms.iter().find(|term| !term.is_bare_zero()) else {
            return Ok((Vec::new(), terms.iter().map(|term| term.array.clone()).collect()));
        };
        let (mut free, mut arrays) = (first.free.clone(), Vec::new());
        for term in terms {
            let slots = term
                .pairs(first)
                .into_iter()
                .sorted_by_key(|pair| pair.1)
                .map(|pair| pair.0)
                .collect_vec();
            if term.is_bare_zero() {
                arrays.push(Array::new(self.ring, first.array.lower.clone(), Vec::new())?);
                continue;
            } else if slots.len() != free.len() || slots.len() != term.free.len() {
                let message = format!(
                    "the {what} have different free indices: {} and {}",
                    first.names(),
                    term.names()
                );
                return Err(index_error(message).with_help("check for a mistyped dummy"));
            }
            let mut lower = term.array.lower.clone();
            for (at, &slot) in slots.iter().enumerate() {
                lower[slot] = first.array.lower[at];
                free[at].is_lower =
                    free[at].is_lower.filter(|&own| term.free[slot].is_lower == Some(own));
            }
            arrays.push(
                self.spacetime
                    .with_heights(self.ring, &term.array, &lower)?
                    .transposed(self.ring, &slots)?,
            );
        }
        Ok((free, arrays))
    }

    pub(super) fn sum(&mut self, terms: Vec<Valued>) -> Result<Valued> {
        let (free, arrays) = self.aligned(&terms, "terms of a sum")?;
        let (one, mut sums) = (self.ring.number(1), Sums::default());
        arrays
            .iter()
            .flat_map(|own| &own.entries)
            .try_for_each(|(at, value)| sums.add(*at, 1, value, &one))?;
        let lower = arrays.first().map_or(Vec::new(), |own| own.lower.clone());
        Ok(Valued {
            array: sums.into_array(self.ring, lower, "adding")?,
            free,
            dummies: Vec::new(),
        })
    }

    /// The array with the heights that its indices were written with.
    pub(super) fn as_written(&self, value: &Valued) -> Result<Rc<Array>> {
        self.spacetime.with_heights(self.ring, &value.array, &heights(&value.free)?)
    }
}

fn free(index: Index) -> FreeIndex {
    FreeIndex { symbol: index.symbol(), is_lower: Some(index.is_lower()) }
}

pub fn heights(free: &[FreeIndex]) -> Result<Vec<bool>> {
    let height = |own: &FreeIndex| {
        own.is_lower.ok_or_else(|| {
            index_error(format!(
                "the free index `{}` is upper in one term and lower in another",
                own.symbol
            ))
        })
    };
    free.iter().map(height).collect()
}

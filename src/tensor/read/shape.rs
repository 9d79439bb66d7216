//! The terms of a sum must have the same free indices. That is how a mistyped dummy shows.

use itertools::Itertools;

use super::Value;
use super::open::Use;
use super::product::index_error;
use crate::error::{Error, ErrorKind, Result};
use crate::expr::{Expr, Index, Symbol};
use crate::place::Offset;

struct TermShape {
    /// The place of the term in its sum, and in the text.
    place: usize,
    at: Offset,
    free: Vec<Use>,
    is_list: bool,
}

/// The first term of each of the first two shapes.
#[derive(Default)]
pub struct Shapes {
    first: Vec<TermShape>,
    /// The free indices that have both heights, which is an error only if no product closes it.
    has_both_heights: Vec<Symbol>,
}

fn is_list(term: &Expr) -> bool {
    let factors = term.operands(Symbol::TIMES);
    factors.iter().any(|factor| factor.args_of(Symbol::LIST).is_some())
}

impl Shapes {
    fn insert(&mut self, shape: TermShape) {
        let symbols =
            |shape: &TermShape| shape.free.iter().map(|used| used.index.symbol()).collect_vec();
        match self
            .first
            .iter()
            .find(|known| known.is_list == shape.is_list && symbols(known) == symbols(&shape))
        {
            None if self.first.len() < 2 => self.first.push(shape),
            None => {}
            Some(known) => {
                let pairs = known.free.iter().zip(&shape.free);
                for (a, _) in pairs
                    .filter(|(a, b)| a.index != b.index || a.has_both_heights || b.has_both_heights)
                {
                    if !self.has_both_heights.contains(&a.index.symbol()) {
                        self.has_both_heights.push(a.index.symbol());
                    }
                }
            }
        }
    }

    #[inline]
    pub fn add_scalar(&mut self, place: usize, term: &Expr) {
        if self.first.first().is_none_or(|first| first.is_list || !first.free.is_empty()) {
            self.insert(TermShape { place, at: term.offset(), free: Vec::new(), is_list: false });
        }
    }

    /// The free indices of the terms so far, sorted, if they all agree. A term with just those
    /// needs no adding.
    pub fn settled(&self) -> Vec<Index> {
        match &self.first[..] {
            [only] if !only.is_list => only.free.iter().map(|used| used.index).sorted().collect(),
            _ => Vec::new(),
        }
    }

    /// 0 fits any shape, and so does a term that is held, whose indices are not known.
    pub fn add(&mut self, place: usize, term: &Expr, value: &Value) {
        let free = match value {
            Value::Scalar(value) if !value.is_zero() => Vec::new(),
            Value::Open(open) if open.held.is_none() => open.free(),
            _ => return,
        };
        self.insert(TermShape { place, at: term.offset(), free, is_list: is_list(term) });
    }

    pub fn merge(all: impl Iterator<Item = Self>) -> Self {
        let (mut merged, mut shapes) = (Self::default(), Vec::new());
        for part in all {
            merged.has_both_heights.extend(part.has_both_heights);
            shapes.extend(part.first);
        }
        shapes
            .into_iter()
            .sorted_by_key(|shape| shape.place)
            .for_each(|shape| merged.insert(shape));
        merged
    }

    /// The free indices of every term.
    pub fn free(&self) -> Result<Vec<Use>> {
        let [first, second] = &self.first[..] else {
            let mut free = self.first.first().map_or(Vec::new(), |shape| shape.free.clone());
            free.iter_mut().for_each(|used| {
                used.has_both_heights |= self.has_both_heights.contains(&used.index.symbol())
            });
            return Ok(free);
        };
        if first.is_list != second.is_list {
            let error =
                Error::new(ErrorKind::Undefined, "a list is added to something that is not a list");
            return Err(error.with_help("write the sum inside the list").at(if first.is_list {
                first.at
            } else {
                second.at
            }));
        }
        let only_in = |own: &TermShape, other: &TermShape| {
            let is_missing = |used: &&Use| {
                other.free.iter().all(|theirs| theirs.index.symbol() != used.index.symbol())
            };
            own.free.iter().filter(is_missing).copied().collect_vec()
        };
        let names = |shape: &TermShape| match shape
            .free
            .iter()
            .map(|used| used.index)
            .sorted()
            .map(Expr::from)
            .join(", ")
        {
            names if names.is_empty() => "none".into(),
            names => format!("{{{names}}}"),
        };
        let message = format!(
            "the terms of a sum have different free indices: term {} has {}, and term {} has {}",
            first.place + 1,
            names(first),
            second.place + 1,
            names(second),
        );
        let culprits = [only_in(second, first), only_in(first, second)].concat();
        let help = "check for a mistyped dummy; declare a function with DefScalarFunction";
        Err(index_error(message, help, &culprits))
    }
}

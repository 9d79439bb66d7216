//! Round and square brackets on indices, which average over their orders.
//!
//! A bracket takes the indices of its own height, over any number of factors. Each of them is
//! replaced by a stand-in, and once the product that holds the whole bracket is read, every order
//! of the indices is put in. So `v_{[a} w_{b]} v^a` is read as `v_1 w_2 v^a`, and then becomes
//! `(v_a w_b v^a - v_b w_a v^a)/2`: a dummy outside the bracket is never touched.

use itertools::Itertools;

use super::super::build::Parsed;
use super::super::dummies::replace_indices;
use super::super::syntax_error;
use super::rows::{IndexRow, Mark, Placed};
use super::scanner::Scanner;
use crate::error::{Error, ErrorKind, Result};
use crate::expr::{Expr, Index, Symbol};
use crate::parity::sort_with_parity;
use crate::place::Offset;
use crate::rational::Rational;

#[derive(Clone, PartialEq)]
pub struct IndexBracket {
    at: usize,
    number: usize,
    is_square: bool,
    /// Whether the next index stands between bars.
    skips: bool,
    indices: Vec<Index>,
}

impl IndexBracket {
    fn stand_in(&self, position: usize) -> Symbol {
        Symbol::new(&format!("{}#{position}", self.number))
    }
}

/// The bracket that is open above, and the one below.
type OpenBrackets = [Option<IndexBracket>; 2];

#[derive(Default)]
pub struct IndexBrackets {
    pub open: OpenBrackets,
    closed: Vec<IndexBracket>,
}

impl IndexBrackets {
    #[inline]
    pub fn are_open(&self) -> bool {
        self.open.iter().any(Option::is_some)
    }

    /// Refuses a bracket that was opened from `start` on, and is still open.
    pub fn check_closed(&self, start: usize) -> Result<()> {
        match self.open.iter().flatten().find(|bracket| bracket.at >= start) {
            Some(bracket) => {
                Err(syntax_error("a bracket on these indices is not closed", bracket.at)
                    .with_help("close it in the same term, at the same height"))
            }
            None => Ok(()),
        }
    }

    /// The indices of a row, with stand-ins for those in brackets.
    pub fn place(&mut self, row: &IndexRow) -> Result<Vec<Placed>> {
        let error = |message: &str| syntax_error(message, row.at);
        let (mut placed, mut derivative) = (Vec::new(), None);
        let (mut space, mut is_surely_spaced) = (0, false);
        for &mark in &row.marks {
            let live = self.open.iter().flatten().chain(&self.closed);
            let number = live.map(|bracket| bracket.number + 1).max().unwrap_or(0);
            let open = &mut self.open[usize::from(row.lower)];
            match (mark, open.as_mut()) {
                (Mark::Space(width, sure), _) => {
                    (space, is_surely_spaced) = (space + width, is_surely_spaced | sure)
                }
                (Mark::Letter(name), bracket) => {
                    let mut index = Index::new(name, row.lower);
                    if let Some(bracket) = bracket.filter(|bracket| !bracket.skips) {
                        bracket.indices.push(index);
                        index = Index::new(bracket.stand_in(bracket.indices.len() - 1), row.lower);
                    }
                    placed.push(Placed { index, derivative, space, is_surely_spaced });
                    (space, is_surely_spaced) = (0, false);
                }
                (Mark::Sign(sign @ (b';' | b',')), _) => derivative = Some(sign),
                (Mark::Sign(b'|'), Some(bracket)) => bracket.skips ^= true,
                (Mark::Sign(b'|'), None) => {
                    return Err(error("a bar outside brackets may be a derivative of any kind")
                        .with_help("write the covariant derivative with `;`"));
                }
                (Mark::Sign(sign @ (b'(' | b'[')), None) => {
                    let (at, is_square) = (row.at, sign == b'[');
                    *open = Some(IndexBracket {
                        at,
                        number,
                        is_square,
                        skips: false,
                        indices: Vec::new(),
                    });
                }
                (Mark::Sign(b'(' | b'['), Some(_)) => {
                    return Err(error("brackets on indices within one another are not read")
                        .with_help("write one of them out"));
                }
                (Mark::Sign(sign), Some(bracket))
                    if bracket.is_square == (sign == b']') && !bracket.skips =>
                {
                    self.closed.extend(open.take());
                }
                (Mark::Sign(_), _) => {
                    return Err(error("a bracket or bar on these indices has no partner"));
                }
            }
            if self.closed.len() > MOST_BRACKETS {
                return Err(too_many(row.at));
            }
        }
        Ok(placed)
    }
}

const MOST_BRACKETS: usize = 24;

fn too_many(at: usize) -> Error {
    let message = format!("a term is past the limit of {MOST_BRACKETS} brackets on indices");
    Error::new(ErrorKind::Limit, message).at(Offset::new(at))
}

impl Scanner<'_> {
    /// Reads a later term of a sum before which `open` were open. It must go on as the first did.
    #[inline]
    pub fn further_term(
        &mut self,
        open: &OpenBrackets,
        read: fn(&mut Self) -> Result<Parsed>,
    ) -> Result<Parsed> {
        if open.iter().all(Option::is_none) {
            return read(self);
        }
        let start = self.at;
        let after_first = (
            std::mem::replace(&mut self.brackets.open, open.clone()),
            self.brackets.closed.clone(),
        );
        self.brackets
            .closed
            .retain(|closed| open.iter().flatten().all(|open| open.at != closed.at));
        let term = read(self)?;
        if after_first != (self.brackets.open.clone(), self.brackets.closed.clone()) {
            return Err(syntax_error("the terms put different indices in a bracket", start));
        }
        Ok(term)
    }

    /// Carries out the brackets of the product at `start`, before which `added` had been charged.
    #[inline]
    pub fn expand_brackets(
        &mut self,
        mut product: Parsed,
        start: usize,
        added: usize,
    ) -> Result<Parsed> {
        self.brackets.check_closed(start)?;
        while let Some(own) = self.brackets.closed.iter().position(|bracket| bracket.at >= start) {
            let bracket = self.brackets.closed.remove(own);
            let count = bracket.indices.len();
            let orders = (1..=count).fold(1, usize::saturating_mul);
            let length = self.at - start + self.added - added;
            self.charge(length.saturating_mul(orders), bracket.at)?;
            let stand_ins = (0..count).map(|position| bracket.stand_in(position)).collect_vec();
            let term = |order: Vec<usize>| {
                let index = |old: Index| {
                    Some(
                        bracket.indices
                            [order[stand_ins.iter().position(|&s| s == old.symbol())?]],
                    )
                };
                let is_negative = bracket.is_square && sort_with_parity(&mut order.clone());
                let sign = if is_negative { -1 } else { 1 };
                let weight = Parsed::leaf(Expr::Number(Rational::new(sign, orders as i64)));
                let term = Parsed { expr: replace_indices(&product.expr, &index), ..product };
                term.scaled(weight, start)
            };
            let terms = (0..count).permutations(count).map(term).try_collect()?;
            product = Parsed::apply(Parsed::leaf(Symbol::PLUS), terms, start)?;
        }
        Ok(product)
    }
}

//! The sets of indices, and the dimension that their ranges give.

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::super::super::syntax_error;
use super::super::scanner::Scanner;
use super::super::{argument, nearby};
use crate::error::Result;
use crate::expr::{Expr, Symbol};
use crate::text::parse;

/// An index is known by its letter, so `a1` is of the set of `a#`.
#[derive(Default)]
pub struct Ranges<'a> {
    sets: FxHashMap<Symbol, &'a str>,
    of_letter: FxHashMap<Symbol, Expr>,
    of_set: FxHashMap<&'a str, Expr>,
    /// Two of the ranges that are surely those of indices.
    different: Vec<Expr>,
    /// The number of the indices of epsilon.
    pub of_epsilon: Option<Expr>,
    /// The coordinates and symbols, which as scripts mark a component.
    pub values: FxHashSet<Symbol>,
}

impl<'a> Ranges<'a> {
    pub fn add_index(&mut self, letter: Symbol, set: &'a str) {
        self.sets.insert(letter, set);
        if let Some(range) = self.of_letter.get(&letter).cloned() {
            self.add_range(letter, range, true);
        }
    }

    /// A lone `n::Integer(1..10)` need not be about an index, but one of a list is.
    pub fn add_range(&mut self, letter: Symbol, range: Expr, is_listed: bool) {
        let set = self.sets.get(&letter);
        if (is_listed || set.is_some())
            && self.different.len() < 2
            && !self.different.contains(&range)
        {
            self.different.push(range.clone());
        }
        self.of_set.extend(set.map(|&set| (set, range.clone())));
        self.of_letter.insert(letter, range);
    }

    /// The dimension of the expression `text`, which refers to expressions of the `inherited` ones.
    pub fn dimension(
        &self,
        text: &'a str,
        at: usize,
        mut dimensions: Vec<Expr>,
        scanner: &mut Scanner<'a>,
    ) -> Result<Option<Expr>> {
        let letters = script_letters(text, scanner);
        let mut sets = Vec::<&str>::new();
        for letter in &letters {
            let set = self.sets.get(letter);
            if set.is_none() && self.values.contains(letter) {
                return Err(syntax_error(
                    format!("`{letter}` marks a component, which is not read"),
                    at,
                )
                .with_help("write a power with `**`, and declare an index by `Indices`"));
            }
            match (self.of_letter.get(letter).or_else(|| self.of_set.get(set?)), set) {
                (Some(range), _) => dimensions.push(range.clone()),
                (None, None) => dimensions.extend_from_slice(&self.different),
                (None, Some(_)) => {}
            }
            sets.extend(set);
        }
        if !sets.iter().all_equal() {
            scanner.doubt(at, "these sets of indices are taken to be of one manifold");
        }
        if letters.is_empty() && dimensions.is_empty() && self.different.len() == 1 {
            dimensions.extend_from_slice(&self.different);
        }
        if !dimensions.iter().all_equal() {
            return Err(syntax_error("the indices here do not have one range", at)
                .with_help("Invar knows commuting tensors of one metric, on one manifold"));
        }
        Ok(dimensions.pop().or_else(|| self.of_epsilon.clone()))
    }
}

fn script_letters<'a>(text: &'a str, scanner: &mut Scanner<'a>) -> Vec<Symbol> {
    let mut letters = Vec::new();
    for (at, _) in text.match_indices(['_', '^']) {
        let mut rest = argument(nearby(&text[at + 1..])).map_or("", |(script, _)| script);
        while let Some(first) = rest.chars().next() {
            let letter = scanner.index_letter(rest);
            letters.extend(letter.map(|(letter, _)| letter));
            let skipped = first.len_utf8() + super::super::command(rest).len();
            rest = letter.map_or_else(|| &rest[skipped..], |(_, rest)| rest);
        }
    }
    letters.into_iter().unique().collect()
}

/// The number of values in `0..3` or `0..d-1`.
pub fn length(range: &str) -> Option<Expr> {
    let (first, last) = range.split_once("..")?;
    let first: i64 = first.trim().parse::<i32>().ok()?.into();
    let last = parse(last).ok()?;
    let (terms, mut offset) = (last.operands(Symbol::PLUS), 1 - first);
    let mut rest = Vec::new();
    for term in terms {
        match term.as_integer() {
            Some(number) => offset = offset.checked_add(number)?,
            None => rest.push(term.clone()),
        }
    }
    rest.extend((offset != 0).then(|| offset.into()));
    Some(Expr::sum(rest))
}

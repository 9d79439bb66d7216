//! The parser's state, and its movement through the text.

use rustc_hash::{FxHashMap, FxHashSet};

use super::build::too_deep;
use super::name::Identifier;
use super::short_names::ShortNames;
use super::trivia;
use crate::error::Result;
use crate::expr::{Expr, Symbol};
use crate::limits;
use crate::spelling::{Flags, Speller};

/// What the statement so far shows of its language. It decides what `f(x + y)` means.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Dialect {
    Wolfram,
    /// After `:=`, which both languages have.
    Either,
    Maple,
}

/// All that the reading of a term depends on, besides its position.
#[derive(Clone, Copy)]
pub struct ParserMode {
    pub dialect: Dialect,
    /// Whether the statements before have shown the text to be Wolfram's.
    pub is_wolfram: bool,
    /// Or to be Maple's.
    pub is_maple: bool,
    /// Within brackets, a line end is a space.
    pub bracketed: bool,
    pub nesting: usize,
    /// Whether plain tensors take the short way of `tensor.rs`.
    pub shortcuts: bool,
    /// Whether indices are written as in Maple's Physics package.
    pub is_physics: bool,
    /// Whether the text is a metric, in which `f(r)` is a call.
    pub is_metric: bool,
    /// The bytes that one thread takes of a long sum, if it may be shared out.
    pub share: Option<usize>,
    pub speller: Speller,
}

impl ParserMode {
    pub const START: Self = Self {
        dialect: Dialect::Wolfram,
        is_wolfram: false,
        is_maple: false,
        bracketed: false,
        nesting: 0,
        shortcuts: true,
        is_physics: false,
        is_metric: false,
        share: Some(1 << 17),
        speller: Speller(&Flags),
    };
}

pub struct Parser<'a> {
    pub text: &'a str,
    pub at: usize,
    pub context: ParserMode,
    /// The names met so far, by their spelling, which spares the interner's lock.
    pub names: FxHashMap<&'a str, Identifier>,
    /// The same for the short names in plain tensors.
    pub short_names: ShortNames,
    /// The factors of every unfinished product, so that each gets one allocation of exact size.
    pub factors: Vec<Expr>,
    /// The `f` of each `f(...)` that was read as a product.
    pub maybe_called: FxHashSet<Symbol>,
    /// Whether the text has shown something to carry out, such as an assignment.
    pub is_program: bool,
    /// The places of the patterns that no rule has taken yet.
    pub patterns: Vec<usize>,
    /// The place of the first `**` that may be Wolfram's non-commutative product.
    pub starred_power: Option<usize>,
}

impl<'a> Parser<'a> {
    pub fn new(text: &'a str, at: usize, context: ParserMode) -> Self {
        Self {
            text,
            at,
            context,
            names: FxHashMap::default(),
            short_names: ShortNames::default(),
            factors: Vec::new(),
            maybe_called: FxHashSet::default(),
            is_program: false,
            patterns: Vec::new(),
            starred_power: None,
        }
    }

    #[inline]
    pub fn rest(&self) -> &'a [u8] {
        &self.text.as_bytes()[self.at..]
    }

    /// Moves to the next token, which may be on a later line, and returns the text from there.
    #[inline]
    pub fn operand_ahead(&mut self) -> &'a [u8] {
        self.skip(true);
        self.rest()
    }

    /// Moves to the next token or to the end of the statement, and returns the text from there.
    #[inline]
    pub fn operator_ahead(&mut self) -> &'a [u8] {
        self.skip(self.context.bracketed);
        if self.rest().first().is_some_and(|&byte| trivia::is_line_end(byte)) {
            self.join_next_line();
        }
        self.rest()
    }

    #[inline]
    fn skip(&mut self, across_lines: bool) {
        if let [b' ', ..] = self.rest() {
            self.at += 1;
        }
        if let [..=b' ' | b'(' | b'#', ..] = self.rest() {
            self.at = trivia::skip(self.text, self.at, across_lines);
        }
    }

    /// Goes on to a line that can only continue this one. In Maple that includes `+` and `-`.
    fn join_next_line(&mut self) {
        let next = trivia::skip(self.text, self.at, true);
        match self.text.as_bytes().get(next) {
            Some(b'*' | b'/' | b'^') => self.at = next,
            Some(b'+' | b'-') if self.context.dialect != Dialect::Wolfram => self.at = next,
            _ => {}
        }
    }

    /// Takes `operator` if it comes next.
    pub fn eat(&mut self, operator: &str) -> bool {
        let found = self.operator_ahead().starts_with(operator.as_bytes());
        if found {
            self.at += operator.len();
        }
        found
    }

    /// Runs one level of the descent.
    pub fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if self.context.nesting >= limits::DEPTH {
            return Err(too_deep(self.at));
        }
        let outer = self.context;
        self.context.nesting += 1;
        let result = limits::with_stack(|| read(self));
        self.context = outer;
        result
    }
}

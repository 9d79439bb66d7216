//! The reader's state, and its movement over what only lays a formula out.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::super::build::too_deep;
use super::super::definitions::{allowance, too_much};
use super::super::{abridged, syntax_error, unexpected};
use super::brackets::IndexBrackets;
use super::evidence::Evidence;
use super::line_element::MetricNames;
use super::{argument, command, macros, nearby};
use crate::error::{Error, Result};
use crate::expr::{Expr, Symbol};
use crate::limits;
use crate::place::Offset;
use crate::text::preamble::Preamble;
use crate::text::{Doubt, Hints, Notation};

/// The doubts that are told of one statement.
pub const MOST_DOUBTS: usize = 12;

/// What lay between the last token and the next.
#[derive(Clone, Copy, Default)]
pub struct Gap {
    pub start: usize,
    end: usize,
    /// `\,` or the like
    pub spaced: bool,
    /// `\quad`
    pub wide: bool,
    /// `\!`
    pub tight: bool,
    /// `\\`
    pub row: bool,
    /// `&`
    pub aligned: bool,
    pub line_ends: usize,
}

pub struct Scanner<'a> {
    pub text: &'a str,
    pub at: usize,
    pub notation: Notation,
    /// Tests turn `short_way.rs` off, to compare.
    pub takes_short_ways: bool,
    pub hints: Hints,
    pub preamble: Arc<Preamble>,
    pub evidence: Evidence,
    pub metric_names: MetricNames,
    pub gap: Gap,
    /// The brackets and arguments that are open.
    pub depth: usize,
    nesting: usize,
    /// The factors of every unfinished product.
    pub factors: Vec<Expr>,
    pub brackets: IndexBrackets,
    pub doubts: Vec<Doubt>,
    /// The letters of the commands met so far.
    pub letters: FxHashMap<&'a str, Option<Symbol>>,
    /// Cadabra's names for the metric and its derivative, with the names that they stand for.
    pub aliases: FxHashMap<Symbol, Symbol>,
    /// The operators so far that have no operand, as in `(\Box - m^2)`.
    pub holes: usize,
    /// The partial derivatives of tensors so far, each of which must be part of a curl.
    pub partials: usize,
    /// The place and the indices of each `{}^*R_{abcd}` whose term is not finished.
    pub left_duals: Vec<(usize, Vec<Symbol>)>,
    /// Where the statement has its first `\int`, and the dimension of its measure.
    pub integral: Option<usize>,
    pub measure: Option<Expr>,
    /// Whether the last `\int` has had no measure yet.
    pub awaits_measure: bool,
    /// The bytes that expansions have added, were they written out.
    pub added: usize,
    /// Whether the text has had a `\delta` that varies.
    pub has_variation: bool,
    /// The end of the last `\delta(...)` that proved to be a function, as does any within it.
    pub end_of_dirac: usize,
    dummies: usize,
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a str, notation: Notation, hints: &Hints, evidence: Evidence) -> Self {
        Self {
            text,
            at: 0,
            notation,
            takes_short_ways: true,
            hints: hints.clone(),
            preamble: Arc::default(),
            evidence,
            metric_names: MetricNames::default(),
            gap: Gap { end: usize::MAX, ..Gap::default() },
            depth: 0,
            nesting: 0,
            factors: Vec::new(),
            brackets: IndexBrackets::default(),
            doubts: Vec::new(),
            letters: FxHashMap::default(),
            aliases: FxHashMap::default(),
            holes: 0,
            partials: 0,
            left_duals: Vec::new(),
            integral: None,
            measure: None,
            awaits_measure: false,
            added: 0,
            has_variation: false,
            end_of_dirac: 0,
            dummies: 0,
        }
    }

    #[inline]
    pub fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    /// Moves to the next token, and returns the text from there.
    #[inline]
    pub fn ahead(&mut self) -> &'a [u8] {
        if self.gap.end != self.at {
            self.skip();
        }
        &self.text.as_bytes()[self.at..]
    }

    fn skip(&mut self) {
        let mut gap = Gap { start: self.at, ..Gap::default() };
        loop {
            match self.text.as_bytes()[self.at..] {
                [b' ' | b'\t' | 0x0b | 0x0c | 0x1a, ..] | [b'\r', b'\n', ..] => {}
                [b'\\', b',', ..] => (gap.spaced, self.at) = (true, self.at + 1),
                [b'\n' | b'\r', ..] => gap.line_ends += 1,
                [b'&', ..] => gap.aligned = true,
                [b'{', b'}', ..] if !self.rest()[2..].trim_start().starts_with(['^', '_', '{']) => {
                    self.at += 1
                }
                [b'~', ..] => gap.spaced = true,
                [b'\\', ..] => match self.layout(&mut gap) {
                    Some(rest) => self.at = self.text.len() - rest - 1,
                    None => break,
                },
                _ => break,
            }
            self.at += 1;
        }
        self.gap = Gap { end: self.at, ..gap };
    }

    /// The length of the text after the command that comes next, if that has no meaning.
    fn layout(&self, gap: &mut Gap) -> Option<usize> {
        let name = command(self.rest());
        let rest = &self.rest()[1 + name.len()..];
        let after_argument = || {
            let near = nearby(rest.strip_prefix('*').unwrap_or(rest));
            let skipped = usize::from(rest.starts_with('*')) + near.len() - argument(near)?.1.len();
            Some(rest.len() - skipped)
        };
        match name {
            ";" | ":" | ">" | " " | "\t" | "\n" | "\r" | "thinspace" | "enspace" => {
                gap.spaced = true
            }
            "quad" | "qquad" => gap.wide = true,
            "!" => gap.tight = true,
            "\\" | "cr" => {
                gap.row = true;
                let rest = rest.strip_prefix('*').unwrap_or(rest);
                let skip = nearby(rest).strip_prefix('[').and_then(|skip| skip.split_once(']'));
                let is_length = |skip: &&str| {
                    let unit = skip.trim_start_matches(|c: char| "0123456789.-+ ".contains(c));
                    ["pt", "mm", "cm", "em", "ex", "in", r"\jot"].contains(&unit.trim())
                };
                let skip = skip.map(|(skip, _)| skip).filter(is_length);
                return Some(rest.len() - skip.map_or(0, |skip| skip.len() + 2));
            }
            "label" | "tag" | "vphantom" | "vspace" => return after_argument(),
            "hspace" | "phantom" | "hphantom" => {
                gap.spaced = true;
                return after_argument();
            }
            "left" | "right" | "big" | "Big" | "bigg" | "Bigg" | "bigl" | "bigr" | "Bigl"
            | "Bigr" | "biggl" | "biggr" | "Biggl" | "Biggr" => {
                return Some(rest.trim_start().strip_prefix('.').unwrap_or(rest).len());
            }
            "nonumber" | "notag" | "displaystyle" | "textstyle" | "limits" | "nolimits"
            | "allowbreak" | "displaybreak" | "relax" | "xspace" | "hfill" | "mathop" => {}
            _ => return None,
        }
        Some(rest.len())
    }

    /// Whether a line or a row ended before the next token, where that can end a statement.
    #[inline]
    pub fn is_broken(&self) -> bool {
        self.depth == 0
            && (self.gap.row || self.gap.line_ends > 0 && self.notation != Notation::Cadabra)
    }

    /// The name of the command that comes next, or nothing.
    pub fn command(&mut self) -> &'a str {
        self.ahead();
        command(self.rest())
    }

    /// Takes `token` if it comes next. A command must be whole.
    pub fn eat(&mut self, token: &str) -> bool {
        let found = self.ahead().first() == token.as_bytes().first()
            && self.rest().starts_with(token)
            && command(self.rest()) == command(token);
        self.at += if found { token.len() } else { 0 };
        found
    }

    /// Takes TeX's next argument as it is written.
    pub fn raw_argument(&mut self) -> Result<&'a str> {
        let near = nearby(self.rest());
        let (inside, rest) = argument(near).ok_or_else(|| self.unexpected())?;
        self.at += near.len() - rest.len();
        Ok(inside.trim())
    }

    /// Runs one level of the descent.
    pub fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if self.nesting >= limits::DEPTH {
            return Err(too_deep(self.at));
        }
        self.nesting += 1;
        let result = limits::with_stack(|| read(self));
        self.nesting -= 1;
        result
    }

    /// Counts bytes that an expansion adds.
    pub fn charge(&mut self, bytes: usize, at: usize) -> Result<()> {
        self.added = self.added.saturating_add(bytes);
        if self.added > allowance(self.text) { Err(too_much(self.text, at)) } else { Ok(()) }
    }

    /// An index that the text does not have: xTensor numbers none with a leading zero.
    pub fn dummy(&mut self) -> Symbol {
        self.dummies += 1;
        Symbol::new(&format!("a$0{}", self.dummies))
    }

    pub fn doubt(&mut self, at: usize, reading: impl Into<String>) {
        let reading = reading.into();
        if self.doubts.len() < MOST_DOUBTS && self.doubts.iter().all(|d| d.reading != reading) {
            self.doubts.push(Doubt { at: Offset::new(at), reading });
        }
    }

    /// The option that gives `name` this `role`, as its reader would type it.
    pub fn role_option(&self, name: impl std::fmt::Display, role: &str) -> String {
        self.hints.speller.option("role", &format!("{name}:{role}"))
    }

    /// The error for the token that comes next.
    #[cold]
    pub fn unexpected(&self) -> Error {
        let at = self.text.len() - self.rest().trim_start().len();
        let error = |message: &str| syntax_error(message, at);
        match (self.text[at..].chars().next(), command(&self.text[at..])) {
            (None, _) | (_, "par") => {
                let last = self.text[..at].trim_end().char_indices().next_back();
                syntax_error("the text ends before the expression does", last.map_or(0, |l| l.0))
                    .with_help("complete the expression, or remove its last operator")
            }
            (Some(char::REPLACEMENT_CHARACTER), _) => unexpected::undecoded(at, self.hints.speller),
            (Some('^' | '_'), _) => error("this script belongs to nothing")
                .with_help(r"scripts before a name are not read; write a dual with `\epsilon`"),
            (Some('|'), _) => {
                error("a norm is not read").with_help("write the contraction with its indices")
            }
            (Some(character), "") if character.is_control() => {
                error(&format!("unexpected character U+{:04X}", u32::from(character)))
            }
            (Some(character), "") => error(&format!("unexpected `{character}`")),
            (_, macros::UNEXPANDED) => error("this macro cannot be expanded").with_help(
                "it must have all its arguments, none of them delimited, and must not call itself",
            ),
            (_, super::layout::remarks::AFTER_COLUMNS) => {
                error("this row may continue any of the equations in the row before")
                    .with_help("give each equation rows of its own")
            }
            (_, "overset" | "underset" | "stackrel") => error("only a sign can be annotated")
                .with_help("give what is meant a name of its own"),
            (
                _,
                "order" | "dots" | "cdots" | "ldots" | "pm" | "mp" | "sum" | "prod" | "approx"
                | "sim",
            ) => error(&format!(r"`\{}` has no one value", command(&self.text[at..])))
                .with_help("write the terms out"),
            (
                _,
                "bar" | "tilde" | "hat" | "overline" | "widetilde" | "widehat" | "dot" | "ddot",
            ) => error("only a letter can have an accent")
                .with_help("Invar knows one connection, and no derivative by time"),
            (_, name @ ("text" | "mbox" | "begin" | "end" | "mathbf" | "boldsymbol" | "prime")) => {
                error(&format!(r"this `\{name}` is not read"))
                    .with_help("leave only letters, indices and arithmetic")
            }
            (_, "star" | "ast") => {
                error("a dual is not read").with_help(r"write it out with `\epsilon`")
            }
            (_, name) => error(&format!(r"`\{}` is not read here", abridged(name)))
                .with_help(r"if it is a macro, paste its `\newcommand` too"),
        }
    }
}

//! One script that holds indices, and the order of the indices of several.

use smallvec::SmallVec;

use super::scanner::Scanner;
use super::{argument, command, nearby};
use crate::expr::{Index, Symbol};
use crate::text::{Notation, characters, letters};

/// Widths are in eighteenths of a quad. A narrower space than this only sets indices apart.
const SLOT_SPACE: usize = 5;
const INDEX_WIDTH: usize = 9;

#[derive(Clone, Copy, PartialEq)]
pub enum Mark {
    Letter(Symbol),
    /// Its width, and whether it is a phantom or a dot, and so surely stands for an index.
    Space(usize, bool),
    /// A bracket, a bar, a semicolon or a comma.
    Sign(u8),
}

pub struct IndexRow {
    /// The place of its `^` or `_`.
    pub at: usize,
    pub lower: bool,
    /// Whether it surely starts after the script before it, as with `{}`.
    pub parted: bool,
    /// The number in `^{(1) a b}`.
    pub label: Option<i64>,
    pub marks: SmallVec<[Mark; 8]>,
}

impl IndexRow {
    pub fn letters(&self) -> impl Iterator<Item = Symbol> {
        self.marks
            .iter()
            .filter_map(|mark| if let Mark::Letter(name) = mark { Some(*name) } else { None })
    }

    pub fn has_only_letters(&self) -> bool {
        self.letters().count() == self.marks.len()
    }
}

/// An index in its place.
#[derive(Clone, Copy)]
pub struct Placed {
    pub index: Index,
    /// The `;` or `,` that makes it the index of a derivative.
    pub derivative: Option<u8>,
    /// The space before it.
    pub space: usize,
    pub is_surely_spaced: bool,
}

/// How well the text shows the order of the indices.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Staggering {
    Shown,
    /// Spaces of no certain width interleave two rows.
    Spaced,
    /// One row stands above another.
    Stacked,
}

/// The indices of two scripts that start at one place, from left to right.
pub fn interleave(first: &[Placed], second: &[Placed]) -> (Vec<Placed>, Staggering) {
    let is_indented = |row: &[Placed]| row.first().is_some_and(|first| first.space > 0);
    let (left, right) = if is_indented(first) { (second, first) } else { (first, second) };
    let runs = |row: &[Placed]| -> Vec<Vec<Placed>> {
        row.chunk_by(|_, next| next.space < SLOT_SPACE).map(<[Placed]>::to_vec).collect()
    };
    let (lefts, rights) = (runs(left), runs(right));
    if is_indented(left)
        || !is_indented(right)
        || !(rights.len()..=rights.len() + 1).contains(&lefts.len())
    {
        let mut all = [first, second].concat();
        all.sort_by_key(|placed| placed.derivative.is_some());
        return (all, Staggering::Stacked);
    }
    let mut inner = left.iter().skip(1).chain(right.iter().skip(1));
    let is_rough = inner.any(|placed| placed.space > 0 && !placed.is_surely_spaced);
    let all = itertools::interleave(lefts, rights).flatten().collect();
    (all, if is_rough { Staggering::Spaced } else { Staggering::Shown })
}

impl<'a> Scanner<'a> {
    /// Takes the script whose `^` or `_` comes next, if it can be a row of indices.
    pub fn row(&mut self, parted: bool) -> Option<IndexRow> {
        let mut row = IndexRow {
            at: self.at,
            lower: self.rest().starts_with('_'),
            parted,
            label: None,
            marks: SmallVec::new(),
        };
        let near = nearby(self.rest()[1..].trim_start_matches([' ', '\t']));
        let start = near.as_ptr() as usize - self.text.as_ptr() as usize;
        let rest = if near.starts_with('{') {
            let (mut inside, rest) = argument(near)?;
            if let Some((label, indices)) =
                inside.strip_prefix('(').and_then(|rest| rest.split_once(')'))
                && let Ok(label) = label.parse::<u32>()
                && !row.lower
            {
                (row.label, inside) = (Some(label.into()), indices);
            }
            let inside = super::dual::after_star(inside).filter(|_| !row.lower).unwrap_or(inside);
            self.marks(inside, &mut row.marks)?;
            rest
        } else if self.notation == Notation::Latex || near.starts_with('\\') {
            let (letter, rest) = self.index_letter(near)?;
            row.marks.push(Mark::Letter(letter));
            let mut next = rest.chars();
            if !near.starts_with('\\')
                && next.next().is_some_and(|c| c.is_lowercase())
                && !next.as_str().starts_with(['_', '^'])
            {
                self.doubt(self.at, "TeX takes one letter as this script; put several in braces");
            }
            rest
        } else {
            let (run, rest) = near.split_at(self.run_length(near, row.lower));
            self.marks(run, &mut row.marks)?;
            if let [Mark::Sign(b'('), .., Mark::Sign(b')')] = row.marks[..]
                && row.letters().count() > 1
            {
                self.doubt(self.at, "these brackets symmetrise; to group indices, use braces");
            }
            rest
        };
        let is_label =
            matches!(row.marks[..], [Mark::Sign(b'('), Mark::Letter(_), Mark::Sign(b')')]);
        let is_closer = matches!(row.marks[..], [Mark::Sign(b')' | b']')]);
        if is_label || row.letters().next().is_none() && !is_closer {
            return None;
        }
        self.at = start + near.len() - rest.len();
        Some(row)
    }

    /// The length of the indices with which plain text starts, as in `R_a[bcd]` and `R_ab;c`.
    fn run_length(&self, text: &str, lower: bool) -> usize {
        let mut open = self.brackets.open[usize::from(lower)].is_some();
        // The case changes within a label such as `Pl` or `AdS`.
        let word = &text[..text.bytes().take_while(u8::is_ascii_alphabetic).count()];
        let is_capitalised = matches!(word.as_bytes(), [b'A'..=b'Z', b'a'..=b'z', ..]);
        if lower && (is_capitalised || word == "dS") {
            return word.len();
        }
        let mut alphabet = None;
        for (at, character) in text.char_indices() {
            let after = &text[at + character.len_utf8()..];
            let word = after.trim_start_matches(|c: char| c.is_lowercase() || c == '|' || c == ';');
            let has_letters = word.len() < after.len();
            let belongs = match character {
                _ if character.is_alphabetic() => {
                    // The indices end where the alphabet changes, or at a field, as in `∇_μφ`.
                    let own = (character.is_lowercase(), character.is_ascii());
                    let is_field = at > 0 && letters::is_usual_field(&character.to_string());
                    *alphabet.get_or_insert(own) == own && !is_field
                }
                '(' | '[' => {
                    has_letters
                        && (word.starts_with([')', ']'])
                            || (lower || character == '[') && word.starts_with(' '))
                }
                ')' | ']' | '|' => open,
                ';' | ',' => has_letters && !word.starts_with(['_', '^']),
                _ => false,
            };
            if !belongs {
                return at;
            }
            open = matches!(character, '(' | '[') || open && !matches!(character, ')' | ']');
        }
        text.len()
    }

    /// `None` if `text` holds anything but indices and what lays them out.
    fn marks(&mut self, mut text: &'a str, marks: &mut SmallVec<[Mark; 8]>) -> Option<()> {
        let mut starts_word = true;
        while let Some(&first) = text.as_bytes().first() {
            if let Some((letter, rest)) = spelt_letter(text).filter(|_| starts_word) {
                marks.push(Mark::Letter(letter));
                text = rest;
                continue;
            }
            starts_word = !first.is_ascii_alphabetic();
            let name = command(text);
            let mut rest = text.get(1 + name.len()..).unwrap_or("");
            let space = |width| Some(Mark::Space(width, false));
            let mark = match (first, name) {
                (b' ' | b'\t' | b'\n' | b'\r' | b'}', _) | (_, "!" | "left" | "right") => None,
                (b'{', _) if !matches!(command(rest.trim_start()), "rm" | "cal" | "it") => None,
                (b'(' | b')' | b'[' | b']' | b'|' | b';' | b',', _) => Some(Mark::Sign(first)),
                (_, "vert" | "mid" | "lvert" | "rvert") => Some(Mark::Sign(b'|')),
                (b'~', _) | (_, " " | "\n" | "\r") => space(6),
                (_, "," | "thinspace") => space(3),
                (_, ":" | ">") => space(4),
                (_, ";") => space(5),
                (_, "enspace" | "quad" | "qquad") => space(2 * INDEX_WIDTH),
                (b'.', _) | (_, "cdot" | "bullet") => Some(Mark::Space(INDEX_WIDTH, true)),
                (_, "phantom" | "hphantom" | "hspace") => {
                    rest = argument(rest)?.1;
                    Some(Mark::Space(INDEX_WIDTH, name != "hspace"))
                }
                _ => {
                    let letter;
                    (letter, rest) = self.numbered_letter(text)?;
                    Some(Mark::Letter(letter))
                }
            };
            marks.extend(mark);
            text = rest;
        }
        Some(())
    }

    /// An index with its number and primes, as in `a_1` and `\mu'`.
    fn numbered_letter(&mut self, text: &'a str) -> Option<(Symbol, &'a str)> {
        let (letter, mut rest) = self.index_letter(text)?;
        let is_number = |text: &str| !text.is_empty() && text.bytes().all(|b| b.is_ascii_digit());
        let mut suffix = String::new();
        if let Some(script) = rest.trim_start().strip_prefix('_') {
            let number;
            (number, rest) = argument(script).filter(|(number, _)| is_number(number.trim()))?;
            suffix += number.trim();
        } else if self.notation == Notation::Cadabra {
            let number;
            (number, rest) = rest.split_at(rest.bytes().take_while(u8::is_ascii_digit).count());
            suffix += number;
        }
        while let Some(after) = rest.strip_prefix('\'') {
            (suffix, rest) = (suffix + "Prime", after);
        }
        Some((
            if suffix.is_empty() { letter } else { Symbol::new(&format!("{letter}{suffix}")) },
            rest,
        ))
    }
}

/// The Greek letter whose name starts `text`, if its whole word is such names, as `munu` is.
fn spelt_letter(text: &str) -> Option<(Symbol, &str)> {
    const NAMES: [&str; 11] =
        ["alpha", "beta", "gamma", "delta", "kappa", "lambda", "mu", "nu", "rho", "sigma", "tau"];
    let name = |text: &str| NAMES.into_iter().find(|name| text.starts_with(name));
    let first = name(text)?;
    let mut rest = text;
    while let Some(name) = name(rest) {
        rest = &rest[name.len()..];
    }
    let letter =
        characters::tex_letter(first).filter(|_| !rest.starts_with(char::is_alphabetic))?;
    Some((Symbol::new(&letter.to_string()), &text[first.len()..]))
}

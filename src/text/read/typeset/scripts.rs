//! All that is set above and below a name or a bracket.

use itertools::Itertools;

use super::super::build::Parsed;
use super::super::syntax_error;
use super::dual::{after_star, no_dual};
use super::evidence::Seen;
use super::rows::{self, IndexRow, Mark, Placed, Staggering};
use super::scanner::Scanner;
use super::suffix::unreadable_subscript;
use super::{argument, command, nearby};
use crate::error::Result;
use crate::expr::{Expr, Symbol};
use crate::text::{Notation, labels};

const INDICES_IN_EXPONENT: &str =
    "this is an exponent, though its letters are also indices; rename them";

#[derive(Default)]
pub struct Scripts {
    pub rows: Vec<IndexRow>,
    pub powers: Vec<Parsed>,
    /// A subscript that is part of the name, with its place, as it is written.
    pub suffix: Option<(usize, String)>,
    /// The items of `^{(1,0)}`.
    pub labels: Vec<Parsed>,
    pub primes: usize,
    /// Whether a star follows the name.
    pub is_starred: bool,
    /// Whether the rows are indices only by default, and so are weak evidence.
    pub is_guessed: bool,
}

impl Scanner<'_> {
    /// Takes the scripts that come next, and the `}` of the `groups` that opened before the name.
    pub fn scripts(&mut self, mut groups: usize) -> Result<Scripts> {
        let mut scripts = Scripts::default();
        let mut parted = false;
        loop {
            let next = self.ahead();
            let at = self.at;
            let has_indices = !scripts.rows.is_empty();
            match next {
                // The star of `F_{ab}\,{}^*F^{ab}` is the second factor's.
                [b'{', ..] if groups == 0 && self.star_before_name() => return Ok(scripts),
                [b'^', ..]
                    if groups == 0
                        && (self.gap.spaced || has_indices && self.gap.start < at)
                        && self.star_before_name() =>
                {
                    return Ok(scripts);
                }
                [b'}', ..] if groups > 0 => {
                    (groups, self.at) = (groups - 1, at + 1);
                    parted |= !scripts.rows.is_empty() || !scripts.powers.is_empty();
                    continue;
                }
                [b'{', b'}', ..] if self.rest()[2..].trim_start().starts_with(['^', '_', '{']) => {
                    (parted, self.at) = (true, at + 2);
                    continue;
                }
                [b'\'', ..] => (scripts.primes, self.at) = (scripts.primes + 1, at + 1),
                [b'*', b'*', ..] => {
                    self.at += 2;
                    scripts.powers.push(self.linear_exponent()?);
                }
                [b'^' | b'_', b'{', b'}', ..] => {
                    self.at += 3;
                    continue;
                }
                [b'^' | b'_', ..] => {
                    let parted = parted || self.gap.spaced || self.notation == Notation::Cadabra;
                    self.script(&mut scripts, parted)?;
                }
                _ if groups > 0 => return Err(self.unexpected()),
                _ => return Ok(scripts),
            }
            parted = false;
        }
    }

    fn script(&mut self, scripts: &mut Scripts, parted: bool) -> Result<()> {
        let at = self.at;
        let after = nearby(self.rest()[1..].trim_start());
        let inside = argument(after).map_or("", |(inside, _)| inside.trim());
        let is_upper = self.rest().starts_with('^');
        // Double braces mark an exponent that looks like indices.
        let is_marked = is_upper
            && scripts.rows.is_empty()
            && after.starts_with("{{")
            && argument(inside).is_some_and(|(_, rest)| rest.is_empty());
        if let Some(rest) = after_star(inside).filter(|_| is_upper) {
            return self.star(scripts, rest, parted);
        }
        // Some sources put all their indices in double braces.
        if let Some(row) = self.row(parted)
            && (!is_marked
                || row.letters().all(|letter| self.evidence.shows(letter, Seen::Index))
                    && !self.is_marked_exponent(&row))
        {
            if parted && !scripts.powers.is_empty() && self.notation != Notation::Cadabra {
                return Err(syntax_error("indices on a power may mean a product of matrices", at)
                    .with_help("write the product out"));
            }
            scripts.labels.extend(row.label.map(Parsed::leaf));
            scripts.rows.push(row);
            return Ok(());
        }
        self.at = at + 1;
        let is_label = after.starts_with('{')
            && inside.starts_with('(')
            && inside.find(')') == Some(inside.len() - 1)
            && !inside.contains(['+', '-', '/']);
        let is_word = is_upper && self.is_upright_label(after, !scripts.rows.is_empty());
        if !is_upper || is_word {
            let length = match self.notation {
                Notation::Latex => 0,
                _ => self.rest().bytes().take_while(u8::is_ascii_digit).count(),
            };
            if length == 0 && matches!(after.as_bytes(), [b'0'..=b'9', b'0'..=b'9', ..]) {
                self.doubt(
                    at,
                    "TeX lowers only the first of these digits; put the subscript in braces",
                );
            }
            if length > 0
                && self.rest()[length..].starts_with(|c: char| c.is_ascii_lowercase() || c == 'X')
            {
                self.doubt(
                    at,
                    "this subscript ends with its digits; put it in braces, or a space after it",
                );
            }
            let suffix = match length {
                0 if command(after).starts_with("math") || command(after).starts_with("text") => {
                    let font = self.raw_argument()?;
                    format!("{font}{{{}}}", self.raw_argument()?)
                }
                0 => self.raw_argument()?.into(),
                _ => {
                    self.at += length;
                    self.text[at + 1..self.at].into()
                }
            };
            if parted && !scripts.powers.is_empty() && self.notation != Notation::Cadabra {
                self.doubt(
                    at,
                    "this is a power of a name, and no component; write the subscript first",
                );
            }
            scripts.suffix = match scripts.suffix.take() {
                None if is_word || scripts.rows.is_empty() || !parted => Some((at, suffix)),
                Some((at, first)) if is_word || first.contains('\\') => {
                    Some((at, format!("{first},{suffix}")))
                }
                _ => return Err(unreadable_subscript(at)),
            };
        } else if let Some((primes, power)) = inside.rsplit_once(r"\prime")
            && primes.replace(r"\prime", "").trim().is_empty()
            && let power = power.replace(r"\,", "")
            && (power.trim().is_empty() || power.trim().parse::<u32>().is_ok())
        {
            scripts.primes += self.raw_argument()?.matches(r"\prime").count();
            scripts.powers.extend(power.trim().parse::<i64>().map(Parsed::leaf));
        } else if inside.len() > 1 && inside.starts_with('0') && !inside.starts_with("0.") {
            return Err(
                syntax_error("components are not read", at).with_help("indices are letters")
            );
        } else if parted
            && scripts.rows.is_empty()
            && scripts.powers.is_empty()
            && self.notation != Notation::Cadabra
        {
            self.at = at;
            return Err(self.unexpected());
        } else if is_label {
            self.eat("{");
            scripts.labels = self.bracketed()?.1;
            self.eat("}");
        } else if scripts.powers.is_empty() || parted {
            let power = self.exponent()?;
            let factors = power.expr.args_of(Symbol::TIMES).unwrap_or_default();
            if factors
                .iter()
                .filter_map(Expr::as_symbol)
                .any(|name| self.evidence.shows(name, Seen::Index))
                || inside.contains(r"\mu\nu")
            {
                self.doubt(at, INDICES_IN_EXPONENT);
            }
            scripts.powers.push(power);
        } else {
            return Err(syntax_error("a power of a power needs brackets", at));
        }
        Ok(())
    }

    /// Whether `^{{d}}` is an exponent though `d` is an index too.
    fn is_marked_exponent(&self, row: &IndexRow) -> bool {
        let before = &self.text[..row.at];
        let name = before.char_indices().next_back().map_or("", |(at, _)| &before[at..]);
        let is_vector = labels::is_usual_vector(name) || nearby(self.rest()).contains("_{{");
        !is_vector && row.letters().exactly_one().is_ok_and(|x| labels::is_like_exponent(x.name()))
    }

    /// Takes `^*`, or `^{*ab}`, in which `indices` follow the star.
    fn star(&mut self, scripts: &mut Scripts, indices: &str, parted: bool) -> Result<()> {
        let at = self.at;
        if std::mem::replace(&mut scripts.is_starred, true) {
            return Err(no_dual(at));
        }
        if indices.is_empty() {
            self.at += 1;
            return self.raw_argument().map(drop);
        }
        scripts.rows.push(self.row(parted).ok_or_else(|| no_dual(at))?);
        Ok(())
    }

    /// Reads a row again, as an exponent.
    pub fn row_as_exponent(&mut self, row: &IndexRow) -> Result<Parsed> {
        let (resume, gap) = (self.at, self.gap);
        self.at = row.at + 1;
        let exponent = self.exponent()?;
        self.ahead();
        let ends_early =
            self.at < resume && self.text[self.gap.start..].starts_with(char::is_alphabetic);
        if ends_early {
            return Err(syntax_error("put this exponent in braces", row.at));
        }
        (self.at, self.gap) = (resume, gap);
        Ok(exponent)
    }

    pub fn doubt_exponent(&mut self, row: &IndexRow) {
        if row.letters().all(|letter| self.evidence.is_index(letter)) {
            self.doubt(row.at, INDICES_IN_EXPONENT);
        }
    }

    /// The indices of `rows` from left to right. All after a semicolon are those of derivatives.
    pub fn indices(&mut self, rows: &[IndexRow]) -> Result<(Vec<Placed>, Staggering)> {
        let (mut all, mut worst) = (Vec::<Placed>::new(), Staggering::Shown);
        for stack in rows.chunk_by(|row, next| !next.parted && row.lower != next.lower) {
            let placed: Vec<_> = stack.iter().map(|row| self.brackets.place(row)).try_collect()?;
            let (indices, staggering) = match &placed[..] {
                [first, second] => rows::interleave(first, second),
                _ => (placed.concat(), Staggering::Shown),
            };
            all.extend(indices);
            worst = if staggering > worst { staggering } else { worst };
        }
        for position in 1..all.len() {
            all[position].derivative = all[position].derivative.or(all[position - 1].derivative);
        }
        Ok((all, worst))
    }

    /// Takes a `!` after `node`, if one comes next.
    pub fn factorial(&mut self, node: Parsed, start: usize) -> Result<Parsed> {
        match self.ahead() {
            [b'!', b'!', ..] => Err(syntax_error("a double factorial is not read", self.at)),
            [b'!', b'=', ..] => Ok(node),
            [b'!', ..] => {
                self.at += 1;
                match node.expr.as_integer() {
                    Some(n @ 0..=20) => Ok(Parsed::leaf((1..=n).product::<i64>())),
                    _ => Parsed::named("Factorial", vec![node], start),
                }
            }
            _ => Ok(node),
        }
    }

    /// A bracket, a fraction or a number takes a power, or derivatives after a semicolon.
    pub fn scripts_on(&mut self, mut node: Parsed, start: usize) -> Result<Parsed> {
        node = self.factorial(node, start)?;
        if !matches!(self.ahead(), [b'^' | b'_' | b'\'' | b'{' | b'*', ..]) {
            return Ok(node);
        }
        let mut scripts = self.scripts(0)?;
        if let [row] = &scripts.rows[..]
            && !row.lower
            && !row.marks.iter().any(|mark| matches!(mark, Mark::Sign(b';' | b',')))
        {
            self.doubt_exponent(row);
            scripts.powers.push(self.row_as_exponent(row)?);
            scripts.rows.clear();
        }
        let (indices, staggering) = self.indices(&scripts.rows)?;
        if indices.iter().any(|placed| placed.derivative.is_none())
            || staggering == Staggering::Stacked
            || !indices.is_empty() && !scripts.powers.is_empty()
            || scripts.suffix.is_some()
            || scripts.is_starred
            || scripts.primes + scripts.labels.len() > 0
        {
            return Err(syntax_error("the scripts on this factor cannot be read", start)
                .with_help("a bracket takes a power, or derivatives after a `;`"));
        }
        scripts
            .rows
            .iter()
            .flat_map(IndexRow::letters)
            .for_each(|name| self.evidence.note(name, Seen::Index));
        node = self.postfix_derivatives(node, &indices, start)?;
        scripts.powers.into_iter().try_fold(node, |node, power| node.power(power, start))
    }
}

//! Parts the formulas that share a row, and skips the remarks beside them.

use std::ops::Range;

use super::super::Respelt;
use super::items::{ItemClass, PrintedRow, RowItem, rows};
use super::{Braced, is_among};
use crate::text::Doubt;

/// What stands before a row that may continue any of several columns. The grammar reports it.
pub const AFTER_COLUMNS: &str = "aftercolumns";

/// Words that only join two formulas.
const LINKS: &str = "and or where with so hence thus therefore then ie while";
/// Words after which the rest of the row is no formula, but says when one holds.
const CONDITIONS: &str = "for all if in on at when whenever unless as since by using given \
    provided assuming";

const END: &str = r" \par ";

struct Parter<'a, 'd> {
    text: &'a str,
    respelt: Respelt,
    doubts: &'d mut Vec<Doubt>,
    /// What the formula that is open ends with, and whether it has a relation.
    last: Option<ItemClass>,
    is_equation: bool,
    /// Whether `&` parted the last row into several formulas.
    has_columns: bool,
}

pub fn strip(text: &str, doubts: &mut Vec<Doubt>) -> Option<Respelt> {
    // A long sum, with at most a label before it, is not searched.
    let signs = ["quad", r"\text", "box", r"\equiv", "arrow", r"\impl", r"\iff", r"\forall", "=:"];
    let (has_tab, equalities) = (text.contains('&'), text.matches('=').take(2).count());
    let has_sign = signs.iter().chain(&["&&", r"\therefore"]).any(|sign| text.contains(sign));
    (has_sign || equalities + usize::from(has_tab) > 1).then_some(())?;
    let respelt = Respelt::default();
    let mut parter =
        Parter { text, respelt, doubts, last: None, is_equation: false, has_columns: false };
    let rows = rows(&Braced::new(text));
    for (number, row) in rows.iter().enumerate() {
        parter.row(row, rows.get(number + 1));
    }
    parter.respelt.finish(text)
}

impl<'a> Parter<'a, '_> {
    fn spelling(&self, item: &RowItem) -> &'a str {
        &self.text[item.range.clone()]
    }

    /// Ends the formula, in place of `range`.
    fn end(&mut self, range: Range<usize>) {
        self.respelt.replace(self.text, range, END);
        (self.last, self.is_equation) = (None, false);
    }

    fn skip(&mut self, range: Range<usize>) {
        self.doubts.push(Doubt::new(range.start, "this remark was skipped"));
        self.respelt.replace(self.text, range, " ");
    }

    fn row(&mut self, PrintedRow { items, is_first }: &PrintedRow, next_row: Option<&PrintedRow>) {
        if *is_first {
            (self.last, self.is_equation, self.has_columns) = (None, false, false);
        }
        let follows_columns = std::mem::take(&mut self.has_columns);
        // For each item, the next relation before any punctuation.
        let mut relations = vec![None; items.len() + 1];
        for (number, item) in items.iter().enumerate().rev() {
            relations[number] = match item.class {
                ItemClass::Relation => Some(number),
                ItemClass::Punctuation | ItemClass::Implication => None,
                _ => relations[number + 1],
            };
        }
        let (mut number, mut tabs) = (0, 0);
        while let Some(item) = items.get(number) {
            let (rest, at) = (&items[number + 1..], item.range.start);
            tabs += item.tabs;
            if let Some(taken) = self.remark(item, rest, number == 0) {
                number += taken;
                continue;
            }
            let is_minus = self.spelling(item) == "-";
            let starts_factor = matches!(item.class, ItemClass::Operand | ItemClass::Words);
            let relation = relations[number];
            let is_aligned =
                relation.is_some_and(|at| items[at..].iter().take(2).any(|i| i.tabs > 0));
            let starts_column = item.tabs > 1 || item.tabs == 1 && tabs % 2 == 0;
            let may_part =
                self.last == Some(ItemClass::Operand) && self.is_equation && relation.is_some();
            if number == 0 {
                let is_new = is_minus && item.tabs == 0 && is_aligned;
                if follows_columns && !starts_factor && !is_new {
                    self.respelt.replace(self.text, at..at, &format!(r"\{AFTER_COLUMNS} "));
                } else if may_part && is_new {
                    self.end(at..at);
                } else if may_part && is_minus && item.tabs == 0 && !item.is_wide {
                    self.doubt_minus(at);
                }
            } else if may_part && starts_factor && (item.is_wide || starts_column)
                || may_part && is_minus && starts_column && is_aligned
            {
                self.end(at..at);
            } else if may_part && is_minus && (item.is_wide || starts_column) {
                self.doubt_minus(at);
            } else if self.last == Some(ItemClass::Operand) && starts_factor && starts_column {
                self.doubts.push(Doubt::new(at, "the two sides of this `&` are multiplied"));
            }
            self.has_columns |= number > 0 && item.tabs > 0 && self.last.is_none();
            match item.class {
                // With no equation before it, the arrow is that of a rule.
                ItemClass::Implication
                    if !self.is_equation && is_among(self.spelling(item), r"\to \rightarrow") =>
                {
                    self.last = Some(ItemClass::Operator)
                }
                ItemClass::Implication => self.end(item.range.clone()),
                ItemClass::Punctuation => (self.last, self.is_equation) = (None, false),
                ItemClass::Words => self.last = Some(ItemClass::Operand),
                class => {
                    if self.is_idle_relation(item, rest, next_row, &items[..number]) {
                        self.respelt.replace(self.text, item.range.clone(), " ");
                    }
                    self.is_equation |= class == ItemClass::Relation;
                    self.last = Some(class);
                }
            }
            number += 1;
        }
    }

    fn doubt_minus(&mut self, at: usize) {
        let reading = "this minus continues the equation; to start another, put a comma before it";
        self.doubts.push(Doubt::new(at, reading));
    }

    /// The colon of `=:`, or an `=` that ends a row and starts the next as well.
    fn is_idle_relation(
        &self,
        item: &RowItem,
        rest: &[RowItem],
        next: Option<&PrintedRow>,
        before: &[RowItem],
    ) -> bool {
        let is_equals =
            |item: Option<&RowItem>| item.is_some_and(|item| self.spelling(item) == "=");
        match self.spelling(item) {
            ":" => is_equals(before.last()),
            "=" => rest.is_empty() && is_equals(next.and_then(|row| row.items.first())),
            _ => false,
        }
    }

    /// Takes the remark that starts with `item`, and returns the number of its items.
    fn remark(&mut self, item: &RowItem, rest: &[RowItem], starts_row: bool) -> Option<usize> {
        matches!(self.last, None | Some(ItemClass::Operand)).then_some(())?;
        let (spelling, next) = (self.spelling(item), rest.first());
        let is_apart = item.is_wide || item.tabs > 0 && !starts_row;
        let is_last =
            next.is_none_or(|next| next.class == ItemClass::Punctuation && rest.len() == 1);
        let mut skips_row =
            spelling == r"\forall" || is_apart && !starts_row && self.is_range(item, rest);
        if item.class == ItemClass::Words {
            let inside = spelling.split_once(['{', ' ']).map_or("", |(_, inside)| inside);
            let inside = inside.trim_start_matches(r"\rm").replace('.', "").to_lowercase();
            let words: Vec<_> =
                inside.split(|c: char| !c.is_alphanumeric()).filter(|w| !w.is_empty()).collect();
            let is_link = matches!(words[..], [word] if is_among(word, LINKS));
            let is_condition =
                words.first().into_iter().chain(words.last()).any(|w| is_among(w, CONDITIONS));
            // Names such as `\mathrm{e}` and `\text{Vol}` are set in the same way.
            let is_text = !spelling.starts_with(r"\mathrm") && !spelling.starts_with('{');
            let is_spaced = is_text || is_apart || inside.contains([' ', '~']);
            let is_heading = self.last.is_none() && next.is_some_and(|next| next.is_wide);
            let is_prose = is_text
                && (inside.contains([':', '('])
                    || words.len() > 1 && (is_apart || self.last.is_none() && !is_last)
                    || is_heading && next.is_some_and(|next| next.class != ItemClass::Relation)
                    || is_apart && is_last && !starts_row);
            if is_link && is_spaced {
                self.end(item.range.clone());
                return Some(1);
            }
            (is_prose || is_condition && is_spaced).then_some(())?;
            skips_row = is_condition && !(starts_row && self.last.is_none());
        } else if !skips_row {
            (is_apart && !starts_row && is_last && is_aside(spelling)).then_some(())?;
        }
        if skips_row {
            self.skip(item.range.start..rest.last().unwrap_or(item).range.end);
            return Some(1 + rest.len());
        }
        self.skip(item.range.clone());
        if next.is_some_and(|next| matches!(next.class, ItemClass::Operand | ItemClass::Words)) {
            self.end(item.range.end..item.range.end);
        }
        Some(1)
    }

    /// Whether the items are like `\mu = 0, 1, 2, 3` or `i = 1, \dots, n`.
    fn is_range(&self, item: &RowItem, rest: &[RowItem]) -> bool {
        let [equals, first, comma, second, more @ ..] = rest else { return false };
        let is_number = |item| self.spelling(item).starts_with(|c: char| c.is_ascii_digit());
        item.class == ItemClass::Operand
            && (self.spelling(equals), self.spelling(comma)) == ("=", ",")
            && is_number(first)
            && (is_number(second) || self.spelling(second).ends_with("dots"))
            && more.first().is_none_or(|next| next.class == ItemClass::Punctuation)
    }
}

/// Whether a bracket is no factor, as `(d = 4)`, `(\text{vacuum})`, `(3.1)` and `(*)` are not.
fn is_aside(bracket: &str) -> bool {
    let signs = ["=", "<", ">", r"\text", r"\mbox", r"\neq", r"\leq", r"\geq", r"\forall", "ref{"];
    let Some(inside) = bracket.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')) else {
        return false;
    };
    signs.iter().any(|sign| inside.contains(sign))
        || is_among(inside.trim(), r"* ** \ast \star \dagger")
        || inside.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.')
}

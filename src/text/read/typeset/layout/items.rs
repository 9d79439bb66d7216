//! The rows of a text, as what stands outside all brackets.

use std::ops::Range;

use super::super::{command, nearby};
use super::{Braced, bracket_step, is_among, is_relation, token};

#[derive(Clone, Copy, PartialEq)]
pub enum ItemClass {
    /// A part of a factor, or a whole bracket.
    Operand,
    Relation,
    /// A sign of arithmetic.
    Operator,
    Punctuation,
    /// `\text{...}`
    Words,
    /// `\Rightarrow`, or a `\to` after a wide space.
    Implication,
}

pub struct RowItem {
    pub class: ItemClass,
    pub range: Range<usize>,
    /// Whether `\quad`, or several smaller spaces, stand before it.
    pub is_wide: bool,
    /// The number of `&` just before it.
    pub tabs: usize,
}

pub struct PrintedRow {
    pub items: Vec<RowItem>,
    /// Whether the formula before it has surely ended.
    pub is_first: bool,
}

/// In eighteenths of a quad: two of `\;`.
const WIDE: usize = 10;

const IDLE: &str = "left right big Big bigg Bigg bigl bigr Bigl Bigr biggl biggr Biggl Biggr \
    nonumber notag displaystyle textstyle mathop !";
const IMPLICATIONS: &str = "Rightarrow Longrightarrow implies iff Leftrightarrow \
    Longleftrightarrow therefore leadsto";

pub fn rows(braced: &Braced) -> Vec<PrintedRow> {
    let text = braced.text;
    let (mut rows, mut row) = (Vec::new(), PrintedRow { items: Vec::new(), is_first: true });
    let (mut at, mut depth, mut width, mut tabs) = (0, 0, 0, 0);
    while let Some(mut range) = braced.argument(at).or_else(|| token(text, at)) {
        let (part, name) = (&text[range.clone()], command(&text[range.clone()]));
        let has_line_end = text[at..range.start].contains(['\n', '\r']);
        if name == "par" || depth == 0 && (has_line_end || matches!(name, "\\" | "cr")) {
            let is_first = name == "par" || row.is_first && row.items.is_empty();
            rows.push(std::mem::replace(&mut row, PrintedRow { items: Vec::new(), is_first }));
            (depth, width, tabs) = (0, 0, 0);
        }
        let (end, rest) = (range.end, nearby(&text[range.end..]));
        let with_argument = || braced.argument(end).map_or(end, |argument| argument.end);
        at = end;
        let class = match (part, name) {
            (_, "\\") if rest.starts_with('[') && rest[1..].starts_with(is_in_length) => {
                at += rest.find(']').map_or(0, |close| close + 1);
                continue;
            }
            (_, "label" | "tag" | "vphantom" | "phantom" | "hphantom" | "vspace" | "hspace") => {
                width += if name == "hspace" && !rest.starts_with("{-") { WIDE } else { 0 };
                at = with_argument();
                continue;
            }
            (_, "left" | "right") if rest.starts_with('.') => {
                at += 1;
                continue;
            }
            _ if part == "&" || space_width(part) > 0 => {
                (width, tabs) = (width + space_width(part), tabs + usize::from(part == "&"));
                continue;
            }
            ("{}", _) | (_, "par" | "\\" | "cr") => continue,
            _ if is_among(name, IDLE) => continue,
            ("^" | "_", _) => {
                let is_font = |name: &str| name.starts_with("text") || name.starts_with("math");
                at = with_argument();
                if is_font(command(text[end..].trim_start())) {
                    at = braced.argument(at).map_or(at, |argument| argument.end);
                }
                ItemClass::Operand
            }
            _ if is_relation(part) || part == ":" => ItemClass::Relation,
            ("+" | "-" | "*" | "/", _) | (_, "times" | "cdot" | "pm" | "mp") => ItemClass::Operator,
            (".", _) if rest.starts_with(|c: char| c.is_ascii_digit()) => ItemClass::Operand,
            ("," | ";" | ".", _) => ItemClass::Punctuation,
            (_, "text" | "textrm" | "textit" | "textnormal" | "textup" | "mbox" | "hbox")
            | (_, "mathrm" | "textbf" | "emph") => {
                at = with_argument();
                ItemClass::Words
            }
            _ if part.starts_with(r"{\rm ") => ItemClass::Words,
            _ if is_among(name, IMPLICATIONS) => ItemClass::Implication,
            (_, "to" | "rightarrow" | "longrightarrow") if width >= WIDE => ItemClass::Implication,
            (_, "to" | "rightarrow") => ItemClass::Operator,
            _ => ItemClass::Operand,
        };
        range.end = at;
        let is_script = matches!(part, "^" | "_");
        match row.items.last_mut() {
            Some(last) if depth > 0 || is_script => {
                (last.class, last.range.end) = (ItemClass::Operand, at)
            }
            _ => row.items.push(RowItem { class, range, is_wide: width >= WIDE, tabs }),
        }
        (depth, width, tabs) = ((depth + bracket_step(part)).max(0), 0, 0);
    }
    rows.push(row);
    rows.retain(|row| !row.items.is_empty());
    rows
}

fn is_in_length(character: char) -> bool {
    character.is_ascii_digit() || matches!(character, '.' | '-')
}

fn space_width(token: &str) -> usize {
    match (token, command(token)) {
        (_, ",") => 3,
        (_, ":" | ">" | ";") => 5,
        ("~", _) | (_, " " | "\n" | "enspace") => 6,
        (_, "quad" | "qquad" | "hfill") => WIDE,
        _ => 0,
    }
}

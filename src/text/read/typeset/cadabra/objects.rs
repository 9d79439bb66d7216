//! The two sides of `A_{a b}::Symmetric(...)`.

use itertools::Itertools;

use super::super::scanner::Scanner;
use super::super::{argument, command};
use crate::expr::Symbol;

/// What is given a property.
pub struct Object<'a> {
    pub name: Symbol,
    /// The number of its indices. `None` for `A{#}`, which has any.
    pub rank: Option<usize>,
    /// The `R_{a b c d}` of `\nabla_{e}{R_{a b c d}}`.
    pub operand: Option<&'a str>,
}

/// The parts of `text` between the commas that are outside brackets.
pub fn items(text: &str) -> impl Iterator<Item = &str> {
    let mut depth = 0;
    let parts = text.split(move |character| {
        depth +=
            i32::from(matches!(character, '(' | '{')) - i32::from(matches!(character, ')' | '}'));
        character == ',' && depth == 0
    });
    parts.map(str::trim).filter(|part| !part.is_empty())
}

/// The items of `{a, b}`, or else `text` alone.
pub fn list(text: &str) -> impl Iterator<Item = &str> {
    let whole = argument(text).filter(|(_, rest)| rest.trim().is_empty());
    items(whole.filter(|_| text.trim_start().starts_with('{')).map_or(text, |(inside, _)| inside))
}

/// The commands and words of `text`, each with its place.
pub fn words(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let mut end = 0;
    text.char_indices().filter_map(move |(at, first)| {
        (at >= end && (first == '\\' || first.is_alphabetic())).then_some(())?;
        let rest = &text[at..];
        end = at
            + match first {
                '\\' => 1 + command(rest).len(),
                _ if !first.is_ascii() => first.len_utf8(),
                _ => rest.bytes().take_while(u8::is_ascii_alphabetic).count(),
            };
        Some((at, &text[at..end]))
    })
}

impl<'a> Scanner<'a> {
    /// Reads `written`, which is a part of the text. `None` if it is a pattern that we do not follow.
    pub(super) fn object(&mut self, written: &'a str) -> Option<Object<'a>> {
        let start = written.as_ptr() as usize - self.text.as_ptr() as usize;
        let (name, mut rest) = match command(written) {
            name @ ("nabla" | "partial") => (Symbol::new(name), &written[1 + name.len()..]),
            _ => {
                self.at = start;
                let aliases = std::mem::take(&mut self.aliases);
                let base = self.base();
                self.aliases = aliases;
                (base.ok()??.symbol(), written.get(self.at - start..)?)
            }
        };
        let (mut indices, mut is_any, mut operand) = (Vec::new(), false, None);
        while let Some(first) = rest.trim_start().chars().next() {
            rest = rest.trim_start();
            let inside;
            (inside, rest) = match first {
                '_' | '^' => argument(&rest[1..])?,
                '(' => (rest[1..].strip_suffix(')')?, ""),
                _ => argument(rest)?,
            };
            match first {
                // `A#` stands for `A1`, `A2` and so on.
                '#' => return None,
                _ if inside.trim() == "#" => is_any = true,
                '_' | '^' => indices.extend(slots(inside)?),
                '{' | '(' if inside.is_empty() => {}
                '{' | '(' => operand = Some(inside.trim()),
                _ if first.is_ascii_digit() => {}
                _ => return None,
            }
        }
        let rank = Some(indices.len()).filter(|_| !is_any);
        indices.iter().all_unique().then_some(Object { name, rank, operand })
    }
}

/// The indices of a script, as they are written. A number is an index only as in `a_{1}` or `a1`.
fn slots(mut script: &str) -> Option<Vec<&str>> {
    let mut slots = Vec::new();
    if script.trim().bytes().all(|byte| byte.is_ascii_digit()) {
        return Some(slots);
    }
    while !script.trim().is_empty() {
        script = script.trim_start();
        let rest = super::super::names::after_name(script)?;
        let rest = match rest.strip_prefix('_') {
            Some(number) => argument(number)?.1,
            None => rest.trim_start_matches(|c: char| c.is_ascii_digit() || "?'".contains(c)),
        };
        slots.push(&script[..script.len() - rest.len()]);
        script = rest;
    }
    Some(slots)
}

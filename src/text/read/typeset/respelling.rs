//! Text with some parts replaced, and the TeX spelling of Unicode.

use std::ops::Range;

use unicode_normalization::UnicodeNormalization;

use super::super::source::is_garbled;
use super::super::trivia::LINE_ENDS;
use super::layout::{decorations, remarks};
use super::{environments, macros};
use crate::place::Offset;
use crate::text::{Doubt, Notation, characters};

#[derive(Default)]
pub struct Respelt {
    pub text: String,
    /// The place of each replacement here, and of what it replaced.
    changes: Vec<(Range<usize>, Range<usize>)>,
}

impl Respelt {
    /// Replacements must come in order.
    pub(super) fn replace(&mut self, original: &str, range: Range<usize>, spelling: &str) {
        self.copy(original, range.start);
        self.changes.push((self.text.len()..self.text.len() + spelling.len(), range));
        self.text += spelling;
    }

    fn copy(&mut self, original: &str, end: usize) {
        self.text += &original[self.changes.last().map_or(0, |(_, old)| old.end)..end];
    }

    /// `None` if nothing was replaced.
    pub(super) fn finish(mut self, original: &str) -> Option<Self> {
        self.changes.last()?;
        self.copy(original, original.len());
        Some(self)
    }

    /// Where the byte `at` of the original now is. `None` if it was replaced with what stood before it.
    fn moved(&self, at: usize) -> Option<usize> {
        let after = self.changes.partition_point(|(_, old)| old.start < at);
        match after.checked_sub(1).map(|last| &self.changes[last]) {
            Some((new, old)) => Some(new.end + at.checked_sub(old.end)?),
            None => Some(at),
        }
    }

    /// The part of the original that `span` came from.
    pub fn original(&self, span: Range<usize>) -> Range<usize> {
        let byte = |at: usize| match self.changes.partition_point(|(new, _)| new.start <= at) {
            0 => at..at + 1,
            after => match &self.changes[after - 1] {
                (new, old) if at < new.end => old.clone(),
                (new, old) => old.end + at - new.end..old.end + at - new.end + 1,
            },
        };
        let start = byte(span.start).start;
        start..if span.is_empty() { start } else { byte(span.end - 1).end }
    }
}

/// The stages of respelling in turn, and their doubts, whose places are in the last of them.
pub fn respell(text: &str, notation: Notation, is_metric: bool) -> (Vec<Respelt>, Vec<Doubt>) {
    type Stage = fn(&str, &mut Vec<Doubt>) -> Option<Respelt>;
    let matrices: Stage =
        if is_metric { |text, _| super::matrices::respelt(text) } else { |_, _| None };
    let all: [Stage; 5] = [
        |text, _| macros::expand(text),
        decorations::strip,
        matrices,
        environments::strip,
        remarks::strip,
    ];
    let (mut stages, mut doubts) = (Vec::from_iter(characters(text, notation)), Vec::new());
    for stage in &all[..if notation == Notation::Latex { 5 } else { 2 }] {
        if let Some(respelt) = stage(stages.last().map_or(text, |last| &last.text), &mut doubts) {
            doubts.retain_mut(|doubt| {
                let at = doubt.at.get().and_then(|at| respelt.moved(at));
                at.map(|at| doubt.at = Offset::new(at)).is_some()
            });
            stages.push(respelt);
        }
    }
    (stages, doubts)
}

const SYMBOLS: [(&str, &str); 14] = [
    ("£", r"\pounds "),
    ("∇", r"\nabla "),
    ("□◻☐⬜⧠", r"\Box "),
    ("∂", r"\partial "),
    ("√", r"\sqrt "),
    ("∫", r"\int "),
    ("∞", r"\infty "),
    ("ⅈ", r"\mathrm{i}"),
    ("ⅇ", r"\mathrm{e}"),
    ("≡", "="),
    ("≔≜≝", ":="),
    ("≕", "="),
    ("⇒⟹", r"\implies "),
    ("’", "'"),
];

/// Drops comments, and spells in TeX the characters that are not letters.
fn characters(text: &str, notation: Notation) -> Option<Respelt> {
    let comment = if notation == Notation::Latex { '%' } else { '#' };
    if text.is_ascii() && !text.contains(comment) {
        return None;
    }
    let (mut respelt, mut at) = (Respelt::default(), 0);
    while let Some(character) = text[at..].chars().next() {
        let mut end = at + character.len_utf8();
        let spelling = match character {
            '\\' if text[end..].starts_with(['\\', comment]) => {
                end += 1;
                None
            }
            // Cadabra's `#` also stands for any indices, as in `\nabla{#}` and `{a#}`.
            '#' if text[..at]
                .ends_with(|c: char| !c.is_whitespace() && !";.\u{feff}".contains(c))
                || text[end..].trim_start_matches(' ').starts_with('}') =>
            {
                None
            }
            _ if character == comment => {
                end = text[at..].find(LINE_ENDS).map_or(text.len(), |length| at + length);
                // A line that is only a comment is no blank line.
                if text[..at].trim_end_matches([' ', '\t']).ends_with(LINE_ENDS) {
                    let line_end = text[end..].chars().next().map_or(0, char::len_utf8);
                    end += line_end + usize::from(text[end..].starts_with("\r\n"));
                }
                Some(String::new())
            }
            _ if character.is_ascii() => None,
            _ if is_garbled(character, &text[end..]) => Some("\u{fffd}".into()),
            _ if script(character).is_some() => {
                let mark = script(character);
                end += text[end..].find(|c| script(c) != mark).unwrap_or(text.len() - end);
                let run: String = text[at..end].nfkc().collect();
                Some(format!("{}{{{}}}", mark.unwrap_or('^'), run.replace('−', "-")))
            }
            _ => spelling(character),
        };
        if let Some(spelling) = spelling {
            respelt.replace(text, at..end, &spelling);
        }
        at = end;
    }
    respelt.finish(text)
}

/// The TeX mark for a raised or lowered character.
fn script(character: char) -> Option<char> {
    match character {
        'ᵢ'..='ᵪ' | '₀'..='ₜ' | 'ⱼ' => Some('_'),
        '¹' | '²' | '³' | 'ʰ'..='ʸ' | 'ˡ'..='ˣ' | 'ᴬ'..='ᵡ' | 'ᶜ' | 'ᶠ' | 'ᶻ' | '⁰'..='ⁿ' => {
            Some('^')
        }
        _ => None,
    }
}

fn spelling(character: char) -> Option<String> {
    let symbol = SYMBOLS.iter().find(|(symbols, _)| symbols.contains(character));
    if let Some(spelling) = symbol.map(|symbol| symbol.1).or(characters::plain_spelling(character))
    {
        return Some(spelling.into());
    }
    let plain: String = [character].into_iter().nfkc().collect();
    match character {
        '¼'..='¾' | '⅐'..='⅞' => Some(format!(r"\frac{{{}}}", plain.replace('⁄', "}{"))),
        // Full-width characters, and the italics that a PDF gives for ordinary letters.
        '！'..='～' | '𝐴'..='𝑧' | 'ℎ' | '𝛢'..='𝜔' => {
            Some(plain.replace('∇', r"\nabla "))
        }
        '𝜕' => Some(r"\partial ".into()),
        '𝜖' => Some("ϵ".into()),
        '𝜙' => Some("ϕ".into()),
        _ => None,
    }
}

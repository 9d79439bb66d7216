//! Text as it was saved or pasted, and its plain spelling.

use std::borrow::Cow;
use std::ops::Range;

use once_cell::sync::OnceCell;

use super::statement::{self, Statement};
use super::typeset::{self, Respelt};
use super::{locate, recognise, trivia};
use crate::place::Place;
use crate::text::{Doubt, Hints, Notation, characters};

/// A text to read. Every `Offset` counts bytes of its plain spelling.
pub struct Source<'a> {
    original: &'a str,
    notation: Notation,
    hints: Hints,
    /// The plain spelling of Wolfram text.
    plain: Cow<'a, str>,
    /// The spellings of any other, each made from the one before.
    stages: Vec<Respelt>,
    /// The doubts that arose before the text was parted into statements.
    doubts: Vec<Doubt>,
    /// Where each respelling ends in the plain text and in the original. Only errors need it.
    landmarks: OnceCell<Vec<(usize, usize)>>,
}

impl<'a> Source<'a> {
    pub fn new(original: &'a str, hints: Hints) -> Self {
        let (notation, tensor) =
            hints.notation.map_or_else(|| recognise::notation(original), |given| (given, None));
        let (stages, mut doubts) = match notation {
            Notation::Wolfram => (Vec::new(), Vec::new()),
            _ => typeset::respell(original, notation, hints.is_metric),
        };
        let plain = if notation != Notation::Wolfram || is_plain(original) {
            Cow::Borrowed(original)
        } else {
            let mut plain = String::with_capacity(original.len());
            let mut copied = 0;
            respell(original, |range, spelling| {
                plain.push_str(&original[copied..range.start]);
                plain.push_str(spelling);
                copied = range.end;
            });
            Cow::Owned(plain + &original[copied..])
        };
        doubts.extend(tensor.map(|tensor| {
            let wolfram = Hints { notation: Some(Notation::Wolfram), ..Hints::default() };
            let rest = &original[tensor..];
            let name = &rest[..super::name::length(rest)];
            let reading: String = match name {
                "R" => format!("`R` is a constant unless it is varied; for the curvature, write `R[]` or give {}", hints.speller.option("input", "plain")),
                _ => format!("`{name}` is a name; indices after `_` cannot be mixed with brackets"),
            };
            Doubt::new(Source::new(&original[..tensor], wolfram).plain.len(), reading)
        }));
        Self { original, notation, hints, plain, stages, doubts, landmarks: OnceCell::new() }
    }

    /// The statements to answer: not the assignments that are used, whose doubts go to the next.
    pub fn statements(&self) -> Vec<Statement> {
        let (mut statements, mut doubts) = (self.all_statements(), Vec::new());
        statements.retain_mut(|statement| {
            doubts.append(&mut statement.doubts);
            let is_answered = !statement.is_used || statement.expr.is_err();
            if is_answered {
                statement.doubts = std::mem::take(&mut doubts);
            }
            is_answered
        });
        statements
    }

    pub fn all_statements(&self) -> Vec<Statement> {
        let mut statements = match self.notation {
            Notation::Wolfram => statement::read_all(&self.plain, &self.hints),
            notation if self.hints.is_metric => {
                typeset::read_metric(self.spelling(), notation, &self.hints)
            }
            notation => typeset::read_all(self.spelling(), notation, &self.hints),
        };
        for doubt in self.doubts.iter().rev() {
            let before =
                statements.partition_point(|statement| statement.at.get() <= doubt.at.get());
            let statement = statements.get_mut(before.saturating_sub(1));
            let statement =
                statement.filter(|statement| statement.doubts.len() < typeset::MOST_DOUBTS);
            statement.into_iter().for_each(|statement| statement.doubts.insert(0, doubt.clone()));
        }
        statements
    }

    fn spelling(&self) -> &str {
        self.stages.last().map_or(&self.plain, |stage| &stage.text)
    }

    /// A doubt with its line and column.
    pub fn described(&self, doubt: &Doubt) -> String {
        let at = self.span(Place { at: doubt.at, argument: None }).map_or(0, |span| span.start);
        let before = self.original[..at].replace("\r\n", "\n");
        let lines: Vec<_> = before.split(trivia::LINE_ENDS).collect();
        let column = lines.last().map_or(0, |line| line.chars().count()) + 1;
        format!("at {}:{column}, {}", lines.len(), doubt.reading)
    }

    pub fn original(&self) -> &'a str {
        self.original
    }

    /// The bytes of the original text at which an error points.
    pub fn span(&self, place: Place) -> Option<Range<usize>> {
        if self.notation != Notation::Wolfram {
            let rest = self.spelling().get(place.at.get()?..)?;
            let length =
                rest.chars().next().map_or(0, char::len_utf8) + typeset::command(rest).len();
            let span = place.at.get()?..place.at.get()? + length;
            let span = self.stages.iter().rev().fold(span, |span, stage| stage.original(span));
            return self.original.get(span.clone()).map(|_| span);
        }
        let span = locate::span(&self.plain, place)?;
        Some(self.original_position(span.start)..self.original_position(span.end))
    }

    fn original_position(&self, offset: usize) -> usize {
        let landmarks = self.landmarks.get_or_init(|| {
            let mut last = (0, 0);
            let mut landmarks = vec![last];
            if matches!(self.plain, Cow::Owned(_)) {
                respell(self.original, |range, spelling| {
                    last = (last.0 + range.start - last.1 + spelling.len(), range.end);
                    landmarks.push(last);
                });
            }
            landmarks
        });
        let (plain, original) = landmarks[landmarks.partition_point(|mark| mark.0 <= offset) - 1];
        let guess = (original + offset - plain).min(self.original.len());
        (0..=guess).rfind(|&at| self.original.is_char_boundary(at)).unwrap_or(0)
    }
}

fn is_plain(text: &str) -> bool {
    // No early exit within a block, so that the compiler uses vector instructions.
    let unusual = |found, &byte: &u8| found | (byte == b'\\') | (byte >= 0x80);
    !text.as_bytes().chunks(4096).any(|block| block.iter().fold(false, unusual))
}

/// Reports, in order, each part of `text` that has a plainer spelling.
fn respell(text: &str, mut replace: impl FnMut(Range<usize>, &str)) {
    let mut at = 0;
    let mut opening_quote = None;
    let mut buffer = [0; 4];
    while let Some(character) = text[at..].chars().next() {
        let in_string = opening_quote.is_some();
        let mut end = at + character.len_utf8();
        match character {
            '(' | '#' if !in_string => end = trivia::comment_end(text, at).unwrap_or(end),
            '"' | '“' | '”' if character == '"' || opening_quote != Some('"') => {
                opening_quote = if in_string { None } else { Some(character) };
                replace(at..end, "\"");
            }
            '\n' | '\r' => opening_quote = None,
            '\\' => match escape(text, at, in_string, &mut buffer) {
                Some((length, spelling)) => {
                    end = at + length;
                    replace(at..end, spelling);
                }
                None if text[end..].starts_with(['\\', '"']) => end += 1,
                None => {}
            },
            _ if character.is_ascii() || in_string => {}
            _ if is_garbled(character, &text[end..]) => replace(at..end, "\u{fffd}"),
            _ => replace(at..end, spelling(character, &mut buffer)),
        }
        at = end;
    }
}

/// Whether `first` and what follows are UTF-8 that was once taken for Windows-1252, as `Ã—` for `×`.
pub fn is_garbled(first: char, rest: &str) -> bool {
    let second = |c| matches!(c, '\u{80}'..='¿' | 'ˆ' | '‘'..='™' | '–' | '—');
    matches!(first, 'Â' | 'Ã' | 'Î' | 'Ï' | 'â' | 'ï') && rest.starts_with(second)
}

fn spelling(character: char, buffer: &mut [u8; 4]) -> &str {
    const FULL_WIDTH_SHIFT: u32 = '！' as u32 - '!' as u32;
    match character {
        '！'..='～' => {
            char::from((character as u32 - FULL_WIDTH_SHIFT) as u8).encode_utf8(buffer)
        }
        _ => characters::plain_spelling(character).unwrap_or(character.encode_utf8(buffer)),
    }
}

/// The length and the spelling of the `\[Name]`, `\:03bc` or line continuation at `at`.
fn escape<'b>(
    text: &str,
    at: usize,
    in_string: bool,
    buffer: &'b mut [u8; 4],
) -> Option<(usize, &'b str)> {
    let rest = &text[at + 1..];
    if let Some(rest) = rest.strip_prefix('[') {
        let name = &rest[..rest.bytes().take_while(u8::is_ascii_alphabetic).count()];
        rest[name.len()..].strip_prefix(']')?;
        let spelling = match characters::named_letter(name) {
            Some(letter) => letter.encode_utf8(buffer),
            None => characters::named_sign(name).filter(|_| !in_string)?,
        };
        return Some((name.len() + 3, spelling));
    }
    if let Some(rest) = rest.strip_prefix(':') {
        let code = u32::from_str_radix(rest.get(..4)?, 16).ok()?;
        let character = char::from_u32(code).filter(|c| !c.is_ascii())?;
        let spelling =
            if in_string { character.encode_utf8(buffer) } else { spelling(character, buffer) };
        return Some((6, spelling));
    }
    let line_end = rest.trim_start_matches([' ', '\t']);
    let next_line = line_end.strip_prefix("\r\n").or(line_end.strip_prefix(trivia::LINE_ENDS))?;
    let resumed = if in_string { next_line } else { next_line.trim_start_matches([' ', '\t']) };
    let spaced = line_end.len() < rest.len() || resumed.len() < next_line.len();
    let (before, after) = (text[..at].chars().next_back(), resumed.chars().next());
    let splits_word = |test: fn(char) -> bool| before.is_some_and(test) && after.is_some_and(test);
    // Across an indent, `a\` and `b` may be one name or a product. The parser reports it.
    if spaced && splits_word(char::is_alphanumeric) && !splits_word(char::is_numeric) {
        return None;
    }
    Some((1 + rest.len() - resumed.len(), ""))
}

//! Finding the text that an error's `Place` means.

use std::ops::Range;

use super::{name, trivia};
use crate::place::Place;

/// The token at the place, in the plain text.
pub fn span(text: &str, place: Place) -> Option<Range<usize>> {
    let at = place.at.get().filter(|&at| text.is_char_boundary(at))?;
    let start = place.argument.and_then(|number| argument(text, at, number)).unwrap_or(at);
    let rest = &text[start..];
    let length = match rest.chars().next() {
        Some(first) if first.is_ascii_digit() || name::starts(rest) => name::length(rest),
        first => first.map_or(0, char::len_utf8),
    };
    Some(start..start + length)
}

/// The start of an argument of the call at `at`, past the minus of a lower index.
fn argument(text: &str, at: usize, wanted: usize) -> Option<usize> {
    let bytes = text.as_bytes();
    let mut at = at + name::length(&text[at..]);
    let (mut depth, mut number) = (0, 0);
    loop {
        at = trivia::skip(text, at, true);
        match (*bytes.get(at)?, depth) {
            // A head such as `RInv[g]` has brackets of its own, so the count starts afresh.
            (b'[', 0) => (depth, number) = (1, 0),
            (_, 0) => return None,
            (b',', 1) => number += 1,
            (b'-', 1) => {}
            (_, 1) if number == wanted => return Some(at),
            (b'(' | b'[' | b'{', _) => depth += 1,
            (b')' | b']' | b'}', _) => depth -= 1,
            _ => {}
        }
        at += 1;
    }
}

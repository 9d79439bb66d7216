//! The spelling that a script adds to a name.

use super::super::syntax_error;
use super::names::word;
use super::scanner::Scanner;
use super::{argument, command};
use crate::error::{Error, Result};

const FONTS: [&str; 5] = [r"\mathrm", r"\textrm", r"\text", r"\rm", r"\mbox"];

/// Longer spellings come first.
const SIGNS: [(&str, &str); 12] = [
    (r"\scriptscriptstyle", ""),
    (r"\star", "star"),
    (r"\ast", "star"),
    ("*", "star"),
    ("+", "plus"),
    ("-", "minus"),
    (r"\infty", "inf"),
    (r"\Box", "Box"),
    (r"\nabla", "Nabla"),
    (r"\,", ""),
    ("^", ""),
    (".", ""),
];

/// Whether all of the script `inside` is one upright word, as in `T^{\rm eff}` and `T^{(\rm m)}`.
pub fn is_upright_word(inside: &str) -> bool {
    let inside = inside.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')).unwrap_or(inside);
    let inside =
        argument(inside).filter(|(_, rest)| rest.is_empty()).map_or(inside, |(all, _)| all);
    let Some(font) = FONTS.iter().find(|font| font[1..] == *command(inside)) else { return false };
    let text = match argument(&inside[font.len()..]) {
        Some((text, "")) => text,
        _ if *font == r"\rm" => inside[font.len()..].trim(),
        _ => return false,
    };
    // These are numbers, and a transpose.
    !matches!(text, "i" | "e" | "T")
        && text.chars().all(|c| c.is_alphanumeric() || " .()".contains(c))
}

pub fn unreadable_subscript(at: usize) -> Error {
    syntax_error("this subscript is neither indices nor part of a name", at)
        .with_help("indices are letters; components and lists with dots are not read")
}

impl Scanner<'_> {
    /// What a script adds to a name: `c_1` is `c1`, `M_{\rm Pl}` is `M_Pl`, and `c_{R^2}` is `c_R2`.
    pub fn name_suffix(&mut self, at: usize, written: &str) -> Result<String> {
        if !written.is_empty() && written.bytes().all(|byte| byte.is_ascii_digit()) {
            return Ok(written.into());
        }
        if written.contains(char::REPLACEMENT_CHARACTER) {
            return Err(super::super::unexpected::undecoded(at));
        }
        let is_upright = FONTS.iter().any(|font| written.contains(font));
        if written.contains("..") || written.contains('_') && !is_upright {
            return Err(unreadable_subscript(at));
        }
        let mut text = written.to_owned();
        for (sign, spelling) in SIGNS {
            text = text.replace(sign, &format!(" {spelling} "));
        }
        for idle in FONTS.iter().chain(&["{", "}", "(", ")", "_"]) {
            text = text.replace(idle, " ");
        }
        let parts =
            text.split(',').map(|part| part.split_whitespace().map(|w| word(w, 0)).collect());
        let parts: Option<Vec<String>> = parts.collect();
        let parts = parts.filter(|parts| parts.iter().all(|part| !part.is_empty()));
        Ok(format!("_{}", parts.ok_or_else(|| unreadable_subscript(at))?.join("_")))
    }
}

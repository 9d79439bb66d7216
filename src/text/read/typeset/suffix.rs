//! The spelling that a script adds to a name.

use super::super::syntax_error;
use super::names::word;
use super::scanner::Scanner;
use super::{argument, command};
use crate::error::{Error, Result};

const FONTS: [&str; 5] = [r"\mathrm", r"\textrm", r"\text", r"\rm", r"\mbox"];

/// The signs that a label may have, and their spellings in a name.
const SIGNS: [(&str, &str); 15] = [
    (r"\scriptscriptstyle", ""),
    (r"\star", "star"),
    (r"\ast", "star"),
    ("*", "star"),
    ("+", "plus"),
    ("-", "minus"),
    ("/", "over"),
    (r"\perp", "perp"),
    (r"\parallel", "par"),
    (r"\infty", "inf"),
    (r"\Box", "Box"),
    (r"\nabla", "Nabla"),
    (r"\,", ""),
    ("^", ""),
    (".", ""),
];

/// The letters of the script `inside`, if all of it is one upright word, as in `T^{\rm eff}` and `T^{(\rm m)}`.
fn upright_word(inside: &str) -> Option<&str> {
    let inside = inside.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')).unwrap_or(inside);
    let inside =
        argument(inside).filter(|(_, rest)| rest.is_empty()).map_or(inside, |(all, _)| all);
    let font = FONTS.iter().find(|font| font[1..] == *command(inside))?;
    let text = match argument(&inside[font.len()..]) {
        Some((text, "")) => text,
        _ if *font == r"\rm" => inside[font.len()..].trim(),
        _ => return None,
    };
    text.chars().all(|c| c.is_alphanumeric() || " .()".contains(c)).then_some(text)
}

pub fn unreadable_subscript(at: usize) -> Error {
    syntax_error("this subscript is neither indices nor part of a name", at)
        .with_help("indices are letters; components and lists with dots are not read")
}

impl Scanner<'_> {
    /// Whether the superscript with which `text` starts is a label. One upright letter may be an
    /// exponent, unless the name `has_indices` or they follow.
    pub fn is_upright_label(&mut self, text: &str, has_indices: bool) -> bool {
        let Some((mut inside, mut rest)) = argument(text) else { return false };
        if !text.starts_with('{') {
            rest = argument(rest).map_or(rest, |(_, rest)| rest);
            inside = &text[..text.len() - rest.len()];
        }
        // The writer's own spelling of `LI["m"]`
        let is_string = inside.starts_with(r"(\text{");
        let Some(word) = upright_word(inside.trim()).filter(|_| !is_string) else { return false };
        let is_tensor = has_indices || rest.trim_start().starts_with('_') || rest.starts_with("{}");
        match word {
            // The imaginary unit, Euler's number, and a transpose
            "i" | "e" | "T" => false,
            _ if is_tensor || word.len() > 1 => true,
            _ => {
                self.doubt(
                    self.at,
                    format!("`{word}` is an exponent; set it in italics, or a label below"),
                );
                false
            }
        }
    }

    /// What a script adds to a name: `c_1` is `c1`, `M_{\rm Pl}` is `M_Pl`, and `c_{R^2}` is `c_R2`.
    pub fn name_suffix(&mut self, at: usize, written: &str) -> Result<String> {
        if !written.is_empty() && written.bytes().all(|byte| byte.is_ascii_digit()) {
            return Ok(written.into());
        }
        if written.contains(char::REPLACEMENT_CHARACTER) {
            return Err(super::super::unexpected::undecoded(at, self.hints.speller));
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

//! Reading notations that set indices as scripts: LaTeX, Cadabra's and plain text.
//! `docs/notations.md` states the rules.
//!
//! The text is first respelt, so that Unicode, macros and environments are gone. One recursive
//! descent then builds the tree that Wolfram text gives. A letter's meaning may show only later in
//! the text, as when `X` is differentiated, and then the text is read a second time.

mod brackets;
mod cadabra;
mod call;
mod changes;
mod curl;
mod determinant;
mod dual;
mod environments;
mod evidence;
mod grammar;
mod layout;
mod leibniz;
mod line_element;
mod lookahead;
mod macros;
mod matrices;
mod measure;
mod names;
mod operators;
mod outline;
mod respelling;
mod roles;
mod rows;
mod scanner;
mod scripts;
mod short_way;
mod statements;
mod subjects;
mod suffix;
mod tensor;
#[cfg(test)]
mod tests;

pub use line_element::read_all as read_metric;
pub use respelling::{Respelt, respell};
pub use scanner::MOST_DOUBTS;
pub use statements::read_all;

/// The name of the TeX command with which `text` starts: `frac`, `,`, or else nothing.
#[inline]
pub fn command(text: &str) -> &str {
    let Some(rest) = text.strip_prefix('\\') else { return "" };
    match rest.bytes().take_while(u8::is_ascii_alphabetic).count() {
        0 => &rest[..rest.chars().next().map_or(0, char::len_utf8)],
        length => &rest[..length],
    }
}

/// TeX's next argument, without its braces, and the text after it.
fn argument(text: &str) -> Option<(&str, &str)> {
    let text = text.trim_start();
    let first = text.chars().next().filter(|&first| first != '}')?;
    if first != '{' {
        return Some(text.split_at(first.len_utf8() + command(text).len()));
    }
    let (mut depth, mut escaped) = (0, false);
    for (at, byte) in text.bytes().enumerate() {
        match byte {
            b'{' if !escaped => depth += 1,
            b'}' if !escaped && depth == 1 => return Some((&text[1..at], &text[at + 1..])),
            b'}' if !escaped => depth -= 1,
            _ => {}
        }
        escaped = byte == b'\\' && !escaped;
    }
    None
}

/// The start of `text`, so that looking ahead at every token costs no more than a constant.
fn nearby(text: &str) -> &str {
    const REACH: usize = 1024;
    &text[..(0..=REACH.min(text.len())).rfind(|&end| text.is_char_boundary(end)).unwrap_or(0)]
}

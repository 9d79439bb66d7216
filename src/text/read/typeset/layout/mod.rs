//! The stages that take the layout of a paper from its formulas. `docs/papers.md` states the rules.

mod commands;
pub mod decorations;
mod items;
pub mod remarks;

use std::ops::Range;

use super::command;

/// The place of the command or the character that comes first from `at`, spaces aside.
pub fn token(text: &str, at: usize) -> Option<Range<usize>> {
    let rest = text[at..].trim_start();
    let start = text.len() - rest.len();
    Some(start..start + rest.chars().next()?.len_utf8() + command(rest).len())
}

/// Whether `word` is one of `words`, which spaces part.
pub fn is_among(word: &str, words: &str) -> bool {
    words.split_ascii_whitespace().any(|known| known == word)
}

fn is_relation(token: &str) -> bool {
    matches!(token, "=" | "<" | ">")
        || matches!(command(token), "equiv" | "neq" | "ne" | "leq" | "le" | "geq" | "ge")
        || matches!(command(token), "approx" | "sim" | "simeq" | "propto")
}

/// 1 for an opening bracket, -1 for a closing one, and else 0.
fn bracket_step(token: &str) -> i32 {
    match token {
        "(" | "[" | r"\{" | r"\lbrace" | r"\lbrack" => 1,
        ")" | "]" | r"\}" | r"\rbrace" | r"\rbrack" => -1,
        _ => 0,
    }
}

/// A text, and where each of its braces has its partner.
struct Braced<'a> {
    text: &'a str,
    partners: rustc_hash::FxHashMap<usize, usize>,
}

impl<'a> Braced<'a> {
    fn new(text: &'a str) -> Self {
        let (mut partners, mut open) = (rustc_hash::FxHashMap::default(), Vec::new());
        let mut escaped = false;
        for (at, byte) in text.bytes().enumerate() {
            match byte {
                b'{' if !escaped => open.push(at),
                b'}' if !escaped => {
                    partners.extend(open.pop().into_iter().flat_map(|it| [(it, at), (at, it)]))
                }
                _ => {}
            }
            escaped = byte == b'\\' && !escaped;
        }
        Self { text, partners }
    }

    /// TeX's next argument from `at`: a token, or a group with its braces.
    fn argument(&self, at: usize) -> Option<Range<usize>> {
        let first = token(self.text, at)?;
        match &self.text[first.clone()] {
            "{" => Some(first.start..self.partners.get(&first.start)? + 1),
            "}" => None,
            _ => Some(first),
        }
    }

    /// An argument without its braces.
    fn inside(&self, argument: &Range<usize>) -> Range<usize> {
        let brace = usize::from(self.text[argument.start..].starts_with('{'));
        argument.start + brace..argument.end - brace
    }

    /// The tokens and groups in `range`.
    fn arguments(&self, range: Range<usize>) -> impl Iterator<Item = &'a str> {
        std::iter::successors(self.argument(range.start), |last| self.argument(last.end))
            .take_while(move |next| next.end <= range.end)
            .map(|next| &self.text[next])
    }
}

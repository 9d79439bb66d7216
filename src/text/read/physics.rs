//! Maple's Physics package, in which `a` is a lower index and `~a` an upper one.

use super::build::Parsed;
use super::parser::Parser;
use super::{syntax_error, trivia};
use crate::error::Result;
use crate::expr::{Index, Symbol};
use crate::vocabulary::{STEMS, is_wolfram_function};

/// Whether `text` has a `[~a`, a `,~a`, or one of the package's names, outside its comments.
pub fn is_used(text: &str) -> bool {
    // A search for one byte is the quicker.
    if !(text.contains('~') || text.contains('_') && text.contains("_[")) {
        return false;
    }
    let mut at = 0;
    while at < text.len() {
        let (before, after) = text.as_bytes().split_at(at);
        let follows_mark = || matches!(before.trim_ascii_end(), [.., b'[' | b',']);
        match after {
            [b'~', ..] if follows_mark() => return true,
            [b'g' | b'D' | b'd', b'_', b'[', ..] => return true,
            [b'(' | b'#', ..] => at = trivia::comment_end(text, at).unwrap_or(at + 1),
            [b'"', ..] => at = super::recovery::string_end(text.as_bytes(), at),
            _ => at += 1,
        }
    }
    false
}

impl Parser<'_> {
    /// Takes `Riemann[a,~b,c,d]` or the like, if it comes next.
    pub fn physics_tensor(&mut self) -> Result<Option<Parsed>> {
        let start = self.at;
        let Some((name, end)) = self.name_at(start) else { return Ok(None) };
        self.at = end;
        let is_marked = self.rest().starts_with(b"_[");
        self.at += usize::from(is_marked);
        let is_function = name.arithmetic || is_wolfram_function(name.symbol);
        let Some(mut indices) = self.physics_indices().filter(|_| !is_function) else {
            self.at = start;
            return Ok(None);
        };
        let head = match (name.symbol.name(), is_marked, &indices[..]) {
            ("d", true, _) => {
                return Err(syntax_error("the partial derivative `d_` is not read", start)
                    .with_help("write the covariant derivative, `D_`"));
            }
            ("D", true, _) => "CD",
            ("Ricci", _, [only]) if only.symbol().name() == "scalar" => {
                indices.clear();
                "RicciScalar"
            }
            ("LeviCivita", ..) => "epsilong",
            ("KroneckerDelta", ..) => "delta",
            (name, ..) => name,
        };
        // Beside `CD`, xTensor's names show whose curvature this is.
        let is_stem = STEMS.iter().any(|(stem, _)| *stem == head);
        let head = Symbol::new(&format!("{head}{}", if is_stem { "CD" } else { "" }));
        let indices = indices.into_iter().map(Parsed::leaf).collect();
        Parsed::call(Parsed::leaf(head), indices, start).map(Some)
    }

    fn physics_indices(&mut self) -> Option<Vec<Index>> {
        self.rest().starts_with(b"[").then_some(())?;
        let mut indices = Vec::new();
        while self.eat(if indices.is_empty() { "[" } else { "," }) {
            self.operand_ahead();
            let quoted = self.eat("`");
            let upper = self.eat("~");
            let (name, end) = self.name_at(self.at)?;
            self.at = end;
            (!quoted || self.eat("`")).then_some(())?;
            indices.push(Index::new(name.symbol, !upper));
        }
        self.eat("]").then_some(indices)
    }
}

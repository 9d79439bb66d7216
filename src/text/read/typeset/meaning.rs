//! What a name stands for: curvature, another tensor, a field or a constant.

use std::sync::Arc;

use unicode_normalization::UnicodeNormalization;

use super::super::build::Parsed;
use super::super::syntax_error;
use super::evidence::Seen;
use super::names::Base;
use super::scanner::Scanner;
use crate::error::Result;
use crate::expr::Symbol;
use crate::text::letters;
use crate::vocabulary::{Role, Vocabulary};

impl Scanner<'_> {
    /// Whether the letter keeps the meaning that it has in print.
    pub fn is_conventional(&self, base: &Base) -> bool {
        !base.underlined && !self.hints.tensors.contains(&base.symbol())
    }

    pub fn role(&self, base: &Base, rank: usize) -> Option<Role> {
        letters::role(&base.name, rank).filter(|_| self.is_conventional(base))
    }

    pub fn is_field(&mut self, base: &Base) -> bool {
        !base.underlined
            && (letters::is_usual_field(&base.name)
                || self.hints.tensors.contains(&base.symbol())
                || self.evidence.shows(base.symbol(), Seen::Field))
    }

    /// A name with no indices.
    pub fn scalar(&mut self, base: &Base, start: usize) -> Result<Parsed> {
        let role = self.role(base, 0);
        let head = self.head(base, role, 0, start)?;
        if role.is_none() && !base.underlined {
            if self.evidence.shows(head, Seen::Tensor) {
                self.doubt(
                    start,
                    format!(
                        "`{head}` is a scalar of its own, and no trace or square of the tensor"
                    ),
                );
            } else if self.evidence.shows(head, Seen::Function) {
                self.doubt(start, format!("`{head}` is a scalar of its own, and not the function"));
            }
        }
        if role.is_some() || self.is_field(base) {
            return Parsed::call(Parsed::leaf(head), Vec::new(), start);
        }
        self.evidence.note(head, Seen::Factor);
        Ok(Parsed::leaf(head))
    }

    /// Names that are often more than a constant.
    pub fn doubt_constant(&mut self, base: &Base, is_squared: bool, start: usize) -> Result<()> {
        let name = &base.name[..];
        let is_in_font = self.text[start..].starts_with(['{', '\\']) && name.len() > 1;
        let meant = match name {
            _ if !self.is_conventional(base) => return Ok(()),
            "δ" if self.factor_ahead() => {
                return Err(syntax_error(r"`\delta` with no indices may be a variation", start)
                    .with_help(
                        r"vary with `invar vary`, or write a constant as `\underline{\delta}`",
                    ));
            }
            "Δ" if self.factor_ahead() => r"a Laplacian, which is `\Box`",
            "C" | "W" if is_squared => "the Weyl tensor",
            "F" | "H" if is_squared => "a field strength",
            r"\[ScriptCapitalG]" | "GB" => "the Gauss-Bonnet term",
            _ if base.upright && is_in_font && name.is_ascii() => "a word",
            _ if name.nfd().any(|mark| matches!(mark, '\u{307}' | '\u{308}')) => "a derivative",
            _ if name.nfd().next() == Some('R') && !name.is_ascii() => "curvature",
            _ => return Ok(()),
        };
        self.doubt(start, format!("`{name}` is a name of its own, and not {meant}"));
        Ok(())
    }

    pub fn head(
        &mut self,
        base: &Base,
        role: Option<Role>,
        rank: usize,
        start: usize,
    ) -> Result<Symbol> {
        let (name, symbol) = (&base.name[..], base.symbol());
        if let Some(role) = role {
            if !self.preamble.curvature_letters.contains(&symbol) {
                let letters = &mut Arc::make_mut(&mut self.preamble).curvature_letters;
                letters.insert(if name == "R" { 0 } else { letters.len() }, symbol);
            }
            let meaning = match role {
                Role::TraceFreeRicci => "the trace-free Ricci tensor",
                Role::Schouten => "the Schouten tensor",
                Role::Kretschmann => "the Kretschmann scalar",
                _ => return Ok(Vocabulary::usual_head(role)),
            };
            self.doubt(
                start,
                format!("`{name}` is {meaning}; if it is your own, declare or underline it"),
            );
            return Ok(Vocabulary::usual_head(role));
        }
        if !self.is_conventional(base) {
            return Ok(symbol);
        }
        if let Some((cause, help)) = letters::objection(name, rank) {
            return Err(syntax_error(format!("`{name}` {cause}"), start).with_help(help));
        }
        let bare: String = name.nfd().take(1).collect();
        let meant = match (name, rank) {
            ("δ", 4..) if rank.is_multiple_of(2) => return Ok(Symbol::new("Gdelta")),
            _ if letters::role(name, rank).is_some() => "curvature or the metric",
            (_, 0) => return Ok(symbol),
            ("η", 2) => "the metric",
            _ if letters::is_usual_field(name) => "a derivative of the field",
            _ if !name.is_ascii()
                && name.chars().count() <= 2
                && letters::role(&bare, rank).is_some() =>
            {
                "a dual or curvature"
            }
            _ if bare != name
                && name.chars().count() <= 2
                && !name.is_ascii()
                && self.evidence.shows(Symbol::new(&bare), Seen::Tensor) =>
            {
                "a dual"
            }
            _ => return Ok(symbol),
        };
        self.doubt(start, format!("`{name}` is a tensor of its own, and not {meant}"));
        Ok(symbol)
    }
}

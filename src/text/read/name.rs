//! Names, with their contexts.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use super::parser::Parser;
use super::{build, script, syntax_error};
use crate::error::Result;
use crate::expr::Symbol;
use crate::text::characters;
use crate::vocabulary::is_among;

#[derive(Clone, Copy)]
pub struct Identifier {
    pub symbol: Symbol,
    pub arithmetic: bool,
}

/// Built-in names that have a meaning here. ``Global`I`` is a user's symbol that shadows one.
const SYSTEM_NAMES: &str = "Plus Times Power List Rule Equal Minus Subtract Divide Rational \
    Complex Sqrt Exp Derivative I E Pi";

impl Parser<'_> {
    /// Takes the name that must come next. Maple may put it in backquotes.
    pub fn symbol(&mut self) -> Result<Symbol> {
        if self.rest().starts_with(b"`") {
            return self.quoted_symbol();
        }
        let (name, end) = self.name_at(self.at).ok_or_else(|| self.unexpected())?;
        self.at = end;
        if self.rest().starts_with(b"`") {
            return Err(syntax_error("a name must follow a context mark", end));
        }
        Ok(name.symbol)
    }

    /// The name that starts at `at`, and its end.
    #[inline]
    pub fn name_at(&mut self, at: usize) -> Option<(Identifier, usize)> {
        let rest = &self.text[at..];
        if !starts(rest) {
            return None;
        }
        let spelling = &rest[..length(rest)];
        let name = match self.names.get(spelling) {
            Some(&name) => name,
            None => {
                let name = *self.names.entry(spelling).or_insert(resolve(spelling));
                self.is_program |= script::is_carried_out(name.symbol);
                name
            }
        };
        Some((name, at + spelling.len()))
    }

    /// Within Maple's backquotes, backquotes and backslashes are doubled.
    fn quoted_symbol(&mut self) -> Result<Symbol> {
        let mut spelling = String::new();
        let mut characters = self.text[self.at + 1..].chars();
        while let Some(character) = characters.next().filter(|c| !c.is_whitespace()) {
            if matches!(character, '`' | '\\') && characters.as_str().starts_with(character) {
                characters.next();
            } else if character == '`' {
                if !starts(&spelling) || length(&spelling) < spelling.len() {
                    break;
                }
                self.at = self.text.len() - characters.as_str().len();
                return Ok(resolve(&spelling).symbol);
            }
            spelling.push(character);
        }
        Err(syntax_error("backquotes must hold a name of letters and digits", self.at))
    }
}

/// Whether `text` starts with a letter.
#[inline]
pub fn starts(text: &str) -> bool {
    match text.as_bytes() {
        [b'a'..=b'z' | b'A'..=b'Z' | b'$', ..] => true,
        [b'\\' | 0x80.., ..] => unusual_letter(text).is_some(),
        _ => false,
    }
}

fn unusual_letter(text: &str) -> Option<usize> {
    let letter = text.chars().next().filter(|c| c.is_alphabetic());
    letter.map(char::len_utf8).or_else(|| Some(characters::styled_letter(text)?.length))
}

/// The length of the name that starts `text`. An inner underscore is Maple's, and not a pattern.
#[inline]
pub fn length(text: &str) -> usize {
    let bytes = text.as_bytes();
    let mut end = 0;
    loop {
        end += bytes[end..].iter().take_while(|byte| byte.is_ascii_alphanumeric()).count();
        end += match bytes[end..] {
            [b'$', ..] | [b'_', b'0'..=b'9', ..] => 1,
            [b'`' | b'_', ..] if starts(&text[end + 1..]) => 1,
            [b'\\' | 0x80.., ..] => match unusual_letter(&text[end..]) {
                Some(length) => length,
                None => match text[end..].chars().next().filter(|&c| is_combining_mark(c)) {
                    Some(accent) => accent.len_utf8(),
                    None => return end,
                },
            },
            _ => return end,
        };
    }
}

/// Whether a name in a context of xAct or Invar is the package's own, and not like its `dim`.
fn is_exported(short: &str) -> bool {
    matches!(short, "delta" | "epsilon")
        || short.len() > 1 && short.starts_with(|c: char| c.is_ascii_uppercase() || c == '$')
}

/// The symbol that a name spells.
pub fn symbol(spelling: &str) -> Symbol {
    resolve(spelling).symbol
}

/// Composes accents, and drops a context only where the short name is surely the same symbol.
#[cold]
fn resolve(spelling: &str) -> Identifier {
    let spelling = &*spelling.nfc().collect::<String>();
    let name = match spelling.rsplit_once('`') {
        Some(("Global", short)) if !is_among(SYSTEM_NAMES, short) => short,
        Some(("System", short)) if short.starts_with(char::is_uppercase) => short,
        Some((
            "Invar" | "xAct`Invar" | "xAct`xTensor" | "xAct`xPerm" | "xAct`xTras" | "xAct`xPert",
            short,
        )) if is_exported(short) => short,
        _ => spelling,
    };
    let name = if name == "π" { "Pi" } else { name };
    Identifier { symbol: Symbol::new(name), arithmetic: build::is_arithmetic(name) }
}

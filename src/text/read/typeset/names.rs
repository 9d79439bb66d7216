//! A name before its scripts: a letter or a word, with its font and accents.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use super::scanner::Scanner;
use super::{argument, command, nearby};
use crate::error::Result;
use crate::expr::Symbol;
use crate::text::{Notation, characters, spelt_name};

/// Accents and fonts within one another.
const MOST_LEVELS: usize = 6;

/// The fonts that also have a switch, such as `\cal`.
const FONTS: [&str; 5] = ["mathcal", "mathrm", "mathit", "mathbf", "mathsf"];

#[derive(Clone, Default)]
pub struct Base {
    pub name: String,
    /// Whether `\underline` takes away the meaning of its letter.
    pub underlined: bool,
    /// Whether it is set upright, as `\mathrm{e}` is.
    pub upright: bool,
    /// Whether it is an `\operatorname`, which is surely called.
    pub is_operator: bool,
}

impl Base {
    /// `I` and `E` are letters like any other, and not Wolfram's numbers.
    pub fn symbol(&self) -> Symbol {
        Symbol::new(match (&self.name[..], self.upright) {
            ("I", _) => "Global`I",
            ("E", _) => "Global`E",
            ("i", true) => "I",
            ("e", true) => "E",
            ("π", _) => "Pi",
            (name, _) => name,
        })
    }
}

impl<'a> Scanner<'a> {
    /// Takes the name that comes next.
    pub fn base(&mut self) -> Result<Option<Base>> {
        self.ahead();
        let (start, near) = (self.at, nearby(self.rest()));
        let word = &near[..near.bytes().take_while(u8::is_ascii_alphabetic).count()];
        let is_known = matches!(word, "Ric" | "Riem" | "Ricci" | "Riemann" | "Weyl");
        let found = if word.len() > 1 && (is_known || self.notation != Notation::Latex) {
            if word.len() == 2 && word.contains('R') && word != "Rm" {
                self.doubt(start, format!("`{word}` is one name; part the factors with a space"));
            }
            Some((Base { name: word.into(), ..Base::default() }, &near[word.len()..]))
        } else {
            let is_first = !self.text[..start].ends_with(|c: char| c.is_ascii_alphabetic());
            let is_curvature = matches!(word, "Rc" | "Rm") && near[2..].starts_with("_{");
            if is_curvature {
                self.doubt(
                    start,
                    format!(
                        "`{word}` is a product of letters; write curvature as `R`, or add a space"
                    ),
                );
            }
            if is_first && word.len() > 2 && word.bytes().skip(1).all(|b| b.is_ascii_lowercase()) {
                let word = super::super::abridged(word);
                let help = format!(r"write one name as `\mathit{{{word}}}`");
                self.doubt(start, format!("`{word}` is a product of letters; {help}"));
            }
            letter(near, 0)
        };
        let Some((mut base, mut rest)) = found else { return Ok(None) };
        if self.notation != Notation::Latex && !word.is_empty() {
            let digits = rest.bytes().take_while(u8::is_ascii_digit).count();
            base.name += &rest[..digits];
            rest = &rest[digits..];
        }
        self.at += near.len() - rest.len();
        // The options may spell `\phi` as `phi`.
        if !self.hints.tensors.is_empty()
            && !self.hints.tensors.contains(&base.symbol())
            && let Some(spelt) =
                spelt_name(base.symbol()).filter(|name| self.hints.tensors.contains(name))
        {
            base.name = spelt.name().into();
        }
        if let Some(alias) = self.aliases.get(&base.symbol()) {
            base.name = alias.name().into();
        }
        Ok(Some(base))
    }

    /// The letter with which `text` starts, and the text after it. Most indices come this way.
    #[inline]
    pub fn index_letter(&mut self, text: &'a str) -> Option<(Symbol, &'a str)> {
        match text.as_bytes() {
            [letter, rest @ ..]
                if letter.is_ascii_alphabetic() && rest.first().is_none_or(u8::is_ascii) =>
            {
                return Some((Symbol::letter(*letter), &text[1..]));
            }
            [b'\\', ..] => {
                let name = command(text);
                let find = || Some(Symbol::new(&characters::tex_letter(name)?.to_string()));
                if let Some(symbol) = *self.letters.entry(name).or_insert_with(find) {
                    return Some((symbol, &text[1 + name.len()..]));
                }
            }
            _ => {}
        }
        let (base, rest) =
            letter(text, 0).filter(|(base, _)| !base.upright && !base.is_operator)?;
        Some((Symbol::new(&base.name), rest))
    }
}

/// The letter, or the word in a font, with which `text` starts, and the text after it.
fn letter(text: &str, level: usize) -> Option<(Base, &str)> {
    let plain = |name: String| Base { name, ..Base::default() };
    let first = text.chars().next().filter(|_| level < MOST_LEVELS)?;
    if first.is_alphabetic() {
        let marks = text[first.len_utf8()..].trim_start_matches(is_combining_mark);
        return Some((plain(text[..text.len() - marks.len()].nfc().collect()), marks));
    }
    // `{\cal R}` is `\mathcal{R}`.
    let switch = text.strip_prefix('{').map(str::trim_start).map(command);
    let (name, (inside, rest)) = match switch {
        Some(switch @ ("cal" | "rm" | "it" | "bf" | "sf")) => {
            let (inside, rest) = argument(nearby(text))?;
            let rest = &text[nearby(text).len() - rest.len()..];
            (
                FONTS.iter().copied().find(|font| font[4..] == *switch)?,
                (&inside.trim_start()[1 + switch.len()..], rest),
            )
        }
        Some(_) => return None,
        None => {
            let name = command(text);
            let rest = text.strip_prefix('\\')?.strip_prefix(name)?;
            if let Some(letter) = characters::tex_letter(name) {
                return Some((plain(letter.into()), rest));
            }
            let near = nearby(rest);
            let (inside, after) = argument(near)?;
            (name, (inside, &rest[near.len() - after.len()..]))
        }
    };
    let inside = inside.trim();
    let only = || {
        let inside = argument(inside).filter(|(_, rest)| rest.is_empty()).map_or(inside, |a| a.0);
        let switched = format!("{{{inside}}}");
        let found = letter(inside.trim(), level + 1).or_else(|| letter(&switched, level + 1));
        found.filter(|(_, rest)| rest.trim().is_empty()).map(|(base, _)| base)
    };
    let in_font = |font| characters::in_font(font, only()?.name.parse().ok()?).map(plain);
    let accent = match name {
        "widetilde" => "tilde",
        "widehat" => "hat",
        "overline" => "bar",
        name => name,
    };
    let base = match name {
        "underline" => Base { underlined: true, ..only()? },
        "mathord" => plain(command(inside).into()),
        "mathit" => plain(word(inside, level)?),
        "operatorname" => Base { is_operator: true, ..plain(word(inside, level)?) },
        "mathrm" | "text" | "textrm" => match name {
            "mathrm" => in_font("mathrm"),
            _ => None,
        }
        .or_else(|| Some(Base { upright: true, ..plain(word(inside, level)?) }))?,
        "mathscr" | "cal" => in_font("mathcal")?,
        "mathcal" | "mathbf" | "mathfrak" | "mathbb" | "mathsf" | "mathtt" => in_font(name)?,
        _ => {
            let (mark, _) = characters::ACCENTS.iter().find(|known| known.1[1..] == *accent)?;
            let base = only()?;
            Base { name: base.name.chars().chain([*mark]).nfc().collect(), ..base }
        }
    };
    base.name
        .starts_with(|c: char| c.is_alphabetic() || c == '$' || c == '\\')
        .then_some((base, rest))
}

/// The letters, digits and marks of a longer name.
pub fn word(mut text: &str, level: usize) -> Option<String> {
    let mut name = String::new();
    while let Some(first) = text.chars().next() {
        let escaped = [(r"\$", '$'), (r"\_", '_'), (r"\text{`}", '`')];
        let escaped = escaped.iter().find_map(|&(tex, mark)| Some((mark, text.strip_prefix(tex)?)));
        let digit = first.is_ascii_digit().then(|| (first, &text[1..]));
        if let Some((character, rest)) = escaped.or(digit) {
            name.push(character);
            text = rest;
        } else {
            let (base, rest) = letter(text, level + 1)?;
            name += &base.name;
            text = if first == '\\' { rest.trim_start() } else { rest };
        }
    }
    Some(name)
}

/// The text after the letter with which `text` starts.
pub fn after_name(text: &str) -> Option<&str> {
    letter(text, 0).map(|(_, rest)| rest)
}

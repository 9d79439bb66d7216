//! Names and strings in LaTeX. Names that print alike, as `α` and `alpha` do, differ in the source,
//! so that each reads back as itself.

use itertools::Itertools;
use unicode_normalization::UnicodeNormalization;

use crate::expr::Symbol;
use crate::text::{characters, labels};

fn accent(mark: char) -> Option<&'static str> {
    characters::ACCENTS.iter().find(|(known, _)| *known == mark).map(|(_, command)| *command)
}

/// A name as a paper sets it: `c1` is `c_{1}`, `alphaPrime` is α′ and `M_Pl` is `M_{\mathrm{Pl}}`.
pub fn name(symbol: Symbol) -> String {
    let whole = match symbol.name() {
        "Pi" => return r"\pi".into(),
        name @ ("Global`I" | "Global`E") => return name["Global`".len()..].into(),
        name => name,
    };
    let (rest, prime) = match whole.strip_suffix("Prime") {
        Some(rest @ ("α" | "alpha")) => (rest, "'"),
        _ => (whole, ""),
    };
    let stem = rest.trim_end_matches(|c: char| c.is_ascii_digit());
    let is_plain = |c: char| {
        c.is_ascii_alphanumeric() || ('Α'..='ϵ').contains(&c) && characters::tex(c).is_some()
    };
    let (stem, script) = match rest.split_once('_') {
        Some((stem, word)) if !word.is_empty() && word.chars().all(is_plain) => {
            let word = word.chars().map(letter).join("");
            let word = word.trim_end();
            (stem, format!(r"_{{\mathrm{{{word}}}}}"))
        }
        _ if stem.len() < rest.len() => (stem, format!("_{{{}}}", &rest[stem.len()..])),
        _ => (rest, String::new()),
    };
    // `R_{12}` would be a component.
    let is_component = matches!(stem, "R" | "g") && rest.len() > 2 && !rest.contains('_')
        || labels::is_usual_component(stem, &rest[stem.len()..]);
    match (characters::tex_letter(stem), spelt(stem)) {
        (Some(_), _) => format!(r"\mathord{{\{stem}}}{script}{prime}"),
        (None, letter) if !letter.starts_with(r"\mathit") && !is_component => {
            letter + &script + prime
        }
        _ => spelt(whole),
    }
}

/// How [`name`] looks in print.
pub fn look(symbol: Symbol) -> String {
    name(symbol).replace(r"\mathord", "").replace(r"_{\mathrm", "_").replace(['{', '}'], "")
}

/// A name letter by letter.
pub fn spelt(mut rest: &str) -> String {
    let mut letters: Vec<String> = Vec::new();
    while let Some(character) = rest.chars().next() {
        let (length, letter) = match characters::styled_letter(rest) {
            Some(styled) => (styled.length, format!("{}{{{}}}", styled.font, styled.letter)),
            None => (character.len_utf8(), letter(character)),
        };
        match (accent(character), letters.last_mut()) {
            (Some(accent), Some(last)) => *last = format!("{accent}{{{}}}", last.trim_end()),
            _ => letters.push(letter),
        }
        rest = &rest[length..];
    }
    match &letters[..] {
        [letter] => letter.trim_end().to_owned(),
        _ => format!(r"\mathit{{{}}}", letters.concat().trim_end()),
    }
}

/// An index. The number of `a1` goes below it, which parts it from the next index.
pub fn index(symbol: Symbol) -> String {
    let mut characters = symbol.name().chars();
    match (characters.next(), characters.as_str()) {
        (Some(first), number) if number.parse::<u32>().is_ok() => {
            format!("{}_{{{number}}}", letter(first).trim_end())
        }
        _ => match symbol.name().strip_suffix("Prime") {
            Some(stem) if stem.chars().count() == 1 => spelt(stem) + "'",
            _ if characters::tex_letter(symbol.name()).is_some() => name(symbol),
            _ => spelt(symbol.name()),
        },
    }
}

fn letter(character: char) -> String {
    if let Some((base, mark)) = character.nfd().collect_tuple()
        && let Some(accent) = accent(mark)
        && (base.is_ascii() || characters::tex(base).is_some())
    {
        return format!("{accent}{{{}}}", letter(base).trim_end());
    }
    match (character, characters::tex(character)) {
        (_, Some(command)) => format!("{command} "),
        ('$' | '_', _) => format!(r"\{character}"),
        _ if character.is_ascii_alphanumeric() => character.into(),
        _ => text(character.encode_utf8(&mut [0; 4])),
    }
}

pub fn text(string: &str) -> String {
    let escaped = string.chars().map(|character| match character {
        '$' | '_' | '%' | '&' | '#' | '{' | '}' => format!(r"\{character}"),
        '\\' => r"\textbackslash{}".into(),
        '^' => r"\textasciicircum{}".into(),
        '~' => r"\textasciitilde{}".into(),
        _ if character.is_control() => " ".into(),
        _ => characters::tex(character).map_or(character.into(), |tex| format!(r"\({tex}\)")),
    });
    format!(r"\text{{{}}}", escaped.collect::<String>())
}

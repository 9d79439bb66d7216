//! Names and strings in LaTeX. They stay text: `alpha` is five letters, and only `α` is `\alpha`.

use itertools::Itertools;
use unicode_normalization::UnicodeNormalization;

use crate::expr::Symbol;
use crate::text::characters;

/// The combining marks that math mode has.
const ACCENTS: [(char, &str); 10] = [
    ('\u{300}', r"\grave"),
    ('\u{301}', r"\acute"),
    ('\u{302}', r"\hat"),
    ('\u{303}', r"\tilde"),
    ('\u{304}', r"\bar"),
    ('\u{306}', r"\breve"),
    ('\u{307}', r"\dot"),
    ('\u{308}', r"\ddot"),
    ('\u{30c}', r"\check"),
    ('\u{20d7}', r"\vec"),
];

fn accent(mark: char) -> Option<&'static str> {
    ACCENTS.iter().find(|(known, _)| *known == mark).map(|(_, command)| *command)
}

pub fn name(symbol: Symbol) -> String {
    let mut letters: Vec<String> = Vec::new();
    let mut rest = symbol.name();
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
        _ => name(symbol),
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

//! Numbers and strings.

use num_bigint::BigInt;

use super::build::too_long;
use super::parser::{Dialect, Parser};
use super::{abridged, syntax_error, unexpected};
use crate::error::{Error, ErrorKind, Result};
use crate::expr::Expr;
use crate::limits::NUMBER_BITS;
use crate::place::Offset;
use crate::rational::Rational;

/// A number with more digits is surely past the limit, so it is refused unread.
const MAX_DIGITS: usize = (NUMBER_BITS * 302 / 1000) as usize;

/// The exponent of an exact `2*^3`. It keeps a short text from making many huge numbers.
const MAX_PLACES: u32 = 1000;

impl<'a> Parser<'a> {
    /// `12`, `2*^3`, `1.5`, ``1.5`20*^-3`` or Maple's `1.5e-3`.
    pub fn number(&mut self) -> Result<Expr> {
        let start = self.at;
        let whole = self.digits();
        self.fraction();
        if let [b'`', ..] = self.rest() {
            self.at += if self.rest().starts_with(b"``") { 2 } else { 1 };
            self.digits();
            self.fraction();
        }
        let mantissa = &self.text[start..self.at];
        let exact = mantissa.len() == whole.len();
        let maple_exponent = matches!(self.rest(), [b'e' | b'E', ..]) && !mantissa.contains('`');
        let exponent = match self.rest() {
            [b'*', b'^', ..] => self.exponent(2),
            _ if maple_exponent => self.exponent(1),
            _ => None,
        };
        if let [b'.', ..] | [b'^', b'^', ..] = self.rest() {
            return Err(self.unexpected());
        }
        match exponent {
            None if exact => integer(whole, start).map(Expr::Number),
            Some(exponent) if exact && !maple_exponent => scaled(whole, exponent, start),
            Some(_) if exact && self.context.dialect != Dialect::Maple => {
                let number = abridged(&self.text[start..self.at]);
                Err(syntax_error(format!("`{number}` may be a number or a product"), start)
                    .with_help("write a power of ten as `2*^3`, and a product as `2*e3`"))
            }
            _ => {
                let zero = if whole.is_empty() { "0" } else { "" };
                let point = if exact { "." } else { "" };
                let exponent = exponent.map(|digits| format!("*^{digits}")).unwrap_or_default();
                Ok(Expr::Real(format!("{zero}{mantissa}{point}{exponent}").into()))
            }
        }
    }

    fn digits(&mut self) -> &'a str {
        let start = self.at;
        self.at += self.rest().iter().take_while(|byte| byte.is_ascii_digit()).count();
        &self.text[start..self.at]
    }

    fn fraction(&mut self) {
        if self.rest().starts_with(b".") && !self.rest().starts_with(b"..") {
            self.at += 1;
            self.digits();
        }
    }

    /// Takes a mark of `length` bytes if a signed integer follows it, and returns the integer.
    fn exponent(&mut self, length: usize) -> Option<&'a str> {
        let start = self.at + length;
        self.at = match self.rest()[length..] {
            [b'+' | b'-', b'0'..=b'9', ..] => start + 1,
            [b'0'..=b'9', ..] => start,
            _ => return None,
        };
        self.digits();
        Some(self.text[start..self.at].trim_start_matches('+'))
    }

    /// A string on one line. An escape with no simple meaning is kept as it is written.
    pub fn string(&mut self) -> Result<Expr> {
        let mut string = String::new();
        let mut characters = self.text[self.at + 1..].chars();
        while let Some(character) = characters.next().filter(|c| !matches!(c, '\n' | '\r')) {
            if character == '"' {
                self.at = self.text.len() - characters.as_str().len();
                return Ok(Expr::String(string.into()));
            }
            if character == char::REPLACEMENT_CHARACTER {
                return Err(unexpected::undecoded(self.at, self.context.speller));
            }
            let escaped = match (character, characters.clone().next()) {
                ('\\', Some('n')) => Some('\n'),
                ('\\', Some('r')) => Some('\r'),
                ('\\', Some('t')) => Some('\t'),
                ('\\', Some(itself @ ('"' | '\\'))) => Some(itself),
                _ => None,
            };
            if escaped.is_some() {
                characters.next();
            }
            string.push(escaped.unwrap_or(character));
        }
        Err(syntax_error("this string is not closed on its line", self.at)
            .with_help("add the closing `\"`"))
    }
}

pub fn integer(digits: &str, at: usize) -> Result<Rational> {
    if let Ok(small) = digits.parse::<i64>() {
        return Ok(small.into());
    }
    let digits = Some(digits.trim_start_matches('0')).filter(|digits| digits.len() <= MAX_DIGITS);
    let number = digits.and_then(|digits| digits.parse::<BigInt>().ok());
    number.filter(|number| number.bits() <= NUMBER_BITS).map(Into::into).ok_or_else(|| too_long(at))
}

/// The exact `digits*^exponent`.
fn scaled(digits: &str, exponent: &str, at: usize) -> Result<Expr> {
    let places = exponent.trim_start_matches('-').parse::<u32>().ok();
    let Some(places @ ..=MAX_PLACES) = places else {
        let message = format!("an exact number's `*^` is past the limit of {MAX_PLACES}");
        let error = Error::new(ErrorKind::Limit, message).at(Offset::new(at));
        return Err(error.with_help("write the power of ten as `10^n`"));
    };
    let scale = Rational::from(10).pow(places);
    let scale = if exponent.starts_with('-') { scale.recip() } else { scale };
    let number = &integer(digits, at)? * &scale;
    if number.bits() > NUMBER_BITS { Err(too_long(at)) } else { Ok(Expr::Number(number)) }
}

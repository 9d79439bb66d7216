//! An expression as WSTP and WXF both carry it: its nodes in prefix order.

use crate::error::Error;

/// One node. A `Function` is followed by its head and then by that many arguments.
#[derive(Clone, Debug, PartialEq)]
pub enum Token {
    Function(usize),
    Symbol(String),
    String(String),
    Integer(i64),
    /// In decimal digits.
    BigInteger(String),
    /// In Wolfram's input form.
    Real(String),
}

/// A token as it arrives, borrowing the link's buffer. Numbers past 64 bits and reals are text,
/// which loses nothing.
#[derive(Clone, Copy)]
pub enum RawToken<'a> {
    Function(usize),
    Symbol(&'a [u8]),
    String(&'a [u8]),
    Integer(i64),
    BigInteger(&'a [u8]),
    Real(&'a [u8]),
}

impl Token {
    pub fn raw(&self) -> RawToken<'_> {
        match self {
            Token::Function(count) => RawToken::Function(*count),
            Token::Symbol(name) => RawToken::Symbol(name.as_bytes()),
            Token::String(text) => RawToken::String(text.as_bytes()),
            Token::Integer(value) => RawToken::Integer(*value),
            Token::BigInteger(digits) => RawToken::BigInteger(digits.as_bytes()),
            Token::Real(text) => RawToken::Real(text.as_bytes()),
        }
    }
}

impl<'a> RawToken<'a> {
    /// An integer that came as digits, which a small one may do too.
    pub fn integer(digits: &'a [u8]) -> Self {
        let small = str::from_utf8(digits).ok().and_then(|digits| digits.parse().ok());
        small.map_or(RawToken::BigInteger(digits), RawToken::Integer)
    }
}

/// The value of a real that has no precision mark and no more digits than a double prints.
pub fn machine_real(text: &str) -> Option<f64> {
    let text = text.replace("*^", "e");
    let mantissa = text.split(['e', 'E']).next()?.trim_start_matches(['-', '0', '.']);
    let value: f64 = text.parse().ok()?;
    let fits = value.is_normal() || mantissa.is_empty();
    (fits && mantissa.bytes().filter(u8::is_ascii_digit).count() <= 17).then_some(value)
}

/// Where tokens come from.
pub trait TokenSource {
    /// Shows the next token to `take`.
    fn next<T>(&mut self, take: impl FnOnce(RawToken) -> T) -> Result<T, Unread>;

    /// Drops the rest of a request that cannot be read, so that a reply can follow.
    fn abandon(&mut self) {}
}

/// Why a request could not be read.
#[derive(Debug)]
pub enum Unread {
    /// The link failed, or what it holds is not a request of this version.
    Malformed(String),
    /// The user's expression is past a limit.
    Refused(Error),
}

impl Unread {
    pub fn expected(what: &str) -> Self {
        Self::Malformed(format!("the request lacks {what}"))
    }
}

//! WSTP's view of an expression: its nodes in prefix order.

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

/// Where tokens come from.
pub trait TokenSource {
    /// Shows the next token to `take`.
    fn next<T>(&mut self, take: impl FnOnce(RawToken) -> T) -> Result<T, Unread>;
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

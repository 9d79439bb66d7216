//! Tokens on a WSTP link.

use std::ffi::{CStr, c_int};
use std::{ptr, slice};

use wstp::{Link, sys};

use super::escape::unescape;
use crate::wolfram::token::{RawToken, Token, TokenSource, Unread, machine_real};

/// Set in the raw type of a number that is not on the link as text.
const BINARY: c_int = 0x80;

impl TokenSource for Link {
    // The crate's own getters allocate for each number and trust the kernel's UTF-8.
    #[inline]
    fn next<T>(&mut self, take: impl FnOnce(RawToken) -> T) -> Result<T, Unread> {
        // SAFETY: the link is open, and `self` is borrowed mutably, so nothing else uses it.
        let taken = unsafe { get(self.raw_link(), take) };
        taken.ok_or_else(|| {
            let cause = self.error_message().unwrap_or_else(|| "a token makes no sense".into());
            self.abandon();
            Unread::Malformed(format!("the link failed: {cause}"))
        })
    }

    fn abandon(&mut self) {
        self.clear_error();
        // On half an expression this reports an error, and still empties the link.
        let _ = self.new_packet();
        self.clear_error();
    }
}

/// Shows the next token to `take`, unless the link fails.
///
/// On Wolfram's library, the getters of escaped names and of 64-bit integers are several times as
/// fast as those of UTF-8 and of digits.
///
/// # Safety
///
/// `link` must be open and not in use elsewhere.
#[inline]
unsafe fn get<T>(link: sys::WSLINK, take: impl FnOnce(RawToken) -> T) -> Option<T> {
    let (mut text, mut length, mut characters, mut integer) = (ptr::null(), 0, 0, 0);
    let succeeded = |status: c_int| (status != 0).then_some(());
    let unescaped;
    // SAFETY: WSTP lends each buffer, with the length that it reports or a final zero, until the
    // matching release. `take` cannot keep the token.
    unsafe {
        let kind = u8::try_from(sys::WSGetType(link)).ok()?;
        let token = match kind {
            sys::WSTKFUNC => {
                succeeded(sys::WSGetArgCount(link, &mut length))?;
                Some(RawToken::Function(length.try_into().ok()?))
            }
            sys::WSTKSYM => {
                succeeded(sys::WSGetSymbol(link, &mut text))?;
                let name = CStr::from_ptr(text).to_bytes();
                if name.contains(&b'\\') {
                    unescaped = unescape(name);
                    unescaped.as_deref().map(|name| RawToken::Symbol(name.as_bytes()))
                } else {
                    Some(RawToken::Symbol(name))
                }
            }
            sys::WSTKSTR => {
                let start = (&raw mut text).cast();
                succeeded(sys::WSGetUTF8String(link, start, &mut length, &mut characters))?;
                Some(RawToken::String(bytes(text.cast(), length)))
            }
            // Trying the getter on digits instead would lose a number of 64 characters or more.
            sys::WSTKINT if sys::WSGetRawType(link) & BINARY != 0 => {
                succeeded(sys::WSGetInteger64(link, &mut integer))?;
                Some(RawToken::Integer(integer))
            }
            sys::WSTKINT => {
                succeeded(sys::WSGetNumberAsString(link, &mut text))?;
                Some(RawToken::integer(CStr::from_ptr(text).to_bytes()))
            }
            sys::WSTKREAL => {
                succeeded(sys::WSGetNumberAsString(link, &mut text))?;
                Some(RawToken::Real(CStr::from_ptr(text).to_bytes()))
            }
            _ => None,
        };
        let taken = token.map(take);
        match kind {
            _ if text.is_null() => {}
            sys::WSTKSYM => sys::WSReleaseSymbol(link, text),
            sys::WSTKSTR => sys::WSReleaseUTF8String(link, text.cast(), length),
            _ => sys::WSReleaseString(link, text),
        }
        taken
    }
}

/// # Safety
///
/// If `length` is positive, `text` must point at that many bytes for as long as `'a` lasts.
unsafe fn bytes<'a>(text: *const u8, length: c_int) -> &'a [u8] {
    match usize::try_from(length) {
        // SAFETY: the caller's promise.
        Ok(length @ 1..) => unsafe { slice::from_raw_parts(text, length) },
        _ => &[],
    }
}

pub fn put(link: &mut Link, token: &Token) -> Option<()> {
    match token {
        Token::Function(count) => link.put_function(None, *count).ok(),
        Token::Symbol(name) => link.put_symbol(name).ok(),
        Token::String(text) => link.put_str(text).ok(),
        Token::Integer(value) => link.put_i64(*value).ok(),
        Token::BigInteger(digits) => put_number(link, sys::WSTKINT, digits),
        Token::Real(text) => match machine_real(text) {
            Some(value) => link.put_f64(value).ok(),
            None => put_number(link, sys::WSTKREAL, text),
        },
    }
}

/// Writes a number of any size as text.
fn put_number(link: &mut Link, kind: u8, text: &str) -> Option<()> {
    let length = text.len().try_into().ok()?;
    // SAFETY: the link is open and borrowed mutably, and `text` has `length` bytes.
    let written = unsafe {
        let link = link.raw_link();
        sys::WSPutNext(link, kind.into()) != 0
            && sys::WSPutSize(link, length) != 0
            && sys::WSPutData(link, text.as_ptr().cast(), length) != 0
    };
    written.then_some(())
}

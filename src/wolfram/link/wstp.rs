//! The boundary: LibraryLink's entry points, and tokens on a WSTP link.
#![allow(unsafe_code)]

use std::ffi::{CStr, c_int};
use std::{ptr, slice};

use wolfram_library_link::{self as library_link, export};
use wstp::{Link, sys};

use super::escape::unescape;
use super::token::{RawToken, Token, TokenSource, Unread};

/// The version of LibraryLink whose layout the bindings have.
#[unsafe(no_mangle)]
extern "C" fn WolframLibrary_getVersion() -> library_link::sys::mint {
    library_link::sys::WolframLibraryVersion.into()
}

/// The kernel loads only a library that has an initialiser. The store loads when first needed.
#[library_link::init]
fn initialize() {}

/// Answers one request. `export` catches a panic on this thread, and `worker` one on any other.
#[export(wstp)]
fn invar_call(link: &mut Link) {
    // After an abort nobody reads a reply, which would stay on the link and spoil the next call.
    if let Some(reply) = super::answer(link, library_link::aborted) {
        link.clear_error();
        // If the link fails there is nobody to tell, and the kernel reports the missing reply.
        let _ = reply.iter().try_for_each(|token| put(link, token));
    }
}

impl TokenSource for Link {
    // The crate's own getters allocate for each number and trust the kernel's UTF-8.
    #[inline]
    fn next<T>(&mut self, take: impl FnOnce(RawToken) -> T) -> Result<T, Unread> {
        // SAFETY: the link is open, and `self` is borrowed mutably, so nothing else uses it.
        let taken = unsafe { get(self.raw_link(), take) };
        taken.ok_or_else(|| {
            let cause = self.error_message().unwrap_or_else(|| "a token makes no sense".into());
            self.clear_error();
            // What is left cannot be read. If it cannot be skipped either, writing will fail too.
            let _ = self.new_packet();
            Unread::Malformed(format!("the link failed: {cause}"))
        })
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
            sys::WSTKINT if sys::WSGetInteger64(link, &mut integer) != 0 => {
                Some(RawToken::Integer(integer))
            }
            sys::WSTKINT => {
                // An overflow leaves the token on the link.
                succeeded((sys::WSError(link) == sys::WSEOVFL).into())?;
                succeeded(sys::WSClearError(link))?;
                succeeded(sys::WSGetNumberAsString(link, &mut text))?;
                Some(RawToken::BigInteger(CStr::from_ptr(text).to_bytes()))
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

fn put(link: &mut Link, token: &Token) -> Option<()> {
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

/// The value of a real that has no precision mark and no more digits than a double prints.
fn machine_real(text: &str) -> Option<f64> {
    let mantissa = text.split(['e', 'E']).next()?.trim_start_matches(['-', '0', '.']);
    let value: f64 = text.parse().ok()?;
    let fits = value.is_normal() || mantissa.is_empty();
    (fits && mantissa.bytes().filter(u8::is_ascii_digit).count() <= 17).then_some(value)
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

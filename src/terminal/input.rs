//! From the bytes of a file or a pipe to text.

use std::fs;
use std::io::{self, IsTerminal, Read};
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::Failure;
use super::console::Console;

pub fn read_file(path: &Path) -> Result<Vec<u8>, Failure> {
    fs::read(path)
        .map_err(|error| Failure::Other(format!("cannot read {}: {error}", path.display())))
}

pub fn read_standard_input(console: &Console) -> Result<Vec<u8>, Failure> {
    if io::stdin().is_terminal() {
        let key = if cfg!(windows) { "Ctrl-Z and Enter" } else { "Ctrl-D" };
        console.remark(&format!("Type or paste expressions, then press {key}."));
    }
    let mut bytes = Vec::new();
    match io::stdin().read_to_end(&mut bytes) {
        Ok(_) => Ok(bytes),
        Err(error) => Err(Failure::Other(format!("cannot read standard input: {error}"))),
    }
}

/// Decodes by the byte-order mark, else as `declared`, else as whichever Unicode form fits.
///
/// A code page is never guessed. Its characters become U+FFFD, which is harmless in a comment and
/// which the reader refuses anywhere else.
pub fn decode(bytes: Vec<u8>, declared: Option<&'static Encoding>) -> String {
    let encoding = match bytes[..] {
        [0xff, 0xfe, 0, 0, ..] => return decode_utf32(&bytes, u32::from_le_bytes),
        [0, 0, 0xfe, 0xff, ..] => return decode_utf32(&bytes, u32::from_be_bytes),
        _ => Encoding::for_bom(&bytes).map(|(encoding, _)| encoding).or(declared),
    };
    match encoding.or_else(|| unmarked_utf16(&bytes)) {
        Some(encoding) if encoding != UTF_8 => encoding.decode(&bytes).0.into_owned(),
        utf8 => String::from_utf8(bytes).unwrap_or_else(|error| match utf8 {
            Some(_) => String::from_utf8_lossy(error.as_bytes()).into_owned(),
            // In a code page, even the bytes that look like UTF-8 mean something else.
            None => error.as_bytes().iter().map(|&byte| ascii_or_unknown(byte)).collect(),
        }),
    }
}

fn ascii_or_unknown(byte: u8) -> char {
    if byte.is_ascii() { byte.into() } else { char::REPLACEMENT_CHARACTER }
}

/// In UTF-16 each ASCII character has a zero byte, always on the same side.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let start = &bytes[..bytes.len().min(4096)];
    let zeros = |side| start.iter().skip(side).step_by(2).filter(|&&byte| byte == 0).count();
    let (first, second) = (zeros(0), zeros(1));
    (8 * first.abs_diff(second) > start.len()).then_some(if first > second {
        UTF_16BE
    } else {
        UTF_16LE
    })
}

fn decode_utf32(bytes: &[u8], code: fn([u8; 4]) -> u32) -> String {
    let characters =
        bytes.chunks(4).skip(1).map(|unit| char::from_u32(code(unit.try_into().ok()?)));
    characters.map(|character| character.unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
}

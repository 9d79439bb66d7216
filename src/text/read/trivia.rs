//! Spaces, line ends and comments.

pub const LINE_ENDS: [char; 5] = ['\n', '\r', '\u{85}', '\u{2028}', '\u{2029}'];

/// How far after a `#` to look for the `&` that would make it a slot.
const SLOT_REACH: usize = 200;

/// Whether `byte` is a space within a line. DOS ends a file with `\x1a`.
pub fn is_blank(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | 0x0b | 0x0c | 0x1a)
}

pub fn is_line_end(byte: u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

/// The end of the comment that starts at `at`. One that is never closed takes the whole text.
pub fn comment_end(text: &str, at: usize) -> Option<usize> {
    match text.as_bytes()[at..] {
        [b'(', b'*', ..] => Some(closed_comment_end(text, at).unwrap_or(text.len())),
        [b'#', ..] => maple_comment_end(text, at),
        _ => None,
    }
}

/// The end of the `(* ... *)` at `at`. Such comments nest.
pub fn closed_comment_end(text: &str, mut at: usize) -> Option<usize> {
    let mut depth = 0_usize;
    loop {
        match text.as_bytes().get(at..at + 2)? {
            b"(*" => (depth, at) = (depth + 1, at + 2),
            b"*)" if depth == 1 => return Some(at + 2),
            b"*)" => (depth, at) = (depth - 1, at + 2),
            _ => at += 1,
        }
    }
}

/// `#` starts a Maple comment, unless it may be the slot of a Wolfram function `... &`.
fn maple_comment_end(text: &str, at: usize) -> Option<usize> {
    let before = text[..at].trim_end_matches([' ', '\t', '\u{feff}']);
    let between_statements =
        before.is_empty() || before.ends_with(LINE_ENDS) || before.ends_with([';', ':']);
    let line = text[at..].chars().take_while(|c| !LINE_ENDS.contains(c));
    if !between_statements
        && (before.len() == at || line.clone().take(SLOT_REACH).any(|c| c == '&'))
    {
        return None;
    }
    Some(at + line.map(char::len_utf8).sum::<usize>())
}

/// The first byte from `at` that is no space or comment, and no line end if `across_lines`.
pub fn skip(text: &str, mut at: usize, across_lines: bool) -> usize {
    loop {
        let end = match text.as_bytes()[at..] {
            [byte, ..] if is_blank(byte) || across_lines && is_line_end(byte) => Some(at + 1),
            [b'(', b'*', ..] => closed_comment_end(text, at),
            [b'#', ..] => maple_comment_end(text, at),
            _ => None,
        };
        match end {
            Some(end) => at = end,
            None => return at,
        }
    }
}

//! Finding the end of a bad statement, so that those after it are still read.

use super::trivia;

pub struct Skipped {
    /// Where the next statement may start.
    pub end: usize,
    /// A bracket of this statement that nothing in the text closes.
    pub unclosed: Option<usize>,
    /// How far the search went.
    pub searched: usize,
}

/// Skips the statement at `start`, in which the parser stopped at `failure`.
pub fn skip_statement(text: &str, start: usize, failure: usize) -> Skipped {
    let bytes = text.as_bytes();
    let mut open = Vec::new();
    // Where the statement seems to end, should its brackets never balance.
    let mut likely_end = None;
    let mut complete = true;
    let mut at = start;
    while let Some(mut byte) = bytes.get(at).copied() {
        if let Some(end) = trivia::comment_end(text, at) {
            at = end;
            continue;
        }
        let mut next = at + 1;
        let mut ends = false;
        match byte {
            b'(' | b'[' | b'{' => open.push(at),
            b')' | b']' | b'}' => drop(open.pop()),
            // An association, `<| ... |>`.
            b'<' if bytes.get(next) == Some(&b'|') => open.push(at),
            b'|' if bytes.get(next) == Some(&b'>') => {
                open.pop();
                (next, byte) = (next + 1, b'}');
            }
            b'"' => next = long_string_end(bytes, at),
            b';' => ends = at == 0 || bytes[at - 1] != b'/',
            b'\n' | b'\r' => {
                next = trivia::skip(text, at, true);
                ends = complete && !continues(text, next, !open.is_empty());
            }
            _ => {}
        }
        if ends && open.is_empty() && next > failure {
            return Skipped { end: next, unclosed: None, searched: next };
        }
        if ends && !open.is_empty() && likely_end.is_none() {
            likely_end = Some((next, open.last().copied()));
        }
        if !byte.is_ascii_whitespace() {
            let pair = &bytes[at.saturating_sub(1)..=at];
            complete =
                !b"+-*/^=@,<>([{\\|".contains(&byte) && !matches!(pair, b"&&" | b"/." | b"/;");
        }
        at = next;
    }
    let (end, unclosed) = likely_end.filter(|_| !open.is_empty()).unwrap_or((at, None));
    Skipped { end, unclosed, searched: at }
}

pub fn string_end(bytes: &[u8], mut at: usize) -> usize {
    loop {
        at += 1;
        match bytes[at..] {
            [] | [b'\n' | b'\r', ..] => return at,
            [b'"', ..] => return at + 1,
            [b'\\', b'"' | b'\\', ..] => at += 1,
            _ => {}
        }
    }
}

/// As [`string_end`], but a string goes on over lines if what follows it then makes sense.
pub fn long_string_end(bytes: &[u8], start: usize) -> usize {
    let on_its_line = string_end(bytes, start);
    let mut end = on_its_line;
    while end < bytes.len() && (bytes[end - 1] != b'"' || end == start + 1) {
        end = string_end(bytes, end);
    }
    let is_closed =
        bytes[end - 1] == b'"' && bytes.get(end).is_none_or(|next| b";,])\n\r ".contains(next));
    if is_closed { end } else { on_its_line }
}

/// Whether the line whose first token is at `at` looks like more of the line before.
fn continues(text: &str, at: usize, bracketed: bool) -> bool {
    let indented = trivia::is_blank(text.as_bytes()[at - 1]);
    match text.as_bytes().get(at) {
        Some(b'+' | b'*' | b'/' | b'^' | b')' | b']' | b'}' | b',') => true,
        Some(b'-') => indented,
        _ => indented && bracketed,
    }
}

//! Respells the text of a metric: a matrix as a list of lists, and the `$f = 1 - 2M/r$` in the prose
//! after a display as a display of its own.

use super::{Respelt, argument, command, nearby};
use crate::vocabulary::is_among;

const MATRICES: &str = "matrix pmatrix bmatrix Bmatrix smallmatrix array";

/// An `array` whose first row has `=` holds equations.
pub fn respelt(text: &str) -> Option<Respelt> {
    let (mut respelt, mut at, mut is_inside) = (Respelt::default(), 0, false);
    while let Some(skipped) = text[at..].find(['\\', '&', '$']) {
        let (start, name) = (at + skipped, command(&text[at + skipped..]));
        at = start + 1 + name.len();
        let near = nearby(&text[at..]);
        if text[start..].starts_with('$') {
            let Some(length) = text[at..].find('$') else { continue };
            let (end, has_display) = (
                at + length,
                text.contains(r"\[") || text.contains(r"\begin") || text.contains("$$"),
            );
            if has_display && text[at..end].contains('=') {
                respelt.replace(text, start..at, r"\[");
                respelt.replace(text, end..end + 1, r"\]");
            }
            at = if has_display { end + 1 } else { at };
            continue;
        }
        let environment =
            argument(near).filter(|(kind, _)| is_among(MATRICES, kind.trim_end_matches('*')));
        let spelling = match (name, environment) {
            ("begin", Some((kind, rest))) if !rest.split(r"\\").next()?.contains('=') => {
                let rest = if kind == "array" { argument(rest)?.1 } else { rest };
                (at, is_inside) = (at + near.len() - rest.len(), true);
                r"\{\{"
            }
            _ if !is_inside => continue,
            ("end", Some((_, rest))) => {
                (at, is_inside) = (at + near.len() - rest.len(), false);
                r"\}\}"
            }
            ("\\" | "cr", _) => {
                let is_skip = |skip: &&str| {
                    skip.ends_with(|c: char| "tmx".contains(c))
                        && skip.starts_with(|c: char| c.is_ascii_digit())
                };
                let skip = near
                    .strip_prefix('[')
                    .and_then(|own| Some(own.split_once(']')?.0))
                    .filter(is_skip);
                at += skip.map_or(0, |skip| skip.len() + 2);
                if text[at..].trim_start().starts_with(r"\end") { " " } else { r"\},\{" }
            }
            ("", _) if text[start..].starts_with('&') => ",",
            _ => continue,
        };
        respelt.replace(text, start..at, spelling);
    }
    respelt.finish(text)
}

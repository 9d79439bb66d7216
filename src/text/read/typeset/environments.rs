//! Leaves only the mathematics of a LaTeX text. Each formula ends with `\par`, and has one line.

use std::ops::Range;

use super::{Respelt, argument, command, nearby};
use crate::text::Doubt;
use crate::vocabulary::is_among;

const DISPLAYS: &str = "equation align alignat xalignat flalign gather multline eqnarray \
    displaymath dmath math IEEEeqnarray empheq";
/// Environments that only lay out a part of a formula.
const LAYOUTS: &str = "aligned alignedat split gathered lgathered multlined";
/// Commands that may stand between formulas, and are not prose.
const FRAME: &str = "begin end documentclass usepackage label noindent centering nonumber \
    medskip smallskip bigskip vspace";

#[derive(Clone, Copy, PartialEq)]
enum Fence {
    Display,
    Inline,
    Layout,
}

/// A mark that opens or closes something. A dollar does either.
struct Delimiter {
    range: Range<usize>,
    fence: Fence,
    opens: Option<bool>,
}

fn delimiters(text: &str) -> Vec<Delimiter> {
    let (mut found, mut at, mut is_in_array) = (Vec::<Delimiter>::new(), 0, false);
    while let Some(length) = text.as_bytes()[at..].iter().position(|&b| b == b'\\' || b == b'$') {
        let mut start = at + length;
        let name = command(&text[start..]);
        at = start + 1 + name.len();
        let (fence, opens) = match name {
            "" if text[start..].starts_with("$$") => {
                at += 1;
                (Fence::Display, None)
            }
            "" if text[start..].starts_with('$') => (Fence::Inline, None),
            "[" | "]" => (Fence::Display, Some(name == "[")),
            "(" | ")" => (Fence::Inline, Some(name == "(")),
            "text" => {
                let near = nearby(&text[at..]);
                at += argument(near).map_or(0, |(_, rest)| near.len() - rest.len());
                continue;
            }
            "begin" | "end" => {
                let near = nearby(&text[at..]);
                let Some((kind, mut rest)) = argument(near) else { continue };
                let kind = kind.trim_end_matches('*');
                let among = |names: &str| is_among(names, kind);
                let opened = found.last().map_or(0, |last| last.range.end);
                let system = (name == "begin" && !among(DISPLAYS))
                    .then(|| start_of_system(&text[opened..start], rest))
                    .flatten();
                let is_array = among("array cases dcases")
                    && (system.is_some() || name == "end" && is_in_array);
                start = system.map_or(start, |brace| opened + brace);
                if !among(DISPLAYS) && !among(LAYOUTS) && !is_array {
                    continue;
                }
                is_in_array = if is_array { name == "begin" } else { is_in_array };
                if name == "begin" {
                    let option = rest.strip_prefix('[').and_then(|option| option.split_once(']'));
                    let is_option = |option| matches!(option, "t" | "b" | "c") || kind == "empheq";
                    rest = option.filter(|&(option, _)| is_option(option)).map_or(rest, |it| it.1);
                    if kind.ends_with("at") || among("IEEEeqnarray array empheq") {
                        rest = argument(rest).map_or(rest, |(_columns, rest)| rest);
                    }
                }
                at += near.len() - rest.len();
                (
                    if among(DISPLAYS) { Fence::Display } else { Fence::Layout },
                    Some(name == "begin"),
                )
            }
            _ => continue,
        };
        found.push(Delimiter { range: start..at, fence, opens });
    }
    found
}

/// Where a system of equations starts, with any `\left\{`, if `before` has nothing else of the
/// formula. A matrix has no equation, and a list of cases has something before it.
fn start_of_system(before: &str, after: &str) -> Option<usize> {
    let row = after.split(r"\\").next()?.split(r"\end").next()?;
    let rest = before.trim_end().strip_suffix(r"\left\{").unwrap_or(before);
    (row.contains('=') && first_word(rest).is_none()).then_some(rest.len())
}

/// `None` if the text has no environment or delimiter. A doubt tells of prose that was skipped.
pub fn strip(text: &str, doubts: &mut Vec<Doubt>) -> Option<Respelt> {
    if !["$", r"\[", r"\(", r"\begin", r"\end"].iter().any(|sign| text.contains(sign)) {
        return None;
    }
    let delimiters = delimiters(text);
    // Beside a display, inline formulas are part of the prose.
    let has = |fence| delimiters.iter().any(|d| d.fence == fence && d.opens != Some(false));
    let formula = [Fence::Display, Fence::Inline].into_iter().find(|&fence| has(fence));
    let (mut respelt, mut doubt) = (Respelt::default(), None);
    let (mut at, mut inside, mut layouts) = (0, formula.is_none(), 0_usize);
    let mut pass = |respelt: &mut Respelt, range: Range<usize>, inside: bool, joined: bool| {
        if !inside {
            if let (None, Some(word)) = (&doubt, first_word(&text[range.clone()])) {
                let reading = "the text outside the formulas was skipped";
                respelt.replace(text, range.start..range.start + word, "");
                doubt = Some(Doubt::new(range.start + word, reading));
                return respelt.replace(text, range.start + word..range.end, " ");
            }
            respelt.replace(text, range, " ");
        } else if joined {
            for (found, _) in text[range.clone()].match_indices(['\n', '\r']) {
                respelt.replace(text, range.start + found..range.start + found + 1, " ");
            }
        }
    };
    for Delimiter { range, fence, opens } in delimiters {
        let is_formulas = Some(fence) == formula;
        if is_formulas || inside && fence == Fence::Layout {
            pass(&mut respelt, at..range.start, inside, formula.is_some() || layouts > 0);
            at = range.end;
            // A layout that starts a line of bare mathematics is a formula, as a broken result is.
            let before = text[..range.start].trim_end_matches([' ', '\t']);
            let is_new = (formula.is_none() && layouts == 0 && before.ends_with(['\n', '\r']))
                && !before.trim_end().ends_with(['=', '+', '-', '(', '[']);
            respelt.replace(text, range, if is_formulas || is_new { r"\par " } else { " " });
            match (is_formulas, opens) {
                (true, _) => inside = opens.unwrap_or(!inside),
                (false, Some(true)) => layouts += 1,
                (false, _) => layouts = layouts.saturating_sub(1),
            }
        }
    }
    pass(&mut respelt, at..text.len(), inside, formula.is_some() || layouts > 0);
    doubts.extend(doubt);
    respelt.finish(text)
}

/// The start of the first thing in `text` that is neither punctuation nor the frame of a document.
fn first_word(text: &str) -> Option<usize> {
    let mut rest = text;
    loop {
        rest = rest.trim_start_matches(|c: char| c.is_whitespace() || ".,;\x1a".contains(c));
        let name = command(rest);
        if !is_among(FRAME, name) {
            return (!rest.is_empty()).then_some(text.len() - rest.len());
        }
        rest = &rest[1 + name.len()..];
        if rest.starts_with('[') {
            rest = nearby(rest).find(']').map_or(rest, |end| &rest[end + 1..]);
        }
        let near = nearby(rest);
        rest = &rest[argument(near).map_or(0, |(_, after)| near.len() - after.len())..];
    }
}

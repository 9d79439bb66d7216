//! The text of a metric, and of the values that are set beside it. `docs/metrics.md` has the rules.
//!
//! Both grammars read these with [`Hints::is_metric`]. No name is then a tensor, and `f(r)` is a call.

use std::iter::once;

use itertools::Itertools;

use super::source::Source;
use super::{name, recognise};
use crate::error::{Error, Result, refusal};
use crate::expr::{Expr, Symbol};
use crate::text::{Doubt, Hints, Notation, maple_names};

/// The statements of a metric, as a list, and how its ambiguous spellings were read. A name that
/// is assigned and not yet used gives an equation.
pub fn parse_metric(text: &str, notation: Option<Notation>) -> Result<(Expr, Vec<String>)> {
    let notation = notation.unwrap_or_else(|| notation_of(text));
    let (items, doubts) =
        read(text, Hints { notation: Some(notation), is_metric: true, ..Hints::default() })?;
    Ok((Expr::list(items), doubts))
}

/// The equations of a text such as `r = 2 m, theta = Pi/2`, and its doubts. A side that has indices
/// is read with `hints`, as an expression is.
pub fn parse_values(text: &str, hints: &Hints) -> Result<(Vec<Expr>, Vec<String>)> {
    let (mut equations, mut doubts) = (Vec::new(), Vec::new());
    let is_list = |inner: &&str| outermost(inner, &["}"]).is_empty();
    let text = text
        .trim()
        .strip_prefix('{')
        .and_then(|own| own.strip_suffix('}'))
        .filter(is_list)
        .unwrap_or(text);
    let ends = outermost(text, &[",", ";", "\n"]).into_iter().filter(|own| {
        let rest = &text[own.end..];
        outermost(rest, &[",", ";", "\n", "=", "->"])
            .first()
            .is_none_or(|next| rest[next.clone()].starts_with(['=', '-']))
            && (rest.contains('=') || rest.contains("->") || rest.trim().is_empty())
    });
    let bounds = once(0..0).chain(ends).chain(once(text.len()..text.len())).tuple_windows();
    for statement in bounds.map(|(a, b)| text[a.end..b.start].trim()).filter(|own| !own.is_empty())
    {
        let Some(sign) = outermost(statement, &[":=", "==", "=", "->", ":>"]).into_iter().next()
        else {
            return Err(refusal(format!("`{}` gives nothing a value", super::abridged(statement)))
                .with_help("write it as `a = 0`, `f[r] = 1 - 2 m/r` or `A[-a] = {q/r,0,0,0}`"));
        };
        let target = statement[..sign.start].replace("_]", "]").replace("_,", ",");
        let value = &statement[sign.end..];
        let as_tensor = || {
            let notation =
                Some(recognise::notation(&target).0).filter(|&own| own != Notation::Wolfram);
            let notation = notation
                .or((!target.contains('[') && target.contains(['_', '^']))
                    .then_some(Notation::Plain));
            only(read(&target, Hints { notation, ..hints.clone() }).ok()?)
                .ok()
                .filter(|(own, _)| has_indices(own, value))
        };
        let in_metric = |side: &str| {
            let notation = if side.contains('[') && !side.contains('\\') {
                Notation::Wolfram
            } else {
                notation_of(statement)
            };
            only(read(
                side,
                Hints { notation: Some(notation), is_metric: true, ..Hints::default() },
            )?)
        };
        let (target, value) = match as_tensor() {
            Some(tensor) if is_array(value) => (
                tensor,
                only(read(
                    value,
                    Hints {
                        notation: Some(notation_of(value)),
                        is_metric: true,
                        ..Hints::default()
                    },
                )?)?,
            ),
            Some(tensor) => (tensor, only(read(value, hints.clone())?)?),
            None => (in_metric(&target)?, in_metric(value)?),
        };
        // Beside the functions of a metric, `pi` is no parameter.
        let number = value
            .0
            .replace_names(&mut |name| (name.name() == "pi").then(|| Symbol::new("Pi").into()));
        equations.push(Expr::call(Symbol::EQUAL, vec![target.0, number]));
        doubts.extend(value.1);
    }
    Ok((equations, doubts))
}

fn is_array(text: &str) -> bool {
    let text = text.trim_start().trim_start_matches(r"\left").trim_start_matches('(');
    [r"\{", "{", "[", r"\begin", "Matrix", "DiagonalMatrix", "diag"]
        .iter()
        .any(|start| text.starts_with(start))
        || text.starts_with('\\')
            && text.split('(').next().is_some_and(|name| name.contains("diag"))
}

/// Whether `target` is a tensor, where `r_s` and `f[r]` might be read as ones.
fn has_indices(target: &Expr, value: &str) -> bool {
    let Some((_, args)) =
        target.parts().filter(|_| target.head().is_some_and(|own| own.class().is_none()))
    else {
        return false;
    };
    let occurs = |own: crate::expr::Index| {
        let spelt = crate::text::spelt_name(own.symbol()).map_or(own.symbol().name(), Symbol::name);
        let mut scripts = value.split(['_', '^']).skip(1);
        scripts.any(|script| {
            script
                .split([' ', '}'])
                .next()
                .is_some_and(|row| row.contains(spelt) || row.contains(own.symbol().name()))
        })
    };
    !args.is_empty()
        && (is_array(value) || args.iter().all(|arg| arg.as_index().is_some_and(occurs)))
}

/// The places of these `marks` outside all brackets. A backslash hides the next character.
fn outermost(text: &str, marks: &[&str]) -> Vec<std::ops::Range<usize>> {
    let (mut found, mut depth, mut end) = (Vec::new(), 0, 0);
    for (at, character) in text.char_indices() {
        let is_free = depth == 0 && at >= end && !text[..at].ends_with('\\');
        if let Some(mark) = marks.iter().find(|mark| is_free && text[at..].starts_with(**mark)) {
            end = at + mark.len();
            found.push(at..end);
        }
        depth += i32::from("([{".contains(character)) - i32::from(")]}".contains(character));
    }
    found
}

fn only((items, doubts): (Vec<Expr>, Vec<String>)) -> Result<(Expr, Vec<String>)> {
    let only = items.into_iter().exactly_one();
    Ok((only.map_err(|_| refusal("each side of a value must be one expression"))?, doubts))
}

/// As for any text, but `sin^2 theta` shows plain text, and `r_s` shows nothing.
fn notation_of(text: &str) -> Notation {
    let is_spaced_function =
        text.match_indices(|c: char| c.is_ascii_alphabetic()).any(|(at, _)| {
            let length = name::length(&text[at..]);
            !text[..at].ends_with(char::is_alphanumeric)
                && maple_names::is_elementary(&text[at..at + length])
                && !text[at + length..].trim_start().starts_with(['(', '['])
        });
    let is_coded = text.contains('*') || text.contains(":=");
    match recognise::notation(text).0 {
        Notation::Cadabra => Notation::Latex,
        Notation::Wolfram if is_spaced_function && !text.contains("(*") => Notation::Plain,
        Notation::Plain
            if is_coded && text.is_ascii() && !text.contains('{') && !is_spaced_function =>
        {
            Notation::Wolfram
        }
        notation => notation,
    }
}

/// An error or a doubt has its line and column in its words, since the text is not the operand's.
fn read(text: &str, hints: Hints) -> Result<(Vec<Expr>, Vec<String>)> {
    let source = Source::new(text, hints);
    let (mut items, mut doubts) = (Vec::new(), Vec::new());
    for statement in source.statements() {
        let placed = |error: Error| {
            let at = error.places().first().map_or(statement.at, |place| place.at);
            error.unplaced().caused(|cause| source.described(&Doubt { at, reading: cause.into() }))
        };
        let expr = statement.expr.clone().map_err(placed)?;
        doubts.extend(statement.doubts.iter().map(|doubt| source.described(doubt)));
        doubts.extend(
            statement
                .maybe_called
                .filter(|&name| may_be_called(name, text))
                .map(|f| format!("`{f}(...)` is a product; write `{f}[...]` or `{f}*(...)`")),
        );
        items.push(match statement.name {
            Some(name) => Expr::call(Symbol::EQUAL, vec![name.into(), expr]),
            None => expr,
        });
    }
    Ok((items, doubts))
}

/// A coordinate is no function, so `r(r - 2 m)` is surely a product.
fn may_be_called(name: Symbol, text: &str) -> bool {
    !text.contains(&format!("d{name}"))
}

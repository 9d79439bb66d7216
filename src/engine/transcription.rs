//! `TeXToRiemann`: a string in a notation of print, as tensors.

use itertools::Itertools;

use super::Outcome;
use super::backslashes::check_backslashes;
use super::chosen::Chosen;
use super::command::Invocation;
use super::option::{bad_value, word};
use super::options::{NOTATION, ROLES};
use super::values::declared_role;
use crate::declaration::{Declaration, Kind, Meaning};
use crate::error::{Error, ErrorKind, Misuse, Result};
use crate::expr::{Expr, Symbol};
use crate::notice::{Notice, Remarks};
use crate::settings::Settings;
use crate::text::{Hints, NameRole, Notation, Source, Statement, parse_statement};
use crate::vocabulary::Vocabulary;

/// A text as its reader gave it, with the usual names for curvature.
pub struct Transcript {
    pub expr: Expr,
    /// The names in `expr`.
    pub vocabulary: Vocabulary,
    pub notices: Remarks,
}

/// The command within a text. The paclet words a [`Transcript`] in the names of its session instead.
pub fn transcribe(call: &Invocation) -> Result<Outcome> {
    let ours = &call.settings.vocabulary;
    let tensors = ours.declared.iter().filter_map(|known| match &known.meaning {
        Meaning::Tensor { kind, .. } => Some((known.head, kind.swap_changes_sign())),
        _ => None,
    });
    let tensors = tensors.collect_vec();
    let Transcript { expr, vocabulary, notices } =
        transcript(call.operand, call.chosen, &tensors, call.settings)?;
    let expr = expr.try_replace(&mut |node| {
        let Some(((head, rank), (_, args))) = node.signature().zip(node.parts()) else {
            return Ok(None);
        };
        match vocabulary.roles(head).next() {
            Some(role) => Ok(ours.head(role).map(|head| Expr::call(head, args.into_owned()))),
            None if ours.role(head, rank).is_some() => Err(taken_for_curvature(head)),
            None => Ok(None),
        }
    })?;
    Ok(Outcome { expr, notices })
}

pub fn taken_for_curvature(head: Symbol) -> Error {
    let message = format!("the tensor `{head}` would be taken for curvature");
    Error::new(ErrorKind::Syntax, message).with_help("declare it, or rename it")
}

/// Reads the string `text`. Each of the user's `tensors` comes with whether it changes sign when two
/// indices are exchanged, if that is known.
pub fn transcript(
    text: &Expr,
    chosen: &Chosen,
    tensors: &[(Symbol, Option<bool>)],
    settings: &Settings,
) -> Result<Transcript> {
    let Expr::String(text) = text else {
        return Err(bad_value(text, "a string").misusing(Misuse::Value));
    };
    check_backslashes(text, "double each backslash in a string")?;
    let hints = hints(chosen, tensors, settings)?;
    let (statement, mut remarks) = read(text, &hints)?;
    remarks.extend(unkept_declarations(&statement, settings));
    let mut notices = Remarks::default();
    if !remarks.is_empty() {
        notices.say(Notice::Ambiguous, &remarks.join("; "));
    }
    let mut vocabulary = Vocabulary::default();
    vocabulary.heads.retain(|&(head, _)| !Vocabulary::is_papers(head));
    let meaning = Meaning::Tensor { kind: Kind::Generated(Vec::new()), lower: None };
    let declare = |&head| Declaration { head, meaning: meaning.clone() };
    vocabulary.declared = hints.tensors.iter().map(declare).collect();
    Ok(Transcript { expr: statement.expr?, vocabulary, notices })
}

/// The caller's tensors and constants, by their bare names. In print `g` is always the metric, and no
/// constant takes the letter `R`.
fn hints(
    chosen: &Chosen,
    tensors: &[(Symbol, Option<bool>)],
    settings: &Settings,
) -> Result<Hints> {
    let notation = chosen.get(&NOTATION).map(|name| word(name).parse()).transpose()?;
    let mut hints = Hints { notation, speller: settings.speller, ..Hints::default() };
    let metric = settings.vocabulary.metric.map(|metric| (metric, Some(false)));
    for (head, changes_sign) in tensors.iter().copied().chain(metric) {
        if head.short_name() != "g" {
            hints.add_tensor(head.without_context(), changes_sign);
        }
    }
    let constants =
        settings.vocabulary.constants.iter().map(|&constant| constant.without_context());
    let constants = constants.filter(|name| !matches!(name.name(), "R" | "g"));
    hints.roles = constants.map(|name| (name, NameRole::Constant)).collect();
    for declared in chosen.all(&ROLES) {
        hints
            .roles
            .push(declared_role(declared).map(|(name, role)| (name.without_context(), role))?);
    }
    Ok(hints)
}

/// The one statement of `text`, and how its ambiguous spellings were read.
fn read(text: &str, hints: &Hints) -> Result<(Statement, Vec<String>)> {
    let mut source = Source::new(text, hints.clone());
    // `R^2` is also Wolfram Language, in which `R` is a constant.
    if !source.statements().iter().any(|statement| statement.preamble.is_typeset) {
        let notation = hints.notation.or(Some(Notation::Latex));
        source = Source::new(text, Hints { notation, ..hints.clone() });
    }
    let statement = parse_statement(&source).map_err(|error| {
        let near = error.places().first().and_then(|&place| source.span(place));
        let near = near.and_then(|span| text.get(span.start..)).filter(|rest| !rest.is_empty());
        let near = near.map(|rest| format!(", at \"{}\"", rest.chars().take(30).join("")));
        error.unplaced().caused(|cause| format!("{cause}{}", near.unwrap_or_default()))
    })?;
    let doubts = statement.doubts.iter().map(|doubt| source.described(doubt)).collect();
    Ok((statement, doubts))
}

/// What the text declares, and the caller does not.
fn unkept_declarations(statement: &Statement, settings: &Settings) -> Vec<String> {
    let preamble = &statement.preamble;
    let unqualified = |value: &Expr| {
        value.as_symbol().map_or(value.to_string(), |s| s.without_context().to_string())
    };
    let differing = |name: &str, own: Option<&Expr>, callers: &Expr| {
        let own = own.filter(|own| own.to_string() != unqualified(callers));
        own.map(|own| format!("the text's {name} is {own}, and that is not kept"))
    };
    let has_identities = |known: &Declaration| match &known.meaning {
        Meaning::Tensor { kind, .. } => *kind != Kind::Generated(Vec::new()),
        _ => false,
    };
    let option = settings.speller.option("tensor", "");
    let symmetries = preamble.declarations().into_iter().filter(has_identities).map(|known| {
        format!("the symmetry of `{}` is not kept; give it by {option} or DefTensor", known.head)
    });
    symmetries
        .chain(differing("dimension", preamble.dimension(), &settings.dimension))
        .chain(differing("sign of the determinant", preamble.signature.as_ref(), &settings.sign))
        .collect()
}

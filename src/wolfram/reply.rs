//! What `Kernel/Library.wl` receives. The tags are the names of the package's messages.
//!
//! ```text
//! {"Failed", tag, text}
//! {"Done", HoldComplete[result], {{tag, text, HoldComplete[culprit, if any]}...},
//!  HoldComplete[the result's symbols...], {dummies of each geometry...}, {geometries used...},
//!  nanoseconds in the engine}
//! ```

use itertools::Itertools;

use super::commands;
use super::geometry::{ROLES, unnamed};
use super::problem::Done;
use super::request::Request;
use super::token::{Token, Unread};
use super::write::TokenWriter;
use crate::error::{Error, ErrorKind, Misuse};
use crate::expr::{Expr, Symbol};
use crate::monitor::Monitor;
use crate::notice::Notice;
use crate::vocabulary::Inventory;

/// The most characters of the input that a message quotes.
const EXCERPT: usize = 200;

pub fn to(request: &Request, monitor: &dyn Monitor) -> Vec<Token> {
    match commands::run(request, monitor) {
        Ok(done) => success(request, &done),
        Err(error) => {
            let text = explain(&error, culprit(&error, &request.input));
            failure(error_tag(&error), request.names.shorten(&text))
        }
    }
}

pub fn unread(cause: &Unread) -> Vec<Token> {
    match cause {
        Unread::Malformed(cause) => failure("internal", cause.clone()),
        Unread::Refused(error) => failure(error_tag(error), explain(error, None)),
    }
}

pub fn failure(tag: &str, text: String) -> Vec<Token> {
    let list = [Token::Function(3), Token::Symbol("System`List".into())];
    list.into_iter().chain(["Failed".into(), tag.into(), text].map(Token::String)).collect()
}

fn success(request: &Request, done: &Done) -> Vec<Token> {
    let integer = |n: usize| Expr::from(n as i64);

    let mut writer = TokenWriter::new(&request.names, request.geometries.len());
    writer.open("List", 7);
    writer.expr(&Expr::string("Done"));
    writer.open("HoldComplete", 1);
    writer.expr(&done.outcome.expr);
    if let Some((role, _)) = ROLES.iter().find(|(role, _)| writer.symbols.contains(&unnamed(role)))
    {
        return failure("unnamed", (*role).into());
    }
    let symbols = writer.symbols.iter().copied().filter(|s| s.name().contains('`'));
    let symbols = symbols.sorted().collect_vec();

    // One message for each tag. The later notice is the more specific.
    let remarks = done.outcome.notices.iter().collect_vec();
    let remarks = remarks.iter().rev().unique_by(|remark| notice_tag(remark.notice)).collect_vec();
    let notices = remarks.iter().rev().map(|remark| {
        let (phrase, culprit) = match &remark.culprit {
            Some(Expr::String(detail)) => (format!("{}: {detail}", remark.notice), None),
            culprit => (remark.notice.to_string(), culprit.clone().filter(has_only_named_heads)),
        };
        Expr::list(vec![
            Expr::string(notice_tag(remark.notice)),
            Expr::string(&sentence(&phrase)),
            Expr::call(Symbol::new("HoldComplete"), culprit.into_iter().collect()),
        ])
    });
    writer.expr(&Expr::list(notices.collect()));
    writer.open("HoldComplete", symbols.len());
    symbols.into_iter().for_each(|symbol| writer.expr(&symbol.into()));
    writer.expr(&Expr::list(writer.dummies.iter().copied().map(integer).collect()));
    writer.expr(&Expr::list(done.geometries.iter().map(|&i| integer(i + 1)).collect()));
    writer.expr(&i64::try_from(done.engine_time.as_nanos()).unwrap_or(i64::MAX).into());
    writer.tokens
}

fn has_only_named_heads(expr: &Expr) -> bool {
    let inventory = Inventory::of(expr);
    !ROLES.iter().any(|(role, _)| inventory.has_head(unnamed(role)))
}

/// The call of the input that the error points at.
fn culprit<'a>(error: &Error, input: &'a Expr) -> Option<&'a Expr> {
    let at = error.places().first()?.at.get();
    let mut culprit = None;
    input.visit(&mut |node| {
        if node.offset().get() == at {
            culprit = Some(node);
        }
    });
    culprit
}

fn explain(error: &Error, culprit: Option<&Expr>) -> String {
    let excerpt = culprit.map(Expr::to_string).filter(|excerpt| excerpt.len() <= EXCERPT);
    let place = excerpt.map(|excerpt| format!(", at {excerpt}")).unwrap_or_default();
    let cause = sentence(&format!("{error}{place}"));
    error.help().into_iter().fold(cause, |cause, help| format!("{cause} {}", sentence(help)))
}

/// The engine's phrase in the style of Wolfram's messages.
fn sentence(phrase: &str) -> String {
    let mut sentence = phrase.to_owned();
    if let Some(initial) = sentence.get_mut(..1) {
        initial.make_ascii_uppercase();
    }
    if !sentence.ends_with(['.', '?']) {
        sentence.push('.');
    }
    sentence
}

fn error_tag(error: &Error) -> &'static str {
    match error.misuse() {
        Some(Misuse::Arguments) => return "args",
        Some(Misuse::Value) => return "value",
        Some(Misuse::Level) => return "level",
        Some(Misuse::Case) => return "case",
        Some(Misuse::False) => return "false",
        None => {}
    }
    match error.kind() {
        ErrorKind::Index => "index",
        ErrorKind::Label => "label",
        ErrorKind::Undefined => "undefined",
        ErrorKind::Option => "setting",
        ErrorKind::Limit => "limit",
        ErrorKind::Store => "store",
        ErrorKind::Syntax => "syntax",
        ErrorKind::Aborted | ErrorKind::Internal => "internal",
    }
}

fn notice_tag(notice: Notice) -> &'static str {
    match notice {
        Notice::NotCurvatureScalar | Notice::OtherGeometry => "foreign",
        Notice::NotMinimal => "notminimal",
        Notice::FunctionInAction => "coupling",
        Notice::HiddenConsequence => "consequence",
        Notice::RuleNotApplied => "rule",
        Notice::NoSolution => "nosolution",
        Notice::SpecialValues => "special",
        Notice::MoreSolutions => "solutions",
        Notice::DependentBasis => "dependent",
        Notice::NotSpanned => "remainder",
        Notice::CoefficientNotReduced => "coefficient",
        Notice::SymbolsTakenAsConstant | Notice::Assumed => "constant",
        Notice::ZeroNotDecided => "undecided",
        Notice::ValueNotUsed => "unused",
        Notice::BareScalarCurvature => "bare",
        Notice::DeclarationOverridden | Notice::Ambiguous => "reading",
    }
}

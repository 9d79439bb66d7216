//! The statements that prepare for an expression and have no answer of their own.

use std::sync::Arc;

use super::parser::Parser;
use super::script::{changes_state, is_null};
use super::{name, recovery, trivia};
use crate::error::{Error, Result, refusal};
use crate::expr::{Expr, Symbol};
use crate::text::preamble::{Directive, Preamble, is_idle_option};
use crate::vocabulary::is_among;

/// Commands about messages, display, files and contexts, which change no value.
const IDLE_COMMANDS: &str = "Off On Protect Unprotect SetDirectory Begin End EndPackage \
    ParallelNeeds SortCovDsStart SortCovDsStop SetCurvatureRelations ClearCurvatureRelations";

/// The declarations read so far.
#[derive(Default)]
pub struct Declarations {
    pub preamble: Arc<Preamble>,
    /// The statement whose refusal leaves the meaning of names unknown.
    pub refused: Option<String>,
}

impl Declarations {
    /// Why no expression can be answered any more.
    pub fn obstacle(&self) -> Option<Error> {
        let cause = self.refused.as_ref()?;
        Some(refusal(format!("this expression depends on `{cause}`, which was refused")))
    }
}

/// Refuses a command that would change later statements, and that nothing has carried out.
pub fn refuse_changes(expr: &Expr, preamble: &Preamble) -> Result<()> {
    let mut found = None;
    let is_users = |name| preamble.declares(name) || preamble.constants.contains(&name);
    // `Map[Clear, ...]` counts, but a factor called `Set` does not.
    expr.any(&mut |part| {
        let Some((head, args)) = part.parts() else { return false };
        let is_structural = head.as_symbol().is_some_and(Symbol::is_structural);
        let mapped = args.iter().take(usize::from(!is_structural));
        let mut names = mapped.chain([&*head]).filter_map(Expr::as_symbol);
        found = names.find(|&name| changes_state(name) && !is_users(name));
        found.is_some()
    });
    let Some(name) = found else { return Ok(()) };
    let is_known = matches!(
        name.name(),
        "Clear" | "ClearAll" | "Remove" | "AutomaticRules" | "IndexSet" | "IndexSetDelayed"
    ) || Directive::read(&Expr::call(name, Vec::new())).is_some();
    Err(match name.name() {
        _ if is_known => refusal(format!("`{name}` is carried out only as a statement of its own")),
        _ => refusal(format!("`{name}` is not supported")),
    })
}

/// The package that ``Needs["xAct`xTras`"]`` loads.
pub fn package(expr: &Expr) -> Option<String> {
    let Expr::Call(call) = expr else { return None };
    match (expr.head()?.name(), &call.args[..]) {
        ("Needs", [Expr::String(name), ..]) => Some(name.to_string()),
        ("Get", [Expr::String(file)]) if is_package(file) => Some(file.to_string()),
        _ => None,
    }
}

/// Whether a package is known to change no sign, and to define no name that is misread here.
pub fn is_familiar(package: &str) -> bool {
    const FAMILIAR: &str = "xCore xPerm xTensor xCoba xPert xTras Invar TInvar TexAct ShowTime1";
    let mut words =
        package.split(['`', '/', '.']).filter(|word| !matches!(*word, "xAct" | "m" | ""));
    words.all(|word| is_among(FAMILIAR, word))
}

/// Options that change no value, and `Null`.
pub fn is_idle(expr: &Expr) -> bool {
    let Some((head, (_, args))) = expr.head().zip(expr.parts()) else { return is_null(expr) };
    let name = |expr: &Expr| expr.as_symbol().map_or("", Symbol::name);
    let is_idle_rule = |rule: &Expr| matches!(rule.args_of(Symbol::RULE), Some([key, _]) if is_idle_option(name(key)));
    match (head.name(), &args[..]) {
        ("Needs" | "BeginPackage", _) => true,
        ("SetOptions", [of, rules @ ..]) => of.items().iter().map(name).all(|of| match of {
            "RiemannSimplify" | "InvSimplify" => false,
            _ => !of.starts_with("Def") || rules.iter().flat_map(Expr::items).all(is_idle_rule),
        }),
        _ => false,
    }
}

/// What `Print[...]` shows besides its text. Any other expression shows itself.
pub fn printed(expr: Expr) -> Expr {
    let Some((_, args)) =
        expr.parts().filter(|_| expr.head().is_some_and(|head| head.name() == "Print"))
    else {
        return expr;
    };
    let mut shown: Vec<_> =
        args.iter().filter(|arg| !matches!(arg, Expr::String(_))).cloned().collect();
    match shown.len() {
        0 => Symbol::new("Null").into(),
        1 => shown.remove(0),
        _ => Expr::list(shown),
    }
}

/// Any other file may hold definitions.
fn is_package(name: &str) -> bool {
    name.ends_with('`') || name.starts_with("xAct/")
}

impl<'a> Parser<'a> {
    /// Skips `PrintAs[x] ^= "y"`, `f::usage = "..."` or the like, if it comes next.
    pub fn skip_idle_statement(&mut self) -> bool {
        let text = &self.text[self.at..];
        let (word, rest) = text.split_at(if name::starts(text) { name::length(text) } else { 0 });
        // Alone, `On[a]` is a command. In a product it is a tensor.
        let after = || {
            let line = rest.split([';', '\n']).next().unwrap_or("");
            line.split_once(']').map_or("", |(_, after)| after.trim_start_matches([']', ' ', '\r']))
        };
        let is_command = || match word {
            "PrintAs" => true,
            "Format" | "MakeBoxes" | "Tex" => after().contains('='),
            _ => {
                is_among(IDLE_COMMANDS, word)
                    && (after().is_empty() || after().starts_with("(*") || rest.starts_with('@'))
            }
        };
        let is_idle = rest.starts_with("::usage")
            || rest.starts_with(['[', '@']) && is_command()
            || word == "Setup"
                && rest.starts_with("(mathematicalnotation")
                && rest.split([')', '\n']).next().is_some_and(|all| !all.contains(','));
        if is_idle {
            let skipped = recovery::skip_statement(self.text, self.at, self.at);
            self.at = if skipped.unclosed.is_some() { return false } else { skipped.end };
        }
        is_idle
    }

    /// Skips ``<<xAct`xTensor` `` if it comes next, and returns the package.
    pub fn skip_package(&mut self) -> Option<&'a str> {
        self.rest().starts_with(b"<<").then_some(())?;
        let start = trivia::skip(self.text, self.at + 2, false);
        let ends = |c: char| c.is_whitespace() || matches!(c, ';' | '(');
        let written = self.text[start..].split(ends).next()?;
        let name = Some(written.trim_matches('"')).filter(|name| is_package(name))?;
        self.at = start + written.len();
        Some(name)
    }
}

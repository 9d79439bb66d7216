//! The statements that prepare for an expression and have no answer of their own.

use std::sync::Arc;

use super::parser::Parser;
use super::{recovery, trivia};
use crate::error::{Error, Result, refusal};
use crate::expr::{Expr, STRUCTURAL, Symbol};
use crate::text::preamble::{Directive, ESSENTIAL, Preamble, SIGNS};

/// The declarations read so far.
#[derive(Default)]
pub struct Declarations {
    pub preamble: Arc<Preamble>,
    /// The declaration whose refusal leaves the meaning of names unknown.
    refused: Option<&'static str>,
}

impl Declarations {
    /// Carries out `expr` if it is a declaration, and says whether it was one.
    pub fn take(&mut self, expr: &Expr) -> Result<bool> {
        let Some(directive) = Directive::read(expr) else { return Ok(is_idle(expr)) };
        let outcome = Arc::make_mut(&mut self.preamble).declare(&directive);
        if outcome.is_err() && ESSENTIAL.contains(&directive.name) {
            self.refused.get_or_insert(directive.name);
        }
        outcome.map(|()| true)
    }

    /// Notes a statement that could not be read.
    pub fn skip(&mut self, text: &str) {
        let mut words = text.split(|c: char| !c.is_alphanumeric() && c != '$');
        let lost = |word| ESSENTIAL.into_iter().chain(SIGNS).find(|name| *name == word);
        self.refused = self.refused.or_else(|| words.find_map(lost));
    }

    /// Refuses a declaration that only a Wolfram program would carry out, as in `Block[...]`.
    pub fn refuse_nested(&mut self, expr: &Expr) -> Result<()> {
        let Some((head, _)) = expr.parts() else { return Ok(()) };
        let Some(head) = head.as_symbol().filter(|h| *h == Symbol::LIST || !STRUCTURAL.contains(h))
        else {
            return Ok(());
        };
        let assigns = ["Block", "Module", "With", "Set", "Unset", "Clear", "ClearAll", "If"];
        let signs = if assigns.contains(&head.name()) { &SIGNS[..] } else { &[] };
        match find(expr, &[&ESSENTIAL, signs].concat(), 3) {
            Some(name) if Directive::read(expr).is_none() && !is_idle(expr) => {
                self.refused.get_or_insert(name);
                Err(refusal(format!("`{name}` is carried out only as a statement of its own")))
            }
            _ => Ok(()),
        }
    }

    /// Why no expression can be answered any more.
    pub fn obstacle(&self) -> Option<Error> {
        let message = format!("this expression depends on `{}`, which was refused", self.refused?);
        Some(refusal(message))
    }
}

/// One of `names` near the top of `expr`.
fn find(expr: &Expr, names: &[&str], depth: usize) -> Option<&'static str> {
    const BREADTH: usize = 16;
    if let Expr::Symbol(symbol) = expr {
        return Some(symbol.name()).filter(|name| names.contains(name));
    }
    let (depth, (head, args)) = (depth.checked_sub(1)?, expr.parts()?);
    [&*head].into_iter().chain(&*args).take(BREADTH).find_map(|part| find(part, names, depth))
}

/// ``Needs["Invar`"]``, options that change no value, and Maple's `with(Invar)` and `restart`.
fn is_idle(expr: &Expr) -> bool {
    let name = |expr: &Expr| expr.as_symbol().map_or("", Symbol::name);
    let Some((head, args)) = expr.parts() else { return name(expr) == "restart" };
    match (name(&head), &args[..]) {
        ("Needs", _) => true,
        ("Get", [Expr::String(file)]) => is_package(file),
        ("Quiet", [inner]) => crate::limits::with_stack(|| is_idle(inner)),
        ("SetOptions", [of, ..]) => {
            matches!(name(of), "ToCanonical" | "ContractMetric" | "MakeRule")
        }
        _ => false,
    }
}

/// Any other file may hold definitions.
fn is_package(name: &str) -> bool {
    name.ends_with('`') || name.starts_with("xAct/")
}

impl Parser<'_> {
    /// Skips ``<<xAct`xTensor` `` or `PrintAs[x] ^= "y"` if it comes next.
    pub fn skip_idle_statement(&mut self) -> bool {
        if self.rest().starts_with(b"PrintAs[") {
            self.at = recovery::skip_statement(self.text, self.at, self.at).end;
            return true;
        }
        if !self.rest().starts_with(b"<<") {
            return false;
        }
        let start = trivia::skip(self.text, self.at + 2, false);
        let ends = |c: char| c.is_whitespace() || matches!(c, ';' | '(');
        let name = self.text[start..].split(ends).next().unwrap_or("");
        let skipped = is_package(name.trim_matches('"'));
        if skipped {
            self.at = start + name.len();
        }
        skipped
    }
}

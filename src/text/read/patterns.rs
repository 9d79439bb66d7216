//! The patterns `a_`, `_` and `__`, which may stand only on the left side of a rule.

use super::build::Parsed;
use super::parser::Parser;
use super::{name, syntax_error};
use crate::error::Result;
use crate::expr::{Expr, Symbol};

/// The calls whose first argument is, or starts with, a left side.
pub fn takes_patterns(head: Symbol) -> bool {
    matches!(
        head.name(),
        "IndexRule" | "IndexRuleDelayed" | "IndexSet" | "IndexSetDelayed" | "MakeRule"
    )
}

impl Parser<'_> {
    /// Takes a pattern, if one comes next. Its statement is refused unless it is accepted later.
    pub fn blank(&mut self) -> Result<Option<Parsed>> {
        let start = self.at;
        let text = &self.text[start..];
        let length = if name::starts(text) { name::length(text) } else { 0 };
        let marks = text[length..].bytes().take_while(|&byte| byte == b'_').count();
        let after = &text[length + marks..];
        if text[..length].ends_with("_Symbol") && after.starts_with('?') {
            let typed = Parsed::leaf(self.symbol()?);
            self.patterns.push(self.at);
            return self.tested(typed, start).map(Some);
        }
        if !(1..=3).contains(&marks)
            || marks > 1 && length > 0
            || name::starts(after)
            || after.starts_with(['{', '[', '.', '('])
        {
            return Ok(None);
        }
        let variable = (length > 0).then(|| self.symbol()).transpose()?;
        self.patterns.push(self.at);
        self.at += marks;
        let blank = ["Blank", "BlankSequence", "BlankNullSequence"][marks - 1];
        let mut node = Parsed::named(blank, Vec::new(), start)?;
        if let Some(variable) = variable {
            node = Parsed::named("Pattern", vec![Parsed::leaf(variable), node], start)?;
        }
        self.tested(node, start).map(Some)
    }

    /// Takes the `?test` after a `pattern`, if it has one.
    fn tested(&mut self, pattern: Parsed, start: usize) -> Result<Parsed> {
        if !self.rest().starts_with(b"?") {
            return Ok(pattern);
        }
        self.at += 1;
        Parsed::named("PatternTest", vec![pattern, Parsed::leaf(self.symbol()?)], start)
    }

    /// Accepts the patterns that were read since `start`.
    pub fn accept_patterns(&mut self, start: usize) {
        self.patterns.retain(|&at| at < start);
    }

    /// Refuses a statement that has a pattern anywhere else, whatever was `read` after that.
    pub fn check_patterns(&mut self, read: Result<Parsed>) -> Result<Parsed> {
        let Some(first) = std::mem::take(&mut self.patterns).into_iter().min() else { return read };
        let end = std::mem::replace(&mut self.at, first);
        let error = match self.text[end..].starts_with("/;") {
            true => syntax_error("a condition (`/;`) is not supported", end),
            false => self.unexpected(),
        };
        self.at = end;
        Err(error)
    }
}

/// The two sides of a rule, with each variable `a` of the left one called `a$`, as Wolfram does. A
/// value or a parameter that is called `a` then leaves it alone.
pub fn with_own_variables(sides: Vec<Parsed>) -> Vec<Parsed> {
    let pattern = Symbol::new("Pattern");
    let mut variables = Vec::new();
    let Some(left) = sides.first().map(|left| &left.expr) else { return sides };
    left.visit(&mut |node| {
        variables.extend(node.args_of(pattern).and_then(|args| args.first()?.as_symbol()))
    });
    // To Maple, `a_Symbol` is one name.
    let typed = |name: Symbol| {
        let (variable, kind) = name.name().rsplit_once('_')?;
        matches!(kind, "Symbol" | "Integer" | "Real" | "Rational" | "List")
            .then(|| (Symbol::new(variable), Symbol::new(kind)))
    };
    left.for_each_name(&mut |name| variables.extend(typed(name).map(|(variable, _)| variable)));
    if variables.is_empty() {
        return sides;
    }
    let own = |name: Symbol| Expr::from(Symbol::new(&format!("{name}$")));
    let mut renamed = |name: Symbol| match typed(name) {
        Some((variable, kind)) => {
            let blank = Expr::call(Symbol::new("Blank"), vec![kind.into()]);
            Some(Expr::call(pattern, vec![own(variable), blank]))
        }
        None => variables.contains(&name).then(|| own(name)),
    };
    sides.iter().map(|side| Parsed::of(side.expr.replace_names(&mut renamed))).collect()
}

//! Reading `S[a_,b_] :=`, and putting arguments into such a definition.

use itertools::Itertools;

use super::build::Parsed;
use super::dummies::{DummySupply, replace_indices};
use super::parser::Parser;
use super::{syntax_error, trivia};
use crate::error::Result;
use crate::expr::{Expr, Index, Symbol};
use crate::limits::with_stack;
use crate::text::preamble::Template;

impl Parser<'_> {
    /// Takes `S[a_, -b_] :=` if it comes next, and returns the head and the parameters.
    pub fn pattern(&mut self) -> Option<(Symbol, Vec<Index>)> {
        let start = self.at;
        let pattern = self.try_pattern();
        self.at = if pattern.is_some() { self.at } else { start };
        pattern
    }

    fn try_pattern(&mut self) -> Option<(Symbol, Vec<Index>)> {
        let (head, end) = self.name_at(self.at)?;
        self.at = end;
        self.eat("[").then_some(())?;
        let mut parameters = Vec::new();
        while !self.eat("]") {
            (parameters.is_empty() || self.eat(",")).then_some(())?;
            let lower = self.eat("-");
            self.operand_ahead();
            let (name, end) = self.name_at(self.at)?;
            self.at = end;
            let name = match name.symbol.name().strip_suffix("_Symbol") {
                Some(name) => Symbol::new(name),
                None => self.eat("_").then_some(name.symbol)?,
            };
            parameters.push(Index::new(name, lower));
        }
        self.at = trivia::skip(self.text, self.at, false);
        self.at += match self.rest() {
            [b':', b'=', ..] => 2,
            // `R[] = 0` is an equation in Maple.
            [b'=', next, ..] if !parameters.is_empty() && !b"=!".contains(next) => 1,
            _ => return None,
        };
        Some((head.symbol, parameters))
    }
}

/// The body of a definition, less a `Module[{c, d}, ...]` that only shields its dummies.
pub fn body(expr: Expr, parameters: &[Index], at: usize) -> Result<Expr> {
    if !parameters.iter().map(|parameter| parameter.symbol()).all_unique() {
        return Err(syntax_error("the parameters of a definition must differ", at));
    }
    let is_names = |list: &Expr| {
        list.args_of(Symbol::LIST)
            .is_some_and(|names| names.iter().all(|n| n.as_symbol().is_some()))
    };
    Ok(match expr.args_of(Symbol::new("Module")) {
        Some([names, body]) if is_names(names) => body.clone(),
        _ => expr,
    })
}

/// The value of `template` at `args`, with new dummies.
pub fn instance(
    template: &Template,
    args: &[Expr],
    dummies: &mut DummySupply,
    at: usize,
) -> Result<Parsed> {
    let (head, parameters) = (template.head, &template.parameters);
    let refused = || syntax_error(format!("the definition of `{head}` was refused"), at);
    let body = dummies.renamed_throughout(template.body.as_ref().ok_or_else(refused)?, parameters);
    let position = |name| parameters.iter().position(|parameter| parameter.symbol() == name);
    let index = |old: Index| {
        let position = position(old.symbol())?;
        let new = args[position].as_index()?;
        Some(Index::new(
            new.symbol(),
            new.is_lower() ^ old.is_lower() ^ parameters[position].is_lower(),
        ))
    };
    let needs_index = |parameter: &Index| template.takes_only_indices || parameter.is_lower();
    if parameters
        .iter()
        .zip(args)
        .any(|(parameter, arg)| needs_index(parameter) && arg.as_index().is_none())
    {
        return Err(syntax_error(format!("`{head}` takes indices"), at));
    }
    if template.takes_only_indices {
        return filled(&replace_indices(&body, &index), &|_| None, at);
    }
    let argument = |part: &Expr| {
        let index = part.as_index().and_then(index).map(Expr::from);
        index.or_else(|| Some(args[position(part.as_symbol()?)?].clone())).map(Parsed::of)
    };
    filled(&body, &argument, at)
}

/// `expr` with some parts replaced. All of it now stands at `at`, where errors will point.
fn filled(expr: &Expr, new: &dyn Fn(&Expr) -> Option<Parsed>, at: usize) -> Result<Parsed> {
    match (new(expr), expr.parts()) {
        (Some(node), _) => Ok(node),
        (None, None) => Ok(Parsed::leaf(expr.clone())),
        (None, Some((head, args))) => with_stack(|| {
            let args = args.iter().map(|arg| filled(arg, new, at)).try_collect()?;
            Parsed::apply(filled(&head, new, at)?, args, at)
        }),
    }
}

/// The nodes of `expr`, or `most` if it has more.
pub fn size(expr: &Expr, most: usize) -> usize {
    let Expr::Call(call) = expr else { return 1 };
    let mut total = 1;
    for part in call.args.iter().chain([&call.head]) {
        if total >= most {
            return most;
        }
        total += with_stack(|| size(part, most - total));
    }
    total
}

//! Reading `S[a_,b_] :=`, and putting arguments into such a definition.

use itertools::Itertools;

use super::build::Parsed;
use super::dummies::{DummySupply, replace_indices};
use super::parser::Parser;
use super::{script, syntax_error, trivia};
use crate::error::Result;
use crate::expr::{Expr, Index, Symbol};
use crate::limits::with_stack;
use crate::text::preamble::{Preamble, Template};
use crate::vocabulary::curvature_name;

/// The left side of a definition.
pub struct Pattern {
    pub head: Symbol,
    pub parameters: Vec<Index>,
    pub takes_symbols: Vec<usize>,
    pub is_delayed: bool,
    /// Where the bracket of `IndexSet[S[a_], ...]` opens, if it is written so.
    pub bracket: Option<usize>,
}

impl Parser<'_> {
    /// Takes `S[a_, -b_] :=` or `IndexSet[S[a_, -b_],` if it comes next.
    pub fn pattern(&mut self) -> Option<Pattern> {
        let start = self.at;
        let pattern = self.try_pattern();
        self.at = if pattern.is_some() { self.at } else { start };
        pattern
    }

    fn try_pattern(&mut self) -> Option<Pattern> {
        let (head, bracket) = self.opening()?;
        if let name @ ("IndexSet" | "IndexSetDelayed" | "Set" | "SetDelayed") = head.name() {
            self.operand_ahead();
            // Curvature has traces, on which only a rule acts.
            let (head, _) = self.opening().filter(|(head, _)| {
                !name.starts_with("Index") || !matches!(curvature_name(*head), Some((_, Some(_))))
            })?;
            let ((parameters, takes_symbols), is_delayed) =
                (self.parameters()?, name.ends_with("Delayed"));
            self.operand_ahead();
            return self.eat(",").then_some(Pattern {
                head,
                parameters,
                takes_symbols,
                is_delayed,
                bracket: Some(bracket),
            });
        }
        let (parameters, takes_symbols) = self.parameters()?;
        self.at = trivia::skip(self.text, self.at, false);
        let is_delayed = match self.rest() {
            [b':', b'=', ..] => true,
            // `phi[] = 0` has no pattern.
            [b'=', next, ..] if !parameters.is_empty() && !b"=!".contains(next) => false,
            _ => return None,
        };
        self.at += 1 + usize::from(is_delayed);
        Some(Pattern { head, parameters, takes_symbols, is_delayed, bracket: None })
    }

    /// Takes `S[`, and returns the name and the place of the bracket.
    fn opening(&mut self) -> Option<(Symbol, usize)> {
        let (head, end) = self.name_at(self.at)?;
        self.at = end;
        self.eat("[").then(|| (head.symbol, self.at - 1))
    }

    /// Takes `a_, -b_Symbol]`, and returns the parameters and the places of those for symbols.
    fn parameters(&mut self) -> Option<(Vec<Index>, Vec<usize>)> {
        let (mut parameters, mut takes_symbols) = (Vec::new(), Vec::new());
        while !self.eat("]") {
            (parameters.is_empty() || self.eat(",")).then_some(())?;
            self.operand_ahead();
            let lower = self.eat("-");
            self.operand_ahead();
            let (name, end) = self.name_at(self.at)?;
            self.at = end;
            let name = match name.symbol.name().strip_suffix("_Symbol") {
                Some(name) => {
                    takes_symbols.push(parameters.len());
                    Symbol::new(name)
                }
                None => self.eat("_").then_some(name.symbol)?,
            };
            parameters.push(Index::new(name, lower));
            self.operand_ahead();
        }
        Some((parameters, takes_symbols))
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
    let mut is_program = |part: &Expr| part.head().is_some_and(script::is_carried_out);
    Ok(match expr.args_of(Symbol::new("Module")) {
        Some([names, body]) if is_names(names) && !body.any(&mut is_program) => body.clone(),
        _ => expr,
    })
}

/// The definition for `head[args]`. The most specific of those that match comes first.
pub fn choose<'a>(preamble: &'a Preamble, head: Symbol, args: &[Expr]) -> Option<&'a Template> {
    let fit = |template: &&Template| {
        let lower = template.parameters.iter().zip(args).filter(|(own, _)| own.is_lower());
        let matches = |arg: &Expr| arg.as_index().is_some_and(Index::is_lower);
        lower
            .map(|(_, arg)| matches(arg).then_some(1))
            .sum::<Option<usize>>()
            .map(|count| (count, template.takes_symbols.len()))
    };
    let applies = |template: &&Template| {
        template.takes_symbols.iter().all(|&at| args[at].as_index().is_some())
    };
    preamble.templates(head, args.len()).filter(applies).max_by_key(fit)
}

/// A definition's value at some arguments.
pub struct FilledTemplate {
    pub value: Parsed,
    /// Whether the value is not what putting the arguments in its place would give.
    pub is_doubtful: bool,
}

/// The value of `template` at `args`, with new dummies.
pub fn instance(
    template: &Template,
    args: &[Expr],
    dummies: &mut DummySupply,
    at: usize,
) -> Result<FilledTemplate> {
    let (head, parameters) = (template.head, &template.parameters);
    let refused = || syntax_error(format!("the definition of `{head}` was refused"), at);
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
    let body = template.body.as_ref().ok_or_else(refused)?;
    if parameters
        .iter()
        .zip(args)
        .any(|(parameter, arg)| needs_index(parameter) && arg.as_index().is_none())
    {
        return Err(syntax_error(format!("`{head}` takes indices"), at));
    }
    // `f[x,m]` is no tensor where `x` is a number or a coordinate.
    let is_index =
        |new: Index| new.is_lower() || !matches!(new.symbol().name(), "r" | "t" | "x" | "y" | "z");
    let is_tensor = |_, indices: &[Index]| {
        template.takes_only_indices || indices.iter().any(|&old| index(old).is_some_and(is_index))
    };
    let body = script::with_fresh_locals(body, dummies)?;
    let body = dummies.renamed_throughout(&body, parameters, &is_tensor);
    if template.takes_only_indices {
        let value = filled(&replace_indices(&body, &index), &mut |_| None, at)?;
        return Ok(FilledTemplate { value, is_doubtful: false });
    }
    let mut is_doubtful = false;
    let mut shield = |part: &Expr| {
        let (shielded, moved) = shielded_variation(part, &index, dummies)?;
        // The variation has the other height than its field, and so should the parameter.
        is_doubtful |= moved.iter().any(|old| parameters.contains(old));
        Some(Parsed::of(shielded))
    };
    let body = filled(&body, &mut shield, at)?.expr;
    let mut argument = |part: &Expr| {
        let index = part.as_index().and_then(index).map(Expr::from);
        index.or_else(|| Some(dummies.renamed(&args[position(part.as_symbol()?)?]))).map(Parsed::of)
    };
    Ok(FilledTemplate { value: filled(&body, &mut argument, at)?, is_doubtful })
}

/// `VarL[g[-a,-b]][L]` as `delta[a,-c] delta[b,-d] VarL[g[-c,-d]][L]`, and the indices that `new`
/// would give the other height. In the field itself that would choose another variation.
fn shielded_variation(
    expr: &Expr,
    new: &dyn Fn(Index) -> Option<Index>,
    dummies: &mut DummySupply,
) -> Option<(Expr, Vec<Index>)> {
    let Expr::Call(call) = expr else { return None };
    let operator = call.head.args_of(Symbol::VAR_L)?;
    let (field, slots) = operator.first()?.parts()?;
    let olds = || slots.iter().filter_map(Expr::as_index);
    let moved = olds().filter(|&old| new(old).is_some_and(|new| new.is_lower() != old.is_lower()));
    let moved = moved.collect_vec();
    if moved.is_empty() && olds().map(|old| new(old).unwrap_or(old).symbol()).all_unique() {
        return None;
    }
    let mut factors = Vec::new();
    let mut shield = |slot: &Expr| {
        let Some(old) = slot.as_index().filter(|&old| new(old).is_some()) else {
            return slot.clone();
        };
        let dummy = Index::new(dummies.fresh(), old.is_lower());
        let free = Index::new(old.symbol(), !old.is_lower());
        factors.push(Expr::call(Symbol::new("delta"), vec![free.into(), dummy.into()]));
        dummy.into()
    };
    let mut operator = operator.to_vec();
    operator[0] = Expr::call(field.into_owned(), slots.iter().map(&mut shield).collect());
    factors.push(Expr::call(Expr::call(Symbol::VAR_L, operator), call.args.clone()));
    Some((Expr::product(factors), moved))
}

/// `expr` with some parts replaced. All of it now stands at `at`, where errors will point.
pub fn filled(
    expr: &Expr,
    new: &mut dyn FnMut(&Expr) -> Option<Parsed>,
    at: usize,
) -> Result<Parsed> {
    match (new(expr), expr.parts()) {
        (Some(node), _) => Ok(node),
        (None, None) => Ok(Parsed::leaf(expr.clone())),
        (None, Some((head, args))) => with_stack(|| {
            let args = args.iter().map(|arg| filled(arg, new, at)).try_collect()?;
            Parsed::apply(filled(&head, new, at)?, args, at)
        }),
    }
}

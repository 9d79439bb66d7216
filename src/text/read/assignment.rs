//! Reading Wolfram's assignments, `;` within brackets, and `%`. [`script`] carries them out.

use super::build::Parsed;
use super::parser::{Dialect, Parser};
use super::{name, patterns, script, syntax_error, trivia};
use crate::error::Result;
use crate::expr::{Expr, Symbol};
use crate::text::preamble::Preamble;
use crate::vocabulary::is_geometric;

/// The operators that change the value of a name, and the head of the new value.
const UPDATES: [(&str, &str); 5] =
    [("+=", "Plus"), ("-=", "Subtract"), ("*=", "Times"), ("/=", "Divide"), ("//=", "")];

fn is_set(text: &[u8]) -> bool {
    matches!(text, [b'=', ..]) && !matches!(text, [_, b'=', ..] | [_, b'!', b'=', ..])
}

/// Maple's results write an equation as `(x = y)` or `[x = y]`.
pub fn as_equation(node: Parsed) -> Parsed {
    match (node.expr.head().map(Symbol::name), node.expr.parts()) {
        (Some("Set"), Some((_, sides)))
            if !sides.first().and_then(Expr::as_symbol).is_some_and(Preamble::is_setting) =>
        {
            let head = Symbol::new(script::EQUATE).into();
            Parsed { expr: Expr::call_at(head, sides.into_owned(), node.expr.offset()), ..node }
        }
        _ => node,
    }
}

impl Parser<'_> {
    fn statement_named(&mut self, head: &str, args: Vec<Parsed>, at: usize) -> Result<Parsed> {
        self.is_program = true;
        Parsed::named(head, args, at)
    }

    /// Whether `=` is Wolfram's here, and not Maple's sign of an equation.
    fn may_assign(&self) -> bool {
        match self.context.dialect {
            Dialect::Wolfram => true,
            Dialect::Either => self.context.is_wolfram,
            Dialect::Maple => false,
        }
    }

    /// Whether nothing more of an expression comes at `at`.
    fn ends_at(&self, at: usize) -> bool {
        let next = trivia::skip(self.text, at, self.context.bracketed);
        self.text.as_bytes().get(next).is_none_or(|next| b";,)]}\n\r".contains(next))
    }

    /// Takes `x = ...`, `x += ...`, `x++` or the like, if that comes next.
    pub fn assignment_to_name(&mut self) -> Result<Option<Parsed>> {
        let start = self.at;
        let prefix = if let [b'+', b'+', ..] | [b'-', b'-', ..] = self.rest() { 2 } else { 0 };
        let text = &self.text[start + prefix..];
        if !self.may_assign() || !name::starts(text) {
            return Ok(None);
        }
        let end = start + prefix + name::length(text);
        let operator = trivia::skip(self.text, end, self.context.bracketed);
        let rest = &self.text[operator..];
        let update = UPDATES.iter().find(|(spelling, _)| rest.starts_with(spelling));
        let is_step = match prefix {
            0 => (rest.starts_with("++") || rest.starts_with("--")) && self.ends_at(operator + 2),
            _ => self.ends_at(end),
        };
        if !is_step && (prefix > 0 || update.is_none() && !is_set(rest.as_bytes())) {
            return Ok(None);
        }
        self.at += prefix;
        let name = Parsed::leaf(self.symbol()?);
        self.at = operator;
        let new = if is_step {
            let sign = if prefix > 0 { start } else { operator };
            let step = if self.text[sign..].starts_with('+') { 1 } else { -1 };
            self.at += 2 - prefix;
            Parsed::named("Plus", vec![name.clone(), Parsed::leaf(step)], start)?
        } else if let Some(&(spelling, head)) = update {
            self.at += spelling.len();
            match (head, self.nested(Self::expression)?) {
                ("", function) => Parsed::apply(function, vec![name.clone()], start)?,
                (head, operand) => {
                    let head = Parsed::leaf(Symbol::new(head));
                    Parsed::apply(head, vec![name.clone(), operand], start)?
                }
            }
        } else {
            return self.assignment_to(name, start).map(Some);
        };
        let head = if is_step && prefix == 0 { script::UPDATE_AFTER } else { script::UPDATE };
        self.statement_named(head, vec![name, new], start).map(Some)
    }

    /// Whether a `=` comes next that gives a value to `target`, as to `{x, y}` or `c[1]`.
    pub fn is_assignment_to(&self, target: &Expr) -> bool {
        let is_target = match target.args_of(Symbol::LIST) {
            Some(names) => names.iter().all(|name| name.as_symbol().is_some()),
            None => target.parts().is_some() && target.head().is_none_or(|h| !h.is_structural()),
        };
        is_target && is_set(self.rest()) && self.may_assign()
    }

    /// Takes the `= ...` or `=.` that comes next.
    pub fn assignment_to(&mut self, target: Parsed, start: usize) -> Result<Parsed> {
        self.at += 1;
        if matches!(self.operand_ahead(), [b'.', ..]) && self.ends_at(self.at + 1) {
            self.at += 1;
            self.operator_ahead();
            return self.statement_named("Unset", vec![target], start);
        }
        let mut value = self.nested(Self::expression)?;
        // `R[] = x = y` is a chain of equations.
        if target.expr.head().is_some_and(is_geometric) {
            value = as_equation(value);
        }
        self.statement_named("Set", vec![target, value], start)
    }

    /// The arguments of `head`, whose `[` comes next. Only Wolfram has `Module[...]` and its kin.
    pub fn arguments(&mut self, head: &Expr) -> Result<Vec<Parsed>> {
        let dialect = self.context.dialect;
        if dialect == Dialect::Either && head.as_symbol().is_some_and(script::takes_no_indices) {
            self.context.dialect = Dialect::Wolfram;
        }
        let (start, args) = (self.at, self.sequence(b']'));
        self.context.dialect = dialect;
        if head.as_symbol().is_some_and(patterns::takes_patterns) {
            self.accept_patterns(start);
            return args.map(patterns::with_own_variables);
        }
        args
    }

    /// `x = 1; y` within brackets. A last `;` gives `Null`.
    pub fn compound(&mut self) -> Result<Parsed> {
        let start = self.at;
        let first = self.expression()?;
        // After anything else, as in `R[a,b;c]`, a bracket was left open or a derivative is meant.
        if !self.operator_ahead().starts_with(b";") || !script::may_be_statement(&first.expr) {
            return Ok(first);
        }
        let mut steps = vec![first];
        while self.eat(";") {
            steps.push(match self.operand_ahead() {
                [] | [b',' | b')' | b']' | b'}', ..] => Parsed::leaf(Symbol::new("Null")),
                _ => self.expression()?,
            });
        }
        self.statement_named("CompoundExpression", steps, start)
    }

    /// `%`, `%%` or `%3`, which comes next.
    pub fn earlier_result(&mut self) -> Result<Parsed> {
        let start = self.at;
        let marks = self.rest().iter().take_while(|&&byte| byte == b'%').count();
        self.at += marks;
        let number = match self.rest() {
            [b'0'..=b'9', ..] if marks == 1 => self.number()?,
            _ => (-(marks as i64)).into(),
        };
        let next = self.text[self.at..].trim_start_matches([' ', '\t']);
        if name::starts(next) && !next[name::length(next)..].starts_with(['[', '@']) {
            return Err(syntax_error("`%` may be an earlier result, or start a comment", start)
                .with_help("write a product as `%*x`, and a comment as `(* ... *)`"));
        }
        self.statement_named("Out", vec![Parsed::leaf(number)], start)
    }
}

//! The operators, one function for each precedence, loosest first.

use super::assignment::as_equation;
use super::build::{OpenProduct, Parsed};
use super::parser::{Dialect, Parser};
use super::{abridged, name, patterns, script, syntax_error};
use crate::error::Result;
use crate::expr::{Expr, Symbol};
use crate::text::maple_names;
use crate::vocabulary::names_a_derivative;

/// Longer spellings come first. `=` and `<>` are Maple's.
const COMPARISONS: [(&str, &str); 10] = [
    ("=!=", "UnsameQ"),
    ("===", "SameQ"),
    ("==", "Equal"),
    ("=", "Equal"),
    ("!=", "Unequal"),
    ("<>", "Unequal"),
    ("<=", "LessEqual"),
    (">=", "GreaterEqual"),
    ("<", "Less"),
    (">", "Greater"),
];

impl Parser<'_> {
    /// `x // f`, `x /. rules`
    pub fn expression(&mut self) -> Result<Parsed> {
        self.operand_ahead();
        let start = self.at;
        if let Some(assignment) = self.assignment_to_name()? {
            return Ok(assignment);
        }
        let mut node = self.rule()?;
        loop {
            node = match self.operator_ahead() {
                [b'/', b'/', b'.', ..] => self.replacement(node, "//.", start)?,
                [b'/', b'.', ..] => self.replacement(node, "/.", start)?,
                _ if self.eat("//") => Parsed::apply(self.rule()?, vec![node], start)?,
                _ => return Ok(node),
            };
        }
    }

    /// `x /. rules`, whose `sign` comes next.
    fn replacement(&mut self, operand: Parsed, sign: &str, start: usize) -> Result<Parsed> {
        self.at += sign.len();
        self.operand_ahead();
        let head = if sign == "/." { Symbol::REPLACE_ALL } else { Symbol::REPLACE_REPEATED };
        Parsed::call(Parsed::leaf(head), vec![operand, self.rule()?], start)
    }

    /// `x -> y`, `x :> y`
    fn rule(&mut self) -> Result<Parsed> {
        let start = self.at;
        let left = self.comparison()?;
        let head = match self.operator_ahead() {
            [b'-', b'>', ..] => "Rule",
            [b':', b'>', ..] => "RuleDelayed",
            _ => return Ok(left),
        };
        self.at += 2;
        self.accept_patterns(start);
        let sides = vec![left, self.nested(Self::rule)?];
        Parsed::named(head, patterns::with_own_variables(sides), start)
    }

    /// `x == y`, `x < y <= z`
    fn comparison(&mut self) -> Result<Parsed> {
        let start = self.at;
        let first = self.sum()?;
        if !matches!(self.operator_ahead(), [b'=' | b'!' | b'<' | b'>', ..]) {
            return Ok(first);
        }
        if self.is_assignment_to(&first.expr) {
            return self.assignment_to(first, start);
        }
        if self.rest().starts_with(b"<>") && matches!(first.expr, Expr::String(_)) {
            return Err(self.unexpected());
        }
        let (mut sides, mut heads) = (vec![first], Vec::new());
        while let Some(&(_, head)) = COMPARISONS.iter().find(|(operator, _)| self.eat(operator)) {
            heads.push(head);
            sides.push(self.sum()?);
        }
        Parsed::chain(sides, &heads, start)
    }

    /// Whether a further term of a sum comes next.
    pub fn term_ahead(&mut self) -> bool {
        !matches!(self.operator_ahead(), [b'-', b'>', ..])
            && matches!(self.rest(), [b'+' | b'-', ..])
    }

    /// `-x y*z/w`, with its sign.
    pub fn term(&mut self) -> Result<Parsed> {
        let negative = self.signs()?;
        let mut product = OpenProduct::new(&self.factors, self.at);
        if negative {
            product.negate();
        }
        loop {
            if !self.plain_factors() {
                let start = self.at;
                let factor = self.signed()?;
                let procedure = factor.expr.head().filter(|head| head.name() == "proc");
                if let Some(name) = factor.expr.as_symbol().or(procedure) {
                    self.check_bare_factor(name, start)?;
                }
                product.multiply(&mut self.factors, factor)?;
            }
            while matches!(self.operator_ahead(), [b'/', ..]) && !self.operator_starts_with_slash()
            {
                let slash = self.at;
                self.at += 1;
                let factor = self.signed()?;
                product.divide(&mut self.factors, factor, slash)?;
            }
            match self.rest() {
                [b'*', ..] => self.at += 1,
                [b'(' | b'{' | b'"' | b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => {}
                [b'%', ..] if self.text[..self.at].ends_with(' ') => {}
                _ if name::starts(&self.text[self.at..]) => {}
                _ => return product.finish(&mut self.factors),
            }
        }
    }

    /// Whether the `/` that comes next starts `//`, `/.` or the like.
    fn operator_starts_with_slash(&self) -> bool {
        !matches!(self.rest(), [_, b'.', b'0'..=b'9', ..])
            && matches!(self.rest(), [_, b'/' | b'.' | b'@' | b';' | b':' | b'=' | b'*', ..])
    }

    /// Takes any signs, and returns whether they make a minus.
    fn signs(&mut self) -> Result<bool> {
        let mut negative = false;
        loop {
            match self.operand_ahead() {
                [b'-', b'>', ..] => return Err(self.unexpected()),
                [b'-', ..] => negative = !negative,
                [b'+', ..] => {}
                _ => return Ok(negative),
            }
            self.at += 1;
        }
    }

    /// `-x^y`
    fn signed(&mut self) -> Result<Parsed> {
        let negative = self.signs()?;
        let start = self.at;
        let mut node = self.application()?;
        while matches!(self.operator_ahead(), [b'!', ..]) && !self.rest().starts_with(b"!=") {
            let double = self.rest().starts_with(b"!!");
            self.at += 1 + usize::from(double);
            node =
                Parsed::named(if double { "Factorial2" } else { "Factorial" }, vec![node], start)?;
        }
        let operator = self.at;
        if self.rest().starts_with(b"^=") || self.rest().starts_with(b"^:=") {
            return Err(self.unexpected());
        }
        if self.eat("^") || self.eat("**") {
            let exponent = self.nested(Self::signed)?;
            let is_starred = self.text[operator..].starts_with("**");
            if is_starred
                && matches!(exponent.expr, Expr::Indexed(_))
                && matches!(node.expr, Expr::Indexed(_))
            {
                return Err(syntax_error(
                    "`**` between tensors may be a product or a power",
                    operator,
                )
                .with_help("write a product with `*`, and a power with `^`"));
            }
            // A number commutes, and a metric has no operators, so those leave no doubt.
            if is_starred
                && !(self.context.is_metric || self.context.dialect == Dialect::Maple)
                && [&node, &exponent].iter().all(|side| has_a_name(&side.expr))
            {
                self.starred_power.get_or_insert(operator);
            }
            // In a metric, `a^2(t)` is the square of `a(t)`.
            if node.expr.as_symbol().is_some_and(|name| self.is_call_in_metric(name)) {
                node = Parsed::call(node, self.sequence(b')')?, start)?;
            }
            node = node.power(exponent, start)?;
        }
        if negative { node.negated(start) } else { Ok(node) }
    }

    /// `f@x`
    fn application(&mut self) -> Result<Parsed> {
        let start = self.at;
        let head = self.calls()?;
        if self.operator_ahead().starts_with(b"@@") || !self.eat("@") {
            return Ok(head);
        }
        let signed = matches!(self.operand_ahead(), [b'-' | b'+', ..]);
        let argument = self.nested(if signed { Self::signed } else { Self::application })?;
        Parsed::apply(head, vec![argument], start)
    }

    /// `f'[x][y]`
    fn calls(&mut self) -> Result<Parsed> {
        let start = self.at;
        let mut node = self.primary()?;
        loop {
            let args = match self.operator_ahead() {
                // A label's first argument may be a Maple list.
                [b'[', b'[', ..] if !is_label(&node.expr) => return Err(self.unexpected()),
                [b'[', ..] => self.arguments(&node.expr)?,
                [b'(', ..] if matches!(&node.expr, Expr::Indexed(op) if names_a_derivative(op.head)) => {
                    self.sequence(b')')?
                }
                primes @ [b'\'', ..] => {
                    let order = primes.iter().take_while(|&&byte| byte == b'\'').count();
                    self.at += order;
                    let operator =
                        Parsed::named("Derivative", vec![Parsed::leaf(order as i64)], start)?;
                    vec![std::mem::replace(&mut node, operator)]
                }
                _ => return Ok(node),
            };
            node = Parsed::apply(node, args, start)?;
        }
    }

    fn primary(&mut self) -> Result<Parsed> {
        let start = self.at;
        if let Some(derivative) = self.maple_derivative()? {
            return Ok(derivative);
        }
        match self.rest() {
            [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => self.number().map(Parsed::leaf),
            [b'"', ..] => self.string().map(Parsed::leaf),
            [b'%', ..] => self.earlier_result(),
            [b'{', ..] => Parsed::named("List", self.sequence(b'}')?, start),
            [b'[', ..] => {
                let items = self.sequence(b']')?.into_iter().map(as_equation);
                Parsed::named("List", items.collect(), start)
            }
            [b'(', b'*', ..] => Err(self.unexpected()),
            [b'(', ..] => match <[Parsed; 1]>::try_from(self.sequence(b')')?) {
                Ok([node]) => Ok(node),
                Err(_) => Err(syntax_error("parentheses must hold one expression", start)
                    .with_help("write a call as `f[x, y]`, and a list as `{x, y}`")),
            },
            _ => {
                if self.context.is_physics
                    && let Some(tensor) = self.physics_tensor()?
                {
                    return Ok(tensor);
                }
                if let Some(tensor) = self.plain_tensor() {
                    return Ok(Parsed::leaf(Expr::Indexed(tensor)));
                }
                if self.context.is_metric && self.rest().starts_with(b"d_(") {
                    self.at += 2;
                    return Parsed::named("Dt", self.sequence(b')')?, start);
                }
                if let Some(pattern) = self.blank()? {
                    return Ok(pattern);
                }
                let symbol = self.symbol()?;
                self.maple_call(symbol, start).transpose().unwrap_or(Ok(Parsed::leaf(symbol)))
            }
        }
    }

    /// Reads the `(x)` after a name, if it makes a call and not a product.
    fn maple_call(&mut self, symbol: Symbol, start: usize) -> Result<Option<Parsed>> {
        let touching = self.rest().starts_with(b"(");
        if !matches!(self.operator_ahead(), [b'(', next, ..] if *next != b'*') {
            return Ok(None);
        }
        let dialect = self.context.dialect;
        // With a space between, only a name of ours is surely a function.
        let known = maple_names::to_wolfram(symbol.name())
            .filter(|&name| touching || name == symbol.name() || dialect == Dialect::Maple);
        // Outside Maple, these two may well be constants.
        let is_maple = self.context.is_maple || dialect == Dialect::Maple;
        let known = known.filter(|_| is_maple || !matches!(symbol.name(), "factor" | "normal"));
        let listed = holds_a_sequence(self.rest()) || touching && script::changes_state(symbol);
        let listed = listed || touching && self.is_call_in_metric(symbol);
        if known.is_none() && !listed && dialect != Dialect::Maple {
            if touching && (dialect == Dialect::Either || holds_one_name(&self.text[self.at..])) {
                let name = abridged(symbol.name());
                return Err(syntax_error(
                    format!("`{name}(...)` may be a call or a product"),
                    start,
                )
                .with_help(format!("write `{name}[...]` or `{name}*(...)`")));
            }
            self.maybe_called.extend(touching.then_some(symbol));
            return Ok(None);
        }
        // `sqrt(x)` also occurs in text that is otherwise Wolfram's, and so proves less.
        if known.is_some_and(|name| name == symbol.name()) {
            self.context.dialect = Dialect::Maple;
        } else if dialect == Dialect::Wolfram {
            self.context.dialect = Dialect::Either;
        }
        let args = self.sequence(b')');
        self.context.dialect = dialect;
        let args = args?;
        let renamed = known.filter(|_| args.len() == 1).map(Symbol::new);
        Parsed::apply(Parsed::leaf(renamed.unwrap_or(symbol)), args, start).map(Some)
    }

    /// Whether the bracket that comes next holds the argument of `name`, as in a metric's `f(r)`.
    fn is_call_in_metric(&self, name: Symbol) -> bool {
        let rest = &self.text[self.at..];
        self.context.is_metric
            && rest.starts_with('(')
            && (matches!(name.name(), "Matrix" | "DiagonalMatrix" | "diag" | "d")
                || holds_one_name(rest) && !rest[1..].trim_start().starts_with('d'))
    }

    /// The expressions between the bracket that comes next and `close`.
    pub fn sequence(&mut self, close: u8) -> Result<Vec<Parsed>> {
        let open = self.at;
        self.at += 1;
        self.nested(|parser| {
            parser.context.bracketed = true;
            let mut items = Vec::new();
            if parser.operand_ahead().first() != Some(&close) {
                items.push(parser.compound()?);
                while parser.eat(",") {
                    items.push(parser.compound()?);
                }
            }
            if parser.rest().first() != Some(&close) {
                return Err(parser.unclosed(open));
            }
            parser.at += 1;
            Ok(items)
        })
    }
}

fn is_label(head: &Expr) -> bool {
    let symbol = match head {
        Expr::Indexed(with_metric) => Some(with_metric.head),
        _ => head.as_symbol(),
    };
    matches!(symbol, Some(Symbol::RINV | Symbol::DUAL_RINV | Symbol::RPERM | Symbol::CYCLES))
}

/// Whether the parentheses that open `text` are empty or soon show a comma, as no factor does.
fn holds_a_sequence(text: &[u8]) -> bool {
    const LOOKAHEAD: usize = 256;
    let mut depth = 0;
    for pair in text.windows(2).take(LOOKAHEAD) {
        match pair {
            b"(*" | [b'"' | b'#', _] => return false,
            [b'(' | b'[' | b'{', _] => depth += 1,
            [b')' | b']' | b'}', _] if depth == 1 => break,
            [b')' | b']' | b'}', _] => depth -= 1,
            [b',', _] if depth == 1 => return true,
            _ => {}
        }
    }
    text.starts_with(b"()")
}

/// Whether `text` starts like `(x)`, which nobody writes for a factor.
fn holds_one_name(text: &str) -> bool {
    let inside = text[1..].trim_start();
    name::starts(inside) && inside[name::length(inside)..].trim_start().starts_with(')')
}

fn has_a_name(expr: &Expr) -> bool {
    expr.any_node(&mut |node| node.as_symbol().is_some() || matches!(node, Expr::Indexed(_)))
}

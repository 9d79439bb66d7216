//! The factors of a typeset metric: differentials, functions, and names whose subscripts are labels.
//!
//! Sums, products, fractions and brackets are those of any typeset text. Whether `h(t - z)` is a
//! call depends on the other uses of `h`, so the text is read twice.

use std::sync::Arc;

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::super::build::Parsed;
use super::super::statement::Statement;
use super::super::syntax_error;
use super::evidence::Evidence;
use super::names::{Base, after_name, word};
use super::scanner::Scanner;
use super::{command, nearby};
use crate::error::Result;
use crate::expr::{Expr, Symbol};
use crate::text::{Hints, Notation, maple_names};
use crate::vocabulary::is_wolfram_function;

/// How the names of a metric are used.
#[derive(Clone, Default)]
pub struct MetricNames {
    /// Those that have a differential.
    coordinates: FxHashSet<Symbol>,
    /// Those that are called on names alone, as in `f(r)`, with the arguments of each call.
    calls: FxHashMap<Symbol, FxHashSet<Vec<Expr>>>,
    /// Those that stand somewhere with no bracket after them.
    bare: FxHashSet<Symbol>,
}

pub fn read_all(text: &str, notation: Notation, hints: &Hints) -> Vec<Statement> {
    let mut scanner = Scanner::new(text, notation, hints, Evidence::default());
    scanner.takes_short_ways = false;
    scanner.equations();
    (scanner.at, scanner.doubts) = (0, Vec::new());
    let mut statements = scanner.equations();
    // A function may be written without its arguments, once they are known.
    let MetricNames { coordinates, calls, .. } = &scanner.metric_names;
    let mut called = |part: &Expr| {
        let name = part.as_symbol().filter(|name| !coordinates.contains(name))?;
        Some(Expr::call(name, calls.get(&name)?.iter().exactly_one().ok()?.clone()))
    };
    for expr in statements.iter_mut().flat_map(|statement| &mut statement.expr) {
        *expr = expr.replace_operands(&mut called);
    }
    let is_idle =
        |expr: &Expr| expr.args_of(Symbol::EQUAL).is_some_and(|sides| sides.iter().all_equal());
    statements.retain(|statement| !statement.expr.as_ref().is_ok_and(is_idle));
    statements
}

fn is_one_name(expr: &Expr) -> bool {
    let is_differential = |name: Symbol| {
        name.name().len() > 1 && name.name().starts_with('d') && name.name() != "delta"
    };
    expr.as_symbol().is_some_and(|name| !is_differential(name))
}

impl Scanner<'_> {
    /// The statements up to the first that cannot be read. `x = y = z` is `x = z`, and `y = z`
    /// too if y is a name.
    fn equations(&mut self) -> Vec<Statement> {
        let mut statements = Vec::new();
        loop {
            self.start_formula();
            while self.terminator() {}
            if self.ahead().is_empty() {
                return statements;
            }
            let start = self.at;
            let exprs = match self.equation(start) {
                Ok(expr) => match expr.args_of(Symbol::EQUAL) {
                    Some([first, middle @ .., last]) => {
                        let targets =
                            [first].into_iter().chain(middle.iter().filter(|own| is_one_name(own)));
                        targets
                            .map(|own| {
                                Ok(Expr::call(Symbol::EQUAL, vec![own.clone(), last.clone()]))
                            })
                            .collect()
                    }
                    _ => vec![Ok(expr)],
                },
                Err(error) => vec![Err(error)],
            };
            for expr in exprs {
                let (is_refused, doubts) = (expr.is_err(), std::mem::take(&mut self.doubts));
                statements.push(Statement {
                    doubts,
                    preamble: Arc::default(),
                    ..Statement::plain(expr, start)
                });
                if is_refused {
                    return statements;
                }
            }
        }
    }

    fn equation(&mut self, start: usize) -> Result<Expr> {
        let mut node = self.expression()?;
        if self.eat(":=") {
            node = Parsed::named("Equal", vec![node, self.expression()?], start)?;
        }
        match self.ahead().is_empty() || self.is_broken() || self.terminator() {
            true => Ok(node.expr),
            false => Err(self.unexpected()),
        }
    }

    /// One factor, with its power.
    pub fn metric_factor(&mut self) -> Result<Parsed> {
        self.ahead();
        let start = self.at;
        if self.differential_ahead() {
            self.eat_d();
            return self.metric_differential(start);
        }
        if let Some(node) = self.metric_function(start)? {
            return Ok(node);
        }
        if let Some(node) = self.numbered_derivative(start)? {
            return self.raised(node, start);
        }
        let node = match self.eat_word("sqrt") {
            true => self.root(start)?,
            false => match self.metric_base()? {
                Some(base) => return self.metric_name(base, start),
                None => self.unnamed()?,
            },
        };
        self.raised(node, start)
    }

    /// Takes `f^{(2)}(r)` or `{Y^{(0, 1)}}(t, r)`, if that comes next.
    fn numbered_derivative(&mut self, start: usize) -> Result<Option<Parsed>> {
        let (near, gap) = (nearby(self.rest()), self.gap);
        let orders = after_name(near.trim_start_matches('{'))
            .and_then(|rest| rest.strip_prefix("^{(")?.split_once(")}"));
        let number = |text: &str| text.trim().parse::<i64>().ok().map(Parsed::leaf);
        let Some((orders, rest)) = orders.and_then(|(list, rest)| {
            Some((list.split(',').map(number).collect::<Option<Vec<_>>>()?, rest))
        }) else {
            return Ok(None);
        };
        let is_grouped = self.eat("{");
        let name = self.metric_base()?.ok_or_else(|| self.unexpected())?.symbol();
        self.at = start + near.len() - rest.len();
        if is_grouped && !self.eat("}") || !self.ahead().starts_with(b"(") {
            (self.at, self.gap) = (start, gap);
            self.doubt(
                start,
                format!("the bracket above `{name}` is an exponent; write a label below"),
            );
            return Ok(None);
        }
        let head = Parsed::call(
            Parsed::named("Derivative", orders, start)?,
            vec![Parsed::leaf(name)],
            start,
        )?;
        Parsed::call(head, self.bracketed()?.1, start).map(Some)
    }

    fn raised(&mut self, node: Parsed, start: usize) -> Result<Parsed> {
        match self.power_ahead()? {
            Some(exponent) => node.power(exponent, start),
            None => Ok(node),
        }
    }

    fn power_ahead(&mut self) -> Result<Option<Parsed>> {
        match () {
            _ if self.eat("**") => self.linear_exponent().map(Some),
            _ if self.eat("^") => self.exponent().map(Some),
            _ => Ok(None),
        }
    }

    /// Takes the `d` of a differential, in any font.
    fn eat_d(&mut self) -> bool {
        let (start, gap, doubts) = (self.at, self.gap, self.doubts.len());
        let is_d = self.eat(r"\dd")
            || self.base().is_ok_and(|base| base.is_some_and(|own| own.name == "d"));
        self.doubts.truncate(doubts);
        if !is_d {
            (self.at, self.gap) = (start, gap);
        }
        is_d
    }

    /// A `d` before no name and no bracket is a parameter, as in `r^{d-3}`.
    pub fn differential_ahead(&mut self) -> bool {
        let (start, gap) = (self.at, self.gap);
        let found = self.eat_d() && {
            let is_bracket = matches!(self.ahead(), [b'(' | b'{', ..]);
            !self.is_broken() && (is_bracket || after_name(nearby(self.rest())).is_some())
        };
        (self.at, self.gap) = (start, gap);
        found
    }

    /// What follows a `d`. The power in `dx^2` is that of the differential.
    fn metric_differential(&mut self, start: usize) -> Result<Parsed> {
        self.ahead();
        if [r"\vec", r"\mathbf", r"\bm", r"\boldsymbol", r"\bf"]
            .iter()
            .any(|own| self.rest().trim_start_matches('{').starts_with(own))
        {
            return Err(syntax_error(
                "the differential of a vector does not show its coordinates",
                start,
            )
            .with_help("write the sum out"));
        }
        let (of, exponent) = match self.metric_base()? {
            Some(mut base) => {
                let (primes, exponent) = self.metric_scripts(&mut base)?;
                base.name += &"Prime".repeat(primes);
                (Parsed::leaf(base.symbol()), exponent)
            }
            None => (self.unnamed()?, self.power_ahead()?),
        };
        self.metric_names.coordinates.extend(of.expr.as_symbol());
        let node = Parsed::named("Dt", vec![of], start)?;
        exponent.into_iter().try_fold(node, |node, exponent| node.power(exponent, start))
    }

    /// Runs of letters such as `dudv` are usual here. Only one that spells a Greek letter is doubted.
    fn metric_base(&mut self) -> Result<Option<Base>> {
        self.ahead();
        let (near, doubts) = (nearby(self.rest()), self.doubts.len());
        if matches!(command(near), "dot" | "ddot") {
            return Err(syntax_error("a dot is not read", self.at)
                .with_help("write a derivative as `a'(t)`"));
        }
        let base = self.base()?;
        self.doubts.truncate(doubts);
        let run = &near[..near.bytes().take_while(u8::is_ascii_alphabetic).count()];
        let is_word = |end: usize| {
            crate::text::characters::tex_letter(&run[..end]).is_some()
                || maple_names::is_elementary(&run[..end])
        };
        if let Some(end) = (3..=run.len().min(8))
            .find(|&end| is_word(end))
            .filter(|_| self.notation == Notation::Latex)
        {
            self.doubt(
                self.at - 1,
                format!(r"`{0}` is a product of letters; write `\{0}`", &run[..end]),
            );
        }
        Ok(base)
    }

    /// Joins a subscript to the name, as in `r_s` and `p1`. Gives the primes and the exponent.
    fn metric_scripts(&mut self, base: &mut Base) -> Result<(usize, Option<Parsed>)> {
        let (mut primes, mut exponent, mut has_label) = (0, None, false);
        loop {
            let start = self.at;
            if self.eat("'") || self.eat(r"^\prime") || self.eat(r"^{\prime}") {
                primes += 1;
            } else if !has_label && self.eat("_") {
                let label = self.label().ok_or_else(|| {
                    syntax_error("this subscript is no label of a name", start)
                        .with_help("use only letters and digits in it")
                })?;
                let joint = if label.starts_with(|c: char| c.is_ascii_digit()) { "" } else { "_" };
                (base.name, has_label) = ([&base.name, joint, &label].concat(), true);
            } else if exponent.is_none() && matches!(self.ahead(), [b'^', ..] | [b'*', b'*', ..]) {
                exponent = self.power_ahead()?;
            } else {
                return Ok((primes, exponent));
            }
        }
    }

    fn label(&mut self) -> Option<String> {
        let run = nearby(self.rest()).split(|c: char| !c.is_alphanumeric()).next()?;
        if self.notation != Notation::Latex && !run.is_empty() {
            self.at += run.len();
            return Some(run.into());
        }
        let mut script = self.raw_argument().ok()?;
        if script.starts_with(r"\text") && !script.contains('{') || script == r"\mathrm" {
            script = self.raw_argument().ok()?;
        }
        let script = script.trim_start_matches(r"\rm").trim_matches(['(', ')', ' ']);
        match script {
            "+" => Some("plus".into()),
            "-" => Some("minus".into()),
            "*" | r"\ast" | r"\star" => Some("star".into()),
            _ => word(
                &script
                    .split(' ')
                    .map(
                        |part| {
                            if part.starts_with('\\') { format!("{part} ") } else { part.into() }
                        },
                    )
                    .join(""),
                0,
            ),
        }
        .filter(|label| !label.is_empty())
    }

    /// The name in an argument of `\frac` or `^` that has no braces.
    pub fn lone_letter(&mut self, base: &Base) -> Parsed {
        self.metric_names.bare.insert(base.symbol());
        Parsed::leaf(base.symbol())
    }

    fn metric_name(&mut self, mut base: Base, start: usize) -> Result<Parsed> {
        let (primes, exponent) = self.metric_scripts(&mut base)?;
        // `e^2` may be the square of a charge.
        base.upright |= base.name == "e"
            && exponent.as_ref().is_some_and(|own| own.expr.as_integer().is_none());
        let primed =
            Base { name: base.name.clone() + &"Prime".repeat(primes), ..base.clone() }.symbol();
        if let Some(coordinate) = primed.name().strip_prefix('d').filter(|own| !own.is_empty()) {
            self.metric_names.coordinates.insert(Symbol::new(coordinate));
        }
        let is_power_of_e = primed.name() == "E"
            || exponent.as_ref().is_some_and(|own| !matches!(own.expr, Expr::Number(_)));
        let node = match self.metric_arguments(base.symbol(), primed, is_power_of_e, start)? {
            Some(args) => {
                let mut head = Parsed::leaf(base.symbol());
                if primes > 0 {
                    head = Parsed::call(
                        Parsed::named("Derivative", vec![Parsed::leaf(primes as i64)], start)?,
                        vec![head],
                        start,
                    )?;
                }
                let call = Parsed::call(head, args, start)?;
                self.raised(call, start)?
            }
            None if primes > 0 && self.metric_names.calls.contains_key(&base.symbol()) => {
                return Err(syntax_error("this derivative needs its argument", start)
                    .with_help("write it as `f'(r)`"));
            }
            None => Parsed::leaf(primed),
        };
        exponent.into_iter().try_fold(node, |node, exponent| node.power(exponent, start))
    }

    /// Takes the bracket after a name, if it holds arguments and is no factor.
    fn metric_arguments(
        &mut self,
        name: Symbol,
        primed: Symbol,
        is_factor: bool,
        start: usize,
    ) -> Result<Option<Vec<Parsed>>> {
        let is_open = self.ahead().starts_with(b"(") && !self.gap.spaced && !self.is_broken();
        if !is_open
            || is_factor
            || name.name() == "Pi"
            || self.metric_names.coordinates.contains(&primed)
        {
            self.metric_names.bare.insert(name);
            return Ok(None);
        }
        let (open, gap, doubts) = (self.at, self.gap, self.doubts.len());
        let args = self.bracketed()?.1;
        if gap.tight || is_wolfram_function(name) {
            return Ok(Some(args));
        }
        let names = &mut self.metric_names;
        let is_differential = |part: &Expr| {
            part.head() == Some(Symbol::DT) || part.as_symbol().is_some() && !is_one_name(part)
        };
        let has_differential =
            args.iter().any(|arg| arg.expr.any_node(&mut |part| is_differential(part)));
        if args.iter().all(|arg| is_one_name(&arg.expr)) {
            names
                .calls
                .entry(name)
                .or_default()
                .insert(args.iter().map(|arg| arg.expr.clone()).collect());
            return Ok(Some(args));
        } else if !has_differential
            && (args.len() > 1 || names.calls.contains_key(&name) && !names.bare.contains(&name))
        {
            return Ok(Some(args));
        }
        let is_doubtful =
            !has_differential && (names.calls.contains_key(&name) || !names.bare.contains(&name));
        self.charge(self.at - open, start)?;
        (self.at, self.gap) = (open, gap);
        self.doubts.truncate(doubts);
        if is_doubtful {
            let help =
                format!(r"write a product with `\,` or `*`, or a function as `{name}\!(...)`");
            self.doubt(start, format!("`{name}(...)` is a product; {help}"));
        }
        Ok(None)
    }

    /// The Wolfram name of the function that comes next, which is taken.
    fn function_name(&mut self) -> Option<&'static str> {
        let (start, gap, doubts) = (self.at, self.gap, self.doubts.len());
        let near = nearby(self.rest());
        let run = &near[..near.bytes().take_while(u8::is_ascii_alphabetic).count()];
        let head = |name: &str| match name {
            "diag" => Some("DiagonalMatrix"),
            _ => maple_names::to_wolfram(name)
                .filter(|_| name != "sqrt" && maple_names::is_elementary(name)),
        };
        let is_word = self.notation != Notation::Latex || near[run.len()..].starts_with('(');
        let (spelling, length) = if is_word && !run.is_empty() {
            (run, run.len())
        } else {
            (command(near), 1 + command(near).len())
        };
        if let Some(head) = head(spelling) {
            self.at += length;
            return Some(head);
        }
        let found = self.base().ok().flatten().and_then(|base| head(&base.name));
        self.doubts.truncate(doubts);
        if found.is_none() {
            (self.at, self.gap) = (start, gap);
        }
        found
    }

    /// `\sin^2\theta`, `\cos 2\phi` or `\exp(x)`.
    fn metric_function(&mut self, start: usize) -> Result<Option<Parsed>> {
        let Some(head) = self.function_name() else { return Ok(None) };
        let power = self.power_ahead()?;
        if power.as_ref().is_some_and(|power| power.expr.as_integer() == Some(-1)) {
            return Err(syntax_error("this may be an inverse function or a power", start));
        }
        let is_bracketed = matches!(self.ahead(), [b'(' | b'[' | b'{', ..] | [b'\\', b'{', ..]);
        let mut args =
            if is_bracketed { self.bracketed()?.1 } else { vec![self.bare_argument(head, start)?] };
        if head == "DiagonalMatrix" {
            args = vec![Parsed::named("List", args, start)?];
        }
        let node = Parsed::apply(Parsed::leaf(Symbol::new(head)), args, start)?;
        let node = self.raised(node, start)?;
        power.into_iter().try_fold(node, |node, power| node.power(power, start)).map(Some)
    }

    /// A number, if there is one, and one factor.
    fn bare_argument(&mut self, head: &str, start: usize) -> Result<Parsed> {
        let mut argument = self.factor()?;
        if matches!(argument.expr, Expr::Number(_)) && self.plain_factor_ahead() {
            argument = self.factor()?.scaled(argument, start)?;
        }
        let is_raised = argument.expr.args_of(Symbol::POWER).is_some();
        let is_halved = matches!(self.ahead(), [b'/', b'0'..=b'9', ..]);
        if is_raised || is_halved || self.plain_factor_ahead() {
            self.doubt(start, format!("this is `{head}[{}]`; use brackets", argument.expr));
        }
        Ok(argument)
    }

    /// Whether a name comes next, with no space before it, that starts no differential or function.
    fn plain_factor_ahead(&mut self) -> bool {
        if !self.factor_ahead() || self.gap.spaced || after_name(nearby(self.rest())).is_none() {
            return false;
        }
        let (start, gap) = (self.at, self.gap);
        let is_word = self.notation != Notation::Latex
            && (self.rest().starts_with('d') || self.gap.start < self.at);
        let is_plain = !is_word && !self.differential_ahead() && self.function_name().is_none();
        (self.at, self.gap) = (start, gap);
        is_plain
    }
}

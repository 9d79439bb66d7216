//! Relations, sums, products and the things that are multiplied.

use super::super::build::{OpenProduct, Parsed};
use super::super::literal::integer;
use super::super::syntax_error;
use super::scanner::Scanner;
use super::{argument, command, nearby};
use crate::error::Result;
use crate::expr::{Expr, Symbol};
use crate::text::Notation;

/// Longer spellings come first.
const RELATIONS: [(&str, &str); 14] = [
    ("==", "Equal"),
    ("=", "Equal"),
    (r"\equiv", "Equal"),
    ("!=", "Unequal"),
    (r"\neq", "Unequal"),
    (r"\ne", "Unequal"),
    ("<=", "LessEqual"),
    (r"\leq", "LessEqual"),
    (r"\le", "LessEqual"),
    (">=", "GreaterEqual"),
    (r"\geq", "GreaterEqual"),
    (r"\ge", "GreaterEqual"),
    ("<", "Less"),
    (">", "Greater"),
];

const BRACKETS: [(&str, &str); 6] = [
    ("(", ")"),
    ("[", "]"),
    ("{", "}"),
    (r"\{", r"\}"),
    (r"\lbrace", r"\rbrace"),
    (r"\lbrack", r"\rbrack"),
];

impl Scanner<'_> {
    /// `x \to y`
    pub fn expression(&mut self) -> Result<Parsed> {
        self.ahead();
        let start = self.at;
        let left = self.relation()?;
        if ["->", r"\to", r"\rightarrow"].iter().any(|arrow| self.eat(arrow)) {
            return Parsed::named("Rule", vec![left, self.nested(Self::expression)?], start);
        }
        Ok(left)
    }

    /// `x = y`
    fn relation(&mut self) -> Result<Parsed> {
        let start = self.at;
        let (mut sides, mut heads) = (vec![self.sum()?], Vec::new());
        while let [b'=' | b'!' | b'<' | b'>' | b'\\', ..] = self.ahead()
            && let Some(&(_, head)) = RELATIONS.iter().find(|(sign, _)| self.eat(sign))
        {
            heads.push(head);
            sides.push(self.sum()?);
        }
        Parsed::chain(sides, &heads, start)
    }

    /// `x + y - z`
    fn sum(&mut self) -> Result<Parsed> {
        let (start, partials) = (self.at, self.partials);
        let sum = self.terms()?;
        if self.partials == partials { Ok(sum) } else { self.curls(sum, start) }
    }

    fn terms(&mut self) -> Result<Parsed> {
        let start = self.at;
        let open = self.brackets.open.clone();
        let first = self.term()?;
        if !self.term_ahead() {
            return Ok(first);
        }
        let (mut terms, mut depth) = (vec![first.expr], first.depth);
        while self.term_ahead() {
            let term = self.further_term(&open, Self::term)?;
            depth = depth.max(term.depth);
            terms.push(term.expr);
        }
        Parsed::branch(Symbol::PLUS, terms, depth, start)
    }

    /// A line that starts like a result, with `-x`, is a statement of its own.
    fn term_ahead(&mut self) -> bool {
        match self.ahead() {
            [b'-', b'>', ..] => false,
            [b'+' | b'-', ..] if !self.is_broken() || self.gap.row || self.gap.aligned => true,
            [b'+' | b'-', ..] => {
                self.gap.line_ends == 1
                    && !super::super::statement::starts_a_result(self.text, self.at)
            }
            _ => false,
        }
    }

    /// Takes any signs, and returns whether they make a minus.
    fn signs(&mut self) -> Result<bool> {
        let (mut negative, mut last) = (false, None);
        loop {
            match self.ahead() {
                // Some journals end a row with the sign that starts the next.
                [b'-', ..] if last == Some(b'-') && self.gap.row => {
                    let message = "a minus on both sides of a line break may be one sign or two";
                    return Err(syntax_error(message, self.at).with_help("keep one of them"));
                }
                [sign @ (b'-' | b'+'), ..] => {
                    (negative, last) = (negative ^ (*sign == b'-'), Some(*sign))
                }
                _ => return Ok(negative),
            }
            self.at += 1;
        }
    }

    /// `-x y \cdot z/w`, with its sign.
    fn term(&mut self) -> Result<Parsed> {
        let negative = self.signs()?;
        let (start, added) = (self.at, self.added);
        let mut product = OpenProduct::new(&self.factors, start);
        if negative {
            product.negate();
        }
        let mut is_plain = true;
        loop {
            let factor = match self.plain_factor() {
                Some(factor) => factor,
                None => {
                    is_plain = false;
                    self.unplain_factor(start, negative)?
                }
            };
            product.multiply(&mut self.factors, factor)?;
            while let [b'/', ..] = self.ahead() {
                let slash = self.at;
                self.at += 1;
                self.check_quotient(start)?;
                is_plain = false;
                let divisor = self.signed_factor()?;
                product.divide(&mut self.factors, divisor, slash)?;
                self.doubt_divisor(slash);
            }
            self.doubt_star();
            if self.times() {
                // The sign may be repeated after a line break.
                self.times();
                if self.signs()? {
                    product.negate();
                }
            } else if !self.factor_ahead() {
                let product = product.finish(&mut self.factors)?;
                if self.hints.is_metric {
                    return Ok(product);
                }
                if !is_plain || self.evidence.has_unusual_indices() {
                    self.check_term(&product.expr, start)?;
                }
                return self.expand_brackets(product, start, added);
            } else if self.gap.wide && !self.gap.row {
                return Err(syntax_error(
                    "a wide space may part two factors or two formulas",
                    self.at,
                )
                .with_help(r"put `\cdot` or a comma before it"));
            }
        }
    }

    /// A factor of the term at `start`. TeX's braces do not print, so `{a + b} c` shows `a + bc`.
    fn unplain_factor(&mut self, start: usize, is_negative: bool) -> Result<Parsed> {
        let (at, near) = (self.at, nearby(self.rest()));
        let group =
            argument(near).filter(|_| near.starts_with('{') && self.notation == Notation::Latex);
        let factor = self.factor()?;
        if let Some((inside, rest)) = group
            && !inside.contains(r"\over")
            && has_outer_sign(inside)
        {
            let is_sum = has_outer_sign(inside.trim_start().trim_start_matches(['+', '-']));
            let is_raised = rest.trim_start().starts_with('^');
            if at > start || is_raised || is_sum && (is_negative || self.factor_ahead()) {
                self.doubt(
                    at,
                    "these braces group, though they do not print; write brackets, or drop them",
                );
            }
        }
        Ok(factor)
    }

    #[inline]
    pub fn doubt_star(&mut self) {
        if let [b'*', b'A'..=b'Z', b'^' | b'_', ..] = self.ahead()
            && self.gap.start < self.at
        {
            self.doubt(
                self.at,
                r"this `*` is a product; write a dual as `{}^*F_{ab}`, or drop the space",
            );
        }
    }

    #[inline]
    fn times(&mut self) -> bool {
        matches!(self.ahead(), [b'*', ..] | [b'\\', b'c' | b't', ..])
            && ["*", r"\cdot", r"\times"].iter().any(|sign| self.eat(sign))
    }

    /// In print, `1/16\pi G` often means that all three divide.
    fn doubt_divisor(&mut self, slash: usize) {
        if self.notation != Notation::Cadabra
            && self.factor_ahead()
            && !self.gap.spaced
            && (self.gap.start == self.at || self.notation == Notation::Latex)
            && !(if self.hints.is_metric { self.differential_ahead() } else { self.tensor_ahead() })
            && !self.operator_ahead()
            && !self.rest().starts_with(['(', '['])
        {
            self.doubt(slash, r"only the first factor after `/` divides; use brackets or `\frac`");
        }
    }

    /// Whether a further factor comes next, with no sign before it.
    #[inline]
    pub fn factor_ahead(&mut self) -> bool {
        let starts = match self.ahead() {
            [b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'(' | b'[' | b'@' | 0x80.., ..] => true,
            [b'{', ..] | [b'\\', b'n', b'a', ..] => true,
            [b'^', ..] => self.star_before_name(),
            [b'\\', ..] => {
                let name = command(self.rest());
                let is_named = |token: &str| token.strip_prefix('\\') == Some(name);
                !RELATIONS.iter().any(|(sign, _)| is_named(sign))
                    && !BRACKETS.iter().any(|(_, close)| is_named(close))
                    && !matches!(
                        name,
                        "par" | "to" | "rightarrow" | "over" | "cdot" | "times" | "coloneqq"
                    )
            }
            _ => false,
        };
        starts && !self.is_broken()
    }

    fn signed_factor(&mut self) -> Result<Parsed> {
        let negative = self.signs()?;
        let (start, factor) = (self.at, self.factor()?);
        if negative { factor.negated(start) } else { Ok(factor) }
    }

    /// One factor, with its scripts.
    pub fn factor(&mut self) -> Result<Parsed> {
        if self.hints.is_metric {
            return self.nested(Self::metric_factor);
        }
        self.nested(|scanner| {
            scanner.ahead();
            let start = scanner.at;
            if let [b'0'..=b'9', ..] = scanner.ahead() {
                let number = scanner.number()?;
                return scanner.scripts_on(number, start);
            }
            if let Some(node) = scanner.measure()? {
                return Ok(node);
            }
            if let Some(node) = scanner.starred()? {
                return Ok(node);
            }
            if let Some(node) = scanner.operator()? {
                return Ok(node);
            }
            if let Some(node) = scanner.change()? {
                return Ok(node);
            }
            if let Some(node) = scanner.elementary_function()? {
                return Ok(node);
            }
            if scanner.eat_word("sqrt") {
                let root = scanner.root(start)?;
                return scanner.scripts_on(root, start);
            }
            if let Some(node) = scanner.named()? {
                return Ok(node);
            }
            let (holes, node) = (scanner.holes, scanner.unnamed()?);
            if scanner.holes > holes {
                scanner.holes = holes;
                return scanner.apply_operators(node, start);
            }
            scanner.scripts_on(node, start)
        })
    }

    pub fn unnamed(&mut self) -> Result<Parsed> {
        let start = self.at;
        if let [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] = self.ahead() {
            return self.number();
        }
        if self.notation == Notation::Cadabra && self.eat("@(") {
            return self.cadabra_reference();
        }
        if [r"\frac", r"\tfrac", r"\dfrac", r"\cfrac", r"\nicefrac"].iter().any(|f| self.eat(f)) {
            if let Some(derivative) = self.leibniz(start)? {
                return Ok(derivative);
            }
            let (above, below) = (self.argument()?, self.argument()?);
            return Parsed::apply(Parsed::leaf(Symbol::new("Divide")), vec![above, below], start);
        }
        if self.eat(r"\sqrt") {
            return self.root(start);
        }
        if self.eat(r"\infty") {
            return Ok(Parsed::leaf(Symbol::new("Infinity")));
        }
        if self.rest().starts_with("{}") {
            self.at += 2;
            return if let [b'^' | b'_', ..] = self.ahead() {
                Err(self.unexpected())
            } else {
                Ok(Parsed::leaf(1))
            };
        }
        let holes = self.holes;
        let (open, items, is_list) = self.bracketed()?;
        match (open, items.len()) {
            (r"\{", _) if is_list => Parsed::named("List", items, start),
            ("[", 2) if self.holes > holes => self.commutator(items, start),
            (_, 1) if !is_list => {
                if open == "[" {
                    self.doubt_square_brackets(&items[0].expr, start);
                }
                Ok(items.into_iter().next().expect("one item"))
            }
            _ => Err(syntax_error("these brackets must hold one expression", start)
                .with_help(r"write a list as `\{x, y\}`, and do not mix `R[a,b]` with `R_{ab}`")),
        }
    }

    pub fn root(&mut self, start: usize) -> Result<Parsed> {
        let degree = if let [b'[', ..] = self.ahead() { self.unnamed()? } else { Parsed::leaf(2) };
        let base = match if self.hints.is_metric { None } else { self.determinant() } {
            Some(determinant) => determinant,
            None if self.ahead().starts_with(b"(") => self.unnamed()?,
            None => self.argument()?,
        };
        if !self.hints.is_metric {
            self.doubt_root(&base.expr, start);
        }
        let exponent = vec![Parsed::leaf(1), degree];
        base.power(Parsed::apply(Parsed::leaf(Symbol::new("Divide")), exponent, start)?, start)
    }

    /// The opening bracket, the items up to its partner, and whether commas make them a list.
    pub fn bracketed(&mut self) -> Result<(&'static str, Vec<Parsed>, bool)> {
        self.ahead();
        let start = self.at;
        let Some(&(open, close)) = BRACKETS.iter().find(|(open, _)| self.eat(open)) else {
            return Err(self.unexpected());
        };
        self.depth += 1;
        let (mut items, mut is_list) = (Vec::new(), true);
        while !self.eat(close) {
            if !is_list {
                let ends = matches!(self.ahead(), [] | [b')' | b']' | b'}' | b';', ..])
                    || matches!(self.command(), "par" | "}");
                return Err(match ends {
                    true => syntax_error(format!("this `{open}` is not closed"), start)
                        .with_help(format!("add the missing `{close}`")),
                    false => self.unexpected(),
                });
            }
            let mut item = self.nested(Self::expression)?;
            if open == "{" && self.eat(r"\over") {
                let sides = vec![item, self.nested(Self::expression)?];
                item = Parsed::apply(Parsed::leaf(Symbol::new("Divide")), sides, start)?;
            }
            items.push(item);
            is_list = self.eat(",");
        }
        self.depth -= 1;
        let is_list = is_list || items.len() > 1;
        Ok((open, items, is_list))
    }

    /// The argument of `\frac` or `^`: a group, or else one digit or letter.
    pub fn argument(&mut self) -> Result<Parsed> {
        let start = self.at;
        match self.ahead() {
            [b'{', ..] => {
                let holes = self.holes;
                let node = self.nested(Self::unnamed)?;
                if self.holes > holes { Err(super::operators::no_operand(start)) } else { Ok(node) }
            }
            [digit @ b'0'..=b'9', ..] => {
                self.at += 1;
                Ok(Parsed::leaf(i64::from(digit - b'0')))
            }
            _ => {
                let (start, base) = (self.at, self.base()?.ok_or_else(|| self.unexpected())?);
                if self.hints.is_metric {
                    Ok(self.lone_letter(&base))
                } else {
                    self.scalar(&base, start)
                }
            }
        }
    }

    /// What follows a `^` that is a power.
    pub fn exponent(&mut self) -> Result<Parsed> {
        match self.ahead() {
            [b'0'..=b'9', b'0'..=b'9', ..] if self.notation == Notation::Latex => {
                Err(syntax_error("TeX raises only the first of these digits", self.at)
                    .with_help("put the exponent in braces"))
            }
            _ if self.notation == Notation::Latex => self.argument(),
            _ => self.linear_exponent(),
        }
    }

    /// What follows `**`, or a `^` outside LaTeX.
    pub fn linear_exponent(&mut self) -> Result<Parsed> {
        let start = self.at;
        match self.ahead() {
            [b'-', ..] => {
                self.at += 1;
                self.nested(Self::linear_exponent)?.negated(start)
            }
            [b'0'..=b'9' | b'(', ..] => self.nested(Self::unnamed),
            _ => self.argument(),
        }
    }

    fn number(&mut self) -> Result<Parsed> {
        let (start, rest) = (self.at, self.rest());
        let digits = |text: &str| text.bytes().take_while(u8::is_ascii_digit).count();
        let whole = digits(rest);
        let places = rest[whole..].strip_prefix('.').map_or(0, digits);
        let (number, after) = rest.split_at(whole + if places > 0 { places + 1 } else { 0 });
        self.at += number.len();
        let is_comma = self.depth == 0 && after.starts_with(',') && digits(&after[1..]) > 0;
        let is_scaled = after.strip_prefix(['e', 'E']).is_some_and(|rest| {
            digits(rest) > 0
                || self.notation != Notation::Latex
                    && rest.starts_with('-')
                    && digits(&rest[1..]) > 0
        });
        let is_split = self.factor_ahead() && digits(self.rest()) > 0;
        if is_comma || is_scaled || is_split || after.starts_with("{,}") {
            return Err(syntax_error("this may be one number or two", start)
                .with_help(r"write `1.5`, `1000`, `2 \times 10^{3}` or `2 \cdot 3`"));
        }
        let is_fraction = |side: &str| digits(side) == side.len();
        let fraction = self.rest().strip_prefix(r"\frac").and_then(|rest| argument(nearby(rest)));
        if let Some((above, rest)) = fraction
            && self.gap.start == self.at
            && is_fraction(above)
            && argument(rest).is_some_and(|(below, _)| is_fraction(below))
        {
            self.doubt(start, "a number before a fraction multiplies it");
        }
        Ok(Parsed::leaf(match (places, whole) {
            (0, _) => Expr::Number(integer(number, start)?),
            (_, 0) => Expr::Real(format!("0{number}").into()),
            _ => Expr::Real(number.into()),
        }))
    }

    /// Takes a word of plain text if it comes next.
    pub fn eat_word(&mut self, word: &str) -> bool {
        let after = self.rest().strip_prefix(word).filter(|_| self.notation != Notation::Latex);
        let found =
            after.is_some_and(|after| !after.starts_with(|c: char| c.is_ascii_alphanumeric()));
        self.at += if found { word.len() } else { 0 };
        found
    }
}

/// Whether `text` has a `+` or a `-` outside all brackets.
pub fn has_outer_sign(text: &str) -> bool {
    let mut depth = 0;
    text.bytes().any(|byte| {
        depth += i32::from(b"([{".contains(&byte)) - i32::from(b")]}".contains(&byte));
        depth == 0 && b"+-".contains(&byte)
    })
}

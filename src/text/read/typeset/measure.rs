//! `\int d^4x`. An integral stands for its integrand, which is right only where it is a term.

use super::super::build::Parsed;
use super::super::syntax_error;
use super::scanner::Scanner;
use super::{argument, nearby};
use crate::error::Result;
use crate::expr::{Expr, Symbol};
use crate::limits::with_stack;
use crate::text::Notation;

/// Stands for the integral sign until the formula is read. No text has this name.
const SIGN: Symbol = Symbol::letter(b'#');

/// The spellings of the differential. All but the first are nothing else.
const DIFFERENTIALS: &str = r"d|\mathrm{d}|\mathrm d|{\rm d}|{\rm{d}}|\rm{d}|{\mathrm d}|{\mathrm{d}}|\text{d}|\textrm{d}|\operatorname{d}|\mbox{d}|\dd|\differential|\d|\ud|\rmd|\diff|\dif";
const COORDINATES: &str = r"x|y|X|\xi|\sigma|\vec{x}|\vec x|\mathbf{x}|{\bf x}|\bm{x}";
const VOLUMES: &str = r"x|V|v|\mu|\mathrm{vol}|\mathrm{Vol}|\text{vol}|\text{Vol}|{\rm vol}";

impl Scanner<'_> {
    /// Takes an integral sign, its measure or a determinant. The measure gives the dimension.
    pub fn measure(&mut self) -> Result<Option<Parsed>> {
        let start = self.at;
        if self.eat(r"\int") {
            return self.integral_sign(start).map(Some);
        }
        if let Some(determinant) = self.bare_determinant()? {
            return Ok(Some(determinant));
        }
        let gap = self.gap;
        if matches!(self.ahead(), [b'd' | b'\\' | b'{', ..]) && self.differentials(start)? {
            return Ok(Some(Parsed::leaf(1)));
        }
        (self.at, self.gap) = (start, gap);
        Ok(None)
    }

    fn integral_sign(&mut self, start: usize) -> Result<Parsed> {
        if self.eat("_") {
            let mut domain = self.raw_argument()?;
            if domain.starts_with(r"\math") && !domain.contains('{') {
                domain = self.raw_argument()?;
            }
            if domain.contains(r"\partial") {
                return Err(syntax_error("an integral over a boundary is not read", start));
            }
        }
        if self.eat("^") {
            return Err(syntax_error("an integral between limits is not read", start));
        }
        self.integral.get_or_insert(start);
        self.awaits_measure = true;
        if self.notation != Notation::Cadabra || !self.rest().starts_with('{') {
            return Ok(Parsed::leaf(SIGN));
        }
        // Cadabra's `\int{L}{x}` ends with its variable.
        let integrand = self.argument()?;
        if self.rest().starts_with('{') {
            self.raw_argument()?;
        }
        Parsed::named("Times", vec![Parsed::leaf(SIGN), integrand], start)
    }

    fn eat_any(&mut self, spellings: &'static str) -> Option<&'static str> {
        spellings.split('|').find(|spelling| self.eat(spelling))
    }

    /// Takes `d^4x`, `\dd[4]{x}` or `dV`, and says whether there was one.
    fn differentials(&mut self, start: usize) -> Result<bool> {
        let is_open = self.integral.is_some() && self.awaits_measure;
        let may_be_one = self.integral.is_some()
            || nearby(self.rest()).bytes().take(16).any(|byte| matches!(byte, b'x'));
        let Some(spelling) = may_be_one.then(|| self.eat_any(DIFFERENTIALS)).flatten() else {
            return Ok(false);
        };
        let is_word = self.notation != Notation::Latex
            && self.rest().bytes().take_while(u8::is_ascii_alphabetic).count() > 1;
        let is_sure = spelling != "d";
        let dimension =
            if is_word { return Ok(false) } else { self.dimension_of_measure(is_sure)? };
        self.ahead();
        let is_touching = is_sure || !self.gap.spaced;
        let is_braced = is_sure && !self.rest().starts_with(r"{\") && self.eat("{");
        let variable = self.eat_any(if dimension.is_some() { COORDINATES } else { VOLUMES });
        let is_whole = variable.is_some() && (!is_braced || self.eat("}"));
        if !is_open {
            let is_measure = is_whole && is_touching && dimension.is_some();
            let is_coordinate = matches!(self.ahead(), [b't' | b'r' | b'z' | b'y', ..]);
            if self.integral.is_some() && (is_measure || is_sure || is_coordinate && is_touching) {
                return Err(partial_integral(start));
            }
            if !is_measure || !is_sure && !self.root_ahead() {
                if is_measure && !self.gap.spaced && variable == Some("x") {
                    self.doubt(start, r"this is a power of `d` times `x`; a measure needs `\int`");
                }
                return Ok(false);
            }
        } else if !is_whole {
            let has_variable = super::names::after_name(nearby(self.rest())).is_some();
            let is_measure = is_sure || has_variable && is_touching;
            return if is_measure { Err(partial_integral(start)) } else { Ok(false) };
        }
        match dimension {
            Some(dimension) if *self.measure.get_or_insert(dimension.clone()) != dimension => {
                return Err(syntax_error("the integrals differ in their dimension", start));
            }
            None if self.rest().starts_with("_g") => self.at += 2,
            None if self.rest().starts_with("_{g}") => self.at += 4,
            _ => {}
        }
        self.awaits_measure = false;
        Ok(true)
    }

    /// Takes the `^4` of `d^4x`, or the `[4]` of `\dd[4]{x}`.
    fn dimension_of_measure(&mut self, is_sure: bool) -> Result<Option<Expr>> {
        Ok(match self.ahead() {
            [b'^', digit @ b'0'..=b'9', next, ..] if !next.is_ascii_digit() => {
                self.at += 2;
                Some(i64::from(digit - b'0').into())
            }
            [b'^', b'0'..=b'9' | b'{', ..] => {
                self.at += 1;
                Some(self.exponent()?.expr)
            }
            [b'^', letter, ..] if letter.is_ascii_alphabetic() => {
                self.at += 2;
                Some(Symbol::letter(*letter).into())
            }
            [b'^', b'\\', ..] if self.integral.is_some() => {
                self.at += 1;
                Some(self.argument()?.expr)
            }
            [b'[', ..] if is_sure => self.bracketed()?.1.pop().map(|power| power.expr),
            _ => None,
        })
    }

    /// Whether `\sqrt{-g}` or the like comes next.
    fn root_ahead(&mut self) -> bool {
        let root = (self.command() == "sqrt").then(|| argument(nearby(&self.rest()[5..])));
        root.flatten().is_some_and(|(inside, _)| inside.trim_end_matches(['|', ' ']).ends_with('g'))
    }

    /// `formula` with its integrals replaced by their integrands.
    pub fn integrand(&mut self, formula: Expr, at: usize) -> Result<Expr> {
        let mut is_mixed = false;
        let sides = formula.operands(Symbol::EQUAL).iter().flat_map(|s| s.operands(Symbol::LIST));
        for side in sides {
            let Some((inside, outside)) = terms_with_sign(side) else {
                return Err(syntax_error("a product or a function of integrals is not read", at)
                    .with_help("give each integrand alone"));
            };
            is_mixed |= inside && outside;
        }
        let reading = "the integral stands for its integrand";
        if !self.hints.is_action {
            self.doubt(
                at,
                format!(
                    "{reading}; {} integrates by parts",
                    self.hints.speller.option("modulo", "divergences")
                ),
            );
        }
        if is_mixed {
            self.doubt(at, "the terms with no integral sign are taken to be under it");
        }
        Ok(without_signs(&formula))
    }
}

fn partial_integral(at: usize) -> crate::error::Error {
    syntax_error("an integral over some coordinates, or over anything else, is not read", at)
        .with_help("write the measure as `d^4x`")
}

/// Whether some terms have the integral sign, and whether some lack it. `None` unless it is linear.
fn terms_with_sign(expr: &Expr) -> Option<(bool, bool)> {
    let of_each = |parts: &[Expr]| -> Option<Vec<_>> {
        with_stack(|| parts.iter().map(terms_with_sign).collect())
    };
    if let Some(terms) = expr.args_of(Symbol::PLUS) {
        return of_each(terms)?.into_iter().reduce(|a, b| (a.0 || b.0, a.1 || b.1));
    }
    if let Some(factors) = expr.args_of(Symbol::TIMES) {
        let mut integrals = of_each(factors)?.into_iter().filter(|(inside, _)| *inside);
        return Some(integrals.next().unwrap_or((false, true)))
            .filter(|_| integrals.next().is_none());
    }
    let mut has_sign = false;
    expr.visit(&mut |part| {
        has_sign |= match part {
            Expr::Indexed(call) => call.indices().iter().any(|index| index.symbol() == SIGN),
            _ => part.as_symbol() == Some(SIGN),
        }
    });
    (!has_sign || expr.as_symbol().is_some()).then_some((has_sign, !has_sign))
}

fn without_signs(expr: &Expr) -> Expr {
    expr.replace_operands(&mut |part| {
        let is_sign = |factor: &&Expr| factor.as_symbol() == Some(SIGN);
        let factors = part.operands(Symbol::TIMES);
        factors.iter().find(is_sign)?;
        let others = factors.iter().filter(|factor| !is_sign(factor));
        Some(Expr::product(others.cloned().collect()))
    })
}

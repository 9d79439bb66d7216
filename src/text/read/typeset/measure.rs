//! `\int d^4x \sqrt{-g}`

use super::super::build::Parsed;
use super::super::syntax_error;
use super::scanner::Scanner;
use super::{argument, nearby};
use crate::error::Result;
use crate::expr::{Expr, Symbol};
use crate::place::Offset;

impl Scanner<'_> {
    /// Takes an integral sign or its measure, which stand for 1. The measure gives the dimension.
    pub fn measure(&mut self) -> Result<Option<Parsed>> {
        let start = self.at;
        if self.eat(r"\int") {
            if self.eat("_") && self.raw_argument()?.contains(r"\partial") {
                return Err(syntax_error("an integral over a boundary is not read", start));
            }
            self.integral.get_or_insert(start);
            return Ok(Some(Parsed::leaf(1)));
        }
        let spellings = [
            "d",
            r"\mathrm{d}",
            r"\mathrm d",
            r"{\rm d}",
            r"{\mathrm d}",
            r"{\mathrm{d}}",
            r"\text{d}",
            r"\dd",
        ];
        if self.integral.is_none() || !spellings.iter().any(|d| self.eat(d)) {
            return Ok(None);
        }
        let dimension = match self.ahead() {
            [b'^', b'0'..=b'9' | b'{', ..] => self.eat("^").then(|| self.exponent()).transpose()?,
            [b'^', letter, ..] if letter.is_ascii_alphabetic() => {
                self.at += 2;
                Some(Parsed::leaf(Symbol::letter(*letter)))
            }
            _ => None,
        };
        match (self.ahead(), dimension) {
            ([b'x' | b'y' | b'X', ..], Some(dimension)) => {
                if *self.measure.get_or_insert(dimension.expr.clone()) != dimension.expr {
                    return Err(syntax_error("the integrals differ in their dimension", start));
                }
            }
            ([b'x' | b'V', ..], None) => {}
            ([b't' | b'r' | b'z' | b'y', ..], _) => {
                return Err(syntax_error("an integral over some coordinates is not read", start)
                    .with_help("write the measure as `d^4x`"));
            }
            _ => {
                self.at = start;
                return Ok(None);
            }
        }
        self.at += 1;
        Ok(Some(Parsed::leaf(1)))
    }

    /// Takes the argument of a root if it is the determinant of the metric.
    pub fn determinant(&mut self) -> Option<Parsed> {
        let near = nearby(self.rest());
        let (inside, rest) = match near.trim_start().strip_prefix('(') {
            Some(rest) => rest.split_once(')')?,
            None if near.trim_start().starts_with("-g") => near.trim_start().split_at(2),
            None => argument(near)?,
        };
        let mut inside =
            inside.replace(r"\lvert", "|").replace(r"\rvert", "|").replace(r"\vert", "|");
        for idle in
            [r"\left", r"\right", r"\det", "det", r"\,", " ", "(", ")", r"_{\mu\nu}", "_{ab}"]
        {
            inside = inside.replace(idle, "");
        }
        let at = Offset::new(self.at);
        let determinant = Expr::call_at(Symbol::new("Detg").into(), Vec::new(), at);
        let expr = match &inside[..] {
            "g" => determinant,
            "-g" => Expr::product(vec![(-1).into(), determinant]),
            "|g|" => Expr::call(Symbol::new("Abs"), vec![determinant]),
            _ => return None,
        };
        self.at += near.len() - rest.len();
        Some(Parsed { expr, depth: 1 })
    }
}

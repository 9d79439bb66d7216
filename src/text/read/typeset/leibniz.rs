//! Derivatives in Leibniz's notation. `\frac{d}{dR} f(R)` is read, and `df/dR` is refused.

use super::super::build::Parsed;
use super::super::syntax_error;
use super::evidence::Seen;
use super::names::after_name;
use super::scanner::Scanner;
use super::{argument, nearby};
use crate::error::{Error, Result};
use crate::expr::Expr;
use crate::text::{Notation, letters};

const SIGNS: [&str; 7] =
    [r"\partial", r"\mathrm{d}", r"\mathrm d", r"{\rm d}", r"{\mathrm{d}}", r"\text{d}", "d"];

fn after_sign(text: &str) -> Option<&str> {
    SIGNS.iter().find_map(|sign| text.trim_start().strip_prefix(sign)).map(str::trim_start)
}

/// Whether `text` starts like the `dR` below the line.
fn is_differential(text: &str) -> bool {
    after_sign(text)
        .is_some_and(|rest| after_name(rest.trim_start_matches(r"\,").trim_start()).is_some())
}

fn unread(at: usize) -> Error {
    syntax_error("this fraction may be a derivative", at)
        .with_help(r"give the function its arguments, as in `\frac{df(R)}{dR}`, or write `f'(R)`")
}

fn holds(expr: &Expr, part: &Expr) -> bool {
    let is_part = |node: &Expr| match node {
        Expr::Indexed(call)
            if call
                .indices()
                .iter()
                .any(|&i| Expr::from(i) == *part || part.as_symbol() == Some(i.symbol())) =>
        {
            true
        }
        _ => node == part,
    };
    expr.any_operand(&mut |node| is_part(node))
}

impl Scanner<'_> {
    /// Takes the arguments of the `\frac` at `start`, and any operand, if they are a derivative.
    pub fn leibniz(&mut self, start: usize) -> Result<Option<Parsed>> {
        let sides = argument(nearby(self.rest()));
        let Some((above, (below, _))) = sides.and_then(|(a, rest)| Some((a, argument(rest)?)))
        else {
            return Ok(None);
        };
        let is_sum = |side: &str| super::grammar::has_outer_sign(side);
        if after_sign(above).is_none() || !is_differential(below) || is_sum(above) || is_sum(below)
        {
            return Ok(None);
        }
        let expect = |found: bool| if found { Ok(()) } else { Err(unread(start)) };
        expect(self.eat("{") && self.eat_differential_sign())?;
        let order = self.order(start)?;
        let operand = if self.eat("}") { None } else { Some(self.factor()?) };
        expect((operand.is_none() || self.eat("}")) && self.eat("{"))?;
        let mut variables = Vec::new();
        while !self.eat("}") {
            expect(self.eat_differential_sign())?;
            let (at, base) = (self.at, self.base()?.ok_or_else(|| unread(start))?);
            variables.push((self.scalar(&base, at)?.expr, self.order(start)?));
        }
        expect(variables.iter().map(|(_, order)| order).sum::<i64>() == order)?;
        let operand = operand.map_or_else(|| self.operand(start), Ok)?;
        let (head, args) = operand.expr.parts().ok_or_else(|| unread(start))?;
        expect(head.as_symbol().is_some_and(|name| self.evidence.shows(name, Seen::Function)))?;
        let mut orders = vec![0; args.len()];
        for (variable, order) in &variables {
            let mut holders = args.iter().enumerate().filter(|(_, arg)| holds(arg, variable));
            match (holders.next(), holders.next()) {
                (Some((position, arg)), None) if arg == variable => orders[position] += order,
                _ => return Err(unread(start)),
            }
        }
        let operator =
            Parsed::named("Derivative", orders.into_iter().map(Parsed::leaf).collect(), start)?;
        let function = Parsed::call(operator, vec![Parsed::leaf(head.into_owned())], start)?;
        Parsed::call(function, args.iter().cloned().map(Parsed::of).collect(), start).map(Some)
    }

    fn eat_differential_sign(&mut self) -> bool {
        self.ahead();
        let Some(rest) = after_sign(self.rest()) else { return false };
        self.at = self.text.len() - rest.len();
        true
    }

    /// The `2` of `d^2`, or else 1.
    fn order(&mut self, start: usize) -> Result<i64> {
        if !self.eat("^") {
            return Ok(1);
        }
        self.argument()?
            .expr
            .as_integer()
            .filter(|n| (1..100).contains(n))
            .ok_or_else(|| unread(start))
    }

    /// Refuses the `/` of `df/dR`, which has just been taken in the term at `start`.
    pub fn check_quotient(&self, start: usize) -> Result<()> {
        let below = nearby(self.rest()).trim_start();
        let word = &below[..below.bytes().take_while(u8::is_ascii_alphabetic).count()];
        let is_variable = self.notation == Notation::Latex
            || word.len() <= 2
            || letters::is_usual_field(&word[1..]);
        if !is_differential(below) || !is_variable {
            return Ok(());
        }
        let above = &self.text[start..self.at];
        let mut signs = above.match_indices('d').map(|(at, _)| above.split_at(at));
        let is_sign = |(before, rest): (&str, &str)| {
            !before.ends_with(|c: char| c.is_ascii_alphabetic() || "\\_^".contains(c))
                && before.matches('{').count() == before.matches('}').count()
                && (is_differential(rest) || rest.starts_with("d^"))
        };
        if above.len() <= nearby(above).len() && signs.any(is_sign) {
            Err(unread(start))
        } else {
            Ok(())
        }
    }
}

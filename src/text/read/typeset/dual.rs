//! Stars: `{}^*R_{abcd}` is ε_ab^ef R_efcd / 2, and `R^*_{abcd}` is ε_cd^ef R_abef / 2.

use super::super::build::Parsed;
use super::super::syntax_error;
use super::names::after_name;
use super::scanner::Scanner;
use super::{argument, command, nearby};
use crate::error::Result;
use crate::expr::{Expr, Index, Symbol};
use crate::rational::Rational;
use crate::vocabulary::{Role, Vocabulary};

#[derive(Clone, Copy, PartialEq)]
pub enum StarSide {
    Left,
    Right,
}

/// `text` without the spaces, thin or negative, at its start.
fn trimmed(mut text: &str) -> &str {
    while let Some(rest) = [" ", r"\!", r"\,"].iter().find_map(|space| text.strip_prefix(space)) {
        text = rest;
    }
    text
}

/// The text after the `*`, `\star` or `\ast` with which `text` starts.
pub fn after_star(text: &str) -> Option<&str> {
    let text = trimmed(text);
    match command(text) {
        name @ ("star" | "ast") => Some(trimmed(&text[1 + name.len()..])),
        _ => text.strip_prefix(['*', '⋆']).map(trimmed),
    }
}

/// The text after `{}^*`, `^{\star}`, `\star` or `{^*}`.
fn after_prefix(text: &str) -> Option<&str> {
    fn ungrouped(text: &str) -> Option<&str> {
        let text = trimmed(text.strip_prefix("{}").unwrap_or(text));
        let Some(script) = text.strip_prefix('^') else { return after_star(text) };
        let (inside, rest) = argument(script)?;
        after_star(inside)?.is_empty().then(|| trimmed(rest))
    }
    ungrouped(text).or_else(|| {
        let (inside, rest) = argument(text).filter(|_| text.starts_with('{'))?;
        ungrouped(inside)?.is_empty().then(|| trimmed(rest))
    })
}

impl Scanner<'_> {
    /// Whether a star comes next that belongs to the name after it.
    pub fn star_before_name(&self) -> bool {
        after_prefix(nearby(self.rest())).and_then(after_name).is_some()
    }

    /// Takes `{}^*R_{abcd}` or `(\star F)_{ab}`, if that comes next.
    pub fn starred(&mut self) -> Result<Option<Parsed>> {
        let (start, near) = (self.at, nearby(self.rest()));
        let enclosed = || {
            let name = after_prefix(trimmed(near.strip_prefix(['(', '{'])?))?;
            let rest = trimmed(after_name(name)?);
            let rest = rest.strip_prefix(r"\right").unwrap_or(rest).strip_prefix([')', '}'])?;
            Some((name, Some(rest)))
        };
        let Some((name, rest)) = after_prefix(near).map(|name| (name, None)).or_else(enclosed)
        else {
            return Ok(None);
        };
        self.at += near.len() - name.len();
        let base = self.base()?.ok_or_else(|| no_dual(start))?;
        if let Some(rest) = rest {
            self.at = start + near.len() - rest.len();
        }
        let tensor = self.with_scripts(base, 0, start, Some(StarSide::Left))?;
        Ok(Some(tensor))
    }

    /// The dual of the tensor `node`, on the `sides` that have a star.
    pub fn dual(&mut self, node: Parsed, sides: &[StarSide], start: usize) -> Result<Parsed> {
        let Expr::Indexed(tensor) = node.expr else { return Err(no_dual(start)) };
        let mut slots = tensor.indices().to_vec();
        match (slots.len(), sides) {
            (2, [StarSide::Right]) => self.doubt(
                start,
                r"this star is a dual, and no complex conjugate; write a dual as `{}^*F_{ab}`",
            ),
            (4, [StarSide::Left]) if tensor.head != Vocabulary::usual_head(Role::Weyl) => {
                self.left_duals.push((start, slots.iter().map(|slot| slot.symbol()).collect()))
            }
            (2, [_]) | (4, _) => {}
            _ => return Err(no_dual(start)),
        }
        let call = |head: Symbol, indices: &[Index]| {
            let indices = indices.iter().map(|&index| Parsed::leaf(index)).collect();
            Parsed::call(Parsed::leaf(head), indices, start)
        };
        let mut factors = Vec::new();
        for side in sides {
            let first = if *side == StarSide::Left { 0 } else { slots.len() - 2 };
            let dummies = [self.dummy(), self.dummy()];
            let upper = dummies.map(|dummy| Index::new(dummy, false));
            let epsilon = [&slots[first..first + 2], &upper].concat();
            slots.splice(first..first + 2, dummies.map(|dummy| Index::new(dummy, true)));
            factors.push(Parsed::leaf(Expr::Number(Rational::new(1, 2))));
            factors.push(call(Vocabulary::usual_head(Role::Epsilon), &epsilon)?);
        }
        factors.push(call(tensor.head, &slots)?);
        Parsed::apply(Parsed::leaf(Symbol::TIMES), factors, start)
    }
}

pub fn no_dual(at: usize) -> crate::error::Error {
    syntax_error("a star is read only as the dual of a tensor with two or four indices", at)
        .with_help(r"write any other dual with `\epsilon`, and give a conjugate a name of its own")
}

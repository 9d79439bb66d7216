//! `\nabla`, `\partial` and `\Box`. Each acts on the one factor after it.

use itertools::Itertools;

use super::super::build::Parsed;
use super::super::dummies::free_names;
use super::super::syntax_error;
use super::curl::partial_of_tensor;
use super::evidence::Seen;
use super::rows::{IndexRow, Mark, Placed, Staggering};
use super::scanner::Scanner;
use crate::error::{Error, Result};
use crate::expr::{Expr, Index, Symbol};
use crate::limits::{check_derivatives, with_stack};
use crate::place::Offset;
use crate::text::{Notation, letters};

#[derive(Clone, Copy, PartialEq)]
enum DerivativeSign {
    Covariant,
    Partial,
    Box,
}

/// Stands for the operand in `(\Box - m^2)` until that is read. No text has this name.
pub const HOLE: Symbol = Symbol::letter(b'?');

pub fn no_operand(at: usize) -> Error {
    syntax_error("a derivative here has nothing to act on", at)
}

fn derivative(indices: &[Index], operand: Parsed, at: usize) -> Result<Parsed> {
    let indices = indices.iter().map(|&index| Parsed::leaf(index)).collect();
    Parsed::call(Parsed::call(Parsed::leaf(Symbol::CD), indices, at)?, vec![operand], at)
}

impl Scanner<'_> {
    /// Takes the sign of a derivative, if one comes next.
    fn differential(&mut self) -> Option<DerivativeSign> {
        let signs = [
            ("nabla", DerivativeSign::Covariant),
            ("partial", DerivativeSign::Partial),
            ("Box", DerivativeSign::Box),
            ("box", DerivativeSign::Box),
            ("square", DerivativeSign::Box),
        ];
        let name = self.command();
        if let Some(&(_, found)) = signs.iter().find(|(known, _)| *known == name) {
            self.at += 1 + name.len();
            return Some(found);
        }
        if self.aliases.values().any(|&alias| alias == Symbol::CD) {
            let start = self.at;
            if self.base().ok().flatten().is_some_and(|base| base.name == "CD") {
                return Some(DerivativeSign::Covariant);
            }
            self.at = start;
        }
        signs[..4].iter().find(|(word, _)| self.eat_word(word)).map(|&(_, found)| found)
    }

    pub fn operator_ahead(&mut self) -> bool {
        let (start, gap) = (self.at, self.gap);
        let found = self.differential().is_some();
        (self.at, self.gap) = (start, gap);
        found
    }

    /// Takes a derivative with its operand, if one comes next.
    pub fn operator(&mut self) -> Result<Option<Parsed>> {
        let (start, gap) = (self.at, self.gap);
        if let Some(square) = self.squared_gradient()? {
            return Ok(Some(square));
        }
        (self.at, self.gap) = (start, gap);
        let groups = self.groups_around_name();
        let Some(kind) = self.differential() else {
            (self.at, self.gap) = (start, gap);
            return Ok(None);
        };
        let scripts = self.scripts(groups)?;
        scripts
            .rows
            .iter()
            .flat_map(IndexRow::letters)
            .for_each(|name| self.evidence.note(name, Seen::Index));
        let power = scripts.powers.iter().map(|power| power.expr.as_integer()).at_most_one().ok();
        let is_plain = scripts.suffix.is_none()
            && scripts.labels.is_empty()
            && scripts.primes == 0
            && !scripts.is_starred;
        let boxes = match (kind, power.filter(|_| is_plain), scripts.rows.len()) {
            (DerivativeSign::Box, Some(None), 0) => 1,
            (DerivativeSign::Box, Some(Some(Some(count @ 1..))), 0) => count,
            (DerivativeSign::Covariant, Some(Some(Some(count @ 2..))), 0) if count % 2 == 0 => {
                count / 2
            }
            (DerivativeSign::Covariant | DerivativeSign::Partial, Some(None), 1..) => 0,
            _ => {
                return Err(syntax_error("this derivative does not show its indices", start)
                    .with_help(
                        r"write `\nabla_a`, `\nabla^2`, `\Box`, `\Box^2` or `(\nabla X)^2`",
                    ));
            }
        };
        check_derivatives(2 * boxes.min(1 << 20) as usize)
            .map_err(|error| error.at(Offset::new(start)))?;
        let symmetrised = symmetrised(&scripts.rows)
            .filter(|_| kind == DerivativeSign::Covariant && !self.brackets.are_open());
        let (indices, staggering) =
            self.indices(if symmetrised.is_some() { &[] } else { &scripts.rows })?;
        if staggering != Staggering::Shown
            || indices.iter().any(|placed| placed.derivative.is_some())
        {
            return Err(syntax_error("the order of these derivatives does not show", start)
                .with_help(r"give each its own `\nabla`"));
        }
        if kind == DerivativeSign::Partial {
            scripts
                .rows
                .iter()
                .flat_map(IndexRow::letters)
                .try_for_each(|name| self.check_partial_index(name, start))?;
        }
        let mut node = self.operand(start)?;
        if let Some(indices) = symmetrised {
            return derivative(&indices, node, start).map(Some);
        }
        for placed in indices.iter().rev() {
            node = match kind {
                DerivativeSign::Partial => self.partial(placed.index, node, start)?,
                _ => derivative(&[placed.index], node, start)?,
            };
        }
        for _ in 0..boxes {
            let dummy = self.dummy();
            node = derivative(&[Index::new(dummy, true)], node, start)?;
            node = derivative(&[Index::new(dummy, false)], node, start)?;
        }
        Ok(Some(node))
    }

    /// `\partial_\phi V` has no index.
    pub fn check_partial_index(&mut self, name: Symbol, at: usize) -> Result<()> {
        if matches!(name.name(), "R" | "X") || letters::is_usual_field(name.name()) {
            return Err(syntax_error(format!("this may be a derivative by `{name}`"), at)
                .with_help("write the derivative of a function as `f'(R)`"));
        }
        Ok(())
    }

    /// The free indices of `expr`. The `y` of `f(y)` is none.
    pub fn free_indices(&mut self, expr: &Expr) -> Vec<Symbol> {
        let mut names = free_names(expr);
        names.retain(|&name| {
            !self.evidence.shows(name, Seen::Factor) || self.evidence.shows(name, Seen::Index)
        });
        names
    }

    pub fn operand(&mut self, start: usize) -> Result<Parsed> {
        // Where every product has its star, so has `Box*R`.
        let is_joined = self.notation != Notation::Latex
            && matches!(self.ahead(), [b'*', next, ..] if *next != b'*');
        if is_joined {
            self.doubt_star();
            self.at += 1;
        }
        self.depth += 1;
        let follows = self.factor_ahead();
        self.depth -= 1;
        if !follows {
            if self.depth == 0 {
                return Err(no_operand(start));
            }
            self.holes += 1;
            return Ok(Parsed::leaf(HOLE));
        }
        let is_fenced = matches!(self.ahead(), [b'(' | b'[' | b'{', ..]) || self.operator_ahead();
        let is_underlined = self.command() == "underline";
        let operand = self.factor()?;
        let base = operand.expr.args_of(Symbol::POWER).map_or(&operand.expr, |power| &power[0]);
        match base {
            Expr::Number(_) | Expr::Real(_) if !is_fenced => {
                return Err(syntax_error("this derivative stands before a number", start)
                    .with_help("put brackets around all that it acts on"));
            }
            Expr::Symbol(name) if !is_underlined && name.name() != "E" => {
                self.evidence.note(*name, Seen::Field)
            }
            _ => {}
        }
        let (end, gap) = (self.at, self.gap);
        let goes_on = !is_fenced && (self.factor_ahead() || is_joined && self.eat("*"));
        let is_doubtful = goes_on
            && !self.gap.spaced
            && !self.operator_ahead()
            && self.tensor_ahead()
            && !self.last_metric_ahead();
        (self.at, self.gap) = (end, gap);
        if is_doubtful {
            self.doubt(
                start,
                r"this derivative acts only on the next factor; show it with brackets or `\,`",
            );
        }
        Ok(operand)
    }

    /// `(\nabla X)^2`, if that comes next.
    fn squared_gradient(&mut self) -> Result<Option<Parsed>> {
        let start = self.at;
        let Some(close) =
            [("(", ")"), ("|", "|")].iter().find(|(open, _)| self.eat(open)).map(|b| b.1)
        else {
            return Ok(None);
        };
        let Some(kind) = self.differential().filter(|&kind| kind != DerivativeSign::Box) else {
            return Ok(None);
        };
        if let [b'^' | b'_', ..] | [b'{', b'}', ..] = self.ahead() {
            return Ok(None);
        }
        let operand = self.operand(start)?;
        if kind == DerivativeSign::Partial
            && (has_hole(&operand.expr) || !self.free_indices(&operand.expr).is_empty())
        {
            return Err(partial_of_tensor(start));
        }
        let power = match self.eat(close) {
            true if self.eat("^") => Some(self.exponent()?),
            true if self.eat("**") => Some(self.linear_exponent()?),
            _ => None,
        };
        let Some(power) = power.and_then(|power| power.expr.as_integer()).filter(|n| n % 2 == 0)
        else {
            return Err(syntax_error("a derivative with no index must be squared", start)
                .with_help(r"write `(\nabla X)^2`, or give it an index"));
        };
        let gradient = derivative(&[Index::new(self.dummy(), true)], operand, start)?;
        let square = Parsed::named("Scalar", vec![gradient.power(Parsed::leaf(2), start)?], start)?;
        if power == 2 { Ok(square) } else { square.power(Parsed::leaf(power / 2), start) }.map(Some)
    }

    /// `X_{;ab}` is `\nabla_b \nabla_a X`.
    pub fn postfix_derivatives(
        &mut self,
        mut node: Parsed,
        indices: &[Placed],
        start: usize,
    ) -> Result<Parsed> {
        for placed in indices {
            node = match placed.derivative {
                Some(b',') => self.partial(placed.index, node, start)?,
                _ => derivative(&[placed.index], node, start)?,
            };
        }
        Ok(node)
    }

    /// `[\nabla_a, \nabla_b]`
    pub fn commutator(&mut self, items: Vec<Parsed>, start: usize) -> Result<Parsed> {
        let (first, second) = (&items[0], &items[1]);
        self.charge((self.at - start).saturating_pow(2), start)?;
        let terms =
            vec![applied(first, second, start)?, applied(second, first, start)?.negated(start)?];
        Parsed::named("Plus", terms, start)
    }

    /// Applies a bracket of operators, as in `(\Box - m^2) X`, to the factor after it.
    pub fn apply_operators(&mut self, operators: Parsed, start: usize) -> Result<Parsed> {
        let (from, added) = (self.at, self.added);
        let operand = self.operand(start)?;
        let copies = (from - start) / 2;
        self.charge((self.at - from + self.added - added).saturating_mul(copies), start)?;
        applied(&operators, &operand, start)
    }
}

/// The indices of `\nabla_{(ab)}`, which may differ in height.
fn symmetrised(rows: &[IndexRow]) -> Option<Vec<Index>> {
    let marks =
        rows.iter().flat_map(|row| row.marks.iter().map(|&mark| (mark, row.lower))).collect_vec();
    let [(Mark::Sign(b'('), _), inside @ .., (Mark::Sign(b')'), _)] = &marks[..] else {
        return None;
    };
    let index = |&(mark, lower): &(Mark, bool)| {
        if let Mark::Letter(name) = mark { Some(Index::new(name, lower)) } else { None }
    };
    inside.iter().map(index).collect()
}

pub fn has_hole(expr: &Expr) -> bool {
    expr.any_operand(&mut |node| node.as_symbol() == Some(HOLE))
}

/// Each term of `operators` acts on `operand`, and one with no derivative multiplies it.
fn applied(operators: &Parsed, operand: &Parsed, at: usize) -> Result<Parsed> {
    let part =
        |expr: &Expr| Parsed { expr: expr.clone(), depth: operators.depth.saturating_sub(1) };
    let each = |expr: &Expr| with_stack(|| applied(&part(expr), operand, at));
    match &operators.expr {
        Expr::Symbol(HOLE) => Ok(operand.clone()),
        Expr::Call(call) if has_hole(&operators.expr) => {
            let args = match (&call.head, call.args.split_last()) {
                (Expr::Symbol(Symbol::PLUS), _) => call.args.iter().map(each).try_collect()?,
                (
                    Expr::Symbol(Symbol::TIMES) | Expr::Indexed(_) | Expr::Call(_),
                    Some((last, others)),
                ) if !others.iter().any(has_hole) && call.head.as_derivative().is_none() => {
                    others.iter().map(|other| Ok(part(other))).chain([each(last)]).try_collect()?
                }
                _ => return Err(no_operand(at)),
            };
            Parsed::call(part(&call.head), args, at)
        }
        _ => operand.clone().scaled(operators.clone(), at),
    }
}

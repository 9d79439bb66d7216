//! The Lie derivative `\mathcal{L}_\xi` and the variation `\delta`. Each acts on the one factor
//! after it.

use std::sync::Arc;

use itertools::Itertools;

use super::super::build::Parsed;
use super::super::syntax_error;
use super::evidence::Seen;
use super::names::Base;
use super::scanner::Scanner;
use super::subjects::is_geometric;
use super::{argument, nearby};
use crate::error::Result;
use crate::expr::{Expr, Index, Symbol};
use crate::limits::check_derivatives;
use crate::place::Offset;
use crate::text::{NameRole, Notation, Reason, labels, letters};

impl Scanner<'_> {
    /// Takes a Lie derivative or a variation with its operand, if one comes next.
    pub fn change(&mut self) -> Result<Option<Parsed>> {
        let (start, gap, doubts) = (self.at, self.gap, self.doubts.len());
        let node = match self.ahead() {
            [b'\\', b'd' | b'm' | b'p' | b'c', ..]
            | [b'L' | b'{' | 0x80.., ..]
            | [b'd', b'e', ..] => {
                let is_pounds = self.eat(r"\pounds") || self.eat(r"\mathsterling");
                match if is_pounds { None } else { self.base()? } {
                    _ if is_pounds => self.lie_derivative(None, start)?,
                    Some(base) if self.is_own_scalar(&base) => None,
                    Some(base) if base.name == "δ" => self.variation(start)?,
                    Some(base) if base.name == "delta" => {
                        self.doubt_spelt_delta(start);
                        (self.at, self.gap) = (start, gap);
                        return Ok(None);
                    }
                    Some(base) if base.name == "ℒ" || base.name == "L" => {
                        self.lie_derivative(Some(&base), start)?
                    }
                    _ => None,
                }
            }
            _ => None,
        };
        if node.is_none() {
            (self.at, self.gap) = (start, gap);
            self.doubts.truncate(doubts);
        }
        Ok(node)
    }

    /// The word `delta` of plain text is a constant.
    fn doubt_spelt_delta(&mut self, start: usize) {
        if self.factor_ahead() && self.tensor_ahead() {
            self.doubt(
                start,
                "`delta` is a constant; write a variation as `δ`, or a product with `*`",
            );
        }
    }

    /// Takes the `^2` of an operator, or nothing, and gives how often it acts. `None` for any other
    /// superscript.
    fn repetitions(&mut self) -> Option<i64> {
        if !self.eat("^") {
            return Some(1);
        }
        let near = nearby(self.rest());
        let (inside, rest) = argument(near)?;
        self.at += near.len() - rest.len();
        inside.trim().parse().ok().filter(|&count| count > 0)
    }

    /// Takes `_\xi` or `_{\vec v}`.
    fn direction(&mut self) -> Option<Base> {
        self.eat("_").then_some(())?;
        let is_braced = self.eat("{");
        if is_braced {
            [r"\vec", r"\boldsymbol", r"\bm"].iter().any(|mark| self.eat(mark));
        }
        let is_grouped = is_braced && self.eat("{");
        let base = self.base().ok()??;
        let closes = [is_grouped, is_braced].iter().all(|&is_open| !is_open || self.eat("}"));
        (closes && !base.upright).then_some(base)
    }

    /// The `letter` has been read. `None` stands for the pound sign, which has no other meaning.
    fn lie_derivative(&mut self, letter: Option<&Base>, start: usize) -> Result<Option<Parsed>> {
        let scripts = self.repetitions().and_then(|before| {
            let vector = self.direction()?;
            Some((vector, before.saturating_mul(self.repetitions()?)))
        });
        let Some((vector, count)) = scripts else {
            let error = syntax_error("this Lie derivative does not show its vector", start);
            return letter
                .map_or(Err(error.with_help(r"write `\pounds_\xi` or `\pounds_{v}`")), |_| {
                    Ok(None)
                });
        };
        let (name, head) = (&vector.name[..], vector.symbol());
        if let Some(letter) = letter {
            let is_script = letter.name == "ℒ";
            let is_vector = self.evidence.shows(head, Seen::Tensor)
                && !self.evidence.shows(head, Seen::Matrix)
                || self.evidence.rulings.contains_key(&(head, NameRole::Tensor))
                || self.hints.tensors.contains(&head);
            let is_xi = matches!(name, "ξ" | "xi");
            let may_be_index = !is_script && self.evidence.shows(head, Seen::Index);
            let is_meant = is_vector
                || is_xi
                || is_script && labels::is_usual_vector(name) && name != "V" && name != "A";
            let is_commuted = self.text[..start].trim_end().ends_with(['[', ','])
                && matches!(self.ahead(), [b',' | b']', ..]);
            let awaits_operand =
                is_script && (is_xi || self.depth > 0 && (is_vector || is_commuted));
            if !is_meant || may_be_index || !self.factor_ahead() && !awaits_operand {
                return Ok(None);
            }
            let is_sure =
                is_xi || matches!(name, "ζ" | "u" | "v") || self.hints.tensors.contains(&head);
            if !(is_script && is_sure) {
                let help =
                    format!(r"write it as `\pounds_{name}`, or a label as `_{{\rm {name}}}`");
                self.doubt(start, format!("this is a Lie derivative along `{name}`; {help}"));
            }
        }
        check_derivatives(count.min(1 << 20) as usize)
            .map_err(|error| error.at(Offset::new(start)))?;
        self.evidence.note(head, Seen::Tensor);
        self.evidence.note(head, Seen::Vector);
        self.rule(head, NameRole::Tensor, Reason::Shown("a Lie derivative is along it"));
        let mut node = self.operand(start)?;
        for _ in 0..count {
            let index = Parsed::leaf(Index::new(self.dummy(), false));
            let vector = Parsed::call(Parsed::leaf(head), vec![index], start)?;
            let operator = Parsed::call(Parsed::leaf(Symbol::LIE_D), vec![vector], start)?;
            node = Parsed::call(operator, vec![node], start)?;
        }
        Ok(Some(node))
    }

    /// The `\delta` has been read. With indices it is Kronecker's, and with nothing after it a constant.
    fn variation(&mut self, start: usize) -> Result<Option<Parsed>> {
        let Some(order) = self.repetitions() else { return Ok(None) };
        let is_scripted = self.ahead().starts_with(b"{}")
            || self.star_before_name() && self.ahead().starts_with(b"^");
        if is_scripted || !self.factor_ahead() {
            return Ok(None);
        }
        if self.command() == "int" {
            return Err(syntax_error("the variation of an integral is not read", start).with_help(
                r"vary the action with `invar vary`, or write `\delta(\sqrt{-g}\, L)`",
            ));
        }
        let is_fenced = matches!(self.ahead(), [b'(' | b'[' | b'{', ..]);
        let operand = match self.ahead() {
            [b'(', ..] if !self.gap.spaced && self.notation != Notation::Cadabra => {
                let Some(operand) = self.bracketed_operand(start)? else { return Ok(None) };
                operand
            }
            _ => self.factor()?,
        };
        let base = operand.expr.args_of(Symbol::POWER).map_or(&operand.expr, |power| &power[0]);
        match base {
            Expr::Symbol(name) if name.name() == "g" => {
                return Err(syntax_error("this `g` shows no indices", start)
                    .with_help(r"write `\delta g_{ab}`, or `\delta\sqrt{-g}` for the volume"));
            }
            Expr::Symbol(name)
                if !letters::is_usual_constant(name.name()) && name.name() != "E" =>
            {
                self.evidence.note(*name, Seen::Field)
            }
            Expr::Symbol(_) | Expr::Number(_) | Expr::Real(_)
                if base.as_symbol() != Some(Symbol::letter(b'E')) =>
            {
                return Err(syntax_error(
                    r"this `\delta` would be the variation of a constant",
                    start,
                )
                .with_help(r"write a constant as `\underline{\delta}` or `\mathit{\delta m}`"));
            }
            _ => {}
        }
        let is_raised = operand
            .expr
            .args_of(Symbol::POWER)
            .is_some_and(|power| power[1].as_integer().is_some());
        if is_raised && !is_fenced {
            self.doubt(
                start,
                r"`\delta` varies the whole power; write `\delta(X^2)` or `(\delta X)^2`",
            );
        }
        self.has_variation = true;
        let args = [operand].into_iter().chain((order > 1).then(|| Parsed::leaf(order)));
        let perturbation = Parsed::call(Parsed::leaf(Symbol::PERTURBATION), args.collect(), start)?;
        Parsed::call(Parsed::leaf(Symbol::EXPAND_PERTURBATION), vec![perturbation], start).map(Some)
    }

    /// The `(X)` of `\delta(X)`. `None` if it has no field, since that is how Dirac's function looks.
    fn bracketed_operand(&mut self, start: usize) -> Result<Option<Parsed>> {
        if start < self.end_of_dirac || self.is_declared(Symbol::new("δ"), NameRole::Function) {
            return Ok(None);
        }
        let (open, inside) = (self.at, self.nested(Self::bracketed)?.1);
        let is_tensor = |node: &Expr| match node.signature() {
            Some((head, rank)) => {
                is_geometric(head)
                    || head.name() == "Detg"
                    || head == Symbol::CD
                    || rank > 0 && self.evidence.rulings.contains_key(&(head, NameRole::Tensor))
            }
            None => false,
        };
        let is_field = |node: &Expr| matches!(node.signature(), Some((_, 0)));
        match inside.into_iter().exactly_one() {
            Ok(node) if node.expr.any_node(&mut |node| is_tensor(node)) => {
                self.scripts_on(node, open).map(Some)
            }
            Ok(node) if node.expr.any_node(&mut |node| is_field(node)) => {
                let option = self.role_option("δ", "function");
                self.doubt(
                    start,
                    format!("this `δ` is a variation; for Dirac's function give {option}"),
                );
                self.scripts_on(node, open).map(Some)
            }
            _ => {
                self.end_of_dirac = self.at;
                Ok(None)
            }
        }
    }

    /// Lets each field move that the finished `formula` has under a `\delta`.
    pub fn note_varied_fields(&mut self, formula: &Expr) -> Result<()> {
        let mut operands = Vec::new();
        formula.visit(&mut |node| {
            operands.extend(node.args_of(Symbol::PERTURBATION).and_then(<[_]>::first))
        });
        let divided = formula.find_map(&mut |node| match node.args_of(Symbol::POWER)? {
            [base, Expr::Number(exponent)] if exponent.is_negative() => {
                base.find_map(&mut |part| {
                    (part.head() == Some(Symbol::PERTURBATION)).then(|| part.offset())
                })
            }
            _ => None,
        });
        if let Some(at) = divided {
            return Err(syntax_error("a functional derivative is not read", at.get().unwrap_or(0))
                .with_help("find it with `invar vary`"));
        }
        self.check_is_no_coupling(formula)?;
        // A field keeps the heights with which it first stands right after a `\delta`.
        let direct = operands.iter().map(|&operand| (operand.clone(), true));
        let mut within = Vec::new();
        operands
            .iter()
            .for_each(|operand| operand.visit(&mut |node| within.push((node.clone(), false))));
        for (field, is_direct) in direct.chain(within) {
            let Some(head) = field.head().filter(|&head| self.is_own_field(head, &field)) else {
                continue;
            };
            let name = Symbol::new(&format!("δ{}", head.short_name()));
            if self.preamble.perturbations.iter().all(|known| known.1 != name) {
                if !is_direct {
                    let at = field.offset().get().unwrap_or(0);
                    self.doubt(
                        at,
                        format!("`{head}` is varied too, by `{name}`; a rule can set that to 0"),
                    );
                }
                let field = if is_direct { field } else { head.into() };
                Arc::make_mut(&mut self.preamble).perturbations.push((field, name));
            }
        }
        Ok(())
    }

    /// In `\alpha R + \delta R^2` the `\delta` is a coupling, as the terms without one show. In
    /// `g_{ab} + \delta g_{ab}` it is none.
    fn check_is_no_coupling(&mut self, formula: &Expr) -> Result<()> {
        let is_changed = |term: &Expr| {
            [Symbol::PERTURBATION, Symbol::LIE_D, Symbol::LI]
                .iter()
                .any(|&head| term.has_head(head))
        };
        let suspect = formula.find_map(&mut |node| {
            let terms = node.args_of(Symbol::PLUS).filter(|terms| !terms.iter().all(is_changed))?;
            let is_shifted = |operand: &Expr| {
                terms.iter().any(|term| term.operands(Symbol::TIMES).contains(operand))
            };
            let mut factors = terms.iter().flat_map(|term| term.operands(Symbol::TIMES));
            factors.find(|factor| {
                let inner = factor
                    .args_of(Symbol::EXPAND_PERTURBATION)
                    .and_then(|args| args.first()?.args_of(Symbol::PERTURBATION));
                inner.and_then(<[_]>::first).is_some_and(|operand| !is_shifted(operand))
            })
        });
        let Some(at) = suspect.map(|factor| factor.offset().get().unwrap_or(0)) else {
            return Ok(());
        };
        let has_couplings = ["α", "β", "γ", "δ"]
            .iter()
            .any(|name| self.evidence.shows(Symbol::new(name), Seen::Factor));
        let constant = format!(
            r"write a constant as `\underline{{\delta}}`, or give {}",
            self.role_option("δ", "constant")
        );
        if has_couplings || self.hints.is_action {
            return Err(syntax_error(r"this `\delta` may be a variation or a constant", at)
                .with_help(format!("{constant}; give a variation a formula of its own")));
        }
        self.doubt(
            at,
            format!(r"this `\delta` is a variation, though other terms have none; {constant}"),
        );
        Ok(())
    }

    /// Whether `call` is a tensor or a scalar field of the user's, and no perturbation itself.
    fn is_own_field(&self, head: Symbol, call: &Expr) -> bool {
        let args = call.parts().map(|(_, args)| args).unwrap_or_default();
        let role = if args.is_empty() { NameRole::Field } else { NameRole::Tensor };
        self.evidence.rulings.contains_key(&(head, role))
            && !is_geometric(head)
            && head.name() != "Detg"
            && args.iter().all(|arg| arg.as_index().is_some())
    }
}

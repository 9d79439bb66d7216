//! Functions and their arguments.

use super::super::build::Parsed;
use super::super::syntax_error;
use super::evidence::Seen;
use super::names::Base;
use super::roles::Contents;
use super::scanner::Scanner;
use super::scripts::Scripts;
use super::{command, nearby};
use crate::error::Result;
use crate::expr::Symbol;
use crate::text::{NameRole, Notation, Reason, maple_names};

impl Scanner<'_> {
    /// Takes `\exp(x)`, `\ln R` or `\sin^2 x`, if that comes next.
    pub fn elementary_function(&mut self) -> Result<Option<Parsed>> {
        let (start, rest) = (self.at, self.rest());
        let word = &rest[..nearby(rest).bytes().take_while(u8::is_ascii_alphanumeric).count()];
        let is_word = self.notation != Notation::Latex || rest[word.len()..].starts_with('(');
        let name = if is_word && !word.is_empty() { word } else { command(rest) };
        let is_function = name.len() > 1
            && name != "sqrt"
            && name != "with"
            && name.starts_with(char::is_lowercase);
        let Some(head) = Some(name).filter(|_| is_function).and_then(maple_names::to_wolfram)
        else {
            return Ok(None);
        };
        self.at += name.len() + usize::from(word.is_empty());
        let power = self.eat("^").then(|| self.exponent()).transpose()?;
        if power.as_ref().is_some_and(|power| power.expr.as_integer().is_none_or(|n| n < 1)) {
            return Err(syntax_error("this may be an inverse function or a power", start));
        }
        let is_bracketed = matches!(self.ahead(), [b'(' | b'[' | b'{', ..] | [b'\\', b'{', ..]);
        if !is_bracketed && self.operator_ahead() {
            let help = "put its argument in brackets";
            self.doubt(
                start,
                format!("`{name}` is of all the derivative, and not of the operator; {help}"),
            );
        }
        let args = if is_bracketed { self.bracketed()?.1 } else { vec![self.factor()?] };
        if !is_bracketed && self.factor_ahead() && !self.gap.spaced && !self.operator_ahead() {
            self.doubt(start, format!("`{name}` takes only the next factor; use brackets"));
        }
        let mut node = Parsed::apply(Parsed::leaf(Symbol::new(head)), args, start)?;
        if is_bracketed {
            node = self.scripts_on(node, start)?;
        }
        power.into_iter().try_fold(node, |node, power| node.power(power, start)).map(Some)
    }

    /// Takes the arguments of `base`, if the parentheses that come next hold any.
    pub fn call(
        &mut self,
        base: &Base,
        scripts: &mut Scripts,
        start: usize,
    ) -> Result<Option<Parsed>> {
        let is_touching = self.gap.start == self.at;
        if self.ahead().starts_with(b"[") && !self.gap.spaced && !self.is_broken() {
            return self.check_square_brackets(scripts, is_touching, start).map(|()| None);
        }
        if !self.ahead().starts_with(b"(") || self.is_broken() {
            return Ok(None);
        }
        let is_point = self.rest().starts_with("(x)");
        if !is_point && !self.gap.spaced && self.is_conventional(base) {
            self.check_order_symbol(base, start)?;
        }
        let reason = match () {
            _ if base.is_operator => Some(Reason::Shown(r"it is an \operatorname")),
            _ if !scripts.rows.is_empty() || is_touching && is_point && scripts.primes == 0 => None,
            _ => self.reason_for_call(base, scripts, start),
        };
        let Some(reason) = reason else {
            return self.check_product(base, scripts, start).map(|()| None);
        };
        if scripts.rows.is_empty() {
            self.check_operator_word(base, start)?;
        }
        let name = match &base.name[..] {
            "Γ" if !base.underlined => Symbol::new("Gamma"),
            "ζ" if !base.underlined
                && (self.gap.tight
                    || self.rest()[1..].starts_with(|c: char| c.is_ascii_digit())) =>
            {
                Symbol::new("Zeta")
            }
            _ => base.symbol(),
        };
        let is_sure = self.gap.tight || reason == Reason::Declared;
        let Some(args) = self.arguments(is_sure, start)? else { return Ok(None) };
        self.doubt_arguments(
            name,
            &args,
            is_sure || base.name.starts_with(|c: char| c.is_uppercase() || "fωℱ".contains(c)),
            start,
        );
        if scripts.rows.is_empty() {
            self.rule(name, NameRole::Function, reason);
        }
        if reason != Reason::Default && base.name != "ζ" {
            self.evidence.note(name, Seen::Function);
        }
        let mut head = Parsed::leaf(name);
        if !scripts.rows.is_empty() {
            let indices = self.indices(&scripts.rows)?.0;
            head =
                Parsed::call(head, indices.iter().map(|p| Parsed::leaf(p.index)).collect(), start)?;
        }
        let mut orders = std::mem::take(&mut scripts.labels);
        orders.extend((scripts.primes > 0).then(|| Parsed::leaf(scripts.primes as i64)));
        if !orders.is_empty() {
            head = Parsed::call(Parsed::named("Derivative", orders, start)?, vec![head], start)?;
        }
        Parsed::apply(head, args, start).map(Some)
    }

    /// Takes the arguments. `f(\nabla_a\phi) v^a` has none: its bracket is left, as a factor.
    fn arguments(&mut self, is_sure: bool, start: usize) -> Result<Option<Vec<Parsed>>> {
        let (open, gap, holes) = (self.at, self.gap, self.holes);
        let may_be_factor =
            !is_sure && self.contents() == Contents::Derivative && !self.brackets.are_open();
        let args = self.bracketed()?.1;
        if self.holes > holes {
            return Err(syntax_error("a function of an operator is not read", start)
                .with_help(r"expand it in powers of `\Box`, or write a product with `\,` or `*`"));
        }
        if may_be_factor && args.iter().any(|arg| !self.free_indices(&arg.expr).is_empty()) {
            self.charge(self.at - open, start)?;
            (self.at, self.gap) = (open, gap);
            return Ok(None);
        }
        Ok(Some(args))
    }

    fn doubt_arguments(&mut self, name: Symbol, args: &[Parsed], is_marked: bool, start: usize) {
        let symbols = || args.iter().filter_map(|arg| arg.expr.as_symbol());
        for symbol in symbols() {
            // The `G` of `f(G)` is not Newton's.
            let reason = self.evidence.rulings.get_mut(&(symbol, NameRole::Constant));
            reason
                .into_iter()
                .filter(|reason| **reason == Reason::Usual)
                .for_each(|reason| *reason = Reason::Default);
        }
        let is_time_or_radius = |symbol: Symbol| {
            matches!(symbol.name(), "t" | "r")
                && self.evidence.rulings.get(&(symbol, NameRole::Constant))
                    != Some(&Reason::Declared)
        };
        if symbols().any(is_time_or_radius) {
            let help = format!("write a field as `{name}(x)`, or underline the constant");
            self.doubt(start, format!("`{name}(...)` is a function of a constant; {help}"));
        } else if args.len() == 1 && !is_marked && self.ahead().starts_with(b"^") {
            let help = format!(r"write a product with `\,` or `*`, or `{name}\!(...)`");
            self.doubt(start, format!("`{name}(...)` is a function; {help}"));
        }
    }

    /// `O(R^3)` and `O(\epsilon)` stand for terms that are left out.
    fn check_order_symbol(&mut self, base: &Base, start: usize) -> Result<()> {
        let help = r"drop it, or write your own as `\underline{O}`";
        let has_power = nearby(self.rest()).split(')').next().is_some_and(|x| x.contains('^'));
        match (&base.name[..], self.contents()) {
            ("O" | r"\[ScriptCapitalO]", Contents::Other) if has_power && !self.gap.tight => {
                return Err(
                    syntax_error("an order of magnitude has no one value", start).with_help(help)
                );
            }
            ("O" | r"\[ScriptCapitalO]", _) => {
                self.doubt(start, format!("this `O` is a name, and no order of magnitude; {help}"))
            }
            _ => {}
        }
        Ok(())
    }

    /// Refuses `R[a,b]`, and doubts `T_{ab}[\phi]`.
    fn check_square_brackets(
        &mut self,
        scripts: &Scripts,
        is_touching: bool,
        start: usize,
    ) -> Result<()> {
        if self.contents() != Contents::Arguments {
            return Ok(());
        }
        if is_touching && scripts.rows.is_empty() {
            let help = format!(
                "write indices as scripts and a function as `f(x)`, or give {}",
                self.hints.speller.option("input", "wolfram")
            );
            return Err(syntax_error(
                "Wolfram's brackets cannot be mixed with this notation",
                start,
            )
            .with_help(help));
        }
        let help = "drop them";
        self.doubt(self.at, format!("these brackets hold a factor, and no argument; {help}"));
        Ok(())
    }

    /// Refuses `R_{ab}(g)`, and doubts `\phi(x^\mu)`.
    fn check_product(&mut self, base: &Base, scripts: &Scripts, start: usize) -> Result<()> {
        if self.gap.spaced || self.rest().starts_with("(x)") {
            return Ok(());
        }
        let is_curvature = base.name == "R" && self.is_conventional(base);

        if (is_curvature || !scripts.rows.is_empty()) && self.contents() == Contents::Arguments {
            return Err(no_argument(self.at));
        }
        if self.rest().starts_with(r"(x^\") || self.rest().starts_with(r"(x^{\") {
            self.doubt(start, r"`x` is a vector, and no point; write a field as `\phi(x)`, or a product with `\,`");
        }
        Ok(())
    }
}

fn no_argument(at: usize) -> crate::error::Error {
    syntax_error("a tensor takes no argument but `(x)`", at)
        .with_help(r"drop the brackets, or write a product with `\,`")
}

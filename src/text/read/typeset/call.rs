//! Functions, and how `f(R)` is told from `\alpha(R + 1)`.

use super::super::build::Parsed;
use super::super::syntax_error;
use super::evidence::Seen;
use super::names::{Base, after_name};
use super::scanner::Scanner;
use super::scripts::Scripts;
use super::{command, nearby};
use crate::error::Result;
use crate::expr::Symbol;
use crate::text::{Notation, letters, maple_names};

/// What a look into the parentheses shows.
#[derive(PartialEq)]
enum Contents {
    /// A comma, a single name or number, or nothing: no one brackets that as a factor.
    Arguments,
    /// It starts with a derivative, as `(\nabla\phi)^2` does.
    Factor,
    Sum,
    Other,
}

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
        if self.ahead().starts_with(b"[")
            && is_touching
            && scripts.rows.is_empty()
            && self.contents() == Contents::Arguments
        {
            return Err(syntax_error(
                "Wolfram's brackets cannot be mixed with this notation",
                start,
            )
            .with_help(
                "write indices as scripts and a function as `f(x)`, or give `--input wolfram`",
            ));
        }
        if !self.ahead().starts_with(b"(") || self.is_broken() {
            return Ok(None);
        }
        let is_plain = scripts.rows.is_empty()
            && !(is_touching && self.rest().starts_with("(x)") && scripts.primes == 0);
        if !(base.is_operator || is_plain && self.is_called(base, scripts, start)) {
            let is_curvature = base.name == "R" && self.is_conventional(base);
            if (is_curvature || !scripts.rows.is_empty())
                && !self.gap.spaced
                && !self.rest().starts_with("(x)")
                && self.contents() == Contents::Arguments
            {
                return Err(syntax_error("a tensor takes no argument but `(x)`", self.at)
                    .with_help("drop the brackets"));
            }
            return Ok(None);
        }
        let name = match &base.name[..] {
            "Γ" if !base.underlined => Symbol::new("Gamma"),
            "ζ" if !base.underlined
                && (self.gap.tight
                    || self.rest()[1..].starts_with(|c: char| c.is_ascii_digit())) =>
            {
                Symbol::new("Zeta")
            }
            "Tr" | "tr" => {
                return Err(
                    syntax_error("a trace is not read", start).with_help("write the indices out")
                );
            }
            _ => base.symbol(),
        };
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
        let (holes, is_marked) =
            (self.holes, self.gap.tight || letters::is_usual_function(&base.name));
        let args = self.bracketed()?.1;
        if let [only] = &args[..] {
            if only.expr.as_symbol().is_some_and(|name| matches!(name.name(), "t" | "r")) {
                self.doubt(
                    start,
                    format!(
                        "`{name}(...)` is a function of a constant; write a field as `{name}(x)`"
                    ),
                );
            } else if !is_marked && self.ahead().starts_with(b"^") {
                self.doubt(
                    start,
                    format!(r"`{name}(...)` is a function; write a product with `\,` or `*`"),
                );
            }
        }
        if self.holes > holes {
            return Err(syntax_error("a function of an operator is not read", start));
        }
        Parsed::apply(head, args, start).map(Some)
    }

    fn is_called(&mut self, base: &Base, scripts: &Scripts, start: usize) -> bool {
        let (name, symbol) = (&base.name[..], base.symbol());
        let contents = self.contents();
        let is_function_letter = letters::is_usual_function(name);
        if self.gap.spaced && !(is_function_letter && contents == Contents::Arguments) {
            return false;
        }
        let is_derived =
            scripts.primes > 0 && !matches!(name, "α" | "alpha") || !scripts.labels.is_empty();
        if self.gap.tight
            || contents == Contents::Arguments && (name != "R" || base.underlined)
            || is_function_letter
                && (is_derived || contents == Contents::Other && scripts.powers.is_empty())
        {
            if name != "ζ" {
                self.evidence.note(symbol, Seen::Function);
            }
            return true;
        }
        if self.evidence.shows(symbol, Seen::Function) && contents != Contents::Factor {
            return true;
        }
        let is_coupling =
            !name.is_ascii() || name.len() > 1 && !name.starts_with(char::is_uppercase);
        if contents == Contents::Factor
            || letters::role(name, 0).is_some()
            || !scripts.powers.is_empty()
            || self.is_field(base)
            || is_coupling && !is_function_letter && contents == Contents::Sum
            || self.evidence.shows(symbol, Seen::Factor)
                && self.rest().get(1..).is_some_and(|r| r.trim_start().starts_with(name))
        {
            return false;
        }
        let is_call = is_function_letter;
        let (reading, help) = match is_call {
            true => ("a function", r"write a product with `\,` or `*`"),
            false => ("a product", r"write a function as `f\!(...)`"),
        };
        self.doubt(start, format!("`{name}(...)` is {reading}; {help}"));
        is_call
    }

    /// Looks into the bracket that comes next.
    fn contents(&self) -> Contents {
        let near = &nearby(self.rest())[1..];
        let is_closed = |rest: &str| {
            let rest = rest.trim_start();
            rest.strip_prefix(r"\right").unwrap_or(rest).trim_start().starts_with([')', ']'])
        };
        let inside = near.trim_start();
        let word = match self.notation {
            Notation::Latex => inside.trim_start_matches(|c: char| c.is_ascii_digit()),
            _ => inside.trim_start_matches(char::is_alphanumeric),
        };
        if is_closed(word) || after_name(inside).is_some_and(is_closed) {
            return Contents::Arguments;
        }
        let (mut depth, mut contents, mut escaped) = (0, Contents::Other, false);
        for (at, byte) in near.bytes().enumerate() {
            match byte {
                b'(' | b'[' | b'{' => depth += 1,
                b')' | b']' | b'}' if depth == 0 => break,
                b')' | b']' | b'}' => depth -= 1,
                b',' if depth == 0 && !escaped => return Contents::Arguments,
                b'+' | b'-' if depth == 0 && at > 0 => contents = Contents::Sum,
                _ => {}
            }
            escaped = byte == b'\\';
        }
        let is_derivative = matches!(command(inside), "nabla" | "partial" | "Box" | "square");
        if is_derivative { Contents::Factor } else { contents }
    }
}

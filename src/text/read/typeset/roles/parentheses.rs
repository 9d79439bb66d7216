//! Parentheses after a name: how `f(R)` is told from `\alpha(R + 1)`.

use super::super::evidence::Seen;
use super::super::names::{Base, after_name};
use super::super::scanner::Scanner;
use super::super::scripts::Scripts;
use super::super::{command, nearby};
use crate::text::{NameRole, Notation, Reason, letters};

/// What a look into the parentheses shows.
#[derive(Clone, Copy, PartialEq)]
pub enum Contents {
    /// A comma, a single name or number, or nothing: no one brackets that as a factor.
    Arguments,
    /// It starts with a derivative that has no index, as `(\nabla\phi)^2` does.
    Gradient,
    /// A `\Box` with nothing to act on, perhaps divided.
    Operator,
    /// One term, which starts with any other derivative.
    Derivative,
    /// A sum that starts with a derivative.
    Derivatives,
    Sum,
    Other,
}

impl Scanner<'_> {
    /// Why the parentheses that come next hold the arguments of `base`, if they do.
    pub fn reason_for_call(
        &mut self,
        base: &Base,
        scripts: &Scripts,
        start: usize,
    ) -> Option<Reason> {
        let (name, symbol, contents) = (&base.name[..], base.symbol(), self.contents());
        let is_usual = letters::is_usual_function(name);
        let is_derived =
            scripts.primes > 0 && !matches!(name, "α" | "alpha") || !scripts.labels.is_empty();
        let is_scalar = name == "R" && !base.underlined;
        if contents == Contents::Gradient && !self.gap.tight
            || [NameRole::Constant, NameRole::Field].iter().any(|&r| self.is_declared(symbol, r))
        {
            return None;
        }
        if self.is_declared(symbol, NameRole::Function) {
            return Some(Reason::Declared);
        }
        if self.notation == Notation::Cadabra && !is_scalar {
            let is_touching = self.gap.start == self.at;
            if is_touching && !is_usual && matches!(contents, Contents::Sum | Contents::Derivatives)
            {
                self.doubt(start, format!("`{name}(...)` is a function; a product needs a space"));
            }
            return is_touching.then_some(Reason::Shown("a bracket touches it"));
        }
        if self.gap.spaced && !(is_usual && contents == Contents::Arguments) {
            return None;
        }
        if self.gap.tight || contents == Contents::Arguments && !is_scalar {
            return Some(Reason::Shown("its brackets hold arguments"));
        }
        if is_usual
            && (is_derived
                || name == "Γ"
                || contents == Contents::Operator
                || contents == Contents::Other && scripts.powers.is_empty())
        {
            return Some(Reason::Usual);
        }
        let is_called_elsewhere = self.evidence.shows(symbol, Seen::Function);
        if is_called_elsewhere && !matches!(contents, Contents::Derivative | Contents::Derivatives)
        {
            return Some(Reason::Shown("it has arguments elsewhere"));
        }
        if letters::role(name, 0).is_some() || !scripts.powers.is_empty() || self.is_field(base) {
            return None;
        }
        let is_coupling = !name.is_ascii() && name != "Θ"
            || matches!(name, "a" | "b" | "c")
            || name.len() > 1 && !name.starts_with(char::is_uppercase);
        let is_call = match contents {
            Contents::Derivative => {
                let is_factor = self.text_after_bracket().starts_with(['^', '(']);
                let is_function = is_usual || is_called_elsewhere;
                if is_function && !is_factor {
                    return Some(Reason::Usual);
                }
                let is_capital = name.starts_with(|c: char| c.is_ascii_uppercase());
                if !is_function && (is_factor || !is_capital) {
                    return None;
                }
                false
            }
            Contents::Derivatives if is_usual || is_called_elsewhere => false,
            Contents::Derivatives => return None,
            Contents::Sum if is_coupling && !is_usual => return None,
            _ if self.evidence.shows(symbol, Seen::Factor)
                && self.rest()[1..].trim_start().starts_with(name) =>
            {
                return None;
            }
            _ => is_usual,
        };
        let reading = if is_call { "a function" } else { "a product" };
        let help = match self.notation {
            Notation::Latex => format!(r"write `{name}\!(...)` for a function, or `{name}\,(...)`"),
            _ => format!("give {}, or write `{name}*(...)`", self.role_option(name, "function")),
        };
        self.doubt(start, format!("`{name}(...)` is {reading}; {help}"));
        is_call.then_some(Reason::Default)
    }

    fn text_after_bracket(&self) -> &str {
        let near = nearby(self.rest());
        let mut depth = 0;
        let end = near.bytes().position(|byte| {
            depth += i32::from(byte == b'(') - i32::from(byte == b')');
            depth == 0
        });
        let rest = end.map_or("", |end| near[end + 1..].trim_start());
        rest.strip_prefix(r"\left").unwrap_or(rest)
    }

    /// Looks into the bracket that comes next.
    pub fn contents(&self) -> Contents {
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
        let unsigned = inside.trim_start_matches(['-', ' ']);
        let boxes = [r"\Box", r"\square", r"\nabla^2", r"\nabla^{2}"];
        let after_box = boxes.iter().find_map(|sign| unsigned.strip_prefix(sign));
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
        let sign = inside.strip_prefix('\\').unwrap_or(inside);
        let length = match inside.starts_with('\\') {
            true => command(inside).len(),
            false => sign.bytes().take_while(u8::is_ascii_alphabetic).count(),
        };
        let is_lone =
            after_box.is_some_and(|rest| is_closed(rest) || rest.trim_start().starts_with('/'));
        match (&sign[..length], sign[length..].trim_start().starts_with(['^', '_'])) {
            _ if is_lone && contents != Contents::Sum => Contents::Operator,
            ("nabla" | "partial" | "Box" | "square", _) if contents == Contents::Sum => {
                Contents::Derivatives
            }
            ("nabla" | "partial", false) => Contents::Gradient,
            ("nabla" | "partial" | "Box" | "square", _) => Contents::Derivative,
            _ => contents,
        }
    }
}

//! What a letter stands for: curvature, another tensor, a field or a constant.

use std::sync::Arc;

use unicode_normalization::UnicodeNormalization;

use super::super::evidence::Seen;
use super::super::names::{Base, after_name};
use super::super::nearby;
use super::super::scanner::Scanner;
use crate::error::Result;
use crate::expr::{Expr, Symbol};
use crate::text::read::build::Parsed;
use crate::text::read::syntax_error;
use crate::text::{NameRole, Reason, letters};
use crate::vocabulary::{Role, Vocabulary};

fn is_dotted(name: &str) -> bool {
    name.nfd().any(|mark| matches!(mark, '\u{307}' | '\u{308}'))
}

impl Scanner<'_> {
    /// Whether the letter keeps the meaning that it has in print.
    pub fn is_conventional(&self, base: &Base) -> bool {
        !base.underlined && !self.hints.tensors.contains(&base.symbol())
    }

    /// Whether the name, with no indices, is declared to be the user's own.
    pub fn is_own_scalar(&self, base: &Base) -> bool {
        let is_declared = |&role| self.is_declared(base.symbol(), role);
        !self.is_conventional(base) || [NameRole::Constant, NameRole::Field].iter().any(is_declared)
    }

    pub fn role(&self, base: &Base, rank: usize) -> Option<Role> {
        letters::role(&base.name, rank)
            .filter(|_| self.is_conventional(base) && (rank > 0 || !self.is_own_scalar(base)))
    }

    /// Why the name is a scalar field, if it is one.
    fn reason_for_field(&mut self, base: &Base) -> Option<Reason> {
        let name = base.symbol();
        if base.underlined || self.is_declared(name, NameRole::Constant) {
            None
        } else if self.hints.tensors.contains(&name) || self.is_declared(name, NameRole::Field) {
            Some(Reason::Declared)
        } else if letters::is_usual_field(&base.name) {
            Some(Reason::Usual)
        } else {
            let evidence = "it is differentiated, or has the argument (x)";
            self.evidence.shows(name, Seen::Field).then_some(Reason::Shown(evidence))
        }
    }

    pub fn is_field(&mut self, base: &Base) -> bool {
        self.reason_for_field(base).is_some()
    }

    /// A name with no indices.
    pub fn scalar(&mut self, base: &Base, start: usize) -> Result<Parsed> {
        // Beside `K_{ab}`, `K` is not Kretschmann's.
        let role = self.role(base, 0).filter(|&role| {
            role != Role::Kretschmann || !self.evidence.shows(base.symbol(), Seen::Matrix)
        });
        let is_own = self.is_own_scalar(base) || role.is_none() && base.name == "K";
        let head = if is_own { base.symbol() } else { self.head(base, role, 0, start)? };
        if role.is_some() {
            return Parsed::call(Parsed::leaf(head), Vec::new(), start);
        }
        let is_declared = |&role| self.is_declared(head, role);
        if !base.underlined && ![NameRole::Constant, NameRole::Field].iter().any(is_declared) {
            if self.evidence.shows(head, Seen::Tensor) {
                let reading = "is a scalar of its own, and no trace or square of the tensor";
                self.doubt(start, format!("`{head}` {reading}; write that out, or rename it"));
            } else if self.evidence.shows(head, Seen::Function) {
                let reading = "is a scalar of its own, and not the function";
                self.doubt(
                    start,
                    format!("`{head}` {reading}; give it its arguments, or rename it"),
                );
            }
        }
        if let Some(reason) = self.reason_for_field(base) {
            if base.name == "π"
                && self.text[..start].trim_end().ends_with(|c: char| c.is_ascii_digit())
            {
                self.doubt(start, "`π` is a field here too, and not the number; rename the field");
            }
            self.rule(head, NameRole::Field, reason);
            return Parsed::call(Parsed::leaf(head), Vec::new(), start);
        }
        let reason = match () {
            _ if base.underlined => Reason::Declared,
            _ if letters::is_usual_constant(&base.name) => Reason::Usual,
            _ => Reason::Default,
        };
        self.rule(head, NameRole::Constant, reason);
        self.evidence.note(head, Seen::Factor);
        Ok(Parsed::leaf(head))
    }

    /// Refuses `div v` and `\mathrm{tr}(x)`, whose name has just been read.
    pub fn check_operator_word(&self, base: &Base, start: usize) -> Result<()> {
        let is_own = !self.is_conventional(base)
            || self.is_declared(base.symbol(), NameRole::Function)
            || self.text[start..].starts_with(r"\mathit");
        if is_own || !letters::is_operator_word(&base.name) {
            return Ok(());
        }
        Err(syntax_error(format!("`{}` is an operator that is not read", base.name), start)
            .with_help("write it out with indices, or a product with `*`"))
    }

    /// Names that are often more than a constant.
    pub fn doubt_constant(&mut self, base: &Base, is_squared: bool, start: usize) -> Result<()> {
        let name = &base.name[..];
        let is_in_font = self.text[start..].starts_with(['{', '\\']) && name.len() > 1;
        let (stem, label) = name.split_once('_').unwrap_or((name, ""));
        let refusal = |cause: &str, help: &str| Err(syntax_error(cause, start).with_help(help));
        let meant = match name {
            _ if self.is_own_scalar(base) => return Ok(()),
            "δ" if self.factor_ahead() => {
                return refusal(
                    r"this `\delta` may be a variation",
                    r"write one as `\delta` or `\delta^2`, and a constant as `\underline{\delta}`",
                );
            }
            "perms" | "permutations" | "cyclic" if !self.factor_ahead() => {
                let cause = format!("`{name}` stands for terms that are not written");
                return refusal(&cause, "write them out");
            }
            "perm" | "cyc" | "cycl" | "sym" if base.upright => "further terms",
            _ if letters::is_operator_word(name) && self.factor_ahead() => {
                return self.check_operator_word(base, start);
            }
            _ if base.is_operator => "an operator",
            "d" | "ⅆ"
                if (base.upright || name == "ⅆ") && self.factor_ahead() && !self.gap.spaced =>
            {
                return refusal(
                    "a differential is not read",
                    r"write it with `\nabla` and indices",
                );
            }
            "d" | "D" | r"\[ScriptCapitalD]" => match self.operand_of_letter() {
                Some(true) if name != "d" => {
                    return refusal(
                        &format!("`{name}` may be a derivative of some other connection"),
                        r"write the metric's as `\nabla`, or a product with `\,`",
                    );
                }
                Some(_) => r"a derivative, which is `\nabla`",
                None => return Ok(()),
            },
            _ if stem == "Δ" && matches!(label, "" | "L") && self.factor_ahead() => {
                r"a Laplacian, which is `\Box`"
            }
            "C" | "W" if is_squared => "the Weyl tensor",
            "F" | "H" if is_squared => "a field strength",
            r"\[ScriptCapitalG]" | "GB" | "GaussBonnet" | "E4" => "the Gauss-Bonnet term",
            // Newton's constant does not follow a coupling to the field, as in `f(\phi) G`.
            "G" if self.text[..start].trim_end().trim_end_matches(')').ends_with("phi") => {
                "the Gauss-Bonnet term"
            }
            "Euler" | "Pontryagin" => "a topological density",
            _ if [r"\vec", r"\mathbf", r"{\bf"]
                .iter()
                .any(|font| self.text[start..].starts_with(font)) =>
            {
                "a vector"
            }
            _ if label == "GB" && "RℛLℒEG".contains(stem) => "the Gauss-Bonnet term",
            _ if name.nfd().eq("ψ̄".nfd()) || name.nfd().eq("Ψ̄".nfd()) => "a spinor",
            _ if base.upright && is_in_font && name.is_ascii() => "a word",
            _ if is_dotted(name) => "a derivative",
            _ if name.nfd().next() == Some('R') && !stem.is_ascii() => "curvature",
            _ => return Ok(()),
        };
        let help = "define it with `:=`, or underline it";
        self.doubt(start, format!("`{name}` is a name of its own, and not {meant}; {help}"));
        Ok(())
    }

    /// The `γ` of `\sqrt{-\gamma}` is more often a determinant than a constant.
    pub fn doubt_root(&mut self, radicand: &Expr, start: usize) {
        let Some(index) = radicand.as_index() else { return };
        let (name, is_negative) = (index.symbol(), index.is_lower());
        let is_like_metric = name.name().nfd().next().is_some_and(|letter| {
            "ghγq".contains(letter) || is_negative && "Gfση".contains(letter)
        });
        let is_declared =
            self.evidence.rulings.get(&(name, NameRole::Constant)) == Some(&Reason::Declared);
        if is_like_metric
            && !is_declared
            && name.name().nfd().filter(|c| c.is_alphanumeric()).count() == 1
        {
            let help = r"write the measure as `\sqrt{-g}`, or underline a constant";
            self.doubt(start, format!("`{name}` is a constant, and no determinant; {help}"));
        }
    }

    /// The brackets of `[\Pi^2]` are more often a trace than a group.
    pub fn doubt_square_brackets(&mut self, inside: &Expr, start: usize) {
        let base = inside.args_of(Symbol::POWER).map_or(inside, |power| &power[0]);
        let is_name = match base {
            Expr::Indexed(field) => field.indices().is_empty(),
            _ => base.as_symbol().is_some(),
        };
        if is_name && !self.text[..start].trim_end().ends_with("sqrt") {
            self.doubt(
                start,
                "these brackets only group, and are no trace; write indices, or drop them",
            );
        }
    }

    /// Whether a `D` just read has a field or a tensor close after it, as a derivative would, and
    /// if so whether the two are bracketed and raised, as in `(D\phi)^2`.
    fn operand_of_letter(&mut self) -> Option<bool> {
        if !self.factor_ahead() || self.gap.spaced || !self.tensor_ahead() {
            return None;
        }
        let near = nearby(self.rest());
        let after = after_name(near).unwrap_or("").trim_start();
        let is_raised = after.strip_prefix(r"\right").unwrap_or(after).starts_with(")^");
        match near.starts_with(['R', 'g', 'G', 'C', 'W']) || near.starts_with(r"\delta") {
            true => is_raised.then_some(false),
            false => Some(is_raised),
        }
    }

    pub fn head(
        &mut self,
        base: &Base,
        role: Option<Role>,
        rank: usize,
        start: usize,
    ) -> Result<Symbol> {
        let (name, symbol) = (&base.name[..], base.symbol());
        if let Some(role) = role {
            if !self.preamble.curvature_letters.contains(&symbol) {
                let letters = &mut Arc::make_mut(&mut self.preamble).curvature_letters;
                letters.insert(if name == "R" { 0 } else { letters.len() }, symbol);
            }
            let meaning = match role {
                Role::TraceFreeRicci => "the trace-free Ricci tensor",
                Role::Schouten => "the Schouten tensor",
                Role::Kretschmann => "the Kretschmann scalar",
                _ => return Ok(Vocabulary::usual_head(role)),
            };
            self.doubt(
                start,
                format!("`{name}` is {meaning}; if it is your own, declare or underline it"),
            );
            return Ok(Vocabulary::usual_head(role));
        }
        if !self.is_conventional(base) {
            return Ok(symbol);
        }
        if self.hints.has_chart && (name, rank) == ("Γ", 3) {
            return Ok(Symbol::new("Christoffel"));
        }
        if let Some((cause, help)) = letters::objection(name, rank) {
            return Err(syntax_error(format!("`{name}` {cause}"), start).with_help(help));
        }
        let bare: String = name.nfd().take(1).collect();
        let meant = match (name, rank) {
            ("δ", 4..) if rank.is_multiple_of(2) => return Ok(Symbol::GDELTA),
            _ if letters::role(name, rank).is_some() => "curvature or the metric",
            (_, 0) => return Ok(symbol),
            ("η", 2) => "the metric",
            ("γ", 1) => "a Dirac matrix",
            _ if is_dotted(name) => "a derivative",
            _ if letters::is_usual_field(name) => "a derivative of the field",
            ("d", 1) if self.factor_ahead() && !self.gap.spaced => "a derivative",
            _ if !name.is_ascii()
                && name.chars().count() <= 2
                && letters::role(&bare, rank).is_some() =>
            {
                "a dual or curvature"
            }
            _ if bare != name
                && name.chars().count() <= 2
                && name.nfd().any(|mark| mark == '\u{303}')
                && self.evidence.shows(Symbol::new(&bare), Seen::Tensor) =>
            {
                "a dual"
            }
            _ => return Ok(symbol),
        };
        let help = match (name, rank) {
            ("η", 2) => format!(
                "give {}, or underline it",
                self.hints.speller.option("tensor", r"\eta:metric")
            ),
            _ => "write that out, or declare or underline it".into(),
        };
        self.doubt(start, format!("`{name}` is a tensor of its own, and not {meant}; {help}"));
        Ok(symbol)
    }
}

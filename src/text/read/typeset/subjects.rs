//! What stands before a formula: the subject of a definition, or the label of an action.

use itertools::Itertools;

use super::super::dummies::free_names;
use super::super::{syntax_error, templates};
use super::scanner::Scanner;
use super::{argument, nearby};
use crate::error::Result;
use crate::expr::{Expr, Index, Symbol};
use crate::text::letters;
use crate::text::preamble::Template;
use crate::vocabulary::{Role, curvature_name, is_among};

/// The left side of `:=`.
pub struct Subject {
    /// What it would be in a formula.
    factor: Option<Expr>,
    /// Its letter and indices, where it has nothing else.
    letter: Option<(Symbol, Vec<Index>)>,
    /// Whether it ends with `(x)`.
    pub is_field: bool,
    /// The place of the colon.
    pub colon: usize,
}

/// `S_{ab} := ...`, `X := ...` or `f(R) := ...`
#[derive(Clone)]
pub struct Defined {
    pub head: Symbol,
    pub parameters: Vec<Index>,
    pub is_function: bool,
    /// `None` if it was refused.
    pub body: Option<Expr>,
    pub length: usize,
}

impl Defined {
    pub fn template(&self) -> Template {
        let Self { head, parameters, is_function, body, length } = self.clone();
        Template {
            head,
            parameters,
            takes_only_indices: !is_function,
            takes_symbols: Vec::new(),
            body,
            length,
        }
    }

    /// Whether it takes a letter for a tensor of the user's.
    pub fn takes_letter(&self) -> bool {
        !self.is_function && curvature_name(self.head).is_none()
    }
}

impl Scanner<'_> {
    /// Runs `read`, and goes back to where it started.
    fn trial<T>(&mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let (start, gap, doubts) = (self.at, self.gap, self.doubts.len());
        let preamble = self.preamble.clone();
        let found = read(self);
        self.start_formula();
        (self.at, self.gap, self.preamble) = (start, gap, preamble);
        self.doubts.truncate(doubts);
        found
    }

    /// Takes `:=`, and gives the places of its start and its end.
    pub fn definition_sign(&mut self) -> Option<(usize, usize)> {
        self.ahead();
        let colon = self.at;
        (self.eat(":") && self.eat("=")).then_some((colon, self.at))
    }

    /// Takes `S_{ab} :=` or the like, if that comes next.
    pub fn subject(&mut self) -> Option<Subject> {
        nearby(self.rest()).split_once('=').filter(|(before, _)| before.contains(':'))?;
        let factor = self.trial(|scanner| {
            let expr = scanner.factor().ok()?.expr;
            Some((expr, scanner.definition_sign()?))
        });
        let letter = self.trial(|scanner| {
            let (name, scripts) = (scanner.base().ok()??.symbol(), scanner.scripts(0).ok()?);
            let is_plain = scripts.powers.is_empty()
                && scripts.suffix.is_none()
                && scripts.primes + scripts.labels.len() == 0
                && scripts.rows.iter().all(|row| row.has_only_letters());
            let indices = scanner.indices(&scripts.rows).ok().filter(|_| is_plain)?.0;
            let indices = indices.iter().map(|placed| placed.index).collect();
            Some(((name, indices), scanner.definition_sign()?))
        });
        let (factor, factor_sign) = factor.unzip();
        let (letter, letter_sign) = letter.unzip();
        let (colon, end) = factor_sign.or(letter_sign)?;
        let is_field = self.text[..colon].trim_end_matches([' ', '&']).ends_with("(x)");
        let subject = Subject { factor, letter, is_field, colon };
        self.defined(&subject, None)?;
        self.at = end;
        Some(subject)
    }

    /// The definition of `subject` as `body`, or `None` if no such thing can be defined.
    pub fn defined(&mut self, subject: &Subject, body: Option<Expr>) -> Option<Defined> {
        let tensor = |head, parameters| Defined {
            head,
            parameters,
            is_function: false,
            body: body.clone(),
            length: 0,
        };
        let has_indices = body.as_ref().is_some_and(|body| !free_names(body).is_empty());
        let by_letter = subject.letter.clone().map(|(name, indices)| tensor(name, indices));
        let Some((factor, (head, rank))) =
            subject.factor.as_ref().and_then(|f| Some((f, f.name_and_arity()?)))
        else {
            return by_letter;
        };
        let is_called = self.text[..subject.colon].trim_end_matches([' ', '&']).ends_with(')');
        let x = Expr::from(Symbol::letter(b'x'));
        let args = factor.parts().map_or(Vec::new(), |(_, args)| args.into_owned());
        if subject.is_field && rank == 0 && body.as_ref().is_some_and(|body| holds(body, &x)) {
            return self.function(head, &[x], body);
        }
        if is_called && !subject.is_field && by_letter.is_none() {
            return self.function(head, &args, body);
        }
        // A definition of `R_{ab}` leaves `R` and `R_{abcd}` their meaning. One of `S_{ab}` takes `S`.
        let is_own = match curvature_name(head) {
            Some((role, _)) => matches!(
                role,
                Role::Riemann | Role::Ricci | Role::RicciScalar | Role::Einstein | Role::Weyl
            ),
            None => !is_geometric(head) && (rank > 0 || !has_indices),
        };
        let indices: Option<Vec<_>> = args.iter().map(Expr::as_index).collect();
        let is_name = !head.is_structural();
        indices.filter(|_| is_own && is_name).map(|indices| tensor(head, indices)).or(by_letter)
    }

    /// In `f(R) := R^2`, the `R` stands for any argument.
    fn function(&mut self, head: Symbol, args: &[Expr], body: Option<Expr>) -> Option<Defined> {
        let is_name = |arg: &Expr| matches!(arg.name_and_arity(), Some((_, 0)));
        (args.iter().all(is_name) && !head.is_structural()).then_some(())?;
        let names = args.iter().map(|arg| arg.as_symbol().unwrap_or_else(|| self.dummy()));
        let names = names.collect_vec();
        let parameter = |part: &Expr| {
            let position =
                args.iter().position(|arg| arg.name_and_arity() == part.name_and_arity())?;
            Some(names[position].into())
        };
        let body = body.map(|body| body.replace_operands(&mut |part| parameter(part)));
        let parameters = names.iter().map(|&name| Index::new(name, false)).collect();
        Some(Defined { head, parameters, is_function: true, body, length: 0 })
    }

    /// Checks the body of a definition. Where that is refused, so is each use.
    pub fn checked(defined: &mut Defined, at: usize) -> Result<()> {
        let Some(body) = defined.body.take() else { return Ok(()) };
        if body.name_and_arity().is_some_and(|(head, _)| is_relation(head)) {
            return Err(syntax_error("a definition has one value", at)
                .with_help("state the other equations apart"));
        }
        defined.body = Some(templates::body(body, &defined.parameters, at)?);
        Ok(())
    }

    /// Takes `S[g] =`, or the `S_{EH}[g, \phi] =` before an integral.
    pub fn skip_label(&mut self) {
        let near = nearby(self.rest());
        let row = near.split(r"\par ").next().unwrap_or(near);
        let is_action = row.split(['\n', '\r']).take(3).any(|line| line.contains(r"\int"));
        if !is_action && !row.split('=').next().is_some_and(|before| before.contains(']')) {
            return;
        }
        let end = self.trial(|scanner| {
            let base = scanner.base().ok()??;
            let has_meaning =
                letters::role(&base.name, 0).is_some() || letters::is_usual_field(&base.name);
            let (mut has_scripts, mut is_functional) = (false, false);
            loop {
                match scanner.ahead() {
                    [b'_' | b'^', ..] => {
                        scanner.at += 1;
                        let script = scanner.raw_argument().ok()?;
                        if script.starts_with(r"\text") || script.starts_with(r"\math") {
                            (script.contains('{') || scanner.raw_argument().is_ok())
                                .then_some(())?;
                        }
                        has_scripts = true;
                    }
                    [b'\'', ..] => scanner.at += 1,
                    [open @ (b'[' | b'('), ..]
                        if !is_functional && (is_action || *open == b'[') =>
                    {
                        let close = if *open == b'[' { ']' } else { ')' };
                        scanner.at += length_of_arguments(nearby(scanner.rest()), close)?;
                        is_functional = true;
                    }
                    _ => break,
                }
            }
            (scanner.eat("=") || scanner.eat(r"\equiv")).then_some(())?;
            let end = scanner.at;
            let is_label = match is_action && scanner.integral_ahead() {
                true => !has_meaning,
                false => is_functional && !has_scripts && !has_meaning && row.contains(']'),
            };
            is_label.then_some(end)
        });
        self.at = end.unwrap_or(self.at);
    }

    /// Whether the formula has an integral sign before its next relation.
    fn integral_ahead(&self) -> bool {
        let Some((before, _)) = nearby(self.rest()).split_once(r"\int") else { return false };
        let before = before.trim().replace(r"\,", "").replace(r"\;", "");
        !before.contains(['=', ';', ',', '\n']) && !before.contains(r"\par ")
    }
}

/// The length of `[g_{ab}, \phi]`, which holds no sum.
fn length_of_arguments(text: &str, close: char) -> Option<usize> {
    let mut rest = &text[1..];
    loop {
        let part;
        (part, rest) = argument(rest)?;
        match part {
            "+" | "-" | "=" => return None,
            _ if part.chars().eq([close]) => return Some(text.len() - rest.len()),
            _ => {}
        }
    }
}

/// Whether `head` is the metric, epsilon or curvature.
pub fn is_geometric(head: Symbol) -> bool {
    curvature_name(head).is_some() || matches!(head.name(), "g" | "delta" | "Gdelta" | "epsilong")
}

fn is_relation(head: Symbol) -> bool {
    let relations = "Equal Unequal Less LessEqual Greater GreaterEqual Inequality Rule";
    is_among(relations, head.name())
}

fn holds(expr: &Expr, sought: &Expr) -> bool {
    expr.any_node(&mut |part| part == sought)
}

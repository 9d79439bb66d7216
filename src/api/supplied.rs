//! From the options as a caller supplies them to those that one command was given.

use std::borrow::Cow;

use super::{Expression, Options};
use crate::engine::chosen::Chosen;
use crate::engine::command::{Command, OperandKind};
use crate::engine::option::{OptionSpec, Syntax, word};
use crate::engine::options::{METRIC, MODULO, NOTATION, ROLES, TENSORS};
use crate::engine::spellings::by_flag;
use crate::engine::values;
use crate::error::{Error, Misuse, Result, refusal};
use crate::expr::Expr;
use crate::spelling::Speller;
use crate::text::{Hints, Notation, Source};

#[derive(Clone, Debug)]
pub enum Supplied {
    /// As it would follow the flag.
    Text(String),
    /// Read and checked.
    Values(Vec<Expr>),
    Formula(Expression),
}

/// The options of one command.
pub struct Resolved {
    pub chosen: Chosen,
    /// The formulas, which are still to be read together with the operand.
    pub formulas: Vec<(&'static OptionSpec, Expression)>,
}

pub fn with_supplied(options: Options, flag: &str, value: Supplied) -> Options {
    options.supply(flag, value)
}

/// The members of a basis in `text`, whose notation is its own.
pub fn read_members(text: &str, options: &Options) -> Result<Vec<Expression>> {
    options.read_formulas(Syntax::Members, text, false)
}

pub fn with_speller(options: Options, speller: Speller) -> Options {
    Options { speller, ..options }
}

/// `options` with each text read, so that many calls need not do so. `is_typeset` is that of the operand.
pub fn with_read_values(options: &Options, command: &Command, is_typeset: bool) -> Result<Options> {
    let mut read = Options { supplied: Vec::new(), ..options.clone() };
    for (flag, supplied) in &options.supplied {
        let option = options.find(command, flag)?;
        let values = options.read(option, supplied, is_typeset)?;
        read.supplied.extend(values.iter().map(|value| (flag.clone(), value.clone())));
    }
    Ok(read)
}

impl Options {
    pub(super) fn resolved(&self, command: &Command, is_typeset: bool) -> Result<Resolved> {
        let mut chosen = Chosen::default();
        let mut formulas: Vec<(&OptionSpec, _)> = Vec::new();
        for (flag, supplied) in &self.supplied {
            let option = self.find(command, flag)?;
            if !option.is_repeated {
                formulas.retain(|(known, _)| !option.is(known));
            }
            for value in self.read(option, supplied, is_typeset)?.iter() {
                match (value, option.syntax) {
                    (Supplied::Formula(text), Syntax::Field) => {
                        formulas.push((option, text.as_field()))
                    }
                    (Supplied::Formula(text), Syntax::Equation) => {
                        formulas.push((option, text.clone().into_equation()))
                    }
                    (Supplied::Formula(text), _) => formulas.push((option, text.clone())),
                    (Supplied::Values(values), _) => chosen.add(option, values.clone()),
                    (Supplied::Text(_), _) => unreachable!("every text has been read"),
                }
            }
        }
        let is_missing = |option: &&&OptionSpec| {
            !chosen.has(option) && !formulas.iter().any(|(known, _)| option.is(known))
        };
        if let Some(option) = command.arguments[..command.required].iter().find(is_missing) {
            let message =
                format!("`{}` needs {}", command.word, self.speller.option(option.flag, ""));
            return Err(refusal(message).misusing(Misuse::Arguments));
        }
        Ok(Resolved { chosen, formulas })
    }

    /// The formula that counts for an `option` that is not repeated.
    pub(super) fn formula(&self, option: &OptionSpec) -> Result<Option<Expression>> {
        let last = self.supplied.iter().rfind(|(flag, _)| **flag == *option.flag);
        let Some((_, supplied)) = last else { return Ok(None) };
        Ok(match self.read(option, supplied, false)?.first() {
            Some(Supplied::Formula(text)) => Some(text.clone()),
            _ => None,
        })
    }

    fn find(&self, command: &Command, flag: &str) -> Result<&'static OptionSpec> {
        command.flag_options().find(|option| option.flag == flag).ok_or_else(|| {
            let message = match by_flag(flag) {
                Some(_) => {
                    format!("`{}` does not take {}", command.word, self.speller.option(flag, ""))
                }
                None => format!("there is no option `{flag}`"),
            };
            refusal(message).misusing(Misuse::Arguments)
        })
    }

    /// What `supplied` holds, with no text left.
    fn read<'a>(
        &self,
        option: &OptionSpec,
        supplied: &'a Supplied,
        is_typeset: bool,
    ) -> Result<Cow<'a, [Supplied]>> {
        let (read, text) = match supplied {
            Supplied::Text(text) if option.is_formula() => {
                let read = self.read_formulas(option.syntax, text, is_typeset);
                (read.map(|all| all.into_iter().map(Supplied::Formula).collect()), text.clone())
            }
            Supplied::Text(text) => {
                (option.read(text).map(|values| vec![Supplied::Values(values)]), text.clone())
            }
            Supplied::Formula(value) if !option.is_formula() => {
                let read = option.values(&value.expr);
                (read.map(|values| vec![Supplied::Values(values)]), value.to_string())
            }
            _ => return Ok(Cow::Borrowed(std::slice::from_ref(supplied))),
        };
        let name = || self.speller.option(option.flag, "");
        read.map(Cow::Owned).map_err(|error: Error| match option.syntax {
            Syntax::Members => error.unplaced().caused(|cause| format!("in {}: {cause}", name())),
            _ => (error.unplaced().misusing(Misuse::Value))
                .caused(|cause| format!("invalid value '{text}' for {}: {cause}", name())),
        })
    }

    /// A formula has a notation of its own. One that shows none follows the option for the input. Failing
    /// that, a field is plain text, and so is an equation beside a typeset operand.
    fn read_formulas(
        &self,
        syntax: Syntax,
        text: &str,
        is_typeset: bool,
    ) -> Result<Vec<Expression>> {
        let declared = self.declarations();
        let prefers_plain = match syntax {
            Syntax::Members => return Expression::read_all_with(text, declared),
            Syntax::Field => true,
            Syntax::Equation => is_typeset,
            _ => false,
        };
        let is_wolfram = || {
            let statements = Source::new(text, Hints::default()).statements();
            !statements.iter().any(|statement| statement.preamble.is_typeset)
        };
        let is_arithmetic = text.chars().all(|c| c.is_ascii_alphanumeric() || " =+-*/".contains(c));
        let notation = match self.notation().filter(|_| !text.contains(['[', '\\', '_'])) {
            None if prefers_plain && !text.contains('[') && is_wolfram() => Some(Notation::Plain),
            None if is_arithmetic => Some(Notation::Wolfram),
            notation => notation,
        };
        Ok(vec![Expression::read_with(text, Hints { notation, ..declared })?])
    }

    /// The good values of an option that is no formula. A bad one is refused when the options are used.
    pub(super) fn good_values(&self, option: &OptionSpec) -> Vec<Expr> {
        let own = self.supplied.iter().filter(|(flag, _)| **flag == *option.flag);
        let values = own.map(|(_, supplied)| match supplied {
            Supplied::Text(text) => option.read(text).unwrap_or_default(),
            Supplied::Values(values) => values.clone(),
            Supplied::Formula(value) => option.values(&value.expr).unwrap_or_default(),
        });
        values.flatten().collect()
    }

    fn notation(&self) -> Option<Notation> {
        word(self.good_values(&NOTATION).last()?).parse().ok()
    }

    /// What holds for every text: the user's tensors and roles.
    fn declarations(&self) -> Hints {
        let inherited = self.inherited.as_deref().cloned().unwrap_or_default();
        let mut hints = Hints { speller: self.speller, ..inherited };
        hints.has_chart = self.supplied.iter().any(|(flag, _)| **flag == *METRIC.flag);
        for (head, kind) in self.good_values(&TENSORS).iter().flat_map(values::declared_tensor) {
            hints
                .add_tensor(head, kind.identities().map_or(Some(false), |k| k.swap_changes_sign()));
        }
        hints.roles.extend(self.good_values(&ROLES).iter().flat_map(values::declared_role));
        hints
    }

    /// For the operand of `command`.
    pub(super) fn hints(&self, command: &Command) -> Hints {
        let drops_terms = self.good_values(&MODULO).last().is_some_and(|name| word(name) != "None");
        let is_action = command.operand == OperandKind::Lagrangian || drops_terms;
        Hints { notation: self.notation(), is_action, ..self.declarations() }
    }
}

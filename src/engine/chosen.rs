//! The options of one call, with their checked values.

use super::option::{OptionSpec, is_true};
use crate::error::{Error, ErrorKind, Result};
use crate::expr::Expr;
use crate::settings::Settings;

#[derive(Clone, Default)]
pub struct Chosen(Vec<(&'static OptionSpec, Vec<Expr>)>);

impl Chosen {
    /// Adds checked `values`. They replace those of an option that is not repeated.
    pub fn add(&mut self, option: &'static OptionSpec, values: Vec<Expr>) {
        match self.0.iter_mut().find(|(known, _)| known.is(option)) {
            Some((_, known)) if option.is_repeated => known.extend(values),
            Some((_, known)) => *known = values,
            None => self.0.push((option, values)),
        }
    }

    /// Removes an option that the caller carries out itself.
    pub fn take(&mut self, option: &OptionSpec) -> Vec<Expr> {
        let at = self.0.iter().position(|(known, _)| known.is(option));
        at.map(|at| self.0.remove(at).1).unwrap_or_default()
    }

    pub fn all(&self, option: &OptionSpec) -> &[Expr] {
        self.0.iter().find(|(known, _)| known.is(option)).map_or(&[], |(_, values)| values)
    }

    pub fn get(&self, option: &OptionSpec) -> Option<&Expr> {
        self.all(option).first()
    }

    pub fn has(&self, option: &OptionSpec) -> bool {
        self.get(option).is_some()
    }

    pub fn is_on(&self, switch: &OptionSpec) -> bool {
        self.get(switch).is_some_and(is_true)
    }

    /// The value of an option that is an integer from 0 up.
    pub fn count(&self, option: &OptionSpec) -> Result<Option<usize>> {
        self.get(option).map(count).transpose()
    }

    /// Each value whose names mean what they do in the operand.
    pub fn formulas(&self) -> impl Iterator<Item = (&'static OptionSpec, &Expr)> {
        let formulas = self.0.iter().filter(|(option, _)| option.is_formula());
        formulas.flat_map(|(option, values)| values.iter().map(|value| (*option, value)))
    }

    pub fn without_formulas(&self) -> Self {
        Self(self.0.iter().filter(|(option, _)| !option.is_formula()).cloned().collect())
    }

    /// Puts the options into `settings`, in the order of the table.
    pub fn apply(&self, settings: &mut Settings) -> Result<()> {
        for option in super::options::OPTIONS {
            if let (Some(apply), values @ [_, ..]) = (option.apply, self.all(option)) {
                apply(settings, values)?;
            }
        }
        Ok(())
    }
}

pub fn count(value: &Expr) -> Result<usize> {
    let message = "a degree, an order or a number of derivatives or indices is out of range";
    let count = value.as_integer().and_then(|number| number.try_into().ok());
    count.ok_or_else(|| Error::new(ErrorKind::Label, message))
}

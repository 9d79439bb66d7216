//! A Lagrangian modulo divergences and given equations.
//!
//! The usual basis spreads derivatives out. If the equations [breed](crate::general::Theory::bred)
//! fields, some Lagrangians are endless series in it, and those are written in a second basis, which
//! prefers derivatives. The choice is made from the form in the second basis, so that it is the same
//! for all Lagrangians with one action.

use super::given::GivenRules;
use super::pass::{Pass, Passed};
use crate::error::Result;
use crate::limits::if_unique;
use crate::notice::{Notice, Remark};
use crate::polynomial::Polynomial;
use crate::settings::Modulo;
use crate::tensor::Context;
use crate::tensor::terms::Reach;

/// A Lagrangian in one basis.
struct OnShell {
    all: Passed,
    /// Why the given equations may leave it other forms.
    doubt: Option<Remark>,
}

const NOT_MINIMAL: Remark = Remark { notice: Notice::NotMinimal, culprit: None };

impl Context<'_> {
    pub(super) fn reduce_on_shell(&self, sum: Polynomial) -> Result<Polynomial> {
        // A consequence that is not applied could be left of a pure divergence.
        if self.given.hidden.is_some() && self.off_shell(&sum)?.sum.is_zero() {
            return Ok(Polynomial::default());
        }
        let Some(second) = self.preferring_derivatives() else {
            return self.shown_form(self.form(&sum)?, sum);
        };
        let form = second.form(&sum)?;
        match self.in_usual_basis(&sum, form.as_ref())? {
            Some(result) => Ok(result),
            None => second.shown_form(form, sum),
        }
    }

    fn off_shell(&self, sum: &Polynomial) -> Result<Passed> {
        self.variant(self.settings, GivenRules::default())?.integrated(sum.clone())
    }

    /// `None` if it is an endless series.
    fn form(&self, sum: &Polynomial) -> Result<Option<OnShell>> {
        let Some(mut all) = if_unique(self.integrated(sum.clone()))? else { return Ok(None) };
        let doubt = self.drop_currents(&mut all.sum)?;
        Ok(Some(OnShell { all, doubt }))
    }

    /// The result for `sum`, unless its form in the `second` basis is better.
    fn in_usual_basis(
        &self,
        sum: &Polynomial,
        second: Option<&OnShell>,
    ) -> Result<Option<Polynomial>> {
        let second = second.filter(|form| form.all.is_settled());
        let is_no_worse = |form: &OnShell| second.is_none() || form.all.is_settled();
        let mut doubt = second.and_then(|form| form.doubt.clone());
        if let Some(OnShell { all: unique, doubt: None }) = second
            && self.functions_in(&unique.sum)?.is_empty()
        {
            if let Some(OnShell { all, .. }) = self.form(&unique.sum)?.filter(is_no_worse) {
                // The twins of the Weyl form may still be an endless series.
                let quiet = self.quiet();
                let result = quiet.shown_action(all, self.settings.modulo)?;
                let notices = quiet.into_notices();
                if notices.contains(Notice::NotMinimal) {
                    return Ok(None);
                }
                self.merge_notices(notices);
                return Ok(Some(result));
            }
            doubt = Some(NOT_MINIMAL);
        }
        let Some(form) = self.form(sum)?.filter(is_no_worse) else { return Ok(None) };
        let form = OnShell { doubt: form.doubt.or(doubt), ..form };
        self.shown_form(Some(form), sum.clone()).map(Some)
    }

    /// The result for `sum`, with a notice if its `form` is not unique. If it has none, the given
    /// equations are applied after the divergences are dropped.
    fn shown_form(&self, form: Option<OnShell>, sum: Polynomial) -> Result<Polynomial> {
        let mut modulo = self.settings.modulo;
        let (together, doubt) = match form {
            Some(OnShell { all, doubt: None }) => return self.shown_action(all, modulo),
            Some(OnShell { all, doubt: Some(doubt) }) => (Some(all), doubt),
            None => (None, NOT_MINIMAL),
        };
        let off_shell = self.off_shell(&sum)?;
        let all = match together {
            _ if off_shell.sum.is_zero() => off_shell,
            Some(all) => all,
            None => {
                modulo = Modulo::Nothing;
                let pass = Pass { reach: Reach::ScalarFields, modulo };
                let (plain, moved) = (self.pass(sum, pass)?, self.pass(off_shell.sum, pass)?);
                std::cmp::min_by_key(plain, moved, |own| own.sum.len())
            }
        };
        if !all.sum.is_zero() {
            self.notify(doubt.notice, doubt.culprit.as_ref());
        }
        self.shown_action(all, modulo)
    }
}

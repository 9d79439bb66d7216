//! Starts on a long sum while the rest of it is still on its way.

use super::{Outcome, simplify};
use crate::error::{ErrorKind, Result};
use crate::expr::{Expr, Symbol};
use crate::monitor::{Monitor, Unwatched};
use crate::polynomial::{Atom, Polynomial};
use crate::settings::Settings;
use crate::tensor::{Context, answers_in_normal_form, finish_whole};

/// The first terms of a sum, read before the rest of it is known.
pub struct HeadStart {
    settings: Settings,
    terms: usize,
    sum: Polynomial,
}

impl HeadStart {
    /// Takes `terms` for as long as they are plain products of Riemann and Ricci tensors.
    pub fn new(terms: impl Iterator<Item = Expr>, settings: Settings) -> Result<Self> {
        let (terms, sum) = Context::new(None, &settings, &Unwatched)?.plain_terms(terms)?;
        Ok(Self { settings, terms, sum })
    }

    /// What [`simplify`] gives for `expr`, a sum that starts with the terms that were taken.
    pub fn simplify(
        self,
        expr: &Expr,
        settings: &Settings,
        monitor: &dyn Monitor,
    ) -> Result<Outcome> {
        let rest = expr.args_of(Symbol::PLUS).and_then(|terms| terms.get(self.terms..));
        let Some(rest) = rest.filter(|_| self.settings == *settings) else {
            return simplify(expr, settings, monitor);
        };
        let context = Context::new(Some(expr), settings, monitor)?;
        if !answers_in_normal_form(&context) {
            return simplify(expr, settings, monitor);
        }
        let mut sum = match context.polynomial(&Expr::sum(rest.to_vec())) {
            // Its message counts the terms, and must count those that were taken.
            Err(error) if error.kind() == ErrorKind::Index => {
                return simplify(expr, settings, monitor);
            }
            sum => sum?,
        };
        // The terms that were taken are scalars, so a free index is an error to be placed.
        if sum.atoms().filter_map(Atom::component).any(|component| !component.free.is_empty()) {
            return simplify(expr, settings, monitor);
        }
        sum.add(self.sum)?;
        Ok(Outcome {
            expr: context.write(finish_whole(&context, sum)?)?,
            notices: context.into_notices(),
        })
    }
}

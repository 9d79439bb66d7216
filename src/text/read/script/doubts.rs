//! The doubts that come of using a value later than it was assigned, or a definition not at all.

use super::super::definitions::{Definitions, Spot};
use super::Language;
use crate::expr::{Expr, Symbol};
use crate::text::preamble::{Assigned, Timing};
use crate::vocabulary::{is_geometric, sounds_like_a_command};

/// Commands that are not carried out, and whose result a later value would change.
const CALCULUS: [&str; 8] =
    ["D", "Dt", "Integrate", "Limit", "Series", "SeriesCoefficient", "Coefficient", "Solve"];

impl Definitions<'_> {
    /// Says so if the `value` of `name` may have been meant otherwise than it is now taken.
    pub fn check_timing(&mut self, name: Symbol, value: &Assigned, spot: Spot) {
        match &value.timing {
            Timing::Either { .. } if self.program.language == Language::Unknown => {
                if let Some(other) = self.program.outdated.get(&name) {
                    let reading = format!(
                        "`{name} :=` took the value that `{other}` then had, as in Maple; for \
                         Mathematica's meaning, assign `{other}` with `=`"
                    );
                    self.doubt(spot.at, reading);
                }
            }
            Timing::Immediate { conventions, .. }
                if *conventions != self.values.conventions
                    && value.expr.any(&mut |part| part.head().is_some_and(is_geometric)) =>
            {
                let reading = format!(
                    "`{name}` is worked out with the signs and the geometry of this statement, which \
                     have changed since it was assigned"
                );
                self.doubt(spot.at, reading);
            }
            _ => {}
        }
    }

    /// Says so if `call`, to which no definition applies, has a name that is defined with patterns.
    pub fn check_unapplied(&mut self, call: &Expr, Spot { at, preamble, .. }: Spot) {
        let Some(head) = call.head().filter(|_| preamble.has_templates() && !preamble.is_typeset)
        else {
            return;
        };
        let is_defined = |name: &Symbol| preamble.has_template(*name) && !is_geometric(*name);
        let bare = || {
            let name = call.parts()?.1.iter().filter_map(Expr::as_symbol).find(is_defined)?;
            (matches!(head, Symbol::PLUS | Symbol::TIMES) || sounds_like_a_command(head))
                .then_some(name)
        };
        if let Some(name) = Some(head).filter(is_defined).or_else(bare) {
            self.doubt(
                at,
                format!(
                    "the definition of `{name}` is not applied here, since it takes other arguments"
                ),
            );
        }
    }

    /// Says so if a value went into a command of `old` that Mathematica would have carried out first.
    pub fn check_later_values(&mut self, old: &Expr, new: &Expr, at: usize) {
        let calls = |expr: &Expr| {
            let mut calls = Vec::new();
            expr.any(&mut |part| {
                let is_calculus = part.head().is_some_and(|head| CALCULUS.contains(&head.name()));
                calls.extend(is_calculus.then(|| part.clone()));
                false
            });
            calls
        };
        let old = calls(old);
        let new: rustc_hash::FxHashSet<_> =
            if old.is_empty() { return } else { calls(new).into_iter().collect() };
        if let Some(head) = old.iter().find(|call| !new.contains(call)).and_then(Expr::head) {
            self.doubt(
                at,
                format!(
                    "`{head}` was not carried out, and later values were put into its arguments"
                ),
            );
        }
    }
}

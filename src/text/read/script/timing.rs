//! `:=`, and the doubts that come of using a value later than it was assigned.

use std::sync::Arc;

use super::super::build::Parsed;
use super::super::definitions::{Definitions, Site};
use super::Language;
use crate::error::Result;
use crate::expr::{Expr, Symbol};
use crate::text::preamble::{Assigned, Preamble, Timing};
use crate::vocabulary::is_geometric;

/// Commands that are not carried out, and whose result a later value would change.
const CALCULUS: [&str; 8] =
    ["D", "Dt", "Integrate", "Limit", "Series", "SeriesCoefficient", "Coefficient", "Solve"];

impl Definitions<'_> {
    pub(super) fn delayed(&self, written: Parsed, statement: Option<usize>) -> Arc<Assigned> {
        let (length, Parsed { expr, depth }) = (self.length(&written.expr), written);
        Arc::new(Assigned { expr, depth, length, statement, timing: Timing::Delayed })
    }

    /// Carries out `name := written`, and returns the value that it has now.
    pub fn delay(
        &mut self,
        name: Symbol,
        written: Parsed,
        at: usize,
        preamble: &Preamble,
    ) -> Result<Parsed> {
        let before = self.values.clone();
        let now = self.expand(written.clone(), at, preamble);
        self.values = before;
        self.program.settings.clear();
        let written = self.delayed(written, self.program.statement);
        let taken = std::mem::take(&mut self.program.taken);
        // In Mathematica `x := x + 1` would never end.
        let is_update = taken.iter().any(|(other, _)| *other == name);
        match (self.program.language, &now) {
            (_, Ok(now)) if Preamble::is_setting(name) => self.bind(name, now),
            (Language::Wolfram, _) | (Language::Unknown, Err(_)) => {
                self.values.set(name, Some(written))
            }
            (Language::Maple, Err(_)) => self.values.lose(name, Timing::Refused),
            (Language::Unknown, Ok(now)) if !is_update && !taken.is_empty() => {
                let Parsed { expr, depth } = now.clone();
                let (length, statement) = (self.length(&expr), self.program.statement);
                let timing = Timing::Either { written, taken };
                self.values
                    .set(name, Some(Arc::new(Assigned { expr, depth, length, statement, timing })));
            }
            // With no value taken, the two meanings agree.
            (Language::Unknown, Ok(_)) if !is_update => self.values.set(name, Some(written)),
            (_, Ok(now)) => {
                let value = self.immediate(now, false);
                self.values.set(name, Some(value));
            }
        }
        now
    }

    /// Says so if the `value` of `name` may have been meant otherwise than it is now taken.
    pub fn check_timing(&mut self, name: Symbol, value: &Assigned, site: Site) {
        match &value.timing {
            Timing::Either { .. } if self.program.language == Language::Unknown => {
                if let Some(other) = self.changed_within(value) {
                    let reading = format!(
                        "`{name} :=` took the value that `{other}` then had, as in Maple; for \
                         Mathematica's meaning, assign `{other}` with `=`"
                    );
                    self.doubt(site.at, reading);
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
                self.doubt(site.at, reading);
            }
            _ => {}
        }
    }

    /// A name whose value `value` took, and which has another now.
    fn changed_within(&self, value: &Assigned) -> Option<Symbol> {
        let (mut unvisited, mut seen) = (vec![value], rustc_hash::FxHashSet::default());
        while let Some(value) = unvisited.pop() {
            let Timing::Either { taken, .. } = &value.timing else { continue };
            for (name, then) in taken.iter().filter(|(name, _)| seen.insert(*name)) {
                if !self.values.own(*name).is_some_and(|now| Arc::ptr_eq(now, then)) {
                    return Some(*name);
                }
                unvisited.push(then);
            }
        }
        None
    }

    /// Says so if a value went into a command of `old` that Mathematica would have carried out first.
    pub fn check_later_values(&mut self, old: &Expr, new: &Expr, at: usize) {
        let calls = |expr: &Expr| {
            let mut calls = Vec::new();
            expr.any(&mut |part| {
                let is_calculus = matches!(part, Expr::Call(_))
                    && part.head().is_some_and(|head| CALCULUS.contains(&head.name()));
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

//! `x := ...`, which Mathematica works out at each use, and Maple at once.

use std::sync::Arc;

use super::super::build::Parsed;
use super::super::definitions::Definitions;
use super::{Language, Program};
use crate::error::Result;
use crate::expr::Symbol;
use crate::text::preamble::{Assigned, Preamble, Timing};

impl Definitions<'_> {
    pub(super) fn delayed(&self, written: Parsed, statement: Option<usize>) -> Arc<Assigned> {
        let (length, Parsed { expr, depth }) = (self.length(&written.expr), written);
        Arc::new(Assigned { expr, depth, length, statement, timing: Timing::Delayed })
    }

    /// Wolfram's `name := written`. The values that it names count as used.
    pub fn delay(&mut self, name: Symbol, written: &Parsed) {
        written.expr.for_each_name(&mut |other| {
            self.used.extend(self.values.own(other).and_then(|value| value.statement));
        });
        let value = self.delayed(written.clone(), self.program.statement);
        self.values.set(name, Some(value));
    }

    /// A `name := written` that is Maple's, or may be. Returns the value that it has now.
    pub fn assign_either(
        &mut self,
        name: Symbol,
        written: Parsed,
        at: usize,
        preamble: &Preamble,
    ) -> Result<Parsed> {
        let before = self.values.clone();
        let now = self.expand(written.clone(), at, preamble)?;
        self.values = before;
        let written = self.delayed(written, self.program.statement);
        let taken = std::mem::take(&mut self.program.taken);
        self.program.outdate(name);
        // In Mathematica `x := x + 1` would never end.
        if self.program.language != Language::Unknown
            || taken.contains(&name)
            || written.expr.as_symbol() == Some(name)
            || Preamble::is_setting(name)
        {
            self.bind(name, &now);
        } else if taken.is_empty() {
            // The two meanings agree.
            self.values.set(name, Some(written));
        } else {
            taken
                .iter()
                .for_each(|other| self.program.takers.entry(*other).or_default().push(name));
            let Parsed { expr, depth } = now.clone();
            let (length, statement) = (self.length(&expr), self.program.statement);
            let timing = Timing::Either { written };
            self.values
                .set(name, Some(Arc::new(Assigned { expr, depth, length, statement, timing })));
        }
        Ok(now)
    }
}

impl Program {
    /// Notes that `name` has a new value, for all that took its old one.
    fn outdate(&mut self, name: Symbol) {
        let mut changed = vec![name];
        while let Some(next) = changed.pop() {
            for taker in self.takers.remove(&next).unwrap_or_default() {
                self.outdated.insert(taker, name);
                changed.push(taker);
            }
        }
        self.outdated.remove(&name);
    }
}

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
        let is_update = taken.contains(&name);
        self.program.outdate(name);
        match (self.program.language, &now) {
            (_, Ok(now)) if Preamble::is_setting(name) => self.bind(name, now),
            (Language::Wolfram, _) | (Language::Unknown, Err(_)) => {
                self.values.set(name, Some(written))
            }
            (Language::Maple, Err(_)) => self.values.lose(name, Timing::Refused),
            (Language::Unknown, Ok(now)) if !is_update && !taken.is_empty() => {
                let Parsed { expr, depth } = now.clone();
                let (length, statement) = (self.length(&expr), self.program.statement);
                let timing = Timing::Either { written };
                taken
                    .iter()
                    .for_each(|other| self.program.takers.entry(*other).or_default().push(name));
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

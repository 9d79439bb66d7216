//! Sums, of which the long ones are read on all cores.
//!
//! The reading of a term depends only on its position and its `Context`. So other threads read
//! ahead from signs that seem to start a term, and their work is used only if the parser then
//! arrives at that very sign. A wrong guess costs time and never changes the result.

use rayon::prelude::*;

use super::build::Parsed;
use super::parser::{Parser, ParserMode};
use crate::error::Result;
use crate::expr::{Expr, Symbol};

/// Reading ahead covers at most this many times what the sum has shown, which bounds the waste.
const GROWTH: usize = 8;

#[derive(Default)]
struct Terms {
    exprs: Vec<Expr>,
    depth: usize,
}

impl Terms {
    fn push(&mut self, term: Parsed) {
        self.depth = self.depth.max(term.depth);
        self.exprs.push(term.expr);
    }
}

impl Parser<'_> {
    /// `x + y - z`
    pub fn sum(&mut self) -> Result<Parsed> {
        let start = self.at;
        let first = self.term()?;
        if !self.term_ahead() {
            return Ok(first);
        }
        let mut terms = Terms::default();
        terms.push(first);
        let mut shown = 0;
        while self.term_ahead() {
            let before = self.at;
            match self.context.share {
                Some(share) if shown >= share && self.rest().len() >= 2 * share => {
                    self.terms_in_parallel(&mut terms, share, GROWTH * shown)?;
                    shown += self.at - before;
                }
                share => {
                    terms.push(self.term()?);
                    // One long term shows nothing, or each of many nested sums would read ahead.
                    shown += (self.at - before).min(share.unwrap_or(0) / GROWTH + 1);
                }
            }
        }
        terms.exprs.shrink_to_fit();
        Parsed::branch(Symbol::PLUS, terms.exprs, terms.depth, start)
    }

    /// Reads the terms that start before `end`, and stops at the start of any bad one.
    fn terms_until(&mut self, terms: &mut Terms, end: usize) -> Result<()> {
        while self.term_ahead() && self.at < end {
            let start = self.at;
            terms.push(self.term().inspect_err(|_| self.at = start)?);
        }
        Ok(())
    }

    fn terms_in_parallel(&mut self, terms: &mut Terms, share: usize, length: usize) -> Result<()> {
        let (text, context) = (self.text, ParserMode { share: None, ..self.context });
        let end = text.len().min(self.at + length);
        let mut cuts = vec![self.at];
        for from in (self.at + share..end).step_by(share) {
            cuts.extend((from..end.min(from + share)).find(|&at| seems_to_start_term(text, at)));
        }
        cuts.push(end);
        let read_ahead = |cut: &[usize]| {
            let mut parser = Parser::new(text, cut[0], context);
            let mut run = Terms::default();
            // An error may come of a wrong guess. A real one is met again below.
            parser.terms_until(&mut run, cut[1]).ok();
            (run, parser.at, parser.maybe_called, parser.starred_power, parser.is_program)
        };
        let runs: Vec<_> = cuts.par_windows(2).map(read_ahead).collect();
        for (cut, (mut run, run_end, maybe_called, starred_power, is_program)) in
            cuts.windows(2).zip(runs)
        {
            if self.at == cut[0] {
                terms.exprs.append(&mut run.exprs);
                terms.depth = terms.depth.max(run.depth);
                self.maybe_called.extend(maybe_called);
                self.starred_power = self.starred_power.or(starred_power);
                self.is_program |= is_program;
                self.at = run_end;
            }
            while self.term_ahead() && self.at < cut[1] {
                terms.push(self.term()?);
            }
        }
        Ok(())
    }
}

fn seems_to_start_term(text: &str, at: usize) -> bool {
    let (before, after) = text.as_bytes().split_at(at);
    matches!(after, [b'+' | b'-', ..])
        && matches!(before.trim_ascii_end(), [.., b']' | b')' | b'0'..=b'9'])
}

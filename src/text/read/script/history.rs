//! The results of earlier lines, for `%`, `%%` and `%3`.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::super::build::Parsed;
use super::super::definitions::{Definitions, Spot};
use super::super::syntax_error;
use super::Language;
use crate::error::Result;
use crate::rational::Rational;
use crate::text::preamble::Assigned;

#[derive(Default)]
pub struct History {
    /// The last result of each line so far, unless it had none or was refused.
    lines: Vec<Option<Arc<Assigned>>>,
    /// The line of each `In[3]:=` or `Out[3]=`.
    numbered: FxHashMap<i64, usize>,
    /// Whether the line has a statement before this one.
    is_amid_line: bool,
}

impl History {
    /// Comes before each statement, with the number of its prompt and whether that is an `Out`.
    pub fn start(&mut self, starts_line: bool, prompt: Option<(i64, bool)>) {
        self.is_amid_line = !starts_line && !self.lines.is_empty();
        // A pasted `Out[3]=` shows the result of the line before.
        let is_repeated = prompt.is_some_and(|(number, is_out)| {
            is_out && self.numbered.get(&number).is_some_and(|line| line + 1 == self.lines.len())
        });
        if !self.is_amid_line && !is_repeated {
            self.lines.push(None);
        }
        self.numbered.extend(prompt.map(|(number, _)| (number, self.lines.len() - 1)));
    }

    pub fn record(&mut self, result: Option<Arc<Assigned>>) {
        if let Some(line) = self.lines.last_mut() {
            *line = result;
        }
    }
}

impl Definitions<'_> {
    pub(super) fn earlier_result(&mut self, number: &Rational, spot: Spot) -> Result<Parsed> {
        let history = &self.program.history;
        let refusal = |message| {
            syntax_error(message, spot.at).with_help("name the expression, as in `x = ...`")
        };
        let line = match number.to_i64() {
            // In Maple it is the statement before, which is the line's last so far.
            Some(-1) if history.is_amid_line && self.program.language == Language::Maple => {
                history.lines.len().checked_sub(1)
            }
            Some(..0) if history.is_amid_line => {
                return Err(refusal(
                    "`%` after a statement on its own line is not that statement's result",
                ));
            }
            Some(back @ ..0) => history.lines.len().checked_sub(1 + back.unsigned_abs() as usize),
            number => number.and_then(|number| history.numbered.get(&number).copied()),
        };
        let line = line.ok_or_else(|| refusal("the text has no such earlier result"))?;
        let result = history.lines[line].clone();
        let result =
            result.ok_or_else(|| refusal("that earlier line has no result, or was refused"))?;
        self.used_value(&result, spot)
    }
}

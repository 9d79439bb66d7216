//! Writing expressions as text. `docs/text.md` shows each format.

mod alphabet;
mod latex;
mod latex_name;
mod linear;
mod lines;
mod maple;
mod scalars;
mod shape;
mod tensor;

pub use self::lines::broken;
use crate::expr::Expr;
use crate::notice::{Notice, Remark};
use crate::vocabulary::Vocabulary;

/// A notation for results. Each writes an expression on one line.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Wolfram's input form, which Invar and Mathematica read back.
    #[default]
    Wolfram,
    /// The Maple notation of the paper's appendix D, which Invar reads back.
    Maple,
    /// LaTeX for math mode, which Invar reads back.
    Latex,
}

impl Expr {
    pub fn render(&self, format: Format, vocabulary: &Vocabulary) -> String {
        match format {
            Format::Wolfram => linear::render(self, false),
            Format::Maple => maple::render(self, vocabulary),
            Format::Latex => latex::render(self, vocabulary),
        }
    }
}

impl Remark {
    /// Its text, for an input that `is_typeset` or not.
    pub fn worded(&self, is_typeset: bool) -> String {
        const QUOTED_CHARACTERS: usize = 120;
        let notice = self.notice.worded(is_typeset);
        let Some(culprit) = &self.culprit else { return notice };
        // A doubt about a spelling has no tree to show, and comes as words.
        if let (Notice::Ambiguous | Notice::Assumed | Notice::RuleNotApplied, Expr::String(doubt)) =
            (self.notice, culprit)
        {
            return format!("{notice}: {doubt}");
        }
        let text = culprit.to_string();
        match text.char_indices().nth(QUOTED_CHARACTERS) {
            Some((end, _)) => format!("{notice}: `{}...`", &text[..end]),
            None => format!("{notice}: `{text}`"),
        }
    }
}

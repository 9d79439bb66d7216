//! Words that would be misread as constants in a product.

use super::parser::Parser;
use super::{name, syntax_error};
use crate::error::Result;
use crate::expr::Symbol;
use crate::vocabulary::{is_wrapper, names_a_derivative};

/// Maple's words that open a block of statements, and its others.
pub const BLOCK_WORDS: [&str; 7] = ["for", "while", "do", "if", "proc", "module", "try"];
const KEYWORDS: &str = "and assuming elif else end fi from implies import in intersect local minus \
    mod not od or read return then to union xor";

/// Functions and operators that nobody takes for the name of a constant.
const FUNCTIONS: &str = "Box Cos Cosh Exp Log Sin Sinh Sqrt Tan Tanh RiemannSimplify InvSimplify";

impl Parser<'_> {
    /// Refuses the `mod` of `a mod b` and the `Box` of `Box R[]`, which was just read from `start`.
    pub fn check_bare_factor(&mut self, word: Symbol, start: usize) -> Result<()> {
        let name = word.name();
        if name.len() == 1 {
            return Ok(());
        }
        let has_operand = matches!(self.operator_ahead(), [b'(' | b'0'..=b'9' | b'"', ..])
            || name::starts(&self.text[self.at..]);
        let is_among = |words: &str| words.split(' ').any(|known| known == name);
        // Results spell products with a space, so a word alone is no proof of Maple.
        let has_operand_before = || {
            self.text[..start]
                .trim_end_matches(' ')
                .ends_with(|c: char| c.is_alphanumeric() || "])".contains(c))
        };
        if has_operand && (BLOCK_WORDS.contains(&name) || is_among(KEYWORDS))
            || matches!(name, "do" | "then" | "od" | "fi") && has_operand_before()
        {
            return Err(syntax_error(format!("the keyword `{name}` is not supported"), start)
                .with_help("if it is a constant, give it another name"));
        }
        let is_operator =
            || is_among(FUNCTIONS) || is_wrapper(word) || names_a_derivative(word) && name != "cd";
        if has_operand && is_operator() {
            let brackets = if names_a_derivative(word) { "[-a][...]" } else { "[...]" };
            return Err(syntax_error(
                format!("`{name}` has no brackets, and would be a factor"),
                start,
            )
            .with_help(format!("write `{name}{brackets}`, or `{name}*...` for a constant")));
        }
        Ok(())
    }
}

//! Words that would be misread as constants in a product.

use super::parser::Parser;
use super::{name, syntax_error};
use crate::error::Result;
use crate::expr::Symbol;
use crate::text::maple_names::{Keyword, keyword};
use crate::vocabulary::{is_among, is_wrapper, names_a_derivative};

/// Functions and operators that nobody takes for the name of a constant.
const FUNCTIONS: &str = "Box Cos Cosh Exp Log Sin Sinh Sqrt Tan Tanh RiemannSimplify InvSimplify";

fn is_operator(word: Symbol) -> bool {
    let name = word.name();
    is_among(FUNCTIONS, name)
        || is_wrapper(word) && !matches!(name, "Factor" | "Identity")
        || names_a_derivative(word) && name != "cd"
}

/// Whether a constant of this name may be refused unless a `*` parts it from the next factor.
pub fn needs_star(word: Symbol) -> bool {
    let name = word.name();
    name.len() > 1 && (is_operator(word) || opens(name) || keyword(name) == Some(Keyword::Joining))
}

/// Whether `name` starts a statement of Maple or of Python.
fn opens(name: &str) -> bool {
    matches!(keyword(name), Some(Keyword::Block | Keyword::Opening)) || name == "import"
}

impl Parser<'_> {
    /// Refuses the `mod` of `a mod b` and the `Box` of `Box R[]`, which was just read from `start`.
    pub fn check_bare_factor(&mut self, word: Symbol, start: usize) -> Result<()> {
        let name = word.name();
        if name.len() == 1 {
            return Ok(());
        }
        let has_operand = matches!(self.operator_ahead(), [b'(' | b'0'..=b'9' | b'"', ..])
            || name::starts(&self.text[self.at..]);
        let before = self.text[..start].trim_end_matches(' ');
        let has_operand_before =
            before.ends_with(|c: char| c.is_alphanumeric() || "])".contains(c));
        let is_keyword = match has_operand_before {
            true => keyword(name) == Some(Keyword::Joining),
            false => opens(name),
        };
        if has_operand && is_keyword && !self.text[start..].starts_with('`') {
            return Err(syntax_error(format!("the keyword `{name}` is not supported"), start)
                .with_help("if it is a constant, give it another name"));
        }
        if has_operand && is_operator(word) {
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

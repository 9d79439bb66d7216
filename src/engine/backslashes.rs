//! Text that was typed as a string of Python or of the Wolfram Language, where `"\nabla"` is a new line
//! and `abla`. Read as it stands, that would be a product with a tensor `abla`.

use crate::error::{Error, ErrorKind, Result};

/// Each control character, the letter whose escape gives it, and the rest of the commands that start with
/// that letter. With none listed, the character has no other use.
const ESCAPED: [(char, char, &str); 7] = [
    ('\u{7}', 'a', ""),
    ('\u{8}', 'b', ""),
    ('\u{b}', 'v', ""),
    ('\u{c}', 'f', ""),
    ('\n', 'n', "abla ewcommand onumber otag u"),
    ('\r', 'r', "angle ho ight m"),
    ('\t', 't', "ag an anh au ext extrm frac heta ilde imes"),
];

/// Refuses a `text` in which a command of LaTeX has lost its backslash. The `cure` says how to keep it.
pub fn check_backslashes(text: &str, cure: &str) -> Result<()> {
    // A line of Wolfram text may well start with `u`.
    let is_wolfram =
        || text.contains('[') && !["_{", "^{", "_\n", "^\n"].iter().any(|it| text.contains(it));
    for (control, letter, endings) in ESCAPED {
        for rest in text.split(control).skip(1) {
            let word = rest.split(|c: char| !c.is_ascii_alphabetic()).next().unwrap_or_default();
            let is_command = endings.is_empty() || endings.split(' ').any(|own| own == word);
            let may_be_vector = (letter, word) == ('n', "u");
            if is_command && !(may_be_vector && is_wolfram()) {
                let message = format!("the command `\\{letter}{word}` has lost its backslash");
                let or = if may_be_vector { "; if `u` starts a line, indent it" } else { "" };
                return Err(Error::new(ErrorKind::Syntax, message).with_help(format!("{cure}{or}")));
            }
        }
    }
    Ok(())
}

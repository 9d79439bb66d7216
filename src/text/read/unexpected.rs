//! What to say where the text stops making sense.

use super::parser::Parser;
use super::{abridged, syntax_error, trivia};
use crate::error::Error;
use crate::place::Offset;
use crate::spelling::Speller;

const EVALUATE_FIRST: &str = "evaluate it in Mathematica, and save the result in InputForm";
const COPY_AS_TEXT: &str = "in the notebook, copy the result of `InputForm[expr]` as plain text";

/// Syntax that Invar does not read: its spelling, what it is, and the way around it.
const UNSUPPORTED: &[(&[&str], &str, &str)] = &[
    (&["/;"], "a condition", EVALUATE_FIRST),
    (&["/@", "@@"], "mapping", EVALUATE_FIRST),
    (&["&&", "||", "!"], "logic", "put the equations in a list"),
    (&["#", "&"], "a pure function", EVALUATE_FIRST),
    (&["[["], "taking a part", "write a tensor with single brackets, as in `R[a,b]`"),
    (
        &["_"],
        "a pattern or a TeX subscript",
        "define a tensor as `S[a_,b_] := ...`, and do not mix `R[a,b]` with `R_{ab}`",
    ),
    (
        &["^=", "^:=", "/:"],
        "an upvalue",
        "define a tensor as `S[a_,b_] := ...`, or use `AutomaticRules`",
    ),
    (&["<|"], "an association", "write a list of rules, as in `{name -> x}`"),
    (&["<>"], "joining strings", "leave the statement out"),
    (&["%"], "a percentage", "write it as a fraction"),
    (&["^^"], "a number in another base", "write it in decimal"),
    (&["."], "a dot product", "write a product with `*` or a space"),
    (
        &["<<"],
        "loading a file",
        "paste its declarations here; only a package, as in <<xAct`xTensor`, is skipped",
    ),
    (&[":="], "this kind of definition", "write it as `x := ...` or `S[a_,b_] := ...`"),
    (&[r"\!", r"\(", r"\*"], "typeset text", COPY_AS_TEXT),
];

impl Parser<'_> {
    /// The error for the token that comes next.
    #[cold]
    pub fn unexpected(&self) -> Error {
        let rest = &self.text[self.at..];
        let Some(character) = rest.chars().next() else {
            let last = self.text.trim_end().char_indices().next_back().map_or(0, |(at, _)| at);
            return syntax_error("the text ends before the expression does", last)
                .with_help("complete the expression, or remove its last operator");
        };
        let error = |message: &str| syntax_error(message, self.at);
        let speller = self.context.speller;
        if let Some(ending) = [".wl", ".mpl", ".txt"].iter().find(|&end| rest.starts_with(end)) {
            let file = speller.0.option("file", "").map(|file| format!("read a file with {file}"));
            return error(&format!("a file name as the expression (`{ending}`) is not supported"))
                .with_help(file.unwrap_or("give the text of the file".into()));
        }
        for (spellings, what, help) in UNSUPPORTED {
            if let Some(spelling) = spellings.iter().find(|&spelling| rest.starts_with(spelling)) {
                return error(&format!("{what} (`{spelling}`) is not supported")).with_help(*help);
            }
        }
        match character {
            '(' if rest.starts_with("(*") => {
                error("this comment is never closed").with_help("add the closing `*)`")
            }
            '\\' if rest.starts_with(r"\[") => {
                let length = rest[2..].bytes().take_while(u8::is_ascii_alphabetic).count();
                let name = abridged(&rest[2..2 + length]);
                error(&format!(r"the character `\[{name}]` is not supported"))
                    .with_help("type the letter itself, or choose another name")
            }
            '\\' if rest[1..].trim_start_matches([' ', '\t']).starts_with(trivia::LINE_ENDS) => {
                error("this line continuation may join one name or separate two").with_help(
                    "put a space before the `\\` to separate them, or remove the indent to join them",
                )
            }
            '\\' => error("unexpected `\\`")
                .with_help(format!(r"write `\[Mu]` or `μ`, or give {}", speller.option("input", "latex"))),
            ')' | ']' | '}' if !self.context.bracketed => {
                error(&format!("unexpected `{character}`"))
                    .with_help("remove it, or supply what is missing before it")
            }
            ',' if !self.context.bracketed => error("unexpected `,`")
                .with_help("write a list as `{x, y}`, and a decimal number as `1.5`"),
            '²' | '³' | '¹' | '⁰'..='⁻' => {
                error(&format!("unexpected `{character}`")).with_help("write a power as `x^2`")
            }
            char::REPLACEMENT_CHARACTER => undecoded(self.at, speller),
            _ if character.is_ascii_graphic() => error(&format!("unexpected `{character}`")),
            _ => error(&format!("unexpected character U+{:04X}", u32::from(character))),
        }
    }

    /// The error for the token that comes where the bracket at `open` should be closed.
    #[cold]
    pub fn unclosed(&self, open: usize) -> Error {
        match self.rest() {
            [] | [b';', ..] => never_closed(self.text, open),
            [b')' | b']' | b'}', ..] => never_closed(self.text, open).at(Offset::new(self.at)),
            _ => self.unexpected(),
        }
    }
}

pub fn never_closed(text: &str, open: usize) -> Error {
    let (opening, closing) = match text.as_bytes()[open] {
        b'(' => ("(", ")"),
        b'[' => ("[", "]"),
        b'<' => ("<|", "|>"),
        _ => ("{", "}"),
    };
    syntax_error(format!("this `{opening}` is not closed"), open)
        .with_help(format!("add the missing `{closing}`"))
}

pub fn idle_step(at: usize) -> Error {
    syntax_error("within brackets, only an assignment may come before `;`", at)
        .with_help("make it a statement of its own, or write a derivative as `CD[-a][...]`")
}

pub fn undecoded(at: usize, speller: Speller) -> Error {
    let option = speller.0.option("encoding", "windows-1252");
    let other_way = option.map(|option| format!(", or name its code page, as in {option}"));
    syntax_error("the text has an unknown or damaged encoding: this character is not UTF-8", at)
        .with_help(format!("save it as UTF-8{}", other_way.unwrap_or_default()))
}

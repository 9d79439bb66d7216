//! The notations that are read, and what a reader is told beside the text.

use std::str::FromStr;

use super::NameRole;
use crate::error::{Error, ErrorKind};
use crate::expr::Symbol;
use crate::place::Offset;
use crate::spelling::Speller;

/// A notation of input. It is recognised unasked, so naming one only removes a doubt.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Notation {
    /// Wolfram Language or Maple, as in `R[a,b] R[-a,-b]`.
    Wolfram,
    /// LaTeX, as in `R_{\mu\nu} R^{\mu\nu}`. Each letter is a name.
    Latex,
    /// Cadabra's notation, with its property declarations.
    Cadabra,
    /// Plain text, as in `R_ab R^ab`. Each word is a name.
    Plain,
}

impl FromStr for Notation {
    type Err = Error;

    /// Reads a notation as the command's `--input` spells it, in either case.
    fn from_str(text: &str) -> Result<Self, Error> {
        match text.to_ascii_lowercase().as_str() {
            "wolfram" | "maple" => Ok(Self::Wolfram),
            "latex" | "tex" => Ok(Self::Latex),
            "cadabra" => Ok(Self::Cadabra),
            "plain" | "text" => Ok(Self::Plain),
            _ => Err(Error::new(
                ErrorKind::Option,
                "a notation is wolfram, maple, latex, cadabra or plain",
            )),
        }
    }
}

/// What the caller knows of a text.
#[derive(Clone, Debug, Default)]
pub struct Hints {
    pub notation: Option<Notation>,
    /// The user's tensors and fields. They take their letters from the curvature.
    pub tensors: Vec<Symbol>,
    /// Those of them whose indices may stand in any order.
    pub symmetric: Vec<Symbol>,
    pub antisymmetric: Vec<Symbol>,
    /// The other names whose roles are declared.
    pub roles: Vec<(Symbol, NameRole)>,
    /// Whether the text is varied or taken modulo divergences, so that an integral is expected.
    pub is_action: bool,
    /// Whether the text is a metric, or a value beside one.
    pub is_metric: bool,
    /// Whether the text is evaluated in a chart, so that Christoffel symbols have values.
    pub has_chart: bool,
    pub speller: Speller,
}

impl Hints {
    /// `changes_sign` says what exchanging two of its indices does, if that is known.
    pub fn add_tensor(&mut self, head: Symbol, changes_sign: Option<bool>) {
        self.tensors.push(head);
        self.symmetric.extend((changes_sign == Some(false)).then_some(head));
        self.antisymmetric.extend((changes_sign == Some(true)).then_some(head));
    }
}

/// How an ambiguous spelling was read.
#[derive(Clone, Debug)]
pub struct Doubt {
    pub at: Offset,
    pub reading: String,
}

impl Doubt {
    pub fn new(at: usize, reading: impl Into<String>) -> Self {
        Self { at: Offset::new(at), reading: reading.into() }
    }
}

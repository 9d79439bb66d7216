//! What a row of the table of options says, and how a value is read and checked.

use itertools::Itertools;

use crate::error::{Error, Misuse, Result, refusal};
use crate::expr::{Expr, Symbol};
use crate::settings::Settings;
use crate::text::parse;

type Apply = fn(&mut Settings, &[Expr]) -> Result<()>;

/// One option, for every way in.
pub struct OptionSpec {
    /// In text and in the paclet: `"RiemannSign" -> -1`.
    pub name: &'static str,
    /// On the command line, in Rust and in Python: `--riemann-sign -1`. It is empty for an
    /// argument that only Wolfram calls have. Two rows may share it if no command has both.
    pub flag: &'static str,
    pub syntax: Syntax,
    /// Whether it has any number of values: a repeated flag, or a Wolfram list.
    pub is_repeated: bool,
    /// The names that are its values, if it has such.
    pub choices: &'static [&'static str],
    /// Gives one value in the form that the commands rely on, or refuses it.
    pub check: fn(&Expr) -> Result<Expr>,
    /// Puts the checked values into the settings. Any other option is read by its command.
    pub apply: Option<Apply>,
    /// Whether the command line takes its value alone, with no flag.
    pub is_positional: bool,
    /// What stands for the value in `--help`.
    pub placeholder: &'static str,
    /// The default that the paclet's `Options` shows, as Wolfram code.
    pub unset: &'static str,
    pub help: &'static str,
}

/// How a value is typed where it is text: on the command line, in Rust and in Python.
#[derive(Clone, Copy)]
pub enum Syntax {
    /// A flag with no value, which is `True` if it is given.
    Switch,
    /// An integer, or else a string.
    Word,
    /// Text that its command reads, and that may start with a minus sign.
    Verbatim,
    /// The same. On the command line it may be the name of a file that holds the text.
    Document,
    /// Text that this function reads.
    Own(fn(&str) -> Result<Expr>),
    /// An expression in any notation. Its names mean what they do in the operand, as do those of the
    /// variants below.
    Formula,
    /// A formula in which a lone typeset letter is a field.
    Field,
    /// A formula in which `R = 0` is an equation. In the paclet each goes to its own metric.
    Equation,
    /// Several formulas, of which `K = x` is `K -> x`. The command line takes a file of them.
    Members,
}

impl OptionSpec {
    /// What a row leaves unsaid.
    pub const USUAL: Self = Self {
        name: "",
        flag: "",
        syntax: Syntax::Word,
        is_repeated: false,
        choices: &[],
        check: |value| Ok(value.clone()),
        apply: None,
        is_positional: false,
        placeholder: "",
        unset: "Automatic",
        help: "",
    };

    pub const SWITCH: Self =
        Self { syntax: Syntax::Switch, check: truth, unset: "False", ..Self::USUAL };

    pub const REPEATED: Self = Self { is_repeated: true, unset: "{}", ..Self::USUAL };

    pub fn is(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }

    pub fn is_formula(&self) -> bool {
        !matches!(
            self.syntax,
            Syntax::Switch | Syntax::Word | Syntax::Verbatim | Syntax::Document | Syntax::Own(_)
        )
    }

    /// The checked values in `given`: one, or those of a list if the option is repeated.
    pub fn values(&self, given: &Expr) -> Result<Vec<Expr>> {
        let mut values = Vec::new();
        let mut unread = vec![given.clone()];
        while let Some(value) = unread.pop() {
            let is_list = |head: Symbol| head == Symbol::LIST || head.name() == "And";
            match value.parts() {
                Some((_, items)) if self.is_repeated && value.head().is_some_and(is_list) => {
                    unread.extend(items.iter().rev().cloned())
                }
                // Wolfram has already decided this equation.
                None if matches!(self.syntax, Syntax::Equation) && is_true(&value) => {}
                _ => {
                    values.push(self.value(&value).map_err(|error| error.misusing(Misuse::Value))?)
                }
            }
        }
        Ok(values)
    }

    fn value(&self, given: &Expr) -> Result<Expr> {
        let value = (self.check)(given)?;
        if self.choices.is_empty() || value == Symbol::new("None").into() {
            return Ok(value);
        }
        let wanted = word(&value).replace('-', "");
        match self.choices.iter().find(|name| name.eq_ignore_ascii_case(&wanted)) {
            Some(name) => Ok(Expr::string(name)),
            None => Err(bad_value(given, &alternatives(self.choices))),
        }
    }

    /// The checked values in a `text`. A formula is not read here, since it may have declarations.
    pub fn read(&self, text: &str) -> Result<Vec<Expr>> {
        self.values(&match self.syntax {
            Syntax::Own(read) => read(text)?,
            Syntax::Switch | Syntax::Word => integer_or_string(text),
            Syntax::Verbatim | Syntax::Document => Expr::string(text),
            _ => parse(text)?,
        })
    }
}

/// The sides of `x -> y` or `x :> y`.
pub fn sides(expr: &Expr) -> Option<(Expr, Expr)> {
    let (head, args) = expr.parts()?;
    let [left, right] = &args[..] else { return None };
    matches!(head.as_symbol()?.name(), "Rule" | "RuleDelayed")
        .then(|| (left.clone(), right.clone()))
}

pub fn integer_or_string(text: &str) -> Expr {
    text.trim().parse::<i64>().map_or_else(|_| Expr::string(text.trim()), Expr::from)
}

/// The text of a string, or the name of a symbol. Anything else gives "".
pub fn word(given: &Expr) -> &str {
    match given {
        Expr::String(text) => text,
        _ => given.as_symbol().map_or("", Symbol::short_name),
    }
}

pub fn is_true(value: &Expr) -> bool {
    value.as_symbol().is_some_and(|symbol| symbol.name() == "True")
}

pub fn truth(given: &Expr) -> Result<Expr> {
    match word(given) {
        "True" | "true" => Ok(Expr::boolean(true)),
        "False" | "false" => Ok(Expr::boolean(false)),
        _ => Err(bad_value(given, "True or False")),
    }
}

/// An integer from 0 up, of any size.
pub fn natural(given: &Expr) -> Result<Expr> {
    match given {
        Expr::Number(number) if number.is_integer() && !number.is_negative() => Ok(given.clone()),
        _ => Err(bad_value(given, "an integer from 0 up")),
    }
}

/// The name that `text` spells, in any notation.
pub fn name_in(text: &str) -> Option<Symbol> {
    // Alone, `R_GB` would be the Ricci tensor of plain text.
    if text.starts_with(char::is_alphabetic)
        && text.contains('_')
        && text.chars().all(|c| c.is_alphanumeric() || c == '_')
    {
        return Some(Symbol::new(text));
    }
    match parse(text).ok()? {
        Expr::Symbol(name) => Some(name),
        Expr::Indexed(field) if text.starts_with('\\') && field.indices().is_empty() => {
            Some(field.head)
        }
        _ => None,
    }
}

/// The two parts of `NAME:VALUE`, with the name in any notation. `form` shows what was expected, and
/// `what` what the name should be.
pub fn name_and_value<'a>(text: &'a str, form: &str, what: &str) -> Result<(Symbol, &'a str)> {
    let (name, value) = text.rsplit_once(':').ok_or_else(|| refusal(format!("give {form}")))?;
    let symbol = name_in(name).ok_or_else(|| refusal(format!("`{name}` is not {what}")))?;
    Ok((symbol, value.trim()))
}

pub fn bad_value(given: &Expr, expected: &str) -> Error {
    let given = if let Expr::String(text) = given { text.to_string() } else { given.to_string() };
    refusal(format!("expected {expected}, not `{given}`"))
}

/// "a, b or c"
pub fn alternatives(names: &[&str]) -> String {
    match names {
        [first @ .., last] if !first.is_empty() => format!("{} or {last}", first.iter().join(", ")),
        _ => names.concat(),
    }
}

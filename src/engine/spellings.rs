//! How Wolfram calls, Rust and Python type an option that the command line has as a flag.

use itertools::Itertools;

use super::option::{OptionSpec, Syntax, sides};
use super::options::OPTIONS;
use crate::spelling::Spelling;

pub fn by_flag(flag: &str) -> Option<&'static OptionSpec> {
    OPTIONS.iter().copied().find(|option| option.flag == flag && !flag.is_empty())
}

/// `"Tensors" -> {F -> "Closed"}`
#[derive(Debug)]
pub struct WolframRules;

impl Spelling for WolframRules {
    fn option(&self, flag: &str, value: &str) -> Option<String> {
        let option = by_flag(flag)?;
        let name = format!("\"{}\"", option.name);
        let Some(values) = option.read(value).ok().filter(|_| !value.is_empty()) else {
            return Some(name);
        };
        let written = |value| match sides(value) {
            Some((left, right)) => format!("{left} -> {right}"),
            None => value.to_string(),
        };
        let values = values.iter().map(written).join(", ");
        Some(match option.is_repeated {
            true => format!("{name} -> {{{values}}}"),
            false => format!("{name} -> {values}"),
        })
    }
}

/// `Options::set("tensor", "F:closed")`
#[derive(Debug)]
pub struct RustSetters;

impl Spelling for RustSetters {
    fn option(&self, flag: &str, value: &str) -> Option<String> {
        let value = if value.is_empty() { "...".into() } else { format!("{value:?}") };
        by_flag(flag).map(|_| format!("`Options::set({flag:?}, {value})`"))
    }
}

/// `tensor="F:closed"`
#[derive(Debug)]
pub struct PythonKeywords;

/// `riemann_sign` for `riemann-sign`, and `with_` for `with`, which Python keeps for itself.
pub fn python_keyword(flag: &str) -> String {
    const RESERVED: &str = "and as assert async await break class continue def del elif else except \
        finally for from global if import in is lambda nonlocal not or pass raise return try while \
        with yield";
    flag.replace('-', "_") + if crate::vocabulary::is_among(RESERVED, flag) { "_" } else { "" }
}

impl Spelling for PythonKeywords {
    fn option(&self, flag: &str, value: &str) -> Option<String> {
        let (keyword, value) = (python_keyword(flag), value.trim_matches('\''));
        Some(match by_flag(flag)?.syntax {
            Syntax::Switch => format!("`{keyword}=True`"),
            _ if value.is_empty() => format!("`{keyword}=`"),
            _ if value.parse::<i64>().is_ok() => format!("`{keyword}={value}`"),
            _ => format!("`{keyword}={value:?}`"),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_option_is_spelt_as_it_is_typed() {
        for (flag, value, rule) in [
            ("given", "", r#""Given""#),
            ("input", "latex", r#""Notation" -> "LaTeX""#),
            ("modulo", "divergences", r#""Modulo" -> "Divergences""#),
            ("tensor", r"\eta:metric", r#""Tensors" -> {η -> "Metric"}"#),
            ("role", "f:function", r#""Roles" -> {f -> "Function"}"#),
        ] {
            assert_eq!(WolframRules.option(flag, value).unwrap(), rule);
        }
        assert_eq!(RustSetters.option("dim", "3").unwrap(), r#"`Options::set("dim", "3")`"#);
        assert_eq!(PythonKeywords.option("with", "F[a,b]").unwrap(), r#"`with_="F[a,b]"`"#);
        assert_eq!(PythonKeywords.option("ricci-sign", "-1").unwrap(), "`ricci_sign=-1`");
        assert_eq!(WolframRules.option("file", ""), None);
    }
}

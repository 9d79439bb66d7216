//! The advice of the reader and the engine names flags of the command. The paclet has options.

const FLAGS: [(&str, &str); 7] = [
    (", or give `--input wolfram`", ""),
    ("`--input plain`", r#""Notation" -> "Plain""#),
    ("`--input latex`", r#""Notation" -> "LaTeX""#),
    ("`--input`", r#""Notation""#),
    ("`--modulo divergences`", r#""Modulo" -> "Divergences""#),
    ("`--tensor`", r#""Tensors""#),
    ("`--given`", r#""Given""#),
];

/// What stands before and after a `--role` that is offered. The paclet has no such option.
const ROLE_OFFERS: [(&str, &str); 4] = [
    (", or give ", " or `:field`"),
    (", or give ", ""),
    ("give ", ", or "),
    ("; confirm it by ", ""),
];

pub fn for_the_paclet(advice: &str) -> String {
    let advice =
        FLAGS.iter().fold(advice.to_owned(), |text, (flag, option)| text.replace(flag, option));
    let advice = rewrite(&advice, "--role", |before, _, after| {
        let without = |(start, end): &(&str, &str)| {
            Some([before.strip_suffix(start)?, after.strip_prefix(end)?].concat())
        };
        ROLE_OFFERS.iter().find_map(without)
    });
    rewrite(&advice, "--tensor", |before, value, after| {
        let (name, kind) = value.split_once(':')?;
        let (initial, rest) = kind.split_at_checked(1)?;
        let after = after.strip_prefix(&format!(" or `{name}:general`")).unwrap_or(after);
        let (name, initial) = (name.trim_start_matches('\\'), initial.to_uppercase());
        Some(format!(r#"{before}"Tensors" -> {{{name} -> "{initial}{rest}"}}{after}"#))
    })
}

/// Applies `rule` to the text before a quoted `flag value`, the value and the text after, until
/// none is left or the rule has no answer.
fn rewrite(text: &str, flag: &str, rule: impl Fn(&str, &str, &str) -> Option<String>) -> String {
    let step = |text: &String| {
        let (before, rest) = text.split_once(&format!("`{flag} "))?;
        let (value, after) = rest.split_once('`')?;
        rule(before, value, after)
    };
    std::iter::successors(Some(text.to_owned()), step).last().unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_flag_is_left() {
        for (advice, expected) in [
            ("write it, or give `--role f:constant` or `:field`; go", "write it; go"),
            ("a, or give `--role x:index`; b, or give `--role y:index`", "a; b"),
            ("a product; give `--role f:function`, or write it", "a product; write it"),
            ("one name; confirm it by `--role G_N:constant`", "one name"),
            (
                "give `--tensor F:antisymmetric` or `F:general`, or use DefTensor",
                r#"give "Tensors" -> {F -> "Antisymmetric"}, or use DefTensor"#,
            ),
        ] {
            assert_eq!(for_the_paclet(advice), expected);
        }
    }
}

//! `cases.tsv`: what users bring.

use libtest_mimic::Failed;

use crate::command::{Run, all_hold, invar};
use crate::rows;

pub fn check(topic: &str) -> Result<(), Failed> {
    let rows = rows::<6>("cases.tsv").into_iter().filter(|[its_topic, ..]| its_topic == topic);
    let verdict = |[_, name, dimension, options, input, expected]: [String; 6]| {
        (name, check_row(&dimension, &options, &input, &expected))
    };
    all_hold(rows.map(verdict).collect())
}

fn check_row(dimension: &str, options: &str, input: &str, expected: &str) -> Result<(), Run> {
    let declared = dimension.is_empty() || input.contains("DefManifold[");
    let flags = if declared { &[][..] } else { &["--dim", dimension] };
    let run =
        |command, options, text: &str| invar(command, options, &[flags, &["--", text]].concat());
    if let Some(options) = options.strip_prefix("solve") {
        let result = run("solve", options, input);
        let holds = result.out.replace(' ', "") == expected.replace(' ', "");
        return if holds { Ok(()) } else { Err(result) };
    }
    let (result, shared_options) = match options.strip_prefix("vary") {
        Some(options) => (run("vary", options, input), without_field(options)),
        None => (run("simplify", options, input), options.to_owned()),
    };
    let last = result.out.lines().last().unwrap_or_default();
    let holds = |outcome| match outcome {
        "REFUSED" => result.is_refusal(),
        _ if result.status != Some(0) || last.is_empty() => false,
        "0" | "True" => last == outcome,
        "UNCHANGED" => last == input,
        "WARNED" => result.err.starts_with("notice: "),
        _ => {
            let difference = format!("{}({last}) - ({outcome})", declarations(input));
            let rest = run("simplify", &shared_options, &difference);
            rest.status == Some(0) && rest.out == "0"
        }
    };
    if expected.split(" | ").any(holds) { Ok(()) } else { Err(result) }
}

/// The options of `vary` that `simplify` takes too.
fn without_field(options: &str) -> String {
    let mut words = shlex::split(options).expect("the quotes balance");
    if let Some(at) = words.iter().position(|word| word == "--field") {
        words.drain(at..at + 2);
    }
    shlex::try_join(words.iter().map(String::as_str)).unwrap()
}

/// The statements of `input` under which its result is to be read.
fn declarations(input: &str) -> String {
    let declares = |statement: &&str| ["Def", "$"].iter().any(|s| statement.starts_with(s));
    let statements = input.split("; ").filter(declares);
    statements.map(|statement| format!("{statement}; ")).collect()
}

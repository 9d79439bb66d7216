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
    let flags = if input.contains("DefManifold[") { &[][..] } else { &["--dim", dimension] };
    let simplify = |text: &str| invar("simplify", options, &[flags, &["--", text]].concat());
    let mut run = simplify(input);
    let answered = run.status == Some(0) && run.out.lines().count() == 1;
    let holds = match expected {
        "REFUSED" => run.status == Some(1) && run.out.is_empty() && run.err.starts_with("error: "),
        _ if !answered => false,
        "0" | "True" => run.out == expected,
        "UNCHANGED" => run.out == input,
        "WARNED" => run.err.starts_with("notice: "),
        _ => {
            let difference = format!("({}) - ({expected})", run.out);
            run = simplify(&format!("{}{difference}", declarations(input)));
            run.status == Some(0) && run.out == "0"
        }
    };
    if holds { Ok(()) } else { Err(run) }
}

/// The statements of `input` under which its result is to be read.
fn declarations(input: &str) -> String {
    let declares = |statement: &&str| ["Def", "$"].iter().any(|s| statement.starts_with(s));
    let statements = input.split("; ").filter(declares);
    statements.map(|statement| format!("{statement}; ")).collect()
}

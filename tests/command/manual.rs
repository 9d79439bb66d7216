//! The `console` examples of the manual print what it shows.

use crate::invar;

pub fn check(page: &str) {
    let page = page.replace('\r', "").replace("\\\n", "");
    let blocks = page.split("```console").skip(1).map(|rest| rest.split("```").next().unwrap());
    let examples: Vec<_> = blocks.flat_map(|block| block.split("\n$ invar ").skip(1)).collect();
    assert!(!examples.is_empty());
    for example in examples {
        let (line, shown) = example.split_once('\n').unwrap_or((example, ""));
        let arguments = shlex::split(line).unwrap();
        let run = invar(&arguments.iter().map(String::as_str).collect::<Vec<_>>(), "");
        assert_eq!((run.out + &run.err).trim_end(), shown.trim_end(), "{line}");
    }
}

#[test]
fn tensors() {
    check(include_str!("../../docs/tensors.md"));
}

#[test]
fn actions() {
    check(include_str!("../../docs/actions.md"));
}

#[test]
fn constraints() {
    check(include_str!("../../docs/constraints.md"));
}

#[test]
fn rules() {
    check(include_str!("../../docs/rules.md"));
}

#[test]
fn answers() {
    check(include_str!("../../docs/answers.md"));
}

#[test]
fn readme() {
    check(&include_str!("../../README.md").replace("cargo run --release --", "invar"));
}

#[test]
fn metrics() {
    check(include_str!("../../docs/metrics.md"));
}

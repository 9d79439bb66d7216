//! The reference tables in the folder that `INVAR_REFERENCE_DIR` names. Without it these tests
//! show as ignored, and the other suites cover the main results.

mod basis_counts;
mod cases;
mod command;
mod metrics;
mod published;
#[allow(dead_code)]
#[path = "../engine/support.rs"]
mod support;

use std::path::PathBuf;
use std::process::ExitCode;

use itertools::Itertools;
use libtest_mimic::{Arguments, Trial};

/// The topics of `cases.tsv` that must hold.
const TOPICS: &[&str] =
    &["reading", "tensors", "actions", "notation", "guesses", "changes", "constraints"];

fn main() -> ExitCode {
    let mut trials = Vec::new();
    for (name, test) in published::TESTS {
        trials.push(Trial::test(format!("published::{name}"), move || {
            test();
            Ok(())
        }));
    }
    for topic in TOPICS {
        trials.push(Trial::test(format!("cases::{topic}"), || cases::check(topic)));
    }
    trials.push(Trial::test("basis_counts", basis_counts::check));
    trials.push(Trial::test("metrics::values", metrics::values));
    trials.push(Trial::test("metrics::petrov_types", metrics::petrov_types));
    let trials = trials.into_iter().map(|trial| trial.with_ignored_flag(folder().is_none()));
    libtest_mimic::run(&Arguments::from_args(), trials.collect()).exit_code()
}

fn folder() -> Option<PathBuf> {
    std::env::var_os("INVAR_REFERENCE_DIR").filter(|path| !path.is_empty()).map(PathBuf::from)
}

/// The rows of a table, below its heading.
fn rows<const N: usize>(file: &str) -> Vec<[String; N]> {
    let path = folder().expect("INVAR_REFERENCE_DIR is not set").join(file);
    let text = std::fs::read_to_string(path).unwrap();
    let row = |line: &str| line.split('\t').map(String::from).collect_array().unwrap();
    let rows = text.lines().skip(1).map(row).collect_vec();
    assert!(!rows.is_empty());
    rows
}

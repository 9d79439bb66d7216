//! The `invar` command, run as a user runs it.

mod basis;
mod cadabra;
mod changes;
mod commands;
mod declarations;
mod definitions;
mod diagnostics;
mod encodings;
mod fields;
mod formats;
mod latex;
mod limits;
mod manual;
mod names;
mod notations;
mod papers;
mod questions;
mod roles;
mod round_trip;
mod rules;
mod scripts;
mod spellings;
mod statements;
mod typeset_changes;
mod usage;

use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};

/// The example of section 4 of the 2007 paper, which is zero.
const PAPER_EXAMPLE: &str = "epsilon[a,b,c,d]*
        R[-a,-b,e,f]*R[-c,-e,-f,g]*R[-d,h,i,j]*R[-g,-i]*R[-h,-j]+
        1/8*(epsilon[a,b,c,d]*R[-a,-b,e,f]*R[-c,-d,-e,-f])*
        (R[g,h,i,j]*R[-g,-i]*R[-h,-j])";

struct Run {
    status: i32,
    out: String,
    err: String,
}

fn command(arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_invar"));
    command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

fn invar(arguments: &[&str], input: impl AsRef<[u8]>) -> Run {
    let mut child = command(arguments).spawn().unwrap();
    // The command reads all of its input before it writes, or none of it.
    child.stdin.take().unwrap().write_all(input.as_ref()).ok();
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    let (out, err) = (text(output.stdout), text(output.stderr));
    // A panic is caught, and has the status of a refusal.
    let has_panicked = err.contains("panicked at") || err.contains("a fault in Invar");
    assert!(!has_panicked, "{arguments:?} panicked: {err}");
    Run { status: output.status.code().unwrap_or_else(|| panic!("crashed: {err}")), out, err }
}

fn simplify(input: impl AsRef<[u8]>, flags: &str) -> Run {
    let arguments: Vec<_> = ["simplify"].into_iter().chain(flags.split_whitespace()).collect();
    invar(&arguments, input)
}

/// The result of an input that must be accepted.
#[track_caller]
fn answer(input: impl AsRef<[u8]>, flags: &str) -> String {
    let run = simplify(input, flags);
    assert_eq!(run.status, 0, "{}", run.err);
    run.out.trim_end().to_owned()
}

#[track_caller]
fn labels(input: impl AsRef<[u8]>) -> String {
    answer(input, "--output inv")
}

/// The result of an input that must be accepted with no notice.
#[track_caller]
fn quiet_answer(input: &str, flags: &str) -> String {
    let run = simplify(input, flags);
    assert_eq!((run.status, run.err.as_str()), (0, ""), "{input}");
    run.out.trim_end().to_owned()
}

/// The result of an input that must be accepted with a notice that holds `part`.
#[track_caller]
fn noticed_answer(input: &str, flags: &str, part: &str) -> String {
    let run = simplify(input, flags);
    assert_eq!(run.status, 0, "{}", run.err);
    assert_contains(&run.err, part);
    run.out.trim_end().to_owned()
}

/// Asserts that `input` has the value of the Wolfram text `expected`, and returns its notices.
#[track_caller]
fn notices_of_equal(input: &str, expected: &str, flags: &str) -> String {
    let run = simplify(input, flags);
    assert_eq!((run.status, run.out.lines().count()), (0, 1), "{input}\n{}{}", run.out, run.err);
    let difference = format!("({}) - ({expected})", run.out.trim_end());
    let flags = format!("{flags} --input wolfram").replace("--input latex", "");
    assert_eq!(answer(difference, &flags), "0", "{input} gave {}", run.out);
    run.err
}

/// The error for an input that must be refused.
#[track_caller]
fn refusal(input: impl AsRef<[u8]>) -> String {
    let run = simplify(input, "");
    assert_eq!((run.status, run.out.as_str()), (1, ""), "{}", run.err);
    run.err
}

#[track_caller]
fn assert_contains(text: &str, part: &str) {
    assert!(text.contains(part), "expected `{part}` in:\n{text}");
}

fn scratch_file(name: &str, contents: impl AsRef<[u8]>) -> String {
    let path = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(name);
    std::fs::write(&path, contents).unwrap();
    path.to_str().unwrap().to_owned()
}

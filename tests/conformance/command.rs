//! Running the rows of a table through the command.

use std::process::Command;

use libtest_mimic::Failed;

#[derive(Debug)]
pub struct Run {
    pub status: Option<i32>,
    pub out: String,
    pub err: String,
}

impl Run {
    /// Whether the command gave no answer and named a cause, which is no panic.
    pub fn is_refusal(&self) -> bool {
        let panicked = ["panicked", "a fault in Invar"].iter().any(|sign| self.err.contains(sign));
        self.status == Some(1)
            && self.out.is_empty()
            && self.err.starts_with("error: ")
            && !panicked
    }
}

/// Runs `invar`, with `quoted` split as a shell would, and then `plain`.
pub fn invar(command: &str, quoted: &str, plain: &[&str]) -> Run {
    let quoted = shlex::split(quoted).expect("the quotes balance");
    let mut invar = Command::new(env!("CARGO_BIN_EXE_invar"));
    let output = invar.arg(command).args(quoted).args(plain).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap().trim_end().to_owned();
    Run { status: output.status.code(), out: text(output.stdout), err: text(output.stderr) }
}

/// Fails with every row that does not hold. Each row has its name and its verdict.
pub fn all_hold(rows: Vec<(String, Result<(), Run>)>) -> Result<(), Failed> {
    assert!(!rows.is_empty(), "no row was checked");
    let describe =
        |(name, verdict): (_, Result<_, _>)| Some(format!("{name}: {:?}", verdict.err()?));
    let failures: Vec<_> = rows.into_iter().filter_map(describe).collect();
    if failures.is_empty() { Ok(()) } else { Err(failures.join("\n").into()) }
}

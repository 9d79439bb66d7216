//! The `invar` command. `docs/command.md` is its manual.

mod arguments;
mod console;
mod diagnostic;
mod input;
mod job;
mod ordered;
mod store;
mod strict;

use std::io;
use std::process::ExitCode;

use arguments::Asked;
use console::Console;

/// Why a command ends with status 1.
enum Failure {
    /// The cause is already on standard error.
    Reported,
    Refused(invar::Error),
    Other(String),
    Output(io::Error),
}

impl From<invar::Error> for Failure {
    fn from(error: invar::Error) -> Self {
        Self::Refused(error)
    }
}

fn main() -> ExitCode {
    let (asked, console) = (arguments::parse(), Console::new());
    let outcome = match asked {
        Asked::Job(job) => job::run(job, &console),
        Asked::Store(command) => store::run(command, &console),
    };
    match outcome.and(console.finish()) {
        Ok(()) => return ExitCode::SUCCESS,
        // The reader has all that it wants, as with `| head`.
        Err(Failure::Output(error)) if error.kind() == io::ErrorKind::BrokenPipe => {
            return ExitCode::SUCCESS;
        }
        Err(Failure::Output(error)) => console.remark(&format!("error: cannot write: {error}")),
        Err(Failure::Other(message)) => console.remark(&format!("error: {message}")),
        Err(Failure::Refused(error)) => console.remark(&diagnostic::unplaced(&error)),
        Err(Failure::Reported) => {}
    }
    ExitCode::FAILURE
}

//! The `invar` command. `docs/command.md` is its manual.

mod arguments;
mod console;
pub mod diagnostic;
mod input;
mod job;
mod ordered;
mod store;
mod strict;

use std::ffi::OsString;
use std::io;

use arguments::Asked;
use console::Console;

/// Why a command ends with status 1.
enum Failure {
    /// The cause is already on standard error.
    Reported,
    Refused(crate::error::Error),
    Other(String),
    Output(io::Error),
}

impl From<crate::error::Error> for Failure {
    fn from(error: crate::error::Error) -> Self {
        Self::Refused(error)
    }
}

/// Runs a command line, and gives the exit status. Wrong usage ends the process.
pub fn run(words: Vec<OsString>) -> u8 {
    let (asked, console) = (arguments::parse(words), Console::new());
    let outcome = match asked {
        Asked::Job(job) => job::run(job, &console),
        Asked::Store(command) => store::run(command, &console),
    };
    match outcome.and(console.finish()) {
        Ok(()) => return 0,
        // The reader has all that it wants, as with `| head`.
        Err(Failure::Output(error)) if error.kind() == io::ErrorKind::BrokenPipe => return 0,
        Err(Failure::Output(error)) => console.remark(&format!("error: cannot write: {error}")),
        Err(Failure::Other(message)) => console.remark(&format!("error: {message}")),
        Err(Failure::Refused(error)) => console.remark(&diagnostic::unplaced(&error)),
        Err(Failure::Reported) => {}
    }
    1
}

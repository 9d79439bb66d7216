//! The `invar` command. `docs/command.md` is its manual.

mod arguments;
mod basis;
mod console;
mod diagnostic;
mod input;
mod ordered;
mod simplify;
mod store;
mod strict;

use std::io;
use std::process::ExitCode;

use clap::Parser;
use invar::unstable::Task;

use arguments::{Arguments, Command, ReadArguments, VaryArguments};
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
    let command = Arguments::parse().command;
    let console = Console::new();
    let outcome = match command {
        Command::Simplify(arguments) => simplify::run(arguments, Task::Simplify, false, &console),
        Command::Read(ReadArguments { input, names }) => {
            simplify::run(input, Task::Read, names, &console)
        }
        Command::Vary(VaryArguments { input, field }) => {
            let field = field.map(|text| input.shared.expression("--field", &text, true));
            simplify::run(input, Task::Vary(field.as_ref()), false, &console)
        }
        Command::Basis(arguments) => basis::run(arguments, &console),
        Command::Store(command) => store::run(command, &console),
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

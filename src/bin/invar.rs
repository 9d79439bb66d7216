//! The `invar` command. Its code is in the library, so that the Python package shares it.

fn main() -> std::process::ExitCode {
    invar::unstable::run_command_line(std::env::args_os().collect()).into()
}

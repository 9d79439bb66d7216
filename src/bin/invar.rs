//! The `invar` command. Its code is in the library, so that the Python package shares it.

/// It takes memory in huge pages, where the system's would fault on each small one. That saves a
/// fifth of a long run.
#[cfg(target_os = "linux")]
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    invar::unstable::run_command_line(std::env::args_os().collect()).into()
}

//! Builds the library against whichever WSTP there is.

use std::env::consts::{DLL_PREFIX, DLL_SUFFIX};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Result, ensure};
use wolfram_app_discovery::WolframApp;

pub enum Wstp {
    /// Wolfram's static library, which `wstp-sys` finds and links.
    Sdk,
    /// A shared library under the name of Wolfram's. Linking against it makes ours ask for that
    /// name, and the package loads the user's own copy first.
    StandIn(PathBuf),
}

impl Wstp {
    pub fn find(root: &Path, target: &Path) -> Result<Self> {
        let Err(undiscovered) = WolframApp::try_default() else { return Ok(Self::Sdk) };
        let folder = env::var_os("WSTP_COMPILER_ADDITIONS_DIRECTORY").map(PathBuf::from);
        if folder.is_some_and(|folder| !folder.ends_with("paclet/no-sdk")) {
            return Ok(Self::Sdk);
        }
        ensure!(
            cfg!(target_os = "linux"),
            "Mathematica was not found ({undiscovered}); set WSTP_COMPILER_ADDITIONS_DIRECTORY to \
             SystemFiles/Links/WSTP/DeveloperKit/<system>/CompilerAdditions in its folder"
        );
        eprintln!(
            "No Wolfram software was found. The library will use the WSTP of the kernel that loads it."
        );
        let folder = target.join("wstp");
        fs::create_dir_all(&folder)?;
        let stand_in = folder.join("libWSTP64i4.so");
        run(Command::new("cc")
            .args(["-O2", "-shared", "-fPIC", "-fno-semantic-interposition"])
            .args(["-Wl,-soname,libWSTP64i4.so", "-o"])
            .args([&stand_in, &root.join("tests/wolfram/wstp.c")]))?;
        Ok(Self::StandIn(stand_in))
    }
}

/// The library's name on this system, as `Kernel/Library.wl` looks for it.
pub fn file_name() -> String {
    format!("{DLL_PREFIX}invar{DLL_SUFFIX}")
}

pub fn build(root: &Path, target: &Path, profile: &str, wstp: &Wstp) -> Result<PathBuf> {
    let mut cargo = Command::new(env::var_os("CARGO").unwrap_or("cargo".into()));
    cargo.current_dir(root).args(["rustc", "--package", "invar", "--lib", "--locked"]);
    cargo.args(["--crate-type", "cdylib", "--no-default-features", "--features", "wstp"]);
    cargo.args(["--profile", profile]).arg("--target-dir").arg(target);
    // A profile that aborts on a panic would take the kernel down.
    cargo.arg("--config").arg(format!("profile.{profile}.panic='unwind'"));
    if let Wstp::StandIn(stand_in) = wstp {
        cargo.args(["--", "-C"]).arg(format!("link-arg={}", stand_in.display()));
    }
    run(&mut cargo)?;
    Ok(target.join(if profile == "dev" { "debug" } else { profile }).join(file_name()))
}

fn run(command: &mut Command) -> Result<()> {
    let program = command.get_program().display().to_string();
    let status = command.status().with_context(|| format!("cannot run {program}"))?;
    ensure!(status.success(), "{program} failed");
    Ok(())
}

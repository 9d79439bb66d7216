//! The tools that build for all five systems on Linux, with nothing from Wolfram or Apple.
//!
//! Zig links for an old glibc, and brings the one stub of macOS's that is needed. MinGW links for
//! Windows, whose standard library is compiled from source. That takes an unstable flag, so the
//! compiler is pinned.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Result, ensure};

use crate::compile::{Product, run};
use crate::system::{Os, SYSTEMS, System};

const RUST: &str = "1.94.0";
const FROM_PYPI: [&str; 3] = ["ziglang==0.13.0.post1", "cargo-zigbuild==0.24.1", "maturin==1.16.0"];
const GLIBC: &str = "2.17";
const MACOS: &str = "11.0";

/// What the user must install: a command that shows it is there, and where to get it.
const NEEDED: [(&[&str], &str); 3] = [
    (&["micromamba", "--version"], "micromamba (see mamba.readthedocs.io)"),
    (&["python3", "-c", "import ensurepip"], "Python 3 with venv (Debian: python3-venv)"),
    (&["x86_64-w64-mingw32-gcc", "--version"], "MinGW-w64 (Debian: gcc-mingw-w64-x86-64-win32)"),
];

pub struct Toolchain {
    folder: PathBuf,
}

impl Toolchain {
    /// Installs the tools in `folder`, unless they are there.
    pub fn set_up(folder: PathBuf) -> Result<Self> {
        ensure!(cfg!(target_os = "linux"), "a build for all systems runs on Linux only");
        let works = |words: &[&str]| {
            let output = Command::new(words[0]).args(&words[1..]).output();
            output.is_ok_and(|output| output.status.success())
        };
        let missing = NEEDED.iter().filter(|(check, _)| !works(check)).map(|(_, name)| *name);
        let missing = missing.collect::<Vec<_>>().join("\n  ");
        ensure!(
            missing.is_empty(),
            "a build for all systems needs these, which were not found:\n  {missing}"
        );

        let tools = Self { folder };
        let (stamp, versions) = (tools.folder.join("versions"), format!("{RUST} {FROM_PYPI:?}"));
        if fs::read_to_string(&stamp).ok().as_ref() != Some(&versions) {
            eprintln!("Installing Rust {RUST} and Zig, about 3 GB, in {}", tools.folder.display());
            tools.install()?;
            fs::write(stamp, versions)?;
        }
        Ok(tools)
    }

    fn install(&self) -> Result<()> {
        let libraries = SYSTEMS.iter().filter(|system| system.os != Os::Windows);
        run(Command::new("micromamba")
            .args(["create", "--yes", "--quiet", "--channel", "conda-forge", "--prefix"])
            .arg(self.folder.join("rust"))
            .args([format!("rust={RUST}"), format!("rust-src={RUST}")])
            .args(libraries.map(|system| format!("rust-std-{}={RUST}", system.triple))))?;

        let zig = self.folder.join("zig");
        run(Command::new("python3").args(["-m", "venv", "--clear"]).arg(&zig))?;
        run(Command::new(zig.join("bin/pip"))
            .args(["install", "--quiet", "--disable-pip-version-check"])
            .args(FROM_PYPI))?;

        let python = fs::read_dir(zig.join("lib"))?.next().context("the venv is empty")??.path();
        let stub = python.join("site-packages/ziglang/lib/libc/darwin/libSystem.tbd");
        fs::create_dir_all(self.stubs())?;
        for name in ["System", "c", "m", "iconv"] {
            fs::copy(&stub, self.stubs().join(format!("lib{name}.tbd")))?;
        }
        Ok(())
    }

    pub fn target(&self) -> PathBuf {
        self.folder.join("target")
    }

    /// macOS's system libraries, as far as a linker needs them.
    fn stubs(&self) -> PathBuf {
        self.folder.join("stubs")
    }

    /// One of the programs, with the pinned compiler first in its path.
    pub fn command(&self, program: &str) -> Result<Command> {
        let (rust, zig) = (self.folder.join("rust/bin"), self.folder.join("zig/bin"));
        let mut command = Command::new(if program == "cargo" { &rust } else { &zig }.join(program));
        let path = env::var_os("PATH").unwrap_or_default();
        let first = [rust.clone(), zig];
        command.env("PATH", env::join_paths(first.into_iter().chain(env::split_paths(&path)))?);
        command.env("CARGO", rust.join("cargo")).env("RUSTC", rust.join("rustc"));
        // The outer cargo points this at the libraries of its own compiler.
        command.env_remove("LD_LIBRARY_PATH");
        Ok(command)
    }

    fn command_for(&self, program: &str, system: &System) -> Result<Command> {
        let mut command = self.command(program)?;
        match system.os {
            Os::Linux => &mut command,
            Os::Mac => command.env("MACOSX_DEPLOYMENT_TARGET", MACOS),
            Os::Windows => command
                .env("RUSTC_BOOTSTRAP", "1")
                .env("CARGO_UNSTABLE_BUILD_STD", "std,panic_unwind"),
        };
        Ok(command)
    }

    /// `cargo rustc` for a system.
    pub fn cargo_rustc(&self, system: &System) -> Result<Command> {
        let program = if system.os == Os::Windows { "cargo" } else { "cargo-zigbuild" };
        let mut cargo = self.command_for(program, system)?;
        cargo.args(["rustc", "--target"]);
        match system.os {
            Os::Linux => cargo.arg(format!("{}.{GLIBC}", system.triple)),
            Os::Mac | Os::Windows => cargo.arg(system.triple),
        };
        Ok(cargo)
    }

    /// `maturin build` for a system.
    pub fn maturin_build(&self, system: &System) -> Result<Command> {
        let mut maturin = self.command_for("maturin", system)?;
        maturin.args(["build", "--locked", "--strip", "--target", system.triple]);
        match system.os {
            // This is the name of GLIBC among wheels.
            Os::Linux => maturin.args(["--zig", "--compatibility", "manylinux2014"]),
            Os::Mac => maturin.arg("--zig"),
            Os::Windows => &mut maturin,
        };
        Ok(maturin)
    }

    pub fn linker_flags(&self, system: &System, product: Product) -> Vec<OsString> {
        if system.os != Os::Mac {
            return vec!["-Cstrip=symbols".into()];
        }
        // The linker strips, since editing the file afterwards would break its signature.
        let mut flags = vec!["-Clinker=rust-lld", "-Cstrip=none", "-Clink-arg=-x", "-Clink-arg=-S"];
        if product == Product::Library {
            flags.extend(["-Clink-arg=-install_name", "-Clink-arg=@rpath/libinvar.dylib"]);
        }
        let stubs = self.stubs();
        flags.iter().map(Path::new).chain([Path::new("-L"), &stubs]).map(OsString::from).collect()
    }
}

//! Compiles the library, the command and the Python package.

use std::env;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};

use crate::cross::Toolchain;
use crate::system::{SYSTEMS, System};

#[derive(Clone, Copy, PartialEq)]
pub enum Product {
    Library,
    Command,
}

pub struct Build<'a> {
    pub root: &'a Path,
    pub target: &'a Path,
    pub profile: &'a str,
}

impl Build<'_> {
    /// Compiles the library with the user's own toolchain.
    pub fn native(&self, system: &System) -> Result<PathBuf> {
        let mut cargo = Command::new(env::var_os("CARGO").unwrap_or("cargo".into()));
        self.add_arguments(cargo.arg("rustc"), Product::Library, self.target);
        run(&mut cargo)?;
        Ok(self.target.join(self.profile_folder()).join(system.library()))
    }

    pub fn cross(&self, tools: &Toolchain, system: &System, product: Product) -> Result<PathBuf> {
        let (mut cargo, target) = (tools.cargo_rustc(system)?, tools.target());
        self.add_arguments(&mut cargo, product, &target);
        // One unit shares more code, and five libraries must fit one small archive.
        cargo.args((product == Product::Library).then_some("-Ccodegen-units=1"));
        run(cargo.args(tools.linker_flags(system, product)))?;
        let file = if product == Product::Library { system.library() } else { system.command() };
        Ok(target.join(system.triple).join(self.profile_folder()).join(file))
    }

    /// Writes the source distribution, and a wheel for each system.
    pub fn wheels(&self, tools: &Toolchain, out: &Path) -> Result<()> {
        let out = std::path::absolute(out)?;
        run(tools.command("maturin")?.current_dir(self.root).args(["sdist", "--out"]).arg(&out))?;
        for system in &SYSTEMS {
            eprintln!("Building the wheel for {}", system.id);
            let mut maturin = tools.maturin_build(system)?;
            maturin.current_dir(self.root).args(["--profile", self.profile]);
            run(maturin.arg("--target-dir").arg(tools.target()).arg("--out").arg(&out))?;
        }
        Ok(())
    }

    /// Adds the arguments of `cargo rustc`. Those that follow go to the compiler.
    fn add_arguments(&self, cargo: &mut Command, product: Product, target: &Path) {
        let profile = self.profile;
        cargo.current_dir(self.root).args(["--package", "invar", "--locked", "--profile", profile]);
        cargo.arg("--target-dir").arg(target);
        // A profile that aborts on a panic would take the kernel down.
        cargo.arg("--config").arg(format!("profile.{profile}.panic='unwind'"));
        match product {
            Product::Library => cargo
                .args(["--lib", "--crate-type", "cdylib", "--no-default-features"])
                .args(["--features", "wstp", "--", "--cfg", "separate_store"]),
            Product::Command => cargo.args(["--bin", "invar", "--"]),
        };
    }

    fn profile_folder(&self) -> &str {
        if self.profile == "dev" { "debug" } else { self.profile }
    }
}

/// Runs a program with its output on stderr, since stdout is for the names of the archives.
pub fn run(command: &mut Command) -> Result<()> {
    let program = command.get_program().display().to_string();
    let status = command.stdout(Stdio::from(std::io::stderr())).status();
    ensure!(status.with_context(|| format!("cannot run {program}"))?.success(), "{program} failed");
    Ok(())
}

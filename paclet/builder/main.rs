//! `cargo paclet`: builds the library, checks that it loads, and packs the paclet.

mod archive;
mod check;
mod compile;
mod cross;
mod system;

use std::path::{Path, PathBuf};
use std::{env, fs};

use anyhow::{Context, Result, ensure};

use archive::Packer;
use compile::{Build, Product};
use cross::Toolchain;
use system::{SYSTEMS, System};

const HELP: &str = "\
Builds Invar-<version>.paclet, for PacletInstall. No Wolfram software is needed.

Usage: cargo paclet [OPTIONS]

Options:
  --all-systems    On Linux: build for Linux, Windows and macOS, and pack the command for each too
  --wheels         On Linux: build the Python package for all those systems, and nothing else
  --out FOLDER     Where the archives go [default: target/paclet]
  --profile NAME   The cargo profile [default: release]
  --library FILE   Check and pack this library, and build none";

fn main() -> Result<()> {
    let mut arguments = pico_args::Arguments::from_env();
    if arguments.contains(["-h", "--help"]) {
        println!("{HELP}");
        return Ok(());
    }
    let all_systems = arguments.contains("--all-systems");
    let wheels = arguments.contains("--wheels");
    let out: Option<PathBuf> = arguments.opt_value_from_str("--out")?;
    let profile = arguments.opt_value_from_str("--profile")?.unwrap_or(String::from("release"));
    let given: Option<PathBuf> = arguments.opt_value_from_str("--library")?;
    let unknown = arguments.finish();
    ensure!(unknown.is_empty(), "unexpected argument {:?}\n\n{HELP}", unknown[0]);
    ensure!(!wheels || !all_systems && given.is_none(), "--wheels builds no paclet");
    ensure!(!all_systems || given.is_none(), "--library cannot be used with --all-systems");

    let root = Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(2).context("no checkout")?;
    // This program is <target>/<profile>/examples/paclet.
    let target = env::current_exe()?.ancestors().nth(3).context("no target folder")?.to_owned();
    let build = Build { root, target: &target, profile: &profile };
    if wheels {
        let tools = Toolchain::set_up(target.join("cross"))?;
        return build.wheels(&tools, &out.unwrap_or(target.join("wheels")));
    }
    let packer =
        Packer { root, version: &version(root)?, out: &out.unwrap_or(target.join("paclet")) };

    let own = System::own()?;
    let (mut libraries, mut commands) = (Vec::new(), Vec::new());
    if all_systems {
        let tools = Toolchain::set_up(target.join("cross"))?;
        for system in &SYSTEMS {
            eprintln!("Building for {}", system.id);
            libraries.push((system, build.cross(&tools, system, Product::Library)?));
            commands.push((system, build.cross(&tools, system, Product::Command)?));
        }
    } else if let Some(library) = given {
        libraries.push((own, std::path::absolute(library)?));
    } else {
        libraries.push((own, build.native(own)?));
    }
    for (_, library) in libraries.iter().filter(|(system, _)| system.id == own.id) {
        check::loads(library).with_context(|| {
            format!("{} would not load, so nothing was packed", library.display())
        })?;
    }

    let paclet = packer.paclet(&libraries)?;
    println!("{}", paclet.display());
    for (system, command) in commands {
        println!("{}", packer.command(system, command)?.display());
    }
    eprintln!("Install it with PacletInstall[{paclet:?}, ForceVersionInstall -> True]");
    Ok(())
}

/// The version in `PacletInfo.wl`, which the package expects its library to have.
fn version(root: &Path) -> Result<String> {
    let quoted_after = |file: &str, key: &str| -> Result<String> {
        let text = fs::read_to_string(root.join(file)).with_context(|| file.to_owned())?;
        let value = text.lines().find_map(|line| line.trim().strip_prefix(key)?.split('"').nth(1));
        Ok(value.with_context(|| format!("{file} has no version"))?.into())
    };
    let paclet = quoted_after("paclet/PacletInfo.wl", "\"Version\" ->")?;
    let library = quoted_after("Cargo.toml", "version =")?;
    ensure!(paclet == library, "PacletInfo.wl has version {paclet}, but Cargo.toml has {library}");
    Ok(paclet)
}

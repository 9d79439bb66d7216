//! The five systems that the paclet runs on.

use std::env::consts::{ARCH, OS};

use anyhow::{Context, Result};

#[derive(Clone, Copy, PartialEq)]
pub enum Os {
    Linux,
    Windows,
    Mac,
}

pub struct System {
    /// Wolfram's `$SystemID`.
    pub id: &'static str,
    pub os: Os,
    /// The target for which a cross build compiles.
    pub triple: &'static str,
}

pub const SYSTEMS: [System; 5] = [
    System { id: "Linux-x86-64", os: Os::Linux, triple: "x86_64-unknown-linux-gnu" },
    System { id: "Linux-ARM64", os: Os::Linux, triple: "aarch64-unknown-linux-gnu" },
    System { id: "Windows-x86-64", os: Os::Windows, triple: "x86_64-pc-windows-gnu" },
    System { id: "MacOSX-x86-64", os: Os::Mac, triple: "x86_64-apple-darwin" },
    System { id: "MacOSX-ARM64", os: Os::Mac, triple: "aarch64-apple-darwin" },
];

impl System {
    pub fn own() -> Result<&'static Self> {
        let os = match OS {
            "linux" => Some(Os::Linux),
            "windows" => Some(Os::Windows),
            "macos" => Some(Os::Mac),
            _ => None,
        };
        let own = SYSTEMS.iter().find(|it| Some(it.os) == os && it.triple.starts_with(ARCH));
        own.with_context(|| format!("the paclet does not run on {OS} with {ARCH}"))
    }

    /// The library's name, as `Kernel/Library.wl` looks for it.
    pub fn library(&self) -> &'static str {
        match self.os {
            Os::Linux => "libinvar.so",
            Os::Windows => "invar.dll",
            Os::Mac => "libinvar.dylib",
        }
    }

    pub fn command(&self) -> &'static str {
        if self.os == Os::Windows { "invar.exe" } else { "invar" }
    }
}

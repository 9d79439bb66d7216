//! `invar store`

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::Subcommand;

use super::console::Console;
use super::{Failure, input};
use crate::derive;

#[derive(Subcommand)]
pub enum StoreArguments {
    /// Derive every syzygy, and write the store that the next build of Invar embeds
    Build {
        /// Where to write it
        #[arg(long, value_name = "FILE", default_value = "data/invar.store")]
        out: PathBuf,
    },
    /// Derive the store again, compare, and check it by independent methods
    Verify {
        /// The store to check [default: the one in this program]
        file: Option<PathBuf>,
    },
}

pub fn run(command: StoreArguments, console: &Console) -> Result<(), Failure> {
    match command {
        StoreArguments::Build { out } => {
            let cannot_write =
                |error| Failure::Other(format!("cannot write {}: {error}", out.display()));
            // The derivation is long, so first learn whether its result has somewhere to go.
            check_writable(&out).map_err(cannot_write)?;
            let bytes = derive::build(console)?;
            replace(&out, &bytes).map_err(cannot_write)?;
            console.result(&format!("wrote {} bytes to {}", bytes.len(), out.display()))
        }
        StoreArguments::Verify { file } => {
            let bytes = file.as_deref().map(input::read_file).transpose()?;
            derive::verify(bytes.as_deref(), console)?
                .iter()
                .try_for_each(|line| console.result(line))
        }
    }
}

fn draft_of(path: &Path) -> PathBuf {
    path.with_extension(format!("draft-{}", std::process::id()))
}

fn check_writable(path: &Path) -> io::Result<()> {
    if path.exists() && !path.is_file() {
        return Err(io::Error::other("it is not a regular file"));
    }
    File::create_new(draft_of(path)).map(drop)?;
    fs::remove_file(draft_of(path))
}

/// Leaves either the old file or the whole of the new one.
fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let draft = draft_of(path);
    let written = File::create_new(&draft).and_then(|mut file| {
        file.write_all(bytes)?;
        file.sync_all()
    });
    written.and_then(|()| fs::rename(&draft, path)).inspect_err(|_| drop(fs::remove_file(&draft)))
}

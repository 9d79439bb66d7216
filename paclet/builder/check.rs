//! Loads a library as the kernel will.

use std::path::Path;

use anyhow::Result;
use libloading::Library;

const ENTRY_POINTS: [&str; 6] = [
    "WolframLibrary_getVersion",
    "WolframLibrary_initialize",
    "invar_open_store",
    "invar_open_wstp",
    "invar_call",
    "invar_call_wxf",
];

/// Fails unless every symbol that `library` needs is found and every entry point is there.
pub fn loads(library: &Path) -> Result<()> {
    let library = open(library)?;
    for name in ENTRY_POINTS {
        // SAFETY: the address is never used.
        unsafe { library.get::<*const ()>(name) }?;
    }
    Ok(())
}

/// Resolves all symbols at once, and lends none to a library that is opened later.
fn open(path: &Path) -> Result<Library> {
    #[cfg(unix)]
    {
        use libloading::os::unix::{Library, RTLD_LOCAL, RTLD_NOW};
        // SAFETY: loading runs the initialisers of a library that the user means to run anyway.
        Ok(unsafe { Library::open(Some(path), RTLD_NOW | RTLD_LOCAL) }?.into())
    }
    #[cfg(not(unix))]
    {
        // SAFETY: as above.
        Ok(unsafe { Library::new(path) }?)
    }
}

//! The bytes of `data/invar.store`.
//!
//! They are compiled in, except under `--cfg separate_store`, with which the paclet's libraries are
//! built so that they share one file.

#[cfg(feature = "wstp")]
use std::path::Path;

use crate::error::Result;

#[cfg(not(separate_store))]
pub fn bytes() -> Result<&'static [u8]> {
    /// An array, since each crate that used a slice would get its own copy of the bytes.
    static BYTES: [u8; include_bytes!("../../data/invar.store").len()] =
        *include_bytes!("../../data/invar.store");
    Ok(&BYTES)
}

/// A library with the store compiled in needs no file.
#[cfg(all(feature = "wstp", not(separate_store)))]
pub fn open(_file: &Path) -> Result<()> {
    Ok(())
}

#[cfg(separate_store)]
static BYTES: once_cell::sync::OnceCell<Vec<u8>> = once_cell::sync::OnceCell::new();

#[cfg(separate_store)]
pub fn bytes() -> Result<&'static [u8]> {
    BYTES.get().map(Vec::as_slice).ok_or_else(|| super::damaged("its file was not opened"))
}

/// Reads the store from `file`, which must be the one that the library was built with.
#[cfg(separate_store)]
pub fn open(file: &Path) -> Result<()> {
    use crate::error::{Error, ErrorKind};

    /// It ends with the checksum of the directory, which holds that of every section.
    const HEADER: [u8; 20] = *include_bytes!("../../data/invar.store").first_chunk().unwrap();

    let refusal = |cause: String| Error::new(ErrorKind::Store, cause);
    let read = || {
        let bytes = std::fs::read(file).map_err(|error| refusal(error.to_string()))?;
        super::format::read(&bytes)?;
        let is_ours = bytes.starts_with(&HEADER);
        is_ours.then_some(bytes).ok_or_else(|| refusal("it is of another release".into()))
    };
    BYTES.get_or_try_init(read).map(drop)
}

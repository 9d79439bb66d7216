//! The boundary: the functions that `Kernel/Library.wl` loads.
//!
//! A request arrives on a WSTP link where the installation's WSTP library was found, and otherwise
//! as WXF bytes. The two setting-up functions return the cause of a failure, or else "".
#![allow(unsafe_code)]

mod escape;
mod forward;
mod wstp;

use std::path::Path;

use ::wstp::Link;
use wolfram_library_link::{self as library_link, NumericArray, export};

use super::{answer, reply, wxf};
use crate::store::shipped;

/// The version of LibraryLink whose layout the bindings have.
#[unsafe(no_mangle)]
extern "C" fn WolframLibrary_getVersion() -> library_link::sys::mint {
    library_link::sys::WolframLibraryVersion.into()
}

/// The kernel loads only a library that has an initialiser.
#[library_link::init]
fn initialize() {}

#[export]
fn invar_open_store(file: String) -> String {
    shipped::open(Path::new(&file)).err().map(|error| error.to_string()).unwrap_or_default()
}

#[export]
fn invar_open_wstp(file: String) -> String {
    forward::open(Path::new(&file)).err().unwrap_or_default()
}

#[export(wstp)]
fn invar_call(link: &mut Link) {
    // After an abort nobody reads a reply, which would stay on the link and spoil the next call.
    if let Some(reply) = answer(link, library_link::aborted) {
        // If the link fails there is nobody to tell, and the kernel reports the missing reply.
        let _ = reply.iter().try_for_each(|token| wstp::put(link, token));
    }
}

#[export]
fn invar_call_wxf(request: &NumericArray<u8>) -> NumericArray<u8> {
    let reply = match wxf::WxfSource::new(request.as_slice()) {
        Ok(mut source) => answer(&mut source, library_link::aborted),
        Err(cause) => Some(reply::unread(&cause)),
    };
    // The function must return something after an abort too. The kernel drops it.
    let reply = reply.unwrap_or_else(|| reply::failure("internal", "the call was aborted".into()));
    NumericArray::from_slice(&wxf::to_bytes(&reply))
}

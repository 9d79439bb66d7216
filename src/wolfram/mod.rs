//! The library's side of the paclet: one request from `Kernel/Library.wl`, one reply.
//!
//! Only `link` touches Wolfram's C interfaces. The rest works on [`token::Token`]s, so that unit
//! tests and the fuzzer run it with nothing from Wolfram.

mod commands;
mod evaluation;
#[cfg(any(test, fuzzing))]
pub mod fuzz;
mod geometry;
mod glossary;
#[cfg(feature = "wstp")]
mod link;
mod meanings;
mod metrics;
mod names;
mod perturbation;
mod problem;
mod read;
mod reply;
mod request;
mod scope;
mod shield;
mod symmetry;
#[cfg(test)]
mod tests;
mod token;
mod typeset;
mod varied;
#[cfg(test)]
mod vocabulary_tests;
mod write;
mod wxf;
mod xtensor;

use crate::engine::guard;
use crate::error::ErrorKind;
use crate::limits::with_stack;
use request::Request;
use token::{Token, TokenSource};

/// Reads a whole request and builds the whole reply. `None` if the user aborted.
///
/// `source` and `aborted` are used on the calling thread only.
fn answer(source: &mut impl TokenSource, aborted: impl FnMut() -> bool) -> Option<Vec<Token>> {
    // A refused request drops what was read of it here, on the kernel's stack.
    let reply = match guard::caught(|| Ok(with_stack(|| Request::read(source)))) {
        Ok(Ok(request)) => guard::watched(move |monitor| Ok(reply::to(&request, monitor)), aborted),
        Ok(Err(error)) => Ok(reply::unread(&error)),
        Err(panic) => {
            source.abandon();
            Err(panic)
        }
    };
    match reply {
        Ok(reply) => Some(reply),
        Err(error) if error.kind() == ErrorKind::Aborted => None,
        Err(error) => Some(reply::failure("internal", error.to_string())),
    }
}

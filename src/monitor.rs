//! How long work reports its progress and learns that it should stop.

use crate::error::{Error, ErrorKind, Result};

/// Watches one call of the engine. Any thread may call it, often, so it must be cheap.
pub trait Monitor: Sync {
    fn aborted(&self) -> bool {
        false
    }

    /// Whether all the work that comes before this in the call is done.
    fn leads(&self) -> bool {
        true
    }

    /// `done` of the `total` steps of `task` are finished.
    fn progress(&self, _task: &str, _done: usize, _total: usize) {}
}

/// The monitor that shows nothing and never aborts.
pub struct Unwatched;

impl Monitor for Unwatched {}

impl dyn Monitor + '_ {
    pub(crate) fn check(&self) -> Result<()> {
        if self.aborted() { Err(aborted()) } else { Ok(()) }
    }
}

pub fn aborted() -> Error {
    Error::new(ErrorKind::Aborted, "the calculation was aborted")
}

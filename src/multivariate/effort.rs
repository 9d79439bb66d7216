//! The work that arithmetic may still do.

use std::cell::Cell;

use crate::error::{Error, Result, Stop};
use crate::limits::within_limits;
use crate::monitor::Monitor;

/// The steps that a term costs in a hash table or a heap, for each of its words. A step is one
/// product of machine integers added into an array, which takes about two nanoseconds.
pub const SPARSE_STEPS: usize = 12;

/// The monitor is asked once in this many steps.
const POLL: u64 = 1 << 16;

/// The memory of one polynomial.
const POLYNOMIAL_BYTES: usize = 96 << 20;

pub struct Effort<'a> {
    spent: Cell<u64>,
    most: Cell<u64>,
    pub monitor: &'a dyn Monitor,
}

pub(super) fn check_bytes(bytes: usize) -> Result<()> {
    if bytes <= POLYNOMIAL_BYTES {
        return Ok(());
    }
    let message = format!("a polynomial is past the limit of {} MiB", POLYNOMIAL_BYTES >> 20);
    Err(Error::stopped(Stop::FallBack, message))
}

impl<'a> Effort<'a> {
    pub fn new(steps: u64, monitor: &'a dyn Monitor) -> Self {
        Self { spent: Cell::new(0), most: Cell::new(steps), monitor }
    }

    pub fn spent(&self) -> u64 {
        self.spent.get()
    }

    pub fn spend(&self, steps: usize) -> Result<()> {
        let before = self.spent.get();
        let after = before.saturating_add(steps as u64);
        if after > self.most.get() {
            let message = format!("the arithmetic is past the limit of {} steps", self.most.get());
            return Err(Error::stopped(Stop::FallBack, message));
        }
        self.spent.set(after);
        if before / POLL == after / POLL { Ok(()) } else { self.monitor.check() }
    }

    /// What `work` gives, or `None` if it passes a limit or needs over `steps` steps.
    pub fn attempt<T>(&self, steps: u64, work: impl FnOnce() -> Result<T>) -> Result<Option<T>> {
        let most = self.most.replace(self.most.get().min(self.spent() + steps));
        let result = work();
        self.most.set(most);
        within_limits(result)
    }
}

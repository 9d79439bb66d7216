//! A fork copies each lock as it stands, but no thread that could release it. So no
//! [supervised](super::supervised) job may run at that moment.
//!
//! The host calls [`before`] ahead of each fork, and [`in_parent`] or [`in_child`] after it. Jobs and
//! forks each count themselves in and then look for the other kind, so one always sees the other.

use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::SeqCst;
use std::thread;
use std::time::Duration;

static JOBS: AtomicUsize = AtomicUsize::new(0);
static FORKS: AtomicUsize = AtomicUsize::new(0);

/// Holds off forks for as long as it lives.
pub(super) struct ForkGuard {
    /// How many jobs were running when it was taken.
    pub others: usize,
}

impl ForkGuard {
    /// `None` during a fork.
    pub fn take() -> Option<Self> {
        let guard = (!is_waiting()).then(|| Self { others: JOBS.fetch_add(1, SeqCst) });
        guard.filter(|_| !is_waiting())
    }
}

impl Drop for ForkGuard {
    fn drop(&mut self) {
        JOBS.fetch_sub(1, SeqCst);
    }
}

pub(super) fn is_waiting() -> bool {
    FORKS.load(SeqCst) > 0
}

/// Returns once every job has ended or given way.
pub fn before() {
    FORKS.fetch_add(1, SeqCst);
    while JOBS.load(SeqCst) > 0 {
        thread::sleep(Duration::from_micros(200));
    }
}

pub fn in_parent() {
    // The host may have been told of this module in the middle of a fork.
    let _ = FORKS.fetch_update(SeqCst, SeqCst, |count| count.checked_sub(1));
}

pub fn in_child() {
    JOBS.store(0, SeqCst);
    FORKS.store(0, SeqCst);
    super::pools::forget_idle();
}

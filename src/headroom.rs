//! Only the earliest unfinished term of a call may hold a very long expansion. So neither the
//! memory of a call nor the time to its first fault grows with the number of cores.

use std::cell::Cell;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Duration;

use crate::error::Result;
use crate::monitor::Monitor;

/// Room is lent for this many steps at a time. The first such block is free.
const BLOCK: usize = 20_000;

/// The blocks that are left for all threads that do not lead, about 100 MB at first.
static SPARE: AtomicUsize = AtomicUsize::new(200);

/// A thread waits for room this often and this long, and then goes on. The thread that leads may
/// be waiting for it.
const WAITS: (usize, Duration) = (10_000, Duration::from_millis(1));

#[derive(Default)]
pub struct Headroom {
    /// Those past the last full block.
    steps: Cell<usize>,
    borrowed: Cell<usize>,
    waits: Cell<usize>,
}

impl Headroom {
    /// Makes room for more steps of expansion.
    pub fn claim(&self, steps: usize, monitor: &dyn Monitor) -> Result<()> {
        self.steps.set(self.steps.get() + steps);
        while self.steps.get() >= BLOCK {
            let blocks = self.steps.get() / BLOCK;
            if monitor.leads() || self.waits.get() == WAITS.0 || self.borrow(blocks) {
                self.steps.set(self.steps.get() % BLOCK);
            } else {
                self.waits.set(self.waits.get() + 1);
                std::thread::sleep(WAITS.1);
                monitor.check()?;
            }
        }
        Ok(())
    }

    fn borrow(&self, blocks: usize) -> bool {
        let taken = SPARE.fetch_update(Relaxed, Relaxed, |spare| spare.checked_sub(blocks));
        taken.map(|_| self.borrowed.set(self.borrowed.get() + blocks)).is_ok()
    }

    pub fn release(&self) {
        self.steps.set(0);
        self.waits.set(0);
        if self.borrowed.get() > 0 {
            SPARE.fetch_add(self.borrowed.take(), Relaxed);
        }
    }
}

impl Drop for Headroom {
    fn drop(&mut self) {
        self.release();
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::monitor::Unwatched;

    /// Never leads, and aborts rather than wait.
    struct Behind;

    impl Monitor for Behind {
        fn aborted(&self) -> bool {
            true
        }

        fn leads(&self) -> bool {
            false
        }
    }

    #[test]
    fn only_the_leader_has_room_once_the_spare_is_lent() {
        let (first, second) = (Headroom::default(), Headroom::default());
        assert!(first.claim(101 * BLOCK, &Behind).is_ok());
        assert!(second.claim(100 * BLOCK, &Behind).is_err());
        assert!(Headroom::default().claim(1_000 * BLOCK, &Unwatched).is_ok());
        drop(first);
        assert!(second.claim(1, &Behind).is_ok());
    }
}

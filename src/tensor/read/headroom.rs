//! One thread at a time may hold a very long expansion, so that the memory of a call does not grow
//! with the number of cores.

use std::cell::{Cell, RefCell};
use std::sync::{Mutex, MutexGuard, TryLockError};
use std::time::Duration;

use crate::error::Result;
use crate::monitor::Monitor;

/// Any thread may make this many terms, about 30 MB.
const SHARE: usize = 100_000;

/// A thread waits for its turn this often and this long. It then goes on, since the thread that has
/// the turn may be waiting for it.
const WAITS: (usize, Duration) = (1_000, Duration::from_millis(10));

static TURN: Mutex<()> = Mutex::new(());

thread_local! {
    static HAS_TURN: Cell<bool> = const { Cell::new(false) };
}

#[derive(Default)]
pub struct Headroom {
    terms: Cell<usize>,
    turn: RefCell<Option<MutexGuard<'static, ()>>>,
}

impl Headroom {
    /// Makes room for one more term.
    pub fn claim(&self, monitor: &dyn Monitor) -> Result<()> {
        if self.terms.replace(self.terms.get() + 1) != SHARE || HAS_TURN.get() {
            return Ok(());
        }
        for _ in 0..WAITS.0 {
            let turn = match TURN.try_lock() {
                Ok(turn) => turn,
                Err(TryLockError::Poisoned(turn)) => turn.into_inner(),
                Err(TryLockError::WouldBlock) => {
                    std::thread::sleep(WAITS.1);
                    monitor.check()?;
                    continue;
                }
            };
            self.turn.replace(Some(turn));
            HAS_TURN.set(true);
            break;
        }
        Ok(())
    }

    /// The terms so far have been dropped.
    pub fn release(&self) {
        self.terms.set(0);
        if self.turn.take().is_some() {
            HAS_TURN.set(false);
        }
    }
}

impl Drop for Headroom {
    fn drop(&mut self) {
        self.release();
    }
}

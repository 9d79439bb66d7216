//! Waiting for another thread, where waking from sleep would take longer than a short call does.
//!
//! A thread that spins sees a message within a microsecond, and one that sleeps after some 50. But on a
//! busy machine a spinning thread holds the very core that the sender needs, and yielding that costs
//! milliseconds. So it spins for long only once the sender is seen to be at work. And after spinning in
//! vain it sleeps through its next 2 waits, then through 4, and so on.

use std::cell::Cell;
use std::hint;
use std::sync::mpsc::Receiver;
use std::time::{Duration, Instant};

const SPIN: Duration = Duration::from_micros(300);
/// Beside a longer job, waking is a cost of under 2%.
const SPIN_BESIDE_WORK: Duration = Duration::from_millis(3);
const MOST_SKIPPED: u32 = 256;

thread_local! {
    /// How many waits are still to be skipped, and how many were the last time.
    static SKIPPED: Cell<(u32, u32)> = const { Cell::new((0, 1)) };
}

/// The next message, if it is worth spinning for and comes soon.
pub fn soon<T>(receiver: &Receiver<T>, is_sender_at_work: impl Fn() -> bool) -> Option<T> {
    let (left, last) = SKIPPED.get();
    if left > 0 {
        SKIPPED.set((left - 1, last));
        return None;
    }
    let started = Instant::now();
    while started.elapsed() < if is_sender_at_work() { SPIN_BESIDE_WORK } else { SPIN } {
        if let Ok(message) = receiver.try_recv() {
            SKIPPED.set((0, last.div_ceil(2)));
            return Some(message);
        }
        hint::spin_loop();
    }
    let next = MOST_SKIPPED.min(2 * last);
    SKIPPED.set((next, next));
    None
}

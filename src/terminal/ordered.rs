//! Working on many items at once, and taking the results in order.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc;
use std::thread;

use crate::monitor::Monitor;

/// Watches the work on one item, which leads once all before it have been taken.
struct Queued<'a> {
    monitor: &'a dyn Monitor,
    number: usize,
    taken: &'a AtomicUsize,
}

impl Monitor for Queued<'_> {
    fn aborted(&self) -> bool {
        self.monitor.aborted()
    }

    fn leads(&self) -> bool {
        self.number <= self.taken.load(Ordering::Relaxed)
    }

    fn progress(&self, task: &str, done: usize, total: usize) {
        self.monitor.progress(task, done, total);
    }
}

/// Calls `work` on each item on all cores, and `take` on each result in order, until it fails.
///
/// These threads are not rayon's, where one that waits could start a later item and hold up its own.
pub fn for_each<T: Sync, R: Send, E>(
    items: &[T],
    monitor: &dyn Monitor,
    work: impl Fn(&T, &dyn Monitor) -> R + Sync,
    mut take: impl FnMut(&T, R) -> Result<(), E>,
) -> Result<(), E> {
    let (claimed, taken) = (&AtomicUsize::new(0), &AtomicUsize::new(0));
    thread::scope(|scope| {
        let (sender, receiver) = mpsc::channel();
        for _ in 0..rayon::current_num_threads().min(items.len()) {
            let (sender, work) = (sender.clone(), &work);
            scope.spawn(move || {
                loop {
                    let number = claimed.fetch_add(1, Ordering::Relaxed);
                    let queued = Queued { monitor, number, taken };
                    if items
                        .get(number)
                        .is_none_or(|item| sender.send((number, work(item, &queued))).is_err())
                    {
                        break;
                    }
                }
            });
        }
        drop(sender);
        let (mut waiting, mut next) = (BTreeMap::new(), 0);
        for (number, result) in receiver {
            waiting.insert(number, result);
            while let Some(result) = waiting.remove(&next) {
                take(&items[next], result)
                    .inspect_err(|_| taken.store(usize::MAX, Ordering::Relaxed))?;
                next += 1;
                taken.store(next, Ordering::Relaxed);
            }
        }
        Ok(())
    })
}

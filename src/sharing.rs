//! Shares numbered items of work among threads. The first fault is the one reported, whichever
//! thread met it, and work on later items stops, so a refusal costs the same on any number of cores.

use std::cell::Cell;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};

use itertools::Itertools;

use crate::error::Result;
use crate::monitor::Monitor;

/// The item of a thread that has none.
const NONE: usize = usize::MAX;

thread_local! {
    static IS_WORKING: Cell<bool> = const { Cell::new(false) };
}

/// One thread's claims to items. As a monitor, it also aborts work that lies past a fault.
pub struct Claims<'a> {
    monitor: &'a dyn Monitor,
    task: &'a str,
    count: usize,
    unclaimed: &'a AtomicUsize,
    first_fault: &'a AtomicUsize,
    current: &'a AtomicUsize,
    /// The current items of all threads.
    all: &'a [AtomicUsize],
}

impl Claims<'_> {
    /// The number of the next item to work on.
    pub fn next(&self) -> Option<usize> {
        // No later item leads while this one is being claimed.
        self.current.store(0, SeqCst);
        let number = self.unclaimed.fetch_add(1, SeqCst);
        self.current.store(number, SeqCst);
        self.monitor.progress(self.task, number.min(self.count), self.count);
        (number < self.first_fault.load(SeqCst)).then_some(number)
    }

    /// What `work` gives for each item that this thread claims, with its number.
    pub fn map<T>(&self, mut work: impl FnMut(usize) -> Result<T>) -> Result<Vec<(usize, T)>> {
        let numbered = |number| {
            (self as &dyn Monitor).check()?;
            Ok((number, work(number)?))
        };
        std::iter::from_fn(|| self.next()).map(numbered).collect()
    }
}

impl Monitor for Claims<'_> {
    fn aborted(&self) -> bool {
        self.current.load(SeqCst) > self.first_fault.load(SeqCst) || self.monitor.aborted()
    }

    fn leads(&self) -> bool {
        let own = self.current.load(SeqCst);
        self.all.iter().all(|other| other.load(SeqCst) >= own) && self.monitor.leads()
    }
}

/// Marks a thread as working until it is dropped, even by a panic.
struct Working<'a> {
    current: &'a AtomicUsize,
    was_working: bool,
}

impl<'a> Working<'a> {
    fn begin(current: &'a AtomicUsize) -> Self {
        current.store(0, SeqCst);
        Self { current, was_working: IS_WORKING.replace(true) }
    }
}

impl Drop for Working<'_> {
    fn drop(&mut self) {
        self.current.store(NONE, SeqCst);
        IS_WORKING.set(self.was_working);
    }
}

/// Runs `worker` on each thread, to claim the `count` items of `task`. One item starts no thread.
pub fn share<T: Send>(
    count: usize,
    task: &str,
    monitor: &dyn Monitor,
    worker: impl Fn(&Claims) -> Result<T> + Sync,
) -> Result<Vec<T>> {
    let (unclaimed, first_fault) = (&AtomicUsize::new(0), &AtomicUsize::new(count));
    let threads = if count > 1 { rayon::current_num_threads().min(count) } else { 1 };
    let (all, results) = (&(0..threads).map(|_| NONE.into()).collect_vec(), Mutex::new(Vec::new()));
    let run = &|current| {
        let claims = Claims { monitor, task, count, unclaimed, first_fault, current, all };
        let _working = Working::begin(current);
        let result = worker(&claims);
        let fault = if result.is_err() { current.load(SeqCst) } else { NONE };
        first_fault.fetch_min(fault, SeqCst);
        results.lock().expect("a push does not panic").push((fault, result));
    };
    match &all[..] {
        [only] => run(only),
        _ => rayon::in_place_scope(|scope| {
            for current in &all[1..] {
                // An item that waits to lead must not hold up an earlier one on its own thread.
                scope.spawn(move |_| {
                    if !IS_WORKING.get() {
                        run(current);
                    }
                });
            }
            run(&all[0]);
        }),
    }
    let mut results = results.into_inner().expect("a push does not panic");
    results.sort_by_key(|(fault, _)| *fault);
    results.into_iter().map(|(_, result)| result).collect()
}

/// Joins what [`Claims::map`] gave on each thread.
pub fn in_order<T>(shares: Vec<Vec<(usize, T)>>) -> Vec<T> {
    shares.into_iter().kmerge_by(|a, b| a.0 < b.0).map(|(_, value)| value).collect()
}

/// What `work` gives for each of the `items`.
pub fn each<T: Sync, U: Send>(
    items: &[T],
    task: &str,
    monitor: &dyn Monitor,
    work: impl Fn(&T) -> Result<U> + Sync,
) -> Result<Vec<U>> {
    share(items.len(), task, monitor, |claims| claims.map(|at| work(&items[at]))).map(in_order)
}

/// The same, but the first item goes alone, so that threads do not all prepare the same tables.
pub fn each_after_the_first<T: Sync, U: Send>(
    items: &[T],
    task: &str,
    monitor: &dyn Monitor,
    work: impl Fn(&T) -> Result<U> + Sync,
) -> Result<Vec<U>> {
    let Some((first, rest)) = items.split_first() else { return Ok(Vec::new()) };
    let mut values = vec![work(first)?];
    values.extend(each(rest, task, monitor, work)?);
    Ok(values)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::error::refusal;
    use crate::monitor::Unwatched;

    #[test]
    fn the_first_fault_is_reported_and_stops_the_later_items() {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(8).build().unwrap();
        let work = |claims: &Claims| {
            claims.map(|at| match at {
                ..40 => Ok(()),
                40 | 42 => Err(refusal(format!("item {at}"))),
                // These would never end by themselves.
                _ => loop {
                    (claims as &dyn Monitor).check()?;
                },
            })
        };
        for _ in 0..20 {
            let error = pool.install(|| share(1_000, "", &Unwatched, work)).unwrap_err();
            assert_eq!(error.to_string(), "item 40");
        }
    }

    #[test]
    fn items_that_wait_to_lead_go_in_order_however_they_are_nested() {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(8).build().unwrap();
        let done = AtomicUsize::new(0);
        let inner = |outer: usize, claims: &Claims| {
            claims.map(|at| {
                while !claims.leads() {
                    std::thread::yield_now();
                }
                assert_eq!(done.fetch_add(1, SeqCst), 10 * outer + at);
                Ok(())
            })
        };
        let outer = |claims: &Claims| claims.map(|at| share(10, "", claims, |own| inner(at, own)));
        pool.install(|| share(30, "", &Unwatched, outer)).unwrap();
        assert_eq!(done.into_inner(), 300);
    }

    #[test]
    fn values_come_in_the_order_of_their_items() {
        let items = (0..5_000).collect_vec();
        assert_eq!(each_after_the_first(&items, "", &Unwatched, |&n| Ok(n)).unwrap(), items);
    }
}

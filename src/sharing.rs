//! Shares numbered items of work among threads. The first fault is the one reported, whichever
//! thread met it, and work on later items stops, so a refusal costs the same on any number of cores.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use itertools::Itertools;
use rayon::prelude::*;

use crate::error::Result;
use crate::monitor::Monitor;

/// One thread's claims to items. As a monitor, it also aborts work that lies past a fault.
pub struct Claims<'a> {
    monitor: &'a dyn Monitor,
    task: &'a str,
    count: usize,
    unclaimed: &'a AtomicUsize,
    first_fault: &'a AtomicUsize,
    current: AtomicUsize,
}

impl Claims<'_> {
    /// The number of the next item to work on.
    pub fn next(&self) -> Option<usize> {
        let number = self.unclaimed.fetch_add(1, Relaxed);
        self.current.store(number, Relaxed);
        self.monitor.progress(self.task, number.min(self.count), self.count);
        (number < self.first_fault.load(Relaxed)).then_some(number)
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
        self.current.load(Relaxed) > self.first_fault.load(Relaxed) || self.monitor.aborted()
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
    let run = |_| {
        let claims = Claims { monitor, task, count, unclaimed, first_fault, current: 0.into() };
        let result = worker(&claims);
        let fault = if result.is_err() { claims.current.into_inner() } else { usize::MAX };
        first_fault.fetch_min(fault, Relaxed);
        (fault, result)
    };
    let mut results: Vec<_> = match count {
        ..=1 => vec![run(0)],
        _ => (0..rayon::current_num_threads().min(count)).into_par_iter().map(run).collect(),
    };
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
    fn values_come_in_the_order_of_their_items() {
        let items = (0..5_000).collect_vec();
        assert_eq!(each_after_the_first(&items, "", &Unwatched, |&n| Ok(n)).unwrap(), items);
    }
}

//! What stands between a caller and the engine: a panic becomes an error, an abort stops the work,
//! and a forked process gets threads of its own.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;
use std::{process, thread};

use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::error::{Error, ErrorKind, Result};
use crate::monitor::{Monitor, aborted};

const POLL_INTERVAL: Duration = Duration::from_millis(20);
pub const STACK_BYTES: usize = 16 << 20;

/// Runs `work` on this thread, and turns a panic into an error.
pub fn caught<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic| Err(fault(cause_of(&*panic))))
}

fn cause_of(panic: &(dyn Any + Send)) -> &str {
    let text = panic.downcast_ref::<String>().map(String::as_str);
    text.or_else(|| panic.downcast_ref::<&str>().copied()).unwrap_or("a panic")
}

fn fault(cause: &str) -> Error {
    Error::new(ErrorKind::Internal, cause)
        .with_help("a fault in Invar lost this expression; please report it")
}

/// As [`caught`], for work that may use rayon's pool.
///
/// A fork copies no thread, so the pool of the process that came first is dead in any other.
pub fn guarded<T: Send>(work: impl FnOnce() -> Result<T> + Send) -> Result<T> {
    static FIRST: AtomicU32 = AtomicU32::new(0);
    let own = process::id();
    let first = FIRST.compare_exchange(0, own, Ordering::Relaxed, Ordering::Relaxed).err();
    if first.is_none_or(|first| first == own) || rayon::current_thread_index().is_some() {
        return caught(work);
    }
    in_own_pool(|pool| pool.install(|| caught(work)))
}

/// Runs `job` on other threads, and asks `should_stop` on this one until it is done.
///
/// Every thread has ended on return, so the caller may unload the library or fork at any time.
pub fn watched<T: Send>(
    job: impl FnOnce(&dyn Monitor) -> Result<T> + Send,
    mut should_stop: impl FnMut() -> bool,
) -> Result<T> {
    let flag = &AbortFlag(AtomicBool::new(false));
    let (sender, receiver) = mpsc::channel();
    in_own_pool(|pool| {
        pool.in_place_scope(|scope| {
            scope.spawn(move |_| drop(sender.send(caught(|| job(flag)))));
            loop {
                match receiver.recv_timeout(POLL_INTERVAL) {
                    Ok(result) => return result,
                    Err(RecvTimeoutError::Timeout) if !should_stop() => {}
                    Err(_) => {
                        flag.0.store(true, Ordering::Relaxed);
                        return Err(aborted());
                    }
                }
            }
        })
    })
}

struct AbortFlag(AtomicBool);

impl Monitor for AbortFlag {
    fn aborted(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

fn in_own_pool<T>(work: impl FnOnce(&ThreadPool) -> Result<T>) -> Result<T> {
    let mut threads = Vec::new();
    let pool = ThreadPoolBuilder::new()
        .spawn_handler(|worker| {
            threads.push(thread::Builder::new().stack_size(STACK_BYTES).spawn(|| worker.run())?);
            Ok(())
        })
        .build();
    // The pool is dropped here, which tells its threads to end.
    let result = match pool {
        Ok(pool) => work(&pool),
        Err(error) => Err(fault(&format!("no thread could be started: {error}"))),
    };
    for thread in threads {
        // A panic of the job was caught, and rayon's own code has none to pass on.
        let _ = thread.join();
    }
    result
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_in_any_thread_becomes_an_error() {
        let job = || Ok(rayon::join(|| (), || panic!("planted {}", 1)).0);
        for error in [guarded(job).unwrap_err(), watched(|_| job(), || false).unwrap_err()] {
            assert_eq!(error.kind(), ErrorKind::Internal);
            assert!(error.to_string().ends_with("planted 1"));
        }
    }

    #[test]
    fn an_abort_is_seen_on_the_calling_thread_and_stops_the_job() {
        let caller = thread::current().id();
        let job = |monitor: &dyn Monitor| {
            assert_ne!(thread::current().id(), caller);
            while !monitor.aborted() {
                thread::sleep(Duration::from_millis(1));
            }
            Ok(())
        };
        let stopped = watched(job, || thread::current().id() == caller).unwrap_err();
        assert_eq!(stopped.kind(), ErrorKind::Aborted);
        assert_eq!(watched(|_| Ok(7), || false).unwrap(), 7);
    }
}

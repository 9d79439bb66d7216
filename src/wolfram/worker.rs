//! Runs a job away from the kernel's thread, which stays free to watch for an abort.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::monitor::Monitor;

const POLL_INTERVAL: Duration = Duration::from_millis(20);
pub const STACK_BYTES: usize = 16 << 20;

#[derive(Debug, PartialEq)]
pub enum Stopped {
    Aborted,
    /// The job panicked, or no thread could be started.
    Failed(String),
}

impl Stopped {
    pub fn by_panic(panic: &(dyn Any + Send)) -> Self {
        let text = panic.downcast_ref::<String>().map(String::as_str);
        let text = text.or_else(|| panic.downcast_ref::<&str>().copied());
        Self::Failed(text.unwrap_or("a panic").into())
    }
}

struct AbortFlag(AtomicBool);

impl Monitor for AbortFlag {
    fn aborted(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// Runs `job` in a pool of its own, calling `aborted` on this thread until it is done.
///
/// Every thread has ended on return, so the kernel may unload the library or fork at any time.
pub fn run<T: Send>(
    job: impl FnOnce(&dyn Monitor) -> T + Send,
    aborted: impl FnMut() -> bool,
) -> Result<T, Stopped> {
    let mut threads = Vec::new();
    let pool = ThreadPoolBuilder::new()
        .spawn_handler(|worker| {
            threads.push(thread::Builder::new().stack_size(STACK_BYTES).spawn(|| worker.run())?);
            Ok(())
        })
        .build();
    // The pool is dropped here, which tells its threads to end.
    let result = match pool {
        Ok(pool) => watch(&pool, job, aborted),
        Err(error) => Err(Stopped::Failed(format!("no thread could be started: {error}"))),
    };
    for thread in threads {
        // A panic of the job was caught, and rayon's own code has none to pass on.
        let _ = thread.join();
    }
    result
}

fn watch<T: Send>(
    pool: &ThreadPool,
    job: impl FnOnce(&dyn Monitor) -> T + Send,
    mut aborted: impl FnMut() -> bool,
) -> Result<T, Stopped> {
    let flag = &AbortFlag(AtomicBool::new(false));
    let (sender, receiver) = mpsc::channel();
    pool.in_place_scope(|scope| {
        scope.spawn(move |_| drop(sender.send(catch_unwind(AssertUnwindSafe(|| job(flag))))));
        loop {
            match receiver.recv_timeout(POLL_INTERVAL) {
                Ok(result) => return result.map_err(|panic| Stopped::by_panic(&*panic)),
                Err(RecvTimeoutError::Timeout) if !aborted() => {}
                Err(_) => {
                    flag.0.store(true, Ordering::Relaxed);
                    return Err(Stopped::Aborted);
                }
            }
        }
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_in_any_thread_of_the_pool_becomes_a_failure() {
        let job = |_: &dyn Monitor| rayon::join(|| (), || panic!("planted {}", 1));
        assert_eq!(run(job, || false).err(), Some(Stopped::Failed("planted 1".into())));
    }

    #[test]
    fn an_abort_is_seen_on_the_calling_thread_and_stops_the_job() {
        let caller = thread::current().id();
        let job = |monitor: &dyn Monitor| {
            assert_ne!(thread::current().id(), caller);
            while !monitor.aborted() {
                thread::sleep(Duration::from_millis(1));
            }
        };
        assert_eq!(run(job, || thread::current().id() == caller), Err(Stopped::Aborted));
        assert_eq!(run(|_| 7, || false), Ok(7));
    }
}

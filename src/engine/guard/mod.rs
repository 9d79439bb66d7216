//! What stands between a caller and the engine: a panic becomes an error, an abort stops the work,
//! and a forked process gets threads of its own.

pub mod fork;
mod handover;
mod pools;

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};
use std::{process, thread};

use self::fork::ForkGuard;
use self::pools::{LentPool, in_own_pool};
use crate::error::{Error, ErrorKind, Result};
use crate::monitor::{Monitor, aborted};

const POLL_INTERVAL: Duration = Duration::from_millis(20);

/// After giving way to a fork, work waits this long, since forks come in runs.
const AFTER_FORK: Duration = Duration::from_millis(100);

/// Work gives way to this many forks. Later ones wait for it, so that it does end.
const MOST_RESTARTS: usize = 3;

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
    let signals = &Signals::default();
    let (sender, receiver) = mpsc::channel();
    in_own_pool(|pool| {
        pool.in_place_scope(|scope| {
            scope.spawn(move |_| drop(sender.send(caught(|| job(signals)))));
            signals.wait(&receiver, |_| should_stop())?
        })
    })
}

/// As [`watched`], for a host that makes many short calls, from any thread, and is never unloaded.
///
/// The threads are kept for the next call. An abort returns at once, and the job ends on its own. The
/// job starts again if it had to give way to a [fork].
pub fn supervised<T: Send + 'static>(
    job: impl Fn(&dyn Monitor) -> Result<T> + Send + Sync + 'static,
    mut should_stop: impl FnMut(Option<StepCount>) -> bool,
) -> Result<T> {
    let job = Arc::new(job);
    let (mut restarts, mut resumes) = (0, None);
    loop {
        let is_resting = resumes.is_some_and(|time| Instant::now() < time);
        let Some(guard) = (!is_resting).then(ForkGuard::take).flatten() else {
            thread::sleep(POLL_INTERVAL);
            if should_stop(None) {
                return Err(aborted());
            }
            continue;
        };
        let signals =
            Arc::new(Signals { gives_way: restarts < MOST_RESTARTS, ..Signals::default() });
        let (sender, receiver) = mpsc::channel();
        let (job, own) = (job.clone(), signals.clone());
        LentPool::take(&guard)?.spawn(move |pool| {
            own.has_started.store(true, Ordering::Relaxed);
            let result = caught(|| job(&*own));
            drop(pool);
            drop(sender.send(result));
            drop((sender, guard));
        });
        let result = signals.wait(&receiver, &mut should_stop)?;
        if !signals.is_stopped.load(Ordering::Relaxed) {
            return result;
        }
        (restarts, resumes) = (restarts + 1, Some(Instant::now() + AFTER_FORK));
    }
}

/// The last that a job reported: `done` of the `total` steps of `task` are finished.
#[derive(Clone, Default)]
pub struct StepCount {
    pub task: String,
    pub done: usize,
    pub total: usize,
}

/// What a job and the thread that waits for it tell each other.
#[derive(Default)]
struct Signals {
    has_started: AtomicBool,
    is_stopped: AtomicBool,
    /// Whether a fork stops the job.
    gives_way: bool,
    progress: Mutex<Option<StepCount>>,
}

impl Signals {
    /// What the job sends, unless `should_stop` says so first.
    fn wait<T>(
        &self,
        receiver: &Receiver<T>,
        mut should_stop: impl FnMut(Option<StepCount>) -> bool,
    ) -> Result<T> {
        if let Some(result) = handover::soon(receiver, || self.has_started.load(Ordering::Relaxed))
        {
            return Ok(result);
        }
        let progress = || self.progress.lock().unwrap_or_else(PoisonError::into_inner).clone();
        loop {
            match receiver.recv_timeout(POLL_INTERVAL) {
                Ok(result) => return Ok(result),
                Err(RecvTimeoutError::Timeout) if !should_stop(progress()) => {}
                Err(_) => {
                    self.is_stopped.store(true, Ordering::Relaxed);
                    return Err(aborted());
                }
            }
        }
    }
}

impl Monitor for Signals {
    fn aborted(&self) -> bool {
        if self.gives_way && fork::is_waiting() {
            self.is_stopped.store(true, Ordering::Relaxed);
        }
        self.is_stopped.load(Ordering::Relaxed)
    }

    fn progress(&self, task: &str, done: usize, total: usize) {
        if let Ok(mut last) = self.progress.try_lock() {
            let last = last.get_or_insert_default();
            task.clone_into(&mut last.task);
            (last.done, last.total) = (done, total);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_in_any_thread_becomes_an_error() {
        let job = || Ok(rayon::join(|| 0, || panic!("planted {}", 1)).0);
        let results =
            [guarded(job), watched(|_| job(), || false), supervised(move |_| job(), |_| false)];
        for error in results.map(Result::unwrap_err) {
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

    #[test]
    fn a_supervised_caller_sees_progress_and_need_not_wait_for_a_job_that_it_stops() {
        let (release, released) = mpsc::channel::<()>();
        let released = Mutex::new(released);
        let deaf = move |monitor: &dyn Monitor| {
            while released.lock().unwrap().recv_timeout(POLL_INTERVAL).is_err() {
                monitor.progress("terms", 1, 2);
            }
            Ok(())
        };
        let stopped = supervised(deaf, |progress| progress.is_some_and(|it| it.task == "terms"));
        assert_eq!(stopped.unwrap_err().kind(), ErrorKind::Aborted);
        assert_eq!(supervised(|_| Ok(7), |_| false).unwrap(), 7);
        release.send(()).unwrap();
    }
}

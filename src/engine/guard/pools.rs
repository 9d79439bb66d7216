//! The threads of one call. A thread that waits in rayon takes up other work of its pool, so in a shared
//! pool a short call could come to wait for a long one.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, Sender};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::{mem, process, thread};

use rayon::{ThreadPool, ThreadPoolBuildError, ThreadPoolBuilder};

use super::fork::ForkGuard;
use super::{fault, handover};
use crate::error::{Error, Result};

const STACK_BYTES: usize = 16 << 20;
const MOST_IDLE: usize = 16;

fn no_threads(error: ThreadPoolBuildError) -> Error {
    fault(&format!("no thread could be started: {error}"))
}

/// Runs `work` with a new pool, whose threads have all ended on return.
pub fn in_own_pool<T>(work: impl FnOnce(&ThreadPool) -> Result<T>) -> Result<T> {
    let mut threads = Vec::new();
    let pool = ThreadPoolBuilder::new()
        .spawn_handler(|worker| {
            threads.push(thread::Builder::new().stack_size(STACK_BYTES).spawn(|| worker.run())?);
            Ok(())
        })
        .build();
    // The pool is dropped here, which tells its threads to end.
    let result = pool.map_err(no_threads).and_then(|pool| work(&pool));
    for thread in threads {
        // A panic of the job was caught, and rayon's own code has none to pass on.
        let _ = thread.join();
    }
    result
}

/// A pool, one of whose threads waits for jobs. Rayon's own wait yields the core, which is slow to come back.
struct ListeningPool {
    pool: ThreadPool,
    jobs: Sender<Box<dyn FnOnce() + Send>>,
}

/// The pools that no job has, the largest last, and the process to which their threads belong.
struct IdlePools {
    process: u32,
    pools: Vec<Arc<ListeningPool>>,
}

/// Only the holder of a [`ForkGuard`] or a new process may lock it.
fn idle() -> MutexGuard<'static, IdlePools> {
    static IDLE: Mutex<IdlePools> = Mutex::new(IdlePools { process: 0, pools: Vec::new() });
    IDLE.lock().unwrap_or_else(PoisonError::into_inner)
}

/// For a new process, in which dropping a pool would try to wake threads that are not there.
pub fn forget_idle() {
    let mut idle = idle();
    mem::forget(mem::take(&mut idle.pools));
    idle.process = process::id();
}

/// A pool for one job. It is idle again once this is dropped.
pub struct LentPool(Arc<ListeningPool>);

impl LentPool {
    pub fn take(guard: &ForkGuard) -> Result<Self> {
        static CORES: AtomicUsize = AtomicUsize::new(0);
        // Not every fork is announced.
        if idle().process != process::id() {
            forget_idle();
        }
        if let Some(pool) = idle().pools.pop() {
            return Ok(Self(pool));
        }
        // The nth job at a time gets an nth of the cores. With 0, rayon counts them.
        let threads = CORES.load(Ordering::Relaxed).div_ceil(guard.others + 1);
        let builder = ThreadPoolBuilder::new().num_threads(threads).stack_size(STACK_BYTES);
        let pool = builder.build().map_err(no_threads)?;
        CORES.fetch_max(pool.current_num_threads(), Ordering::Relaxed);
        // A thread that is still starting may hold a lock, and has no guard.
        pool.broadcast(|_| ());
        let (jobs, queue) = mpsc::channel::<Box<dyn FnOnce() + Send>>();
        pool.spawn(move || {
            while let Some(job) = handover::soon(&queue, || false).or_else(|| queue.recv().ok()) {
                job();
            }
        });
        Ok(Self(Arc::new(ListeningPool { pool, jobs })))
    }

    pub fn spawn(self, job: impl FnOnce(Self) + Send + 'static) {
        let own = self.0.clone();
        own.jobs
            .send(Box::new(|| job(self)))
            .expect("its thread listens until the pool is dropped");
    }
}

impl Drop for LentPool {
    fn drop(&mut self) {
        let pools = &mut idle().pools;
        pools.push(self.0.clone());
        pools.sort_by_key(|own| own.pool.current_num_threads());
        if pools.len() > MOST_IDLE {
            pools.remove(0);
        }
    }
}

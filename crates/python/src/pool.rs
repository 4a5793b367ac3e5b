//! Thread pools that are safe to fork.
//!
//! A forked child inherits a pool's queues but none of its threads, so work sent there waits for
//! ever. That rules out rayon's global pool, which cannot be replaced. Instead each calling thread
//! keeps the pool that it last used, stamped with the process that started it.

use rayon::{ThreadPool, ThreadPoolBuildError, ThreadPoolBuilder};
use std::cell::Cell;
use std::{mem, process};

thread_local! {
    static IDLE: Cell<Option<Pool>> = const { Cell::new(None) };
}

struct Pool {
    workers: Option<ThreadPool>,
    threads: Option<usize>,
    process: u32,
}

impl Drop for Pool {
    fn drop(&mut self) {
        // Stopping an inherited pool would take locks that its vanished threads may hold.
        if self.process != process::id() {
            mem::forget(self.workers.take());
        }
    }
}

/// Lends `work` a pool that nothing else is using, so that a callback may start a solve of its own.
/// With no number of `threads`, rayon takes `RAYON_NUM_THREADS` or else one for each core.
pub fn with_pool<T>(
    threads: Option<usize>,
    work: impl FnOnce(&ThreadPool) -> T,
) -> Result<T, ThreadPoolBuildError> {
    let process = process::id();
    let idle = IDLE.take().filter(|pool| (pool.threads, pool.process) == (threads, process));
    let workers = match idle.and_then(|mut pool| pool.workers.take()) {
        Some(workers) => workers,
        None => ThreadPoolBuilder::new().num_threads(threads.unwrap_or(0)).build()?,
    };
    let result = work(&workers);
    IDLE.set(Some(Pool { workers: Some(workers), threads, process }));
    Ok(result)
}

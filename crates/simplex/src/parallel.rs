//! The one place where work is split over threads.
//!
//! Callers cut work into chunks whose size depends on the data alone and combine results in chunk
//! order, so the thread count never changes an answer.

/// Below this many matrix entries, waking another thread costs more than it saves.
#[cfg(feature = "rayon")]
const LEAST_PARALLEL_WORK: usize = 400_000;

/// How many times smaller a loop may be and still gain, if the threads are already awake.
#[cfg(feature = "rayon")]
const AWAKE_GAIN: usize = 4;

/// A pivot's loops read the cache, which is about this much faster than reading the caller's matrix.
const CACHED_DISCOUNT: usize = 4;

/// What a loop over `entries` inside a pivot counts as. Such loops follow each other so closely that
/// a pool's threads are still awake, but only a thread of that pool can hand them work cheaply.
pub fn pivot_work(entries: usize) -> usize {
    #[cfg(feature = "rayon")]
    if entries * AWAKE_GAIN >= LEAST_PARALLEL_WORK && rayon::current_thread_index().is_some() {
        return entries * AWAKE_GAIN;
    }
    entries / CACHED_DISCOUNT
}

/// Whether a loop that reads `work` matrix entries is split over the current pool.
#[cfg(feature = "rayon")]
pub fn is_split(parallel: bool, work: usize) -> bool {
    parallel && work >= LEAST_PARALLEL_WORK && rayon::current_num_threads() > 1
}

/// Calls `task(index, item)` on every item. `work` is how many matrix entries they read in all.
pub fn for_each<T: Send>(
    parallel: bool,
    work: usize,
    items: &mut [T],
    task: impl Fn(usize, &mut T) + Sync,
) {
    for_each_chunk(parallel, work, items, 1, |index, item| task(index, &mut item[0]));
}

/// Calls `task(index, chunk)` on every chunk of `size` items.
#[cfg_attr(not(feature = "rayon"), expect(unused_variables))]
pub fn for_each_chunk<T: Send>(
    parallel: bool,
    work: usize,
    items: &mut [T],
    size: usize,
    task: impl Fn(usize, &mut [T]) + Sync,
) {
    #[cfg(feature = "rayon")]
    if is_split(parallel, work) {
        use rayon::prelude::*;
        items.par_chunks_mut(size).enumerate().for_each(|(index, chunk)| task(index, chunk));
        return;
    }
    for (index, chunk) in items.chunks_mut(size).enumerate() {
        task(index, chunk);
    }
}

/// Calls `task(item)` on every item, handing them out one at a time and in order. Tasks of unequal
/// length then end together, if the longest come first.
#[cfg_attr(not(feature = "rayon"), expect(unused_variables))]
pub fn for_each_in_turn<T: Send>(
    parallel: bool,
    work: usize,
    items: &mut [T],
    task: impl Fn(&mut T) + Sync,
) {
    #[cfg(feature = "rayon")]
    if is_split(parallel, work) {
        let workers = &mut vec![(); rayon::current_num_threads().min(items.len())];
        let queue = std::sync::Mutex::new(items.iter_mut());
        let next = || queue.lock().ok()?.next();
        for_each(parallel, work, workers, |_, ()| {
            while let Some(item) = next() {
                task(item);
            }
        });
        return;
    }
    items.iter_mut().for_each(task);
}

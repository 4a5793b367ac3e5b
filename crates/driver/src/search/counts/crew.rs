//! Running a fixed crew of workers on however many threads there are.

use crate::rounds::supervisor::Supervisor;
use crate::{Observer, Progress};
use std::ops::ControlFlow;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

/// Calls `task(worker, observer)` on every worker. Each task must heed its observer, which tells it
/// when the call as a whole has been interrupted.
///
/// The caller's own observer may not leave its thread, so that thread takes a share of the tasks
/// and asks the supervisor as it goes.
pub fn for_each<W: Send>(
    supervisor: &mut Supervisor,
    workers: Vec<W>,
    task: impl Fn(W, &mut dyn Observer) + Sync,
) {
    let is_parallel = supervisor.options().parallel && workers.len() > 1;
    let deadline = supervisor.deadline();
    let is_stopped = AtomicBool::new(false);
    let waiting = Mutex::new(workers.into_iter());
    let work = |may_continue: &mut dyn FnMut() -> bool| {
        let next = || waiting.lock().ok()?.next();
        while let Some(worker) = next() {
            task(worker, &mut Lookout { is_stopped: &is_stopped, may_continue });
        }
    };
    let on_other_thread =
        || work(&mut || deadline.is_none_or(|deadline| Instant::now() < deadline));
    beside(is_parallel, &on_other_thread, || work(&mut || supervisor.may_continue()));
}

/// Runs `own` here, and `other` on each further thread of the current pool.
#[cfg(feature = "rayon")]
fn beside(is_parallel: bool, other: &(impl Fn() + Sync), own: impl FnOnce()) {
    if !is_parallel {
        return own();
    }
    rayon::in_place_scope(|scope| {
        for _ in 1..rayon::current_num_threads() {
            scope.spawn(|_| other());
        }
        own();
    });
}

#[cfg(not(feature = "rayon"))]
fn beside(_is_parallel: bool, _other: &impl Fn(), own: impl FnOnce()) {
    own();
}

struct Lookout<'a> {
    is_stopped: &'a AtomicBool,
    may_continue: &'a mut dyn FnMut() -> bool,
}

impl Observer for Lookout<'_> {
    fn progress(&mut self, _: &Progress) -> ControlFlow<()> {
        if !self.is_stopped.load(Ordering::Relaxed) && (self.may_continue)() {
            return ControlFlow::Continue(());
        }
        self.is_stopped.store(true, Ordering::Relaxed);
        ControlFlow::Break(())
    }
}

//! Independent solves on several threads, which count as one call: they share its limits, and its
//! observer, which stays on the calling thread, sees one progress.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, OnceLock, PoisonError};
use std::time::Instant;

use crate::{Cause, Error, Observer, Options, Problem, Progress, Solution, Solver, Status};

pub(super) struct Crew<'a> {
    options: &'a Options,
    started: Instant,
    total: usize,
    /// What the finished jobs and solves add up to.
    done: AtomicUsize,
    pivots: AtomicU64,
    rounds: AtomicUsize,
    stop: OnceLock<Cause>,
}

/// One thread of a [`Crew`].
pub(super) struct Hand<'a> {
    crew: &'a Crew<'a>,
    observer: &'a mut dyn Observer,
}

impl<'a> Crew<'a> {
    /// For `total` jobs.
    pub fn start(options: &'a Options, total: usize) -> Result<Self, Error> {
        options.validate()?;
        Ok(Self {
            options,
            started: Instant::now(),
            total,
            done: AtomicUsize::new(0),
            pivots: AtomicU64::new(0),
            rounds: AtomicUsize::new(0),
            stop: OnceLock::new(),
        })
    }

    pub fn hand<'b>(&'b self, observer: &'b mut dyn Observer) -> Hand<'b> {
        Hand { crew: self, observer }
    }

    /// Does every job, by its number, and gives the results in that order up to the first that was
    /// stopped. A stopped run is therefore the start of the whole one.
    pub fn work<T: Send>(
        &self,
        observer: &mut dyn Observer,
        job: impl Fn(usize, &mut Hand) -> Result<Option<T>, Error> + Sync,
    ) -> Result<Vec<T>, Error> {
        let next = AtomicUsize::new(0);
        let results = Mutex::new(Vec::new());
        let take_jobs = |observer: &mut dyn Observer| {
            let numbers = std::iter::repeat_with(|| next.fetch_add(1, Relaxed));
            for number in numbers.take_while(|&each| each < self.total && self.stop().is_none()) {
                let result = job(number, &mut self.hand(observer));
                self.done.fetch_add(1, Relaxed);
                results.lock().unwrap_or_else(PoisonError::into_inner).push((number, result));
            }
        };
        self.spread(observer, take_jobs);

        let mut results = results.into_inner().unwrap_or_else(PoisonError::into_inner);
        results.sort_by_key(|(number, _)| *number);
        let unbroken = results.into_iter().enumerate().take_while(|(at, (number, _))| at == number);
        unbroken.map_while(|(_, (_, result))| result.transpose()).collect()
    }

    fn spread(&self, observer: &mut dyn Observer, work: impl Fn(&mut dyn Observer) + Sync) {
        #[cfg(feature = "rayon")]
        if self.options.parallel {
            return rayon::in_place_scope(|scope| {
                for _ in 1..rayon::current_num_threads().min(self.total) {
                    scope.spawn(|_| work(&mut ()));
                }
                work(observer);
            });
        }
        work(observer);
    }

    /// What stopped the work, if anything has.
    pub fn stop(&self) -> Option<&Cause> {
        self.stop.get()
    }

    pub fn pivots(&self) -> u64 {
        self.pivots.load(Relaxed)
    }

    pub fn seconds(&self) -> f64 {
        self.started.elapsed().as_secs_f64()
    }
}

impl Hand<'_> {
    /// `None` if the crew has been stopped.
    pub fn solve(
        &mut self,
        solver: &mut Solver,
        problem: &Problem,
    ) -> Result<Option<Solution>, Error> {
        solver.options.time_limit = None;
        solver.options.pivot_limit = None;
        let solution = solver.solve_observed(problem, self)?;
        self.crew.pivots.fetch_add(solution.pivots, Relaxed);
        self.crew.rounds.fetch_add(solution.rounds.len(), Relaxed);
        let is_stopped = solution.status == Status::Limit && self.crew.stop().is_some();
        Ok((!is_stopped).then_some(solution))
    }
}

impl Observer for Hand<'_> {
    fn progress(&mut self, solve: &Progress) -> ControlFlow<()> {
        let crew = self.crew;
        let pivots = crew.pivots() + solve.pivots;
        let rounds = crew.rounds.load(Relaxed) + solve.rounds;
        let done = crew.done.load(Relaxed);
        let progress = Progress { pivots, rounds, done, total: crew.total, ..*solve };
        let is_late = |&limit: &_| crew.started.elapsed() >= limit;
        let cause = if crew.stop().is_some() {
            return ControlFlow::Break(());
        } else if crew.options.pivot_limit.is_some_and(|limit| pivots >= limit) {
            Cause::PivotLimit { pivots }
        } else if let Some(limit) = crew.options.time_limit.filter(is_late) {
            Cause::TimeLimit { limit, pivots }
        } else if self.observer.progress(&progress).is_break() {
            Cause::Cancelled { pivots }
        } else {
            return ControlFlow::Continue(());
        };
        crew.stop.get_or_init(|| cause);
        ControlFlow::Break(())
    }
}

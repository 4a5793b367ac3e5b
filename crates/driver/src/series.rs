//! Many solves that count as one call: they share its limits, and its observer sees one progress.

use std::ops::ControlFlow;
use std::time::Instant;

use crate::{
    Error, Observer, Options, Pivot, Problem, Progress, Round, Solution, Solver, Status, message,
};

/// Stands between each solve and the caller's observer.
pub struct Series<'a> {
    options: &'a Options,
    observer: &'a mut dyn Observer,
    started: Instant,
    /// What the finished solves add up to.
    finished: Progress,
    /// What stopped the series, once something has.
    stop: Option<String>,
    /// If `Some`, the pivots of the solves are gathered here.
    pub recorded: Option<Vec<Pivot>>,
}

impl<'a> Series<'a> {
    pub fn start(
        options: &'a Options,
        total: usize,
        observer: &'a mut dyn Observer,
    ) -> Result<Self, Error> {
        options.validate()?;
        let finished = Progress { pivots: 0, rounds: 0, done: 0, total };
        Ok(Self {
            options,
            observer,
            started: Instant::now(),
            finished,
            stop: None,
            recorded: None,
        })
    }

    /// Solves the next problem. Once the series has been stopped, the status is [`Status::Limit`] and
    /// the message gives the cause alone.
    pub fn solve(&mut self, solver: &mut Solver, problem: &Problem) -> Result<Solution, Error> {
        // A warm solve may take no pivot, and then never asks whether to go on.
        if self.ask(self.finished).is_break() {
            return Ok(Solution::new(Status::Limit, self.stop.clone(), None));
        }
        (solver.options.time_limit, solver.options.pivot_limit) = (None, None);
        let mut solution = solver.solve_observed(problem, self)?;
        self.finished.pivots += solution.pivots;
        self.finished.rounds += solution.rounds.len();
        self.finished.done += 1;
        if solution.status == Status::Limit {
            solution.message.clone_from(&self.stop);
        }
        Ok(solution)
    }

    pub fn pivots(&self) -> u64 {
        self.finished.pivots
    }

    pub fn seconds(&self) -> f64 {
        self.started.elapsed().as_secs_f64()
    }

    fn ask(&mut self, progress: Progress) -> ControlFlow<()> {
        if self.stop.is_some() {
            return ControlFlow::Break(());
        }
        if let Some(limit) =
            self.options.time_limit.filter(|&limit| self.started.elapsed() >= limit)
        {
            return self.stop(message::time_limit(limit));
        }
        if self.observer.progress(&progress).is_break() {
            return self.stop("the run was cancelled".to_owned());
        }
        ControlFlow::Continue(())
    }

    fn stop(&mut self, cause: String) -> ControlFlow<()> {
        self.stop.get_or_insert(cause);
        ControlFlow::Break(())
    }
}

impl Observer for Series<'_> {
    fn round(&mut self, round: &Round) {
        self.observer.round(round);
    }

    fn wants_pivots(&self) -> bool {
        self.recorded.is_some() || self.observer.wants_pivots()
    }

    fn pivot(&mut self, pivot: &Pivot) {
        if let Some(recorded) = &mut self.recorded {
            recorded.push(pivot.clone());
        }
        if self.observer.wants_pivots() {
            self.observer.pivot(pivot);
        }
    }

    fn progress(&mut self, solve: &Progress) -> ControlFlow<()> {
        let (pivots, rounds) =
            (self.finished.pivots + solve.pivots, self.finished.rounds + solve.rounds);
        if let Some(limit) = self.options.pivot_limit.filter(|&limit| pivots >= limit) {
            return self.stop(format!("the pivot limit of {limit} was reached"));
        }
        self.ask(Progress { pivots, rounds, ..self.finished })
    }
}

//! Many solves that count as one call: they share its limits, and its observer sees one progress.

use std::ops::ControlFlow;
use std::time::Instant;

use crate::{
    Cause, Error, Observer, Options, Pivot, Problem, Progress, Round, Solution, Solver, Status,
};

/// Stands between each solve and the caller's observer.
pub struct Batch<'a> {
    options: &'a Options,
    observer: &'a mut dyn Observer,
    started: Instant,
    /// What the finished solves add up to.
    finished: Progress,
    /// What stopped the batch, once something has.
    stop: Option<Cause>,
    /// If `Some`, the pivots of the solves are gathered here.
    pub recorded: Option<Vec<Pivot>>,
}

impl<'a> Batch<'a> {
    pub fn start(
        options: &'a Options,
        total: usize,
        observer: &'a mut dyn Observer,
    ) -> Result<Self, Error> {
        options.validate()?;
        let finished = Progress { pivots: 0, rounds: 0, done: 0, total, nodes: 0 };
        Ok(Self {
            options,
            observer,
            started: Instant::now(),
            finished,
            stop: None,
            recorded: None,
        })
    }

    /// Solves the next problem. Once the batch has been stopped, the status is [`Status::Limit`] and
    /// the message gives the cause alone.
    pub fn solve(&mut self, solver: &mut Solver, problem: &Problem) -> Result<Solution, Error> {
        // A warm solve may take no pivot, and then never asks whether to go on.
        let _ = self.ask(self.finished);
        if let Some(cause) = &self.stop {
            let message = Some(cause.summarise());
            return Ok(Solution { message, ..Solution::failed(cause.clone(), problem) });
        }
        solver.options.time_limit = None;
        solver.options.pivot_limit = None;
        let mut solution = solver.solve_observed(problem, self)?;
        self.finished.pivots += solution.pivots;
        self.finished.rounds += solution.rounds.len();
        self.finished.nodes += solution.search.map_or(0, |search| search.nodes);
        self.finished.done += 1;
        if solution.status == Status::Limit && self.stop.is_some() {
            solution.message = self.stop.as_ref().map(Cause::summarise);
            solution.cause.clone_from(&self.stop);
        }
        Ok(solution)
    }

    pub fn is_stopped(&self) -> bool {
        self.stop.is_some()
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
            return self.stop(Cause::TimeLimit { limit, pivots: progress.pivots });
        }
        if self.observer.progress(&progress).is_break() {
            return self.stop(Cause::Cancelled { pivots: progress.pivots });
        }
        ControlFlow::Continue(())
    }

    fn stop(&mut self, cause: Cause) -> ControlFlow<()> {
        self.stop.get_or_insert(cause);
        ControlFlow::Break(())
    }
}

impl Observer for Batch<'_> {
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
        let pivots = self.finished.pivots + solve.pivots;
        let rounds = self.finished.rounds + solve.rounds;
        if self.options.pivot_limit.is_some_and(|limit| pivots >= limit) {
            return self.stop(Cause::PivotLimit { pivots });
        }
        self.ask(Progress {
            pivots,
            rounds,
            nodes: self.finished.nodes + solve.nodes,
            ..self.finished
        })
    }
}

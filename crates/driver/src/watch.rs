//! The clock, the limits and the observer of one call.

use crate::{Observer, Options, Pivot, Progress, Round};
use starr_cvar::{Outcome, Program};
use starr_simplex::Monitor;
use std::time::Instant;

/// What ended a call early.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Interruption {
    Time,
    Pivots,
    Cancelled,
}

pub struct Watch<'a> {
    pub options: &'a Options,
    observer: &'a mut dyn Observer,
    started: Instant,
    pub progress: Progress,
    pub interruption: Option<Interruption>,
    degenerate_pivots: u64,
    /// The pivots, degenerate pivots and seconds at the end of the last round.
    last_round: (u64, u64, f64),
}

impl<'a> Watch<'a> {
    pub fn start(options: &'a Options, observer: &'a mut dyn Observer) -> Self {
        Self {
            options,
            observer,
            started: Instant::now(),
            progress: Progress { pivots: 0, rounds: 0, done: 0, total: 1 },
            interruption: None,
            degenerate_pivots: 0,
            last_round: (0, 0, 0.0),
        }
    }

    pub fn seconds(&self) -> f64 {
        self.started.elapsed().as_secs_f64()
    }

    /// Solves `program`, pausing it after `burst` pivots at allowed portfolios. `offset` turns the
    /// tradeoff's value into Q(z)'s.
    pub fn solve(&mut self, program: &mut Program, burst: u64, offset: f64) -> Outcome {
        let translate = self.observer.wants_pivots().then(|| program.translator());
        let report = translate.map(|translate| {
            move |pivot: &starr_simplex::Pivot, round: usize| {
                let (entering, leaving, value) = translate(pivot);
                let starr_simplex::Pivot { step, side_changes, core_size, degenerate, .. } = *pivot;
                Pivot {
                    round,
                    entering,
                    leaving,
                    step,
                    objective: value + offset,
                    side_changes,
                    core_size,
                    degenerate,
                }
            }
        });
        program.solve(&mut Watched { watch: self, burst, report })
    }

    /// Fills in what a round cost, and shows it to the observer.
    pub fn finish_round(&mut self, round: &mut Round) {
        let now = (self.progress.pivots, self.degenerate_pivots, self.seconds());
        let before = std::mem::replace(&mut self.last_round, now);
        (round.pivots, round.degenerate_pivots, round.seconds) =
            (now.0 - before.0, now.1 - before.1, now.2 - before.2);
        self.progress.rounds += 1;
        self.observer.round(round);
    }

    /// Asks the limits and the observer whether to go on.
    pub fn proceed(&mut self) -> bool {
        if self.options.pivot_limit.is_some_and(|limit| self.progress.pivots >= limit) {
            self.interruption = Some(Interruption::Pivots);
        } else if self.options.time_limit.is_some_and(|limit| self.started.elapsed() >= limit) {
            self.interruption = Some(Interruption::Time);
        } else if self.observer.progress(&self.progress).is_break() {
            self.interruption = Some(Interruption::Cancelled);
        }
        self.interruption.is_none()
    }
}

struct Watched<'w, 'a, F> {
    watch: &'w mut Watch<'a>,
    burst: u64,
    report: Option<F>,
}

impl<F: Fn(&starr_simplex::Pivot, usize) -> Pivot> Monitor for Watched<'_, '_, F> {
    fn proceed(&mut self, feasible: bool) -> bool {
        (self.burst > 0 || !feasible) && self.watch.proceed()
    }

    fn pivoted(&mut self, pivot: &starr_simplex::Pivot) {
        self.burst = self.burst.saturating_sub(1);
        self.watch.progress.pivots += 1;
        self.watch.degenerate_pivots += u64::from(pivot.degenerate);
        if let Some(report) = &self.report {
            self.watch.observer.pivot(&report(pivot, self.watch.progress.rounds));
        }
    }
}

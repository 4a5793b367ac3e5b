//! The clock, the limits and the observer of one call.

use super::newton::Trigger;
use super::scoreboard::Scoreboard;
use crate::{Cause, Error, Observer, Options, Pivot, Progress, Round, Standing, Variable};
use starr_cvar::{Aim, Instance, Outcome, Program, Suggestion};
use starr_simplex::{self as simplex, Monitor, Snapshot};
use std::time::Instant;

/// What some pivots are for.
#[derive(Clone, Copy, Debug)]
pub enum Purpose {
    /// A round, solved to its end. Adding `offset` turns the tradeoff's value into Q(z)'s.
    Round { offset: f64 },
    /// A starting guess. It pauses after `pivots`, but only at an allowed portfolio.
    Guess { pivots: u64 },
}

/// The work done up to some moment.
#[derive(Clone, Copy, Debug, Default)]
struct Tally {
    pivots: u64,
    degenerate_pivots: u64,
    seconds: f64,
}

pub struct Supervisor<'a> {
    options: &'a Options,
    observer: &'a mut dyn Observer,
    started: Instant,
    progress: Progress,
    degenerate_pivots: u64,
    at_last_round: Tally,
    /// What has ended the call early. Once set, it stays.
    interruption: Option<Cause>,
    pub trigger: Trigger,
    pub scoreboard: Scoreboard,
}

impl<'a> Supervisor<'a> {
    pub fn start(options: &'a Options, observer: &'a mut dyn Observer) -> Self {
        Self {
            options,
            observer,
            started: Instant::now(),
            progress: Progress { pivots: 0, rounds: 0, done: 0, total: 1, nodes: 0 },
            degenerate_pivots: 0,
            at_last_round: Tally::default(),
            interruption: None,
            trigger: Trigger::new(options),
            scoreboard: Scoreboard::default(),
        }
    }

    pub fn options(&self) -> &'a Options {
        self.options
    }

    pub fn pivots(&self) -> u64 {
        self.progress.pivots
    }

    pub fn seconds(&self) -> f64 {
        self.started.elapsed().as_secs_f64()
    }

    pub fn interruption(&self) -> Option<&Cause> {
        self.interruption.as_ref()
    }

    /// Tells the observer, from now on, that `done` of `total` points are finished.
    pub fn count_points(&mut self, done: usize, total: usize) {
        self.progress.done = done;
        self.progress.total = total;
    }

    /// Whether a guess should end here: for a limit, or for the Newton start.
    pub fn ends_guess(&self) -> bool {
        self.interruption.is_some() || self.trigger.is_due()
    }

    /// Pivots on `program`, within the limits and in the observer's sight. It pauses when the
    /// Newton start is due.
    pub fn solve(&mut self, program: &mut Program, purpose: Purpose) -> Outcome {
        let translate = self.observer.wants_pivots().then(|| program.translator());
        let (instance, is_whole) = (program.instance(), program.is_whole());
        let run = Run { supervisor: self, instance, is_whole };
        program.solve(&mut Supervised { run, purpose, translate })
    }

    /// Runs the Newton start on `program`, within the limits and in the observer's sight.
    pub fn approach(
        &mut self,
        program: &mut Program,
        aim: Aim,
        caps: &[(usize, f64)],
    ) -> Result<Option<Suggestion>, Error> {
        let (instance, is_whole) = (program.instance(), program.is_whole());
        let only_by_excerpts = self.trigger.is_due_for_excerpts();
        program.approach(
            aim,
            caps,
            only_by_excerpts,
            &mut Run { supervisor: self, instance, is_whole },
        )
    }

    /// When the time limit is reached, if ever.
    pub fn deadline(&self) -> Option<Instant> {
        self.started.checked_add(self.options.time_limit?)
    }

    pub fn nodes(&self) -> u64 {
        self.progress.nodes
    }

    /// Counts work that was done under other supervisors.
    pub fn add_work(&mut self, pivots: u64, nodes: u64) {
        self.progress.pivots += pivots;
        self.progress.nodes += nodes;
        self.at_last_round.pivots += pivots;
        if let Some(
            Cause::TimeLimit { pivots, .. }
            | Cause::PivotLimit { pivots }
            | Cause::Cancelled { pivots },
        ) = &mut self.interruption
        {
            *pivots = self.progress.pivots;
        }
    }

    pub fn interrupt(&mut self, cause: Cause) {
        self.interruption.get_or_insert(cause);
    }

    /// Shows the observer how a search stands, and asks whether to go on with it.
    pub fn may_search_on(&mut self, standing: impl FnOnce() -> Standing) -> bool {
        if self.observer.wants_standing() {
            self.observer.standing(&standing());
        }
        let nodes = self.progress.nodes;
        if self.options.node_limit.is_some_and(|limit| nodes >= limit) {
            self.interrupt(Cause::NodeLimit { nodes });
        }
        self.may_continue()
    }

    /// Fills in what a round cost, and shows it to the observer.
    pub fn finish_round(&mut self, round: &mut Round) {
        let now = Tally {
            pivots: self.progress.pivots,
            degenerate_pivots: self.degenerate_pivots,
            seconds: self.seconds(),
        };
        let before = std::mem::replace(&mut self.at_last_round, now);
        round.pivots = now.pivots - before.pivots;
        round.degenerate_pivots = now.degenerate_pivots - before.degenerate_pivots;
        round.seconds = now.seconds - before.seconds;
        self.progress.rounds += 1;
        self.observer.round(round);
    }

    /// Asks the clock and the observer whether to go on.
    pub fn may_continue(&mut self) -> bool {
        let pivots = self.progress.pivots;
        if self.interruption.is_some() {
            return false;
        }
        if let Some(limit) = self.options.time_limit
            && self.started.elapsed() >= limit
        {
            self.interruption = Some(Cause::TimeLimit { limit, pivots });
        } else if self.observer.progress(&self.progress).is_break() {
            self.interruption = Some(Cause::Cancelled { pivots });
        }
        self.interruption.is_none()
    }
}

/// By itself it counts pivots and keeps the limits, for an LP that is not a round.
impl Monitor for Supervisor<'_> {
    fn proceed(&mut self, _feasible: bool) -> bool {
        let pivots = self.progress.pivots;
        if self.options.pivot_limit.is_some_and(|limit| pivots >= limit) {
            self.interruption.get_or_insert(Cause::PivotLimit { pivots });
        }
        self.may_continue()
    }

    fn pivoted(&mut self, pivot: &simplex::Pivot) {
        self.progress.pivots += 1;
        self.degenerate_pivots += u64::from(pivot.degenerate);
    }
}

/// The monitor of any work on a program. It keeps the scoreboard up to date when that is looked at.
struct Run<'s, 'a> {
    supervisor: &'s mut Supervisor<'a>,
    instance: &'s Instance<'s>,
    is_whole: bool,
}

impl Monitor for Run<'_, '_> {
    fn proceed(&mut self, feasible: bool) -> bool {
        self.supervisor.proceed(feasible)
    }

    fn pivoted(&mut self, pivot: &simplex::Pivot) {
        self.supervisor.pivoted(pivot);
    }

    fn wants_snapshot(&mut self) -> bool {
        let Supervisor { scoreboard, interruption, observer, .. } = &mut self.supervisor;
        scoreboard.follows(self.instance) && (interruption.is_some() || observer.wants_standing())
    }

    fn snapshot(&mut self, snapshot: &Snapshot) {
        let Supervisor { scoreboard, interruption, observer, .. } = &mut self.supervisor;
        scoreboard.note_snapshot(self.instance, snapshot, self.is_whole);
        if interruption.is_none() {
            observer.standing(&scoreboard.standing(self.instance));
        }
    }
}

/// The monitor of one run of the simplex.
struct Supervised<'s, 'a, F> {
    run: Run<'s, 'a>,
    purpose: Purpose,
    /// Restates a pivot in the problem's terms, if the observer wants to see it.
    translate: Option<F>,
}

impl<F: Fn(&simplex::Pivot) -> (Variable, Variable, f64)> Monitor for Supervised<'_, '_, F> {
    fn proceed(&mut self, feasible: bool) -> bool {
        let is_pause = feasible && matches!(self.purpose, Purpose::Guess { pivots: 0 });
        !is_pause && !self.run.supervisor.trigger.is_due() && self.run.supervisor.proceed(feasible)
    }

    fn pivoted(&mut self, pivot: &simplex::Pivot) {
        self.run.supervisor.pivoted(pivot);
        self.run.supervisor.trigger.note_pivot(pivot);
        if let Purpose::Guess { pivots } = &mut self.purpose {
            *pivots = pivots.saturating_sub(1);
        }
        let Some(translate) = &self.translate else { return };
        let (entering, leaving, value) = translate(pivot);
        let objective = match self.purpose {
            Purpose::Round { offset } => value + offset,
            Purpose::Guess { .. } => f64::NAN,
        };
        self.run.supervisor.observer.pivot(&Pivot {
            round: self.run.supervisor.progress.rounds,
            entering,
            leaving,
            step: pivot.step,
            objective,
            side_changes: pivot.side_changes,
            core_size: pivot.core_size,
            degenerate: pivot.degenerate,
        });
    }

    fn wants_snapshot(&mut self) -> bool {
        self.run.wants_snapshot()
    }

    fn snapshot(&mut self, snapshot: &Snapshot) {
        self.run.snapshot(snapshot);
    }
}

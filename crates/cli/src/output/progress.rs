//! The progress display: on a terminal only, and only once the work has taken a second.

use std::cell::{Cell, OnceCell};
use std::io::{self, IsTerminal};
use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};
use starr_driver::{Observer, Standing};
use starr_io::message::counted;
use starr_report::number;

use super::interrupt::Interrupt;

const QUIET_TIME: Duration = Duration::from_secs(1);
const REFRESH: Duration = Duration::from_millis(100);

/// Asking for the best portfolio so far costs a few passes over the table.
const STANDING_REFRESH: Duration = Duration::from_millis(500);

/// Follows a file or a solve, and clears its line when dropped.
pub struct Progress {
    /// What the bar counts.
    unit: &'static str,
    started: Instant,
    /// `None` when standard error is not a terminal.
    next_update: Cell<Option<Instant>>,
    bar: OnceCell<ProgressBar>,
    /// `None` for a file, which Ctrl-C does not wait for.
    interrupt: Option<Interrupt>,
    next_standing: Option<Instant>,
    standing: Option<Standing>,
}

impl Progress {
    /// For a file that is read or written: see [`report`](Self::report).
    pub fn of_bytes() -> Self {
        Self::new("bytes", None)
    }

    /// An observer of the solver. `unit` names what it counts when there are several: "windows".
    /// A first Ctrl-C cancels the work.
    pub fn of_work(unit: &'static str) -> Self {
        Self::new(unit, Some(Interrupt::awaited()))
    }

    fn new(unit: &'static str, interrupt: Option<Interrupt>) -> Self {
        let started = Instant::now();
        let next_update = io::stderr().is_terminal().then(|| started + QUIET_TIME);
        Self {
            unit,
            started,
            next_update: Cell::new(next_update),
            bar: OnceCell::new(),
            interrupt,
            next_standing: next_update,
            standing: None,
        }
    }

    /// Reports that `done` bytes of a stage are through, of `total` if that is known.
    pub fn report(&self, stage: &'static str, done: u64, total: Option<u64>) {
        if self.is_due() {
            self.show("{msg} {wide_bar} {bytes}", stage.into(), done, total);
        }
    }

    fn is_due(&self) -> bool {
        self.next_update.get().is_some_and(|due| Instant::now() >= due)
    }

    fn show(&self, template: &str, message: String, done: u64, total: Option<u64>) {
        let bar = self.bar.get_or_init(|| {
            let bar = ProgressBar::no_length()
                .with_style(
                    ProgressStyle::with_template(template).expect("the templates are fixed"),
                )
                .with_elapsed(self.started.elapsed())
                .with_position(done)
                .with_message(message.clone());
            // The clock keeps running through a long pass over the matrix, when nothing is reported.
            bar.enable_steady_tick(REFRESH);
            bar
        });
        match total {
            Some(total) => bar.set_length(total),
            None => bar.unset_length(),
        }
        bar.set_position(done);
        bar.set_message(message);
        self.next_update.set(Some(Instant::now() + REFRESH));
    }
}

impl Observer for Progress {
    fn progress(&mut self, progress: &starr_driver::Progress) -> ControlFlow<()> {
        // Among many points or windows, the best of the one at hand says nothing of the whole.
        if progress.total > 1 {
            self.next_standing = None;
        }
        if self.is_due() {
            let template = match progress.total {
                0 | 1 => "{spinner} solving: {msg}, {elapsed}".into(),
                _ => format!("{{bar:30}} {{pos}}/{{len}} {}, {{msg}}, {{elapsed}}", self.unit),
            };
            let mut parts = vec![match progress.nodes {
                0 => counted(progress.pivots as usize, "pivot"),
                nodes => counted(nodes as usize, "node"),
            }];
            if let Some(Standing { objective, gap, .. }) = self.standing {
                parts.extend(objective.map(|objective| format!("best {}", number(objective))));
                parts.extend(gap.filter(|gap| gap.is_finite()).map(|gap| format!("gap {gap:.1e}")));
            }
            let total = Some(progress.total as u64);
            self.show(&template, parts.join(", "), progress.done as u64, total);
        }
        match &self.interrupt {
            Some(interrupt) if interrupt.has_come() => ControlFlow::Break(()),
            _ => ControlFlow::Continue(()),
        }
    }

    fn wants_standing(&mut self) -> bool {
        let is_due = self.next_standing.is_some_and(|due| Instant::now() >= due);
        if is_due {
            self.next_standing = Some(Instant::now() + STANDING_REFRESH);
        }
        is_due
    }

    fn standing(&mut self, standing: &Standing) {
        self.standing = Some(*standing);
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if let Some(bar) = self.bar.get() {
            bar.finish_and_clear();
        }
    }
}

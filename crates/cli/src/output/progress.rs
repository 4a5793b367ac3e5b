//! The progress display: on a terminal only, and only once the work has taken a second.

use std::cell::{Cell, OnceCell};
use std::io::{self, IsTerminal};
use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};
use starr_driver::Observer;
use starr_io::message::counted;

const QUIET_TIME: Duration = Duration::from_secs(1);
const REFRESH: Duration = Duration::from_millis(100);

/// Follows a file or a solve, and clears its line when dropped.
pub struct Progress {
    /// What the bar counts.
    unit: &'static str,
    started: Instant,
    /// `None` when standard error is not a terminal.
    next_update: Cell<Option<Instant>>,
    bar: OnceCell<ProgressBar>,
}

impl Progress {
    /// For a file that is read or written: see [`report`](Self::report).
    pub fn of_bytes() -> Self {
        Self::of_work("bytes")
    }

    /// An observer of the solver. `unit` names what it counts when there are several: "windows".
    pub fn of_work(unit: &'static str) -> Self {
        let started = Instant::now();
        let next_update = io::stderr().is_terminal().then(|| started + QUIET_TIME);
        Self { unit, started, next_update: Cell::new(next_update), bar: OnceCell::new() }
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
        if self.is_due() {
            let template = match progress.total {
                0 | 1 => "{spinner} solving: {msg}, {elapsed}".into(),
                _ => format!("{{bar:30}} {{pos}}/{{len}} {}, {{msg}}, {{elapsed}}", self.unit),
            };
            let pivots = counted(progress.pivots as usize, "pivot");
            self.show(&template, pivots, progress.done as u64, Some(progress.total as u64));
        }
        ControlFlow::Continue(())
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if let Some(bar) = self.bar.get() {
            bar.finish_and_clear();
        }
    }
}

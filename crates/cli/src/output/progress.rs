//! The progress display: on a terminal only, and only once the work has taken a second.

use std::io::{self, IsTerminal};
use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};
use starr_driver::Observer;

use super::text::counted;

const QUIET_TIME: Duration = Duration::from_secs(1);
const REFRESH: Duration = Duration::from_millis(100);

/// Watches a solve, and clears its line when dropped.
pub struct Progress {
    unit: &'static str,
    /// `None` when standard error is not a terminal.
    next_update: Option<Instant>,
    started: Instant,
    bar: Option<ProgressBar>,
}

impl Progress {
    /// `unit` names what the bar counts when there are several, such as "windows".
    pub fn new(unit: &'static str) -> Self {
        let started = Instant::now();
        Self {
            unit,
            next_update: io::stderr().is_terminal().then(|| started + QUIET_TIME),
            started,
            bar: None,
        }
    }

    fn show(&mut self, progress: &starr_driver::Progress) {
        let (done, pivots) = (progress.done as u64, counted(progress.pivots, "pivot"));
        if let Some(bar) = &self.bar {
            bar.set_length(progress.total as u64);
            bar.set_position(done);
            bar.set_message(pivots);
            return;
        }
        let template = match progress.total {
            0 | 1 => "{spinner} solving: {msg}, {elapsed}".into(),
            _ => format!("{{bar:30}} {{pos}}/{{len}} {}, {{msg}}, {{elapsed}}", self.unit),
        };
        let bar = ProgressBar::new(progress.total as u64)
            .with_style(ProgressStyle::with_template(&template).expect("the template is fixed"))
            .with_elapsed(self.started.elapsed())
            .with_position(done)
            .with_message(pivots);
        // The clock keeps running through a long pass over the matrix, when the solver reports
        // nothing.
        bar.enable_steady_tick(REFRESH);
        self.bar = Some(bar);
    }
}

impl Observer for Progress {
    fn progress(&mut self, progress: &starr_driver::Progress) -> ControlFlow<()> {
        if self.next_update.is_some_and(|due| Instant::now() >= due) {
            self.show(progress);
            self.next_update = Some(Instant::now() + REFRESH);
        }
        ControlFlow::Continue(())
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if let Some(bar) = &self.bar {
            bar.finish_and_clear();
        }
    }
}

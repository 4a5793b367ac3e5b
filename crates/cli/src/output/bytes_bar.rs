//! A progress bar that appears only on a terminal, and only once reading or writing has taken a second.

use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

const PATIENCE: Duration = Duration::from_secs(1);

/// Clears itself when dropped. `indicatif` draws nothing when standard error is not a terminal.
pub struct BytesBar {
    started: Instant,
    bar: ProgressBar,
}

impl BytesBar {
    pub fn new() -> Self {
        let style = ProgressStyle::with_template("{msg} {wide_bar} {bytes}")
            .expect("the template is well formed");
        let bar = ProgressBar::no_length().with_style(style).with_finish(ProgressFinish::AndClear);
        Self { started: Instant::now(), bar }
    }

    /// Reports that `done` bytes of a stage are through, of `total` if that is known.
    pub fn report(&self, stage: &'static str, done: u64, total: Option<u64>) {
        if self.started.elapsed() < PATIENCE {
            return;
        }
        self.bar.set_message(stage);
        match total {
            Some(total) => self.bar.set_length(total),
            None => self.bar.unset_length(),
        }
        self.bar.set_position(done);
    }
}

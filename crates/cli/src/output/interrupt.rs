//! Ctrl-C. While the solver runs, the first asks it to stop and show what it has. Any other kills.

use std::sync::Once;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// What a shell reports of a process that SIGINT ended.
const INTERRUPTED: i32 = 130;

/// `timeout` signals a process and then its group. No finger is as quick as that.
const ECHO: Duration = Duration::from_millis(50);

static IS_AWAITED: AtomicBool = AtomicBool::new(false);
static HAS_COME: AtomicBool = AtomicBool::new(false);

/// For as long as it lives, a first Ctrl-C does not kill.
pub struct Interrupt(());

impl Interrupt {
    pub fn awaited() -> Self {
        static HANDLER: Once = Once::new();
        IS_AWAITED.store(true, Ordering::Relaxed);
        HANDLER.call_once(|| {
            let mut first: Option<Instant> = None;
            // This fails if the signal is ignored, as in a background job, and then it stays so.
            let _ = ctrlc::try_set_handler(move || match first {
                None if IS_AWAITED.load(Ordering::Relaxed) => {
                    first = Some(Instant::now());
                    HAS_COME.store(true, Ordering::Relaxed);
                }
                Some(first) if first.elapsed() < ECHO => {}
                _ => std::process::exit(INTERRUPTED),
            });
        });
        Self(())
    }

    pub fn has_come(&self) -> bool {
        HAS_COME.load(Ordering::Relaxed)
    }
}

impl Drop for Interrupt {
    fn drop(&mut self) {
        IS_AWAITED.store(false, Ordering::Relaxed);
    }
}

//! How far reading has come.

/// A report that `done` bytes of a stage are through.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress {
    /// One word for a person, such as "Reading" or "Parsing".
    pub stage: &'static str,
    /// In bytes.
    pub done: u64,
    /// The bytes of the whole stage, if that is known.
    pub total: Option<u64>,
}

/// Passes reports to the caller's callback.
#[derive(Clone, Copy)]
pub struct Reporter<'a>(pub &'a dyn Fn(Progress));

impl Reporter<'_> {
    pub const SILENT: Self = Self(&|_| {});

    pub fn report(self, stage: &'static str, done: u64, total: Option<u64>) {
        (self.0)(Progress { stage, done, total });
    }
}

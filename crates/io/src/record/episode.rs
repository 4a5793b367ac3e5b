//! The tail of the drawdowns, as stretches of time.

use serde::{Serialize, Serializer};

use super::labelled::Row;
use super::source::Context;

/// The falls that a tail of drawdowns lies in. Any other series has none.
#[derive(Clone, Copy)]
pub struct Episodes<'a> {
    pub(super) episodes: &'a [starr_driver::Episode],
    pub(super) context: Context<'a>,
}

impl<'a> Episodes<'a> {
    /// Earliest first.
    pub fn iter(self) -> impl Iterator<Item = Episode<'a>> {
        let Context { source, labels } = self.context;
        self.episodes.iter().map(move |episode| Episode {
            start: Row::new(labels, episode.rows.start),
            trough: Row::new(labels, episode.trough),
            recovery: (episode.rows.end < source.scenarios)
                .then(|| Row::new(labels, episode.rows.end)),
            rows: episode.rows.len(),
            depth: episode.depth,
            weight: episode.weight,
        })
    }
}

impl Serialize for Episodes<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.iter())
    }
}

/// One fall from a peak.
#[derive(Clone, Copy, Serialize)]
#[non_exhaustive]
pub struct Episode<'a> {
    /// The first row below the peak.
    pub start: Row<'a>,
    /// The deepest.
    pub trough: Row<'a>,
    /// The row that regains the peak, if any does.
    pub recovery: Option<Row<'a>>,
    /// How many rows were spent below it.
    pub rows: usize,
    /// The drawdown at the trough.
    pub depth: f64,
    /// The stress weight of its rows in the tail.
    pub weight: f64,
}

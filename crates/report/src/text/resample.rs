//! The text of a resampling.

use starr_io::message::counted;
use starr_io::record::Resampling;

use super::grid::grid;
use crate::cell::{self, printable};
use crate::samples::{self, Range};
use crate::tables;

/// The text lists this many assets; the JSON has them all.
const ASSETS_LISTED: usize = 30;

/// The figures in and out of sample, how each weight varies, and the work done.
pub fn resampling(run: &Resampling) -> String {
    let mut paragraphs = Vec::new();
    paragraphs.extend(run.message.map(|message| format!("{}\n", printable(message))));
    if run.fitted.is_some() {
        let (header, rows) = samples::figures(run);
        paragraphs.extend([grid(&header, rows), format!("{}\n", samples::READING)]);
        let rows =
            tables::cut(samples::ranges(run).iter().map(Range::row).collect(), ASSETS_LISTED);
        paragraphs.push(grid(&samples::WEIGHTS, rows));
    }
    if !run.breaches.is_empty() {
        let rows = tables::cut(run.breaches.iter().map(tables::breach).collect(), ASSETS_LISTED);
        paragraphs.push(grid(&["the average weights break", "actual"], rows));
    }
    paragraphs.push(format!(
        "{}, {}, {}\n",
        samples::plan(run),
        counted(run.pivots as usize, "pivot"),
        cell::duration(run.seconds.solve)
    ));
    paragraphs.join("\n")
}

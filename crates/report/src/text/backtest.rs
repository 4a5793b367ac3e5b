//! The text of a backtest.

use starr_driver::Status;
use starr_io::message::counted;
use starr_io::record::Backtest;

use super::grid::grid;
use crate::cell::{self, printable};
use crate::style::Style;
use crate::tables::{self, row};

/// The text lists this many windows without an optimum; the JSON has them all.
const FAILURES_LISTED: usize = 10;

/// The figures out of sample, the windows without an optimum, and the work done.
pub fn backtest(backtest: &Backtest) -> String {
    let Backtest { windows, summary, .. } = backtest;
    let mut paragraphs = Vec::new();
    paragraphs.extend(backtest.message.map(|message| format!("{}\n", printable(message))));
    if let (Some(first), Some(last)) = (windows.first(), windows.last()) {
        let rows = counted(backtest.periods.strategy.returns.len(), "row");
        let span = format!("{} to {}", first.held.from, last.held.to);
        paragraphs.push(format!("Out of sample: {rows}, {}\n", printable(&span)));
        let (header, rows) = tables::performance(&Style::new(backtest.source), summary);
        paragraphs.push(grid(&header, rows));
    }
    if summary.failed > 0 {
        let failures = windows.iter().filter(|window| window.status != Status::Optimal);
        let mut rows: Vec<_> = (failures.take(FAILURES_LISTED))
            .map(|window| row(window.held.from, [window.status.to_string()]))
            .collect();
        if summary.failed > FAILURES_LISTED {
            rows.push(vec![format!("and {} more", summary.failed - FAILURES_LISTED)]);
        }
        paragraphs.push(grid(&["no optimum, held from", "status"], rows));
    }
    paragraphs.push(format!(
        "{}, {}, {}\n",
        counted(windows.len(), "window"),
        counted(summary.pivots as usize, "pivot"),
        cell::duration(backtest.seconds.solve)
    ));
    paragraphs.join("\n")
}

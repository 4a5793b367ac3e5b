//! The page of a resampling: the figures in and out of sample, and the range of each weight.

use maud::html;
use starr_io::record::{Measures, Resampling};

use super::axis::Axis;
use super::chart::{BLUE, Chart, GREY, HALF, ORANGE};
use super::frame;
use crate::cell::printable;
use crate::samples::{self, Range};
use crate::style::{Style, capitalised};
use crate::{cell, tables};

/// Only the largest average positions get a bar.
const BARS: usize = 20;

/// The page of a resampling.
pub fn resampling(run: &Resampling) -> String {
    let ratio = |measures: Option<Measures>| cell::optional(measures.and_then(|it| it.ratio));
    let headlines = [
        ("Ratio on the whole table", ratio(run.optimum.map(|optimum| optimum.measures))),
        ("Fitted on samples", ratio(run.fitted)),
        ("Out of sample", ratio(run.out_of_sample)),
        ("Samples solved", format!("{} of {}", run.samples - run.failed, run.samples)),
    ];
    let ranges = samples::ranges(run);
    let which = if ranges.len() > BARS { format!(", {BARS} largest") } else { String::new() };
    let (header, figures) = samples::figures(run);
    let body = html! {
        (frame::notice("note", run.message))
        (frame::headlines(&headlines))
        @if run.fitted.is_some() {
            (chart(&largest(&ranges)).figure(&format!("Weights over the samples{which}")))
            (frame::table("In and out of sample", &header, figures))
            (frame::table("Weights", &samples::WEIGHTS, ranges.iter().map(Range::row)))
        }
        @if !run.breaches.is_empty() {
            (frame::table("What the average weights break", &["constraint", "actual"], run.breaches.iter().map(tables::breach)))
        }
    };
    let setting = format!(
        "{}; {}; {}",
        capitalised(&Style::new(run.source).aim()),
        frame::setting(run.source),
        samples::plan(run)
    );
    frame::document("Resampling", run.source, &setting, &body)
}

/// The largest average positions of each side, from long to short.
fn largest<'a>(ranges: &'a [Range<'a>]) -> Vec<&'a Range<'a>> {
    let mut ranges: Vec<&Range> = ranges.iter().collect();
    ranges.sort_by(|a, b| b.average.total_cmp(&a.average));
    let averages: Vec<f64> = ranges.iter().map(|range| range.average).collect();
    ranges.drain(tables::passed_over(&averages, BARS));
    ranges
}

fn chart(ranges: &[&Range]) -> Chart {
    // The axis runs upwards, so the largest position goes last.
    let ranges: Vec<&Range> = ranges.iter().copied().rev().collect();
    let ends =
        ranges.iter().flat_map(|it| [it.low, it.high, it.average, it.optimum.unwrap_or(0.0)]);
    let y = Axis::items("", ranges.len(), BARS, |bar| ranges[bar].name.to_owned());
    let height = 60 + (26 * ranges.len() as u32).min(380);
    let mut chart = Chart::new((HALF.0, height), Axis::shares("", ends), y);
    for (place, range) in (0..).map(f64::from).zip(ranges) {
        chart.bar((range.low, place + 0.3), (range.high, place - 0.3), GREY);
        let cells = samples::WEIGHTS.iter().zip(range.row());
        let hint = cells
            .map(|(name, cell)| format!("{name} {}", printable(&cell)))
            .collect::<Vec<_>>()
            .join("\n");
        chart.hint(hint.clone());
        if let Some(optimum) = range.optimum {
            chart.dot((optimum, place), 5, ORANGE);
            chart.hint(hint.clone());
        }
        chart.dot((range.average, place), 3, BLUE);
        chart.hint(hint);
    }
    chart.key("5% to 95%", GREY);
    chart.key("average", BLUE);
    chart.key("optimum", ORANGE);
    chart
}

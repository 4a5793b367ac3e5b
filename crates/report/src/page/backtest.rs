//! The page of a backtest: wealth and weights over time.

use maud::{Markup, html};
use starr_driver::{Performance, Status};
use starr_io::message::counted;
use starr_io::record::{Backtest, Periods, Window};

use super::axis::{Axis, extent};
use super::chart::{BLUE, Chart, GREY, ORANGE, WIDE};
use super::{allocation, frame};
use crate::cell;
use crate::style::{Style, capitalised};
use crate::tables::{self, row};

/// Wealth that spreads over more than this factor is drawn on a logarithmic scale.
const WIDE_SPREAD: f64 = 30.0;

/// With more windows than this, neighbours are averaged: each would be thinner than three pixels.
const STEPS: usize = 350;

/// The page of a backtest.
pub fn backtest(backtest: &Backtest) -> String {
    let Backtest { source, windows, periods, summary, .. } = backtest;
    let style = &Style::new(source);
    let strategy = &summary.strategy;
    let mut setting =
        format!("{}, {}", source.model.objective.name(), frame::setting(&source.model));
    if let Some(Window { fitted, held, .. }) = windows.first() {
        setting +=
            &format!(", fitted on {} and held for {}", counted(fitted.rows(), "row"), held.rows());
    }
    let body = html! {
        (frame::notice(if backtest.complete { "note" } else { "limit" }, backtest.message))
        @if !windows.is_empty() {
            // Position k is the end of the kth held row, and 0 the day of the first purchase.
            @let time = Axis::items("", periods.strategy.wealth.len() + 1, 7, |k| periods.row_after(k).to_string()).tight();
            (frame::headlines(&[
                ("Out-of-sample ratio", cell::optional(strategy.ratio)),
                (&capitalised(style.mean), cell::optional(strategy.mean)),
                (&capitalised(style.cvar), cell::optional(strategy.cvar)),
                ("Largest drawdown", cell::percent(strategy.max_drawdown)),
                ("Turnover per window", cell::percent(strategy.turnover)),
                ("Windows optimal", format!("{} of {}", summary.windows - summary.failed, summary.windows)),
            ]))
            (wealth(time.clone(), periods).figure("Wealth"))
            (weights(time, windows))
            @let (header, rows) = tables::performance(style, summary);
            (frame::table("Out of sample", &header, rows))
            (table(windows))
        }
    };
    frame::document("Backtest", source, &setting, &body)
}

fn wealth(time: Axis, periods: &Periods) -> Chart {
    let path = |of: &Performance| [1.0].iter().chain(&of.wealth).copied().collect::<Vec<f64>>();
    let mut paths = vec![path(periods.strategy), path(periods.equal_weights)];
    paths.extend(periods.benchmark.map(path));
    let (low, high) = extent(paths.concat());
    let y = if low > 0.0 && high > WIDE_SPREAD * low {
        for wealth in paths.iter_mut().flatten() {
            *wealth = wealth.log10();
        }
        Axis::powers_of_ten("wealth, log scale", paths.concat())
    } else {
        Axis::numbers("wealth", [low, high])
    };
    let mut chart = Chart::new(WIDE, time, y);
    for (path, colour) in paths.iter().zip([BLUE, GREY, ORANGE]).rev() {
        chart.line(
            path.iter().enumerate().map(|(row, &wealth)| (row as f64, wealth)).collect(),
            colour,
        );
    }
    chart.key("portfolio", BLUE);
    chart.key("equal weights", GREY);
    if periods.benchmark.is_some() {
        chart.key("benchmark", ORANGE);
    }
    chart
}

fn weights(time: Axis, windows: &[Window]) -> Markup {
    let names = windows[0].weights.names();
    let position = |row: usize| (row - windows[0].held.from.index) as f64;
    let together = windows.len().div_ceil(STEPS);
    let averaged = |run: &[Window]| {
        let mean = |asset| {
            run.iter().map(|window: &Window| window.weights.values[asset]).sum::<f64>()
                / run.len() as f64
        };
        let ends = [run[0].held.from.index, run[run.len() - 1].held.to.index + 1].map(position);
        (ends, (0..names.len()).map(mean).collect::<Vec<f64>>())
    };
    let steps: Vec<_> = windows.chunks(together).map(averaged).collect();
    let slices: Vec<_> =
        steps.iter().flat_map(|(ends, weights)| ends.map(|end| (end, &weights[..]))).collect();
    let title = match together {
        1 => "Weights at each rebalancing".to_owned(),
        _ => format!("Weights, averaged over {together} windows at a time"),
    };
    allocation::chart(time, names, &slices).figure(&title)
}

/// The windows without an optimum come first, so that a long table never cuts them off.
fn table(windows: &[Window]) -> Markup {
    let mut windows: Vec<&Window> = windows.iter().collect();
    windows.sort_by_key(|window| window.status == Status::Optimal);
    let rows = windows.iter().map(|window| {
        let (ratio, turnover) = (cell::optional(window.ratio), cell::percent(window.turnover));
        row(window.held.from, [window.status.to_string(), ratio, turnover])
    });
    frame::table("Windows", &["held from", "status", "fitted ratio", "turnover"], rows)
}

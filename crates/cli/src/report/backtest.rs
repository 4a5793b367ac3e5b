//! The page of `starr backtest`: wealth and weights over time.

use std::path::Path;

use anyhow::Result;
use maud::{Markup, html};
use starr_driver::{Backtest, Performance, Problem, Status, Window};

use super::axis::{Axis, extent};
use super::chart::{BLUE, Chart, GREY, WIDE};
use super::{allocation, page};
use crate::input::Input;
use crate::output::{summary, text};

/// Wealth that spreads over more than this factor is drawn on a logarithmic scale.
const WIDE_SPREAD: f64 = 30.0;

/// With more windows than this, neighbours are averaged: each would be thinner than three pixels.
const STEPS: usize = 350;

pub fn write(path: &Path, input: &Input, problem: &Problem, backtest: &Backtest) -> Result<()> {
    let Backtest { windows, strategy, .. } = backtest;
    let mut setting = format!("{}, {}", problem.objective().name(), page::setting(problem));
    if let Some(Window { fitted, held, .. }) = windows.first() {
        setting += &format!(
            ", fitted on {} and held for {}",
            text::counted(fitted.len(), "row"),
            held.len()
        );
    }
    let body = html! {
        (page::notice(if backtest.complete { "note" } else { "limit" }, backtest.message.as_deref()))
        (page::notice("warning", summary::ruin(input, backtest).as_deref()))
        @if let Some(first) = windows.first() {
            // Position k is the end of the kth held row, and 0 the day of the first purchase.
            @let time = Axis::items("", strategy.wealth.len() + 1, 7, |k| input.label(first.held.start + k - 1)).tight();
            (page::headlines(&[
                ("Out-of-sample ratio", text::optional(strategy.ratio)),
                ("Mean", text::optional(strategy.mean)),
                ("CVaR", text::optional(strategy.cvar)),
                ("Largest drawdown", text::percent(strategy.max_drawdown)),
                ("Turnover per window", text::percent(strategy.turnover)),
                ("Windows optimal", format!("{} of {}", windows.len() - backtest.failed(), windows.len())),
            ]))
            (wealth(time.clone(), backtest).figure("Wealth")?)
            (weights(time, input, windows)?)
            (page::table("Out of sample", &summary::PERFORMANCE, summary::performance(input, backtest)))
            (table(input, windows))
        }
    };
    page::save(path, "Backtest", input, &setting, &body)
}

fn wealth(time: Axis, backtest: &Backtest) -> Chart {
    let path = |of: &Performance| [1.0].iter().chain(&of.wealth).copied().collect::<Vec<f64>>();
    let mut paths = [path(&backtest.equal_weights), path(&backtest.strategy)];
    let (low, high) = extent(paths.concat());
    let y = if low > 0.0 && high > WIDE_SPREAD * low {
        paths.iter_mut().flatten().for_each(|wealth| *wealth = wealth.log10());
        Axis::powers_of_ten("wealth, log scale", paths.concat())
    } else {
        Axis::numbers("wealth", [low, high])
    };
    let mut chart = Chart::new(WIDE, time, y);
    for (path, colour) in paths.iter().zip([GREY, BLUE]) {
        chart.line(
            path.iter().enumerate().map(|(row, &wealth)| (row as f64, wealth)).collect(),
            colour,
        );
    }
    chart.key("portfolio", BLUE);
    chart.key("equal weights", GREY);
    chart
}

fn weights(time: Axis, input: &Input, windows: &[Window]) -> Result<Markup> {
    let position = |row: usize| (row - windows[0].held.start) as f64;
    let together = windows.len().div_ceil(STEPS);
    let averaged = |run: &[Window]| {
        let mean = |asset| {
            run.iter().map(|window: &Window| window.weights[asset]).sum::<f64>() / run.len() as f64
        };
        let ends = [run[0].held.start, run[run.len() - 1].held.end].map(position);
        (ends, (0..input.names().len()).map(mean).collect::<Vec<f64>>())
    };
    let steps: Vec<_> = windows.chunks(together).map(averaged).collect();
    let slices: Vec<_> =
        steps.iter().flat_map(|(ends, weights)| ends.map(|end| (end, &weights[..]))).collect();
    let title = match together {
        1 => "Weights at each rebalancing".to_owned(),
        _ => format!("Weights, averaged over {together} windows at a time"),
    };
    allocation::chart(time, input.names(), &slices).figure(&title)
}

/// The windows without an optimum come first, so that a long table never cuts them off.
fn table(input: &Input, windows: &[Window]) -> Markup {
    let mut windows: Vec<&Window> = windows.iter().collect();
    windows.sort_by_key(|window| window.status == Status::Optimal);
    let rows = windows.iter().map(|window| {
        let (ratio, turnover) = (text::optional(window.ratio), text::percent(window.turnover));
        vec![input.label(window.held.start), window.status.to_string(), ratio, turnover]
    });
    page::table("Windows", &["held from", "status", "fitted ratio", "turnover"], rows)
}

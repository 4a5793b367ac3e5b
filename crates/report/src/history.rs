//! What the text and the page of a backtest share: its figures, its years and its drawdowns.

use starr_driver::Performance as Path;
use starr_io::record::{Backtest, Measures, Performance, Periods, compounded};

use crate::cell;
use crate::style::Style;
use crate::tables::{Row, row};

/// The strategy and what it is compared with, in the order of every table and chart.
pub fn paths<'a>(periods: &Periods<'a>) -> Vec<(&'static str, &'a Path)> {
    let mut paths = vec![("portfolio", periods.strategy), ("equal weights", periods.equal_weights)];
    paths.extend(periods.benchmark.map(|benchmark| ("benchmark", benchmark)));
    paths
}

/// A header and its rows: what the fits promised, beside what came of them and of the others.
pub fn performance(style: &Style, backtest: &Backtest) -> (Row, Vec<Row>) {
    let Backtest { summary, periods, .. } = backtest;
    let mut all = vec![&summary.strategy, &summary.equal_weights];
    all.extend(&summary.benchmark);
    let others = paths(periods).into_iter().skip(1).map(|(name, _)| name);
    let header = row("", ["fitted", "realised"].into_iter().chain(others).map(String::from));

    let line = |name: &str, fitted: String, cell: &dyn Fn(&Performance) -> String| {
        row(name, [fitted].into_iter().chain(all.iter().map(|&of| cell(of))))
    };
    let realised = |name: &str, cell: &dyn Fn(&Performance) -> String| line(name, "".into(), cell);
    let fitted = |figure: fn(&Measures) -> f64| summary.fitted.as_ref().map(figure);
    let rate = |name, promised, figure: fn(&Performance) -> Option<f64>| {
        line(name, style.optional(fitted(promised)), &|of| style.optional(figure(of)))
    };
    let ratio = cell::optional(summary.fitted.and_then(|fitted| fitted.ratio));
    let mut rows = vec![
        rate(style.mean, |it| it.mean, |of| of.mean),
        rate(style.var, |it| it.var, |of| of.var),
        rate(style.cvar, |it| it.cvar, |of| of.cvar),
        line("ratio", ratio, &|of| cell::optional(of.ratio)),
    ];
    if style.periods_per_year.is_some() {
        let yearly = |mean: Option<f64>| mean.and_then(|it| style.yearly(it)).unwrap_or("-".into());
        let name = format!("{} a year", style.mean);
        rows.push(line(&name, yearly(fitted(|it| it.mean)), &|of| yearly(of.mean)));
        rows.push(realised("growth a year", &|of| {
            growth(style, periods, of).map_or("-".into(), cell::percent)
        }));
    }
    rows.extend([
        realised("largest drawdown", &|of| cell::percent(of.max_drawdown)),
        realised("turnover per window", &|of| cell::percent(of.turnover)),
        realised("costs in all", &|of| style.rate(of.cost)),
        realised("final wealth, from 1", &|of| cell::optional(of.wealth)),
    ]);
    if all.iter().any(|of| of.ruin.is_some()) {
        let ruin = |of: &Performance| of.ruin.map_or("-".into(), |row| row.to_string());
        rows.push(realised("all wealth lost in", &ruin));
    }
    (header, rows)
}

/// The yearly return that compounds to the final wealth.
pub fn growth(style: &Style, periods: &Periods, of: &Performance) -> Option<f64> {
    let years = periods.strategy.returns.len() as f64 / style.periods_per_year?;
    Some(of.wealth?.powf(1.0 / years) - 1.0)
}

/// A header, and a row for each year with its compounded returns. There are none without dates.
pub fn years(style: &Style, periods: &Periods) -> (Row, Vec<Row>) {
    let paths = paths(periods);
    let names = paths.iter().map(|(name, _)| *name);
    let header =
        row("year", ["rows"].into_iter().chain(names).chain(["drawdown"]).map(String::from));
    let count = periods.strategy.returns.len();
    let counted = |a_year: f64| (0..count).map(|row| 1 + (row as f64 / a_year) as i32).collect();
    let years: Vec<i32> =
        periods.years().or_else(|| style.periods_per_year.map(counted)).unwrap_or_default();

    let mut rows = Vec::new();
    let mut start = 0;
    for year in years.chunk_by(|a, b| a == b) {
        let within = start..start + year.len();
        start = within.end;
        let mut cells = vec![year.len().to_string()];
        for (_, path) in &paths {
            cells.push(cell::percent(compounded(&path.returns[within.clone()])));
        }
        let deepest = drawdowns(&periods.strategy.returns[within]).into_iter().fold(0.0, f64::max);
        cells.push(cell::percent(deepest));
        rows.push(row(year[0], cells));
    }
    (header, rows)
}

/// How far wealth is below its peak, as a share of that: before the first return, and after each.
pub fn drawdowns(returns: &[f64]) -> Vec<f64> {
    let mut share_of_peak = 1.0_f64;
    let mut drawdowns = vec![0.0];
    for each in returns {
        share_of_peak = (share_of_peak * (1.0 + each)).clamp(0.0, 1.0);
        drawdowns.push(1.0 - share_of_peak);
    }
    drawdowns
}

pub const FALLS: [&str; 5] = ["fall from", "trough", "recovery", "rows", "drawdown"];

/// Under [`FALLS`]: the strategy's `most` deepest, in that order.
pub fn falls(periods: &Periods, most: usize) -> Vec<Row> {
    let depths = drawdowns(&periods.strategy.returns);
    let mut falls = Vec::new();
    let mut start = 0;
    for stretch in depths.split(|&depth| depth == 0.0) {
        let below = start..start + stretch.len();
        start = below.end + 1;
        let trough = below.clone().min_by(|&a, &b| depths[b].total_cmp(&depths[a]));
        falls.extend(trough.map(|trough| (below, trough)));
    }
    falls.sort_by(|a, b| depths[b.1].total_cmp(&depths[a.1]));
    falls.truncate(most);

    let label = |held| periods.row_after(held).to_string();
    let mut rows = Vec::new();
    for (below, trough) in falls {
        let recovery = if below.end < depths.len() { label(below.end) } else { "not yet".into() };
        let depth = cell::percent(depths[trough]);
        rows.push(row(
            label(below.start),
            [label(trough), recovery, below.len().to_string(), depth],
        ));
    }
    rows
}

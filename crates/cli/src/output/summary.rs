//! The tables of a backtest and a study, which the terminal and the report both show.

use starr_driver::{Backtest, Performance, Portfolio, Round, Study};

use super::text;
use crate::input::Input;

pub type Rows = Vec<Vec<String>>;

pub const PERFORMANCE: [&str; 3] = ["", "portfolio", "equal weights"];

pub const ROUNDS: [&str; 13] = [
    "start",
    "round",
    "z",
    "v(z)",
    "f",
    "g",
    "|z - best|",
    "pivots",
    "degenerate",
    "side changes",
    "core",
    "kept",
    "time",
];

/// The strategy beside equal weights, under [`PERFORMANCE`].
pub fn performance(input: &Input, backtest: &Backtest) -> Rows {
    let both = [&backtest.strategy, &backtest.equal_weights];
    let figure = |name: &str, cell: &dyn Fn(&Performance) -> String| row(name, both.map(cell));
    let mut rows = vec![
        figure("mean", &|of| text::optional(of.mean)),
        figure("VaR", &|of| text::optional(of.var)),
        figure("CVaR", &|of| text::optional(of.cvar)),
        figure("ratio", &|of| text::optional(of.ratio)),
        figure("largest drawdown", &|of| text::percent(of.max_drawdown)),
        figure("turnover per window", &|of| text::percent(of.turnover)),
        figure("costs in all", &|of| text::number(of.cost)),
        figure("final wealth, from 1", &|of| text::optional(of.wealth.last().copied())),
    ];
    if both.iter().any(|of| of.ruin.is_some()) {
        rows.push(figure("all wealth lost in", &|of| {
            of.ruin.map_or("-".into(), |row| input.label(row))
        }));
    }
    rows
}

/// Ruin is more often a wrong unit than a bad portfolio.
pub fn ruin(input: &Input, backtest: &Backtest) -> Option<String> {
    let row = backtest.strategy.ruin.or(backtest.equal_weights.ruin)?;
    Some(format!(
        "a return of -100% or worse at {} took all wealth; drift, wealth and drawdown need returns as fractions, \
         not in percent (see --percent) or in currency",
        input.label(row)
    ))
}

/// Names a study among others.
pub fn case(study: &Study) -> String {
    format!("beta {}, z0 {}", study.beta, study.z0)
}

/// Under [`ROUNDS`]: the warm run's rounds, then the cold run's.
pub fn rounds(study: &Study) -> Rows {
    let mut rows = Vec::new();
    for (start, trace) in [("warm", &study.warm), ("cold", &study.cold)] {
        for (index, (round, distance)) in
            trace.solution.rounds.iter().zip(&trace.distances).enumerate()
        {
            let &Round { z, value, excess_return, cvar, .. } = round;
            let cells = [
                (index + 1).to_string(),
                text::number(z),
                scientific(value, 3),
                text::number(excess_return),
                text::number(cvar),
                distance.map_or("-".into(), |distance| scientific(distance, 1)),
                round.pivots.to_string(),
                round.degenerate_pivots.to_string(),
                round.side_changes.to_string(),
                round.core_size.to_string(),
                if start == "warm" { share(Some(round.basis_kept)) } else { "-".into() },
                text::duration(round.seconds),
            ];
            rows.push(row(start, cells));
        }
    }
    rows
}

/// One column for each study: the rows of the paper's Table 2, then convergence and the saving.
/// The first row is the header.
pub fn results(input: &Input, studies: &[Study]) -> Rows {
    let portfolios = || studies.iter().map(|study| study.warm.solution.portfolio.as_ref());
    let of_study =
        |name: &str, cell: &dyn Fn(&Study) -> String| row(name, studies.iter().map(cell));
    let of_portfolio = |name: &str, cell: &dyn Fn(&Portfolio) -> String| {
        row(name, portfolios().map(|it| it.map_or("-".into(), cell)))
    };

    let mut rows = vec![
        of_study("beta", &|study| study.beta.to_string()),
        of_study("z0", &|study| study.z0.to_string()),
        of_study("status", &|study| study.status.to_string()),
    ];
    for (asset, name) in input.names().iter().enumerate() {
        if portfolios().flatten().any(|portfolio| portfolio.weights[asset] != 0.0) {
            rows.push(of_portfolio(name, &|portfolio| text::percent(portfolio.weights[asset])));
        }
    }
    rows.extend([
        of_portfolio("ratio", &|portfolio| text::optional(portfolio.ratio)),
        of_portfolio("CVaR", &|portfolio| text::number(portfolio.cvar)),
        of_portfolio("VaR", &|portfolio| text::number(portfolio.var)),
        of_study("rounds N", &|study| study.warm.solution.rounds.len().to_string()),
        of_portfolio("assets held K", &|portfolio| portfolio.held().to_string()),
        of_study("order of convergence", &|study| {
            study.order.map_or("-".into(), |order| format!("{order:.2}"))
        }),
        of_study("pivots, warm", &|study| study.warm.solution.pivots.to_string()),
        of_study("pivots, cold", &|study| study.cold.solution.pivots.to_string()),
        of_study("saving in pivots", &|study| share(study.pivot_saving)),
        of_study("saving in time", &|study| share(study.time_saving)),
    ]);
    rows
}

fn share(fraction: Option<f64>) -> String {
    fraction.map_or("-".into(), |fraction| format!("{:.0}%", 100.0 * fraction))
}

/// For figures that fall by orders of magnitude from one round to the next.
fn scientific(value: f64, decimals: usize) -> String {
    if value == 0.0 { "0".into() } else { format!("{value:.decimals$e}") }
}

fn row(name: &str, cells: impl IntoIterator<Item = String>) -> Vec<String> {
    [name.to_owned()].into_iter().chain(cells).collect()
}

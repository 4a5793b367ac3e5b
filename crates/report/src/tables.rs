//! The tables that the text and the pages both show, as rows of cells.

use starr_driver::RiskValue;
use starr_io::record::{
    Attribution, Binding, Breach, Episode, Figures, Frontier, Performance, Studies, Study, Summary,
    TailScenario,
};

use crate::cell;
use crate::style::{self, Style};

pub type Row = Vec<String>;

/// Means closer than this share of the frontier's range belong to the same portfolio, reached by
/// two routes.
const SAME_MEAN: f64 = 1e-9;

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

pub fn row(name: impl ToString, cells: impl IntoIterator<Item = String>) -> Row {
    [name.to_string()].into_iter().chain(cells).collect()
}

/// An asset that matters to a portfolio.
pub struct Position<'a> {
    pub name: &'a str,
    pub weight: f64,
    pub contribution: f64,
}

/// In the table's order. An asset that was sold off has no weight, but the cost of selling it is
/// part of CVaR.
pub fn positions<'a>(figures: &Figures<'a>, risk: &Attribution) -> Vec<Position<'a>> {
    let mut positions = Vec::new();
    for (asset, name) in figures.weights.names().iter().enumerate() {
        let weight = figures.weights.values[asset];
        let contribution = risk.contributions.values[asset];
        if weight != 0.0 || contribution != 0.0 {
            positions.push(Position { name, weight, contribution });
        }
    }
    if risk.benchmark_contribution != 0.0 {
        let contribution = risk.benchmark_contribution;
        positions.push(Position { name: "(benchmark)", weight: 0.0, contribution });
    }
    positions
}

/// The tail, worst scenario first.
pub fn worst_first<'a>(risk: &Attribution<'a>) -> Vec<TailScenario<'a>> {
    let mut tail: Vec<_> = risk.tail.iter().collect();
    tail.sort_by(|a, b| b.loss.total_cmp(&a.loss));
    tail
}

/// A scenario's label, loss and stress weight.
pub fn scenario(scenario: &TailScenario) -> Row {
    row(scenario.label, [cell::number(scenario.loss), cell::percent(scenario.weight)])
}

pub const EPISODES: [&str; 6] =
    ["fall from", "trough", "recovery", "rows", "depth", "stress weight"];

/// Under [`EPISODES`], deepest first.
pub fn episodes(risk: &Attribution) -> Vec<Row> {
    let mut episodes: Vec<_> = risk.episodes.iter().collect();
    episodes.sort_by(|a, b| b.depth.total_cmp(&a.depth));
    let cells = |episode: &Episode| {
        [
            episode.trough.to_string(),
            episode.recovery.map_or("not yet".into(), |row| row.to_string()),
            episode.rows.to_string(),
            cell::number(episode.depth),
            cell::percent(episode.weight),
        ]
    };
    episodes.iter().map(|episode| row(episode.start, cells(episode))).collect()
}

pub const RISK_LIMITS: [&str; 5] = ["risk limit", "measure", "beta", "value", "max"];

/// Under [`RISK_LIMITS`].
pub fn risk_limits(figures: &Figures) -> Vec<Row> {
    let line = |RiskValue { limit, value, .. }: &RiskValue| {
        let [_, measure, ..] = style::names(limit.risk);
        let [beta, max] = [limit.beta, limit.max].map(|given| given.to_string());
        row(&limit.name, [measure.into(), beta, cell::number(*value), max])
    };
    figures.risk_limits.0.iter().map(line).collect()
}

/// Each constraint and its shadow price. The floor under an asset that is not held binds too, but
/// tells the reader nothing.
pub fn binding(binding: &[Binding]) -> Vec<Row> {
    let listed = binding.iter().filter(|each| !each.constraint.is_zero_floor());
    listed.map(|each| row(&each.constraint, [cell::number(each.price)])).collect()
}

/// A constraint, and the value that breaks it.
pub fn breach(breach: &Breach) -> Row {
    // A breach in the sixth digit must not look like none.
    let rounded = cell::number(breach.value);
    let hides_breach = rounded == cell::number(breach.constraint.bound());
    row(&breach.constraint, [if hides_breach { breach.value.to_string() } else { rounded }])
}

/// Mean, VaR, CVaR, ratio and the number of assets held.
pub fn measures(figures: &Figures) -> [String; 5] {
    [
        cell::number(figures.mean),
        cell::number(figures.var),
        cell::number(figures.cvar),
        cell::optional(figures.ratio),
        figures.held.to_string(),
    ]
}

/// A line of a frontier's table: a numbered point, the best-ratio portfolio, or both in one.
pub struct Line<'a> {
    pub number: Option<usize>,
    pub is_best: bool,
    pub figures: Figures<'a>,
}

/// The points in order of mean, with the best-ratio portfolio in its place among them.
pub fn lines<'a>(frontier: &Frontier<'a>) -> Vec<Line<'a>> {
    let mut lines: Vec<_> = (frontier.points.iter().zip(1..))
        .map(|(point, number)| Line {
            number: Some(number),
            is_best: false,
            figures: point.figures,
        })
        .collect();
    if let (Some(best), Some(first), Some(last)) = (&frontier.best, lines.first(), lines.last()) {
        let figures = best.figures;
        let slack = SAME_MEAN * (first.figures.mean.abs() + last.figures.mean.abs());
        let place = lines.partition_point(|line| line.figures.mean < figures.mean - slack);
        match lines.get_mut(place) {
            Some(line) if line.figures.mean <= figures.mean + slack => line.is_best = true,
            _ => lines.insert(place, Line { number: None, is_best: true, figures }),
        }
    }
    lines
}

/// A header and its rows: the strategy beside equal weights and any benchmark.
pub fn performance(style: &Style, summary: &Summary) -> (Row, Vec<Row>) {
    let mut all = vec![&summary.strategy, &summary.equal_weights];
    all.extend(&summary.benchmark);
    let names = ["portfolio", "equal weights", "benchmark"].map(String::from);
    let header = row("", names.into_iter().take(all.len()));
    let figure =
        |name: &str, cell: fn(&Performance) -> String| row(name, all.iter().copied().map(cell));
    let mut rows = vec![
        figure(style.mean, |of| cell::optional(of.mean)),
        figure(style.var, |of| cell::optional(of.var)),
        figure(style.cvar, |of| cell::optional(of.cvar)),
        figure("ratio", |of| cell::optional(of.ratio)),
        figure("largest drawdown", |of| cell::percent(of.max_drawdown)),
        figure("turnover per window", |of| cell::percent(of.turnover)),
        figure("costs in all", |of| cell::number(of.cost)),
        figure("final wealth, from 1", |of| cell::optional(of.wealth)),
    ];
    if all.iter().any(|of| of.ruin.is_some()) {
        rows.push(figure("all wealth lost in", |of| {
            of.ruin.map_or("-".into(), |row| row.to_string())
        }));
    }
    (header, rows)
}

/// Names a study among others.
pub fn case(study: &Study) -> String {
    format!("beta {}, z0 {}", study.beta, study.z0)
}

/// Under [`ROUNDS`]: the warm run's rounds, then the cold run's.
pub fn rounds(study: &Study) -> Vec<Row> {
    let mut rows = Vec::new();
    for (run, keeps_basis) in [(&study.warm, true), (&study.cold, false)] {
        for round in &run.rounds {
            let cells = [
                round.round.to_string(),
                cell::number(round.z),
                cell::scientific(round.value, 3),
                cell::number(round.excess_return),
                cell::number(round.cvar),
                round.distance.map_or("-".into(), |distance| cell::scientific(distance, 1)),
                round.pivots.to_string(),
                round.degenerate_pivots.to_string(),
                round.side_changes.to_string(),
                round.core_size.to_string(),
                cell::share(keeps_basis.then_some(round.basis_kept)),
                cell::duration(round.seconds),
            ];
            rows.push(row(round.start, cells));
        }
    }
    rows
}

/// A header and its rows, with one column for each study: the paper's Table 2, then convergence and
/// the saving.
pub fn results(studies: &Studies) -> (Row, Vec<Row>) {
    let style = Style::new(studies.source);
    let studies = &studies.studies;
    let portfolios = || studies.iter().map(|study| study.figures.as_ref());
    let of_study = |name: &str, cell: fn(&Study) -> String| row(name, studies.iter().map(cell));
    let of_portfolio = |name: &str, cell: &dyn Fn(&Figures) -> String| {
        row(name, portfolios().map(|figures| figures.map_or("-".into(), cell)))
    };

    let mut rows = vec![
        of_study("z0", |study| study.z0.to_string()),
        of_study("status", |study| study.status.to_string()),
    ];
    let names = portfolios().flatten().next().map_or(&[][..], |figures| figures.weights.names());
    for (asset, name) in names.iter().enumerate() {
        if portfolios().flatten().any(|figures| figures.weights.values[asset] != 0.0) {
            rows.push(of_portfolio(name, &|figures| cell::percent(figures.weights.values[asset])));
        }
    }
    rows.extend([
        of_portfolio("ratio", &|figures| cell::optional(figures.ratio)),
        of_portfolio(style.cvar, &|figures| cell::number(figures.cvar)),
        of_portfolio(style.var, &|figures| cell::number(figures.var)),
        of_study("rounds N", |study| study.warm.rounds.len().to_string()),
        of_portfolio("assets held K", &|figures| figures.held.to_string()),
        of_study("order of convergence", |study| {
            study.order.map_or("-".into(), |order| format!("{order:.2}"))
        }),
        of_study("pivots, warm", |study| study.warm.pivots.to_string()),
        of_study("pivots, cold", |study| study.cold.pivots.to_string()),
        of_study("saving in pivots", |study| cell::share(study.saving.pivots)),
        of_study("saving in time", |study| cell::share(study.saving.seconds)),
    ]);
    (of_study("beta", |study| study.beta.to_string()), rows)
}

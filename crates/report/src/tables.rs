//! The tables that the text and the pages both show, as rows of cells.

use std::ops::Range;

use starr_driver::Risk;
use starr_io::record::{
    Attribution, Binding, Breach, Episode, Figures, Frontier, Studies, Study, TailScenario,
};

use crate::cell;
use crate::style::Style;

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

/// The first `most` rows, and one that counts the rest.
pub fn cut(mut rows: Vec<Row>, most: usize) -> Vec<Row> {
    // The count would take the place of a single row.
    if rows.len().saturating_sub(1) > most {
        let more = rows.drain(most..).count();
        rows.push(vec![format!("{more} more")]);
    }
    rows
}

/// An asset that matters to a portfolio.
#[derive(Clone, Copy)]
pub struct Position<'a> {
    pub name: &'a str,
    pub weight: f64,
    pub contribution: f64,
}

/// From the largest long to the largest short. Then come the parts of CVaR that have no weight.
pub fn positions<'a>(figures: &Figures<'a>, risk: &Attribution) -> Vec<Position<'a>> {
    let mut positions = Vec::new();
    // The cost of selling an asset off, and being short of one in the benchmark, both count.
    let mut not_held = 0.0;
    for (asset, name) in figures.weights.names().iter().enumerate() {
        let weight = figures.weights.values[asset];
        let contribution = risk.contributions.values[asset];
        if weight == 0.0 {
            not_held += contribution;
        } else {
            positions.push(Position { name, weight, contribution });
        }
    }
    positions.sort_by(|a, b| b.weight.total_cmp(&a.weight));
    for (name, contribution) in
        [("(not held)", not_held), ("(benchmark)", risk.benchmark_contribution)]
    {
        if contribution != 0.0 {
            positions.push(Position { name, weight: 0.0, contribution });
        }
    }
    positions
}

/// The `most` largest of some [`positions`], and then the rest. What has no weight is kept.
pub fn largest<'a>(positions: &[Position<'a>], most: usize) -> [Vec<Position<'a>>; 2] {
    let weights: Vec<f64> = positions.iter().map(|it| it.weight).filter(|&it| it != 0.0).collect();
    let mut shown = positions.to_vec();
    let rest = shown.drain(passed_over(&weights, most)).collect();
    [shown, rest]
}

/// Which of some falling `weights` are not among the `most` largest in size. Each side is sure of a
/// third of the places, so that shorts are seen beside any number of larger longs.
pub fn passed_over(weights: &[f64], most: usize) -> Range<usize> {
    let mut rest = 0..weights.len();
    for _ in 0..most.min(weights.len()) {
        let long = weights[rest.start];
        let short = -weights[rest.end - 1];
        let is_owed = |size: f64, taken: usize| size > 0.0 && taken < most / 3;
        let shorts_taken = weights.len() - rest.end;
        if is_owed(long, rest.start) || (long >= short && !is_owed(short, shorts_taken)) {
            rest.start += 1;
        } else {
            rest.end -= 1;
        }
    }
    rest
}

/// The header of a table of positions.
pub fn position_header(style: &Style) -> Row {
    ["asset", "weight", &format!("{} contribution", style.cvar), "share"].map(String::from).into()
}

/// Under [`position_header`].
pub fn position(style: &Style, position: &Position, cvar: f64) -> Row {
    let share = if cvar > 0.0 {
        format!("{:.2}%", 100.0 * position.contribution / cvar)
    } else {
        "-".into()
    };
    row(position.name, [cell::percent(position.weight), style.rate(position.contribution), share])
}

/// The tail, worst scenario first.
pub fn worst_first<'a>(risk: &Attribution<'a>) -> Vec<TailScenario<'a>> {
    let mut tail: Vec<_> = risk.tail.iter().collect();
    tail.sort_by(|a, b| b.loss.total_cmp(&a.loss));
    tail
}

/// A scenario's label, loss and stress weight.
pub fn scenario(style: &Style, scenario: &TailScenario) -> Row {
    row(scenario.label, [style.rate(scenario.loss), cell::percent(scenario.weight)])
}

pub const EPISODES: [&str; 6] =
    ["fall from", "trough", "recovery", "rows", "depth", "stress weight"];

/// Under [`EPISODES`], deepest first.
pub fn episodes(style: &Style, risk: &Attribution) -> Vec<Row> {
    let mut episodes: Vec<_> = risk.episodes.iter().collect();
    episodes.sort_by(|a, b| b.depth.total_cmp(&a.depth));
    let cells = |episode: &Episode| {
        [
            episode.trough.to_string(),
            episode.recovery.map_or("not yet".into(), |row| row.to_string()),
            episode.rows.to_string(),
            style.rate(episode.depth),
            cell::percent(episode.weight),
        ]
    };
    episodes.iter().map(|episode| row(episode.start, cells(episode))).collect()
}

/// Each constraint and its shadow price, the dearest first. The floor under an asset that is not
/// held binds too, but tells the reader nothing.
pub fn binding(binding: &[Binding]) -> Vec<Row> {
    let mut listed: Vec<_> =
        binding.iter().filter(|each| !each.constraint.is_zero_floor()).collect();
    // Single weights may be hundreds, and must not crowd out the rest.
    listed.sort_by(|a, b| {
        let [first, second] = [a, b].map(|each| each.constraint.asset().is_some());
        first.cmp(&second).then(b.price.abs().total_cmp(&a.price.abs()))
    });
    listed.iter().map(|each| row(&each.constraint, [cell::number(each.price)])).collect()
}

/// A constraint, and the value that breaks it.
pub fn breach(breach: &Breach) -> Row {
    // A breach in the sixth digit must not look like none, and a count has no decimals.
    let rounded = cell::number(breach.value);
    let is_exact =
        rounded == cell::number(breach.constraint.bound()) || breach.value.fract() == 0.0;
    row(
        &breach.constraint,
        [if is_exact {
            format!("{:?}", breach.value).trim_end_matches(".0").into()
        } else {
            rounded
        }],
    )
}

/// The header of a frontier's table.
pub fn points(style: &Style) -> Row {
    let mut header = vec!["point", style.mean];
    header.extend(style.periods_per_year.map(|_| "a year"));
    // The next column names the series, and there is no room to do so twice.
    let var = if style.model.risk == Risk::Drawdown { style.var } else { "VaR" };
    header.extend([var, style.cvar, "ratio", "held"]);
    header.into_iter().map(String::from).collect()
}

/// The cells under [`points`], but for the first.
pub fn point(style: &Style, figures: &Figures) -> Row {
    let mut cells = vec![style.rate(figures.mean)];
    cells.extend(style.yearly(figures.mean));
    cells.extend([figures.var, figures.cvar].map(|value| style.rate(value)));
    cells.extend([cell::optional(figures.ratio), figures.held.to_string()]);
    cells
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
pub fn results(studies: &Studies, most_assets: usize) -> (Row, Vec<Row>) {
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
    let mut weights = Vec::new();
    for (asset, name) in names.iter().enumerate() {
        if portfolios().flatten().any(|figures| figures.weights.values[asset] != 0.0) {
            weights
                .push(of_portfolio(name, &|figures| cell::percent(figures.weights.values[asset])));
        }
    }
    rows.extend(cut(weights, most_assets));
    rows.extend([
        of_portfolio("ratio", &|figures| cell::optional(figures.ratio)),
        of_portfolio(style.cvar, &|figures| style.rate(figures.cvar)),
        of_portfolio(style.var, &|figures| style.rate(figures.var)),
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

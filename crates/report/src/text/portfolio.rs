//! The text that explains a portfolio: one that was found, one that was given, or the best on a
//! frontier.

use starr_driver::Status;
use starr_io::message::counted;
use starr_io::record::{Attribution, Evaluation, Figures, Frontier, Solution};

use super::grid::grid;
use super::rebalance;
use crate::cell::{self, printable};
use crate::samples;
use crate::style::Style;
use crate::tables::{self, row};

/// The most tail scenarios to list: the tail of a large table has thousands. The JSON has them all.
const LISTED_SCENARIOS: usize = 10;

/// The status, the portfolio, what binds it, its tail, and the work done.
pub fn solution(solution: &Solution) -> String {
    let Solution { answer, explanation, .. } = solution;
    let style = &Style::new(answer.source);
    let mut paragraphs = vec![status(answer.status, answer.message.as_deref(), &style.aim())];
    if let (Some(figures), Some(risk)) = (&answer.figures, &explanation.risk) {
        paragraphs.extend(portfolio(style, figures, risk));
        let binding = tables::binding(explanation.binding.as_deref().unwrap_or_default());
        if !binding.is_empty() {
            let price = format!("shadow price ({} per unit)", style.objective());
            paragraphs.push(grid(&["binding constraint", &price], binding));
        }
        paragraphs.push(tail(style, risk));
        paragraphs.extend(rebalance::paragraphs(style, answer.rebalance.as_ref(), figures));
        paragraphs.extend(samples::caution(solution).map(|caution| caution + "\n"));
    }
    let mut work =
        vec![counted(explanation.rounds.len(), "round"), counted(answer.pivots as usize, "pivot")];
    work.extend(answer.search.map(|search| counted(search.nodes as usize, "node")));
    work.extend(answer.certificate.map(|certificate| gap(answer.status, certificate.gap)));
    work.push(cell::duration(answer.seconds.solve));
    paragraphs.push(work.join(", ") + "\n");
    paragraphs.join("\n")
}

/// The breaches, the portfolio and its tail.
pub fn evaluation(evaluation: &Evaluation) -> String {
    let Evaluation { measurement, risk, .. } = evaluation;
    let (figures, breaches) = (&measurement.figures, &measurement.breaches);
    let mut paragraphs = if breaches.is_empty() {
        vec!["the weights meet every constraint\n".to_owned()]
    } else {
        vec![
            format!("the weights break {}\n", counted(breaches.len(), "constraint")),
            grid(&["constraint", "actual"], breaches.iter().map(tables::breach)),
        ]
    };
    let style = &Style::new(measurement.source);
    paragraphs.extend(portfolio(style, figures, risk));
    paragraphs.push(tail(style, risk));
    paragraphs.extend(rebalance::paragraphs(style, measurement.rebalance.as_ref(), figures));
    paragraphs.join("\n")
}

/// The status, the points, the portfolio with the best ratio, and the work done.
pub fn frontier(frontier: &Frontier) -> String {
    let style = &Style::new(frontier.source);
    let aim = &format!("from least {} to largest {}", style.cvar, style.mean);
    let mut paragraphs = vec![status(frontier.status, frontier.message, aim)];
    if !frontier.points.is_empty() {
        let rows = tables::lines(frontier).into_iter().map(|line| {
            let number = line.number.map(|number| number.to_string()).unwrap_or_default();
            let mark = line.is_best.then(|| "<- best ratio".to_owned());
            row(number, tables::measures(&line.figures).into_iter().chain(mark))
        });
        paragraphs.push(grid(&["point", style.mean, style.var, style.cvar, "ratio", "held"], rows));
    }
    if let Some(best) = &frontier.best {
        paragraphs.push("the portfolio with the best ratio\n".to_owned());
        paragraphs.extend(portfolio(style, &best.figures, &best.risk));
    } else if frontier.status == Status::Optimal {
        paragraphs.push("no portfolio has the best ratio; `starr solve` says why\n".to_owned());
    }
    let mut work =
        vec![counted(frontier.points.len(), "point"), counted(frontier.pivots as usize, "pivot")];
    let largest_gap = frontier.points.iter().map(|point| point.certificate.gap).reduce(f64::max);
    work.extend(largest_gap.map(|largest| format!("largest {}", gap(frontier.status, largest))));
    work.push(cell::duration(frontier.seconds.solve));
    paragraphs.push(work.join(", ") + "\n");
    paragraphs.join("\n")
}

fn status(status: Status, message: Option<&str>, aim: &str) -> String {
    format!("{status}: {}\n", printable(message.unwrap_or(aim)))
}

fn gap(status: Status, gap: f64) -> String {
    let name = match status {
        Status::Optimal => "certified gap",
        Status::Limit => "proved gap",
        _ => "gap",
    };
    format!("{name} {}", cell::scientific(gap, 1))
}

fn portfolio(style: &Style, figures: &Figures, risk: &Attribution) -> Vec<String> {
    let mut paragraphs = vec![positions(style, figures, risk), measures(style, figures)];
    if !figures.risk_limits.0.is_empty() {
        paragraphs.push(grid(&tables::RISK_LIMITS, tables::risk_limits(figures)));
    }
    paragraphs
}

/// The assets by weight, with their contributions to CVaR.
fn positions(style: &Style, figures: &Figures, risk: &Attribution) -> String {
    let mut positions = tables::positions(figures, risk);
    positions.sort_by(|a, b| b.weight.total_cmp(&a.weight));
    let rows = positions.iter().map(|position| {
        let share = if figures.cvar > 0.0 {
            cell::percent(position.contribution / figures.cvar)
        } else {
            "-".into()
        };
        let contribution = cell::number(position.contribution);
        row(position.name, [cell::percent(position.weight), contribution, share])
    });
    grid(&["asset", "weight", &format!("{} contribution", style.cvar), "share"], rows)
}

fn measures(style: &Style, figures: &Figures) -> String {
    let model = &style.model;
    let [mean, var, cvar, ratio, held] = tables::measures(figures);
    let assets = counted(figures.weights.values.len(), "asset");
    let ratio = match figures.ratio {
        Some(_) => format!("{ratio} at rf {}", model.rf),
        None => format!("none, since {} is not positive", style.cvar),
    };
    let lines = [
        ("held", format!("{held} of {assets}")),
        (style.mean, format!("{mean} per period")),
        (style.var, format!("{var} at beta {}", model.beta)),
        (style.cvar, cvar),
        ("ratio", ratio),
    ];
    let width = lines.iter().map(|(name, _)| name.len()).max().unwrap_or(0);
    lines.map(|(name, value)| format!("{name:width$}  {value}\n")).concat()
}

/// The worst scenarios, with the probabilities under which the expected loss is the CVaR.
fn tail(style: &Style, risk: &Attribution) -> String {
    let mut episodes = tables::episodes(risk);
    if !episodes.is_empty() {
        if episodes.len() > LISTED_SCENARIOS {
            let more = episodes.drain(LISTED_SCENARIOS..).count();
            episodes.push(vec![format!("{more} more")]);
        }
        return grid(&tables::EPISODES, episodes);
    }
    let scenarios = tables::worst_first(risk);
    let (worst, rest) = scenarios.split_at(LISTED_SCENARIOS.min(scenarios.len()));
    let mut rows: Vec<_> = worst.iter().map(tables::scenario).collect();
    if !rest.is_empty() {
        let weight = rest.iter().map(|scenario| scenario.weight).sum();
        rows.push(row(format!("{} more", rest.len()), [String::new(), cell::percent(weight)]));
    }
    grid(&["tail scenario", style.value, "stress weight"], rows)
}

//! The text that explains a portfolio: one that was found, one that was given, or the best on a
//! frontier.

use starr_driver::{Objective, Status};
use starr_io::message::counted;
use starr_io::record::{Evaluation, Figures, Frontier, Model, Risk, Solution};

use super::grid::grid;
use crate::cell::{self, printable};
use crate::tables::{self, row};

/// The most tail scenarios to list: the tail of a large table has thousands. The JSON has them all.
const LISTED_SCENARIOS: usize = 10;

/// The status, the portfolio, what binds it, its tail, and the work done.
pub fn solution(solution: &Solution) -> String {
    let Solution { answer, explanation, .. } = solution;
    let model = &answer.source.model;
    let (aim, measure) = aim(model.objective);
    let mut paragraphs = vec![status(answer.status, answer.message.as_deref(), &aim)];
    if let (Some(figures), Some(risk)) = (&answer.figures, &explanation.risk) {
        paragraphs.extend([positions(figures, risk), measures(model, figures)]);
        let binding = tables::binding(explanation.binding.as_deref().unwrap_or_default());
        if !binding.is_empty() {
            let price = format!("shadow price ({measure} per unit)");
            paragraphs.push(grid(&["binding constraint", &price], binding));
        }
        paragraphs.push(tail(risk));
    }
    let mut work =
        vec![counted(explanation.rounds.len(), "round"), counted(answer.pivots as usize, "pivot")];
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
    let model = &measurement.source.model;
    paragraphs.extend([positions(figures, risk), measures(model, figures), tail(risk)]);
    paragraphs.join("\n")
}

/// The status, the points, the portfolio with the best ratio, and the work done.
pub fn frontier(frontier: &Frontier) -> String {
    let aim = "from least CVaR to largest mean";
    let mut paragraphs = vec![status(frontier.status, frontier.message, aim)];
    if !frontier.points.is_empty() {
        let rows = tables::lines(frontier).into_iter().map(|line| {
            let number = line.number.map(|number| number.to_string()).unwrap_or_default();
            let mark = line.is_best.then(|| "<- best ratio".to_owned());
            row(number, tables::measures(&line.figures).into_iter().chain(mark))
        });
        paragraphs.push(grid(&["point", "mean", "VaR", "CVaR", "ratio", "held"], rows));
    }
    if let Some(best) = &frontier.best {
        paragraphs.extend([
            "the portfolio with the best ratio\n".to_owned(),
            positions(&best.figures, &best.risk),
            measures(&frontier.source.model, &best.figures),
        ]);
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

/// What an optimal portfolio is best at, and what its shadow prices are counted in.
fn aim(objective: Objective) -> (String, &'static str) {
    match objective {
        Objective::MaxRatio => ("largest (mean - rf) / CVaR".into(), "ratio"),
        Objective::MinCvar => ("least CVaR".into(), "CVaR"),
        Objective::MaxReturn => ("largest mean".into(), "mean"),
        Objective::Utility { risk_aversion } => {
            (format!("largest mean - {risk_aversion} * CVaR"), "utility")
        }
        other => (other.name().into(), other.name()),
    }
}

fn status(status: Status, message: Option<&str>, aim: &str) -> String {
    format!("{status}: {}\n", printable(message.unwrap_or(aim)))
}

fn gap(status: Status, gap: f64) -> String {
    let name = if status == Status::Optimal { "certified gap" } else { "gap" };
    format!("{name} {}", cell::scientific(gap, 1))
}

/// The assets by weight, with their contributions to CVaR.
fn positions(figures: &Figures, risk: &Risk) -> String {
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
    grid(&["asset", "weight", "CVaR contribution", "share"], rows)
}

fn measures(model: &Model, figures: &Figures) -> String {
    let [mean, var, cvar, ratio, held] = tables::measures(figures);
    let assets = counted(figures.weights.values.len(), "asset");
    let ratio = match figures.ratio {
        Some(_) => format!("{ratio} at rf {}", model.rf),
        None => "none, since CVaR is not positive".to_owned(),
    };
    format!(
        "held   {held} of {assets}\n\
         mean   {mean} per period\n\
         VaR    {var} at beta {}\n\
         CVaR   {cvar}\n\
         ratio  {ratio}\n",
        model.beta
    )
}

/// The worst scenarios, with the probabilities under which the expected loss is the CVaR.
fn tail(risk: &Risk) -> String {
    let scenarios = tables::worst_first(risk);
    let (worst, rest) = scenarios.split_at(LISTED_SCENARIOS.min(scenarios.len()));
    let mut rows: Vec<_> = worst.iter().map(tables::scenario).collect();
    if !rest.is_empty() {
        let weight = rest.iter().map(|scenario| scenario.weight).sum();
        rows.push(row(format!("{} more", rest.len()), [String::new(), cell::percent(weight)]));
    }
    grid(&["tail scenario", "loss", "stress weight"], rows)
}

//! The page of one portfolio: weights, contributions to CVaR, and the losses.

use maud::{Markup, html};
use starr_io::record::{Attribution, Evaluation, Figures, Solution};

use super::axis::Axis;
use super::chart::{BLUE, Chart, HALF, ORANGE};
use super::frame;
use super::histogram::Losses;
use super::rebalance;
use crate::style::{Style, capitalised};
use crate::tables::{self, Position, row};
use crate::{cell, samples};

/// Only the largest positions get a bar: one for all the others would dwarf them.
const BARS: usize = 20;

/// The page of a solve. Without the `losses` it has no histogram.
pub fn solution(solution: &Solution, losses: Option<&Losses>) -> String {
    let Solution { answer, explanation, .. } = solution;
    let gap = answer.certificate.map_or("-".to_owned(), |proof| format!("{:.1e}", proof.gap));
    let mut verdict = vec![("Status", answer.status.to_string()), ("Proved gap", gap)];
    verdict.extend(answer.search.map(|search| ("Nodes", search.nodes.to_string())));
    let binding = tables::binding(explanation.binding.as_deref().unwrap_or_default());
    let body = html! {
        (frame::notice(answer.status.name(), answer.message.as_deref()))
        (frame::notice("note", samples::caution(solution).map(|it| it.replace('\n', " ")).as_deref()))
        @if let (Some(figures), Some(risk)) = (&answer.figures, &explanation.risk) {
            (portfolio(&Style::new(answer.source), figures, risk, losses, &verdict))
            (rebalance::section(&Style::new(answer.source), answer.rebalance.as_ref(), figures))
        }
        @if !binding.is_empty() {
            (frame::table("Binding constraints", &["constraint", "shadow price"], binding))
        }
    };
    let model = &answer.source.model;
    let setting = format!("{}, {}", model.objective.name(), frame::setting(model));
    frame::document("Portfolio", answer.source, &setting, &body)
}

/// The page of given weights. Without the `losses` it has no histogram.
pub fn evaluation(evaluation: &Evaluation, losses: Option<&Losses>) -> String {
    let Evaluation { measurement, risk, .. } = evaluation;
    let (source, breaches) = (measurement.source, &measurement.breaches);
    let body = html! {
        (portfolio(&Style::new(source), &measurement.figures, risk, losses, &[("Breaches", breaches.len().to_string())]))
        (rebalance::section(&Style::new(source), measurement.rebalance.as_ref(), &measurement.figures))
        @if !breaches.is_empty() {
            (frame::table("Breaches", &["constraint", "actual"], breaches.iter().map(tables::breach)))
        }
    };
    frame::document("Given weights", source, &frame::setting(&source.model), &body)
}

fn portfolio(
    style: &Style,
    figures: &Figures,
    risk: &Attribution,
    losses: Option<&Losses>,
    verdict: &[(&str, String)],
) -> Markup {
    let [mean, var, cvar, ratio, held] = tables::measures(figures);
    let held = format!("{held} of {}", figures.weights.values.len());
    let names = [style.mean, style.var, style.cvar].map(capitalised);
    let measures = [
        ("Ratio", ratio),
        (&names[0], mean),
        (&names[1], var),
        (&names[2], cvar),
        ("Assets held", held),
    ];
    let mut positions = tables::positions(figures, risk);
    positions.sort_by(|a, b| b.weight.abs().total_cmp(&a.weight.abs()));
    let largest = &positions[..positions.len().min(BARS)];
    let which =
        if positions.len() > BARS { format!(", {BARS} largest positions") } else { String::new() };
    let rows = positions
        .iter()
        .map(|each| row(each.name, [cell::percent(each.weight), cell::number(each.contribution)]));
    let tail = tables::worst_first(risk);
    let episodes = tables::episodes(risk);
    html! {
        (frame::headlines(&[&measures, verdict].concat()))
        @if !largest.is_empty() {
            (bars(largest, |each| each.weight, Axis::shares).figure(&format!("Weights{which}")))
            (bars(largest, |each| each.contribution, Axis::numbers).figure(&format!("Contributions to {}{which}", style.cvar)))
        }
        @if let Some(losses) = losses { (losses.chart(style, figures).figure(&capitalised(style.values))) }
        (frame::table("Positions", &["asset", "weight", &format!("contribution to {}", style.cvar)], rows))
        @if episodes.is_empty() {
            (frame::table("Tail scenarios", &["scenario", style.value, "stress weight"], tail.iter().map(tables::scenario)))
        } @else {
            (frame::table("Drawdowns in the tail", &tables::EPISODES, episodes))
        }
        @if !figures.risk_limits.0.is_empty() {
            (frame::table("Risk limits", &tables::RISK_LIMITS, tables::risk_limits(figures)))
        }
    }
}

fn bars(
    positions: &[Position],
    value: fn(&Position) -> f64,
    scale: fn(&str, Vec<f64>) -> Axis,
) -> Chart {
    // The axis runs upwards, so the largest position goes last.
    let positions: Vec<&Position> = positions.iter().rev().collect();
    let x = scale("", positions.iter().copied().map(value).chain([0.0]).collect());
    let y = Axis::items("", positions.len(), BARS, |bar| positions[bar].name.to_owned());
    let mut chart = Chart::new((HALF.0, 34 + (26 * positions.len() as u32).min(380)), x, y);
    for (bar, length) in positions.into_iter().map(value).enumerate() {
        let colour = if length < 0.0 { ORANGE } else { BLUE };
        chart.bar((0.0, bar as f64 + 0.36), (length, bar as f64 - 0.36), colour);
    }
    chart
}

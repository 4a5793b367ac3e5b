//! The page of `starr solve`: weights, contributions to CVaR, and the losses.

use std::path::Path;

use anyhow::Result;
use maud::{Markup, html};
use starr_driver::{Portfolio, Problem, Solution};

use super::axis::{Axis, extent};
use super::chart::{BLUE, Chart, HALF, ORANGE, RED, WIDE};
use super::page;
use crate::input::Input;
use crate::output::explain::is_zero_floor;
use crate::output::text;

/// Only the largest positions get a bar: one for all the others would dwarf them.
const BARS: usize = 20;

pub fn write(path: &Path, input: &Input, problem: &Problem, solution: &Solution) -> Result<()> {
    let body = html! {
        (page::notice(solution.status.name(), solution.message.as_deref()))
        @if let Some(portfolio) = &solution.portfolio {
            @let held = held_by_size(portfolio);
            (headlines(solution, portfolio))
            @if !held.is_empty() {
                @let largest = &held[..held.len().min(BARS)];
                @let which = if held.len() > BARS { format!(", {BARS} largest positions") } else { String::new() };
                (bars(input, largest, &portfolio.weights, Axis::shares).figure(&format!("Weights{which}"))?)
                (bars(input, largest, &portfolio.contributions, Axis::numbers).figure(&format!("Contributions to CVaR{which}"))?)
            }
            (histogram(problem, portfolio)?.figure("Losses")?)
            (tables(input, solution, portfolio, &held))
        }
    };
    let setting = format!("{}, {}", problem.objective().name(), page::setting(problem));
    page::save(path, "Portfolio", input, &setting, &body)
}

/// The assets that matter, largest position first. One that was sold off still contributes its cost.
fn held_by_size(portfolio: &Portfolio) -> Vec<usize> {
    let Portfolio { weights, contributions, .. } = portfolio;
    let mut held: Vec<_> = (0..weights.len())
        .filter(|&asset| weights[asset] != 0.0 || contributions[asset] != 0.0)
        .collect();
    held.sort_by(|&a, &b| weights[b].abs().total_cmp(&weights[a].abs()));
    held
}

fn headlines(solution: &Solution, portfolio: &Portfolio) -> Markup {
    let gap = solution
        .certificate
        .as_ref()
        .map_or("-".to_owned(), |certificate| format!("{:.1e}", certificate.gap));
    page::headlines(&[
        ("Ratio", text::optional(portfolio.ratio)),
        ("Mean", text::number(portfolio.mean)),
        ("VaR", text::number(portfolio.var)),
        ("CVaR", text::number(portfolio.cvar)),
        ("Assets held", format!("{} of {}", portfolio.held(), portfolio.weights.len())),
        ("Status", solution.status.to_string()),
        ("Certified gap", gap),
    ])
}

fn bars(
    input: &Input,
    assets: &[usize],
    values: &[f64],
    scale: fn(&str, Vec<f64>) -> Axis,
) -> Chart {
    // The axis runs upwards, so the largest position goes last.
    let assets: Vec<usize> = assets.iter().rev().copied().collect();
    let x = scale("", assets.iter().map(|&asset| values[asset]).chain([0.0]).collect());
    let y = Axis::items("", assets.len(), BARS, |bar| input.names()[assets[bar]].clone());
    let mut chart = Chart::new((HALF.0, 34 + (26 * assets.len() as u32).min(380)), x, y);
    for (bar, &asset) in assets.iter().enumerate() {
        let colour = if values[asset] < 0.0 { ORANGE } else { BLUE };
        chart.bar((0.0, bar as f64 + 0.36), (values[asset], bar as f64 - 0.36), colour);
    }
    chart
}

fn histogram(problem: &Problem, portfolio: &Portfolio) -> Result<Chart> {
    let losses = starr_driver::losses(problem, &portfolio.weights)?;
    let (low, high) = extent(losses.iter().copied());
    let width = (high - low) / (2.0 * (losses.len() as f64).sqrt()).clamp(10.0, 120.0);
    // Bins are counted from VaR, so none straddles it and the tail can have its own colour.
    let bin = |loss: f64| ((loss - portfolio.var) / width).floor();
    let first = bin(low);
    let mut masses = vec![0.0; (bin(high) - first) as usize + 1];
    for (row, &loss) in losses.iter().enumerate() {
        masses[(bin(loss) - first) as usize] +=
            problem.scenarios().probabilities().map_or(1.0, |given| given[row]);
    }
    let total: f64 = masses.iter().sum();
    let edge = |index: usize| portfolio.var + (first + index as f64) * width;

    let x = Axis::numbers("loss", [edge(0), edge(masses.len()), portfolio.cvar]);
    let y = Axis::shares("probability", masses.iter().map(|mass| mass / total));
    let mut chart = Chart::new((WIDE.0, 260), x, y);
    for (index, mass) in masses.iter().enumerate().filter(|(_, mass)| **mass > 0.0) {
        let colour = if first + index as f64 >= 0.0 { ORANGE } else { BLUE };
        chart.bar(
            (edge(index) + 0.04 * width, mass / total),
            (edge(index + 1) - 0.04 * width, 0.0),
            colour,
        );
    }
    for (name, value, colour) in [("VaR", portfolio.var, ORANGE), ("CVaR", portfolio.cvar, RED)] {
        chart.upright(value, colour);
        chart.key(format!("{name} {}", text::number(value)), colour);
    }
    Ok(chart)
}

fn tables(input: &Input, solution: &Solution, portfolio: &Portfolio, held: &[usize]) -> Markup {
    let positions = held.iter().map(|&asset| {
        let (weight, contribution) = (portfolio.weights[asset], portfolio.contributions[asset]);
        vec![input.names()[asset].clone(), text::percent(weight), text::number(contribution)]
    });
    let mut tail: Vec<_> = portfolio.tail.iter().collect();
    tail.sort_by(|a, b| b.loss.total_cmp(&a.loss));
    let tail = tail.iter().map(|each| {
        vec![input.label(each.row), text::number(each.loss), text::percent(each.weight)]
    });
    let binding: Vec<_> = (solution.binding.iter())
        .filter(|each| !is_zero_floor(&each.constraint))
        .map(|each| vec![each.constraint.to_string(), text::number(each.price)])
        .collect();
    html! {
        (page::table("Positions", &["asset", "weight", "contribution to CVaR"], positions))
        (page::table("Tail scenarios", &["scenario", "loss", "stress weight"], tail))
        @if !binding.is_empty() {
            (page::table("Binding constraints", &["constraint", "shadow price"], binding))
        }
    }
}

//! The page of `starr study`: Newton's steps on v(z), their convergence, and the pivots they took.

use std::path::Path;

use anyhow::Result;
use maud::html;
use starr_driver::{Problem, Round, Study};

use super::axis::Axis;
use super::chart::{BLUE, Chart, GREY, HALF, ORANGE, PALETTE, Point, WIDE};
use super::page;
use crate::input::Input;
use crate::output::summary;

pub fn write(path: &Path, input: &Input, problem: &Problem, studies: &[Study]) -> Result<()> {
    let results = summary::results(input, studies);
    let body = html! {
        @for study in studies {
            (page::notice(&format!("{} at {}", study.status, summary::case(study)), study.message.as_deref()))
        }
        @if let Some(chart) = distances(studies) {
            (chart.figure("Distance to the best z")?)
        }
        (page::table("Results", &results[0], results[1..].to_vec()))
        @for study in studies.iter().filter(|study| !study.warm.solution.rounds.is_empty()) {
            h2 { "β = " (study.beta) ", from z = " (study.z0) }
            (newton(study).figure("v(z) and its Newton steps")?)
            (pivots(study).figure("Pivots in each round")?)
            (page::table("Rounds", &summary::ROUNDS, summary::rounds(study)))
        }
    };
    page::save(
        path,
        "Convergence study",
        input,
        &format!("plain sequence, rf = {}", problem.rf()),
        &body,
    )
}

fn round_axis(rounds: usize) -> Axis {
    Axis::items("round", rounds, 12, |round| (round + 1).to_string())
}

/// `None` if no study was ever at a distance from its optimum. A distance of zero has no logarithm,
/// so each line ends one round before its sequence does.
fn distances(studies: &[Study]) -> Option<Chart> {
    let line = |study: &Study| -> Vec<Point> {
        let known = study
            .warm
            .distances
            .iter()
            .enumerate()
            .filter_map(|(round, each)| Some((round as f64, (*each)?.log10())));
        known.filter(|point| point.1.is_finite()).collect()
    };
    let lines: Vec<_> = studies
        .iter()
        .map(|study| (study, line(study)))
        .filter(|(_, line)| !line.is_empty())
        .collect();
    let rounds = lines.iter().map(|(study, _)| study.warm.distances.len()).max()?;
    let y = Axis::powers_of_ten(
        "|z − best z|, log scale",
        lines.iter().flat_map(|(_, line)| line).map(|point| point.1),
    );
    let size = if studies.len() < page::WIDE_COLUMNS - 1 { (HALF.0, 440) } else { WIDE };
    let mut chart = Chart::new(size, round_axis(rounds), y);
    for ((study, line), &colour) in lines.into_iter().zip(PALETTE.iter().cycle()) {
        line.iter().for_each(|&point| chart.dot(point, 4, colour));
        chart.line(line, colour);
        chart.key(summary::case(study), colour);
    }
    Some(chart)
}

/// v is known only where it was solved. Being convex, it lies between the chords that join those
/// points and the tangents, whose zeros are the next values of z.
fn newton(study: &Study) -> Chart {
    let rounds = &study.warm.solution.rounds;
    let solved = || {
        rounds
            .iter()
            .enumerate()
            .filter(|(_, round)| round.value.is_finite() && round.z.is_finite())
    };
    let x = Axis::numbers("z", rounds.iter().map(|round| round.z));
    let y = Axis::numbers("v(z)", solved().map(|(_, round)| round.value).chain([0.0]));
    let (zero, close) = ([(x.low, 0.0), (x.high, 0.0)], 0.04 * (x.high - x.low));
    let mut chart = Chart::new(HALF, x, y);
    chart.line(zero.to_vec(), GREY);

    let mut curve: Vec<Point> = solved().map(|(_, round)| (round.z, round.value)).collect();
    curve.sort_by(|a, b| a.0.total_cmp(&b.0));
    chart.line(curve, BLUE);
    let mut labelled = f64::INFINITY;
    for (index, &Round { z, value, excess_return, cvar, .. }) in solved() {
        if let Some(next) = rounds.get(index + 1).filter(|next| next.z.is_finite()) {
            let foot = (next.z, excess_return - next.z * cvar);
            chart.dashes((z, value), foot, ORANGE);
            if next.value.is_finite() {
                chart.dashes(foot, (next.z, next.value), ORANGE);
            }
        }
        chart.dot((z, value), 4, BLUE);
        // The last rounds crowd together, and their numbers would overprint.
        if (z - labelled).abs() > close {
            chart.text((z, value), (index + 1).to_string(), BLUE);
            labelled = z;
        }
    }
    chart.key("v(z) at each round", BLUE);
    chart.key("tangent, to the next z", ORANGE);
    chart
}

fn pivots(study: &Study) -> Chart {
    let runs =
        [("warm", &study.warm.solution, -0.38, BLUE), ("cold", &study.cold.solution, 0.02, GREY)];
    let rounds = study.warm.solution.rounds.len().max(study.cold.solution.rounds.len());
    let y = Axis::counts(
        "pivots",
        runs.iter().flat_map(|run| &run.1.rounds).map(|round| round.pivots as f64),
    );
    let mut chart = Chart::new(HALF, round_axis(rounds), y);
    for (name, solution, offset, colour) in runs {
        for (index, round) in solution.rounds.iter().enumerate() {
            let left = index as f64 + offset;
            chart.bar((left, round.pivots as f64), (left + 0.36, 0.0), colour);
        }
        chart.key(format!("{name}, {} in all", solution.pivots), colour);
    }
    chart
}

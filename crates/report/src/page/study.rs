//! The page of a study: Newton's steps on v(z), their convergence, and the pivots they took.

use maud::html;
use starr_io::record::{Studies, Study, TracedRound};

use super::axis::Axis;
use super::chart::{BLUE, Chart, GREY, HALF, ORANGE, PALETTE, Point, WIDE};
use super::frame;
use crate::{cell, tables};

/// The page of a study.
pub fn studies(record: &Studies) -> String {
    let Studies { source, studies, .. } = record;
    let (header, results) = tables::results(record, usize::MAX);
    let body = html! {
        @for study in studies {
            (frame::notice(&format!("{} at {}", study.status, tables::case(study)), study.message))
        }
        @if let Some(chart) = distances(studies) {
            (chart.figure("Distance to the best z"))
        }
        (frame::table("Results", &header, results))
        @for study in studies.iter().filter(|study| !study.warm.rounds.is_empty()) {
            h2 { "β = " (study.beta) ", from z = " (study.z0) }
            (newton(study).figure("v(z) and its Newton steps"))
            (pivots(study).figure("Pivots in each round"))
            (frame::table("Rounds", &tables::ROUNDS, tables::rounds(study)))
        }
    };
    let setting = format!("plain sequence, rf = {}", source.model.rf);
    frame::document("Convergence study", source, &setting, &body)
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
            .rounds
            .iter()
            .enumerate()
            .filter_map(|(round, each)| Some((round as f64, each.distance?.log10())));
        known.filter(|point| point.1.is_finite()).collect()
    };
    let lines: Vec<_> = studies
        .iter()
        .map(|study| (study, line(study)))
        .filter(|(_, line)| !line.is_empty())
        .collect();
    let rounds = lines.iter().map(|(study, _)| study.warm.rounds.len()).max()?;
    let y = Axis::powers_of_ten(
        "|z − best z|, log scale",
        lines.iter().flat_map(|(_, line)| line).map(|point| point.1),
    );
    let size = if studies.len() < frame::WIDE_COLUMNS - 1 { (HALF.0, 440) } else { WIDE };
    let mut chart = Chart::new(size, round_axis(rounds), y);
    for ((study, line), &colour) in lines.into_iter().zip(PALETTE.iter().cycle()) {
        for &point in &line {
            chart.dot(point, 4, colour);
            let distance = cell::scientific(10_f64.powf(point.1), 1);
            chart.hint(format!("{}, round {}: {distance}", tables::case(study), point.0 + 1.0));
        }
        chart.line(line, colour);
        chart.key(tables::case(study), colour);
    }
    Some(chart)
}

/// v is known only where it was solved. Being convex, it lies between the chords that join those
/// points and the tangents, whose zeros are the next values of z.
fn newton(study: &Study) -> Chart {
    let rounds = &study.warm.rounds;
    let solved = || {
        rounds
            .iter()
            .enumerate()
            .filter(|(_, round)| round.value.is_finite() && round.z.is_finite())
    };
    let x = Axis::numbers("z", rounds.iter().map(|round| round.z));
    let y = Axis::numbers("v(z)", solved().map(|(_, round)| round.value).chain([0.0]));
    let (zero, close) = ([(x.low, 0.0), (x.high, 0.0)], 0.06 * (x.high - x.low));
    let mut chart = Chart::new(HALF, x, y);
    chart.line(zero.to_vec(), GREY);

    let mut curve: Vec<Point> = solved().map(|(_, round)| (round.z, round.value)).collect();
    curve.sort_by(|a, b| a.0.total_cmp(&b.0));
    chart.line(curve, BLUE);
    let mut labelled = f64::INFINITY;
    for (index, &TracedRound { z, value, excess_return, cvar, .. }) in solved() {
        if let Some(next) = rounds.get(index + 1).filter(|next| next.z.is_finite()) {
            let foot = (next.z, excess_return - next.z * cvar);
            chart.dashes((z, value), foot, ORANGE);
            if next.value.is_finite() {
                chart.dashes(foot, (next.z, next.value), ORANGE);
            }
        }
        chart.dot((z, value), 4, BLUE);
        chart.hint(format!(
            "round {}: v({}) = {}",
            index + 1,
            cell::number(z),
            cell::number(value)
        ));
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
    let runs = [("warm", &study.warm, -0.38, BLUE), ("cold", &study.cold, 0.02, GREY)];
    let rounds = study.warm.rounds.len().max(study.cold.rounds.len());
    let y = Axis::counts(
        "pivots",
        runs.iter().flat_map(|run| &run.1.rounds).map(|round| round.pivots as f64),
    );
    let mut chart = Chart::new(HALF, round_axis(rounds), y);
    for (name, run, offset, colour) in runs {
        for (index, round) in run.rounds.iter().enumerate() {
            let left = index as f64 + offset;
            chart.bar((left, round.pivots as f64), (left + 0.36, 0.0), colour);
            chart.hint(format!("{name}, round {}: {}", index + 1, round.pivots));
        }
        chart.key(format!("{name}, {} in all", run.pivots), colour);
    }
    chart
}

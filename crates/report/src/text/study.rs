//! The text of a study.

use starr_io::record::{Step, Studies};

use super::grid::grid;
use crate::cell::{self, printable};
use crate::tables::{self, Row, cut, row};

/// The most rounds, pivots or assets to list. The JSON and the CSV have them all.
const LISTED: usize = 100;

const STEPS: [&str; 7] =
    ["round, pivot", "entering", "leaving", "step", "objective", "side changes", "core"];

/// Each study's rounds and, `with_steps`, any pivots that it recorded; then the results side by side.
pub fn studies(studies: &Studies, with_steps: bool) -> String {
    let mut paragraphs = Vec::new();
    for study in &studies.studies {
        let message = study.message.map(|message| format!("{}\n", printable(message)));
        let case = tables::case(study);
        paragraphs.push(format!("{case}: {}\n{}", study.status, message.unwrap_or_default()));
        let rounds = tables::rounds(study);
        if !rounds.is_empty() {
            // The first column is repeated when the table goes on below, so it must name the round.
            let named = |cells: &[String]| row(cells[..2].join(" "), cells[2..].to_vec());
            let rounds = rounds.iter().map(|cells| named(cells)).collect();
            let header = row("round", tables::ROUNDS[2..].iter().map(ToString::to_string));
            paragraphs.push(grid(&header, cut(rounds, LISTED)));
        }
        let steps: Vec<&Step> =
            study.runs().into_iter().flat_map(|run| run.steps.iter().flatten()).collect();
        if with_steps && !steps.is_empty() {
            paragraphs.push(grid(&STEPS, cut(steps.into_iter().map(step).collect(), LISTED)));
        }
    }
    let (header, rows) = tables::results(studies, LISTED);
    paragraphs.push(grid(&header, rows));
    paragraphs.join("\n")
}

fn step(step: &Step) -> Row {
    let cells = [
        step.entering.clone(),
        step.leaving.clone(),
        cell::number(step.step),
        cell::optional(step.objective),
        step.side_changes.to_string(),
        step.core_size.to_string(),
    ];
    row(format!("{} {} {}", step.start, step.round, step.pivot), cells)
}

//! The text of a study.

use starr_io::record::{Step, Studies};

use super::grid::grid;
use crate::cell::{self, printable};
use crate::tables::{self, Row, row};

const STEPS: [&str; 9] =
    ["start", "round", "pivot", "entering", "leaving", "step", "objective", "side changes", "core"];

/// Each study's rounds and, `with_steps`, any pivots that it recorded; then the results side by side.
pub fn studies(studies: &Studies, with_steps: bool) -> String {
    let mut paragraphs = Vec::new();
    for study in &studies.studies {
        let message = study.message.map(|message| format!("{}\n", printable(message)));
        let case = tables::case(study);
        paragraphs.push(format!("{case}: {}\n{}", study.status, message.unwrap_or_default()));
        let rounds = tables::rounds(study);
        if !rounds.is_empty() {
            paragraphs.push(grid(&tables::ROUNDS, rounds));
        }
        let steps: Vec<&Step> =
            study.runs().into_iter().flat_map(|run| run.steps.iter().flatten()).collect();
        if with_steps && !steps.is_empty() {
            paragraphs.push(grid(&STEPS, steps.into_iter().map(step)));
        }
    }
    let (header, rows) = tables::results(studies);
    paragraphs.push(grid(&header, rows));
    paragraphs.join("\n")
}

fn step(step: &Step) -> Row {
    let cells = [
        step.round.to_string(),
        step.pivot.to_string(),
        step.entering.clone(),
        step.leaving.clone(),
        cell::number(step.step),
        cell::optional(step.objective),
        step.side_changes.to_string(),
        step.core_size.to_string(),
    ];
    row(step.start, cells)
}

//! A study as data. Each round and each pivot is one flat record, the same in JSON and in CSV.

use std::io::{self, Write};

use serde::Serialize;
use starr_driver::{Pivot, Round, Status, Study, Trace, Variable};

use crate::input::Input;
use crate::output::{json, text};

pub const PIVOTS_SHOWN: [&str; 9] =
    ["start", "round", "pivot", "entering", "leaving", "step", "objective", "side changes", "core"];

#[derive(Default, Serialize)]
struct RoundRecord {
    beta: f64,
    z0: f64,
    start: &'static str,
    round: usize,
    z: f64,
    value: f64,
    excess_return: f64,
    cvar: f64,
    distance: Option<f64>,
    pivots: u64,
    degenerate_pivots: u64,
    side_changes: usize,
    core_size: usize,
    basis_kept: f64,
    seconds: f64,
}

#[derive(Default, Serialize)]
pub struct PivotRecord {
    beta: f64,
    z0: f64,
    start: &'static str,
    round: usize,
    pivot: usize,
    entering: String,
    leaving: String,
    step: f64,
    objective: Option<f64>,
    side_changes: usize,
    core_size: usize,
    degenerate: bool,
}

impl PivotRecord {
    /// The cells under [`PIVOTS_SHOWN`].
    pub fn shown(self) -> Vec<String> {
        let [round, pivot, side_changes, core_size] =
            [self.round, self.pivot, self.side_changes, self.core_size]
                .map(|count| count.to_string());
        let (step, objective) = (text::number(self.step), text::optional(self.objective));
        vec![
            self.start.to_owned(),
            round,
            pivot,
            self.entering,
            self.leaving,
            step,
            objective,
            side_changes,
            core_size,
        ]
    }
}

/// One of the two runs of a study.
#[derive(Clone, Copy)]
struct Run<'a> {
    study: &'a Study,
    start: &'static str,
    trace: &'a Trace,
}

impl<'a> Run<'a> {
    fn both(study: &'a Study) -> [Self; 2] {
        [("warm", &study.warm), ("cold", &study.cold)].map(|(start, trace)| Self {
            study,
            start,
            trace,
        })
    }

    fn rounds(self) -> impl Iterator<Item = RoundRecord> {
        let Self { study: &Study { beta, z0, .. }, start, trace } = self;
        (trace.solution.rounds.iter().zip(&trace.distances).zip(1..)).map(
            move |((figures, &distance), round)| {
                let &Round { z, value, excess_return, cvar, seconds, .. } = figures;
                let &Round {
                    pivots, degenerate_pivots, side_changes, core_size, basis_kept, ..
                } = figures;
                RoundRecord {
                    beta,
                    z0,
                    start,
                    round,
                    z,
                    value,
                    excess_return,
                    cvar,
                    distance,
                    pivots,
                    degenerate_pivots,
                    side_changes,
                    core_size,
                    basis_kept,
                    seconds,
                }
            },
        )
    }

    fn pivots(self, input: &Input) -> impl Iterator<Item = PivotRecord> {
        let Self { study: &Study { beta, z0, .. }, start, trace } = self;
        trace.pivots.iter().zip(1..).map(move |(figures, pivot)| {
            let &Pivot { step, side_changes, core_size, degenerate, .. } = figures;
            let (entering, leaving) =
                (name(input, &figures.entering), name(input, &figures.leaving));
            let (round, objective) =
                (figures.round + 1, Some(figures.objective).filter(|value| !value.is_nan()));
            PivotRecord {
                beta,
                z0,
                start,
                round,
                pivot,
                entering,
                leaving,
                step,
                objective,
                side_changes,
                core_size,
                degenerate,
            }
        })
    }
}

pub fn pivots(input: &Input, study: &Study) -> impl Iterator<Item = PivotRecord> {
    Run::both(study).into_iter().flat_map(move |run| run.pivots(input))
}

/// The kind comes first, which also keeps a spreadsheet from reading a name such as `=1+1` as a formula.
fn name(input: &Input, variable: &Variable) -> String {
    match variable {
        Variable::Weight(asset) => format!("weight:{}", input.names()[*asset]),
        Variable::Level => "level".to_owned(),
        Variable::Scenario(row) => format!("scenario:{}", input.label(*row)),
        Variable::Constraint(name) => format!("constraint:{name}"),
        other => format!("{other:?}"),
    }
}

pub fn write_csv(
    out: &mut dyn Write,
    input: &Input,
    studies: &[Study],
    by_pivot: bool,
) -> io::Result<()> {
    if by_pivot {
        write_records(out, studies.iter().flat_map(|study| pivots(input, study)))
    } else {
        write_records(out, studies.iter().flat_map(Run::both).flat_map(Run::rounds))
    }
}

fn write_records<Record: Serialize + Default>(
    out: &mut dyn Write,
    records: impl Iterator<Item = Record>,
) -> io::Result<()> {
    // `csv` takes its header from the first record, and a study may have none: a blank one supplies it.
    let mut writer = csv::Writer::from_writer(Vec::new());
    for record in [Record::default()].into_iter().chain(records) {
        writer.serialize(record)?;
    }
    let table = writer.into_inner().map_err(|error| error.into_error())?;
    let mut lines = table.split_inclusive(|&byte| byte == b'\n');
    lines.next().into_iter().chain(lines.skip(1)).try_for_each(|line| out.write_all(line))
}

#[derive(Serialize)]
pub struct Json<'a> {
    #[serde(flatten)]
    header: json::Header<'a>,
    studies: Vec<StudyJson<'a>>,
}

#[derive(Serialize)]
struct StudyJson<'a> {
    beta: f64,
    z0: f64,
    status: &'static str,
    message: Option<&'a str>,
    #[serde(flatten)]
    figures: json::Figures<'a>,
    order: Option<f64>,
    saving: Saving,
    warm: RunJson,
    cold: RunJson,
}

#[derive(Serialize)]
struct Saving {
    pivots: Option<f64>,
    seconds: Option<f64>,
}

#[derive(Serialize)]
struct RunJson {
    status: &'static str,
    certificate: Option<json::Certificate>,
    pivots: u64,
    seconds: f64,
    rounds: Vec<RoundRecord>,
    steps: Option<Vec<PivotRecord>>,
}

impl<'a> Json<'a> {
    pub fn new(input: &'a Input, studies: &'a [Study], with_pivots: bool) -> Self {
        let describe = |study: &'a Study| {
            let [warm, cold] = Run::both(study).map(|run| RunJson {
                status: run.trace.solution.status.name(),
                certificate: run.trace.solution.certificate.as_ref().map(json::Certificate::from),
                pivots: run.trace.solution.pivots,
                seconds: run.trace.solution.seconds,
                rounds: run.rounds().collect(),
                steps: with_pivots.then(|| run.pivots(input).collect()),
            });
            StudyJson {
                beta: study.beta,
                z0: study.z0,
                status: study.status.name(),
                message: study.message.as_deref(),
                figures: json::Figures::new(input.names(), study.warm.solution.portfolio.as_ref()),
                order: study.order,
                saving: Saving { pivots: study.pivot_saving, seconds: study.time_saving },
                warm,
                cold,
            }
        };
        let (status, message) = super::shortfall(studies)
            .map_or((Status::Optimal, None), |study| (study.status, study.message.as_deref()));
        Self {
            header: json::Header::new(input, status, message),
            studies: studies.iter().map(describe).collect(),
        }
    }
}

//! The record of a study. Each round and each pivot is flat and names its run, so that it is the
//! same in JSON and as a row of CSV.

use serde::Serialize;
use starr_driver::{Status, Variable};

use super::portfolio::{Certificate, Figures, or_nulls};
use super::source::{Context, Seconds, Source, status_name};
use crate::labels::Labels;

/// A [`Study`] for each β and z⁰.
#[derive(Serialize)]
#[non_exhaustive]
pub struct Studies<'a> {
    /// That of the first study without an optimum, or else `optimal`.
    #[serde(serialize_with = "status_name")]
    pub status: Status,
    /// The message that goes with it.
    pub message: Option<&'a str>,
    /// What was solved. Its β is the first study's.
    #[serde(flatten)]
    pub source: &'a Source,
    /// With z⁰ varying fastest.
    pub studies: Vec<Study<'a>>,
    /// Where the time went. `solve` is the sum over all the runs.
    pub seconds: Seconds,
}

impl<'a> Studies<'a> {
    /// The record of the driver's result. `with_steps` says whether pivots were recorded.
    pub fn new(context: Context<'a>, studies: &'a [starr_driver::Study], with_steps: bool) -> Self {
        let studies: Vec<Study> =
            studies.iter().map(|study| Study::new(context.labels, study, with_steps)).collect();
        let shortfall = studies.iter().find(|study| study.status != Status::Optimal);
        let seconds = studies.iter().flat_map(Study::runs).map(|run| run.seconds).sum();
        Self {
            status: shortfall.map_or(Status::Optimal, |study| study.status),
            message: shortfall.and_then(|study| study.message),
            source: context.source,
            seconds: context.source.seconds(seconds),
            studies,
        }
    }
}

/// The two runs at one β and z⁰.
#[derive(Serialize)]
#[non_exhaustive]
pub struct Study<'a> {
    /// The confidence level.
    pub beta: f64,
    /// The first z.
    pub z0: f64,
    /// Optimal if both runs are.
    #[serde(serialize_with = "status_name")]
    pub status: Status,
    /// Why not, otherwise.
    pub message: Option<&'a str>,
    /// The warm run's portfolio, if it has one.
    #[serde(flatten, serialize_with = "or_nulls")]
    pub figures: Option<Figures<'a>>,
    /// The observed order of convergence.
    pub order: Option<f64>,
    /// What the warm run saved.
    pub saving: Saving,
    /// Each round started from the basis of the round before.
    pub warm: Trace,
    /// Each round started afresh.
    pub cold: Trace,
}

impl<'a> Study<'a> {
    fn new(labels: &'a dyn Labels, study: &'a starr_driver::Study, with_steps: bool) -> Self {
        let trace = |start, trace: &starr_driver::Trace| {
            let run = Run { beta: study.beta, z0: study.z0, start, trace };
            Trace {
                status: trace.solution.status,
                certificate: trace.solution.certificate.map(Certificate::from),
                pivots: trace.solution.pivots,
                seconds: trace.solution.seconds,
                rounds: run.rounds(),
                steps: with_steps.then(|| run.steps(labels)),
            }
        };
        let portfolio = study.warm.solution.portfolio.as_ref();
        Self {
            beta: study.beta,
            z0: study.z0,
            status: study.status,
            message: study.message.as_deref(),
            figures: portfolio.map(|portfolio| Figures::new(labels, portfolio)),
            order: study.order,
            saving: Saving { pivots: study.pivot_saving, seconds: study.time_saving },
            warm: trace("warm", &study.warm),
            cold: trace("cold", &study.cold),
        }
    }

    /// The warm run, then the cold one.
    pub fn runs(&self) -> [&Trace; 2] {
        [&self.warm, &self.cold]
    }
}

/// `1 − warm / cold`.
#[derive(Clone, Copy, Debug, Serialize)]
#[non_exhaustive]
pub struct Saving {
    /// In pivots.
    pub pivots: Option<f64>,
    /// In time.
    pub seconds: Option<f64>,
}

/// One run of the sequence.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Trace {
    /// How it ended.
    #[serde(serialize_with = "status_name")]
    pub status: Status,
    /// The certificate of its optimum.
    pub certificate: Option<Certificate>,
    /// Pivots in all.
    pub pivots: u64,
    /// Its time.
    pub seconds: f64,
    /// Each round.
    pub rounds: Vec<TracedRound>,
    /// Each pivot, if they were recorded.
    pub steps: Option<Vec<Step>>,
}

/// A [`Round`](crate::record::Round), with its place in a study.
#[derive(Clone, Copy, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct TracedRound {
    /// The study's confidence level.
    pub beta: f64,
    /// Its first z.
    pub z0: f64,
    /// `warm` or `cold`.
    pub start: &'static str,
    /// From 1.
    pub round: usize,
    /// The parameter.
    pub z: f64,
    /// v(z).
    pub value: f64,
    /// The mean less `rf`.
    pub excess_return: f64,
    /// The CVaR.
    pub cvar: f64,
    /// From `z` to the best z, if there is one.
    pub distance: Option<f64>,
    /// Pivots since the last round.
    pub pivots: u64,
    /// How many of them did not move the portfolio.
    pub degenerate_pivots: u64,
    /// Scenarios that crossed the VaR level since the last round.
    pub side_changes: usize,
    /// The size of the matrix that the simplex had to invert.
    pub core_size: usize,
    /// The share of the last round's core that is still in this one's.
    pub basis_kept: f64,
    /// Time since the last round.
    pub seconds: f64,
}

/// One pivot. A variable reads `weight:Food`, `scenario:1987-10`, `level` or `constraint:budget`.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct Step {
    /// The study's confidence level.
    pub beta: f64,
    /// Its first z.
    pub z0: f64,
    /// `warm` or `cold`.
    pub start: &'static str,
    /// From 1.
    pub round: usize,
    /// From 1, through the whole run.
    pub pivot: usize,
    /// The variable that was released.
    pub entering: String,
    /// The one that stopped the step.
    pub leaving: String,
    /// How far `entering` moved.
    pub step: f64,
    /// Q(z)'s objective afterwards, once the portfolio is allowed.
    pub objective: Option<f64>,
    /// How many scenarios the step carried into or out of the tail.
    pub side_changes: usize,
    /// The size of the core afterwards.
    pub core_size: usize,
    /// Whether the portfolio stayed where it was.
    pub degenerate: bool,
}

/// One of the driver's traces, and which it is.
struct Run<'a> {
    beta: f64,
    z0: f64,
    start: &'static str,
    trace: &'a starr_driver::Trace,
}

impl Run<'_> {
    fn rounds(&self) -> Vec<TracedRound> {
        let rounds = self.trace.solution.rounds.iter().enumerate();
        let traced = rounds.map(|(index, round)| TracedRound {
            beta: self.beta,
            z0: self.z0,
            start: self.start,
            round: index + 1,
            z: round.z,
            value: round.value,
            excess_return: round.excess_return,
            cvar: round.cvar,
            distance: self.trace.distances[index],
            pivots: round.pivots,
            degenerate_pivots: round.degenerate_pivots,
            side_changes: round.side_changes,
            core_size: round.core_size,
            basis_kept: round.basis_kept,
            seconds: round.seconds,
        });
        traced.collect()
    }

    fn steps(&self, labels: &dyn Labels) -> Vec<Step> {
        let steps = self.trace.pivots.iter().enumerate().map(|(index, pivot)| Step {
            beta: self.beta,
            z0: self.z0,
            start: self.start,
            round: pivot.round + 1,
            pivot: index + 1,
            entering: variable_name(labels, &pivot.entering),
            leaving: variable_name(labels, &pivot.leaving),
            step: pivot.step,
            objective: Some(pivot.objective).filter(|objective| !objective.is_nan()),
            side_changes: pivot.side_changes,
            core_size: pivot.core_size,
            degenerate: pivot.degenerate,
        });
        steps.collect()
    }
}

fn variable_name(labels: &dyn Labels, variable: &Variable) -> String {
    match variable {
        Variable::Weight(asset) => format!("weight:{}", labels.assets()[*asset]),
        Variable::Level => "level".to_owned(),
        Variable::Scenario(row) => format!("scenario:{}", labels.row(*row)),
        Variable::Constraint(name) => format!("constraint:{name}"),
        other => format!("{other:?}"),
    }
}

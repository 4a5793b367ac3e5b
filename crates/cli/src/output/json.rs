//! The pieces that the commands build their JSON from. Scripts rely on every field's name.

use std::io::{self, Write};

use serde::{Serialize, Serializer};
use starr_driver::{Objective, Portfolio, Problem, Status};
use starr_io::table;

use super::text;
use crate::input::Input;

/// Prints one line of JSON. Every number reads back to the same bits; one that is not finite
/// becomes `null`.
pub fn print(value: &impl Serialize) -> anyhow::Result<()> {
    super::print(|out| {
        value.serialize(&mut serde_json::Serializer::with_formatter(&mut *out, TerminalSafe))?;
        writeln!(out)
    })
}

/// Escapes the control codes that JSON would let through as they are.
struct TerminalSafe;

impl serde_json::ser::Formatter for TerminalSafe {
    fn write_string_fragment<W: Write + ?Sized>(
        &mut self,
        out: &mut W,
        mut rest: &str,
    ) -> io::Result<()> {
        while let Some((at, control)) =
            rest.char_indices().find(|&(_, character)| text::is_control(character))
        {
            write!(out, "{}\\u{:04x}", &rest[..at], u32::from(control))?;
            rest = &rest[at + control.len_utf8()..];
        }
        out.write_all(rest.as_bytes())
    }
}

/// One number for each asset, as an object in the file's order.
pub struct ByAsset<'a> {
    pub names: &'a [String],
    pub values: &'a [f64],
}

impl Serialize for ByAsset<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.names.iter().zip(self.values))
    }
}

/// How the work ended, and what it was done on.
#[derive(Serialize)]
pub struct Header<'a> {
    status: &'static str,
    message: Option<&'a str>,
    #[serde(flatten)]
    source: Source<'a>,
}

impl<'a> Header<'a> {
    pub fn new(input: &'a Input, status: Status, message: Option<&'a str>) -> Self {
        Self { status: status.name(), message, source: input.into() }
    }
}

/// What was read.
#[derive(Serialize)]
pub struct Source<'a> {
    scenarios: usize,
    assets: usize,
    input: &'a table::Summary,
}

impl<'a> From<&'a Input> for Source<'a> {
    fn from(input: &'a Input) -> Self {
        Self {
            scenarios: input.table.scenarios,
            assets: input.names().len(),
            input: &input.table.summary,
        }
    }
}

/// The settings that the figures cannot be read without.
#[derive(Serialize)]
pub struct Model {
    objective: &'static str,
    beta: f64,
    rf: f64,
    risk_aversion: Option<f64>,
}

impl From<&Problem<'_>> for Model {
    fn from(problem: &Problem) -> Self {
        let risk_aversion = match problem.objective() {
            Objective::Utility { risk_aversion } => Some(risk_aversion),
            _ => None,
        };
        Self {
            objective: problem.objective().name(),
            beta: problem.beta(),
            rf: problem.rf(),
            risk_aversion,
        }
    }
}

/// A portfolio and its measures; all `null` when there is none.
#[derive(Serialize)]
pub struct Figures<'a> {
    weights: Option<ByAsset<'a>>,
    mean: Option<f64>,
    var: Option<f64>,
    cvar: Option<f64>,
    ratio: Option<f64>,
    held: Option<usize>,
}

impl<'a> Figures<'a> {
    pub fn new(names: &'a [String], portfolio: Option<&'a Portfolio>) -> Self {
        Self {
            weights: portfolio.map(|portfolio| ByAsset { names, values: &portfolio.weights }),
            mean: portfolio.map(|portfolio| portfolio.mean),
            var: portfolio.map(|portfolio| portfolio.var),
            cvar: portfolio.map(|portfolio| portfolio.cvar),
            ratio: portfolio.and_then(|portfolio| portfolio.ratio),
            held: portfolio.map(Portfolio::held),
        }
    }
}

/// Where a portfolio's CVaR comes from, by asset and by scenario.
#[derive(Serialize)]
pub struct Risk<'a> {
    contributions: Option<ByAsset<'a>>,
    tail: Option<Tail<'a>>,
}

impl<'a> Risk<'a> {
    pub fn new(input: &'a Input, portfolio: Option<&'a Portfolio>) -> Self {
        Self {
            contributions: portfolio.map(|portfolio| ByAsset {
                names: input.names(),
                values: &portfolio.contributions,
            }),
            tail: portfolio.map(|portfolio| Tail { input, portfolio }),
        }
    }
}

/// Written as it is walked, since a tail can hold most of a million scenarios.
struct Tail<'a> {
    input: &'a Input,
    portfolio: &'a Portfolio,
}

#[derive(Serialize)]
struct TailScenario {
    index: usize,
    label: String,
    loss: f64,
    weight: f64,
}

impl Serialize for Tail<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.portfolio.tail.iter().map(|scenario| TailScenario {
            index: scenario.row,
            label: self.input.label(scenario.row),
            loss: scenario.loss,
            weight: scenario.weight,
        }))
    }
}

#[derive(Serialize)]
pub struct Constraint<'a> {
    kind: &'static str,
    name: &'a str,
    sense: &'static str,
    bound: f64,
}

impl<'a> From<&'a starr_driver::Constraint> for Constraint<'a> {
    fn from(constraint: &'a starr_driver::Constraint) -> Self {
        let starr_driver::Constraint { kind, name, sense, bound, .. } = constraint;
        Self { kind: kind.name(), name, sense: sense.name(), bound: *bound }
    }
}

#[derive(Serialize)]
pub struct Certificate {
    gap: f64,
    violation: f64,
}

impl From<&starr_driver::Certificate> for Certificate {
    fn from(certificate: &starr_driver::Certificate) -> Self {
        Self { gap: certificate.gap, violation: certificate.violation }
    }
}

#[derive(Serialize)]
pub struct Seconds {
    pub read: f64,
    pub solve: f64,
}

//! `starr evaluate`

use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use serde::Serialize;
use starr_driver::{Evaluation, Problem};
use starr_io::table;

use crate::args::{DataArgs, ModelArgs};
use crate::input::{self, Input};
use crate::output::text::{self, Grid};
use crate::output::{self, explain, json};

const EXAMPLES: &str = "\
Examples:
  starr evaluate returns.csv --weights weights.csv
  starr evaluate returns.csv --weights weights.csv --from 2020 --mandate mandate.toml --json";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// Assets and their weights, such as `solve --out` writes; an asset left out has weight 0
    #[arg(long, value_name = "WEIGHTS.csv")]
    weights: PathBuf,

    #[command(flatten)]
    data: DataArgs,
    #[command(flatten)]
    model: ModelArgs,

    /// Print one JSON object, at full precision
    #[arg(long, help_heading = "Output")]
    json: bool,
}

pub fn run(args: &Args) -> anyhow::Result<ExitCode> {
    input::check_stdin(&[input::paths(&args.data, &args.model), vec![&args.weights]].concat())?;
    let input = Input::read(&args.data, &args.model)?;
    let weights = table::read_weights(table::Source::from_argument(&args.weights), input.names())?;
    input.announce();
    let problem = input.problem()?;
    let evaluation =
        starr_driver::evaluate(&problem, &weights).map_err(|error| input.reword(error))?;
    if args.json {
        json::print(&Json::new(&input, &problem, &evaluation))?;
    } else {
        output::print(|out| write_text(out, &input, &problem, &evaluation))?;
    }
    Ok(ExitCode::SUCCESS)
}

fn write_text(
    out: &mut dyn Write,
    input: &Input,
    problem: &Problem,
    evaluation: &Evaluation,
) -> io::Result<()> {
    if evaluation.breaches.is_empty() {
        writeln!(out, "the weights meet every constraint")?;
    } else {
        writeln!(
            out,
            "the weights break {}\n",
            text::counted(evaluation.breaches.len(), "constraint")
        )?;
        let mut grid = Grid::new(&["constraint", "actual"]);
        for breach in &evaluation.breaches {
            // A breach in the sixth digit must not look like none.
            let rounded = text::number(breach.value);
            let hides_breach = rounded == text::number(breach.constraint.bound);
            grid.row([
                breach.constraint.to_string(),
                if hides_breach { breach.value.to_string() } else { rounded },
            ]);
        }
        grid.write(out)?;
    }
    explain::portfolio(out, problem, &evaluation.portfolio)?;
    explain::tail(out, input, &evaluation.portfolio)
}

#[derive(Serialize)]
struct Json<'a> {
    #[serde(flatten)]
    source: json::Source<'a>,
    model: json::Model,
    #[serde(flatten)]
    figures: json::Figures<'a>,
    breaches: Vec<Breach<'a>>,
    #[serde(flatten)]
    risk: json::Risk<'a>,
}

#[derive(Serialize)]
struct Breach<'a> {
    #[serde(flatten)]
    constraint: json::Constraint<'a>,
    value: f64,
}

impl<'a> Json<'a> {
    fn new(input: &'a Input, problem: &Problem, evaluation: &'a Evaluation) -> Self {
        let portfolio = Some(&evaluation.portfolio);
        let breaches = evaluation
            .breaches
            .iter()
            .map(|it| Breach { constraint: (&it.constraint).into(), value: it.value });
        Self {
            source: input.into(),
            model: problem.into(),
            figures: json::Figures::new(input.names(), portfolio),
            breaches: breaches.collect(),
            risk: json::Risk::new(input, portfolio),
        }
    }
}

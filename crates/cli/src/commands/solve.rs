//! `starr solve`

use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use serde::Serialize;
use starr_driver::{Problem, Solution, Solver};
use starr_io::table;

use crate::args::{DataArgs, ModelArgs, SolverArgs};
use crate::input::{self, Input};
use crate::output::{self, Progress, explain, json, text};
use crate::report;

const EXAMPLES: &str = "\
Examples:
  starr solve returns.csv
  starr solve prices.csv --prices --from 2015 --beta 0.99 --rf 0.0001
  starr solve returns.csv --objective min-cvar --min-weight -0.1 --max-weight 0.2
  starr solve returns.csv --mandate mandate.toml --out weights.csv --json";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(flatten)]
    data: DataArgs,
    #[command(flatten)]
    model: ModelArgs,
    #[command(flatten)]
    solver: SolverArgs,

    /// Print one JSON object, at full precision
    #[arg(long, help_heading = "Output")]
    json: bool,

    /// Save the optimal weights as CSV; - prints them in place of the summary
    #[arg(long, value_name = "WEIGHTS.csv", help_heading = "Output")]
    out: Option<PathBuf>,

    /// Save a page with charts of the weights, their risk and the losses
    #[arg(long, value_name = "PAGE.html", help_heading = "Output")]
    report: Option<PathBuf>,
}

pub fn run(args: &Args) -> anyhow::Result<ExitCode> {
    let outputs = [("--out", args.out.as_deref()), ("--report", args.report.as_deref())];
    output::check_destinations(&outputs, &input::paths(&args.data, &args.model), args.json)?;
    args.solver.install(|| {
        let input = Input::load(&args.data, &args.model)?;
        let problem = input.problem()?;
        let solution = Solver::new(args.solver.options())
            .solve_observed(&problem, &mut Progress::new("solves"))
            .map_err(|error| input.reword(error))?;

        if let (Some(path), Some(portfolio)) =
            (super::if_optimal(&args.out, solution.status), &solution.portfolio)
        {
            output::write_file(path, |out| {
                out.write_all(table::weights_csv(input.names(), &portfolio.weights).as_ref())
            })?;
        }
        if let Some(path) = &args.report {
            report::solve::write(path, &input, &problem, &solution)?;
        }
        if args.json {
            json::print(&Json::new(&input, &problem, &solution))?;
        } else if output::takes_stdout(&outputs) {
            explain::note_status(solution.status, solution.message.as_deref());
        } else {
            output::print(|out| write_text(out, &input, &problem, &solution))?;
        }
        Ok(super::exit_code(solution.status))
    })
}

fn write_text(
    out: &mut dyn Write,
    input: &Input,
    problem: &Problem,
    solution: &Solution,
) -> io::Result<()> {
    explain::status(
        out,
        solution.status,
        solution.message.as_deref(),
        &explain::aim(problem.objective()),
    )?;
    if let Some(portfolio) = &solution.portfolio {
        explain::portfolio(out, problem, portfolio)?;
        explain::binding(out, problem, &solution.binding)?;
        explain::tail(out, input, portfolio)?;
    }
    write!(
        out,
        "\n{}, {}, ",
        text::counted(solution.rounds.len(), "round"),
        text::counted(solution.pivots, "pivot")
    )?;
    if let Some(certificate) = &solution.certificate {
        write!(out, "{}, ", explain::gap(solution.status, certificate.gap))?;
    }
    writeln!(out, "{}", text::duration(solution.seconds))
}

#[derive(Serialize)]
struct Json<'a> {
    #[serde(flatten)]
    header: json::Header<'a>,
    model: json::Model,
    #[serde(flatten)]
    figures: json::Figures<'a>,
    rounds: Vec<Round>,
    pivots: u64,
    certificate: Option<json::Certificate>,
    seconds: json::Seconds,
    binding: Option<Vec<Binding<'a>>>,
    #[serde(flatten)]
    risk: json::Risk<'a>,
}

#[derive(Serialize)]
struct Round {
    z: f64,
    value: f64,
    pivots: u64,
}

#[derive(Serialize)]
struct Binding<'a> {
    #[serde(flatten)]
    constraint: json::Constraint<'a>,
    price: f64,
}

impl<'a> Json<'a> {
    fn new(input: &'a Input, problem: &Problem, solution: &'a Solution) -> Self {
        let portfolio = solution.portfolio.as_ref();
        let rounds = solution.rounds.iter().map(|round| Round {
            z: round.z,
            value: round.value,
            pivots: round.pivots,
        });
        let binding = solution
            .binding
            .iter()
            .map(|it| Binding { constraint: (&it.constraint).into(), price: it.price });
        Self {
            header: json::Header::new(input, solution.status, solution.message.as_deref()),
            model: problem.into(),
            figures: json::Figures::new(input.names(), portfolio),
            rounds: rounds.collect(),
            pivots: solution.pivots,
            certificate: solution.certificate.as_ref().map(Into::into),
            seconds: json::Seconds { read: input.read_seconds, solve: solution.seconds },
            binding: solution.certificate.is_some().then(|| binding.collect()),
            risk: json::Risk::new(input, portfolio),
        }
    }
}

//! `starr study`: the plain sequence, warm beside cold.

mod records;

use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use starr_driver::{Status, Study, StudyPlan};

use crate::args::{DataArgs, ModelArgs, SolverArgs};
use crate::input::{self, Input};
use crate::output::{self, explain, json, summary, text};
use crate::{commands, report};

const EXAMPLES: &str = "\
Examples:
  starr study returns.csv --beta 0.99,0.95,0.9 --report study.html
  starr study returns.csv --z0 0,0.1,1 --out rounds.csv
  starr study returns.csv --pivots --out pivots.csv

--beta and --z0 take several values, and each pair is run. A study is always plain, and both warm and cold,
so --plain and --start change nothing.";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(flatten)]
    data: DataArgs,

    #[command(flatten)]
    model: ModelArgs,

    #[command(flatten)]
    solver: SolverArgs,

    /// Record every pivot; --out then has a row for each pivot instead of each round
    #[arg(long, help_heading = "Output")]
    pivots: bool,

    /// Print the results and every round as one JSON object
    #[arg(long, help_heading = "Output")]
    json: bool,

    /// Save a table with one row for each round
    #[arg(long, value_name = "TRACE.csv", help_heading = "Output")]
    out: Option<PathBuf>,

    /// Save a page with charts of v(z), the convergence and the pivots
    #[arg(long, value_name = "PAGE.html", help_heading = "Output")]
    report: Option<PathBuf>,
}

pub fn run(args: &Args) -> anyhow::Result<ExitCode> {
    let files = [("--out", args.out.as_deref()), ("--report", args.report.as_deref())];
    output::check_destinations(&files, &input::paths(&args.data, &args.model), args.json)?;
    let (betas, solver) = (args.model.betas(), args.solver.with_z0(None));
    let plan = StudyPlan::new().betas(&betas).z0s(args.solver.z0s()).pivots(args.pivots);
    solver.install(|| {
        let input = Input::load(&args.data, &args.model.with_beta(betas[0]))?;
        let problem = input.problem()?;
        let studies = starr_driver::study(
            &problem,
            &plan,
            &solver.options(),
            &mut output::Progress::new("runs"),
        )
        .map_err(|error| input.reword(error))?;

        if let Some(path) = &args.out {
            output::write_file(path, |out| records::write_csv(out, &input, &studies, args.pivots))?;
        }
        if let Some(path) = &args.report {
            report::study::write(path, &input, &problem, &studies)?;
        }
        if args.json {
            json::print(&records::Json::new(&input, &studies, args.pivots))?;
        } else if output::takes_stdout(&files) {
            studies
                .iter()
                .for_each(|study| explain::note_status(study.status, study.message.as_deref()));
        } else {
            output::print(|out| {
                describe(out, &input, &studies, args.pivots && args.out.is_none())
            })?;
        }
        Ok(commands::exit_code(shortfall(&studies).map_or(Status::Optimal, |study| study.status)))
    })
}

/// The first study that did not end in an optimum.
fn shortfall(studies: &[Study]) -> Option<&Study> {
    studies.iter().find(|study| study.status != Status::Optimal)
}

fn describe(
    out: &mut dyn Write,
    input: &Input,
    studies: &[Study],
    with_pivots: bool,
) -> io::Result<()> {
    for study in studies {
        writeln!(out, "{}: {}", summary::case(study), study.status)?;
        if let Some(message) = &study.message {
            writeln!(out, "{}", text::printable(message))?;
        }
        write_table(out, &summary::ROUNDS, summary::rounds(study))?;
        if with_pivots {
            write_table(
                out,
                &records::PIVOTS_SHOWN,
                records::pivots(input, study).map(|pivot| pivot.shown()).collect(),
            )?;
        }
        writeln!(out)?;
    }
    let mut results = summary::results(input, studies);
    let header = results.remove(0);
    let mut grid = text::Grid::new(&header.iter().map(String::as_str).collect::<Vec<_>>());
    results.into_iter().for_each(|row| grid.row(row));
    grid.write(out)
}

fn write_table(out: &mut dyn Write, header: &[&str], rows: summary::Rows) -> io::Result<()> {
    if rows.is_empty() {
        return Ok(());
    }
    let mut grid = text::Grid::new(header);
    rows.into_iter().for_each(|row| grid.row(row));
    writeln!(out)?;
    grid.write(out)
}

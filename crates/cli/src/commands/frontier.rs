//! `starr frontier`

use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use serde::Serialize;
use starr_driver::{Frontier, FrontierPoint, Portfolio, Problem, Spacing, Status};
use starr_io::table;

use crate::args::{self, DataArgs, ModelArgs, SolverArgs};
use crate::input::{self, Input};
use crate::output::text::{self, Grid};
use crate::output::{self, Progress, explain, json};
use crate::report;

const EXAMPLES: &str = "\
Examples:
  starr frontier returns.csv
  starr frontier returns.csv --points 50 --max-weight 0.2 --out frontier.csv
  starr frontier returns.csv --corners --json";

/// Means closer than this share of the frontier's range belong to the same portfolio, reached by
/// two routes.
const SAME_MEAN: f64 = 1e-9;

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// How many portfolios, evenly spaced in mean
    #[arg(long, value_name = "N", default_value_t = 20, value_parser = points, allow_hyphen_values = true)]
    points: usize,

    /// Give every corner of the exact, piecewise-linear frontier instead
    #[arg(long, conflicts_with = "points")]
    corners: bool,

    #[command(flatten)]
    data: DataArgs,
    #[command(flatten)]
    model: ModelArgs,
    #[command(flatten)]
    solver: SolverArgs,

    /// Print one JSON object, at full precision
    #[arg(long, help_heading = "Output")]
    json: bool,

    /// Save each point's figures and weights as CSV; - prints them in place of the summary
    #[arg(long, value_name = "POINTS.csv", help_heading = "Output")]
    out: Option<PathBuf>,

    /// Save a page with charts of the curve and the weights along it
    #[arg(long, value_name = "PAGE.html", help_heading = "Output")]
    report: Option<PathBuf>,
}

fn points(text: &str) -> Result<usize, &'static str> {
    args::count(text)
        .ok()
        .filter(|&points| points >= 2)
        .ok_or("expected a whole number, at least 2")
}

pub fn run(args: &Args) -> anyhow::Result<ExitCode> {
    let outputs = [("--out", args.out.as_deref()), ("--report", args.report.as_deref())];
    output::check_destinations(&outputs, &input::paths(&args.data, &args.model), args.json)?;
    args.solver.install(|| {
        let input = Input::load(&args.data, &args.model)?;
        let problem = input.problem()?;
        let spacing = if args.corners { Spacing::Corners } else { Spacing::Even(args.points) };
        let frontier = starr_driver::frontier(
            &problem,
            spacing,
            &args.solver.options(),
            &mut Progress::new("points"),
        )
        .map_err(|error| input.reword(error))?;

        if let Some(path) = super::if_optimal(&args.out, frontier.status) {
            output::write_file(path, |out| write_csv(out, input.names(), &frontier))?;
        }
        if let Some(path) = &args.report {
            report::frontier::write(path, &input, &problem, &frontier)?;
        }
        if args.json {
            json::print(&Json::new(&input, &problem, &frontier))?;
        } else if output::takes_stdout(&outputs) {
            explain::note_status(frontier.status, frontier.message.as_deref());
        } else {
            output::print(|out| write_text(out, &problem, &frontier))?;
        }
        Ok(super::exit_code(frontier.status))
    })
}

/// A line of the table: a numbered point, the best-ratio portfolio, or both in one.
struct Line<'a> {
    number: Option<usize>,
    is_best: bool,
    portfolio: &'a Portfolio,
}

impl Line<'_> {
    fn number(&self) -> String {
        self.number.map(|number| number.to_string()).unwrap_or_default()
    }
}

/// The points in order of mean, with the best-ratio portfolio in its place among them.
fn lines(frontier: &Frontier) -> Vec<Line<'_>> {
    let points = frontier.points.iter().map(|point| &point.portfolio);
    let mut lines: Vec<_> = points
        .zip(1..)
        .map(|(portfolio, number)| Line { number: Some(number), is_best: false, portfolio })
        .collect();
    if let (Some(best), Some(first), Some(last)) = (&frontier.best, lines.first(), lines.last()) {
        let slack = SAME_MEAN * (first.portfolio.mean.abs() + last.portfolio.mean.abs());
        let place = lines.partition_point(|line| line.portfolio.mean < best.portfolio.mean - slack);
        match lines.get_mut(place) {
            Some(line) if line.portfolio.mean <= best.portfolio.mean + slack => line.is_best = true,
            _ => lines
                .insert(place, Line { number: None, is_best: true, portfolio: &best.portfolio }),
        }
    }
    lines
}

fn write_text(out: &mut dyn Write, problem: &Problem, frontier: &Frontier) -> io::Result<()> {
    explain::status(
        out,
        frontier.status,
        frontier.message.as_deref(),
        "from least CVaR to largest mean",
    )?;
    if !frontier.points.is_empty() {
        let mut grid = Grid::new(&["point", "mean", "VaR", "CVaR", "ratio", "held", ""]);
        for line in lines(frontier) {
            let Portfolio { mean, var, cvar, ratio, .. } = *line.portfolio;
            let figures = [Some(mean), Some(var), Some(cvar), ratio].map(text::optional);
            let mark = if line.is_best { "<- best ratio" } else { "" };
            grid.row(
                [line.number()]
                    .into_iter()
                    .chain(figures)
                    .chain([line.portfolio.held().to_string(), mark.into()]),
            );
        }
        writeln!(out)?;
        grid.write(out)?;
    }
    if let Some(best) = &frontier.best {
        writeln!(out, "\nthe portfolio with the best ratio")?;
        explain::portfolio(out, problem, &best.portfolio)?;
    } else if frontier.status == Status::Optimal {
        writeln!(out, "\nno portfolio has the best ratio; `starr solve` says why")?;
    }
    write!(
        out,
        "\n{}, {}, ",
        text::counted(frontier.points.len(), "point"),
        text::counted(frontier.pivots, "pivot")
    )?;
    if let Some(gap) = frontier.points.iter().map(|point| point.certificate.gap).reduce(f64::max) {
        write!(out, "largest {}, ", explain::gap(frontier.status, gap))?;
    }
    writeln!(out, "{}", text::duration(frontier.seconds))
}

fn write_csv(out: &mut dyn Write, names: &[String], frontier: &Frontier) -> io::Result<()> {
    // Through memory, because the `csv` crate hides the kind of a failed write, and a closed pipe
    // must be recognised.
    let mut csv = csv::Writer::from_writer(Vec::new());
    let columns = ["point", "best", "mean", "var", "cvar", "ratio"].map(String::from);
    csv.write_record(
        columns
            .into_iter()
            .chain(names.iter().map(|name| table::spreadsheet_safe(name).to_string())),
    )?;
    for line in lines(frontier) {
        let Portfolio { mean, var, cvar, ratio, ref weights, .. } = *line.portfolio;
        csv.serialize((line.number, line.is_best, mean, var, cvar, ratio, weights))?;
    }
    out.write_all(&csv.into_inner().map_err(csv::IntoInnerError::into_error)?)
}

#[derive(Serialize)]
struct Json<'a> {
    #[serde(flatten)]
    header: json::Header<'a>,
    model: json::Model,
    points: Vec<Point<'a>>,
    best: Option<Point<'a>>,
    pivots: u64,
    seconds: json::Seconds,
}

#[derive(Serialize)]
struct Point<'a> {
    #[serde(flatten)]
    figures: json::Figures<'a>,
    pivots: u64,
    certificate: json::Certificate,
}

impl<'a> Json<'a> {
    fn new(input: &'a Input, problem: &Problem, frontier: &'a Frontier) -> Self {
        let point = |point: &'a FrontierPoint| Point {
            figures: json::Figures::new(input.names(), Some(&point.portfolio)),
            pivots: point.pivots,
            certificate: (&point.certificate).into(),
        };
        Self {
            header: json::Header::new(input, frontier.status, frontier.message.as_deref()),
            model: problem.into(),
            points: frontier.points.iter().map(point).collect(),
            best: frontier.best.as_ref().map(point),
            pivots: frontier.pivots,
            seconds: json::Seconds { read: input.read_seconds, solve: frontier.seconds },
        }
    }
}

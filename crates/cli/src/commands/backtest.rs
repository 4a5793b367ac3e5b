//! `starr backtest`: rolling windows, judged on the rows that follow each.

use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use serde::Serialize;
use starr_driver::{Backtest, Performance, Problem, Status, Window};

use crate::args::{self, ModelArgs, SolverArgs};
use crate::input::{self, Input};
use crate::output::{self, json, summary, text};
use crate::report;

const EXAMPLES: &str = "\
Examples:
  starr backtest returns.csv --window 120 --step 12
  starr backtest prices.csv --prices --window 500 --mandate costs.toml --report backtest.html

A window with no optimum keeps its holdings and is reported. The exit code is 1 only if no window had an optimum,
or if a limit stopped the run.";

/// The text lists this many windows without an optimum; `--json` has them all.
const FAILURES_LISTED: usize = 10;

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// Rows that each portfolio is fitted on
    #[arg(long, value_name = "ROWS", value_parser = args::count::<usize>, allow_hyphen_values = true)]
    window: usize,

    /// Rows that each portfolio is held for
    #[arg(long, value_name = "ROWS", default_value_t = 1, value_parser = args::count::<usize>, allow_hyphen_values = true)]
    step: usize,

    #[command(flatten)]
    data: args::DataArgs,

    #[command(flatten)]
    model: ModelArgs,

    #[command(flatten)]
    solver: SolverArgs,

    /// Print every window and every row's return as one JSON object
    #[arg(long, help_heading = "Output")]
    json: bool,

    /// Save a page with charts of wealth and weights over time
    #[arg(long, value_name = "PAGE.html", help_heading = "Output")]
    report: Option<PathBuf>,
}

pub fn run(args: &Args) -> anyhow::Result<ExitCode> {
    let page = args.report.as_deref();
    output::check_destinations(
        &[("--report", page)],
        &input::paths(&args.data, &args.model),
        args.json,
    )?;
    args.solver.install(|| {
        let input = Input::load(&args.data, &args.model)?;
        let problem = input.problem()?;
        let options = args.solver.options();
        let backtest = starr_driver::backtest(
            &problem,
            args.window,
            args.step,
            &options,
            &mut output::Progress::new("windows"),
        )
        .map_err(|error| input.reword(error))?;

        if let Some(warning) = summary::ruin(&input, &backtest) {
            output::note(format_args!("warning: {warning}"));
        }
        if let Some(path) = page {
            report::backtest::write(path, &input, &problem, &backtest)?;
        }
        if args.json {
            json::print(&Json::new(&input, &problem, &backtest))?;
        } else if page.is_some_and(output::is_stdout) {
            backtest.message.iter().for_each(output::note);
        } else {
            output::print(|out| describe(out, &input, &backtest))?;
        }
        let succeeded = backtest.complete && backtest.failed() < backtest.windows.len();
        Ok(if succeeded { ExitCode::SUCCESS } else { ExitCode::FAILURE })
    })
}

fn describe(out: &mut dyn Write, input: &Input, backtest: &Backtest) -> io::Result<()> {
    if let Some(message) = &backtest.message {
        writeln!(out, "{}\n", text::printable(message))?;
    }
    if let (Some(first), Some(last)) = (backtest.windows.first(), backtest.windows.last()) {
        let span =
            format!("{} to {}", input.label(first.held.start), input.label(last.held.end - 1));
        let rows = text::counted(backtest.strategy.returns.len(), "row");
        writeln!(out, "Out of sample: {rows}, {}\n", text::printable(&span))?;
        let mut grid = text::Grid::new(&summary::PERFORMANCE);
        summary::performance(input, backtest).into_iter().for_each(|row| grid.row(row));
        grid.write(out)?;
        writeln!(out)?;
    }
    if backtest.failed() > 0 {
        let mut grid = text::Grid::new(&["no optimum, held from", "status"]);
        for window in backtest
            .windows
            .iter()
            .filter(|window| window.status != Status::Optimal)
            .take(FAILURES_LISTED)
        {
            grid.row([input.label(window.held.start), window.status.to_string()]);
        }
        if backtest.failed() > FAILURES_LISTED {
            grid.row([format!("and {} more", backtest.failed() - FAILURES_LISTED)]);
        }
        grid.write(out)?;
        writeln!(out)?;
    }
    let (windows, pivots) =
        (text::counted(backtest.windows.len(), "window"), text::counted(backtest.pivots, "pivot"));
    writeln!(out, "{windows}, {pivots}, {}", text::duration(backtest.seconds))
}

#[derive(Serialize)]
struct Json<'a> {
    complete: bool,
    message: Option<&'a str>,
    #[serde(flatten)]
    source: json::Source<'a>,
    model: json::Model,
    windows: Vec<WindowJson<'a>>,
    periods: Vec<Period>,
    summary: Summary,
    seconds: json::Seconds,
}

#[derive(Serialize)]
struct WindowJson<'a> {
    fitted: Span,
    held: Span,
    status: &'static str,
    message: Option<&'a str>,
    weights: json::ByAsset<'a>,
    mean: Option<f64>,
    var: Option<f64>,
    cvar: Option<f64>,
    ratio: Option<f64>,
    certificate: Option<json::Certificate>,
    turnover: f64,
    cost: f64,
    pivots: u64,
}

/// The labels of the first and last of some rows.
#[derive(Serialize)]
struct Span {
    from: String,
    to: String,
}

/// One held row.
#[derive(Serialize)]
struct Period {
    label: String,
    #[serde(flatten)]
    strategy: Outcome,
    equal_weights: Outcome,
}

#[derive(Serialize)]
struct Outcome {
    r#return: f64,
    wealth: f64,
}

#[derive(Serialize)]
struct Summary {
    #[serde(flatten)]
    strategy: Figures,
    equal_weights: Figures,
    windows: usize,
    failed: usize,
    pivots: u64,
}

#[derive(Serialize)]
struct Figures {
    mean: Option<f64>,
    var: Option<f64>,
    cvar: Option<f64>,
    ratio: Option<f64>,
    max_drawdown: f64,
    turnover: f64,
    cost: f64,
    wealth: Option<f64>,
    ruin: Option<String>,
}

impl<'a> Json<'a> {
    fn new(input: &'a Input, problem: &Problem, backtest: &'a Backtest) -> Self {
        let Backtest { strategy, equal_weights, windows, .. } = backtest;
        let period = |(index, row)| {
            let outcome = |of: &Performance| Outcome {
                r#return: of.returns[index],
                wealth: of.wealth[index],
            };
            Period {
                label: input.label(row),
                strategy: outcome(strategy),
                equal_weights: outcome(equal_weights),
            }
        };
        Self {
            complete: backtest.complete,
            message: backtest.message.as_deref(),
            source: input.into(),
            model: problem.into(),
            windows: windows.iter().map(|window| WindowJson::new(input, window)).collect(),
            periods: windows
                .iter()
                .flat_map(|window| window.held.clone())
                .enumerate()
                .map(period)
                .collect(),
            summary: Summary {
                strategy: Figures::new(input, strategy),
                equal_weights: Figures::new(input, equal_weights),
                windows: windows.len(),
                failed: backtest.failed(),
                pivots: backtest.pivots,
            },
            seconds: json::Seconds { read: input.read_seconds, solve: backtest.seconds },
        }
    }
}

impl<'a> WindowJson<'a> {
    fn new(input: &'a Input, window: &'a Window) -> Self {
        let span = |rows: &std::ops::Range<usize>| Span {
            from: input.label(rows.start),
            to: input.label(rows.end - 1),
        };
        let &Window { mean, var, cvar, ratio, turnover, cost, pivots, .. } = window;
        Self {
            fitted: span(&window.fitted),
            held: span(&window.held),
            status: window.status.name(),
            message: window.message.as_deref(),
            weights: json::ByAsset { names: input.names(), values: &window.weights },
            certificate: window.certificate.as_ref().map(json::Certificate::from),
            mean,
            var,
            cvar,
            ratio,
            turnover,
            cost,
            pivots,
        }
    }
}

impl Figures {
    fn new(input: &Input, performance: &Performance) -> Self {
        let &Performance { mean, var, cvar, ratio, max_drawdown, turnover, cost, .. } = performance;
        let (wealth, ruin) =
            (performance.wealth.last().copied(), performance.ruin.map(|row| input.label(row)));
        Self { mean, var, cvar, ratio, max_drawdown, turnover, cost, wealth, ruin }
    }
}

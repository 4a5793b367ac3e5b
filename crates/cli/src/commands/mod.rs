//! One module for each command.

mod backtest;
mod completions;
mod evaluate;
mod export;
mod frontier;
mod solve;
mod study;

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use starr_driver::Status;

use crate::output;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Find the best portfolio, certify it and explain it
    Solve(solve::Args),
    /// Measure given weights, and list the constraints they break
    Evaluate(evaluate::Args),
    /// Trace the efficient portfolios from least CVaR to largest mean
    Frontier(frontier::Args),
    /// Fit on rolling windows, and measure the result out of sample
    Backtest(backtest::Args),
    /// Follow the sequence Q(z) round by round, warm beside cold
    Study(study::Args),
    /// Write the problem as a linear program in MPS, for other solvers
    Export(export::Args),
    /// Print a completion script for a shell
    Completions(completions::Args),
}

impl Command {
    pub fn run(&self) -> anyhow::Result<ExitCode> {
        match self {
            Self::Solve(args) => solve::run(args),
            Self::Evaluate(args) => evaluate::run(args),
            Self::Frontier(args) => frontier::run(args),
            Self::Backtest(args) => backtest::run(args),
            Self::Study(args) => study::run(args),
            Self::Export(args) => export::run(args),
            Self::Completions(args) => completions::run(args),
        }
    }
}

fn exit_code(status: Status) -> ExitCode {
    if status == Status::Optimal { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

/// The path to save an answer to, if there is a certified one. Whoever reads the file later cannot
/// see the status, so any other leaves the old file in place.
fn if_optimal(out: &Option<PathBuf>, status: Status) -> Option<&Path> {
    let path = out.as_deref()?;
    if status != Status::Optimal && !output::is_stdout(path) {
        output::note(format_args!(
            "warning: {} was not written, since the status is {status}",
            path.display()
        ));
    }
    (status == Status::Optimal).then_some(path)
}

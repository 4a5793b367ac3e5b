//! The command line as a whole: its commands, and which runs.

use std::process::ExitCode;

use clap::CommandFactory;

use crate::commands::{backtest, completions, evaluate, export, frontier, resample, solve, study};

const EXAMPLES: &str = "\
Examples:
  starr solve returns.csv
  starr solve prices.csv --prices --max-weight 0.2 --out weights.csv
  starr evaluate returns.csv --weights weights.csv
  starr frontier returns.csv --points 30 --json

Exit codes: 0 for a certified answer, 1 for any other status, 2 for bad arguments or a bad file.";

/// Exact CVaR portfolio optimisation, from a table of returns to a certified portfolio
#[derive(clap::Parser)]
#[command(name = "starr", version, after_help = EXAMPLES, max_term_width = 110)]
pub struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(clap::Subcommand)]
enum Command {
    /// Find the best portfolio, certify it and explain it
    Solve(solve::Args),
    /// Measure given weights, and list the constraints they break
    Evaluate(evaluate::Args),
    /// Trace the efficient portfolios from least CVaR to largest mean
    Frontier(frontier::Args),
    /// Fit on rolling windows, and measure the result out of sample
    Backtest(backtest::Args),
    /// Solve on bootstrap samples: what the ratio is worth, and how stable each weight is
    Resample(resample::Args),
    /// Follow the sequence Q(z) round by round, warm beside cold
    Study(study::Args),
    /// Write the problem as a linear program in MPS, for other solvers
    Export(export::Args),
    /// Print a completion script for a shell
    Completions(completions::Args),
}

impl Cli {
    pub fn run(&self) -> anyhow::Result<ExitCode> {
        match &self.command {
            Command::Solve(args) => solve::run(args),
            Command::Evaluate(args) => evaluate::run(args),
            Command::Frontier(args) => frontier::run(args),
            Command::Backtest(args) => backtest::run(args),
            Command::Resample(args) => resample::run(args),
            Command::Study(args) => study::run(args),
            Command::Export(args) => export::run(args),
            Command::Completions(args) => completions::run(args, Self::command()),
        }
    }
}

#[cfg(test)]
mod tests {
    use clap::CommandFactory;

    #[test]
    fn the_options_of_every_command_are_consistent() {
        super::Cli::command().debug_assert();
    }
}

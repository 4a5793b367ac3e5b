//! The command line, and the groups of options that several commands share.

mod data;
mod model;
mod solver;

pub use data::DataArgs;
pub use model::ModelArgs;
pub use solver::SolverArgs;

use crate::commands::Command;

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
    pub command: Command,
}

/// Parses an option's value. Infinities pass, since they mean "no bound"; NaN never means anything.
pub fn number(text: &str) -> Result<f64, &'static str> {
    match text.trim().replace('\u{2212}', "-").parse::<f64>() {
        Ok(value) if !value.is_nan() => Ok(value),
        _ if text.contains('%') => Err("write a fraction, such as 0.05 for 5%"),
        _ => Err("expected a number, such as 0.05"),
    }
}

/// Parses a number that is finite and not negative.
fn magnitude(text: &str) -> Result<f64, &'static str> {
    let value = number(text)?;
    if value >= 0.0 && value.is_finite() {
        Ok(value)
    } else {
        Err("expected a finite number that is not negative")
    }
}

/// Parses a count, which may be as large as its type allows.
pub fn count<T: std::str::FromStr>(text: &str) -> Result<T, &'static str> {
    text.trim().parse().map_err(|_| "expected a whole number that is not negative")
}

/// Refuses a list where only `study` can use one.
fn single(option: &str, values: &[f64]) -> anyhow::Result<Option<f64>> {
    anyhow::ensure!(
        values.len() <= 1,
        "{option} takes one number, such as 0.95; only `starr study` takes a list"
    );
    Ok(values.first().copied())
}

#[cfg(test)]
mod tests {
    use clap::CommandFactory;

    #[test]
    fn the_options_of_every_command_are_consistent() {
        super::Cli::command().debug_assert();
    }
}

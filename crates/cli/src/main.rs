//! The `starr` command.

mod table;

use std::process::ExitCode;

use clap::Parser;

/// Reads a table and says what it holds.
#[derive(Parser)]
struct Cli {
    #[command(flatten)]
    data: table::DataArgs,
}

fn main() -> ExitCode {
    match table::read(&Cli::parse().data, 0.0) {
        Ok(table) => {
            eprintln!("{}", table.summary);
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::from(2)
        }
    }
}

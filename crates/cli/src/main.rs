//! The `starr` command: tables in; text, JSON and pages out. The mathematics is in `starr-driver`.

mod args;
mod commands;
mod input;
mod mandate;
mod output;
mod report;
mod table;

use std::process::ExitCode;

use clap::Parser;

/// Bad arguments or a bad file. clap exits with the same code.
const BAD_INPUT: u8 = 2;

fn main() -> ExitCode {
    args::Cli::parse().command.run().unwrap_or_else(|error| {
        output::note(format_args!("error: {error:#}"));
        ExitCode::from(BAD_INPUT)
    })
}

//! The `starr` command: flags, files and progress. `starr-io` reads, `starr-driver` solves and
//! `starr-report` words the answer.

mod allocator;
mod args;
mod cli;
mod commands;
mod input;
mod output;

use std::process::ExitCode;

use clap::Parser;

#[global_allocator]
static ALLOCATOR: allocator::Allocator = allocator::Allocator { exit_code: BAD_INPUT };

/// Bad arguments or a bad file. clap exits with the same code.
const BAD_INPUT: u8 = 2;

fn main() -> ExitCode {
    cli::Cli::parse().run().unwrap_or_else(|error| {
        output::note(format_args!("error: {error:#}"));
        ExitCode::from(BAD_INPUT)
    })
}

//! The `starr` command: flags, files and progress. `starr-io` reads, `starr-driver` solves and
//! `starr-report` words the answer.

mod args;
mod cli;
mod commands;
mod input;
mod output;

use std::process::ExitCode;

use clap::Parser;

/// It asks the system for huge pages and reuses what is freed. First touching small pages would
/// otherwise take as long as a mid-sized solve itself, and slow every pass over a large table.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// Bad arguments or a bad file. clap exits with the same code.
const BAD_INPUT: u8 = 2;

fn main() -> ExitCode {
    cli::Cli::parse().run().unwrap_or_else(|error| {
        output::note(format_args!("error: {error:#}"));
        ExitCode::from(BAD_INPUT)
    })
}

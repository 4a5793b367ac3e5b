//! `starr completions`

use std::process::ExitCode;

use crate::output;

const EXAMPLES: &str = "\
Examples:
  starr completions bash > ~/.local/share/bash-completion/completions/starr
  starr completions fish > ~/.config/fish/completions/starr.fish
  source <(starr completions zsh)";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The shell that will read the script
    #[arg(ignore_case = true)]
    shell: clap_complete::Shell,
}

pub fn run(args: &Args, mut command: clap::Command) -> anyhow::Result<ExitCode> {
    // Into memory first, because the generator panics if its writer fails.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut command, "starr", &mut script);
    output::print(|out| out.write_all(&script))?;
    Ok(ExitCode::SUCCESS)
}

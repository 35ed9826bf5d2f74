//! The `lotsize` command: arguments and printing.

use std::ffi::OsString;
use std::process::ExitCode;

use anyhow::Result;
use clap::{CommandFactory, Parser, Subcommand};
use clap_complete::Shell;

use crate::{breakdown, buying, console, exit, research};

const EXAMPLES: &str = "\
Examples:
  lotsize solve buying.xlsx                       The cheapest plan, and what it saves
  lotsize solve buying.xlsx --report plan.html    The same as a page with charts
  lotsize check buying.xlsx my-plan.csv           What your own plan costs
  lotsize solve --help                            What a file must hold

Exit codes: 0 done; 1 a negative answer (no plan, or a check fails); 2 bad usage or input.";

/// What to order, when, and from whom, at the least total cost
#[derive(Parser)]
#[command(name = "lotsize", version, after_help = EXAMPLES, max_term_width = 110)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    #[command(flatten)]
    Buying(Box<buying::Command>),
    #[command(flatten)]
    Research(Box<research::Command>),
    /// Print a script that completes commands and flags in your shell
    #[command(after_help = "Example:\n  lotsize completions bash > ~/.local/share/bash-completion/completions/lotsize")]
    Completions {
        /// The shell to complete for
        shell: Shell,
    },
}

/// Runs a command line, which starts with the program's name. It takes over the process: Ctrl-C, and at times its exit.
pub fn run(arguments: impl IntoIterator<Item = OsString>) -> ExitCode {
    let outcome = breakdown::guarded(|| match Arguments::parse_from(arguments).command {
        Command::Buying(command) => command.run(),
        Command::Research(command) => command.run(),
        Command::Completions { shell } => print_completions(shell),
    });
    outcome.unwrap_or_else(|error| exit::report_failure(&error))
}

fn print_completions(shell: Shell) -> Result<ExitCode> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "lotsize", &mut script);
    console::print(&script)?;
    Ok(ExitCode::SUCCESS)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_arguments_are_consistent() {
        Arguments::command().debug_assert();
    }
}

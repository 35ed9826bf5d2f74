//! The `lotsize` command: it turns arguments into calls of the library, and prints what they give.

mod breakdown;
mod buying;
mod console;
mod exit;
mod read_args;
mod research;
mod signals;

use std::process::ExitCode;

use anyhow::Result;
use clap::{CommandFactory, Parser, Subcommand};
use clap_complete::Shell;

const EXAMPLES: &str = "\
Examples:
  lotsize solve buying.xlsx                       The cheapest plan, and what it saves
  lotsize solve buying.xlsx --report plan.html    The same as a page with charts
  lotsize check buying.xlsx my-plan.csv           What your own plan costs
  lotsize replay sales.json                       What it would have saved on your sales history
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

fn main() -> ExitCode {
    let outcome = breakdown::guarded(|| match Arguments::parse().command {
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

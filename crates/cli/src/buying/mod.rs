//! The commands that work on one instance.

mod check;
mod effort;
mod export;
mod inspect;
mod order_args;
mod progress;
mod replay;
mod solve;
mod source;
mod tableau;

use std::process::ExitCode;

use anyhow::Result;
use clap::Subcommand;

use crate::signals;

#[derive(Subcommand)]
pub enum Command {
    /// Find the cheapest plan
    Solve(solve::Solve),
    /// Price your own plan, name its faults, and compare it with the optimum
    Check(check::Check),
    /// Play your sales history, and see what lotsize would have saved over simple rules
    Replay(replay::Replay),
    /// Show how your files are understood, without solving
    Inspect(inspect::Inspect),
    /// Print the paper's dynamic-programming tables for a small instance
    Tableau(tableau::Tableau),
    /// Write the model as LP or MPS, for any other MILP solver
    Export(export::Export),
}

impl Command {
    pub fn run(self) -> Result<ExitCode> {
        signals::quit_only_before_writing();
        match self {
            Self::Solve(solve) => solve.run(),
            Self::Check(check) => check.run(),
            Self::Replay(replay) => replay.run(),
            Self::Inspect(inspect) => inspect.run(),
            Self::Tableau(tableau) => tableau.run(),
            Self::Export(export) => export.run(),
        }
    }
}

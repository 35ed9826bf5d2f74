//! The commands for experiments: seeded instances, validation and timed studies.

mod bench;
mod entrants;
mod generate;
mod instance_files;
mod merge;
mod progress;
mod study;
mod summarise;
mod table7;
mod validate;

use std::fmt::Display;
use std::path::Path;
use std::process::ExitCode;

use lotsize_harness::Summary;

pub use self::generate::Generate;
use crate::console::{self, say};
use crate::{exit, signals};

/// The name of [`Command::Worker`] on the command line.
const WORKER: &str = "worker";

#[derive(clap::Subcommand)]
pub enum Command {
    Generate(Generate),
    Validate(Box<validate::Validate>),
    Table7(table7::Table7),
    Bench(Box<bench::Bench>),
    Merge(merge::Merge),
    #[command(alias = "summarize")]
    Summarise(summarise::Summarise),
    /// Do one run for `table7` or `bench`
    #[command(name = WORKER, hide = true)]
    Worker,
}

impl Command {
    pub fn run(self) -> anyhow::Result<ExitCode> {
        if matches!(self, Self::Merge(_) | Self::Summarise(_)) {
            signals::quit_between_writes();
        }
        match self {
            Self::Generate(command) => command.run(),
            Self::Validate(command) => command.run(),
            Self::Table7(command) => command.run(),
            Self::Bench(command) => command.run(),
            Self::Merge(command) => command.run(),
            Self::Summarise(command) => command.run(),
            Self::Worker => Ok(lotsize_harness::serve().map(|()| ExitCode::SUCCESS)?),
        }
    }
}

fn print(line: impl Display) -> anyhow::Result<()> {
    console::print(format!("{line}\n").as_bytes())
}

/// Prints a summary whose files are in `folder`. The exit code is 1 if solvers disagree.
fn print_summary(summary: &Summary, folder: &Path) -> anyhow::Result<ExitCode> {
    print(summary.to_string().trim_end())?;
    say(format_args!("The results are in {}", folder.display()));
    Ok(exit::code(summary.disagreements().is_empty()))
}

/// A value parser for counts that start at 1.
fn at_least_one() -> clap::builder::RangedU64ValueParser<usize> {
    clap::builder::RangedU64ValueParser::new().range(1..)
}

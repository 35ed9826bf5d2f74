//! The commands for experiments: seeded instances, validation and timed studies.

mod bench;
mod common;
mod entrants;
mod generate;
mod instance_files;
mod merge;
mod progress;
mod study;
mod summarise;
mod table7;
mod validate;

use std::process::ExitCode;

use self::common::WORKER;
use crate::signals;

#[derive(clap::Subcommand)]
pub enum Command {
    Generate(generate::Generate),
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

//! What several of the research commands need.

use std::fmt::Display;
use std::path::Path;
use std::process::ExitCode;

use lotsize_harness::Summary;

use crate::console::{self, say};
use crate::exit;

/// The hidden command that does one run of a study.
pub const WORKER: &str = "worker";

pub fn print(line: impl Display) -> anyhow::Result<()> {
    console::print(format!("{line}\n").as_bytes())
}

/// Prints a summary whose files are in `folder`. The exit code is 1 if solvers disagree.
pub fn print_summary(summary: &Summary, folder: &Path) -> anyhow::Result<ExitCode> {
    print(summary.to_string().trim_end())?;
    say(format_args!("The results are in {}", folder.display()));
    Ok(exit::code(summary.disagreements().is_empty()))
}

/// A value parser for counts that start at 1.
pub fn at_least_one() -> clap::builder::RangedU64ValueParser<usize> {
    clap::builder::RangedU64ValueParser::new().range(1..)
}

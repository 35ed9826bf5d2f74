use std::path::PathBuf;
use std::process::ExitCode;

use super::common::print_summary;
use crate::console::say;

/// Join the shards of a study, and derive its tables and plots
///
/// Exits with 1 if runs are missing or the solvers disagree.
#[derive(clap::Args)]
#[command(after_help = "\
Example:
  lotsize merge results/shard-* --out results/all")]
pub struct Merge {
    /// The --out folders of the shards
    #[arg(value_name = "SHARD", required = true)]
    shards: Vec<PathBuf>,
    /// The folder for the whole study
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
}

impl Merge {
    pub fn run(self) -> anyhow::Result<ExitCode> {
        let merged = lotsize_harness::merge(&self.shards, &self.out)?;
        let code = print_summary(merged.summary(), &self.out)?;
        if merged.missing() == 0 {
            return Ok(code);
        }
        say(format_args!(
            "The study is incomplete. Runs missing: {}. Finish the shards and merge again.",
            merged.missing()
        ));
        Ok(crate::exit::NEGATIVE_ANSWER.into())
    }
}

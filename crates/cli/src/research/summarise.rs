use std::path::{Path, PathBuf};
use std::process::ExitCode;

use lotsize_harness::Summary;

use super::common::print_summary;

/// Derive a study's tables and plots from its runs.csv alone
///
/// Works on a study that is still running, too. Exits with 1 if the solvers disagree.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  lotsize summarise results/table7
  lotsize summarise runs.csv --out figures")]
pub struct Summarise {
    /// A runs.csv, or the folder that holds it
    runs: PathBuf,
    /// The folder for the tables and plots [default: beside the runs]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
}

impl Summarise {
    pub fn run(self) -> anyhow::Result<ExitCode> {
        let summary = Summary::read(&self.runs)?;
        let beside = if self.runs.is_dir() { Some(self.runs.as_path()) } else { self.runs.parent() };
        let folder = self.out.as_deref().or(beside.filter(|folder| *folder != "")).unwrap_or(Path::new("."));
        summary.write(folder)?;
        print_summary(&summary, folder)
    }
}

//! What `table7` and `bench` share.

use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use anyhow::Context;
use lotsize_harness::{Runner, Shard, Study, Worker};
use lotsize_report::printable;

use super::common::{WORKER, at_least_one, print_summary};
use super::entrants::Entrants;
use super::progress;
use crate::console::say;
use crate::exit::INTERRUPTED;
use crate::signals;

#[derive(clap::Args)]
pub struct StudyArgs {
    /// The folder for the results; the same command resumes a study in it
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// Instances of each size and family
    #[arg(long, value_name = "N", default_value_t = 5, value_parser = at_least_one())]
    seeds: usize,
    /// The seed of the first of them
    #[arg(long, value_name = "N", default_value_t = 1)]
    first_seed: u64,
    /// The limit of one solve [default: 60]
    #[arg(long, value_name = "SECONDS", value_parser = lotsize_lib::parse::seconds)]
    pub time_limit: Option<Duration>,
    /// Kill a solver this long past its limit [default: 2 s + 25% of the limit]
    #[arg(long, value_name = "SECONDS", value_parser = lotsize_lib::parse::seconds)]
    grace: Option<Duration>,
    /// Kill a run that holds more memory, such as 500M or 16G; a bare number is in MiB
    #[arg(long, value_name = "SIZE", default_value = "4G", value_parser = bytes)]
    memory_limit: u64,
    /// The most threads of one solve
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = at_least_one())]
    threads: usize,
    /// Skip the LP relaxation that follows each MILP run
    #[arg(long)]
    no_root_bound: bool,
    /// Run only part K of N, in a folder of its own; `merge` joins the parts
    #[arg(long, value_name = "K/N")]
    shard: Option<Shard>,
    /// A TOML file that defines outside solvers for --solvers, each a command
    #[arg(long, value_name = "FILE")]
    engines: Option<PathBuf>,
}

impl StudyArgs {
    pub fn entrants(&self, names: &[String]) -> anyhow::Result<Entrants> {
        Entrants::named(names, self.engines.as_deref())
    }

    /// The warnings are those of reading its instances, and are kept beside its results.
    pub fn run(self, study: Study, warnings: &[String]) -> anyhow::Result<ExitCode> {
        let stop = signals::stop_on_ctrl_c();
        let mut runner = self.configure(study).open(&self.out)?;
        self.keep_warnings(warnings)?;
        if runner.recorded() > 0 {
            say(format_args!("Resuming: {} of {} runs are recorded", runner.recorded(), runner.total()));
        }
        run_all(&mut runner, &stop)?;
        if runner.recorded() < runner.total() {
            let (recorded, total) = (runner.recorded(), runner.total());
            say(format_args!("Stopped with {recorded} of {total} runs recorded. The same command resumes."));
            return Ok(ExitCode::from(INTERRUPTED));
        }
        if runner.total() == 0 {
            say("This shard is empty: there are more shards than instances");
            return Ok(ExitCode::SUCCESS);
        }
        print_summary(&runner.summarise()?, &self.out)
    }

    fn keep_warnings(&self, warnings: &[String]) -> anyhow::Result<()> {
        warnings.iter().for_each(|text| say(format_args!("note: {text}")));
        if !warnings.is_empty() {
            let lines: String = warnings.iter().map(|text| format!("{}\n", printable(text))).collect();
            lotsize_io::write_whole(self.out.join("warnings.txt"), lines.as_bytes())?;
        }
        Ok(())
    }

    fn configure(&self, study: Study) -> Study {
        let mut study = study
            .with_seeds(self.first_seed, self.seeds)
            .with_memory_limit(self.memory_limit)
            .with_threads(self.threads)
            .with_root_bounds(!self.no_root_bound);
        if let Some(time_limit) = self.time_limit {
            study = study.with_time_limit(time_limit);
        }
        if let Some(grace) = self.grace {
            study = study.with_grace(grace);
        }
        if let Some(shard) = self.shard {
            study = study.with_shard(shard);
        }
        study
    }
}

fn run_all(runner: &mut Runner, stop: &AtomicBool) -> anyhow::Result<()> {
    let worker = &Worker::new(std::env::current_exe().context("this program cannot find its own file")?, [WORKER]);
    let bar = progress::bar(runner.total() as u64, runner.recorded() as u64);
    while let Some(name) = runner.upcoming() {
        bar.set_message(name.clone());
        let Some(ending) = runner.run_next(worker, stop)? else { break };
        bar.inc(1);
        // A log file gets a line for each run in place of the bar.
        if bar.is_hidden() {
            say(format_args!("[{}/{}] {name}: {ending}", runner.recorded(), runner.total()));
        }
    }
    Ok(())
}

fn bytes(text: &str) -> Result<u64, String> {
    let text = text.to_ascii_uppercase();
    let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let scale: Option<u64> = match unit {
        "" | "M" | "MB" | "MIB" => Some(1 << 20),
        "G" | "GB" | "GIB" => Some(1 << 30),
        _ => None,
    };
    let bytes = number.trim().parse::<f64>().ok().zip(scale).map(|(number, scale)| number * scale as f64);
    let bytes = bytes.filter(|&bytes| bytes >= f64::from(1 << 20));
    bytes.map(|bytes| bytes as u64).ok_or_else(|| "expected a size of at least 1M, such as 500M or 16G".into())
}

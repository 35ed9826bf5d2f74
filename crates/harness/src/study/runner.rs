use std::collections::{BTreeSet, VecDeque};
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};

use super::Study;
use super::folder::Folder;
use super::machine::Machine;
use crate::runs::Run;
use crate::worker::Job;
use crate::{HarnessError, Summary, Worker};

/// A [`Study`] under way. No other process can use its folder while this lives.
#[derive(Debug)]
pub struct Runner {
    folder: Folder,
    pending: VecDeque<Job>,
    total: usize,
    cpu: String,
}

impl Runner {
    pub(super) fn open(study: &Study, path: &Path) -> Result<Self, HarnessError> {
        let folder = Folder::open(path, &study.manifest())?;
        let recorded: BTreeSet<_> = folder.runs().iter().map(Run::key).collect();
        let mut pending = VecDeque::from(study.jobs());
        let total = pending.len();
        pending.retain(|job| !recorded.contains(&job.blank_run().key()));

        let machine = Machine::current();
        let cpu = machine.cpu.clone();
        if !pending.is_empty() {
            folder.add_machines(vec![machine])?;
        }
        Ok(Self { folder, pending, total, cpu })
    }

    /// The number of runs in the study, or in its shard.
    pub fn total(&self) -> usize {
        self.total
    }

    /// How many of them are recorded, earlier ones included.
    pub fn recorded(&self) -> usize {
        self.total - self.pending.len()
    }

    /// Names the next run, if any is left.
    pub fn upcoming(&self) -> Option<String> {
        self.pending.front().map(|job| job.blank_run().name())
    }

    /// Does the next run, records it and says how it ended. Gives `None`, and records nothing, if no run is left or if
    /// `stop` is set before the run ends.
    pub fn run_next(&mut self, worker: &Worker, stop: &AtomicBool) -> Result<Option<String>, HarnessError> {
        let Some(job) = self.pending.front().filter(|_| !stop.load(Ordering::Relaxed)) else { return Ok(None) };
        let Some(run) = worker.run(job, stop)? else { return Ok(None) };
        let run = Run { cpu: self.cpu.clone(), ..run }.with_safe_text();
        let ending = run.describe();
        self.folder.add_runs(vec![run])?;
        self.pending.pop_front();
        Ok(Some(ending))
    }

    /// Derives the tables and plots from the runs recorded so far, and writes them to the folder.
    pub fn summarise(&self) -> Result<Summary, HarnessError> {
        self.folder.summarise()
    }
}

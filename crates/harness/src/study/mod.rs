//! A grid of timed runs that can be resumed, split and merged.

mod folder;
mod grid;
mod instances;
mod machine;
mod manifest;
mod merge;
mod runner;
mod shard;

use std::path::Path;
use std::time::Duration;

use instances::Given;
use lotsize_core::Instance;
use lotsize_planner::Method;
pub use merge::{Merged, merge};
pub use runner::Runner;
pub use shard::Shard;

use crate::text::distinct;
use crate::{Engine, Family, HarnessError, QuantityFactor, Rival, Size, paper};

const MOST_RUNS: usize = 1_000_000;

/// Which solvers to time on which instances, and within which limits.
#[derive(Clone, Debug)]
#[must_use]
pub struct Study {
    sizes: Vec<Size>,
    families: Vec<Family>,
    quantity_factors: Vec<QuantityFactor>,
    given: Vec<Given>,
    solvers: Vec<Method>,
    rivals: Vec<Rival>,
    engines: Vec<Engine>,
    first_seed: u64,
    seeds: usize,
    time_limit: Duration,
    own_time_limits: Vec<(Method, Duration)>,
    gap: f64,
    grace: Option<Duration>,
    memory_limit: u64,
    threads: usize,
    root_bounds: bool,
    shard: Shard,
}

impl Study {
    /// Each solver on each size: its default family, seeds 1 to 5, one thread, 60 seconds and 4 GiB.
    pub fn new(sizes: &[Size], solvers: &[Method]) -> Self {
        Self {
            sizes: distinct(sizes.iter().copied()),
            families: Vec::new(),
            quantity_factors: vec![QuantityFactor::default()],
            given: Vec::new(),
            solvers: distinct(solvers.iter().copied()),
            rivals: Vec::new(),
            engines: Vec::new(),
            first_seed: 1,
            seeds: 5,
            time_limit: Duration::from_secs(60),
            own_time_limits: Vec::new(),
            gap: 0.0,
            grace: None,
            memory_limit: 4 << 30,
            threads: 1,
            root_bounds: true,
            shard: Shard::WHOLE,
        }
    }

    /// The same on the nine sizes of the paper's Table 7.
    pub fn table7(solvers: &[Method]) -> Self {
        Self::new(&paper::table7().iter().map(paper::PaperRow::size).collect::<Vec<_>>(), solvers)
    }

    /// Draws every size from each of these families. With none, each size has its default.
    pub fn with_families(self, families: &[Family]) -> Self {
        Self { families: distinct(families.iter().copied()), ..self }
    }

    /// Draws every instance at each of these factors, and keeps them apart in the results. With none, the factor is 1.
    pub fn with_quantity_factors(self, factors: &[QuantityFactor]) -> Self {
        let quantity_factors = distinct(factors.iter().copied().chain(factors.is_empty().then(Default::default)));
        Self { quantity_factors, ..self }
    }

    /// Draws `count` instances of each size and family, with the seeds from `first` on.
    pub fn with_seeds(self, first: u64, count: usize) -> Self {
        Self { first_seed: first, seeds: count, ..self }
    }

    /// Adds an instance of your own, under a name that no other has. A study of these alone needs no sizes.
    pub fn with_instance(mut self, name: &str, instance: &Instance) -> Self {
        self.given.push(Given::new(name, instance));
        self
    }

    /// Enters these rivals of `dp-stochastic` too, for instances with uncertain demand.
    pub fn with_rivals(self, rivals: &[Rival]) -> Self {
        Self { rivals: distinct(rivals.iter().copied()), ..self }
    }

    /// Enters these outside solvers too, after our own.
    pub fn with_engines(self, engines: &[Engine]) -> Self {
        Self { engines: distinct(engines.iter().cloned()), ..self }
    }

    /// The time limit of one solve.
    pub fn with_time_limit(self, time_limit: Duration) -> Self {
        Self { time_limit, ..self }
    }

    /// Gives one solver a time limit of its own.
    pub fn with_time_limit_for(mut self, solver: Method, time_limit: Duration) -> Self {
        self.own_time_limits.push((solver, time_limit));
        self
    }

    /// Stops each solve once its avoidable gap is at most this share, such as 0.01. The run then counts as finished.
    pub fn with_gap(self, gap: f64) -> Self {
        Self { gap: if gap > 0.0 { gap.min(1.0) } else { 0.0 }, ..self }
    }

    /// How long past its time limit a solver is killed. The default is 2 seconds plus 25% of the limit.
    pub fn with_grace(self, grace: Duration) -> Self {
        Self { grace: Some(grace), ..self }
    }

    /// The most resident memory of one run, instance included, in bytes.
    pub fn with_memory_limit(self, bytes: u64) -> Self {
        Self { memory_limit: bytes, ..self }
    }

    /// The most threads of one solve.
    pub fn with_threads(self, threads: usize) -> Self {
        Self { threads: threads.max(1), ..self }
    }

    /// Whether to solve each MILP's LP relaxation as well, outside the timing. The default is to do so.
    pub fn with_root_bounds(self, root_bounds: bool) -> Self {
        Self { root_bounds, ..self }
    }

    /// Runs only this part of the study.
    pub fn with_shard(self, shard: Shard) -> Self {
        Self { shard, ..self }
    }

    /// Starts the study in a folder, or resumes it there. Refuses a folder that is in use or holds another study.
    pub fn open(&self, folder: &Path) -> Result<Runner, HarnessError> {
        self.solvers.iter().try_for_each(|solver| solver.ensure_available()).map_err(HarnessError::new)?;
        self.rivals.iter().try_for_each(|rival| rival.ensure_available()).map_err(HarnessError::new)?;
        if !(1..=MOST_RUNS).contains(&self.run_count()) {
            let cause = format!(
                "a study has from 1 to {MOST_RUNS} runs (sizes × families × factors × seeds, or files, × solvers)"
            );
            return Err(HarnessError::new(cause));
        }
        self.check_instances()?;
        self.check_engines()?;
        Runner::open(self, folder)
    }

    fn check_engines(&self) -> Result<(), HarnessError> {
        if distinct(self.engines.iter().map(Engine::name)).len() < self.engines.len() {
            Err(HarnessError::new("two engines have the same name"))
        } else if self.gap > 0.0 && !self.engines.is_empty() {
            Err(HarnessError::new("an outside solver cannot stop at an avoidable gap; leave out --gap or the engines"))
        } else {
            Ok(())
        }
    }
}

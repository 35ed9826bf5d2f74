//! Times `Solver::search` and nothing else.

use std::hint::black_box;
use std::time::{Duration, Instant};

use lotsize_core::{Instance, Settings, Solution, SolveError, Solver, Status};

use crate::runs::{Run, RunStatus};

/// A solve shorter than this is repeated.
const SHORT_SOLVE: Duration = Duration::from_millis(500);
/// Repeats go on for at least this long.
const REPEAT_FOR: Duration = Duration::from_millis(100);
const FEWEST_SAMPLES: usize = 3;
/// Solves are timed in batches of at least this length, so that reading the clock does not count.
const SHORTEST_BATCH: Duration = Duration::from_micros(200);
/// Solvers may stop a little early to keep their limit. One that ends unproved after this share of it has timed out.
const NEARLY_ALL: f64 = 0.9;

pub(super) struct Stopwatch<'a> {
    pub solver: &'a dyn Solver,
    pub instance: &'a Instance,
    pub settings: &'a Settings,
    /// A rule of thumb never proves its plan, so its lack of a proof is no time-out.
    pub seeks_proof: bool,
    pub blank: &'a Run,
}

impl Stopwatch<'_> {
    /// Times a batch of solves and calls `searched`. Then has the checker price the last plan.
    pub fn sample(&self, solves: u32, searched: impl FnOnce()) -> Result<Run, SolveError> {
        let search = || self.solver.search(black_box(self.instance), self.settings);
        let started = Instant::now();
        for _ in 1..solves {
            drop(black_box(search()?));
        }
        let outcome = search()?;
        let seconds = started.elapsed().as_secs_f64() / f64::from(solves);
        searched();
        Ok(self.row(&Solution::check(self.instance, self.solver.name(), outcome)?, seconds, solves))
    }

    /// The median of repeats if the first solve was short, and otherwise that solve.
    pub fn refine(&self, first: Run) -> Result<Run, SolveError> {
        if !first.solve_time().is_some_and(|seconds| seconds < SHORT_SOLVE.as_secs_f64()) {
            return Ok(first);
        }
        let started = Instant::now();
        let (mut solves, mut samples) = (1, Vec::new());
        // An odd count makes the median a sample that was taken, with its own build time and nodes.
        while samples.len() < FEWEST_SAMPLES || started.elapsed() < REPEAT_FOR || samples.len() % 2 == 0 {
            let sample = self.sample(solves, || ())?;
            if samples.is_empty() && seconds(&sample) * f64::from(solves) < SHORTEST_BATCH.as_secs_f64() {
                solves *= 2;
            } else {
                samples.push(sample);
            }
        }
        samples.sort_by(|first, second| seconds(first).total_cmp(&seconds(second)));
        let repeats = samples.len() as u64 * u64::from(solves);
        Ok(Run { repeats: Some(repeats), ..samples.swap_remove(samples.len() / 2) })
    }

    fn row(&self, solution: &Solution, seconds: f64, solves: u32) -> Run {
        let out_of_time = self.settings.time_limit().is_some_and(|limit| seconds >= NEARLY_ALL * limit.as_secs_f64());
        let (status, timed_out) = match solution.status() {
            Status::Optimal => (RunStatus::Optimal, false),
            Status::Infeasible => (RunStatus::Infeasible, false),
            Status::Feasible => (RunStatus::Feasible, self.seeks_proof && out_of_time),
            _ => (RunStatus::Unknown, true),
        };
        let statistics = solution.statistics();
        Run {
            status,
            timed_out,
            cost: solution.cost(),
            bound: solution.bound(),
            gap: solution.gap(),
            nodes: statistics.nodes(),
            seconds: Some(seconds),
            build_seconds: statistics.build_time().map(|time| time.as_secs_f64()),
            solve_seconds: statistics.solve_time().map(|time| time.as_secs_f64()),
            repeats: Some(solves.into()),
            ..self.blank.clone()
        }
    }
}

fn seconds(sample: &Run) -> f64 {
    sample.seconds.unwrap_or_default()
}

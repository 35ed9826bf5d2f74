//! Times `Solver::search` and nothing else. A policy is no plan for the checker, so its time includes its evaluation.

use std::hint::black_box;
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use lotsize_core::{Instance, Outcome, Settings, Solution, SolveError, Solver, Status};

use crate::runs::{Run, RunStatus};

/// A solve shorter than this is repeated.
const SHORT_SOLVE: Duration = Duration::from_millis(500);
/// Repeats go on for at least this long.
const REPEAT_FOR: Duration = Duration::from_millis(100);
const FEWEST_SAMPLES: usize = 3;
/// Solves are timed in batches of at least this length, so that reading the clock does not count.
const SHORTEST_BATCH: Duration = Duration::from_micros(200);
/// Solvers may stop a little early to keep their limit. One that ends unproved after this share of it has timed out.
pub(crate) const NEARLY_ALL: f64 = 0.9;

enum Found {
    Claimed(Outcome),
    Priced(Box<Solution>),
}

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
        let first_plan = Arc::new(OnceLock::new());
        let settings = noting_first_plan(self.settings, Arc::clone(&first_plan));
        let search = || match black_box(self.instance) {
            instance if instance.is_uncertain() => {
                self.solver.solve(instance, &settings).map(|it| Found::Priced(it.into()))
            }
            instance => self.solver.search(instance, &settings).map(Found::Claimed),
        };
        let started = Instant::now();
        for _ in 1..solves {
            drop(black_box(search()?));
        }
        let found = search()?;
        let seconds = started.elapsed().as_secs_f64() / f64::from(solves);
        searched();
        let solution = match found {
            Found::Claimed(outcome) => Solution::check(self.instance, self.solver.name(), outcome)?,
            Found::Priced(solution) => *solution,
        };
        let row = self.row(&solution, seconds, solves);
        // A solver that reports nothing on the way has its first plan when it ends.
        let reported = first_plan.get().map_or(seconds, |&found| (found - started).as_secs_f64().min(seconds));
        Ok(Run { first_plan_seconds: row.cost.and(Some(reported)), ..row })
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
        let ends = solution.objective().zip(solution.objective_bound());
        let is_close_enough =
            || ends.is_some_and(|(cost, bound)| self.settings.is_gap_reached(self.instance, cost, bound));
        let (status, timed_out) = match solution.status() {
            Status::Optimal => (RunStatus::Optimal, false),
            Status::Infeasible => (RunStatus::Infeasible, false),
            Status::Feasible => (RunStatus::Feasible, self.seeks_proof && out_of_time && !is_close_enough()),
            _ => (RunStatus::Unknown, true),
        };
        let statistics = solution.statistics();
        Run {
            status,
            timed_out,
            cost: solution.objective(),
            bound: solution.objective_bound(),
            gap: solution.gap(),
            floor: Some(solution.floor(self.instance)),
            avoidable_gap: solution.avoidable_gap(self.instance),
            nodes: statistics.nodes(),
            seconds: Some(seconds),
            build_seconds: statistics.build_time().map(|time| time.as_secs_f64()),
            solve_seconds: statistics.solve_time().map(|time| time.as_secs_f64()),
            repeats: Some(solves.into()),
            ..self.blank.clone()
        }
    }
}

fn noting_first_plan(settings: &Settings, found: Arc<OnceLock<Instant>>) -> Settings {
    settings.clone().with_observer(move |progress| {
        if progress.cost().is_some() {
            found.get_or_init(Instant::now);
        }
    })
}

fn seconds(sample: &Run) -> f64 {
    sample.seconds.unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use lotsize_planner::Method;

    use super::*;

    const PAUSE: Duration = Duration::from_millis(10);

    /// Reports a bound, a plan and a better plan, with a pause after each.
    struct Slow;

    impl Solver for Slow {
        fn name(&self) -> &'static str {
            "slow"
        }

        fn search(&self, instance: &Instance, settings: &Settings) -> Result<Outcome, SolveError> {
            for cost in [None, Some(500.0), Some(455.0)] {
                settings.report(cost, Some(414.0));
                std::thread::sleep(PAUSE);
            }
            let best = Method::Dp.search(instance, settings)?;
            Ok(Outcome::feasible(best.plan().unwrap().clone()).with_bound(414.0))
        }
    }

    fn sample(solver: &dyn Solver, settings: &Settings) -> Run {
        let (instance, blank) = (&Instance::paper_example(), &Run::default());
        Stopwatch { solver, instance, settings, seeks_proof: true, blank }.sample(1, || ()).unwrap()
    }

    #[test]
    fn the_first_plan_is_the_first_one_reported_or_else_the_last() {
        let run = sample(&Slow, &Settings::default());
        let (first, pause) = (run.first_plan_seconds.unwrap(), PAUSE.as_secs_f64());
        assert!(first >= pause && first <= run.seconds.unwrap() - 2.0 * pause, "{run:?}");
        assert_eq!((run.floor, run.avoidable_gap), (Some(250.0), Some(0.2)));

        let silent = sample(&Method::Dp, &Settings::default());
        assert_eq!(silent.first_plan_seconds, silent.seconds);
    }

    #[test]
    fn a_run_that_reaches_the_gap_has_not_timed_out() {
        let timed_out = |gap| sample(&Slow, &Settings::default().with_time_limit(3 * PAUSE).with_gap(gap)).timed_out;
        assert_eq!([timed_out(0.19), timed_out(0.21)], [true, false]);
    }
}

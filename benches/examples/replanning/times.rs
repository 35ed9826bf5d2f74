//! The time to the same avoidable gap: with a closed and an open end, and a week later with and without the last plan.

use std::ops::Range;
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use lotsize_core::{End, Instance, Plan, Settings, Solution, Solver};
use lotsize_planner::Method;

use crate::cases::catalogue;
use crate::rolling::{shifted, window};

const GAP: f64 = 0.02;
const TIME_LIMIT: Duration = Duration::from_secs(60);

/// A solve that has reached the gap.
struct Timed {
    solution: Solution,
    seconds: f64,
    /// The seconds and the objective of each report of progress.
    progress: Vec<(f64, f64)>,
}

pub fn run(seeds: Range<u64>) {
    println!("products,periods,seed,closed,open,next_week,from_previous,plan_from_previous");
    let settings = Method::usual_settings().with_gap(GAP).with_time_limit(TIME_LIMIT);
    for (products, periods) in [(200, 13), (2000, 13), (2000, 26)] {
        for seed in seeds.clone() {
            let whole = catalogue(products, periods + 1, seed);
            let [closed, open] =
                [End::Closed, End::Open].map(|end| timed(&window(&whole, 0..periods, &[], end), &settings));

            let plan = open.solution.plan().expect("it has a plan");
            let placed: Vec<_> = plan.orders().iter().copied().take_while(|line| line.period() == 0).collect();
            let next_week = window(&whole, 1..periods + 1, &placed, End::Open);
            let anew = timed(&next_week, &settings);
            let resumed = timed(&next_week, &settings.clone().with_start(Plan::new(shifted(plan, 1, 0).collect())));
            let seconds =
                [closed.seconds, open.seconds, anew.seconds, resumed.seconds, resumed.seconds_to_plan(&next_week)];
            println!("{products},{periods},{seed},{}", seconds.map(|seconds| format!("{seconds:.3}")).join(","));
        }
    }
}

fn timed(instance: &Instance, settings: &Settings) -> Timed {
    let (started, progress) = (Instant::now(), Arc::new(Mutex::new(Vec::new())));
    let noted = Arc::clone(&progress);
    let settings = settings.clone().with_observer(move |progress| {
        let seconds = started.elapsed().as_secs_f64();
        noted.lock().expect("nothing panics").extend(progress.cost().map(|cost| (seconds, cost)));
    });
    let solution = Method::Lagrange.solve(instance, &settings).expect("it can be solved");
    let seconds = started.elapsed().as_secs_f64();
    assert!(solution.avoidable_gap(instance).is_some_and(|gap| gap <= GAP), "the gap was not reached in {seconds} s");
    Timed { solution, seconds, progress: std::mem::take(&mut progress.lock().expect("nothing panics")) }
}

impl Timed {
    /// When it first had a plan that its last bound shows to be within the gap.
    fn seconds_to_plan(&self, instance: &Instance) -> f64 {
        let most = || {
            let avoidable = self.solution.possible_saving()? / self.solution.avoidable_gap(instance)?;
            Some(self.solution.objective_bound()? + GAP * avoidable)
        };
        self.progress.iter().find(|&&(_, cost)| Some(cost) <= most()).map_or(self.seconds, |&(seconds, _)| seconds)
    }
}

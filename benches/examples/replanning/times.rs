//! The time to the same avoidable gap: with a closed and an open end, and a week later with and without the last plan.

use std::ops::Range;
use std::time::{Duration, Instant};

use lotsize_core::{End, Instance, Plan, Settings, Solution, Solver};
use lotsize_planner::Method;

use crate::cases::catalogue;
use crate::rolling::{shifted, window};

const TIME_LIMIT: Duration = Duration::from_secs(60);

pub fn run(seeds: Range<u64>) {
    println!("products,periods,gap,seed,closed_seconds,open_seconds,next_week_seconds,next_week_from_previous_seconds");
    for (products, periods, gap) in [(200, 13, 0.02), (2000, 13, 0.02), (2000, 26, 0.02)] {
        for seed in seeds.clone() {
            let (whole, settings) = (catalogue(products, periods + 1, seed), Method::usual_settings().with_gap(gap));
            let settings = settings.with_time_limit(TIME_LIMIT);
            let (closed, _) = timed(&window(&whole, 0..periods, &[], End::Closed), &settings);
            let (open, solution) = timed(&window(&whole, 0..periods, &[], End::Open), &settings);

            let plan = solution.plan().expect("it has a plan");
            let placed: Vec<_> = plan.orders().iter().copied().take_while(|line| line.period() == 0).collect();
            let next_week = window(&whole, 1..periods + 1, &placed, End::Open);
            let (cold, _) = timed(&next_week, &settings);
            let (warm, _) = timed(&next_week, &settings.with_start(Plan::new(shifted(plan, 1, 0).collect())));
            println!("{products},{periods},{gap},{seed},{closed},{open},{cold},{warm}");
        }
    }
}

/// The seconds, after a `>` if the gap was not reached.
fn timed(instance: &Instance, settings: &Settings) -> (String, Solution) {
    let started = Instant::now();
    let solution = Method::Lagrange.solve(instance, settings).expect("it can be solved");
    let is_reached = solution.avoidable_gap(instance).is_some_and(|gap| gap <= settings.gap());
    (format!("{}{:.3}", if is_reached { "" } else { ">" }, started.elapsed().as_secs_f64()), solution)
}

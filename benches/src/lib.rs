//! What the benchmarks share: the paper's sizes, instances whose optimum is known, and the stopwatch.

use std::hint::black_box;
use std::time::Instant;

use lotsize_core::{Instance, Settings, Solver, Status, costs_agree};
use lotsize_harness::Recipe;

/// The suppliers and periods of the paper's Table 7.
pub const TABLE7_SIZES: [(usize, usize); 9] =
    [(2, 12), (2, 15), (3, 12), (3, 15), (5, 15), (10, 20), (10, 50), (20, 50), (30, 50)];

/// How many instances microsecond solves rotate through, so that the branch predictor cannot learn them: as many as
/// stay in a second-level cache of 1 MiB.
pub fn rotation(suppliers: usize, periods: usize) -> usize {
    (48_000 / (suppliers * periods)).min(512)
}

/// Instances of the default family, for the seeds 1 to `count`.
pub fn instances(suppliers: usize, periods: usize, count: usize) -> Vec<Instance> {
    (1..=count as u64).map(|seed| Recipe::new(suppliers, periods, seed).generate().expect("a valid size")).collect()
}

/// Panics unless the solver proves the same optimum as the reference on every instance.
pub fn assert_same_optimum(solver: &dyn Solver, reference: &dyn Solver, instances: &[Instance]) {
    let optimum = |solver: &dyn Solver, instance| {
        let solution = solver.solve(instance, &Settings::default()).expect("the solver answers");
        assert_eq!(solution.status(), Status::Optimal, "{}", solver.name());
        solution.cost().expect("an optimal solution has a cost")
    };
    for instance in instances {
        let (found, expected) = (optimum(solver, instance), optimum(reference, instance));
        assert!(costs_agree(found, expected), "{} finds {found}, {} finds {expected}", solver.name(), reference.name());
    }
}

/// Runs the parts of a benchmark whose names contain the argument, or all of them. Under `cargo test` it runs none.
pub fn run_parts(parts: &[(&str, fn())]) {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    if !arguments.iter().any(|argument| argument == "--bench") {
        return;
    }
    let filter = arguments.iter().find(|argument| !argument.starts_with('-'));
    for (name, part) in parts.iter().filter(|(name, _)| filter.is_none_or(|filter| name.contains(filter))) {
        println!("\n{name}");
        part();
    }
}

/// The median seconds of each piece of work over rounds in which they take turns.
pub fn race<const N: usize>(rounds: usize, rivals: [&dyn Fn(); N]) -> [f64; N] {
    let mut seconds = [const { Vec::new() }; N];
    for _ in 0..rounds {
        for (rival, seconds) in rivals.iter().zip(&mut seconds) {
            let started = Instant::now();
            rival();
            seconds.push(started.elapsed().as_secs_f64());
        }
    }
    seconds.map(|mut seconds| *seconds.select_nth_unstable_by(rounds / 2, f64::total_cmp).1)
}

/// Takes each instance to a checked and priced plan, as a user does.
pub fn solve_all(solver: impl Solver, instances: &[Instance]) {
    let settings = Settings::default();
    instances.iter().for_each(|instance| drop(black_box(solver.solve(black_box(instance), &settings))));
}

/// The same without the checker, to set one algorithm against another.
pub fn search_all(solver: impl Solver, instances: &[Instance]) {
    let settings = Settings::default();
    instances.iter().for_each(|instance| drop(black_box(solver.search(black_box(instance), &settings))));
}

/// How a target is reported. Only a wrong answer fails a run.
pub fn verdict(is_met: bool) -> &'static str {
    if is_met { "met" } else { "MISSED" }
}

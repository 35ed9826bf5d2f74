//! What the benchmarks share: the paper's sizes, and instances whose optimum is known.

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

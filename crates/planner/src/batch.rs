use lotsize_core::{Instance, Settings, Solution, SolveError, Solver};
use rayon::prelude::*;

/// Solves independent instances on all cores, or on those of the rayon pool that it is called from.
///
/// The answers come in the order of the instances. The settings hold for each solve by itself.
pub fn solve_batch(
    solver: &dyn Solver,
    instances: &[Instance],
    settings: &Settings,
) -> Vec<Result<Solution, SolveError>> {
    instances.par_iter().map(|instance| solver.solve(instance, settings)).collect()
}

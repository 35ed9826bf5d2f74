//! Every solver against something independent: brute force, an exact integer DP, the other solvers.

mod agreement;
mod brute_force;
mod certificates;
mod cross_check;
mod cut_short;
mod disguises;
mod every_plan;
mod exact_reference;
mod lagrange;
mod packagings;
mod replanning;
mod rounding;
mod several_products;
mod terms;

use cross_check::Answers;
use lotsize_core::{Instance, Settings, Solver, Status, costs_agree};
use lotsize_harness::{Family, Recipe};
use lotsize_planner::Method;

/// The first few seeds, or `LOTSIZE_TEST_DEPTH` times as many.
fn seeds(usual: u64) -> std::ops::Range<u64> {
    0..usual * std::env::var("LOTSIZE_TEST_DEPTH").map_or(1, |depth| depth.parse().expect("a whole number"))
}

/// Every plan has passed the checker, so a solver that proves anything else is wrong.
fn least_cost(answers: &Answers) -> Option<f64> {
    answers.iter().filter_map(|(_, answer)| answer.as_ref().ok()?.objective()).reduce(f64::min)
}

/// The families of one product that the DPs solve.
fn dp_families() -> impl Iterator<Item = Family> {
    Family::ALL.iter().copied().filter(|family| !family.has_terms())
}

fn generate(family: Family, suppliers: usize, periods: usize, seed: u64) -> Instance {
    Recipe::new(suppliers, periods, seed).with_family(family).generate().unwrap()
}

/// Those of the methods that this build has.
fn available(methods: &[Method]) -> impl Iterator<Item = Method> {
    methods.iter().copied().filter(|method| method.ensure_available().is_ok())
}

/// The proved optimum, or `None` for a proof that there is no plan.
fn optimum(method: Method, instance: &Instance, case: &str) -> Option<f64> {
    let solution = method.solve(instance, &Settings::default()).unwrap_or_else(|error| panic!("{case}: {error}"));
    assert!(matches!(solution.status(), Status::Optimal | Status::Infeasible), "{case}: {method} gives {solution:?}");
    solution.cost()
}

fn assert_finds(method: Method, instance: &Instance, expected: Option<f64>, case: &str) {
    let found = optimum(method, instance, case);
    let agrees = found.zip(expected).map_or(found == expected, |(found, expected)| costs_agree(found, expected));
    assert!(agrees, "{case}: {method} finds {found:?}, not {expected:?}");
}

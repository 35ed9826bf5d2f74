//! The best policy, held against published figures, brute force and simulation.

mod brute_force;
mod cases;
mod limits;
mod published;
mod rivals;
mod rules;
mod simulation;

use lotsize_core::{Instance, ItemSpec, Settings, Status, SupplierSpec};
use lotsize_stochastic::{Policy, StochasticDp};

/// The expected cost of the best policy, and the policy.
fn best(instance: &Instance) -> (f64, Policy) {
    let solved = StochasticDp.solve_with_policy(instance, &Settings::default());
    let (solution, policy) = solved.unwrap_or_else(|error| panic!("{error}\n{instance:?}"));
    assert_eq!(solution.status(), Status::Optimal);
    (solution.cost().unwrap(), policy)
}

/// Multiplies the number of seeded cases.
fn depth() -> u64 {
    std::env::var("LOTSIZE_TEST_DEPTH").map_or(1, |depth| depth.parse().expect("a whole number"))
}

fn one_supplier(periods: usize, item: ItemSpec, supplier: SupplierSpec) -> Instance {
    Instance::builder(periods).item(item).supplier(supplier).build().unwrap()
}

fn acme(order_cost: f64, price: f64) -> SupplierSpec {
    SupplierSpec::new("Acme", order_cost).price(0, price)
}

/// The normal demand of Xiang, Rossi, Martin-Barragan and Tarim (2018), repeated, with its costs and this many times
/// its quantities.
fn published_item(periods: usize, scale: f64) -> ItemSpec {
    let means: Vec<f64> = [20.0, 40.0, 60.0, 40.0].iter().cycle().take(periods).map(|mean| mean * scale).collect();
    let deviations: Vec<f64> = means.iter().map(|mean| mean / 4.0).collect();
    ItemSpec::unnamed(means).demand_sd(deviations).holding_cost(1.0).backlog_cost(10.0)
}

fn levels(policy: &Policy) -> Vec<Option<(i64, i64)>> {
    policy.rules().iter().map(|rule| rule.reorder_point().zip(rule.order_up_to())).collect()
}

//! The alternatives to a plan, against costs worked out by hand.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use lotsize_core::{Instance, ItemSpec, Order, Outcome, Plan, Settings, Solution, Solver, SupplierSpec};
use lotsize_planner::{Estimate, Method, Worth};

fn assess(instance: &Instance, settings: &Settings) -> Worth {
    let solution = Method::best_for(instance).solve(instance, &Settings::default()).unwrap();
    Worth::assess(instance, &solution, settings).unwrap()
}

/// Acme is the cheapest, but too slow for the first period. Nobody wants Dear.
fn fast_and_slow() -> Instance {
    Instance::builder(2)
        .item(ItemSpec::unnamed([10.0, 10.0]).holding_cost(1.0))
        .supplier(SupplierSpec::new("Acme", 0.0).price(0, 1.0).lead_time(1))
        .supplier(SupplierSpec::new("Bolt", 5.0).price(0, 2.0))
        .supplier(SupplierSpec::new("Dear", 5.0).price(0, 9.0).lead_time(1))
        .build()
        .unwrap()
}

#[test]
fn the_papers_example() {
    let worth = assess(&Instance::paper_example(), &Settings::default());
    assert_eq!(worth.best_single_supplier(), (Some(0), Estimate::Exact(472.5)));
    // Bolt alone: 70 + 2.5 × 30, then 75 + 2 × 95 + 80 of holding.
    assert_eq!(worth.without_supplier(), [Estimate::Exact(490.0), Estimate::Exact(472.5)]);
    assert_eq!(worth.rules_of_thumb().len(), 4);
    for (rule, estimate) in worth.rules_of_thumb() {
        assert!(matches!(estimate, Estimate::Exact(cost) if *cost >= 455.0), "{rule}: {estimate:?}");
    }
}

#[test]
fn a_supplier_may_be_needed_useful_or_unused() {
    let worth = assess(&fast_and_slow(), &Settings::default());
    assert_eq!(worth.without_supplier(), [Estimate::Exact(50.0), Estimate::NoPlan, Estimate::Exact(35.0)]);
    assert_eq!(worth.best_single_supplier(), (Some(1), Estimate::Exact(50.0)));
}

#[test]
fn a_sole_supplier_cannot_be_lost() {
    let worth = assess(&fast_and_slow().with_suppliers(&[1]).unwrap(), &Settings::default());
    assert_eq!(worth.without_supplier(), [Estimate::NoPlan]);
    assert_eq!(worth.best_single_supplier(), (Some(0), Estimate::Exact(50.0)));
}

#[test]
fn losing_a_supplier_that_an_unproved_plan_leaves_out_is_unproved() {
    let instance = fast_and_slow();
    let outcome = Outcome::feasible(Plan::new(vec![Order::new(0, 1, 20.0)]));
    let solution = Solution::check(&instance, "given", outcome).unwrap();
    let worth = Worth::assess(&instance, &solution, &Settings::default()).unwrap();
    assert!(matches!(worth.without_supplier()[0], Estimate::Unproved { cost: 55.0, .. }));
}

#[test]
fn what_a_stop_cuts_off_is_unknown() {
    let worth = assess(&fast_and_slow(), &Settings::default().with_stop_flag(Arc::new(AtomicBool::new(true))));
    assert_eq!(worth.without_supplier(), [Estimate::Unknown, Estimate::Unknown, Estimate::Exact(35.0)]);
    assert_eq!(worth.best_single_supplier(), (None, Estimate::Unknown));
    assert!(worth.rules_of_thumb().iter().all(|(_, estimate)| *estimate == Estimate::Unknown));
}

#[test]
fn capacities_rule_out_the_rules_of_thumb_and_any_single_supplier() {
    let supplier = |name, price| SupplierSpec::new(name, 1.0).price(0, price).capacity(0, 6.0);
    let instance = Instance::builder(1)
        .item(ItemSpec::unnamed([10.0]))
        .supplier(supplier("Acme", 1.0))
        .supplier(supplier("Bolt", 2.0))
        .supplier(supplier("Cogs", 3.0))
        .build()
        .unwrap();
    let worth = assess(&instance, &Settings::default().with_time_limit(std::time::Duration::from_secs(20)));
    assert!(worth.rules_of_thumb().iter().all(|(_, estimate)| *estimate == Estimate::NotApplicable));
    assert_eq!(worth.best_single_supplier(), (None, Estimate::NoPlan));
    let costs: Vec<f64> = worth.without_supplier().iter().map(|estimate| estimate.cost().unwrap().round()).collect();
    assert_eq!(costs, [26.0, 20.0, 16.0]);
}

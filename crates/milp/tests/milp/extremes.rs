use std::time::Duration;

use lotsize_core::{Instance, ItemSpec, Settings, Solution, Solver, Status, SupplierSpec};
use lotsize_dp::StockDp;

use crate::draws::draw;
use crate::{assert_proved, milps};

/// Checks that no plan undercuts any claim, and gives the share of the MILPs' runs that end without a proof.
fn share_unproved(is_extreme: bool) -> f64 {
    let seeds = std::env::var("LOTSIZE_MILP_SEEDS").map_or(150, |seeds| seeds.parse().unwrap());
    let settings = Settings::default().with_time_limit(Duration::from_secs(20));
    let (mut runs, mut unproved, mut faults) = (0, 0, Vec::new());
    for (seed, instance) in (0..seeds).filter_map(|seed| Some((seed, draw(seed, is_extreme)?))) {
        let solve = |solver: &dyn Solver| solver.solve(&instance, &settings);
        let mut solutions: Vec<_> =
            milps().map(|milp| solve(&milp).unwrap_or_else(|error| panic!("{seed}: {error}"))).collect();
        runs += solutions.len();
        for open in
            solutions.iter().filter(|solution| !matches!(solution.status(), Status::Optimal | Status::Infeasible))
        {
            println!("seed {seed}: {} ends at {:?}, with the bound {:?}", open.solver(), open.cost(), open.bound());
            unproved += 1;
        }
        solutions.extend(solve(&StockDp));
        let Some(least) = solutions.iter().filter_map(Solution::cost).reduce(f64::min) else { continue };
        let undercut = solutions.iter().filter_map(|solution| solution.ensure_not_undercut(&instance, least).err());
        faults.extend(undercut.map(|fault| format!("seed {seed}: {fault}")));
    }
    assert!(faults.is_empty() && runs as u64 > seeds, "{runs} runs: {faults:#?}");
    f64::from(unproved) / runs as f64
}

#[test]
fn ordinary_mixtures_of_terms_are_proved_alike() {
    assert_eq!(share_unproved(false), 0.0);
}

#[test]
fn extreme_numbers_give_no_false_claim_and_seldom_cost_a_proof() {
    assert!(share_unproved(true) < 0.02);
}

#[test]
fn a_small_need_does_not_slip_in_under_a_closed_order() {
    let item = ItemSpec::unnamed([1.0, 0.0, 900_000.0]).holding_cost(1.0);
    assert_proved(Instance::builder(3).item(item).supplier(SupplierSpec::new("Acme", 500.0).price(0, 0.0)), 1000.0);
}

#[test]
fn needs_too_far_apart_get_a_plan_and_a_true_bound() {
    let item = ItemSpec::unnamed([1e-6, 1e9, 1e-6]).holding_cost([1.0, 1e9, 0.0]);
    let acme = SupplierSpec::new("Acme", 500.0).price(0, 1e-6).capacity(0, 1e9);
    let instance = Instance::builder(3).item(item).supplier(acme).build().unwrap();
    for milp in milps() {
        let solution = milp.solve(&instance, &Settings::default()).unwrap();
        assert_eq!(solution.status(), Status::Feasible, "{milp:?}");
        assert!((999.99..2000.0).contains(&solution.bound().unwrap()), "{solution:?}");
    }
}

#[test]
fn a_tiny_need_does_not_hide_that_no_plan_exists() {
    let item = ItemSpec::unnamed([30.0, 1e6, 1e-4]).holding_cost(1.0);
    // From 174 on its goods are free, and so never reach the minimum value.
    let acme = SupplierSpec::new("Acme", 338.0).price(0, 9.0).price_break(0, 174.0, 0.0).min_order_value(400.0);
    let instance = Instance::builder(3).item(item).supplier(acme).build().unwrap();
    for milp in milps() {
        assert_eq!(milp.solve(&instance, &Settings::default()).unwrap().status(), Status::Infeasible, "{milp:?}");
    }
}

#[test]
fn a_cheap_product_is_planned_well_beside_a_vastly_dearer_one() {
    let builder = Instance::builder(4)
        .item(ItemSpec::new("nut", [30.0, 35.0, 40.0, 20.0]).holding_cost(1.0))
        .item(ItemSpec::new("ship", [1.0, 0.0, 0.0, 0.0]))
        .supplier(SupplierSpec::new("Acme", [50.0, 45.0, 60.0, 60.0]).price(0, [2.0, 2.5, 3.0, 3.0]))
        .supplier(SupplierSpec::new("Bolt", [70.0, 75.0, 80.0, 80.0]).price(0, [2.5, 2.0, 2.5, 2.0]))
        .supplier(SupplierSpec::new("Yard", 0.0).price(1, 1e15));
    for solution in assert_proved(builder, 1e15 + 455.0) {
        assert_eq!(solution.cost(), Some(1e15 + 455.0), "{}", solution.solver());
    }
}

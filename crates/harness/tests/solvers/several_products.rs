//! Several products, capacities and storage.

use lotsize_core::{Instance, ItemSpec, Settings, Solver, SupplierSpec, find_infeasibility};
use lotsize_harness::{Family, Recipe, edge_case};
use lotsize_planner::Method;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::{assert_finds, available, brute_force, optimum};

const GENERAL: [Method; 3] = [Method::Milp, Method::MilpStrong, Method::Bb];

/// Small whole numbers, so that every quantity can be tried.
fn countable(seed: u64) -> Instance {
    let rng = &mut ChaCha8Rng::seed_from_u64(seed);
    let (items, suppliers, periods) = (rng.random_range(1..=2), rng.random_range(1..=3), rng.random_range(1..=4));
    let mut series = |most: u32| (0..periods).map(|_| rng.random_range(0..=most).into()).collect::<Vec<f64>>();
    let mut builder = Instance::builder(periods);
    for item in 0..items {
        let spec = ItemSpec::new(format!("item{item}"), series(4)).holding_cost(series(2));
        builder = builder.item(spec.initial_inventory(series(2)[0]));
    }
    for supplier in 0..suppliers {
        let mut spec = SupplierSpec::new(format!("S{supplier}"), series(30));
        for item in 0..items {
            spec = spec.price(item, series(9));
            if seed % 3 != 0 {
                spec = spec.capacity(item, series(7));
            }
        }
        builder = builder.supplier(spec);
    }
    if seed % 3 != 1 {
        builder = builder.storage(series(7));
    }
    builder.build().unwrap()
}

#[test]
fn solvers_match_brute_force_without_limits() {
    for seed in 0..400 {
        let instance = edge_case(seed, 2 + seed as usize % 3, false);
        if instance.suppliers().len() * instance.periods() <= 12 {
            let expected = brute_force::over_order_sets(&instance);
            available(&GENERAL).for_each(|method| assert_finds(method, &instance, expected, &format!("seed {seed}")));
        }
    }
}

#[test]
fn solvers_and_the_count_match_brute_force_with_limits() {
    let mut feasible = 0;
    for seed in 0..400 {
        let instance = countable(seed);
        let expected = brute_force::over_quantities(&instance);
        assert_eq!(find_infeasibility(&instance).is_none(), expected.is_some(), "seed {seed}");
        available(&GENERAL).for_each(|method| assert_finds(method, &instance, expected, &format!("seed {seed}")));
        feasible += usize::from(expected.is_some());
    }
    assert!((200..390).contains(&feasible), "{feasible}");
}

#[test]
fn solvers_agree_on_edge_cases() {
    let mut solvers = available(&GENERAL);
    let reference = solvers.next().unwrap();
    let others: Vec<_> = solvers.collect();
    for seed in 0..300 {
        let (instance, case) = (edge_case(seed, 1 + seed as usize % 3, seed % 4 != 0), format!("seed {seed}"));
        let expected = optimum(reference, &instance, &case);
        others.iter().for_each(|&method| assert_finds(method, &instance, expected, &case));
    }
}

//! The engine against the paper's recurrence, with every instruction set that this CPU has and on the shapes of hull
//! that reach each of its paths.

use lotsize_core::{Instance, ItemSpec, Settings, Solver, Status, SupplierSpec, UNAVAILABLE, check};
use pulp::Arch;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::{Engine, certify};
use crate::PaperDp;

fn instruction_sets() -> Vec<Arch> {
    let mut sets = vec![Arch::Scalar, Arch::new()];
    #[cfg(target_arch = "x86_64")]
    sets.extend(pulp::x86::V3::try_new().map(Arch::V3));
    sets
}

/// Draws each value from the period and the supplier.
struct Shape {
    demand: fn(&mut ChaCha8Rng) -> f64,
    holding_cost: fn(&mut ChaCha8Rng) -> f64,
    /// The order cost and price, given the supplier and the periods left.
    quote: fn(&mut ChaCha8Rng, usize, f64) -> (f64, f64),
}

impl Shape {
    fn draw(&self, seed: u64) -> Instance {
        let rng = &mut ChaCha8Rng::seed_from_u64(seed);
        let (suppliers, periods) = ((seed as usize % 80).saturating_sub(10).max(1), rng.random_range(1..=600));
        let demand: Vec<f64> = (0..periods).map(|_| (self.demand)(rng)).collect();
        let holding_cost: Vec<f64> = (0..periods).map(|_| (self.holding_cost)(rng)).collect();
        let mut builder = Instance::builder(periods).item(ItemSpec::unnamed(demand).holding_cost(holding_cost));
        for supplier in 0..suppliers {
            let quotes = (0..periods).map(|period| (self.quote)(rng, supplier, (periods - period) as f64));
            let (order_cost, price): (Vec<f64>, Vec<f64>) = quotes.unzip();
            builder = builder.supplier(SupplierSpec::new(format!("S{supplier}"), order_cost).price(0, price));
        }
        builder.build().unwrap()
    }

    fn assert_exact(&self, is_certified: bool) {
        for seed in 0..160 {
            let instance = self.draw(seed);
            let paper = PaperDp.solve(&instance, &Settings::default()).unwrap();
            assert_ne!(paper.status(), Status::Feasible, "seed {seed}: the paper's value is below its plan's cost");
            let expected = paper.cost();
            for arch in instruction_sets() {
                let outcome = Engine::with_arch(arch).search(&instance).unwrap();
                let plan = outcome.plan();
                assert_eq!(plan.is_some(), expected.is_some(), "seed {seed}, {arch:?}");
                let (Some(plan), Some(expected)) = (plan, expected) else { continue };
                let assessment = check(&instance, plan);
                assert!(assessment.is_feasible(), "seed {seed}, {arch:?}");
                let cost = assessment.costs().total();
                assert!((cost - expected).abs() <= 1e-11 * expected, "seed {seed}, {arch:?}: {cost} for {expected}");
                let bound = outcome.bound().unwrap();
                assert!((bound - cost).abs() <= 1e-10 * cost.max(1.0), "seed {seed}, {arch:?}: {bound} for {cost}");
                if is_certified {
                    let verdict = certify(&instance).unwrap().verify(&instance, plan);
                    assert!(verdict.is_ok(), "seed {seed}: {verdict:?}");
                }
            }
        }
    }
}

fn often_zero(rng: &mut ChaCha8Rng) -> f64 {
    if rng.random_bool(0.3) { 0.0 } else { rng.random_range(0.1..100.0) }
}

#[test]
fn short_lots_and_closed_suppliers() {
    let quote = |rng: &mut ChaCha8Rng, _, _| match rng.random_range(0..4) {
        0 => (UNAVAILABLE, 1.0),
        1 => (0.0, UNAVAILABLE),
        _ => (rng.random_range(0.0..500.0), rng.random_range(0.0..20.0)),
    };
    Shape { demand: often_zero, holding_cost: |rng| rng.random_range(0.0..2.0), quote }.assert_exact(true);
}

#[test]
fn ties_everywhere() {
    let few = |rng: &mut ChaCha8Rng| f64::from(rng.random_range(0..3));
    let quote = |rng: &mut ChaCha8Rng, _, _| (f64::from(rng.random_range(1..4)), f64::from(rng.random_range(1..3)));
    Shape { demand: few, holding_cost: few, quote }.assert_exact(true);
}

#[test]
fn long_lots_at_constant_costs() {
    let quote = |_: &mut ChaCha8Rng, supplier, _| (1e4 + 500.0 * supplier as f64, 5.0 - (supplier as f64).sqrt() / 8.0);
    Shape { demand: often_zero, holding_cost: |_| 0.02, quote }.assert_exact(true);
}

#[test]
fn long_lots_at_varying_costs() {
    let quote = |rng: &mut ChaCha8Rng, _, _| (rng.random_range(1e4..2e4), rng.random_range(20.0..22.0));
    Shape { demand: often_zero, holding_cost: |rng| rng.random_range(0.0..0.05), quote }.assert_exact(true);
}

#[test]
fn a_large_hull_where_deep_vertices_sometimes_win() {
    let quote = |rng: &mut ChaCha8Rng, supplier, left: f64| {
        let reach = if supplier == 0 { 0.0 } else { rng.random_range(0.0..left) };
        let markup = if rng.random_bool(0.002) { 0.9 } else { 1.5 };
        let price = if supplier > 0 && rng.random_bool(0.05) { UNAVAILABLE } else { left - reach };
        (markup * 17.5 * reach * (reach + 20.0), price)
    };
    Shape { demand: often_zero, holding_cost: |_| 0.0, quote }.assert_exact(true);
}

#[test]
fn prohibitive_costs_do_not_drown_small_ones() {
    fn or_huge(rng: &mut ChaCha8Rng, odds: f64) -> f64 {
        if rng.random_bool(odds) { 1e15 } else { rng.random_range(0.01..1.0) }
    }
    let quote = |rng: &mut ChaCha8Rng, supplier, _| {
        let odds = if supplier == 0 { 0.0 } else { 0.3 };
        (or_huge(rng, odds), or_huge(rng, odds))
    };
    Shape { demand: often_zero, holding_cost: |rng| or_huge(rng, 0.05), quote }.assert_exact(false);
}

#[test]
fn a_huge_free_demand_does_not_drown_a_tiny_dear_one() {
    let instance = Instance::builder(3)
        .item(ItemSpec::unnamed([1e-3, 0.0, 1e15]))
        .supplier(SupplierSpec::new("dear", 0.0).price(0, [1e6, 1e6, 0.0]))
        .supplier(SupplierSpec::new("cheap", 900.0).price(0, 1.0))
        .build()
        .unwrap();
    assert_eq!(crate::Dp.solve(&instance, &Settings::default()).unwrap().cost(), Some(900.001));
}

#[test]
fn the_bound_includes_stock_that_no_plan_avoids() {
    // 10 for the order, 2 × 3 units, and the holding of 5, 3 and 2 units.
    let item = ItemSpec::unnamed([4.0, 5.0, 1.0]).initial_inventory(9.0).safety_stock(2.0).holding_cost(1.0);
    let supplier = SupplierSpec::new("Acme", 10.0).price(0, 2.0);
    let instance = Instance::builder(3).item(item).supplier(supplier).build().unwrap();
    for solver in [&crate::Dp as &dyn Solver, &PaperDp] {
        assert_eq!(solver.search(&instance, &Settings::default()).unwrap().bound(), Some(10.0 + 6.0 + 5.0 + 3.0 + 2.0));
    }
}

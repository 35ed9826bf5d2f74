//! Fractions as spreadsheets save them, and quantities at and beside every threshold.

use lotsize_core::{Instance, InstanceBuilder, ItemSpec, Order, Plan, Settings, Solver, Status, SupplierSpec, check};
use lotsize_harness::{Disguise, Grain, edge_case_with_terms, terms_in_turn};
use lotsize_planner::Method;

use crate::cross_check::{CrossCheck, answers};
use crate::{available, least_cost, seeds};

const THIRD: f64 = 66.666_666_67;

fn sole(demand: &[f64], supplier: SupplierSpec) -> InstanceBuilder {
    Instance::builder(demand.len()).item(ItemSpec::unnamed(demand.to_vec()).holding_cost(0.01)).supplier(supplier)
}

fn acme() -> SupplierSpec {
    SupplierSpec::new("Acme", 20.0).price(0, 2.0)
}

fn near() -> CrossCheck {
    let mut cross_check = CrossCheck::default();
    cross_check.tolerance = 2e-8;
    cross_check
}

#[test]
fn every_solver_finds_the_plan_that_was_meant() {
    let below_break = || SupplierSpec::new("Acme", 50.0).price(0, 1.0).price_break(0, 200_000.0, 0.9);
    let by_value = acme().price(0, 0.333_333_333_3).min_order_value(200.0).capacity(0, 600.0);
    let bulky = ItemSpec::unnamed(300.0).holding_cost(0.01).space(0.666_666_666_7);
    let stocked = ItemSpec::unnamed(THIRD).initial_inventory(200.0).holding_cost(0.01);
    let mut cross_check = near();
    for (name, builder, optimum) in [
        ("demand", sole(&[THIRD; 3], acme().multiple(0, 25.0)), 422.0),
        ("nine digits", sole(&[1.0], acme().multiple(0, 0.333_333_333)), 22.0),
        ("capacity", sole(&[16.666_666_67; 6], acme().capacity(0, 100.0)), 222.5),
        ("three capacities", sole(&[0.0, 0.0, 100.0], acme().capacity(0, 33.333_333_33)), 261.0),
        ("multiple", sole(&[600.0; 4], acme().multiple(0, 33.333_333_33)), 4852.0),
        ("minimum", sole(&[100.0], acme().multiple(0, 33.333_333_33).min_quantity(0, 100.0)), 220.0),
        ("break", sole(&[100.0], acme().multiple(0, 33.333_333_33).price_break(0, 100.0, 1.0)), 120.0),
        ("price", sole(&[600.0; 2], by_value.clone()), 440.0),
        ("price in packs", sole(&[600.0; 2], by_value.multiple(0, 100.0)), 440.0),
        ("float error", sole(&[3.0], acme().price(0, 0.7).min_order_value(2.1).capacity(0, 3.0)), 22.1),
        ("space", Instance::builder(4).item(bulky).supplier(acme().multiple(0, 600.0)).storage(200.0), 2446.0),
        ("storage", sole(&[33.333_333_34; 4], acme()).storage(100.0), 20.0 + 800.0 / 3.0 + 2.0),
        ("left over", sole(&[33.333_333_33; 3], acme().multiple(0, 100.0)).storage(vec![99.0, 99.0, 0.0]), 221.0),
        ("opening stock", Instance::builder(3).item(stocked).supplier(acme()), 2.0),
        ("below a break", sole(&[199_999.0], below_break().min_order_value(190_000.0).capacity(0, 2e5)), 200_049.0),
        ("free below a break", sole(&[199_999.0], below_break().free_from(1000.0)).storage(0.0), 199_999.0),
        ("at a break", sole(&[2e5], below_break().free_from(2e5)), 180_050.0),
    ] {
        let instance = builder.build().unwrap();
        cross_check.judge(name, &instance, answers(&instance), Some(optimum));
    }
    cross_check.assert_passed();
}

#[test]
fn whole_units_are_never_rounding() {
    let instance = sole(&[1e10 + 1.0], acme().multiple(0, 25.0)).build().unwrap();
    assert!(!check(&instance, &Plan::new(vec![Order::new(0, 0, 1e10)])).is_feasible());

    let free = SupplierSpec::new("Bolt", 0.0).price(0, 0.0).multiple(0, 0.333);
    let instance = sole(&[12_345_653.0], acme()).supplier(free).build().unwrap();
    for method in available(&[Method::Milp, Method::MilpStrong, Method::Bb, Method::Lagrange]) {
        let solution = method.solve(&instance, &Settings::default()).unwrap();
        let bought: f64 = solution.plan().unwrap().orders().iter().map(Order::quantity).sum();
        assert!(bought >= 12_345_653.0, "{method} buys {bought}");
    }
}

#[test]
fn divisible_lines_meet_the_demand_and_the_limits_as_stated() {
    let dearer = SupplierSpec::new("Acme", 0.0).price(0, [2.0, 3.0, 4.0]);
    let instance = sole(&[THIRD; 3], dearer).storage(vec![0.0, 50.0, 0.0]).build().unwrap();
    for (method, answer) in answers(&instance) {
        let solution = answer.unwrap();
        let quantities: Vec<f64> = solution.plan().unwrap().orders().iter().map(Order::quantity).collect();
        let is_right = quantities.iter().zip([THIRD, THIRD + 50.0, THIRD - 50.0]).all(|(a, b)| (a - b).abs() < 1e-12);
        assert!(is_right && quantities.len() == 3, "{method}: {quantities:?}");
    }
}

#[test]
fn the_demand_is_met_in_full_beside_an_order_in_which_two_terms_bind() {
    let item = |name, demand| ItemSpec::new(name, demand).holding_cost(1.0);
    // Free freight in the first order takes all of its capacity, and a certain mixture of the two.
    let acme =
        SupplierSpec::new("Acme", [500.0, 1.0]).price(0, 1.0).price(1, 5.0).total_capacity(200.0).free_from(700.0);
    let builder = Instance::builder(2).item(item("nut", [THIRD, 100.0])).item(item("bolt", [THIRD, 100.0]));
    let instance = builder.supplier(acme).build().unwrap();
    for (method, answer) in answers(&instance) {
        let bought: f64 = answer.unwrap().plan().unwrap().orders().iter().map(Order::quantity).sum();
        assert!((bought - 2.0 * (THIRD + 100.0)).abs() < 1e-11, "{method} buys {bought}");
    }
}

fn countable(seed: u64) -> Instance {
    edge_case_with_terms(seed, 1 + (seed / 28 % 2) as usize, &terms_in_turn(seed), Grain::Countable)
}

/// The other tests hold the optima of the whole numbers against brute force.
#[test]
fn typed_fractions_leave_the_optimum_as_it_is() {
    let mut cross_check = near();
    for seed in seeds(336) {
        let whole = countable(seed);
        let disguise = Disguise::typed(seed);
        let optimum = Method::best_for(&whole).solve(&whole, &Settings::default()).unwrap().cost();
        let typed = disguise.apply(&whole).unwrap();
        let optimum = optimum.map(|optimum| optimum * disguise.money);
        cross_check.judge(&format!("seed {seed}"), &typed, answers(&typed), optimum);
    }
    cross_check.assert_passed();
}

/// The plan of the whole numbers is then just inside or just outside of what the checker accepts.
#[test]
fn no_bound_passes_an_accepted_plan_when_every_number_is_beside_a_whole_one() {
    let (mut accepted, mut refused, mut unproved) = (0, 0, 0);
    for seed in seeds(336) {
        let whole = countable(seed);
        let Some(plan) = Method::best_for(&whole).solve(&whole, &Settings::default()).unwrap().plan().cloned() else {
            continue;
        };
        // Incremental prices that were equal may now rise, which is refused.
        let Ok(beside) = Disguise::beside(seed).apply(&whole) else { continue };
        let verdict = check(&beside, &plan);
        *(if verdict.is_feasible() { &mut accepted } else { &mut refused }) += 1;
        let solvers = [Method::best_for(&beside), Method::Lagrange, Method::Milp, Method::MilpStrong, Method::Bb];
        let solve = |method: Method| method.solve(&beside, &Settings::default()).map_err(|error| error.to_string());
        let solutions: Vec<_> = available(&solvers).map(|method| (method, solve(method))).collect();
        let least = least_cost(&solutions).into_iter().chain(verdict.is_feasible().then(|| verdict.costs().total()));
        let least = least.reduce(f64::min);
        for (method, solution) in solutions {
            let case = format!("{method}, seed {seed}: {}", crate::cross_check::json(&beside));
            let solution = solution.unwrap_or_else(|error| panic!("{case}: {error}"));
            assert_eq!(least.map_or(Ok(()), |least| solution.ensure_not_undercut(&beside, least)), Ok(()), "{case}");
            unproved += usize::from(method == Method::DpStock && solution.status() == Status::Feasible);
        }
    }
    assert!(accepted > 50 && refused > 30 && unproved == 0, "{accepted}, {refused}, {unproved}");
}

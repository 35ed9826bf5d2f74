//! Plans that are allowed to fall short, against answers worked by hand and against trying every plan.

use lotsize_core::{
    Assessment, Instance, InstanceBuilder, ItemSpec, Order, Plan, Settings, Solution, Solver, Status, SupplierSpec,
    Term, UNAVAILABLE, check_allowing_shortage,
};
use lotsize_planner::{AllowShortage, Method};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

fn solve(builder: InstanceBuilder) -> Solution {
    let instance = builder.build().unwrap();
    AllowShortage(Method::best_for(&instance)).solve(&instance, &Settings::default()).unwrap()
}

/// The item, the period and the demand still waiting, of each shortage.
fn waiting(solution: &Solution) -> Vec<(usize, usize, f64)> {
    solution.shortages().iter().map(|it| (it.item(), it.period(), (it.waiting() * 1e6).round() / 1e6)).collect()
}

fn acme() -> SupplierSpec {
    SupplierSpec::new("Acme", 10.0).price(0, 1.0)
}

#[test]
fn a_plan_that_is_on_time_stays_optimal() {
    let solution = solve(Instance::builder(2).item(ItemSpec::unnamed(5.0)).supplier(acme()));
    assert_eq!((solution.status(), solution.cost()), (Status::Optimal, Some(20.0)));
}

#[test]
fn one_late_product_leaves_the_others_on_time() {
    let solution = solve(
        Instance::builder(3)
            .item(ItemSpec::new("nut", [5.0, 5.0, 5.0]))
            .item(ItemSpec::new("bolt", [1.0, 2.0, 4.0]))
            .item(ItemSpec::new("unsold", [0.0, 0.0, 7.0]))
            .supplier(acme().price(1, 2.0).item_lead_time(1, 2)),
    );
    assert_eq!(waiting(&solution), [(1, 0, 1.0), (1, 1, 3.0), (2, 2, 7.0)]);
    assert_eq!((solution.status(), solution.cost(), solution.gap()), (Status::Short, Some(39.0), Some(0.0)));
}

#[test]
fn the_safety_stock_gives_way_before_demand() {
    let item = ItemSpec::unnamed([8.0, 14.0, 2.0]).safety_stock(5.0);
    let solution = solve(Instance::builder(3).item(item).supplier(acme().capacity(0, 10.0)));
    assert_eq!(waiting(&solution), [(0, 0, 0.0), (0, 1, 2.0)]);
    assert_eq!(solution.cost(), Some(30.0 + 29.0));
}

#[test]
fn storage_can_cause_the_shortage() {
    let builder = |opening| {
        let item = ItemSpec::unnamed([0.0, 20.0, 0.0]).initial_inventory(opening);
        Instance::builder(3).item(item).storage(4.0).supplier(acme().capacity(0, 10.0))
    };
    let solution = solve(builder(0.0));
    assert_eq!((waiting(&solution), solution.cost()), (vec![(0, 1, 6.0)], Some(50.0)));
    assert_eq!(solve(builder(5.0)).status(), Status::Infeasible);
}

#[test]
fn products_that_share_a_capacity_use_all_of_it() {
    let solution = solve(
        Instance::builder(2)
            .item(ItemSpec::new("nut", [8.0, 3.0]))
            .item(ItemSpec::new("bolt", [8.0, 3.0]))
            .supplier(acme().price(1, 2.0).total_capacity(10.0)),
    );
    let late: f64 = waiting(&solution).iter().map(|shortage| shortage.2).sum();
    // 6 wait in the first period, and the 2 that never arrive are of the dearer product.
    assert_eq!((solution.status(), late), (Status::Short, 8.0));
    assert!((solution.cost().unwrap() - (20.0 + 11.0 + 18.0)).abs() < 1e-6);
}

#[test]
fn the_floor_leaves_out_what_never_arrives() {
    let instance =
        Instance::builder(2).item(ItemSpec::unnamed(100.0)).supplier(acme().capacity(0, 5.0)).build().unwrap();
    let solution = AllowShortage(Method::DpStock).solve(&instance, &Settings::default()).unwrap();
    assert_eq!((solution.cost(), solution.floor(&instance), instance.floor()), (Some(30.0), 10.0, 200.0));
    assert!(solution.is_least_late());
}

#[test]
fn a_few_units_are_not_left_late_to_save_an_order() {
    let solution = solve(
        Instance::builder(1)
            .item(ItemSpec::new("nut", 1000.0))
            .item(ItemSpec::new("bolt", 1000.0))
            .supplier(acme().price(1, 1.0).total_capacity(1500.0))
            .supplier(SupplierSpec::new("Birch", 500.0).price(0, 1.0).price(1, 1.0).total_capacity(2.0)),
    );
    let late: f64 = waiting(&solution).iter().map(|shortage| shortage.2).sum();
    assert_eq!((late, solution.is_least_late(), solution.bound()), (498.0, false, None));
}

#[test]
fn a_safety_stock_that_overflows_the_storage_fills_it() {
    let item = ItemSpec::unnamed([3.0, 3.0]).safety_stock(10.0);
    let solution = solve(Instance::builder(2).item(item).storage(4.0).supplier(acme()));
    assert_eq!(solution.assessment().unwrap().closing_stock(0), [4.0, 4.0]);
    assert_eq!((solution.status(), solution.cost()), (Status::Short, Some(30.0)));
}

/// No line of a drawn instance holds more, and every line is whole.
const MOST: usize = 3;

/// One product over five periods or two over three, from a supplier who cannot keep up.
fn draw(seed: u64) -> Instance {
    let mut random = ChaCha8Rng::seed_from_u64(seed);
    let (items, periods) = if seed.is_multiple_of(2) { (1, 5) } else { (2, 3) };
    let mut series = |least: usize, most: usize| -> Vec<f64> {
        (0..periods).map(|_| random.random_range(least..=most) as f64).collect()
    };
    let (mut builder, choices) = (Instance::builder(periods), series(0, 3));
    let mut supplier = SupplierSpec::new("Acme", series(0, 40));
    for index in 0..items {
        let item = ItemSpec::new(format!("P{index}"), series(0, 4)).holding_cost(series(0, 2));
        let item = item
            .initial_inventory(series(0, 2)[0])
            .receipts(series(0, 5).iter().map(|it| (it - 3.0).max(0.0)).collect::<Vec<_>>());
        builder = builder.item(match series(0, 2)[0] {
            0.0 => item.safety_stock(series(0, 2)),
            1.0 => item.backlog_cost(
                series(0, 3).iter().map(|&it| if it > 0.0 { it } else { UNAVAILABLE }).collect::<Vec<_>>(),
            ),
            _ => item,
        });
        supplier = supplier.price(index, series(1, 5)).capacity(index, series(1, MOST)).multiple(index, 1.0);
        supplier = supplier.item_lead_time(index, series(0, 1)[0] as usize);
    }
    match choices[0] {
        0.0 => supplier = supplier.total_capacity(series(1, 4)),
        1.0 => supplier = supplier.min_order_value(series(0, 8)),
        _ => {}
    }
    if choices[1] == 0.0 {
        builder = builder.storage(series(2, 5));
    }
    builder.supplier(supplier).build().unwrap()
}

/// What is missing where nothing may be, over all items and periods.
fn lateness(instance: &Instance, assessment: &Assessment) -> f64 {
    let mut missing = 0.0;
    for (index, item) in instance.items().iter().enumerate() {
        for period in (0..instance.periods()).filter(|&period| item.backlog_cost(period).is_none()) {
            let stock = assessment.closing_stock(index)[period] - assessment.waiting(index).get(period).unwrap_or(&0.0);
            missing += (item.safety_stock(period) - stock).max(0.0);
        }
    }
    missing
}

/// The lateness and the cost of every plan that keeps to the terms.
fn every_plan(instance: &Instance) -> Vec<(f64, f64)> {
    let (items, lines) = (instance.items().len(), instance.items().len() * instance.periods());
    let judge = |number: usize| {
        let quantity = |line: usize| (number / (MOST + 1).pow(line as u32) % (MOST + 1)) as f64;
        let orders = (0..lines).map(|line| Order::new(line / items, 0, quantity(line)).of_item(line % items));
        let (assessment, _) = check_allowing_shortage(instance, &Plan::new(orders.collect()));
        assessment.is_feasible().then(|| (lateness(instance, &assessment), assessment.costs().total()))
    };
    (0..(MOST + 1).pow(lines as u32)).filter_map(judge).collect()
}

#[test]
fn what_is_claimed_of_a_short_plan_holds_against_every_plan() {
    let (mut proved, mut weighed) = (0, 0);
    for seed in 0..300 {
        let instance = draw(seed);
        let solution = AllowShortage(Method::best_for(&instance)).solve(&instance, &Settings::default()).unwrap();
        let plans = every_plan(&instance);
        assert_eq!(solution.plan().is_some(), !plans.is_empty(), "seed {seed}");
        let Some(assessment) = solution.assessment() else { continue };
        let (late, cost) = (lateness(&instance, assessment), assessment.costs().total());
        let least_late = plans.iter().map(|plan| plan.0).fold(f64::INFINITY, f64::min);
        let cheapest =
            plans.iter().filter(|plan| plan.0 <= late + 1e-6).map(|plan| plan.1).fold(f64::INFINITY, f64::min);
        assert!(solution.floor(&instance) <= cheapest + 1e-6, "seed {seed}");
        // Without a proof, these small cases are still solved exactly, but for the room and the holding cost of a
        // safety stock that is not there.
        let is_exact = solution.bound().is_some() || !instance.uses(Term::SafetyStock);
        if is_exact || !instance.uses(Term::Storage) {
            assert!((late - least_late).abs() < 1e-6, "seed {seed}: {late} late, and {least_late} can be");
        }
        assert!(!is_exact || (cost - cheapest).abs() < 1e-6, "seed {seed}: it costs {cost}, and {cheapest} is enough");
        if solution.status() == Status::Short {
            assert_eq!(solution.bound().is_some(), solution.is_least_late(), "seed {seed}");
            *(if solution.is_least_late() { &mut proved } else { &mut weighed }) += 1;
        }
    }
    assert!(proved > 50 && weighed > 20, "{proved} and {weighed}");
}

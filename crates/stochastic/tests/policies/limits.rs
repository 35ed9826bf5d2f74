//! What is refused, and the edges of what is not.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use lotsize_core::{End, Instance, ItemSpec, Plan, Settings, SolveError, Solver, Status, SupplierSpec, UNAVAILABLE};
use lotsize_dp::StockDp;
use lotsize_stochastic::{StochasticDp, is_exact_for, why_not_exact};

use crate::cases::scaled_case;
use crate::{acme, best, levels, one_supplier, published_item};

#[test]
fn what_is_not_exact_is_refused_with_its_cause() {
    let (item, plain) = (|| published_item(4, 1.0), || acme(100.0, 1.0));
    let normal = || ItemSpec::unnamed(5.0).demand_sd(1.0);
    let builder = || Instance::builder(4).item(item()).supplier(plain());
    let packagings = SupplierSpec::new("Acme", 1.0).packaging(0, "a").price(0, 1.0).packaging(0, "b").price(0, 2.0);
    let cases = [
        (Instance::paper_example(), "no `demand_sd`"),
        (
            builder().supplier(SupplierSpec::new("Bolt", 1.0).price(0, 1.0).lead_time(1)).build().unwrap(),
            "lead times differ",
        ),
        (builder().storage(100.0).build().unwrap(), "storage"),
        (builder().build().unwrap().with_change_cost(&Plan::default(), 5.0).unwrap(), "previous plan"),
        (one_supplier(4, normal().lost_sale_cost(3.0), plain().lead_time(1)), "sales are lost"),
        (one_supplier(4, normal(), plain()), "`backlog_cost`"),
        (one_supplier(4, normal().backlog_cost([1.0, UNAVAILABLE, 1.0, 1.0]), plain()), "`backlog_cost`"),
        (one_supplier(4, item().service_level(0.9), plain()), "service level"),
        (one_supplier(4, item().initial_inventory(2.5), plain()), "whole number"),
        (one_supplier(4, item(), packagings.free_from(50.0)), "packagings"),
        (one_supplier(4, published_item(4, 1e7), plain()), "too large"),
        (one_supplier(4, item().initial_inventory(1e15), plain()), "too large"),
        (one_supplier(4, ItemSpec::from_history("", vec![Some(1.0); 9]).backlog_cost(1.0), plain()), "history"),
    ];
    for (instance, cause) in cases {
        let sentence = why_not_exact(&instance).unwrap_or_default();
        assert!(sentence.contains(cause) && !is_exact_for(&instance), "{cause}: {sentence}");
        assert_eq!(StochasticDp.solve(&instance, &Settings::default()), Err(SolveError::Unsupported(sentence)));
    }
}

#[test]
fn a_stopped_solve_has_no_policy() {
    let settings = Settings::default().with_stop_flag(Arc::new(AtomicBool::new(true)));
    let instance = one_supplier(4, published_item(4, 1.0), acme(100.0, 0.0));
    let (solution, policy) = StochasticDp.solve_with_policy(&instance, &settings).unwrap();
    assert_eq!((solution.status(), policy.rules().len()), (Status::Unknown, 0));
}

/// The best orders here lie far outside the first window of positions, above it or below.
#[test]
fn without_spread_the_cost_is_that_of_the_deterministic_optimum() {
    let periods = 60;
    let rising: Vec<f64> = (0..periods).map(|period| if period < 3 { 1.0 } else { 9.0 }).collect();
    let falling: Vec<f64> = (0..periods).map(|period| if period < 40 { 30.0 } else { 1.0 }).collect();
    let suppliers = [
        SupplierSpec::new("Acme", 20.0).price(0, rising),
        SupplierSpec::new("Acme", 20.0).price(0, falling).multiple(0, 7.0),
        acme(20.0, 9.0).price_break(0, 900.0, 1.0),
        acme(20.0, 1.0).min_quantity(0, 2000.0),
        acme(20.0, 1.0)
            .capacity(0, (0..periods).map(|period| if period < 50 { 9.0 } else { 300.0 }).collect::<Vec<_>>()),
    ];
    // The deterministic model lets nothing wait at the end.
    let backlog: Vec<f64> = (1..=periods).map(|period| if period < periods { 0.6 } else { 1e5 }).collect();
    let item = || ItemSpec::unnamed(17.0).holding_cost(0.1).backlog_cost(backlog.clone());
    for (index, supplier) in suppliers.into_iter().enumerate() {
        let certain = StockDp.solve(&one_supplier(periods, item(), supplier.clone()), &Settings::default()).unwrap();
        let (cost, _) = best(&one_supplier(periods, item().demand_sd(0.0), supplier));
        assert!((cost / certain.cost().unwrap() - 1.0).abs() < 1e-9, "case {index}: {cost}, {:?}", certain.cost());
    }
}

/// At this size the sums go by FFT, and rounding to whole units hardly counts.
#[test]
fn large_quantities_scale_the_cost_and_the_levels() {
    let solve = |scale: f64| best(&one_supplier(4, published_item(4, scale), acme(100.0 * scale, 0.0)));
    let ((small, small_policy), (large, large_policy)) = (solve(2.0), solve(400.0));
    assert!((large / small / 200.0 - 1.0).abs() < 1e-4, "{small}, {large}");
    for (small, large) in levels(&small_policy).into_iter().flatten().zip(levels(&large_policy)) {
        let large = large.unwrap();
        assert!(
            (200 * small.0 - large.0).abs() <= 200 && (200 * small.1 - large.1).abs() <= 200,
            "{small:?}, {large:?}"
        );
    }
}

/// The newsvendor's level is the quantile b / (b + h), which is 1 − 10⁻¹⁵ here: 7.94 deviations.
#[test]
fn a_prohibitive_backlog_cost_reaches_far_into_the_tail() {
    let item = ItemSpec::unnamed(1000.0).demand_sd(100.0).holding_cost(1e-3).backlog_cost(1e12);
    assert_eq!(levels(&best(&one_supplier(1, item, acme(0.0, 0.0))).1), [Some((1793, 1794))]);
}

/// Too large for brute force. The solver fails unless the evaluator's price meets its lower bound.
#[test]
fn large_cases_are_proved() {
    for seed in 0..12 * crate::depth() {
        let closed = scaled_case(seed, 10, seed as usize % 3, 60.0);
        best(&closed);
        if seed % 4 == 0 && closed.items()[0].holding_cost().iter().all(|&cost| cost > 0.0) {
            best(&scaled_case(seed, 10, seed as usize % 3, 3.0).to_builder().end(End::Open).build().unwrap());
        }
    }
}

#[test]
fn after_an_open_end_a_cheap_backlog_is_still_served() {
    let item = ItemSpec::unnamed(10.0).demand_sd(2.0).holding_cost(0.4).backlog_cost(0.5);
    let solve = |price| {
        let builder = Instance::builder(3).item(item.clone()).supplier(acme(20.0, price));
        levels(&best(&builder.end(End::Open).build().unwrap()).1)
    };
    assert!(solve(0.0)[0].is_some());
    assert_eq!(solve(500.0), solve(0.0));
}

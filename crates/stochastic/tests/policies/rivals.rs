use lotsize_core::{End, Instance, ItemSpec, Settings, SolveError, Solver, Status};
use lotsize_dp::StockDp;
use lotsize_stochastic::Rival;

use crate::cases::case;
use crate::{acme, best, one_supplier, published_item};

fn available() -> impl Iterator<Item = Rival> {
    Rival::ALL.iter().copied().filter(|rival| rival.ensure_available().is_ok())
}

fn cost(rival: Rival, instance: &Instance) -> f64 {
    let solution = rival.solve(instance, &Settings::default()).unwrap_or_else(|error| panic!("{rival}: {error}"));
    assert!(solution.status() == Status::Feasible && solution.is_expected());
    solution.cost().unwrap()
}

#[test]
fn no_rival_beats_the_best_policy() {
    for seed in 0..60 {
        let instance = case(seed, 1 + seed as usize % 6, seed as usize % 5 / 3);
        let least = best(&instance).0;
        for rival in available() {
            assert!(cost(rival, &instance) >= least - 1e-9 * least.max(1.0), "{rival}, seed {seed}");
        }
    }
}

#[test]
fn without_spread_each_rival_finds_the_deterministic_optimum() {
    let item =
        || ItemSpec::unnamed([30.0, 5.0, 80.0, 0.0, 45.0, 60.0, 10.0, 25.0]).holding_cost(1.0).backlog_cost(40.0);
    let supplier = || acme(100.0, 2.0).price_break(0, 90.0, 1.5).lead_time(1);
    let certain = one_supplier(8, item().initial_inventory(30.0), supplier());
    let least = StockDp.solve(&certain, &Settings::default()).unwrap().cost().unwrap();
    for rival in available() {
        let found = cost(rival, &one_supplier(8, item().initial_inventory(30.0).demand_sd(0.0), supplier()));
        assert!((found - least).abs() < 1e-6, "{rival}: {found}, and not {least}");
    }
}

/// Tries every set of order periods, and improves one level at a time.
#[cfg(feature = "highs")]
#[test]
fn the_milp_is_no_worse_than_any_schedule_of_periods_and_levels() {
    use lotsize_core::Order;

    let price = |instance: &Instance, levels: &[Option<i64>]| {
        let up_to = |period: usize, position: i64| {
            let quantity = levels[period].map_or(0, |level| (level - position).max(0));
            vec![Order::new(period, 0, quantity as f64)]
        };
        lotsize_stochastic::expected_cost(instance, up_to).unwrap()
    };
    let instance = one_supplier(4, published_item(4, 1.0), acme(100.0, 0.0));
    let of_periods = |ordered: usize| {
        let mut levels: Vec<_> = (0..4).map(|period| (ordered >> period & 1 == 1).then_some(0)).collect();
        for period in (0..4).rev().filter(|period| ordered >> period & 1 == 1).cycle().take(8) {
            let with = |level| [&levels[..period], &[Some(level)], &levels[period + 1..]].concat();
            let costs = (0..200).map(|level| (price(&instance, &with(level)), level));
            levels[period] = costs.min_by(|first, second| first.0.total_cmp(&second.0)).map(|(_, level)| level);
        }
        price(&instance, &levels)
    };
    let least = (1..16).step_by(2).map(of_periods).fold(f64::INFINITY, f64::min);
    let found = cost(Rival::StaticDynamic, &instance);
    assert!(found <= least * 1.001, "{found}, and a schedule costs {least}");
}

#[test]
fn replanning_is_near_the_best_policy_on_the_published_case() {
    let instance = one_supplier(12, published_item(12, 1.0), acme(100.0, 0.0));
    assert!(cost(Rival::Replanning, &instance) < 1.05 * best(&instance).0);
}

#[test]
fn a_rival_refuses_an_open_end() {
    let instance = Instance::builder(4).item(published_item(4, 1.0)).supplier(acme(1.0, 1.0)).end(End::Open).build();
    let refusal = Rival::Replanning.solve(&instance.unwrap(), &Settings::default());
    assert_eq!(refusal, Err(SolveError::Unsupported("`replan` takes only a closed end".into())));
}

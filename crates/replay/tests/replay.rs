//! Replays of made-up sales.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use lotsize_core::{Instance, ItemSpec, SupplierSpec};
use lotsize_replay::{Policy, PolicyResult, ReplayError, ReplaySettings, replay};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

fn sole(history: Vec<f64>, with_terms: impl Fn(ItemSpec) -> ItemSpec, supplier: SupplierSpec) -> Instance {
    let item = with_terms(ItemSpec::from_history("nut", history.into_iter().map(Some).collect()).holding_cost(1.0));
    Instance::builder(6).item(item).supplier(supplier.price(0, 2.0)).season(12).build().unwrap()
}

/// About the mean, as a sum of four uniform draws.
fn noisy(periods: usize, mean: impl Fn(usize) -> f64) -> Vec<f64> {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    (0..periods)
        .map(|period| (mean(period) * (0..4).map(|_| rng.random_range(0.0..0.5)).sum::<f64>()).round())
        .collect()
}

fn from(period: usize) -> ReplaySettings {
    ReplaySettings::default().with_from(period)
}

#[test]
fn a_constant_demand_costs_what_it_does_by_hand() {
    let instance = sole(vec![10.0; 20], |item| item.lost_sale_cost(50.0), SupplierSpec::new("Acme", 3.0).lead_time(1));
    let result = replay(&instance, &from(12)).unwrap();
    assert_eq!((result.periods(), result.demand()), (8, 80.0));

    // The opening 30 close at 20 and 10. Hindsight then orders five times, and a rule once more for after the end.
    let summary = |it: &PolicyResult| (it.holding(), it.orders(), it.purchase(), it.stock_change(), it.avoidable());
    assert_eq!(summary(result.policy(Policy::Hindsight).unwrap()), (30.0, 5, 100.0, 60.0, 45.0));
    assert_eq!(summary(result.policy(Policy::MinMax).unwrap()), (30.0, 6, 120.0, 40.0, 48.0));
    for it in result.policies() {
        let sum = it.purchase() + it.ordering() + it.holding() + it.backlog() + it.lost_sales() + it.stock_change();
        assert_eq!((it.total(), it.avoidable(), it.fill_rate()), (sum, sum - 160.0, 1.0));
    }
}

#[test]
fn a_season_is_foreseen_by_us_and_not_by_a_moving_average() {
    let history = noisy(72, |month| if month % 12 < 3 { 120.0 } else { 20.0 });
    let instance = sole(history, |item| item.lost_sale_cost(12.0), SupplierSpec::new("Acme", 20.0).lead_time(2));
    let result = replay(&instance, &from(48)).unwrap();
    assert!(result.saving().unwrap() > 0.25, "{result:?}");
    assert!(result.policy(Policy::Hindsight).unwrap().total() < result.policy(Policy::Lotsize).unwrap().total());
    assert_eq!(result, replay(&instance, &from(48)).unwrap());

    let curve = result.policy(Policy::TopUp).unwrap().curve();
    assert!(
        curve.len() > 1 && curve.is_sorted_by(|a, b| a.fill_rate() < b.fill_rate() && a.avoidable() < b.avoidable())
    );
}

#[test]
fn a_service_level_is_reached_with_lost_sales_and_with_backlog() {
    for (level, may_wait, order_cost) in [(0.9, false, 0.0), (0.98, false, 300.0), (0.95, true, 0.0)] {
        let with_terms = |item: ItemSpec| if may_wait { item.backlog_cost(30.0) } else { item }.service_level(level);
        let instance = sole(noisy(260, |_| 50.0), with_terms, SupplierSpec::new("Acme", order_cost).lead_time(2));
        let result = replay(&instance, &from(40)).unwrap();
        let reached = result.policy(Policy::Lotsize).unwrap().fill_rate();
        assert!((reached - level).abs() < 0.025, "{reached} for {level}");
        assert!(result.policy(Policy::MinMax).unwrap().fill_rate() >= reached);
    }
}

#[test]
fn what_is_left_out_is_said() {
    let with_terms = |item: ItemSpec| item.initial_inventory(5.0);
    let supplier = SupplierSpec::new("Acme", [1.0, 2.0, 1.0, 2.0, 1.0, 2.0]);
    let result = replay(&sole(noisy(12, |_| 9.0), with_terms, supplier), &ReplaySettings::default()).unwrap();
    for words in ["repeat every 6 periods", "today's stock", "a shortage has no cost"] {
        assert!(result.assumptions().iter().any(|sentence| sentence.contains(words)), "{words}");
    }
}

#[test]
fn a_start_without_history_or_without_periods_is_refused() {
    let of_length = |length| sole(vec![4.0; length], |item| item, SupplierSpec::new("Acme", 1.0));
    assert!(matches!(replay(&of_length(3), &ReplaySettings::default()), Err(ReplayError::NoHistory)));
    for period in [2, 10] {
        let error = replay(&of_length(10), &from(period)).unwrap_err().to_string();
        assert_eq!(error, format!("a replay can start in periods 4 to 10 of the history, and not in {}", period + 1));
    }
}

#[test]
fn progress_is_reported_and_a_stop_is_heeded() {
    let instance = sole(noisy(12, |_| 9.0), |item| item.lost_sale_cost(9.0), SupplierSpec::new("Acme", 1.0));
    let steps_left = Arc::new(AtomicUsize::new(usize::MAX));
    let seen = Arc::clone(&steps_left);
    replay(&instance, &from(8).with_observer(move |done, of| seen.store(of - done, Ordering::Relaxed))).unwrap();
    assert_eq!(steps_left.load(Ordering::Relaxed), 0);
    let stopped = replay(&instance, &from(8).with_stop_flag(Arc::new(AtomicBool::new(true))));
    assert!(matches!(stopped, Err(ReplayError::Stopped)));
}

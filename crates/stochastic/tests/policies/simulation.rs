//! Follows a policy through drawn demands, with every order on its way and the checker's prices.

use std::collections::HashMap;
use std::f64::consts::TAU;

use lotsize_core::{Distribution, Instance, Item, Order};
use lotsize_stochastic::{Policy, expected_cost};

use crate::cases::{Dice, Till, case, close, due};
use crate::{acme, best, one_supplier, published_item};

fn draw(item: &Item, period: usize, dice: &mut Dice) -> i64 {
    let (mean, sd) = (item.demand()[period], item.demand_sd(period).unwrap_or(0.0));
    let poisson = |mean: f64, dice: &mut Dice| {
        let mut time = 0.0;
        std::iter::repeat_with(|| dice.share()).take_while(|share| (time -= share.ln(), time < mean).1).count() as i64
    };
    match item.distribution().unwrap() {
        Distribution::Normal => {
            let deviation = (-2.0 * dice.share().ln()).sqrt() * (TAU * dice.share()).cos();
            (mean + sd * deviation + 0.5).floor().max(0.0) as i64
        }
        _ if mean == 0.0 => 0,
        Distribution::Poisson => poisson(mean, dice),
        // A Poisson number of customers, each with a logarithmic demand (Kemp, 1981).
        _ => {
            let success = mean / (sd * sd);
            let customers = poisson(-mean * success / (1.0 - success) * success.ln(), dice);
            (0..customers).map(|_| 1 + (dice.share().ln() / (1.0 - success.powf(dice.share())).ln()) as i64).sum()
        }
    }
}

/// The mean cost of many runs, and its standard error.
fn simulate(instance: &Instance, policy: impl Fn(usize, i64) -> Vec<Order>, runs: u32) -> (f64, f64) {
    let (item, lead_time, periods) = (&instance.items()[0], instance.quotes()[0].lead_time(), instance.periods());
    let (till, mut dice, mut known) = (Till::new(instance), Dice::new(7), HashMap::new());
    let scheduled: Vec<i64> = (0..periods).map(|period| due(instance, period)).chain(vec![0; lead_time]).collect();
    let (mut sum, mut squares) = (0.0, 0.0);
    for _ in 0..runs {
        let (mut arrivals, mut stock, mut cost) = (scheduled.clone(), item.initial_inventory() as i64, till.firm_cost);
        for period in 0..periods {
            let position = stock + arrivals[period..=period + lead_time].iter().sum::<i64>();
            let &mut (price, units) = known.entry((period, position)).or_insert_with(|| {
                let lines = policy(period, position);
                (
                    till.price(&lines).expect("the lines keep to their terms"),
                    lines.iter().map(Order::quantity).sum::<f64>(),
                )
            });
            arrivals[period + lead_time] += units as i64;
            let (closing_cost, next) = close(item, period, stock + arrivals[period] - draw(item, period, &mut dice));
            (cost, stock) = (cost + price + closing_cost, next);
        }
        (sum, squares) = (sum + cost, squares + cost * cost);
    }
    let mean = sum / f64::from(runs);
    (mean, ((squares / f64::from(runs) - mean * mean).max(0.0) / f64::from(runs)).sqrt())
}

fn follow(policy: &Policy) -> impl Fn(usize, i64) -> Vec<Order> {
    |period, position| policy.rules()[period].lines_at(position)
}

#[test]
fn the_best_policy_costs_what_it_says_on_average() {
    let large = one_supplier(8, published_item(8, 50.0), acme(5000.0, 0.5).multiple(0, 12.0).lead_time(2));
    for (index, instance) in (0..40).map(|seed| case(seed, 8, seed as usize % 4)).chain([large]).enumerate() {
        let (cost, policy) = best(&instance);
        let (mean, error) = simulate(&instance, follow(&policy), 10_000);
        assert!((mean - cost).abs() <= 4.0 * error + 1e-4 * cost, "case {index}: {mean} ± {error}, and not {cost}");
        let priced = expected_cost(&instance, follow(&policy)).unwrap();
        assert!((priced - cost).abs() <= 1e-9 * cost.max(1.0), "case {index}: {priced}, and not {cost}");
    }
}

#[test]
fn the_evaluator_prices_a_poor_policy_too() {
    let instance = one_supplier(8, published_item(8, 1.0), acme(100.0, 2.0).price_break(0, 60.0, 1.5).lead_time(3));
    let policy = |period, position| {
        let is_due = period < 5 && position < 120;
        is_due.then(|| Order::new(period, 0, (170 - position) as f64)).into_iter().collect()
    };
    let (priced, (mean, error)) = (expected_cost(&instance, policy).unwrap(), simulate(&instance, policy, 40_000));
    assert!((mean - priced).abs() <= 4.0 * error && error < 0.002 * mean, "{mean} ± {error}, and not {priced}");
    assert!(priced > 1.01 * best(&instance).0);
}

#[test]
fn the_evaluator_refuses_a_line_that_breaks_a_term() {
    let supplier = acme(10.0, 1.0).min_quantity(0, 10.0).multiple(0, 5.0).capacity(0, 50.0).min_order_value(15.0);
    let instance = one_supplier(2, published_item(2, 1.0), supplier.lead_time(1));
    let faults = [
        (0, 5.0, "a minimum"),
        (0, 10.0, "order value"),
        (0, 17.0, "packs"),
        (0, 55.0, "capacity"),
        (0, 20.5, "units"),
        (1, 20.0, "arrive"),
    ];
    for (when, quantity, fault) in faults {
        let policy = |period, _| vec![Order::new(period, 0, if period == when { quantity } else { 0.0 })];
        let error = expected_cost(&instance, policy).unwrap_err().to_string();
        assert!(error.contains(fault), "{error}");
    }
}

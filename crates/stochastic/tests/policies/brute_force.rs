//! Tries every order in every state. The state is the stock and each order on its way, and the checker prices the lines.

use std::f64::consts::SQRT_2;

use lotsize_core::{Distribution, Instance, Item, Order};
use lotsize_stochastic::Rule;

use crate::best;
use crate::cases::{Till, case, close, due};

/// The most that is tried in one period. In the few cases that have a use for more, brute force is only a bound.
const MOST_UNITS: usize = 75;

/// The chance of each demand from 0 on, by the textbook formulas.
fn chances(item: &Item, period: usize) -> Vec<f64> {
    let (mean, sd) = (item.demand()[period], item.demand_sd(period).unwrap_or(0.0));
    let above = |units: f64| if units < 0.0 { 1.0 } else { 0.5 * libm::erfc((units - mean) / sd / SQRT_2) };
    let chance = |units: f64| match item.distribution().unwrap() {
        Distribution::Normal if sd == 0.0 => f64::from(units == (mean + 0.5).floor()),
        Distribution::Normal => above(units - 0.5) - above(units + 0.5),
        _ if mean == 0.0 => f64::from(units == 0.0),
        Distribution::Poisson => mean.powf(units) * (-mean).exp() / libm::tgamma(units + 1.0),
        _ => {
            let (success, size) = (mean / (sd * sd), mean * mean / (sd * sd - mean));
            let ways = libm::tgamma(units + size) / libm::tgamma(size) / libm::tgamma(units + 1.0);
            ways * success.powf(size) * (1.0 - success).powf(units)
        }
    };
    let mut chances: Vec<f64> = (0..60).map(f64::from).map(chance).collect();
    chances.truncate(chances.iter().rposition(|&chance| chance > 1e-16).unwrap() + 1);
    chances
}

/// The least cost of each total quantity, over all ways to split it among suppliers and packagings.
fn purchase_costs(instance: &Instance, till: &Till, period: usize) -> Vec<f64> {
    let mut costs = vec![f64::INFINITY; MOST_UNITS + 1];
    costs[0] = 0.0;
    for supplier in 0..instance.suppliers().len() {
        let line = |packaging, units: usize| Order::new(period, supplier, units as f64).in_packaging(packaging);
        let of_second = if instance.packagings(0, supplier).len() > 1 { MOST_UNITS } else { 0 };
        let possible =
            |packaging, most| (0..=most).filter(|&units| till.price(&[line(packaging, units)]).is_some()).collect();
        let (firsts, seconds, before): (Vec<_>, Vec<_>, _) =
            (possible(0, MOST_UNITS), possible(1, of_second), costs.clone());
        for &first in &firsts {
            for &second in seconds.iter().filter(|&second| first + second <= MOST_UNITS) {
                let cost = till.price(&[line(0, first), line(1, second)]).unwrap();
                for (total, others) in costs[first + second..].iter_mut().zip(&before) {
                    *total = total.min(cost + others);
                }
            }
        }
    }
    costs
}

struct Search<'a> {
    instance: &'a Instance,
    chances: Vec<Vec<f64>>,
    purchase_costs: Vec<Vec<f64>>,
    /// Before and after ordering, by period, order on its way and stock.
    known: [Vec<f64>; 2],
}

impl Search<'_> {
    const STOCKS: usize = 1000;

    fn slot(period: usize, stock: i64, on_its_way: usize) -> usize {
        (on_its_way * 8 + period) * Self::STOCKS + usize::try_from(stock + 400).unwrap()
    }

    fn before_ordering(&mut self, period: usize, stock: i64) -> f64 {
        if period == self.instance.periods() {
            return 0.0;
        }
        let slot = Self::slot(period, stock, 0);
        if self.known[0][slot].is_nan() {
            let (stock, is_prompt) = (stock + due(self.instance, period), self.instance.quotes()[0].lead_time() == 0);
            let with_order = |units: usize| match self.purchase_costs[period][units] {
                f64::INFINITY => f64::INFINITY,
                cost if is_prompt => cost + self.after_ordering(period, stock + units as i64, 0),
                cost => cost + self.after_ordering(period, stock, units),
            };
            self.known[0][slot] = (0..=MOST_UNITS).map(with_order).fold(f64::INFINITY, f64::min);
        }
        self.known[0][slot]
    }

    fn after_ordering(&mut self, period: usize, stock: i64, on_its_way: usize) -> f64 {
        let slot = Self::slot(period, stock, on_its_way);
        if self.known[1][slot].is_nan() {
            let demands = 0..self.chances[period].len();
            let with_demand = |demand: usize| {
                let (cost, next) = close(&self.instance.items()[0], period, stock - demand as i64);
                self.chances[period][demand] * (cost + self.before_ordering(period + 1, next + on_its_way as i64))
            };
            self.known[1][slot] = demands.map(with_demand).sum();
        }
        self.known[1][slot]
    }
}

/// For a lead time of 0 or 1.
fn least_expected_cost(instance: &Instance) -> f64 {
    let (item, till, periods) = (&instance.items()[0], Till::new(instance), 0..instance.periods());
    let slots = Search::slot(8, 0, MOST_UNITS * instance.quotes()[0].lead_time());
    let mut search = Search {
        instance,
        chances: periods.clone().map(|period| chances(item, period)).collect(),
        purchase_costs: periods.map(|period| purchase_costs(instance, &till, period)).collect(),
        known: [(); 2].map(|()| vec![f64::NAN; slots]),
    };
    till.firm_cost + search.before_ordering(0, item.initial_inventory() as i64)
}

#[test]
fn the_recursion_finds_the_least_expected_cost() {
    let (cases, mut matched) = (200 * crate::depth(), 0);
    for seed in 0..cases {
        let instance = if seed % 5 == 0 { case(seed, 3, 1) } else { case(seed, 1 + seed as usize % 6, 0) };
        let ((found, policy), expected) = (best(&instance), least_expected_cost(&instance));
        let is_large = |rule: &Rule| {
            let units = |position| rule.lines_at(position).iter().map(Order::quantity).sum::<f64>();
            rule.ranges().iter().any(|range| range.chance() > 0.0 && units(range.from()) > MOST_UNITS as f64)
        };
        let is_matched = (found - expected).abs() <= 1e-9 * expected.max(1.0);
        let is_beyond_reach = found < expected && policy.rules().iter().any(is_large);
        assert!(is_matched || is_beyond_reach, "seed {seed}: {found}, and not {expected}");
        matched += u64::from(is_matched);
    }
    assert!(matched * 100 >= cases * 95, "{matched} of {cases}");
}

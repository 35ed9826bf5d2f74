//! Annealing without terms, in which one move chooses a supplier's whole schedule of orders anew.
//!
//! With the other suppliers held, an order saves each later demand what it would otherwise pay more, until the
//! supplier's next order. The best schedule is then a longest path over the periods. Noise on the order costs heats it.
//!
//! Terms are ignored, and so is a lower price in an order before the latest. It only proposes which orders to place.

use lotsize_core::Term;
use lotsize_dp::lesser;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rayon::prelude::*;

use crate::pace::Pace;
use crate::problem::Problem;
use crate::product::Product;

/// An order is followed for at least this many periods, and further where the slots times that stay below the next.
const LEAST_REACH: usize = 64;
const MOST_STEPS: usize = 4_000_000;
/// About the seconds that a step takes for each slot.
const SLOT_WORK: f64 = 3e-8;
/// As many sources as a catalogue's products have.
const FEW_RIVALS: usize = 3;

/// A unit's *key* is its price less the holding cost up to its arrival, so the lowest key lands it most cheaply.
pub struct Scheduler<'a> {
    problem: &'a Problem<'a>,
    /// By product, then period: the holding cost from the start.
    carry: Vec<Vec<f64>>,
    /// For each product, a key so high that any of its demands is worth an order of its own.
    unserved: Vec<f64>,
    reach: usize,
}

/// Which orders are placed, and buffers for choosing them.
struct Run {
    /// By supplier, the periods of its orders.
    orders: Vec<Vec<usize>>,
    /// The suppliers that have any, but for the one whose turn it is.
    rivals: Vec<usize>,
    /// By period of ordering, then by how many periods later: what the demand saves.
    savings: Vec<f64>,
    /// By period of ordering, how many of those may be above 0.
    lengths: Vec<usize>,
    rival_keys: Vec<f64>,
}

impl<'a> Scheduler<'a> {
    pub fn new(problem: &'a Problem<'a>) -> Self {
        let running_total = |total: &mut f64, cost: &f64| Some(std::mem::replace(total, *total + cost));
        let carry_of = |product: &Product| product.item.holding_cost().iter().scan(0.0, running_total).collect();
        let carry: Vec<Vec<f64>> = problem.products.par_iter().map(carry_of).collect();
        let unserved = problem.products.par_iter().zip(&carry).map(|(it, carry)| unserved_key(problem, it, carry));
        let reach = (MOST_STEPS / problem.slots().max(1)).max(LEAST_REACH).min(problem.periods);
        let reach = reach.min((8 * MOST_STEPS / problem.periods).max(1));
        Self { problem, unserved: unserved.collect(), carry, reach }
    }

    /// Takes each supplier in turn at each step, with noise of at first `heat` times its order costs.
    pub fn anneal(&self, open: &mut [bool], pace: Pace, heat: f64, seed: u64) {
        let (periods, rng) = (self.problem.periods, &mut ChaCha8Rng::seed_from_u64(seed));
        let mut run = Run {
            orders: open.chunks(periods).map(|row| (0..periods).filter(|&placed| row[placed]).collect()).collect(),
            rivals: Vec::new(),
            savings: vec![0.0; periods * self.reach],
            lengths: vec![0; periods],
            rival_keys: vec![0.0; periods],
        };
        // The last tenth only descends, as do two more steps.
        let heats = pace.progress().map(|progress| heat * (1.0 - progress / 0.9).max(0.0));
        let is_late = pace.timer();
        for heat in heats.chain([0.0; 2]) {
            pace.record.spend(SLOT_WORK * self.problem.slots() as f64);
            for supplier in 0..run.orders.len() {
                if !self.add_up_savings(supplier, &mut run, &is_late) {
                    break;
                }
                let noise = |cost: &f64| cost * (1.0 + heat * (rng.random::<f64>() + rng.random::<f64>() - 1.0));
                let costs: Vec<f64> =
                    self.problem.order_cost[self.problem.cells_of(supplier)].iter().map(noise).collect();
                run.orders[supplier] = self.best_schedule(&costs, &run);
            }
        }
        for (row, orders) in open.chunks_mut(periods).zip(run.orders) {
            row.fill(false);
            orders.into_iter().for_each(|placed| row[placed] = true);
        }
    }

    /// Returns false if it was stopped.
    fn add_up_savings(&self, supplier: usize, run: &mut Run, should_stop: &dyn Fn() -> bool) -> bool {
        const SLOTS_BETWEEN_CLOCK_CHECKS: usize = 4096;
        let (problem, periods) = (self.problem, self.problem.periods);
        for (savings, length) in run.savings.chunks_mut(self.reach).zip(&mut run.lengths) {
            savings[..std::mem::take(length)].fill(0.0);
        }
        run.rivals.clear();
        run.rivals.extend((0..run.orders.len()).filter(|&rival| rival != supplier && !run.orders[rival].is_empty()));
        for quotes in problem.ranges[supplier].chunks(SLOTS_BETWEEN_CLOCK_CHECKS.div_ceil(periods)) {
            if should_stop() {
                return false;
            }
            quotes.iter().for_each(|&quote| self.fetch_rows_of(quote));
            for &quote in quotes {
                self.find_rival_keys(quote, run);
                self.add_savings_of(quote, run);
            }
        }
        true
    }

    /// A catalogue outgrows the cache. Reads that nothing waits for overlap, so the work then finds its rows at hand.
    fn fetch_rows_of(&self, quote: usize) {
        const CACHE_LINE: usize = 8;
        let item = self.problem.quote(quote).item();
        let product = &self.problem.products[item];
        let rivals = product.quotes.clone().take(FEW_RIVALS).map(|rival| self.problem.lowest_prices(rival));
        for row in rivals.chain([&self.carry[item][..], product.item.net_demand()]) {
            row.iter().step_by(CACHE_LINE).for_each(|&value| _ = std::hint::black_box(value));
        }
    }

    /// For each period, the lowest key that the other suppliers' orders have brought by then.
    fn find_rival_keys(&self, own: usize, run: &mut Run) {
        let (problem, item) = (self.problem, self.problem.quote(own).item());
        run.rival_keys.fill(self.unserved[item]);
        if let Some(cost) = problem.products[item].lost_sale_cost {
            run.rival_keys.iter_mut().zip(&self.carry[item]).for_each(|(key, carry)| *key = lesser(*key, cost - carry));
        }
        let quotes = problem.products[item].quotes.clone();
        let mut enter = |index: usize| {
            let (quote, prices) = (problem.quote(index), problem.lowest_prices(index));
            for &placed in run.orders[quote.supplier()].iter().filter(|&&placed| prices[placed].is_finite()) {
                let arrival = placed + quote.lead_time();
                run.rival_keys[arrival] = lesser(run.rival_keys[arrival], prices[placed] - self.carry[item][arrival]);
            }
        };
        if quotes.len() == run.orders.len() && !problem.instance.uses(Term::Packagings) {
            // Every supplier has a quote, and few of them may have an order.
            run.rivals.iter().for_each(|rival| enter(quotes.start + rival));
        } else {
            quotes.filter(|&index| index != own).for_each(enter);
        }
        let mut lowest = f64::INFINITY;
        for key in &mut run.rival_keys {
            lowest = lesser(lowest, *key);
            *key = lowest;
        }
    }

    fn add_savings_of(&self, index: usize, run: &mut Run) {
        let (problem, quote) = (self.problem, self.problem.quote(index));
        let (demand, carry) = (problem.products[quote.item()].item.net_demand(), &self.carry[quote.item()]);
        // The first period in which a rival is as cheap. It moves little from one order to the next.
        let mut beaten = 0;
        for ((placed, price), arrival) in
            problem.lowest_prices(index).iter().enumerate().zip(quote.lead_time()..problem.periods)
        {
            let key = price - carry[arrival];
            if run.rival_keys[arrival] <= key {
                continue;
            }
            let last = problem.periods.min(arrival + self.reach);
            beaten = beaten.clamp(arrival, last);
            while beaten < last && run.rival_keys[beaten] > key {
                beaten += 1;
            }
            while run.rival_keys[beaten - 1] <= key {
                beaten -= 1;
            }
            let later = run.rival_keys[arrival..beaten].iter().zip(&demand[arrival..beaten]);
            let savings = &mut run.savings[placed * self.reach..];
            savings.iter_mut().zip(later).for_each(|(saving, (rival, demand))| *saving += demand * (rival - key));
            run.lengths[placed] = run.lengths[placed].max(beaten - arrival);
        }
    }

    fn best_schedule(&self, order_costs: &[f64], run: &Run) -> Vec<usize> {
        let periods = self.problem.periods;
        // The most that can be gained from each period on, and if that takes an order then, where its savings end.
        let (mut gains, mut ends) = (vec![0.0; periods + 1], vec![None; periods]);
        for placed in (0..periods).rev() {
            let (mut best, mut saved) = (gains[placed + 1], -order_costs[placed]);
            for (saving, end) in run.savings[placed * self.reach..][..run.lengths[placed]].iter().zip(placed + 1..) {
                saved += saving;
                if saved + gains[end] > best {
                    (best, ends[placed]) = (saved + gains[end], Some(end));
                }
            }
            gains[placed] = best;
        }
        let next_order = |from: usize| (from..periods).find(|&placed| ends[placed].is_some());
        std::iter::successors(next_order(0), |&placed| next_order(ends[placed]?)).collect()
    }
}

fn unserved_key(problem: &Problem, product: &Product, carry: &[f64]) -> f64 {
    let demand = product.item.net_demand();
    let first = demand.iter().position(|&demand| demand > 0.0).unwrap_or(0);
    let least = demand.iter().copied().filter(|&demand| demand > 0.0).fold(f64::INFINITY, f64::min);
    let keys = product.quotes.clone().flat_map(|index| {
        let (quote, prices) = (problem.quote(index), problem.lowest_prices(index));
        let order_costs = &problem.order_cost[problem.cells_of(quote.supplier())];
        let slots = prices.iter().zip(order_costs).zip(quote.lead_time()..=first);
        slots.map(move |((price, order_cost), arrival)| 2.0 * (price + order_cost / least) + 1.0 - carry[arrival])
    });
    Some(keys.fold(f64::INFINITY, f64::min)).filter(|key| key.is_finite()).unwrap_or(0.0)
}

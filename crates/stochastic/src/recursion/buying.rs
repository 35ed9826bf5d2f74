//! The minimum over what to order, for every position of one period at once. The lines are taken one after another.

use crate::market::{Line, Market, WholeOffer};
use crate::policy::Purchase;
use crate::refusal::{Refusal, Watch};

/// Costs within this share of each other tie. Of orders that tie, none is taken before any, and less before more.
const TIE: f64 = 1e-13;
/// The errors of the arithmetic may bring a bound this share of a cost below it.
pub const SLACK: f64 = 1e-12;

/// A line that the cost of every level above the highest stays on or above. It starts from the cost of the highest.
#[derive(Clone, Copy)]
pub struct Beyond {
    /// No price is below its negative.
    pub slope: f64,
    /// The error of a cost, beside [`SLACK`].
    pub noise: f64,
}

/// The cheapest order at each position, counted from the lowest.
pub struct Buying<'a> {
    market: &'a Market,
    /// What the order and the level that it reaches cost together.
    pub costs: Vec<f64>,
    /// For each line in turn, its quantity at each position that the later lines leave.
    quantities: Vec<Vec<u32>>,
    /// For each seller with a shared cost, the positions at which paying it is worth while.
    is_used: Vec<Vec<bool>>,
    /// Whether an order that reaches past the highest level might have been cheaper.
    pub may_miss_an_order: bool,
}

impl<'a> Buying<'a> {
    pub fn new(market: &'a Market, costs: Vec<f64>, beyond: Option<Beyond>, watch: &Watch) -> Result<Self, Refusal> {
        let mut buying = Self { market, costs, quantities: Vec::new(), is_used: Vec::new(), may_miss_an_order: false };
        for seller in &market.sellers {
            let without = if seller.shared_cost > 0.0 { buying.costs.clone() } else { Vec::new() };
            for line in &seller.lines {
                watch.check()?;
                buying.add(line, beyond);
            }
            let pay_or_not = |(cost, without): (&mut f64, f64)| {
                let is_used = is_less(*cost + seller.shared_cost, without);
                *cost = if is_used { *cost + seller.shared_cost } else { without };
                is_used
            };
            buying.is_used.push(buying.costs.iter_mut().zip(without).map(pay_or_not).collect());
        }
        Ok(buying)
    }

    fn add(&mut self, line: &Line, beyond: Option<Beyond>) {
        let (before, mut quantities) = (self.costs.clone(), vec![0; self.costs.len()]);
        for offer in line.offers.iter().filter(|offer| offer.least < before.len() as i64) {
            for_each_best_level(&before, offer, |position, level| {
                let cost = offer.cost((level - position) as i64) + before[level];
                if is_less(cost, self.costs[position]) {
                    (self.costs[position], quantities[position]) = (cost, (level - position) as u32);
                }
            });
        }
        if let Some(beyond) = beyond {
            self.may_miss_an_order |= line.offers.iter().any(|offer| may_pay_beyond(&self.costs, offer, beyond));
        }
        self.quantities.push(quantities);
    }

    /// Fills in the lines to order at a position, by supplier, and returns the level that they reach.
    pub fn order_at(&self, mut position: usize, order: &mut Vec<Purchase>) -> usize {
        order.clear();
        let mut quantities = self.quantities.iter().rev();
        for (seller, is_used) in self.market.sellers.iter().zip(&self.is_used).rev() {
            let is_used = is_used.get(position).is_none_or(|&is_used| is_used);
            for (line, quantities) in seller.lines.iter().rev().zip(&mut quantities) {
                let quantity = quantities[position];
                if is_used && quantity > 0 {
                    let (supplier, packaging, step) = (seller.supplier, line.packaging, line.offers[0].step);
                    order.push(Purchase { supplier, packaging, step, quantity: quantity.into() });
                    position += quantity as usize;
                }
            }
        }
        order.reverse();
        position
    }
}

#[inline]
fn is_less(cost: f64, other: f64) -> bool {
    cost < other - TIE * other.abs()
}

/// Visits each position from which the offer reaches some level, with the level that is cheapest, goods included.
#[inline]
fn for_each_best_level(costs: &[f64], offer: &WholeOffer, mut visit: impl FnMut(usize, usize)) {
    let (least, step) = (offer.least as usize, offer.step as usize);
    let with_goods = |level: usize| costs[level] + offer.price * level as f64;
    // Levels that may yet be best, from the cheapest and highest to the dearest and lowest.
    let mut queue: Vec<(usize, f64)> = Vec::new();
    for highest in (least..costs.len()).rev().take(step) {
        let levels = (least..highest + 1).rev().step_by(step);
        if offer.most >= costs.len() as i64 {
            let (mut best, mut lowest) = (highest, f64::INFINITY);
            for level in levels {
                let cost = with_goods(level);
                if !is_less(lowest, cost) {
                    (best, lowest) = (level, lowest.min(cost));
                }
                visit(level - least, best);
            }
            continue;
        }
        let mut head = 0;
        queue.clear();
        for level in levels {
            let (position, mut cost) = (level - least, with_goods(level));
            while let Some(&(_, last)) = queue[head..].last().filter(|&&(_, last)| !is_less(last, cost)) {
                cost = cost.min(last);
                queue.pop();
            }
            queue.push((level, cost));
            if queue[head].0 > position + offer.most as usize {
                head += 1;
            }
            visit(position, queue[head].0);
        }
    }
}

/// More units never make up for their price up there, so the least quantity that gets there is the one to test.
fn may_pay_beyond(costs: &[f64], offer: &WholeOffer, beyond: Beyond) -> bool {
    let highest = costs.len() as i64 - 1;
    let pays = |distance: i64| {
        let (quantity, cost) = (offer.least.max(distance + 1), costs[(highest - distance) as usize]);
        let bound = offer.cost(quantity) + costs[highest as usize] + beyond.slope * (quantity - distance) as f64;
        bound < cost - SLACK * cost.abs() - beyond.noise
    };
    (0..offer.most.min(highest + 1)).fold(false, |any, distance| any | pays(distance))
}

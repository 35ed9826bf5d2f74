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

/// One line's quantity, at each position that the lines after it leave.
struct Choice {
    line: Purchase,
    quantities: Vec<u32>,
    /// On the last of several lines that share an order cost: their number, and where that cost is not worth paying.
    shared: Option<(usize, Vec<bool>)>,
}

/// The cheapest order at each position. Positions and levels are counted from the lowest.
pub struct Buying {
    /// What the order and the level that it reaches cost together.
    pub costs: Vec<f64>,
    /// That level.
    pub levels: Vec<u32>,
    choices: Vec<Choice>,
    /// Whether an order that reaches past the highest level might have been cheaper.
    pub may_miss_an_order: bool,
}

impl Buying {
    pub fn new(market: &Market, costs: Vec<f64>, beyond: Option<Beyond>, watch: &Watch) -> Result<Self, Refusal> {
        let levels = (0..costs.len() as u32).collect();
        let mut buying = Self { costs, levels, choices: Vec::new(), may_miss_an_order: false };
        for seller in &market.sellers {
            let without = (seller.shared_cost > 0.0).then(|| (buying.costs.clone(), buying.levels.clone()));
            for line in &seller.lines {
                watch.check()?;
                buying.add(seller.supplier, line);
                let may_pay = |beyond| line.offers.iter().any(|offer| may_pay_beyond(&buying.costs, offer, beyond));
                buying.may_miss_an_order |= beyond.is_some_and(may_pay);
            }
            if let Some((costs, levels)) = without {
                buying.charge(seller.shared_cost, seller.lines.len(), &costs, &levels);
            }
        }
        Ok(buying)
    }

    fn add(&mut self, supplier: usize, line: &Line) {
        let (before, mut quantities) = (self.costs.clone(), vec![0; self.costs.len()]);
        for offer in line.offers.iter().filter(|offer| offer.least < before.len() as i64) {
            let best = best_levels(&before, offer);
            let positions = (0..).zip(self.costs.iter_mut().zip(&mut quantities));
            for ((position, (cost, quantity)), &level) in positions.zip(&best[offer.least as usize..]) {
                let with_offer = offer.cost((level - position).into()) + before[level as usize];
                if is_less(with_offer, *cost) {
                    (*cost, *quantity) = (with_offer, level - position);
                }
            }
        }
        for (position, &quantity) in quantities.iter().enumerate() {
            self.levels[position] = self.levels[position + quantity as usize];
        }
        let line = Purchase { supplier, packaging: line.packaging, step: line.offers[0].step, quantity: 0 };
        self.choices.push(Choice { line, quantities, shared: None });
    }

    /// Adds an order cost to the last few lines, or goes back to the costs and levels without them.
    fn charge(&mut self, order_cost: f64, lines: usize, costs: &[f64], levels: &[u32]) {
        let is_passed_over = |position: usize| {
            self.costs[position] += order_cost;
            let is_passed_over = !is_less(self.costs[position], costs[position]);
            if is_passed_over {
                (self.costs[position], self.levels[position]) = (costs[position], levels[position]);
            }
            is_passed_over
        };
        let shared = Some((lines, (0..costs.len()).map(is_passed_over).collect()));
        self.choices.last_mut().expect("a seller has a line").shared = shared;
    }

    /// Fills in the lines to order at a position, from the last supplier to the first.
    #[inline]
    pub fn order_at(&self, mut position: usize, order: &mut Vec<Purchase>) {
        order.clear();
        let (level, mut left) = (self.levels[position] as usize, self.choices.len());
        while position < level {
            let choice = &self.choices[left - 1];
            if let Some((lines, _)) = choice.shared.as_ref().filter(|(_, is_passed_over)| is_passed_over[position]) {
                left -= lines;
                continue;
            }
            let quantity = choice.quantities[position];
            if quantity > 0 {
                order.push(Purchase { quantity: quantity.into(), ..choice.line });
            }
            (position, left) = (position + quantity as usize, left - 1);
        }
    }
}

#[inline]
fn is_less(cost: f64, other: f64) -> bool {
    cost < other - TIE * other.abs()
}

/// For each level that the offer's least quantity reaches: the cheapest that any of its quantities does, goods included.
fn best_levels(costs: &[f64], offer: &WholeOffer) -> Vec<u32> {
    let (count, step, span) = (costs.len(), offer.step as usize, (offer.most - offer.least) as usize);
    let with_goods = |level: usize| costs[level] + offer.price * f64::from(level as u32);
    let mut best = vec![0; count];
    // Levels that may yet be best, from the cheapest and highest to the dearest and lowest.
    let mut queue: Vec<(usize, f64)> = Vec::new();
    for highest in count.saturating_sub(step)..count {
        let levels = (0..highest / step + 1).map(|steps| highest - steps * step);
        if span >= count {
            let (mut cheapest, mut least) = (highest, f64::INFINITY);
            for level in levels {
                let cost = with_goods(level);
                if !is_less(least, cost) {
                    cheapest = level;
                }
                (least, best[level]) = (if cost < least { cost } else { least }, cheapest as u32);
            }
            continue;
        }
        let mut head = 0;
        queue.clear();
        for level in levels {
            let cost = with_goods(level);
            while queue.len() > head && !is_less(queue[queue.len() - 1].1, cost) {
                queue.pop();
            }
            queue.push((level, cost));
            head += usize::from(queue[head].0 > level + span);
            best[level] = queue[head].0 as u32;
        }
    }
    best
}

/// More units never make up for their price up there, so the least quantity that gets there is the one to test.
fn may_pay_beyond(costs: &[f64], offer: &WholeOffer, beyond: Beyond) -> bool {
    let (least, at_highest) = (offer.least as f64, costs[costs.len() - 1] + offer.fixed + beyond.noise);
    let pays = |(distance, cost): (i32, &f64)| {
        let quantity = if least > f64::from(distance) { least } else { f64::from(distance + 1) };
        at_highest + offer.price * quantity + beyond.slope * (quantity - f64::from(distance))
            < cost - SLACK * cost.abs()
    };
    (0..).zip(costs.iter().rev().take(offer.most as usize)).map(pays).fold(false, |any, pays| any | pays)
}

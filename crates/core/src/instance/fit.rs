//! Moves the divisible lines of a plan by rounding errors, so that it meets the thresholds as they were stated.

use std::collections::HashMap;

use super::{Instance, Quote};
use crate::{Plan, Sum, Term, check};

/// A shortage or a line below this share of an item's whole need is taken for a rounding error.
const NEGLIGIBLE: f64 = 1e-7;

impl Instance {
    /// The same lines, with those that are divisible moved by rounding errors to the demands, values and limits that they
    /// nearly meet. The plan comes back as it is if that does not give a valid one of much the same cost.
    pub fn fit_quantities(&self, plan: Plan) -> Plan {
        let before = check(self, &plan);
        let cost = before.objective();
        let is_as_good = |fitted: &Plan| {
            let after = check(self, fitted);
            after.is_feasible() && (!before.is_feasible() || after.objective() <= cost + self.rounding_cost(cost))
        };
        let fitted = |care| Some(Fitting::new(self, &plan)?.run(care)).filter(is_as_good);
        [Care::Little, Care::ForLimits, Care::ForLines].into_iter().find_map(fitted).unwrap_or(plan)
    }
}

/// What an attempt leaves alone. Each leaves more than the one before.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Care {
    /// An item takes what its demand needs of a limit, and others are to give that back.
    Little,
    /// No limit is passed by more than it already is. Where two limits bind, no other item may be able to give way.
    ForLimits,
    /// Nor is a negligible line dropped.
    ForLines,
}

/// A line, and the quantities at which it keeps its price.
struct Delivery<'a> {
    quote: &'a Quote,
    placed: usize,
    quantity: f64,
    least: f64,
    most: f64,
}

impl Delivery<'_> {
    fn arrival(&self) -> usize {
        self.placed + self.quote.lead_time()
    }

    fn goods(&self, quantity: f64) -> f64 {
        self.quote.goods_cost(self.placed, quantity).unwrap_or(0.0)
    }
}

/// What an order holds.
#[derive(Clone, Copy, Default)]
struct Totals {
    units: f64,
    goods: f64,
}

struct Fitting<'a> {
    instance: &'a Instance,
    /// By item, in order of arrival.
    deliveries: Vec<Vec<Delivery<'a>>>,
    /// By supplier and period placed.
    orders: HashMap<(usize, usize), Totals>,
    /// By period.
    used_space: Vec<f64>,
}

impl<'a> Fitting<'a> {
    /// `None` if a line is on no offer.
    fn new(instance: &'a Instance, plan: &Plan) -> Option<Self> {
        let deliveries = instance.items.iter().map(|_| Vec::new()).collect();
        let mut fitting =
            Self { instance, deliveries, orders: HashMap::new(), used_space: vec![0.0; instance.periods] };
        let mut offers = Vec::new();
        for order in plan.orders() {
            let (quote, placed, quantity) = (instance.quote_of(order)?, order.period(), order.quantity());
            offers.clear();
            instance.offers(quote, placed, &mut offers);
            let distance = |least: f64, most: f64| (quantity - quantity.clamp(least, most)).abs();
            let ranges = offers.iter().rev().map(|offer| (offer.least, offer.most));
            let range =
                ranges.min_by(|first, second| distance(first.0, first.1).total_cmp(&distance(second.0, second.1)));
            // An item whose demand may be lost has no need to meet, and a line that is as it was must stay so.
            let is_settled = quote.multiple().is_some()
                || instance.items[order.item()].lost_sale_cost().is_some()
                || instance.change_cost_of(order) < 0.0;
            let (least, most) = if is_settled { (quantity, quantity) } else { range? };
            let delivery = Delivery { quote, placed, quantity, least, most };
            fitting.count(&delivery, 1.0);
            fitting.deliveries[order.item()].push(delivery);
        }
        for item in 0..instance.items.len() {
            fitting.deliveries[item].sort_by_key(Delivery::arrival);
            fitting.store(item, 1.0);
        }
        Some(fitting)
    }

    fn run(mut self, care: Care) -> Plan {
        // In the second pass, items give back the space and capacity that others have taken for their demand.
        for _ in 0..2 {
            for item in 0..self.deliveries.len() {
                if self.deliveries[item].iter().any(|line| line.least < line.most) {
                    self.store(item, -1.0);
                    self.fit_item(item, care);
                    self.store(item, 1.0);
                }
            }
        }
        let lines = self.deliveries.iter().flatten().filter(|line| line.quantity > 0.0);
        Plan::new(lines.map(|line| line.quote.order_arriving(line.arrival(), line.quantity)).collect())
    }

    fn count(&mut self, line: &Delivery, sign: f64) {
        let totals = self.orders.entry((line.quote.supplier(), line.placed)).or_default();
        totals.units += sign * line.quantity;
        totals.goods += sign * line.goods(line.quantity);
    }

    fn store(&mut self, item: usize, sign: f64) {
        if self.instance.uses(Term::Storage) {
            for (period, Balance { bought, needed, stock }) in self.balances(item).into_iter().enumerate() {
                self.used_space[period] += sign * self.instance.items[item].space * (stock + bought - needed).max(0.0);
            }
        }
    }

    fn balances(&self, item: usize) -> Vec<Balance> {
        let (mut lines, mut bought, mut needed) = (self.deliveries[item].iter().peekable(), 0.0, Sum::default());
        let balance = |(period, (need, stock))| {
            while let Some(line) = lines.next_if(|line| line.arrival() == period) {
                bought += line.quantity;
            }
            needed.add(need);
            Balance { bought, needed: needed.value(), stock }
        };
        self.instance.items[item].requirements().enumerate().map(balance).collect()
    }

    /// The quantities of a line at which its order keeps to its total capacity, and reaches the values that it nearly does.
    fn range_in_order(&self, line: &Delivery) -> (f64, f64) {
        let supplier = &self.instance.suppliers[line.quote.supplier()];
        let totals = self.orders[&(line.quote.supplier(), line.placed)];
        let room = supplier.total_capacity(line.placed).map_or(f64::INFINITY, |capacity| capacity - totals.units);
        let price = (line.goods(line.quantity) - line.goods(line.least)) / (line.quantity - line.least);
        let price = if price > 0.0 { price } else { line.goods(line.quantity) / line.quantity };
        let values = supplier.free_from(line.placed).into_iter().chain([supplier.min_order_value(line.placed)]);
        let values = values.filter(|&value| value > 0.0 && price > 0.0 && totals.goods >= value * (1.0 - NEGLIGIBLE));
        let least = values.map(|value| line.quantity + (value - totals.goods) / price).fold(line.least, f64::max);
        (least.min(line.most), (line.quantity + room).clamp(line.least, line.most))
    }

    /// Keeps each line as near to its quantity as the others allow.
    fn fit_item(&mut self, item: usize, care: Care) {
        let (instance, balances) = (self.instance, self.balances(item));
        let (space, negligible) = (instance.items[item].space, NEGLIGIBLE * balances[instance.periods - 1].needed);
        let mut lines = std::mem::take(&mut self.deliveries[item]);
        let range = |line: &Delivery| match self.range_in_order(line) {
            (0.0, _) if care < Care::ForLines && line.quantity <= negligible => (0.0, 0.0),
            (least, most) if care > Care::Little => (least.min(line.quantity), most.max(least.min(line.quantity))),
            (least, most) => (least, most.max(least)),
        };
        let ranges: Vec<(f64, f64)> = lines.iter().map(range).collect();

        // For each line, what must have been bought with it before the next, what for all later ones, and what may.
        let (mut limits, mut end) = (vec![(0.0, 0.0, 0.0); lines.len()], instance.periods);
        let (mut least, mut most) = (0.0_f64, f64::INFINITY);
        for (index, line) in lines.iter().enumerate().rev() {
            let mut due = 0.0_f64;
            for (period, Balance { bought, needed, stock }) in (line.arrival()..).zip(&balances[line.arrival()..end]) {
                due = due.max(if needed - bought <= negligible { *needed } else { 0.0 });
                if let Some(storage) = instance.storage(period).filter(|_| space > 0.0) {
                    most = most.min(needed - stock + ((storage - self.used_space[period]) / space).max(0.0));
                }
            }
            limits[index] = (due, least.max(due), most);
            (least, most, end) = (least.max(due) - ranges[index].1, most - ranges[index].0, line.arrival());
        }

        let (mut bought, mut bought_before) = (Sum::default(), 0.0);
        for ((line, (due, least, most)), range) in lines.iter_mut().zip(limits).zip(ranges) {
            let (least, room) = (least - bought.value(), most - bought.value());
            let wanted = if least > 0.0 && line.quantity - least <= negligible {
                least
            } else {
                line.quantity.min(room).max(least)
            };
            let wanted = wanted.clamp(range.0, range.1);
            let mut wanted = if range.1 > 0.0 { wanted.max(due - bought.value()) } else { 0.0 };
            bought_before += line.quantity;
            if care > Care::Little {
                wanted = wanted.min(most.max(bought_before) - bought.value()).min(range.1.max(line.quantity));
            }
            // Differences of running totals are less exact than the quantity itself.
            if wanted == 0.0 || (wanted - line.quantity).abs() > 4.0 * f64::EPSILON * (bought.value() + wanted) {
                self.count(line, -1.0);
                line.quantity = wanted.clamp(line.least, line.most);
                self.count(line, 1.0);
            }
            bought.add(line.quantity);
        }
        self.deliveries[item] = lines;
    }
}

/// An item at the end of a period.
struct Balance {
    /// So far.
    bought: f64,
    needed: f64,
    /// What every plan has.
    stock: f64,
}

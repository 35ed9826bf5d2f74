//! Buys, need by need, what a plan lacks. From no plan, that gives the cost that scales money and rules placeholders out.
//! From a library's plan, it makes good what slipped through a tolerance. It does not look at storage.

use std::collections::HashMap;

use lotsize_core::{FLOAT_ERROR, Instance, Ledger, Offer, Order, Plan, Quote};

/// Once some line will do, no more periods than this are searched for a cheaper one.
const LOOK_BACK: usize = 32;

/// The plan and what it lacks, as far as that can be bought; `None` if time ran out. Demand waits where it may, unless
/// the plan is empty.
pub fn top_up(instance: &Instance, plan: &Plan, should_stop: &dyn Fn() -> bool) -> Option<Plan> {
    let mut purchases = Purchases { instance, lines: Vec::new(), orders: HashMap::new(), offers: Vec::new() };
    let mut given = vec![Vec::new(); instance.items().len()];
    for line in plan.orders() {
        let quote = instance.quote_of(line)?;
        purchases.count(quote, line.period(), 0.0, line.quantity());
        given[line.item()].push((quote, line));
    }
    let mut orders: Vec<Order> = Vec::new();
    for (index, (item, given)) in instance.items().iter().zip(given).enumerate() {
        purchases.lines = vec![Vec::new(); instance.periods()];
        for (quote, line) in given {
            purchases.lines[line.period() + quote.lead_time()].push((quote, line.quantity()));
        }
        let mut ledger = Ledger::new(0.0);
        for (period, (due, _)) in item.latest_purchases().enumerate() {
            let need = if plan.orders().is_empty() { item.net_demand()[period] } else { due };
            let mut stock =
                ledger.close_period(purchases.lines[period].iter().map(|(_, quantity)| quantity).sum(), need);
            while stock < 0.0 {
                if should_stop() {
                    return None;
                }
                let Some(added) = purchases.buy(index, period, -stock) else { break };
                stock = ledger.close_period(added, 0.0);
            }
        }
        for (arrival, lines) in purchases.lines.iter().enumerate() {
            orders.extend(lines.iter().map(|(quote, quantity)| quote.order_arriving(arrival, *quantity)));
        }
    }
    Some(Plan::new(orders))
}

struct Purchases<'a> {
    instance: &'a Instance,
    /// The lines of the item at hand, by arrival.
    lines: Vec<Vec<(&'a Quote, f64)>>,
    /// The goods and the units of each order.
    orders: HashMap<(usize, usize), (f64, f64)>,
    offers: Vec<Offer>,
}

impl<'a> Purchases<'a> {
    /// Enlarges the line that is cheapest for each unit that it makes good by `period`, and gives the units added.
    fn buy(&mut self, index: usize, period: usize, missing: f64) -> Option<f64> {
        let (instance, mut carried) = (self.instance, 0.0);
        let mut best: Option<(f64, &'a Quote, usize, f64, f64)> = None;
        for arrival in (0..=period).rev() {
            carried += if arrival < period { instance.items()[index].holding_cost()[arrival] } else { 0.0 };
            if best.is_some_and(|(rate, ..)| carried >= rate || period - arrival > LOOK_BACK) {
                break;
            }
            for quote in instance.quotes_for(index).iter().filter(|quote| quote.lead_time() <= arrival) {
                let held = self.line(quote, arrival).map_or(0.0, |quantity| *quantity);
                for (quantity, cost) in self.enlargements(quote, arrival - quote.lead_time(), held, missing) {
                    let rate = (cost + carried * (quantity - held)) / missing.min(quantity - held);
                    if best.is_none_or(|(lowest, ..)| rate < lowest) {
                        best = Some((rate, quote, arrival, held, quantity));
                    }
                }
            }
        }
        let (_, quote, arrival, held, quantity) = best?;
        self.count(quote, arrival - quote.lead_time(), held, quantity);
        match self.line(quote, arrival) {
            Some(line) => *line = quantity,
            None => self.lines[arrival].push((quote, quantity)),
        }
        Some(quantity - held)
    }

    /// For each offer, the quantity that best makes good what is missing, and what that adds to the bill.
    fn enlargements(
        &mut self,
        quote: &Quote,
        placed: usize,
        held: f64,
        missing: f64,
    ) -> impl Iterator<Item = (f64, f64)> {
        let (instance, supplier) = (self.instance, &self.instance.suppliers()[quote.supplier()]);
        self.offers.clear();
        instance.offers(quote, placed, &mut self.offers);
        let (goods, units) = self.orders.get(&(quote.supplier(), placed)).copied().unwrap_or_default();
        let held_goods = quote.goods_cost(placed, held).unwrap_or(0.0);
        let paid = if held > 0.0 { held_goods + quote.line_cost(placed) } else { 0.0 };
        let order_cost = instance.order_cost(quote.supplier(), placed).filter(|_| units == 0.0).unwrap_or(0.0);
        let room = supplier.total_capacity(placed).map_or(f64::INFINITY, |capacity| capacity - units + held);
        self.offers.iter().filter_map(move |offer| {
            let offer =
                offer.within(offer.quantity_worth(supplier.min_order_value(placed) - goods + held_goods), room)?;
            let quantity = offer.round_up(held + missing).clamp(offer.least, offer.most);
            let is_free = supplier.waives_order_cost(placed, offer.goods(quantity));
            let cost = offer.cost(quantity) - paid + if is_free { 0.0 } else { order_cost };
            (quantity > held * (1.0 + FLOAT_ERROR)).then_some((quantity, cost))
        })
    }

    fn line(&mut self, quote: &Quote, arrival: usize) -> Option<&mut f64> {
        let line = self.lines[arrival].iter_mut().find(|(held, _)| std::ptr::eq(*held, quote));
        line.map(|(_, quantity)| quantity)
    }

    fn count(&mut self, quote: &Quote, placed: usize, before: f64, after: f64) {
        let goods = |quantity| quote.goods_cost(placed, quantity).unwrap_or(0.0);
        let order = self.orders.entry((quote.supplier(), placed)).or_default();
        *order = (order.0 + goods(after) - goods(before), order.1 + after - before);
    }
}

//! Raises orders to their minimum value, and takes the surplus off later lines.

use lotsize_core::{Instance, Offer, Order, Plan};

use super::lots::rounded_up;

/// What an item has been bought beyond its lots, and the period by which all of that has arrived.
#[derive(Clone, Copy, Default)]
struct Surplus {
    units: f64,
    arrival: usize,
}

struct PlannedLine {
    item: usize,
    arrival: usize,
    offers: Vec<Offer>,
    planned: f64,
    quantity: f64,
}

impl PlannedLine {
    fn value(&self) -> f64 {
        let (offer, _) = rounded_up(&self.offers, self.quantity);
        if self.quantity > 0.0 { offer.goods(self.quantity) } else { 0.0 }
    }

    /// Grows to the least quantity that is worth this much, if there is one.
    fn raise_to(&mut self, value: f64) {
        let fitting = |offer: &Offer| offer.within(offer.quantity_worth(value).max(self.quantity), f64::INFINITY);
        self.quantity = self.offers.iter().find_map(fitting).map_or(self.quantity, |offer| offer.least);
    }
}

/// `None` if some order has only lines that cannot be worth its minimum.
pub fn to_minimum_values(instance: &Instance, plan: &Plan) -> Option<Plan> {
    let (mut surpluses, mut orders) = (vec![Surplus::default(); instance.items().len()], Vec::new());
    let key = |order: &Order| (order.period(), order.supplier());
    for order in plan.orders().chunk_by(|first, second| key(first) == key(second)) {
        let (placed, supplier) = key(&order[0]);
        let lines = order.iter().map(|line| still_needed(instance, line, surpluses[line.item()]));
        let mut lines = lines.collect::<Option<Vec<PlannedLine>>>()?;
        raise(&mut lines, instance.suppliers()[supplier].min_order_value(placed))?;
        for (line, planned) in lines.into_iter().zip(order) {
            let surplus = &mut surpluses[line.item];
            surplus.units += line.quantity - line.planned;
            surplus.arrival = surplus.arrival.max(if line.quantity > line.planned { line.arrival } else { 0 });
            orders.extend((line.quantity > 0.0).then(|| planned.with_quantity(line.quantity)));
        }
    }
    Some(Plan::new(orders))
}

fn still_needed(instance: &Instance, order: &Order, surplus: Surplus) -> Option<PlannedLine> {
    let (quote, mut offers) = (instance.quote_of(order)?, Vec::new());
    instance.offers(quote, order.period(), &mut offers);
    let (arrival, planned) = (order.period() + quote.lead_time(), order.quantity());
    let missing = planned - if surplus.arrival <= arrival { surplus.units } else { 0.0 };
    let quantity = if missing > 0.0 { rounded_up(&offers, missing).1 } else { 0.0 };
    Some(PlannedLine { item: order.item(), arrival, offers, planned, quantity })
}

/// Raises the lines by the same share, each making up what those before it could not.
fn raise(lines: &mut [PlannedLine], minimum: f64) -> Option<()> {
    let value: f64 = lines.iter().map(PlannedLine::value).sum();
    if value >= minimum || lines.iter().all(|line| line.quantity == 0.0) {
        return Some(());
    }
    let (mut missing, mut unraised) = (minimum - value, value);
    for line in lines.iter_mut().filter(|line| line.value() > 0.0) {
        let before = line.value();
        line.raise_to(before + missing.max(0.0) * (before / unraised).min(1.0));
        (missing, unraised) = (missing - (line.value() - before), unraised - before);
    }
    (missing <= 1e-10 * minimum).then_some(())
}

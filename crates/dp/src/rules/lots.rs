//! Covers each item's demand with lots, one after the other.

use lotsize_core::{Instance, Item, Offer, Order, Quote};

use super::sizing::{Draft, RuleOfThumb};

const LOTS_BETWEEN_CLOCK_CHECKS: usize = 256;
/// What a surplus leaves of a demand is rounding, up to this share of it.
const NOISE: f64 = 1e-12;

pub struct Buyer<'a> {
    rule: RuleOfThumb,
    instance: &'a Instance,
    orders: Vec<Order>,
    offers: Vec<Offer>,
    lots: usize,
}

/// A lot from one supplier, and the line that brings it.
struct Candidate {
    order: Order,
    lot: Draft,
    unit_cost: f64,
}

impl<'a> Buyer<'a> {
    pub fn new(rule: RuleOfThumb, instance: &'a Instance) -> Self {
        Self { rule, instance, orders: Vec::new(), offers: Vec::new(), lots: 0 }
    }

    pub fn into_orders(self) -> Vec<Order> {
        self.orders
    }

    /// Returns `false` if it was stopped.
    pub fn cover(&mut self, index: usize, should_stop: impl Fn() -> bool) -> bool {
        let (instance, item) = (self.instance, &self.instance.items()[index]);
        // The latest period in which anything can arrive, and the cost of holding a unit since.
        let mut latest = None;
        // `spare` is what lots have brought beyond the demand before `covered`. It is negative while demand waits.
        let (mut covered, mut spare) = (0, 0.0);
        for (period, &demand) in item.net_demand().iter().enumerate() {
            if open_quotes(instance, index, period).next().is_some() {
                latest = Some((period, 0.0));
            }
            spare -= if period >= covered { demand } else { 0.0 };
            if let Some((arrival, carried)) = latest.filter(|_| spare < -NOISE * demand && period >= covered) {
                let first = Draft { end: period + 1, quantity: -spare, holding: -spare * carried, carried };
                let Candidate { order, lot, .. } = self.cheapest_lot(index, arrival, first);
                (covered, spare) = (lot.end, (order.quantity() - lot.quantity).max(0.0));
                self.place(order);
                if self.lots.is_multiple_of(LOTS_BETWEEN_CLOCK_CHECKS) && should_stop() {
                    return false;
                }
            } else if latest.is_some() || item.lost_sale_cost().is_some() {
                spare = spare.max(0.0);
            }
            latest = latest.map(|(arrival, carried)| (arrival, carried + item.holding_cost()[period]));
        }
        true
    }

    fn cheapest_lot(&mut self, index: usize, arrival: usize, first: Draft) -> Candidate {
        let (instance, item) = (self.instance, &self.instance.items()[index]);
        let mut best: Option<Candidate> = None;
        for (quote, placed) in open_quotes(instance, index, arrival) {
            self.offers.clear();
            instance.offers(quote, placed, &mut self.offers);
            let is_too_dear = |best: &Candidate| self.offers.iter().all(|offer| offer.price >= best.unit_cost);
            if best.as_ref().is_some_and(is_too_dear) {
                continue;
            }
            let order_cost = instance.order_cost(quote.supplier(), placed).unwrap_or(0.0);
            let lot = self.rule.size_lot(item, first, order_cost + quote.line_cost(placed));
            let (offer, quantity) = rounded_up(&self.offers, lot.quantity);
            let goods = offer.goods(quantity);
            let is_free = instance.suppliers()[quote.supplier()].waives_order_cost(placed, goods);
            let used = with_surplus(item, lot, quantity);
            let overhead = offer.fixed + if is_free { 0.0 } else { order_cost } + used.holding;
            let unit_cost = offer.price * (quantity / used.quantity) + overhead / used.quantity;
            if best.as_ref().is_none_or(|best| unit_cost < best.unit_cost) {
                best = Some(Candidate { order: quote.order_arriving(arrival, quantity), lot, unit_cost });
            }
        }
        best.expect("a supplier delivers in this period")
    }

    /// A lot joins the last one if no later delivery was possible.
    fn place(&mut self, order: Order) {
        let earlier = self.orders.pop_if(|last| last.is_same_line(&order)).map_or(0.0, |last| last.quantity());
        self.orders.push(order.with_quantity(earlier + order.quantity()));
        self.lots += 1;
    }
}

/// Each quote that can deliver in a period, and when it is ordered.
fn open_quotes(instance: &Instance, item: usize, arrival: usize) -> impl Iterator<Item = (&Quote, usize)> {
    let placed = move |quote: &Quote| arrival.checked_sub(quote.lead_time());
    let quotes = instance.quotes_for(item).iter().filter_map(move |quote| Some((quote, placed(quote)?)));
    quotes.filter(|&(quote, placed)| instance.supply(quote, placed) > 0.0)
}

/// The least that can be ordered of at least this quantity, and the offer whose price it pays.
pub fn rounded_up(offers: &[Offer], quantity: f64) -> (Offer, f64) {
    let quantity = offers[0].round_up(quantity).max(offers[0].least);
    (*offers.iter().rfind(|offer| offer.least <= quantity).unwrap_or(&offers[0]), quantity)
}

/// The lot with as much of the rest of `bought` as later demand uses.
fn with_surplus(item: &Item, mut lot: Draft, bought: f64) -> Draft {
    while lot.quantity < bought * (1.0 - NOISE) && lot.end < item.net_demand().len() {
        lot = lot.longer(item, bought - lot.quantity);
    }
    lot
}

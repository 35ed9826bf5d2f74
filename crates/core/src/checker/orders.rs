//! Places a plan's orders: what they cost, when they arrive, and which terms they break.

use super::faults::Faults;
use crate::limits::{MAX_PERIODS, MAX_VALUE};
use crate::rounding::{Rounding, is_same, reaches};
use crate::sum::Sum;
use crate::violation::tidy;
use crate::{Costs, End, Instance, Order, Plan, Quote, Supplier, ViolationKind};

/// A line that can be placed.
struct PricedLine<'a> {
    quote: &'a Quote,
    quantity: f64,
    goods: f64,
    order_cost: f64,
    is_firm: bool,
}

/// Adds the orders to each item's arrivals, and returns what is paid to each supplier.
pub(super) fn place(instance: &Instance, plan: &Plan, arrivals: &mut [Vec<f64>], faults: &mut Faults) -> Vec<Costs> {
    let mut paid = vec![(Sum::default(), Sum::default()); instance.suppliers().len()];
    let mut deliveries = Vec::with_capacity(plan.orders().len());
    check_firm_lines(instance, plan, faults);
    for order in plan.by_order() {
        let (period, supplier) = (order[0].period(), order[0].supplier());
        let (mut goods, mut units, mut order_cost, mut is_all_firm) = (0.0, 0.0, None, true);
        for repeats in order.chunk_by(Order::is_same_line) {
            if repeats.iter().all(|order| order.quantity() == 0.0) {
                continue;
            }
            match PricedLine::new(instance, repeats) {
                Err(cause) => faults.add(ViolationKind::InvalidOrder, period, Some(repeats[0].item()), || cause),
                Ok(line) => {
                    if !line.is_firm {
                        line.check(&instance.suppliers()[supplier], period, faults);
                        is_all_firm = false;
                    }
                    paid[supplier].0.add(line.quote.line_cost(period));
                    paid[supplier].1.add(line.goods);
                    deliveries.push((line.quote.item(), period + line.quote.lead_time(), line.quantity));
                    (goods, units, order_cost) = (goods + line.goods, units + line.quantity, Some(line.order_cost));
                }
            }
        }
        let Some(order_cost) = order_cost else { continue };
        let seller = &instance.suppliers()[supplier];
        if !instance.waives_min_order_value(supplier, period) {
            check_value(seller, period, goods, faults);
        }
        if !is_all_firm {
            check_units(seller, period, units, faults);
        }
        if !seller.waives_order_cost(period, goods) {
            paid[supplier].0.add(order_cost);
        }
    }
    // In a catalogue each of these misses the cache, and in a loop of their own the misses overlap.
    let in_time = deliveries.into_iter().filter(|&(_, period, _)| period < instance.periods());
    in_time.for_each(|(item, period, quantity)| arrivals[item][period] += quantity);
    let costs = |(ordering, purchase): (Sum, Sum)| Costs {
        ordering: ordering.value(),
        purchase: purchase.value(),
        ..Costs::default()
    };
    paid.into_iter().map(costs).collect()
}

impl<'a> PricedLine<'a> {
    /// The line of orders that share a period, supplier, item and packaging, or why it cannot be placed.
    fn new(instance: &'a Instance, repeats: &[Order]) -> Result<Self, String> {
        let most = MAX_VALUE * MAX_PERIODS as f64;
        if let Some(order) = repeats.iter().find(|order| !(0.0..=most).contains(&order.quantity())) {
            return Err(format!("{} is not a quantity that can be ordered", order.quantity()));
        }
        let (period, supplier, item) = (repeats[0].period(), repeats[0].supplier(), repeats[0].item());
        let seller = instance.suppliers().get(supplier);
        let seller = seller.ok_or_else(|| format!("no supplier has the index {supplier}"))?;
        let name = seller.name();
        if item >= instance.items().len() {
            return Err(format!("no item has the index {item}"));
        }
        let (quote, quantity) = (instance.quote_of(&repeats[0]), repeats.iter().map(Order::quantity).sum());
        if instance.is_firm(&repeats[0]) {
            let costs = instance
                .goods_cost(&repeats[0].with_quantity(quantity))
                .zip(instance.charged_order_cost(supplier, period));
            let line = |(quote, (goods, order_cost))| Self { quote, quantity, goods, order_cost, is_firm: true };
            return quote.zip(costs).map(line).ok_or_else(|| "the line is firm at nothing".into());
        }
        let lead_time = quote.map_or(seller.lead_time(), Quote::lead_time);
        if instance.end() == End::Open && period >= instance.periods() {
            return Err(format!("an order from {name:?} would be placed after the last period"));
        } else if instance.end() == End::Closed && period.saturating_add(lead_time) >= instance.periods() {
            return Err(format!("an order from {name:?} would arrive after the last period"));
        }
        let order_cost = instance.order_cost(supplier, period);
        let order_cost = order_cost.ok_or_else(|| format!("{name:?} takes no orders then"))?;
        let priced = |quote: &'a Quote| {
            let quantity = quote.quantity_meant(period, quantity);
            Some(Self { quote, quantity, goods: quote.goods_cost(period, quantity)?, order_cost, is_firm: false })
        };
        quote.and_then(priced).ok_or_else(|| format!("{name:?} quotes no price then"))
    }

    fn check(&self, seller: &Supplier, period: usize, faults: &mut Faults) {
        let Self { quote, quantity, .. } = *self;
        let mut breaks = |kind, term: &str, value: f64| {
            faults.add(kind, period, Some(quote.item()), || {
                format!("{} is ordered from {:?}, whose {term} is {value}", tidy(quantity), seller.name())
            });
        };
        if let Some(capacity) =
            quote.capacity(period).filter(|&capacity| Rounding::ACCEPTED.exceeds(quantity, capacity))
        {
            breaks(ViolationKind::Capacity, "capacity", capacity);
        }
        if !reaches(quantity, quote.min_quantity(period)) {
            breaks(ViolationKind::MinQuantity, "minimum quantity", quote.min_quantity(period));
        }
        if let Some(multiple) = quote.multiple().filter(|_| !quote.is_whole_packs(quantity)) {
            breaks(ViolationKind::Multiple, "multiple", multiple);
        }
    }
}

fn check_firm_lines(instance: &Instance, plan: &Plan, faults: &mut Faults) {
    for firm in instance.firm_orders().orders() {
        let quantity = plan.quantity_of(firm).unwrap_or(0.0);
        if !is_same(quantity, firm.quantity()) {
            faults.add(ViolationKind::FirmOrder, firm.period(), Some(firm.item()), || {
                let name = instance.suppliers()[firm.supplier()].name();
                format!("{} is ordered from {name:?}, where {} is firm", tidy(quantity), firm.quantity())
            });
        }
    }
}

fn check_value(seller: &Supplier, period: usize, goods: f64, faults: &mut Faults) {
    let (name, least) = (seller.name(), seller.min_order_value(period));
    if !seller.is_enough(period, goods) {
        faults.add(ViolationKind::MinOrderValue, period, None, || {
            format!("goods for {} are ordered from {name:?}, whose minimum order value is {least}", tidy(goods))
        });
    }
}

fn check_units(seller: &Supplier, period: usize, units: f64, faults: &mut Faults) {
    let name = seller.name();
    if let Some(most) = seller.total_capacity(period).filter(|_| !seller.has_capacity_for(period, units)) {
        faults.add(ViolationKind::TotalCapacity, period, None, || {
            format!("{} units in all are ordered from {name:?}, whose total capacity is {most}", tidy(units))
        });
    }
}

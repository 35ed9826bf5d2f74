//! Finds where a line holds more than is needed, and the term that accounts for it.
//!
//! A line's need is what stock would lack without it, until its item next arrives. A term is named only if the next
//! smaller quantity that can be ordered would miss it. A line that is larger for any other reason gets no remark.

use lotsize_core::{Assessment, End, Instance, Ledger, Quote, Term, reaches};

use super::OrderSize;
use super::line::{Extra, ExtraReason, OrderLine, in_packs};

/// Two quantities are the same within this share of them. It is wider than a MILP's rounding.
const TOLERANCE: f64 = 1e-6;

/// Explains the lines of one item. What follows an open end is not known, so its last delivery gets no remark.
pub(super) fn explain(
    instance: &Instance,
    assessment: &Assessment,
    deliveries: &[usize],
    orders: &[OrderSize],
    lines: &mut [OrderLine],
) {
    let Some(item) = deliveries.first().map(|&first| lines[first].item) else { return };
    let (product, lost, stock) = (&instance.items()[item], assessment.lost(item), assessment.closing_stock(item));
    let mut needs = product.requirements().map(|(need, _)| need);
    let (mut ledger, mut next_period, mut rest) = (Ledger::new(0.0), 0, deliveries);
    while let Some(&first) = rest.first() {
        let arrival = lines[first].arrival;
        let together;
        (together, rest) = rest.split_at(rest.partition_point(|&index| lines[index].arrival == arrival));
        let next_arrival = rest.first().map_or(usize::MAX, |&index| lines[index].arrival);
        if arrival >= instance.periods() || next_arrival > instance.periods() && instance.end() == End::Open {
            return;
        }
        let arriving: f64 = together.iter().map(|&index| lines[index].quantity).sum();

        // Lines that arrive together share one surplus: the least that is left of them until the next arrival.
        let mut spare = f64::INFINITY;
        for (period, need) in (next_period..next_arrival).zip(&mut needs) {
            let served = need - lost.get(period).copied().unwrap_or_default();
            let mut left = ledger.close_period(if period == arrival { arriving } else { 0.0 }, served);
            // A safety stock that bends is no part of the requirements, but is no surplus either.
            if product.safety_stock_cost(period).is_some() {
                left = left.min(stock[period] - product.safety_stock(period));
            }
            spare = if period < arrival { spare } else { spare.min(left) };
        }
        next_period = next_arrival;
        for &index in together {
            let line = &lines[index];
            let quantity = spare.min(line.quantity);
            if quantity > TOLERANCE * line.quantity
                && !line.is_firm
                && let Some(reason) = reason(instance, line, line.quantity - quantity, &orders[line.order - 1])
            {
                lines[index].extra = Some(Extra { quantity, reason });
                spare -= quantity;
            }
        }
    }
}

fn reason(instance: &Instance, line: &OrderLine, needed: f64, order: &OrderSize) -> Option<ExtraReason> {
    let quote = line.quote(instance);
    let minimum = quote.min_quantity(line.period);
    let is_line = |quantity: f64| (in_packs(line.pack, quantity) - line.quantity).abs() <= TOLERANCE * line.quantity;
    let is_needed = needed > TOLERANCE * line.quantity;
    if is_needed && is_line(needed) {
        return line.pack.map(ExtraReason::Pack);
    }
    if is_needed && is_line(minimum) {
        return Some(ExtraReason::Minimum(minimum));
    }
    let one_less = line.quantity - line.pack.unwrap_or(TOLERANCE * line.quantity);
    let smaller = if one_less > TOLERANCE * line.quantity && reaches(one_less, minimum) { one_less } else { 0.0 };
    let price_break = || price_break(quote, line, smaller).filter(|&from| is_needed && is_line(from));
    price_break().map(ExtraReason::PriceBreak).or_else(|| order_value(instance, quote, line, smaller, order, is_needed))
}

/// The highest break that the line reaches, if a `smaller` line would pay more for every unit.
fn price_break(quote: &Quote, line: &OrderLine, smaller: f64) -> Option<f64> {
    let reached = quote.price_breaks().iter().rfind(|step| reaches(line.quantity, step.from()))?;
    let is_price_paid = reached.price(line.period) == Some(line.unit_price);
    (is_price_paid && quote.goods_cost(line.period, smaller)? > line.unit_price * smaller * (1.0 + 1e-12))
        .then(|| reached.from())
}

/// The value that the order reaches, and would miss with a `smaller` line.
fn order_value(
    instance: &Instance,
    quote: &Quote,
    line: &OrderLine,
    smaller: f64,
    &OrderSize { goods, lines, .. }: &OrderSize,
    is_needed: bool,
) -> Option<ExtraReason> {
    // An order of nothing but this line could be left out altogether.
    if !is_needed && lines == 1 {
        return None;
    }
    let supplier = &instance.suppliers()[line.supplier];
    let smaller_goods = goods - line.goods + quote.goods_cost(line.period, smaller)?;
    let just_reached =
        |term| Some(supplier.term(term, line.period)).filter(|&value| reaches(goods, value) && smaller_goods < value);
    let has_order_cost = instance.order_cost(line.supplier, line.period).is_some_and(|cost| cost > 0.0);
    let free_freight = || just_reached(Term::FreeFrom).filter(|_| has_order_cost).map(ExtraReason::FreeFreight);
    just_reached(Term::MinOrderValue).map(ExtraReason::OrderValue).or_else(free_freight)
}

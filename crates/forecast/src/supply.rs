//! How each item is bought, as far as its cushion depends on that.

use lotsize_core::{Instance, Quote, UsualLot};

use crate::cushion::Supply;

/// A longer lead time or review period gets the cushion of this many periods.
const LONGEST_SPAN: usize = 400;

/// An item's usual source.
pub(crate) struct Source {
    pub supply: Supply,
    /// The price of a unit before breaks, its price in the usual lot, and that with its holding and its share of the
    /// fixed costs.
    pub list_price: f64,
    pub price: f64,
    pub unit_cost: f64,
}

/// For an instance whose demand is the mean forecast; `None` for an item that cannot be bought.
pub(crate) fn sources(instance: &Instance) -> Vec<Option<Source>> {
    let lots = instance.usual_lots();
    let weight =
        |item: usize, lot: &UsualLot| lot.quantity() / lot.periods() * (mean_holding_cost(instance, item) + 1e-12);
    let mut supplier_weights = vec![0.0; instance.suppliers().len()];
    for (item, lot) in lots.iter().enumerate().filter_map(|(item, lot)| Some((item, lot.as_ref()?))) {
        supplier_weights[lot.supplier()] += weight(item, lot);
    }
    let mut firm_arrivals = vec![Vec::new(); lots.len()];
    for line in instance.firm_orders().orders() {
        let arrival = instance.quote_of(line).map(|quote| (line.period() + quote.lead_time(), line.quantity()));
        firm_arrivals[line.item()].extend(arrival);
    }
    let source = |(item, lot): (usize, &Option<UsualLot>)| {
        let share = lot.map_or(1.0, |lot| weight(item, &lot) / supplier_weights[lot.supplier()]);
        Source::new(instance, item, lot.as_ref(), share, &firm_arrivals[item])
    };
    lots.iter().enumerate().map(source).collect()
}

fn mean_holding_cost(instance: &Instance, item: usize) -> f64 {
    instance.items()[item].holding_cost().iter().sum::<f64>() / instance.periods() as f64
}

/// The periods in which the quote can be ordered.
fn open_periods(instance: &Instance, quote: &Quote) -> impl Iterator<Item = usize> {
    (0..instance.periods())
        .filter(|&period| instance.order_cost(quote.supplier(), period).and(quote.price(period)).is_some())
}

impl Source {
    /// `share` is the item's part in what its supplier's items cost to hold.
    fn new(
        instance: &Instance,
        index: usize,
        lot: Option<&UsualLot>,
        share: f64,
        firm: &[(usize, f64)],
    ) -> Option<Self> {
        let item = &instance.items()[index];
        let arrival = |quote: &Quote| Some(open_periods(instance, quote).next()? + quote.lead_time());
        let quotes = instance.quotes_for(index).iter().filter(|quote| !instance.is_left_out(quote));
        let (first_arrival, fastest) = quotes.filter_map(|it| Some((arrival(it)?, it))).min_by_key(|(at, _)| *at)?;
        let quote = lot.map_or(fastest, |lot| &instance.packagings(index, lot.supplier())[lot.packaging()]);
        let mut open = open_periods(instance, quote);
        let placed = open.next()?;
        let calendar_gap = open.next().map_or(1, |next| next - placed);

        // An item that fills its supplier's orders by itself sets off the next one when it needs it. One among many waits
        // for the others.
        let (quantity, rate, cycle) =
            lot.map_or((0.0, 0.0, 1.0), |it| (it.quantity(), it.quantity() / it.periods(), it.order_cycle()));
        let review_period = (1.0 + (cycle - 1.0) * (1.0 - share).max(0.0).sqrt()).round() as usize;
        let review_period = review_period.max(calendar_gap).min(LONGEST_SPAN);
        let least = quote.min_quantity(placed).max(quote.multiple().unwrap_or(0.0));
        let least = if least < review_period as f64 * rate { quote.multiple().unwrap_or(0.0) } else { least };

        let usual_arrival = (placed + quote.lead_time()).min(LONGEST_SPAN);
        let mut total = item.initial_inventory();
        let available = (0..=usual_arrival).map(|period| {
            total += match period.checked_sub(instance.periods()) {
                None => item.receipts(period),
                Some(later) => item.later_receipts().get(later).copied().unwrap_or(0.0),
            };
            total += firm.iter().filter(|(arrival, _)| *arrival == period).map(|(_, units)| units).sum::<f64>();
            total
        });
        let supply = Supply {
            available: available.collect(),
            first_arrival: first_arrival.min(usual_arrival),
            usual_arrival,
            review_period,
            lot: least.max(quantity - review_period as f64 * rate),
            holding_cost: mean_holding_cost(instance, index),
            may_wait: item.uses(lotsize_core::Term::BacklogCost),
        };
        let bought = quantity.max(least).max(1e-9);
        let price = quote.goods_cost(placed, bought)? / bought;
        Some(Self {
            supply,
            list_price: quote.price(placed)?,
            price,
            unit_cost: lot.map_or(price, UsualLot::unit_cost),
        })
    }
}

//! What a line would cost from the cheapest other supplier that can deliver it in time. No plan is solved for this.

use lotsize_core::{Quote, reaches};

use super::Purchases;
use super::line::{OrderLine, in_packs};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct NextBest {
    pub supplier: usize,
    /// When it would be ordered.
    pub period: usize,
    /// The line's quantity, rounded up to this supplier's minimum and packs.
    pub quantity: f64,
    /// The goods and the line cost, and the order cost unless the plan places that order anyway.
    pub cost: f64,
    /// Over the line's own cost, which includes the order cost only if no other line shares that.
    pub extra_cost: f64,
    pub is_below_min_order_value: bool,
}

impl Purchases<'_> {
    /// Each other quote is tried with the same period of arrival, and with the same period of ordering. One that
    /// misses its supplier's minimum order value is given only if all do.
    pub fn next_best(&self, line: &OrderLine) -> Option<NextBest> {
        let deadline = line.need.map_or(line.arrival, |need| need.period);
        let is_alone = self.orders[line.order - 1].lines == 1;
        let own_cost = line.goods + line.line_cost + if is_alone { line.order_cost } else { 0.0 };
        let others = self.instance.quotes_for(line.item).iter().filter(|quote| quote.supplier() != line.supplier);
        let options = others.flat_map(|quote| {
            let same_arrival = line.arrival.saturating_sub(quote.lead_time()).min(self.instance.periods() - 1);
            let periods = [Some(same_arrival), Some(line.period).filter(|&period| period != same_arrival)];
            let in_time = periods.into_iter().flatten().filter(move |period| period + quote.lead_time() <= deadline);
            in_time.filter_map(move |period| self.option(quote, period, line.quantity, own_cost))
        });
        options.min_by(|first, second| {
            first
                .is_below_min_order_value
                .cmp(&second.is_below_min_order_value)
                .then(first.cost.total_cmp(&second.cost))
        })
    }

    fn option(&self, quote: &Quote, period: usize, wanted: f64, own_cost: f64) -> Option<NextBest> {
        let (index, supplier) = (quote.supplier(), &self.instance.suppliers()[quote.supplier()]);
        let order_cost = self.instance.order_cost(index, period)?;
        let quantity = in_packs(quote.multiple(), wanted.max(quote.min_quantity(period)));
        let goods = quote.goods_cost(period, quantity)?;
        let placed = self.orders.binary_search_by_key(&(period, index), |order| (order.period, order.supplier));
        let placed = placed.ok().map(|index| &self.orders[index]);
        let (other_goods, other_units) = placed.map_or((0.0, 0.0), |order| (order.goods, order.units));
        let fits = quote.capacity(period).is_none_or(|most| reaches(most, quantity));
        if !fits || !supplier.has_capacity_for(period, other_units + quantity) {
            return None;
        }
        let pays_for_order = placed.is_none() && !supplier.waives_order_cost(period, goods);
        let cost = goods + quote.line_cost(period) + if pays_for_order { order_cost } else { 0.0 };
        Some(NextBest {
            supplier: index,
            period,
            quantity,
            cost,
            extra_cost: crate::alternatives::difference(cost, own_cost),
            is_below_min_order_value: !supplier.is_enough(period, other_goods + goods),
        })
    }
}

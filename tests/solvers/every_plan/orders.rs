//! Every order that a supplier takes, and what it costs.

use lotsize_core::{Discount, Quote, Term};

use super::{Inflow, Search};

/// One way to fill an order.
#[derive(Clone, Copy, Default)]
struct Basket {
    inflow: Inflow,
    units: f64,
    goods: f64,
    line_costs: f64,
}

impl Search<'_> {
    /// Every order that the supplier of these quotes takes, the empty one included, with its cost.
    pub fn orders(&self, quotes: &[&Quote], placed: usize) -> Vec<(Inflow, f64)> {
        let mut baskets = vec![Basket::default()];
        for quote in quotes {
            let lines = self.lines(quote, placed);
            for basket in baskets.clone() {
                baskets.extend(lines.iter().map(|&quantity| {
                    let mut inflow = basket.inflow;
                    inflow[quote.item()][placed + quote.lead_time()] += self.steps(quantity);
                    let goods = basket.goods + self.goods(quote, placed, quantity);
                    Basket {
                        inflow,
                        units: basket.units + quantity,
                        goods,
                        line_costs: basket.line_costs + quote.line_cost(placed),
                    }
                }));
            }
        }
        let supplier = &self.instance.suppliers()[quotes[0].supplier()];
        let priced = baskets[1..].iter().filter_map(|basket| {
            let is_free = supplier.free_from(placed).is_some_and(|value| basket.goods >= value);
            let order_cost = if is_free { 0.0 } else { self.instance.order_cost(quotes[0].supplier(), placed)? };
            let fits = supplier.total_capacity(placed).is_none_or(|most| basket.units <= most);
            (fits && basket.goods >= supplier.min_order_value(placed))
                .then_some((basket.inflow, order_cost + basket.line_costs + basket.goods))
        });
        [Default::default()].into_iter().chain(priced).collect()
    }

    /// The quantities that a line may have, up to where one pack less would serve every purpose as well.
    pub fn lines(&self, quote: &Quote, placed: usize) -> Vec<f64> {
        let (item, supplier) = (&self.instance.items()[quote.item()], &self.instance.suppliers()[quote.supplier()]);
        let is_open = self.instance.order_cost(quote.supplier(), placed).and(quote.price(placed)).is_some();
        if !is_open || placed + quote.lead_time() >= self.instance.periods() {
            return Vec::new();
        }
        let reserve = (0..self.instance.periods()).map(|t| item.term(Term::SafetyStock, t)).fold(0.0, f64::max);
        let need = item.demand().iter().sum::<f64>() + reserve;
        let value = supplier.min_order_value(placed).max(supplier.free_from(placed).unwrap_or(0.0));
        let last_break = quote.price_breaks().last().map_or(0.0, |last| last.from());
        let for_value = Some(value / price_at(quote, placed, last_break)).filter(|quantity| quantity.is_finite());
        let ample = need.max(quote.min_quantity(placed)).max(last_break).max(for_value.unwrap_or(0.0));

        let pack = quote.multiple().unwrap_or(self.step);
        let most = [quote.capacity(placed), supplier.total_capacity(placed)]
            .into_iter()
            .flatten()
            .fold(ample + pack, f64::min);
        let quantities = (1..).map(|packs| f64::from(packs) * pack).take_while(|&quantity| quantity <= most);
        quantities.filter(|&quantity| quantity >= quote.min_quantity(placed)).collect()
    }

    fn goods(&self, quote: &Quote, placed: usize, quantity: f64) -> f64 {
        if self.instance.suppliers()[quote.supplier()].discount() == Discount::AllUnits {
            return quantity * price_at(quote, placed, quantity);
        }
        (0..self.steps(quantity)).map(|before| self.step * price_at(quote, placed, f64::from(before) * self.step)).sum()
    }
}

/// The lowest price that a quantity reaches.
fn price_at(quote: &Quote, placed: usize, quantity: f64) -> f64 {
    let reached = quote.price_breaks().iter().filter(|next| next.from() <= quantity);
    reached.filter_map(|next| next.price(placed)).chain(quote.price(placed)).fold(f64::INFINITY, f64::min)
}

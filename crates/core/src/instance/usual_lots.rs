//! How each item would be bought for ever, if its recent demand and terms went on.
//!
//! This is the economic order quantity with joint replenishment. Each supplier gets the order cycle that is cheapest for
//! its items, whose lots last that long or as much longer as their own terms call for. Each item then moves to the
//! source that is cheapest with its share of the order cost, and the cycles are found again.

use super::{Instance, Item, Offer, Quote};

/// The last periods, whose demand and terms are taken to go on.
pub(super) const RECENT_PERIODS: usize = 26;
/// How often items may change their source.
const PASSES: usize = 3;
/// No order cycle is longer than this many periods.
const LONGEST_CYCLE: f64 = 1000.0;

/// The lot in which an item is bought from its best source, if its recent demand and terms go on for ever.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct UsualLot {
    supplier: usize,
    packaging: usize,
    lead_time: usize,
    quantity: f64,
    periods: f64,
    order_cycle: f64,
    unit_cost: f64,
    /// The most that this source can bring in a period.
    pub(super) most_rate: f64,
    /// The least that an order of this item alone costs.
    pub(super) least_order: f64,
}

impl UsualLot {
    /// The index of its supplier.
    pub fn supplier(&self) -> usize {
        self.supplier
    }

    /// The index of its [packaging](Quote::packaging).
    pub fn packaging(&self) -> usize {
        self.packaging
    }

    /// The lead time of its source.
    pub fn lead_time(&self) -> usize {
        self.lead_time
    }

    /// Its size, which need not be whole packs.
    pub fn quantity(&self) -> f64 {
        self.quantity
    }

    /// How many periods it lasts.
    pub fn periods(&self) -> f64 {
        self.periods
    }

    /// The periods from one order of its supplier to the next.
    pub fn order_cycle(&self) -> f64 {
        self.order_cycle
    }

    /// The long-run average cost of a unit: its price, its holding, and its share of the fixed costs.
    pub fn unit_cost(&self) -> f64 {
        self.unit_cost
    }
}

/// A quote on its usual terms.
struct Source<'a> {
    quote: &'a Quote,
    offers: Vec<Offer>,
    /// The item's demand in a period, as far as this source can bring it.
    rate: f64,
    most_rate: f64,
    holding_cost: f64,
}

/// A source's lot for one order cycle, and what a unit of it costs beside the order cost.
#[derive(Clone, Copy)]
struct Line {
    quantity: f64,
    price: f64,
    unit_cost: f64,
}

/// A supplier on its usual terms.
struct Seller {
    order_cost: f64,
    min_value: f64,
    free_from: f64,
    /// The periods between two in which it takes orders.
    least_cycle: f64,
}

/// A supplier's orders for some items.
#[derive(Clone, Copy)]
struct Cycle {
    periods: f64,
    /// The order costs of a period, and the weight of the items that share them.
    order_costs: f64,
    weight: f64,
}

impl Instance {
    /// Each item's usual lot; `None` if it has no recent demand or no source.
    pub fn usual_lots(&self) -> Vec<Option<UsualLot>> {
        let cheapest = |lots: Vec<UsualLot>| lots.into_iter().min_by(|a, b| a.unit_cost.total_cmp(&b.unit_cost));
        self.usual_lots_by_source().into_iter().map(cheapest).collect()
    }

    /// For each item, its usual lot from each source.
    pub(super) fn usual_lots_by_source(&self) -> Vec<Vec<UsualLot>> {
        let sellers: Vec<Option<Seller>> =
            (0..self.suppliers.len()).map(|supplier| Seller::new(self, supplier)).collect();
        let sources: Vec<Vec<Source>> = (0..self.items.len()).map(|item| self.sources(item, &sellers)).collect();
        let seller_of = |source: &Source| sellers[source.quote.supplier()].as_ref().expect("a source has a seller");
        let alone = |source: &Source| {
            let seller = seller_of(source);
            source.lot(seller, seller.best_cycle(&[source], self.periods), true)
        };
        let alone: Vec<Vec<UsualLot>> = sources.iter().map(|sources| sources.iter().map(alone).collect()).collect();

        // At first every item is taken to be bought from all of its sources.
        let (mut lots, mut chosen) = (alone.clone(), vec![None; sources.len()]);
        for _ in 0..if self.items.len() > 1 { PASSES } else { 0 } {
            let mut ranges = vec![Vec::new(); sellers.len()];
            for (sources, chosen) in sources.iter().zip(&chosen) {
                let sources = chosen.map_or(&sources[..], |index: usize| &sources[index..=index]);
                sources.iter().for_each(|source| ranges[source.quote.supplier()].push(source));
            }
            let cycle = |range: &Vec<&Source>| Some(seller_of(range.first()?).best_cycle(range, self.periods));
            let cycles: Vec<Option<Cycle>> = ranges.iter().map(cycle).collect();
            for (item, sources) in sources.iter().enumerate() {
                for (index, source) in sources.iter().enumerate() {
                    let is_counted = chosen[item].is_none_or(|chosen| chosen == index);
                    let joint = cycles[source.quote.supplier()].map(|it| source.lot(seller_of(source), it, is_counted));
                    let joint = joint.filter(|joint| is_counted || joint.unit_cost < alone[item][index].unit_cost);
                    lots[item][index] = joint.unwrap_or(alone[item][index]);
                }
                chosen[item] =
                    (0..sources.len()).min_by(|&a, &b| lots[item][a].unit_cost.total_cmp(&lots[item][b].unit_cost));
            }
        }
        lots
    }

    /// The item's quotes that are on offer in the later half of the recent periods, or else in any of them.
    fn sources(&self, item: usize, sellers: &[Option<Seller>]) -> Vec<Source<'_>> {
        let (rate, holding_cost) = (self.items[item].recent_rate(), self.items[item].recent_holding_cost());
        let source = |quote: &'_ Quote, from: usize| -> Option<(Vec<Offer>, f64)> {
            let price = |period| self.orderable(quote, period).map(|offer| offer.price);
            let seller = sellers[quote.supplier()].as_ref().filter(|_| rate > 0.0)?;
            let period =
                usual_period(self.periods, price).filter(|_| (from..self.periods).any(|t| price(t).is_some()))?;
            let mut offers = Vec::new();
            self.add_price_bands(quote, period, self.orderable(quote, period)?, &mut offers);
            let most_rate = offers.last()?.most / seller.least_cycle;
            Some((offers, most_rate))
        };
        let since = |from: usize| -> Vec<Source> {
            let sources = self.quotes_for(item).iter().filter_map(|quote| Some((quote, source(quote, from)?)));
            sources
                .map(|(quote, (offers, most_rate))| Source {
                    quote,
                    offers,
                    rate: rate.min(most_rate),
                    most_rate,
                    holding_cost,
                })
                .collect()
        };
        let lasting = since(self.periods - recent(self.periods).len().div_ceil(2));
        if lasting.is_empty() { since(recent(self.periods).start) } else { lasting }
    }
}

impl Item {
    /// The mean demand of the recent periods.
    pub(super) fn recent_rate(&self) -> f64 {
        let periods = recent(self.periods);
        periods.clone().map(|period| self.demand.profile.at(period)).sum::<f64>() / periods.len() as f64
    }

    pub(super) fn recent_holding_cost(&self) -> f64 {
        let cost = |period| self.holding_cost.profile.at(period);
        usual_period(self.periods, |period| Some(cost(period))).map_or(0.0, cost)
    }
}

fn recent(periods: usize) -> std::ops::Range<usize> {
    periods.saturating_sub(RECENT_PERIODS)..periods
}

/// The recent period whose value is taken to go on: the last one if it has held for two, and otherwise the median.
fn usual_period(periods: usize, value: impl Fn(usize) -> Option<f64>) -> Option<usize> {
    let mut values = recent(periods).rev().filter_map(|period| Some((period, value(period)?)));
    let (last, before) = (values.next()?, values.next());
    if before.is_none_or(|before| before.1 == last.1) {
        return Some(last.0);
    }
    let mut values: Vec<(usize, f64)> = [last].into_iter().chain(before).chain(values).collect();
    values.sort_by(|first, second| first.1.total_cmp(&second.1));
    Some(values[(values.len() - 1) / 2].0)
}

impl Source<'_> {
    /// The cheapest lot that lasts at least one cycle, unless the capacity is too small for that.
    fn line(&self, cycle: f64) -> Option<Line> {
        let need = self.rate * cycle;
        let lines = self.offers.iter().filter(|offer| offer.most >= need * (1.0 - 1e-9)).map(|offer| {
            let economic = (2.0 * offer.fixed * self.rate / self.holding_cost).sqrt();
            let economic = if economic.is_finite() { economic } else { 0.0 };
            let quantity = economic.max(need).clamp(offer.least, offer.most);
            // Beside its own time in stock, a unit waits for what is left of the last pack, and for the supplier's cycle.
            let waiting = (quantity / self.rate - 1.0).max(0.0)
                + offer.multiple.min(self.rate) / self.rate
                + (cycle - 1.0) * (1.0 - need / quantity).max(0.0);
            let unit_cost = offer.cost(quantity) / quantity + self.holding_cost * waiting / 2.0;
            Line { quantity, price: offer.goods(quantity) / quantity, unit_cost }
        });
        lines.min_by(|first, second| first.unit_cost.total_cmp(&second.unit_cost))
    }

    /// Items share an order cost by what a longer cycle would cost them, or where holding is free, by their value.
    fn weight(&self, line: Line, cycle: f64) -> f64 {
        let share_of_orders = (self.rate * cycle / line.quantity).min(1.0);
        self.rate * share_of_orders * (self.holding_cost + 1e-6 * line.price + 1e-12)
    }

    /// `is_counted` says whether the cycle's weight includes this source.
    fn lot(&self, seller: &Seller, cycle: Cycle, is_counted: bool) -> UsualLot {
        let periods = cycle.periods.min(self.offers[self.offers.len() - 1].most / self.rate);
        let line = self.line(periods).expect("the last offer holds a lot of that length");
        let weight = self.weight(line, periods);
        let share = weight / if is_counted { cycle.weight.max(weight) } else { cycle.weight + weight };
        let least = self.offers[0].cost(self.offers[0].least);
        UsualLot {
            supplier: self.quote.supplier(),
            packaging: self.quote.packaging(),
            lead_time: self.quote.lead_time(),
            quantity: line.quantity,
            periods: line.quantity / self.rate,
            order_cycle: cycle.periods,
            unit_cost: line.unit_cost + cycle.order_costs * share / self.rate,
            most_rate: self.most_rate,
            least_order: seller.order_cost + least.max(seller.min_value),
        }
    }
}

impl Seller {
    /// `None` if it takes no order in the recent periods.
    fn new(instance: &Instance, index: usize) -> Option<Self> {
        let (supplier, order_cost) = (&instance.suppliers[index], |period| instance.order_cost(index, period));
        let period = usual_period(instance.periods, order_cost)?;
        let open: Vec<usize> = recent(instance.periods).filter(|&period| order_cost(period).is_some()).collect();
        let gaps = open.windows(2).map(|pair| pair[1] - pair[0]);
        Some(Self {
            order_cost: order_cost(period)?,
            min_value: supplier.min_order_value(period),
            free_from: supplier.free_from(period).unwrap_or(f64::INFINITY),
            least_cycle: gaps.min().unwrap_or(recent(instance.periods).len()) as f64,
        })
    }

    /// The cheapest cycle that reaches the minimum value, or else the longest. Where holding is free nothing limits a
    /// lot, so a cycle is then no longer than the stated periods.
    fn best_cycle(&self, sources: &[&Source], stated_periods: usize) -> Cycle {
        let holding: f64 = sources.iter().map(|source| source.rate * source.holding_cost).sum();
        let cheapest_goods: f64 = sources.iter().map(|it| it.rate * it.offers[it.offers.len() - 1].price).sum();
        let longest = if holding > 0.0 { LONGEST_CYCLE } else { stated_periods as f64 };
        let (mut periods, mut best, mut least_cost) = (self.least_cycle, None, f64::INFINITY);
        while let Some((cycle, cost)) = self.priced(sources, periods) {
            if cost < least_cost || least_cost.is_infinite() {
                (best, least_cost) = (Some(cycle), cost);
            }
            periods += self.least_cycle * (periods / self.least_cycle / 8.0).floor().max(1.0);
            if periods > longest || cheapest_goods + holding * (periods - 1.0) / 2.0 > least_cost {
                break;
            }
        }
        best.expect("every source can keep to the shortest cycle")
    }

    /// A cycle and its cost for a period, which is infinite below the minimum value. `None` if a capacity rules it out.
    fn priced(&self, sources: &[&Source], periods: f64) -> Option<(Cycle, f64)> {
        let (mut cost, mut goods, mut lines, mut weight) = (0.0, 0.0, 0.0, 0.0);
        for source in sources {
            let line = source.line(periods)?;
            cost += source.rate * line.unit_cost;
            goods += source.rate * line.price;
            lines += source.rate / line.quantity;
            weight += source.weight(line, periods);
        }
        // No order is placed without a line.
        let orders = periods.recip().min(lines);
        let order_costs = if goods / orders >= self.free_from { 0.0 } else { self.order_cost * orders };
        let cost = if goods / orders >= self.min_value { cost + order_costs } else { f64::INFINITY };
        Some((Cycle { periods: orders.recip(), order_costs, weight }, cost))
    }
}

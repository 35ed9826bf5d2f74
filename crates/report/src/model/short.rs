//! The products whose demand is late or lost, ranked by money.

use lotsize_core::{Assessment, Instance, Shortage};

use super::Purchases;
use super::open_orders::{OpenOrder, open_orders};
use super::stock::lowest_price;

pub(crate) struct ShortItem {
    pub item: usize,
    /// The first and the last period in which it falls short.
    pub first: usize,
    pub last: usize,
    /// Each unit counts once, however long it waits.
    pub late: f64,
    pub lost: f64,
    /// The most by which it misses a safety stock that is a limit.
    pub below_safety_stock: f64,
    /// The cost of a lost sale if the item has one, and otherwise its purchase price.
    pub unit_value: f64,
}

impl ShortItem {
    pub fn value(&self) -> f64 {
        (self.late + self.lost) * self.unit_value
    }

    fn add(&mut self, period: usize, late: f64, lost: f64, below_safety_stock: f64) {
        if late + lost + below_safety_stock > 0.0 {
            (self.first, self.last) = (self.first.min(period), self.last.max(period));
            (self.late, self.lost) = (self.late + late, self.lost + lost);
            self.below_safety_stock = self.below_safety_stock.max(below_safety_stock);
        }
    }

    fn add_plan(&mut self, instance: &Instance, assessment: &Assessment) {
        let demand = instance.items()[self.item].demand();
        for (period, (waiting, &demand)) in assessment.waiting(self.item).iter().zip(demand).enumerate() {
            self.add(period, waiting.min(demand), 0.0, 0.0);
        }
        for (period, &lost) in assessment.lost(self.item).iter().enumerate() {
            self.add(period, 0.0, lost, 0.0);
        }
    }
}

/// Where demand falls short, by period and by product.
pub(crate) struct Shortfall<'a> {
    /// Where no plan can keep to the limits. Demand that is lost or waits at a cost is not among these.
    pub shortages: &'a [Shortage],
    /// The most money first. Those that lack only safety stock come last.
    pub items: Vec<ShortItem>,
    /// For each item of the instance, its place in `items`.
    places: Vec<usize>,
    /// Those of each of `items`.
    open_orders: Vec<Vec<OpenOrder>>,
}

impl<'a> Shortfall<'a> {
    /// Without `purchases`, a product's purchase price is its lowest quoted.
    pub fn new(
        instance: &Instance,
        shortages: &'a [Shortage],
        assessment: Option<&Assessment>,
        purchases: Option<&Purchases>,
    ) -> Self {
        let untouched = |item| ShortItem {
            item,
            first: usize::MAX,
            last: 0,
            late: 0.0,
            lost: 0.0,
            below_safety_stock: 0.0,
            unit_value: 0.0,
        };
        let mut items: Vec<ShortItem> = (0..instance.items().len()).map(untouched).collect();
        for shortage in shortages {
            let short = &mut items[shortage.item()];
            short.add(shortage.period(), shortage.quantity(), 0.0, shortage.below_safety_stock());
        }
        if let Some(assessment) = assessment {
            for short in &mut items {
                // The plan's own account holds the shortages too.
                short.late = 0.0;
                short.add_plan(instance, assessment);
            }
        }
        items.retain(|short| short.first <= short.last);
        for short in &mut items {
            let price =
                || purchases.map_or_else(|| lowest_price(instance, short.item), |it| it.totals(short.item).unit_value);
            short.unit_value = instance.items()[short.item].lost_sale_cost().unwrap_or_else(price);
        }
        let dip = |short: &ShortItem| short.below_safety_stock * short.unit_value;
        items
            .sort_by(|first, second| second.value().total_cmp(&first.value()).then(dip(second).total_cmp(&dip(first))));
        let mut places = vec![0; instance.items().len()];
        items.iter().enumerate().for_each(|(place, short)| places[short.item] = place);
        let open_orders = items.iter().map(|short| open_orders(&instance.items()[short.item]).collect()).collect();
        Self { shortages, items, places, open_orders }
    }

    /// The place of a product that falls short, counted from 1.
    pub fn rank(&self, item: usize) -> usize {
        self.places[item] + 1
    }

    /// What the demand that is late in this period is worth.
    pub fn value(&self, shortage: &Shortage) -> f64 {
        shortage.quantity() * self.items[self.places[shortage.item()]].unit_value
    }

    /// Of a product that falls short, the first open order that is due after `period`.
    pub fn to_chase(&self, item: usize, period: usize) -> Option<OpenOrder> {
        let orders = &self.open_orders[self.places[item]];
        orders.get(orders.partition_point(|order| order.due <= period)).copied()
    }
}

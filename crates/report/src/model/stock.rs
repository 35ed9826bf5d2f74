//! What a plan means in money for each product, and in space for the warehouse.

use lotsize_core::{Assessment, Instance, Term};

use super::line::OrderLine;
use super::record::StockRecord;

/// What is bought of one item, and what that costs. Order costs are shared, so they belong to no item.
#[derive(Default)]
pub(crate) struct ItemTotals {
    pub quantity: f64,
    pub purchase: f64,
    pub line_costs: f64,
    pub holding: f64,
    pub backlog: f64,
    pub lost_sales: f64,
    /// What closing below the safety stock costs.
    pub safety_stock: f64,
    /// The average price paid, or else the lowest quoted.
    pub unit_value: f64,
}

impl ItemTotals {
    pub(super) fn new<'l>(
        instance: &Instance,
        assessment: &Assessment,
        item: usize,
        lines: impl Iterator<Item = &'l OrderLine>,
    ) -> Self {
        let (product, mut totals) = (&instance.items()[item], Self::default());
        for line in lines {
            totals.quantity += line.quantity;
            totals.purchase += line.goods;
            totals.line_costs += line.line_cost;
        }
        for (units, cost) in assessment.closing_stock(item).iter().zip(product.holding_cost()) {
            totals.holding += units * cost;
        }
        for (period, units) in assessment.waiting(item).iter().enumerate() {
            totals.backlog += units * product.backlog_cost(period).unwrap_or_default();
        }
        totals.lost_sales = assessment.lost(item).iter().fold(0.0, |sum, lost| sum + lost)
            * product.lost_sale_cost().unwrap_or_default();
        if product.uses(Term::SafetyStockCost) {
            for (period, units) in assessment.closing_stock(item).iter().enumerate() {
                let below = (product.safety_stock(period) - units).max(0.0);
                totals.safety_stock += below * product.safety_stock_cost(period).unwrap_or_default();
            }
        }
        totals.unit_value =
            if totals.quantity > 0.0 { totals.purchase / totals.quantity } else { lowest_price(instance, item) };
        totals
    }

    pub fn cost(&self) -> f64 {
        self.purchase + self.line_costs + self.holding + self.backlog + self.lost_sales + self.safety_stock
    }
}

pub(super) fn lowest_price(instance: &Instance, item: usize) -> f64 {
    let quotes = instance.quotes_for(item).iter();
    let prices = quotes.flat_map(|quote| (0..instance.periods()).filter_map(|period| quote.price(period)));
    prices.reduce(f64::min).unwrap_or_default()
}

/// What is needed, arrives and is left in each period: the units of one product, or the value of several.
pub(crate) struct StockFlow {
    pub need: Vec<f64>,
    /// Receipts included.
    pub arrivals: Vec<f64>,
    pub closing_stock: Vec<f64>,
    pub safety_stock: Vec<f64>,
    pub lost: Vec<f64>,
}

impl StockFlow {
    pub fn new(periods: usize) -> Self {
        let [need, arrivals, closing_stock, safety_stock, lost] = [(); 5].map(|()| vec![0.0; periods]);
        Self { need, arrivals, closing_stock, safety_stock, lost }
    }

    pub fn add(&mut self, record: &StockRecord, unit_value: f64) {
        add(&mut self.need, record.need, unit_value);
        add(&mut self.arrivals, &record.arrivals, unit_value);
        add(&mut self.arrivals, &record.receipts, unit_value);
        add(&mut self.closing_stock, record.closing_stock, unit_value);
        add(&mut self.safety_stock, &record.safety_stock, unit_value);
        add(&mut self.lost, record.lost, unit_value);
    }
}

/// The space that the closing stock takes in each period, and the space there is.
pub(crate) struct Warehouse {
    pub used: Vec<f64>,
    pub limit: Vec<Option<f64>>,
}

impl Warehouse {
    /// `None` if the instance sets no limit on storage.
    pub fn of(instance: &Instance, assessment: &Assessment) -> Option<Self> {
        (0..instance.periods()).find_map(|period| instance.storage(period))?;
        let mut used = vec![0.0; instance.periods()];
        for (index, item) in instance.items().iter().enumerate() {
            add(&mut used, assessment.closing_stock(index), item.space());
        }
        Some(Self { used, limit: (0..instance.periods()).map(|period| instance.storage(period)).collect() })
    }
}

fn add(totals: &mut [f64], values: &[f64], weight: f64) {
    totals.iter_mut().zip(values).for_each(|(total, value)| *total += weight * value);
}

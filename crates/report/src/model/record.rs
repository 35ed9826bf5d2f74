use lotsize_core::{Assessment, Instance};

use super::line::OrderLine;
use crate::table::Cell;

const FORECAST: &str = "Forecast";
const CLOSING_STOCK: &str = "Closing stock";

/// One product's units in each period.
pub(crate) struct StockRecord<'a> {
    pub opening_stock: f64,
    /// Empty where demand is certain.
    pub forecast: &'a [f64],
    pub need: &'a [f64],
    /// What arrives of orders placed before the plan.
    pub receipts: Vec<f64>,
    /// What the plan orders, by the period in which it is placed.
    pub placed: Vec<f64>,
    /// What the plan orders, by the period in which it arrives.
    pub arrivals: Vec<f64>,
    pub closing_stock: &'a [f64],
    pub safety_stock: Vec<f64>,
    /// Demand that is not yet met at the end of the period. May be empty where there is none.
    pub waiting: &'a [f64],
    /// Empty where no demand is lost.
    pub lost: &'a [f64],
}

impl<'a> StockRecord<'a> {
    pub(super) fn new<'l>(
        instance: &'a Instance,
        assessment: &'a Assessment,
        item: usize,
        lines: impl Iterator<Item = &'l OrderLine>,
    ) -> Self {
        let product = &instance.items()[item];
        let (mut placed, mut arrivals) = (vec![0.0; instance.periods()], vec![0.0; instance.periods()]);
        for line in lines {
            placed[line.period] += line.quantity;
            if let Some(arriving) = arrivals.get_mut(line.arrival) {
                *arriving += line.quantity;
            }
        }
        Self {
            opening_stock: product.initial_inventory(),
            forecast: &[],
            need: product.demand(),
            receipts: (0..instance.periods()).map(|period| product.receipts(period)).collect(),
            placed,
            arrivals,
            closing_stock: assessment.closing_stock(item),
            safety_stock: (0..instance.periods()).map(|period| product.safety_stock(period)).collect(),
            waiting: assessment.waiting(item),
            lost: assessment.lost(item),
        }
    }

    /// The rows that people read. Those that would say nothing are left out.
    pub fn rows(&self) -> Vec<RecordRow<'_>> {
        let has_any = |units: &[f64]| units.iter().any(|&units| units > 0.0);
        let rows: [(_, &[f64], _); 9] = [
            (FORECAST, self.forecast, !self.forecast.is_empty()),
            ("Need", self.need, true),
            ("Receipts", &self.receipts, has_any(&self.receipts)),
            ("Orders placed", &self.placed, true),
            ("Orders arriving", &self.arrivals, true),
            (CLOSING_STOCK, self.closing_stock, true),
            ("Safety stock", &self.safety_stock, has_any(&self.safety_stock)),
            ("Demand waiting", self.waiting, has_any(self.waiting)),
            ("Sales lost", self.lost, has_any(self.lost)),
        ];
        let opening = |name| (name == CLOSING_STOCK).then_some(self.opening_stock);
        rows.into_iter()
            .filter(|row| row.2)
            .map(|(name, units, _)| RecordRow { name, opening: opening(name), units })
            .collect()
    }
}

pub(crate) struct RecordRow<'a> {
    pub name: &'static str,
    /// What there is before the first period. Only the stock has that.
    pub opening: Option<f64>,
    units: &'a [f64],
}

impl RecordRow<'_> {
    /// The figure to show. Nothing is a blank, which lets the orders stand out; but an empty stock is news.
    pub fn at(&self, period: usize) -> Cell {
        match self.units[period] {
            0.0 if self.opening.is_none() => Cell::Empty,
            units if self.name == FORECAST => Cell::Rough(units),
            units => Cell::Number(units),
        }
    }
}

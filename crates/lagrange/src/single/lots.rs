//! The tuned DP, on one fixed cost and one price for each line. It knows no limits, and no demand may wait.

use std::ops::Range;

use lotsize_core::Arrivals;
use lotsize_dp::Engine;

use super::{Menu, Needs};
use crate::problem::OrderLine;

#[derive(Default)]
pub struct Lots {
    engine: Engine,
    quotes: Range<usize>,
    /// The quotes, and one more if demand may be lost, which brings any quantity at that cost.
    columns: usize,
    /// By period of the window, then column.
    fixed: Vec<f64>,
    price: Vec<f64>,
}

impl Lots {
    /// Starts with no line.
    pub fn reset(&mut self, quotes: Range<usize>, needs: &Needs) {
        self.columns = quotes.len() + usize::from(needs.lost_sale_cost.is_some());
        for grid in [&mut self.fixed, &mut self.price] {
            grid.clear();
            grid.resize(self.columns * needs.window.len(), f64::INFINITY);
        }
        self.quotes = quotes;
        if let Some(cost) = needs.lost_sale_cost {
            (0..needs.window.len()).for_each(|period| self.set(self.quotes.end, period, 0.0, cost));
        }
    }

    /// `period` is that of arrival, counted from the start of the window.
    #[inline]
    pub fn set(&mut self, quote: usize, period: usize, fixed: f64, price: f64) {
        let index = period * self.columns + quote - self.quotes.start;
        (self.fixed[index], self.price[index]) = (fixed, price);
    }

    /// Each line of the menu at its lowest fixed cost and its lowest price.
    pub fn load(&mut self, quotes: Range<usize>, needs: &Needs, menu: &Menu) {
        self.reset(quotes, needs);
        for entry in menu.entries() {
            let costs = menu.offers_of(entry).iter().map(|offer| (offer.fixed, offer.price));
            let (fixed, price) = costs.fold((f64::INFINITY, f64::INFINITY), |a, b| (a.0.min(b.0), a.1.min(b.1)));
            self.set(entry.quote, entry.arrival - needs.window.start, fixed, price);
        }
    }

    fn split<'a>(&'a mut self, needs: &'a Needs) -> (&'a mut Engine, Arrivals<'a>) {
        let (suppliers, order_cost, price) = (self.columns, &self.fixed[..], &self.price[..]);
        let (demand, holding_cost) = (&needs.demand[..], &needs.holding_cost[..]);
        (&mut self.engine, Arrivals { suppliers, demand, holding_cost, order_cost, price })
    }

    /// The least cost, with its lines, or `None` if there is no plan.
    pub fn solve(&mut self, needs: &Needs, lines: &mut Vec<OrderLine>) -> Option<f64> {
        lines.clear();
        if needs.demand.iter().all(|&demand| demand == 0.0) {
            return Some(0.0);
        }
        let quotes = Some(self.quotes.clone()).filter(|_| self.columns > 0)?;
        let (engine, product) = self.split(needs);
        let mut cost = 0.0;
        for lot in engine.lots(&product)? {
            let index = lot.arrival * product.suppliers + lot.supplier;
            let (mut unit_cost, mut quantity) = (product.price[index], 0.0);
            cost += product.order_cost[index];
            for period in lot.arrival..lot.end {
                cost += product.demand[period] * unit_cost;
                quantity += product.demand[period];
                unit_cost += product.holding_cost[period];
            }
            let (quote, arrival) = (quotes.start + lot.supplier, needs.window.start + lot.arrival);
            lines.extend((quantity > 0.0 && quote < quotes.end).then_some(OrderLine { quote, arrival, quantity }));
        }
        Some(cost)
    }

    /// The value of a unit of each period's demand, optimal for the product's facility-location LP.
    pub fn unit_values(&mut self, needs: &Needs) -> Option<Vec<f64>> {
        if needs.total() == 0.0 {
            return Some(vec![0.0; needs.demand.len()]);
        }
        let (engine, product) = self.split(needs);
        engine.unit_values(&product)
    }
}

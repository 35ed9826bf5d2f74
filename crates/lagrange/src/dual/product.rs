//! One product's subproblem: the tuned DP at the costs that the multipliers set.

use std::borrow::Cow;

use lotsize_core::Arrivals;
use lotsize_dp::{Engine, Lot};

use super::cell::Charge;
use crate::problem::Problem;

pub struct Product<'a> {
    original: Arrivals<'a>,
    space: f64,
    order_cost: Vec<f64>,
    /// Copied only once a rent changes it.
    price: Cow<'a, [f64]>,
    holding_cost: Vec<f64>,
    engine: Engine,
    lots: Vec<Lot>,
    cost: f64,
}

/// The value of a unit of each period's demand, optimal for the product's facility-location LP.
pub struct Duals(pub Vec<f64>);

impl<'a> Product<'a> {
    pub fn new(problem: &Problem<'a>, item: usize) -> Self {
        let original = problem.products[item];
        let order_cost = (0..problem.cells()).map(|cell| if original.supply(cell) > 0.0 { 0.0 } else { f64::INFINITY });
        Self {
            original,
            space: problem.space(item),
            order_cost: order_cost.collect(),
            price: original.price.into(),
            holding_cost: original.holding_cost.to_vec(),
            engine: Engine::default(),
            lots: Vec::new(),
            cost: 0.0,
        }
    }

    pub fn set(&mut self, cell: usize, charge: &Charge) {
        if charge.is_rent {
            self.price.to_mut()[cell] = self.original.price[cell] + charge.amount / self.original.supply(cell);
        } else {
            self.order_cost[cell] = charge.amount;
        }
    }

    fn split(&mut self) -> (Arrivals<'_>, &mut Engine, &mut Vec<Lot>) {
        let (order_cost, price, holding_cost) = (&self.order_cost, &self.price, &self.holding_cost);
        (
            Arrivals { order_cost, price, holding_cost, capacity: None, ..self.original },
            &mut self.engine,
            &mut self.lots,
        )
    }

    pub fn solve(&mut self, space_prices: impl Iterator<Item = f64>) {
        for ((cost, original), space_price) in
            self.holding_cost.iter_mut().zip(self.original.holding_cost).zip(space_prices)
        {
            *cost = original + self.space * space_price;
        }
        let (product, engine, lots) = self.split();
        lots.clear();
        lots.extend(engine.lots(&product).expect("the count has shown that a plan exists"));
        let mut cost = 0.0;
        for lot in lots {
            let cell = lot.arrival * product.suppliers + lot.supplier;
            let mut unit_cost = product.price[cell];
            cost += product.order_cost[cell];
            for period in lot.arrival..lot.end {
                cost += product.demand[period] * unit_cost;
                unit_cost += product.holding_cost[period];
            }
        }
        self.cost = cost;
    }

    /// Of the last solve.
    pub fn cost(&self) -> f64 {
        self.cost
    }

    /// Of the last solve.
    pub fn lots(&self) -> &[Lot] {
        &self.lots
    }

    pub fn duals(&mut self) -> Duals {
        let (product, engine, _) = self.split();
        Duals(engine.unit_values(&product).expect("the count has shown that a plan exists"))
    }

    /// Takes off each cell's slack what an order there would save on the duals, which is at most the product's share.
    pub fn subtract_gains(&self, Duals(values): &Duals, slack: &mut [f64]) {
        match self.gains(values) {
            Some(gains) => slack.iter_mut().zip(gains).for_each(|(slack, gain)| *slack -= gain),
            None => {
                let shares = slack.iter_mut().zip(&self.order_cost).filter(|(_, share)| share.is_finite());
                shares.for_each(|(slack, share)| *slack -= share);
            }
        }
    }

    /// `None` where holding is so cheap that adding the gains up would take time quadratic in the periods.
    fn gains(&self, values: &[f64]) -> Option<Vec<f64>> {
        const MEAN_REACH: usize = 256;
        let Arrivals { suppliers, demand, .. } = self.original;
        let (mut gains, mut rows_left) = (vec![0.0; self.price.len()], MEAN_REACH * values.len());
        for (period, &value) in values.iter().enumerate().filter(|&(period, _)| demand[period] > 0.0) {
            let mut worth = value;
            for arrival in (0..=period).rev() {
                rows_left = rows_left.checked_sub(1)?;
                let row = arrival * suppliers..(arrival + 1) * suppliers;
                for cell in row.filter(|&cell| self.order_cost[cell].is_finite()) {
                    gains[cell] += demand[period] * (worth - self.price[cell]).max(0.0);
                }
                worth -= self.holding_cost[arrival.saturating_sub(1)];
                if worth <= 0.0 {
                    break;
                }
            }
        }
        Some(gains)
    }
}

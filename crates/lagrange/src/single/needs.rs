//! What one product needs in a window of periods.

use std::ops::Range;

use lotsize_core::Ledger;

use crate::problem::OrderLine;
use crate::product::{Product, Target, stock_cost};

/// Quantities below this share of those that they are left over from are floating-point errors.
pub const ZERO: f64 = 1e-13;

/// The series start at the window's first period. *Stock* is what is held beyond the stock that no plan avoids.
#[derive(Clone, Default)]
pub struct Needs {
    pub window: Range<usize>,
    pub may_wait: bool,
    pub lost_sale_cost: Option<f64>,
    /// Empty if there are none.
    pub targets: Vec<Target>,
    /// It may be negative only if demand may wait.
    pub demand: Vec<f64>,
    pub holding_cost: Vec<f64>,
    /// Infinite where nothing may wait.
    pub backlog_cost: Vec<f64>,
    /// The most closing stock.
    pub room: Vec<f64>,
}

impl Needs {
    /// The product's own demand and costs, with no stock at either end and unlimited room.
    pub fn reset(&mut self, product: &Product, window: Range<usize>) {
        window_of(&mut self.demand, &product.demand, &window);
        window_of(&mut self.holding_cost, product.item.holding_cost(), &window);
        for series in [&mut self.backlog_cost, &mut self.room] {
            series.clear();
            series.resize(window.len(), f64::INFINITY);
        }
        for period in (window.start..window.end - 1).take_while(|_| product.may_wait) {
            self.backlog_cost[period - window.start] = product.item.backlog_cost(period).unwrap_or(f64::INFINITY);
        }
        self.targets.clear();
        self.targets.extend(product.targets.get(window.clone()).unwrap_or_default());
        (self.window, self.may_wait, self.lost_sale_cost) = (window, product.may_wait, product.lost_sale_cost);
    }

    /// Uses up what comes in, which is entered as negative demand, before anything is bought.
    pub fn absorb_inflows(&mut self) {
        let mut ledger = Ledger::new(0.0);
        for (period, (demand, room)) in
            self.demand.iter_mut().zip(&mut self.room).enumerate().take_while(|_| !self.may_wait)
        {
            let spare = ledger.close_period(0.0, *demand);
            self.targets.get_mut(period).into_iter().for_each(|target| target.units -= spare.max(0.0));
            (*demand, *room) = ((-spare).max(0.0), (*room - spare.max(0.0)).max(0.0));
            ledger.close_period(*demand, 0.0);
        }
    }

    /// Adds each rise in the targets that are worth their holding to the demand. Says whether there was any.
    pub fn require_targets(&mut self) -> bool {
        let mut level = 0.0;
        for (period, target) in self.targets.drain(..).enumerate() {
            if target.cost > self.holding_cost[period] && target.units > level {
                self.demand[period] += target.units - std::mem::replace(&mut level, target.units);
            }
        }
        level > 0.0
    }

    /// No plan has a use for more than this, unless there are targets.
    pub fn total(&self) -> f64 {
        self.demand.iter().map(|demand| demand.max(0.0)).sum()
    }

    /// Each period's closing stock with these lines, which are in order of arrival. It is negative where demand waits
    /// or is lost.
    pub fn stocks<'a>(&'a self, lines: &'a [OrderLine]) -> impl Iterator<Item = f64> + use<'a> {
        play(0.0, self.window.start, &self.demand, lines, self.lost_sale_cost.is_some())
    }

    /// What the stocks with these lines cost.
    pub fn stock_cost(&self, lines: &[OrderLine]) -> f64 {
        let cost = |(period, stock): (usize, f64)| {
            let lack_cost = || self.lost_sale_cost.or(Some(self.backlog_cost[period]).filter(|cost| cost.is_finite()));
            stock_cost(stock, self.holding_cost[period], lack_cost, self.targets.get(period))
        };
        self.stocks(lines).enumerate().map(cost).sum()
    }

    pub fn has_room_for(&self, lines: &[OrderLine]) -> bool {
        self.stocks(lines).zip(&self.room).all(|(stock, room)| stock <= room * (1.0 + ZERO))
    }
}

fn window_of(part: &mut Vec<f64>, whole: &[f64], window: &Range<usize>) {
    part.clear();
    part.extend_from_slice(&whole[window.clone()]);
}

/// The closing stocks from period `start` on, which is where `demand` and `lines` begin.
pub fn play<'a>(
    opening: f64,
    start: usize,
    demand: &'a [f64],
    lines: &'a [OrderLine],
    loses_sales: bool,
) -> impl Iterator<Item = f64> {
    let (mut lines, mut ledger) = (lines.iter().peekable(), Ledger::new(opening));
    demand.iter().zip(start..).map(move |(&demand, period)| {
        let arriving = std::iter::from_fn(|| lines.next_if(|line| line.arrival == period));
        let stock = ledger.close_period(arriving.map(|line| line.quantity).sum(), demand);
        if loses_sales && stock < 0.0 {
            ledger = Ledger::new(0.0);
        }
        stock
    })
}

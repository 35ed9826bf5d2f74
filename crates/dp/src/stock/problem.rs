//! What the engine is asked. A *level* is the quantity bought so far, from the first period on, and the demand lost.

use std::ops::Range;

use lotsize_core::{Item, Offer, Sum, Term};

/// Levels this share of all demand apart are the same level. The feasibility count is as strict.
const ROUNDING: f64 = 1e-13;
/// The rounding error of a need that cancels others, as a share of it.
const CANCELLATION: f64 = 16.0 * f64::EPSILON;
/// A demand must be this many times that, or rounding could decide the plan.
const CLEARANCE: f64 = 1e3;

/// The end of a period, as seen from the level.
#[derive(Clone, Copy, Debug)]
pub(super) struct Closing {
    /// The level at which the stock is just used up.
    pub empty: f64,
    pub least: f64,
    pub most: f64,
    pub holding_cost: f64,
    pub backlog_cost: f64,
    /// Each unit on hand that is missing to this level costs `shortfall_cost`.
    pub target: f64,
    pub shortfall_cost: f64,
}

/// One period of an item: what is to be bought for it, and the closing stock if just that is.
struct Need {
    demand: f64,
    stock: f64,
    holding_cost: f64,
    backlog_cost: Option<f64>,
}

/// A line that may arrive. It takes at most one of its offers.
#[derive(Clone, Debug)]
pub(super) struct Delivery {
    pub arrival: usize,
    pub source: usize,
    pub offers: Range<usize>,
    /// Paid if it takes none.
    pub drop_cost: f64,
}

/// One item, and the lines that can deliver it. No cost may be negative.
#[derive(Clone, Debug, Default)]
pub struct StockProblem {
    pub(super) closings: Vec<Closing>,
    pub(super) deliveries: Vec<Delivery>,
    pub(super) offers: Vec<Offer>,
    /// The rounding error of a level.
    pub(super) noise: f64,
    pub(super) is_resolvable: bool,
    pub(super) lost_sale_cost: Option<f64>,
    /// Of all lines, those without offers included.
    pub(super) drop_costs: f64,
}

impl StockProblem {
    /// Starts anew with this item's needs and the costs of its stock, no limit on its stock, and no line.
    pub(super) fn reset(&mut self, item: &Item) {
        let needs = item.requirements().enumerate().map(|(period, (demand, stock))| Need {
            demand,
            stock,
            holding_cost: item.holding_cost()[period],
            backlog_cost: item.backlog_cost(period),
        });
        self.start(needs, item.net_demand(), item.demand().iter().sum());
        self.lost_sale_cost = item.lost_sale_cost();
        for period in (0..self.closings.len()).take_while(|_| item.uses(Term::SafetyStockCost)) {
            item.target_stock(period).into_iter().for_each(|(units, cost)| self.aim_for_stock(period, units, cost));
        }
    }

    /// Starts anew from bare series, with no limit on the stock and no line. A negative demand brings stock. Where
    /// nothing may wait, which includes the last period, the backlog cost is infinite.
    pub fn reset_to(&mut self, demand: &[f64], holding_cost: &[f64], backlog_cost: &[f64]) {
        let needs = demand.iter().zip(holding_cost).zip(backlog_cost).map(|((&demand, &holding_cost), &backlog)| {
            Need { demand, stock: 0.0, holding_cost, backlog_cost: Some(backlog).filter(|cost| cost.is_finite()) }
        });
        self.start(needs, demand, demand.iter().map(|demand| demand.max(0.0)).sum());
    }

    fn start(&mut self, needs: impl Iterator<Item = Need>, demand: &[f64], turnover: f64) {
        self.closings.clear();
        self.deliveries.clear();
        self.offers.clear();
        (self.lost_sale_cost, self.drop_costs) = (None, 0.0);
        let mut needed = Sum::default();
        for need in needs {
            // Where a receipt cancels earlier needs, their rounding error must not be left over as a need.
            needed.add(need.demand + need.demand.min(0.0) * CANCELLATION);
            self.closings.push(Closing {
                empty: needed.value() - need.stock,
                least: if need.backlog_cost.is_some() { 0.0 } else { needed.value() },
                most: f64::INFINITY,
                holding_cost: need.holding_cost,
                backlog_cost: need.backlog_cost.unwrap_or(0.0),
                target: 0.0,
                shortfall_cost: 0.0,
            });
        }
        self.noise = ROUNDING * needed.value().max(turnover);
        self.is_resolvable = demand.iter().all(|&demand| demand <= 0.0 || demand >= CLEARANCE * self.noise);
    }

    /// Allows at most this many units on hand at the end of a period.
    pub fn limit_stock(&mut self, period: usize, units: f64) {
        self.closings[period].most = self.closings[period].empty + units;
    }

    /// Charges this cost for each unit by which the stock on hand closes below `units` in a period.
    pub fn aim_for_stock(&mut self, period: usize, units: f64, cost: f64) {
        let closing = &mut self.closings[period];
        (closing.target, closing.shortfall_cost) = (closing.empty + units, cost);
        self.noise = self.noise.max(ROUNDING * closing.target);
    }

    /// Lets demand that finds no stock be lost at this cost a unit. None may wait then, and none may be negative.
    pub fn lose_sales_at(&mut self, cost: f64) {
        self.lost_sale_cost = Some(cost);
    }

    /// Adds a line that arrives no earlier than the last one added, with offers of one multiple by rising quantity.
    /// `source` comes back with what is bought from it.
    pub fn add_line(&mut self, arrival: usize, source: usize, offers: &[Offer]) {
        self.add_line_with_drop_cost(arrival, source, offers, 0.0);
    }

    /// As [`add_line`](Self::add_line), for a line that costs `drop_cost` if it takes none of its offers.
    #[inline]
    pub fn add_line_with_drop_cost(&mut self, arrival: usize, source: usize, offers: &[Offer], drop_cost: f64) {
        self.drop_costs += drop_cost;
        assert!(self.deliveries.last().is_none_or(|last| last.arrival <= arrival), "lines come in order of arrival");
        if !offers.is_empty() {
            let first = self.offers.len();
            self.offers.extend_from_slice(offers);
            self.deliveries.push(Delivery { arrival, source, offers: first..self.offers.len(), drop_cost });
        }
    }

    /// The memory of the lines, with the copy that the engine makes.
    pub(super) fn bytes(&self) -> usize {
        2 * (size_of_val(&self.offers[..]) + size_of_val(&self.deliveries[..]) + size_of_val(&self.closings[..]))
    }
}

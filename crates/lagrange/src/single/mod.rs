//! One product on its own, by whichever of three methods suits it. The bound and the plans are both made of these.

mod flow;
mod lots;
mod menu;
mod needs;
mod parcels;

use flow::Flow;
use lots::Lots;
use lotsize_dp::{Refusal, StockEngine, StockProblem};
pub use menu::Menu;
pub use needs::{Needs, play};

use crate::problem::OrderLine;
use crate::product::{Kind, Product};

/// A product whose states take more than this is left to the relaxations, since it is solved hundreds of times.
const MOST_STATE_BYTES: usize = 32 << 20;
/// That DP takes at least this much for a line.
const LINE_BYTES: usize = 160;
/// About the seconds that any solve takes, and that it takes for each slot, beside those in that DP.
const SOLVE_WORK: f64 = 1e-6;
const SLOT_WORK: f64 = 5e-8;

/// The question, the methods and the answer, with buffers that are used again.
pub struct Subproblem {
    pub needs: Needs,
    pub menu: Menu,
    /// Of the last answer, in order of arrival and then of quote.
    pub lines: Vec<OrderLine>,
    pub lots: Lots,
    pub flow: Flow,
    stock_problem: StockProblem,
    stock_engine: StockEngine,
    rival: Vec<OrderLine>,
}

impl Subproblem {
    pub fn new() -> Self {
        let (needs, menu, lines, lots, flow, stock_problem, rival) = Default::default();
        let stock_engine = StockEngine::with_memory(MOST_STATE_BYTES);
        Self { needs, menu, lines, lots, flow, stock_problem, stock_engine, rival }
    }

    /// About the seconds that the last answer for this product took.
    pub fn take_work(&mut self, product: &Product) -> f64 {
        SOLVE_WORK + SLOT_WORK * (product.quotes.len() * self.needs.window.len()) as f64 + self.stock_engine.take_work()
    }

    /// Whether the lines in the window leave the DP over the stock any memory for its states.
    pub fn may_solve_exactly(&self, product: &Product) -> bool {
        product.quotes.len() * self.needs.window.len() * LINE_BYTES <= MOST_STATE_BYTES
    }

    /// The least cost from the menu, with every term honoured, or `None` if there is no plan.
    pub fn solve_exactly(&mut self, should_stop: &dyn Fn() -> bool) -> Result<Option<f64>, Refusal> {
        let Self { needs, menu, stock_problem: problem, .. } = self;
        problem.reset_to(&needs.demand, &needs.holding_cost, &needs.backlog_cost);
        for (period, &room) in needs.room.iter().enumerate().filter(|(_, room)| room.is_finite()) {
            problem.limit_stock(period, room);
        }
        for (period, target) in needs.targets.iter().enumerate().filter(|(_, target)| target.units > 0.0) {
            problem.aim_for_stock(period, target.units, target.cost);
        }
        needs.lost_sale_cost.into_iter().for_each(|cost| problem.lose_sales_at(cost));
        for (index, entry) in menu.entries().iter().enumerate() {
            let arrival = entry.arrival - needs.window.start;
            problem.add_line_with_drop_cost(arrival, index, menu.offers_of(entry), entry.drop_cost);
        }
        let Some(cost) = self.stock_engine.solve(problem, should_stop)? else { return Ok(None) };
        let purchases = self.stock_engine.purchases().iter().filter(|purchase| purchase.quantity > 0.0);
        self.lines.clear();
        self.lines.extend(purchases.map(|purchase| menu.entries()[purchase.source].line(purchase.quantity)));
        self.lines.sort_unstable_by_key(|line| (line.arrival, line.quote));
        Ok(Some(cost + menu.drop_costs))
    }

    /// Finds lines that meet the needs from the menu, and says whether it did. They are the cheapest, or nearly so,
    /// unless the DP over the stock is needed and refuses, or `is_hasty` skips it.
    pub fn plan(&mut self, product: &Product, is_hasty: bool, should_stop: &dyn Fn() -> bool) -> bool {
        let is_divisible = self.menu.is_divisible();
        if !is_hasty
            && (product.kind == Kind::General || !is_divisible)
            && self.menu.entries().len() * LINE_BYTES <= MOST_STATE_BYTES
            && let Ok(cost) = self.solve_exactly(should_stop)
        {
            return cost.is_some();
        }
        if !self.needs.targets.is_empty() {
            let needs = self.needs.clone();
            let keeps_targets = self.needs.require_targets() && self.plan_roughly(product, is_divisible);
            self.needs = needs;
            if keeps_targets && self.needs.has_room_for(&self.lines) {
                return true;
            }
        }
        if self.plan_roughly(product, is_divisible) {
            return true;
        }
        // Where demand may be lost, to buy nothing is a plan.
        self.lines.clear();
        self.needs.lost_sale_cost.is_some()
    }

    /// By lots or by a flow, whichever is cheaper once it is rounded up to the offers. Neither sees the targets.
    fn plan_roughly(&mut self, product: &Product, is_divisible: bool) -> bool {
        let mut by_lots = None;
        if product.kind != Kind::SmallCapacity && !product.may_wait {
            self.lots.load(product.quotes.clone(), &self.needs, &self.menu);
            let Some(_) = self.lots.solve(&self.needs, &mut self.lines) else { return false };
            by_lots = self.round_up();
            if by_lots.is_some() && product.kind == Kind::Uncapacitated && is_divisible {
                return true;
            }
            std::mem::swap(&mut self.lines, &mut self.rival);
        }
        if self.flow.solve(&self.needs, &self.menu, &mut self.lines).is_none() {
            return false;
        } else if is_divisible && by_lots.is_none() {
            return true;
        }
        let by_flow = self.round_up();
        if by_lots.is_some_and(|by_lots| by_flow.is_none_or(|by_flow| by_lots < by_flow)) {
            std::mem::swap(&mut self.lines, &mut self.rival);
        }
        by_lots.or(by_flow).is_some()
    }

    /// Rounds the lines up to their offers, and takes what is too much off the next ones. Returns their cost, if they
    /// keep to the limits.
    fn round_up(&mut self) -> Option<f64> {
        let (mut surplus, mut cost) = (0.0, 0.0);
        for line in &mut self.lines {
            let wanted = line.quantity;
            line.quantity -= surplus;
            if line.quantity > needs::ZERO * wanted {
                let (quantity, line_cost) = self.menu.round_up(line)?;
                (surplus, line.quantity, cost) = ((quantity - line.quantity).max(0.0), quantity, cost + line_cost);
            } else {
                (surplus, line.quantity) = ((-line.quantity).max(0.0), 0.0);
            }
        }
        self.lines.retain(|line| line.quantity > 0.0);
        self.needs.has_room_for(&self.lines).then(|| cost + self.needs.stock_cost(&self.lines))
    }
}

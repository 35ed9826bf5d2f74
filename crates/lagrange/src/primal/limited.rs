//! With capacities or storage, a move buys everything anew in a window of periods, whose opening and closing stock stay.

use std::ops::Range;

use lotsize_core::Plan;

use super::{Layout, flip, span};
use crate::problem::Problem;

/// How many periods before and after the flipped cells are bought anew.
const REACH: usize = 3;
/// Drafting takes time quadratic in the window.
const LONGEST_WINDOW: usize = 64;
/// Quantities below this share of a product's largest demand are rounding errors.
const DUST: f64 = 1e-12;

#[derive(Clone)]
pub struct Limited<'a> {
    problem: &'a Problem<'a>,
    open: Vec<bool>,
    flows: Vec<Flow>,
    /// The flows as a move would leave them, valid only in its window.
    drafts: Vec<Flow>,
    /// For each item, `DUST` as a quantity.
    dust: Vec<f64>,
    /// For each period, the space that no product has a claim on.
    unclaimed: Vec<f64>,
    offers: Vec<Offer>,
}

/// One product's quantities, net of opening stock.
#[derive(Clone)]
struct Flow {
    /// By cell.
    bought: Vec<f64>,
    /// At the start of each period, and at the end of the last.
    stock: Vec<f64>,
}

/// Units that could be bought through a cell. Their cost is counted back to the start of the window.
#[derive(Clone, Copy)]
struct Offer {
    cost: f64,
    cell: usize,
    quantity: f64,
}

impl<'a> Limited<'a> {
    /// With every cell open that can be, or `None` if only the checker's wider tolerance lets a plan exist.
    pub fn new(problem: &'a Problem<'a>) -> Option<Self> {
        let flows = vec![
            Flow { bought: vec![0.0; problem.cells()], stock: vec![0.0; problem.periods + 1] };
            problem.products.len()
        ];
        let mut layout = Self {
            problem,
            open: problem.order_cost.iter().map(|cost| cost.is_finite()).collect(),
            drafts: flows.clone(),
            flows,
            dust: problem
                .products
                .iter()
                .map(|product| DUST * product.demand.iter().copied().fold(0.0, f64::max))
                .collect(),
            unclaimed: vec![0.0; problem.periods],
            offers: Vec::new(),
        };
        (0..problem.products.len()).try_for_each(|item| layout.draft_least_stock(item, 0..problem.periods))?;
        layout.commit(0..problem.periods);
        for start in (0..problem.periods).step_by(LONGEST_WINDOW) {
            let window = start..problem.periods.min(start + LONGEST_WINDOW);
            layout.draft(window.clone())?;
            layout.commit(window);
        }
        Some(layout)
    }

    /// Drafts the window for the open cells, and returns the change in purchase and holding cost, if it is feasible.
    fn draft(&mut self, window: Range<usize>) -> Option<f64> {
        (0..self.flows.len()).try_for_each(|item| self.draft_least_stock(item, window.clone()))?;
        (window.start + 1..window.end).try_for_each(|period| self.share_space(period))?;
        Some((0..self.flows.len()).map(|item| self.draft_purchases(item, window.clone())).sum())
    }

    /// The stock of buying as late as possible, which no plan can do without.
    fn draft_least_stock(&mut self, item: usize, window: Range<usize>) -> Option<()> {
        let (product, flow, draft) = (&self.problem.products[item], &self.flows[item], &mut self.drafts[item]);
        draft.stock[window.end] = flow.stock[window.end];
        for period in window.clone().rev() {
            let cells = period * product.suppliers..(period + 1) * product.suppliers;
            let supply: f64 = cells.filter(|&cell| self.open[cell]).map(|cell| product.supply(cell)).sum();
            draft.stock[period] = (draft.stock[period + 1] + product.demand[period] - supply).max(0.0);
        }
        let mut carried_in = flow.stock[window.start];
        if draft.stock[window.start] > carried_in + self.dust[item] {
            return None;
        }
        for period in window {
            draft.stock[period] = draft.stock[period].max(carried_in);
            carried_in -= product.demand[period];
        }
        Some(())
    }

    /// Raises each product's least stock at the start of a period to its claim on the space: as far as it fits, what it
    /// holds now. So a move that changes nothing costs nothing.
    fn share_space(&mut self, period: usize) -> Option<()> {
        let free = self.problem.free_space[period - 1];
        let (mut needed, mut wanted, mut dust) = (0.0, 0.0, 0.0);
        for (item, (flow, draft)) in self.flows.iter().zip(&self.drafts).enumerate() {
            let space = self.problem.space(item);
            needed += space * draft.stock[period];
            wanted += space * (flow.stock[period] - draft.stock[period]).max(0.0);
            dust += space * self.dust[item];
        }
        if needed > free + dust {
            return None;
        }
        let spare = (free - needed).max(0.0);
        let granted = if wanted > spare { spare / wanted } else { 1.0 };
        for (flow, draft) in self.flows.iter().zip(&mut self.drafts) {
            draft.stock[period] += granted * (flow.stock[period] - draft.stock[period]).max(0.0);
        }
        self.unclaimed[period - 1] = (spare - wanted).max(0.0);
        Some(())
    }

    /// Serves each period from the cheapest offers so far, dropping the dearest of those that could not be stored.
    /// That is optimal for one product within its space. Returns the change in cost.
    fn draft_purchases(&mut self, item: usize, window: Range<usize>) -> f64 {
        let (product, flow, draft) = (&self.problem.products[item], &self.flows[item], &mut self.drafts[item]);
        let (space, dust, offers) = (self.problem.space(item), self.dust[item], &mut self.offers);
        let cells_of = |period: usize| period * product.suppliers..(period + 1) * product.suppliers;
        draft.bought[window.start * product.suppliers..window.end * product.suppliers].fill(0.0);
        let (mut carried_in, mut holding) = (flow.stock[window.start], 0.0);
        offers.clear();
        for period in window.clone() {
            for cell in cells_of(period).filter(|&cell| self.open[cell] && product.supply(cell) > 0.0) {
                let offer = Offer { cost: product.price[cell] - holding, cell, quantity: product.supply(cell) };
                offers.insert(offers.partition_point(|other| other.cost < offer.cost), offer);
            }
            let is_last = period + 1 == window.end;
            let mut needed = product.demand[period] + if is_last { flow.stock[window.end] } else { 0.0 };
            (needed, carried_in) = ((needed - carried_in).max(0.0), (carried_in - needed).max(0.0));
            let extra_room = if space > 0.0 { self.unclaimed[period] / space } else { f64::INFINITY };
            let mut room = (draft.stock[period + 1] + extra_room - carried_in).max(0.0);
            offers.retain_mut(|offer| {
                let taken = if needed > dust { needed.min(offer.quantity) } else { 0.0 };
                draft.bought[offer.cell] += taken;
                needed -= taken;
                offer.quantity = room.min(offer.quantity - taken);
                if room.is_finite() {
                    room -= offer.quantity;
                }
                offer.quantity > dust
            });
            holding += product.holding_cost[period];
        }

        let mut change = 0.0;
        for period in window.clone() {
            let mut stock = draft.stock[period] - product.demand[period];
            for cell in cells_of(period).filter(|&cell| draft.bought[cell] + flow.bought[cell] > 0.0) {
                stock += draft.bought[cell];
                change += product.price[cell] * (draft.bought[cell] - flow.bought[cell]);
            }
            if period + 1 < window.end {
                let stock = if stock > dust { stock } else { 0.0 };
                self.unclaimed[period] = (self.unclaimed[period] + space * (draft.stock[period + 1] - stock)).max(0.0);
                draft.stock[period + 1] = stock;
                change += product.holding_cost[period] * (stock - flow.stock[period + 1]);
            }
        }
        change
    }

    fn commit(&mut self, window: Range<usize>) {
        let cells = window.start * self.problem.suppliers..window.end * self.problem.suppliers;
        let inside = window.start + 1..window.end;
        for (flow, draft) in self.flows.iter_mut().zip(&self.drafts) {
            flow.bought[cells.clone()].copy_from_slice(&draft.bought[cells.clone()]);
            flow.stock[inside.clone()].copy_from_slice(&draft.stock[inside.clone()]);
        }
    }
}

impl Layout for Limited<'_> {
    fn open(&self) -> &[bool] {
        &self.open
    }

    fn try_flip(&mut self, cells: &[usize], threshold: f64) -> bool {
        let changed = span(cells, self.problem.suppliers);
        let window = changed.start.saturating_sub(REACH)..self.problem.periods.min(changed.end + REACH);
        if window.len() > LONGEST_WINDOW {
            return false;
        }
        let ordering = flip(&mut self.open, cells, self.problem.order_cost);
        let is_taken = self.draft(window.clone()).is_some_and(|change| ordering + change < threshold);
        if is_taken {
            self.commit(window);
        } else {
            flip(&mut self.open, cells, self.problem.order_cost);
        }
        is_taken
    }

    fn plan(&self) -> Plan {
        let orders = self.flows.iter().enumerate().flat_map(|(item, flow)| {
            let bought = flow.bought.iter().enumerate().filter(|(_, quantity)| **quantity > 0.0);
            bought.map(move |(cell, &quantity)| self.problem.order(item, cell, quantity))
        });
        Plan::new(orders.collect())
    }
}

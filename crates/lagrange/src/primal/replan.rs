//! Plans one product anew, at what its lines would add to the others' orders and within what they leave of each limit.

use std::ops::Range;

use lotsize_core::Offer;

use super::order::{Access, Limits, Order, usual};
use super::working_plan::WorkingPlan;
use crate::problem::OrderLine;
use crate::record::Record;
use crate::single::Subproblem;

/// What is to be planned anew, and how.
pub struct Task<'t> {
    pub item: usize,
    pub window: Range<usize>,
    pub access: &'t dyn Fn(&WorkingPlan, usize) -> Access,
    pub limits: Limits,
}

pub struct Replanner<'a> {
    subproblem: Subproblem,
    record: &'a Record<'a>,
    /// Lines that stay as they are.
    pinned: Vec<OrderLine>,
    offers: Vec<Offer>,
}

impl<'a> Replanner<'a> {
    pub fn new(record: &'a Record<'a>) -> Self {
        Self { subproblem: Subproblem::new(), record, pinned: Vec::new(), offers: Vec::new() }
    }

    /// Enters new lines, if it finds any, and returns those that they replace.
    pub fn replan(&mut self, plan: &mut WorkingPlan, task: &Task) -> Option<Vec<OrderLine>> {
        self.pinned.clear();
        loop {
            self.load_needs(plan, task);
            self.load_menu(plan, task);
            let (record, product) = (self.record, &plan.problem.products[task.item]);
            let has_plan = self.subproblem.plan(product, false, &|| record.is_over());
            record.spend(self.subproblem.take_work(product));
            if !has_plan {
                return None;
            }
            let lines = &mut self.subproblem.lines;
            if !self.pinned.is_empty() {
                lines.extend(&self.pinned);
                lines.sort_unstable_by_key(|line| (line.arrival, line.quote));
            }
            // A line that keeps the others' order above its minimum value may not just leave.
            let (count, old) = (self.pinned.len(), plan.lines(task.item, &task.window));
            let is_left =
                |old: &OrderLine| lines.iter().all(|line| (line.arrival, line.quote) != (old.arrival, old.quote));
            self.pinned.extend(old.iter().filter(|old| is_needed_for_min_value(plan, task, old) && is_left(old)));
            if self.pinned.len() == count {
                return Some(plan.replace(task.item, &task.window, lines));
            }
        }
    }

    /// The window starts with the stock that it has now, and ends with no less.
    fn load_needs(&mut self, plan: &WorkingPlan, task: &Task) {
        let (problem, needs, Range { start, end }) = (plan.problem, &mut self.subproblem.needs, task.window.clone());
        let (product, stocks) = (&problem.products[task.item], plan.stocks(task.item));
        needs.reset(product, start..end);
        let space = product.item.space();
        for period in (start..end).filter(|&period| problem.free_space[period].is_finite() && space > 0.0) {
            let own = stocks[period].max(0.0);
            needs.room[period - start] = match (task.limits, plan.overflows(period)) {
                (Limits::Ignored, _) => f64::INFINITY,
                (_, false) => own + plan.spare_space(period).max(0.0) / space,
                (Limits::Enforced, true) => (own + plan.spare_space(period) / space).max(0.0),
                (Limits::Penalised(penalty), true) => {
                    needs.holding_cost[period - start] += penalty * space * usual(problem.usual_space_price);
                    own
                }
            };
        }
        if end < problem.periods {
            // Whatever more is left stays to the end.
            let last = end - 1 - start;
            needs.demand[last] += product.carried(stocks[end - 1]);
            needs.targets.get_mut(last).into_iter().for_each(|target| target.units -= stocks[end - 1].max(0.0));
            needs.holding_cost[last] *= (problem.periods + 1 - end) as f64;
            needs.room[last] = if needs.room[last].is_finite() { 0.0 } else { f64::INFINITY };
        }
        needs.demand[0] -= start.checked_sub(1).map_or(0.0, |before| product.carried(stocks[before]));
        self.pinned.iter().for_each(|line| needs.demand[line.arrival - start] -= line.quantity);
        needs.absorb_inflows();
    }

    fn load_menu(&mut self, plan: &WorkingPlan, task: &Task) {
        let (problem, mut old) = (plan.problem, plan.lines(task.item, &task.window).iter().peekable());
        self.subproblem.menu.load(problem, &problem.products[task.item], task.window.clone(), |slot, offers| {
            let own = old.next_if(|line| (line.arrival, line.quote) == (slot.arrival, slot.index));
            let access = (task.access)(plan, slot.cell);
            if access == Access::Barred || own.is_some_and(|own| self.pinned.contains(own)) {
                return;
            }
            let (all, cost) = (plan.tally(slot.cell), problem.order_cost[slot.cell]);
            let (supplier, first) = (&problem.instance.suppliers()[slot.quote.supplier()], offers.len());
            problem.instance.offers(slot.quote, slot.placed, offers);
            if supplier.terms().next().is_some() {
                let others = own.map_or(all, |own| all.with(problem, own, -1));
                let order = Order { supplier, placed: slot.placed, cost, all, others };
                self.offers.extend(offers.drain(first..).filter_map(|offer| order.fit(problem, offer, task.limits)));
                self.offers.drain(..).for_each(|offer| order.split(offer, access, task.limits, offers));
            } else if access == Access::Marginal && all.lines == i32::from(own.is_some()) {
                offers[first..].iter_mut().for_each(|offer| offer.fixed += cost);
            }
        });
    }
}

fn is_needed_for_min_value(plan: &WorkingPlan, task: &Task, line: &OrderLine) -> bool {
    let problem = plan.problem;
    let (supplier, placed) =
        (&problem.instance.suppliers()[problem.quote(line.quote).supplier()], problem.placed(line));
    let all = || plan.tally(problem.cell(line));
    supplier.min_order_value(placed) > 0.0
        && task.limits != Limits::Ignored
        && (task.access)(plan, problem.cell(line)) != Access::Barred
        && !all().is_too_small(supplier, placed)
        && all().with(problem, line, -1).is_too_small(supplier, placed)
}

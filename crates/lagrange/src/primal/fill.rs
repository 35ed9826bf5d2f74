//! From a choice of orders to every product's lines, each product on its own.

use lotsize_core::{Order, Plan};
use rayon::prelude::*;

use super::working_plan::WorkingPlan;
use crate::dual::Guide;
use crate::problem::{OrderLine, Problem};
use crate::product::{Kind, Product};
use crate::record::Record;
use crate::single::{Subproblem, play};

/// A choice of orders to fill.
pub struct Filling<'a, 'b> {
    pub problem: &'a Problem<'a>,
    pub record: &'a Record<'a>,
    /// By cell. A product that uses any other pays its order cost.
    pub open: &'b [bool],
    /// Its multipliers steer the products away from the limits that they share.
    pub guide: Option<&'b Guide>,
    pub is_hasty: bool,
    /// By product, lines that it keeps if they still meet its demand.
    pub kept: Option<&'b [Vec<OrderLine>]>,
}

impl<'a> Filling<'a, '_> {
    /// Lines that meet all demand, and may break the limits that the products share.
    pub fn working_plan(&self) -> Option<WorkingPlan<'a>> {
        let problem = self.problem;
        let found = problem.products.par_iter().enumerate().map_init(Subproblem::new, |subproblem, (item, product)| {
            let kept = self.kept.map(|kept| &kept[item]).filter(|lines| meets_demand(product, lines));
            kept.map_or_else(
                || (self.lines(product, subproblem), subproblem.take_work(product)),
                |kept| (Some(kept.clone()), 0.0),
            )
        });
        let (lines, work): (Vec<_>, Vec<f64>) = found.unzip();
        self.record.spend(work.iter().sum());
        Some(WorkingPlan::new(problem, lines.into_iter().collect::<Option<_>>()?))
    }

    fn lines(&self, product: &Product, subproblem: &mut Subproblem) -> Option<Vec<OrderLine>> {
        // Each attempt is whether it keeps to the open orders, and whether it keeps to the warehouse.
        let attempts = [(true, true), (false, true), (false, false)];
        let attempts = attempts.into_iter().skip(usize::from(product.kind != Kind::General));
        let should_stop = || if self.is_hasty { self.problem.is_interrupted() } else { self.record.is_over() };
        let has_plan = attempts.take_while(|_| !should_stop()).any(|(is_confined, keeps_storage)| {
            self.load_needs(product, keeps_storage, subproblem);
            self.load_menu(product, is_confined, subproblem);
            !should_stop() && subproblem.plan(product, self.is_hasty, &should_stop)
        });
        has_plan.then(|| subproblem.lines.clone())
    }

    fn load_needs(&self, product: &Product, keeps_storage: bool, Subproblem { needs, .. }: &mut Subproblem) {
        needs.reset(product, 0..self.problem.periods);
        let space = product.item.space();
        for (period, free) in self.problem.free_space.iter().enumerate() {
            if free.is_finite() && space > 0.0 {
                needs.holding_cost[period] += space * self.guide.map_or(0.0, |guide| guide.storage_multipliers[period]);
                needs.room[period] = if keeps_storage { free / space } else { f64::INFINITY };
            }
        }
    }

    fn load_menu(&self, product: &Product, is_confined: bool, Subproblem { menu, .. }: &mut Subproblem) {
        let problem = self.problem;
        menu.load(problem, product, 0..problem.periods, |slot, offers| {
            if is_confined && !self.open[slot.cell] && !problem.is_free(slot.cell) {
                return;
            }
            let first = offers.len();
            problem.instance.offers(slot.quote, slot.placed, offers);
            for offer in &mut offers[first..] {
                if !self.open[slot.cell] {
                    offer.fixed += problem.order_cost[slot.cell];
                } else if let Some(guide) = self.guide {
                    guide.term_multipliers[slot.cell].apply(offer);
                }
            }
        });
    }
}

fn meets_demand(product: &Product, lines: &[OrderLine]) -> bool {
    let mut stocks = play(0.0, 0, &product.demand, lines, false).enumerate();
    product.lost_sale_cost.is_some()
        || stocks.all(|(period, stock)| stock >= 0.0 || product.item.backlog_cost(period).is_some())
}

/// By product, the lines of a plan that are still on offer.
pub fn lines_on_offer(problem: &Problem, plan: &Plan) -> Vec<Vec<OrderLine>> {
    let (instance, mut offers) = (problem.instance, Vec::new());
    let mut lines = vec![Vec::new(); problem.products.len()];
    for repeats in plan.orders().chunk_by(Order::is_same_line).filter(|it| it[0].period() < problem.periods) {
        let (line, quantity) = (&repeats[0], repeats.iter().map(Order::quantity).sum());
        let Some(quote) = instance.quote_of(line).filter(|_| quantity > 0.0) else { continue };
        offers.clear();
        instance.offers(quote, line.period(), &mut offers);
        if offers.iter().any(|offer| offer.within(quantity, quantity).is_some()) {
            let index =
                problem.products[line.item()].quotes.clone().find(|&index| std::ptr::eq(problem.quote(index), quote));
            let arrival = line.period() + quote.lead_time();
            lines[line.item()].extend(index.map(|quote| OrderLine { quote, arrival, quantity }));
        }
    }
    lines.iter_mut().for_each(|lines| lines.sort_unstable_by_key(|line| (line.arrival, line.quote)));
    lines
}

/// The orders that the relaxation places more than half of.
pub fn likely_orders(guide: &Guide) -> Vec<bool> {
    guide.openness.iter().map(|&openness| openness > 0.5).collect()
}

/// An order each time that a supplier's parts of orders add up to a whole one. Where the relaxation spreads an order
/// over several periods, this keeps its rhythm.
pub fn spaced_orders(problem: &Problem, guide: &Guide) -> Vec<bool> {
    let is_due = |owed: &mut f64, openness: &f64| {
        *owed += openness;
        let is_due = *owed > 0.5;
        *owed -= f64::from(is_due);
        Some(is_due)
    };
    guide.openness.chunks(problem.periods).flat_map(|openness| openness.iter().scan(0.0, is_due)).collect()
}

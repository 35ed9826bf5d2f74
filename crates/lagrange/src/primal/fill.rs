//! From a choice of orders to every product's lines, each product on its own.

use rayon::prelude::*;

use super::working_plan::WorkingPlan;
use crate::dual::Guide;
use crate::problem::{OrderLine, Problem};
use crate::product::{Kind, Product};
use crate::record::Record;
use crate::single::Subproblem;

/// A choice of orders to fill.
pub struct Filling<'a, 'b> {
    pub problem: &'a Problem<'a>,
    pub record: &'a Record<'a>,
    /// By cell. A product that uses any other pays its order cost.
    pub open: &'b [bool],
    /// Its multipliers steer the products away from the limits that they share.
    pub guide: Option<&'b Guide>,
    pub is_hasty: bool,
}

impl<'a> Filling<'a, '_> {
    /// Lines that meet all demand, and may break the limits that the products share.
    pub fn working_plan(&self) -> Option<WorkingPlan<'a>> {
        let problem = self.problem;
        let lines = problem
            .products
            .par_iter()
            .map_init(Subproblem::new, |subproblem, product| self.lines(product, subproblem));
        Some(WorkingPlan::new(problem, lines.collect::<Option<_>>()?))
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
            if is_confined && !self.open[slot.cell] {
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

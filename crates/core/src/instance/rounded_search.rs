//! Lets a solver that takes every number as exact search every plan that the checker accepts.

use super::{Instance, Item};
use crate::rounding::Rounding;
use crate::{Outcome, Settings, SolveError, Status, check};

/// Rounding is never taken to be worth more of a cost than this, so that a placeholder price excuses no real difference.
const MOST_COST_SHARE: f64 = 1e-6;

impl Instance {
    /// Runs a search that takes every number as exact, so that its bound covers the plans that miss a threshold by
    /// rounding too. The search may be handed a slightly different instance. The outcome is for this one.
    pub fn search_with_rounding(
        &self,
        settings: &Settings,
        search: impl FnOnce(&Self, &Settings) -> Result<Outcome, SolveError>,
    ) -> Result<Outcome, SolveError> {
        let Some(loosened) = self.loosened() else { return search(self, settings) };
        // Less demand leaves more stock, so a plan can cost this much more there than here.
        let extra_holding: f64 =
            self.items.iter().zip(&loosened.items).map(|(own, less)| own.holding_of_less(less)).sum();
        let callers = settings.clone();
        let floor = self.floor();
        let lowered = move |bound: f64| (bound - extra_holding).max(floor.min(bound));
        let settings = settings
            .clone()
            .with_observer(move |progress| callers.report(progress.cost(), progress.bound().map(lowered)));

        let mut outcome = search(loosened, &settings)?;
        let claimed = outcome.bound;
        outcome.bound = claimed.map(lowered);
        let Some(found) = outcome.plan.take() else { return Ok(outcome) };
        let loosened_cost = check(loosened, &found).objective();
        let plan = self.fit_quantities(found);
        let cost = check(self, &plan).objective();
        let bound = claimed.or((outcome.status == Status::Optimal).then_some(loosened_cost));
        outcome.bound = bound.map(lowered);
        if bound.is_some_and(|bound| [loosened_cost, cost].iter().all(|&cost| loosened.differ_by_rounding(cost, bound)))
        {
            (outcome.status, outcome.bound) = (Status::Optimal, Some(cost));
        }
        Ok(Outcome { plan: Some(plan), ..outcome })
    }

    /// Whether this is a loosened instance, and a cost and a bound differ by no more than its rounding is worth. A search
    /// can then stop, as the plan is proved optimal.
    pub fn differ_by_rounding(&self, cost: f64, bound: f64) -> bool {
        let gap = (cost - bound).abs();
        self.is_loosened && cost.is_finite() && gap <= MOST_COST_SHARE * cost && gap <= self.rounding_cost(cost)
    }

    /// The most that a plan of about this cost could save by buying less than the demand by rounding.
    pub(crate) fn rounding_cost(&self, cost: f64) -> f64 {
        let of_item = |(index, item): (usize, &Item)| {
            let prices = self.quotes_for(index).iter().flat_map(|quote| quote.price.values());
            let dearest = prices.filter(|price| price.is_finite()).fold(0.0, f64::max);
            let lacking = |period| item.backlog_cost(period).into_iter().chain(item.safety_stock_cost(period));
            let carrying = |period| item.holding_cost()[period] + lacking(period).sum::<f64>();
            self.units_of_rounding(item) * (dearest + (0..self.periods).map(carrying).sum::<f64>())
        };
        (1e-8 * cost + 4.0 * self.items.iter().enumerate().map(of_item).sum::<f64>()).min(MOST_COST_SHARE * cost)
    }

    /// The most units of the item that its own rounding, or that of the warehouse, amounts to.
    fn units_of_rounding(&self, item: &Item) -> f64 {
        let of_storage =
            self.storage.values().filter(|storage| storage.is_finite()).map(|storage| Rounding::SEARCHED.of(storage));
        let of_storage = if item.space > 0.0 { of_storage.fold(0.0, f64::max) / item.space } else { 0.0 };
        item.total_allowance() + of_storage
    }
}

impl Item {
    /// What it costs to hold the units by which the demand of its loosened copy is less.
    fn holding_of_less(&self, loosened: &Self) -> f64 {
        let less = self.demand().iter().zip(loosened.demand()).scan(0.0, |less: &mut f64, (stated, lowered)| {
            *less += stated - lowered;
            Some(f64::max(*less, 0.0))
        });
        less.zip(self.holding_cost()).map(|(units, cost)| units * cost).sum()
    }
}

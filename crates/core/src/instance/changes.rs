//! The cost of differing from a previous plan. It is charged in the search, and is no part of a plan's own cost.

use std::sync::Arc;

use super::validation::bad_value;
use super::{Instance, InstanceError, Offer, Quote};
use crate::limits::MAX_VALUE;
use crate::rounding::is_same;
use crate::{Order, Plan};

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Changes {
    cost: f64,
    /// By item, the lines of the previous plan that can still be ordered in some quantity.
    previous: Vec<Vec<Order>>,
    /// Later suppliers and items are those that a copy of the instance has added, and their lines are free.
    suppliers: usize,
}

impl Changes {
    fn cost_for(&self, supplier: usize, item: usize) -> f64 {
        if supplier < self.suppliers && item < self.previous.len() { self.cost } else { 0.0 }
    }

    fn previous_quantity(&self, line: &Order) -> Option<f64> {
        let lines = self.previous.get(line.item())?;
        lines.binary_search_by_key(&line.line(), Order::line).ok().map(|index| lines[index].quantity())
    }
}

impl Instance {
    /// The same problem, in which each line whose quantity differs from the `previous` plan adds this cost to the
    /// [objective](crate::Assessment::objective). A line that is firm, or can no longer be ordered, adds nothing.
    pub fn with_change_cost(&self, previous: &Plan, cost: f64) -> Result<Self, InstanceError> {
        if !(0.0..=MAX_VALUE).contains(&cost) {
            return Err(bad_value("change cost".into(), cost));
        }
        let searched = if self.firm.orders.is_empty() { self } else { self.as_searched() };
        let mut lines = vec![Vec::new(); self.items.len()];
        for line in previous.merged().orders().iter().filter(|line| line.quantity() > 0.0 && !self.is_firm(line)) {
            let quote = self.quote_of(line).filter(|_| line.period() < self.periods && line.quantity() <= MAX_VALUE);
            // Firm lines may have used up what its order can hold.
            let is_on_offer =
                || searched.quote_of(line).is_some_and(|quote| searched.supply(quote, line.period()) > 0.0);
            if let Some(quote) = quote.filter(|_| is_on_offer()) {
                lines[line.item()].push(line.with_quantity(quote.quantity_meant(line.period(), line.quantity())));
            }
        }
        let changes =
            (cost > 0.0).then(|| Arc::new(Changes { cost, previous: lines, suppliers: self.suppliers.len() }));
        let (suppliers, quotes) = (self.suppliers.clone(), self.quotes.clone());
        Ok(Self { suppliers, quotes, changes, ..self.without_suppliers(self.items.clone()) }.indexed())
    }

    /// What each line that differs from the previous plan costs in the search, if anything.
    pub fn change_cost(&self) -> Option<f64> {
        self.changes.as_ref().map(|changes| changes.cost)
    }

    /// For solvers: what this line adds to the change costs of a plan that lacks it. That is negative for a line of the
    /// previous plan.
    #[inline]
    pub fn change_cost_of(&self, line: &Order) -> f64 {
        let Some(changes) = &self.changes else { return 0.0 };
        match changes.previous_quantity(line) {
            None => changes.cost_for(line.supplier(), line.item()),
            Some(previous) if is_same(line.quantity(), previous) => -changes.cost,
            Some(_) => 0.0,
        }
    }

    /// For solvers: adds the change cost to the offers of one line, which are those from `first` on, and one more offer
    /// for the quantity that it had. Gives what the line costs if it takes none of them.
    #[inline]
    pub fn add_change_cost(&self, quote: &Quote, placed: usize, offers: &mut Vec<Offer>, first: usize) -> f64 {
        let Some(changes) = &self.changes else { return 0.0 };
        let cost = changes.cost_for(quote.supplier(), quote.item());
        let previous = changes.previous_quantity(&quote.order_arriving(placed + quote.lead_time(), 0.0));
        let unchanged = previous.and_then(|quantity| {
            let holding_it = offers[first..].iter().filter_map(|offer| offer.within(quantity, quantity));
            holding_it.min_by(|one, other| one.cost(quantity).total_cmp(&other.cost(quantity)))
        });
        offers[first..].iter_mut().for_each(|offer| offer.fixed += cost);
        if let Some(unchanged) = unchanged {
            offers.insert(first + offers[first..].partition_point(|offer| offer.least <= unchanged.least), unchanged);
        }
        previous.map_or(0.0, |_| cost)
    }

    pub(crate) fn change_costs(&self, plan: &Plan) -> f64 {
        let Some(changes) = &self.changes else { return 0.0 };
        let is_changed = |line: &&Order| !is_same(plan.quantity_of(line).unwrap_or(0.0), line.quantity());
        let is_new = |line: &&Order| {
            let is_charged = changes.cost_for(line.supplier(), line.item()) > 0.0 && !self.is_firm(line);
            is_charged && line.quantity() > 0.0 && changes.previous_quantity(line).is_none()
        };
        let new = plan.merged().orders().iter().filter(is_new).count();
        changes.cost * (changes.previous.iter().flatten().filter(is_changed).count() + new) as f64
    }

    /// The quantities at which the item's lines escape the change cost.
    pub(super) fn previous_quantities(&self, item: usize) -> impl Iterator<Item = f64> {
        self.changes.iter().filter_map(move |changes| changes.previous.get(item)).flatten().map(Order::quantity)
    }
}

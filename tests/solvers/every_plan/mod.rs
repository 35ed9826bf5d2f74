//! The optimum under every term, by trying every quantity of every line of every order.
//!
//! It reads the terms as the user gave them, and uses neither offers, net demand nor the checker's prices. The instance
//! must be as small and whole as those of `Grain::Countable`, with a closed end and no firm lines or change cost.

mod orders;

use std::collections::BTreeMap;

use lotsize_core::{Instance, Quote, Term};

const MOST_ITEMS: usize = 2;
const MOST_PERIODS: usize = 4;

/// For each item and period that is still open, the steps that come in: deliveries, and what the period before left.
type Inflow = [[i16; MOST_PERIODS + 1]; MOST_ITEMS];

/// The least cost of a plan whose quantities are whole steps, or `None` if there is none.
pub fn cheapest(instance: &Instance) -> Option<f64> {
    Search::new(instance).run()
}

/// Whether some optimal plan has only whole steps. Once the lines, their prices and their packs are chosen, what is left
/// is a network flow, unless products share storage or an order's value.
pub fn misses_no_optimum(instance: &Instance) -> bool {
    instance.items().len() == 1 && !instance.uses(Term::Packagings)
        || instance.quotes().iter().all(|quote| quote.multiple().is_some())
        || !instance.terms().any(may_split_units)
}

/// Every term is named, so that a new one must be taught to this search.
fn may_split_units(term: Term) -> bool {
    match term {
        Term::Storage | Term::MinOrderValue | Term::FreeFrom => true,
        Term::Receipts | Term::SafetyStock | Term::BacklogCost | Term::ItemLeadTime | Term::Capacity => false,
        Term::MinQuantity | Term::Multiple | Term::LineCost | Term::TotalCapacity => false,
        Term::LostSaleCost | Term::SafetyStockCost | Term::ChangeCost => false,
        Term::AllUnitsBreaks | Term::IncrementalBreaks | Term::Packagings => false,
    }
}

struct Search<'a> {
    instance: &'a Instance,
    /// Quarters where a space of 2, or a price of 2 or 4, divides a limit.
    step: f64,
    /// For each item, the first period in which a new order could arrive.
    first_arrivals: Vec<usize>,
}

impl<'a> Search<'a> {
    fn new(instance: &'a Instance) -> Self {
        let (items, periods) = (instance.items().len(), instance.periods());
        assert!(items <= MOST_ITEMS && periods <= MOST_PERIODS, "the instance is too large to try every plan");
        let step = if items == 1 && instance.terms().any(may_split_units) { 0.25 } else { 1.0 };
        let mut search = Self { instance, step, first_arrivals: vec![periods; items] };
        for (quote, placed) in instance.quotes().iter().flat_map(|quote| (0..periods).map(move |t| (quote, t))) {
            if !search.lines(quote, placed).is_empty() {
                let first = &mut search.first_arrivals[quote.item()];
                *first = (placed + quote.lead_time()).min(*first);
            }
        }
        search
    }

    /// Takes each order just before the first period that it can reach, and keeps the cheapest way to each inflow.
    fn run(&self) -> Option<f64> {
        let (instance, mut opening) = (self.instance, Inflow::default());
        for (inflow, item) in opening.iter_mut().zip(instance.items()) {
            inflow[0] = self.steps(item.initial_inventory());
        }
        let (mut states, mut best) = (vec![(opening, 0.0)], self.finish(opening, 0));
        for period in 0..instance.periods() {
            for supplier in 0..instance.suppliers().len() {
                let quotes: Vec<&Quote> =
                    instance.quotes().iter().filter(|quote| quote.supplier() == supplier).collect();
                let soonest = quotes.iter().map(|quote| quote.lead_time()).min();
                let Some(placed) = soonest.and_then(|lead_time| period.checked_sub(lead_time)) else { continue };
                let orders = self.orders(&quotes, placed);
                let ordered = states.iter().flat_map(|(inflow, cost)| {
                    orders.iter().map(move |(added, paid)| (joined(*inflow, added), cost + paid))
                });
                // No cost is negative, so what already costs as much as a whole plan leads to no better one.
                states = cheapest_of_each(ordered.filter(|&(_, cost)| cost < best));
                best = states.iter().map(|&(inflow, cost)| cost + self.finish(inflow, period)).fold(best, f64::min);
            }
            let close =
                |(mut inflow, cost): (Inflow, f64)| self.close(&mut inflow, period).map(|more| (inflow, cost + more));
            states = states.into_iter().filter_map(close).collect();
        }
        best.is_finite().then_some(best)
    }

    /// What the periods from this one on cost if nothing more is ordered; infinite if that breaks a rule.
    fn finish(&self, mut inflow: Inflow, from: usize) -> f64 {
        let costs = (from..self.instance.periods()).map(|period| self.close(&mut inflow, period));
        costs.sum::<Option<f64>>().unwrap_or(f64::INFINITY)
    }

    /// Meets a period's demand and carries the rest over. Gives what that costs, or `None` if it breaks a rule.
    fn close(&self, inflow: &mut Inflow, period: usize) -> Option<f64> {
        let (mut cost, mut space) = (0.0, 0.0);
        for (index, item) in self.instance.items().iter().enumerate() {
            let left =
                std::mem::take(&mut inflow[index][period]) + self.steps(item.receipts(period) - item.demand()[period]);
            inflow[index][period + 1] += left;
            let stock = f64::from(left) * self.step;
            let (waiting, is_last) = (item.term(Term::BacklogCost, period), period + 1 == self.instance.periods());
            let reserve = if period < self.first_arrivals[index] { 0.0 } else { item.term(Term::SafetyStock, period) };
            let (lost_sale, shortfall) =
                (item.term(Term::LostSaleCost, period), item.term(Term::SafetyStockCost, period));
            let on_hand = stock.max(0.0);
            cost += on_hand * item.holding_cost()[period];
            space += on_hand * item.space();
            if on_hand < reserve {
                cost += (reserve - on_hand) * shortfall;
            }
            if stock < 0.0 && lost_sale.is_finite() {
                inflow[index][period + 1] -= left;
                cost -= stock * lost_sale;
            } else if stock < 0.0 {
                cost -= stock * if is_last { f64::INFINITY } else { waiting };
            }
        }
        (cost.is_finite() && self.instance.storage(period).is_none_or(|storage| space <= storage)).then_some(cost)
    }

    fn steps(&self, quantity: f64) -> i16 {
        let steps = (quantity / self.step) as i16;
        assert!(f64::from(steps) * self.step == quantity, "{quantity} is no whole number of steps");
        steps
    }
}

fn joined(mut inflow: Inflow, added: &Inflow) -> Inflow {
    inflow.as_flattened_mut().iter_mut().zip(added.as_flattened()).for_each(|(steps, more)| *steps += more);
    inflow
}

fn cheapest_of_each(states: impl Iterator<Item = (Inflow, f64)>) -> Vec<(Inflow, f64)> {
    let mut cheapest = BTreeMap::new();
    for (inflow, cost) in states {
        cheapest.entry(inflow).and_modify(|least: &mut f64| *least = least.min(cost)).or_insert(cost);
    }
    cheapest.into_iter().collect()
}

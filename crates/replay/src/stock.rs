//! Plays a policy through the replayed periods. A policy sees a [`Present`], which holds nothing of later demand.

use lotsize_core::{Order, Plan, Term};

use crate::scenario::Scenario;

/// One item at the start of a period, before what is due arrives.
#[derive(Clone, Debug)]
pub(crate) struct Stock {
    /// It is negative while demand waits.
    pub on_hand: f64,
    /// The period of arrival and the quantity of each open line.
    pub on_order: Vec<(usize, f64)>,
}

impl Stock {
    pub fn position(&self) -> f64 {
        self.on_hand + self.on_order.iter().map(|(_, units)| units).sum::<f64>()
    }
}

pub(crate) struct Present<'a> {
    /// Counted from the first that is replayed.
    pub period: usize,
    pub stocks: &'a [Stock],
}

/// All lines that the policy orders. The checker prices them afterwards, with an account of its own.
pub(crate) fn play<E>(
    scenario: &Scenario,
    mut policy: impl FnMut(Present) -> Result<Vec<Order>, E>,
) -> Result<Plan, E> {
    let (actual, mut orders) = (&scenario.actual, Vec::new());
    let opening = actual.items().iter().map(|item| Stock { on_hand: item.initial_inventory(), on_order: Vec::new() });
    let mut stocks: Vec<Stock> = opening.collect();
    for period in 0..actual.periods() {
        for line in policy(Present { period, stocks: &stocks })? {
            let arrival = actual.quote_of(&line).map(|quote| (period + quote.lead_time(), line.quantity()));
            stocks[line.item()].on_order.extend(arrival);
            orders.push(line);
        }
        for (stock, item) in stocks.iter_mut().zip(actual.items()) {
            let arriving: f64 = stock.on_order.extract_if(.., |line| line.0 == period).map(|line| line.1).sum();
            let left = stock.on_hand + arriving - item.demand()[period];
            stock.on_hand = if item.uses(Term::BacklogCost) { left } else { left.max(0.0) };
        }
    }
    Ok(Plan::new(orders))
}

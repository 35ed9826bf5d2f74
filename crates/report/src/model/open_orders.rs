//! MRP's rescheduling messages: open orders that are due at another time than they are needed.
//!
//! An item's open orders are used in the order of their due dates, and before anything that the plan buys. Each is needed
//! in the first period in which the opening stock and the earlier ones fall below the safety stock.

use lotsize_core::{End, Instance, Item, Ledger, Term};

use super::{Purchases, lacks};

/// What arrives of one item in one period, from orders that were placed before the plan.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct OpenOrder {
    pub due: usize,
    pub quantity: f64,
}

/// In the order of their urgency.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, serde::Serialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Action {
    BringForward,
    Cancel,
    PutBack,
}

pub(crate) struct Rescheduling {
    pub action: Action,
    pub item: usize,
    pub order: OpenOrder,
    /// `None` if it is not needed within the periods.
    pub needed: Option<usize>,
    pub value: f64,
}

/// An item's open orders by due date, those after the last period included.
pub(crate) fn open_orders(item: &Item) -> impl Iterator<Item = OpenOrder> {
    let receipts = (0..item.demand().len()).map(|period| item.receipts(period));
    let receipts = receipts.chain(item.later_receipts().iter().copied()).enumerate();
    receipts.filter(|&(_, quantity)| quantity > 0.0).map(|(due, quantity)| OpenOrder { due, quantity })
}

impl Purchases<'_> {
    /// The most urgent action first, and then the most money.
    pub fn reschedulings(&self) -> Vec<Rescheduling> {
        let mut all = Vec::new();
        for item in 0..self.instance.items().len() {
            reschedule(self.instance, item, self.totals(item).unit_value, &mut all);
        }
        all.sort_by(|first, second| first.action.cmp(&second.action).then(second.value.total_cmp(&first.value)));
        all
    }
}

fn reschedule(instance: &Instance, index: usize, unit_value: f64, all: &mut Vec<Rescheduling>) {
    let (item, periods) = (&instance.items()[index], instance.periods());
    let (mut ledger, mut period, mut demanded) = (Ledger::new(item.initial_inventory()), 0, item.demand()[0]);
    let mut stock = ledger.close_period(0.0, demanded);
    let demand_goes_on = instance.end() == End::Open && item.demand().iter().any(|&demand| demand > 0.0);
    for order in open_orders(item) {
        // Safety stock that is not yet due is no reason to chase an order, but is one to keep its date.
        let level = |period| match period < order.due {
            true => item.safety_stock(period),
            false => item.term(Term::SafetyStock, period),
        };
        while period < periods && !lacks(stock, level(period), demanded) {
            period += 1;
            let demand = item.demand().get(period).copied().unwrap_or_default();
            (stock, demanded) = (ledger.close_period(0.0, demand), demanded + demand);
        }
        stock = ledger.close_period(order.quantity, 0.0);
        let needed = Some(period).filter(|&period| period < periods);
        let action = match needed {
            Some(needed) if needed < order.due => Action::BringForward,
            Some(needed) if needed > order.due => Action::PutBack,
            None if !demand_goes_on => Action::Cancel,
            None if order.due < periods => Action::PutBack,
            _ => continue,
        };
        all.push(Rescheduling { action, item: index, order, needed, value: order.quantity * unit_value });
    }
}

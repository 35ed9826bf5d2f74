//! When each line is first needed, and so which product sets an order off.

use lotsize_core::{Assessment, End, Instance, Ledger};

use super::lacks;
use super::line::OrderLine;
use super::order::PurchaseOrder;

/// The first period in which a product would lack something, if neither a line nor any later one arrived.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Need {
    pub period: usize,
    /// What would be missing of the demand if it runs out, and otherwise of the safety stock.
    pub quantity: f64,
    pub runs_out: bool,
}

/// Why an order is placed.
#[derive(Clone, Copy)]
pub(crate) struct Trigger {
    pub item: usize,
    pub reason: TriggerReason,
    /// How many other products of the order are needed as soon after they arrive.
    pub others: usize,
}

#[derive(Clone, Copy)]
pub(crate) enum TriggerReason {
    Firm,
    Need(Need),
    /// Demand that is assumed to follow an open end.
    AfterEnd,
}

/// Gives each of one item's `deliveries` its need. They are sorted by arrival.
pub(super) fn find_needs(instance: &Instance, assessment: &Assessment, deliveries: &[usize], lines: &mut [OrderLine]) {
    let Some(&first) = deliveries.first() else { return };
    let (item, lost) = (&instance.items()[lines[first].item], assessment.lost(lines[first].item));
    let mut ledger = Ledger::new(item.initial_inventory());
    // The ledger holds the closing stock of `period`, with the lines before the one in hand.
    let (mut period, mut demanded) = (0, item.demand()[0]);
    let mut stock = ledger.close_period(item.receipts(0), demanded);
    for &index in deliveries {
        let line = &mut lines[index];
        while period < line.arrival || !lacks(stock, item.safety_stock(period), demanded) {
            // Demand that was lost does not wait for this line.
            let not_waiting = lost.get(period).copied().unwrap_or_default();
            period += 1;
            let Some(&demand) = item.demand().get(period) else { return };
            demanded += demand;
            stock = ledger.close_period(item.receipts(period) + not_waiting, demand);
        }
        let runs_out = lacks(stock, 0.0, demanded);
        let quantity = if runs_out { -stock } else { item.safety_stock(period) - stock };
        line.need = Some(Need { period, quantity, runs_out });
        stock = ledger.close_period(line.quantity, 0.0);
    }
}

impl Trigger {
    /// A firm line, or else the line that is needed soonest after it arrives. Among those, running out counts before
    /// safety stock, and then the most money. `None` if the order serves no demand.
    pub fn of(instance: &Instance, order: PurchaseOrder) -> Option<Self> {
        let dearest = |first: &&OrderLine, second: &&OrderLine| first.goods.total_cmp(&second.goods);
        if let Some(line) = order.lines.iter().filter(|line| line.is_firm).max_by(dearest) {
            return Some(Self { item: line.item, reason: TriggerReason::Firm, others: 0 });
        }
        let needs = || order.lines.iter().filter_map(|line| Some((line, line.need?)));
        let slack = |&(line, need): &(&OrderLine, Need)| need.period - line.arrival;
        let Some(least_slack) = needs().map(|it| slack(&it)).min() else {
            let line = order.lines.iter().max_by(dearest).filter(|_| instance.end() == End::Open)?;
            return Some(Self { item: line.item, reason: TriggerReason::AfterEnd, others: 0 });
        };
        let urgent = || needs().filter(|it| slack(it) == least_slack);
        let (line, need) = urgent().max_by(|(first, first_need), (second, second_need)| {
            let by_money =
                (first_need.quantity * first.unit_price).total_cmp(&(second_need.quantity * second.unit_price));
            first_need.runs_out.cmp(&second_need.runs_out).then(by_money)
        })?;
        let mut items: Vec<usize> = urgent().map(|(line, _)| line.item).collect();
        items.dedup();
        Some(Self { item: line.item, reason: TriggerReason::Need(need), others: items.len() - 1 })
    }

    /// Whether the cause is only a dip below a safety stock that may not bend.
    pub fn is_hard_safety_stock(&self, instance: &Instance) -> bool {
        let item = &instance.items()[self.item];
        matches!(self.reason, TriggerReason::Need(need) if !need.runs_out && item.safety_stock_cost(need.period).is_none())
    }
}

//! A plan as a buyer thinks of it: purchase orders with their lines, and each product's record by period.
//! Every output is drawn from this.

pub(crate) mod changes;
mod cover;
mod extra;
mod line;
mod next_best;
mod open_orders;
mod order;
mod record;
mod short;
mod stock;
mod trigger;

use lotsize_core::{Assessment, Instance, Plan, reaches};
use lotsize_forecast::Forecast;

pub(crate) use self::line::{Extra, ExtraReason, FULL_SHARE, OrderLine};
pub(crate) use self::next_best::NextBest;
pub(crate) use self::open_orders::{Action, OpenOrder, Rescheduling};
pub(crate) use self::order::PurchaseOrder;
pub(crate) use self::record::StockRecord;
pub(crate) use self::short::{ShortItem, Shortfall};
pub(crate) use self::stock::{ItemTotals, StockFlow, Warehouse};
pub(crate) use self::trigger::{Trigger, TriggerReason};

/// With more lines that are rounded up to whole packs, people are not told so of each.
const MOST_PACK_REMARKS: usize = 10;

pub(crate) struct Purchases<'a> {
    pub instance: &'a Instance,
    pub assessment: &'a Assessment,
    /// By period, then supplier, then item.
    pub lines: Vec<OrderLine>,
    /// For each item, the indices of its lines by arrival.
    deliveries: Vec<Vec<usize>>,
    totals: Vec<ItemTotals>,
    /// By period, then supplier.
    orders: Vec<OrderSize>,
    /// Whether the stock and the costs are a policy's expected ones. The lines are then those of its first period.
    pub is_expected: bool,
    pub has_few_pack_remarks: bool,
    pub forecast: Option<&'a Forecast>,
}

/// What an order holds in all.
struct OrderSize {
    period: usize,
    supplier: usize,
    lines: usize,
    goods: f64,
    units: f64,
}

/// Whether `stock` is below `level` by more than the rounding of all that was `demanded` so far.
fn lacks(stock: f64, level: f64, demanded: f64) -> bool {
    !reaches(stock + demanded, level + demanded)
}

impl<'a> Purchases<'a> {
    /// The checker must have passed the plan, and given this `assessment`.
    pub fn new(instance: &'a Instance, plan: &Plan, assessment: &'a Assessment, is_expected: bool) -> Self {
        let mut lines = line::lines_of(instance, plan);
        let mut deliveries = vec![Vec::new(); instance.items().len()];
        lines.iter().enumerate().for_each(|(index, line)| deliveries[line.item].push(index));
        let size = |order: PurchaseOrder| OrderSize {
            period: order.period(),
            supplier: order.supplier(),
            lines: order.lines.len(),
            goods: order.goods(),
            units: order.lines.iter().map(|line| line.quantity).sum(),
        };
        let orders: Vec<OrderSize> = PurchaseOrder::all(&lines).map(size).collect();
        let mut totals = Vec::with_capacity(deliveries.len());
        for (item, deliveries) in deliveries.iter_mut().enumerate() {
            deliveries.sort_by_key(|&index| lines[index].arrival);
            cover::assign(instance.items()[item].net_demand(), assessment.waiting(item), deliveries, &mut lines);
            if !is_expected {
                extra::explain(instance, assessment, deliveries, &orders, &mut lines);
                trigger::find_needs(instance, assessment, deliveries, &mut lines);
            }
            totals.push(ItemTotals::new(instance, assessment, item, deliveries.iter().map(|&index| &lines[index])));
        }
        let has_few_pack_remarks = lines.iter().filter(|line| line.is_rounded_to_packs()).count() <= MOST_PACK_REMARKS;
        Self {
            instance,
            assessment,
            lines,
            deliveries,
            totals,
            orders,
            is_expected,
            has_few_pack_remarks,
            forecast: None,
        }
    }

    /// Why the order is placed. A policy's orders follow from its rule alone.
    pub fn trigger(&self, order: PurchaseOrder) -> Option<Trigger> {
        Trigger::of(self.instance, order).filter(|_| !self.is_expected)
    }

    pub fn orders(&self) -> impl Iterator<Item = PurchaseOrder<'_>> {
        PurchaseOrder::all(&self.lines)
    }

    /// The lines that are ordered in the first period, and the others.
    pub fn now_and_later(&self) -> (&[OrderLine], &[OrderLine]) {
        self.lines.split_at(self.lines.partition_point(|line| line.period == 0))
    }

    /// For each supplier, the number of its orders.
    pub fn order_counts(&self) -> Vec<usize> {
        let mut counts = vec![0; self.instance.suppliers().len()];
        self.orders().for_each(|order| counts[order.supplier()] += 1);
        counts
    }

    pub fn record(&self, item: usize) -> StockRecord<'a> {
        let lines = self.deliveries[item].iter().map(|&index| &self.lines[index]);
        let forecast = self.forecast.and_then(|all| all.items().get(item)).filter(|item| item.error().is_some());
        StockRecord {
            forecast: forecast.map_or(&[], |item| item.forecast()),
            ..StockRecord::new(self.instance, self.assessment, item, lines)
        }
    }

    pub fn totals(&self, item: usize) -> &ItemTotals {
        &self.totals[item]
    }

    /// All items in the order of the instance or, of more than `most`, those that cost most, the dearest first.
    pub fn main_items(&self, most: usize) -> Vec<usize> {
        let mut items: Vec<usize> = (0..self.instance.items().len()).collect();
        if items.len() > most {
            let costs: Vec<f64> = items.iter().map(|&item| self.totals(item).cost()).collect();
            items.sort_by(|&first, &second| costs[second].total_cmp(&costs[first]));
            items.truncate(most);
        }
        items
    }

    pub fn flow_in_units(&self, item: usize) -> StockFlow {
        let mut flow = StockFlow::new(self.instance.periods());
        flow.add(&self.record(item), 1.0);
        flow
    }

    /// The flow of all products together, whose units would not add up.
    pub fn flow_in_money(&self) -> StockFlow {
        let mut flow = StockFlow::new(self.instance.periods());
        for item in 0..self.instance.items().len() {
            flow.add(&self.record(item), self.totals(item).unit_value);
        }
        flow
    }

    /// What the orders placed in each period cost.
    pub fn spending(&self) -> Vec<f64> {
        let mut spending = vec![0.0; self.instance.periods()];
        self.orders().for_each(|order| spending[order.period()] += order.total());
        spending
    }
}

#[cfg(test)]
mod tests {
    use lotsize_core::{ItemSpec, Order, SupplierSpec, check};

    use super::*;

    /// Supplier 0 delivers at once, and supplier 1 two periods later.
    fn covers(demand: &[f64], opening: f64, orders: &[(usize, usize, f64)]) -> Vec<Option<(usize, usize)>> {
        let instance = Instance::builder(demand.len())
            .item(ItemSpec::unnamed(demand.to_vec()).initial_inventory(opening))
            .supplier(SupplierSpec::new("near", 1.0).price(0, 1.0))
            .supplier(SupplierSpec::new("far", 1.0).price(0, 1.0).lead_time(2))
            .build()
            .unwrap();
        let orders = orders.iter().map(|&(period, supplier, quantity)| Order::new(period, supplier, quantity));
        let plan = Plan::new(orders.collect());
        Purchases::new(&instance, &plan, &check(&instance, &plan), false).lines.iter().map(|line| line.covers).collect()
    }

    #[test]
    fn opening_stock_goes_first_and_idle_periods_are_not_covered() {
        assert_eq!(covers(&[5.0, 0.0, 5.0, 5.0, 0.0], 5.0, &[(0, 0, 10.0)]), [Some((2, 3))]);
    }

    #[test]
    fn what_arrives_first_is_used_first() {
        assert_eq!(covers(&[0.0, 5.0, 5.0, 5.0], 0.0, &[(0, 1, 8.0), (1, 0, 7.0)]), [Some((2, 3)), Some((1, 2))]);
    }

    #[test]
    fn rounding_covers_nothing_but_a_small_demand_counts() {
        assert_eq!(covers(&[0.1, 0.2, 4.0], 0.0, &[(0, 0, 0.1 + 0.2), (2, 0, 4.0)]), [Some((0, 1)), Some((2, 2))]);
        assert_eq!(covers(&[1e12, 0.5], 0.0, &[(0, 0, 1e12 + 0.5)]), [Some((0, 1))]);
    }

    #[test]
    fn a_surplus_covers_nothing() {
        assert_eq!(covers(&[1.0, 1.0], 0.0, &[(0, 0, 3.0), (1, 0, 1.0)]), [Some((0, 1)), None]);
    }
}
